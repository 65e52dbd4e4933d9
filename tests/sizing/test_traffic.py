"""Selection and design for moving traffic, against statics, the total envelopes and the rating."""

import pytest

from tests.bridges.traffic import MOVING, as_model, beam, portal
from tests.support import post, refused, warning_codes

SELECT, DESIGN = "/v1/sections/select", "/v1/frames/design"
DEAD = {"type": "distributed", "value": 8, "action": "permanent"}
AXLE = {
    "code": "EN1993-1-1",
    "material": "S355",
    "families": ["HEB"],
    "self_weight": False,
    "lateral_restraints": "continuous",
    "beam": beam(12, 0, 12, loads=[DEAD]),
    "traffic": {"axles": [200]},
}
LORRY = {"axles": [60, 140, 100], "spacings": [3.5, 1.4], "lane_load": 6}


def demands(checks, *names):
    return [checks[name]["demand"] for name in names]


@pytest.mark.parametrize(
    ("change", "dead", "live"),
    [
        ({}, 1.35, 1.35),
        ({"options": {"gamma_traffic": 1.45}}, 1.35, 1.45),
        ({"code": "AISC360", "material": "A992", "options": {"gamma_traffic": 1.75}}, 1.2, 1.75),
        ({"code": "allowable-stress", "material": "flusseisen", "lateral_restraints": None}, 1, 1),
    ],
)
def test_one_axle_stands_at_midspan_for_the_moment_and_at_a_support_for_the_shear(change, dead, live):
    answer = post(SELECT, AXLE | change)
    checks = answer["selected"]["checks"]
    moment, shear = (
        (checks["bending"]["values"]["My"]["value"], checks["shear"]["values"]["Vz"]["value"])
        if dead == 1
        else demands(checks, "bending", "shear")
    )
    assert (moment, shear) == pytest.approx((dead * 144 + live * 600, dead * 48 + live * 200), rel=1e-6)
    assert answer["reactions"][1]["cases"]["traffic"]["max"] == pytest.approx(200)
    assert answer["analysis"]["moment"]["max"] == pytest.approx(144)
    assert "bridge-rules-not-checked" in warning_codes(answer)


def test_a_rail_model_takes_the_factor_of_rail():
    checks = post(SELECT, AXLE | {"traffic": {"model": "SW/2", "factor": 0.5}})["selected"]["checks"]
    assert checks["bending"]["demand"] == pytest.approx((1.35 * 8 + 1.45 * 75) * 18)


def test_the_traffic_stands_where_an_imposed_load_moves_the_peak():
    loads = [DEAD, {"type": "point", "at": 2, "value": 900, "action": "imposed", "category": "E"}]
    checks = post(SELECT, AXLE | {"beam": beam(12, 0, 12, loads=loads)})["selected"]["checks"]
    assert checks["bending"]["demand"] == pytest.approx(1.35 * 80 + (1.5 * 900 + 1.35 * 200) * 20 / 12, rel=1e-4)


def test_deflection_and_capacity_are_those_of_the_axle_at_midspan():
    request = AXLE | {"families": None, "profiles": ["HEB600"], "variable_deflection_limit": 600}
    answer = post(SELECT, request | {"capacity_of": "traffic"})
    deflection = 200e3 * 12e3**3 / (48 * 210e3 * 171000e4)
    assert answer["selected"]["checks"]["variable-deflection"]["demand"] == pytest.approx(deflection, rel=1e-3)
    assert answer["capacity"]["factor"] == pytest.approx(20 / deflection, rel=2e-3)


@pytest.mark.parametrize("middle", [{}, {"type": "spring", "stiffness": 2e4}])
def test_a_continuous_girder_is_checked_for_its_total_envelope(middle):
    described = beam(33, 0, 14, 30, loads=[DEAD])
    described["supports"][1] |= middle
    answer = post(SELECT, AXLE | {"beam": described, "traffic": LORRY, "self_weight": True})
    selected = answer["selected"]
    described["loads"] = [DEAD, {"type": "distributed", "value": selected["mass"] * 9.80665e-3}]
    request = {"beam": described, "section": selected["profile"], "material": "S355", "traffic": LORRY}
    total = post(MOVING, request | {"combine": {"permanent": 1.35, "traffic": 1.35}})["total"]
    expected = [max(total[kind]["max"], -total[kind]["min"]) for kind in ("moment", "shear")]
    assert demands(selected["checks"], "bending", "shear") == pytest.approx(expected, rel=2e-4)
    for found, reaction in zip(answer["reactions"], total["reactions"], strict=True):
        assert [found["ultimate"][side] for side in ("max", "min")] == pytest.approx(
            [reaction["max"], reaction["min"]], rel=2e-4
        )


