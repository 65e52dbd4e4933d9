"""Every cell and limit of EN 1993-1-1 that the checks use, against the standard's figures written out here."""

from dataclasses import replace
from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx

from tests.codes.support import ABOVE, BELOW, Checker, box, circle, rectangle, tube, welded
from tragwerk.catalogue import find_material, find_profile
from tragwerk.codes import States
from tragwerk.codes.en1993.standard import En1993
from tragwerk.codes.moment_factors import FRACTIONS, equivalent_moment_factor
from tragwerk.sections import SectionArrays

check = Checker("EN1993-1-1", "S355")
FY, E, EPSILON = 355, 210e3, sqrt(235 / 355)
ALPHA = {"a0": 0.13, "a": 0.21, "b": 0.34, "c": 0.49, "d": 0.76}
PUSH, BEND, BEND_Z = ("compression", {"N": -1}), ("bending", {"My": 1}), ("bending-z", {"Mz": 1})


def tee(b, h, tw, tf):
    return {"type": "tee", "b": b, "h": h, "tw": tw, "tf": tf}


def worked(name, section, material="S355", states=None, **options):
    """The values of a check of a section that no request can describe."""
    standard = En1993(material=find_material(material), **options)
    found = standard.assess(SectionArrays.of([section]), states)
    return {
        symbol: value
        for symbol, (value, _) in next(c for c in found.checks if c.name == name).working(0).values.items()
    }


# Each section is made from the flat width c of the part, which is 10 mm thick.
PARTS = {
    "outstand in compression": (lambda c: welded(2 * c + 10, 200, 10, 10), PUSH, (9, 10, 14)),
    "outstand in bending about z": (lambda c: welded(2 * c + 10, 200, 10, 10), BEND_Z, (9, 10, 14)),
    "flange of a tee": (lambda c: tee(2 * c + 10, 60, 10, 10), PUSH, (9, 10, 14)),
    "stem of a tee": (lambda c: tee(100, c + 10, 10, 10), PUSH, (9, 10, 14)),
    "web in compression": (lambda c: welded(100, c + 40, 10, 20), PUSH, (33, 38, 42)),
    "web in bending": (lambda c: welded(200, c + 40, 10, 20), BEND, (72, 83, 124)),
    "flange of a box": (lambda c: box(c + 20, 200, 10), BEND, (33, 38, 42)),
    "web of a box, bent about z": (lambda c: box(200, c + 20, 10), BEND_Z, (33, 38, 42)),
    "flange of a box, bent about z": (lambda c: box(c + 20, 200, 10), BEND_Z, (72, 83, 124)),
    "tube": (lambda c: tube(c * EPSILON, 10), BEND, (50, 70, 90)),
}


@pytest.mark.parametrize("part", PARTS)
def test_classes_follow_table_5_2(part):
    section, (name, forces), limits = PARTS[part]
    for within, limit in enumerate(limits, 1):
        at, beyond = (section(10 * limit * EPSILON * side) for side in (BELOW, ABOVE))
        assert check(name, at, forces)["class"] == within
        if within == 3 and part in ("tube", "outstand in bending about z"):
            assert "class 4" in check.refusal(beyond, forces)
        else:
            assert check(name, beyond, forces)["class"] == within + 1


@pytest.mark.parametrize(("h", "b"), [(15, 7), (11.5, 11.5), (14, 9)])
def test_an_angle_has_the_limits_of_table_5_2(h, b):
    for side, expected in ((BELOW, 3), (ABOVE, 4)):
        angle = replace(find_profile("L100x100x10"), h=0.01 * h * side, b=0.01 * b * side)
        assert worked("compression", angle, "S235", States(N=-1.0))["class"] == expected


@pytest.mark.parametrize(("within", "numerator"), [(1, 396), (2, 456)])
@pytest.mark.parametrize("alpha", [0.6, 0.9])
def test_a_plastic_web_in_bending_and_compression_follows_table_5_2(within, numerator, alpha):
    for side, expected in ((BELOW, within), (ABOVE, within + 1)):
        c = 10 * numerator * EPSILON / (13 * alpha - 1) * side
        forces = {"N": -(2 * alpha - 1) * c * 10 * FY, "My": 1}
        assert check("combined", welded(200, c + 40, 10, 20), forces)["class"] == expected


