"""Linear analysis: factorise once, then solve any number of load cases."""

import numpy as np

from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.assembly import Assembly
from tragwerk.mechanics.elements import Elements
from tragwerk.mechanics.failures import Unstable
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.mechanisms import factorize_stable
from tragwerk.mechanics.model import BarModel
from tragwerk.mechanics.rigid import RigidConstraints
from tragwerk.mechanics.solution import Solution
from tragwerk.mechanics.solver import Factor

_WORTH_REFINING = 1e-6
_IMPRECISE = 1e-13
_MOST_REFINEMENTS = 12


class Structure:
    """A stable model, ready for loads. Raises `Unstable` if it is not. One-way members count as ordinary bars."""

    def __init__(self, model: BarModel, *, like: "Structure | None" = None) -> None:
        """A structure `like` this one differs only in its members' stiffness, and lends its numbering and ordering."""
        self.model = model
        self.elements = Elements(model)
        self.assembly: Assembly = Assembly(model, self.elements.released) if like is None else like.assembly.of(model)
        self.factor, self.softness = factorize_stable(self.assembly, self.elements.stiffness)
        self._rigid = RigidConstraints(self.assembly, self.elements, self.factor) if self.elements.is_rigid else None

    @property
    def imprecise(self) -> bool:
        """Whether the stiffnesses differ so much that the user should be warned."""
        return self.softness < _IMPRECISE

    def solve(self, loads: Loads) -> Solution:
        assembly, elements = self.assembly, self.elements
        held, forces = elements.fixed_end_forces(loads)
        refine = self.softness < _WORTH_REFINING
        movement, forces = equilibrate(assembly, elements, self.factor, loads, forces, refine=refine)
        if self._rigid is not None:
            added, constraint_forces = self._rigid.correction(loads, movement)
            movement += added
            forces += elements.stiffness @ assembly.straining(added) + constraint_forces
        solution = Solution(assembly, elements, loads, movement, forces, held)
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
        movement = assembly.from_components(loads.movement, rotate=False) * assembly.fixed[:, None]
        forces = forces + stiffness @ assembly.straining(movement)
    for _ in range(_MOST_REFINEMENTS):
        step = assembly.solve(factor, applied - assembly.resistance(forces, movement))
        movement += step
        forces = forces + stiffness @ assembly.straining(step, unturned=refine and elements.tension is None)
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
