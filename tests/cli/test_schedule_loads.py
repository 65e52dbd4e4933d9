"""Labelled, unequal, partial and carried loads, columns and options in a schedule, and the results that it gains."""

import csv
import io
import json
from pathlib import Path

import pytest
from pytest import approx

STEEL = ("--code", "EC3", "--material", "S355", "--family", "IPE", "--set", "restraints=continuous")
FLOOR = """\
mark,kind,span [m],spacing [m],dead: slab [kN/m2],dead: wall [kN/m],live: office [kN/m2],live: partitions [kN/m2],\
dead point [kN],live point [kN],point at [m],carries,dead axial [kN],live axial [kN],section,material,deflection limit
C1,column,3.5,,,,,,,,,B2 left,300,200,HEA200,,
B1,beam,6,3,3.5,4.2,2.5,0.8,,,,,,,IPE330,,300
B2,beam,7.5,,,,,,22; 10,15; 5,5; 6,B1 at 2.5,,,IPE400,,300
B3,beam,5,3,3.5,,2.5,0.8,,,,,,,IPE220,S235,300
"""


@pytest.fixture
def sized(tragwerk):
    def run(text, *options):
        done = tragwerk("schedule", "-f", "json", *STEEL, *options, stdin=text)
        done.rows = {row["mark"]: row for row in json.loads(done.out or "[]")}
        return done

    return run


def loads(row, *fields):
    return [tuple(load.get(name) for name in fields) for load in row["request"]["beam"]["loads"]]


def test_a_floor_has_the_reactions_and_utilizations_of_a_hand_calculation(tragwerk):
    done = tragwerk("schedule", *STEEL, stdin=FLOOR)
    rows = {row["mark"]: row for row in csv.DictReader(io.StringIO(done.out))}

    def figures(mark, *headings):
        return [float(rows[mark][heading]) for heading in headings]

    reactions = [f"{action} reaction {side} [kN]" for action in ("dead", "live") for side in ("left", "right")]
    assert figures("B1", *reactions) == approx([45.54, 45.54, 29.70, 29.70], abs=0.011)
    assert figures("B2", *reactions) == approx([42.13, 40.28, 25.80, 23.90], abs=0.011)
    assert figures("C1", "dead reaction foot [kN]", "live reaction foot [kN]") == approx([343.6, 225.8], abs=0.06)
    assert [figures(mark, "utilization")[0] for mark in rows] == approx([0.715, 0.856, 0.776, 1.733], abs=0.0015)
    assert [row["status"] for row in rows.values()] == ["ok", "ok", "ok", "no-section-fits"]
    assert figures("B1", "mass [kg]") == approx([6 * 49.1], abs=0.5)
    # Deflection governs: B1 carries 15.18 + 9.9 kN/m at 0.856, and so 14.12 kN/m of live load at 1.
    assert figures("B1", "allowable live [kN/m2]") == approx([((15.18 + 9.9) / 0.856 - 15.18) / 3], abs=0.01)
    assert rows["C1"]["allowable live [kN/m2]"].endswith(" kN")
    assert (done.code, "B3: Row 5: IPE220 fails 'deflection', at 1.73" in done.err) == (1, True)
    assert tragwerk("schedule", *STEEL, stdin=done.bytes).bytes == done.bytes


def test_the_allowable_live_load_just_passes(tragwerk, sized):
    beam = "mark,span,spacing,dead [kN/m2],live [kgf/m2],section\nB,5,1.2,3,{},IPE180\n"
    (row,) = csv.DictReader(io.StringIO(tragwerk("schedule", *STEEL, stdin=beam.format(200)).out))
    again = sized(beam.format(row["allowable live [kgf/m2]"])).rows["B"]
    assert (again["status"], again["utilization"]) == ("ok", approx(1, abs=2e-3))


