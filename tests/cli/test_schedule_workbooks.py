"""A workbook gives the results of the same CSV, and comes back with all else that it held."""

import csv
import datetime
import io
import json
import re
import zipfile
from pathlib import Path

import openpyxl
import pytest
from openpyxl.chart import BarChart, Reference

from tests.cli.test_schedule_loads import FLOOR, STEEL

SHEET = "xl/worksheets/sheet1.xml"
BEAMS = [["mark", "span", "dead", "live"], ["B1", 6, 8.125, 10], ["B2", 5, 4, 3]]


def book_of(rows, **others):
    book = openpyxl.Workbook()
    for name, content in {"Floor": rows, **others}.items():
        sheet = book.active if name == "Floor" else book.create_sheet()
        sheet.title = name
        for row in content:
            sheet.append(row)
    return book


def saved(book, **changes):
    """`changes` rewrite the first sheet's XML, or add parts."""
    book.save(plain := io.BytesIO())
    parts = parts_of(plain.getvalue()) | changes.get("parts", {})
    parts[SHEET] = changes.get("xml", lambda xml: xml)(parts[SHEET].decode()).encode()
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return packed.getvalue()


def parts_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def storing(value):
    """As a spreadsheet does, after it has calculated."""
    return lambda xml: re.sub(r"</f><v ?(/>|></v>)", f"</f><v>{value}</v>", xml)


def records(content, sheet=0):
    rows = list(openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True).worksheets[sheet].values)
    return [dict(zip(rows[0], row, strict=False)) for row in rows[1:]]


@pytest.fixture
def answers(tragwerk):
    def run(content, *options):
        done = tragwerk("schedule", "-f", "json", *STEEL, *options, stdin=content)
        done.rows = [{key: row[key] for key in row.keys() - {"sheet"}} for row in json.loads(done.out or "[]")]
        return done

    return run


@pytest.fixture
def rewritten(tragwerk):
    return lambda content, *options: tragwerk("schedule", "-f", "xlsx", *STEEL, *options, stdin=content).bytes


@pytest.mark.parametrize(
    "cell",
    [lambda text: float(text) if re.fullmatch(r"[\d.]+", text) else text, str, lambda text: text.replace(".", ",")],
    ids=["numbers", "text", "text with commas"],
)
def test_a_workbook_gives_the_answers_of_the_same_csv(answers, cell):
    rows = [[cell(text) if text else None for text in row] for row in csv.reader(io.StringIO(FLOOR))]
    assert answers(saved(book_of(rows))).rows == answers(FLOOR).rows


def test_csv_and_workbook_turn_into_each_other(tragwerk, answers, rewritten):
    german = "mark;span;dead;live point;point at [cm];note\n007;6,5;8,125;9;200 400;=1+1\n"
    workbook = rewritten(german)
    (row,) = records(workbook)
    assert [row[name] for name in ("mark", "span", "dead", "point at [cm]", "note")] == [
        *("007", 6.5, 8.125, "200 400", "=1+1")
    ]
    back = tragwerk("schedule", *STEEL, stdin=workbook).bytes
    assert answers(german).rows == answers(workbook).rows == answers(back).rows


@pytest.mark.filterwarnings("ignore:Unknown extension")
def test_all_but_the_results_is_kept_byte_for_byte(rewritten):
    book = book_of([[*BEAMS[0], "note"], ["B1", 6, "=Loads!A1*2", 10, "=1+7"], BEAMS[2]], Loads=[[4]])
    chart = BarChart()
    chart.add_data(Reference(book.active, 2, 2, 2, 3))
    book.active.add_chart(chart, "A9")
    book.active["E1"].font = openpyxl.styles.Font(bold=True)
    sparklines = '<extLst><ext uri="{05C60535}" xmlns:y="urn:y"><y:row r="1"/></ext></extLst></worksheet>'
    given = saved(
        book, xml=lambda xml: storing(8)(xml).replace("</worksheet>", sparklines), parts={"xl/media/logo.emf": b"\1\2"}
    )
    written = rewritten(given)
    before, after = parts_of(given), parts_of(written)
    without_results = re.sub(rb'<c r="[F-Z]\d"[^>]*?(/>|>.*?</c>)', b"", after.pop(SHEET))
    assert re.sub(rb'ref="A1:\w+"', b"", without_results) == re.sub(rb'ref="A1:\w+"', b"", before.pop(SHEET))
    assert after == before
    first = records(written)[0]
    assert (first["dead"], first["status"], first["live reaction left [kN]"]) == (8, "ok", 30)
    assert openpyxl.load_workbook(io.BytesIO(written)).active["F1"].font.bold


