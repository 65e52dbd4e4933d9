"""Effective sections of class 4 in bending, unrestrained channels, and tees."""

from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx

from tests.codes.support import ABOVE, BELOW, Checker, box, welded
from tests.support import warning_codes
from tragwerk.catalogue import find_profile

check = Checker("EN1993-1-1", "S355")
EPSILON = sqrt(235 / 355)


def internal_share(c, t, psi):
    k_sigma = 4 if psi == 1 else 7.81 - 6.29 * psi + 9.78 * psi**2
    plate = c / t / (28.4 * EPSILON * sqrt(k_sigma))
    return min((plate - 0.055 * (3 + psi)) / plate**2, 1) if plate > 0.673 else 1


def modulus_by_fibres(b, h, webs, tf, flange_share):
    """EN 1993-1-5, 4.4 on thin horizontal fibres. `webs` lists the webs' thicknesses; the top is compressed."""
    z, step = np.linspace(0, h, 200_000, endpoint=False, retstep=True)
    z += step / 2
    width = np.where((z < tf) | (z > h - tf), b, sum(webs)).astype(float)
    width[z > h - tf] -= (1 - flange_share) * (b - sum(webs))
    neutral = np.average(z, weights=width)
    compressed = h - tf - neutral
    effective = internal_share(h - 2 * tf, webs[0], (tf - neutral) / compressed) * compressed
    width[(z > neutral + 0.6 * effective) & (z < h - tf - 0.4 * effective)] = 0
    neutral = np.average(z, weights=width)
    return (width * (z - neutral) ** 2).sum() * step / (h - neutral)


@pytest.mark.parametrize(("b", "h", "tw", "tf"), [(500, 1500, 14, 35), (300, 1200, 6, 20), (400, 2000, 8, 20)])
def test_a_plate_girder_has_the_modulus_of_its_effective_fibres(b, h, tw, tf):
    plate = (b - tw) / 2 / tf / (28.4 * EPSILON * sqrt(0.43))
    modulus = modulus_by_fibres(b, h, [tw], tf, (plate - 0.188) / plate**2 if plate > 0.748 else 1)
    found = check("bending", welded(b, h, tw, tf), {"My": 1})
    assert (found["class"], found["capacity"]) == approx((4, modulus * 355), rel=2e-4)


@pytest.mark.parametrize(("b", "h", "tw", "tf"), [(400, 300, 10, 6), (300, 1000, 6, 12), (600, 900, 5, 5)])
def test_a_box_has_the_modulus_of_its_effective_fibres_about_either_axis(b, h, tw, tf):
    expected = modulus_by_fibres(b, h, [tw, tw], tf, internal_share(b - 2 * tw, tf, 1)) * 355
    assert check("bending", box(b, h, tw, tf), {"My": 1})["capacity"] == approx(expected, rel=5e-4)
    assert check("bending-z", box(h, b, tf, tw), {"Mz": 1})["capacity"] == approx(expected, rel=5e-4)


def test_a_hollow_section_loses_width_between_its_corners():
    """81.8 kN·m by hand, with c = b - 3 t."""
    assert check("bending", "SHS200x5", {"My": 1})["capacity"] == approx(81.8e6, rel=5e-3)


def test_the_effective_modulus_serves_buckling_and_the_interactions():
    girder, held = welded(300, 1200, 6, 20), {"buckling_length": 4000, "unbraced_length": 4000}
    found = check.answer(girder, {"N": -1e5, "My": 1e9}, **held)["checks"]
    modulus = found["bending"]["capacity"] / 355
    for name in ("lateral-torsional-buckling", "combined", "beam-column-y"):
        assert found[name]["values"]["Weff_y"]["value"] == approx(modulus)
    assert found["combined"]["utilization"] == approx(1e5 / found["compression"]["capacity"] + 1e9 / (modulus * 355))