def test_where_no_section_passes_none_is_named_as_the_choice(tragwerk):
    (row,) = csv.DictReader(
        io.StringIO(tragwerk("schedule", *STEEL, stdin="span,dead,section\n6,30,IPE80; IPE100").out)
    )
    assert (row["profile"], row["status"], float(row["utilization"]) > 1) == ("", "no-section-fits", True)
    assert "The nearest, IPE100, fails" in row["message"]


def test_a_support_that_can_lift_has_its_least_reaction(tragwerk):
    (row,) = csv.DictReader(io.StringIO(tragwerk("schedule", *STEEL, stdin="span,dead,live\n4+4,5,8").out))
    found = [float(row[f"live reaction {side} [kN]"]) for side in ("left", "left min", "inner 1")]
    assert found == approx([8 * 4 * 7 / 16, -8 * 4 / 16, 8 * 4 * 10 / 8])


def test_the_report_has_every_row_with_its_labels_notes_and_faults(tragwerk):
    text = FLOOR.replace("limit\n", "limit,note\n").replace("IPE330,,300", "IPE330,,300,<b>by the stairs") + "B4,,x\n"
    done = tragwerk("schedule", *STEEL, "--title", "Old school", "-o", "floor.html", stdin=text)
    page = Path("floor.html").read_text()
    for words in ("Old school", "slab, 3 m × 3.5 kN/m²", "&lt;b&gt;by the stairs", "C1", "B4", "Cell C6 (span)"):
        assert words in page
    assert done.code == 2


@pytest.mark.parametrize(
    ("headings", "cells", "expected"),
    [
        ("dead,live,from,to", "2,3,1,4", [(2, 1, 4), (3, 1, 4)]),
        ("dead,live,from: live", "2,3,1", [(2, None, None), (3, 1, None)]),
        ("dead: slab,dead: Wall (brick) [N/m],to: wall (brick) [cm]", "2,3000,400", [(2, None, None), (3, None, 4)]),
        ("dead [N/m]: slab,dead: wall,from", "2000,0,1", [(2, 1, None), (0, 1, None)]),
        ("dead,from,to", "2; 3,0; 4,2; 6", [(2, 0, 2), (3, 4, 6)]),
        ("dead: a [kPa],dead: b [kPa],spacing,spacing: b", "1,1,2,3", [(2, None, None), (3, None, None)]),
    ],
)
def test_a_partial_load_stands_where_its_own_columns_say(sized, headings, cells, expected):
    row = sized(f"mark,span,{headings}\nB,6,{cells}").rows["B"]
    assert (row["status"], loads(row, "value", "start", "end")) == ("ok", expected)


def test_point_loads_pair_with_their_own_positions(sized):
    row = sized("mark,span,dead point,live point,live point: hoist,point at,point at: hoist\nB,6,2; 3,4,9,1; 5,3").rows
    assert loads(row["B"], "value", "at") == [(2, 1), (3, 5), (4, 1), (4, 5), (9, 3)]


def test_options_and_categories_reach_the_request_under_any_spelling(sized):
    headings = "γM1,gamma_G [-],psi0: snow,expression,annex,cold formed,category,roof live,minimum frequency [Hz]"
    row = sized(f"mark,span,dead,live,{headings}\nB,6,2,3,1.1,1.2,0.7,6.1,de,no,e,1,4", "--set", "k_cr=0.5").rows["B"]
    assert row["request"]["options"] == {
        "gamma_M1": 1.1,
        "gamma_G": 1.2,
        "psi0": {"snow": 0.7},
        "expression": "6.10",
        "annex": "DE",
        "cold_formed": False,
    }
    assert loads(row, "action", "category") == [("permanent", None), ("imposed", "E"), ("roof-live", None)]
    assert (row["status"], row["request"]["minimum_frequency"]) == ("ok", 4)
    timber = sized("mark,span,dead,gamma_M,code,material,family\nB,4,1,1.4,EC5,C24,SAWN").rows["B"]
    assert timber["request"]["options"] == {"gamma_M": 1.4}


