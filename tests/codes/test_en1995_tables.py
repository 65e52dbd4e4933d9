"""Every cell and limit of EN 1995-1-1 that the checks use, against the standard's figures written out here."""

from math import pi, sqrt

import pytest
from pytest import approx

from tests.codes.support import ABOVE, BELOW, Checker, circle, rectangle
from tests.support import post

check = Checker("EN1995-1-1", "C24", load_duration="medium")
JOIST = rectangle(100, 200)
DURATIONS = ("permanent", "long", "medium", "short", "instantaneous")


@pytest.mark.parametrize(
    ("service_class", "row"),
    [(1, (0.6, 0.7, 0.8, 0.9, 1.1)), (2, (0.6, 0.7, 0.8, 0.9, 1.1)), (3, (0.5, 0.55, 0.65, 0.7, 0.9))],
)
def test_kmod_follows_table_3_1(service_class, row):
    for duration, k_mod in zip(DURATIONS, row, strict=True):
        options = {"service_class": service_class, "load_duration": duration}
        assert check("bending", JOIST, {"My": 1}, options=options)["capacity"] == approx(k_mod * 24 / 1.3)


@pytest.mark.parametrize(("service_class", "k_def"), [(1, 0.6), (2, 0.8), (3, 2.0)])
def test_kdef_follows_table_3_2(service_class, k_def):
    load = {"type": "distributed", "value": 0.1, "action": "permanent"}
    request = {
        "code": "EN1995-1-1",
        "material": "C24",
        "profiles": ["SAWN100x200"],
        "options": {"service_class": service_class},
        "beam": {"length": 4, "supports": [{"at": 0}, {"at": 4}], "loads": [load]},
        "self_weight": False,
        "shear_deformation": False,
        "deflection_limit": 300,
    }
    instantaneous = 5 * 0.1 * 4000**4 / (384 * 11000 * 100 * 200**3 / 12)
    found = post("/v1/sections/select", request)["selected"]["checks"]["deflection"]
    assert found["demand"] == approx((1 + k_def) * instantaneous)


@pytest.mark.parametrize(("material", "gamma_M"), [("C24", 1.3), ("GL24h", 1.25)])
def test_the_partial_factor_follows_table_2_3(material, gamma_M):
    assert check("bending", rectangle(100, 600), {"My": 1}, material=material)["capacity"] == approx(0.8 * 24 / gamma_M)


@pytest.mark.parametrize(
    ("material", "h", "k_h"),
    [
        ("C24", 160, 1),
        ("C24", 140, (150 / 140) ** 0.2),
        ("C24", 41, (150 / 41) ** 0.2),
        ("C24", 40, 1.3),
        ("GL24h", 610, 1),
        ("GL24h", 590, (600 / 590) ** 0.1),
        ("GL24h", 232, (600 / 232) ** 0.1),
        ("GL24h", 231, 1.1),
    ],
)
def test_kh_follows_expressions_3_1_and_3_2(material, h, k_h):
    assert check("bending", rectangle(30, h), {"My": 1}, material=material)["k_hy"] == approx(k_h)
    assert check("tension", rectangle(30, h), {"N": 1}, material=material)["k_h"] == approx(k_h)


def test_glulam_bent_along_its_laminations_and_round_timber_have_no_size_factor():
    assert check("bending-z", JOIST, {"Mz": 1}, material="GL24h")["k_hz"] == 1
    assert check("bending", circle(100), {"My": 1})["k_hy"] == 1


@pytest.mark.parametrize(("section", "k_m"), [(rectangle(200, 200), 0.7), (circle(200), 1.0)])
def test_km_follows_6_1_6(section, k_m):
    alone = check("bending", section, {"My": 2e6})["utilization"]
    assert check("combined", section, {"My": 2e6, "Mz": 1e6})["utilization"] == approx(alone * (1 + k_m / 2))


def test_tension_adds_to_bending_linearly_and_compression_by_its_square():
    bent = 2e6 / (100 * 200**2 / 6) / (0.8 * 24 / 1.3)
    pulled, pressed = (5 / (0.8 * strength / 1.3) for strength in (14.5, 21))
    assert check("combined", JOIST, {"N": 1e5, "My": 2e6})["utilization"] == approx(pulled + bent)
    assert check("combined", JOIST, {"N": -1e5, "My": 2e6})["utilization"] == approx(pressed**2 + bent)


@pytest.mark.parametrize(("section", "area", "peak"), [(JOIST, 20000, 1.5), (circle(200), pi * 100**2, 4 / 3)])
def test_shear_acts_on_two_thirds_of_the_width(section, area, peak):
    found = check("shear", section, {"Vz": 1e4})
    assert (found["demand"], found["capacity"]) == approx((peak * 1e4 / (0.67 * area), 0.8 * 4 / 1.3))


@pytest.mark.parametrize(("material", "fc", "E", "beta_c"), [("C24", 21, 7400, 0.2), ("GL24h", 24, 9600, 0.1)])
@pytest.mark.parametrize("slenderness", [0.29, 0.31, 1, 2])
def test_kc_follows_expressions_6_25_to_6_29(material, fc, E, beta_c, slenderness):
    length = slenderness * pi * 100 / sqrt(12) * sqrt(E / fc)
    k = 0.5 * (1 + beta_c * (slenderness - 0.3) + slenderness**2)
    found = check("buckling-z", JOIST, {"N": -1}, material=material, buckling_length=length)
    assert found["k_cz"] == approx(min(1 / (k + sqrt(k**2 - slenderness**2)), 1))


