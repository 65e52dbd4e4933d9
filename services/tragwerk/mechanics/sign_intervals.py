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
    unit = polynomials.scaled(lines.coefficients, pieces.length)
    roots = np.sort(polynomials.unit_roots(unit), axis=0)
    shares = np.vstack([np.zeros(len(pieces)), roots, np.ones(len(pieces))])
    widths = np.diff(shares, axis=0)
    # Integrating from each part's own start keeps the digits of a narrow part.
    local = polynomials.shifted(unit[:, None], shares[:-1])
    means = polynomials.evaluate(local / (polynomials.powers(local) + 1), widths)
    size = pieces.per_piece(pieces.reduce(np.maximum, np.abs(means * (pieces.length > 0)).max(axis=0)))
    signs = np.sign(means) * ((np.abs(means) > EQUAL_VALUES * size) & (widths > 0))
    # Round-off at a root leaves slivers without a sign; they belong to their neighbour within the piece.
    for rows in (signs, signs[::-1]):
        for index in range(1, len(rows)):
            rows[index] = np.where(rows[index] == 0, rows[index - 1], rows[index])

    lengths = widths * pieces.length
    real = (lengths > 0).T
    x = pieces.start + shares * pieces.length
    line = np.broadcast_to(pieces.line, widths.shape).T[real]
    sign, start, end, area = (values.T[real] for values in (signs, x[:-1], x[1:], means * lengths))
    same_line = np.diff(line, prepend=-1) == 0
    previous = np.roll(sign, 1)
    first = np.flatnonzero(~same_line | (sign != previous))
    last = np.append(first[1:], len(line)) - 1
    signed = sign[first] != 0
    after_zero = (same_line & (sign * previous < 0))[first]
    columns = (line[first], start[first], end[last], np.add.reduceat(area, first), after_zero)
    return SignIntervals(pieces.line_count, *(column[signed] for column in columns))