def test_a_column_has_eulers_load_over_its_own_buckling_length(sized):
    text = "mark,kind,span,buckling length z,axial,section\nC,Column,4,{},10,NP-I20"
    options = ("--set", "self weight=no", "--code", "allowable-stress", "--material", "flusseisen")
    short, long = (sized(text.format(length), *options).rows["C"] for length in (3, ""))
    assert short["utilization"] / long["utilization"] == approx(9 / 16)


def test_reactions_go_down_from_any_support_and_under_any_code(sized):
    text = (
        "mark,kind,span,dead,live,carries,code,material,family\n"
        "J 1,,4+4,2,3,,allowable-stress,flusseisen,NP-I\nG,,6,,,j1 inner 1 at 2 4; J1 right @ 3\n"
        "top,column,3,,,G; G right\nlow,column,3,,,top\n"
    )
    rows = sized(text, "--set", "self weight=no").rows
    foot = rows["low"]["reactions"][0]["cases"]
    assert (foot["permanent"]["max"], foot["imposed"]["max"]) == approx((2 * 11.5, 3 * 11.5))


def test_a_refused_row_and_a_circle_spoil_only_the_rows_that_carry_them(sized):
    text = (
        "mark,span,dead,carries\nA,x,1,\nB,4,1,A at 2\nC,4,1,D at 2\nD,4,1,C at 2\nE,4,1,D at 1\nF,4,1,\nG,4,1,F at 1"
    )
    rows = sized(text).rows
    assert [mark for mark, row in rows.items() if row["status"] == "ok"] == ["F", "G"]
    assert rows["B"]["message"].startswith("Cell D3 (carries): This item carries 'A', which was refused")
    assert "circle" in rows["C"]["message"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("span,dead: a,dead: A\n6,1,1", "Cell C1: 'dead: A' repeats 'dead: a'"),
        ("span,dead,wall [kN/m]\n6,1,1", "as in 'dead: wall [kN/m]'"),
        ("span,dead point,point at\n6,1; 2; 3,1; 2", "Cell B2 (dead point): 3 loads need as many positions"),
        ("span,dead point\n6,1; 2", "Cell B2 (dead point): 2 loads need as many positions"),
        ("span,dead point,point at\n6,1;;2,1; 2; 3", "Cell B2 (dead point): '1;;2' has an empty entry"),
        ('span,dead point,point at\n6,"10,22",1; 2', "Cell B2 (dead point): '10,22' may be one load or 2"),
        ("span,dead point,point at\n6,100 200,1; 2", "Cell B2 (dead point): '100 200' may be one load or 2"),
        ("span,dead\n6,1; 2", "Cell B2 (dead): 2 loads need as many stretches"),
        ("span,dead: slab,dead: wall,from\n6,1,2,3", "Cell D2 (from): This may be meant for one of the dead loads"),
        ("span,dead: slab,from: wall\n6,1,3", "Cell C2 (from: wall): This has no effect"),
        ("span,dead,from,to\n6,1,4,2", "Cell D2 (to): "),
        ("span,dead,from\n6,1,1; 3", "Cell C2 (from): Several stretches"),
        ("span [ft],dead,to\n20,1,5", "Cell C2 (to): This has no unit, but the span is in ft"),
        ("span,dead point,from\n6,1,2", "Cell C2 (from): There is no uniform load"),
        ("span,dead,dead axial\n6,1,2", "Cell C2 (dead axial): This has no effect on a beam"),
        ("span,kind,dead\n6,column,2", "Cell C2 (dead): A column takes only axial loads"),
        ("span,kind,dead axial,supports\n6,column,2,cantilever", "Cell D2 (supports): A column is pinned"),
        ("span,kind,dead\n6,post,2", "Cell B2 (kind): 'post' is not one of beam, column"),
        ("span,dead,gamma_M1\n6,2,11", "Cell C2 (gamma_M1): "),
        ("span,dead,k_cr\n6,2,0.5", "Cell C2 (k_cr): This has no effect"),
        ("mark,span,dead,carries\nB1,6,2,\nB2,6,2,B7 at 1", "Cell D3 (carries): No row has the mark 'B7'"),
        ("mark,span,dead,carries\nB1,6,2,\nB2,6,2,B1", "Cell D3 (carries): Say where 'B1' rests"),
        ("mark,span,dead,carries\nB1,6,2,\nB2,6,2,B1 at 9", "Cell D3 (carries): "),
        ("mark,span,dead,carries\nB1,6,2,\nB2,6,2,B1 inner 1 at 1", "Cell D3 (carries): 'B1' has no such support"),
        ("mark,span,dead,carries\nB1,6,2,\nB1,5,2,\nB2,6,2,B1 at 1", "Cell D4 (carries): 'B1' may mean 2 rows"),
        ('mark,span,dead,carries\nB1,6.5,2,\nB2,6,2,"B1 at 2,4"', "Cell D3 (carries): '2,4' may be one position"),
    ],
)
def test_what_is_wrong_or_may_mean_two_things_is_refused_by_cell(sized, text, message):
    done = sized(text)
    assert (done.code, message in done.err) == (2, True), done.err


