"""The elastic checks of tees, polygons and built-up sections, and the historic column formulas. In N and mm."""

import math

import pytest
from pytest import approx

from tests.agreement.routes import as_frame, beam, design, uniform, worst_checks
from tests.codes.support import Checker, circle, rectangle, welded
from tests.sections.test_built_up import CAST, RIVETED, built
from tests.support import post, refused, warning_codes

KGF_CM2 = 0.0980665
STEEL = {"E": 200000, "G": 80000, "fy": 220, "fu": 320}
iron, cast = Checker("allowable-stress", "flusseisen"), Checker("allowable-stress", "gusseisen")
en, aisc = Checker("EN1993-1-1", STEEL), Checker("AISC360", STEEL)
STOCKY = RIVETED | {"stocky": True, "connector_spacing": 0}
PLATES = built({"section": rectangle(10, 370)}, {"section": rectangle(200, 15), "z": 185, "mirror": ["z"]}, stocky=True)
HOLED_BELOW = PLATES | {"holes": [{"b": 40, "h": 15, "y": 30, "z": -200, "mirror": ["y"]}]}
PAIR = built({"section": rectangle(20, 100), "y": 40, "mirror": ["y"]}, stocky=True)
TEE = {"type": "tee", "b": 100, "h": 200, "tw": 10, "tf": 20}


def figures(section):
    return post("/v1/sections/properties", {"section": section})


def test_a_riveted_girder_is_checked_on_its_net_section():
    found = iron.answer(RIVETED, {"My": 450e6, "Vz": 300e3, "N": 1e5}, unbraced_length=5000)
    stresses = {name: found["checks"][name]["demand"] for name in ("bending", "shear", "tension", "combined")}
    expected = {"bending": 63.293, "shear": 33.626, "tension": 1e5 / 21902, "combined": 63.293 + 1e5 / 21902}
    assert stresses == approx(expected, rel=1e-3)
    assert found["checks"]["lateral-torsional-buckling"]["utilization"] == approx(1.1929, rel=0.005)
    assert "local-buckling-not-checked" in warning_codes(found)


def test_cast_iron_holds_each_fibre_to_the_limit_of_its_sign():
    top, bottom, pull, push = 2076097, 4351017, 250 * KGF_CM2, 500 * KGF_CM2
    own = {"allowable_tension": pull, "allowable_compression": push}
    for material in ("gusseisen", own):
        sagging, hogging = (cast("bending", CAST, {"My": M}, material=material) for M in (1e8, -1e8))
        assert (sagging["demand"], sagging["capacity"]) == approx((1e8 / top, push))
        assert (hogging["demand"], hogging["capacity"]) == approx((1e8 / top, pull))
    both = cast("combined", CAST, {"My": 1e8, "N": 2e5})
    assert (both["demand"], both["capacity"]) == approx((1e8 / bottom + 2e5 / 26637.5, pull))


@pytest.mark.parametrize(("check", "factor"), [(en, 220), (aisc, 0.9 * 220)])
def test_holes_count_only_where_bending_pulls(check, factor):
    found = figures(HOLED_BELOW)
    assert check("bending", HOLED_BELOW, {"My": 1e8})["capacity"] == approx(factor * found["net"]["Wy_bottom"])
    assert check("bending", HOLED_BELOW, {"My": -1e8})["capacity"] == approx(factor * found["net"]["Wy_top"])


def test_tension_fractures_the_net_section_without_being_stocky():
    holed = built({"section": rectangle(100, 10)}, holes=[{"b": 30, "h": 10}])
    assert en("tension", holed, {"N": 1})["capacity"] == approx(0.9 * 700 * 320 / 1.25)
    assert aisc("tension", holed, {"N": 1})["capacity"] == approx(0.75 * 700 * 320)
    assert en("compression", holed | {"stocky": True}, {"N": -1})["capacity"] == approx(1000 * 220)


