from dataclasses import replace

import numpy as np
import pytest

from tests.catalogue.polygons import integrate
from tragwerk.catalogue import all_families, as_cold_formed, family_arrays, family_profiles, find_profile
from tragwerk.sections import SectionArrays, outline, shapes

ROWS = {
    "IPE": 18,
    "HEA": 24,
    "HEB": 24,
    "HEM": 24,
    "IPN": 21,
    "UB": 107,
    "UC": 46,
    "W": 289,
    "UPN": 18,
    "UPE": 14,
    "C": 32,
    "L": 261,
    "CHS": 186,
    "SHS": 155,
    "RHS": 199,
    "HSS": 714,
    "NP-I": 33,
    "NP-U": 16,
    "GREY": 23,
    "NP-H": 32,
    "RD": 35,
    "SAWN": 98,
    "GLULAM": 258,
    "HEAA": 24,
    "IPEA": 18,
    "PFC": 16,
    "CFCHS": 151,
    "CFSHS": 156,
    "CFRHS": 209,
    "S": 28,
    "M": 16,
    "HP": 22,
    "MC": 40,
    "L-US": 137,
    "WT": 289,
    "PIPE": 51,
}
STRONG, WEAK = ["A", "Iy", "Iu", "Wy", "Wpl_y"], ["Iz", "Iv", "Wz"]
# Published figures that are kept although they lie more than 1 % from the geometry; docs/catalogue.md says why.
WIDER = {
    "W": dict.fromkeys(["Iz", "Iv", "Wz", "Wpl_y", "Wpl_z"], 0.015),
    "C": dict.fromkeys(["A", "cy", "Iy", "Iu", "Wy", "Wpl_y"], 0.022) | dict.fromkeys(["Iz", "Iv", "Wz"], 0.045),
    "L": dict.fromkeys(["A", "Iy", "Iz", "Iu", "Wy", "Wz"], 0.021) | {"Iv": 0.033},
    "UPN": {"Wpl_y": 0.014, "Wpl_z": 0.018, "cy": 0.011},
    "UPE": {"Wz": 0.013},
    "S": dict.fromkeys(STRONG, 0.02) | dict.fromkeys(WEAK, 0.035),
    "MC": dict.fromkeys([*STRONG, "cy"], 0.02) | dict.fromkeys([*WEAK, "Wpl_z"], 0.036),
    "M": dict.fromkeys(STRONG, 0.067) | {"Wpl_z": 0.03},
    "HP": dict.fromkeys(STRONG, 0.03) | dict.fromkeys(WEAK, 0.014),
    "L-US": dict.fromkeys([*STRONG, *WEAK], 0.028) | {"Wpl_y": 0.036, "Wpl_z": 0.04, "Iv": 0.081},
    "WT": dict.fromkeys(["Iy", "Iu", "Wy", *WEAK, "Wpl_z"], 0.017),
    "PIPE": dict.fromkeys([*STRONG, *WEAK, "Wpl_z"], 0.036),
    "NP-U3": {"cy": 0.023, "Iz": 0.046, "Iv": 0.046, "Wz": 0.031},
    "GREY29": dict.fromkeys(["Iz", "Iv", "Wz"], 0.012),
}


def departures(profile):
    allowed = WIDER.get(profile.family, {}) | WIDER.get(profile.id, {})
    return {
        name: getattr(profile, name) / value
        for name, value in integrate(outline(profile, 32)).items()
        if abs(getattr(profile, name) / value - 1) > allowed.get(name, 0.01)
    }


def test_every_family_is_complete():
    assert {family: len(family_profiles(family)) for family in all_families()} == ROWS


@pytest.mark.parametrize("family", ROWS)
def test_every_row_agrees_with_its_geometry(family):
    assert {p.id: found for p in family_profiles(family) if (found := departures(p))} == {}


def test_the_geometry_check_notices_a_misprint():
    assert set(departures(replace(find_profile("NP-I8"), Wz=2.90e-6))) == {"Wz"}


@pytest.mark.parametrize("family", [f for f in ROWS if f not in ("NP-H", "SAWN", "GLULAM")])
def test_mass_is_that_of_the_nominal_area_in_steel(family):
    s = family_arrays(family)
    nominal = np.where(np.isnan(s.t_nominal), 1.0, s.t_nominal / s.t)
    ratios = s.mass / (7850 * s.A * nominal)
    odd = s.take(abs(ratios - 1) > {"HSS": 0.045, "PIPE": 0.045}.get(family, 0.025)).ids
    # As AISC lists them: C3x3.5, for one, has 3.5 lb/ft with 1.09 in².
    assert odd == {"C": ["C3x3.5"], "M": ["M3x2.9", "M4x4.08"]}.get(family, [])


