"""Lines cut into pieces: the support of every diagram."""

from functools import cached_property
from typing import Literal

import numpy as np

from tragwerk.mechanics.arrays import Floats, Ints

Side = Literal["left", "right"]
SAME_POSITION = 1e-9
"""Positions within this share of a line's length are one position."""


class Pieces:
    """Several lines, such as members, each cut into pieces.

    The pieces are in order of `line`, then of `start`, the position along that line. Every line has at least one.
    """

    def __init__(self, line: Ints, start: Floats, length: Floats) -> None:
        self.line = line
        self.start = start
        self.length = length
        self.line_count = int(line[-1]) + 1
        self.uncut = self.line_count == len(line)
        numbers = np.arange(self.line_count + 1)
        bounds = numbers if self.uncut else line.searchsorted(numbers)
        self.first: Ints = bounds[:-1]
        self.last: Ints = self.first if self.uncut else bounds[1:] - 1

    @classmethod
    def cut(cls, lengths: Floats, line: Ints, at: Floats) -> "Pieces":
        """Lines of the given lengths, each from 0, with the cuts `at` on the lines `line`."""
        lines = np.arange(len(lengths))
        tolerance = SAME_POSITION * lengths
        inside = (at > tolerance[line]) & (at < (lengths - tolerance)[line])
        if not inside.any():
            return cls(lines, np.zeros(len(lengths)), lengths)
        keys = np.sort(np.concatenate([lines, line[inside] + 1j * at[inside]]))
        line, start = keys.real.astype(np.intp), keys.imag
        distinct = start == 0
        distinct[1:] |= start[1:] - start[:-1] > tolerance[line[1:]]
        return cls.between(line[distinct], start[distinct], lengths)

    @classmethod
    def between(cls, line: Ints, start: Floats, line_ends: Floats) -> "Pieces":
        """Pieces that each reach to the next one's start, or to the end of their line."""
        end = line_ends[line]
        end[:-1] = np.where(line[1:] == line[:-1], start[1:], end[:-1])
        return cls(line, start, end - start)

    def __len__(self) -> int:
        return len(self.line)

    @cached_property
    def line_ends(self) -> Floats:
        """The position at which each line ends."""
        return (self.start + self.length)[self.last]

    @cached_property
    def line_lengths(self) -> Floats:
        """Each line's length."""
        return self.line_ends - self.start[self.first]

    def locate(self, line: Ints | int, at: Floats | float, side: Side = "right") -> Ints:
        """The piece just right or left of each position; at a line's end, the nearest."""
        if self.uncut:
            return line + np.zeros(np.shape(at), dtype=np.intp)
        nudge = self.line_lengths[line] * (SAME_POSITION if side == "right" else -SAME_POSITION)
        # NumPy orders complex numbers by their real part first, which searches all lines at once.
        found: Ints = np.maximum(self._keys.searchsorted(line + 1j * (at + nudge), "right") - 1, self.first[line])
        return found

    def integrate(
        self, coefficients: Floats, initial: Floats | float = 0.0, jumps: Floats | None = None
    ) -> tuple[Floats, Floats]:
        """Integrate along each line from its `initial` value, adding `jumps` at the pieces' starts.

        Returns the integral's coefficients, and its value at each line's end.
        """
        terms = len(coefficients)
        integral = np.empty((terms + 1, *coefficients.shape[1:]))
        exponents = np.arange(1.0, terms + 1)
        np.divide(coefficients.T, exponents, out=integral[1:].T)
        rise = np.einsum("d...p,dp->...p", integral[1:], self._length_powers(terms))
        values = integral[0]
        if self.uncut:
            values[...] = initial if jumps is None else initial + jumps
            return integral, values + rise
        values[..., 1:] = rise[..., :-1]
        values[..., self.first] = initial
        if jumps is not None:
            values += jumps
        for distance, same_line in self._scan:
            values[..., distance:] += values[..., :-distance] * same_line
        return integral, (values + rise)[..., self.last]

    def per_piece(self, values: Floats) -> Floats:
        """Values by line, along the last axis, repeated for each piece."""
        return values if self.uncut else values[..., self.line]

    def reduce(self, operation: np.ufunc, values: Floats) -> Floats:
        """Values by piece, along the last axis, reduced to one for each line."""
        return values if self.uncut else operation.reduceat(values, self.first, axis=-1)

    @cached_property
    def _keys(self) -> np.ndarray:
        return self.line + 1j * self.start

    @cached_property
    def _low_powers(self) -> Floats:
        return np.multiply.accumulate(self.length[None].repeat(6, axis=0))

    def _length_powers(self, terms: int) -> Floats:
        return self._low_powers[:terms] if terms <= 6 else self.length ** np.arange(1.0, terms + 1)[:, None]

    @cached_property
    def _scan(self) -> list[tuple[int, Floats]]:
        """The steps of a running sum within each line. One sum over all lines would mix their round-off."""
        doublings = int((self.last - self.first).max()).bit_length()
        distances = [2**doubling for doubling in range(doublings)]
        return [(distance, 1.0 * (self.line[distance:] == self.line[:-distance])) for distance in distances]
