"""The worst place of a vehicle on influence lines, found exactly.

The effect of axles at fixed distances is a piecewise polynomial of their position, so it is greatest at the end of a
piece or where its slope vanishes. At the optimum a variable spacing is either at one of its bounds, which ties its two
sides into one rigid cluster, or between them, and then each side stands at a peak of its own. So the best placement is
a chain of clusters' peaks, which is built from the lowest position upward.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.moving.distributed import positive_parts
from tragwerk.mechanics.moving.tracks import Peaks, Track, solid, total
from tragwerk.mechanics.moving.vehicles import Direction, Vehicle
from tragwerk.mechanics.pieces import SAME_POSITION, Pieces
from tragwerk.mechanics.piecewise import Piecewise

_ROUND_OFF = 1e-13
_PIECES_AT_ONCE = 60_000
_NUMBERS_AT_ONCE = 8_000_000


class WorstPositions(NamedTuple):
    """For each line, the vehicle and the positions of its axles that give the extreme `value`."""

    value: Floats
    vehicle: Ints
    """The vehicle's index among those that were tried."""
    forward: Flags
    axles: Floats
    """The positions, from the front axle on; a shorter vehicle leaves the rest unused. Shape: (lines, most axles)."""


def worst_positions(lines: Piecewise, sign: int, vehicles: Sequence[Vehicle], counts: Flags) -> WorstPositions:
    """The greatest (`sign` 1) or least (−1) effects. `counts` is (vehicles, lines): where each vehicle is tried."""
    count = lines.pieces.line_count
    # One cluster's track should fit the cache; the peaks of all clusters, with their axles, must fit the memory.
    room = min(
        min(_PIECES_AT_ONCE / (len(v.axles) + 1), _NUMBERS_AT_ONCE / (v.cost * (len(v.axles) if v.variable else 1)))
        for v in vehicles
    )
    at_once = max(1, int(room * count / len(lines.pieces)))
    parts = [
        _greatest(lines.lines(first, min(first + at_once, count)) * sign, vehicles, counts[:, first : first + at_once])
        for first in range(0, count, at_once)
    ]
    value, *placement = (np.concatenate(column) for column in zip(*parts, strict=True))
    return WorstPositions(sign * value, *placement)


def _greatest(lines: Piecewise, vehicles: Sequence[Vehicle], tried: Flags) -> WorstPositions:
    """The greatest effect on each line, over all vehicles and their directions."""
    count, road = tried.shape[1], _Road(lines)
    most_axles = max(len(vehicle.axles) for vehicle in vehicles)
    best = WorstPositions(
        np.full(count, -1.0), np.zeros(count, np.intp), np.ones(count, bool), np.zeros((count, most_axles))
    )
    for index, (vehicle, counts) in enumerate(zip(vehicles, tried, strict=True)):
        for direction in vehicle.distinct_directions if counts.any() else ():
            search = _Search(road, vehicle, direction)
            value, axles = search.one_in_each_span() if vehicle.span_ends else search.best()
            better = counts & (value > best.value + _ROUND_OFF * np.abs(best.value))
            best.value[better], best.vehicle[better] = value[better], index
            best.forward[better], best.axles[better, : axles.shape[1]] = direction == "forward", axles[better]
    return best


