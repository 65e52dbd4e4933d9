"""Rules complete an imported model, and design sizes it unless it has lost loads."""

import pytest

from tests.exchange.calls import RUN, by_id, by_source, imported, ran, run_refusal, warned
from tests.exchange.test_physical import Building, portal
from tests.exchange.test_saf import FIXED, LINE, member, node, workbook
from tests.support import post, refused
from tragwerk.exchange.queries import DxfQuery, IfcQuery, SafQuery
from tragwerk.exchange.run.request import ImportOptions

STEEL = {"code": "EN1993-1-1"}
CLAMPED = {"nodes": "lowest", "support": {"fix": ["ux", "uy", "uz", "rx", "ry", "rz"]}}
PERMANENT = {"case": "G", "set": {"action": "permanent"}}
DOWN = {"type": "distributed", "direction": "Z", "value": -10}
FLOOR = [CLAMPED, PERMANENT, {"case": "G", "members": {"direction": "horizontal"}, "load": DOWN}]


def two_bays():
    """One beam runs through over three columns, and is split at the middle one."""
    building = Building()
    for x in (0, 5, 10):
        building.column(f"C{x}", x, 0, 0, 3.85)
    building.bar("beam", (0, 0, 4), (10, 0, 4))
    return building.file()


def test_rules_hold_and_load_a_model_and_leave_its_balance_alone():
    answer = ran("ifc", two_bays(), rules=FLOOR)
    assert [len(ids) for ids in answer["applied"]] == [3, 1, 2]
    assert (answer["balance"], answer["file"], answer["design"]) == ({}, None, None)
    reactions = post("/v1/frames/analyze", answer["model"])["results"]["G"]["reactions"]
    assert sum(reaction["fz"] for reaction in reactions.values()) == pytest.approx(100)
    assert {warning["code"] for warning in answer["warnings"]}.isdisjoint(
        {"free-end", "incomplete-model", "field-unused"}
    )


def test_releases_go_to_the_two_ends_of_a_source_and_not_between_its_pieces():
    hinges = {"members": {"section": "ipe*"}, "set": {"release_start": ["my"], "release_end": ["mz"], "group": "floor"}}
    members = by_id(ran("ifc", two_bays(), rules=[hinges])["model"]["members"])
    found = [[members[name].get(field) for field in ("release_start", "release_end", "group")] for name in members]
    assert found == [[["my"], None, "floor"], [None, ["mz"], "floor"], *[[None] * 3] * 3]


def test_rules_act_in_order_and_in_the_units_of_the_request():
    rules = [
        {"members": {}, "set": {"group": "a[1]"}},
        {"members": {"group": "a[1]", "source": "M"}, "set": {"section": {"type": "circle", "d": 4}}},
        {"nodes": ["A"], "support": {"fix": ["ux", "uy", "uz", "rx", "rz"], "springs": {"ry": 500}}},
        {"nodes": ["B"], "case": "Q", "load": {"type": "node", "fz": -2}},
    ]
    model = ran("saf", workbook(), rules=rules, options={"units": "us"})["model"]
    assert (model["members"][0]["section"]["d"], len(model["supports"]), model["supports"][0]["springs"]) == (
        4,
        1,
        {"ry": 500},
    )
    assert by_id(model["load_cases"])["Q"]["loads"] == [{"type": "node", "node": "B", "fz": -2}]
    assert by_id(model["nodes"])["B"]["x"] == pytest.approx(6 / 0.3048)


@pytest.mark.parametrize(
    ("fields", "pointer"),
    [
        ({"rules": [{"members": {"section": "HEB*"}, "set": {"type": "truss"}}]}, "/rules/0/members"),
        ({"rules": [PERMANENT, {"nodes": ["A", "Z"], "support": {}}]}, "/rules/1/nodes/1"),
        ({"rules": [{"members": {}}]}, "/rules/0"),
        ({"rules": [{"members": {}, "load": DOWN}]}, "/rules/0/case"),
        ({"rules": [{"case": "G", "nodes": "lowest", "load": DOWN}]}, "/rules/0/members"),
        ({"rules": [CLAMPED | {"case": "G"}]}, "/rules/0/case"),
        ({"rules": [{"members": {}, "set": {"action": "snow"}}]}, "/rules/0/set/action"),
        ({"rules": [{"case": "G", "set": {"roll": 90}}]}, "/rules/0/set/roll"),
        ({"rules": [{"members": {}, "set": {"section": "IPE301"}}]}, "/rules/0/set/section"),
        ({"rules": [{"nodes": ["A"], "support": {"fix": ["uz"]}}], "design": STEEL}, "/rules"),
        ({"sections": {"N": "IPE200"}}, "/sections/N"),
        ({"sections": {}, "design": STEEL}, "/sections"),
        ({"options": {"gap": 0.1}}, "/options/gap"),
        ({"design": STEEL | {"families": ["XYZ"]}}, "/design/families/0"),
        ({"format": "ifc", "results": True}, "/results"),
        ({"format": "ifc"}, "/file"),
    ],
)
def test_a_refusal_points_at_its_cause(fields, pointer):
    assert run_refusal("saf", workbook(CurveAction=[LINE]), **fields).faults[0].pointer == pointer


