"""`/v1/frames/design` with a truss request."""

import pytest

from tests.support import post, refused, warning_codes
from tragwerk.catalogue import family_profiles

PATH = "/v1/frames/design"


def on_top(value):
    return [{"type": "distributed", "chord": "top", "value": value}]


def bridge(dead=3.2, live=12.8, **shape):
    truss = {"form": "parabolic", "span": 12, "panels": 12, "height": 1.2, "straight_chord": "top", **shape}
    return {"truss": truss, "dead": on_top(dead), "live": on_top(live)}


def design(truss, **more):
    return {"code": "EN1993-1-1", "material": "S235", "truss": truss, "families": ["L"], "self_weight": False, **more}


def design_forces(member):
    """The greatest tension and the greatest compression."""
    return [member["checks"].get(name, {"demand": 0})["demand"] for name in ("tension", "compression")]


def test_a_parabolic_trusss_diagonals_are_sized_for_their_envelope():
    answer = post(PATH, design(bridge()))
    full = post("/v1/frames/analyze", answer["model"])["results"]["1.35 dead + 1.5 live"]["members"]
    assert full["diagonal6"]["N"] == pytest.approx([0, 0], abs=1e-6)
    bars = post("/v1/trusses/analyze", bridge())["bars"]
    force = bars["diagonal6"]["force"]
    assert design_forces(answer["members"]["diagonal6"]) == pytest.approx([1.5 * force["max"], -1.5 * force["min"]])
    assert answer["groups"]["diagonal"]["section"] != family_profiles("L")[0].id
    assert answer["groups"]["diagonal"]["governing"] == "buckling-z"


@pytest.mark.parametrize("shape", [{"form": "parallel"}, {"form": "parallel", "counters": "tension"}])
def test_each_bar_gets_the_worst_of_favourable_and_unfavourable_dead_load(shape):
    members = post(PATH, design(bridge(**shape)))["members"]
    factored = [post("/v1/trusses/analyze", bridge(3.2 * g, 12.8 * 1.5, **shape))["bars"] for g in (1.0, 1.35)]
    assert list(members) == list(factored[0])
    for name, member in members.items():
        forces = [bars[name]["force"][side] for bars in factored if name in bars for side in ("max", "min")]
        assert design_forces(member) == pytest.approx([max(0, *forces), -min(0, *forces)], abs=1e-6)


def test_counters_go_with_the_diagonals_and_stay_in_tension():
    groups = [{"id": "diagonal", "families": ["RD"]}]
    answer = post(PATH, design(bridge(counters="tension"), groups=groups, self_weight=True))
    assert "counter6" in answer["groups"]["diagonal"]["members"]
    assert {tuple(answer["members"][name]["checks"]) for name in answer["groups"]["diagonal"]["members"]} == {
        ("tension",)
    }


def roof():
    return {
        "truss": {"form": "triangular", "span": 18, "panels": 6, "height": 3},
        "dead": on_top(2),
        "cases": [{"id": "snow", "loads": on_top(5)}, {"id": "gust", "action": "wind", "loads": on_top(-4)}],
    }


def test_without_live_load_the_model_gives_the_design_forces_with_own_weight():
    answer = post(PATH, design(roof(), families=["SHS"], self_weight=None))
    results = post("/v1/frames/analyze", answer["model"])["results"]
    for name, member in answer["members"].items():
        # The model spreads a bar's weight along it, so that its ends differ a little from its middle.
        forces = [sum(results[combination]["members"][name]["N"]) / 2 for combination in answer["combinations"]]
        assert design_forces(member) == pytest.approx([max(0, *forces), -min(0, *forces)], abs=1e-6)
    assert answer["members"]["bottom1"]["checks"]["buckling-z"]["combination"] == "1 dead + 1.5 gust"
    assert answer["mass"] == pytest.approx(sum(group["mass"] for group in answer["groups"].values()))