@pytest.mark.parametrize("check", [en, aisc])
@pytest.mark.parametrize("forces", [{"N": -1}, {"My": 1}, {"Vz": 1}])
def test_a_steel_standard_needs_to_be_told_that_the_section_is_stocky(check, forces):
    assert "'stocky'" in check.refusal(RIVETED, forces)
    assert check.answer(STOCKY, forces)["passes"]


def test_shear_yields_at_the_centroid():
    assert en("shear", STOCKY, {"Vz": 1})["capacity"] == approx(8921.8 * 220 / math.sqrt(3), rel=1e-3)
    assert aisc("shear", STOCKY, {"Vz": 1})["capacity"] == approx(0.9 * 0.6 * 220 * 8921.8, rel=1e-3)
    assert "battens" in en.refusal(PAIR, {"Vy": 1})


def test_three_plates_have_the_critical_moment_of_a_welded_i_and_the_curves_c_and_d():
    forces, lengths = {"My": 5e7, "N": -1e5}, {"unbraced_length": 6000, "buckling_length": 6000}
    section = PLATES | {"connector_spacing": 0}
    one, other = (en("lateral-torsional-buckling", s, forces, **lengths) for s in (section, welded(200, 400, 10, 15)))
    assert one["M_cr"] == approx(other["M_cr"], rel=0.015)
    assert (one["alpha_LT"], one["class"], en("buckling-y", section, forces, **lengths)["alpha"]) == (0.76, 3, 0.49)
    long = aisc("lateral-torsional-buckling", section, {"My": 1}, unbraced_length=12000)
    assert long["capacity"] == approx(0.9 * long["M_cr"])


@pytest.mark.parametrize("sign", [1, -1])
def test_a_tees_critical_moment_lies_below_that_of_the_monosymmetric_theory(sign):
    """Kitipornchai and Trahair's closed form for a uniform moment, with βy integrated over the two plates."""
    s, length = figures(TEE), 4000
    plates = [(100, 180 - s["cz"], 200 - s["cz"]), (10, -s["cz"], 180 - s["cz"])]
    wagner = sum(b * (z1**4 - z0**4) / 4 + b**3 * (z1**2 - z0**2) / 24 for b, z0, z1 in plates)
    beta, euler = sign * (2 * s["z0"] - wagner / s["Iy"]), math.pi**2 * 200000 * s["Iz"] / length**2
    exact = euler * (beta / 2 + math.sqrt(beta**2 / 4 + s["Iw"] / s["Iz"] + 80000 * s["It"] / euler))
    found = en("lateral-torsional-buckling", TEE | {"stocky": True}, {"My": sign}, unbraced_length=length)["M_cr"]
    assert 0.1 < found / exact < 1


def test_a_battened_strut_adds_its_parts_slenderness_about_the_axis_that_misses_them():
    pair, lengths = PAIR | {"connector_spacing": 300}, {"buckling_length": 3000}
    found = iron.answer(pair, {"N": -1e4}, **lengths)
    about_y, about_z = 3000**2 / (100**2 / 12), 3000**2 / (50**2 + 20**2 / 12) + 300**2 / (20**2 / 12)
    euler = math.pi**2 * 2e6 * KGF_CM2 / 5
    assert [found["checks"][f"buckling-{a}"]["capacity"] for a in "yz"] == approx([euler / about_y, euler / about_z])
    assert "connectors-not-checked" in warning_codes(found)
    request = iron.request | {"section": PAIR, "forces": {"N": -1e4}, **lengths}
    assert "'connector_spacing'" in refused("/v1/sections/check", request)["detail"]


def test_a_skew_section_buckles_about_its_weakest_axis_and_is_not_checked_in_bending():
    angle = built({"section": "L100x100x10"})
    assert iron("buckling-z", angle, {"N": -1}, buckling_length=3000)["I"] == approx(73.0e4, rel=0.01)
    assert "inclined" in iron.refusal(angle, {"My": 1})


def test_lateral_torsional_buckling_needs_a_web_on_the_axis_of_symmetry():
    assert "symmetric" in iron.refusal(built({"section": "UPE200"}), {"My": 1}, unbraced_length=3000)