def test_a_design_of_the_same_girder_finds_the_same_section_and_forces():
    selected = post(
        SELECT, AXLE | {"beam": beam(30, 0, 14, 30, loads=[DEAD]), "traffic": LORRY, "deflection_limit": 400}
    )["selected"]
    structure = as_model([0, 14, 30], 8)
    structure["model"]["members"][1] |= {"start": 2, "end": 1}
    group = {"id": "girder", "members": [0, 1], "families": ["HEB"], "unbraced_length": 0, "deflection_limit": 400}
    answer = post(DESIGN, structure | {"code": "EN1993-1-1", "traffic": LORRY, "groups": [group]})
    assert answer["groups"]["girder"]["section"] == selected["profile"]
    names = ("bending", "shear", "deflection")
    assert demands(answer["members"]["1"]["checks"], *names) == pytest.approx(
        demands(selected["checks"], *names), rel=1e-3
    )
    assert set(answer["traffic_positions"]) < {case["id"] for case in answer["model"]["load_cases"]}


@pytest.mark.parametrize("loading", ["direct", "panel-points"])
def test_each_bar_of_a_designed_truss_has_the_utilization_that_its_rating_implies(loading):
    described = {"form": "parallel", "span": 24, "panels": 6, "height": 4}
    dead = [{"type": "distributed", "chord": "bottom", "value": 10}]
    model = post("/v1/trusses/analyze", {"truss": described, "dead": dead})["model"] | {"combinations": []}
    for member in model["members"]:
        member["material"] = "S235"
    path, traffic = [f"bottom{panel}" for panel in range(1, 7)], {"model": "LM71", "factor": 0.55}
    common = {"path": path, "loading": loading}
    answer = post(DESIGN, common | {"code": "EN1993-1-1", "model": model, "traffic": traffic, "families": ["HEA"]})
    request = {"method": "EN", "model": answer["model"], "vehicles": [{"id": "v", "traffic": traffic}]}
    rated = post("/v1/bridges/rating", common | request)["vehicles"]["v"]["members"]
    assert len(rated) == 22
    for name, effects in rated.items():
        implied = max((each["dead"] + each["live"]) / each["capacity"] for each in effects.values())
        assert answer["members"][name]["utilization"] == pytest.approx(implied, rel=5e-3)


@pytest.mark.parametrize(
    ("path", "request_", "pointer"),
    [
        (SELECT, AXLE | {"code": "AISC360", "material": "A992"}, "/options/gamma_traffic"),
        (SELECT, AXLE | {"beam": None, "lateral_restraints": None, "forces": {"N": 5}}, "/traffic"),
        (SELECT, AXLE | {"traffic": {"axles": [1, 2]}}, "/traffic/spacings"),
        (DESIGN, as_model([0, 9], 1) | {"code": "EN1993-1-1"}, "/traffic"),
        (DESIGN, as_model([0, 9], 1) | {"code": "EN1993-1-1", "traffic": LORRY, "path": None}, "/path"),
        (DESIGN, as_model([0, 9], 1) | {"code": "EN1993-1-1", "traffic": LORRY, "path": ["x"]}, "/path/0"),
    ],
)
def test_traffic_that_cannot_be_placed_or_factored_is_refused(path, request_, pointer):
    assert refused(path, request_)["errors"][0]["pointer"] == pointer


def test_round_off_in_a_reaction_is_no_position():
    request = {"code": "allowable-stress", "material": "flusseisen", "families": ["NP-I"], "beam": beam(6, 0, 6)}
    positions = post(SELECT, request | {"traffic": {"model": "HS20", "factor": 0.3}})["traffic_positions"]
    assert list(positions) == ["max M at 3", "max V at 0", "min V at 6"]


def test_joined_positions_are_raised_until_they_cover_the_envelope(monkeypatch):
    request = AXLE | {"beam": beam(30, 0, 14, 30, loads=[DEAD]), "traffic": LORRY, "lateral_restraints": [7, 19, 24]}
    exact = post(SELECT, request)
    monkeypatch.setattr("tragwerk.sizing.traffic.positions._MOST_POSITIONS", len(exact["traffic_positions"]) - 4)
    joined = post(SELECT, request)
    assert "patterns-condensed" in warning_codes(joined) - warning_codes(exact)
    pairs = zip(*(demands(each["selected"]["checks"], "bending", "shear") for each in (exact, joined)), strict=True)
    assert all(0.9999 * least <= found <= 1.1 * least for least, found in pairs)


def test_a_portals_column_is_checked_for_the_worst_of_a_stepped_axle():
    model = portal()["model"]
    request = {"code": "EN1993-1-1", "on_failure": "answer"}
    found = post(DESIGN, request | {"model": model, "path": ["deck"], "traffic": {"axles": [300]}})["members"]
    for step in range(25):
        load = {"type": "point", "member": "deck", "at": step / 2, "direction": "Z", "value": -300}
        model["load_cases"].append({"id": step, "action": "traffic", "group": "axle", "loads": [load]})
    stepped = post(DESIGN, request | {"model": model})["members"]
    for name, member in stepped.items():
        assert found[name]["utilization"] == pytest.approx(member["utilization"], rel=5e-3)
