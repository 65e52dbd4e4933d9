"""Limits on the movement of joints: a column's drift, a truss's sag, and those that the request names."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from tragwerk.codes import WorkedCheck
from tragwerk.codes.symbols import Kind
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.failures import NotConverged, Unstable
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.model import FREEDOMS, UX, UY, UZ
from tragwerk.mechanics.nonlinear import solve_cases
from tragwerk.mechanics.solution import Solution
from tragwerk.mechanics.structure import Structure
from tragwerk.model.frame import Frame
from tragwerk.sizing.combinations.rows import Combinations
from tragwerk.sizing.design.request import DisplacementLimit
from tragwerk.sizing.stability.chords import Chords
from tragwerk.sizing.stiffening import Movements, virtual_work
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid, quoted
from tragwerk.wire.ids import IdIndex

_LEVEL = 1e-3
"""A member whose slope is less has no drift."""
_MOST_GUIDING = 48
_ALIKE = 0.01


class MovementLimit(NamedTuple):
    """How far a node may move, from its place or from another node."""

    name: str
    node: int
    other: int | None
    axes: tuple[int, ...]
    """The global axes along which the movement counts; of several, the resultant does."""
    limit: float
    divisor: float | None = None
    """n, where the limit is a length / n."""
    members: Sequence[int] = ()
    """The members among whose checks it is reported. Without any, it is a check of the whole structure."""


def displacement_limits(given: Sequence[DisplacementLimit], frame: Frame) -> list[MovementLimit]:
    IdIndex((each.id for each in given), "/displacement_limits", "limit")
    limits = []
    for index, each in enumerate(given):
        pointer = f"/displacement_limits/{index}"
        node = _joint(each.node, frame, f"{pointer}/node")
        other = None if each.relative_to is None else _joint(each.relative_to, frame, f"{pointer}/relative_to")
        if node == other:
            raise invalid(f"{pointer}/relative_to", "A node does not move relative to itself. Name another.")
        if (axis := FREEDOMS.index(each.component)) not in frame.model.freedoms:
            raise invalid(f"{pointer}/component", "A plane model does not move out of its plane.")
        limits.append(MovementLimit(str(each.id), node, other, (axis,), each.limit))
    return limits


def drift_limits(divisors: Floats, frame: Frame, chords: Chords, context: Context) -> list[MovementLimit]:
    """For the members whose `drift_limit` among the `divisors` is not NaN, between the joints that hold them."""
    columns: dict[tuple[int, int, float], list[int]] = {}
    for plane, member in np.argwhere(~np.isnan(divisors) & (np.abs(chords.along[chords.of, 2]) > _LEVEL)).tolist():
        start, end = chords.ends[chords.of[plane, member]].tolist()
        columns.setdefault((start, end, float(divisors[member])), []).append(member)
    if not columns and not np.isnan(divisors).all():
        context.warn("field-unused", "'drift_limit' has no effect, because all the members that have it are level.")
    heights = frame.model.coordinates[:, 2]
    return [
        MovementLimit("drift", end, start, (UX, UY), float(abs(heights[end] - heights[start])) / n, n, members)
        for (start, end, n), members in columns.items()
    ]


def sag_limits(divisor: float, frame: Frame) -> list[MovementLimit]:
    """For every joint of a truss, by the span between the supports on its two sides; beyond them, by the nearest span.

    The span of a truss that is held at one end only is its length.
    """
    x = frame.model.coordinates[:, 0]
    supports = np.unique(x[frame.supported])
    supports = supports if len(supports) > 1 else np.array([0.0, frame.model.size])
    spans = np.diff(supports)[np.clip(supports.searchsorted(x) - 1, 0, len(supports) - 2)]
    return [
        MovementLimit("sag", node, None, (UZ,), span / divisor, divisor) for node, span in enumerate(spans.tolist())
    ]


def _joint(name: str | int, frame: Frame, pointer: str) -> int:
    node = frame.nodes.find(name, pointer)
    if node not in frame.model.ends:
        raise invalid(pointer, f"No member reaches the node {quoted(name)}, so it has no movement.")
    return node


class MovementChecks:
    """The `limits` under the worst of the service `combinations` of the cases `loads`, to first order."""

    def __init__(
        self, limits: Sequence[MovementLimit], structure: Structure, loads: Loads, combinations: Combinations
    ) -> None:
        self.limits, self._names = limits, combinations.names
        self._structure, self._loads = structure, loads.combined(combinations.factors)
        self._nodes = np.array([(each.node, each.node if each.other is None else each.other) for each in limits])
        self._relative = np.array([each.other is not None for each in limits])[:, None]
        self._allowed = np.array([each.limit for each in limits])
        counted = np.array([[axis in each.axes for axis in range(3)] for each in limits])
        moved = np.empty((len(combinations), len(limits), 3))
        for cases, solution in solve_cases(structure, self._loads):
            own, other = (solution.displacements[:, nodes, :3] for nodes in self._nodes.T)
            moved[cases] = (own - other * self._relative) * counted
        sizes = np.linalg.norm(moved, axis=2)
        self._combination: Ints = (sizes >= sizes.max(axis=0) * (1 - 1e-11)).argmax(axis=0)
        self._moved: Floats = moved[self._combination, np.arange(len(limits))]
        self.utilizations: Floats = np.linalg.norm(self._moved, axis=1) / self._allowed

    @cached_property
    def by_member(self) -> dict[int, int]:
        """The most utilized limit of each member that has one."""
        rising = np.argsort(self.utilizations, kind="stable").tolist()
        return {member: index for index in rising for member in self.limits[index].members}

    @cached_property
    def by_name(self) -> dict[str, int]:
        """The most utilized limit of each check of the whole structure, in the request's order."""
        worst: dict[str, int] = {}
        for index, each in enumerate(self.limits):
            if not each.members and self.utilizations[index] > self.utilizations[worst.setdefault(each.name, index)]:
                worst[each.name] = index
        return worst

    def under(self, index: int) -> str:
        """The combination in which a limit is most utilized."""
        return self._names[int(self._combination[index])]

    def worked(self, index: int, clause: str) -> WorkedCheck:
        """One limit's check."""
        each, utilization = self.limits[index], float(self.utilizations[index])
        demand, formula = utilization * each.limit, "utilization = w / w_limit"
        values: dict[str, tuple[float, Kind]] = {"w": (demand, "displacement"), "w_limit": (each.limit, "displacement")}
        if each.divisor is not None:
            formula = f"w_limit = L / n; {formula}"
            values |= {"L": (each.limit * each.divisor, "length"), "n": (each.divisor, "number")}
        return WorkedCheck(each.name, clause, formula, demand, each.limit, "displacement", utilization, values, 0, True)

    def guiding(self) -> Movements | None:
        """The most utilized movements with their virtual work; None if nothing moves.

        The columns of a storey drift alike, so of nearly equal utilizations only the greatest is taken at first.
        """
        order = np.argsort(-self.utilizations, kind="stable")[: np.count_nonzero(self.utilizations > 1e-9)]
        if not len(order):
            return None
        repeats = (
            np.diff(np.floor(np.log(self.utilizations[order] / self.utilizations.max()) / -_ALIKE), prepend=-1) == 0
        )
        chosen = order[np.argsort(repeats, kind="stable")[:_MOST_GUIDING]]
        unit = self._moved[chosen] / np.linalg.norm(self._moved[chosen], axis=1, keepdims=True)
        nodal, each = np.zeros((len(chosen), self._structure.model.node_count, 6)), np.arange(len(chosen))
        nodal[each, self._nodes[chosen, 0], :3] = unit
        nodal[each, self._nodes[chosen, 1], :3] -= unit * self._relative[chosen]
        virtual = Loads(self._loads.pieces, nodal)
        work = np.empty((len(chosen), 4, self._structure.model.member_count))
        for cases, real in solve_cases(self._structure, self._loads.take(self._combination[chosen])):
            work[cases] = virtual_work(real, self._under(virtual.take(cases)))
        return Movements(self.utilizations[chosen], work / self._allowed[chosen, None, None])

    def _under(self, virtual: Loads) -> Solution:
        """One-way members, whose cases come singly, mostly take a unit load as they take the movement along it."""
        try:
            ((_, solution),) = solve_cases(self._structure, virtual)
        except (Unstable, NotConverged):
            return self._structure.solve(virtual)
        return solution
