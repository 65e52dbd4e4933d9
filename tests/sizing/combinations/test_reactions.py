"""A design's reactions, against statics and against analyses of each span's load by itself."""

import random
from itertools import product

import numpy as np
import pytest
from pytest import approx

from tests.agreement.routes import as_frame, beam, design, point, random_beam, select, uniform
from tests.sizing.combinations.frames import PATH, checked, line, storeys
from tests.support import post, warning_codes

COMPONENTS = ("fx", "fy", "fz", "mx", "my", "mz")
COLUMN = {
    "nodes": [{"id": "A"}, {"id": "B", "z": 4}],
    "members": [{"id": "column", "start": "A", "end": "B", "section": "HEB240"}],
    "supports": [{"node": "A", "fix": ["ux", "uz", "ry"]}],
    "load_cases": [
        {"id": "G", "action": "permanent", "loads": [{"type": "node", "node": "B", "fz": -40, "my": 10}]},
        {"id": "W", "action": "wind", "loads": [{"type": "node", "node": "B", "fx": 12}]},
    ],
}


def test_a_foundation_gets_the_forces_that_act_together():
    foot = checked(COLUMN)["reactions"]["A"]
    assert foot["cases"]["W"] == approx(dict.fromkeys(COMPONENTS, 0) | {"fx": -12, "my": -48})
    moment = foot["ultimate"]["my"]
    assert (moment["min"], moment["min_by"]) == (approx(-1.35 * 10 - 1.5 * 48, rel=0.02), "1.35 G + 1.5 W")
    assert moment["min_with"]["fz"] == approx(54)
    assert moment["min_with"]["my"] == moment["min"]
    assert foot["service"]["my"]["min_with"] == approx(dict.fromkeys(COMPONENTS, 0) | {"fx": -12, "fz": 40, "my": -58})
    assert foot["equilibrium"]["my"]["min_with"]["fz"] == approx(44)
    assert foot["equilibrium"]["fz"]["min"] == approx(36)


def test_reactions_come_in_the_requests_units():
    model = as_frame(beam(20, [{"at": 0, "type": "fixed"}], uniform(0.5, "permanent")), section="W18x35")
    request = {"units": "us", "code": "AISC360", "material": "A992", "model": model}
    root = post(PATH, request)["reactions"]["n0"]
    assert (root["ultimate"]["my"]["min"], root["ultimate"]["my"]["min_with"]["fz"]) == approx((-140, 14), rel=1e-3)
    assert root["ultimate"]["fz"]["max_with"]["my"] == approx(-140, rel=1e-3)
    assert root["equilibrium"] is None


def space_frame():
    """Two portals with a beam between them, on fixed, sprung and sloping supports."""
    corners = {"A": (0, 0), "B": (6, 0), "C": (6, 5), "D": (0, 5)}
    nodes = [{"id": f"{n}{level}", "x": x, "y": y, "z": 3 * level} for n, (x, y) in corners.items() for level in (0, 1)]
    pairs = [*((f"{n}0", f"{n}1") for n in corners), ("A1", "B1"), ("B1", "C1"), ("D1", "C1"), ("B1", "tip")]
    fixed = ["ux", "uy", "uz", "rx", "ry", "rz"]
    loads = [line("A1B1", -4), line("B1C1", -3), line("D1C1", -5), line("B1tip", -9), line("A0A1", 1, "Y")]
    loads += [{"type": "node", "node": "C1", "fx": 2, "fz": -6}, {"type": "displacement", "node": "A0", "uz": -2}]
    return {
        "dimensions": 3,
        "nodes": [*nodes, {"id": "tip", "x": 8, "z": 3}],
        "members": [{"id": a + b, "start": a, "end": b, "section": "HEB200", "material": "S355"} for a, b in pairs],
        "supports": [
            {"node": "A0", "fix": fixed},
            {"node": "B0", "fix": ["ux", "uy"], "springs": {"uz": 20000, "ry": 3000}},
            {"node": "C0", "fix": ["uy", "uz"], "axes": {"x": [1, 0, 0.3]}},
            {"node": "D0", "fix": fixed},
        ],
        "load_cases": [{"id": "G", "action": "permanent", "loads": loads}],
    }


