"""The parts of a draft: points, bars, restraints, actions and cases.

Each has a `label`, which names it in warnings as the file does.
"""

import math
from dataclasses import dataclass, field

import numpy as np

from tragwerk.codes.combinations import Action, Category
from tragwerk.exchange.draft.findings import Unsupported
from tragwerk.exchange.draft.materials import StatedMaterial
from tragwerk.exchange.draft.sections import StatedSection
from tragwerk.exchange.draft.surfaces import SurfaceAction
from tragwerk.frames.request import MemberType
from tragwerk.mechanics.arrays import Floats
from tragwerk.wire.context import ROUNDED_POSITION

RIGID = math.inf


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
    """The distance of each of `points` from the start, along the centre line."""
    offsets: Floats | None = None
    """From the points to the centre line, as global vectors. Shape: (segments, start and end, 3)."""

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
    one_way: list[Floats] = field(default_factory=list)
    """The global direction of each reaction that has only one sense."""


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
