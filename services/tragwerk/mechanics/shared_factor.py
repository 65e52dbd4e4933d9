"""Second-order theory for many load cases at once, as columns on one factor.

Members stay whole (`beam_columns`). Compression only softens, so one factor with each member's greatest compression
proves every load case stable. Made beforehand with a margin, it is the iteration's matrix too. Anderson's acceleration
(Walker and Ni, 2011) makes up for its being no case's own. A case that this does not settle or prove is left to
`nonlinear`, which alone says that a structure buckles.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.mechanics.beam_columns import BeamColumns, covers, tension_range
from tragwerk.mechanics.element_vectors import ROD
from tragwerk.mechanics.elements import beam_tension
from tragwerk.mechanics.flattening import bow_forces, snapped, turning_strain
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.solution import Deflected, Solution
from tragwerk.mechanics.solver import Factor, NotPositiveDefinite
from tragwerk.mechanics.structure import Structure

_MARGIN = 0.1
_MOST_ITERATIONS = 40
_MEMORY = 8
_LEAST_SOFTNESS = 1e-9
"""Softer structures need the refinement of `structure.equilibrate`."""


class Together(NamedTuple):
    """The outcome for all load cases."""

    solution: Solution
    solved: Flags
    """The load cases for which `solution` holds."""
    flattening: Callable[[], Floats]
    """Estimates `nonlinear.State.flattening`."""


def solve_together(
    structure: Structure, first: Solution, bow: Floats | None = None, tolerance: float = 1e-9
) -> Together | None:
    """The second-order solution, from the `first`-order one. With a `bow`, that and the turning act too.

    The movements settle to this `tolerance`. None if the method does not apply to this structure.
    """
    if not covers(structure.elements) or first.loads.line_couple is not None or structure.softness < _LEAST_SOFTNESS:
        return None
    with np.errstate(all="ignore"):
        return _Iteration(structure, first, bow).solve(tolerance)


class _Iteration:
    """Tensions are (m, cases), and each member's mean."""

    def __init__(self, structure: Structure, first: Solution, bow: Floats | None) -> None:
        self.structure, self.first, self.bow = structure, first, bow
        self.assembly, self.elements, self.model = structure.assembly, structure.elements, structure.model
        self.first_tension = first.mean_normal_forces.T
        normal_force = first.force("N")
        extremes = normal_force.extremes()
        is_beam = ~self.model.is_bar[:, None]
        self.dip = (extremes.min.T - self.first_tension) * is_beam
        least, greatest = tension_range(self.elements)
        self.range = least - self.dip, greatest - (extremes.max.T - self.first_tension) * is_beam
        coefficients = normal_force.coefficients
        used = np.flatnonzero(coefficients.any(axis=(1, 2))).max(initial=0) + 1
        self.first_diagram = Piecewise(normal_force.pieces, coefficients[:used])
        self.rod = self.elements.stiffness[:, :, 3, 3, None]

    def solve(self, tolerance: float) -> Together:
        first, assembly = self.first, self.assembly
        tension = self.first_tension
        # A case that is past buckling under its first-order forces must not wander to some remote equilibrium.
        hopeful = self._within_range(tension)
        sizes = np.abs(tension[:, hopeful])
        proven = (tension + self.dip)[:, hopeful].min(axis=1, initial=np.inf) if hopeful.any() else 0 * tension[:, 0]
        proven = proven - _MARGIN * (sizes.max(axis=1, initial=0.0) + 0.01 * sizes.max(initial=0.0))
        factor = self._factorize(proven)
        if factor is None:
            factor, proven = self.structure.factor, proven + np.inf
            hopeful = self._stable(tension, hopeful)
        applied = assembly.from_components(first.loads.nodal)
        reach = np.where(assembly.is_translation, 1.0, np.median(self.model.lengths))[:, None]
        movement, held, anderson = first.movement, first.held_forces, _Anderson()
        for _ in range(_MOST_ITERATIONS):
            felt = np.clip(tension, *self.range) * hopeful
            along = self._along(felt, hopeful)
            members, nodes = BeamColumns(self.elements, felt), assembly.straining(movement)
            held = members.corrected(held, members.own_movement(nodes, held), first.loads, along)
            own = members.own_movement(nodes, held)
            forces = members.forces(own, held)
            strain = 0.0 if self.bow is None else turning_strain(self.model, own, self.bow)
            added = self._rod_forces(movement - first.movement, strain)
            forces[:, :, ROD] = first.end_forces[:, :, ROD] + np.stack([-added, added], axis=2)
            pushes = applied if self.bow is None else applied + assembly.at_nodes(bow_forces(felt, self.bow))
            step = assembly.solve(factor, pushes - assembly.resistance(forces, movement))
            misfit = self.first_tension + added[0] + self._rod_forces(step, 0.0)[0] - tension
            error = np.maximum(_share(step * reach, movement * reach), _share(misfit, forces[0, :, [1, 3]]) / 100)
            hopeful &= np.isfinite(error)
            if (error[hopeful] <= tolerance).all():
                break
            step[:, ~hopeful], misfit[:, ~hopeful], held[..., ~hopeful] = 0.0, 0.0, 0.0
            both = anderson.next(np.vstack([movement + step, tension + misfit]), step * reach)
            movement, tension = both[: len(step)], both[len(step) :]
        solved = hopeful & (error <= tolerance) & self._within_range(tension)
        if self.bow is not None:
            solved &= ~snapped(self.model, own, self.first_tension, tension)
        doubtful = solved & (tension + self.dip < proven[:, None]).any(axis=0)
        solved &= ~doubtful | self._stable(tension, doubtful)
        gaps = own - nodes
        gaps[:, :, ROD] = (self.elements.own_movement(nodes, first.held_forces) - nodes)[:, :, ROD]
        loads = first.loads if self.bow is None else replace(first.loads, nodal=assembly.to_components(pushes))
        solution = Solution(assembly, self.elements, loads, movement, forces, held, deflected=Deflected(along, gaps))
        return Together(solution, solved, partial(self._flattening, factor, own, forces))

    def _within_range(self, tension: Floats) -> Flags:
        return np.asarray(((tension >= self.range[0]) & (tension <= self.range[1])).all(axis=0))

    def _along(self, tension: Floats, cases: Flags) -> Floats:
        """The loads fix how a normal force varies about its mean."""
        pieces, coefficients = self.first_diagram.pieces, self.first_diagram.coefficients.copy()
        coefficients[0] += pieces.per_piece((tension - self.first_tension).T)
        return beam_tension(self.model, Piecewise(pieces, coefficients) * cases[:, None])

    def _rod_forces(self, movement: Floats, strain: Floats | float) -> Floats:
        """The normal forces and torques of a movement, with a further `strain`. Shape: (planes, m, cases)."""
        transformation = self.assembly.transformation
        stretch = ((transformation[:, :, 3:4] - transformation[:, :, :1]) @ movement[self.assembly.numbers])[:, :, 0]
        stretch[0] += strain * self.model.lengths[:, None]
        forces: Floats = self.rod * stretch
        return forces

    def _factorize(self, tension: Floats) -> Factor | None:
        """The factor under one constant tension for each member; None if that is not shown to be stable."""
        least, greatest = tension_range(self.elements)
        if (tension < least[:, 0]).any():
            return None
        members = BeamColumns(self.elements, np.minimum(tension[:, None], greatest))
        if not members.hinged_members_stand():
            return None
        try:
            return self.assembly.factorize(self.assembly.blocks(members.stiffness()))
        except NotPositiveDefinite:
            return None

    def _stable(self, tension: Floats, cases: Flags) -> Flags:
        """Those of the `cases` that are shown to be stable: all by one factor, or else half by half."""
        if not cases.any() or self._factorize((tension + self.dip)[:, cases].min(axis=1)) is not None:
            return cases.copy()
        if cases.sum() == 1:
            return np.zeros_like(cases)
        early = cases.cumsum() <= cases.sum() // 2
        return self._stable(tension, cases & early) | self._stable(tension, cases & ~early)

    def _flattening(self, factor: Factor, own: Floats, forces: Floats) -> Floats:
        assembly, strain = self.assembly, turning_strain(self.model, own)
        pulls = np.zeros(forces.shape)
        pulls[0, :, 3] = self.rod[0] * strain * self.model.lengths[:, None]
        pulls[0, :, 0] = -pulls[0, :, 3]
        added = self._rod_forces(assembly.solve(factor, -assembly.at_nodes(pulls)), strain)[0]
        return _share(np.minimum(added, 0.0) * (forces[0, :, 3] < 0), forces[0, :, [1, 3]])


