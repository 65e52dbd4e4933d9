"""`/v1/sections/check` against calculations written out here, and what it refuses."""

import math

import pytest

from tests.support import post, refused, warning_codes
from tragwerk.catalogue import find_profile

PATH = "/v1/sections/check"
HELD = {"buckling_length": 0, "unbraced_length": 0}
TIMBER = {"code": "EN1995-1-1", "material": "C24", "options": {"load_duration": "medium"}}
IRON = {"code": "allowable-stress", "material": "flusseisen"}
AISC = {"code": "AISC360", "material": "A992"}


def request(section, forces, **more):
    return {"code": "EN1993-1-1", "material": "S355", "section": section, "forces": forces, **HELD, **more}


def checks(section, forces, **more):
    return post(PATH, request(section, forces, **more))["checks"]


def value(check, symbol):
    return check["values"][symbol]["value"]


def rectangle(b, h):
    return {"type": "rectangle", "b": b, "h": h}


def welded(b, h, tw, tf):
    return {"type": "welded-i", "b": b, "h": h, "tw": tw, "tf": tf}


def test_a_member_that_fails_is_answered():
    answer = post(PATH, request("IPE200", {"My": 100}))
    assert (answer["passes"], answer["governing"], answer["checks"]["bending"]["unit"]) == (False, "bending", "kN·m")


def test_a_class_4_web_loses_its_ineffective_width():
    slenderness = 514 / 12 / (28.4 * math.sqrt(235 / 355) * 2)
    area = find_profile("IPE600").A * 1e6 - (1 - (slenderness - 0.22) / slenderness**2) * 514 * 12
    found = checks("IPE600", {"N": -4000, "My": 50}, buckling_length=2)
    for name in ("compression", "buckling-z", "combined", "beam-column-z"):
        assert (value(found[name], "class"), value(found[name], "A_eff")) == pytest.approx((4, area))


def test_a_light_axial_force_leaves_that_web_its_class_in_bending():
    assert value(checks("IPE600", {"N": -100, "My": 500})["combined"], "class") == 1


def test_high_shear_lowers_the_moment_by_expression_6_30():
    found = checks("IPE400", {"Vz": 700, "My": 100})
    rho = (2 * found["shear"]["utilization"] - 1) ** 2
    expected = (find_profile("IPE400").Wpl_y * 1e9 - rho * (373 * 8.6) ** 2 / (4 * 8.6)) * 355e-6
    assert found["bending-shear"]["capacity"] == pytest.approx(expected)


def test_a_slender_web_buckles_in_shear():
    answer = post(PATH, request(welded(300, 840, 8, 20), {"Vz": 500}, material="S235"))
    assert answer["checks"]["shear"]["capacity"] == pytest.approx(0.83 * 0.864 * 800 * 8 * 0.235 / math.sqrt(3))
    assert "stiffeners-needed" in warning_codes(answer)


def test_an_angle_buckles_about_its_minor_principal_axis_or_when_short_by_twisting():
    slender = post(PATH, request("L100x100x8", {"N": -10}, buckling_length={"y": 3, "z": 1.5}))
    assert value(slender["checks"]["buckling-z"], "N_cr") == pytest.approx(
        math.pi**2 * 210e6 * find_profile("L100x100x8").Iv / 9
    )
    assert post(PATH, request("L100x100x8", {"N": -10}, buckling_length=0.5))["governing"] == "buckling-torsional"


def test_an_angle_connected_by_one_leg_carries_less():
    one_leg = {"buckling_length": 1.5, "options": {"angle_connection": "one-leg"}}
    s = find_profile("L100x100x10")
    ratio = 1.5 / math.sqrt(s.Iz / s.A)
    european = checks(s.id, {"N": -10}, material="S235", **one_leg)["buckling-z"]
    assert value(european, "lambda_bar") == pytest.approx(0.35 + 0.7 * 1.5 / math.sqrt(s.Iv / s.A) / 93.9, rel=1e-3)
    assert value(checks(s.id, {"N": -10}, **AISC, **one_leg)["buckling-z"], "Lc_r") == pytest.approx(72 + 0.75 * ratio)


def test_a_net_section_fractures():
    area = find_profile("IPE200").A * 1e3
    holed = {"options": {"net_area_ratio": 0.8}}
    assert checks("IPE200", {"N": 10}, **holed)["tension"]["capacity"] == pytest.approx(0.9 * 0.8 * area * 490 / 1.25)
    assert checks("IPE200", {"N": 10}, **AISC, **holed)["tension"]["capacity"] == pytest.approx(
        0.75 * 0.8 * area * 448.159
    )


