"""The section at which permanent loads and traffic together do the most harm, by branch and bound.

Members are cut wherever a diagram may jump or kink. Between two sections of such a stretch,

- the permanent effect leaves its chord by no more than its curvature times h² / 8;
- the traffic's moment exceeds its chord by no more than the simple-beam moment of the loads that fit between them;
- the traffic's shear and normal force lie between their values at the two ends, since all its loads act downward.

An interval is divided until that bound is within a tolerance of the worst section so far.
"""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tragwerk.bridges.influence import Bridge
from tragwerk.bridges.permanent import PermanentFactors, PermanentLoads
from tragwerk.bridges.response import Placement
from tragwerk.bridges.traffic_loads import TrafficLoads
from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Flags, Floats, Ints, ranges
from tragwerk.mechanics.model import FORCES, RX
from tragwerk.mechanics.moving.vehicles import simple_beam_moment
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import EQUAL_VALUES, Piecewise
from tragwerk.wire.dimensions import FORCE, MOMENT

_FIRST_PARTS, _LEAST_PARTS, _PARTS = 10, 2, 4
_MOST_ROUNDS = 8
_ROUND_OFF = 1e-10

Harm = Callable[[Ints, Floats, Floats], Floats]
"""How bad sections are, from their stretches and their permanent and live effects. It grows with both effects, and
takes any one value along a straight line of them."""


class Sections(NamedTuple):
    """Sections of a bridge, each within or at an end of one stretch."""

    stretch: Ints
    at: Floats
    """The position along the member."""

    def take(self, which: Ints | Flags) -> "Sections":
        return Sections(self.stretch[which], self.at[which])

    @classmethod
    def joined(cls, parts: list["Sections"]) -> "Sections":
        return cls(np.concatenate([part.stretch for part in parts]), np.concatenate([part.at for part in parts]))


class SectionEffects(NamedTuple):
    """One force at some sections, positive in the sense that is asked for."""

    stretch: Ints
    at: Floats
    dead: Floats
    """The effect of the permanent loads, with their worse factors."""
    live: Floats
    """The effect of the traffic at its worst position, which is never negative."""

    def take(self, which: Ints | Flags) -> "SectionEffects":
        return SectionEffects(self.stretch[which], self.at[which], self.dead[which], self.live[which])

    @classmethod
    def joined(cls, parts: list["SectionEffects"]) -> "SectionEffects":
        """In order of stretch and position."""
        stretch, at, dead, live = map(np.concatenate, zip(*parts, strict=True))
        return cls(stretch, at, dead, live).take(np.lexsort((at, stretch)))


