"""Drift, sag and displacement limits, from closed forms and by trying every choice of sections."""

import itertools

import pytest

from tests.sizing.test_frame_design import PATH, only_checked, portal
from tests.support import post, refused, warning_codes
from tragwerk.catalogue import find_profile

STEEL = {"code": "EN1993-1-1", "material": "S355", "self_weight": False}
E = 210e6
FIXED = ["ux", "uy", "uz", "rx", "ry", "rz"]


def mast(parts, section="HEB240", dimensions=2, **wind):
    """A cantilever of 6 m."""
    model = {
        "dimensions": dimensions,
        "nodes": [{"id": k, "z": 6 * k / parts} for k in range(parts + 1)],
        "members": [{"id": k, "start": k, "end": k + 1, "section": section, "group": "mast"} for k in range(parts)],
        "supports": [{"node": 0, "fix": FIXED if dimensions == 3 else ["ux", "uz", "ry"]}],
        "load_cases": [{"id": "W", "action": "wind", "loads": [{"type": "node", "node": parts, **wind}]}],
    }
    return STEEL | {"model": model}


def truss(limit, **loads):
    geometry = {"form": "parallel", "span": 30, "panels": 10, "height": 2, "web": "warren"}
    return STEEL | {"truss": {"truss": geometry, **loads}, "families": ["SHS"], "sag_limit": limit}


@pytest.mark.parametrize("parts", [1, 3])
@pytest.mark.parametrize("detail", ["all", "governing"])
def test_drift_is_the_resultant_between_a_columns_joints_however_it_is_split(parts, detail):
    request = mast(parts, "SHS200x6", 3, fx=-3, fy=4) | {"groups": [{"id": "mast", "drift_limit": 300}]}
    answer = post(PATH, request | {"detail": detail})
    drift = answer["members"]["0"]["checks"]["drift"]
    assert drift["demand"] == pytest.approx(5e3 * 6**3 / (3 * E * find_profile("SHS200x6").Iy))
    assert drift["capacity"] == pytest.approx(20)
    assert (answer["passes"], answer["utilization"]) == (False, drift["utilization"])
    assert (len(answer["members"]["0"]["checks"]) == 1) == (detail == "governing")


def test_a_column_gets_the_lightest_section_that_keeps_its_drift():
    group = {"id": "mast", "families": ["HEA"], "drift_limit": 300, "unbraced_length": 0}
    needed = 6 * 6**3 / (3 * E * 0.02)
    assert find_profile("HEA240").Iy < needed < find_profile("HEA260").Iy
    assert post(PATH, mast(1, fx=6) | {"groups": [group]})["groups"]["mast"]["section"] == "HEA260"


def test_a_limit_between_two_nodes_fails_a_structure_that_is_only_checked():
    limit = {"id": "storey", "node": 2, "relative_to": 1, "component": "ux", "limit": 12}
    answer = post(PATH, mast(2, fx=-8) | {"displacement_limits": [limit]})
    expected = 8e3 * 6**3 * (1 / 3 - 5 / 48) / (E * find_profile("HEB240").Iy)
    assert answer["checks"]["storey"]["demand"] == pytest.approx(expected)
    assert (answer["passes"], answer["utilization"]) == (False, pytest.approx(expected / 12))


def test_sizing_for_two_limits_is_near_the_lightest_of_all_choices():
    limits = [
        {"id": "sway", "node": "B", "component": "ux", "limit": 8},
        {"id": "spread", "node": "C", "relative_to": "B", "component": "ux", "limit": 0.15},
    ]
    request = portal() | {"displacement_limits": limits, "detail": "governing"}
    answer = post(PATH, request)
    assert answer["passes"]
    assert answer["checks"]["sway"]["utilization"] > 0.85
    for columns, girder in itertools.product((260, 280, 300, 320, 340), (360, 400, 450, 500, 550)):
        sections = f"HEA{columns}", f"IPE{girder}", f"HEA{columns}"
        if sum(L * find_profile(s).mass for L, s in zip((5, 10, 5), sections, strict=True)) < 0.95 * answer["mass"]:
            members = [m | {"section": s} for m, s in zip(request["model"]["members"], sections, strict=True)]
            assert not post(PATH, only_checked(request, request["model"] | {"members": members}))["passes"]


def test_a_footbridge_grows_to_its_sag_limit_and_its_model_sinks_as_much():
    loads = {name: [{"type": "distributed", "chord": "bottom", "value": v}] for name, v in (("dead", 2), ("live", 7.5))}
    free, limited = post(PATH, truss(100, **loads)), post(PATH, truss(400, **loads))
    assert free["checks"]["sag"]["demand"] > 75 >= limited["checks"]["sag"]["demand"] > 70
    assert "deflection-not-checked" not in warning_codes(limited)
    model = limited["model"] | {"combinations": [{"id": "all", "factors": {"dead": 1, "live": 1}}]}
    moved = post("/v1/frames/analyze", model)["results"]["all"]["displacements"]
    assert limited["checks"]["sag"]["demand"] == pytest.approx(max(-node["uz"] for node in moved.values()))


def test_crossed_rods_are_sized_for_the_drift_of_the_one_that_is_taut():
    request = portal() | {"displacement_limits": [{"id": "sway", "node": "C", "component": "ux", "limit": 1}]}
    request["model"]["members"][1] |= {"release_start": ["my"], "release_end": ["my"]}
    request["model"]["members"] += [
        {"id": a + b, "start": a, "end": b, "type": "tension-only", "group": "rods"} for a, b in ("AC", "DB")
    ]
    request["groups"].append({"id": "rods", "families": ["RD"]})
    answer = post(PATH, request)
    assert answer["passes"]
    assert answer["checks"]["sway"]["utilization"] > 0.75


def limit(**fields):
    return {"displacement_limits": [{"id": "top", "node": 1, "component": "ux", "limit": 10} | fields]}


DEAD = {"dead": [{"type": "distributed", "chord": "bottom", "value": 2}]}


@pytest.mark.parametrize(
    ("design", "code", "pointer"),
    [
        (mast(1, fx=1) | limit(node=7), "invalid-request", "/displacement_limits/0/node"),
        (mast(1, fx=1) | limit(relative_to=1), "invalid-request", "/displacement_limits/0/relative_to"),
        (mast(1, fx=1) | limit(component="uy"), "invalid-request", "/displacement_limits/0/component"),
        (mast(1, fx=1) | {"sag_limit": 300}, "invalid-request", "/sag_limit"),
        (truss(300, **DEAD) | limit(), "invalid-request", "/displacement_limits"),
        (mast(1, fx=1) | limit(limit=0.001) | {"families": ["IPE"]}, "no-section-fits", "/displacement_limits/0"),
        (truss(1e6, **DEAD), "no-section-fits", "/sag_limit"),
    ],
)
def test_a_limit_that_cannot_hold_is_refused_where_it_stands(design, code, pointer):
    problem = refused(PATH, design)
    assert (problem["code"], problem["errors"][0]["pointer"]) == (code, pointer)


def test_a_drift_limit_on_level_members_is_said_to_have_no_effect():
    request = portal()
    request["groups"][1]["drift_limit"] = 300
    assert "field-unused" in warning_codes(post(PATH, request))
