"""Published examples of EN 1993-1-1, EN 1995-1-1 and AISC 360.

The books were not seen. Their figures are quoted through the verification tests of XC (github.com/xcfem/xc) and the
benchmark pages of SCIA, STAAD.Pro, SDC Verifier and BuildSoft, as each test says. "Recomputed" marks a figure worked
out from the example's inputs where the source has none, or rounds on the way.
"""

import pytest

from tests.support import post

CLOSE = 5e-3


def check(code, section, material, forces, **more):
    request = {"code": code, "section": section, "material": material, "forces": forces, **more}
    return post("/v1/sections/check", request)


def values(result, *symbols):
    return [result["values"][symbol]["value"] for symbol in symbols]


def close(expected, rel=CLOSE):
    return pytest.approx(expected, rel=rel)


def test_jrc_2014_example_2_bending_and_shear():
    """Through XC."""
    checks = check("EN1993-1-1", "IPE400", "S355", {"My": 114.3, "Vz": 75.9}, unbraced_length=0)["checks"]
    assert values(checks["bending"], "class", "c_t_flange", "c_t_web", "M_c_Rd") == close([1, 4.79, 38.5, 464.0])
    assert values(checks["shear"], "A_v", "V_pl_Rd") == close([4269, 875])
    assert set(checks) == {"bending", "shear"}


def test_designers_guide_example_6_6_borderline_class():
    """Through SDC Verifier and XC; the resistance is recomputed."""

    def combined(fy):
        forces, held = {"N": -1400, "My": 100}, {"buckling_length": 0, "unbraced_length": 0}
        return check("EN1993-1-1", "UB457x191x98", {"fy": fy}, forces, **held)["checks"]["combined"]

    assert values(combined(265), "class", "c_t_web", "MN_y_Rd") == close([2, 35.75, 425.3])
    assert values(combined(275), "class") == [3]


def test_jrc_2014_example_1_flexural_buckling():
    """Through XC."""
    checks = check("EN1993-1-1", "HEB340", "S355", {"N": -3326}, buckling_length=4.335)["checks"]
    assert values(checks["buckling-z"], "alpha", "chi", "N_b_Rd") == close([0.49, 0.69, 4186.2])
    assert values(checks["buckling-y"], "alpha") == [0.34]


def test_access_steel_sx001a_load_on_the_top_flange():
    """Recomputed from the example's inputs."""
    held = {"unbraced_length": 5.7, "moment_factor": 1.127, "load_height": "top", "options": {"ltb_method": "rolled"}}
    answer = check("EN1993-1-1", "IPE330", "S235", {"My": 90.48}, **held)
    symbols = ("C2", "M_cr", "lambda_LT", "chi_LT", "f", "chi_LT_mod", "M_b_Rd")
    expected = [0.454, 113.9, 1.288, 0.480, 0.984, 0.488, 92.2]
    assert values(answer["checks"]["lateral-torsional-buckling"], *symbols) == close(expected)
    assert answer["utilization"] == close(0.981)


@pytest.mark.parametrize(("Mz", "expected"), [(12.5, [0.715, 0.885]), (25, [0.791, 1.014])])
def test_eccs_119_example_5_beam_column(Mz, expected):
    """Through SCIA and BuildSoft; all interactions but the first are recomputed."""
    held = {"buckling_length": 3.75, "unbraced_length": 3.75, "moment_factor": 1.2}
    factors = {"uniform_moment_factors": {"y": 0.925, "z": 0.6}}
    checks = check("EN1993-1-1", "IPE500", "S235", {"N": -500, "My": 198.8, "Mz": Mz}, **held, **factors)["checks"]
    assert [checks[name]["capacity"] for name in ("compression", "bending", "bending-z")] == close([2715, 516, 78.9])
    assert values(checks["buckling-y"], "N_cr", "lambda_bar", "chi") == close([71038, 0.195, 1])
    assert values(checks["buckling-z"], "N_cr", "lambda_bar", "chi") == close([3157, 0.927, 0.644])
    assert values(checks["lateral-torsional-buckling"], "M_cr", "lambda_LT", "chi_LT") == close([1079, 0.691, 0.789])
    assert values(checks["beam-column-y"], "class", "k_yy", "k_yz") == close([1, 0.924, 0.489])
    assert values(checks["beam-column-z"], "k_zy", "k_zz") == close([0.961, 0.816])
    assert [checks[f"beam-column-{axis}"]["utilization"] for axis in "yz"] == close(expected)


def rectangle(b, h):
    return {"type": "rectangle", "b": b, "h": h}