class _Road:
    """Influence lines that are to be made greatest, in the forms that the loads need."""

    def __init__(self, lines: Piecewise) -> None:
        self.lines = lines
        self.count = lines.pieces.line_count
        self.length = float(lines.pieces.line_ends[0])
        self.margin = self.length / 10
        self.on_ends = lines.at(np.arange(self.count), 0.0, "left"), lines.at(np.arange(self.count), self.length)

    @cached_property
    def adverse(self) -> Piecewise:
        """The lines where they are positive, and zero elsewhere."""
        return positive_parts(self.lines)

    @cached_property
    def adverse_area(self) -> Floats:
        return self.adverse.areas()

    @cached_property
    def axle(self) -> Track:
        return Track.of(solid(self.lines), self.margin).with_worse_sides(*self.on_ends)

    @cached_property
    def adverse_axle(self) -> Track:
        return Track.of(self.adverse, self.margin).with_worse_sides(*self.on_ends)

    @cached_property
    def lane_up_to(self) -> Track:
        """The effect of a unit lane load on the adverse parts before the position."""
        return Track.of(self.adverse.integral(), self.margin, self.adverse_area)

    @cached_property
    def load_up_to(self) -> Track:
        """The effect of a unit line load on all parts before the position."""
        whole = solid(self.lines)
        return Track.of(whole.integral(), self.margin, whole.areas())


class _Chains(NamedTuple):
    """Placements of a vehicle's lowest axles, with the line and the effect of each."""

    line: Ints
    value: Floats
    axles: Floats
    """The axles' positions, ascending. Shape: (placements, axles)."""

    def take(self, index: Ints) -> "_Chains":
        return _Chains(self.line[index], self.value[index], self.axles[index])