@pytest.mark.parametrize("psi", [-0.5, 0.5])
def test_an_elastic_web_in_bending_and_compression_follows_table_5_2(psi):
    for side, expected in ((BELOW, 3), (ABOVE, 4)):
        c = 10 * 42 * EPSILON / (0.67 + 0.33 * psi) * side
        forces = {"N": -(psi + 1) / 2 * (8000 + 10 * c) * FY, "My": 1}
        assert check("combined", welded(200, c + 40, 10, 20), forces)["class"] == expected


def test_the_flat_widths_of_rolled_sections_end_at_their_fillets_and_corners():
    for name, flange, web in (
        ("IPE400", ((180 - 8.6) / 2 - 21) / 13.5, (400 - 27 - 42) / 8.6),
        ("RHS200x100x8", (100 - 24) / 8, (200 - 24) / 8),
        ("UPE200", (80 - 6 - 13) / 11, (200 - 22 - 26) / 6),
    ):
        found = check("compression", name, {"N": -1})
        assert (found["c_t_flange"], found["c_t_web"]) == approx((flange, web))


def test_class_2_has_the_plastic_modulus_and_class_3_the_elastic_one():
    for outstand, plastic in ((9.9, True), (10.1, False)):
        b = 20 * outstand * EPSILON + 10
        modulus = b * 10 * 190 + 10 * 180**2 / 4 if plastic else (b * 200**3 - (b - 10) * 180**3) / (6 * 200)
        assert check("bending", welded(b, 200, 10, 10), {"My": 1})["capacity"] == approx(modulus * FY)


def curves(*names):
    return [ALPHA[name] for name in names]


@pytest.mark.parametrize(
    ("h_over_b", "tf", "usual", "s460"),
    [
        (1.21, 40, ("a", "b"), ("a0", "a0")),
        (1.21, 41, ("b", "c"), ("a", "a")),
        (1.21, 100, ("b", "c"), ("a", "a")),
        (1.2, 40, ("b", "c"), ("a", "a")),
        (1.2, 100, ("b", "c"), ("a", "a")),
        (1.2, 101, ("d", "d"), ("c", "c")),
        (1.21, 101, ("d", "d"), ("c", "c")),
    ],
)
def test_rolled_i_sections_have_the_curves_of_table_6_2(h_over_b, tf, usual, s460):
    section = replace(find_profile("HEM400"), h=0.4 * h_over_b, b=0.4, tf=tf / 1000)
    column = States(N=-1.0, buckling_y=3.0, buckling_z=3.0)
    for material, expected in (("S355", usual), ("S460", s460)):
        assert [worked(f"buckling-{axis}", section, material, column)["alpha"] for axis in "yz"] == curves(*expected)


@pytest.mark.parametrize(
    ("section", "cold_formed", "usual", "s460"),
    [
        (welded(300, 300, 12, 40), None, "bc", "bc"),
        (welded(300, 300, 12, 41), None, "cd", "cd"),
        ("RHS200x100x8", None, "aa", ("a0", "a0")),
        ("CHS168.3x8", None, "aa", ("a0", "a0")),
        ("HSS8x8x1/2", False, "aa", ("a0", "a0")),
        ("HSS8x8x1/2", None, "cc", "cc"),
        ("CFSHS100x8", None, "cc", "cc"),
        ("RHS200x100x8", True, "cc", "cc"),
        (tube(200, 10), True, "cc", "cc"),
        (box(100, 100, 8), True, "cc", "cc"),
        (box(100, 100, 8), None, "bb", "bb"),
        ("UPN200", None, "cc", "cc"),
        (tee(100, 80, 10, 10), None, "cc", "cc"),
        (rectangle(30, 60), None, "cc", "cc"),
        (circle(30), None, "cc", "cc"),
        ("L100x100x10", None, "bb", "bb"),
        ("L100x100x10", True, "bb", "bb"),
    ],
)
def test_other_sections_have_the_curves_of_table_6_2(section, cold_formed, usual, s460):
    for material, expected in (("S355", usual), ("S460", s460)):
        more = {"material": material, "buckling_length": 2000, "options": {"cold_formed": cold_formed}}
        assert [check(f"buckling-{axis}", section, {"N": -1}, **more)["alpha"] for axis in "yz"] == curves(*expected)


