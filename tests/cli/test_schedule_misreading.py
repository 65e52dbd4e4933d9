"""A schedule is read as it was meant or refused by cell, and nothing in it is passed over in silence."""

import json

import pytest

STEEL = ("--code", "EC3", "--material", "S235", "--family", "IPE")


@pytest.fixture
def sized(tragwerk):
    def run(text, *options):
        done = tragwerk("schedule", "-f", "json", *STEEL, *options, stdin=text)
        done.beams = {choice["mark"]: choice["request"] for choice in json.loads(done.out or "[]")}
        return done

    return run


def loads(request):
    return [(load.get("at"), load["value"]) for load in request["beam"]["loads"]]


@pytest.mark.parametrize(
    ("unit", "cell", "metres"),
    [
        *(("mm", f"2{space}500", [2.5]) for space in " \u00a0\u202f\u2009"),
        ("mm", "500 1 500 2 500,5 4 000", [0.5, 1.5, 2.5005, 4]),
        ("mm", '"1 500; 750"', [1.5, 0.75]),
        ("mm", "250 500", [0.25, 0.5]),
        ("cm", "200 400", [2, 4]),
        ("m", "2 500 mm", [2.5]),
        ("m", "2 4", [2, 4]),
        ("m", "2, 4", [2, 4]),
        ("m", "2,4", [2.4]),
        ("m", "1,5 4,5", [1.5, 4.5]),
        ("m", "2 m 400 cm", [2, 4]),
        ("m", "10' 6\"", [3.2004]),
        ("m", "5' 10' 6 1/2\"", [1.524, 3.2131]),
    ],
)
def test_a_space_or_comma_within_a_number_does_not_make_two_positions(sized, unit, cell, metres):
    request = sized(f"mark;span;live point;point at [{unit}];restraints [{unit}]\nB;6;9;{cell};{cell}").beams["B"]
    assert [at for at, _ in loads(request)] == pytest.approx(metres)
    assert request["lateral_restraints"] == pytest.approx(metres)


@pytest.mark.parametrize(
    ("row", "options", "metres"),
    [
        ('6.5,60,"2,4"', ["--decimal", "point"], [2, 4]),
        ('6,60,"2,4"', ["--decimal", "comma"], [2.4]),
        ('"6,5",60,"2,4"', [], [2.4]),
        ('6,60,"2,75"', [], [2.75]),
    ],
)
def test_a_comma_between_two_digits_is_settled_by_the_file_the_beam_or_the_user(sized, row, options, metres):
    assert [at for at, _ in loads(sized(f"span,live point,point at\n{row}", *options).beams[""])] == metres


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('span,live point,point at\n6.5,60,"2,4"', "Cell C2 (point at): '2,4' may be one position or two"),
        ("span;dead;restraints\n6.5;6;2,4", "Cell C2 (restraints): '2,4' may be one position or two"),
        ("span,dead,restraints\n6,6,2 m 50 cm", "Cell C2 (restraints): '2 m 50 cm' may be one"),
        ("span,live point,point at [mm]\n6,60,7 500", "Cell C2 (point at): "),
        ("span,live point,point at [mm]\n6.5,60,2.500", "Cell C2 (point at): '2.500' is ambiguous"),
        ("mark,position,span,live point\nB1,2,6,60", "Cell B1: 'position' may place the point loads"),
        ("mark,span,dead,Floor load\nB1,6,2,5", "Cell D1: 'Floor load' looks like a load"),
        ("mark,span,dead,beam [kN/m]\nB1,6,2,5", "Cell D1: 'beam [kN/m]' looks like a load"),
        ("mark,span,dead,floor\n,m,kN/m,kN/m\nB1,6,2,5", "Cell D1: 'floor' looks like a load"),
        ("mark,span,dead,floor\nB1,6,2,5 kN/m", "Cell D1: 'floor' looks like a load"),
        ("span,dead,self weight [kN/m]\n6,2,1", "Cell C2 (self weight): This is no amount in 'kN/m'"),
        ("B1,6,8\nmark,span,dead\nR1,5,8", "Cell B1: This row looks like a beam"),
        ("mark,spam,dead\nB1,6,8\nmark,span,dead,live\nR1,5,8,1", "Cell B1: Unknown column 'spam'"),
        ("span,dead [t/m]\n6,1\nspan,dead,live\n5,1,1", "Cell B3: 'dead' has no unit, but is in t/m"),
        ("mark,span,dead\nB1,6,8\nB2;5;8", "Cell A3 holds a whole row"),
        ('mark,span,dead,note\nB1,6,8,"\nB2,5,8,"\nB3,4,8,', "Cell D2 holds a whole row, 'B2,5,8,'"),
    ],
)
def test_what_may_mean_two_things_is_refused_by_cell(sized, text, message):
    done = sized(text)
    assert (done.code, message in done.err) == (2, True), done.err


