"""Frames that sway, in `/v1/frames/design`. Closed forms for the cantilever are the oracles."""

import math

import pytest

from tests.sizing.test_frame_design import PATH, only_checked, portal
from tests.support import post, warning_codes
from tragwerk.catalogue import find_profile

HEIGHT = 4


def heavy_portal(**more):
    request = portal(**more)
    request["model"]["load_cases"] = [
        {"id": "G", "action": "permanent", "loads": [{"type": "node", "node": node, "fz": -600} for node in "BC"]}
    ]
    return request


def buckling_factor(answer):
    (result, *_) = (
        result
        for name, result in post("/v1/frames/analyze", answer["model"] | {"buckling_modes": 1})["results"].items()
        if name in answer["combinations"]
    )
    return result["buckling"][0]["factor"]


def mast(code, section, material, down, across, held=None, **more):
    """A cantilever that is loaded at its top, under one combination of factor 1."""
    model = {
        "nodes": [{"id": "A"}, {"id": "B", "z": HEIGHT}],
        "members": [{"id": "mast", "start": "A", "end": "B", "section": section, "material": material}],
        "supports": [{"node": "A", "fix": ["ux", "uz", "ry"]}],
        "load_cases": [
            {"id": "G", "action": "permanent", "loads": [{"type": "node", "node": "B", "fx": across, "fz": -down}]}
        ],
        "combinations": [{"id": "all", "factors": {"G": 1}}],
    }
    lengths = {"id": "mast", "buckling_length": {"y": held, "z": 0}, "unbraced_length": 0}
    return {"code": code, "model": model, "members": [lengths], **more}


def root_moment(EI, down, across, lean):
    k = math.sqrt(down / EI)
    return (abs(across) + lean * down) * math.tan(k * HEIGHT) / k


@pytest.mark.parametrize("analysis", ["linear", "second-order"])
def test_a_frame_that_sways_is_sized_in_second_order_with_an_imperfection(analysis):
    answer = post(PATH, heavy_portal(analysis=analysis))
    assert answer["passes"]
    assert "second-order-applied" in warning_codes(answer)
    assert (answer["model"]["analysis"], answer["model"]["imperfection"]["sway"]) == ("second-order", 0.005)
    assert buckling_factor(answer) > 1
    assert post(PATH, only_checked(heavy_portal(), answer["model"]))["passes"]


def test_a_frame_that_buckles_as_a_whole_fails_though_its_columns_pass():
    request = heavy_portal()
    for member, section in zip(request["model"]["members"], ("HEA220", "IPE120", "HEA220"), strict=True):
        member["section"] = section
    answer = post(PATH, only_checked(request, request["model"]))
    assert answer["members"]["left"]["utilization"] <= 1 <= answer["utilization"]
    assert not answer["passes"]
    assert {"past-buckling", "sway-sensitive"} <= warning_codes(answer)


def test_second_order_sizing_stiffens_that_frame_until_it_stands():
    answer = post(PATH, heavy_portal(analysis="second-order", imperfection={"sway": 0.005}))
    assert answer["passes"]
    assert "second-order-applied" not in warning_codes(answer)
    assert buckling_factor(answer) > 1


@pytest.mark.parametrize("across", [10, -10])
@pytest.mark.parametrize(
    ("code", "options", "material", "EI", "lean"),
    [
        ("EN1993-1-1", {}, "S355", 210e6, 0.005),
        ("AISC360", {}, "A992", 0.8 * 199.948e6, 0.003),
        ("AISC360", {"method": "ASD"}, "A992", 0.8 * 199.948e6 / 1.6, 0.003),
    ],
)
def test_the_moment_is_that_of_the_standards_stiffness_and_the_worse_lean(code, options, material, EI, lean, across):
    answer = post(PATH, mast(code, "HEB200", material, 400, across, HEIGHT, options=options))
    expected = root_moment(EI * find_profile("HEB200").Iy, 400, across, lean)
    assert answer["members"]["mast"]["checks"]["bending"]["demand"] == pytest.approx(expected, rel=2e-3)


def test_timber_sways_with_its_design_stiffness():
    answer = post(PATH, mast("EN1995-1-1", {"type": "rectangle", "b": 200, "h": 200}, "C24", 60, 1, HEIGHT))
    moment = answer["members"]["mast"]["checks"]["bending"]["values"]["My_Ed"]["value"]
    assert moment == pytest.approx(root_moment(11e6 / 1.3 * 0.2**4 / 12, 60, 1, 0.005), rel=2e-3)


@pytest.mark.parametrize(("length", "analysis"), [(None, "linear"), (8, "linear"), (7.4, "second-order")])
def test_a_buckling_length_that_allows_for_sway_keeps_the_analysis_linear(length, analysis):
    assert post(PATH, mast("EN1993-1-1", "HEB200", "S355", 400, 10, length))["model"]["analysis"] == analysis


@pytest.mark.parametrize(("factor", "analysis"), [(10.2, "linear"), (9.8, "second-order")])
def test_the_threshold_is_that_of_equation_5_2(factor, analysis):
    down = 3 * 210e6 * find_profile("HEB200").Iy / HEIGHT**2 / factor
    assert post(PATH, mast("EN1993-1-1", "HEB200", "S355", down, 1, HEIGHT))["model"]["analysis"] == analysis


@pytest.mark.parametrize("held", [{}, {"buckling_length": 0}])
def test_a_slender_member_elsewhere_does_not_hide_the_sway(held):
    request = mast("EN1993-1-1", "HEB200", "S355", 400, 10, HEIGHT)
    model = request["model"]
    model["nodes"] += [{"id": "C", "x": 5}, {"id": "D", "x": 5, "z": 4}]
    model["members"].append({"id": "strut", "start": "C", "end": "D", "section": "SHS60x4", "material": "S355"})
    model["supports"] += [{"node": "C", "fix": ["ux", "uz"]}, {"node": "D", "fix": ["ux"]}]
    model["load_cases"][0]["loads"].append({"type": "node", "node": "D", "fz": -30})
    request["members"].append({"id": "strut", **held})
    assert post(PATH, request)["model"]["analysis"] == "second-order"


def test_under_allowable_stress_the_whole_frame_has_the_safety_against_buckling():
    request = heavy_portal() | {"code": "allowable-stress", "material": "flusseisen", "options": {"buckling_safety": 4}}
    answer = post(PATH, request)
    assert answer["passes"]
    assert buckling_factor(answer) >= 4
    weak = post(PATH, mast("allowable-stress", "HEB200", "flusseisen", 400, 0, HEIGHT))
    assert weak["members"]["mast"]["utilization"] <= 1 <= weak["utilization"]
    assert not weak["passes"]
