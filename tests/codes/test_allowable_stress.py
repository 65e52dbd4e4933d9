"""The factors and limits of the check by allowable stresses, against closed forms."""

from math import hypot, pi, sqrt

import pytest
from pytest import approx

from tests.codes.support import ABOVE, BELOW, Checker, box, circle, rectangle, welded
from tests.support import warning_codes

E = 200e3
IRON = {"E": E, "allowable_stress": 100, "allowable_shear": 70}
check = Checker("allowable-stress", IRON)
PLANK = rectangle(20, 200)


@pytest.mark.parametrize(("material", "safety"), [("flusseisen", 5), ("gusseisen", 8), ("kiefer", 10)])
def test_each_material_has_its_safety_against_buckling(material, safety):
    found = check("buckling-z", PLANK, {"N": -1}, material=material, buckling_length=1000, overstress=0.1)
    assert found["capacity"] == approx(pi**2 * found["E"] * 20**2 / 12 / 1000**2 / safety)


@pytest.mark.parametrize(("material", "ratio", "safety"), [("flusseisen", 2.6, 5), ("kiefer", 16, 10)])
def test_lateral_torsional_buckling_is_prandtls_moment_over_the_safety(material, ratio, safety):
    found = check("lateral-torsional-buckling", PLANK, {"My": 1}, material=material, unbraced_length=3000)
    critical = pi / 3000 * found["E"] * sqrt(200 * 20**3 / 12 * 0.3123 * 200 * 20**3 / ratio)
    assert found["capacity"] == approx(critical / safety / (20 * 200**2 / 6), rel=1e-3)


def test_a_beam_column_adds_buckling_to_the_greater_of_bending_and_lateral_buckling():
    for length, governing in ((100, "bending"), (3000, "lateral-torsional-buckling")):
        found = check.answer(PLANK, {"N": -1e3, "My": 1e6}, buckling_length=1000, unbraced_length=length)["checks"]
        expected = found["buckling-z"]["utilization"] + found[governing]["utilization"]
        assert found["beam-column"]["utilization"] == approx(expected)


@pytest.mark.parametrize(("section", "area", "peak"), [(PLANK, 4000, 1.5), (circle(100), pi * 2500, 4 / 3)])
def test_the_greatest_shear_stress_is_that_of_the_resultant(section, area, peak):
    found = check("shear", section, {"Vz": 3e4, "Vy": 4e4})
    assert (found["demand"], found["capacity"]) == approx((peak * 5e4 / area, 70))


def test_a_round_bar_takes_the_resultant_of_its_moments():
    assert check("combined", circle(100), {"My": 3e6, "Mz": 4e6})["demand"] == approx(hypot(3e6, 4e6) / (pi * 1e6 / 32))


def test_holes_weaken_tension_only():
    holed = {"options": {"net_area_ratio": 0.8}}
    assert check("tension", PLANK, {"N": 4e4}, **holed)["demand"] == approx(12.5)
    assert check("compression", PLANK, {"N": -4e4}, **holed)["demand"] == approx(10)
    assert check("combined", PLANK, {"N": 4e4, "My": 4e6}, **holed)["demand"] == approx(12.5 + 30)


@pytest.mark.parametrize(
    ("section", "force", "webs"),
    [(welded(300, 1024, 5, 12), "Vz", 1), (box(300, 1010, 5), "Vz", 2), (box(1010, 300, 5), "Vy", 2)],
)
@pytest.mark.parametrize(("side", "warned"), [(BELOW, False), (ABOVE, True)])
def test_a_web_without_the_safety_against_shear_buckling_is_warned_of(section, force, webs, side, warned):
    critical = 5.34 * pi**2 * E / (12 * 0.91) * (5 / 1000) ** 2
    answer = check.answer(section, {force: -side * webs * 5000 * critical / 3}, options={"buckling_safety": 3})
    assert ("web-buckling-not-checked" in warning_codes(answer)) == warned


@pytest.mark.parametrize(("side", "covered"), [(BELOW, True), (ABOVE, False)])
def test_a_section_may_lie_on_its_side_while_iz_is_within_2_5_iy(side, covered):
    lying, more = rectangle(100 * sqrt(2.5) * side, 100), {"unbraced_length": 1000}
    if covered:
        assert check.answer(lying, {"Mz": 1}, **more)["passes"]
    else:
        assert "much stronger axis" in check.refusal(lying, {"Mz": 1}, **more)
