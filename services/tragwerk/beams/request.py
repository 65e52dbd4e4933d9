"""A beam as engineers describe it: loads downward, positions from the left end."""

from typing import Annotated, Literal

from msgspec import field

from tragwerk.wire.base import Input, Request
from tragwerk.wire.dimensions import POSITIVE, AreaLoad, Displacement, Force, Length, LineLoad, Moment, Spring
from tragwerk.wire.loads import CharacteristicLoad
from tragwerk.wire.sections import MaterialSpec, SectionSpec

BeamSupportType = Literal["pinned", "fixed", "spring"]


class BeamSupport(Input, kw_only=True):
    """A support of a beam."""

    at: Length
    """The distance from the left end."""
    type: BeamSupportType = "pinned"
    """The kind of support: `pinned` holds the beam up and down, `fixed` also against turning, and `spring` yields."""
    stiffness: Annotated[Spring, POSITIVE] | None = None
    """The vertical stiffness of a `spring`."""
    settlement: Displacement = 0.0
    """How far the support, or the foot of its spring, has sunk."""


class BeamPointLoad(CharacteristicLoad, kw_only=True, tag="point"):
    """A force on a beam."""

    at: Length
    """The distance from the left end."""
    value: Force
    """The force, positive downward."""


class BeamDistributedLoad(CharacteristicLoad, kw_only=True, tag="distributed"):
    """A uniform or trapezoidal load on a beam, given by either `value` or `total`."""

    value: LineLoad | None = None
    """The intensity, positive downward."""
    value_end: LineLoad | None = None
    """The intensity at `end`, where it is not `value`."""
    total: Force | None = None
    """The whole load, spread evenly from `start` to `end`."""
    start: Length | None = None
    """Where the load begins. The default is the left end."""
    end: Length | None = None
    """Where the load ends. The default is the right end."""


class BeamMomentLoad(CharacteristicLoad, kw_only=True, tag="moment"):
    """A couple on a beam."""

    at: Length
    """The distance from the left end."""
    value: Moment
    """The couple, positive clockwise."""


BeamLoad = BeamPointLoad | BeamDistributedLoad | BeamMomentLoad


class BeamFoundation(Input, kw_only=True):
    """Elastic (Winkler) ground under a beam, or under a part of it. It pulls as it pushes."""

    stiffness: Annotated[AreaLoad, POSITIVE]
    """The force per length and per deflection: the subgrade modulus times the beam's width."""
    start: Length | None = None
    """Where the ground begins. The default is the left end."""
    end: Length | None = None
    """Where the ground ends. The default is the right end."""


class Beam(Input, kw_only=True):
    """A straight beam of one section. Spans, overhangs and cantilevers follow from where its supports are."""

    length: Annotated[Length, POSITIVE]
    """The whole length, overhangs included."""
    supports: list[BeamSupport]
    """The supports, in any order."""
    hinges: list[Length] = field(default_factory=list)
    """The positions at which the beam carries no moment."""
    loads: list[BeamLoad] = field(default_factory=list)
    """The loads."""
    foundations: list[BeamFoundation] = field(default_factory=list)
    """The stretches of elastic ground, which add up where they overlap. With them `supports` may be empty."""


class BeamRequest(Request, kw_only=True):
    """A beam to analyse."""

    beam: Beam
    """The beam and its loads, which are summed as given."""
    section: SectionSpec | None = None
    """The cross-section. Deflections need its `Iy`, as do forces that depend on springs or settlements."""
    material: MaterialSpec | None = None
    """The material. Its `E` is needed wherever `Iy` is."""
    self_weight: bool = False
    """Whether to add the section's own weight."""
    shear_deformation: bool = False
    """Whether the beam also deforms in shear, by the section's `Az` and the material's `G`."""
