"""The reactions of a sized structure, as its foundations need them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from msgspec import structs

from tragwerk.frames.response import NodeReaction
from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.model import UZ
from tragwerk.mechanics.structure import Structure
from tragwerk.model.frame import Frame
from tragwerk.sizing.combinations.frame_actions import FrameActions
from tragwerk.sizing.combinations.frame_cases import lacks_actions
from tragwerk.sizing.combinations.frame_reactions import ExtremeReactions, FirstOrderReactions, extremes_of_states
from tragwerk.sizing.combinations.uplift import warn_of_uplift
from tragwerk.sizing.design.response import DesignReactions, ReactionBounds, SupportReactions
from tragwerk.wire.context import Context
from tragwerk.wire.errors import quoted

_NUMBERS_PER_SUPPORT = 3 * 6 * 14
_WORK_PER_CASE = 36


class UltimateStates(NamedTuple):
    """The states for which the members were checked, with their leans and second-order effects."""

    reactions: Floats
    """(states, nodes, 6)."""
    names: list[str]
    """The combination of each."""


def design_reactions(
    actions: FrameActions,
    frame: Frame,
    structure: Structure,
    loads: Loads,
    states: UltimateStates | None,
    context: Context,
) -> dict[str, SupportReactions]:
    """By supported node. Without `states`, the ultimate ones are of first order like the rest. Warns of uplift."""
    supported, table = frame.supported, actions.table
    context.limits.require("answer_numbers", len(supported) * (_NUMBERS_PER_SUPPORT + 6 * len(table.names)))
    context.limits.require(
        "work", _WORK_PER_CASE * len(supported) * (len(table.owner) + len(actions.ultimate_set.whole))
    )
    first_order = FirstOrderReactions(structure, loads, supported)
    if states is None:
        ultimate = first_order.extremes(actions.ultimate_set)
    else:
        ultimate = extremes_of_states(states.reactions[:, supported], states.names, frame.model.size)
    known = not lacks_actions(actions.given)
    service = first_order.extremes(actions.service_set) if known or actions.gives("service") else None
    equilibrium = _equilibrium(actions, frame, first_order)
    if ultimate is not None:
        warn_of_uplift(
            lambda support: quoted(frame.nodes.ids[supported[support]]),
            ultimate.together[1, :, UZ, UZ],
            None if equilibrium is None else equilibrium.together[1, :, UZ, UZ],
            float(np.abs(ultimate.together[..., :3]).max()),
            context,
        )
    alone = (first_order.under(row) for row in table.spread(np.eye(len(table.names))))
    by_case = {name: found.tolist() for name, found in zip(table.names, alone, strict=True) if found is not None}
    return {
        frame.nodes.ids[node]: SupportReactions(
            cases={name: NodeReaction(*reactions[support]) for name, reactions in by_case.items()},
            ultimate=_bounds(ultimate, support),
            service=_bounds(service, support),
            equilibrium=_bounds(equilibrium, support),
        )
        for support, node in enumerate(supported.tolist())
    }


def cited_in(reactions: dict[str, SupportReactions]) -> Iterator[str]:
    """The combinations that govern them."""
    for support in reactions.values():
        for extremes in (support.ultimate, support.service, support.equilibrium):
            for bounds in structs.astuple(extremes) if extremes else ():
                yield from (bounds.max_by, bounds.min_by)


def _equilibrium(actions: FrameActions, frame: Frame, first_order: FirstOrderReactions) -> ExtremeReactions | None:
    if actions.gives("equilibrium"):
        return first_order.extremes(actions.equilibrium_set)
    if any(case.action is None for case in actions.given.load_cases) or not len(actions.equilibrium_set.whole):
        return None
    permanent = np.array([case.action == "permanent" for case in actions.cases])[actions.table.owner]
    span_of = np.array([frame.members.positions[actions.spans.first_member[name]] for name in frame.members.ids])
    spread = first_order.spread_of(permanent, span_of, actions.rules.permanent_spread)
    return first_order.extremes(actions.equilibrium_set, spread)


def _bounds(extremes: ExtremeReactions | None, support: int) -> DesignReactions | None:
    if extremes is None:
        return None
    (greatest, least), half = extremes.together[:, support].tolist(), len(extremes.names) // 2
    return DesignReactions(
        *(
            ReactionBounds(
                max=greatest[component][component],
                max_by=extremes.names[6 * support + component],
                max_with=NodeReaction(*greatest[component]),
                min=least[component][component],
                min_by=extremes.names[half + 6 * support + component],
                min_with=NodeReaction(*least[component]),
            )
            for component in range(6)
        )
    )