@pytest.mark.parametrize(("code", "material"), [("EN1993-1-1", "S235"), ("AISC360", "A36")])
def test_a_selection_takes_free_forms_beside_profiles(code, material):
    load = {"type": "distributed", "value": 12, "action": "imposed"}
    beam = {"length": 12, "supports": [{"at": 0}, {"at": 6}, {"at": 12}], "loads": [load]}
    request = {"code": code, "material": material, "beam": beam, "lateral_restraints": []}
    alone = [post("/v1/sections/select", request | {"profiles": [one]})["selected"] for one in (HOLED_BELOW, "HEB400")]
    both = post("/v1/sections/select", request | {"profiles": [HOLED_BELOW, "HEB400"]})
    assert both["selected"]["checks"] == alone[0]["checks"]
    assert both["alternatives"][0]["utilization"] == approx(alone[1]["utilization"])


@pytest.mark.parametrize(
    ("material", "formula", "slenderness", "stress"),
    [
        ("flusseisen", "tetmajer", 60, (3100 - 684) * KGF_CM2),
        ("flusseisen", "tetmajer", 100, (3100 - 1140) * KGF_CM2),
        ("flusseisen", "tetmajer", 300, math.pi**2 * 2e6 / 300**2 * KGF_CM2),
        ("schweisseisen", "tetmajer", 50, (3030 - 645) * KGF_CM2),
        ("gusseisen", "tetmajer", 50, (7760 - 6000 + 1325) * KGF_CM2),
        ("gusseisen", "tetmajer", 79, math.pi**2 * 1e6 / 79**2 * KGF_CM2),
        ("gusseisen", "tetmajer", 110, math.pi**2 * 1e6 / 110**2 * KGF_CM2),
        ("flusseisen", "rankine", 50, 320 / (1 + 2500 / 7500)),
        ("schweisseisen", "rankine", 60, 250 / 1.4),
        ("gusseisen", "rankine", 40, 550 / 2),
        ("flusseisen", "rankine", 300, math.pi**2 * 2e6 / 300**2 * KGF_CM2),
    ],
)
def test_a_column_buckles_by_the_formula_that_is_asked_for(material, formula, slenderness, stress):
    options = {"column_formula": formula, "buckling_safety": 4}
    found = iron(
        "buckling-y", circle(40), {"N": -1}, material=material, buckling_length=10 * slenderness, options=options
    )
    assert found["capacity"] == approx(stress / 4, rel=1e-5)


def test_another_material_needs_rankines_constants_and_has_no_formula_of_tetmajers():
    column = {"material": "kiefer", "buckling_length": 500}
    assert "Tetmajer" in iron.refusal(circle(40), {"N": -1}, options={"column_formula": "tetmajer"}, **column)
    assert "'crushing_stress'" in iron.refusal(circle(40), {"N": -1}, options={"column_formula": "rankine"}, **column)
    options = {"column_formula": "rankine", "crushing_stress": 30, "rankine_constant": 1 / 2500}
    assert iron("buckling-y", circle(40), {"N": -1}, options=options, **column)["capacity"] == approx(15 / 10)


def test_a_design_chooses_among_girders_that_differ_only_in_their_plates():
    def girder(cover):
        plate = {"section": rectangle(250, cover), "z": 500, "mirror": ["z"]}
        return RIVETED | {"parts": [*RIVETED["parts"][:2], plate], "holes": []}

    model = as_frame(beam(10, [0, 10], uniform(52, "permanent")), self_weight=False)
    offer = {"profiles": [girder(20), girder(6), girder(12)], "unbraced_length": 0}
    found = design(model, code="allowable-stress", material="flusseisen", **offer)
    assert found["model"]["members"][0]["section"]["parts"][2]["section"]["h"] == 12
    assert worst_checks(found)["bending"]["demand"] == approx(650e6 / 7.97273e6, rel=1e-3)