def test_torsional_buckling_takes_the_curve_of_z():
    lengths = {"y": 1000, "z": 1000, "torsional": 4000}
    assert check("buckling-torsional", "IPE300", {"N": -1}, buckling_length=lengths)["alpha"] == ALPHA["b"]


@pytest.mark.parametrize(("slenderness", "chi"), [(0.19, 1), (0.3, 0.9491), (1, 0.5399), (2, 0.1962)])
def test_curve_c_has_its_tabulated_reduction_factors(slenderness, chi):
    length = slenderness * pi * sqrt(E / FY) * 30 / 4
    found = check("buckling-y", circle(30), {"N": -1}, buckling_length=length, options={"gamma_M1": 1.1})
    assert found["capacity"] == approx(chi * pi * 15**2 * FY / 1.1, rel=3e-4)


@pytest.mark.parametrize(
    ("section", "general", "rolled"),
    [
        ("IPE300", "a", "b"),  # h / b is 2.
        ("IPE330", "b", "c"),
        (welded(200, 400, 10, 20), "c", "c"),
        (welded(200, 401, 10, 20), "d", "d"),
        ("UPN200", "d", "d"),
        (rectangle(20, 200), "d", "d"),
        ("RHS200x100x8", "d", "d"),
    ],
)
def test_lateral_torsional_buckling_has_the_curves_of_tables_6_4_and_6_5(section, general, rolled):
    for method, curve in (("general", general), ("rolled", rolled)):
        more = {"unbraced_length": 20000, "options": {"ltb_method": method}}
        assert check("lateral-torsional-buckling", section, {"My": 1}, **more)["alpha_LT"] == ALPHA[curve]


@pytest.mark.parametrize(("length", "C1"), [(800, 1), (3000, 1), (3000, 1.77), (3000, 4), (20000, 1.77)])
def test_the_method_for_rolled_sections_follows_6_57_and_6_58(length, C1):
    more = {"unbraced_length": length, "moment_factor": C1, "options": {"ltb_method": "rolled", "gamma_M1": 1.1}}
    found = check("lateral-torsional-buckling", "IPE300", {"My": 1}, **more)
    slenderness = sqrt(found["Wpl_y"] * FY / found["M_cr"])
    phi = 0.5 * (1 + 0.34 * (slenderness - 0.4) + 0.75 * slenderness**2)
    chi = min(1 / (phi + sqrt(phi**2 - 0.75 * slenderness**2)), 1, 1 / slenderness**2)
    f = min(1 - 0.5 * (1 - max(1 / sqrt(C1), 0.6)) * (1 - 2 * (slenderness - 0.8) ** 2), 1)
    assert found["capacity"] == approx(min(chi / f, 1, 1 / slenderness**2) * found["Wpl_y"] * FY / 1.1)


def test_a_hollow_section_is_spared_lateral_torsional_buckling_up_to_a_slenderness_of_0_4():
    def buckling(length):
        return check("lateral-torsional-buckling", "RHS200x100x8", {"My": 1}, unbraced_length=length)

    at_limit = 1000 * (0.4 / buckling(1000)["lambda_LT"]) ** 2
    plastic = check("bending", "RHS200x100x8", {"My": 1})["capacity"]
    assert buckling(at_limit * BELOW)["capacity"] == approx(plastic)
    assert buckling(at_limit * ABOVE)["capacity"] == approx(0.8504 * plastic, rel=1e-4)


def area(name):
    return find_profile(name).A * 1e6


