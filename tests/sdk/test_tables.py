import pytest

from tragwerk.calculations import CALCULATIONS
from tragwerk_sdk import Client

client = Client.local()
CANTILEVER = {
    "nodes": [{"id": 1}, {"id": 2, "x": 4}],
    "members": [{"id": 0, "start": 1, "end": 2, "section": "IPE300", "material": "S235"}],
    "supports": [{"node": 1, "fix": ["ux", "uz", "ry"]}],
    "load_cases": [{"id": id, "loads": [{"type": "node", "node": 2, "fz": -f}]} for id, f in (("G", 10), ("Q", 5))],
    "stations": 3,
}


def columns(rows, *names):
    return [tuple(round(row[n], 9) if isinstance(row[n], float) else row[n] for n in names) for row in rows]


def example(name):
    resource, verb = name.split(".")
    route = next(route for route in CALCULATIONS.values() if route.name == name)
    return getattr(getattr(client, resource), verb)(dict(route.example))


def test_a_frame_has_a_row_for_each_case():
    answer = client.frames.analyze(CANTILEVER)
    assert columns(answer.table("reactions"), "case", "node", "fz") == [("G", "1", 10), ("Q", "1", 5)]
    members = columns(answer.table("members"), "case", "member", "My_min", "My_start", "My_end")
    assert members == [("G", "0", -40, -40, 0), ("Q", "0", -20, -20, 0)]
    assert columns(answer.table("stations"), "x", "My")[:3] == [(0, -40), (2, -20), (4, 0)]


def test_the_envelope_serves_where_no_case_has_the_part():
    answer = client.frames.analyze({**CANTILEVER, "output": ["envelope"]})
    assert columns(answer.table("members"), "member", "My_min") == [("0", -40)]


def test_the_bars_of_a_truss_are_its_members():
    load = {"type": "node", "node": "B2", "value": 10}
    rows = client.trusses.analyze({"truss": {"span": 12, "panels": 4, "height": 2}, "dead": [load]}).table("members")
    # P l / (4 h) in the chord opposite the load.
    assert min(row["force_dead"] for row in rows) == pytest.approx(-15)


def test_a_design_has_every_check_of_every_member():
    design = example("frames.design")
    expected = {(id, name, round(c.utilization, 9)) for id, m in design.members.items() for name, c in m.checks.items()}
    assert {row for row in columns(design.table("checks"), "member", "check", "utilization") if row[0]} == expected


@pytest.mark.parametrize(
    ("route", "names"),
    [
        ("beams.analyze", "reactions spans"),
        ("sections.check", "checks"),
        ("sections.select", "checks reactions alternatives"),
        ("frames.design", "members checks groups"),
        ("trusses.queen_post", "members reactions"),
        ("trusses.vierendeel", "members reactions"),
        ("bridges.suspension", "reactions"),
    ],
)
def test_rows_are_flat_and_have_the_same_keys(route, names):
    answer = example(route)
    for name in names.split():
        rows = answer.table(name)
        assert len({tuple(row) for row in rows}) == 1, name
        assert not [value for row in rows for value in row.values() if isinstance(value, dict | list)], name


@pytest.mark.parametrize("name", ["checks", "units", "membres"])
def test_a_table_that_the_answer_lacks_is_refused_with_those_that_it_has(name):
    with pytest.raises(ValueError, match="It has: displacements, members, reactions"):
        client.frames.analyze(CANTILEVER).table(name)
