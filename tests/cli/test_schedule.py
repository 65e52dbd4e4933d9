import csv
import io
import json
from pathlib import Path

import pytest

HISTORIC = ("--code", "allowable-stress", "--material", "flusseisen", "--family", "NP-I")
STEEL = ("--code", "EN1993-1-1", "--material", "S235", "--family", "IPE")
ROWS = [
    ["mark", "span", "load", "self weight", "note"],
    ["Träger 1", "4.2", "14.75", "no", "Küche, Süd"],
    ["T2", "3", "5.5", "no", ""],
]


def saved(rows=ROWS, delimiter=",", mark=".", newline="\r\n"):
    text = io.StringIO()
    writer = csv.writer(text, delimiter=delimiter, lineterminator=newline)
    writer.writerows([cell.replace(".", mark) for cell in row] for row in rows)
    return text.getvalue()


def parsed(text, delimiter=","):
    return list(csv.reader(io.StringIO(text), delimiter=delimiter))


@pytest.fixture
def choices(tragwerk):
    return lambda text, *options: json.loads(tragwerk("schedule", "-f", "json", *options, stdin=text).out)


def test_each_beam_comes_back_with_profile_utilization_and_governing_check(tragwerk):
    done = tragwerk("schedule", *HISTORIC, stdin=saved())
    header, first, second = parsed(done.out)
    assert header[:11] == [*ROWS[0], "profile", "utilization", "governing", "status", "message", "mass [kg]"]
    # w l² / 8 over 875 kgf/cm² needs 379 cm³ and 72.1 cm³; the table of 1897 has 396 cm³ and 81.7 cm³.
    assert first[:6] + first[7:9] == [*ROWS[1], "NP-I25", "bending", "ok"]
    assert second[5] == "NP-I14"
    assert [float(first[6]), float(second[6])] == pytest.approx([379.03 / 396, 72.11 / 81.7], abs=0.003)
    assert "eflection" in first[9]
    assert (done.code, done.err) == (0, "")


@pytest.mark.parametrize(
    "content",
    [
        saved(delimiter=";", mark=",").encode("cp1252"),
        saved(mark=",").encode("utf-8-sig"),
        saved(delimiter="\t", mark=",").encode("utf-16"),
        saved(delimiter="\t").encode("utf-16-be"),
        saved(newline="\r").encode(),
        ("sep=;\n" + saved(delimiter=";")).encode(),
        saved(
            [["Beam", "", ""], ["Haus 3; span, load"], [], ROWS[0], [""] * 5, ROWS[1], [], ROWS[0], ROWS[2]]
        ).encode(),
        saved([["", *(f" {cell.upper()} " for cell in ROWS[0]), ""], *(["", *row, ""] for row in ROWS[1:])]).encode(),
        saved(
            [ROWS[0], ["", "[cm]", "[N/m]"], ["Träger 1", "420", "14 750", "FALSE"], ["T2", "3 m", "5500", "0"]]
        ).encode(),
    ],
    ids=["german", "bom", "unicode-text", "no-bom", "mac", "sep", "title", "case", "units"],
)
def test_what_spreadsheets_save_is_the_same_schedule(choices, content):
    def essence(found):
        return [(choice["mark"], choice["profile"], choice["request"]) for choice in found]

    assert essence(choices(content, *HISTORIC)) == essence(choices(saved(), *HISTORIC))


def test_the_answer_opens_in_the_spreadsheet_that_saved_the_file_and_can_be_run_again(tragwerk):
    Path("in.csv").write_bytes(("Haus 3\r\n" + saved(delimiter=";", mark=",")).encode("cp1252"))
    tragwerk("schedule", "in.csv", "-o", "out.csv", *HISTORIC)
    written = Path("out.csv").read_bytes()
    assert written.startswith("\ufeffHaus 3\r\nmark;span;".encode())
    assert "Träger 1;4,2;14,75;no;Küche, Süd;NP-I25;0,95".encode() in written
    assert tragwerk("schedule", "out.csv", *HISTORIC).bytes == written


