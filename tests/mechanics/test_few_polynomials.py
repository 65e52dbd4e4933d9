import numpy as np
import pytest
from numpy.polynomial.polynomial import polyfromroots

from tragwerk.mechanics import few_polynomials
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import Piecewise


@pytest.mark.parametrize("degree", [1, 2, 3, 4])
def test_the_roots_are_those_that_a_polynomial_was_made_from(degree):
    rng = np.random.default_rng(degree)
    for _ in range(300):
        roots = np.sort(rng.uniform(-0.5, 1.5, degree))
        terms = np.append(polyfromroots(roots), 1e-17 * rng.normal(size=4 - degree) * rng.integers(2))
        found = few_polynomials.unit_roots(*(terms * 10.0 ** rng.integers(-20, 20)).tolist())
        assert found == pytest.approx(roots[(roots > 0) & (roots < 1)], abs=1e-9)


def test_a_triple_root_is_found_and_what_is_not_finite_has_none():
    assert few_polynomials.unit_roots(*polyfromroots([0.3] * 3).tolist())[0] == pytest.approx(0.3, abs=1e-4)
    assert few_polynomials.unit_roots(np.nan, 1.0, 1.0, 1.0) == few_polynomials.unit_roots(0.0) == []


@pytest.mark.parametrize("terms", range(1, 7))
def test_a_few_diagrams_have_the_extremes_that_they_have_among_many(terms):
    rng = np.random.default_rng(terms)
    pieces = Pieces.cut(np.array([2.0, 1.0, 3.0]), np.array([0, 0, 2]), np.array([0.5, 1.0, 2.0]))
    # Small whole numbers bring ties, level stretches, and multiple roots at the ends.
    coefficients = np.concatenate([rng.normal(size=(terms, 40, 6)), rng.integers(-1, 2, (terms, 40, 6))], axis=1)
    together = np.array(Piecewise(pieces, coefficients).extremes())
    apart = [Piecewise(pieces, coefficients[:, first : first + 2]).extremes() for first in range(0, 80, 2)]
    assert np.concatenate(apart, axis=1) == pytest.approx(together, abs=1e-7)