@pytest.mark.parametrize(("side", "applies"), [(BELOW, False), (ABOVE, True)])
def test_a_column_is_a_beam_column_beyond_a_slenderness_of_0_3(side, applies):
    length = side * 0.3 * pi * 100 / sqrt(12) * sqrt(7400 / 21)
    assert ("beam-column-z" in check.answer(JOIST, {"N": -1, "My": 1}, buckling_length=length)["checks"]) == applies


@pytest.mark.parametrize(
    ("slenderness", "k_crit"), [(0.74, 1), (0.76, 0.99), (1.39, 1.56 - 0.75 * 1.39), (1.41, 1 / 1.41**2)]
)
def test_kcrit_follows_expressions_6_32_and_6_34(slenderness, k_crit):
    length = slenderness**2 * 0.78 * 50**2 * 7400 / (200 * 24)
    found = check("lateral-torsional-buckling", rectangle(50, 200), {"My": 1}, unbraced_length=length)
    assert found["capacity"] == approx(k_crit * 0.8 * 24 / 1.3)


def test_glulam_has_the_critical_stress_of_expression_6_31():
    found = check("lateral-torsional-buckling", rectangle(100, 600), {"My": 1}, material="GL24h", unbraced_length=8000)
    Iz, It, Wy = 600 * 100**3 / 12, 0.2983 * 600 * 100**3, 100 * 600**2 / 6
    assert found["sigma_m_crit"] == approx(pi * sqrt(9600 * Iz * 540 * It) / (8000 * Wy), rel=1e-3)


@pytest.mark.parametrize(("C1", "ratio"), [(1, 1), (1.13, 0.9), (1.24, 0.9), (1.26, 0.8), (2.5, 0.8)])
@pytest.mark.parametrize(("height", "depths"), [("top", 2), ("shear-centre", 0), ("bottom", -0.5)])
def test_the_effective_length_follows_table_6_1(C1, ratio, height, depths):
    held = {"unbraced_length": 5000, "moment_factor": C1, "load_height": height}
    assert check("lateral-torsional-buckling", JOIST, {"My": 1}, **held)["l_ef"] == approx(ratio * 5000 + depths * 200)


@pytest.mark.parametrize(
    ("material", "length", "clear", "k_c90"),
    [
        ("C24", 100, 401, 1.5),
        ("C24", 100, 399, 1),
        ("C24", 500, 401, 1.5),
        ("GL24h", 399, 401, 1.75),
        ("GL24h", 401, 401, 1),
        ("GL24h", 100, 399, 1),
    ],
)
def test_kc90_follows_6_1_5(material, length, clear, k_c90):
    bearing = {"force": 1, "length": length, "clear_distance": clear}
    assert check("bearing", JOIST, {}, material=material, bearing=bearing)["k_c90"] == k_c90


@pytest.mark.parametrize(
    ("length", "overhang", "clear", "effective"),
    [(100, 0, 900, 130), (100, 29, 900, 159), (100, 31, 900, 160), (20, 50, 900, 60), (100, 50, 40, 140)],
)
def test_a_contact_spreads_by_30_mm_but_no_more_than_its_length_or_the_room(length, overhang, clear, effective):
    bearing = {"force": 1000, "length": length, "overhang": overhang, "clear_distance": clear}
    assert check("bearing", JOIST, {}, bearing=bearing)["demand"] == approx(1000 / (100 * effective))


OWN = {"fm_k": 30, "fc0_k": 24, "fc90_k": 5.3, "E05": 9200}


@pytest.mark.parametrize(
    ("material", "k_c90"),
    [
        ("D30", 1),
        (OWN, 1),
        *((OWN | {"kind": k}, f) for k, f in (("hardwood", 1), ("softwood", 1.5), ("glulam", 1.75))),
    ],
)
def test_only_softwood_and_glulam_gain_by_kc90(material, k_c90):
    assert check("bearing", JOIST, {}, material=material, bearing={"force": 1, "length": 100})["k_c90"] == k_c90


@pytest.mark.parametrize(("material", "k_h"), [("D60", 1.5**0.2), ("D65", 1), (OWN | {"kind": "hardwood"}, 1)])
def test_a_hardwood_gains_by_kh_only_up_to_700_kg_per_cubic_metre(material, k_h):
    assert check("bending", rectangle(100, 100), {"My": 1}, material=material)["k_hy"] == approx(k_h)


def test_a_hardwood_has_the_critical_stress_of_expression_6_31():
    found = check("lateral-torsional-buckling", rectangle(50, 500), {"My": 1}, material="D30", unbraced_length=4000)
    Iz, It, Wy = 500 * 50**3 / 12, 0.312 * 500 * 50**3, 50 * 500**2 / 6
    assert found["sigma_m_crit"] == approx(3.14159 * (9200 * Iz * 575 * It) ** 0.5 / (found["l_ef"] * Wy), rel=1e-3)


def test_ones_own_glulam_is_checked_as_the_catalogues():
    own = {"kind": "glulam", "fm_k": 24, "fc0_k": 24, "E05": 9600}
    for name, forces in (("bending", {"My": 1e6}), ("buckling-z", {"N": -1e4})):
        mine, named = (check(name, JOIST, forces, material=m, buckling_length=3000) for m in (own, "GL24h"))
        assert mine["capacity"] == approx(named["capacity"])
