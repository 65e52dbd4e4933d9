"""The lightest candidate that carries a group's demands.

A group may have many thousands of states, of which a handful decide. All candidates are tried on a few; the lightest
that passes is then tried on all, and the states that it fails join the few. The answer is that of trying all on all.
"""

from typing import NamedTuple

import numpy as np

from tragwerk.codes import PASSES_UP_TO, Standard
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.sections import SectionArrays
from tragwerk.sizing.demands import Demands, Rows, RowSet

_FEW_ENOUGH = 4_000


class GroupChoice(NamedTuple):
    chosen: int
    """The lightest candidate that passes, or failing that the least utilized."""
    fits: bool
    bounds: Floats
    """No candidate's utilization is less; infinite for one that is not covered."""


def choose(
    demands: Demands, standard: Standard, sections: SectionArrays, members: Ints, lightest: int = 0
) -> GroupChoice:
    """Among the candidates from `lightest` on."""
    batches = [rows for _, rows in demands.batches(members)]
    few = everything = RowSet(*(np.concatenate(part) for part in zip(*batches, strict=True)))
    complete = len(everything.cross_sections) * len(sections) <= _FEW_ENOUGH
    if not complete:
        points, stretches = (
            _extreme(demands.cross_sections, few.cross_sections),
            _extreme(demands.segments, few.segments),
        )
        few = RowSet(points, stretches, few.limited[:1])
    bounds = np.zeros(len(sections))
    bounds[:lightest] = np.inf
    verified = np.full(len(sections), complete)
    while True:
        bounds = np.maximum(bounds, demands.assess(standard, sections, few).utilization())
        while True:
            passing = bounds <= PASSES_UP_TO
            chosen = int(passing.argmax()) if passing.any() else max(int(bounds.argmin()), lightest)
            if verified[chosen] or np.isinf(bounds[chosen]):
                return GroupChoice(chosen, bool(passing.any()), bounds)
            verified[chosen] = True
            bounds[chosen], worst = _verify(demands, standard, sections.take([chosen]), batches)
            if np.isfinite(bounds[chosen]) and bounds[chosen] > PASSES_UP_TO:
                few = RowSet(*(np.union1d(old, new) for old, new in zip(few, worst, strict=True)))
                break


def _extreme(rows: Rows, some: Ints) -> Ints:
    """The rows with the least and greatest value of each force."""
    forces = [rows.columns[name][some] for name in ("N", "Vy", "Vz", "My", "Mz") if name in rows.columns]
    return np.unique(some[[extreme(values) for values in forces for extreme in (np.argmin, np.argmax)]])


def _verify(demands: Demands, standard: Standard, one: SectionArrays, batches: list[RowSet]) -> tuple[float, RowSet]:
    """One candidate's utilization over all rows, and the row in which it has that."""
    largest, worst = 0.0, RowSet(*(part[:0] for part in batches[0]))
    for rows in batches:
        found = demands.assess(standard, one, rows)
        utilization = float(found.utilization()[0])
        if np.isinf(utilization):
            return utilization, worst
        if utilization > largest:
            check = max(found.checks, key=lambda check: check.utilization.max())
            part = "limited" if check.name == "deflection" else "segments" if check.of_member else "cross_sections"
            row = getattr(rows, part)[[check.utilization.argmax()]]
            largest, worst = utilization, RowSet(*(row if name == part else row[:0] for name in RowSet._fields))
    return largest, worst
