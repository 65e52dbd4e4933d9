"""The deflections of a frame's beams, each over the span between the points that carry it."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.solution import Solution
from tragwerk.mechanics.structure import Structure
from tragwerk.model.frame import Frame
from tragwerk.model.holds import BUCKLING_DIRECTIONS
from tragwerk.sizing.deflection import limit_lengths, without_rigid_movement, worst_deflections
from tragwerk.sizing.demands import Deflections, Rows, SinkingEnd
from tragwerk.sizing.design.lengths import DesignLengths
from tragwerk.sizing.design.spans import LineJoints
from tragwerk.sizing.segments import Segments, containing

_NOISE = 1e-9
_LEVEL = 0.01


class ServiceStates(NamedTuple):
    """First-order solutions, each with the numbers of the combinations that are its load cases."""

    solutions: Iterable[tuple[Ints, Solution]]
    names: list[str]
    structure: Structure
    """That of the solutions."""


class _Plane:
    """The lines' bending about one axis, in every state."""

    def __init__(self, joints: LineJoints, carried: Flags, moved: Piecewise, lengths: DesignLengths) -> None:
        self.joints, self.carried, lines = joints, carried, lengths.lines
        spans = Segments.between(lines.lengths, joints.line[self.carried], joints.at[self.carried])
        self.spans, self.limits = spans.pieces, limit_lengths(spans)
        sideways = np.abs(joints.upward[self.spans.line]) < _LEVEL
        self.limits[1, sideways] = self.limits[0, sideways]
        self.span_of = self.spans.locate(lines.of, lines.begin + lines.member_lengths / 2)
        """By member."""
        bending = without_rigid_movement(moved, joints.knots(self.carried))
        pieces = bending.pieces
        self.pieces = Pieces(containing(self.spans, pieces), pieces.start, pieces.length)
        """With the spans as their lines."""
        downward = np.where(joints.upward[pieces.line] > 0, -1.0, 1.0)
        self.sinking = polynomials.scaled(bending.coefficients, pieces.length) * downward
        """(powers, states, pieces), each piece running from 0 to 1."""

    def worst(self) -> tuple[Ints, Floats, Floats]:
        """By span: the state, the size and the limiting length of its worst deflection."""
        found = worst_deflections(self.sinking, self.limits[:, self.pieces.line], self.pieces)
        state, span = _first_greatest(found.size / found.length), np.arange(len(self.spans))
        return state, found.size[state, span], found.length[state, span]


def beam_deflections(frame: Frame, lengths: DesignLengths, states: ServiceStates, limit: Floats) -> Deflections:
    """For each member that has a `limit`, a row for either plane, and one for both where they share its span."""
    numbers, solutions = zip(*states.solutions, strict=True)
    combination, member = np.concatenate(numbers), np.flatnonzero(~np.isnan(limit))
    planes: dict[int, _Plane] = {}
    for axis, (name, direction) in enumerate(zip(("My", "Mz"), BUCKLING_DIRECTIONS, strict=True)):
        if lengths.holds.analysed[axis, member].any():
            moment = _stacked([solution.force(name) for solution in solutions])
            moved = _stacked([solution.local_displacement(direction) for solution in solutions])
            joints = LineJoints(lengths.lines, lengths.holds, axis)
            moment, moved = (lengths.lines.joined(diagram, direction) for diagram in (moment, moved))
            planes[axis] = _Plane(joints, joints.carried(moment, moved, states.structure, member), moved, lengths)
    inertias = np.nan_to_num([frame.properties.of_section(name) for name in ("Iy", "Iz")])
    noise = _NOISE * max(float(np.abs(solution.displacements[..., :3]).max()) for solution in solutions)

    def rows(some: Ints, state: Ints, sizes: Floats, span: Floats) -> Rows:
        along_z, along_y = np.where(sizes > noise, sizes, 0.0) * inertias[:, some]
        return Rows(some, combination[state], {"along_z": along_z, "along_y": along_y, "span": span, "n": limit[some]})

    parts = []
    for axis, plane in planes.items():
        (state, size, length), span = plane.worst(), plane.span_of[member]
        parts.append(rows(member, state[span], np.eye(2)[axis, :, None] * size[span], length[span]))
    if len(planes) == 2:
        parts.append(rows(*_resultants(planes[0], planes[1], member, noise)))
    sunk = -np.concatenate([solution.displacements[..., 2] for solution in solutions]).min(axis=0)
    ends = [end for plane in planes.values() for end in _sinking_ends(plane, member, limit, sunk, frame.nodes.ids)]
    return Deflections(Rows.join(parts), states.names, ends)


def _stacked(diagrams: list[Piecewise]) -> Piecewise:
    return Piecewise(diagrams[0].pieces, np.concatenate([diagram.coefficients for diagram in diagrams], axis=1))


def _first_greatest(ratios: Floats) -> Ints:
    return np.asarray((ratios >= ratios.max(axis=0) * (1 - _NOISE)).argmax(axis=0))


def _resultants(about_y: _Plane, about_z: _Plane, member: Ints, noise: float) -> tuple[Ints, Ints, Floats, Floats]:
    """The members whose span is the same in both planes, with the state, the two parts and the limiting length."""
    first, second = about_y.span_of[member], about_z.span_of[member]
    same = (about_y.spans.start[first] == about_z.spans.start[second]) & (
        about_y.limits[0, first] == about_z.limits[0, second]
    )
    for plane, span in ((about_y, first), (about_z, second)):
        same &= plane.pieces.reduce(np.maximum, np.abs(plane.sinking).max(axis=(0, 1)))[span] > noise
    member, span, other = member[same], first[same], second[same]
    if not len(member):
        return member, member, np.zeros((2, 0)), np.zeros(0)
    squares = polynomials.add(*(polynomials.multiply(plane.sinking, plane.sinking) for plane in (about_y, about_z)))
    squares *= np.isin(about_y.pieces.line, span)
    found = worst_deflections(squares, np.ones((2, len(about_y.pieces))), about_y.pieces)
    state = _first_greatest(found.size)[span]
    piece, share = found.piece[state, span], found.share[state, span]
    parts = np.array([polynomials.evaluate(plane.sinking[:, state, piece], share) for plane in (about_y, about_z)])
    rises = (parts < 0).astype(np.intp)
    limits = about_y.limits[rises[0], span], about_z.limits[rises[1], other]
    return member, state, np.abs(parts), np.where(np.abs(parts[0]) >= np.abs(parts[1]), *limits)


def _sinking_ends(plane: _Plane, member: Ints, limit: Floats, sunk: Floats, nodes: list[str]) -> list[SinkingEnd]:
    """The ends of checked spans that sink by more than the span may deflect. `sunk` is by node."""
    joints, allowed = plane.joints, np.full(len(plane.spans), np.inf)
    np.minimum.at(allowed, plane.span_of[member], plane.limits[0, plane.span_of[member]] / limit[member])
    beside = np.minimum(*(allowed[plane.spans.locate(joints.line, joints.at, side)] for side in ("left", "right")))
    sinks = plane.carried & (np.abs(joints.upward[joints.line]) > _LEVEL) & (sunk[joints.node] > beside)
    found = zip(joints.node[sinks].tolist(), beside[sinks].tolist(), strict=True)
    return [SinkingEnd(nodes[node], float(sunk[node]), most) for node, most in found]