def test_every_lighter_section_fails_when_named_alone():
    request = design(roof(), families=["SHS"], self_weight=True, detail="governing")
    answer = post(PATH, request)
    ids = [profile.id for profile in family_profiles("SHS")]
    others = [{"id": name, "profiles": [g["section"]]} for name, g in answer["groups"].items() if name != "top"]
    lighter = ids[: ids.index(answer["groups"]["top"]["section"])]
    problem = refused(PATH, request | {"groups": [{"id": "top", "profiles": lighter}, *others]})
    assert problem["code"] == "no-section-fits"
    assert "buckling" in problem["detail"]


def test_a_redundant_truss_shares_its_load_by_the_chosen_sections_and_their_materials():
    nodes = [{"id": "O"}, *({"id": name, "x": x, "z": 3} for name, x in (("L", -3), ("M", 0), ("R", 3)))]
    truss = {
        "form": "custom",
        "nodes": nodes,
        "bars": [
            {"id": name, "start": "O", "end": end} for name, end in (("side1", "L"), ("middle", "M"), ("side2", "R"))
        ],
        "supports": [{"node": name, "fix": ["ux", "uz"]} for name in "LMR"],
    }
    groups = [{"id": "middle", "families": ["RD"], "material": {"E": 100e3, "fy": 120, "unit_weight": 78}}]
    loaded = {"truss": truss, "dead": [{"type": "node", "node": "O", "value": 100}], "sections": {"side": "RD20"}}
    answer = post(PATH, design(loaded, groups=groups, families=None))
    areas = [answer["members"][name]["checks"]["tension"]["values"]["A"]["value"] for name in ("middle", "side1")]
    share = 1 / (1 + 2 * 210 * areas[1] / (100 * areas[0]) / 2**1.5)
    assert design_forces(answer["members"]["middle"])[0] == pytest.approx(135 * share)


def test_what_was_assumed_is_said():
    truss = roof()
    del truss["cases"][1]["action"]
    codes = warning_codes(post(PATH, design(truss)))
    assert {
        "action-assumed",
        "buckling-length-assumed",
        "chord-bending-not-checked",
        "concentric-force-assumed",
    } <= codes


@pytest.mark.parametrize(
    ("change", "blamed"),
    [
        ({"truss": bridge(height=None)}, "/truss/truss/height"),
        ({"families": None}, "/truss/sections"),
        ({"truss": bridge() | {"sections": {"tops": "L50x50x5"}}}, "/truss/sections/tops"),
        ({"groups": [{"id": "chords", "members": ["top", "botom"]}]}, "/groups/0/members/1"),
    ],
)
def test_a_fault_is_located_within_the_truss(change, blamed):
    assert refused(PATH, design(bridge()) | change)["errors"][0]["pointer"] == blamed


@pytest.mark.parametrize("counters", [{}, {"counters": "tension"}])
def test_a_case_for_each_of_fifteen_joints_gives_the_forces_of_a_travelling_load(counters):
    shape = {"form": "parallel", "span": 32, "panels": 16, "height": 2, **counters}
    loads = [{"type": "point", "chord": "top", "at": 2 * joint, "value": 20} for joint in range(1, 16)]
    cases = [{"id": f"Q{n}", "action": "imposed", "loads": [load]} for n, load in enumerate(loads)]
    snow = {"id": "snow", "loads": on_top(1)}
    travelling, apart = (
        post(PATH, design({"truss": shape, "dead": on_top(2), **given}, families=["SHS"]))
        for given in ({"live": loads, "cases": [snow]}, {"cases": [*cases, snow]})
    )
    assert apart["members"].keys() == travelling["members"].keys()
    for name, member in apart["members"].items():
        assert design_forces(member) == pytest.approx(design_forces(travelling["members"][name]), abs=1e-6), name
        assert member["combination"] in {None, *apart["combinations"]}
    moment = (1.35 * 2 + 0.75 * 1 + 1.5 * 20 / 2) * 32**2 / 8
    assert design_forces(apart["members"]["top8"])[1] == pytest.approx(moment / 2)
    assert ("patterns-incomplete" in warning_codes(apart)) == bool(counters)
