"""The loads of a request, checked and brought onto the nodes and members of a layout."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.moving.distributed import DistributedLiveLoad
from tragwerk.mechanics.pieces import SAME_POSITION
from tragwerk.trusses.actions import Action, Actions, PointLiveLoad
from tragwerk.trusses.layout import Chord, Layout
from tragwerk.trusses.loads import (
    ChordLineLoad,
    ChordName,
    ChordPointLoad,
    JointLoad,
    LoadedRequest,
    TrussLoad,
    all_loads,
)
from tragwerk.trusses.response import LiveStretch
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid, quoted
from tragwerk.wire.ids import IdIndex

_WORK_PER_LOADED_NODE = 10
"""Loads are gathered one by one, which costs more than an array's number."""
_MOST_DIVISIONS, _LEAST_DIVISIONS, _STRETCHES_IN_ALL = 8, 2, 128


class LivePart(NamedTuple):
    """A part of the live load that is on or off by itself."""

    place: str
    action: Action
    stretch: tuple[int, int] | None = None
    """Which of how many equal stretches of the panel it covers, from 0."""


class _LineLoad(NamedTuple):
    """A checked line load on a chord."""

    chord: ChordName | None
    start: float
    end: float
    value: float
    normal: bool = False


def read_actions(request: LoadedRequest, layout: Layout, context: Context, *, by_nodes: bool = False) -> Actions:
    """`by_nodes` turns the distributed live loads into a point load for each node's share."""
    _check_size(request, layout, context)
    case_ids = IdIndex((case.id for case in request.cases), "/cases", "case")
    groups: dict[str | int, list[int]] = {}
    for index, case in enumerate(request.cases):
        if case.id in ("dead", "live"):
            raise invalid(f"/cases/{index}/id", f"{quoted(case.id)} names a load case of `model`. Choose another id.")
        groups.setdefault(index if case.group is None else str(case.group), []).append(index)

    reader = _Reader(layout, context)
    dead = reader.together(request.dead, "/dead")
    live = [reader.read(load, f"/live/{index}") for index, load in enumerate(request.live)]
    cases = [reader.together(case.loads, f"/cases/{index}/loads") for index, case in enumerate(request.cases)]
    point_loads = [load for load in live if isinstance(load, PointLiveLoad)]
    line_loads = [load for load in live if isinstance(load, _LineLoad) and load.value]
    distributed: dict[ChordName | None, list[DistributedLiveLoad]] = {}
    if by_nodes:
        point_loads += reader.shares(line_loads)
    else:
        _refuse_normal_stretches(request)
        for chord, start, end, value, _ in line_loads:
            distributed.setdefault(chord, []).append(DistributedLiveLoad(start, end, value))
    point_loads.sort(key=lambda load: (load.x, str(load.place)))
    full = Action.total(map(reader.action, live))
    return Actions(dead, full, cases, case_ids, list(groups.values()), point_loads, distributed)


