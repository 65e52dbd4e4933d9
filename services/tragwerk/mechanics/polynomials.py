"""Many polynomials at once. The first axis of `coefficients` runs over ascending powers."""

from functools import cache
from math import comb

import numpy as np

from tragwerk.mechanics import few_polynomials
from tragwerk.mechanics.arrays import Floats

GAUSS = 0.5 + np.array([-0.5, 0.5]) / np.sqrt(3)
"""The two Gauss points of the interval from 0 to 1."""
_NEGLIGIBLE_TERM = 1e-10
_WORTH_ISOLATING = 400
"""From this many coefficients on, isolating roots is quicker than eigenvalues alone."""
_NEWTON_STEPS = 6
_FEW = 12
"""Up to this many polynomials, plain Python finds their roots sooner than NumPy."""


def evaluate(coefficients: Floats, x: Floats | float) -> Floats:
    """The values at `x`, by Horner's rule."""
    if len(coefficients) == 1:
        return np.asarray(coefficients[0] + 0.0 * x)
    value: Floats = coefficients[-1] * x
    value += coefficients[-2]
    for coefficient in coefficients[-3::-1]:
        value *= x
        value += coefficient
    return value


def powers(coefficients: Floats) -> Floats:
    """The exponents 0, 1, 2…, shaped to broadcast against `coefficients`."""
    return _powers(len(coefficients), coefficients.ndim)


@cache
def _powers(count: int, axes: int) -> Floats:
    exponents = np.arange(count, dtype=np.float64).reshape(-1, *[1] * (axes - 1))
    exponents.flags.writeable = False
    return exponents


def derivative(coefficients: Floats) -> Floats:
    """The derivatives' coefficients."""
    return (coefficients * powers(coefficients))[1:] if len(coefficients) > 1 else np.zeros_like(coefficients)


def scaled(coefficients: Floats, factor: Floats | float) -> Floats:
    """The coefficients of p(factor · x)."""
    return coefficients * factor ** powers(coefficients)


def shifted(coefficients: Floats, offset: Floats | float) -> Floats:
    """The coefficients of p(x + offset)."""
    result = coefficients + 0.0 * offset
    for lowest in range(len(result) - 1):
        for power in range(len(result) - 2, lowest - 1, -1):
            result[power] += offset * result[power + 1]
    return result


def add(first: Floats, second: Floats) -> Floats:
    """The sums of polynomials, which may differ in degree."""
    if len(first) == len(second):
        return first + second
    longer, shorter = (first, second) if len(first) > len(second) else (second, first)
    total: Floats = longer + np.zeros_like(shorter[0])
    total[: len(shorter)] += shorter
    return total


def multiply(first: Floats, second: Floats) -> Floats:
    """The products of polynomials."""
    product = np.zeros((len(first) + len(second) - 1, *np.broadcast_shapes(first.shape[1:], second.shape[1:])))
    for power, coefficient in enumerate(second):
        product[power : power + len(first)] += first * coefficient
    return product


def unit_roots(coefficients: Floats) -> Floats:
    """The real roots between 0 and 1, unordered along the first axis, with 0 in the places that are left over.

    A root at which the sign does not change may be missed.
    """
    degree = len(coefficients) - 1
    flat = coefficients.reshape(degree + 1, -1)
    if 0 < flat.shape[1] <= _FEW and 0 < degree < few_polynomials.MOST_TERMS - 1:
        found = [(few_polynomials.unit_roots(*terms) + [0.0] * degree)[:degree] for terms in flat.T.tolist()]
        return np.array(found).T.reshape(degree, *coefficients.shape[1:])
    if degree <= 2:
        roots = _quadratic_roots(flat)
    else:
        roots = _isolated_roots(flat) if flat.size >= _WORTH_ISOLATING else _companion_roots(flat)
    return np.where((roots > 0) & (roots < 1), roots, 0.0).reshape(len(roots), *coefficients.shape[1:])


