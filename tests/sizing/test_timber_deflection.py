"""Timber's deflection checks count shear, on both sizing routes. Closed forms of Timoshenko's beam, in N and mm."""

import pytest
from pytest import approx

from tests.agreement.routes import as_frame, beam, design, select, uniform, worst_checks
from tests.support import warning_codes

DEEP = {"type": "rectangle", "b": 140, "h": 600}
GLULAM = {"code": "EN1995-1-1", "material": "GL24h", "profiles": [DEEP], "deflection_limit": 100}
LOAD = uniform(5, "permanent")
I, A_S, CREEP = 140 * 600**3 / 12, 5 / 6 * 140 * 600, 1.6


def both_routes(given, offer=GLULAM, **setting):
    selected = select(given, lateral_restraints="continuous", self_weight=False, **offer, **setting)
    designed = design(as_frame(given, self_weight=False) | setting, unbraced_length=0, **offer)
    return selected["selected"]["checks"], worst_checks(designed)


@pytest.mark.parametrize(
    ("setting", "shears"), [({}, 1), ({"shear_deformation": True}, 1), ({"shear_deformation": False}, 0)]
)
def test_shear_counts_unless_it_is_switched_off(setting, shears):
    expected = CREEP * (5 * 5 * 7000**4 / (384 * 11500 * I) + shears * 5 * 7000**2 / (8 * 650 * A_S))
    for checks in both_routes(beam(7, [0, 7], LOAD), **setting):
        assert checks["deflection"]["demand"] == approx(expected, rel=1e-4)


def test_by_default_shear_changes_a_continuous_beams_deflection_and_not_its_forces():
    given = beam(10, [0, 5, 10], LOAD)
    for checks, asked in zip(both_routes(given), both_routes(given, shear_deformation=True), strict=True):
        assert checks["deflection"]["demand"] == approx(asked["deflection"]["demand"], rel=1e-6)
        assert checks["bending"]["demand"] == approx(1.35 * 5 * 5000**2 / 8 / (I / 300), rel=1e-6)
        assert asked["bending"]["demand"] < 0.97 * checks["bending"]["demand"]


def test_a_timber_without_a_shear_modulus_has_a_sixteenth_of_e():
    own = GLULAM | {"material": {"E": 8000, "fm_k": 24, "fv_k": 3}}
    expected = CREEP * (5 * 5 * 7000**4 / (384 * 8000 * I) + 5 * 7000**2 / (8 * 500 * A_S))
    for checks in both_routes(beam(7, [0, 7], LOAD), own):
        assert checks["deflection"]["demand"] == approx(expected, rel=1e-4)


def test_a_designs_model_says_whether_shear_counted_and_one_that_forbids_it_is_warned():
    model, unlimited = as_frame(beam(7, [0, 7], LOAD)), GLULAM | {"deflection_limit": None}
    found = [design(model, unbraced_length=0, **offer) for offer in (GLULAM, unlimited)]
    assert [answer["model"]["shear_deformation"] for answer in found] == [True, False]
    again = [design(answer["model"], unbraced_length=0, **GLULAM) for answer in found]
    assert ["shear-deformation-left-out" in warning_codes(answer) for answer in again] == [False, True]
