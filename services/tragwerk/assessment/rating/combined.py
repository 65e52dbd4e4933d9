"""The rating of sections whose worst forces are taken together."""

from typing import NamedTuple

import numpy as np

from tragwerk.assessment.rating.loading import RatedLoading
from tragwerk.assessment.rating.resistance import SENSES, Forces, Resistances, Sense
from tragwerk.bridges.worst_section import Sections, worst_of_each
from tragwerk.codes import PASSES_UP_TO
from tragwerk.codes.load_factor import greatest_factor
from tragwerk.mechanics.arrays import Flags, Floats, Ints

_ROUNDS = 4
_AROUND = np.array([-0.75, -0.5, -0.25, 0.25, 0.5, 0.75])
_SLIGHT = 1e-9


class Together(NamedTuple):
    """Rows of sections, each with a sense of the normal force and of the moment."""

    sections: Sections
    part: Ints
    signs: Floats
    """(3, rows), for `N`, `Vz` and `My`, as are `dead` and `live`. Those are positive toward failure."""
    dead: Floats
    live: Floats

    def forces(self, factor: Floats) -> Forces:
        """With the vehicle times `factor`. A force that the dead load keeps in its other sense counts as none."""
        return dict(zip(("N", "Vz", "My"), self.signs * np.maximum(self.dead + factor * self.live, 0.0), strict=True))

    def take(self, rows: Ints | Flags) -> "Together":
        return Together(self.sections.take(rows), self.part[rows], *(each[:, rows] for each in self[2:]))

    def joined(self, other: "Together") -> "Together":
        sections = Sections.joined([self.sections, other.sections])
        return Together(
            sections, np.append(self.part, other.part), *map(np.hstack, zip(self[2:], other[2:], strict=True))
        )


def rate_combined(
    loading: RatedLoading, resistances: Resistances, sections: Sections, below: Floats
) -> tuple[Together, Floats] | None:
    """The worst row of each part, and its rating factor. The search closes in on the worst of `sections`.

    `below` is by part: the factor under which an interaction must fail to be rated at all.
    """
    rows = _rows(loading, sections)
    limited = np.isfinite(below[rows.part])
    if limited.any():
        tried = rows.take(limited)
        fails = resistances.interaction(tried.part, tried.forces(below[tried.part]))[0] > PASSES_UP_TO
        rows = rows.take(~limited | np.isin(rows.part, tried.part[fails]))
    if not len(rows.part):
        return None
    slight = {name: _SLIGHT * values for name, values in rows.forces(np.ones(len(rows.part))).items()}
    resistances.refuse_gaps(rows.part, slight)
    factor, stretches = _factors(resistances, rows), loading.bridge.stretches
    for step in range(_ROUNDS):
        worst = worst_of_each(_harm(factor), rows.part)
        rows, factor = rows.take(worst), factor[worst]
        stretch, at = rows.sections
        start, length = stretches.start[stretch, None], stretches.length[stretch, None]
        spacing = length / (np.bincount(loading.bridge.stations.stretch)[stretch, None] - 1)
        near = (at[:, None] + _AROUND * spacing / 4**step).clip(start, start + length)
        more = _rows(loading, Sections(stretch.repeat(len(_AROUND)), near.ravel()))
        rows, factor = rows.joined(more), np.append(factor, _factors(resistances, more))
    worst = worst_of_each(_harm(factor), rows.part)
    worst = worst[np.isfinite(factor[worst])]
    return (rows.take(worst), factor[worst]) if len(worst) else None


def _harm(factor: Floats) -> Floats:
    return 1 / (factor + 1e-6)


def _factors(resistances: Resistances, rows: Together) -> Floats:
    def utilization(factor: Floats) -> Floats:
        return resistances.interaction(rows.part, rows.forces(factor))[0]

    return greatest_factor(utilization, np.ones(len(rows.part)))


def _rows(loading: RatedLoading, sections: Sections) -> Together:
    """Each section with each sense of the normal force and of the moment, and with the shear in each sense."""
    count = len(sections.at)

    def both(force: str) -> list[tuple[Sense, Floats, Floats]]:
        senses = [sense for sense in SENSES if sense.force == force]
        if not loading.bridge.bridge.has(force).any():
            return [(senses[0], np.zeros(count), np.zeros(count))]
        found = [loading.effects(sense, sections) for sense in senses]
        return [(sense, each.dead, each.live) for sense, each in zip(senses, found, strict=True)]

    normal, shear, moment = both("N"), both("Vz"), both("My")
    cases = [(n, v, m) for n in normal for v in shear for m in moment]
    signs = np.hstack([[np.full(count, float(sense.sign)) for sense, _, _ in case] for case in cases])
    dead = np.hstack([[values for _, values, _ in case] for case in cases])
    live = np.hstack([[values for _, _, values in case] for case in cases])
    repeated = sections.take(np.tile(np.arange(count), len(cases)))
    return Together(repeated, loading.part_of[repeated.stretch], signs, dead, live)
