"""Diagrams along one horizontal axis, which line up below a beam or a deck."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.reports.drawings.canvas import BLACK, BLUE, PALE, RED, TINTS, Canvas, Pen
from tragwerk.reports.drawings.markup import WIDTH
from tragwerk.reports.drawings.placement import DOWN, UP, Label, Need, Points
from tragwerk.reports.numbers import number
from tragwerk.wire.extremes import Extremes

MARGIN = 56.0
_MOST_POINTS = 2400
_MOST_MARKS = 120
_MOST_GUIDES = 40


class Axis(NamedTuple):
    """Positions from `start` to `end`, drawn from `left` to `right`. `guides` get a faint upright line."""

    start: float
    end: float
    guides: Sequence[float] = ()
    left: float = MARGIN
    right: float = WIDTH - MARGIN

    def __call__(self, x: ArrayLike) -> Floats:
        share: Floats = (np.asarray(x, dtype=float) - self.start) / (self.end - self.start)
        return self.left + share * (self.right - self.left)

    def at(self, x: float, y: float = 0.0) -> complex:
        return complex(float(self(x)), y)


class Strip:
    """One or more curves over the same positions. The base line is at y = 0; `down` is for positive values."""

    def __init__(
        self, canvas: Canvas, axis: Axis, x: ArrayLike, *curves: ArrayLike, down: bool, height: float = 92
    ) -> None:
        self.canvas, self.axis = canvas, axis
        self.x, self.curves = np.asarray(x, dtype=float), np.array(curves, dtype=float)
        self._marked: list[tuple[float, float]] = []
        self.size = float(np.abs(self.curves).max())
        spread = max(self.curves.max(), 0.0) - min(self.curves.min(), 0.0)
        self._share = (1 if down else -1) * height * (self.size / spread if spread else 0.0)
        self.top, self.bottom = (float(f(self.y(self.curves), initial=0.0)) for f in (np.min, np.max))

    def y(self, values: ArrayLike) -> Floats:
        y: Floats = np.asarray(values, dtype=float) / (self.size or 1.0) * self._share
        return y

    def point(self, x: float, value: float) -> complex:
        return self.axis.at(x, float(self.y(value)))

    def draw(self, *, filled: bool = True) -> "Strip":
        canvas, axis = self.canvas, self.axis
        lines = [_thinned(axis(self.x) + 1j * self.y(curve)) for curve in self.curves]
        for line in lines if filled else ():
            for colour, sign in ((BLUE, 1), (RED, -1)):
                canvas.line(_one_side(line, sign * self._share), None, TINTS[colour])
        if len(axis.guides) <= _MOST_GUIDES:
            ends = 1j * np.array([self.top - 4, self.bottom + 4])
            canvas.lines(axis(axis.guides)[:, None] + ends, Pen(PALE, 0.6, "2 3"), faint=True)
        canvas.line([axis.left, axis.right], Pen(BLACK, 1.2) if filled else Pen(PALE, 1.2))
        closed = [np.concatenate([[line[0].real], line, [line[-1].real]]) for line in lines]
        canvas.lines(closed if filled else lines, Pen(BLACK, 0.9) if filled else Pen(BLUE, 1.8))
        return self

    def mark(self, x: float, value: float, need: Need = Need.USEFUL, note: str = "") -> None:
        """Write a value beside its point, unless it is nothing."""
        if abs(value) > 1e-7 * self.size:
            at = self.point(x, value)
            text = number(value, signed=self.curves.min() < -1e-7 * self.size) + note
            toward = (DOWN if at.imag > 0 else UP) + 0.8 * self._side(x, value)
            self.canvas.label(Label(text, at, toward, BLUE if value > 0 else RED, need, apart=30))
            if need == Need.KEY:
                self.canvas.circles(at, 1.8, None, BLACK)

    def mark_extremes(self, extremes: Extremes) -> None:
        """With their positions, where those are not at a guide or an end."""
        known = np.array([self.axis.start, self.axis.end, *self.axis.guides])
        for value, at in ((extremes.max, extremes.max_at), (extremes.min, extremes.min_at)):
            plain = np.abs(known - at).min() < 1e-6 * abs(self.axis.end - self.axis.start)
            self.mark(at, value, Need.KEY, "" if plain else f" at x = {number(at)}")
        self._marked = [(extremes.max_at, extremes.max), (extremes.min_at, extremes.min)]

    def mark_peaks(self, exact: Sequence[float] | None = None) -> None:
        """Local peaks and both sides of jumps, greatest first; only those at the positions `exact`, if given."""
        found = [(self.x[index], curve[index]) for curve in self.curves for index in _peaks(self.x, curve, self.size)]
        if len(self.curves) > 1:
            # Of an envelope, only the outline counts.
            found = [(x, value) for x, value in found if self._is_outermost(x, value)]
        known = None if exact is None else self.axis(exact)
        for x, value in sorted(found, key=lambda peak: -abs(peak[1]))[:_MOST_MARKS]:
            said = any(abs(self.point(x, value) - self.point(*other)) < 1 for other in self._marked)
            if not said and (known is None or np.abs(known - self.axis(x)).min(initial=1.0) < 1e-3):
                self.mark(x, value, Need.USEFUL if len(found) < 30 else Need.SPARE)

    def _is_outermost(self, x: float, value: float) -> bool:
        here = self.curves[:, self.x == x]
        return value in (here.max(axis=0) if value > 0 else here.min(axis=0))

    def _side(self, x: float, value: float) -> int:
        """Where a curve jumps without changing its sign: −1 for the value on the left, and 1 for that on the right."""
        for pair in self.curves[:, self.x == x]:
            if len(pair) == 2 and pair[0] * pair[1] > 0 and abs(pair[0] - pair[1]) > 1e-6 * self.size and value in pair:
                return -1 if value == pair[0] else 1
        return 0

    def sampled_extremes(self) -> Extremes:
        high, low = self.curves.max(axis=0), self.curves.min(axis=0)
        return Extremes(float(high.max()), float(self.x[high.argmax()]), float(low.min()), float(self.x[low.argmin()]))


def diagram(
    heading: str,
    axis: Axis,
    x: ArrayLike,
    *curves: ArrayLike,
    down: bool,
    extremes: Extremes | None = None,
    exact: Sequence[float] | None = None,
    filled: bool = True,
    size: float = 1.0,
) -> Canvas:
    """A finished strip. Without `extremes`, those of the points are labelled. `size` scales its height."""
    strip = Strip(Canvas(heading), axis, x, *curves, down=down, height=size * (92 if filled else 56)).draw(
        filled=filled
    )
    if not strip.size:
        strip.canvas.heading += ": zero throughout"
    strip.mark_extremes(extremes or strip.sampled_extremes())
    strip.mark_peaks(exact)
    return strip.canvas


def _peaks(x: Floats, values: Floats, size: float) -> Ints:
    steps = np.diff(values)
    steps[np.abs(steps) <= 1e-9 * size] = 0.0
    # Another curve's jump repeats a point of this one.
    if (repeated := (np.diff(x) == 0) & (steps == 0)).any():
        kept = np.flatnonzero(~np.append(repeated, False))
        return kept[_peaks(x[kept], values[kept], size)]
    before, after = np.append(np.sign(values[0]), steps), np.append(steps, -np.sign(values[-1]))
    peak = (before * np.sign(values) > 0) & (after * np.sign(values) <= 0)
    jump = (np.diff(x) == 0) & (np.abs(steps) > 0.02 * size)
    ends = np.isin(np.arange(len(x)), (0, len(x) - 1))
    return np.flatnonzero(peak | ends | np.append(jump, False) | np.append(False, jump))


def _thinned(line: Points) -> Points:
    """Of a very long line, the highest and the lowest point of each short run."""
    if len(line) <= _MOST_POINTS:
        return line
    runs = np.array_split(np.arange(len(line)), _MOST_POINTS // 2)
    kept = [run[pick(line.imag[run])] for run in runs for pick in (np.argmin, np.argmax)]
    thinned: Points = line[np.unique([0, *kept, len(line) - 1])]
    return thinned


def _one_side(line: Points, side: float) -> Points:
    """The area between the base line and the part of `line` on one side of it."""
    crossing = np.flatnonzero(line.imag[:-1] * line.imag[1:] < 0)
    first, last = line[crossing], line[crossing + 1]
    line = np.insert(line, crossing + 1, first + (last - first) * first.imag / (first.imag - last.imag))
    kept: Points = np.where(line.imag * side > 0, line, line.real)
    return np.concatenate([[line[0].real], kept, [line[-1].real]])
