"""A design's `lateral_restraints`, as points on the lines of its beams."""

from typing import NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.model.physical_members import PhysicalMembers
from tragwerk.sizing.design.given import GivenRestraints
from tragwerk.sizing.design.request import LateralRestraint
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid, quoted

_FLANGES = {"top": (True, False), "bottom": (False, True), "both": (True, True)}
_SAME = 1e-6
"""Restraints within this share of a member's length stand at one place."""
_WORK_PER_RESTRAINT = 2_000


class Restraints(NamedTuple):
    """Restraints on single members. The top flange is the +z face of the member's line."""

    member: Ints
    at: Floats
    """From the member's own start."""
    flanges: Flags
    """(restraints, 2): whether it holds the top and the bottom flange."""
    throughout: Flags
    """(members, 2): the flanges that are held all along."""

    @property
    def forks(self) -> Flags:
        """Whether each holds both flanges."""
        return np.asarray(self.flanges.all(axis=1))

    @property
    def forked(self) -> Flags:
        """By member: whether it has a fork."""
        return np.isin(np.arange(len(self.throughout)), self.member[self.forks])

    @property
    def fully_held(self) -> Flags:
        """By member: whether both flanges are held all along."""
        return np.asarray(self.throughout.all(axis=1))


def place_restraints(
    given: dict[int, GivenRestraints], lines: PhysicalMembers, ids: list[str], context: Context
) -> Restraints:
    """A restraint of one flange holds both where the other one is held too."""
    throughout = np.zeros((len(ids), 2), dtype=bool)
    members, positions, flanges, count = [np.zeros(0, dtype=np.intp)], [np.zeros(0)], [throughout[:0]], 0.0
    for member, (restraints, pointer) in given.items():
        length = float(lines.member_lengths[member])
        count += sum(length / each.spacing if each.spacing else len(each.at or ()) for each in restraints)
        context.limits.require("work", int(min(count, 1e12)) * _WORK_PER_RESTRAINT, pointer)
        places = [_places(each, length, ids[member], f"{pointer}/{i}", context) for i, each in enumerate(restraints)]
        faces = np.array([_FLANGES[each.flange] for each in restraints], dtype=bool).reshape(-1, 2)
        faces = faces if lines.signs[member, 2] > 0 else faces[:, ::-1]
        throughout[member] = faces[[each.spacing == 0 for each in restraints]].any(axis=0)
        if len(at := np.concatenate([[], *places])):
            order = np.argsort(at)
            firsts = np.flatnonzero(np.diff(at[order], prepend=-np.inf) > _SAME * length)
            held = np.logical_or.reduceat(faces.repeat([len(some) for some in places], axis=0)[order], firsts)
            members.append(np.full(len(firsts), member))
            positions.append(at[order[firsts]])
            flanges.append(held | throughout[member])
    return Restraints(np.concatenate(members), np.concatenate(positions), np.concatenate(flanges), throughout)


def _places(restraint: LateralRestraint, length: float, name: str, pointer: str, context: Context) -> Floats:
    """Of one that holds throughout, the member's ends."""
    if restraint.spacing is None:
        if restraint.at is None:
            raise invalid(f"{pointer}/at", "A restraint needs its positions 'at', or its 'spacing'.")
        member = f"the member {quoted(name)}"
        at = np.array([context.position(x, length, f"{pointer}/at/{i}", of=member) for i, x in enumerate(restraint.at)])
    elif restraint.at is not None:
        raise invalid(f"{pointer}/spacing", "Give a restraint's positions 'at' or its 'spacing', not both.")
    else:
        at = np.arange(0.0, length * (1 + _SAME), restraint.spacing or length, dtype=float)
    return np.where(at > length * (1 - _SAME), length, np.where(at < length * _SAME, 0.0, at))
