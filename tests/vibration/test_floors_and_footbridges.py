"""The least frequency in a selection, and a footbridge's comfort."""

import numpy as np
import pytest
from pytest import approx

from tests.support import post, refused, warning_codes

COMFORT = "/v1/bridges/comfort"
FLOOR = {
    "length": 13,
    "supports": [{"at": 0}, {"at": 7, "type": "spring", "stiffness": 9e4}, {"at": 13}],
    "loads": [
        {"type": "distributed", "value": 6, "action": "permanent"},
        {"type": "point", "at": 3, "value": 20, "action": "imposed"},
    ],
}


@pytest.mark.parametrize(("minimum", "shear"), [(6, False), (11, True)])
def test_the_lightest_profile_is_selected_whose_own_modes_reach_the_minimum(minimum, shear):
    common = {"beam": FLOOR, "material": "S355", "mass_factors": {"imposed": 0.3}, "shear_deformation": shear}
    names = [f"IPE{height}" for height in (200, 220, 240, 270, 300, 330, 360, 400, 450, 500)]
    request = common | {"code": "EN1993-1-1", "profiles": names, "lateral_restraints": "continuous"}
    answer = post("/v1/sections/select", request | {"minimum_frequency": minimum})
    first = {
        name: post("/v1/beams/modes", common | {"section": name, "modes": 1})["modes"][0]["frequency"] for name in names
    }
    passing = [name for name in names if first[name] >= minimum]
    assert [entry["profile"] for entry in (answer["selected"], *answer["alternatives"])] == passing[:4]
    assert answer["selected"]["checks"]["frequency"]["capacity"] == approx(first[passing[0]])
    assert answer["selected"]["checks"]["frequency"]["unit"] == "Hz"


def footbridge(frequency, **more):
    """A simple span of 20 m and 1,000 kg/m with this first frequency."""
    inertia = 1000 * (2 * 400 * frequency / np.pi) ** 2 / 2e11
    beam = {"length": 20, "supports": [{"at": 0}, {"at": 20}], "loads": [{"type": "distributed", "value": 9806.65}]}
    stiffness = {"section": {"type": "properties", "Iy": inertia}, "material": {"E": 2e11}, "self_weight": False}
    return {"units": "si", "beam": beam, **stiffness, "width": 2, "damping": 0.01, "density": 0.5} | more


@pytest.mark.parametrize(
    ("frequency", "psi"),
    [
        (1.2, 0),
        (1.475, 0.5),
        (1.7, 1),
        (2.1, 1),
        (2.2, 0.5),
        (2.4, 0),
        (2.95, 0.125),
        (3.4, 0.25),
        (4.2, 0.25),
        (4.4, 0.125),
        (4.8, 0),
    ],
)
def test_a_simple_span_resonates_as_the_guidelines_closed_form_says(frequency, psi):
    mode = post(COMFORT, footbridge(frequency))["empty"][0]
    force_per_length = 280 * psi * 10.8 * np.sqrt(0.01 * 20) / 20
    assert mode["psi"]["vertical"] == approx(psi, abs=1e-4)
    assert mode["acceleration"]["vertical"] == approx(
        force_per_length * 40 / np.pi / (2 * 0.01 * 1e4), rel=1e-3, abs=1e-4
    )


@pytest.mark.parametrize(
    ("density", "persons", "in_step"),
    [
        ("TC1", 15, 10.8 * 0.15**0.5),
        ("TC2", 8, 10.8 * 0.08**0.5),
        (0.99, 39.6, 10.8 * 0.396**0.5),
        ("TC4", 40, 1.85 * 40**0.5),
        ("TC5", 60, 1.85 * 60**0.5),
    ],
)
def test_the_crowd_follows_its_class_and_adds_its_mass(density, persons, in_step):
    answer = post(COMFORT, footbridge(2, density=density))
    assert (answer["pedestrians"], answer["equivalent_pedestrians"]) == approx((persons, in_step))
    assert answer["occupied"][0]["frequency"] == approx(2 / np.sqrt(1 + 70 * persons / 2e4), rel=1e-4)


@pytest.mark.parametrize(
    ("acceleration", "expected"), [(0.49, 1), (0.51, 2), (0.99, 2), (1.01, 3), (2.49, 3), (2.51, 4)]
)
def test_the_comfort_class_changes_at_its_limits(acceleration, expected):
    at_one_percent = 280 * 10.8 * np.sqrt(0.01 * 20) / 20 * 40 / np.pi / 200
    answer = post(COMFORT, footbridge(1.9, damping=0.01 * (at_one_percent / acceleration) ** 2))
    assert answer["acceleration"] == {"vertical": approx(acceleration, rel=1e-3), "lateral": None}
    assert answer["comfort_class"] == f"CL{expected}"


def test_a_stiff_bridge_has_no_mode_in_reach_and_a_soft_one_has_many():
    stiff, soft = post(COMFORT, footbridge(6)), post(COMFORT, footbridge(0.09))
    assert (stiff["empty"], stiff["occupied"], stiff["comfort_class"]) == ([], [], "CL1")
    assert [mode["frequency"] for mode in soft["empty"]] == approx(0.09 * np.arange(1, 8) ** 2, rel=1e-4)
    assert warning_codes(soft) == {"lateral-not-checked"}


@pytest.mark.parametrize(
    ("more", "pointer"), [({"stiffening": "G"}, "/stiffening"), ({"deck": [1]}, "/deck"), ({"beam": None}, "/beam")]
)
def test_a_field_that_does_not_belong_is_refused(more, pointer):
    assert refused(COMFORT, footbridge(2, **more))["errors"][0]["pointer"] == pointer


def test_a_damping_in_per_cent_is_warned_of():
    assert "implausible-value" in warning_codes(post(COMFORT, footbridge(2, damping=0.6)))
