"""The effect of loads that move together, as an exact function of their position, for many lines at once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import Piecewise


class Peaks(NamedTuple):
    """Positions at which a track may be greatest, in order of line."""

    line: Ints
    position: Floats
    value: Floats


class Track(NamedTuple):
    """An effect by the position of moving loads: zero before the second piece, and constant on the last.

    Unlike a `Piecewise`, every line has the same number of pieces, so tracks are added by sorting short rows.
    """

    start: Floats
    """Where each piece starts, ascending. Shape: (lines, pieces)."""
    coefficients: Floats
    """The polynomials, in the distance from each piece's start. Shape: (powers, lines, pieces)."""
    excess: Floats
    """What a load exactly on a piece's start adds, because it takes the worse side of a jump. Shape: as `start`."""

    @classmethod
    def of(cls, lines: Piecewise, margin: float, beyond: Floats | float = 0.0) -> "Track":
        """The track of lines that begin at 0 and have the value `beyond` after their end. It starts at −`margin`."""
        pieces = lines.pieces
        column = np.arange(len(pieces)) - pieces.first[pieces.line] + 1
        start = np.repeat(pieces.line_ends[:, None], column.max() + 2, axis=1)
        start[:, 0] = -margin
        start[pieces.line, column] = pieces.start
        coefficients = np.zeros((len(lines.coefficients), *start.shape))
        coefficients[0, :, 1:] = np.reshape(beyond, (-1, 1))
        coefficients[:, pieces.line, column] = lines.coefficients
        return cls(start, coefficients, np.zeros(start.shape))

    def with_worse_sides(self, first: Floats, last: Floats) -> "Track":
        """The track with the greater side of each jump. `first` and `last` hold for a load on the path's very ends."""
        worse = np.zeros(self.start.shape)
        worse[:, 1:] = polynomials.evaluate(self.coefficients[..., :-1], np.diff(self.start))
        rows, end = np.arange(len(worse)), (self.start == self.start[:, -1:]).argmax(axis=1)
        worse[:, 1] = np.maximum(worse[:, 1], first)
        worse[rows, end] = np.maximum(worse[rows, end], last)
        return self._replace(excess=np.maximum(worse - self.coefficients[0], 0.0))

    def ahead(self, distance: float, factor: float) -> "Track":
        """The effect of a load `factor` that stands `distance` beyond the position."""
        return Track(self.start - distance, self.coefficients * factor, self.excess * factor)

    def peaks(self, tolerance: float) -> Peaks:
        """Every piece's start, and the local maxima between. Starts within `tolerance` are one position."""
        count, width = self.start.shape
        length = np.diff(self.start, append=np.inf).ravel()
        start, coefficients = self.start.ravel(), self.coefficients.reshape(-1, count * width)
        real = np.flatnonzero(length > tolerance)
        excess = np.add.reduceat(self.excess.ravel(), np.append(0, real[:-1] + 1))

        inner = real[np.isfinite(length[real])]
        unit = polynomials.scaled(coefficients[:, inner], length[inner])
        slope = polynomials.derivative(unit)
        shares = polynomials.unit_roots(slope)
        root, column = np.nonzero((shares > 0) & (polynomials.evaluate(polynomials.derivative(slope), shares) <= 0))
        piece, share = inner[column], shares[root, column]

        order = np.argsort(np.append(real, piece + share * 0.5), kind="stable")
        return Peaks(
            np.append(real, piece)[order] // width,
            np.append(start[real], start[piece] + share * length[piece])[order],
            np.append(coefficients[0, real] + excess, polynomials.evaluate(unit[:, column], share))[order],
        )


def solid(lines: Piecewise) -> Piecewise:
    """Influence lines without their pieces of no length."""
    old = lines.pieces
    return lines.on(Pieces.cut(old.line_ends, old.line, old.start))


def total(tracks: Sequence[Track]) -> Track:
    """The sum of tracks. Adding by halves makes a long train cost little more than its axles' number."""
    if len(tracks) == 1:
        return tracks[0]
    half = len(tracks) // 2
    first, second = total(tracks[:half]), total(tracks[half:])
    starts = np.hstack([first.start, second.start])
    order = starts.argsort(axis=1, kind="stable")
    rows = np.arange(len(order))[:, None]
    sorted_places = order + rows * order.shape[1]
    start = starts.take(sorted_places)

    def on_new_pieces(track: Track, is_own: np.ndarray) -> Floats:
        source = np.maximum(is_own.cumsum(axis=1) - 1, 0) + rows * track.start.shape[1]
        coefficients = track.coefficients.reshape(len(track.coefficients), -1).take(source, axis=1)
        return polynomials.shifted(coefficients, start - track.start.take(source))

    of_first = order < first.start.shape[1]
    coefficients = polynomials.add(on_new_pieces(first, of_first), on_new_pieces(second, ~of_first))
    return Track(start, coefficients, np.hstack([first.excess, second.excess]).take(sorted_places))
