"""The loads of a frames request."""

from typing import Annotated, Literal

from msgspec import Meta

from tragwerk.wire.base import NOT_EMPTY, Id
from tragwerk.wire.dimensions import (
    FORCE,
    AreaLoad,
    Displacement,
    Force,
    Length,
    LineLoad,
    Moment,
    Number,
    Rotation,
    Temperature,
    measured_in,
)
from tragwerk.wire.loads import Load

Direction = Literal["X", "Y", "Z", "x", "y", "z"]
Vector = tuple[Number, Number, Number]
Point = tuple[Length, Length, Length]
# A list and not a `Point`: msgspec 0.23 crashes on a union of a fixed tuple and a constrained string.
_Corner = Annotated[list[Length], Meta(min_length=3, max_length=3)]
MomentPerLength = Annotated[float, measured_in(FORCE)]


class NodeLoad(Load, kw_only=True, tag="node"):
    """Forces and couples on a node, as global components."""

    node: Id
    """The loaded node."""
    fx: Force = 0.0
    """The force along X."""
    fy: Force = 0.0
    """The force along Y."""
    fz: Force = 0.0
    """The force along Z, which points up."""
    mx: Moment = 0.0
    """The couple about X."""
    my: Moment = 0.0
    """The couple about Y."""
    mz: Moment = 0.0
    """The couple about Z."""


class MemberPointLoad(Load, kw_only=True, tag="point"):
    """A force on a member."""

    member: Id
    """The loaded member."""
    at: Length
    """The distance from the member's start."""
    direction: Direction
    """A global axis (upper case) or one of the member's (lower case)."""
    value: Force
    """The force along `direction`; gravity is negative along Z."""


class MemberMomentLoad(Load, kw_only=True, tag="moment"):
    """A couple on a member."""

    member: Id
    """The loaded member."""
    at: Length
    """The distance from the member's start."""
    direction: Direction
    """The couple's axis: global (upper case) or the member's (lower case)."""
    value: Moment
    """The couple, right-handed about `direction`."""


class MemberLineLoad(Load, kw_only=True, tag="distributed"):
    """A uniform or trapezoidal load along a member, or along a part of it."""

    member: Id
    """The loaded member."""
    direction: Direction
    """A global axis (upper case) or one of the member's (lower case)."""
    value: LineLoad
    """The intensity along `direction`, per length of the member; gravity is negative along Z."""
    value_end: LineLoad | None = None
    """The intensity at `end`, where it is not `value`."""
    start: Length | None = None
    """Where the load begins, from the member's start. The default is 0."""
    end: Length | None = None
    """Where the load ends, from the member's start. The default is the member's length."""
    projected: bool = False
    """Whether the intensity is per length seen along `direction`, as snow is."""


class MemberTemperatureLoad(Load, kw_only=True, tag="temperature"):
    """A change of a member's temperature."""

    member: Id
    """The warmed member."""
    uniform: Temperature = 0.0
    """The warming of the whole section."""
    gradient: Temperature = 0.0
    """The +z face minus the −z face, over the section's `h`."""


class SupportMovement(Load, kw_only=True, tag="displacement"):
    """A prescribed movement of freedoms that the node's support fixes, along the support's axes."""

    node: Id
    """The supported node."""
    ux: Displacement | None = None
    """The movement along x."""
    uy: Displacement | None = None
    """The movement along y."""
    uz: Displacement | None = None
    """The movement along z; a settlement is negative."""
    rx: Rotation | None = None
    """The rotation about x."""
    ry: Rotation | None = None
    """The rotation about y."""
    rz: Rotation | None = None
    """The rotation about z."""


class MemberLineMoment(Load, kw_only=True, tag="distributed-moment"):
    """A uniform or trapezoidal couple along a member, or along a part of it."""

    member: Id
    """The loaded member."""
    direction: Direction
    """The couple's axis: global (upper case) or the member's (lower case)."""
    value: MomentPerLength
    """The couple per length of the member, right-handed about `direction`."""
    value_end: MomentPerLength | None = None
    """The couple per length at `end`, where it is not `value`."""
    start: Length | None = None
    """Where the load begins, from the member's start. The default is 0."""
    end: Length | None = None
    """Where the load ends, from the member's start. The default is the member's length."""


class MemberPrestrain(Load, kw_only=True, tag="prestrain"):
    """A member that is too long or too short for its place, or is prestressed. Give `strain` or `force`."""

    member: Id
    """The strained member."""
    strain: Number | None = None
    """The lengthening per length if the member were free."""
    force: Force | None = None
    """The tension if both ends were held: the strain −F / EA. The structure gives way, so less remains."""


class FrameAreaLoad(Load, kw_only=True, tag="area"):
    """A uniform load on a plane polygon of a space model, which reaches the members as line loads."""

    corners: Annotated[list[Id | _Corner], Meta(min_length=3)]
    """The polygon's corners in order, as node ids or points `[x, y, z]`."""
    direction: Literal["X", "Y", "Z", "normal"]
    """A global axis, or the polygon's normal, which is right-handed to the order of the corners."""
    value: AreaLoad
    """The load per area along `direction`; gravity is negative along Z."""
    span: Vector | None = None
    """The global direction in which the deck spans, by the lever rule. Without it the deck spans two ways, and each
    point's load goes to the nearest member."""
    members: Annotated[list[Id], NOT_EMPTY] | None = None
    """The members that carry the load. The default is every beam that has both its nodes in the polygon's plane."""
    projected: bool = False
    """Whether `value` is per area seen along `direction`, as snow is."""


FrameLoad = (
    NodeLoad
    | MemberPointLoad
    | MemberMomentLoad
    | MemberLineLoad
    | MemberLineMoment
    | MemberTemperatureLoad
    | MemberPrestrain
    | FrameAreaLoad
    | SupportMovement
)
