"""The cross-sections of a frame's members at which its forces are checked."""

import numpy as np

from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.model import FORCES
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.solution import Solution

_NOISE = 1e-8
_SHARES = np.linspace(0.0, 1.0, 5)


class MemberForces:
    """The force diagrams of some states, and their values at the cross-sections that can govern.

    These are both ends of each piece; where it is loaded, also its quarter points and the peaks of moments and stress.
    They are in order of member, state and piece.
    """

    def __init__(self, solution: Solution, cuts: tuple[Ints, Floats], Wz_over_Wy: Floats) -> None:
        """No piece reaches across the members' positions `cuts`."""
        self.diagrams = {name: solution.force(name) for name in FORCES}
        pieces = self.diagrams["N"].pieces
        if len(cuts[0]):
            pieces = Pieces.cut(pieces.line_ends, np.append(pieces.line, cuts[0]), np.append(pieces.start, cuts[1]))
            self.diagrams = {name: diagram.on(pieces) for name, diagram in self.diagrams.items()}
        self.pieces = pieces
        self._unit = {n: polynomials.scaled(d.coefficients, pieces.length) for n, d in self.diagrams.items()}
        arms = {name: 1.0 if name in ("N", "Vy", "Vz") else solution.model.size for name in FORCES}
        sizes = [np.abs(self._unit[name]).max(axis=(0, 2)) / arms[name] for name in FORCES]
        size = np.maximum(np.max(sizes, axis=0), solution.load_size)[:, None]
        # Round-off must not count as a force: a trace of moment would put an angle or a slender web out of cover.
        self._noise = {name: _NOISE * size * arms[name] for name in FORCES}
        self._even = {name: self._at_even_shares(name) for name in FORCES}
        self._curved = self._is_curved("My") | self._is_curved("Mz")
        self._peaks = self._turning_points(self._peaking(Wz_over_Wy))
        self._at_peaks = {name: self._at(name, *self._peaks) for name in FORCES}

    def cross_sections(self, takes: Flags | None) -> tuple[Ints, Ints, Floats, dict[str, Floats]]:
        """The member, the state, the position and the forces of each. `takes` is (states, members)."""
        pieces, (peak_state, peak_piece, peak_share) = self.pieces, self._peaks
        wanted = np.ones((*self._curved.shape, len(_SHARES)), dtype=bool)
        wanted[..., 1:-1] = self._curved[..., None]
        even = np.flatnonzero(wanted)
        place, point = np.divmod(even, len(_SHARES))
        # The peaks of a piece come before its end.
        rank = np.append(2 * even, 2 * ((peak_state * len(pieces) + peak_piece + 1) * len(_SHARES) - 1) - 1)
        state, piece = np.divmod(place, len(pieces))
        state, piece = np.append(state, peak_state), np.append(piece, peak_piece)
        member = pieces.line[piece]
        order = np.argsort(member * (2 * wanted.size) + rank, kind="stable")
        if takes is not None:
            order = order[takes[state[order], member[order]]]
        columns = {name: np.append(self._even[name].take(even), self._at_peaks[name])[order] for name in FORCES}
        piece = piece[order]
        at = pieces.start[piece] + np.append(_SHARES[point], peak_share)[order] * pieces.length[piece]
        return member[order], state[order], at, columns

    def extremes(self, name: str) -> tuple[Floats, Floats]:
        """(states, pieces): the least and the greatest value of `N`, `My` or `Mz`."""
        (state, piece, _), inner = self._peaks, self._at_peaks[name]
        if name == "N":
            state, piece, share = self._turning_points([(self._unit[name], self._is_curved(name))])
            inner = self._at(name, state, piece, share)
        even = np.moveaxis(self._even[name], -1, 0)
        least, greatest = even[0].copy(), even[0].copy()
        for values in even[1:]:
            np.minimum(least, values, out=least)
            np.maximum(greatest, values, out=greatest)
        np.minimum.at(least.ravel(), state * len(self.pieces) + piece, inner)
        np.maximum.at(greatest.ravel(), state * len(self.pieces) + piece, inner)
        return least, greatest

    def at_ends(self, name: str) -> Floats:
        """A force just inside the start and the end of each piece. Shape: (states, pieces, 2)."""
        return self._even[name][..., :: len(_SHARES) - 1]

    def greatest(self, name: str) -> Floats:
        """The greatest magnitude of a force at the even shares of each member's pieces. Shape: (states, members)."""
        return self.pieces.reduce(np.maximum, np.abs(self._even[name]).max(axis=-1))

    def noise(self, name: str) -> Floats:
        """The size below which a force is round-off. Shape: (states, 1)."""
        return np.asarray(self._noise[name])

    def _at_even_shares(self, name: str) -> Floats:
        """(states, pieces, shares)."""
        unit = self._unit[name]
        values = (unit.reshape(len(unit), -1).T @ _SHARES ** np.arange(len(unit))[:, None]).reshape(*unit.shape[1:], -1)
        return np.where(np.abs(values) > self._noise[name][..., None], values, 0.0)

    def _at(self, name: str, state: Ints, piece: Ints, share: Floats) -> Floats:
        unit = self._unit[name]
        values = polynomials.evaluate(unit.reshape(len(unit), -1).take(state * len(self.pieces) + piece, axis=1), share)
        return np.where(np.abs(values) > self._noise[name][state, 0], values, 0.0)

    def _is_curved(self, name: str) -> Flags:
        return np.asarray((np.abs(self._unit[name][2:]) > self._noise[name]).any(axis=0))

    def _peaking(self, Wz_over_Wy: Floats) -> list[tuple[Floats, Flags]]:
        """Each moment, and under both the stress at two corners of the section, each with where it may peak."""
        My, Mz = self._unit["My"], self._unit["Mz"]
        peaking = [(My, self._is_curved("My")), (Mz, self._is_curved("Mz"))]
        if (both := self._curved & self._even["My"].any(axis=-1) & self._even["Mz"].any(axis=-1)).any():
            weighted = My * self.pieces.per_piece(Wz_over_Wy)
            peaking += [(polynomials.add(weighted, Mz), both), (polynomials.add(weighted, -Mz), both)]
        return peaking

    def _turning_points(self, functions: list[tuple[Floats, Flags]]) -> tuple[Ints, Ints, Floats]:
        """The state, the piece and the share of each."""
        places, shares = [np.zeros(0, dtype=np.intp)], [np.zeros(0)]
        for unit, sought in functions:
            if len(place := np.flatnonzero(sought)):
                roots = polynomials.unit_roots(polynomials.derivative(unit.reshape(len(unit), -1).take(place, axis=1)))
                which, root = np.nonzero(roots.T)
                places.append(place[which])
                shares.append(roots[root, which])
        state, piece = np.divmod(np.concatenate(places), len(self.pieces))
        return state, piece, np.concatenate(shares)
