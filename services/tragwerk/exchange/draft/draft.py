"""A bar model as a file states it: in SI and with Z up, but not yet joined, split or matched to the catalogue.

Each thing has a `label`, which names it in warnings as the file does.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import Literal

import numpy as np

from tragwerk.codes.combinations import Action, Category, LimitState
from tragwerk.exchange.draft.findings import Findings, Unsupported
from tragwerk.exchange.draft.geometry import GLOBAL_AXES, axes_towards, norm
from tragwerk.exchange.draft.materials import StatedMaterial
from tragwerk.exchange.draft.sections import StatedSection
from tragwerk.exchange.draft.surfaces import Surface, SurfaceAction
from tragwerk.frames.request import MemberType
from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.model import local_axes
from tragwerk.wire.context import ROUNDED_POSITION, Context
from tragwerk.wire.errors import invalid

RIGID = math.inf
_FARTHEST = 1e9


class NoLength(Unsupported):
    def __init__(self) -> None:
        super().__init__("it has no length")


@dataclass(slots=True)
class Point:
    name: str | None
    """None for a point that is no node in the file, such as a line's end."""
    label: str
    position: Floats


@dataclass(slots=True, eq=False)
class Bar:
    """A member of one or more straight segments."""

    name: str
    label: str
    points: list[int]
    axes: list[Floats] | None = None
    """For each segment, the file's local x, y and z as rows. None: those of an unrolled member."""
    twist: float = 0.0
    """Radians by which the section is turned about x within these axes."""
    section: StatedSection | None = None
    material: StatedMaterial | None = None
    type: MemberType = "beam"
    group: str | None = None
    source: str | None = None
    """What identifies it in the file, if not its name."""
    inner_points: list[int] = field(default_factory=list)
    """Points that the file connects to the bar between its ends."""
    hinges: dict[int, list[float]] = field(default_factory=dict)
    """Six stiffnesses in the file's local axes, for the start (0) and the end (1)."""
    stations: list[float] = field(default_factory=list)
    """The distance of each of `points` from the start."""

    @property
    def length(self) -> float:
        return self.stations[-1]

    def segment_at(self, at: float) -> int:
        return int(np.searchsorted(self.stations[1:-1], at))


def within(at: float, length: float) -> float:
    """A distance along a line, which may overshoot an end only as a rounded figure does."""
    if not -ROUNDED_POSITION <= at / length <= 1 + ROUNDED_POSITION:
        raise Unsupported("its position lies off its member")
    return min(max(at, 0.0), length)


@dataclass(slots=True)
class Restraint:
    label: str
    point: int
    stiffness: list[float]
    """Along and about the three axes: 0, a spring, or `RIGID`."""
    axes: Floats


@dataclass(slots=True)
class NodeAction:
    """A force and a couple, or a support's movement and rotation, as six global components."""

    label: str
    point: int
    values: Floats
    movement: bool = False


@dataclass(slots=True)
class PointAction:
    label: str
    bar: Bar
    at: float
    vector: Floats
    local: bool
    couple: bool = False


@dataclass(slots=True)
class LineAction:
    label: str
    bar: Bar
    span: tuple[float, float]
    direction: Floats
    values: tuple[float, float]
    local: bool
    projected: bool = False
    couple: bool = False


@dataclass(slots=True)
class ThermalAction:
    label: str
    bar: Bar
    span: tuple[float, float]
    uniform: float
    gradient_y: float
    gradient_z: float


@dataclass(slots=True)
class WeightAction:
    """The weight of one bar, or of all, times a global vector: (0, 0, −1) is gravity."""

    label: str
    bar: Bar | None
    vector: Floats


DraftAction = NodeAction | PointAction | LineAction | ThermalAction | WeightAction | SurfaceAction


@dataclass(slots=True, eq=False)
class Case:
    name: str
    action: Action | None = None
    group: str | None = None
    category: Category | None = None
    actions: list[DraftAction] = field(default_factory=list)
    unmeasured: list[str] = field(default_factory=list)
    """The labels of its loads that are left out, and whose force is not known."""


