"""A structure under given normal forces, by second-order theory.

Members are subdivided until no part can buckle by itself, so that any buckling, also between nodes, shows as a failed
pivot. Each part's stiffness is exact for its normal force.
"""

from dataclasses import replace

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.assembly import Assembly
from tragwerk.mechanics.element_vectors import end_forces
from tragwerk.mechanics.elements import Elements
from tragwerk.mechanics.failures import Unstable
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.model import BarModel
from tragwerk.mechanics.one_way import CROSSED_PAIR, converge, is_floating, slackened
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.slenderness import Slenderness, least_parts
from tragwerk.mechanics.solution import Solution
from tragwerk.mechanics.solver import Factor, NotPositiveDefinite
from tragwerk.mechanics.structure import equilibrate
from tragwerk.mechanics.subdivision import Subdivision

_PART_KL = 1.1
_MOST_PART_KL = 1.5
"""The most that a part may have: less than π / 2, at which one buckles that is held at one end only."""
_TAUT_KL = 400.0
"""A member in tension this slender is a string; its bending stiffness is raised to keep it so."""


def checked_kl(slenderness: Slenderness) -> Floats:
    """Each member's L √(|P| / EI). Compression so far past buckling that subdividing would be a waste is refused."""
    hopeless = (slenderness.kl(slenderness.compression) > _TAUT_KL) | (
        slenderness.compression >= 0.99 * slenderness.shear_stiffness
    )
    if hopeless.any():
        raise Unstable("buckling", members=np.flatnonzero(hopeless).tolist())
    return slenderness.effective_kl()


def parts_for(model: BarModel, kl: Floats) -> Ints:
    """Into how many equal parts each member is cut for the slenderness `kl`."""
    return np.maximum(np.ceil(kl * _kl_factors(kl) / _PART_KL).astype(np.intp), least_parts(model))


class DeflectedStructure:
    """The model of a `first`-order solution, subdivided for the slenderness `kl` and for loads on the `pieces`."""

    def __init__(self, first: Solution, pieces: Pieces, kl: Floats) -> None:
        self._kl_factor, self._parts = _kl_factors(kl), parts_for(first.model, kl)
        self.subdivision = Subdivision(_stiffened(first.model, self._kl_factor), self._parts, pieces)
        self.assembly = Assembly(self.subdivision.model, coarse=first.assembly)

    def is_fine_enough(self, kl: Floats) -> bool:
        """Whether the parts are short enough for members that have grown to this slenderness."""
        return bool((kl * self._kl_factor <= _MOST_PART_KL * self._parts).all())

    def elements(self, normal_force: Piecewise, turning: Floats | None) -> Elements:
        """The parts under these normal forces. `assembly` takes on the `turning` stiffness that goes with them."""
        self.assembly = self.assembly.with_turning(None if turning is None else self.subdivision.at_nodes(turning))
        return Elements(self.assembly.model, self.subdivision.split(normal_force))

    def solve(
        self, loads: Loads, normal_force: Piecewise, turning: Floats | None, start: Floats | None
    ) -> tuple[Solution, Flags]:
        """The solution of one load case and its slack parts. One-way members settle from the movement `start`."""
        elements, loads = self.elements(normal_force, turning), self.subdivision.loads(loads)
        assembly = self.assembly
        held, forces = elements.fixed_end_forces(loads)
        if start is None or assembly.model.one_way is None:
            factor = self.factorize(elements.stiffness)
            movement, forces = equilibrate(assembly, elements, factor, loads, forces, refine=True)
        else:
            movement, forces = start, forces + end_forces(elements.stiffness, assembly.straining(start))
        slack = np.zeros(assembly.model.member_count, dtype=bool)
        if assembly.model.one_way is not None:
            movement, forces, slack = converge(
                assembly, elements, assembly.from_components(loads.nodal), movement, forces
            )
        return Solution(assembly, elements, loads, movement, forces, held, self.subdivision), slack

    def floats(self, elements: Elements, slack: Flags) -> bool:
        """Whether the structure can sway within its slack. It must be stable once that is taken up."""
        floating = is_floating(self.assembly, elements.stiffness, slack)
        if self.assembly.model.one_way is not None:
            self.factorize(slackened(elements.stiffness, slack, CROSSED_PAIR if floating else 0.0))
        return floating

    def flattening(self, solution: Solution, slack: Flags) -> float:
        """The most that a compression would grow by the strain θ² / 2 of the turned chords, which the theory omits.

        It is negligible but in shallow arches and trusses, which it brings to snap through.
        """
        assembly, stiffness = self.assembly, slackened(solution.elements.stiffness, slack, 0.0)
        across = assembly.straining(solution.movement)[:, :, 4:5]
        stretch = np.zeros(solution.end_forces.shape)
        stretch[0, :, 3] = (across**2).sum(axis=(0, 2)) / (2 * assembly.model.lengths[:, None])
        movement = assembly.solve(self._factor, -assembly.at_nodes(end_forces(stiffness, stretch)))
        added = end_forces(stiffness, stretch + assembly.straining(movement))[0, :, 3, 0]
        return float(-added[solution.end_forces[0, :, 3, 0] < 0].min(initial=0.0))

    def factorize(self, stiffness: Floats) -> Factor:
        """The factor of these element matrices. Raises `Unstable` if the structure buckles."""
        try:
            self._factor = self.assembly.factorize(self.assembly.blocks(stiffness))
        except NotPositiveDefinite:
            raise Unstable("buckling") from None
        return self._factor


def _kl_factors(kl: Floats) -> Floats:
    return _TAUT_KL / np.maximum(kl, _TAUT_KL)


def _stiffened(model: BarModel, kl_factor: Floats) -> BarModel:
    """The model with the least bending stiffness raised so that each member's kL shrinks by its factor."""
    if not (kl_factor < 1).any():
        return model
    least = model.least_bending_stiffness / kl_factor**2 * (kl_factor < 1)
    EIyz = None if model.EIyz is None else model.EIyz * (kl_factor == 1)
    return replace(model, EIy=np.maximum(model.EIy, least), EIz=np.maximum(model.EIz, least), EIyz=EIyz)