@pytest.mark.parametrize("jointed", [False, True])
def test_in_equilibrium_each_permanent_load_counts_more_where_it_harms_and_less_where_it_helps(jointed):
    model = space_frame()
    if jointed:
        model["members"][4] |= {"offset_start": [0.2, 0, 0.3], "spring_end": {"my": 5000}}
        model["links"] = [{"id": "floor", "type": "diaphragm", "nodes": ["A1", "C1", "D1"]}]
    apart = [{"id": number, "loads": [load]} for number, load in enumerate(model["load_cases"][0]["loads"])]
    results = post("/v1/frames/analyze", model | {"load_cases": apart})["results"]
    factors = np.array(list(product((0.9, 1.1), repeat=len(apart))))
    for node, support in checked(model)["reactions"].items():
        states = factors @ [[result["reactions"][node][name] for name in COMPONENTS] for result in results.values()]
        for index, name in enumerate(COMPONENTS):
            found = support["equilibrium"][name]
            assert (found["max"], found["min"]) == approx((states[:, index].max(), states[:, index].min()), abs=1e-6)
            together = [found["min_with"][each] for each in COMPONENTS]
            assert np.ptp(states[:, index]) < 1e-6 or together == approx(states[states[:, index].argmin()], abs=1e-6)


def uplift(response):
    return " ".join(each["message"] for each in response["warnings"] if each["code"] == "uplift")


def test_an_overhang_lifts_its_back_support_only_in_equilibrium():
    given = beam(7, [0, 4], uniform(10, "permanent"), uniform(5, "imposed"))
    # 0.9 × 10 × 4 / 2 − (1.1 × 10 + 1.5 × 5) × 3² / 2 / 4
    expected = "must hold down up to 2.81"
    selected = select(given, self_weight=False, lateral_restraints="continuous")
    designed = design(as_frame(given, pattern=True), unbraced_length=0)
    assert expected in uplift(selected)
    assert expected in uplift(designed)
    assert "EQU" in uplift(designed)
    assert designed["reactions"]["n0"]["ultimate"]["fz"]["min"] == approx(0.3125)
    assert not uplift(
        select(
            given,
            self_weight=False,
            lateral_restraints="continuous",
            code="AISC360",
            material="A992",
            options={"method": "ASD"},
        )
    )


@pytest.mark.parametrize("seed", range(5))
def test_a_selection_and_a_design_hold_the_same_supports_down_with_the_same_force(seed):
    given = random_beam(random.Random(seed), "permanent", "imposed", springs=seed == 4)
    given["loads"].append(uniform(-9, "wind"))
    selected = select(given, profiles=["IPE400"], lateral_restraints="continuous")
    designed = design(as_frame(given, pattern=True, self_weight=True), profiles=["IPE400"], unbraced_length=0)
    forces = [[part.split()[0] for part in uplift(each).split("up to ")[1:]] for each in (selected, designed)]
    assert forces[0]
    assert list(map(float, forces[1])) == approx(list(map(float, forces[0])), rel=1e-3)


def test_given_combinations_of_each_limit_state_serve_their_own_purpose():
    model = as_frame(beam(6, [0, 6], uniform(5, "permanent"), uniform(-4, "wind")), section="IPE300")
    model["combinations"] = [
        {"id": "U", "factors": {"permanent": 1.2}},
        {"id": "S", "limit_state": "service", "factors": {"permanent": 3}},
        {"id": "EQU", "limit_state": "equilibrium", "factors": {"permanent": 0.8, "wind": 4}},
    ]
    designed = checked(model, groups=[{"id": "beam", "unbraced_length": 0}])
    assert designed["members"]["m0"]["checks"]["bending"]["demand"] == approx(1.2 * 5 * 36 / 8)
    found = {kind: designed["reactions"]["n0"][kind]["fz"] for kind in ("ultimate", "service", "equilibrium")}
    assert [(each["min"], each["min_by"]) for each in found.values()] == [
        (approx(18), "U"),
        (approx(45), "S"),
        (approx(-36), "EQU"),
    ]
    assert designed["model"]["combinations"] == model["combinations"]
    only_service = checked(model | {"combinations": model["combinations"][1:2]})
    assert only_service["members"]["m0"]["checks"]["bending"]["combination"] == "1.35 permanent"


