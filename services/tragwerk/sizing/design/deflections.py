"""The deflections of a frame's beams, each over the span between the points that carry it."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.loads import LoadSet
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.solution import Solution
from tragwerk.mechanics.structure import Structure
from tragwerk.model.frame import Frame
from tragwerk.model.holds import BUCKLING_DIRECTIONS
from tragwerk.sizing.deflection import worst_deflections
from tragwerk.sizing.demands import Deflections, Rows, SinkingEnd
from tragwerk.sizing.design.lengths import DesignLengths
from tragwerk.sizing.design.span_deflections import SpanDeflections, first_greatest
from tragwerk.sizing.design.spans import LineJoints
from tragwerk.sizing.stiffening import Movements, virtual_work

_NOISE = 1e-9


class ServiceStates(NamedTuple):
    """First-order solutions, each with the numbers of the combinations that are its load cases."""

    solutions: Iterable[tuple[Ints, Solution]]
    names: list[str]
    structure: Structure
    """That of the solutions."""


def beam_deflections(
    frame: Frame, lengths: DesignLengths, states: ServiceStates, limit: Floats, sized_group: Ints
) -> Deflections:
    """For each member that has a `limit`, a row for either plane, and one for both where they share its span.

    `sized_group` is the number of each member's group if that is sized, and else -1.
    """
    numbers, solutions = zip(*states.solutions, strict=True)
    combination, member = np.concatenate(numbers), np.flatnonzero(~np.isnan(limit))
    planes: dict[int, SpanDeflections] = {}
    for axis, (name, direction) in enumerate(zip(("My", "Mz"), BUCKLING_DIRECTIONS, strict=True)):
        if lengths.holds.analysed[axis, member].any():
            moment = _stacked([solution.force(name) for solution in solutions])
            moved = _stacked([solution.local_displacement(direction) for solution in solutions])
            joints = LineJoints(lengths.lines, lengths.holds, frame.model.axes, axis)
            moment, moved = (lengths.lines.joined(diagram, direction) for diagram in (moment, moved))
            planes[axis] = SpanDeflections(
                joints, joints.carried(moment, moved, states.structure, member), moved, lengths.lines
            )
    inertias = np.nan_to_num([frame.properties.of_section(name) for name in ("Iy", "Iz")])
    noise = _NOISE * max(float(np.abs(solution.displacements[..., :3]).max()) for solution in solutions)

    def rows(some: Ints, state: Ints, sizes: Floats, span: Floats) -> Rows:
        along_z, along_y = np.where(sizes > noise, sizes, 0.0) * inertias[:, some]
        return Rows(some, combination[state], {"along_z": along_z, "along_y": along_y, "span": span, "n": limit[some]})

    parts = []
    for axis, plane in planes.items():
        (state, size, length, _), span = plane.worst, plane.span_of[member]
        parts.append(rows(member, state[span], np.eye(2)[axis, :, None] * size[span], length[span]))
    if len(planes) == 2:
        parts.append(rows(*_resultants(planes[0], planes[1], member, noise)))
    sunk = -np.concatenate([solution.displacements[..., 2] for solution in solutions]).min(axis=0)
    ends = [end for plane in planes.values() for end in _sinking_ends(plane, member, limit, sunk, frame.nodes.ids)]
    joined = Rows.join(parts)
    # A group that is sized alone can only help itself.
    if sized_group.max() < 1:
        return Deflections(joined, states.names, ends)
    tips = _worst_at_tips(list(planes.values()), joined, inertias, sized_group, noise)
    if not tips:
        return Deflections(joined, states.names, ends)
    levered = np.isin(joined.member, [tip.member for tip in tips])
    worst = {sized_group[tip.member]: tip for tip in sorted(tips, key=lambda tip: tip.utilization)}
    return Deflections(
        joined, states.names, ends, levered, _movements(list(worst.values()), solutions, states.structure)
    )


class _Tip(NamedTuple):
    """A member whose worst deflection is that of its span's tip."""

    member: int
    utilization: float
    plane: SpanDeflections


def _worst_at_tips(
    planes: list[SpanDeflections], rows: Rows, inertias: Floats, sized_group: Ints, noise: float
) -> list[_Tip]:
    with np.errstate(invalid="ignore"):
        parts = np.nan_to_num([rows.columns["along_z"], rows.columns["along_y"]] / inertias[:, rows.member])
    utilization = np.zeros(len(sized_group))
    np.maximum.at(utilization, rows.member, np.hypot(*parts) * rows.columns["n"] / rows.columns["span"])
    governing = np.argmax([(plane.worst.size / plane.worst.length)[plane.span_of] for plane in planes], axis=0)
    sought = (sized_group >= 0) & (utilization > 0)
    return [
        _Tip(int(member), float(utilization[member]), plane)
        for number, plane in enumerate(planes)
        for member in np.flatnonzero(
            sought & (governing == number) & (np.abs(plane.worst.of_tip) > noise)[plane.span_of]
        )
    ]


def _movements(tips: list[_Tip], solutions: Sequence[Solution], structure: Structure) -> Movements:
    """With the part that each member of the frame has in them."""
    cases = [(solution, case) for solution in solutions for case in range(solution.loads.case_count)]
    structure.model.allow(len(tips) * structure.model.member_count)
    work = []
    for member, utilization, plane in tips:
        span, virtual = int(plane.span_of[member]), LoadSet(structure.model, 1)
        nodes, forces = plane.tip_forces(span)
        virtual.node(0, nodes, np.pad(forces, ((0, 0), (0, 3))))
        solution, case = cases[plane.worst.state[span]]
        by_member = virtual_work(solution.take(np.array([case])), structure.solve(virtual.build()))
        work.append(by_member[0] * utilization / plane.worst.of_tip[span])
    return Movements(np.array([tip.utilization for tip in tips]), np.array(work))


def _stacked(diagrams: list[Piecewise]) -> Piecewise:
    return Piecewise(diagrams[0].pieces, np.concatenate([diagram.coefficients for diagram in diagrams], axis=1))


def _resultants(
    about_y: SpanDeflections, about_z: SpanDeflections, member: Ints, noise: float
) -> tuple[Ints, Ints, Floats, Floats]:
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
    state = first_greatest(found.size)[span]
    piece, share = found.piece[state, span], found.share[state, span]
    parts = np.array([polynomials.evaluate(plane.sinking[:, state, piece], share) for plane in (about_y, about_z)])
    rises = (parts < 0).astype(np.intp)
    limits = about_y.limits[rises[0], span], about_z.limits[rises[1], other]
    return member, state, np.abs(parts), np.where(np.abs(parts[0]) >= np.abs(parts[1]), *limits)


def _sinking_ends(
    plane: SpanDeflections, member: Ints, limit: Floats, sunk: Floats, nodes: list[str]
) -> list[SinkingEnd]:
    """The ends of checked spans that sink by more than the span may deflect. `sunk` is by node."""
    joints, allowed = plane.joints, np.full(len(plane.spans), np.inf)
    np.minimum.at(allowed, plane.span_of[member], plane.limits[0, plane.span_of[member]] / limit[member])
    beside = np.minimum(*(allowed[plane.spans.locate(joints.line, joints.at, side)] for side in ("left", "right")))
    sinks = plane.carried & ~joints.sideways[joints.line] & (sunk[joints.node] > beside)
    found = zip(joints.node[sinks].tolist(), beside[sinks].tolist(), strict=True)
    return [SinkingEnd(nodes[node], float(sunk[node]), most) for node, most in found]