def test_a_second_run_writes_into_the_same_columns_and_leaves_nothing_stale(rewritten):
    book = openpyxl.load_workbook(io.BytesIO(rewritten(saved(book_of(BEAMS)))))
    sheet = book.active
    headings = [cell.value for cell in sheet[1]]
    sheet["B2"], sheet["D3"], sheet["A4"], sheet["J4"] = "six", None, "Total", "=SUM(J2:J3)"
    sheet.cell(1, len(headings) + 1, "snow")
    sheet.cell(3, len(headings) + 1, 2)
    written = rewritten(saved(book))
    refused, snowy, _ = records(written)
    assert list(refused) == [*headings, "snow", "snow reaction left [kN]", "snow reaction right [kN]"]
    assert (refused["status"], refused["profile"], refused["mass [kg]"]) == ("invalid-request", None, None)
    assert (snowy["live reaction left [kN]"], snowy["snow reaction left [kN]"]) == (None, 5)
    assert openpyxl.load_workbook(io.BytesIO(written)).active["J4"].value == "=SUM(J2:J3)"


@pytest.mark.parametrize(
    "xml",
    [
        lambda xml: re.sub(r' r="\w+"', "", xml),
        lambda xml: re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x="),
        lambda xml: re.sub(r'ref="A1:\w+"', 'ref="A1"', xml).replace("<row ", '<row spans="1:4" '),
        lambda xml: xml.replace("</row>", '<c r="F1" s="0"/><c r="Z1"/></row>', 1),
    ],
    ids=["no addresses", "prefixes", "wrong extent", "empty cells"],
)
def test_sheets_as_other_programs_write_them_get_the_same_results(rewritten, xml):
    def filled(content):
        return [{name: value for name, value in row.items() if name} for row in records(rewritten(content))]

    assert filled(saved(book_of(BEAMS), xml=xml)) == filled(saved(book_of(BEAMS)))


def test_text_never_becomes_a_formula_or_breaks_the_file(rewritten):
    book = book_of([["span", "dead", "=cmd <&\u00e9"], [6, 2, 4]])
    book.active["C1"].value, book.active["C1"].data_type = "=x <&é [kN/m]", "s"
    written = rewritten(saved(book), "--keep", "=x <&é [kN/m]")
    assert b"<f>" not in parts_of(written)[SHEET]
    assert "=x <&é" in records(written)[0]["message"]
    assert b"<f>" not in parts_of(rewritten("mark,span,dead,note\n=A1,6,2,\x01bell"))[SHEET]


def test_sheets_carry_each_other_and_those_that_are_not_read_are_named(answers, rewritten):
    columns = [["mark", "kind", "span", "carries"], ["C1", "column", 3, "B1; B2 right"], ["C2", "column", "?", "C1"]]
    book = book_of(BEAMS, Notes=[["Span", 6]], Columns=columns, Old=BEAMS)
    book["Old"].sheet_state = "hidden"
    done = answers(saved(book))
    assert [row["mark"] for row in done.rows] == ["B1", "B2", "C1", "C2"]
    for words in ("Sheet 'Notes' has no row of headings", "Sheet 'Old' is hidden", "Sheet 'Columns': Cell C3 (span)"):
        assert words in done.err
    assert records(rewritten(saved(book)), 2)[0]["live reaction foot [kN]"] == 30 + 7.5
    assert len(answers(saved(book), "--sheet", "old").rows) == 2