def test_a500_is_weaker_in_round_sections():
    found = [
        checks(name, {"N": 10}, code="AISC360", material="A500-C", units="us") for name in ("HSS8x8x1/2", "CHS168.3x8")
    ]
    assert [value(each["tension"], "Fy") for each in found] == pytest.approx([50, 46])


def test_timber_in_compression_and_bending_takes_the_three_interactions():
    held = {"buckling_length": 4, "unbraced_length": 4}
    found = checks(rectangle(80, 240), {"N": -10, "My": 5}, **TIMBER, **held)
    pressed, bent = 1e4 / (80 * 240) / (0.8 * 21 / 1.3), 5e6 / (80 * 240**2 / 6) / (0.8 * 24 / 1.3)
    k_cy, k_cz = (value(found[f"buckling-{axis}"], f"k_c{axis}") for axis in "yz")
    k_crit = 1.56 - 0.75 * math.sqrt(24 * 240 * 4000 / (0.78 * 80**2 * 7400))
    expected = {
        "combined": pressed**2 + bent,
        "beam-column-y": pressed / k_cy + bent,
        "beam-column-z": pressed / k_cz + 0.7 * bent,
        "beam-column-lateral": (bent / k_crit) ** 2 + pressed / k_cz,
    }
    assert {name: found[name]["utilization"] for name in expected} == pytest.approx(expected)


@pytest.mark.parametrize(
    ("material", "h", "strength"),
    [("C24", 100, 1.5**0.2 * 24 / 1.3), ("GL24h", 400, 1.5**0.1 * 24 / 1.25), ("GL24h", 120, 1.1 * 24 / 1.25)],
)
def test_shallow_timber_is_stronger(material, h, strength):
    found = checks(rectangle(100, h), {"My": 1}, **TIMBER | {"material": material})
    assert found["bending"]["capacity"] == pytest.approx(0.8 * strength)


def test_timber_bears_on_a_length_that_spreads_by_30_mm():
    found = checks(rectangle(100, 200), {"Vz": 10}, **TIMBER, bearing={"force": 10, "length": 100, "overhang": 10})
    assert (found["bearing"]["demand"], found["bearing"]["capacity"]) == pytest.approx(
        (1e4 / 14000, 1.5 * 0.8 * 2.5 / 1.3)
    )


def allowable(section, forces, material="flusseisen", **more):
    return post(PATH, request(section, forces, code="allowable-stress", material=material, units="technical", **more))


def test_allowable_stress_adds_the_stresses_and_buckles_by_euler():
    section = {"type": "properties", "A": 50, "Iy": 5000, "Iz": 250, "Wy": 400, "Wz": 50}
    forces, options = {"N": -5000, "My": 1200, "Mz": 100}, {"buckling_safety": 4}
    found = allowable(section, forces, buckling_length=3, options=options)["checks"]
    euler = math.pi**2 * 2e6 * 250 / 300**2
    assert (found["combined"]["demand"], found["combined"]["capacity"]) == pytest.approx((100 + 300 + 200, 875))
    assert found["buckling-z"]["capacity"] == pytest.approx(euler / 4 / 50)
    assert found["beam-column"]["utilization"] == pytest.approx(5000 * 4 / euler + 500 / 875)


@pytest.mark.parametrize(("N", "expected"), [(-2000, (180, 250)), (-30000, (500, 500)), (2000, (220, 250))])
def test_cast_iron_holds_each_fibre_to_its_own_limit(N, expected):
    combined = allowable(rectangle(10, 10), {"N": N, "My": 2000 / 6}, "gusseisen")["checks"]["combined"]
    assert (combined["demand"], combined["capacity"]) == pytest.approx(expected)


@pytest.mark.parametrize(("span", "limit"), [(6, 80), (6.1, 60)])
def test_historic_timber_is_allowed_less_beyond_six_metres(span, limit):
    answer = allowable("NP-H18x24", {"My": 500, "Vz": 500}, "holz", span=span, overstress=0.03)
    assert answer["checks"]["bending"]["capacity"] == pytest.approx(1.03 * limit)
    assert "shear-not-checked" in warning_codes(answer)


