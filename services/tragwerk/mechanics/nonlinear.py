"""Load cases that do not superpose: one-way members, and equilibrium on the deflected structure.

`solve_cases` takes what it can from `shared_factor`. The rest of this module solves one case at a time, of any kind.
Second-order theory is that of the beam-column equation, with small rotations. Members are subdivided until no part can
buckle by itself, so that any buckling, also between nodes, shows as a failed pivot. Each part's stiffness is exact for
its normal force, which is iterated.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.assembly import Assembly
from tragwerk.mechanics.elements import Elements
from tragwerk.mechanics.failures import NotConverged, Unstable
from tragwerk.mechanics.flattening import bow_forces, snapped, turning_strain
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.one_way import CROSSED_PAIR, is_floating, settle, slackened
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.shared_factor import solve_together
from tragwerk.mechanics.slenderness import Slenderness
from tragwerk.mechanics.solution import Solution
from tragwerk.mechanics.solver import Factor, NotPositiveDefinite
from tragwerk.mechanics.structure import Structure, equilibrate
from tragwerk.mechanics.subdivision import Subdivision

_PART_KL = 1.1
_MOST_PART_KL = 1.5
"""Below π / 2, at which a part buckles that is held at one end only."""
_TAUT_KL = 400.0
"""A member in tension this slender is a string; its bending stiffness is raised to keep it so."""
_SETTLED = 1e-9
_ROUND_OFF = 1e-14
"""Of the load. Where warming or settlement causes no force, the forces are this noise."""
_MOST_ITERATIONS = 100
_MOST_RETREATS = 10
_FLATTENED, _MOST_FLATTENING_STEPS = 1e-4, 40
_LINEAR_PIECES_AT_ONCE, _SECOND_ORDER_PIECES_AT_ONCE = 100_000, 20_000


class State(NamedTuple):
    """The solution of one load case."""

    solution: Solution
    slack: Flags
    floating: bool
    """Whether slack members leave the structure free to move a little, so that its position is one of many."""
    flattening: float = 0.0
    """By what share of the greatest force the compression would grow if turned members were shortened too."""


def cases_at_once(loads: Loads, *, deflected: bool) -> int:
    """How many load cases to solve together, so that memory stays bounded."""
    return max(1, (_SECOND_ORDER_PIECES_AT_ONCE if deflected else _LINEAR_PIECES_AT_ONCE) // len(loads.pieces))


def solve_cases(
    structure: Structure, loads: Loads, *, deflected: bool = False, bow: Floats | None = None
) -> Iterator[tuple[Ints, Solution]]:
    """Every load case, some at a time and in any order: their numbers, and their solution.

    With `deflected` it is of second order, and then a `bow` may be given; see `flattening`. `Unstable` names its case.
    """
    at_once = cases_at_once(loads, deflected=deflected)
    for cases in np.split(np.arange(loads.case_count), range(at_once, loads.case_count, at_once)):
        try:
            linear = structure.solve(loads if len(cases) == loads.case_count else loads.take(cases))
        except Unstable as error:
            error.case = int(cases[error.case or 0])
            raise
        if not deflected and structure.model.one_way is None:
            yield cases, linear
            continue
        together = solve_together(structure, linear, None if bow is None else bow[..., cases]) if deflected else None
        solved = np.zeros(len(cases), dtype=bool) if together is None else together.solved
        for case in cases[~solved, None]:
            try:
                state = first_order(structure, loads.take(case))
                if deflected:
                    state = second_order(state) if bow is None else _bowed(structure, state, bow[..., case])
            except Unstable as error:
                error.case = int(case[0])
                raise
            yield case, state.solution
        if together is not None and solved.any():
            yield cases[solved], together.solution if solved.all() else together.solution.take(np.flatnonzero(solved))


def first_order(structure: Structure, loads: Loads) -> State:
    solution = structure.solve(loads)
    if structure.model.one_way is None:
        return State(solution, np.zeros(structure.model.member_count, dtype=bool), False)
    assembly, elements = structure.assembly, structure.elements
    applied = assembly.from_components(loads.nodal)
    movement, forces, slack = settle(assembly, elements, applied, solution.movement, solution.end_forces)
    solution = replace(solution, movement=movement, end_forces=forces)
    return State(solution, slack, is_floating(assembly, elements.stiffness, slack))


def second_order(first: State) -> State:
    """From the first-order state. Raises `Unstable` at or past the buckling load."""
    model, loads = first.solution.model, first.solution.loads
    assumed = first.solution.force("N")[0]
    noise = _ROUND_OFF * first.solution.load_size[0]
    fine, movement, relaxation, last, retreats = None, None, 1.0, None, 0
    for _ in range(_MOST_ITERATIONS):
        slenderness = Slenderness(model, assumed)
        try:
            kl = _checked_kl(slenderness)
            if fine is None or (kl * fine.kl_factor > _MOST_PART_KL * fine.parts).any():
                fine, movement = _Fine(first.solution.assembly, loads, kl), None
            solution, slack = fine.solve(assumed, movement)
        except Unstable:
            # A step may overshoot into buckling although the equilibrium lies before it.
            if last is None or retreats == _MOST_RETREATS:
                raise
            relaxation, retreats = relaxation / 2, retreats + 1
            assumed += last * -relaxation
            continue
        movement, misfit = solution.movement, solution.force("N")[0].on(loads.pieces) + -assumed
        scale = max(slenderness.greatest.max(), np.abs(solution.end_forces[0, :, 1]).max())
        if np.abs(_samples(misfit)).max() <= _SETTLED * scale + noise:
            floating = fine.floats(solution.elements, slack)
            flattening = fine.flattening(solution, slack) / scale if scale > 1e4 * noise else 0.0
            return State(solution, fine.by_member(slack), floating, flattening)
        if last is not None:
            relaxation = _aitken(relaxation, _samples(last), _samples(misfit))
        assumed, last = assumed + misfit * relaxation, misfit
    raise NotConverged(
        f"The normal forces of second-order theory did not settle in {_MOST_ITERATIONS} iterations. "
        "The load is probably close to the greatest that the structure can carry."
    )


def _bowed(structure: Structure, first: State, bow: Floats) -> State:
    """Second order with a bow and the members' turning, which act as loads that follow from the last solution."""
    model, assembly, loads = structure.model, structure.assembly, first.solution.loads
    given = np.zeros((1, model.plane_count, 2, model.member_count)) if loads.strain is None else loads.strain
    strain, tension = given.copy(), first.solution.mean_normal_forces.T
    for step in range(_MOST_FLATTENING_STEPS):
        nodal = loads.nodal + assembly.to_components(assembly.at_nodes(bow_forces(tension, bow)))
        state = second_order(first_order(structure, replace(loads, nodal=nodal, strain=strain)))
        own, last, tension = state.solution.end_movements(), tension, state.solution.mean_normal_forces.T
        if snapped(model, own, first.solution.mean_normal_forces.T, tension).any():
            break
        if step and np.abs(tension - last).max() <= _FLATTENED * np.abs(tension).max():
            return state
        strain = given.copy()
        strain[0, 0, 0] -= turning_strain(model, own, bow)[:, 0]
    raise Unstable("buckling")


