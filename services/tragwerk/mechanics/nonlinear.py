"""Load cases that do not superpose: one-way members, and equilibrium on the deflected structure.

`solve_cases` takes what it can from `shared_factor`. The rest of this module solves one case at a time, of any kind.
Second-order theory is that of the beam-column equation, with small rotations. The normal forces are iterated on a
`DeflectedStructure`.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.deflected import DeflectedStructure, checked_kl
from tragwerk.mechanics.failures import NotConverged, Unstable
from tragwerk.mechanics.flattening import bow_forces, snapped, turning_strain
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.one_way import converge, is_floating
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.rigid_arms import turning_stiffness
from tragwerk.mechanics.shared_factor import solve_together
from tragwerk.mechanics.slenderness import Slenderness
from tragwerk.mechanics.solution import Solution
from tragwerk.mechanics.structure import Structure

_SETTLED = 1e-9
_ROUND_OFF = 1e-14
"""Of the load. Where warming or settlement causes no force, the forces are this noise."""
_MOST_ITERATIONS = 100
_MOST_RETREATS = 10
_SETTLED_FOR_DESIGN = 3e-7
_FLATTENED, _MOST_FLATTENING_STEPS = 1e-4, 40
_LINEAR_PIECES_AT_ONCE, _SECOND_ORDER_PIECES_AT_ONCE = 100_000, 20_000


class State(NamedTuple):
    """The solution of one load case."""

    loads: Loads
    solution: Solution
    slack: Flags
    """The one-way members that carry nothing."""
    floating: bool
    """Whether slack members leave the structure free to move a little, so that its position is one of many."""
    flattening: float = 0.0
    """By what share of the greatest force the compression would grow if turned members were shortened too."""
    lifted: Flags | None = None
    """The one-way supports from which the structure has lifted, if it has such. Shape: (n, 6)."""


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
        turned = None if bow is None else bow[..., cases]
        together = solve_together(structure, linear, turned, _SETTLED_FOR_DESIGN) if deflected else None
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
    """The state of one load case, in which one-way members may go slack."""
    solution = structure.solve(loads)
    if structure.model.one_way is None:
        return State(loads, solution, np.zeros(structure.model.member_count, dtype=bool), False)
    assembly, elements, ground = structure.assembly, structure.elements, solution.subdivision
    applied = assembly.from_components(solution.loads.nodal)
    try:
        movement, forces, slack = converge(assembly, elements, applied, solution.movement, solution.end_forces)
    except Unstable as error:
        raise (error if ground is None else ground.blamed(error)) from None
    solution = replace(solution, movement=movement, end_forces=forces)
    floating = is_floating(assembly, elements.stiffness, slack)
    return State(loads, solution, slack if ground is None else ground.any_part(slack), floating)


def second_order(first: State) -> State:
    """The deflected state, from the first-order one. Raises `Unstable` at or past the buckling load."""
    model, loads = first.solution.model, first.loads
    assumed = _Forces.of(first.solution, loads)
    noise = _ROUND_OFF * first.solution.load_size[0]
    fine, movement, relaxation, last, retreats = None, None, 1.0, None, 0
    for _ in range(_MOST_ITERATIONS):
        slenderness = Slenderness(model, assumed.normal)
        try:
            kl = checked_kl(slenderness)
            if fine is None or not fine.is_fine_enough(kl):
                fine, movement = DeflectedStructure(first.solution, loads.pieces, kl), None
            solution, slack = fine.solve(loads, assumed.normal, assumed.turning, movement)
        except Unstable:
            # A step may overshoot into buckling although the equilibrium lies before it.
            if last is None or retreats == _MOST_RETREATS:
                raise
            relaxation, retreats = relaxation / 2, retreats + 1
            assumed = assumed.plus(last, -relaxation)
            continue
        movement, misfit = solution.movement, _Forces.of(solution, loads).plus(assumed, -1.0)
        scale = max(slenderness.greatest.max(), np.abs(solution.end_forces[0, :, 1]).max())
        if (
            np.abs(misfit.samples(model.size)).max()
            <= _SETTLED * max(scale, np.abs(assumed.samples(model.size)).max()) + noise
        ):
            floating = fine.floats(solution.elements, slack)
            flattening = fine.flattening(solution, slack) / scale if scale > 1e4 * noise else 0.0
            return State(loads, solution, fine.subdivision.any_part(slack), floating, flattening)
        if last is not None:
            relaxation = _aitken(relaxation, last.samples(model.size), misfit.samples(model.size))
        assumed, last = assumed.plus(misfit, relaxation), misfit
    raise NotConverged(
        f"The normal forces of second-order theory did not settle in {_MOST_ITERATIONS} iterations. "
        "The load is probably close to the greatest that the structure can carry."
    )


def _bowed(structure: Structure, first: State, bow: Floats) -> State:
    """Second order with a bow and the members' turning, which act as loads that follow from the last solution."""
    model, assembly, loads = structure.model, structure.assembly, first.loads
    given = np.zeros((1, model.plane_count, 2, model.member_count)) if loads.strain is None else loads.strain
    strain, tension = given.copy(), first.solution.mean_normal_forces.T
    changes: list[float] = []
    for step in range(_MOST_FLATTENING_STEPS):
        nodal = loads.nodal + assembly.to_components(assembly.at_nodes(bow_forces(tension, bow)))
        try:
            state = second_order(first_order(structure, replace(loads, nodal=nodal, strain=strain)))
        except NotConverged:
            if not step:
                raise
            break  # The flattening has run away.
        own, last, tension = state.solution.end_movements(), tension, state.solution.mean_normal_forces.T
        if snapped(model, own, first.solution.mean_normal_forces.T, tension).any():
            break
        changes.append(np.abs(tension - last).max())
        if step and changes[-1] <= _FLATTENED * np.abs(tension).max():
            return state
        if step > 3 and changes[-1] > changes[-2] > changes[-3]:
            break
        strain = given.copy()
        strain[0, 0, 0] -= turning_strain(model, own, bow)[:, 0]
    raise Unstable("buckling")


class _Forces(NamedTuple):
    """What the stiffness of second-order theory depends on: the normal forces, and `rigid_arms.turning_stiffness`."""

    normal: Piecewise
    turning: Floats | None

    @classmethod
    def of(cls, solution: Solution, loads: Loads) -> "_Forces":
        normal = solution.force("N")[0]
        return cls(normal if solution.subdivision is None else normal.on(loads.pieces), turning_stiffness(solution))

    def plus(self, other: "_Forces", factor: float) -> "_Forces":
        turning = None if self.turning is None or other.turning is None else self.turning + factor * other.turning
        return _Forces(self.normal + other.normal * factor, turning)

    def samples(self, arm: float) -> Floats:
        """Forces that stand for the whole. The loads fix how a normal force varies, so one for each piece will do."""
        values: Floats = self.normal.coefficients[0]
        return values if self.turning is None else np.append(values, self.turning / arm)


def _aitken(relaxation: float, last: Floats, misfit: Floats) -> float:
    """The share of the misfit that the secant through the last two iterations suggests."""
    change = misfit - last
    return float(np.clip(-relaxation * (last @ change) / (change @ change), 0.05, 4.0)) if change.any() else relaxation
