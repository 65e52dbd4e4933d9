"""Builds the results of a frames response from columns, with no arithmetic by member."""

from collections.abc import Collection, Iterator
from itertools import repeat, starmap
from typing import Any

import numpy as np

from tragwerk.frames.readings import Readings, station_positions
from tragwerk.frames.response import (
    BucklingMode,
    FoundationForces,
    FrameResult,
    MemberExtremes,
    MemberResult,
    NodeDisplacement,
    NodeReaction,
)
from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.mechanics.buckling import Mode
from tragwerk.model.frame import Frame
from tragwerk.model.solving import Solved
from tragwerk.wire.dimensions import DISPLACEMENT
from tragwerk.wire.extremes import Extremes
from tragwerk.wire.units import Units


def build_results(solved: Solved, readings: Readings, output: Collection[str], stations: int) -> Iterator[FrameResult]:
    """One for each of `solved.ids`."""
    frame, solution = readings.frame, solved.solution
    supported = [frame.nodes.ids[node] for node in frame.supported]
    if "members" in output:
        forces = readings.forces_at(stations)
        x = station_positions(frame, stations, readings.units).tolist()
        ground = None if frame.ground_axes is None else readings.ground_forces(stations)
    states = states_of(solved, readings)
    for case in range(len(solved.ids)):
        result = FrameResult(equilibrium_residual=float(solution.equilibrium_residual[case]), **states)
        if "displacements" in output:
            result.displacements = _by_node(frame, readings.displacements[case], solution.indefinite)
        if "reactions" in output:
            reactions = starmap(NodeReaction, readings.reactions[case].tolist())
            result.reactions = dict(zip(supported, reactions, strict=True))
        if "members" in output or "extremes" in output:
            columns: list[Any] = [x, *forces[case].tolist()] if "members" in output else [repeat(None)] * 7
            if "extremes" in output:
                by_force = (map(Extremes, *values) for values in readings.extremes[case].tolist())
                columns.append(map(MemberExtremes, *by_force))
            result.members = dict(zip(frame.members.ids, map(MemberResult, *columns), strict=True))
            if "members" in output and ground is not None:
                _add_ground_forces(result.members, frame, ground[case])
        yield result


def states_of(solved: Solved, readings: Readings) -> dict[str, Any]:
    """What only a result that was solved by itself has: its lifted supports, slack members and buckling modes."""
    frame, state = readings.frame, solved.state
    found: dict[str, Any] = {}
    if state is not None and state.lifted is not None:
        found["lifted_supports"] = [frame.nodes.ids[node] for node in frame.supported if state.lifted[node].any()]
    if state is not None and frame.model.one_way is not None:
        found["slack_members"] = [frame.members.ids[member] for member in np.flatnonzero(state.slack)]
    if solved.buckling is not None:
        found["buckling"] = [_mode(mode, readings) for mode in solved.buckling]
    return found


def _add_ground_forces(members: dict[str, MemberResult], frame: Frame, forces: Floats) -> None:
    assert frame.ground_axes is not None
    for member, by_axis in zip(frame.founded, forces.swapaxes(0, 1).tolist(), strict=True):
        shown = [along if given else None for along, given in zip(by_axis, frame.ground_axes[member], strict=True)]
        members[frame.members.ids[member]].foundation = FoundationForces(*shown)


def _mode(mode: Mode, readings: Readings) -> BucklingMode:
    frame = readings.frame
    return BucklingMode(
        factor=float(mode.factor),
        shape=mode_shape(frame, mode.shape, readings.solution.indefinite, readings.units),
        member=None if mode.member is None else frame.members.ids[mode.member],
    )


def mode_shape(frame: Frame, shape: Floats, indefinite: Flags, units: Units) -> dict[str, NodeDisplacement]:
    """A shape whose greatest translation is 1, by node and with that translation as one unit of displacement."""
    return _by_node(frame, shape * np.repeat([1.0, units.scale(DISPLACEMENT)], 3) + 0.0, indefinite)


def _by_node(frame: Frame, values: Floats, indefinite: Flags) -> dict[str, NodeDisplacement]:
    rows = values.astype(object) if indefinite.any() else values
    rows[:, 3:][indefinite[:, 3:]] = None
    by_node = dict(zip(frame.nodes.ids, starmap(NodeDisplacement, rows.tolist()), strict=True))
    for node in np.flatnonzero(frame.is_absent(indefinite)):
        del by_node[frame.nodes.ids[node]]
    return by_node