@pytest.mark.parametrize("family", ["IPE", "HEA", "HEB", "HEM", "UB", "UC", "W", "HEAA", "IPEA"])
def test_torsion_and_warping_of_parallel_flanges_follow_el_darwish_and_johnston(family):
    s = family_arrays(family)
    tw, tf, r = s.tw, s.tf, s.r1
    junction = -0.042 + 0.2204 * tw / tf + 0.1355 * r / tf - 0.0865 * r * tw / tf**2 - 0.0725 * tw**2 / tf**2
    inscribed = ((tf + r) ** 2 + (r + tw / 4) * tw) / (2 * r + tf)
    torsion = 2 * s.b * tf**3 / 3 + (s.h - 2 * tf) * tw**3 / 3 + 2 * junction * inscribed**4 - 0.42 * tf**4
    assert s.It / torsion == pytest.approx(1, abs=0.07)
    assert s.Iw / (s.Iz * (s.h - tf) ** 2 / 4) == pytest.approx(1, abs=0.036 if family == "IPEA" else 0.025)


@pytest.mark.parametrize("family", ["CHS", "SHS", "RHS", "HSS", "CFCHS", "CFSHS", "CFRHS", "PIPE"])
def test_torsion_of_hollow_sections_follows_bredt(family):
    s = family_arrays(family)
    radius = np.where(s.kind == "round-hollow", (s.h - s.t) / 2, (s.r_out + s.r_in) / 2)
    enclosed = (s.b - s.t) * (s.h - s.t) - (4 - np.pi) * radius**2
    perimeter = 2 * (s.b + s.h - 2 * s.t) - 2 * (4 - np.pi) * radius
    assert s.It / (4 * enclosed**2 * s.t / perimeter + perimeter * s.t**3 / 3) == pytest.approx(1, abs=0.045)


@pytest.mark.parametrize("family", ROWS)
def test_every_profile_has_what_analysis_and_design_need(family):
    s = family_arrays(family)
    for name in ("thickness", "It", "Wt", "Ay", "Az", "shear_stress_area", "shear_stress_area_y"):
        assert (getattr(s, name) > 0).all(), name
    assert (np.array([s.Iw, s.y0, s.z0]) >= 0).all()
    assert (np.array([s.Ay, s.Az, s.shear_stress_area, s.shear_stress_area_y]) < s.A).all()
    assert (np.diff(np.where(np.isnan(s.mass), s.A, s.mass)) > -1e-12).all()


def test_a_wt_is_half_of_its_w():
    for tee in family_profiles("WT"):
        depth, weight = map(float, tee.id.removeprefix("WT").split("x"))
        whole = find_profile(f"W{2 * depth:g}x{2 * weight:g}")
        assert [2 * tee.A, 2 * tee.Iz, 2 * tee.It] == pytest.approx([whole.A, whole.Iz, whole.It], rel=0.035), tee.id
        assert tee.z0 == pytest.approx(tee.h - tee.tf / 2 - tee.cz, abs=0.004 * tee.h), tee.id


def test_the_corners_of_en_10219_give_the_cold_formed_tables():
    names = ["A", "Iy", "Iz", "Wy", "Wz", "Wpl_y", "Wpl_z", "It", "r_out", "r_in"]
    for row in family_profiles("CFSHS")[::5] + family_profiles("CFRHS")[::5]:
        shape = shapes.cold_formed_hollow(row.b, row.h, row.t)
        assert [getattr(shape, n) for n in names] == pytest.approx([getattr(row, n) for n in names], rel=1e-3), row.id


def test_cold_forming_keeps_a_size_and_its_name_and_takes_from_its_corners():
    for hot in family_profiles("SHS") + family_profiles("RHS"):
        cold = as_cold_formed(hot)
        assert (cold.id, cold.h, cold.b, cold.t, cold.cold_formed) == (hot.id, hot.h, hot.b, hot.t, True)
        assert 0.7 < cold.Iy / hot.Iy < 1
        assert cold.mass == pytest.approx(7850 * cold.A, rel=1e-3)
    assert as_cold_formed(find_profile("SHS100x8")).Iy == pytest.approx(366e-8, rel=2e-3)  # EN 10219-2


def test_historic_profiles_have_the_figures_that_schloesser_and_will_quote():
    assert [find_profile(f"NP-I{number}").Wy for number in (8, 21)] == pytest.approx([19.4e-6, 244e-6])


def test_american_profiles_are_converted_exactly():
    profile = find_profile("W14x48")
    assert (profile.A / 0.0254**2, profile.Iy / 0.0254**4) == pytest.approx((14.1, 484), rel=1e-12)


def test_arrays_keep_sections_and_columns_together():
    both = SectionArrays.join([family_arrays("IPE"), family_arrays("NP-H")])
    shallow = both.take(both.h < 0.09)
    assert shallow.ids == ["IPE80", "NP-H8x8"]
    assert shallow.kind.tolist() == ["i", "rectangle"]
    assert shallow.mass == pytest.approx([6, np.nan], nan_ok=True)
    assert both.take([1, 1]).ids == ["IPE100", "IPE100"]
    assert len(both.take([])) == len(SectionArrays.of([])) == 0


def test_shared_arrays_cannot_be_changed():
    with pytest.raises(ValueError, match="read-only"):
        family_arrays("IPE").A[0] = 1
