from dataclasses import replace

import numpy as np
import pytest

from tests.catalogue.polygons import integrate
from tragwerk.catalogue import all_families, family_arrays, family_profiles, find_profile
from tragwerk.sections import SectionArrays, outline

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
}
# Published figures that are kept although they lie more than 1 % from the geometry; docs/catalogue.md says why.
WIDER = {
    "W": dict.fromkeys(["Iz", "Iv", "Wz", "Wpl_y", "Wpl_z"], 0.015),
    "C": dict.fromkeys(["A", "cy", "Iy", "Iu", "Wy", "Wpl_y"], 0.022) | dict.fromkeys(["Iz", "Iv", "Wz"], 0.045),
    "L": dict.fromkeys(["A", "Iy", "Iz", "Iu", "Wy", "Wz"], 0.021) | {"Iv": 0.033},
    "UPN": {"Wpl_y": 0.014, "Wpl_z": 0.018, "cy": 0.011},
    "UPE": {"Wz": 0.013},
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
    odd = s.take(abs(ratios - 1) > (0.045 if family == "HSS" else 0.025)).ids
    assert odd == (["C3x3.5"] if family == "C" else [])  # AISC lists 3.5 lb/ft with 1.09 in².


@pytest.mark.parametrize("family", ["IPE", "HEA", "HEB", "HEM", "UB", "UC", "W"])
def test_torsion_and_warping_of_parallel_flanges_follow_el_darwish_and_johnston(family):
    s = family_arrays(family)
    tw, tf, r = s.tw, s.tf, s.r1
    junction = -0.042 + 0.2204 * tw / tf + 0.1355 * r / tf - 0.0865 * r * tw / tf**2 - 0.0725 * tw**2 / tf**2
    inscribed = ((tf + r) ** 2 + (r + tw / 4) * tw) / (2 * r + tf)
    torsion = 2 * s.b * tf**3 / 3 + (s.h - 2 * tf) * tw**3 / 3 + 2 * junction * inscribed**4 - 0.42 * tf**4
    assert s.It / torsion == pytest.approx(1, abs=0.07)
    assert s.Iw / (s.Iz * (s.h - tf) ** 2 / 4) == pytest.approx(1, abs=0.025)


@pytest.mark.parametrize("family", ["CHS", "SHS", "RHS", "HSS"])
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
