"""Where a frame's lines of beams are carried, which is where the spans of their deflections end.

A joint that holds a line may carry it, as a column does, or load it, as a joist does. The forces tell which.
"""

import numpy as np

from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.model.holds import BUCKLING_DIRECTIONS, Holds
from tragwerk.model.physical_members import PhysicalMembers
from tragwerk.sizing.deflection import Knots

_NOISE = 1e-7
_LEAST_SHARE = 0.1
"""A joint that takes less of the load between its neighbours only steadies a line. A rigid one takes about half."""
_LEVEL = 0.01
_QUARTERS = np.array([0.25, 0.5, 0.75])


class Joints:
    """Every node of every line, in order along them, for bending about one `axis`: 0 for y, 1 for z."""

    def __init__(self, lines: PhysicalMembers, holds: Holds, axis: int) -> None:
        members = lines.members
        self._lines, self._after = lines, members.last + 1
        self.line = np.insert(members.line, self._after, members.line[members.last])
        self.at = np.insert(members.start, self._after, members.line_ends)
        self.node = np.insert(lines.nodes[lines.order, 0], self._after, lines.ends[:, 1])
        self.by_line = Pieces(self.line, self.at, np.zeros(len(self.at)))
        self.held, self.supported, self.clamped, self.hinged = (
            self._at_either_side(flags[axis]) for flags in (holds.held, holds.supported, holds.clamped, holds.hinged)
        )
        self.is_end = np.zeros(len(self.at), dtype=bool)
        self.is_end[self.by_line.first] = self.is_end[self.by_line.last] = True
        leaders = lines.order[members.first]
        self.upward = holds.upward[axis, leaders] * lines.signs[leaders, BUCKLING_DIRECTIONS[axis]]
        """By line: the vertical part of the direction in which it deflects."""
        self._level = np.hypot(*holds.upward[:, leaders]) > np.cos(_LEVEL)

    def knots(self, carried: Flags) -> Knots:
        some = carried | self.is_end | self.hinged
        return Knots(self.line[some], self.at[some], carried[some], self.clamped[some], self.hinged[some])

    def carried(self, moment: Piecewise, deflection: Piecewise) -> Flags:
        """The joints at which supports act, and those that push against the line's loads. The batch is of states."""
        if (self.held == self.supported).all() and self._any(self.supported).all():
            return self.supported
        inner = self.held & ~self.supported & ~self.is_end
        carried = self.supported | self.held & self._push_back(moment, deflection, inner)
        # Nothing else tells a column's head from a tip, and its sway is no deflection of a span.
        carried |= self.held & self.is_end & (np.abs(self.upward) < _LEVEL)[self.line]
        anywhere = self._any(carried)[self.line]
        carried |= ~anywhere & (self.held | self.is_end & ~self._any(self.held)[self.line])
        return carried | self._ends_that_stay(carried, deflection)

    def _any(self, flags: Flags) -> Flags:
        """By line, from flags by joint."""
        return np.logical_or.reduceat(flags, self.by_line.first)

    def _at_either_side(self, flags: Flags) -> Flags:
        first, second = flags[self._lines.order].T
        before = np.insert(second, self._lines.members.first, False)
        return np.asarray(np.insert(first, self._after, False) | before)

    def _push_back(self, moment: Piecewise, deflection: Piecewise, inner: Flags) -> Flags:
        """Each joint is judged in the state in which it pushes most, so that no pattern of loads hides a column."""
        shear, by_line = moment.derivative(), self.by_line
        before, after = shear.at(self.line, self.at, "left"), shear.at(self.line, self.at, "right")
        before[:, by_line.first] = after[:, by_line.last] = 0.0
        push, joint = after - before, np.arange(len(self.at))
        state = np.abs(push).argmax(axis=0)
        sense = self._sense_of_loads(shear, deflection, push, inner)[state, self.line]
        force = -sense * push[state, joint]
        against = self.held & (force > _NOISE * np.abs(push).max())
        earlier, later = _neighbours(against | self.supported, by_line)
        load = force + sense * (before[state, later] * (later > joint) - after[state, earlier] * (earlier < joint))
        sagging = -sense * moment.at(self.line, self.at)[state, joint] > 0
        # The thrust that carries a ridge has only a small part across the rafter.
        steadies = (force < _LEAST_SHARE * load) & np.where(self.is_end, self._level[self.line], sagging)
        return np.asarray(against & ~steadies)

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

    def _ends_that_stay(self, carried: Flags, deflection: Piecewise) -> Flags:
        """Ends that hold the line down are carried too. Unlike a tip, they move less than the line bends."""
        end = np.flatnonzero(self.held & self.is_end & ~carried)
        earlier, later = _neighbours(carried, self.by_line)
        root, line = np.where(self.at[end] == 0, later[end], earlier[end]), self.line[end]
        at_root, at_end = (deflection.at(line, self.at[joint]) for joint in (root, end))
        between = deflection.at(
            line[:, None], self.at[root, None] + (self.at[end] - self.at[root])[:, None] * _QUARTERS
        )
        bow = np.abs(between - at_root[..., None] - (at_end - at_root)[..., None] * _QUARTERS).max(axis=(0, 2))
        movement = np.abs(at_end - at_root).max(axis=0)
        stays = np.zeros_like(carried)
        stays[end] = (movement <= bow) | (bow <= _NOISE * movement)
        return stays


def _neighbours(marked: Flags, by_line: Pieces) -> tuple[Ints, Ints]:
    """For each joint the nearest marked one before and after it on its line, or else the line's end."""
    joint, count = np.arange(len(marked)), len(marked)
    earlier = np.append(0, np.maximum.accumulate(np.where(marked, joint, 0))[:-1])
    later = np.append(np.minimum.accumulate(np.where(marked, joint, count)[::-1])[::-1][1:], count)
    return np.maximum(earlier, by_line.first[by_line.line]), np.minimum(later, by_line.last[by_line.line])
