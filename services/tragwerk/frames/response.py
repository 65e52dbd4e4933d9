"""The response of `/v1/frames/analyze`.

The Structs that an answer holds by the thousand take their fields by position, so that they can be built from columns.
"""

from typing import Annotated

from tragwerk.wire.base import Output, Response
from tragwerk.wire.dimensions import (
    CONVERTED,
    DISPLACEMENT,
    FORCE,
    MOMENT,
    ROTATION,
    Displacement,
    Force,
    Length,
    LineLoad,
    Moment,
    Number,
    Quantity,
    Rotation,
    measured_in,
)
from tragwerk.wire.extremes import Extremes


class NodeDisplacement(Output):
    """A node's movement, as global components. A rotation is null where only pinned ends meet."""

    ux: Displacement
    """The displacement along X."""
    uy: Displacement
    """The displacement along Y."""
    uz: Displacement
    """The movement along Z, which points up. It is 0 at a node that nothing but a diaphragm reaches."""
    rx: Rotation | None
    """The rotation about X."""
    ry: Rotation | None
    """The rotation about Y."""
    rz: Rotation | None
    """The rotation about Z."""


class NodeReaction(Output):
    """What a support and its springs exert on the structure, as global components."""

    fx: Force
    """The force along X."""
    fy: Force
    """The force along Y."""
    fz: Force
    """The force along Z, which points up."""
    mx: Moment
    """The moment about X."""
    my: Moment
    """The moment about Y."""
    mz: Moment
    """The moment about Z."""


class MemberExtremes(Output):
    """The exact extremes along a member; positions count from its start."""

    N: Annotated[Extremes, measured_in(FORCE)]
    """The extremes of the normal force."""
    Vy: Annotated[Extremes, measured_in(FORCE)]
    """The extremes of the shear along y."""
    Vz: Annotated[Extremes, measured_in(FORCE)]
    """The extremes of the shear along z."""
    T: Annotated[Extremes, measured_in(MOMENT)]
    """The extremes of the torque."""
    My: Annotated[Extremes, measured_in(MOMENT)]
    """The extremes of the moment about y."""
    Mz: Annotated[Extremes, measured_in(MOMENT)]
    """The extremes of the moment about z."""
    deflection: Annotated[Extremes, measured_in(DISPLACEMENT)]
    """The extremes of the distance from the moved chord, which is never negative."""


class FoundationForces(Output, omit_defaults=True):
    """The force per length that elastic ground exerts on a member at its stations, along each axis that was given."""

    x: list[LineLoad] | None = None
    """The force per length along local x."""
    y: list[LineLoad] | None = None
    """The force per length along local y."""
    z: list[LineLoad] | None = None
    """The force per length along local z."""


class MemberResult(Output, omit_defaults=True):
    """A member's forces at its stations: just inside at the ends, and just after a jump. Parts follow `output`."""

    x: list[Length] | None = None
    """The stations, from the member's start."""
    N: list[Force] | None = None
    """The normal force, positive in tension."""
    Vy: list[Force] | None = None
    """The shear along y: dMz/dx."""
    Vz: list[Force] | None = None
    """The shear along z: dMy/dx."""
    T: list[Moment] | None = None
    """The torque, right-handed about the cut face's outward normal."""
    My: list[Moment] | None = None
    """The moment about y, positive with tension on the −z side."""
    Mz: list[Moment] | None = None
    """The moment about z, positive with tension on the −y side."""
    extremes: MemberExtremes | None = None
    """The extremes along the whole member."""
    foundation: FoundationForces | None = None
    """The ground's forces, for a member with a `foundation`. They are not in `reactions`."""


class BucklingMode(Output, kw_only=True):
    """A way in which the structure buckles by bending."""

    factor: Number
    """The factor on this result's first-order normal forces."""
    shape: dict[str, NodeDisplacement]
    """The shape by node, scaled so that the greatest translation anywhere, also between the nodes, is one displacement
    unit."""
    member: str | None
    """The member that has this translation between its nodes; null if a node has it."""


