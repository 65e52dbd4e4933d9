"""From physical bars and their meetings to joints, and to bars that run from joint to joint."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tragwerk.exchange.draft.draft import Draft
from tragwerk.exchange.draft.findings import Unsupported
from tragwerk.exchange.draft.geometry import norm
from tragwerk.exchange.draft.meetings import FARTHEST_MOVE, CentreLines, find_meetings
from tragwerk.exchange.draft.parts import Bar
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.model import proximity

_ONE_JOINT = 0.1
"""Joints within this distance along a bar are one."""
_SHORTEST_PIECE = 0.05
_NOT_ACROSS = 0.01
"""The squared sine below which other lines say nothing of where a joint lies on its leading one."""
_IN_LINE = 0.9999
_UNKINKED = 1e4


@dataclass
class PhysicalBar:
    """A bar as its body lies. `bar` has its name, section and material, and as yet no points."""

    bar: Bar
    start: Floats
    end: Floats
    upward: Floats
    """The direction of the section's height."""
    radius: float
    """Half the diagonal of its section."""
    profile: object
    """Equal for bars of one profile."""
    is_column: bool


@dataclass
class FreeEnd:
    point: int
    physical: PhysicalBar


def add_joined(physical: Sequence[PhysicalBar], gap: float, draft: Draft) -> list[FreeEnd]:
    """Add the bars to the draft, each drawn from joint to joint. Returns the ends that meet nothing."""
    joints = _Joints(_centre_lines(physical), gap, draft)
    points = [draft.add_point(None, "A joint", position) for position in joints.positions]
    free = []
    for index, one in enumerate(physical):
        path = joints.along(index)
        with draft.attempt_member(one.bar.label):
            if len(path) < 2:
                raise Unsupported("it is so short that it lies within one joint")
            one.bar.points = [points[joint] for joint in path]
            draft.add_bar(one.bar).axes = draft.bar_axes(one.bar, "z", one.upward)
            if draft.exact:
                own = (
                    joints.lines.at(index, joints.lines.station(index, joints.positions[path])) - joints.positions[path]
                )
                draft.add_offsets(one.bar, np.array(list(pairwise(own))))
            for joint, end in ((path[0], one.start), (path[-1], one.end)):
                reached = joints.positions[joint]
                if draft.exact:
                    reached = joints.lines.at(index, joints.lines.station(index, reached))
                moved = norm(reached - end)
                draft.moved[points[joint]] = max(draft.moved.get(points[joint], 0.0), moved)
                free.append(FreeEnd(points[joint], one))
    uses = np.bincount([point for bar in draft.bars for point in bar.points], minlength=len(draft.points))
    return [end for end in free if uses[end.point] == 1]


def _centre_lines(physical: Sequence[PhysicalBar]) -> CentreLines:
    start, end = (np.array([getattr(one, side) for one in physical]) for side in ("start", "end"))
    length, profiles = np.linalg.norm(end - start, axis=1), dict[object, int]()
    return CentreLines(
        start,
        (end - start) / length[:, None],
        length,
        np.array([one.radius for one in physical]),
        np.array([profiles.setdefault(one.profile, len(profiles)) for one in physical]),
        np.array([one.is_column for one in physical]),
    )


class _Joints:
    """A stop is a place on a bar: one of its ends, or where it meets another. A joint is a set of stops."""

    def __init__(self, lines: CentreLines, gap: float, draft: Draft) -> None:
        self.lines, self._gap = lines, gap
        meetings, every = find_meetings(lines, gap, draft.context.limits), np.arange(len(lines.length))
        bars = np.concatenate([meetings.bars.ravel(), every, every])
        stations = np.concatenate([meetings.stations.ravel(), np.zeros(len(every)), lines.length])
        order = np.lexsort((stations, bars))
        self._bar, self._station = bars[order], stations[order]
        self._first = self._bar.searchsorted(np.arange(len(every) + 1))
        ties = order.argsort()[: meetings.bars.size].reshape(-1, 2)
        neighbours = np.column_stack([np.arange(len(order) - 1), np.arange(1, len(order))])[np.diff(self._bar) == 0]
        close = np.diff(self._station[neighbours])[:, 0] <= _ONE_JOINT
        # Placing the joints may bring two of them together, or change their order along a bar.
        while True:
            self._joint = proximity.pieces_of(len(order), np.vstack([ties, neighbours[close]]))
            self.positions = self._positions()
            joints = self._joint[neighbours]
            advance = np.diff(lines.station(self._bar[neighbours], self.positions[joints]))[:, 0]
            crowded = (joints[:, 0] != joints[:, 1]) & (advance < _SHORTEST_PIECE)
            if not crowded.any():
                return
            close |= crowded

    def along(self, bar: int) -> list[int]:
        """A bar's joints, from its start."""
        return list(dict.fromkeys(self._joint[self._first[bar] : self._first[bar + 1]].tolist()))

    def _positions(self) -> Floats:
        stops = defaultdict(list)
        for stop, joint in enumerate(self._joint.tolist()):
            stops[joint].append(stop)
        return np.array([self._position(np.array(stops[joint])) for joint in range(len(stops))])

    def _position(self, stops: Ints) -> Floats:
        """The point of the leading bar's line that is nearest to the lines of the others.

        A column leads, else a bar that runs through, else the one with the largest section.
        """
        lines, bars, stations = self.lines, self._bar[stops], self._station[stops]
        points = lines.at(bars, stations)
        if (bars == bars[0]).all():
            lone: Floats = points[np.abs(stations - lines.length[bars[0]] / 2).argmax()]
            return lone
        through = (stations > 0) & (stations < lines.length[bars])
        lead = int(bars[np.lexsort((-bars, lines.radius[bars], through, lines.is_column[bars]))[-1]])
        first = float(lines.station(lead, points).mean())
        others = np.unique(bars[bars != lead])
        # The distance of the point first + t from another line is |offset + t · drift|.
        offset, drift = (
            vector - lines.along[others] * (vector * lines.along[others]).sum(axis=-1, keepdims=True)
            for vector in (lines.at(lead, first) - lines.start[others], lines.along[lead])
        )
        # A bar that runs through, or two that go on from each other, would be kinked: they count far more. Of the
        # others, a larger section counts more, roughly as its stiffness.
        in_line = np.abs(lines.along[others] @ lines.along[others].T) > _IN_LINE
        weights = np.where(np.isin(others, bars[through]) | (in_line.sum(axis=1) > 1), _UNKINKED, 1.0)
        weights = (weights * (lines.radius[others] + _SHORTEST_PIECE) ** 4)[:, None]
        if (drift * drift).sum() <= _NOT_ACROSS:
            return lines.at(lead, first)
        step = -(weights * offset * drift).sum() / (weights * drift * drift).sum()
        farthest = FARTHEST_MOVE * (lines.radius[lead] + lines.radius[others].max() + self._gap)
        return lines.at(lead, first + float(np.clip(step, -farthest, farthest)))