@pytest.mark.parametrize("heading", ["wall [kN/m]", "wall kN/m", "dead: wall", "snow"])
def test_a_kept_column_that_looks_like_a_load_warns_in_every_row(tragwerk, heading):
    done = tragwerk("schedule", *STEEL, "--keep", heading, stdin=f"span,dead,{heading}\n6,2,4\n5,2,\n")
    assert [row["message"].startswith(f"'{heading}' looks like") for row in csv.DictReader(io.StringIO(done.out))] == [
        True
    ] * 2


@pytest.mark.parametrize(
    "heading",
    [
        "dead: slab (kN/m2) incl. screed",
        "dead: kN/m² slab",
        "dead: slab kN / m2",
        "dead: slab kN/qm",
        "dead: slab per m2",
        "dead: kPa slab",
        "dead: t/m wall",
        "dead point: (kips) post",
        "spacing: (ft) live",
    ],
)
def test_a_unit_within_a_label_is_refused_and_not_taken_for_the_default(sized, heading):
    done = sized(f"mark,span,spacing,live [kN/m2],{heading}\nA,6,3,2,4\n")
    assert not done.rows
    assert "Cell E1" in done.err
    assert "its label names one" in done.err


@pytest.mark.parametrize("heading", ["dead: 200 mm wall", "dead: wall in N/S corridor", "dead: 25 kN/m3 wall [kN/m]"])
def test_a_label_may_describe_its_load_with_figures(sized, heading):
    assert loads(sized(f"mark,span,{heading}\nA,6,4\n").rows["A"], "value") == [(4,)]


@pytest.mark.parametrize(
    ("above", "below", "cell"),
    [
        ("unit,m,t/m,t/m", "", "C1"),
        (",m,t/lfm,t/m", "", "C1"),
        (",,Loads [t/m],", "", "C1"),
        (",,Loads in psf,", "", "C1"),
        (",,Loads (kN/m²),", "", "C1"),
        ("", "unit,m,t/m,t/m", "C3"),
        ("", ",m,kN/qm,", "C3"),
        (",,Loads [kN/m],", "", None),
        ("School,first floor,Loads (characteristic),", "", None),
    ],
)
def test_a_unit_beside_the_headings_is_never_passed_over(sized, above, below, cell):
    done = sized(f"{above}\nmark,span,dead,live\n{below}\nA,6,1,2\n")
    if cell is None:
        assert loads(done.rows["A"], "value") == [(1,), (2,)]
    else:
        assert not done.rows
        assert f"Cell {cell}" in done.err