class _Search:
    """The search for one vehicle in one direction. Axles are numbered from the lowest position."""

    def __init__(self, road: _Road, vehicle: Vehicle, direction: Direction) -> None:
        self.road, self.vehicle = road, vehicle
        self.step = -1 if direction == "forward" else 1
        self.loads = vehicle.axles[:: self.step]
        # Axles that are farther apart than the path is long are never on it together.
        far = road.length + road.margin
        self.spacings = [(least, min(most, max(least, far))) for least, most in vehicle.spacings[:: self.step]]
        self.tolerance = SAME_POSITION * road.length

    def best(self) -> tuple[Floats, Floats]:
        """For each line the greatest effect, and the positions of the axles from the front."""
        if not self.loads:
            return self.vehicle.lane_load * self.road.adverse_area, np.zeros((self.road.count, 0))
        breaks = [0, *(axle + 1 for axle, (least, most) in enumerate(self.spacings) if least < most), len(self.loads)]
        chains: dict[int, _Chains] = {}
        for rank, stop in enumerate(breaks[1:], 1):
            last = stop == len(self.loads)
            options = [
                self._best_of_each_line(chain) if last else chain
                for first in breaks[:rank]
                for chain in self._ending_in_cluster(first, stop, chains.get(first))
            ]
            merged = _Chains(*(np.concatenate(column) for column in zip(*options, strict=True)))
            keys = (merged.line,) if last else (merged.axles[:, -1], merged.line)
            chains[stop] = merged.take(np.lexsort(keys))
        best = self._best_of_each_line(chains[len(self.loads)])
        # Behind a train that runs forward, the lane load is only what lies below it.
        everywhere = self.vehicle.lane_load and (self.vehicle.lane_ahead or self.step == 1)
        lane = self.vehicle.lane_load * self.road.adverse_area if everywhere else 0.0
        return best.value + lane, best.axles[:, :: self.step]

    def one_in_each_span(self) -> tuple[Floats, Floats]:
        """As `best`, for equal loads that each stand at the peak of a span of their own."""
        road, old, ends = self.road, self.road.lines.pieces, np.array(self.vehicle.span_ends)
        line = np.append(old.line, np.arange(road.count).repeat(len(ends)))
        cut = road.lines.on(Pieces.cut(old.line_ends, line, np.append(old.start, np.tile(ends, road.count))))
        line, start, length = cut.pieces.line, cut.pieces.start, cut.pieces.length
        spans = Pieces(line * (len(ends) + 1) + ends.searchsorted(start + length / 2), start, length)
        peaks = Piecewise(spans, cut.coefficients).extremes()
        value, at = peaks.max.reshape(road.count, -1), peaks.max_at.reshape(road.count, -1)
        chosen = (-value).argsort(axis=1, kind="stable")[:, : len(self.loads)]
        value, at = np.take_along_axis(value, chosen, 1), np.take_along_axis(at, chosen, 1)
        total_value = self.loads[0] * value.clip(min=0.0).sum(axis=1) + self.vehicle.lane_load * road.adverse_area
        return total_value, np.sort(np.where(value > 0, at, -road.margin), axis=1)[:, :: self.step]

    def _ending_in_cluster(self, first: int, stop: int, before: _Chains | None) -> Iterator[_Chains]:
        """The chains in which the axles from `first` up to `stop` are rigidly tied."""
        for spacings in product(*(sorted(set(bounds)) for bounds in self.spacings[first : stop - 1])):
            offsets = np.cumsum([0.0, *spacings])
            peaks = self._track(first, offsets).peaks(self.tolerance)
            cluster = _Chains(peaks.line, peaks.value, offsets[:1] + peaks.position[:, None])
            if stop == len(self.loads) and before is None:
                cluster = self._best_of_each_line(cluster)
            cluster = cluster._replace(axles=cluster.axles + offsets)
            yield cluster if before is None else self._linked(before, peaks, cluster, *self.spacings[first - 1])

    def _track(self, first: int, offsets: Floats) -> Track:
        road, vehicle = self.road, self.vehicle
        if vehicle.spread:
            up_to = road.lane_up_to if vehicle.drop_relieving else road.load_up_to
            axle = total([up_to.ahead(side * vehicle.spread / 2, side / vehicle.spread) for side in (1, -1)])
        else:
            axle = road.adverse_axle if vehicle.drop_relieving else road.axle
        terms = [axle.ahead(offset, load) for offset, load in zip(offsets, self.loads[first:], strict=False)]
        if vehicle.lane_gap is not None and vehicle.lane_load:
            if first == 0 and (vehicle.lane_ahead or self.step == -1):
                terms.insert(0, road.lane_up_to.ahead(-vehicle.lane_gap, vehicle.lane_load))
            if first + len(offsets) == len(self.loads) and (vehicle.lane_ahead or self.step == 1):
                terms.append(road.lane_up_to.ahead(offsets[-1] + vehicle.lane_gap, -vehicle.lane_load))
        return total(terms)

    def _linked(self, before: _Chains, peaks: Peaks, cluster: _Chains, least: float, most: float) -> _Chains:
        """Each peak of a cluster, after the best of the chains that end between `least` and `most` below it."""
        keys = before.line + 1j * before.axles[:, -1]
        low = keys.searchsorted(peaks.line + 1j * (peaks.position - most))
        high = keys.searchsorted(peaks.line + 1j * (peaks.position - least), "right")
        reachable = np.flatnonzero(low < high)
        if not len(reachable):
            return _Chains(reachable, np.zeros(0), np.zeros((0, before.axles.shape[1] + cluster.axles.shape[1])))
        by_value = before.value.argsort(kind="stable")
        ranks = np.append(by_value.argsort(), 0)
        windows = np.column_stack([low, high])[reachable].ravel()
        chosen, cluster = before.take(by_value[np.maximum.reduceat(ranks, windows)[::2]]), cluster.take(reachable)
        return _Chains(cluster.line, chosen.value + cluster.value, np.hstack([chosen.axles, cluster.axles]))

    @staticmethod
    def _best_of_each_line(chains: _Chains) -> _Chains:
        """Each line's best placement. Of equal ones it is the first, which is off the path if none does harm."""
        if not len(chains.line):
            return chains
        starts = np.diff(chains.line, prepend=-1) > 0
        first, group = np.flatnonzero(starts), starts.cumsum() - 1
        enough = np.maximum.reduceat(chains.value, first) - _ROUND_OFF * np.maximum.reduceat(abs(chains.value), first)
        places = np.where(chains.value >= enough[group], np.arange(len(group)), len(group) - 1)
        return chains.take(np.minimum.reduceat(places, first))
