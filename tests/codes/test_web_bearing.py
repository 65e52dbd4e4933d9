"""Concentrated forces on the webs of I-sections."""

from math import sqrt

import pytest
from pytest import approx

from tests.codes.support import ABOVE, BELOW, Checker, welded
from tragwerk.catalogue import find_material
from tragwerk.codes import Assessment, Bearings
from tragwerk.codes.standards import STANDARDS
from tragwerk.sections import SectionArrays, shapes

european = Checker("EN1993-1-1", "S355")
american = Checker("AISC360", {"fy": 320, "E": 200e3})
GIRDER, BEAM = welded(400, 1200, 10, 25), welded(200, 400, 10, 20)


def bearing(length, overhang, force=1):
    return {"force": force, "length": length, "overhang": overhang}


@pytest.mark.parametrize(
    ("length", "overhang", "kilonewtons"),
    [
        (100, 3000, (653.61, 867.19, 726.83)),
        (2000, 3000, (911.12, 1090.84, 1203.0)),
        (100, 0, (401.08, 545.42, 316.65)),
        (10, 0, (167.31, 194.86, 249.29)),
        (50, 40, (381.07, 513.47, 312.35)),
    ],
)
def test_the_resistance_by_en_1993_1_5_follows_metku(length, overhang, kilonewtons):
    """The figures are those of metku 0.1.35, for the types (a) and (c)."""
    more = {"bearing": bearing(length, overhang), "options": {"gamma_M1": 1.1}}
    found = [european("web-bearing", section, {}, **more)["capacity"] for section in ("IPE400", "HEB200", GIRDER)]
    assert found == approx([1e3 * each / 1.1 for each in kilonewtons], rel=1e-4)


def test_a_bearing_gains_as_it_leaves_the_end_until_it_is_one_in_the_span():
    for check in (european, american):
        found = [check("web-bearing", GIRDER, {}, bearing=bearing(100, c))["capacity"] for c in range(0, 1500, 100)]
        assert found == sorted(found)
        assert found[0] < found[-2] == found[-1]


def through(code, force, opposed, overhang=3.0):
    found, sections = Assessment(1), SectionArrays.of([shapes.welded_i(0.4, 1.2, 0.01, 0.025)])
    bearings = Bearings(force=force, length=0.1, overhang=overhang, opposed=opposed)
    STANDARDS[code](material=find_material("S355")).check_bearing(found, sections, bearings)
    return {working.name: working for working in found.workings(0)}


def test_a_force_through_the_web_follows_metkus_type_b():
    whole, half = (through("EN1993-1-1", 2.0, opposed)["web-bearing"].capacity for opposed in (2.0, 1.0))
    assert whole == approx(555.13e3, rel=1e-4)
    assert half**-2 == approx((555.13e3**-2 + 726.83e3**-2) / 2, rel=1e-4)


@pytest.mark.parametrize(("overhang", "share"), [(0.61, 1), (0.59, 0.5)])
def test_a_pair_of_forces_buckles_the_web_by_j10_5(overhang, share):
    found = through("AISC360", 2.0, 1.0, overhang)["web-compression-buckling"]
    assert (found.demand, found.capacity) == approx((1, 0.9 * share * 24 * 1000 * sqrt(210e3 * 355) / 1150))


def test_bearing_meets_bending_and_axial_force_by_7_2_but_not_at_the_end():
    forces = {"My": -0.5 * 1307e3 * 355, "N": 0.1 * 8450 * 355}
    found = european("web-bearing-bending", "IPE400", forces, bearing=bearing(100, 3000, 0.9 * 653.61e3))
    assert found["utilization"] == approx((0.9 + 0.8 * 0.6) / 1.4, rel=1e-3)
    assert "web-bearing-bending" not in european.answer("IPE400", forces, bearing=bearing(100, 0))["checks"]


def test_aisc_example_ii_a_14_needs_6_18_inches_of_bearing():
    """AISC Design Examples, as public test files quote them: a W21x68 with 125 kips at its end."""
    check = Checker("AISC360", "A992")
    found = check("web-bearing", "W21x68", {}, units="us", bearing=bearing(6.93 - 0.75, 0))
    assert (found["capacity"], found["clause"]) == (approx(125, rel=2e-3), "AISC 360-16, J10.3 (J10-5b)")


@pytest.mark.parametrize(("method", "factor"), [("LRFD", 1), ("ASD", 1 / 1.5)])
@pytest.mark.parametrize(("overhang", "spread"), [(400 * BELOW, 2.5), (400 * ABOVE, 5)])
def test_local_yielding_follows_j10_2(method, factor, overhang, spread):
    found = american("web-bearing", BEAM, {}, bearing=bearing(50, overhang), options={"method": method})
    assert found["capacity"] == approx(factor * 320 * 10 * (spread * 20 + 50))


@pytest.mark.parametrize(("method", "factor"), [("LRFD", 0.75), ("ASD", 0.5)])
@pytest.mark.parametrize(
    ("length", "overhang", "lead", "spread"),
    [(600, 600 * ABOVE, 0.8, 1.5), (600, 600 * BELOW, 0.4, 1.8), (228, 0, 0.4, 0.57), (252, 0, 0.4, 0.64)],
)
def test_local_crippling_follows_j10_3(method, factor, length, overhang, lead, spread):
    found = american("web-bearing", GIRDER, {}, bearing=bearing(length, overhang), options={"method": method})
    assert found["capacity"] == approx(factor * lead * 100 * (1 + spread * 0.4**1.5) * sqrt(200e3 * 320 * 2.5))


@pytest.mark.parametrize(("check", "clause"), [(european, "EN 1993-1-5, 6"), (american, "J10")])
@pytest.mark.parametrize("section", ["UPN200", "RHS200x100x8"])
def test_other_sections_are_refused(check, clause, section):
    assert clause in check.refusal(section, {}, bearing=bearing(100, 0))