class FrameResult(Output, kw_only=True, omit_defaults=True):
    """The state under one load case or combination. Parts that `output` does not ask for are left out."""

    displacements: dict[str, NodeDisplacement] | None = None
    """The displacements, by node."""
    reactions: dict[str, NodeReaction] | None = None
    """The reactions, by supported node."""
    members: dict[str, MemberResult] | None = None
    """The forces and their extremes, by member."""
    slack_members: list[str] | None = None
    """The one-way members that carry nothing, where the model has any."""
    lifted_supports: list[str] | None = None
    """The nodes that have lifted from a one-way support, where the model has any."""
    buckling: list[BucklingMode] | None = None
    """The lowest modes in ascending order, with `buckling_modes`. Empty if nothing is in compression."""
    equilibrium_residual: Number
    """The greatest out-of-balance force at a node, relative to the greatest load."""


class GoverningValues(Output):
    """The extremes of one value over the combinations. Of equal ones, the first combination governs."""

    max: Quantity
    """The greatest value."""
    max_by: str
    """The id of the combination that causes it."""
    min: Quantity
    """The least value."""
    min_by: str
    """The id of the combination that causes it."""


class GoverningExtremes(Output):
    """The extremes along a member, over the combinations. Of equal ones, the first combination governs."""

    max: Quantity
    """The greatest value."""
    max_at: Length
    """Where it occurs, from the member's start."""
    max_by: str
    """The id of the combination that causes it."""
    min: Quantity
    """The least value."""
    min_at: Length
    """Where it occurs, from the member's start."""
    min_by: str
    """The id of the combination that causes it."""


class MemberEnvelope(Output):
    """The extremes of a member's forces over its length and the combinations."""

    N: Annotated[GoverningExtremes, measured_in(FORCE)]
    """The extremes of the normal force."""
    Vy: Annotated[GoverningExtremes, measured_in(FORCE)]
    """The extremes of the shear along y."""
    Vz: Annotated[GoverningExtremes, measured_in(FORCE)]
    """The extremes of the shear along z."""
    T: Annotated[GoverningExtremes, measured_in(MOMENT)]
    """The extremes of the torque."""
    My: Annotated[GoverningExtremes, measured_in(MOMENT)]
    """The extremes of the moment about y."""
    Mz: Annotated[GoverningExtremes, measured_in(MOMENT)]
    """The extremes of the moment about z."""
    deflection: Annotated[GoverningExtremes, measured_in(DISPLACEMENT)]
    """The extremes of the distance from the moved chord."""


class ReactionEnvelope(Output):
    """The extremes of a support's reactions over the combinations."""

    fx: Annotated[GoverningValues, measured_in(FORCE)]
    """The extremes of the force along X."""
    fy: Annotated[GoverningValues, measured_in(FORCE)]
    """The extremes of the force along Y."""
    fz: Annotated[GoverningValues, measured_in(FORCE)]
    """The extremes of the force along Z."""
    mx: Annotated[GoverningValues, measured_in(MOMENT)]
    """The extremes of the moment about X."""
    my: Annotated[GoverningValues, measured_in(MOMENT)]
    """The extremes of the moment about Y."""
    mz: Annotated[GoverningValues, measured_in(MOMENT)]
    """The extremes of the moment about Z."""


class DisplacementEnvelope(Output):
    """The extremes of a node's movement over the combinations. A rotation is null where only pinned ends meet."""

    ux: Annotated[GoverningValues, measured_in(DISPLACEMENT)]
    """The extremes of the displacement along X."""
    uy: Annotated[GoverningValues, measured_in(DISPLACEMENT)]
    """The extremes of the displacement along Y."""
    uz: Annotated[GoverningValues, measured_in(DISPLACEMENT)]
    """The extremes of the displacement along Z."""
    rx: Annotated[GoverningValues | None, measured_in(ROTATION)]
    """The extremes of the rotation about X."""
    ry: Annotated[GoverningValues | None, measured_in(ROTATION)]
    """The extremes of the rotation about Y."""
    rz: Annotated[GoverningValues | None, measured_in(ROTATION)]
    """The extremes of the rotation about Z."""


class FrameEnvelope(Output, kw_only=True):
    """The extremes over all combinations; where there are none, over the load cases."""

    members: dict[str, MemberEnvelope]
    """The extreme forces and deflections, by member."""
    reactions: dict[str, ReactionEnvelope]
    """The extreme reactions, by supported node."""
    displacements: dict[str, DisplacementEnvelope]
    """The extreme displacements, by node."""


class FrameResponse(Response, kw_only=True):
    """The forces and movements of a bar model."""

    results: Annotated[dict[str, FrameResult], CONVERTED]
    """The results, by the id of each load case and combination."""
    envelope: Annotated[FrameEnvelope | None, CONVERTED]
    """The extremes over the combinations; null unless `output` asks for it."""