def test_the_example_is_sized_under_each_code(tragwerk, choices):
    found = choices(tragwerk("example", "schedule").out)
    assert [choice["status"] for choice in found] == ["ok"] * 4
    # 5 w l⁴ / (384 E I) <= l / 300 with w = 18.5 + 0.42 kN/m needs I = 7602 cm⁴; IPE 300 has 8356 cm⁴.
    assert (found[0]["profile"], found[0]["governing"]) == ("IPE300", "deflection")
    assert found[0]["utilization"] == pytest.approx(7602 / 8356, abs=0.001)
    table = tragwerk("schedule", stdin=tragwerk("example", "schedule").out, terminal=["stdout"]).out
    assert table.splitlines()[1].split() == ["B1", "IPE300", "0.910", "deflection", "ok"]


def test_every_column_reaches_the_request(choices):
    cells = {
        "span [ft]": "10+20",
        "overhang left [ft]": "2",
        "supports": "propped",
        "spacing [in]": "24",
        "dead [psf]": "50",
        "snow [plf]": "30",
        "live point": "2",
        "point at": "5; 20",
        "restraints": "0 7 22",
        "deflection limit": "L/240",
        "live deflection limit": "360",
        "count": "2",
        "max depth [ft]": "1",
        "method": "asd",
        "load height": "Shear centre",
        "section": "W8x10; W12x26",
        "code": "AISC 360",
    }
    (choice,) = choices(saved([list(cells), list(cells.values())]), "--units", "us", "--material", "A992")
    assert choice["status"] == "ok"
    assert choice["request"] == {
        "units": "us",
        "code": "AISC360",
        "material": "A992",
        "profiles": ["W8x10", "W12x26"],
        "beam": {
            "length": 32,
            "supports": [{"at": 2, "type": "fixed"}, {"at": 12, "type": "pinned"}, {"at": 32, "type": "pinned"}],
            "loads": [
                {"type": "distributed", "value": 0.1, "action": "permanent"},
                {"type": "distributed", "value": 0.03, "action": "snow"},
                {"type": "point", "at": 5, "value": 2, "action": "imposed"},
                {"type": "point", "at": 20, "value": 2, "action": "imposed"},
            ],
        },
        "deflection_limit": 240,
        "variable_deflection_limit": 360,
        "count": 2,
        "max_depth": 12,
        "lateral_restraints": [0, 7, 22],
        "load_height": "shear-centre",
        "options": {"method": "ASD"},
    }


def test_options_of_one_standard_are_passed_over_under_the_others(tragwerk, choices):
    options = ("--set=service class=2", "--set=load duration=Long", "--set=bearing length [cm]=12.5")
    steel, _, timber, _ = choices(tragwerk("example", "schedule").out, *options)
    assert (steel["status"], timber["status"], "options" in steel["request"]) == ("ok", "ok", False)
    assert timber["request"]["options"] == {"service_class": 2, "load_duration": "long"}
    assert timber["request"]["bearing"] == {"length": 125}


def test_a_web_bearing_length_is_for_steel_only(tragwerk, choices):
    steel, _, timber, _ = choices(tragwerk("example", "schedule").out, "--set=web bearing length=80")
    assert (steel["request"]["bearing"], "bearing" in timber["request"]) == ({"length": 80}, False)


