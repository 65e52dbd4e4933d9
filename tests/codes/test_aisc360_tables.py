"""Every cell and limit of AISC 360-16 that the checks use, against the specification's figures written out here.

The formulas hold in any units. These tests take N and mm, with a steel whose √(E / Fy) is 25.
"""

from dataclasses import replace
from math import pi, sqrt

import numpy as np
import pytest
from pytest import approx

from tests.codes.support import ABOVE, BELOW, Checker, box, circle, rectangle, tube, welded
from tests.support import warning_codes
from tragwerk.catalogue import Material, find_profile
from tragwerk.catalogue.material import StrengthStep
from tragwerk.codes import States
from tragwerk.codes.aisc360.standard import Aisc360
from tragwerk.codes.moment_factors import FRACTIONS, aisc_cb, aisc_cm
from tragwerk.sections import SectionArrays, shapes

FY, FU, E, ROOT = 320, 450, 200e3, 25
check = Checker("AISC360", {"fy": FY, "fu": FU, "E": E})
STEEL = Material(id="custom", kind="custom", E=E * 1e6, strengths=(StrengthStep(np.inf, FY * 1e6, FU * 1e6),))
BEAM = welded(200, 400, 10, 20)


def plated(kind, flange, web):
    """A section of this kind, with plates of 10 mm and these ratios of width to thickness. Returns it in SI."""
    b = {
        "i": 2 * flange,
        "welded-i": 2 * flange,
        "tee": 2 * flange,
        "rectangular-hollow": flange + 3,
        "box": flange + 2,
    }
    h = {"tee": web, "angle": web, "rectangular-hollow": web + 3}
    make = shapes.box if kind in ("rectangular-hollow", "box") else shapes.welded_i
    return replace(make(b.get(kind, flange) / 100, h.get(kind, web + 2) / 100, 0.01, 0.01), kind=kind)


def assess(section, method="LRFD", **states):
    return Aisc360(material=STEEL, method=method).assess(SectionArrays.of([section]), States(**states))


def worked(name, section, method="LRFD", **states):
    """The values of one check, in SI."""
    found = assess(section, method, **states)
    assert found.gap(0) is None
    working = next(working for working in found.workings(0) if working.name == name)
    return {"clause": working.clause} | {symbol: value for symbol, (value, _) in working.values.items()}


@pytest.mark.parametrize(
    ("name", "section", "forces", "more", "phi", "omega"),
    [
        ("tension", BEAM, {"N": 1}, {}, 0.9, 1.67),
        ("tension", BEAM, {"N": 1}, {"net_area_ratio": 0.7}, 0.75, 2.0),
        ("compression", BEAM, {"N": -1}, {}, 0.9, 1.67),
        ("bending", BEAM, {"My": 1}, {}, 0.9, 1.67),
        ("shear", BEAM, {"Vz": 1}, {}, 0.9, 1.67),
        ("shear", "W18x50", {"Vz": 1}, {}, 1.0, 1.5),
        ("shear", "C15x33.9", {"Vz": 1}, {}, 0.9, 1.67),
        ("shear-y", "W18x50", {"Vy": 1}, {}, 0.9, 1.67),
        ("torsion", tube(200, 10), {"T": 1}, {}, 0.9, 1.67),
    ],
)
def test_each_limit_state_has_its_factors(name, section, forces, more, phi, omega):
    lrfd, asd = (check(name, section, forces, options=more | {"method": method}) for method in ("LRFD", "ASD"))
    nominal = next(value for symbol, value in lrfd.items() if symbol.endswith("_n"))
    assert (lrfd["capacity"], asd["capacity"]) == approx((phi * nominal, nominal / omega))


def test_tension_is_the_lesser_of_yielding_and_rupture():
    at_limit = 0.9 * FY / (0.75 * FU)
    for ratio, expected in ((at_limit * 1.01, 0.9 * FY), (at_limit * 0.99, 0.99 * 0.9 * FY)):
        assert check("tension", BEAM, {"N": 1}, options={"net_area_ratio": ratio})["capacity"] == approx(
            expected * 11600
        )


@pytest.mark.parametrize(("ratio", "share"), [(1, 0.658), (2.24, 0.658**2.24), (2.26, 0.877 / 2.26)])
def test_the_column_curve_follows_e3(ratio, share):
    length = pi * ROOT * sqrt(ratio) * 40 / 4
    assert check("buckling-y", circle(40), {"N": -1}, buckling_length=length)["F_cr"] == approx(share * FY)


