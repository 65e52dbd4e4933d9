"""A draft's restraints as supports, one for each node."""

from dataclasses import replace
from typing import get_args

import numpy as np

from tragwerk.exchange.draft.draft import Draft
from tragwerk.exchange.draft.geometry import GLOBAL_AXES, six_in_axes
from tragwerk.exchange.draft.joining import Skeleton
from tragwerk.exchange.draft.parts import RIGID, Restraint
from tragwerk.frames.request import Freedom, OneWay, Sign, Springs, Support, SupportAxes

FREEDOMS: tuple[Freedom, ...] = get_args(Freedom)
NO_MEMBER = "no imported member meets its node"


def gather_restraints(draft: Draft, skeleton: Skeleton) -> dict[int, Restraint]:
    """By node. Those of one node act together, and are in global axes where these can express them."""
    gathered: dict[int, Restraint] = {}
    for restraint in draft.restraints:
        node = skeleton.node_of[restraint.point]
        if not any(restraint.stiffness):
            continue
        if node not in skeleton.node_ids:
            draft.findings.left_out(restraint.label, NO_MEMBER)
            continue
        stiffness, exact = six_in_axes(restraint.stiffness, restraint.axes, GLOBAL_AXES)
        if exact and all(np.abs(direction).max() > 1 - 1e-9 for direction in restraint.one_way):
            restraint = replace(restraint, stiffness=stiffness, axes=GLOBAL_AXES)
        gathered[node] = _together(gathered[node], restraint, draft) if node in gathered else restraint
    return gathered


def _together(one: Restraint, other: Restraint, draft: Draft) -> Restraint:
    for restraint in (one, other):
        if restraint.one_way:
            draft.findings.approximated(restraint.label, "it is one-sided, but shares its node. It holds both ways.")
    for first, second in ((one, other), (other, one)):
        stiffness, exact = six_in_axes(second.stiffness, second.axes, first.axes)
        if exact:
            draft.findings.assumed(f"{one.label} and {other.label}", "they hold one node together; springs add up.")
            return replace(
                first, stiffness=[a + b for a, b in zip(first.stiffness, stiffness, strict=True)], one_way=[]
            )
    draft.findings.left_out(other.label, "its node has another support, with other axes")
    return one


def as_support(restraint: Restraint, node: str) -> Support:
    by_freedom = dict(zip(FREEDOMS, restraint.stiffness, strict=True))
    springs = {str(freedom): value for freedom, value in by_freedom.items() if 0 < value < RIGID}
    senses = [restraint.axes @ direction for direction in restraint.one_way]
    signs: dict[str, Sign] = {
        FREEDOMS[np.abs(along).argmax()]: "positive" if along.sum() > 0 else "negative" for along in senses
    }
    x, _, z = (tuple(row) for row in restraint.axes.tolist())
    return Support(
        node=node,
        fix=[freedom for freedom, value in by_freedom.items() if value == RIGID],
        springs=Springs(**springs) if springs else None,
        one_way=OneWay(**signs) if signs else None,
        axes=None if np.array_equal(restraint.axes, GLOBAL_AXES) else SupportAxes(x=x, z=z),
    )
