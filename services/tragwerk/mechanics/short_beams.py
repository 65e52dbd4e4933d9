"""Straight beams of a few members, by transfer matrices.

On such a beam a `Structure` spends its time in NumPy's calls and not in arithmetic. This gives the same diagrams in a
sixth of the time. It diagnoses nothing: the beam must be stable, and `suits` leaves every delicate one to `Structure`.

Forces and deflections are positive downward, couples clockwise. A state is (EI w, EI θ, M, V), with

    V′ = −q        M′ = V        θ′ = −M / EI        w′ = θ + V / GA
"""

import math
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from itertools import accumulate, chain, pairwise
from typing import NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.pieces import SAME_POSITION, Pieces

LineLoad = tuple[int, int, float, float, float, float]
"""Case, member, start, end, and the intensities at both."""
PointLoad = tuple[int, int, float, float, float]
"""Case, member, position, force and couple."""

_W, _THETA, _M, _V = range(4)
_MOST_MEMBERS = 12
_MOST_LOADS = 60
_MOST_ENTRIES = 500_000
_SHORTEST_MEMBER = 1e-3
_GREATEST_CONTRAST = 1e4

# The transfer matrix over a distance s, by powers of s.
_TRANSFER = np.zeros((4, 4, 4))
_TRANSFER[0] = np.eye(4)
_TRANSFER[1, [_W, _THETA, _M], [_THETA, _M, _V]] = 1, -1, 1
_TRANSFER[2, [_W, _THETA], [_M, _V]] = -1 / 2
_TRANSFER[3, _W, _V] = -1 / 6
_POWERS = np.arange(4.0)
_SCALE_POWERS = 3 - _POWERS[:, None]
# A piece's coefficients from its state, q and q′: four of M, then six of EI w without shear strain.
_COEFFICIENTS = np.zeros((10, 6))
_COEFFICIENTS[range(10), [2, 3, 4, 5, 0, 1, 2, 3, 4, 5]] = 1 / np.array([1, 1, -2, -6, 1, 1, -2, -6, 24, 120])


class Hold(NamedTuple):
    """A support. Its `flexibility` is 1 / stiffness, or 0."""

    clamps: bool
    flexibility: float
    settlement: float


class BeamDiagrams(NamedTuple):
    """The beams' diagrams and reactions. Coefficients are (powers, cases, beams, pieces), along the members."""

    pieces: Pieces
    moment: Floats
    deflection: Floats
    reactions: Floats
    """Upward forces, and clockwise couples. Shape: (2, cases, beams, supports)."""


class ShortBeam(NamedTuple):
    """Beams that differ in their stiffnesses alone. Member i runs from node i to node i + 1."""

    nodes: Sequence[float]
    holds: Mapping[int, Hold]
    """The supports, by ascending node."""
    hinges: Sequence[int]
    """The inner nodes that are hinges."""
    EI: Floats
    GA: Floats

    @property
    def _shears(self) -> bool:
        return math.isfinite(min(self.GA.tolist()))

    def suits(self, load_count: int) -> bool:
        """Whether these beams are few, small and well enough conditioned for this method."""
        nodes, length = self.nodes, self.nodes[-1]
        if len(nodes) > _MOST_MEMBERS + 1 or load_count > _MOST_LOADS:
            return False
        shortest = min(end - start for start, end in pairwise(nodes))
        softest = max(hold.flexibility for hold in self.holds.values())
        contrast = (self.EI * (softest / length + 1 / self.GA)).max() / length**2 if softest or self._shears else 0.0
        small = len(self.EI) * (4 * len(nodes)) ** 2 <= _MOST_ENTRIES
        return bool(small and shortest >= _SHORTEST_MEMBER * length and contrast <= _GREATEST_CONTRAST)

    def solve(
        self, lines: Sequence[LineLoad], points: Sequence[PointLoad], case_count: int, settling: int | None
    ) -> BeamDiagrams:
        """The diagrams of all load cases. The supports settle in the case `settling`.

        Inside, the beam's length is the unit, which scales the rows.
        """
        length, members, beams = self.nodes[-1], len(self.nodes) - 1, len(self.EI)
        stations = _stations(self.nodes, lines, points)
        # In the order of `_from_rest`: the stations at which pieces begin, and then the members' ends.
        member = np.array([index for index, own in enumerate(stations) for _ in own[1:]] + list(range(members)))
        offset = np.array([at for own in stations for at in own[:-1]] + [own[-1] for own in stations])
        count, scale = len(member) - members, length**_SCALE_POWERS

        loaded = _from_rest(stations, lines, points, case_count)
        states = loaded[None, :, :6].repeat(beams, axis=0)
        transfer = ((offset[:, None] / length) ** _POWERS @ _TRANSFER.reshape(4, 16)).reshape(1, -1, 4, 4)
        shear_share = (self.EI / self.GA)[:, None] if self._shears else None
        if shear_share is not None:
            states[:, :, _W] += shear_share[:, None] * loaded[:, 6]
            transfer = transfer.repeat(beams, axis=0)
            transfer[..., _W, _V] += shear_share * offset / length**3

        on_starts, on_ends, goal = self._conditions(case_count, settling)
        matrix = on_starts + (on_ends.swapaxes(1, 2) @ transfer[:, count:]).swapaxes(1, 2)
        square = (beams, 4 * members, -1)
        goal -= on_ends.reshape(square) @ (states[:, count:, :4] / scale).reshape(square)
        starts = np.linalg.solve(matrix.reshape(square), goal).reshape(beams, members, 4, case_count)
        states[:, :, :4] += (transfer @ starts.take(member, axis=1)) * scale

        jumps = np.zeros((beams, members + 1, 2, case_count))
        jumps[:, :-1] = starts[:, :, _M:] * scale[_M:]
        jumps[:, 1:] -= states[:, count:, _M:4]
        reactions = jumps.take(list(self.holds), axis=1)[:, :, ::-1].transpose(2, 3, 0, 1)
        coefficients = np.ascontiguousarray((_COEFFICIENTS @ states[:, :count]).transpose(2, 3, 0, 1))
        moment, deflection = coefficients[:4], coefficients[4:]
        if shear_share is not None:
            deflection[1:4] += shear_share * moment[1:]
        lengths = np.array([end - start for own in stations for start, end in pairwise(own)])
        pieces = Pieces(member[:count], offset[:count], lengths)
        return BeamDiagrams(pieces, moment, deflection / self.EI[:, None], reactions)

    def _conditions(self, case_count: int, settling: int | None) -> tuple[Floats, Floats, Floats]:
        """Each node's equations, as (beams, equations, members, 4) on the members' starts and ends, and their goal."""
        members, stiffness = len(self.nodes) - 1, self.EI / self.nodes[-1] ** 3
        weights = np.zeros((len(self.EI), 4 * members, members + 1, 2, 4))
        goal = np.zeros((len(self.EI), 4 * members, case_count))
        row = 0
        for node in range(members + 1):
            # The last two axes are the side of the node, left or right, and the part of the state there.
            here, hold, inside = weights[:, :, node], self.holds.get(node), int(node < members)
            if hold is None:
                here[:, row, :, _V] = -1.0, 1.0
            else:
                here[:, row, inside, _W] = 1.0
                if hold.flexibility:
                    here[:, row, :, _V] = (stiffness * hold.flexibility)[:, None] * (1.0, -1.0)
                if hold.settlement and settling is not None:
                    goal[:, row, settling] = stiffness * hold.settlement
            if hold is not None and hold.clamps:
                here[:, row + 1, inside, _THETA] = 1.0
            else:
                here[:, row + 1, :, _M] = -1.0, 1.0
            row += 2
            if 0 < node < members:
                here[:, row, :, _W] = -1.0, 1.0
                if node in self.hinges:
                    here[:, row + 1, 0, _M] = 1.0
                else:
                    here[:, row + 1, :, _THETA] = -1.0, 1.0
                row += 2
        return weights[:, :, :-1, 1], weights[:, :, 1:, 0], goal


