"""The reactions of a selected beam or column: by action, to be handed down, and at their factored extremes."""

from collections.abc import Sequence

import numpy as np

from tragwerk.codes.combinations import Category, Combination
from tragwerk.mechanics.arrays import Floats
from tragwerk.sizing.combinations.member_cases import MemberCases
from tragwerk.sizing.selection.response import ActionReaction, CategoryReaction, MemberReaction, UltimateReaction

_ROUND_OFF = 1e-10


def member_reactions(
    positions: Sequence[float], by_case: Floats, cases: MemberCases, combinations: Sequence[Combination]
) -> list[MemberReaction]:
    """From the upward reactions (columns of `cases`, supports)."""
    noise = _ROUND_OFF * np.abs(by_case).max(axis=1, keepdims=True)
    # The greatest reaction, and the greatest downward one, with the loads of each span only where they add to it.
    signed = np.where(np.abs(by_case) > noise, [by_case, -by_case], 0.0)
    acts = cases.acting(signed)
    signed *= acts
    factors = np.array([each.factors for each in combinations])
    unfactored = np.sign(np.abs(factors))

    def extremes(owners: list[int]) -> list[list[float]]:
        found = ((unfactored * [owner in owners for owner in cases.owners]) @ signed).max(axis=1)
        return [found[0].tolist(), (-found[1]).tolist()]

    kinds: dict[str, dict[Category | None, list[int]]] = {}
    for number, (action, case) in enumerate(zip(cases.actions, cases.cases, strict=True)):
        kinds.setdefault(action, {}).setdefault(case.category, []).append(number)
    by_action: list[dict[str, ActionReaction]] = [{} for _ in positions]
    for action, categories in kinds.items():
        greatest, least = extremes([number for numbers in categories.values() for number in numbers])
        parts = {name: extremes(numbers) for name, numbers in categories.items()} if any(categories) else {}
        for at, found in enumerate(by_action):
            shares = [CategoryReaction(category=name, max=high[at], min=low[at]) for name, (high, low) in parts.items()]
            found[action] = ActionReaction(max=greatest[at], min=least[at], categories=shares)

    factored = factors @ signed
    rows, (high, low) = factored.argmax(axis=1), factored.max(axis=1).tolist()
    return [
        MemberReaction(
            at=position,
            cases=by_action[at],
            ultimate=UltimateReaction(
                max=high[at],
                max_by=cases.describe(factors[rows[0, at]] * acts[0, :, at]),
                min=-low[at],
                min_by=cases.describe(factors[rows[1, at]] * acts[1, :, at]),
            ),
        )
        for at, position in enumerate(positions)
    ]
