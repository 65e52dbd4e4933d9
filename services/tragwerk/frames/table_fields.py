"""The request and the response of `/v1/frames/tables`."""

from typing import Annotated

from msgspec import UNSET, UnsetType

from tragwerk.frames.request import FrameRequest
from tragwerk.frames.response import BucklingMode, FrameEnvelope
from tragwerk.wire.arrays import Encoding, NumberArray
from tragwerk.wire.base import Output, Response
from tragwerk.wire.dimensions import (
    CONVERTED,
    DISPLACEMENT,
    FORCE,
    LENGTH,
    LINE_LOAD,
    MOMENT,
    NUMBER,
    ROTATION,
    measured_in,
)


class FrameTablesRequest(FrameRequest, kw_only=True):
    """A plane or space model of bars with its loads, to be answered as arrays."""

    encoding: Encoding = "base64"
    """How the arrays hold their numbers: `base64` in `bytes`, or `numbers` in `values`, which a spreadsheet reads."""


class DisplacementTable(Output):
    """The nodes' movements as global components, each [results, nodes].

    A rotation has no value where only pinned ends meet, and a node that nothing reaches has none at all.
    """

    ux: Annotated[NumberArray, measured_in(DISPLACEMENT)]
    """The displacement along X."""
    uy: Annotated[NumberArray, measured_in(DISPLACEMENT)]
    """The displacement along Y."""
    uz: Annotated[NumberArray, measured_in(DISPLACEMENT)]
    """The displacement along Z."""
    rx: Annotated[NumberArray, measured_in(ROTATION)]
    """The rotation about X."""
    ry: Annotated[NumberArray, measured_in(ROTATION)]
    """The rotation about Y."""
    rz: Annotated[NumberArray, measured_in(ROTATION)]
    """The rotation about Z."""


class ReactionTable(Output):
    """What the supports and their springs exert on the structure, as global components, each [results, supports]."""

    fx: Annotated[NumberArray, measured_in(FORCE)]
    """The force along X."""
    fy: Annotated[NumberArray, measured_in(FORCE)]
    """The force along Y."""
    fz: Annotated[NumberArray, measured_in(FORCE)]
    """The force along Z."""
    mx: Annotated[NumberArray, measured_in(MOMENT)]
    """The moment about X."""
    my: Annotated[NumberArray, measured_in(MOMENT)]
    """The moment about Y."""
    mz: Annotated[NumberArray, measured_in(MOMENT)]
    """The moment about Z."""


class ForceTable(Output):
    """The members' forces, each [results, members, stations]: just inside at the ends, and just after a jump."""

    x: Annotated[NumberArray, measured_in(LENGTH)]
    """The stations, from each member's start: [members, stations]."""
    N: Annotated[NumberArray, measured_in(FORCE)]
    """The normal force, positive in tension."""
    Vy: Annotated[NumberArray, measured_in(FORCE)]
    """The shear along y: dMz/dx."""
    Vz: Annotated[NumberArray, measured_in(FORCE)]
    """The shear along z: dMy/dx."""
    T: Annotated[NumberArray, measured_in(MOMENT)]
    """The torque, right-handed about the cut face's outward normal."""
    My: Annotated[NumberArray, measured_in(MOMENT)]
    """The moment about y, positive with tension on the −z side."""
    Mz: Annotated[NumberArray, measured_in(MOMENT)]
    """The moment about z, positive with tension on the −y side."""


class FoundationTable(Output):
    """The force per length that elastic ground exerts, each [results, founded_members, stations].

    It has no value along an axis that the member's `foundation` leaves out.
    """

    x: Annotated[NumberArray, measured_in(LINE_LOAD)]
    """The force per length along local x."""
    y: Annotated[NumberArray, measured_in(LINE_LOAD)]
    """The force per length along local y."""
    z: Annotated[NumberArray, measured_in(LINE_LOAD)]
    """The force per length along local z."""


class ExtremeArrays(Output):
    """The exact extremes of one diagram, each [results, members]. Of equal ones, the one nearest the start."""

    max: NumberArray
    """The greatest value."""
    max_at: Annotated[NumberArray, measured_in(LENGTH)]
    """Where it occurs, from the member's start."""
    min: NumberArray
    """The least value."""
    min_at: Annotated[NumberArray, measured_in(LENGTH)]
    """Where it occurs, from the member's start."""


class ExtremesTable(Output):
    """The exact extremes along the members."""

    N: Annotated[ExtremeArrays, measured_in(FORCE)]
    """The extremes of the normal force."""
    Vy: Annotated[ExtremeArrays, measured_in(FORCE)]
    """The extremes of the shear along y."""
    Vz: Annotated[ExtremeArrays, measured_in(FORCE)]
    """The extremes of the shear along z."""
    T: Annotated[ExtremeArrays, measured_in(MOMENT)]
    """The extremes of the torque."""
    My: Annotated[ExtremeArrays, measured_in(MOMENT)]
    """The extremes of the moment about y."""
    Mz: Annotated[ExtremeArrays, measured_in(MOMENT)]
    """The extremes of the moment about z."""
    deflection: Annotated[ExtremeArrays, measured_in(DISPLACEMENT)]
    """The extremes of the distance from the moved chord, which is never negative."""


class FrameTablesResponse(Response, kw_only=True):
    """The forces and movements of a bar model, as arrays. Parts that `output` does not ask for are left out."""

    results: list[str]
    """The ids of the load cases and then of the combinations, in the request's order."""
    nodes: list[str]
    """The ids of the nodes, in the request's order."""
    supports: list[str]
    """The ids of the supported nodes, in the request's order."""
    members: list[str]
    """The ids of the members, in the request's order."""
    founded_members: list[str] | UnsetType = UNSET
    """The ids of the members with a `foundation`, where the model has any."""
    displacements: Annotated[DisplacementTable | UnsetType, CONVERTED] = UNSET
    """The displacements."""
    reactions: Annotated[ReactionTable | UnsetType, CONVERTED] = UNSET
    """The reactions."""
    forces: Annotated[ForceTable | UnsetType, CONVERTED] = UNSET
    """The forces at the stations, which `output` calls `members`."""
    foundation: Annotated[FoundationTable | UnsetType, CONVERTED] = UNSET
    """The ground's forces, beside `forces`, where a member has a `foundation`. They are not in `reactions`."""
    extremes: Annotated[ExtremesTable | UnsetType, CONVERTED] = UNSET
    """The extremes along each member."""
    equilibrium_residual: Annotated[NumberArray, measured_in(NUMBER), CONVERTED]
    """The greatest out-of-balance force at a node, relative to the greatest load: [results]."""
    slack_members: dict[str, list[str]] | UnsetType = UNSET
    """The one-way members that carry nothing, by result, where the model has any."""
    lifted_supports: dict[str, list[str]] | UnsetType = UNSET
    """The nodes that have lifted from a one-way support, by result, where the model has any."""
    buckling: Annotated[dict[str, list[BucklingMode]] | UnsetType, CONVERTED] = UNSET
    """The lowest modes in ascending order, by result, with `buckling_modes`. Empty if nothing is in compression."""
    envelope: Annotated[FrameEnvelope | None, CONVERTED]
    """The extremes over the combinations; null unless `output` asks for it."""