class LoadedBridge:
    """A bridge with its permanent loads, cut into stretches on which all diagrams are smooth."""

    def __init__(
        self,
        bridge: Bridge,
        permanent: PermanentLoads,
        factors: PermanentFactors,
        *,
        two_trucks: bool,
        cuts: Floats | None = None,
    ) -> None:
        """`cuts` are further positions on a beam."""
        self.bridge, self.permanent, self.factors = bridge, permanent, factors
        own, (member, at) = permanent.force("My").pieces, bridge.breaks(two_trucks=two_trucks)
        further = np.zeros(0) if cuts is None else cuts
        member = np.concatenate([member, own.line, np.zeros(len(further), dtype=np.intp)])
        self.stretches = Pieces.cut(bridge.lengths, member, np.concatenate([at, own.start, further]))
        self._diagrams: dict[str, Floats] = {}
        self._size = float(max(bridge.length, bridge.lengths.max()))
        self._lines: dict[tuple[str, bytes], tuple[Piecewise, Flags]] = {}

    @cached_property
    def stations(self) -> Sections:
        """The sections at which a search begins: the ends of all stretches, and even points between."""
        pieces = self.stretches
        share = pieces.length / pieces.per_piece(pieces.reduce(np.maximum, pieces.length))
        parts = np.maximum(np.ceil(_FIRST_PARTS * share - 1e-6), _LEAST_PARTS).astype(np.intp)
        bends = self.bridge.has("My") | self.bridge.has("Mz")
        parts[~bends[pieces.line]] = 1
        stretch, rank = ranges(parts + 1)
        return Sections(stretch, pieces.start[stretch] + pieces.length[stretch] * rank / parts[stretch])

    def stations_with(self, force: str) -> Sections:
        """Those on the members that have this force."""
        return self.stations.take(self.bridge.has(force)[self.stretches.line[self.stations.stretch]])

    def effects(self, traffic: TrafficLoads, force: str, sign: int, sections: Sections) -> SectionEffects:
        """The force at sections, times `sign`."""
        stretch, at = sections
        moment = FORCES.index(force) >= RX
        lines, two_trucks, line_of = self._lines_at(force, sections)
        live = sign * traffic.worst(lines, sign, two_trucks & (sign < 0), moment=moment).value[line_of]
        weight = max(sum(vehicle.axles) + vehicle.lane_load * self.bridge.length for vehicle in traffic.vehicles)
        arm = self._size if moment else 1.0
        dead = polynomials.evaluate(self._diagram(force)[..., stretch], at - self.stretches.start[stretch])
        dead = self.factors.adverse(sign * dead * (np.abs(dead) > self.permanent.round_off * arm))
        return SectionEffects(stretch, at, dead + 0.0, np.where(live > _ROUND_OFF * weight * arm, live, 0.0))

    def lines(self, force: str, sections: Sections) -> tuple[Piecewise, Flags]:
        """The influence line of each section, and whether two trucks count for its least value."""
        lines, two_trucks, line_of = self._lines_at(force, sections)
        return lines.take(line_of), two_trucks[line_of]

    def placements(self, traffic: TrafficLoads, force: str, sign: int, sections: Sections) -> list[Placement]:
        """The traffic that causes the live effects."""
        lines, two_trucks = self.lines(force, sections)
        dimensions = [MOMENT if FORCES.index(force) >= RX else FORCE] * len(two_trucks)
        return traffic.placements(lines, sign, dimensions, two_trucks & (sign < 0))

    def refined(
        self,
        traffic: TrafficLoads,
        force: str,
        sign: int,
        found: SectionEffects,
        harm: Harm,
        group: Ints,
        tolerance: float,
    ) -> SectionEffects:
        """The effects `found` at stations, and at so many more sections that the worst of each group is among them.

        `group` is by stretch. No section does more harm by the share `tolerance` of its group's greatest.
        """
        for _ in range(_MOST_ROUNDS):
            values = harm(found.stretch, found.dead, found.live)
            worst, size = np.full((2, group.max() + 1), -np.inf)
            np.maximum.at(worst, group[found.stretch], values)
            np.maximum.at(size, group[found.stretch], np.abs(values))
            first = np.flatnonzero(np.diff(found.stretch) == 0)
            starts, ends = found.take(first), found.take(first + 1)
            own = group[starts.stretch]
            bound = self._bound(traffic, force, sign, starts, ends, harm)
            if not (open_ := bound > worst[own] + tolerance * size[own]).any():
                break
            at = np.linspace(starts.at[open_], ends.at[open_], _PARTS + 1, axis=1)[:, 1:-1].ravel()
            added = self.effects(traffic, force, sign, Sections(starts.stretch[open_].repeat(_PARTS - 1), at))
            found = SectionEffects.joined([found, added])
        return found

    def _bound(
        self, traffic: TrafficLoads, force: str, sign: int, starts: SectionEffects, ends: SectionEffects, harm: Harm
    ) -> Floats:
        """The greatest harm that a section between each start and end can do."""
        stretch, length = starts.stretch, ends.at - starts.at
        second = polynomials.derivative(polynomials.derivative(self._diagram(force)[..., stretch]))
        curvature = self.factors.adverse(polynomials.evaluate(np.abs(second), self.stretches.length[stretch]))
        rise = curvature * length**2 / 8
        if force not in ("My", "Mz"):
            return harm(stretch, np.maximum(starts.dead, ends.dead) + rise, np.maximum(starts.live, ends.live))
        # Where no position gives this sign at either end, as on a cantilever, none does between them.
        sense = sign * self.bridge.sagged_by_traffic if force == "My" else self.bridge.loaded_directly
        sagged = np.maximum(sense, 0.0)[self.stretches.line[stretch]]
        more = sagged * simple_beam_moment(traffic.vehicles, length) * (starts.live + ends.live > 0)
        return np.maximum(*(harm(stretch, end.dead + rise, end.live + more) for end in (starts, ends)))

    def _diagram(self, force: str) -> Floats:
        """The permanent loads' polynomials. Shape: (powers, 2, stretches)."""
        if force not in self._diagrams:
            self._diagrams[force] = self.permanent.force(force).on(self.stretches).coefficients
        return self._diagrams[force]

    def _lines_at(self, force: str, sections: Sections) -> tuple[Piecewise, Flags, Ints]:
        """The distinct lines of sections, whether two trucks count on each, and which line each section has."""
        pieces, (stretch, at) = self.stretches, sections
        member, middle = pieces.line[stretch], pieces.start[stretch] + pieces.length[stretch] / 2
        if force not in ("My", "Mz"):  # Where no load stands between the nodes, all sections share one line.
            at = np.where(self.bridge.loaded_directly[member], at, middle)
        keys, first, line_of = np.unique(stretch + 1j * at, return_index=True, return_inverse=True)
        if (found := self._lines.get((force, keys.tobytes()))) is None:
            self.bridge.context.limits.require("effects", len(keys))
            found = self.bridge.section_lines(force, member[first], at[first], (at > middle)[first])
            # Every vehicle and sense begins with the stations, whose lines are the first to be asked for.
            if all(known != force for known, _ in self._lines):
                self._lines[force, keys.tobytes()] = found
        return *found, line_of


def worst_of_each(harm: Floats, group: Ints) -> Ints:
    """For each group that occurs, ascending, its first entry with the greatest harm."""
    worst = np.full(group.max() + 1, -np.inf)
    np.maximum.at(worst, group, harm)
    equal = np.flatnonzero(harm >= worst[group] - EQUAL_VALUES * np.abs(worst[group]))
    return np.asarray(equal[np.unique(group[equal], return_index=True)[1]])
