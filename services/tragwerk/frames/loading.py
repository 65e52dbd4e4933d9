"""The load cases of a frames request, as the engine's loads. Loads of one type are read together, as arrays."""

from collections import defaultdict
from collections.abc import Callable
from operator import attrgetter
from typing import Any

import numpy as np

from tragwerk.frames.area_loads import AreaReader
from tragwerk.frames.loads import (
    FrameAreaLoad,
    MemberLineLoad,
    MemberLineMoment,
    MemberMomentLoad,
    MemberPointLoad,
    MemberPrestrain,
    MemberTemperatureLoad,
    NodeLoad,
    SupportMovement,
)
from tragwerk.frames.request import FrameRequest
from tragwerk.mechanics.arrays import Flags, Floats, Ints, ranges
from tragwerk.mechanics.loads import LoadSet
from tragwerk.mechanics.model import FREEDOMS, IN_PLANE, UZ
from tragwerk.mechanics.pieces import SAME_POSITION
from tragwerk.model.assumptions import LARGE_STRAIN
from tragwerk.model.frame import Frame
from tragwerk.model.load_cases import LoadCases, Prestresses, Temperatures
from tragwerk.model.plausibility import warn_of_axes_out_of_plumb
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid, listed, quoted
from tragwerk.wire.ids import IdIndex

NODE_FORCES = ("fx", "fy", "fz", "mx", "my", "mz")
_DIRECTIONS = {name: index for index, name in enumerate("XYZxyz")}
_OUT_OF_PLANE = 'This acts out of the X–Z plane of a plane model. Use "dimensions": 3.'


def read_loads(request: FrameRequest, frame: Frame, context: Context) -> LoadCases:
    counts = np.array([len(case.loads) for case in request.load_cases])
    context.limits.require("loads", int(counts.sum()), "/load_cases")
    reader = _Reader(frame, LoadSet(frame.model, len(counts)), context)
    everything = [load for case in request.load_cases for load in case.loads]
    by_type: defaultdict[type, list[int]] = defaultdict(list)
    for index, load in enumerate(everything):
        by_type[type(load)].append(index)
    cases, ranks = ranges(counts)
    readers: dict[type, Callable[[_Alike], None]] = {
        NodeLoad: reader.node_loads,
        SupportMovement: reader.movements,
        MemberPointLoad: reader.point_loads,
        MemberMomentLoad: reader.couples,
        MemberLineLoad: reader.line_loads,
        MemberLineMoment: reader.line_couples,
        MemberPrestrain: reader.prestrains,
        FrameAreaLoad: reader.areas,
        MemberTemperatureLoad: reader.temperatures,
    }
    for kind, indices in by_type.items():
        readers[kind](_Alike([everything[index] for index in indices], cases[indices], ranks[indices]))
    weighed = np.flatnonzero([case.self_weight for case in request.load_cases])
    return LoadCases(reader.loads, weighed, reader.warming, reader.prestresses)


class _Alike:
    """The loads of one type, from all load cases."""

    def __init__(self, loads: list[Any], case: Ints, rank: Ints) -> None:
        self.loads, self.case, self.rank = loads, case, rank

    def pointer(self, index: int, field: str) -> str:
        return f"/load_cases/{self.case[index]}/loads/{self.rank[index]}/{field}"

    def numbers(self, field: str) -> Floats:
        """NaN where the field is left out."""
        values = list(map(attrgetter(field), self.loads))
        return np.full(len(values), np.nan) if values.count(None) == len(values) else np.array(values, dtype=float)

    def places(self, field: str, ids: IdIndex) -> Ints:
        places = list(map(ids.positions.get, map(str, map(attrgetter(field), self.loads))))
        if None in places:
            index = places.index(None)
            raise ids.unknown(getattr(self.loads[index], field), self.pointer(index, field))
        return np.array(places)

    def refuse(self, wrong: Flags, field: str, message: str) -> None:
        if wrong.any():
            raise invalid(self.pointer(int(wrong.argmax()), field), message)


