"""Linear analysis: factorise once, then solve any number of load cases."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.assembly import Assembly
from tragwerk.mechanics.element_vectors import end_forces
from tragwerk.mechanics.elements import Elements
from tragwerk.mechanics.failures import Unstable
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.mechanisms import factorize_stable
from tragwerk.mechanics.model import BarModel
from tragwerk.mechanics.rigid import RigidConstraints
from tragwerk.mechanics.solution import Solution
from tragwerk.mechanics.solver import Factor
from tragwerk.mechanics.subdivision import Subdivision

_WORTH_REFINING = 1e-6
_IMPRECISE = 1e-13
_MOST_REFINEMENTS = 12


class Structure:
    """A stable model, ready for loads. Raises `Unstable` if it is not. One-way members and supports hold both ways.

    Members on elastic ground are subdivided. `elements`, `assembly` and `factor` are then those of the finer model.
    """

    def __init__(self, model: BarModel, *, like: "Structure | None" = None) -> None:
        """A structure `like` this one differs only in its members' stiffness, and lends its numbering and ordering."""
        self.model = solved = model
        self._ground = None
        if model.foundation is not None:
            self._ground = Subdivision(model, model.ground_parts, model.pieces())
            solved, like = self._ground.model, None
        with self._blaming_whole_members():
            self.elements = Elements(solved)
            self.assembly: Assembly = (
                Assembly(solved, self.elements.released) if like is None else like.assembly.of(solved)
            )
            self.factor, self.softness = factorize_stable(self.assembly, self.elements.stiffness)
        self._rigid = RigidConstraints(self.assembly, self.elements, self.factor) if self.elements.is_rigid else None

    @property
    def imprecise(self) -> bool:
        """Whether the stiffnesses differ so much that the user should be warned."""
        return self.softness < _IMPRECISE

    def solve(self, loads: Loads) -> Solution:
        """The solution of all load cases. Raises `Unstable` for a load that nothing carries."""
        if self._ground is None:
            return self._solve(loads, None)
        subdivision = Subdivision(self.model, self.model.ground_parts, loads.pieces)
        with self._blaming_whole_members():
            return self._solve(subdivision.loads(loads), subdivision)

    @contextmanager
    def _blaming_whole_members(self) -> Iterator[None]:
        try:
            yield
        except Unstable as error:
            raise (error if self._ground is None else self._ground.blamed(error)) from None

    def _solve(self, loads: Loads, subdivision: Subdivision | None) -> Solution:
        assembly, elements = self.assembly, self.elements
        held, forces = elements.fixed_end_forces(loads)
        refine = self.softness < _WORTH_REFINING
        movement, forces = equilibrate(assembly, elements, self.factor, loads, forces, refine=refine)
        if self._rigid is not None:
            added, constraint_forces = self._rigid.correction(loads, movement)
            movement += added
            forces += elements.stiffness @ assembly.straining(added) + constraint_forces
        solution = Solution(assembly, elements, loads, movement, forces, held, subdivision)
        solution.refuse_dropped_loads()
        return solution


def equilibrate(
    assembly: Assembly, elements: Elements, factor: Factor, loads: Loads, fixed_end_forces: Floats, *, refine: bool
) -> tuple[Floats, Floats]:
    """The movement of the nodes and the members' end forces.

    Refinement adds to the forces themselves, so a stiff member's force does not depend on the last digits of a
    large movement.
    """
    applied = assembly.from_components(loads.nodal)
    stiffness, forces = elements.stiffness, fixed_end_forces
    if loads.movement is None:
        movement = np.zeros(applied.shape)
    else:
        movement = assembly.prescribed(loads.movement)
        forces = forces + end_forces(stiffness, assembly.straining(movement))
    for _ in range(_MOST_REFINEMENTS):
        step = assembly.solve(factor, applied - assembly.resistance(forces, movement))
        movement += step
        forces = forces + end_forces(stiffness, assembly.straining(step, unturned=refine and elements.tension is None))
        if not refine:
            return movement, forces
        # Where the loads cancel at every node, the movement is itself round-off.
        noise = 1e-12 * assembly.model.size if loads.on_members or loads.movement is not None else 0.0
        error = np.abs(step).max(axis=0) / (np.abs(movement).max(axis=0) + noise + np.finfo(float).tiny)
        if (error < 1e-11).all():
            return movement, forces
    if (error > 1e-4).any():
        raise Unstable("precision")
    return movement, forces
