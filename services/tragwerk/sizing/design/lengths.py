"""The buckling and unbraced lengths of a design: given, or from the joints and restraints that hold each line."""

from dataclasses import dataclass

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.pieces import Pieces
from tragwerk.model.frame import Frame
from tragwerk.model.holds import Holds, find_holds
from tragwerk.model.physical_members import PhysicalMembers, find_physical_members
from tragwerk.sizing.design.given import GivenHolding
from tragwerk.sizing.design.groups import MemberGroups
from tragwerk.sizing.design.restraints import place_restraints
from tragwerk.sizing.segments import Segments, containing
from tragwerk.wire.context import Context

TOP, BOTTOM = range(2)


@dataclass(frozen=True)
class Bracing:
    """One way in which the lines are held sideways, as arrays over the parts of members between its restraints."""

    segments: Segments
    """Between the restraints."""
    member: Ints
    segment: Ints
    fork_segment: Ints
    """The segment between full forks in which the part lies."""
    system: Ints
    """(2, parts): its system length about y and about z, as a piece of `DesignLengths.systems`."""
    system_length: Floats
    buckling: Floats
    """(2, parts): its buckling length about y and about z."""
    torsional: Floats
    unbraced: Floats
    """As given, or 0 where it is held throughout; NaN where it is the segment's."""


class JointLengths:
    """The lengths between the joints that hold each member. Arrays are (2, members): for bending about y and z."""

    def __init__(self, lines: PhysicalMembers, holds: Holds) -> None:
        self._lines, self._arms = lines, holds.arms
        self.segments = [Segments.between(lines.lengths, *lines.places(held)) for held in holds.held]
        own = [(each, each.pieces.locate(lines.of, lines.begin + lines.member_lengths / 2)) for each in self.segments]
        self.between = np.array([self.between_nodes(each.pieces)[segment] for each, segment in own])
        self.cantilever = np.array([each.free[segment] for each, segment in own])
        """Whether the member lies between a tip and the first joint that holds it."""

    @classmethod
    def of(cls, frame: Frame) -> "JointLengths":
        lines = find_physical_members(frame)
        return cls(lines, find_holds(frame.model, lines))

    def between_nodes(self, lengths: Pieces) -> Floats:
        """The lengths with the rigid arms at their members' ends, which buckle with them."""
        lines = self._lines
        first, second = lengths.locate(lines.of, lines.sides[:, 0]), lengths.locate(lines.of, lines.sides[:, 1], "left")
        return lengths.length + np.bincount(np.append(first, second), self._arms.T.ravel(), len(lengths))