@pytest.mark.parametrize(("side", "warned"), [(BELOW, False), (ABOVE, True)])
def test_a_slenderness_beyond_200_is_warned_of(side, warned):
    assert ("very-slender" in warning_codes(check.answer(circle(40), {"N": -1}, buckling_length=2000 * side))) == warned


@pytest.mark.parametrize(
    ("kind", "part", "count", "limit", "c1", "c2"),
    [
        ("i", "flange", 4, 0.56, 0.22, 1.49),
        ("i", "web", 1, 1.49, 0.18, 1.31),
        ("welded-i", "flange", 4, 0.64 * sqrt(0.76), 0.22, 1.49),
        ("welded-i", "web", 1, 1.49, 0.18, 1.31),
        ("channel", "flange", 2, 0.56, 0.22, 1.49),
        ("channel", "web", 1, 1.49, 0.18, 1.31),
        ("tee", "flange", 2, 0.56, 0.22, 1.49),
        ("tee", "web", 1, 0.75, 0.22, 1.49),
        ("angle", "flange", 1, 0.45, 0.22, 1.49),
        ("angle", "web", 1, 0.45, 0.22, 1.49),
        ("rectangular-hollow", "flange", 2, 1.40, 0.20, 1.38),
        ("rectangular-hollow", "web", 2, 1.40, 0.20, 1.38),
        ("box", "flange", 2, 1.49, 0.18, 1.31),
        ("box", "web", 2, 1.49, 0.18, 1.31),
    ],
)
def test_slender_elements_follow_tables_b4_1a_and_e7_1(kind, part, count, limit, c1, c2):
    def lost(times):
        section = plated(kind, **{"flange": 6, "web": 6, part: times * limit * ROOT})
        return section.A - worked("compression", section, N=-1.0)["P_n"] / (FY * 1e6)

    assert lost(BELOW) == approx(0, abs=1e-12)
    assert lost(1.002) > 1e-9
    width = count * 2 * limit * ROOT * 1e-4
    assert 1 - lost(2) / width == approx((1 - c1 * c2 / 2) * c2 / 2, rel=3e-3)  # The table rounds c2.


def test_a_long_column_keeps_more_of_its_slender_web():
    found = check("buckling-z", welded(200, 840, 10, 20), {"N": -1}, buckling_length=3000)
    reach = 1.308 * 1.49 * ROOT / 80 * sqrt(FY / found["F_cr"])
    assert found["A_e"] == approx(8000 + 8000 * (1 - 0.18 * reach) * reach, rel=1e-3)


@pytest.mark.parametrize(("web", "k_c"), [(20, 0.76), (64, 0.5), (140, 0.35)])
def test_kc_lies_between_0_35_and_0_76(web, k_c):
    assert worked("bending", plated("welded-i", 30, web), My=1.0)["k_c"] == approx(k_c)


@pytest.mark.parametrize(("wall", "share"), [(0.109, 1), (0.12, 0.038 / 0.12 + 2 / 3), (0.449, 0.038 / 0.449 + 2 / 3)])
def test_a_round_tube_in_compression_follows_e7_2(wall, share):
    found = check("compression", tube(wall * 625, 1), {"N": -1})
    assert found["P_n"] == approx(share * FY * found["A_g"])


@pytest.mark.parametrize("forces", [{"N": -1}, {"My": 1}])
def test_a_round_tube_is_refused_from_0_45_e_over_fy(forces):
    assert "F8" in check.refusal(tube(0.45 * 625 * ABOVE, 1), forces)


@pytest.mark.parametrize(("ratio", "effective"), [(79, 72 + 0.75 * 79), (81, 32 + 1.25 * 81), (134, 32 + 1.25 * 134)])
def test_an_angle_loaded_by_one_leg_follows_e5(ratio, effective):
    angle = find_profile("L100x100x10")
    more = {"buckling_length": ratio * 1000 * sqrt(angle.Iz / angle.A), "options": {"angle_connection": "one-leg"}}
    assert check("buckling-z", angle.id, {"N": -1}, **more)["F_e"] == approx(pi**2 * E / effective**2)


