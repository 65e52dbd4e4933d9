"""Where a frame's lines of beams are carried, which is where the spans of their deflections end.

A joint that holds a line may carry it, as a column does, or load it, as a joist does. The forces tell which, and
where they leave a doubt, how much of a trial force the rest of the structure takes from the line there.
"""

import numpy as np

from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Flags, Floats, Ints, ranges
from tragwerk.mechanics.loads import LoadSet
from tragwerk.mechanics.model import BarModel
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.structure import Structure
from tragwerk.model.holds import BUCKLING_DIRECTIONS, Holds
from tragwerk.model.physical_members import PhysicalMembers
from tragwerk.sizing.deflection import Knots

_NOISE = 1e-7
_LEAST_SHARE, _MOST_SHARE = 0.1, 0.5
"""A joint that takes less of a trial force only steadies a line. One that takes more carries it, pushing or pulling."""
_MOVES = 0.25
"""A joint goes with a line if it moves by this share of what the line does."""
_LEVEL, _PARALLEL = 0.01, 0.9
_NUMBERS_AT_ONCE = 20_000
"""Members × trial forces."""


class LineJoints:
    """Every node of every line, in order along them, for bending about one `axis`: 0 for y, 1 for z."""

    def __init__(self, lines: PhysicalMembers, holds: Holds, axes: Floats, axis: int) -> None:
        members = lines.members
        self._lines, self._axis, self._after = lines, axis, members.last + 1
        self.line = np.insert(members.line, self._after, members.line[members.last])
        self.at = np.insert(members.start, self._after, members.line_ends)
        self.node = np.insert(lines.nodes[lines.order, 0], self._after, lines.ends[:, 1])
        self.by_line = Pieces(self.line, self.at, np.zeros(len(self.at)))
        self.held, self.supported, self.clamped, self.hinged = (
            self._at_either_side(flags[axis]) for flags in (holds.held, holds.supported, holds.clamped, holds.hinged)
        )
        self.is_end = np.zeros(len(self.at), dtype=bool)
        self.is_end[self.by_line.first] = self.is_end[self.by_line.last] = True
        member, direction = np.insert(lines.order, self._after, lines.order[members.last]), BUCKLING_DIRECTIONS[axis]
        self.across = axes[member, direction] * lines.signs[member, direction, None]
        """(joints, 3): the global direction in which the line deflects."""
        self.upward = self.across[self.by_line.first, 2]
        """By line: the vertical part of that."""
        self.sideways = np.abs(self.upward) < _LEVEL

    def are_knots(self, carried: Flags) -> Flags:
        return carried | self.is_end | self.hinged

    def knots(self, carried: Flags, some: Flags | None = None) -> Knots:
        """All, or `some` of them."""
        some = self.are_knots(carried) if some is None else some
        return Knots(self.line[some], self.at[some], carried[some], self.clamped[some], self.hinged[some])

    def carried(self, moment: Piecewise, deflection: Piecewise, structure: Structure, members: Ints) -> Flags:
        """The joints at which supports act, and on the lines of `members` those that resist the loads of any state."""
        # A column's head is no tip: its sway is a drift, and no deflection of a span.
        carried = self.supported | self.held & self.is_end & self.sideways[self.line]
        if (open_ := self.held & ~carried & np.isin(self.line, self._lines.of[members])).any():
            carried |= open_ & self._resist(moment, deflection, open_, structure)
        # A line that nothing carries by these rules rests on whatever holds it, or else on its ends.
        otherwise = self.held | self.is_end & ~self._any(self.held)[self.line]
        return np.asarray(carried | otherwise & ~self._any(carried)[self.line])

    def _any(self, flags: Flags) -> Flags:
        """By line, from flags by joint."""
        return np.logical_or.reduceat(flags, self.by_line.first)

    def _at_either_side(self, flags: Flags) -> Flags:
        first, second = flags[self._lines.order].T
        before = np.insert(second, self._lines.members.first, False)
        return np.asarray(np.insert(first, self._after, False) | before)

    def _pushes(self, shear: Piecewise, joints: Ints) -> Floats:
        """(batch, joints): the force that each exerts on its line."""
        line, at, by_line = self.line[joints], self.at[joints], self.by_line
        after = shear.at(line, at, "right") * (joints != by_line.last[line])
        return np.asarray(after - shear.at(line, at, "left") * (joints != by_line.first[line]))

    def _resist(self, moment: Piecewise, deflection: Piecewise, sought: Flags, structure: Structure) -> Flags:
        """Each joint is judged in the state in which it pushes most, so that no pattern of loads hides a column."""
        shear, pieces, joint = moment.derivative(), deflection.pieces, np.arange(len(self.at))
        push, moved = self._pushes(shear, joint), deflection.at(self.line, self.at)
        noise = _NOISE * np.abs(push).max()
        state = np.where(np.abs(push).max(axis=0) > noise, np.abs(push).argmax(axis=0), np.abs(moved).argmax(axis=0))
        sense = self._sense_of_loads(shear, deflection, push, self.held & ~self.supported & ~self.is_end)
        force, moved = push[state, joint], moved[state, joint]
        against = -sense[state, self.line] * force > noise

        # What the whole line sinks by, as on columns that shorten, is no movement of one joint.
        samples = np.array([polynomials.evaluate(deflection.coefficients, s * pieces.length) for s in (0.0, 0.5, 1.0)])
        lowest = pieces.reduce(np.minimum, samples.min(axis=0))[state, self.line]
        highest = pieces.reduce(np.maximum, samples.max(axis=0))[state, self.line]
        common = np.clip(0.0, lowest, highest)
        moves = np.abs(moved - common) > _MOVES * np.maximum(highest - common, common - lowest)
        loads = moves & ~against & (force * np.sign(moved) >= -noise)

        unbent = ~self._any(np.abs(push).max(axis=0) > noise)[self.line]
        # A column under a beam, or a beam at the side of one, needs no trial.
        sideways = self.sideways[self.line]
        plain = (
            _meets_parallel(structure.model, self.node, self.across) & (against & ~moves | sideways & ~loads)
            | unbent & ~moves
        )
        share = np.where(plain, 1.0, 0.0)
        doubtful = np.flatnonzero(sought & ~loads & ~plain)
        share[doubtful] = self._shares(structure, doubtful)
        return np.asarray(share > np.where(against, _LEAST_SHARE, _MOST_SHARE))

    def _shares(self, structure: Structure, joints: Ints) -> Floats:
        """How much of a force across the line at each of these joints goes into the other members that meet there."""
        model, shares = structure.model, np.empty(len(joints))
        model.allow(len(joints) * model.member_count)
        at_once = _NUMBERS_AT_ONCE // model.member_count + 1
        for first in range(0, len(joints), at_once):
            some = slice(first, first + at_once)
            trial = LoadSet(model, len(joints[some]))
            trial.node(
                np.arange(trial.case_count),
                self.node[joints[some]],
                np.pad(self.across[joints[some]], ((0, 0), (0, 3))),
            )
            moment = structure.solve(trial.build()).force(("My", "Mz")[self._axis])
            shear = self._lines.joined(moment, BUCKLING_DIRECTIONS[self._axis]).derivative()
            shares[some] = 1 - self._pushes(shear, joints[some]).diagonal()
        return shares

    def _sense_of_loads(self, shear: Piecewise, deflection: Piecewise, push: Floats, inner: Flags) -> Floats:
        """(states, lines): 1 where the loads act along the local axis, -1 against it.

        Where joints along a line may be among its loads, movement tells the two apart: loads move, and supports stay.
        """
        by_line, pieces = self.by_line, shear.pieces
        own = -by_line.reduce(np.add, push * self.held)
        start, end = shear.coefficients[0], polynomials.evaluate(shear.coefficients, pieces.length)
        moved_start, moved_middle, moved_end = (
            polynomials.evaluate(deflection.coefficients, share * pieces.length) for share in (0.0, 0.5, 1.0)
        )
        previous = np.roll(end, 1, axis=1)
        previous[:, pieces.first] = 0.0
        work = pieces.reduce(np.add, np.abs(start - previous) * moved_start + np.abs(end - start) * moved_middle)
        work += (np.abs(end) * moved_end)[:, pieces.last]
        plain = ~self._any(inner) & (np.abs(own) > _NOISE * np.abs(push).max())
        return np.where(np.where(plain, own, work) > 0, 1.0, -1.0)


def _meets_parallel(model: BarModel, nodes: Ints, directions: Floats) -> Flags:
    """Whether a member at each node runs along that direction, as a column or a hanger does."""
    order = np.argsort(model.ends.ravel())
    first, stop = (model.ends.ravel()[order].searchsorted(nodes + step) for step in (0, 1))
    which, rank = ranges(stop - first)
    cosines = (model.axes[order[first[which] + rank] // 2, 0] * directions[which]).sum(axis=1)
    return np.bincount(which[np.abs(cosines) > _PARALLEL], minlength=len(nodes)) > 0