class _Reader:
    def __init__(self, frame: Frame, loads: LoadSet, context: Context) -> None:
        self.frame, self.model, self.loads, self.context = frame, frame.model, loads, context
        # An imperfection changes the members' lengths a little; the loads keep their totals and their places.
        self.stretch = frame.model.lengths / frame.drawn_lengths
        self.warming: Temperatures | None = None
        self.prestresses: Prestresses | None = None

    def node_loads(self, loads: _Alike) -> None:
        self.loads.node(loads.case, loads.places("node", self.frame.nodes), self._components(loads, NODE_FORCES))

    def movements(self, loads: _Alike) -> None:
        node, movement = loads.places("node", self.frame.nodes), self._components(loads, FREEDOMS)
        for freedom in self.model.freedoms.tolist():
            name = FREEDOMS[freedom]
            loose = ~np.isnan(movement[:, freedom]) & ~self.model.fixed[node, freedom]
            loads.refuse(loose, name, f"Only a fixed freedom can be moved, and no support fixes '{name}' at this node.")
        self.loads.movement(loads.case, node, np.nan_to_num(movement))

    def point_loads(self, loads: _Alike, first_component: int = 0) -> None:
        member = loads.places("member", self.frame.members)
        value = loads.numbers("value")
        forces = np.zeros((len(member), 6))
        direction = self._direction(loads, member, value != 0, is_couple=first_component > 0)
        forces[:, first_component : first_component + 3] = direction * value[:, None]
        self.loads.point(loads.case, member, self._positions(loads, "at", member, 0.0), forces)

    def couples(self, loads: _Alike) -> None:
        self.point_loads(loads, first_component=3)

    def _extent(self, loads: _Alike) -> tuple[Ints, Floats, Floats, Floats, Floats]:
        """The member, the start and the end of distributed loads, and their values at both."""
        member = loads.places("member", self.frame.members)
        start, end = self._positions(loads, "start", member, 0.0), self._positions(loads, "end", member, 1.0)
        loads.refuse(end - start <= SAME_POSITION * self.model.lengths[member], "end", "'end' must lie after 'start'.")
        first, last = loads.numbers("value"), loads.numbers("value_end")
        return member, start, end, first, np.where(np.isnan(last), first, last)

    def line_couples(self, loads: _Alike) -> None:
        member, start, end, first, last = self._extent(loads)
        axis = self._direction(loads, member, (first != 0) | (last != 0), is_couple=True) / self.stretch[member, None]
        self.loads.line_couple(loads.case, member, start, end, axis * first[:, None], axis * last[:, None])

    def line_loads(self, loads: _Alike) -> None:
        member, start, end, first, last = self._extent(loads)
        direction = self._direction(loads, member, (first != 0) | (last != 0), is_couple=False)
        projected = loads.numbers("projected") > 0
        if projected.any():
            seen = self._seen_share(loads, member)
            for index in np.flatnonzero(projected & (seen < SAME_POSITION)).tolist():
                message = "The member lies along the load's direction, so a projected load on it is nothing."
                self.context.warn("field-unused", f"{loads.pointer(index, 'projected')}: {message}")
            direction[projected] *= seen[projected, None]
        direction /= self.stretch[member, None]
        self.loads.line(loads.case, member, start, end, direction * first[:, None], direction * last[:, None])

    def temperatures(self, loads: _Alike) -> None:
        member, gradient = loads.places("member", self.frame.members), loads.numbers("gradient")
        loads.refuse((gradient != 0) & (self.model.planes[0, member, 1, UZ] == 0), "gradient", _OUT_OF_PLANE)
        for index in np.flatnonzero((gradient != 0) & self.model.is_bar[member]).tolist():
            message = "A pin-ended bar bows freely, so a gradient causes no force in it."
            self.context.warn("field-unused", f"{loads.pointer(index, 'gradient')}: {message}")
        self.warming = Temperatures(loads.case, member, loads.numbers("uniform"), gradient)

    def prestrains(self, loads: _Alike) -> None:
        member, strain, force = loads.places("member", self.frame.members), *map(loads.numbers, ("strain", "force"))
        by_force = ~np.isnan(force)
        loads.refuse(by_force == ~np.isnan(strain), "strain", "Give either 'strain' or 'force'.")
        tapered = by_force & np.isin(member, list(self.frame.properties.tapers))
        loads.refuse(tapered, "force", "A tapered member has no one EA to turn a force into a strain. Give 'strain'.")
        for index in np.flatnonzero(np.abs(np.nan_to_num(strain)) > LARGE_STRAIN)[:1].tolist():
            message = f"This strain is {100 * strain[index]:.3g} %. It is a length per length, so 1 mm per m is 0.001."
            self.context.warn("implausible-value", f"{loads.pointer(index, 'strain')}: {message}")
        self.loads.strain(loads.case, member, np.nan_to_num(strain))
        self.prestresses = Prestresses(loads.case[by_force], member[by_force], force[by_force])

    def areas(self, loads: _Alike) -> None:
        reader = AreaReader(self.frame, self.context)
        for index, load in enumerate(loads.loads):
            members = reader.add(self.loads, int(loads.case[index]), load, loads.pointer(index, "").rstrip("/"))
            self._warn_of_loads_across(members[self.model.is_bar[members]])

    def _components(self, loads: _Alike, fields: tuple[str, ...]) -> Floats:
        values = np.array([loads.numbers(field) for field in fields]).T
        for index, field in enumerate(fields):
            if self.model.dimensions == 2 and index not in IN_PLANE:
                loads.refuse(np.nan_to_num(values[:, index]) != 0, field, _OUT_OF_PLANE)
        return values

    def _direction(self, loads: _Alike, member: Ints, acts: Flags, *, is_couple: bool) -> Floats:
        """Unit vectors in the members' axes."""
        code = np.array([_DIRECTIONS[load.direction] for load in loads.loads])
        axes = self.model.axes
        local = np.where(code[:, None] < 3, axes[member, :, code % 3], np.eye(3)[code % 3])
        if self.model.dimensions == 2:
            along_y = np.abs((local * axes[member, :, 1]).sum(axis=1)) > 0.5
            loads.refuse(acts & (along_y != is_couple), "direction", _OUT_OF_PLANE)
        across = acts & self.model.is_bar[member]
        if across.any():
            across &= self._seen_share(loads, member) > SAME_POSITION
        self._warn_of_loads_across(member[across])
        if (along_section := acts & (code % 3 > 0) & (code >= 3)).any():
            warn_of_axes_out_of_plumb(self.frame, self.context, member[along_section])
        return local

    def _warn_of_loads_across(self, bars: Ints) -> None:
        if len(bars):
            names = listed([self.frame.members.ids[bar] for bar in np.unique(bars)])
            self.context.warn(
                "load-across-bar",
                f"Loads across the pin-ended bars {names} were handed to their ends, so their bending is not "
                "in the results. Make such a member a beam with released ends to get it.",
            )

    def _seen_share(self, loads: _Alike, member: Ints) -> Floats:
        """The share of each member's length that is seen along the load's direction."""
        code = np.array([_DIRECTIONS[load.direction] for load in loads.loads])
        along = np.where(code[:, None] < 3, self.frame.drawn_chords[member], np.eye(3)[0])
        share: Floats = np.linalg.norm(along * (1 - np.eye(3)[code % 3]), axis=1) / np.linalg.norm(along, axis=1)
        return share

    def _positions(self, loads: _Alike, field: str, member: Ints, default_share: float) -> Floats:
        at, length = loads.numbers(field), self.frame.drawn_lengths[member]
        at = np.where(np.isnan(at), default_share * length, at)
        for index in np.flatnonzero((at < 0) | (at > length)).tolist():
            name = f"the member {quoted(self.frame.members.ids[member[index]])}"
            at[index] = self.context.position(at[index], length[index], loads.pointer(index, field), of=name)
        return at * self.stretch[member]
