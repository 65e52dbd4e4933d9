"""A user's workbook gets new sections and results, and keeps all else."""

import io
import re
import zipfile

import openpyxl
import pytest
from openpyxl.worksheet.table import Table

from tests.exchange.calls import by_source, ran, warned
from tests.exchange.test_saf import ALONG, LINE, member, node, workbook

THREE = {
    "PointConnection": [node(name, 3 * index, 0, 0) for index, name in enumerate("ABCD")],
    "CurveMember": [member(Name=nodes[::2], Nodes=nodes) for nodes in ("A;B", "B;C", "C;D")],
}
BOX = {"type": "box", "h": 200, "b": 100, "t": 6}


def cells(file):
    book = openpyxl.load_workbook(io.BytesIO(file))
    return {
        (sheet.title, cell.coordinate): cell.value
        for sheet in book
        for row in sheet
        for cell in row
        if cell.value is not None
    }


def results(file):
    header, *rows = openpyxl.load_workbook(io.BytesIO(file))["ResultInternalForce1D"].values
    return [{name.partition(" [")[0]: value for name, value in zip(header, row, strict=True)} for row in rows]


def rewritten(file, change):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(file)) as source, zipfile.ZipFile(packed, "w") as target:
        for name in source.namelist():
            target.writestr(
                name, change(source.read(name).decode()) if "worksheets/sheet" in name else source.read(name)
            )
    return packed.getvalue()


def prefixed(xml):
    return re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x=")


def without_places(xml):
    return re.sub(r'(<row[^>]*?) r="\d+"', r"\1", xml)


def with_empty_rows(xml):
    return xml.replace("</sheetData>", '<row r="3" spans="1:4"/></sheetData>') if 'ref="A1:D2"' in xml else xml


@pytest.mark.parametrize("dialect", [str, prefixed, without_places, with_empty_rows])
def test_only_the_changed_members_cells_differ_and_new_rows_are_added(dialect):
    file = rewritten(workbook(ResultInternalForce1D=[{"N": 5}], **THREE), dialect)
    answer = ran("saf", file, sections={"AB": "HE 200 B", "CD": "HEB200", "BC": "IPE300"})
    old, new = cells(file), cells(answer["file"])
    assert {
        (sheet, place[1:], new[sheet, place]) for (sheet, place), value in old.items() if new[sheet, place] != value
    } == {("StructuralCurveMember", row, "HEB200") for row in "24"}
    assert {sheet for sheet, _ in new.keys() - old.keys()} == {"StructuralCrossSection"}
    again = ran("saf", answer["file"])
    assert by_source(again) == {"AB": "HEB200", "BC": "IPE300", "CD": "HEB200"}
    assert set(by_source(again, "material").values()) == {"S235"}
    assert warned(answer, "stale", "ResultInternalForce1D")


@pytest.mark.parametrize("settings", [{}, {"System of units": "Imperial"}, {"LCS of cross-section": "MinusYZX"}])
def test_any_section_returns_whatever_the_units_and_axes_of_the_file(settings):
    sections = {"AB": "HEAA200", "BC": {"type": "rectangle", "b": 80, "h": 240}, "CD": BOX}
    found = by_source(ran("saf", ran("saf", workbook(settings, **THREE), sections=sections)["file"]))
    assert (found["AB"], found["BC"]) == ("HEAA200", pytest.approx(sections["BC"]))
    assert found["CD"] == pytest.approx(BOX)


def test_a_table_grows_with_its_rows_and_other_parts_keep_their_bytes():
    book, file = openpyxl.load_workbook(io.BytesIO(workbook())), io.BytesIO()
    book["StructuralCrossSection"].add_table(Table(displayName="Sections", ref="A1:D2"))
    book.save(file)
    written = ran("saf", file.getvalue(), sections={"M": "IPE200"})["file"]
    assert openpyxl.load_workbook(io.BytesIO(written))["StructuralCrossSection"].tables["Sections"].ref == "A1:D3"
    old, new = zipfile.ZipFile(file), zipfile.ZipFile(io.BytesIO(written))
    assert len([name for name in old.namelist() if old.read(name) != new.read(name)]) == 3


def test_a_formula_elsewhere_keeps_its_stored_value_and_a_results_sheet_without_rows_gets_them():
    def with_formula(xml):
        formula = '<row r="8"/><row r="9"><c r="A9"><f>1+1</f><v>2</v></c></row></sheetData>'
        return xml.replace("</sheetData>", formula) if 'ref="A1:B2"' in xml else xml

    file = rewritten(workbook(ResultInternalForce1D=[], CurveAction=[LINE]), with_formula)
    written = ran("saf", file, sections={"M": "IPE200"}, results=True)["file"]
    assert openpyxl.load_workbook(io.BytesIO(written), data_only=True)["Model"]["A9"].value == 2
    assert [row["Vz"] for row in results(written)] == pytest.approx([18, 13.5, 9, 4.5, 0])


def test_without_a_change_the_file_returns_byte_for_byte():
    file = workbook()
    assert ran("saf", file, sections={"M": "IPE 300"})["file"] == file


@pytest.mark.parametrize(
    ("settings", "stored"),
    [
        ({}, {}),
        ({"System of units": "Imperial"}, {"ResultInternalForce1D": [{"Result on": "On beam", "N": 5}] * 50}),
        ({"LCS of cross-section": "MinusYZX"}, {}),
    ],
    ids=["new sheet", "imperial", "sideways"],
)
def test_results_follow_from_statics_in_the_files_own_members_axes_and_units(settings, stored):
    """A cantilever of 6, split at 2, under 3 per length downwards, 1 along +y, and a torque of 4 at its tip."""
    torque = ALONG | {"Name": "t", "Force action": "In node", "Reference node": "B", "Direction": "Mx", "Value": 4}
    combination = {"Name": "C", "Category": "ULS", "Type": "Linear", "Load factor 1": 1.5, "Load case name 1": "G"}
    file = workbook(
        settings,
        PointConnection=[node("A", 0, 0, 0), node("I", 2, 0, 0), node("B", 6, 0, 0)],
        CurveMember=[member(**{"Internal nodes": "I"})],
        CurveAction=[LINE, LINE | {"Name": "w", "Direction": "Y", "Value 1": 1}],
        PointMoment=[torque | {"Coordinate system": "Global"}],
        LoadCombination=[combination],
        **stored,
    )
    rows = results(ran("saf", file, results=True)["file"])
    assert [(row["Load case"], row["Load combination"]) for row in rows] == [("G", None)] * 10 + [(None, "C")] * 10
    assert [row["Index"] for row in rows] == [*range(1, 11)] * 2
    assert [row["Section at"] for row in rows[:10]] == pytest.approx([0, 0.5, 1, 1.5, 2, 2, 3, 4, 5, 6])
    for row in rows:
        rest, factor = 6 - row["Section at"], 1.5 if row["Load combination"] else 1
        expected = {"N": 0, "Vy": -rest, "Vz": 3 * rest, "Mx": -4, "My": -1.5 * rest**2, "Mz": rest**2 / 2}
        assert {name: row[name] / factor for name in expected} == pytest.approx(expected, abs=1e-9)
