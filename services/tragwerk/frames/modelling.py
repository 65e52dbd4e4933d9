"""The nodes, members and supports of a frames request, as the engine's model."""

import numpy as np

from tragwerk.frames.request import FrameRequest, Imperfection
from tragwerk.frames.supports import read_supports
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.model import BarModel, carried_axes, local_axes
from tragwerk.mechanics.pieces import SAME_POSITION
from tragwerk.model.frame import Frame
from tragwerk.model.properties import MemberProperties
from tragwerk.model.stiffness import with_stiffness
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid, listed, quoted
from tragwerk.wire.ids import IdIndex

RELEASES = ("n", "vy", "vz", "t", "my", "mz")
_ONE_WAY = {"beam": 0.0, "truss": 0.0, "tension-only": 1.0, "compression-only": -1.0}


def read_frame(request: FrameRequest, context: Context) -> Frame:
    context.limits.require("nodes", len(request.nodes), "/nodes")
    context.limits.require("members", len(request.members), "/members")
    nodes = IdIndex((node.id for node in request.nodes), "/nodes", "node")
    members = IdIndex((member.id for member in request.members), "/members", "member")
    drawn = _coordinates(request)
    ends = _ends(request, nodes, drawn)
    roll = np.array([member.roll for member in request.members])
    if request.dimensions == 2 and (skew := roll % 90 != 0).any():
        message = 'A member rolled by other than quarter turns bends out of the plane. Use "dimensions": 3.'
        raise invalid(f"/members/{skew.argmax()}/roll", message)
    coordinates, axes = drawn, local_axes(drawn[ends[:, 1]] - drawn[ends[:, 0]], roll)
    if request.imperfection is not None:
        coordinates = _leaning(drawn, request.imperfection, request.dimensions)
        axes = carried_axes(axes, coordinates[ends[:, 1]] - coordinates[ends[:, 0]])

    properties = _properties(request)
    supports = read_supports(request, nodes)
    pinned = np.array([member.type != "beam" for member in request.members])
    one_way = np.array([_ONE_WAY[member.type] for member in request.members])
    model = BarModel(
        dimensions=request.dimensions,
        coordinates=coordinates,
        ends=ends,
        fixed=supports.fixed,
        EA=1.0,
        pinned=pinned if pinned.any() else None,
        one_way=one_way if one_way.any() else None,
        releases=_releases(request),
        springs=supports.springs,
        support_axes=supports.axes,
        member_axes=axes,
        most_numbers=context.limits.work,
    )
    model = with_stiffness(model, properties, bool(request.shear_deformation))
    skew_axes = ~pinned & (
        properties.of_section("Iv") < np.fmin(*map(properties.of_section, ("Iy", "Iz"))) * (1 - 1e-6)
    )
    if skew_axes.any():
        context.warn(
            "unsymmetric-bending",
            f"The beams {listed([members.ids[i] for i in np.flatnonzero(skew_axes)])} are angles, and were bent about "
            "axes parallel to their legs. Unless they are held sideways they deflect more, and buckle sooner.",
        )
    return Frame(model, nodes, members, properties, supports.nodes, drawn, bool(request.shear_deformation))


def _properties(request: FrameRequest) -> MemberProperties:
    sections = [member.section for member in request.members if member.section is not None]
    materials = [member.material for member in request.members if member.material is not None]
    for field, given in (("section", sections), ("material", materials)):
        if len(given) < len(request.members):
            index, member = next((i, m) for i, m in enumerate(request.members) if getattr(m, field) is None)
            raise invalid(f"/members/{index}/{field}", f"The member {quoted(member.id)} needs a {field}.")
    return MemberProperties.resolve(sections, materials)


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


def _releases(request: FrameRequest) -> Flags:
    releases = np.zeros((len(request.members), 2, 6), dtype=bool)
    for index, member in enumerate(request.members):
        if member.release_start or member.release_end:
            for side, field in enumerate(("release_start", "release_end")):
                releases[index, side, [RELEASES.index(name) for name in getattr(member, field)]] = True
                if member.type != "beam" and releases[index, side, :3].any():
                    message = f"A {member.type} member is pin-ended already, and cannot do without `n` or a shear."
                    raise invalid(f"/members/{index}/{field}", message)
    return releases


def _leaning(coordinates: Floats, imperfection: Imperfection, dimensions: int) -> Floats:
    if dimensions == 2 and imperfection.direction == "Y":
        raise invalid("/imperfection/direction", "A plane model cannot lean out of its plane.")
    leaning = coordinates.copy()
    leaning[:, "XY".index(imperfection.direction)] += imperfection.sway * (coordinates[:, 2] - coordinates[:, 2].min())
    return leaning
