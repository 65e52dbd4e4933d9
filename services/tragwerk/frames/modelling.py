"""The nodes, members and supports of a frames request, as the engine's model."""

import numpy as np

from tragwerk.frames.links import with_links
from tragwerk.frames.members import read_foundations, read_joints, read_offsets, read_properties
from tragwerk.frames.request import FrameRequest, Imperfection
from tragwerk.frames.supports import read_supports
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.model import BarModel, carried_axes, local_axes
from tragwerk.mechanics.pieces import SAME_POSITION
from tragwerk.model.assumptions import warn_of_unsymmetric_bending
from tragwerk.model.frame import Frame
from tragwerk.model.stiffness import with_stiffness
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid, listed, quoted
from tragwerk.wire.ids import IdIndex

_ONE_WAY = {"beam": 0.0, "truss": 0.0, "tension-only": 1.0, "compression-only": -1.0}


def read_frame(request: FrameRequest, context: Context) -> Frame:
    """Check the structure of a request in SI, and build its frame."""
    context.limits.require("nodes", len(request.nodes), "/nodes")
    context.limits.require("members", len(request.members), "/members")
    nodes = IdIndex((node.id for node in request.nodes), "/nodes", "node")
    members = IdIndex((member.id for member in request.members), "/members", "member")
    plane, drawn = request.dimensions == 2, _coordinates(request)
    ends = _ends(request, nodes, drawn)
    roll = np.array([member.roll for member in request.members])
    if plane and (skew := roll % 90 != 0).any():
        message = 'A member rolled by other than quarter turns bends out of the plane. Use "dimensions": 3.'
        raise invalid(f"/members/{skew.argmax()}/roll", message)
    chords = drawn[ends[:, 1]] - drawn[ends[:, 0]]
    drawn_offsets = read_offsets(request.members, chords, plane=plane)
    if drawn_offsets is not None:
        chords += drawn_offsets[:, 1] - drawn_offsets[:, 0]
    coordinates, offsets, axes = drawn, drawn_offsets, local_axes(chords, roll)
    if (lean := request.imperfection) is not None:
        if plane and lean.direction == "Y":
            raise invalid("/imperfection/direction", "A plane model cannot lean out of its plane.")
        coordinates = _leaning(drawn, lean, drawn[:, 2].min())
        offsets = None if drawn_offsets is None else _leaning(drawn_offsets, lean)
        axes = carried_axes(axes, _leaning(chords, lean))

    properties = read_properties(request.members)
    supports = read_supports(request, nodes)
    pinned = np.array([member.type != "beam" for member in request.members])
    one_way = np.array([_ONE_WAY[member.type] for member in request.members])
    releases, end_springs = read_joints(request.members)
    foundation, ground_axes = read_foundations(request.members, axes, plane=plane)
    model = BarModel(
        dimensions=request.dimensions,
        coordinates=coordinates,
        ends=ends,
        fixed=supports.fixed,
        EA=1.0,
        pinned=pinned if pinned.any() else None,
        one_way=one_way if one_way.any() else None,
        releases=releases,
        end_springs=end_springs,
        offsets=offsets,
        foundation=foundation,
        springs=supports.springs,
        support_axes=supports.axes,
        one_way_supports=supports.one_way,
        member_axes=axes,
        most_numbers=context.limits.work,
    )
    if request.links:
        model = with_links(model, request, nodes)
    model = with_stiffness(model, properties, bool(request.shear_deformation))
    if plane and (skewed := [members.ids[member] for member in np.flatnonzero(~pinned & properties.skew_members())]):
        warn_of_unsymmetric_bending(f"The section of {listed(skewed)}", context)
    in_shear = bool(request.shear_deformation)
    return Frame(model, nodes, members, properties, supports.nodes, drawn, in_shear, drawn_offsets, ground_axes)


def _coordinates(request: FrameRequest) -> Floats:
    coordinates = np.array([(node.x, node.y, node.z) for node in request.nodes])
    if request.dimensions == 2:
        off_plane = np.abs(coordinates[:, 1] - coordinates[0, 1]) > SAME_POSITION * np.ptp(coordinates, axis=0).max()
        if off_plane.any():
            message = (
                'A plane model lies in X–Z, with z upward, so all its nodes have one y. Use z, or "dimensions": 3.'
            )
            raise invalid(f"/nodes/{off_plane.argmax()}/y", message)
        coordinates[:, 1] = 0.0
    return coordinates


def _ends(request: FrameRequest, nodes: IdIndex, coordinates: Floats) -> Ints:
    place = nodes.positions.get
    ends = np.array([(place(str(member.start), -1), place(str(member.end), -1)) for member in request.members])
    for index, side in np.argwhere(ends < 0)[:1].tolist():
        field = ("start", "end")[side]
        raise nodes.unknown(getattr(request.members[index], field), f"/members/{index}/{field}")
    lengths = np.abs(coordinates[ends[:, 1]] - coordinates[ends[:, 0]]).max(axis=1)
    for index in np.flatnonzero(lengths <= SAME_POSITION * lengths.max())[:1].tolist():
        member = request.members[index]
        message = (
            f"The member {quoted(member.id)} has no length: {quoted(member.start)} and {quoted(member.end)} coincide."
        )
        raise invalid(f"/members/{index}/end", message)
    return ends


def _leaning(points: Floats, imperfection: Imperfection, level: float = 0.0) -> Floats:
    """The points, each moved sideways in proportion to its height above the `level`."""
    leaning = points.copy()
    leaning[..., "XY".index(imperfection.direction)] += imperfection.sway * (points[..., 2] - level)
    return leaning
