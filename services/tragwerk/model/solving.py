"""Solves the load cases and combinations of a frame: together where they superpose, else one by one."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.buckling import Mode, buckling_modes
from tragwerk.mechanics.failures import NotConverged, Unstable
from tragwerk.mechanics.lift_off import with_lift_off
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.model import UX, UY, UZ
from tragwerk.mechanics.nonlinear import State, cases_at_once
from tragwerk.mechanics.shared_factor import solve_together
from tragwerk.mechanics.solution import Solution
from tragwerk.mechanics.structure import Structure
from tragwerk.model.assumptions import warn_that_ground_pulls
from tragwerk.model.displacements import warn_of_large_displacements
from tragwerk.model.frame import Frame
from tragwerk.model.idle_supports import warn_of_idle_supports
from tragwerk.model.pace import Pace
from tragwerk.model.torsional_buckling import TorsionalBuckling
from tragwerk.model.translation import Translation
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal, invalid, listed, quoted

_LARGE_FLATTENING = 0.02
_SLIGHT_FLATTENING = _LARGE_FLATTENING / 10
"""Where a rough figure is below this, the exact one is not needed."""


class Solved(NamedTuple):
    """Some of the results, which are the load cases of `solution`."""

    ids: list[str]
    solution: Solution
    state: State | None = None
    """The slack members and lifted supports of a result that was solved by itself."""
    buckling: list[Mode] | None = None
    """The lowest buckling modes, where they are asked for."""


def solve_frame(translation: Translation, context: Context, *, combinations_only: bool = False) -> Iterator[Solved]:
    """Every load case, then every combination, a few at a time so that memory stays bounded."""
    frame, loads = translation.frame, translation.loads
    if loads is None:
        raise invalid("/load_cases", "An analysis needs at least one load case.")
    skipped = len(translation.cases) if combinations_only else 0
    ids = [*translation.cases.ids, *translation.combinations.ids][skipped:]
    factors = np.concatenate([np.eye(len(translation.cases)), translation.factors])[skipped:]
    structure = frame.structure(context)
    alone = translation.second_order or not frame.model.is_linear or translation.buckling_modes > 0
    twisting = TorsionalBuckling(frame) if translation.buckling_modes else None

    def probe(number: int) -> None:
        with suppress(Unstable, NotConverged):
            one, quiet = loads.combined(factors[[number]]), Context(context.units, context.limits)
            _solve_alone(translation, structure, one, ids[number], None, quiet)

    pace = Pace(context.limits, len(ids), probe)
    for numbers, ready in _batches(translation, structure, loads, factors, alone=alone):
        if alone:
            pace.check(int(numbers[0]))
        some = [ids[number] for number in numbers]
        whole = not skipped and len(some) == len(ids) == loads.case_count
        try:
            if ready is not None:
                solved = Solved(some, ready)
            elif alone:
                solved = _solve_alone(
                    translation, structure, loads.combined(factors[numbers]), some[0], twisting, context
                )
            else:
                solved = Solved(some, structure.solve(loads if whole else loads.combined(factors[numbers])))
        except (Unstable, NotConverged) as error:
            name = some[(error.case or 0) if isinstance(error, Unstable) else 0]
            refusal = _refusal(error, translation, name)
            can_wait = isinstance(error, NotConverged) or error.cause in ("slack", "lift-off", "buckling")
            if not (can_wait and name in translation.cases.positions and translation.combinations):
                raise refusal from None
            message = f"The load case {quoted(name)} cannot stand alone, and has no result of its own."
            context.warn("load-case-left-out", f"{message} {refusal.message}")
            continue
        slack = None if solved.state is None else solved.state.slack
        names = [quoted(name) for name in solved.ids]
        warn_of_large_displacements(frame, solved.solution, names, context, slack)
        if frame.model.foundation is not None:
            _warn_of_pulling_ground(frame, solved.solution, names, context)
        yield solved


def _batches(
    translation: Translation, structure: Structure, loads: Loads, factors: Floats, *, alone: bool
) -> Iterator[tuple[Ints, Solution | None]]:
    """The rows of `factors` in order, with their solution where second order on a shared factor has given it."""
    shares = translation.second_order and not translation.buckling_modes
    at_once = 1 if alone and not shares else cases_at_once(loads, deflected=shares)
    for first in range(0, len(factors), at_once):
        numbers = np.arange(first, min(first + at_once, len(factors)))
        if not shares:
            yield numbers, None
            continue
        try:
            together = solve_together(structure, structure.solve(loads.combined(factors[numbers])))
        except Unstable:
            together = None
        if together is None:
            yield from ((number, None) for number in numbers[:, None])
            continue
        plain = together.solved & (together.flattening() < _SLIGHT_FLATTENING)
        plain &= ~buckled_bars(together.solution, translation.frame).any(axis=1)
        for cases in np.split(np.arange(len(numbers)), np.flatnonzero(~(plain[1:] & plain[:-1])) + 1):
            yield numbers[cases], together.solution.take(cases) if plain[cases[0]] else None


def _refusal(error: Unstable | NotConverged, translation: Translation, name: str) -> Refusal:
    is_case = name in translation.cases.positions
    under = f"{'load case' if is_case else 'combination'} {quoted(name)}"
    pointer = (
        f"/load_cases/{translation.cases.positions[name]}"
        if is_case
        else f"/combinations/{translation.combinations.positions[name]}"
    )
    return translation.frame.refusal(error, under, pointer)


def _solve_alone(
    translation: Translation,
    structure: Structure,
    loads: Loads,
    name: str,
    twisting: TorsionalBuckling | None,
    context: Context,
) -> Solved:
    frame = translation.frame
    state = first = with_lift_off(structure, loads)
    if translation.second_order:
        state = with_lift_off(structure, loads, first)
        if (buckled := buckled_bars(state.solution, frame)[0]).any():
            raise Unstable("buckling", members=np.flatnonzero(buckled).tolist())
    if state.flattening > _LARGE_FLATTENING:
        context.warn(
            "snap-through",
            f"Under {quoted(name)} the structure flattens as a shallow arch does. Its compression is at least "
            f"{100 * state.flattening:.0f} % greater than second-order theory finds, and it may snap through. This "
            "needs an analysis with large displacements.",
        )
    if state.floating:
        slack = listed([frame.members.ids[member] for member in np.flatnonzero(state.slack)])
        context.warn(
            "free-within-slack",
            f"Under {quoted(name)} the slack members {slack} leave the structure free to move until one of them "
            "engages. The forces hold, but the displacements are one of many positions.",
        )
    modes = None
    if translation.buckling_modes:
        modes = buckling_modes(first, translation.buckling_modes, frame.bar_buckling_loads())
        if modes and modes[0].factor < 1:
            message = f"The structure buckles at {modes[0].factor:.3g} times {quoted(name)}, so it cannot carry it."
            if first.slack.any():
                message = (
                    f"The structure buckles at {modes[0].factor:.3g} times {quoted(name)}, unless slack members catch "
                    "it. With a sideways load or an imperfection that makes them taut, the factor counts them."
                )
            context.warn("past-buckling", message)
    if modes or translation.second_order:
        warn_of_idle_supports(frame, first, modes[0].factor if modes else 1.0, name, context)
    if modes is not None and twisting is not None:
        twisting.warn(first.solution, modes[0].factor if modes else np.inf, name, context)
    return Solved([name], state.solution, state, modes)


def buckled_bars(solution: Solution, frame: Frame) -> Flags:
    """The pin-ended bars that are past their Euler load. Shape: (cases, m)."""
    return -solution.mean_normal_forces >= frame.bar_buckling_loads()


def _warn_of_pulling_ground(frame: Frame, solution: Solution, names: list[str], context: Context) -> None:
    model = frame.model
    across = [(solution.ground_force(axis), model.axes[:, axis, UZ]) for axis in (UY, UZ)]
    sideways, upward = (force * force.pieces.per_piece(share) for force, share in across)
    lift = (sideways + upward).extremes()
    noise = 1e-6 * np.maximum(np.maximum(lift.max, -lift.min).max(axis=1), solution.load_size / model.size)
    pulled = (lift.min < -noise[:, None]) & (np.abs(model.axes[:, UX, UZ]) <= np.sqrt(0.5) + 1e-9)
    for case in np.flatnonzero(pulled.any(axis=1)).tolist():
        members = listed([frame.members.ids[member] for member in np.flatnonzero(pulled[case])])
        warn_that_ground_pulls(f"Under {names[case]} the ground pulls down on {members}", context)