@dataclass
class Draft:
    context: Context
    findings: Findings = field(default_factory=Findings)
    points: list[Point] = field(default_factory=list)
    bars: list[Bar] = field(default_factory=list)
    restraints: list[Restraint] = field(default_factory=list)
    cases: list[Case] = field(default_factory=list)
    combinations: list[tuple[str, dict[Case, float], LimitState]] = field(default_factory=list)
    on_surfaces: list[tuple[int, str]] = field(default_factory=list)
    """Points that the file joins to a surface, each with the surface's label."""
    surfaces: list[Surface] = field(default_factory=list)
    members_left_out: list[str] = field(default_factory=list)
    """The labels of the members that are no bars here, and whose weight is therefore lost."""
    physical: bool = False
    """Whether the bars are physical elements, whose joints were guessed."""
    moved: dict[int, float] = field(default_factory=dict)
    """By point, the farthest that the end of a physical bar was moved to reach it."""
    free_ends: dict[int, list[str]] = field(default_factory=dict)
    """The points at which a physical bar ends and meets no other, each with the labels of what it touches."""
    plane: bool = False
    """Whether the file says that it is a plane model."""
    drawing: bool = False
    """Whether the bars are mere lines: these meet wherever they touch, and none counts twice."""
    _actions: int = 0
    _unassigned: Case | None = None

    def add_point(self, name: str | None, label: str, position: Floats) -> int:
        if not norm(position) < _FARTHEST:
            raise invalid("", f"{label} has coordinates that are not finite, or far too large.")
        self.context.limits.require("members", len(self.points) // 3)
        self.points.append(Point(name, label, position))
        return len(self.points) - 1

    def add_bar(self, bar: Bar) -> Bar:
        self.context.limits.require("members", len(self.bars) + 1)
        corners = (self.points[point].position for point in bar.points)
        bar.stations = [0.0, *accumulate(norm(end - start) for start, end in pairwise(corners))]
        if not bar.length:
            raise NoLength
        self.bars.append(bar)
        return bar

    def add_case(self, case: Case) -> Case:
        self.context.limits.require("load_cases", len(self.cases) + len(self.combinations) + 1)
        self.cases.append(case)
        return case

    def add_combination(self, name: str, factors: dict[Case, float], limit_state: LimitState) -> None:
        self.context.limits.require("load_cases", len(self.cases) + len(self.combinations) + 1)
        if not factors:
            raise Unsupported("it combines no load case")
        self.combinations.append((name, factors, limit_state))

    def add_action(self, case: Case, action: DraftAction) -> None:
        self._actions += 1
        self.context.limits.require("loads", self._actions)
        case.actions.append(action)

    @contextmanager
    def attempt_load(self, label: str, *cases: Case) -> Iterator[None]:
        """Read a load, or report why it is left out and count it as unmeasured in its cases."""
        try:
            yield
        except Unsupported as reason:
            self.findings.left_out(label, str(reason))
            for case in cases:
                case.unmeasured.append(label)

    @contextmanager
    def attempt_member(self, label: str) -> Iterator[None]:
        """Read a member, or report why it is left out."""
        try:
            yield
        except Unsupported as reason:
            self.findings.left_out(label, str(reason))
            if not isinstance(reason, NoLength):
                self.members_left_out.append(label)

    def unassigned(self, label: str) -> Case:
        """The case for a load that the file puts in none."""
        self.findings.assumed(label, "it is in no load case, and is put into the case 'Unassigned'.")
        self._unassigned = self._unassigned or self.add_case(Case("Unassigned"))
        return self._unassigned

    def bar_axes(self, bar: Bar, axis: Literal["y", "z"], hint: Floats, *, by_point: bool = False) -> list[Floats]:
        """The axes of each segment, whose y or z leans towards a direction or a point."""
        found = []
        for start, end in pairwise(self.points[point].position for point in bar.points):
            along = end - start if norm(end - start) else GLOBAL_AXES[0]
            axes = axes_towards(along, axis, hint - start if by_point else hint)
            if axes is None and norm(end - start):
                self.findings.assumed(bar.label, "the file does not fix its local axes, so it is taken as unrolled.")
            found.append(local_axes(along[None])[0] if axes is None else axes)
        return found

    def point_on(self, bar: Bar, at: float, label: str) -> int:
        """A point at which the bar is to be split, `at` from its start."""
        segment = bar.segment_at(at)
        (first, last), (near, far) = bar.points[segment : segment + 2], bar.stations[segment : segment + 2]
        if not near < at < far:
            return first if at <= near else last
        start, end = self.points[first].position, self.points[last].position
        bar.inner_points.append(self.add_point(None, label, start + (end - start) * (at - near) / (far - near)))
        return bar.inner_points[-1]

    def add_warming(self, case: Case, action: ThermalAction) -> None:
        """A member is warmed as a whole, so a bar that is warmed in part is split."""
        for at in action.span:
            self.point_on(action.bar, at, action.label)
        self.add_action(case, action)