def test_e5_ends_at_a_slenderness_of_200_and_at_legs_of_1_7_to_1():
    angle, options = find_profile("L100x100x10"), {"angle_connection": "one-leg"}
    length = 135 * 1000 * sqrt(angle.Iz / angle.A)
    assert "E5" in check.refusal(angle.id, {"N": -1}, buckling_length=length, options=options)
    assert "E5" in check.refusal("L100x50x8", {"N": -1}, buckling_length=500, options=options)
    assert check("buckling-z", "L120x80x8", {"N": -1}, buckling_length=500, options=options)["capacity"] > 0


@pytest.mark.parametrize(("side", "twists"), [(BELOW, False), (ABOVE, True)])
def test_an_angle_is_checked_for_twisting_beyond_0_71(side, twists):
    angle = replace(find_profile("L100x100x10"), h=0.01 * 0.71 * ROOT * side)
    names = [working.name for working in assess(angle, N=-1.0, buckling_y=1.0, buckling_z=1.0).workings(0)]
    assert ("buckling-torsional" in names) == twists


def moments(section, axis="y"):
    """The nominal, plastic and yield moments."""
    plastic, elastic = (section.Wpl_y, section.Wy) if axis == "y" else (section.Wpl_z, section.Wz)
    nominal = worked("bending" if axis == "y" else "bending-z", section, **{f"M{axis}": 1.0})["M_n"]
    return nominal, FY * 1e6 * plastic, FY * 1e6 * elastic


@pytest.mark.parametrize(
    ("kind", "axis", "noncompact"), [("i", "y", 1.0), ("welded-i", "y", 0.95 * sqrt(0.76 / 0.7)), ("i", "z", 1.0)]
)
def test_flanges_in_flexure_follow_table_b4_1b(kind, axis, noncompact):
    for flange in (0.38 * BELOW, 0.39, noncompact * BELOW, noncompact * ABOVE):
        nominal, plastic, yielding = moments(plated(kind, flange * ROOT, 20), axis)
        plastic = min(plastic, 1.6 * yielding)
        expected = plastic - (plastic - 0.7 * yielding) * max(flange - 0.38, 0) / (noncompact - 0.38)
        if flange > noncompact:
            expected = (0.9 * 0.76 if axis == "y" else 0.69) * yielding / flange**2
        assert nominal == approx(expected)


@pytest.mark.parametrize("kind", ["i", "welded-i"])
def test_webs_in_flexure_follow_table_b4_1b(kind):
    for web in (3.76 * BELOW, 3.8, 5.70 * BELOW):
        nominal, plastic, yielding = moments(plated(kind, 9, web * ROOT))
        assert nominal == approx(plastic - (plastic - yielding) * max(web - 3.76, 0) / (5.70 - 3.76))
    assert assess(plated(kind, 9, 5.70 * ROOT * ABOVE), My=1.0).gap(0).clause.endswith("F5")


@pytest.mark.parametrize("limits", [(0.38, 1), (0.2, 3.76)])
def test_a_channel_is_covered_while_it_is_compact(limits):
    for side, covered in ((BELOW, True), (ABOVE, False)):
        assert assess(plated("channel", *(side * limit * ROOT for limit in limits)), My=1.0).covered()[0] == covered


@pytest.mark.parametrize(("kind", "noncompact", "factor"), [("rectangular-hollow", 1.40, 0.38), ("box", 1.49, 0.34)])
def test_the_flanges_of_hollow_sections_follow_f7_2(kind, noncompact, factor):
    for flange in (1.12 * BELOW, 1.13, noncompact * BELOW, noncompact * ABOVE, 2.5):
        section = plated(kind, flange * ROOT, 40)
        nominal, plastic, yielding = moments(section)
        expected = min(plastic - (plastic - yielding) * (3.57 * flange - 4), plastic)
        if flange > noncompact:
            lost = 0.01 * ROOT * max(flange - 1.92 * (1 - factor / flange), 0)
            expected = FY * 1e6 * (section.Iy - lost * (section.h**3 - (section.h - 0.02) ** 3) / 12) / (section.h / 2)
        assert nominal == approx(expected)
        assert moments(plated(kind, 40, flange * ROOT), "z")[0] == approx(expected)


@pytest.mark.parametrize("kind", ["rectangular-hollow", "box"])
def test_the_webs_of_hollow_sections_follow_f7_3(kind):
    for web in (2.42 * BELOW, 2.43, 5.70 * BELOW):
        nominal, plastic, yielding = moments(plated(kind, 20, web * ROOT))
        assert nominal == approx(plastic - (plastic - yielding) * (0.305 * web - 0.738) * (web > 2.42))
    assert assess(plated(kind, 20, 5.70 * ROOT * ABOVE), My=1.0).gap(0).clause.endswith("F7.3")


