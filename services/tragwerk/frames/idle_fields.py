"""Warnings about fields that do nothing in their request.

A plane model may list what is out of its plane, as one cut from a space model does. It is warned of only where its
counterpart in the plane is missing, since the user then has the habits of a program that works in X–Y.
"""

import numpy as np

from tragwerk.frames.members import RELEASES
from tragwerk.frames.request import FrameRequest, Member, Support
from tragwerk.model.frame import Frame
from tragwerk.wire.context import Context
from tragwerk.wire.errors import listed


def warn_of_idle_fields(request: FrameRequest, frame: Frame, context: Context) -> None:
    if empty := [support.node for support in request.supports if not _held(support)]:
        context.warn("field-unused", f"The supports at {listed(empty)} have no 'fix' and no spring, so hold nothing.")
    if request.imperfection and request.imperfection.sway and not np.ptp(frame.drawn_coordinates[:, 2]):
        context.warn("field-unused", "/imperfection: All nodes are at one height, so nothing leans.")
    if request.dimensions == 3:
        return
    if nodes := [support.node for support in request.supports if _holds_the_wrong_plane(support)]:
        context.warn(
            "out-of-plane",
            f"The supports at {listed(nodes)} hold 'uy' or 'rz', which does nothing in a plane model. It lies in X–Z: "
            "'uz' is the vertical movement, and 'ry' the rotation.",
        )
    if members := [member.id for member in request.members if _releases_the_wrong_plane(member)]:
        context.warn(
            "out-of-plane",
            f"The members {listed(members)} release or spring a force out of the model's plane, which does "
            "nothing. A hinge releases 'my', or 'mz' in a member that is rolled by a quarter turn.",
        )
    if members := [member.id for member in request.members if _is_founded_on_the_wrong_plane(member)]:
        context.warn(
            "out-of-plane",
            f"The ground under {listed(members)} acts across the model's plane, which does nothing. In the plane it is "
            "'z', or 'y' under a member that is rolled by a quarter turn.",
        )


def _held(support: Support) -> set[str]:
    springs = support.springs
    sprung = () if springs is None else (name for name in springs.__struct_fields__ if getattr(springs, name))
    return {*support.fix, *sprung}


def _holds_the_wrong_plane(support: Support) -> bool:
    held = _held(support)
    # Holding all that is out of the plane, or a fork, is how a space model is kept in it.
    return "rx" not in held and any(
        wrong in held and meant not in held for wrong, meant in (("uy", "uz"), ("rz", "ry"))
    )


def _releases_the_wrong_plane(member: Member) -> bool:
    if member.type != "beam" or not (
        member.release_start or member.release_end or member.spring_start or member.spring_end
    ):
        return False
    pairs = (("my", "mz"), ("vz", "vy")) if member.roll % 180 else (("mz", "my"), ("vy", "vz"))
    ends = [
        {*released, *(name for name in RELEASES if getattr(springs, name, None) is not None)}
        for released, springs in ((member.release_start, member.spring_start), (member.release_end, member.spring_end))
    ]
    return any(wrong in end and meant not in end for end in ends for wrong, meant in pairs)


def _is_founded_on_the_wrong_plane(member: Member) -> bool:
    if member.foundation is None:
        return False
    wrong, meant = (member.foundation.y, member.foundation.z)[:: -1 if member.roll % 180 else 1]
    return bool(wrong and not meant)