@pytest.mark.parametrize(
    ("section", "eta", "along_z", "along_y"),
    [
        ("IPE400", 1, area("IPE400") - 2 * 180 * 13.5 + (8.6 + 42) * 13.5, 2 * 180 * 13.5),
        ("IPE600", 1.2, max(area("IPE600") - 2 * 220 * 19 + 60 * 19, 1.2 * 562 * 12), 2 * 220 * 19),
        ("UB762x267x134", 1.2, 1.2 * 719 * 12, 2 * 264.4 * 15.5),
        ("UPE200", 1, area("UPE200") - 2 * 80 * 11 + (6 + 13) * 11, 2 * 80 * 11),
        (welded(200, 400, 10, 20), 1.2, 1.2 * 360 * 10, 8000),
        (box(200, 300, 10, 12), 1, 2 * 276 * 10, 2 * 200 * 12),
        ("RHS200x100x8", 1, area("RHS200x100x8") * 2 / 3, area("RHS200x100x8") / 3),
        (tube(200, 10), 1, 2 * 190 * 10, 2 * 190 * 10),
        (rectangle(20, 100), 1, 2000, 2000),
    ],
)
def test_shear_areas_follow_6_2_6(section, eta, along_z, along_y):
    for name, force, expected in (("shear", "Vz", along_z), ("shear-y", "Vy", along_y)):
        found = check(name, section, {force: 1}, options={"eta": eta, "gamma_M0": 1.05})
        assert found["V_pl_Rd"] == approx(expected * FY / sqrt(3) / 1.05)


@pytest.mark.parametrize("eta", [1, 1.2])
def test_a_web_can_buckle_in_shear_beyond_72_epsilon_over_eta(eta):
    for side, buckles in ((BELOW, False), (ABOVE, True)):
        depth = 720 * EPSILON / eta * side
        assert ("V_b_Rd" in check("shear", welded(200, depth + 40, 10, 20), {"Vz": 1}, options={"eta": eta})) == buckles
        assert ("V_b_Rd" in check("shear-y", box(depth + 20, 300, 10), {"Vy": 1}, options={"eta": eta})) == buckles


GIRDER = welded(200, 400, 10, 20)
A, V_PL, W_PL, W_PL_Z = 11600, 3600 * FY / sqrt(3), 8000 * 190 + 10 * 360**2 / 4, 20 * 200**2 / 2 + 360 * 25


def test_shear_lowers_the_moment_beyond_half_its_resistance():
    assert "bending-shear" not in check.answer(GIRDER, {"Vz": 0.5 * V_PL * BELOW, "My": 1})["checks"]
    for ratio in (0.51, 0.9):
        found = check("bending-shear", GIRDER, {"Vz": ratio * V_PL, "My": 1})
        assert found["capacity"] == approx((W_PL - (2 * ratio - 1) ** 2 * 3600**2 / 40) * FY)


def test_shear_along_the_flanges_lowers_their_share_of_each_resistance():
    shear = {"Vy": 0.9 * 8000 * FY / sqrt(3)}
    assert check("bending-z-shear", GIRDER, shear | {"Mz": 1})["capacity"] == approx((W_PL_Z - 0.64 * 4e5) * FY)
    assert check("combined", GIRDER, shear | {"N": 1})["N_Rd"] == approx((A - 0.64 * 8000) * FY)


def test_high_shear_lowers_the_axial_resistance_of_the_whole_shear_area():
    """The figure is that of steelsnakes 0.0.1a11."""
    assert check("combined", "UC203x203x46", {"N": 1650e3, "Vz": 330e3})["utilization"] == approx(1.034, abs=1e-3)


@pytest.mark.parametrize("n", [0.1, 0.25, 0.6])
def test_an_i_section_under_axial_force_and_moments_follows_6_36_to_6_41(n):
    a = 3600 / A
    about_y = min((1 - n) / (1 - 0.5 * a), 1) * W_PL * FY
    about_z = (1 if n <= a else 1 - ((n - a) / (1 - a)) ** 2) * W_PL_Z * FY
    found = check("combined", GIRDER, {"N": n * A * FY, "My": 0.8 * about_y, "Mz": 0.8 * about_z})
    assert found["utilization"] == approx(0.8**2 + 0.8 ** max(5 * n, 1))


def test_the_share_of_the_web_stops_at_a_half():
    assert check("combined", welded(100, 400, 20, 10), {"N": 1e6, "My": 1e8})["a"] == 0.5