def _samples(misfit: Piecewise) -> Floats:
    """The loads fix how a normal force varies along a member, so one value of a misfit stands for each piece."""
    values: Floats = misfit.coefficients[0]
    return values


def _aitken(relaxation: float, last: Floats, misfit: Floats) -> float:
    """The share of the misfit that the secant through the last two iterations suggests."""
    change = misfit - last
    return float(np.clip(-relaxation * (last @ change) / (change @ change), 0.05, 4.0)) if change.any() else relaxation


def _checked_kl(slenderness: Slenderness) -> Floats:
    """Refuses compression so far past buckling that subdividing for it would be a waste."""
    hopeless = (slenderness.kl(slenderness.compression) > _TAUT_KL) | (
        slenderness.compression >= 0.99 * slenderness.shear_stiffness
    )
    if hopeless.any():
        raise Unstable("buckling", members=np.flatnonzero(hopeless).tolist())
    return slenderness.effective_kl()


class _Fine:
    """The subdivided model."""

    def __init__(self, coarse: Assembly, loads: Loads, kl: Floats) -> None:
        model = coarse.model
        self.kl_factor: Floats = _TAUT_KL / np.maximum(kl, _TAUT_KL)
        self.parts: Ints = np.maximum(np.ceil(kl * self.kl_factor / _PART_KL), 1).astype(np.intp)
        if (self.kl_factor < 1).any():
            least = model.by_plane(model.EIy, model.EIz).min(axis=0) / self.kl_factor**2 * (self.kl_factor < 1)
            model = replace(model, EIy=np.maximum(model.EIy, least), EIz=np.maximum(model.EIz, least))
        self.subdivision = Subdivision(model, self.parts, loads.pieces)
        self.loads = self.subdivision.loads(loads)
        self.assembly = Assembly(self.subdivision.model, coarse=coarse)

    def solve(self, normal_force: Piecewise, start: Floats | None) -> tuple[Solution, Flags]:
        assembly, loads = self.assembly, self.loads
        elements = Elements(assembly.model, self.subdivision.split(normal_force))
        held, forces = elements.fixed_end_forces(loads)
        if start is None or assembly.model.one_way is None:
            factor = self._factorize(elements.stiffness)
            movement, forces = equilibrate(assembly, elements, factor, loads, forces, refine=True)
        else:
            movement, forces = start, forces + elements.stiffness @ assembly.straining(start)
        slack = np.zeros(assembly.model.member_count, dtype=bool)
        if assembly.model.one_way is not None:
            movement, forces, slack = settle(
                assembly, elements, assembly.from_components(loads.nodal), movement, forces
            )
        return Solution(assembly, elements, loads, movement, forces, held, self.subdivision), slack

    def floats(self, elements: Elements, slack: Flags) -> bool:
        """Whether the structure can sway within its slack. It must be stable once that is taken up."""
        floating = is_floating(self.assembly, elements.stiffness, slack)
        if self.assembly.model.one_way is not None:
            self._factorize(slackened(elements.stiffness, slack, CROSSED_PAIR if floating else 0.0))
        return floating

    def flattening(self, solution: Solution, slack: Flags) -> float:
        """The most that a compression would grow by the strain θ² / 2 of the turned chords, which the theory omits.

        It is negligible but in shallow arches and trusses, which it brings to snap through.
        """
        assembly, stiffness = self.assembly, slackened(solution.elements.stiffness, slack, 0.0)
        across = assembly.straining(solution.movement)[:, :, 4:5]
        stretch = np.zeros(solution.end_forces.shape)
        stretch[0, :, 3] = (across**2).sum(axis=(0, 2)) / (2 * assembly.model.lengths[:, None])
        movement = assembly.solve(self._factor, -assembly.at_nodes(stiffness @ stretch))
        added = (stiffness @ (stretch + assembly.straining(movement)))[0, :, 3, 0]
        return float(-added[solution.end_forces[0, :, 3, 0] < 0].min(initial=0.0))

    def by_member(self, flags: Flags) -> Flags:
        return np.bincount(self.subdivision.parent, flags) > 0

    def _factorize(self, stiffness: Floats) -> Factor:
        try:
            self._factor = self.assembly.factorize(self.assembly.blocks(stiffness))
        except NotPositiveDefinite:
            raise Unstable("buckling") from None
        return self._factor