def test_numbers_are_exact_with_the_unit_of_their_format_and_merged_cells_hold_for_each_row(answers):
    book = book_of([["Beams"], *BEAMS, [datetime.date(2024, 2, 1), 4500, "2,5", 1]])
    book.active["B5"].number_format = '#,##0" mm";[Red]-0'
    book.active.merge_cells("A1:D1")
    book.active.merge_cells("D3:D4")
    rows = answers(saved(book), "--decimal", "comma").rows
    beams = [(row["request"]["beam"]["length"], *(x["value"] for x in row["request"]["beam"]["loads"])) for row in rows]
    assert beams == [(6, 8.125, 10), (5, 4, 10), (4.5, 2.5, 1)]


@pytest.mark.parametrize(
    ("cell", "value", "merged", "xml", "message"),
    [
        ("D2", "=2*5", None, str, "Cell D2 (live): Its formula has no stored value"),
        ("D2", "=2*5", None, storing(0), "Cell D2 (live): Its formula has no stored value"),
        ("A2", '="B"&1', None, str, "Cell A2 (mark): Its formula has no stored value"),
        ("D2", "#REF!", None, str, "Cell D2 (live): '#REF!' is not a number"),
        ("B2", datetime.date(2024, 2, 4), None, str, "Cell B2 (span): The spreadsheet has made a date"),
        ("C2", "1.500", None, str, "Cell C2 (dead): '1.500' is ambiguous"),
        ("F2", 3, None, str, "Cell F2: '3' has no heading"),
        ("A2", "B1", "A2:A3", str, "Cell A2 (mark): This mark is merged over several rows"),
        ("C2", 8, "C2:D2", str, "Cell C2 (dead): This is merged with the cell under 'live'"),
        ("A2", "B1", None, lambda xml: xml[:-30], "may be damaged"),
    ],
)
def test_a_cell_that_does_not_say_one_thing_is_refused_by_its_address(answers, cell, value, merged, xml, message):
    book = book_of(BEAMS)
    book.active[cell] = value
    if merged:
        book.active.merge_cells(merged)
    done = answers(saved(book, xml=xml))
    assert (done.code, message in done.err) == (2, True), done.err


def test_a_percentage_is_read_as_it_is_shown(answers):
    book = book_of([["span", "load", "overstress [%]"], [4, 9, 0.03]])
    book.active["C2"].number_format = "0%"
    (row,) = answers(saved(book), "--code", "allowable-stress", "--material", "flusseisen").rows
    assert row["request"]["overstress"] == 0.03


def test_a_workbook_is_written_only_under_a_name_that_opens(tragwerk):
    Path("in.xlsx").write_bytes(saved(book_of(BEAMS)))
    assert tragwerk("schedule", "in.xlsx", *STEEL, "-o", "out.xlsx").code == 0
    assert records(Path("out.xlsx").read_bytes())[0]["status"] == "ok"
    assert "ends in .xlsx" in tragwerk("schedule", "in.xlsx", *STEEL, "-o", "out.xlsm").err
    assert "not for a terminal" in tragwerk("schedule", "in.xlsx", *STEEL, "-f", "xlsx", terminal=["stdout"]).err


@pytest.mark.parametrize(
    ("value", "shown", "read"),
    [(4500, '#,##0.0, "kN/m"', 4.5), (4500, '#,##0 "N/m"', 4.5), (4.5, '0.0 "kN/qm"', None)],
)
def test_a_load_is_read_as_its_format_shows_it_or_refused(tragwerk, tmp_path, value, shown, read):
    book = openpyxl.Workbook()
    book.active.append(["mark", "span", "dead", "code", "material", "family"])
    book.active.append(["A", 6, value, "EC3", "S355", "IPE"])
    book.active["C2"].number_format = shown
    book.save(tmp_path / "shown.xlsx")
    (row,) = json.loads(tragwerk("schedule", str(tmp_path / "shown.xlsx"), "-f", "json").out)
    if read is None:
        assert "Cell C2" in row["message"]
    else:
        assert row["request"]["beam"]["loads"][0]["value"] == pytest.approx(read)