@pytest.mark.parametrize("n", [0.3, 0.7, 0.9])
def test_a_box_under_axial_force_and_moments_follows_6_39_to_6_41(n):
    area, plastic_y, plastic_z = 9600, (200 * 300**2 - 180 * 280**2) / 4, (300 * 200**2 - 280 * 180**2) / 4
    about_y, about_z = (1 - n) / 0.75 * plastic_y, (1 - n) / (1 - 0.5 * 3600 / area) * plastic_z
    forces = {"N": n * area * 235, "My": 0.9 * about_y * 235, "Mz": 0.9 * about_z * 235}
    expected = 2 * 0.9 ** min(1.66 / (1 - 1.13 * n**2), 6)
    assert check("combined", box(200, 300, 10), forces, material="S235")["utilization"] == approx(expected)


@pytest.mark.parametrize(
    ("section", "area", "plastic", "power"),
    [(rectangle(30, 100), 3000, 75000, 2), (tube(200, 10), pi * 1900, (200**3 - 180**3) / 6, 1.7)],
)
def test_bars_and_tubes_keep_their_share_of_the_moment(section, area, plastic, power):
    found = check("combined", section, {"N": 0.5 * area * FY, "My": 0.4 * plastic * FY})
    assert found["utilization"] == approx(0.4 / (1 - 0.5**power))


def test_class_3_adds_up_its_stresses():
    elastic = (220 * 200**3 - 210 * 180**3) / (6 * 200)
    found = check("combined", welded(220, 200, 10, 10), {"N": -0.3 * 6200 * FY, "My": 0.5 * elastic * FY})
    assert (found["class"], found["utilization"]) == approx((3, 0.8))


@pytest.mark.parametrize("length", [1000, 3000, 20000])
@pytest.mark.parametrize("unbraced", [False, True])
@pytest.mark.parametrize(
    ("section", "plastic", "like_i"),
    [("HEB200", True, True), ("HEA300", False, True), ("SHS200x10", True, False), ("SHS200x5", False, False)],
)
def test_the_interaction_factors_follow_tables_b_1_and_b_2(section, plastic, like_i, length, unbraced):
    more = {"buckling_length": length, "unbraced_length": length * unbraced}
    more["uniform_moment_factors"] = {"y": 0.9, "z": 0.7, "LT": 0.6}
    resistance = {axis: check(f"buckling-{axis}", section, {"N": -1}, **more) for axis in "yz"}
    force = 0.5 * resistance["z"]["capacity"]
    n_y, n_z = force / resistance["y"]["capacity"], 0.5
    y, z = resistance["y"]["lambda_bar"], resistance["z"]["lambda_bar"]
    if plastic:
        k_yy = 0.9 * min(1 + (y - 0.2) * n_y, 1 + 0.8 * n_y)
        k_zz = 0.7 * (
            min(1 + (2 * z - 0.6) * n_z, 1 + 1.4 * n_z) if like_i else min(1 + (z - 0.2) * n_z, 1 + 0.8 * n_z)
        )
        k_yz, k_zy = 0.6 * k_zz, 0.6 * k_yy
    else:
        k_yy, k_zz = 0.9 * min(1 + 0.6 * y * n_y, 1 + 0.6 * n_y), 0.7 * min(1 + 0.6 * z * n_z, 1 + 0.6 * n_z)
        k_yz, k_zy = k_zz, 0.8 * k_yy
    if unbraced and like_i:
        slope = (0.1 if plastic else 0.05) * n_z / (0.6 - 0.25)
        k_zy = min(0.6 + z, 1 - slope * z) if plastic and z < 0.4 else max(1 - slope * z, 1 - slope)
    about_y = check("lateral-torsional-buckling" if unbraced and like_i else "bending", section, {"My": 1}, **more)
    about_z = check("bending-z", section, {"Mz": 1})
    found = check.answer(
        section, {"N": -force, "My": 0.2 * about_y["capacity"], "Mz": 0.1 * about_z["capacity"]}, **more
    )
    assert found["checks"]["beam-column-y"]["utilization"] == approx(n_y + 0.2 * k_yy + 0.1 * k_yz)
    assert found["checks"]["beam-column-z"]["utilization"] == approx(n_z + 0.2 * k_zy + 0.1 * k_zz)


