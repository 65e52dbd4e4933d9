"""Whether an imported model is a plane one. Files always have three dimensions."""

from typing import Literal

import numpy as np
from msgspec import structs

from tragwerk.exchange.draft.draft import Draft
from tragwerk.exchange.draft.geometry import GLOBAL_AXES, cross
from tragwerk.frames.loads import (
    FrameAreaLoad,
    FrameLoad,
    MemberLineMoment,
    MemberMomentLoad,
    MemberPrestrain,
    MemberTemperatureLoad,
    NodeLoad,
    SupportMovement,
)
from tragwerk.frames.request import FrameRequest, Member, OneWay, Springs, Support
from tragwerk.mechanics.arrays import Floats
from tragwerk.wire.errors import invalid, quoted
from tragwerk.wire.resolving import resolve_material
from tragwerk.wire.sections import PropertiesSection

OUT_OF_PLANE = ("uy", "rx", "rz")


def with_dimensions(model: FrameRequest, draft: Draft, tolerance: float, asked: Literal[2, 3] | None) -> FrameRequest:
    """The space model as it is, or as a plane one where that is asked for, stated or all that its supports allow."""
    obstacle = _obstacle(model, tolerance) if asked != 3 else "it is not asked for"
    if obstacle and asked == 2:
        raise invalid("/dimensions", f"The file holds no plane model in X–Z: {obstacle}.")
    if obstacle:
        if draft.plane and asked is None and not draft.drawing:
            draft.findings.assumed("The model", f"the file calls it plane, but {obstacle}. It has 3 dimensions here.")
        return model
    if not (asked or draft.plane):
        reason = _why_plane(model)
        if not reason:
            return model
        draft.findings.assumed("The model", f"it and its loads lie in X–Z, and {reason}. It has 2 dimensions here.")
    supports = [support for support in map(_in_plane, model.supports) if support.fix or support.springs]
    nodes = [structs.replace(node, y=model.nodes[0].y) for node in model.nodes]
    return structs.replace(
        model, dimensions=2, members=list(map(_flattened, model.members)), nodes=nodes, supports=supports
    )


def _why_plane(model: FrameRequest) -> str:
    held = [support for support in model.supports if set(OUT_OF_PLANE) <= set(support.fix)]
    if len(held) == len(model.nodes) and any(len(support.fix) < 6 for support in held):
        return "every node is held in that plane"
    if model.supports and not _stands_in_space(model):
        return "its supports do not hold it in space"
    return "its properties do not suffice for space" if any(map(_is_flat, model.members)) else ""


def _is_flat(member: Member) -> bool:
    section, material = member.section, member.material
    lacks = isinstance(section, PropertiesSection) and not (section.Iy and section.Iz and section.It)
    lacks |= material is not None and resolve_material(material, "").G is None
    return lacks and member.type == "beam"


def _obstacle(model: FrameRequest, tolerance: float) -> str:
    if np.ptp([node.y for node in model.nodes]) > tolerance:
        return "its nodes differ in Y"
    members = {member.id: member for member in model.members}
    for member in model.members:
        if member.roll % 90:
            return f"member {quoted(member.id)} is rolled out of the plane"
        if any(offset and abs(offset[1]) > tolerance for offset in (member.offset_start, member.offset_end)):
            return f"member {quoted(member.id)} lies beside the plane"
    for support in model.supports:
        if support.axes and abs(_axes_of(support)[1, 1]) < 1 - 1e-12:
            return f"the support at {quoted(support.node)} is turned out of the plane"
    for case in model.load_cases:
        if any(_leaves_plane(load, members) for load in case.loads):
            return f"load case {quoted(case.id)} acts out of the plane"
    return ""


def _leaves_plane(load: FrameLoad, members: dict[str | int, Member]) -> bool:
    if isinstance(load, NodeLoad):
        return bool(load.fy or load.mx or load.mz)
    if isinstance(load, SupportMovement):
        return bool(load.uy or load.rx or load.rz)
    if isinstance(load, FrameAreaLoad | MemberPrestrain):
        return isinstance(load, FrameAreaLoad)
    normal = "z" if members[load.member].roll % 180 else "y"
    if isinstance(load, MemberTemperatureLoad):
        return bool(load.gradient) and normal == "z"
    return (load.direction in ("Y", normal)) != isinstance(load, MemberMomentLoad | MemberLineMoment)


def _stands_in_space(model: FrameRequest) -> bool:
    """Whether the supports stop the rigid-body movements out of the plane, and no joint of pinned ends is loose."""
    positions = {node.id: node for node in model.nodes}
    held: set[str | int] = set()
    rows: list[list[float]] = [[0, 0, 0]]
    for support in model.supports:
        holds = {name for name in OUT_OF_PLANE if name in support.fix or getattr(support.springs, name, None)}
        node, (x, _, z) = positions[support.node], _axes_of(support)
        movements = {"uy": [1, model.nodes[0].z - node.z, node.x - model.nodes[0].x], "rx": [0, x[0], x[2]]}
        rows += [(movements | {"rz": [0, z[0], z[2]]})[name] for name in holds]
        held.update([support.node] if "uy" in holds else [])
    bent = {node for member in model.members if member.type == "beam" for node in (member.start, member.end)}
    return bool(np.linalg.matrix_rank(np.array(rows), tol=1e-6) == 3) and len(held | bent) == len(model.nodes)


def _axes_of(support: Support) -> Floats:
    if not support.axes:
        return GLOBAL_AXES
    x, z = np.array(support.axes.x), np.array(support.axes.z)
    return np.array([x, cross(z, x), z])


def _flattened(member: Member) -> Member:
    start, end = (offset and (offset[0], 0.0, offset[2]) for offset in (member.offset_start, member.offset_end))
    return structs.replace(member, offset_start=start, offset_end=end)


def _in_plane(support: Support) -> Support:
    springs = support.springs and Springs(ux=support.springs.ux, uz=support.springs.uz, ry=support.springs.ry)
    fix = [freedom for freedom in support.fix if freedom not in OUT_OF_PLANE]
    one_way = support.one_way and structs.replace(support.one_way, uy=None)
    return structs.replace(
        support,
        fix=fix,
        one_way=None if one_way == OneWay() else one_way,
        springs=None if springs == Springs() else springs,
    )
