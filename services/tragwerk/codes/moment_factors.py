"""Factors for the shape of a moment diagram between two restraints.

Each function takes the moments at `POINTS` evenly spaced points, ends included, along the last axis, and `peak`, the
diagram's largest magnitude, which may lie between the points.
"""

import numpy as np

from tragwerk.codes.states import Values, present
from tragwerk.mechanics.arrays import Floats

POINTS = 17
FRACTIONS = np.linspace(0.0, 1.0, POINTS)

_WAVES = np.arange(1, 5)
_SHAPES = np.sin(np.pi * np.outer(FRACTIONS, _WAVES)) / _WAVES
_SIMPSON = np.array([1, *[4, 2] * (POINTS // 2 - 1), 4, 1]) / (3 * (POINTS - 1))
_PRODUCTS = 2 * np.einsum("k,ki,kj->kij", _SIMPSON, _SHAPES, _SHAPES).reshape(POINTS, -1)
_LOAD_WORK = (2 / np.pi**2 * np.einsum("ki,kj->kij", _SHAPES, _SHAPES)[1:-1]).reshape(POINTS - 2, -1)
_FROM_ROOT = np.sin(np.pi * np.outer(FRACTIONS, _WAVES - 0.5)) / (_WAVES - 0.5)
_CANTILEVER_PRODUCTS = 2 * np.einsum("k,ki,kj->kij", _SIMPSON, _FROM_ROOT, _FROM_ROOT).reshape(POINTS, -1)
_LARGEST_C1 = 5.0
_HARMING_LEVER, _HELPING_LEVER = 1.6, 0.5
"""How far off the shear centre C2 is found: enough to cover short I-beams, as an eigenvalue analysis shows."""


def _unit(moments: Floats, peak: Floats) -> Floats:
    """The diagram over its peak; one of no moment counts as uniform."""
    peak = np.asarray(peak)[..., None]
    return np.divide(moments, peak, out=np.ones(np.broadcast(moments, peak).shape), where=peak > 0)


def critical_moment_factors(moments: Floats, peak: Floats, height: Values) -> tuple[Floats, Floats]:
    """The factors C1 and C2 on the critical moment of a segment between forks, by the energy method.

    `height` is `States.load_height`. The twist φ is a series of sines, and 1 / C1² the largest value of ∫ m² φ² / ∫
    φ'², with m the unit diagram. Leaving warping stiffness out of this quotient gives the lowest C1 of any section, as
    the usual tables do. C2 is how much that value grows with the work ∫ q φ² of the load q = -m'', and is negative for
    an upward load. It is a secant and not a derivative, because a load off the shear centre can bring on quite another
    mode.
    """
    unit = _unit(moments, peak)
    bending = unit**2 @ _PRODUCTS
    plain = _largest_eigenvalue(bending)
    c1 = np.clip(np.maximum(plain, 1e-30) ** -0.5, 1.0, _LARGEST_C1)
    if not present(height):
        return c1, np.zeros_like(c1)
    loads = (2 * unit[..., 1:-1] - unit[..., 2:] - unit[..., :-2]) * (POINTS - 1)
    work = loads @ _LOAD_WORK
    lever = np.where(height < 0, -1.0, 1.0) * np.where(height * work[..., 0] > 0, _HARMING_LEVER, _HELPING_LEVER) / c1
    loaded = _largest_eigenvalue(bending + lever[..., None] * work)
    c2 = c1 * (loaded - plain) / (2 * lever)
    return c1, np.where(np.abs(c2) < 1e-9, 0.0, c2)


def cantilever_length(moments: Floats, peak: Floats) -> Floats:
    """The span between forks that buckles under a uniform moment of a cantilever's peak, over the cantilever's length.

    The `moments` run from the root to the tip. The section does not warp, and the loads act at its shear centre.
    """
    return np.sqrt(_largest_eigenvalue(_unit(moments, peak) ** 2 @ _CANTILEVER_PRODUCTS))


def _largest_eigenvalue(flat: Floats) -> Floats:
    matrices = np.nan_to_num(flat).reshape(*flat.shape[:-1], len(_WAVES), len(_WAVES))
    return np.asarray(np.linalg.eigvalsh(matrices)[..., -1])


def usual_c2(c1: float, load_height: float) -> float:
    """The factor C2 where only C1 is known.

    It is that of the tabulated downward load with this C1, and the least one if the load's height helps.
    """
    return float(np.interp(c1 if load_height > 0 else 0.0, (1.127, 1.348, 1.683), (0.454, 0.630, 1.645)))


def aisc_cb(moments: Floats, peak: Floats) -> Floats:
    """The factor Cb on lateral-torsional buckling, from the moments at the quarter points. AISC 360-16 (F1-1)."""
    quarter = POINTS // 4
    inner = np.abs(_unit(moments[..., quarter:-1:quarter], peak))
    return np.asarray(12.5 / (2.5 + inner @ np.array([3.0, 4.0, 3.0])))


def _end_ratio(moments: Floats) -> tuple[Floats, Floats]:
    """The end moment of larger magnitude, and ψ: the other one over it."""
    first, last = moments[..., 0], moments[..., -1]
    swapped = np.abs(last) > np.abs(first)
    larger, smaller = np.where(swapped, last, first), np.where(swapped, first, last)
    return larger, np.divide(smaller, larger, out=np.ones_like(larger), where=larger != 0)


def equivalent_moment_factor(moments: Floats) -> Floats:
    """The equivalent uniform moment factor Cm.

    EN 1993-1-1, Table B.3, from the column for uniform loading, which is never the lower one.
    """
    end, psi = _end_ratio(moments)
    rises = np.diff(moments)
    turning = np.where(rises[..., 1:] * rises[..., :-1] <= 0, moments[..., 1:-1], 0.0)
    largest = np.take_along_axis(turning, np.abs(turning).argmax(axis=-1)[..., None], axis=-1)[..., 0]
    middle = moments[..., POINTS // 2]
    span = np.where(np.abs(largest) > np.abs(middle), largest, middle)
    ends_govern = np.abs(end) >= np.abs(span)
    above, below = np.where(ends_govern, span, end), np.where(ends_govern, end, span)
    alpha = np.divide(above, below, out=np.ones_like(above), where=below != 0)
    reversal = np.minimum(psi, 0.0)
    by_ends = np.maximum(np.where(alpha >= 0, 0.2 + 0.8 * alpha, 0.1 * (1 - reversal) - 0.8 * alpha), 0.4)
    by_span = 0.95 + 0.05 * alpha * np.where(alpha < 0, 1 + 2 * reversal, 1.0)
    return np.where(ends_govern, by_ends, by_span)


def aisc_cm(moments: Floats) -> Floats:
    """The equivalent uniform moment factor Cm; 1 under transverse load. AISC 360-16 (A-8-4)."""
    end, psi = _end_ratio(moments)
    straight = np.abs(np.diff(moments, 2)).max(axis=-1) <= 1e-9 * np.abs(end)
    return np.where(straight, 0.6 + 0.4 * psi, 1.0)