@pytest.mark.parametrize(("shear_deformation", "final"), [(False, 12.04), (True, 12.99)])
def test_porteous_and_kermani_4_8_2_bending_shear_and_creep(shear_deformation, final):
    """Through SCIA. The shear stress on the full depth, and the deflection without shear, are recomputed."""

    def spread(value):
        return {"type": "distributed", "member": "joist", "direction": "Z", "value": -value}

    point = {"type": "point", "member": "joist", "direction": "Z", "at": 3.185 / 2, "value": -1}
    timber = {"E": 11000, "G": 690, "fm_k": 24, "fv_k": 2.5}
    model = {
        "nodes": [{"id": "A"}, {"id": "B", "x": 3.185}],
        "members": [{"id": "joist", "start": "A", "end": "B", "section": rectangle(63, 225), "material": timber}],
        "supports": [{"node": "A", "fix": ["ux", "uz"]}, {"node": "B", "fix": ["uz"]}],
        "load_cases": [
            {"id": "G", "action": "permanent", "loads": [spread(1.0584), point]},
            {"id": "Q", "action": "imposed", "loads": [spread(2.5)]},
        ],
        "shear_deformation": shear_deformation,
    }
    members = [{"id": "joist", "unbraced_length": 0, "deflection_limit": 150}]
    request = {"code": "EN1995-1-1", "model": model, "members": members, "options": {"service_class": 2}}
    checks = post("/v1/frames/design", request)["members"]["joist"]["checks"]
    assert values(checks["bending"], "My_Ed", "sigma_my_d", "f_my_d") == close([7.64, 14.38, 14.77])
    assert values(checks["shear"], "V_Ed", "tau_d", "f_v_d") == close([8.92, 1.41, 1.54])
    assert checks["deflection"]["demand"] == close(final)


def test_benoit_legrand_and_tastet_2_3_2_kcrit():
    """Through XC; the critical stress is recomputed."""
    held = {"unbraced_length": 5, "moment_factor": 1.13, "load_height": "top", "options": {"load_duration": "medium"}}
    buckling = check("EN1995-1-1", rectangle(50, 200), "C24", {"My": 2}, **held)["checks"]["lateral-torsional-buckling"]
    assert values(buckling, "l_ef", "sigma_m_crit", "lambda_rel_m", "k_crit") == close([4.9, 14.72, 1.277, 0.602])


def test_staad_timber_column():
    """kc and the last ratio are recomputed."""
    held = {"buckling_length": 1, "options": {"load_duration": "medium"}}
    checks = check("EN1995-1-1", rectangle(73, 198), {"fc0_k": 21, "E05": 7370}, {"N": -50}, **held)["checks"]
    assert (checks["compression"]["capacity"], checks["compression"]["utilization"]) == close((12.92, 0.268))
    assert values(checks["buckling-y"], "lambda_rel_y", "k_cy") == close([0.298, 1])
    assert values(checks["buckling-z"], "lambda_rel_z", "k_cz") == close([0.809, 0.822])
    assert checks["buckling-z"]["utilization"] == close(0.326)


def aisc(section, forces, method, material="A992", **more):
    return check("AISC360", section, material, forces, units="us", options={"method": method}, **more)["checks"]


@pytest.mark.parametrize(("method", "demand", "available"), [("LRFD", 266.4, 378.8), ("ASD", 183.75, 252.0)])
def test_aisc_example_f_1_1_braced_beam(method, demand, available):
    """Through XC."""
    cases = [
        {
            "id": name,
            "action": action,
            "loads": [{"type": "distributed", "member": 1, "direction": "Z", "value": -value}],
        }
        for name, action, value in (("D", "permanent", 0.45), ("L", "imposed", 0.75))
    ]
    model = {
        "nodes": [{"id": "A"}, {"id": "B", "x": 35}],
        "members": [{"id": 1, "start": "A", "end": "B", "section": "W18x50", "material": "A992"}],
        "supports": [{"node": "A", "fix": ["ux", "uz"]}, {"node": "B", "fix": ["uz"]}],
        "load_cases": cases,
    }
    members = [{"id": 1, "unbraced_length": 0}]
    request = {"units": "us", "code": "AISC360", "model": model, "members": members, "options": {"method": method}}
    answer = post("/v1/frames/design", request)
    assert values(answer["members"]["1"]["checks"]["bending"], "M_n", "M_r", "M_c") == close([421, demand, available])
    live = post("/v1/frames/analyze", answer["model"])["results"]["L"]["members"]["1"]
    assert live["extremes"]["deflection"]["max"] == close(1.09)


