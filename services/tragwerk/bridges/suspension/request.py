"""A suspension bridge as engineers describe it: loads downward, x from the left tower's panel point."""

from typing import Annotated, Literal

from msgspec import Meta, field

from tragwerk.beams.request import BeamDistributedLoad, BeamPointLoad
from tragwerk.wire.base import Id, Input, Request
from tragwerk.wire.dimensions import (
    NON_NEGATIVE,
    POSITIVE,
    Angle,
    Length,
    LineLoad,
    NonNegativeLength,
    PositiveLength,
    Temperature,
)
from tragwerk.wire.loads import Load
from tragwerk.wire.sections import MaterialSpec, SectionSpec


class SuspensionGirder(Input, kw_only=True):
    """The stiffening girder, simply supported unless there is a `frame`."""

    section: SectionSpec
    """The girder's section. It needs `Iy`; also `A` in a frame, and `h` under a temperature gradient."""
    material: MaterialSpec | None = None
    """The material of this part. The default is the request's."""
    camber: Length = 0.0
    """The rise of the girder's axis, in two straight lines, to midspan."""


class SuspensionCable(Input, kw_only=True):
    """The cable of the main span, straight between points of a parabola."""

    section: SectionSpec
    """The cable's section. It needs `A`."""
    material: MaterialSpec | None = None
    """The material of this part. The default is the request's."""


class SuspensionFrame(Input, kw_only=True):
    """Vertical legs with pinned feet, which make a two-hinged frame of the girder. The towers stand on its corners."""

    height: PositiveLength
    """The legs' length."""
    section: SectionSpec
    """The legs' section; needs `A` and `Iy`."""
    material: MaterialSpec | None = None
    """The material of this part. The default is the request's."""


class SuspensionTowers(Input, kw_only=True):
    """Pendulum towers, fixed to the cable."""

    height: PositiveLength | None = None
    """The cable's height above the girder's axis at x = 0. The default is sag + camber + span / 100."""
    eccentricity: NonNegativeLength = 0.0
    """The distance by which the towers stand outside a frame's corners, on rigid brackets."""
    section: SectionSpec | None = None
    """The towers' section. It needs `A`. Without it the towers change their length only with temperature."""
    material: MaterialSpec | None = None
    """The material of this part. The default is the request's."""


class SuspensionHangers(Input, kw_only=True):
    """The vertical hangers at the inner panel points."""

    section: SectionSpec | None = None
    """The hangers' section. It needs `A`. Without it the hangers change their length only with temperature."""
    material: MaterialSpec | None = None
    """The material of this part. The default is the request's."""


class SuspensionBackstays(Input, kw_only=True):
    """Straight stays from the towers' tops to the anchorages."""

    length: PositiveLength
    """The length of each backstay."""
    angle: Annotated[Angle, Meta(ge=0, lt=90)]
    """The backstays' slope below the horizontal."""
    exposed_length: NonNegativeLength | None = None
    """The length of a backstay that feels temperature. The default is all of it."""
    section: SectionSpec | None = None
    """The backstays' section. The default is the cable's."""
    material: MaterialSpec | None = None
    """The backstays' material. The default is the cable's."""


class SuspensionSideSpans(Input, kw_only=True):
    """The deck outside the towers, on both sides. It has the girder's section and no hangers."""

    cantilever: NonNegativeLength
    """The length of the level arms that prolong the girder."""
    span: NonNegativeLength = 0.0
    """The length of the simple span that rests on each arm's tip."""


class SuspensionTemperature(Load, kw_only=True, tag="temperature"):
    """A change of temperature from the dead state."""

    uniform: Temperature = 0.0
    """The warming of every part."""
    gradient: Temperature = 0.0
    """The temperature of the girder's top minus that of its bottom, over its `h`."""


class SuspensionLoadCase(Input, kw_only=True):
    """Loads that act together, on top of the dead state."""

    id: Id
    """The name under which its results appear."""
    loads: list[BeamDistributedLoad | BeamPointLoad | SuspensionTemperature] = field(default_factory=list)
    """The loads. Forces act on the deck, per horizontal length; a distributed load by default from 0 to `span`."""


class SuspensionEffect(Input, kw_only=True):
    """A force or deflection whose influence line is wanted."""

    id: Id
    """The name under which its line appears."""
    type: Literal["cable_thrust", "frame_thrust", "moment", "shear", "normal_force", "deflection", "hanger_force"]
    """The kind of effect. All but the thrusts need `at`."""
    at: Length | None = None
    """The effect's position on the deck."""
    side: Literal["left", "right"] | None = None
    """The side of `at` on which the girder is cut. By default: at a hanger the mean, at a tower the main span's."""


class SuspensionLiveLoad(Input, kw_only=True):
    """What the envelope is taken over."""

    live_load: Annotated[LineLoad, NON_NEGATIVE]
    """A line load on the adverse parts of the whole deck."""
    base: Id | None = None
    """A load case that always acts too."""
    temperature: Temperature = 0.0
    """A uniform change of temperature, of which the worse sign counts."""


class SuspensionRequest(Request, kw_only=True):
    """One cable of a suspension bridge, with its girder and its loads."""

    span: PositiveLength
    """The main span."""
    sag: PositiveLength
    """The cable's sag in the dead state."""
    panels: Annotated[int, Meta(ge=2)]
    """The number of equal panels in the main span."""
    dead_load: Annotated[LineLoad, POSITIVE]
    """The weight, all self-weight included, that the cable alone carries in its given shape."""
    girder: SuspensionGirder
    """The stiffening girder."""
    cable: SuspensionCable
    """The cable."""
    material: MaterialSpec | None = None
    """The material of every part that has none of its own."""
    theory: Literal["elastic", "deflection"] = "elastic"
    """The theory. `elastic` is of first order; in `deflection`, Melan's, the thrust acts on the deflected cable too."""
    frame: SuspensionFrame | None = None
    """The legs that make the girder a two-hinged frame."""
    towers: SuspensionTowers | None = None
    """The towers, where their defaults will not do."""
    hangers: SuspensionHangers | None = None
    """The hangers, where their defaults will not do."""
    backstays: SuspensionBackstays | None = None
    """The backstays. Left out, the towers' tops are held horizontally."""
    side_spans: SuspensionSideSpans | None = None
    """Cantilever arms and suspended spans, at x < 0 and x > `span`."""
    shear_deformation: bool = False
    """Whether girder and legs also deform in shear, by their `Az` and `G`, as a stiffening truss does."""
    load_cases: list[SuspensionLoadCase] = field(default_factory=list)
    """The load cases. Each is solved as a whole."""
    influence_lines: list[SuspensionEffect] = field(default_factory=list)
    """The lines wanted. Under `deflection` they hold for a small load on the dead state."""
    positions: list[Length] | None = None
    """The positions at which the lines' ordinates are wanted. The default is the panel points."""
    envelope: SuspensionLiveLoad | None = None
    """The live load under which the extremes at the panel points are wanted."""