def _share(part: Floats, whole: Floats) -> Floats:
    """The greatest magnitude of `part` over that of `whole`."""
    sizes = [np.abs(values).reshape(-1, values.shape[-1]).max(axis=0) for values in (part, whole)]
    return np.asarray(sizes[0] / (sizes[1] + np.finfo(float).tiny))


class _Anderson:
    """Mixes the last iterates of each column, so that their mixed step is least."""

    def __init__(self) -> None:
        self.last: tuple[Floats, Floats] | None = None
        self.moves: list[Floats] = []
        self.changes: list[Floats] = []

    def next(self, values: Floats, step: Floats) -> Floats:
        last, self.last = self.last, (values, step)
        if last is None:
            return values
        self.moves = [*self.moves, (values - last[0]).T][-_MEMORY:]
        self.changes = [*self.changes, (step - last[1]).T][-_MEMORY:]
        changes = np.stack(self.changes, axis=1)
        gram = changes @ changes.swapaxes(1, 2)
        gram += np.eye(len(self.moves)) * (1e-10 * gram + 1e-300)
        weights = np.nan_to_num(np.linalg.solve(gram, changes @ step.T[..., None]))
        return np.asarray(values - (weights.swapaxes(1, 2) @ np.stack(self.moves, axis=1))[:, 0].T)
