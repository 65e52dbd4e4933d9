"""How a frame with given sections must be analysed: to what order, and with which imperfections."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tragwerk.codes.standard import Standard, SwayRules
from tragwerk.frames.request import FrameRequest
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.nonlinear import solve_cases
from tragwerk.mechanics.rigid_arms import arm_products
from tragwerk.mechanics.structure import Structure
from tragwerk.sizing.stability.chords import Chords
from tragwerk.sizing.stability.long_lengths import checked_lengths, excused_chords
from tragwerk.sizing.stability.rigid_links import LinkForces, turning_parts
from tragwerk.sizing.stability.sway import Sway
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid

_SPARING_SHARE = 0.15
"""A horizontal load of this share of the vertical one stands for the sway imperfection: EN 1993-1-1, 5.3.2(4)."""
_LEAST_REDUCTION = 0.47
"""The least product of the factors αh and αm on a sway imperfection: 2/3 · √0.5. EN 1993-1-1, 5.3.2(3)."""
_WEAKENED_LIMIT = 0.5
"""`Sway.weakened` errs on the safe side, so it has only this share of the limit to keep."""
_NOISE = 1e-7


class Asked(NamedTuple):
    """What the request and the standard ask of every analysis."""

    standards: Sequence[Standard]
    """By member."""
    buckling_lengths: Floats
    """(2, m): those of the members' checks, about y and about z."""
    rules: SwayRules
    second_order: bool
    sway_imperfections: dict[int, float]
    """The angles that the request gives, by global axis. They act whatever the loads and the lengths."""


def what_is_asked(
    model: FrameRequest, standards: Sequence[Standard], buckling_lengths: Floats, context: Context
) -> Asked:
    """The strictest rules among the members' `standards` hold for the whole."""
    distinct = {id(standard): standard for standard in standards}.values()
    rules = max((standard.sway_rules() for standard in distinct), key=lambda rules: rules.first_order_from)
    given = {}
    if model.imperfection is not None:
        axis, angle = "XY".index(model.imperfection.direction), abs(model.imperfection.sway)
        if axis >= model.dimensions - 1:
            raise invalid("/model/imperfection/direction", "A plane model cannot lean out of its plane.")
        given[axis] = angle
        if angle < _LEAST_REDUCTION * rules.sway_imperfection:
            given[axis] = rules.sway_imperfection
            context.warn(
                "imperfection-raised",
                f"The sway imperfection of {angle:g} is less than any that the standard allows. "
                f"Its own, {rules.sway_imperfection:g}, was taken instead.",
            )
    return Asked(standards, buckling_lengths, rules, model.analysis == "second-order", given)


@dataclass(frozen=True)
class StabilityMethod:
    """The analysis that one set of sections needs."""

    rules: SwayRules
    sway: Sway
    factors: Floats
    """The sway factor of each combination that decides the order: without the members that are excused."""
    second_order: bool
    sway_imperfections: Floats
    """(axes, combinations): the angle by which the frame leans each way along X, and along Y; 0 where it is spared."""
    chord_forces: Floats
    """(chords, combinations): the mean first-order forces on which the imperfections act."""
    member_forces: Floats
    """(m, combinations): the members' mean first-order normal forces."""
    turns: Floats
    """(chords, combinations): the first-order turns."""
    bowed: Ints
    """The combinations that are near enough to buckling for a bow."""
    links: LinkForces | None = None
    """The forces on the rigid links and offsets, if there are any."""


def choose_method(asked: Asked, chords: Chords, structure: Structure, loads: Loads) -> StabilityMethod:
    """For the combinations `loads`."""
    rules, axes = asked.rules, structure.model.plane_count
    mean, compression, turns = np.empty((3, len(chords), loads.case_count))
    by_member = np.empty((structure.model.member_count, loads.case_count))
    totals = np.empty((3, loads.case_count))
    turning, offsets = turning_parts(structure.model)
    products = np.empty((loads.case_count, len(turning), 3, 3))
    for cases, solution in solve_cases(structure, loads):
        if len(turning):
            products[cases] = arm_products(solution, offsets)[:, turning]
        by_member[:, cases], turns[:, cases] = solution.mean_normal_forces.T, chords.turns_of(solution)
        least = solution.force("N").extremes().min.T
        noise = _NOISE * np.maximum(solution.load_size, np.abs(least).max(axis=0))
        for target, values in (
            (mean, chords.mean(by_member[:, cases])),
            (compression, chords.greatest(-least)),
        ):
            target[:, cases] = np.where(np.abs(values) > noise, values, 0.0)
        totals[:, cases] = np.abs(solution.reactions[..., :3].sum(axis=1)).T
    sway = Sway(chords, structure, np.maximum(compression, 0.0))

    excused, factors = _deciding_factors(asked, sway, structure, loads)
    links = LinkForces(turning, products) if len(turning) else None
    if links is not None:
        # Dunkerley's sum, which errs on the low side.
        factors = 1 / (1 / factors + 1 / links.sway_factors(sway.structure))
    second_order = asked.second_order or bool(factors.min() < rules.first_order_from)
    if not (second_order or asked.sway_imperfections):
        mean = mean * ~excused

    angles = np.full((axes, loads.case_count), rules.sway_imperfection)
    for axis in range(axes):
        if axis in asked.sway_imperfections:
            angles[axis] = asked.sway_imperfections[axis]
        elif not second_order:
            leans = (chords.sheared(axis) ** 2 @ mean**2 > 0) | products[..., 2].any(axis=(1, 2))
            angles[axis] *= (totals[axis] < _SPARING_SHARE * totals[2]) & leans
    bowed = np.flatnonzero((np.minimum(factors, sway.modes.factors) < rules.first_order_from) & second_order)
    return StabilityMethod(rules, sway, factors, second_order, angles, mean, by_member, turns, bowed, links)


def _deciding_factors(asked: Asked, sway: Sway, structure: Structure, loads: Loads) -> tuple[Flags, Floats]:
    """The chords that their own lengths excuse in each combination, and `StabilityMethod.factors`."""
    limit, excused = asked.rules.first_order_from, np.zeros(sway.weights.shape, dtype=bool)
    lengths = checked_lengths(sway.chords, structure.model, asked.buckling_lengths)
    lengths *= asked.rules.by_lengths and not asked.second_order
    if sway.factor < limit and not lengths.any():
        return excused, sway.modes.factors
    weakened = sway.weakened(lengths > 0)
    excused = excused_chords(weakened, structure, loads, lengths)
    factors = sway.factors_without(excused) if sway.factor < limit else sway.modes.factors
    if weakened is sway:
        return excused, factors
    weak = weakened.factors_without(excused)
    return excused, np.where(weak < _WEAKENED_LIMIT * limit, weak, factors)