@pytest.mark.parametrize("turned", [False, True])
def test_under_full_shear_no_more_than_the_effective_flanges_carry_the_moment(turned):
    """EN 1993-1-5 (7.1)."""
    names = ("shear-y", "Vy", "bending-z-shear", "Mz") if turned else ("shear", "Vz", "bending-shear", "My")
    section = box(400, 800, 5, 10) if turned else box(800, 400, 10, 5)
    shear = check(names[0], section, {names[1]: 1})["capacity"]
    flanges = (internal_share(780, 5, 1) * 780 + 20) * 5 * 395 * 355
    assert 0.7 * flanges < check(names[2], section, {names[1]: shear, names[3]: 1})["capacity"] < flanges


def test_a_web_into_which_the_flange_could_buckle_is_refused():
    depth = (0.55 * 210e3 / 355) ** 2 * 5**3 / (400 * 25)
    assert check("bending", welded(400, depth * BELOW + 50, 5, 25), {"My": 1})["class"] == 4
    assert "EN 1993-1-5, 8" in check.refusal(welded(400, depth * ABOVE + 50, 5, 25), {"My": 1})


def test_an_unrestrained_channel_follows_steelsnakes():
    answer = check.answer("UPN200", {"My": 1}, material="S235", unbraced_length=3000)
    assert answer["checks"]["lateral-torsional-buckling"]["capacity"] == approx(27.3e6, rel=0.02)
    assert "shear-centre-assumed" in warning_codes(answer)


@pytest.mark.parametrize(("section", "mode", "kips"), [("WT7x34", "y", 128), ("WT7x15", "torsional", 36.6)])
def test_aisc_examples_e_7_and_e_8(section, mode, kips):
    """AISC Design Examples, as AISCSteel.jl and steelsnakes 0.0.1a11 quote them."""
    answer = Checker("AISC360", "A992").answer(section, {"N": -1}, units="us", buckling_length=20)
    assert (answer["governing"], 1 / answer["utilization"]) == (f"buckling-{mode}", approx(kips, rel=6e-3))


def test_a_tee_twists_as_it_buckles_about_its_axis_of_symmetry():
    """The closed form of Timoshenko and Gere for one axis of symmetry, on curve c."""
    tee, length = find_profile("WT7x34"), 3.0
    polar = (tee.Iy + tee.Iz) / tee.A + tee.z0**2
    sideways = pi**2 * 210e9 * tee.Iz / length**2
    twisting = (81e9 * tee.It + pi**2 * 210e9 * tee.Iw / length**2) / polar
    critical = min(np.roots([1 - tee.z0**2 / polar, -(sideways + twisting), sideways * twisting]))
    found = check("buckling-torsional", tee.id, {"N": -1}, buckling_length=1000 * length)
    assert (found["N_cr"], found["alpha"]) == approx((critical, 0.49))


@pytest.mark.parametrize(("b", "h"), [(100, 210), (410, 100)])
def test_a_slender_tee_carries_the_stress_at_which_its_weakest_plate_buckles(b, h):
    plate = 20 / (28.4 * EPSILON * sqrt(0.43))
    tee, area = {"type": "tee", "b": b, "h": h, "tw": 10, "tf": 10}, 10 * (b + h - 10)
    found = check("compression", tee, {"N": -1}, options={"gamma_M1": 1.1})
    assert found["capacity"] == approx((plate - 0.188) / plate**2 * area * 355 / 1.1)
    assert check("tension", tee, {"N": 1})["capacity"] == approx(area * 355)


@pytest.mark.parametrize(("code", "clause"), [("EN1993-1-1", "6.3.4"), ("AISC360", "F9")])
def test_a_tee_takes_axial_force_only_and_at_its_centroid(code, clause):
    check = Checker(code, "A992")
    assert "concentric-force-assumed" in warning_codes(check.answer("WT6x20", {"N": 1}))
    for force in ("My", "Mz", "Vz", "Vy"):
        assert clause in check.refusal("WT6x20", {force: 1})


@pytest.mark.parametrize(("section", "warned"), [("CFSHS100x8", True), ("SHS100x8", False)])
def test_a_steel_that_is_weaker_when_cold_formed_says_so_of_a_net_section(section, warned):
    answer = check.answer(section, {"N": 1}, material="S355NH", options={"net_area_ratio": 0.8})
    assert ("cold-formed-strength" in warning_codes(answer)) == warned
