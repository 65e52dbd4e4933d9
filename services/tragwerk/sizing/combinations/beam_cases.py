"""A beam's loads as load cases: what is permanent, a unit weight, the settlements, and each variable part."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from tragwerk.beams.layout import BeamLayout
from tragwerk.beams.loading import Loading, place_loads
from tragwerk.beams.request import Beam
from tragwerk.codes.combinations import Action
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid

PERMANENT, WEIGHT, SETTLEMENT, FIRST_PART = range(4)
_LEAST_NUMBERS = 100
"""What one part costs in one span, at the least."""
ACTIONS: tuple[Action, ...] = ("permanent", "imposed", "snow", "wind")


class Part(NamedTuple):
    """The loads of one variable action on one span, which act together or not at all."""

    action: Action
    span: int


@dataclass(frozen=True)
class LoadCases:
    """The cases `PERMANENT`, `WEIGHT` and `SETTLEMENT`, and from `FIRST_PART` on one for each of `parts`."""

    loading: Loading
    parts: list[Part]
    given: Loading
    """The request's loads, summed as given."""

    @property
    def count(self) -> int:
        return FIRST_PART + len(self.parts)

    @property
    def actions(self) -> list[Action]:
        """The action of each case."""
        return [ACTIONS[0]] * FIRST_PART + [part.action for part in self.parts]


def split_loads(beam: Beam, layout: BeamLayout, context: Context, needs_actions: str | None) -> LoadCases:
    """`needs_actions` names what asks for each load's action; without it all loads count as permanent."""
    given = place_loads(beam.loads, layout, context, _actions(beam, needs_actions) if needs_actions else None)
    span_of = [span for span, nodes in enumerate(pairwise(layout.bounds)) for _ in range(*nodes)]
    loaded = {row[:2] for row in given.lines} | {row[:2] for row in given.points}
    parts = sorted({(action, span_of[member]) for action, member in loaded if action})
    context.limits.require("load_cases", len(parts), "/beam/loads")
    context.limits.require("work", _LEAST_NUMBERS * len(parts) * len(layout.bounds), "/beam")
    cases = {part: case for case, part in enumerate(parts, FIRST_PART)}
    loading = _recast(given, {key: cases.get((key[0], span_of[key[1]]), PERMANENT) for key in loaded})
    loading.add_uniform(layout, 1.0, WEIGHT)
    summed = _recast(given, dict.fromkeys(loaded, 0))
    return LoadCases(loading, [Part(ACTIONS[action], span) for action, span in parts], summed)


def _recast(loading: Loading, cases: dict[tuple[int, int], int]) -> Loading:
    """The same loads in new cases, which are looked up by the old case and the member."""
    lines = [(cases[row[:2]], *row[1:]) for row in loading.lines]
    return Loading(lines, [(cases[row[:2]], *row[1:]) for row in loading.points])


def _actions(beam: Beam, asker: str) -> list[int]:
    actions = []
    for index, load in enumerate(beam.loads):
        if load.action is None:
            message = f"{asker} needs each load's 'action': one of {', '.join(ACTIONS)}."
            raise invalid(f"/beam/loads/{index}/action", message)
        actions.append(ACTIONS.index(load.action))
    return actions
