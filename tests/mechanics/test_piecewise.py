import numpy as np
import pytest
from numpy.polynomial import Polynomial
from pytest import approx

from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.sign_intervals import sign_intervals
from tragwerk.wire.extremes import drawing_points


def one_line(polynomial, length, cuts=()):
    whole = Piecewise(Pieces.cut(np.array([length]), np.zeros(0, dtype=int), np.zeros(0)), polynomial.coef[:, None])
    return whole.on(Pieces.cut(np.array([length]), np.zeros(len(cuts), dtype=int), np.array(cuts, dtype=float)))


@pytest.mark.parametrize("degree", range(1, 9))
def test_extremes_zeros_and_areas_agree_with_numpy(degree):
    rng = np.random.default_rng(degree)
    roots = np.sort(rng.uniform(0, 7, degree))
    polynomial = Polynomial.fromroots(roots)
    line = one_line(polynomial, 7.0, rng.uniform(0, 7, 3))
    places = np.array([0, *polynomial.deriv().roots().real, 7])
    found, values = line.extremes(), polynomial(places)
    assert (found.max[0], found.max_at[0]) == approx((values.max(), places[values.argmax()]))
    assert (found.min[0], found.min_at[0]) == approx((values.min(), places[values.argmin()]))
    stretches, parts = sign_intervals(line), np.diff(polynomial.integ()([0, *roots, 7]))
    assert stretches.zeros(0) == approx(roots)
    assert (stretches.areas(1)[0], stretches.areas(-1)[0]) == approx((parts[parts > 0].sum(), parts[parts < 0].sum()))


@pytest.mark.parametrize("order", [2, 3, 4])
def test_a_multiple_root_at_the_end_stays_there(order):
    line = one_line(-(Polynomial([3.7, -1]) ** order), 3.7, [1.3])
    assert line.extremes().max_at[0] == approx(3.7, rel=1e-12)
    assert sign_intervals(line).ranges(0, -1) == [(0, approx(3.7, rel=1e-12))]


def test_a_vanishing_leading_term_costs_no_digits():
    assert one_line(Polynomial([0, 2, -1, 1e-17, -1e-19]), 3.0).extremes().max_at[0] == approx(1, rel=1e-12)


def test_of_equal_extremes_the_first_is_reported():
    line = Piecewise.polylines(np.arange(5.0), np.array([[0, 1, 0, 1 + 1e-12, 0]]))
    assert line.extremes().max_at[0] == 1


def test_a_stretch_of_nothing_separates_signs_without_being_a_zero():
    stretches = sign_intervals(Piecewise.polylines(np.arange(6.0), np.array([[1, 0, 0, -1, 1, 1], [0.0] * 6])))
    assert (stretches.zeros(0), stretches.ranges(0, 1), stretches.ranges(0, -1)) == (
        [3.5],
        [(0, 1), (3.5, 5)],
        [(2, 3.5)],
    )
    assert (stretches.zeros(1), stretches.ranges(1, 1)) == ([], [])


def test_a_jump_has_two_sides():
    line = Piecewise(Pieces.cut(np.array([2.0]), np.array([0]), np.array([0.5])), np.array([[1.0, -3.0]]))
    assert (line.at(0, 0.5, "left"), line.at(0, 0.5), line.at(0, 0.5 - 1e-12)) == (1, -3, -3)
    assert sign_intervals(line).zeros(0) == [0.5]
    x, values = drawing_points(line, 4)
    assert (x.tolist(), values.tolist()) == ([0, 0.5, 0.5, 1, 1.5, 2], [1, 1, -3, -3, -3, -3])


def test_integrals_of_different_lines_do_not_share_round_off():
    pieces = Pieces.cut(np.ones(2), np.array([0, 1, 1]), np.array([0.5, 0.25, 0.5]))
    assert Piecewise(pieces, np.array([[1e20, 1e20, 1, 1, 1]])).areas().tolist() == [1e20, 1]