@pytest.mark.parametrize(
    ("text", "mark", "at"),
    [
        ("mark,span,live point,position\nB1,6,40,1", "B1", 1),
        ("span,live point,Pos.\n6,40,1", "", 1),
        ("position [mm],mark,span,live point\n1000,B1,6,40", "B1", 1),
        ("position,span,live point\n1,6,40", "1", 3),
        ("mark,span,live point,position\nB1,6,40,Axis C", "B1", 3),
    ],
)
def test_a_position_places_the_point_load_or_names_the_beam(sized, text, mark, at):
    assert loads(sized(text).beams[mark]) == [(at, 40)]


TABLES = "Floor\nmark,span,dead,live\nB1,6,8,10\n\nRoof\nmark,live,span [cm],dead,snow\nR1,1,500,3,2\n"


def test_each_table_is_read_under_its_own_headings_and_can_be_run_again(tragwerk, sized):
    beams = sized(TABLES).beams
    assert (beams["B1"]["beam"]["length"], loads(beams["B1"])) == (6, [(None, 8), (None, 10)])
    assert (beams["R1"]["beam"]["length"], loads(beams["R1"])) == (5, [(None, 3), (None, 1), (None, 2)])
    once = tragwerk("schedule", *STEEL, stdin=TABLES).bytes
    assert once.count(b",profile,") == once.count(b",ok,") == 2
    assert tragwerk("schedule", *STEEL, stdin=once).bytes == once


@pytest.mark.parametrize(
    "text",
    [
        "mark,span,dead\n,cm,kN/m\nB1,600,8\nmark,span,dead\nB2,500,8",
        "mark,span,dead\n,cm,kN/m\nB1,600,8\nmark,span,dead\n,mm,kN/m\nB2,5000,8",
        ",cm,kN/m\nmark,span,dead\nB1,600,8\nB2,500,8",
        "Project,1234,Rev,2\nBeam,Geometry,Loads\nmark,span,dead\nB1,6,8\nB2,5,8",
        "Material,Deflection limit\nS235,300\nmark,span,dead\nB1,6,8\nB2,5,8",
        'mark,span,dead,floor,level [m],note\nB1,6,8,1,3.2,"see\naxes 1, 2, 3, 4, 5, 6"\nB2,5,8,2,6.4,5 kN',
    ],
)
def test_titles_units_and_repeated_headings_leave_the_beams_as_they_are(sized, text):
    done = sized(text)
    assert {mark: request["beam"]["length"] for mark, request in done.beams.items()} == {"B1": 6, "B2": 5}
    assert done.code == 0


def test_every_row_and_column_that_is_not_read_is_named(sized):
    done = sized("Haus 3\nid,name,span,dead,wall [kN/m],note\n1,B1,6,8,4,\n,,,,,to do\n", "--keep", "wall [kN/m]")
    assert done.code == 0
    for words in ("Row 1 ('Haus 3')", "Cell B2: 'name'", "Cell E2: 'wall [kN/m]' looks like a load", "Row 4 ('to do')"):
        assert words in done.err
