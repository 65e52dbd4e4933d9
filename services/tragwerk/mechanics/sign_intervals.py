"""Where a line is positive or negative: its zeros, its areas, and so where a load does harm."""

from typing import NamedTuple

import numpy as np

from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.piecewise import EQUAL_VALUES, Piecewise


class SignIntervals(NamedTuple):
    """The longest intervals of one sign, in order of line and position. Where a line is zero there is none."""

    line_count: int
    line: Ints
    start: Floats
    end: Floats
    area: Floats
    """The exact integral over the interval, which has its sign."""
    after_zero: Flags
    """Whether an interval of the opposite sign ends exactly where this one starts."""

    def areas(self, sign: int) -> Floats:
        """Each line's positive (`sign` 1) or negative (−1) area."""
        return np.bincount(self.line, np.where(self.area * sign > 0, self.area, 0.0), self.line_count).astype(float)

    def zeros(self, line: int) -> list[float]:
        """The inner positions with opposite signs directly on either side, jumps included."""
        part = self._of(line)
        zeros: list[float] = self.start[part][self.after_zero[part]].tolist()
        return zeros

    def ranges(self, line: int, sign: int) -> list[tuple[float, float]]:
        """The intervals on which a load raises (`sign` 1) or lowers (−1) the effect."""
        part = self._of(line)
        adverse = self.area[part] * sign > 0
        return list(zip(self.start[part][adverse].tolist(), self.end[part][adverse].tolist(), strict=True))

    def _of(self, line: int) -> slice:
        return slice(*self.line.searchsorted([line, line + 1]))


def sign_intervals(lines: Piecewise) -> SignIntervals:
    """The intervals of one sign of a diagram without batch axes."""
    pieces = lines.pieces
    unit = lines.coefficients.copy()
    for power in range(1, len(unit)):
        unit[power:] *= pieces.length
    # A piece whose constant term outweighs all the others keeps its sign. On a long line nearly all do.
    sizes = np.abs(unit)
    crossed = np.flatnonzero(sizes[0] < sizes[1:].sum(axis=0))
    shares, part_means = _parts_between_roots(unit[:, crossed])
    means = (1 / np.arange(1, len(unit) + 1)) @ unit * (pieces.length > 0)
    greatest = np.abs(means)
    greatest[crossed] = np.abs(part_means).max(axis=0)
    least = EQUAL_VALUES * pieces.per_piece(pieces.reduce(np.maximum, greatest))
    signs = np.sign(means) * (greatest > least)
    widths = np.diff(shares, axis=0)
    part_signs = np.sign(part_means) * ((np.abs(part_means) > least[crossed]) & (widths > 0))
    # Round-off at a root leaves slivers without a sign; they belong to their neighbour within the piece.
    for rows in (part_signs, part_signs[::-1]):
        for index in range(1, len(rows)):
            rows[index] = np.where(rows[index] == 0, rows[index - 1], rows[index])

    # Neighbouring pieces of one sign are joined first, so that the rest works on few parts.
    solid = pieces.length > 0
    signs[crossed], signs[~solid] = np.nan, np.nan
    opens = np.append(True, signs[1:] != signs[:-1])
    opens[pieces.first] = True
    first = np.flatnonzero(opens)
    last = np.append(first[1:], len(pieces)) - 1
    whole = ~np.isnan(signs[first])
    areas = np.add.reduceat(means * pieces.length, first)[whole]
    first, last = first[whole], last[whole]
    column, row = np.nonzero((widths > 0).T)
    piece, length = crossed[column], pieces.length[crossed[column]]
    parts = (
        (pieces.line[first], pieces.line[piece]),
        (signs[first], part_signs[row, column]),
        (pieces.start[first], pieces.start[piece] + shares[row, column] * length),
        (pieces.start[last] + pieces.length[last], pieces.start[piece] + shares[row + 1, column] * length),
        (areas, part_means[row, column] * (widths[row, column] * length)),
    )
    order = np.append(first, piece).argsort(kind="stable")
    return _joined(pieces.line_count, *(np.append(*pair)[order] for pair in parts))


def _parts_between_roots(unit: Floats) -> tuple[Floats, Floats]:
    """The bounds of the parts of polynomials on 0 … 1 in which they keep their sign, and their means there."""
    roots = np.sort(polynomials.unit_roots(unit), axis=0) if unit.size else unit[:0]
    shares = np.vstack([np.zeros(unit.shape[1]), roots, np.ones(unit.shape[1])])
    # Integrating from each part's own start keeps the digits of a narrow part.
    local = polynomials.shifted(unit[:, None], shares[:-1])
    return shares, polynomials.evaluate(local / (polynomials.powers(local) + 1), np.diff(shares, axis=0))


def _joined(line_count: int, line: Ints, sign: Floats, start: Floats, end: Floats, area: Floats) -> SignIntervals:
    """The intervals that consecutive parts of one sign form."""
    same_line = np.diff(line, prepend=-1) == 0
    previous = np.roll(sign, 1)
    first = np.flatnonzero(~same_line | (sign != previous))
    last = np.append(first[1:], len(line)) - 1
    signed = sign[first] != 0
    after_zero = (same_line & (sign * previous < 0))[first]
    columns = (line[first], start[first], end[last], np.add.reduceat(area, first), after_zero)
    return SignIntervals(line_count, *(column[signed] for column in columns))