def _stations(nodes: Sequence[float], lines: Sequence[LineLoad], points: Sequence[PointLoad]) -> list[list[float]]:
    """Each member's start, every place at which a load begins, ends or acts on it, and its end."""
    lengths = [end - start for start, end in pairwise(nodes)]
    stations = [[0.0] for _ in lengths]
    cuts = [(line[1], at) for line in lines for at in line[2:4]] + [point[1:3] for point in points]
    for member, at in sorted(cuts):
        if min(at - stations[member][-1], lengths[member] - at) > SAME_POSITION * lengths[member]:
            stations[member].append(at)
    return [[*own, length] for own, length in zip(stations, lengths, strict=True)]


def _from_rest(
    stations: list[list[float]], lines: Sequence[LineLoad], points: Sequence[PointLoad], case_count: int
) -> Floats:
    """The state, q, q′ and ∫ V just past each station, if every member starts with no state.

    Shape: (stations, 7, cases), with the members' ends after all their other stations.
    """
    added: dict[tuple[int, int], list[list[float]]] = {}

    def rows(case: int, member: int) -> list[list[float]]:
        """The q, q′, force and couple at each station."""
        return added.get((case, member)) or added.setdefault((case, member), [[0.0] * 4 for _ in stations[member]])

    def station(member: int, at: float) -> int:
        return bisect_right(stations[member], at + SAME_POSITION * stations[member][-1]) - 1

    for case, member, start, end, first, last in lines:
        slope, own = (last - first) / (end - start), rows(case, member)
        for index in range(station(member, start), station(member, end)):
            own[index][0] += first + slope * (stations[member][index] - start)
            own[index][1] += slope
    for case, member, at, force, couple in points:
        row = rows(case, member)[station(member, at)]
        row[2] += force
        row[3] += couple

    firsts = [0, *accumulate(len(own) - 1 for own in stations)]
    states = np.zeros((firsts[-1] + len(stations), 7, case_count))
    places: list[int] = []
    cases: list[int] = []
    found: list[tuple[float, ...]] = []
    for (case, member), own in added.items():
        places += [*range(firsts[member], firsts[member + 1]), firsts[-1] + member]
        cases += [case] * len(own)
        found += _integrated(stations[member], own)
    if found:
        states[places, :, cases] = np.fromiter(chain.from_iterable(found), float).reshape(-1, 7)
    return states


def _integrated(stations: list[float], loads: list[list[float]]) -> list[tuple[float, ...]]:
    w = theta = moment = shear = q = slope = area = previous = 0.0
    states: list[tuple[float, ...]] = []
    for at, (next_q, next_slope, force, couple) in zip(stations, loads, strict=True):
        s, previous = at - previous, at
        rise = s * (shear - s * (q / 2 + s * slope / 6))
        w += s * (theta - s * (moment / 2 + s * (shear / 6 - s * (q / 24 + s * slope / 120))))
        theta -= s * (moment + s * (shear / 2 - s * (q / 6 + s * slope / 24)))
        moment, shear, area = moment + rise + couple, shear - s * (q + s * slope / 2) - force, area + rise
        q, slope = next_q, next_slope
        states.append((w, theta, moment, shear, q, slope, area))
    return states
