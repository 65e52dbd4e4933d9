"""A layout with its loads and its factorised structure: what the three routes and their drawings start from."""

from typing import NamedTuple

from tragwerk.mechanics.structure import Structure
from tragwerk.model.displacements import warn_of_large_displacements
from tragwerk.trusses.actions import Action, Actions, engine_loads
from tragwerk.trusses.layout import Layout
from tragwerk.trusses.properties import MemberStiffness, Sections
from tragwerk.wire.context import Context
from tragwerk.wire.errors import quoted

_NUMBERS_AT_ONCE = 100_000


class LoadedLayout(NamedTuple):
    layout: Layout
    actions: Actions
    sections: Sections
    stiffness: MemberStiffness
    structure: Structure


def factorize(
    layout: Layout, actions: Actions, sections: Sections, stiffness: MemberStiffness, context: Context
) -> LoadedLayout:
    """Refuse a mechanism, and warn if the loads move the structure too far for linear theory."""
    frame = stiffness.frame(layout, context)
    structure = frame.structure(context)
    if stiffness.gives_deflections(layout):
        names = ["'dead'", "'dead' and 'live'", *map(quoted, actions.case_ids.ids)]
        states = [actions.dead, Action.total([actions.dead, actions.live]), *actions.cases]
        at_once = max(_NUMBERS_AT_ONCE // (len(layout.members) + sum(len(state.points) for state in states)), 1)
        for first in range(0, len(states), at_once):
            some = slice(first, first + at_once)
            solution = structure.solve(engine_loads(frame.model, states[some]))
            warn_of_large_displacements(frame, solution, names[some], context)
    return LoadedLayout(layout, actions, sections, stiffness, structure)
