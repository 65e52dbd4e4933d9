"""Natural frequencies and modes, by the flexibility method.

A mode is the deflection under its own inertia forces: φ = ω² F M φ. The flexibility F is never formed. Each product
with it is a static solution on the structure's factor, which is exact along the members whatever their joints, taper or
ground. Only the inertia forces are approximated, on pieces that are cut until they are short beside the shortest wave.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Floats, Ints, ranges
from tragwerk.mechanics.deflected import DeflectedStructure, checked_kl, parts_for
from tragwerk.mechanics.eigenvalues import block_lanczos
from tragwerk.mechanics.failures import NotConverged, Unstable
from tragwerk.mechanics.loads import Loads, LoadSet
from tragwerk.mechanics.masses import Masses, MassPoints
from tragwerk.mechanics.model import BarModel
from tragwerk.mechanics.nonlinear import State
from tragwerk.mechanics.one_way import slackened
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.rigid_arms import turning_stiffness
from tragwerk.mechanics.slenderness import Slenderness
from tragwerk.mechanics.solution import Solution
from tragwerk.mechanics.structure import Structure, equilibrate

_PIECE_IN_RADIANS, _LONGEST_PIECE_IN_RADIANS = 1.5, 2.0
"""The part of a wave that a piece is cut to, and the most that it may span. The frequency is then right to 1e-5."""
_MOST_REFINEMENTS, _MOST_PARTS_AT_ONCE = 8, 8
_NUMBERS_PER_PIECE = 30
_EQUAL = 1e-6
_SAMPLES, _NEAR = np.linspace(0, 1, 9), 0.95


class NaturalModes(NamedTuple):
    """Modes in ascending order, each scaled so that its greatest global component of translation is +1."""

    frequencies: Floats
    """The natural frequencies, in hertz."""
    shapes: Solution
    """The modes as load cases, for their displacements at the nodes and along the members."""
    members: list[int | None]
    """The member that has the greatest translation between its nodes, if one does."""
    modal_masses: Floats
    """The integrals ∫ φ · φ dm."""
    participations: Floats
    """The effective mass along X, Y and Z, as a share of the whole mass. Shape: (modes, 3)."""


def natural_modes(
    structure: Structure, masses: Masses, count: int, stiffening: State | None = None, *, axial: bool = True
) -> NaturalModes | None:
    """The `count` lowest modes, or fewer where there are no more; None if no mass can move.

    The normal forces of the first-order state `stiffening` act as in buckling, and what is slack or lifted in it has no
    stiffness. Raises `Unstable` if the structure buckles. Without `axial`, beams do not vibrate along their axes.
    """
    model = structure.model
    held = structure.solve(LoadSet(model, 1).build()).indefinite
    masses = _cut(masses, _first_parts(model, masses, count))
    solve: Callable[[Loads], Solution] = structure.solve
    for _ in range(_MOST_REFINEMENTS):
        if stiffening is not None:
            masses, solve = _stiffened(stiffening, masses)
        points = MassPoints(model, masses, held, axial=axial)
        values, vectors = _eigenpairs(points, solve, count, _round_off(model, masses))
        if not len(values):
            return None
        radians = _radians(model, masses, 1 / np.sqrt(values[-1]), axial=axial)
        if radians.max() <= _LONGEST_PIECE_IN_RADIANS:
            return _scaled(points, solve(points.loads(vectors / values)), values, masses.total)
        masses = _cut(masses, np.ceil(radians / _PIECE_IN_RADIANS).clip(1, _MOST_PARTS_AT_ONCE).astype(np.intp))
    raise NotConverged("The natural frequencies did not settle as the members were subdivided.")


def _eigenpairs(
    points: MassPoints, solve: Callable[[Loads], Solution], count: int, least: float
) -> tuple[Floats, Floats]:
    """The greatest values of 1 / ω², and their vectors."""
    model = points.model
    if not points.size:
        return np.empty(0), np.empty((0, 0))

    def apply(vectors: Floats) -> Floats:
        model.allow(vectors.shape[1] * len(points.pieces) * model.plane_count * _NUMBERS_PER_PIECE)
        return points.read(solve(points.loads(vectors)))

    return block_lanczos(apply, points.size, count, least, model.allow)


def _stiffened(state: State, masses: Masses) -> tuple[Masses, Callable[[Loads], Solution]]:
    """The masses, cut where the structure is subdivided, and the way to solve it under the state's normal forces."""
    first, model = state.solution, state.solution.model
    if state.floating:
        raise Unstable("slack", members=np.flatnonzero(state.slack).tolist())
    normal_force = first.force("N")[0]
    kl = checked_kl(Slenderness(model, normal_force))
    member, rank = ranges(parts := parts_for(model, kl))
    masses = masses.cut(member, rank * (model.lengths / parts)[member]).cut(
        normal_force.pieces.line, normal_force.pieces.start
    )
    deflected = DeflectedStructure(first, masses.density.pieces, kl)
    elements, fine = deflected.elements(normal_force, turning_stiffness(first)), deflected.subdivision
    elements.stiffness = slackened(elements.stiffness, state.slack[fine.parent], 0.0)
    factor = deflected.factorize(elements.stiffness)

    def solve(loads: Loads) -> Solution:
        loads = fine.loads(loads)
        held, forces = elements.fixed_end_forces(loads)
        movement, forces = equilibrate(deflected.assembly, elements, factor, loads, forces, refine=True)
        return Solution(deflected.assembly, elements, loads, movement, forces, held, fine)

    return masses, solve


