"""The greatest and least value of every effect over all load states, by superposition."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import compress

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.mechanics.moving.distributed import place
from tragwerk.mechanics.moving.patterns import SIGNS, acting_total, adverse_cases
from tragwerk.trusses.actions import Actions, PointLiveLoad
from tragwerk.trusses.effects import LayoutEffects
from tragwerk.trusses.response import Envelope, LiveStretch
from tragwerk.wire.context import Context

WORK_PER_CUBIC = 20
_NUMBERS_PER_STRETCH = 10


@dataclass
class Envelopes:
    """The extremes of all effects, and what causes them. An axis of 2 is for the greatest value and the least."""

    dead: Floats
    full: Floats
    cases: Floats
    """Each effect's value under each case. Shape: (effects, cases)."""
    change: Floats
    """What `live` and the cases add. Shape: (2, effects)."""
    acting: Flags
    """Whether each case acts. Shape: (2, effects, cases)."""
    on: Flags
    """Whether each point load of `live` acts. Shape: (2, effects, point loads)."""
    stretches: list[list[list[LiveStretch]]]
    """Where the distributed loads of `live` stand. Shape: (2, effects)."""
    divides: list[list[float]] | None

    def report(self, actions: Actions, context: Context) -> list[Envelope]:
        stretches = sum(len(found) for side in self.stretches for found in side)
        numbers = 4 * self.cases.size + 12 * len(self.dead) + int(self.on.sum()) + 3 * stretches
        context.limits.require("answer_numbers", numbers)
        ids = actions.case_ids.ids
        loaded = [_places(actions.point_loads, *side) for side in zip(self.on, self.stretches, strict=True)]
        totals = self.dead + self.change
        totals *= np.abs(totals) > 1e-12 * np.abs(self.dead)
        numbers_by_row = np.array([self.dead, *totals, *self.change, self.full]).T.tolist()
        return [
            Envelope(
                dead=dead,
                max=greatest,
                min=least,
                live_max=added,
                live_min=taken,
                live_full=full,
                cases=dict(zip(ids, self.cases[row].tolist(), strict=True)),
                max_cases=list(compress(ids, self.acting[0, row])),
                min_cases=list(compress(ids, self.acting[1, row])),
                max_loaded=loaded[0][row],
                min_loaded=loaded[1][row],
                divides=None if self.divides is None else self.divides[row],
            )
            for row, (dead, greatest, least, added, taken, full) in enumerate(numbers_by_row)
        ]


@dataclass
class Superposition(Envelopes):
    """Envelopes with the parts that they are sums of."""

    point_effects: Floats
    """Each effect's value under each point load of `live`. Shape: (effects, point loads)."""
    live: Floats
    """What `live` adds. Shape: (2, effects)."""


def superpose(effects: LayoutEffects, actions: Actions, context: Context) -> Superposition:
    """The envelopes of a linear structure: each part of the live load, and each case, acts where it does harm."""
    count = len(effects)
    _check_work(effects, actions, context)
    whole = effects.under_actions([actions.dead, actions.live, *actions.cases])
    cases, points = whole[:, 2:], effects.under_actions([load.action for load in actions.point_loads])
    on = adverse_cases(points)
    live = acting_total(points, on)

    stretches: list[list[list[LiveStretch]]] = [[[] for _ in range(count)] for _ in SIGNS]
    divides: list[list[float]] = []
    for name, loads in actions.distributed.items():
        first = 0
        for lines in effects.lines(effects.layout.chords[name], np.arange(count)):
            parts, some = place(lines, loads), lines.pieces.line_count
            live[:, first : first + some] += parts.totals()
            for side, sign in zip(stretches, SIGNS, strict=True):
                for row, found in enumerate(parts.loaded(sign), first):
                    side[row] += [LiveStretch(chord=name, start=start, end=end) for start, end in found]
            divides += map(parts.intervals.zeros, range(some))
            first += some

    acting = adverse_cases(cases, actions.groups)
    change = live + acting_total(cases, acting)
    one_chord = divides if len(actions.distributed) == 1 else None
    return Superposition(whole[:, 0], whole[:, 1], cases, change, acting, on, stretches, one_chord, points, live)


def _check_work(effects: LayoutEffects, actions: Actions, context: Context) -> None:
    context.limits.require("answer_numbers", 4 * len(effects) * len(actions.cases))
    per_effect = len(actions.cases) + len(actions.point_loads)
    for name, loads in actions.distributed.items():
        chord = effects.layout.chords[name]
        per_effect += _NUMBERS_PER_STRETCH * len(loads) + len(chord.x) * (
            2 if chord.members is None else WORK_PER_CUBIC
        )
    context.limits.require("work", len(effects) * per_effect)


def _places(
    loads: Sequence[PointLiveLoad], on: Flags, stretches: list[list[LiveStretch]]
) -> list[list[str | LiveStretch]]:
    """For each effect, where the live load stands, from left to right."""
    first = [i for i, load in enumerate(loads) if i == 0 or load.place != loads[i - 1].place]
    if len(first) < len(loads):
        on = np.logical_or.reduceat(on, first, axis=1)
    places, x = np.empty(len(first), dtype=object), np.array([loads[i].x for i in first])
    places[:] = [loads[i].place for i in first]
    listed = []
    for row, found in zip(on, stretches, strict=True):
        standing = places[row].tolist()
        if found:
            located = [*zip(x[row].tolist(), standing, strict=True), *((each.start, each) for each in found)]
            standing = [where for _, where in sorted(located, key=lambda pair: pair[0])]
        listed.append(standing)
    return listed