@pytest.mark.parametrize("wall", [0.069, 0.0705, 0.08, 0.309, 0.311])
def test_a_round_tube_in_flexure_follows_f8(wall):
    nominal, plastic, yielding = moments(shapes.tube(wall * 6.25, 0.01))
    local = (0.021 / wall + 1 if wall < 0.31 else 0.33 / wall) * yielding
    assert nominal == approx(min(plastic, local) if wall > 0.07 else plastic)


def test_a_solid_bar_yields_at_no_more_than_1_6_times_its_elastic_moment():
    assert check("bending", circle(100), {"My": 1})["M_n"] == approx(1.6 * FY * pi * 100**3 / 32)
    assert check("bending", rectangle(100, 100), {"My": 1})["M_n"] == approx(FY * 100**3 / 4)


def buckling_moment(section, length, Cb=1.0):
    return worked("lateral-torsional-buckling", section, My=1.0, unbraced_length=length, C1=Cb)["M_n"]


def assert_three_ranges(section, upper, L_p, L_r, elastic):
    lower = 0.7 * FY * 1e6 * section.Wy
    assert buckling_moment(section, L_p * BELOW, 0.9) == approx(upper)
    for share in (0.01, 0.99):
        assert buckling_moment(section, L_p + share * (L_r - L_p)) == approx(upper - share * (upper - lower))
    assert buckling_moment(section, 1.01 * L_r, 1.1) == approx(1.1 * elastic(1.01 * L_r))
    assert buckling_moment(section, L_r, 3) == approx(upper)


@pytest.mark.parametrize("name", ["W18x50", "C15x33.9", "noncompact web"])
def test_lateral_torsional_buckling_follows_f2_2_and_f4_2(name):
    section = find_profile(name) or shapes.welded_i(0.3, 1.24, 0.01, 0.02)
    arm, radius = section.h - section.tf, sqrt(sqrt(section.Iz * section.Iw) / section.Wy)
    L_p = 1.76 * sqrt(section.Iz / section.A) * ROOT
    if name == "noncompact web":
        radius = 0.3 / sqrt(12 * (1 + 1.2 * 0.01 / (0.3 * 0.02) / 6))
        L_p = 1.1 * radius * ROOT
    j = section.It / (section.Wy * arm) * (arm / 2 * sqrt(section.Iz / section.Iw) if name[0] == "C" else 1)
    L_r = 1.95 * radius * 625 / 0.7 * sqrt(j + sqrt(j**2 + 6.76 * (0.7 / 625) ** 2))

    def elastic(length):
        return pi**2 * E * 1e6 / (length / radius) ** 2 * sqrt(1 + 0.078 * j * (length / radius) ** 2) * section.Wy

    assert_three_ranges(section, moments(section)[0], L_p, L_r, elastic)


def test_lateral_torsional_buckling_of_a_hollow_section_follows_f7_4():
    section = find_profile("RHS200x100x8")
    _, plastic, yielding = moments(section)
    stiffness = E * 1e6 * sqrt(section.Iz / section.A) * sqrt(section.It * section.A)
    L_p, L_r = 0.13 * stiffness / plastic, 2 * stiffness / (0.7 * yielding)
    assert_three_ranges(section, plastic, L_p, L_r, lambda length: 2 * stiffness / length)


@pytest.mark.parametrize(
    ("slenderness", "share"),
    [(0.079, 1.5), (0.081, 1.52 - 0.274 * 0.081), (1.89, 1.52 - 0.274 * 1.89), (1.91, 1.9 / 1.91)],
)
def test_lateral_torsional_buckling_of_a_bar_follows_f11_2(slenderness, share):
    bar = shapes.rectangle(0.02, 0.2)
    assert buckling_moment(bar, slenderness * 625 * 0.02**2 / 0.2) == approx(share * FY * 1e6 * bar.Wy)


@pytest.mark.parametrize(("side", "phi"), [(BELOW, 1.0), (ABOVE, 0.9)])
def test_a_rolled_web_is_stocky_in_shear_up_to_2_24(side, phi):
    assert worked("shear", plated("i", 9, 2.24 * ROOT * side), Vz=1.0)["phi"] == phi