class DesignLengths:
    """Arrays of the shape (2, members) are for bending about y and about z.

    A *system length* runs between the joints that hold a line in that plane. Where the plane is analysed, a hinge or
    a change of section ends it too: the analysis then finds what that point's giving way does.
    """

    def __init__(
        self, groups: MemberGroups, lines: PhysicalMembers, holds: Holds, beam: Flags, changes: Flags, context: Context
    ) -> None:
        """`changes` is (members, 2): the sides at which the section or the direction changes."""
        self.lines, self.holds = lines, holds
        self.request = given = GivenHolding(groups, beam, holds.upward[0], context)
        self.restraints = restraints = place_restraints(given.restraints, lines, groups.ids.ids, context)
        self._steps = (changes | holds.yielding) & holds.analysed[..., None]
        self._joints = JointLengths(lines, holds)
        self.between_joints = self._joints.between
        """(2, members): the distance between the joints that hold each member."""
        forks = restraints.forks
        self.forks = self._held_sideways(holds.held[1], forks)
        about_y = Segments.between(lines.lengths, *lines.places(holds.held[0] | self._steps[0]))
        self.systems = about_y.pieces, self._held_sideways(holds.held[1] | self._steps[1], forks).pieces
        self.braced = self._bracing(self.forks, restraints.fully_held)
        """By the forks alone."""
        self.braced_on = {
            flange: self._bracing(self._held_sideways(holds.held[1], held), restraints.throughout[:, flange])
            for flange, held in zip((TOP, BOTTOM), restraints.flanges.T, strict=True)
            if (held & ~forks).any() or (restraints.throughout[:, flange] & ~restraints.throughout[:, 1 - flange]).any()
        }
        """By the forks and the restraints of one flange, where there are such."""
        self.y, self.z, self.torsional = map(self._longest, (*self.braced.buckling, self.braced.torsional))
        self.given: Flags = ~(np.isnan(given.buckling_length) & np.isnan(given.buckling_factor))
        """(2, members): whether the request gives the buckling length."""
        self.cantilever = self._joints.cantilever
        """(2, members): whether the member lies between a tip and the first joint that holds it."""

    @classmethod
    def of_bars(cls, groups: MemberGroups, lengths: Floats, context: Context) -> "DesignLengths":
        """Pin-ended bars of these lengths."""
        count = len(lengths)
        lines, never = PhysicalMembers.single(lengths, np.arange(2 * count).reshape(-1, 2)), np.zeros((count, 2), bool)
        return cls(groups, lines, Holds.of_bars(count), never[:, 0], never, context)

    @property
    def planes(self) -> list[PhysicalMembers]:
        """The system lengths in each plane in which the model bends, in the order of `BarModel.by_plane`."""
        held, steps, analysed = self.holds.held, self._steps, self.holds.analysed
        if analysed.all():
            return [self.lines.cut(held[axis], steps[axis]) for axis in range(2)]
        return [self.lines.cut(np.where(analysed[0, :, None], held[0], held[1]), steps[0] | steps[1])]

    @property
    def forked_ends(self) -> Flags:
        """(members, 2): whether `lateral_restraints` put a fork at the member's own start and end."""
        member, at = self.restraints.member[self.restraints.forks], self.restraints.at[self.restraints.forks]
        forked = np.zeros(self.lines.nodes.shape, dtype=bool)
        forked[member[at == 0], 0] = forked[member[at == self.lines.member_lengths[member]], 1] = True
        return forked

    def _held_sideways(self, sides: Flags, restraints: Flags) -> Segments:
        """The segments between these sides of members and these of the restraints."""
        lines, member, at = self.lines, self.restraints.member[restraints], self.restraints.at[restraints]
        line, position = lines.places(sides)
        clamped = (self.holds.clamped[0] & self.holds.clamped[1])[sides]
        line, position = np.append(line, lines.of[member]), np.append(position, lines.along(member, at))
        return Segments.between(lines.lengths, line, position, clamped)

    def _bracing(self, segments: Segments, throughout: Flags) -> Bracing:
        lines, given, whole, cuts = self.lines, self.request, self.lines.members, segments.pieces
        parts = Pieces.cut(lines.lengths, np.append(whole.line, cuts.line), np.append(whole.start, cuts.start))
        member, fork_segment = lines.order[containing(lines.members, parts)], containing(self.forks.pieces, parts)
        system = np.array([containing(pieces, parts) for pieces in self.systems])
        joints = self._joints.segments[0]
        free = joints.free[containing(joints.pieces, parts)], self.forks.free[fork_segment]
        system_length = np.array(
            [self._joints.between_nodes(pieces)[own] for pieces, own in zip(self.systems, system, strict=True)]
        )
        default = np.where(free, 2.0, 1.0) * system_length
        default[1, self.restraints.fully_held[member]] = 0.0
        stated = np.fmin(given.buckling_length, given.buckling_factor * self.between_joints)[:, member]
        buckling = np.where(np.isnan(stated), default, stated)
        forked = self.restraints.forked[member]
        torsional = np.where(forked, np.minimum(buckling[1], default[1]), buckling[1])
        torsional = np.where(np.isnan(given.torsional[member]), torsional, given.torsional[member])
        unbraced = np.where(throughout[member], 0.0, given.unbraced[member])
        segment = containing(segments.pieces, parts)
        return Bracing(segments, member, segment, fork_segment, system, system_length, buckling, torsional, unbraced)

    def _longest(self, by_part: Floats) -> Floats:
        longest = np.zeros(len(self.lines.of))
        np.maximum.at(longest, self.braced.member, by_part)
        return longest
