"""The greatest and least reactions of a beam, over its combinations and patterns."""

from collections.abc import Sequence

import numpy as np

from tragwerk.beams.layout import BeamLayout
from tragwerk.beams.stiffness import Stiffness
from tragwerk.beams.structure import BeamStructure
from tragwerk.codes.combinations import Combination
from tragwerk.mechanics.arrays import Floats
from tragwerk.sizing.combinations.beam_cases import FIRST_PART, PERMANENT, SETTLEMENT, WEIGHT, BeamCases, recast
from tragwerk.wire.context import Context


def extreme_reactions(by_case: Floats, cases: BeamCases, combinations: Sequence[Combination], sign: int) -> Floats:
    """(combinations, supports, ...): the greatest (`sign` 1) or least reactions, from (load cases, supports, ...)."""
    flat = by_case.reshape(len(by_case), -1)
    acting = flat * cases.acting(flat * sign)
    reactions: Floats = (np.array([each.factors for each in combinations]) @ acting).reshape(-1, *by_case.shape[1:])
    return reactions


def least_in_equilibrium(
    by_case: Floats, cases: BeamCases, layout: BeamLayout, stiffness: Stiffness | None, weight: float, context: Context
) -> Floats | None:
    """(supports,): with the permanent load of each span raised where it lifts, and lowered where it holds down.

    `by_case` is (load cases, supports). None where the standard has no such combinations.
    """
    combinations = cases.equilibrium()
    if not combinations:
        return None
    spans = len(layout.spans)
    permanent = [PERMANENT, *(column for column in range(FIRST_PART, cases.count) if cases.is_permanent(column))]
    if spans == 1:
        by_span = by_case[permanent, None]
        by_span[0] += by_case[WEIGHT]
    else:
        context.limits.require("work", 100 * len(permanent) * spans**2, "/beam")
        members = list(enumerate(cases.span_of))
        loading = recast(cases.loading, {(c, m): n * spans + s for n, c in enumerate(permanent) for m, s in members})
        lengths = np.diff(layout.nodes).tolist()
        loading.lines.extend((span, member, 0.0, lengths[member], weight, weight) for member, span in members)
        solved = BeamStructure(layout, stiffness, context).solve(loading, len(permanent) * spans)
        by_span = solved.reactions[0, :, 0].reshape(len(permanent), spans, -1)
    lessened = by_case.copy()
    lessened[permanent] -= cases.rules.permanent_spread * np.abs(by_span).sum(axis=1)
    lessened[SETTLEMENT] -= cases.rules.permanent_spread * np.abs(by_case[SETTLEMENT])
    return np.asarray(extreme_reactions(lessened, cases, combinations, -1).min(axis=0))
