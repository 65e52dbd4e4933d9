"""Piecewise polynomials: the one type of member forces, deflections and influence lines."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tragwerk.mechanics import few_polynomials, polynomials
from tragwerk.mechanics.arrays import Flags, Floats, Ints, ranges
from tragwerk.mechanics.pieces import Pieces, Side

EQUAL_VALUES = 1e-9
"""Values within this share of a diagram's largest magnitude are equal."""
_FEW_POLYNOMIALS = 24
"""Up to this many, plain Python finds their extremes sooner than NumPy."""


class ExtremeValues(NamedTuple):
    """Arrays with the diagram's batch axes, then one axis over its lines."""

    max: Floats
    max_at: Floats
    min: Floats
    min_at: Floats


@dataclass(frozen=True)
class Piecewise:
    """A function along each of several lines.

    `coefficients` is (powers, *batch, pieces), in ascending powers of the distance from each piece's start. The
    batch axes, usually the load cases, share the pieces.
    """

    pieces: Pieces
    coefficients: Floats

    @classmethod
    def polylines(cls, x: Floats, values: Floats) -> "Piecewise":
        """One line for each row of `values`, straight between the ascending positions `x`."""
        count, lengths = len(values), np.diff(x)
        pieces = Pieces(np.arange(count).repeat(len(lengths)), np.tile(x[:-1], count), np.tile(lengths, count))
        return cls(pieces, np.array([values[:, :-1].ravel(), (np.diff(values) / lengths).ravel()]))

    @classmethod
    def stacked(cls, parts: Sequence["Piecewise"]) -> "Piecewise":
        """The lines of several diagrams without batch axes, one after another."""
        firsts = np.cumsum([0, *(part.pieces.line_count for part in parts)])
        columns = [
            (first + p.pieces.line, p.pieces.start, p.pieces.length) for first, p in zip(firsts, parts, strict=False)
        ]
        terms = max(len(part.coefficients) for part in parts)
        padded = [np.pad(part.coefficients, ((0, terms - len(part.coefficients)), (0, 0))) for part in parts]
        return cls(Pieces(*map(np.concatenate, zip(*columns, strict=True))), np.hstack(padded))

    def __getitem__(self, batch: int | slice | Ints) -> "Piecewise":
        """A part of the first batch axis."""
        return Piecewise(self.pieces, self.coefficients[:, batch])

    def __add__(self, other: "Piecewise") -> "Piecewise":
        """The sum with a diagram on the same pieces."""
        return Piecewise(self.pieces, polynomials.add(self.coefficients, other.coefficients))

    def __mul__(self, factor: Floats | Flags | float) -> "Piecewise":
        """The diagram scaled by a number, or by an array that broadcasts against (*batch, pieces)."""
        return Piecewise(self.pieces, self.coefficients * factor)

    def __neg__(self) -> "Piecewise":
        return Piecewise(self.pieces, -self.coefficients)

    def combined(self, factors: Floats) -> "Piecewise":
        """Sums over the one batch axis, with a row of `factors` for each."""
        return Piecewise(self.pieces, factors @ self.coefficients)

    def joined(self, line: Ints, offset: Floats) -> "Piecewise":
        """The diagram with consecutive lines joined: each becomes the part of its `line` from its `offset` on."""
        old = self.pieces
        return Piecewise(Pieces(line[old.line], old.start + offset[old.line], old.length), self.coefficients)

    def lines(self, first: int, stop: int) -> "Piecewise":
        """Only the lines from `first` up to `stop`, numbered from 0."""
        old = self.pieces
        part = slice(old.first[first], old.last[stop - 1] + 1)
        return Piecewise(
            Pieces(old.line[part] - first, old.start[part], old.length[part]), self.coefficients[..., part]
        )

    def take(self, lines: Ints) -> "Piecewise":
        """The given lines, in that order and numbered from 0. One may be taken more than once."""
        old = self.pieces
        line, rank = ranges((old.last - old.first + 1)[lines])
        piece = old.first[lines][line] + rank
        return Piecewise(Pieces(line, old.start[piece], old.length[piece]), self.coefficients[..., piece])

    def on(self, other: Pieces) -> "Piecewise":
        """The same function on other pieces of the same lines, within each of which it is one polynomial."""
        source = self.pieces.locate(other.line, other.start + other.length / 2)
        offset = other.start - self.pieces.start[source]
        return Piecewise(other, polynomials.shifted(self.coefficients[..., source], offset))

    def derivative(self) -> "Piecewise":
        """The slope along each line."""
        return Piecewise(self.pieces, polynomials.derivative(self.coefficients))

    def integral(self) -> "Piecewise":
        """The integral from each line's start."""
        return Piecewise(self.pieces, self.pieces.integrate(self.coefficients)[0])

    def areas(self) -> Floats:
        """The integral over each whole line."""
        return self.pieces.integrate(self.coefficients)[1]

    def absolute_areas(self) -> Floats:
        """The integral of the magnitude over each whole line."""
        unit = polynomials.scaled(self.coefficients, self.pieces.length)
        ends = np.ones((1, *unit.shape[1:]))
        bounds = np.sort(np.concatenate([0 * ends, polynomials.unit_roots(unit), ends]), axis=0)
        integrals = bounds * polynomials.evaluate(unit / (polynomials.powers(unit) + 1), bounds)
        return self.pieces.reduce(np.add, np.abs(np.diff(integrals, axis=0)).sum(axis=0) * self.pieces.length)

    def at(self, line: Ints | int, x: Floats | float, side: Side = "right") -> Floats:
        """The values just right or left of positions on lines, which broadcast; at a line's ends, just inside."""
        piece = self.pieces.locate(line, x, side)
        return polynomials.evaluate(self.coefficients[..., piece], x - self.pieces.start[piece])

    def extremes(self) -> ExtremeValues:
        """The exact extremes of each line. Both sides of a jump count; of equal values the first is reported."""
        pieces = self.pieces
        unit = polynomials.scaled(self.coefficients, pieces.length)
        if 0 < unit[0].size <= _FEW_POLYNOMIALS and len(unit) <= few_polynomials.MOST_TERMS and np.isfinite(unit).all():
            return _few_extremes(pieces, unit)
        stationary = polynomials.unit_roots(polynomials.derivative(unit))
        shares = np.zeros((len(stationary) + 2, *unit.shape[1:]))
        shares[1:-1], shares[-1] = stationary, 1.0
        values = polynomials.evaluate(unit, shares)
        greatest = pieces.reduce(np.maximum, values.max(axis=0))
        least = pieces.reduce(np.minimum, values.min(axis=0))
        tolerance = EQUAL_VALUES * pieces.per_piece(np.maximum(greatest, -least))
        # Round-off moves a multiple root at a piece's end, as at a cantilever's tip, a little way inside.
        shares[(shares > 0.999) & (np.abs(values - values[-1]) <= 1e-4 * tolerance)] = 1.0
        x = pieces.start + shares * pieces.length

        def first_position(extreme: Floats) -> Floats:
            reached = np.abs(values - pieces.per_piece(extreme)) <= tolerance
            return pieces.reduce(np.minimum, np.where(reached, x, np.inf).min(axis=0))

        return ExtremeValues(greatest, first_position(greatest), least, first_position(least))


def _few_extremes(pieces: Pieces, unit: Floats) -> ExtremeValues:
    padded = np.zeros((few_polynomials.MOST_TERMS, *unit.shape[1:]))
    padded[: len(unit)] = unit
    starts, lengths = pieces.start.tolist(), pieces.length.tolist()
    lines = [slice(first, last + 1) for first, last in zip(pieces.first.tolist(), pieces.last.tolist(), strict=True)]
    found = [
        few_polynomials.extremes(terms[line], starts[line], lengths[line], EQUAL_VALUES)
        for terms in padded.reshape(len(padded), -1, len(starts)).transpose(1, 2, 0).tolist()
        for line in lines
    ]
    return ExtremeValues(*np.array(found).T.reshape(4, *unit.shape[1:-1], len(lines)))
