"""The torsion of closed steel sections, alone and with other forces."""

from math import hypot, pi, sqrt

import pytest
from pytest import approx

from tests.codes.support import ABOVE, BELOW, Checker, box, circle, tube
from tests.support import post, warning_codes

european = Checker("EN1993-1-1", "S235")
american = Checker("AISC360", {"fy": 320, "fu": 450, "E": 200e3})
BOX, BREDT, AREA, PLASTIC = box(200, 200, 10), 2 * 190**2 * 10, 7600, (200**3 - 180**3) / 4
TAU = 235 / sqrt(3)


@pytest.mark.parametrize(
    ("section", "modulus"),
    [(BOX, BREDT), (box(200, 300, 8, 12), 2 * 192 * 288 * 8), (tube(200, 10), pi * (200**4 - 180**4) / (16 * 200))],
)
def test_by_en_1993_the_thinnest_wall_yields_in_shear(section, modulus):
    found = european("torsion", section, {"T": -1e6}, options={"gamma_M0": 1.05})
    assert (found["demand"], found["capacity"]) == approx((1e6, modulus * TAU / 1.05))


@pytest.mark.parametrize("section", [box(200, 1010, 5), box(1010, 200, 5)])
def test_a_thin_wall_buckles_under_torque_as_under_shear(section):
    assert european("torsion", section, {"T": 1})["capacity"] == approx(0.83 * 86.4 / 200 * 2 * 195 * 1005 * 5 * TAU)
    assert "stiffeners-needed" in warning_codes(european.answer(section, {"T": 1}))


@pytest.mark.parametrize(
    ("shear", "torsion", "left"), [(0.3, 0.4, 0.6), (0.3, 0.051, 0.949), (0.3, 0.049, 1), (0.51, 0.01, 0.99)]
)
def test_torsion_lowers_the_shear_resistance_by_6_28_unless_both_are_slight(shear, torsion, left):
    found = european("shear", BOX, {"Vz": shear * 3600 * TAU, "T": torsion * BREDT * TAU})
    assert found["capacity"] == approx(left * 3600 * TAU)


def test_the_shear_that_torsion_makes_high_lowers_the_moment():
    found = european("bending-shear", BOX, {"Vz": 0.45 * 3600 * TAU, "T": 0.5 * BREDT * TAU, "My": 1})
    assert found["rho"] == approx(0.64)


@pytest.mark.parametrize("normal", [{"N": 0.8 * AREA * 235}, {"N": -0.8 * AREA * 235}, {"Mz": 0.8 * PLASTIC * 235}])
def test_a_section_is_exhausted_where_its_stresses_meet_the_criterion_of_von_mises(normal):
    assert european.answer(BOX, normal | {"T": 0.6 * BREDT * TAU})["utilization"] == approx(1)


def test_torsion_takes_its_share_of_a_columns_buckling_resistance():
    found = european.answer(BOX, {"N": -9e5, "T": 0.6 * BREDT * TAU}, buckling_length=8000)["checks"]
    assert found["beam-column-torsion"]["utilization"] == approx(hypot(found["buckling-y"]["utilization"], 0.6))


def test_aisc_example_h_5a():
    """AISC Design Examples, as steelsnakes 0.0.1a11 quotes them: an HSS6x4x1/4 takes 273 kip·in."""
    found = Checker("AISC360", "A500-C")("torsion", "HSS6x4x1/4", {"T": 1}, units="us")
    assert found["capacity"] == approx(273 / 12, rel=5e-3)


@pytest.mark.parametrize(
    ("ratio", "stress"),
    [(2.44, 192), (2.46, 192 * 2.45 / 2.46), (3.06, 192 * 2.45 / 3.06), (3.08, 0.458 * pi**2 * 320 / 3.08**2)],
)
def test_a_flat_wall_follows_h3_3_to_h3_5(ratio, stress):
    side = 10 * 25 * ratio + 20
    for section in (box(200, side, 10), box(side, 200, 10)):
        assert american("torsion", section, {"T": 1})["T_n"] == approx(stress * 2 * 190 * (side - 10) * 10)


@pytest.mark.parametrize(("wall", "stress"), [(70, 192), (76, 0.6 * 200e3 / 76**1.5)])
def test_a_round_wall_follows_h3_2b(wall, stress):
    assert american("torsion", tube(10 * wall, 10), {"T": 1})["F_cr"] == approx(stress)


@pytest.mark.parametrize(("side", "total"), [(BELOW, 0.3 + 8 / 9 * 0.4), (ABOVE, 0.3 + 0.4 + (0.25 + 0.2) ** 2)])
@pytest.mark.parametrize(("Vz", "Vy"), [(0.25, 0.1), (0.1, 0.25)])
def test_beyond_a_fifth_of_its_strength_a_torque_joins_the_interaction_h3_6(side, total, Vz, Vy):
    shares = {"N": -0.3, "My": 0.4, "Vz": Vz, "Vy": Vy, "T": 0.2 * side}
    nominal = {"N": 320 * AREA, "My": 320 * PLASTIC, "Vz": 192 * 3600, "Vy": 192 * 3600, "T": 192 * BREDT}
    forces = {name: 0.9 * share * nominal[name] for name, share in shares.items()}
    found = american.answer(BOX, forces, buckling_length=6000)["checks"]
    assert found["combined"]["utilization"] == approx(total, rel=1e-5)
    assert found["beam-column"]["utilization"] == approx(total - 0.3 + found["buckling-y"]["utilization"], rel=1e-5)


def test_shear_and_torsion_alone_interact_too():
    found = american("combined", BOX, {"Vz": 0.6 * 0.9 * 192 * 3600, "T": 0.6 * 0.9 * 192 * BREDT})
    assert found["utilization"] == approx(1.44)


@pytest.mark.parametrize(
    ("check", "section", "clause"),
    [
        (european, circle(50), "6.2.7"),
        (european, tube(910, 10), "EN 1993-1-6"),
        (american, "UPN200", "H3"),
        (american, box(200, 2630, 10), "260"),
        (Checker("allowable-stress", "flusseisen"), BOX, "torsion"),
    ],
)
def test_other_torsion_is_refused_with_its_clause(check, section, clause):
    assert clause in check.refusal(section, {"T": 1})


def test_selection_passes_over_open_sections_for_the_lightest_closed_one():
    request = {"code": "EN1993-1-1", "material": "S355", "forces": {"T": 20}}
    selected = post("/v1/sections/select", request | {"profiles": ["IPE200", "SHS80x4", "SHS120x5", "SHS200x10"]})
    assert (selected["selected"]["profile"], selected["selected"]["governing"]) == ("SHS120x5", "torsion")