@pytest.mark.parametrize(
    ("asked", "pointer", "clause"),
    [
        (request("IPE300", {"T": 1}), "/forces/T", "6.2.7"),
        (request("W18x50", {"T": 1}, **AISC), "/forces/T", "H3"),
        (request(welded(400, 600, 10, 8), {"My": 1}), "/section", "6.2.2.5"),
        (request({"type": "tube", "d": 500, "t": 3}, {"N": -1}), "/section", "EN 1993-1-6"),
        (request("L100x100x10", {"My": 1}), "/section", "6.2.9"),
        (request("L100x100x10", {"My": 1}, **AISC), "/section", "F10"),
        (request("UPN200", {"N": -1, "My": 1}, buckling_length=3), "/section", "6.3.3"),
        (request(welded(300, 1500, 6, 20), {"My": 1}, **AISC), "/section", "F5"),
        (request(welded(300, 600, 20, 90), {"My": 1}), "/section", "3.2"),
        (request({"type": "properties", "A": 100}, {"N": 1}), "/section", "5.5"),
        (request("IPE300", {"My": 1}, material="gusseisen"), "/material", "3.2"),
        (request("IPE300", {"My": 1}, material={"fy": 690}), "/material", "EN 1993-1-12"),
        (request("NP-H18x24", {"My": 1}), "/section", "scope"),
        (request("IPE300", {"My": 1}, **TIMBER), "/section", "EN 1995-1-1"),
        (request(rectangle(100, 200), {"My": 1}, **TIMBER | {"material": "S235"}), "/material", "EN 1995-1-1"),
    ],
)
def test_what_is_not_covered_is_refused_with_its_clause(asked, pointer, clause):
    problem = refused(PATH, asked)
    assert (problem["code"], problem["errors"][0]["pointer"]) == ("not-covered", pointer)
    assert clause in problem["detail"]


@pytest.mark.parametrize(
    ("asked", "pointer"),
    [
        (request("IPE300", {"N": -1}, buckling_length=None), "/buckling_length"),
        (request("IPE300", {"N": -1}, buckling_length={"y": 3}), "/buckling_length/z"),
        (request("IPE300", {"My": 1}, unbraced_length=None), "/unbraced_length"),
        (request(rectangle(100, 200), {"My": 1}, **TIMBER | {"options": {}}), "/options/load_duration"),
        (request("IPE300", {"My": 1}, options={"method": "ASD"}), "/options/method"),
        (request("IPE300", {"My": 1}, options={"beta_LT": 1}), "/options/beta_LT"),
        (request("IPE300", {"My": 1}, overstress=0.03), "/overstress"),
        (request("IPE300", {}, **IRON, bearing={"force": 1, "length": 100}), "/bearing"),
        (request("IPE300", {"My": 1}, material={"E": 210000}), "/material"),
        (request("IPE300", {"My": 1}, code="allowable-stress"), "/material"),
        (
            request({"type": "properties", "A": 9}, {"My": 1}, code="allowable-stress", material="flusseisen"),
            "/section",
        ),
    ],
)
def test_what_is_missing_or_foreign_is_refused(asked, pointer):
    problem = refused(PATH, asked)
    assert (problem["code"], problem["errors"][0]["pointer"]) == ("invalid-request", pointer)


@pytest.mark.parametrize(
    ("forces", "more", "code", "opening"),
    [
        ({"N": 100}, {"buckling_length": 3}, "field-unused", "/buckling_length"),
        ({"My": 10}, {"moment_factor": 1.5, "buckling_length": None}, "field-unused", "/moment_factor"),
        ({"My": 10}, {"options": {"gamma_Q": 1.6}}, "field-unused", "/options/gamma_Q"),
        ({}, {}, "nothing-checked", "No check applies"),
    ],
)
def test_a_field_without_effect_is_warned_of(forces, more, code, opening):
    warnings = post(PATH, request("IPE300", forces, **more))["warnings"]
    assert any(warning["code"] == code and warning["message"].startswith(opening) for warning in warnings)


@pytest.mark.parametrize(
    ("code", "material", "options"),
    [
        ("EN1993-1-1", "S355", {}),
        ("AISC360", "A36", {}),
        ("EN1995-1-1", "C24", {"load_duration": "short"}),
        ("allowable-stress", "flusseisen", {}),
    ],
)
def test_a_section_given_on_its_side_does_not_escape_lateral_torsional_buckling(code, material, options):
    plank = {"type": "rectangle", "b": 300, "h": 20}
    request = {"code": code, "material": material, "options": options, "section": plank, "forces": {"Mz": 1}}
    for held in ({}, {"unbraced_length": 10}):
        assert refused("/v1/sections/check", request | held)["code"] == "not-covered"
    assert post("/v1/sections/check", request | {"unbraced_length": 0})["passes"]


@pytest.mark.parametrize(("unbraced", "unused"), [(4, False), (0, True)])
def test_uniform_moment_factors_are_called_unused_only_where_they_change_nothing(unbraced, unused):
    asked = request("IPE300", {"My": 60, "Mz": 20}, unbraced_length=unbraced, buckling_length=None)
    answer = post(PATH, asked | {"uniform_moment_factors": {"y": 0.6, "z": 0.6}})
    assert (answer["checks"] == post(PATH, asked)["checks"]) == unused == ("field-unused" in warning_codes(answer))
