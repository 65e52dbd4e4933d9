import math

import pytest

from tests.catalogue.polygons import integrate
from tragwerk.catalogue import find_profile
from tragwerk.sections import outline, shapes

SHAPES = [
    shapes.rectangle(0.1, 0.25),
    shapes.rectangle(0.3, 0.02),
    shapes.circle(0.04),
    shapes.tube(0.2, 0.03),
    shapes.box(0.2, 0.3, 0.008, 0.012),
    shapes.welded_i(0.2, 0.5, 0.008, 0.015),
    shapes.tee(0.2, 0.1, 0.008, 0.015),
    shapes.tee(0.1, 0.4, 0.012, 0.01),
    shapes.cold_formed_hollow(0.1, 0.2, 0.008),
]


@pytest.mark.parametrize("shape", SHAPES, ids=lambda shape: shape.id)
def test_closed_forms_agree_with_integration_around_the_outline(shape):
    integrated = integrate(outline(shape, 256))
    assert {name: getattr(shape, name) for name in integrated} == pytest.approx(integrated, rel=1e-4)


@pytest.mark.parametrize(("ratio", "stiffness", "strength"), [(1, 0.141, 0.208), (2, 0.229, 0.246), (10, 0.312, 0.312)])
def test_a_rectangle_twists_by_saint_venants_coefficients(ratio, stiffness, strength):
    for shape in (shapes.rectangle(1, ratio), shapes.rectangle(ratio, 1)):
        assert (shape.It / ratio, shape.Wt / ratio) == pytest.approx((stiffness, strength), abs=6e-4)


def test_the_greatest_shear_stress_is_that_of_the_textbook():
    assert shapes.rectangle(2, 3).shear_stress_area == pytest.approx(6 / 1.5)
    assert shapes.circle(2).shear_stress_area == pytest.approx(math.pi * 3 / 4)
    assert shapes.tube(2, 1e-4).shear_stress_area == pytest.approx(math.pi * 1e-4, rel=1e-3)
    first_moment = 200 * 15 * 242.5 + 8 * 235**2 / 2
    inertia = (200 * 500**3 - 192 * 470**3) / 12
    assert shapes.welded_i(200, 500, 8, 15).shear_stress_area == pytest.approx(inertia * 8 / first_moment)


@pytest.mark.parametrize(
    ("section", "finite_elements", "tolerance"),
    [
        (SHAPES[0], {"It": 6.234e7, "Ay": 2.083e4, "Az": 2.083e4}, 0.001),
        (SHAPES[4], {"It": 1.201e8}, 0.025),
        (SHAPES[5], {"It": 5.174e5, "Iw": 1.176e12, "Ay": 5047, "Az": 3819}, 0.05),
        (find_profile("IPE300"), {"It": 1.986e5, "Iw": 1.242e11, "Az": 2077}, 0.03),
        (find_profile("IPN300"), {"It": 5.378e5, "Iw": 8.641e10}, 0.01),
        (find_profile("UPN200"), {"It": 1.205e5, "Iw": 8.966e9, "y0": 38.73}, 0.015),
        (find_profile("L150x75x10"), {"It": 7.667e4, "y0": 11, "z0": 45.37, "Az": 1285}, 0.065),
        (find_profile("C10x20"), {"It": 1.48e5, "y0": 28.24}, 0.12),
    ],
    ids=lambda value: getattr(value, "id", ""),
)
def test_torsion_and_shear_agree_with_sectionproperties(section, finite_elements, tolerance):
    """In mm, from sectionproperties 3.10.2 on the outline, with Poisson's ratio zero."""
    powers = {"It": 4, "Iw": 6, "Ay": 2, "Az": 2, "y0": 1, "z0": 1}
    ours = {name: getattr(section, name) * 1000 ** powers[name] for name in finite_elements}
    assert ours == pytest.approx(finite_elements, rel=tolerance)
