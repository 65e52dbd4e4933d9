"""The moment factors and lengths that a design takes where it knows less than the whole diagram tells."""

import pytest
from pytest import approx

from tests.sizing.frames import CLAMP, FORK, PATH, PIN, ROLLER, at, checked, frame, request_for, values
from tests.support import post

SPAN = {"A": (0, 0), "B": (6, 0)}
DOUBLE_CURVATURE = frame(SPAN, "AB", {"A": PIN, "B": ROLLER}, at("A", my=20), at("B", my=20, fx=-5))


def check(model, name, **holding):
    return values(checked(model, **holding)["members"]["AB"]["checks"][name])


@pytest.mark.parametrize(
    ("length", "Cm"), [(6, 0.4), (6.05, 0.4), (6.07, 0.9), (12, 0.9), (5.95, 0.4), (5.93, 1), (3, 1)]
)
def test_cm_of_table_b_3_holds_for_the_system_length_and_is_0_9_in_sway_and_1_over_a_shorter_length(length, Cm):
    assert check(DOUBLE_CURVATURE, "beam-column-y", buckling_length={"y": length})["Cmy"] == approx(Cm, rel=1e-3)


@pytest.mark.parametrize(("length", "CmLT"), [(None, 0.4), (6, 0.4), (3, 1)])
def test_cmlt_is_1_between_restraints_in_unknown_places(length, CmLT):
    assert check(DOUBLE_CURVATURE, "beam-column-z", unbraced_length=length)["CmLT"] == approx(CmLT, rel=1e-3)


@pytest.mark.parametrize("flange", ["top", "bottom"])
def test_neither_flange_alone_holds_a_beam_in_double_curvature(flange):
    answer = checked(DOUBLE_CURVATURE, lateral_restraints=[{"spacing": 1, "flange": flange}])
    assert answer["members"]["AB"]["unbraced_length"] == approx(6)


@pytest.mark.parametrize(("code", "material"), [("AISC360", "A992"), ("allowable-stress", "flusseisen")])
def test_without_a_rule_of_its_standard_a_free_end_is_checked_over_twice_its_length(code, material):
    request = request_for(frame(SPAN, "AB", {"A": CLAMP}, at("B", fz=-1))) | {"code": code, "material": material}
    assert post(PATH, request)["members"]["AB"]["unbraced_length"] == approx(12)


@pytest.mark.parametrize(("code", "name"), [("EN1993-1-1", "beam-column-torsion"), ("AISC360", "beam-column")])
def test_a_torque_meets_a_columns_buckling_as_in_a_check_of_its_forces(code, name):
    nodes, supports = {"A": (0, 0, 0), "B": (4, 0, 0)}, {"A": FORK, "B": ["uy", "uz"]}
    model = frame(nodes, "AB", supports, at("B", fx=-100, mx=10), section="SHS120x6.3")
    model["combinations"] = [{"id": "C", "factors": {"G": 1}}]
    designed = post(PATH, request_for(model) | {"code": code})["members"]["AB"]["checks"]
    request = {"code": code, "material": "S355", "section": "SHS120x6.3", "forces": {"N": -100, "T": 10}}
    expected = post("/v1/sections/check", request | {"buckling_length": 4})["checks"]
    assert designed[name]["utilization"] == approx(expected[name]["utilization"])