def _first_parts(model: BarModel, masses: Masses, count: int) -> Ints:
    """Enough parts of each piece for the beams to have `count` shapes at all."""
    pieces = masses.density.pieces
    lengths = pieces.length * (np.any(masses.density.coefficients, axis=0) & ~model.is_bar[pieces.line])
    return np.asarray(np.ceil(lengths * (count + 1) / (lengths.sum() or 1.0) * 1.6).clip(min=1).astype(np.intp))


def _cut(masses: Masses, parts: Ints) -> Masses:
    pieces: Pieces = masses.density.pieces
    piece, rank = ranges(parts)
    return masses.cut(pieces.line[piece], pieces.start[piece] + rank * (pieces.length / parts)[piece])


def _radians(model: BarModel, masses: Masses, omega: float, *, axial: bool) -> Floats:
    """The part of a wave of bending, shear or stretching that each piece spans at the circular frequency `omega`."""
    pieces, coefficients = masses.density.pieces, masses.density.coefficients
    inertia = omega**2 * np.maximum(coefficients[0], polynomials.evaluate(coefficients, pieces.length)).clip(min=0)
    shear = pieces.per_piece(model.by_plane(model.GAz, model.GAy).min(axis=0))
    squared = np.sqrt(inertia / pieces.per_piece(model.least_bending_stiffness)) + inertia / shear
    if axial:
        squared = np.maximum(squared, inertia / pieces.per_piece(model.EA + 0 * model.lengths))
    return np.asarray(np.sqrt(squared) * pieces.length * ~model.is_bar[pieces.line])


def _round_off(model: BarModel, masses: Masses) -> float:
    """The 1 / ω² that round-off gives a point mass which stands on a support."""
    flexibility = model.lengths**3 / model.least_bending_stiffness * ~model.is_bar
    return 1e-15 * float(masses.points.sum() * flexibility.max())


def _scaled(points: MassPoints, shapes: Solution, values: Floats, total: float) -> NaturalModes:
    modes, (greatest, members) = np.arange(len(values)), _greatest_translations(shapes)
    vectors = points.read(shapes) / greatest
    modal_masses = (vectors**2).sum(axis=0)
    participations = (vectors.T @ points.translations) ** 2 / (modal_masses[:, None] * total)
    frequencies = 1 / (2 * np.pi * np.sqrt(values))
    return NaturalModes(frequencies, shapes.take(modes, 1 / greatest), members, modal_masses, participations)


def _greatest_translations(shapes: Solution) -> tuple[Floats, list[int | None]]:
    """Each mode's greatest global component of translation, and the member that has it if no node does."""
    model = shapes.model
    directions = model.freedoms[: model.dimensions]
    at_nodes = shapes.displacements[:, :, directions].reshape(shapes.loads.case_count, -1)
    along = [shapes.displacement(np.eye(3)[axis]) for axis in directions]
    pieces, terms = along[0].pieces, max(len(moved.coefficients) for moved in along)
    unit = np.zeros((terms, len(at_nodes), len(pieces), len(along)))
    for axis, moved in enumerate(along):
        unit[: len(moved.coefficients), ..., axis] = polynomials.scaled(moved.coefficients, pieces.length)
    sampled = np.abs(np.tensordot(np.vander(_SAMPLES, terms, increasing=True), unit, 1)).max(axis=0)
    sampled[:, model.is_bar[pieces.line]] = 0.0
    greatest, members = [], []
    for mode, nodal in enumerate(at_nodes):
        # Only the pieces that come near the greatest are searched exactly.
        piece, direction = np.nonzero(sampled[mode] > _NEAR * max(sampled[mode].max(), np.abs(nodal).max()))
        candidates = nodal
        if len(piece):
            lines = Pieces(np.arange(len(piece)), np.zeros(len(piece)), np.ones(len(piece)))
            found = Piecewise(lines, unit[:, mode, piece, direction]).extremes()
            candidates = np.append(nodal, np.where(found.max >= -found.min, found.max, found.min))
        first = int((np.abs(candidates) >= (1 - _EQUAL) * np.abs(candidates).max()).argmax())
        greatest.append(candidates[first])
        members.append(None if first < len(nodal) else int(pieces.line[piece[first - len(nodal)]]))
    return np.array(greatest), members