def test_a_file_that_is_not_base64_is_refused():
    assert refused(RUN, {"file": "ISO-10303-21;", "format": "ifc"})["errors"][0]["pointer"] == "/file"


def test_design_answers_as_its_own_route_does_and_the_file_gets_its_sections():
    answer = ran("ifc", portal().file(), rules=FLOOR, design=STEEL)
    model = ran("ifc", portal().file(), rules=FLOOR)["model"]
    groups = [{"id": "beam", "families": ["IPE"]}, {"id": "posts", "members": ["left", "right"], "families": ["HEB"]}]
    expected = post("/v1/frames/design", STEEL | {"model": model, "groups": groups})
    assert answer["model"]["members"] == expected["model"]["members"]
    assert answer["design"]["utilization"] == pytest.approx(expected["utilization"])
    assert {change["from"] for change in answer["changes"]} == {"HEB200"}
    assert by_source(ran("ifc", answer["file"])) == by_source(answer)


@pytest.mark.parametrize(
    "how", [{"families": ["HEA"]}, {"groups": [{"id": "one", "members": ["beam.2"], "families": ["HEA"]}]}]
)
def test_the_pieces_of_a_source_get_one_section(how):
    heavy = {
        "case": "G",
        "load": {
            "type": "area",
            "corners": [[0, 0, 4], [5, 0, 4], [5, 0, 0], [0, 0, 0]],
            "direction": "Y",
            "span": [1, 0, 0],
            "value": 1,
        },
    }
    members = by_id(ran("ifc", two_bays(), rules=[*FLOOR, heavy], design=STEEL | how)["model"]["members"])
    assert members["beam.1"]["section"] == members["beam.2"]["section"]
    assert members["beam.1"]["section"].startswith("HEA")


CASES = [{"Name": name, "Action type": "Permanent", "Load type": "Others"} for name in "GH"]
COMBINED = {"Name": "C", "Category": "ULS (Ultimate Limit State)", "Type": "Linear", "Load factor 1": 1.35}


@pytest.mark.parametrize(
    ("sheets", "named"),
    [
        ({"CurveAction": [LINE, LINE | {"Name": "lost", "Member": "gone"}]}, "'G'"),
        ({"CurveAction": [LINE], "LoadCombination": [COMBINED | {"Load case name 1": "gone"}]}, "'C'"),
        ({"CurveAction": [LINE], "LoadCase": CASES, "LoadCombination": [COMBINED | {"Load case name 1": "H"}]}, "'G'"),
    ],
    ids=["load", "combination", "case in no combination"],
)
def test_a_model_that_has_lost_loads_is_sized_only_if_that_is_accepted(sheets, named):
    refusal = run_refusal("saf", workbook(**sheets), design=STEEL)
    assert (refusal.code, refusal.status, named in refusal.message) == ("loads-left-out", 422, True)
    assert warned(ran("saf", workbook(**sheets), design=STEEL, accept_left_out=True), "loads-left-out", named, "accept")


def test_a_mixed_structure_is_sized_where_the_checks_reach():
    file = workbook(
        Material=[
            {"Name": "MAT", "Quality": "S235"},
            {"Name": "C", "Quality": "C30/37", "E modulus": 33000, "G modulus": 13750},
        ],
        CrossSection=[
            {"Name": "CS", "Material": "MAT", "Cross-section type": "Manufactured", "Profile": "IPE600"},
            {
                "Name": "R",
                "Material": "C",
                "Cross-section type": "Parametric",
                "Shape": "Rectangle",
                "Parameters": "400;400",
            },
        ],
        PointConnection=[node("F", 0, 0, -3), node("A", 0, 0, 0), node("B", 6, 0, 0)],
        CurveMember=[
            member(),
            member(Name="P", Nodes="F;A") | {"Cross section": "R", "Coordinate X": 1, "Coordinate Z": 0},
        ],
        PointSupport=[{"Name": "S", "Node": "F", **FIXED}],
        CurveAction=[LINE],
    )
    answer = ran("saf", file, design=STEEL)
    assert (answer["design"]["unchecked"], [change["source"] for change in answer["changes"]]) == (["P"], ["M"])
    assert warned(answer, "members-not-checked", "'P'")


def test_a_material_that_the_file_does_not_get_is_named():
    answer = ran(
        "saf", workbook(CurveAction=[LINE]), design=STEEL, rules=[{"members": {}, "set": {"material": "S355"}}]
    )
    assert warned(answer, "not-exported", "'M'", "material")
    assert by_source(imported("saf", answer["file"]), "material") == {"M": "S235"}


def test_the_options_are_the_parameters_of_the_imports():
    parameters = {name for query in (IfcQuery, SafQuery, DxfQuery) for name in query.__struct_fields__}
    assert set(ImportOptions.__struct_fields__) == parameters