@pytest.mark.parametrize(("method", "available"), [("LRFD", 304.7), ("ASD", 202.7)])
def test_aisc_example_f_1_2_braced_at_the_third_points(method, available):
    """Through STAAD.Pro."""
    checks = aisc("W18x50", {"My": 100}, method, unbraced_length=11.7, moment_factor=1.01)
    assert values(checks["lateral-torsional-buckling"], "L_p", "L_r", "M_c") == close([5.83, 16.9, available])


@pytest.mark.parametrize(("method", "available"), [("LRFD", 893), ("ASD", 594.3)])
def test_aisc_example_e_1a_column(method, available):
    """Through XC; ASD is recomputed."""
    assert aisc("W14x132", {"N": -500}, method, buckling_length=30)["buckling-z"]["capacity"] == close(available)


@pytest.mark.parametrize(("method", "available"), [("LRFD", 306), ("ASD", 204)])
def test_aisc_example_g_1_shear(method, available):
    """Through STAAD.Pro."""
    assert values(aisc("W24x62", {"Vz": 193}, method)["shear"], "C_v", "V_c") == close([1, available])


def test_aisc_example_h_1b_beam_column_with_a_noncompact_flange():
    """Through STAAD.Pro; the interaction is recomputed."""
    checks = aisc("W14x99", {"N": -400, "My": 250, "Mz": 80}, "LRFD", buckling_length=14, unbraced_length=14)
    assert values(checks["beam-column"], "P_c", "M_cy", "M_cz") == close([1130, 642, 311])
    assert values(checks["bending"], "lambda_f") == close([9.34])
    assert checks["beam-column"]["utilization"] == close(0.929)


@pytest.mark.parametrize(("length", "area", "available"), [(18, 5.35, 177), (24, 5.77, 151), (40, 6.76, 74.8)])
def test_aisc_example_e_10_hss_column_with_slender_walls(length, area, available):
    """Through a public transcription of the Design Examples, which round each step to three digits."""
    checks = aisc("HSS12x8x3/16", {"N": -50}, "LRFD", "A500-C", buckling_length=length)
    stress = checks["buckling-z"]["values"]["F_cr"]["value"]
    assert [value / stress for value in values(checks["buckling-z"], "P_n")] == close([area])
    assert checks["buckling-z"]["capacity"] == close(available, rel=0.01)


def test_aisc_example_f_7b_hss_with_noncompact_flanges():
    """Through the tests of apeSteel."""
    checks = aisc("HSS10x6x3/16", {"My": 40}, "LRFD", "A500-C", unbraced_length=21, moment_factor=1.14)
    assert values(checks["bending"], "M_n", "M_c") == close([66.4, 59.8])
    assert values(checks["lateral-torsional-buckling"], "L_p", "L_r", "M_n") == close([210 / 12, 5580 / 12, 75])


def test_aisc_example_f_8b_hss_with_slender_flanges():
    """Through the tests of apeSteel."""
    checks = aisc("HSS8x8x3/16", {"My": 20}, "ASD", "A500-C", unbraced_length=21)
    assert values(checks["bending"], "b_e", "S_e", "M_c") == close([6.33, 12.1, 30.2])
    assert list(checks) == ["bending"]


@pytest.mark.parametrize(("method", "braced", "unbraced"), [("LRFD", 137, 131), ("ASD", 91.3, 86.8)])
def test_aisc_examples_f_2_1a_and_f_2b_channel(method, braced, unbraced):
    """Through STAAD.Pro."""
    checks = aisc("C15x33.9", {"My": 70}, method, "A36", unbraced_length=5)
    assert [checks[name]["capacity"] for name in ("bending", "lateral-torsional-buckling")] == close([braced, unbraced])


@pytest.mark.parametrize(("method", "available"), [("LRFD", 121.9), ("ASD", 81.2)])
def test_aisc_example_f_5_weak_axis(method, available):
    """Through STAAD.Pro."""
    assert aisc("W12x58", {"Mz": 75}, method)["bending-z"]["capacity"] == close(available)


@pytest.mark.parametrize(("method", "available"), [("LRFD", 7.21), ("ASD", 4.79)])
def test_aisc_example_f_6_square_hss(method, available):
    """Through STAAD.Pro."""
    checks = aisc("HSS3-1/2x3-1/2x1/8", {"My": 4}, method, "A500-C", unbraced_length=0)
    assert checks["bending"]["capacity"] == close(available)
