"""The deflections of a frame's lines in one plane, each span from its chord."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.model.physical_members import PhysicalMembers
from tragwerk.sizing.deflection import following, limit_lengths, without_rigid_movement, worst_deflections
from tragwerk.sizing.design.spans import LineJoints
from tragwerk.sizing.segments import Segments, containing

_TIE = 1 - 1e-9


class WorstOfSpans(NamedTuple):
    """By span: its worst deflection."""

    state: Ints
    size: Floats
    length: Floats
    """That of which it may be 1 / n."""
    of_tip: Floats
    """Where it is that of a tip, its value along the local axis; elsewhere 0."""


class SpanDeflections:
    def __init__(self, joints: LineJoints, carried: Flags, moved: Piecewise, lines: PhysicalMembers) -> None:
        """`moved` is the movement across the lines, with the states as its batch."""
        self.joints, self.carried = joints, carried
        spans = Segments.between(lines.lengths, joints.line[carried], joints.at[carried])
        self.spans, self._tips, self.limits = spans.pieces, spans.tips, limit_lengths(spans)
        sideways = joints.sideways[self.spans.line]
        self.limits[1, sideways] = self.limits[0, sideways]
        self.span_of = self.spans.locate(lines.of, lines.begin + lines.member_lengths / 2)
        """By member."""
        bending = without_rigid_movement(moved, joints.knots(carried))
        pieces = bending.pieces
        self.pieces = Pieces(containing(self.spans, pieces), pieces.start, pieces.length)
        """With the spans as their lines."""
        self._downward = np.where(joints.upward > 0, -1.0, 1.0)
        self.sinking = polynomials.scaled(bending.coefficients, pieces.length) * self._downward[pieces.line]
        """(powers, states, pieces), each piece running from 0 to 1."""

    @cached_property
    def worst(self) -> WorstOfSpans:
        pieces, span = self.pieces, np.arange(len(self.spans))
        found = worst_deflections(self.sinking, self.limits[:, pieces.line], pieces)
        state = first_greatest(found.size / found.length)
        start, end = self.sinking[0, state, pieces.first], self.sinking[:, state, pieces.last].sum(axis=0)
        size, tip = found.size[state, span], start * self._tips[:, 0] + end * self._tips[:, 1]
        of_tip = tip * (np.abs(tip) >= size * _TIE) * self._downward[self.spans.line]
        return WorstOfSpans(state, size, found.length[state, span], of_tip)

    def tip_forces(self, span: int) -> tuple[Ints, Floats]:
        """The nodes and the global forces whose virtual work is the deflection of a span's tip from the chord."""
        joints = self.joints
        own = joints.are_knots(self.carried) & (joints.line == self.spans.line[span])
        tip = 0 if self._tips[span, 0] else -1
        forces = np.zeros(np.count_nonzero(own))
        forces[self.carried[own]] = -following(joints.knots(self.carried, own))[tip]
        forces[tip] = 1.0
        return joints.node[own], forces[:, None] * joints.across[own]


def first_greatest(ratios: Floats) -> Ints:
    """Along the first axis."""
    return np.asarray((ratios >= ratios.max(axis=0) * _TIE).argmax(axis=0))
