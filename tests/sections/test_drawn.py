"""Integrals over outlines, and torsion constants in closed form."""

import numpy as np
import pytest

from tragwerk.catalogue import family_profiles
from tragwerk.sections import drawn, shapes
from tragwerk.sections.polygons import area_moments, moment_above
from tragwerk.sections.prandtl import torsion_constant


@pytest.mark.parametrize("family", ["IPE", "HEB", "HEM", "UB"])
def test_the_outline_of_a_rolled_i_has_the_published_torsion_constant(family):
    for p in family_profiles(family):
        found = drawn.i_section(p.h, p.tw, (p.b, p.tf), (p.b, p.tf), p.r1).properties["It"]
        assert found == pytest.approx(p.It, rel=0.07), p.id


@pytest.mark.parametrize("form", [drawn.tee, drawn.channel, drawn.zed, drawn.angle])
@pytest.mark.parametrize(("tw", "r"), [(6, 12), (11, 6), (5, 15)])
def test_fillets_add_what_prandtls_stress_function_gives(form, tw, r):
    section = form(120, 80, 10, tw, r)
    assert section.properties["It"] == pytest.approx(torsion_constant(section.rings), rel=0.06)


@pytest.mark.parametrize("form", [drawn.tee, drawn.channel, drawn.angle])
@pytest.mark.parametrize(("tw", "r"), [(6, 0), (30, 0), (6, 30)])
def test_beyond_the_fit_for_rolled_sections_the_torsion_constant_errs_low(form, tw, r):
    section = form(120, 100, 10, tw, r)
    assert 0.3 < section.properties["It"] / torsion_constant(section.rings) < 1.01


def test_a_triangle_has_the_moments_of_the_textbook():
    triangle = [np.array([(0.0, 0.0), (3.0, 0.0), (0.0, 6.0)])]
    moments = area_moments([triangle[0] + (5, -7)])
    assert moments[:6] == pytest.approx((9, 6, -5, 3 * 6**3 / 36, 6 * 3**3 / 36, -(3**2) * 6**2 / 72))
    assert moment_above(triangle, 3.0) == pytest.approx(9 / 4)
    assert moment_above(triangle, -1.0, 2, 1) == pytest.approx(3**3 * 6**2 * 2 / 120)


def test_a_tees_greatest_shear_stress_is_in_its_stem():
    deep, shallow = shapes.tee(10, 30, 1, 1), shapes.tee(30, 4, 1, 2)
    assert deep.shear_stress_area == pytest.approx(deep.Iy / (deep.cz**2 / 2))
    assert shallow.shear_stress_area == pytest.approx(shallow.Iy / (2 * (shallow.cz - 1)))
