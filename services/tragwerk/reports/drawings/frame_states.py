"""A frame's diagrams for drawing. Its answer may hold only end forces, so the route's own solver is asked again."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tragwerk.frames.request import FrameRequest
from tragwerk.frames.translation import translate
from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Floats, Ints, ranges
from tragwerk.mechanics.model import FORCES
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.solution import Solution
from tragwerk.model.solving import solve_frame
from tragwerk.reports.drawings.member_forces import Trace
from tragwerk.wire.context import Context
from tragwerk.wire.conversion import to_si
from tragwerk.wire.dimensions import DISPLACEMENT, FORCE, MOMENT

_MOST_POINTS = 12_000
_MOST_ENVELOPED, _MOST_ENVELOPED_ONE_BY_ONE = 20_000, 40
_ROUND_OFF = 1e-8


class Force(NamedTuple):
    """One force in the user's units: points for its curve, and its exact ends and extremes on each member."""

    trace: Trace
    exact: Trace


class Shape(NamedTuple):
    """Global movements (points, 3) at points of members, in order along each."""

    member: Ints
    share: Floats
    movement: Floats
    nodes: Floats | None = None
    """The nodes' movements (n, 3), with which offsets and rigid links are drawn."""


class DrawnState(NamedTuple):
    forces: dict[str, Force]
    """Those that are more than round-off."""
    shape: Shape
    farthest: Shape
    """The one point that moves most."""
    reactions: dict[int, Floats]