def test_sets_that_need_the_actions_are_null_without_them():
    cases = [{name: value for name, value in case.items() if name != "action"} for case in COLUMN["load_cases"]]
    foot = checked(COLUMN | {"load_cases": cases, "combinations": [{"id": "U", "factors": {"G": 1, "W": 1}}]})
    assert foot["reactions"]["A"]["ultimate"]["fz"]["max"] == approx(40)
    assert foot["reactions"]["A"]["service"] is foot["reactions"]["A"]["equilibrium"] is None


def test_the_reactions_of_a_braced_bay_follow_the_tie_that_is_taut():
    model = storeys(random.Random(0), 1, 1)
    for member in model["members"]:
        member |= {"release_start": ["my"], "release_end": ["my"]}
    tie = {"type": "tension-only", "section": {"type": "circle", "d": 20}}
    model["members"] += [tie | {"id": f"tie{i}", "start": f"n{i}.0", "end": f"n{1 - i}.1"} for i in (0, 1)]
    reactions = checked(model)["reactions"]
    assert [reactions[node]["cases"]["W"]["fx"] for node in ("n0.0", "n1.0")] == approx([-8, 0], abs=1e-6)
    assert reactions["n0.0"]["service"]["fx"]["min"] == approx(-8)


def test_a_truss_request_has_reactions_with_its_live_load_where_it_does_most_harm():
    chord = {"type": "distributed", "chord": "bottom"}
    truss = {
        "truss": {"span": 24, "panels": 6, "height": 3},
        "dead": [chord | {"value": 2}],
        "live": [chord | {"value": 20}],
        "cases": [{"id": "wind", "loads": [chord | {"value": -3}]}],
    }
    request = {"code": "EN1993-1-1", "material": "S355", "truss": truss, "families": ["SHS"], "self_weight": False}
    designed = post(PATH, request)
    left = designed["reactions"]["B0"]
    assert {name: each["fz"] for name, each in left["cases"].items()} == approx({"dead": 24, "live": 240, "wind": -36})
    assert (left["ultimate"]["fz"]["max"], left["ultimate"]["fz"]["min"]) == approx((1.35 * 24 + 360, 24 - 54))
    assert left["equilibrium"]["fz"]["min"] == approx(0.9 * 24 - 54)
    assert "uplift" in warning_codes(designed)


def test_a_design_has_one_warning_of_each_kind():
    given = beam(12, [0, 6, 12], point(3, 1, "permanent"), uniform(-5, "wind"))
    designed = design(as_frame(given))
    assert len(designed["warnings"]) == len(warning_codes(designed))
    assert uplift(designed).count("The support at") == 3


@pytest.mark.parametrize(("action", "serviceability"), [("accidental", "full"), ("wind", "quasi-permanent")])
def test_a_structure_that_carries_nothing_in_service_does_not_move(action, serviceability):
    model = COLUMN | {"load_cases": [COLUMN["load_cases"][1] | {"action": action}]}
    held = [{"id": "column", "members": ["column"], "drift_limit": 300, "deflection_limit": 300}]
    designed = checked(model, groups=held, options={"serviceability": serviceability})
    assert designed["members"]["column"]["governing"] not in ("drift", "deflection")
    assert designed["reactions"]["A"]["service"]["fx"]["min"] == 0
    assert designed["reactions"]["A"]["ultimate"]["fx"]["min"] <= -12


def test_the_weight_of_sloping_bars_pushes_no_support_sideways_in_equilibrium():
    shape = {"form": "triangular", "span": 18, "panels": 6, "height": 3}
    truss = {"truss": shape, "sections": {"default": "SHS100x5"}, "dead": [{"type": "node", "node": "B3", "value": 5}]}
    left = post(PATH, {"code": "EN1993-1-1", "material": "S355", "truss": truss})["reactions"]["B0"]
    equilibrium, weight = left["equilibrium"], left["cases"]["dead"]["fz"]
    assert (equilibrium["fx"]["min"], equilibrium["fx"]["max"]) == (0, 0)
    assert (equilibrium["fz"]["min"], equilibrium["fz"]["max"]) == approx((0.9 * weight, 1.1 * weight))
