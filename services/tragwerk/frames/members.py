"""The members of a frames request, as arrays: their sections, their joints and their ground."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np
from msgspec import structs

from tragwerk.frames.request import Member
from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.model.properties import MemberProperties
from tragwerk.model.tapers import Taper
from tragwerk.wire.errors import invalid, quoted

RELEASES = ("n", "vy", "vz", "t", "my", "mz")
SIDES = ("start", "end")


def read_properties(members: Sequence[Member]) -> MemberProperties:
    """The sections, materials and tapers."""
    sections = [member.section for member in members if member.section is not None]
    materials = [member.material for member in members if member.material is not None]
    for field, given in (("section", sections), ("material", materials)):
        if len(given) < len(members):
            index, member = next((i, m) for i, m in enumerate(members) if getattr(m, field) is None)
            raise invalid(f"/members/{index}/{field}", f"The member {quoted(member.id)} needs a {field}.")
    properties = MemberProperties.resolve(sections, materials)
    known: dict[Hashable, Taper] = {}
    tapers = {}
    for index, member in enumerate(members):
        if member.section_end is not None:
            pointer, key = f"/members/{index}/section_end", repr((member.section, member.section_end))
            _require_beam(member, pointer, "taper")
            tapers[index] = known[key] = known.get(key) or Taper.between(sections[index], member.section_end, pointer)
    return replace(properties, tapers=tapers)


def read_joints(members: Sequence[Member]) -> tuple[Flags, Floats | None]:
    """The `releases` and the `end_springs` of the engine's members. A spring of no stiffness is a release."""
    releases, springs = np.zeros((len(members), 2, 6), dtype=bool), np.zeros((len(members), 2, 6))
    for index, member in enumerate(members):
        if not (member.release_start or member.release_end or member.spring_start or member.spring_end):
            continue
        for side, name in enumerate(SIDES):
            released, given = getattr(member, f"release_{name}"), getattr(member, f"spring_{name}")
            releases[index, side, [RELEASES.index(force) for force in released]] = True
            if member.type != "beam" and releases[index, side, :3].any():
                message = f"A {member.type} member is pin-ended already, and cannot do without `n` or a shear."
                raise invalid(f"/members/{index}/release_{name}", message)
            for force, stiffness in () if given is None else structs.asdict(given).items():
                if stiffness is None:
                    continue
                pointer, place = f"/members/{index}/spring_{name}/{force}", (index, side, RELEASES.index(force))
                if force in released:
                    raise invalid(pointer, f"'{force}' is in 'release_{name}' too. Give a spring or a release.")
                if member.type != "beam" and (force != "n" or not stiffness):
                    raise invalid(pointer, f"A {member.type} member is pin-ended, and takes only a spring 'n' above 0.")
                springs[place], releases[place] = stiffness, not stiffness
    return releases, springs if springs.any() else None


def read_offsets(members: Sequence[Member], chords: Floats, *, plane: bool) -> Floats | None:
    """The arms at both ends. `chords` run between the members' nodes."""
    given = [index for index, member in enumerate(members) if member.offset_start or member.offset_end]
    if not given:
        return None
    offsets, none = np.zeros((len(members), 2, 3)), (0.0, 0.0, 0.0)
    offsets[given] = [(members[index].offset_start or none, members[index].offset_end or none) for index in given]
    for index, side in np.argwhere(offsets[..., 1] * plane)[:1].tolist():
        message = 'This offset leaves the X–Z plane of a plane model. Use "dimensions": 3.'
        raise invalid(f"/members/{index}/offset_{SIDES[side]}", message)
    left = ((chords + offsets[:, 1] - offsets[:, 0]) * chords).sum(axis=1) / (chords**2).sum(axis=1)
    for index in np.flatnonzero(left <= 1e-6)[:1].tolist():
        message = f"The offsets of {quoted(members[index].id)} meet or pass each other. They are in the unit of length."
        raise invalid(f"/members/{index}/offset_{'end' if members[index].offset_end else 'start'}", message)
    return offsets if offsets.any() else None


def read_foundations(members: Sequence[Member], axes: Floats, *, plane: bool) -> tuple[Floats | None, Flags | None]:
    """The ground's stiffness along each member's axes, without what lies out of a plane model's plane.

    With it, the axes that were given.
    """
    foundation, given = np.zeros((len(members), 3)), np.zeros((len(members), 3), dtype=bool)
    for index, member in enumerate(members):
        if member.foundation is not None:
            _require_beam(member, f"/members/{index}/foundation", "lie on elastic ground")
            foundation[index] = [stiffness or 0.0 for stiffness in structs.astuple(member.foundation)]
            given[index] = [stiffness is not None for stiffness in structs.astuple(member.foundation)]
    if plane:
        foundation[np.abs(axes[:, :, 1]) > 0.5] = 0.0
    return foundation if foundation.any() else None, given if given.any() else None


def _require_beam(member: Member, pointer: str, verb: str) -> None:
    if member.type != "beam":
        raise invalid(pointer, f"Only a beam can {verb}, and {quoted(member.id)} is a {member.type} member.")