@pytest.mark.parametrize("kind", ["i", "welded-i", "channel"])
@pytest.mark.parametrize("times", [0.99, 1.01, 2])
def test_the_shear_strength_of_a_web_follows_g2_1(kind, times):
    section = plated(kind, 9, times * 1.10 * sqrt(5.34) * ROOT)
    assert worked("shear", section, Vz=1.0)["V_n"] == approx(0.6 * FY * 1e6 * section.h * 0.01 * min(1 / times, 1))


@pytest.mark.parametrize(
    ("kind", "axis", "k_v", "widths"),
    [
        ("rectangular-hollow", "z", 5, 2),
        ("rectangular-hollow", "y", 5, 2),
        ("box", "z", 5, 2),
        ("box", "y", 5, 2),
        ("i", "y", 1.2, 4),
        ("welded-i", "y", 1.2, 4),
        ("channel", "y", 1.2, 2),
    ],
)
def test_walls_and_flanges_in_shear_follow_g4_and_g6(kind, axis, k_v, widths):
    for ratio, C_v2 in ((1.09, 1), (1.11, 1.1 / 1.11), (1.36, 1.1 / 1.36), (1.38, 1.51 / 1.38**2)):
        slenderness = ratio * sqrt(k_v) * ROOT
        section = plated(kind, 20, slenderness) if axis == "z" else plated(kind, slenderness, 20)
        found = worked("shear" if axis == "z" else "shear-y", section, **{f"V{axis}": 1.0})
        assert found["V_n"] == approx(0.6 * FY * 100 * widths * slenderness * C_v2)


@pytest.mark.parametrize(("wall", "stress"), [(50, 0.6 * FY), (200, 0.78 * E / 200**1.5)])
def test_a_round_tube_in_shear_follows_g5(wall, stress):
    assert check("shear", tube(wall, 1), {"Vz": 1})["V_n"] == approx(stress * pi * (wall - 1) / 2)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(("axial", "total"), [(0.199, 0.199 / 2 + 0.5), (0.201, 0.201 + 8 / 9 * 0.5)])
def test_the_interaction_follows_h1_1(sign, axial, total):
    stocky = box(200, 200, 10)
    P_c, M_c = 0.9 * FY * 7600, 0.9 * FY * (200**3 - 180**3) / 4
    found = check("combined", stocky, {"N": sign * axial * P_c, "My": 0.3 * M_c, "Mz": 0.2 * M_c})
    assert found["utilization"] == approx(total)


@pytest.mark.parametrize(("method", "alpha"), [("LRFD", 1), ("ASD", 1.6)])
def test_b1_follows_appendix_8(method, alpha):
    section = find_profile("W8x31")
    euler = pi**2 * E * 1e6 * section.Iy / 8**2
    states = {"N": -0.25 * euler, "My": 1e4, "buckling_y": 8.0, "amplify": True}
    assert worked("beam-column", section, method, **states, Cmy=0.9)["B1_y"] == approx(0.9 / (1 - alpha * 0.25))
    plain = assess(section, method, **states | {"amplify": False}).utilization()
    assert assess(section, method, **states, Cmy=0.4).utilization() == plain


@pytest.mark.parametrize(("method", "alpha"), [("LRFD", 1), ("ASD", 1.6)])
@pytest.mark.parametrize(("side", "warned"), [(0.999, False), (1.001, True)])
def test_given_moments_are_said_to_need_second_order_where_b1_exceeds_1_05(method, alpha, side, warned):
    force = side * (1 - 1 / 1.05) / alpha * pi**2 * E * (200**4 - 180**4) / 12 / 8000**2
    more = {"buckling_length": {"y": 8000, "z": 0}, "options": {"method": method}}
    for moment, expected in (("My", warned), ("Mz", False)):
        answer = check.answer(box(200, 200, 10), {"N": -force, moment: 1e6}, **more)
        assert ("second-order-forces" in warning_codes(answer)) == expected


@pytest.mark.parametrize(
    ("moments", "Cb", "Cm"),
    [
        (np.ones_like(FRACTIONS), 1.0, 1.0),
        (FRACTIONS, 1.67, 0.6),
        (1 - 2 * FRACTIONS, 2.27, 0.2),
        (4 * FRACTIONS * (1 - FRACTIONS), 1.14, 1.0),
        (1 - np.abs(1 - 2 * FRACTIONS), 1.32, 1.0),
    ],
)
def test_cb_and_cm_are_those_of_the_manual(moments, Cb, Cm):
    assert (aisc_cb(moments, 1.0), aisc_cm(moments)) == approx((Cb, Cm), abs=5e-3)