class Resolver:
    def __init__(self, request: FrameRequest, context: Context) -> None:
        self._context = context
        self._translation = translation = replace(translate(to_si(request, context.units), context), buckling_modes=0)
        self._model = model = translation.frame.model
        assert translation.loads is not None
        self._loads, pieces = translation.loads, translation.loads.pieces
        if len(pieces) > 2 * _MOST_POINTS:
            pieces = Pieces(np.arange(model.member_count), np.zeros(model.member_count), model.lengths)
        per_member = np.clip(_MOST_POINTS // model.member_count, 2, 20)
        steps = np.ceil(per_member * pieces.length / model.lengths[pieces.line]).astype(np.intp)
        piece, rank = ranges(steps + 1)
        self._member = pieces.line[piece]
        self._x = pieces.start[piece] + pieces.length[piece] * rank / steps[piece]
        self._ends_piece = rank == steps[piece]
        self._share = self._x / model.lengths[self._member]

    def can_envelope(self, results: int) -> bool:
        one_by_one = self._translation.second_order or not self._model.is_linear
        work = results * max(len(self._loads.pieces), len(self._x) // 20)
        return work <= _MOST_ENVELOPED and (results <= _MOST_ENVELOPED_ONE_BY_ONE or not one_by_one)

    def states(self, ids: Sequence[str]) -> Iterator[DrawnState]:
        units, supported = self._context.units, self._translation.frame.supported.tolist()
        scales = np.repeat([units.scale(FORCE), units.scale(MOMENT)], 3)
        arms = np.repeat([1.0, self._model.size], 3)
        for solution in self._solutions(ids):
            forces = {name: self.forces(solution, name) for name in FORCES}
            moves = [solution.displacement(axis) * (1 / units.scale(DISPLACEMENT)) for axis in self._directions()]
            for case in range(len(solution.reactions)):
                own = {name: both[case] for name, both in forces.items() if both[case].exact.size}
                held = solution.reactions[case, supported]
                held = held * (np.abs(held) > _ROUND_OFF * solution.load_size[case] * arms) / scales
                nodal = solution.displacements[case, :, :3] / units.scale(DISPLACEMENT)
                shapes = self._shapes([move[case] for move in moves], nodal)
                yield DrawnState(own, *shapes, dict(zip(supported, held, strict=True)))

    def envelope(self, ids: Sequence[str]) -> dict[str, Force]:
        """The bounds of each force over the results. A member's extremes are the exact values."""
        found: dict[str, list[Force]] = {name: [] for name in FORCES}
        for solution in self._solutions(ids):
            for name, forces in found.items():
                forces += self.forces(solution, name)
        return envelope_of(found)

    def buckled(self, result: str) -> Shape | None:
        """The first mode along the members; None if it is that of a single pin-ended bar."""
        chosen = replace(self._translation.only([result]), second_order=False, buckling_modes=1)
        modes = next(solve_frame(chosen, self._context, combinations_only=True)).buckling
        return mode_along_members(modes[0].deflection, 0) if modes and modes[0].deflection else None

    def _directions(self) -> Floats:
        return np.eye(3)[[0, 2] if self._model.dimensions == 2 else [0, 1, 2]]

    def _solutions(self, ids: Sequence[str]) -> Iterator[Solution]:
        results = solve_frame(self._translation.only(ids), self._context, combinations_only=True)
        return (solved.solution for solved in results)

    def _sampled(self, diagram: Piecewise) -> Floats:
        return np.where(self._ends_piece, diagram.at(self._member, self._x, "left"), diagram.at(self._member, self._x))

    def forces(self, solution: Solution, name: str) -> list[Force]:
        """By load case of the solution."""
        model, is_moment = self._model, name in FORCES[3:]
        noise = _ROUND_OFF * solution.load_size * (model.size if is_moment else 1.0)
        diagram, members = solution.force(name), np.arange(model.member_count)
        found, scale = diagram.extremes(), self._context.units.scale(MOMENT if is_moment else FORCE)
        values = np.stack([found.max, found.min, diagram.at(members, 0.0), diagram.at(members, model.lengths)], axis=1)
        places = np.stack([found.max_at, found.min_at, 0 * found.max_at, 0 * found.max_at + model.lengths], axis=1)
        values = np.where(np.abs(values) > noise[:, None, None], values / scale, 0.0)
        return [
            Force(
                Trace(self._member, self._share, curve[None] / scale),
                Trace(np.tile(members, 4), (place / model.lengths).ravel(), value.reshape(1, -1)),
            )
            for curve, place, value in zip(self._sampled(diagram), places, values, strict=True)
        ]

    def _shapes(self, moves: Sequence[Piecewise], nodal: Floats) -> tuple[Shape, Shape]:
        """A bar is drawn straight between its nodes, since one that is slack does not follow them."""
        model, directions = self._model, self._directions()
        ends = nodal[model.ends]
        straight = ends[self._member, 0] + self._share[:, None] * np.diff(ends, axis=1)[self._member, 0]
        curved = np.column_stack([self._sampled(move) for move in moves]) @ directions
        shape = Shape(self._member, self._share, np.where(model.is_bar[self._member, None], straight, curved), nodal)

        first, *others = (Piecewise(m.pieces, polynomials.multiply(m.coefficients, m.coefficients)) for m in moves)
        squares = sum(others, first).extremes()
        point = np.array([np.linalg.norm(shape.movement, axis=1).argmax()])
        member = np.array([np.where(model.is_bar, -1.0, squares.max).argmax()])
        if model.is_bar[member] or squares.max[member] < (shape.movement[point] ** 2).sum():
            return shape, Shape(shape.member[point], shape.share[point], shape.movement[point])
        at = squares.max_at[member]
        farthest = np.column_stack([move.at(member, at) for move in moves]) @ directions
        return shape, Shape(member, at / model.lengths[member], farthest)


def envelope_of(found: Mapping[str, Sequence[Force]]) -> dict[str, Force]:
    """The bounds of each force over its states, where they are more than round-off."""
    bounds = {name: _bounds(forces) for name, forces in found.items()}
    return {name: force for name, force in bounds.items() if force.exact.size}


def mode_along_members(modes: Solution, case: int) -> Shape:
    """The movement at evenly spaced points of each member, in the mode that is this load case of a solution."""
    model = modes.model
    count = int(np.clip(_MOST_POINTS // model.member_count, 2, 25))
    member, share = np.arange(model.member_count).repeat(count), np.tile(np.linspace(0, 1, count), model.member_count)
    moves = [modes.local_displacement(axis)[case].at(member, share * model.lengths[member]) for axis in range(3)]
    curved = np.einsum("ip,pij->pj", moves, model.axes[member])
    nodal = modes.displacements[case, :, :3]
    start, end = nodal[model.ends[member].T]
    return Shape(
        member, share, np.where(model.is_bar[member, None], start + share[:, None] * (end - start), curved), nodal
    )


def _bounds(forces: Sequence[Force]) -> Force:
    """The exact values are in four rows: each member's greatest and least, and those at its start and end."""
    curves = np.concatenate([force.trace.curves for force in forces])
    values = np.array([force.exact.curves.reshape(4, -1) for force in forces])
    shares = np.array([force.exact.share.reshape(4, -1) for force in forces])
    members, high, low, share = np.arange(values.shape[2]), values.max(axis=0), values.min(axis=0), shares[0].copy()
    share[0], share[1] = (
        shares[values[:, 0].argmax(axis=0), 0, members],
        shares[values[:, 1].argmin(axis=0), 1, members],
    )
    high[1], low[0] = low[1], high[0]
    exact = Trace(forces[0].exact.member, share.ravel(), np.array([high.ravel(), low.ravel()]))
    return Force(forces[0].trace._replace(curves=np.array([curves.max(axis=0), curves.min(axis=0)])), exact)