def live_divisions(request: LoadedRequest, layout: Layout) -> int:
    """Into how many stretches design divides the live load of a panel, so that it can end near each load divide."""
    loaded = {load.chord for load in request.live if isinstance(load, ChordLineLoad)}
    panels = sum(len(layout.chords[name].x) - 1 for name in loaded)
    return min(max(_STRETCHES_IN_ALL // max(panels, 1), _LEAST_DIVISIONS), _MOST_DIVISIONS)


def live_parts(request: LoadedRequest, layout: Layout, context: Context) -> list[LivePart]:
    """The live load in those stretches, each as it reaches the structure. Upward loads are placed apart."""
    reader, divisions = _Reader(layout, context), live_divisions(request, layout)
    parts: list[LivePart] = []
    stretches: dict[tuple[str, int], list[Action]] = {}
    for count, given in enumerate(request.live, 1):
        load = reader.read(given, f"/live/{count - 1}")
        if isinstance(load, PointLiveLoad):
            parts.append(LivePart(load.place if isinstance(load.place, str) else f"load {count}", load.action))
            continue
        x = layout.chords[load.chord].x
        cuts = np.interp(np.arange((len(x) - 1) * divisions + 1) / divisions, np.arange(len(x)), x)
        cuts = cuts.clip(load.start, load.end)
        for number in np.flatnonzero(np.diff(cuts) > 0).tolist():
            panel, index = divmod(number, divisions)
            place = f"{load.chord or 'beam'}{panel + 1}{' upward' * (load.value < 0)}"
            piece = load._replace(start=cuts[number], end=cuts[number + 1])
            stretches.setdefault((place, index), []).append(reader.action(piece))
    return parts + [
        LivePart(place, Action.total(pieces), (index, divisions)) for (place, index), pieces in stretches.items()
    ]


def _refuse_normal_stretches(request: LoadedRequest) -> None:
    for index, load in enumerate(request.live):
        if isinstance(load, ChordLineLoad) and load.normal:
            message = "Only a vertical live load ends at its load divides. Give this one in 'cases', as wind is given"
            raise invalid(f"/live/{index}/normal", f"{message}; on a truss it may also be placed by 'nodes'.")


def _check_size(request: LoadedRequest, layout: Layout, context: Context) -> None:
    loads = all_loads(request)
    if not loads:
        raise invalid("/dead", "There is no load. Give 'dead', 'live' or 'cases'.")
    limits, longest = context.limits, max((len(chord.x) for chord in layout.chords.values()), default=0)
    limits.require("load_cases", len(request.cases) + 2, "/cases")
    limits.require("loads", len(loads))
    reached = longest * sum(isinstance(load, ChordLineLoad) for load in loads)
    limits.require("work", _WORK_PER_LOADED_NODE * reached)
    if any(chord.members is not None for chord in layout.chords.values()):
        limits.require("loads", reached)


class _Reader:
    def __init__(self, layout: Layout, context: Context) -> None:
        self.layout, self.context = layout, context
        self.near = SAME_POSITION * (layout.extent[1] - layout.extent[0])

    def together(self, loads: Sequence[TrussLoad], pointer: str) -> Action:
        return Action.total(self.action(self.read(load, f"{pointer}/{index}")) for index, load in enumerate(loads))

    def read(self, load: TrussLoad, pointer: str) -> PointLiveLoad | _LineLoad:
        match load:
            case JointLoad():
                return self._on_node(load, pointer)
            case ChordPointLoad():
                return self._point(load, pointer)
            case ChordLineLoad():
                return self._line(load, pointer)

    def action(self, load: PointLiveLoad | _LineLoad) -> Action:
        if isinstance(load, PointLiveLoad):
            return load.action
        chord, action = self.layout.chords[load.chord], Action()
        value = -load.value if load.normal and load.chord == "bottom" else load.value
        # By panel, the force on a unit of horizontal length. A pressure p on the slope s gives p s and −p.
        forces = np.tile([0.0, -value], (len(chord.x) - 1, 1))
        if load.normal:
            forces[:, 0] = value * np.diff(self.layout.points[chord.nodes, 1]) / np.diff(chord.x)
        starts, ends = (np.clip(x, chord.x[:-1], chord.x[1:]) for x in (load.start, load.end))
        shares = _shares_beyond(chord.x, load, forces)
        if chord.members is None:
            shares += _lever_shares(chord.x, starts, ends, forces)
        else:
            for panel in np.flatnonzero(ends > starts).tolist():
                (member, start), (_, end) = (self._on_member(chord, panel, x[panel]) for x in (starts, ends))
                line = (member, min(start, end), max(start, end), value)
                (action.pressures if load.normal else action.lines).append(line)
        for node, share in zip(chord.nodes.tolist(), shares.tolist(), strict=True):
            action.push(node, *share)
        return action

    def shares(self, loads: Sequence[_LineLoad]) -> list[PointLiveLoad]:
        """Loads that differ in direction or sign are placed apart, since none is sure to relieve another."""
        alike: dict[tuple[bool, bool, ChordName | None], list[_LineLoad]] = {}
        for load in sorted(loads, key=lambda load: load.value < 0):
            alike.setdefault((load.value < 0, load.normal, load.chord if load.normal else None), []).append(load)
        return [
            PointLiveLoad(Action({node: force}), float(self.layout.points[node, 0]), self.layout.nodes.ids[node])
            for some in alike.values()
            for node, force in Action.total(map(self.action, some)).nodal.items()
        ]

    def _on_node(self, load: JointLoad, pointer: str) -> PointLiveLoad:
        node = self.layout.nodes.find(load.node, f"{pointer}/node")
        if load.value is None and load.horizontal is None:
            raise invalid(pointer, "Give 'value' (downward), 'horizontal' (to the right) or both.")
        action = Action()
        action.push(node, load.horizontal or 0.0, -(load.value or 0.0))
        return PointLiveLoad(action, float(self.layout.points[node, 0]), self.layout.nodes.ids[node])

    def _point(self, load: ChordPointLoad, pointer: str) -> PointLiveLoad:
        chord, action = self.layout.chord(load.chord, pointer), Action()
        at = self._position(load.at, chord, f"{pointer}/at")
        reached = min(max(at, chord.x[0]), chord.x[-1])
        after = int(chord.x.searchsorted(reached))
        if chord.x[after] == reached:
            action.push(int(chord.nodes[after]), 0.0, -load.value)
            return PointLiveLoad(action, reached, self.layout.nodes.ids[chord.nodes[after]])
        if chord.members is None:
            share = (at - chord.x[after - 1]) / (chord.x[after] - chord.x[after - 1])
            action.push(int(chord.nodes[after - 1]), 0.0, -load.value * (1 - share))
            action.push(int(chord.nodes[after]), 0.0, -load.value * share)
        else:
            action.points.append((*self._on_member(chord, after - 1, at), load.value))
        return PointLiveLoad(action, at, LiveStretch(chord=load.chord, start=at, end=at))

    def _line(self, load: ChordLineLoad, pointer: str) -> _LineLoad:
        chord, (left, right) = self.layout.chord(load.chord, pointer), self.layout.extent
        start = left if load.start is None else self._position(load.start, chord, f"{pointer}/start")
        end = right if load.end is None else self._position(load.end, chord, f"{pointer}/end")
        if end - start <= self.near:
            raise self.context.backward_load(start, end, pointer, end_given=load.end is not None)
        if load.normal and load.chord is None:
            raise invalid(f"{pointer}/normal", "A queen-post frame's beam is level: give a downward load.")
        return _LineLoad(load.chord, start, end, load.value, load.normal)

    def _position(self, at: float, chord: Chord, pointer: str) -> float:
        left, right = self.layout.extent
        at = self.context.position(at, right, pointer, start=left, of="the span")
        nearest = float(chord.x[min(int(chord.x.searchsorted(at - self.near)), len(chord.x) - 1)])
        return nearest if abs(nearest - at) <= self.near else at

    def _on_member(self, chord: Chord, panel: int, x: float) -> tuple[int, float]:
        assert chord.members is not None
        member = int(chord.members[panel])
        start, end = self.layout.points[self.layout.ends[member], 0]
        return member, float(abs((x - start) / (end - start)) * self.layout.lengths[member])


def _lever_shares(x: Floats, starts: Floats, ends: Floats, forces: Floats) -> Floats:
    """(nodes, 2): what the nodes at `x` take of the `forces` per length that act on a stretch of each panel."""
    right = (ends - starts) * ((starts + ends) / 2 - x[:-1]) / np.diff(x)
    shares = np.zeros((len(x), 2))
    shares[:-1] += (ends - starts - right)[:, None] * forces
    shares[1:] += right[:, None] * forces
    return shares


def _shares_beyond(x: Floats, load: _LineLoad, forces: Floats) -> Floats:
    """(nodes, 2): the outermost nodes take all that lies beyond them, where it acts as on their own panels."""
    shares = np.zeros((len(x), 2))
    shares[0] = max(min(load.end, x[0]) - load.start, 0.0) * forces[0]
    shares[-1] = max(load.end - max(load.start, x[-1]), 0.0) * forces[-1]
    return shares
