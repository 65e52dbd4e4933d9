"""Where distributed live loads stand for the greatest and the least value of an effect."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Floats, Ints, ranges
from tragwerk.mechanics.moving.patterns import SIGNS
from tragwerk.mechanics.pieces import SAME_POSITION, Pieces
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.sign_intervals import SignIntervals, sign_intervals


class DistributedLiveLoad(NamedTuple):
    """A uniform load, positive downward, that may cover any parts of the path between `start` and `end`."""

    start: float
    end: float
    value: float


class LoadedParts(NamedTuple):
    """Parts of a path on which both the load and the sign of a line are constant, in order of line and position."""

    intervals: SignIntervals
    line: Ints
    start: Floats
    end: Floats
    effect: Floats
    """What the load on the part adds to the line's effect."""

    def totals(self) -> Floats:
        """What the loads add to each effect at most and at least. Shape: (2, lines)."""
        count = self.intervals.line_count
        return np.array([np.bincount(self.line, self.effect * (self.effect * sign > 0), count) for sign in SIGNS])

    def loaded(self, sign: int) -> list[list[tuple[float, float]]]:
        """For each line, the longest ranges that are loaded for its greatest (`sign` 1) or least (−1) value."""
        found: list[list[tuple[float, float]]] = [[] for _ in range(self.intervals.line_count)]
        adverse = self.effect * sign > 0
        for line, start, end in zip(*(c[adverse].tolist() for c in (self.line, self.start, self.end)), strict=True):
            parts = found[line]
            if parts and start <= parts[-1][1]:
                parts[-1] = (parts[-1][0], max(end, parts[-1][1]))
            else:
                parts.append((start, end))
        return found


def place(lines: Piecewise, loads: Sequence[DistributedLiveLoad]) -> LoadedParts:
    """Place the loads of one path on its influence lines. Downward and upward loads are placed apart."""
    intervals = sign_intervals(lines)
    start, end, value = np.array(loads).T
    steps = np.unique([start, end])
    first = (steps.searchsorted(intervals.start, "right") - 1).clip(min=0)
    stop = steps.searchsorted(intervals.end).clip(max=len(steps) - 1)
    interval, rank = ranges(np.maximum(stop - first, 0))
    step, line = first[interval] + rank, intervals.line[interval]
    left = np.maximum(intervals.start[interval], steps[step])
    right = np.minimum(intervals.end[interval], steps[step + 1])
    area = intervals.area[interval]
    if (part := (left > intervals.start[interval]) | (right < intervals.end[interval])).any():
        integral = lines.integral()
        size = np.abs(integral.at(line[part], right[part]) - integral.at(line[part], left[part]))
        area[part] = np.sign(area[part]) * size
    area[right - left <= SAME_POSITION * lines.pieces.line_lengths[0]] = 0.0

    levels = np.array([_levels(steps, start, end, value * (value * sign > 0)) for sign in SIGNS])
    effect = (levels[:, step] * area).T
    acting, _ = np.nonzero(effect)
    return LoadedParts(intervals, line[acting], left[acting], right[acting], effect[effect != 0])


class LineAreas:
    """The effects that go with an extreme: those of a unit line load that is placed for another effect.

    `lines` are their influence lines, all with the same pieces.
    """

    def __init__(self, lines: Piecewise) -> None:
        self._pieces = lines.lines(0, 1).pieces
        terms = lines.integral().coefficients.reshape(-1, lines.pieces.line_count, len(self._pieces))
        self._powers = np.arange(len(terms))
        self._integrals = terms.transpose(2, 0, 1).reshape(-1, lines.pieces.line_count)

    def over(self, intervals: SignIntervals) -> Floats:
        """Each line's area over the positive and the negative `intervals` of each other line.

        Shape: (2, other lines, lines).
        """
        x, loading = (
            np.append(intervals.start, intervals.end),
            intervals.line + intervals.line_count * (intervals.area < 0),
        )
        piece = self._pieces.locate(0, x)
        weights = (
            np.repeat([-1.0, 1.0], len(loading))[:, None] * (x - self._pieces.start[piece])[:, None] ** self._powers
        )
        row, column = np.tile(loading, 2).repeat(len(self._powers)), piece[:, None] * len(self._powers) + self._powers
        shape = (2 * intervals.line_count, len(self._integrals))
        areas: Floats = sparse.csr_array((weights.ravel(), (row, column.ravel())), shape=shape) @ self._integrals
        return areas.reshape(2, intervals.line_count, -1)


def positive_parts(lines: Piecewise) -> Piecewise:
    """The lines where they are positive, and zero elsewhere: what counts of a load that stays off where it relieves."""
    old, intervals = lines.pieces, sign_intervals(lines)
    line = np.concatenate([old.line, intervals.line, intervals.line])
    cut = lines.on(Pieces.cut(old.line_ends, line, np.concatenate([old.start, intervals.start, intervals.end])))
    means = polynomials.evaluate(cut.coefficients / (polynomials.powers(cut.coefficients) + 1), cut.pieces.length)
    return cut * (means > 0)


def _levels(steps: Floats, start: Floats, end: Floats, value: Floats) -> Floats:
    """The summed intensity between each step and the next."""

    def running(weights: Floats) -> Floats:
        rises, falls = (np.bincount(steps.searchsorted(x), weights, len(steps)) for x in (start, end))
        return (rises - falls).cumsum()[:-1]

    levels: Floats = running(value) * (running(1.0 * (value != 0)) > 0)
    return levels
