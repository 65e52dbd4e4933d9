"""Loads on the nodes and members of a layout, and the engine's load cases for them."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from tragwerk.mechanics.loads import Loads, LoadSet
from tragwerk.mechanics.model import UX, UZ, BarModel
from tragwerk.mechanics.moving.distributed import DistributedLiveLoad
from tragwerk.trusses.loads import ChordName
from tragwerk.trusses.response import LiveStretch
from tragwerk.wire.ids import IdIndex

_ROUND_OFF = 1e-12


@dataclass
class Action:
    """Loads that act together. Positions on a member run from its start."""

    nodal: dict[int, tuple[float, float]] = field(default_factory=dict)
    """By node: the force to the right, and upward."""
    points: list[tuple[int, float, float]] = field(default_factory=list)
    """Member, position and downward force."""
    lines: list[tuple[int, float, float, float]] = field(default_factory=list)
    """Member, start, end and the downward intensity per horizontal length."""
    pressures: list[tuple[int, float, float, float]] = field(default_factory=list)
    """Member, start, end and the intensity on its upper face, square to it and per length of it."""

    def push(self, node: int, right: float, up: float) -> None:
        if right or up:
            before = self.nodal.get(node, (0.0, 0.0))
            self.nodal[node] = (_sum(before[0], right), _sum(before[1], up))

    @classmethod
    def total(cls, actions: Iterable["Action"]) -> "Action":
        total = cls()
        for action in actions:
            for node, force in action.nodal.items():
                total.push(node, *force)
            total.points += action.points
            total.lines += action.lines
            total.pressures += action.pressures
        return total


class PointLiveLoad(NamedTuple):
    """A live load that is on or off by itself, and how a response names its place."""

    action: Action
    x: float
    place: str | LiveStretch


@dataclass(frozen=True)
class Actions:
    dead: Action
    live: Action
    """All of the live load at once."""
    cases: list[Action]
    case_ids: IdIndex
    groups: list[list[int]]
    """Of each list of cases at most one acts."""
    point_loads: list[PointLiveLoad]
    """The parts of `live` that are on or off by themselves, from left to right."""
    distributed: dict[ChordName | None, list[DistributedLiveLoad]]
    """The parts of `live` that are placed in stretches, by their chord."""


def engine_loads(model: BarModel, actions: Sequence[Action]) -> Loads:
    """One load case for each action."""
    loads = LoadSet(model, len(actions))
    if nodal := [(case, node, *force) for case, action in enumerate(actions) for node, force in action.nodal.items()]:
        rows = np.array(nodal)
        case, node = rows[:, :2].T.astype(np.intp)
        loads.node(case, node, rows[:, 2:] @ np.eye(6)[[UX, UZ]])
    if points := [(case, *point) for case, action in enumerate(actions) for point in action.points]:
        rows = np.array(points)
        case, member = rows[:, :2].T.astype(np.intp)
        force = -rows[:, 3:] * model.axes[member, :, UZ]
        loads.point(case, member, rows[:, 2], np.hstack([force, np.zeros_like(force)]))
    if lines := [(case, *line) for case, action in enumerate(actions) for line in action.lines]:
        rows = np.array(lines)
        case, member = rows[:, :2].T.astype(np.intp)
        intensity = -rows[:, 4:] * model.axes[member, :1, UX] * model.axes[member, :, UZ]
        loads.line(case, member, rows[:, 2], rows[:, 3], intensity, intensity)
    if pressures := [(case, *pressure) for case, action in enumerate(actions) for pressure in action.pressures]:
        rows = np.array(pressures)
        case, member = rows[:, :2].T.astype(np.intp)
        intensity = -rows[:, 4:] * np.eye(3)[UZ]
        loads.line(case, member, rows[:, 2], rows[:, 3], intensity, intensity)
    return loads.build()


def _sum(first: float, second: float) -> float:
    """Loads that cancel leave a node unloaded, which the force plan's lettering depends on."""
    total = first + second
    return float(total) if abs(total) > _ROUND_OFF * abs(second) else 0.0
