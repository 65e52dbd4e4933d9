"""The bar forces of a truss under factored loads, for sizing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tragwerk.frames.request import FrameRequest
from tragwerk.mechanics.arrays import Floats
from tragwerk.trusses.envelopes import superpose
from tragwerk.trusses.properties import family_of
from tragwerk.trusses.request import TrussRequest
from tragwerk.trusses.truss import LoadedTruss
from tragwerk.wire.context import Context


class Factors(NamedTuple):
    """One combination. `live` stands where it is unfavourable; each case named acts whole."""

    dead: float
    live: float
    """Not negative."""
    cases: Mapping[str, float]


@dataclass(frozen=True)
class BarForces:
    """In SI, tension positive. The last axis of each array runs over `ids`, which hold the counters too."""

    ids: list[str]
    families: list[str]
    lengths: Floats
    dead: Floats
    live: Floats
    """(2, bars): the greatest and the least change from `dead` under `live`, without cases."""
    cases: dict[str, Floats]
    """The change from `dead` under each case."""
    linear: Floats
    """(3 + cases, bars without counters), as if no bar went slack: `dead`, both rows of `live`, and each case."""
    factored: Floats
    """(combinations, 2, bars): the greatest and the least force of each combination."""
    counter_panels: list[int]
    """If there are any, the parts do not superpose, and only `factored` holds for a combination."""
    model: FrameRequest


def bar_forces(request: TrussRequest, context: Context, combinations: Sequence[Factors] = ()) -> BarForces:
    """A panel gets a counter if the request's own loads or any of the combinations call for one."""
    truss = LoadedTruss(request, context, deflections=False)
    linear, case_ids = superpose(truss.effects, truss.actions, context), truss.actions.case_ids
    context.limits.require("work", 2 * len(combinations) * (len(linear.dead) + len(case_ids)))
    states = [Factors(1.0, 1.0, {}), *combinations]
    bases = np.outer([state.dead for state in states], linear.dead)
    for base, state in zip(bases, states, strict=True):
        for name, factor in state.cases.items():
            base += factor * linear.cases[:, case_ids.positions[name]]
    extremes = bases[:, None] + np.multiply.outer([state.live for state in states], linear.live)
    whole = linear.dead[:, None] + np.insert(linear.cases, 0, 0.0, axis=1)
    parts = truss.bar_rows(np.column_stack([linear.dead, *linear.live, linear.cases])).T

    truss.add_counters(np.vstack([linear.dead + linear.change, *extremes]))
    if (counters := truss.counters) is not None:
        context.limits.require("work", len(states) * counters.work(len(truss.actions.point_loads)), "/truss/counters")
        whole = counters.in_state(whole)
        extremes = np.pad(extremes, ((0, 0), (0, 0), (0, len(truss.counter_panels))))
        for found, base, state in zip(extremes, bases, states, strict=True):
            point_effects = state.live * linear.point_effects[counters.rows]
            found[:, counters.changed] = counters.search(base[counters.rows, None], point_effects, context)[0]
    dead, *cases = truss.bar_rows(whole).T
    extremes = truss.bar_rows(extremes.T).T
    ids = truss.layout.members.ids
    return BarForces(
        ids=ids,
        families=[family_of(name) for name in ids],
        lengths=truss.layout.lengths,
        dead=dead,
        live=extremes[0] - dead,
        cases={name: total - dead for name, total in zip(case_ids.ids, cases, strict=True)},
        linear=parts,
        factored=extremes[1:],
        counter_panels=truss.counter_panels,
        model=truss.model(),
    )