@pytest.mark.parametrize(
    ("end", "psi", "span", "Cm"),
    [
        (1, 1, 1, 1),
        (1, 0, 0.5, 0.6),
        (1, -0.4, 0.3, 0.44),
        (1, -1, 0, 0.4),
        (1, 1, 0.5, 0.2 + 0.8 * 0.5),
        (1, 1, 0.1, 0.4),
        (1, 1, -0.5, 0.1 + 0.8 * 0.5),
        (1, -0.5, -0.8, 0.1 * 1.5 + 0.8 * 0.8),
        (0, 1, 1, 0.95),
        (0.5, 1, 1, 0.95 + 0.05 * 0.5),
        (-0.5, 1, 1, 0.95 - 0.05 * 0.5),
        (-0.5, -0.2, 1, 0.95 - 0.05 * 0.5 * (1 - 0.4)),
    ],
)
def test_cm_follows_table_b_3(end, psi, span, Cm):
    moments = np.interp(FRACTIONS, [0, 0.5, 1], [end, span, psi * end])
    assert [equivalent_moment_factor(each) for each in (moments, -moments[::-1])] == approx([Cm, Cm])


def test_each_partial_factor_divides_its_own_resistances():
    options = {"gamma_M0": 1.05, "gamma_M1": 1.1, "gamma_M2": 1.3, "net_area_ratio": 0.7}
    assert check("compression", GIRDER, {"N": -1}, material="S235", options=options)["capacity"] == approx(
        A * 235 / 1.05
    )
    assert check("bending", GIRDER, {"My": 1}, options=options)["capacity"] == approx(W_PL * FY / 1.05)
    for name, symbol in (("tension", "N_t_Rd"), ("combined", "N_Rd")):
        assert check(name, GIRDER, {"N": 1, "My": 1}, options=options)[symbol] == approx(0.9 * 0.7 * A * 490 / 1.3)


def test_steel_is_covered_up_to_s460():
    assert check("tension", GIRDER, {"N": 1}, material={"fy": 460})["capacity"] == approx(A * 460)
    assert "EN 1993-1-12" in check.refusal(GIRDER, {"N": 1}, material={"fy": 461})


def test_buckling_of_members_and_of_webs_takes_gamma_m1():
    more = {"buckling_length": 4000, "unbraced_length": 4000}
    forces = {"N": -1, "Vz": 1, "My": 1e6, "Mz": 1e6}
    plain, factored = (
        check.answer(welded(200, 800, 8, 20), forces, options={"gamma_M1": gamma}, **more)["checks"]
        for gamma in (1, 1.2)
    )
    for name in ("shear", "buckling-y", "buckling-z", "lateral-torsional-buckling", "beam-column-y", "beam-column-z"):
        assert factored[name]["utilization"] == approx(1.2 * plain[name]["utilization"], rel=1e-5), name


def test_a_beam_column_that_twists_more_freely_than_it_sways_takes_its_torsional_resistance():
    lengths = {"y": 1000, "z": 1000, "torsional": 8000}
    found = check.answer("IPE200", {"N": -1e5, "My": 1}, buckling_length=lengths)["checks"]
    assert found["buckling-torsional"]["utilization"] > 1.2 * found["buckling-z"]["utilization"]
    assert found["beam-column-z"]["utilization"] == approx(found["buckling-torsional"]["utilization"])


@pytest.mark.parametrize(("unbraced", "CmLT"), [(6000, 0.5), (3000, 1)])
def test_cmlt_is_cmy_only_over_the_same_length(unbraced, CmLT):
    more = {"buckling_length": 6000, "unbraced_length": unbraced, "uniform_moment_factors": {"y": 0.5}}
    assert check("beam-column-z", "IPE300", {"N": -1e5, "My": 1e7}, **more)["CmLT"] == CmLT


@pytest.mark.parametrize("length", [300, 1500, 4000])
def test_an_angle_connected_by_one_leg_follows_bb_1_2(length):
    angle, more = find_profile("L100x100x10"), {"buckling_length": length, "options": {"angle_connection": "one-leg"}}
    about_v, about_leg = (length / (1000 * sqrt(I / angle.A) * pi * sqrt(E / FY)) for I in (angle.Iv, angle.Iz))
    expected = max(about_v, 0.35 + 0.7 * about_v, 0.5 + 0.7 * about_leg)
    assert check("buckling-z", angle.id, {"N": -1}, **more)["lambda_bar"] == approx(expected)