def test_a_point_load_without_a_position_stands_at_midspan_or_at_the_tip(choices):
    found = choices("span,supports,point\n4,,10\n2,cantilever,10\n", *HISTORIC)
    assert [choice["request"]["beam"]["loads"][0]["at"] for choice in found] == [2, 2]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("span;dead\n4,2;1.500", "Cell B2 (dead): '1.500' is ambiguous. Pass --decimal point for 1.5 or"),
        ('Title\n\nspan,dead\n4,"1,500"', "Cell B4 (dead): '1,500' is ambiguous"),
        ("span;dead\n04. Feb;3", "Cell A2 (span): 'Feb' is no unit of a length"),
        ("span,dead\n4,2,7", "Cell C2: '7' has no heading"),
        ("span,dead,lve\n4,2,7", "Cell C1: Unknown column 'lve'. Did you mean 'live'?"),
        ("span,dead,permanent\n4,2,7", "Cell C1: 'permanent' repeats 'dead'"),
        ("span,dead [kN]\n4,2", "Cell B2 (dead): 'kN' is no unit of a line load or an area load"),
        ("span,dead [kN/m2]\n4,2", "Row 2 (spacing): An area load needs"),
        ("span,dead,spacing\n4,2,3", "Cell C2 (spacing): A spacing has no effect on line loads"),
        ("span,load\n4,2", "Cell B2 (load): EN1993-1-1 needs loads by kind"),
        ("span,dead\n4,", "Row 2 (load): No load is given"),
        ("span,dead\n,4", "Row 2 (span): No span is given"),
        ("span,dead\n-4,4", "Cell A2 (span): A length must be above zero"),
        ("span,dead,supports\n4,4,continuous", "Cell C2 (supports): A continuous beam needs its spans"),
        ("span,dead,method\n4,4,ASD", "Cell C2 (method): This has no effect"),
        ("span,dead point\n4+4,4", "Row 2 (point at): On several spans"),
        ("span,dead point,point at\n4,4,9", "Cell C2 (point at): "),
        ("span,dead,family\n4,4,IPX", "Cell C2 (family): "),
        ('span,dead,note\n4,4,"open\n5,5,', "Row 2 is not CSV"),
        ("span,dead,note\n4,4,Süd\n4,4,".encode() + b"\xfc", "UTF-8 but for a byte in line 3"),
        ("span,dead\n", "There is no beam"),
        ("", "No row of headings"),
        ("PK\x03\x04", "may be cut off"),
        (b"\xd0\xcf\x11\xe0", "This is a workbook of the old kind"),
    ],
)
def test_bad_input_is_refused_with_its_cell(tragwerk, text, message):
    done = tragwerk("schedule", *STEEL, stdin=text)
    assert (done.code, message in done.err) == (2, True), done.err


def test_options_settle_what_the_file_leaves_open(choices):
    options = ("--decimal", "comma", "--keep", "cost", "--set", "deflection limit=500", "--encoding", "cp1250")
    (choice,) = choices("mark;span;load [N/m];cost\nPřeklad;4,2;1.500;9".encode("cp1250"), *HISTORIC, *options)
    assert (choice["mark"], choice["request"]["deflection_limit"]) == ("Překlad", 500)
    assert choice["request"]["beam"]["loads"][0]["value"] == 1.5


def test_subheadings_and_totals_are_copied_and_mentioned(tragwerk):
    done = tragwerk("schedule", *HISTORIC, stdin="mark,span,load\nRoof\nB1,4,10\nTotal,4,10\n")
    assert [len(row) for row in parsed(done.out)] == [13, 1, 13, 3]
    assert (done.code, done.err.count("not a beam")) == (0, 2)


def test_a_beam_that_fails_spoils_no_other_and_is_not_bad_input(tragwerk):
    done = tragwerk("schedule", *HISTORIC, stdin="span,load,section\n4,10,NP-I10\n4,10,\n")
    assert [row[6] for row in parsed(done.out)[1:]] == ["no-section-fits", "ok"]
    assert done.code == 1


def test_text_never_becomes_a_formula(tragwerk):
    texts = ["=1+1", "+cmd", "-2+3", "@SUM(A1)", "\t=1", "  =1"]
    rows = [["=title"], ["mark", "span", "load", "note"], *([text, "4", "-2.5", text] for text in texts)]
    written = parsed(tragwerk("schedule", *HISTORIC, stdin=saved(rows)).out)
    assert written[0] == ["'=title"]
    assert [(row[0], row[2], row[3]) for row in written[2:]] == [
        (f"'{t.lstrip(' ')}", "-2.5", f"'{t.lstrip(' ')}") for t in texts
    ]