def _quadratic_roots(coefficients: Floats) -> Floats:
    """The roots up to degree two, in the form that loses no digits when the leading term vanishes."""
    with np.errstate(all="ignore"):
        if len(coefficients) == 1:
            return coefficients[:0]
        if len(coefficients) == 2:
            return -coefficients[:1] / coefficients[1:]
        c, b, a = coefficients
        q = -0.5 * (b + np.copysign(np.sqrt(b * b - 4 * a * c), b))
        return np.array([c / q, q / a])


def _isolated_roots(coefficients: Floats) -> Floats:
    """By the signs of the Bernstein coefficients: no change proves that there is no root, and one that there is one.

    Newton's method finds that one. Eigenvalues are left for the rest.
    """
    control = _to_bernstein(len(coefficients) - 1) @ coefficients
    changes = np.diff(control > 0, axis=0).sum(axis=0)
    single = np.flatnonzero(changes == 1)
    terms = coefficients[:, single]
    slopes, x = derivative(terms), control[0, single] / (control[0, single] - control[-1, single])
    with np.errstate(all="ignore"):
        for _ in range(_NEWTON_STEPS):
            step = evaluate(terms, x) / evaluate(slopes, x)
            x = np.clip(x - step, 0.0, 1.0)
    # A root at an end would be counted in place of one inside.
    found = (np.abs(step) < 1e-9) & (x > 0) & (x < 1)
    hard = np.concatenate([np.flatnonzero(changes > 1), single[~found]])
    rest = _companion_roots(coefficients[:, hard])
    rest = -np.sort(-np.where(rest < 1, rest, 0.0), axis=0)
    rest = rest[: (rest > 0).any(axis=1).sum()]
    roots = np.zeros((max(1, len(rest)), coefficients.shape[1]))
    roots[0, single[found]] = x[found]
    roots[: len(rest), hard] = rest
    return roots


@cache
def _to_bernstein(degree: int) -> Floats:
    return np.array([[comb(i, j) / comb(degree, j) for j in range(degree + 1)] for i in range(degree + 1)])


def _companion_roots(coefficients: Floats) -> Floats:
    sizes = np.abs(coefficients)
    total = sizes.sum(axis=0)
    degrees = ((sizes > _NEGLIGIBLE_TERM * total) * powers(sizes)).max(axis=0)
    # A constant term that outweighs all the others leaves no root below 1.
    degrees[2 * sizes[0] > total] = 0
    roots = np.zeros((int(degrees.max(initial=0)), coefficients.shape[1]))
    for degree in map(int, set(degrees.tolist()) - {0}):
        chosen = degrees == degree
        terms = coefficients[: degree + 1, chosen]
        if degree <= 2:
            roots[:degree, chosen] = _quadratic_roots(terms)
            continue
        companion = np.zeros((terms.shape[1], degree * degree))
        companion[:, degree :: degree + 1] = 1.0
        companion[:, :degree] = (terms[-2::-1] / -terms[-1]).T
        values = np.linalg.eigvals(companion.reshape(-1, degree, degree)).T
        roots[:degree, chosen] = np.where(values.imag == 0, values.real, 0.0)
    # A Newton step on the whole polynomial makes up for the terms that were dropped.
    with np.errstate(all="ignore"):
        step = evaluate(coefficients, roots) / evaluate(derivative(coefficients), roots)
        return np.where((np.abs(step) < 1e-4) & (roots != 0), roots - step, roots)


def through_gauss_points(values: Floats) -> Floats:
    """The ends of the straight lines through values at the two `GAUSS` points, which are along the last axis.

    Such a line has the integral of a cubic through those values, and the first moment of a parabola.
    """
    rise = (values[..., 1:] - values[..., :1]) / (GAUSS[1] - GAUSS[0])
    return np.asarray(values[..., :1] + rise * (np.array([0.0, 1.0]) - GAUSS[0]))
