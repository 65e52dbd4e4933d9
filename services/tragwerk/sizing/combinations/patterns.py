"""Combinations in which some loads may each be absent, and the few of their patterns that govern."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.sizing.combinations.covering import cover
from tragwerk.sizing.combinations.rows import Combinations, LoadCaseTable

_ALL_TRIED_UP_TO = 200
_MOST_PATTERNS = 250
_MARGINS = (1.0, 1.01, 1.03)
"""Beyond `_MOST_PATTERNS`, distant spans are let stand as they fall, and the loads are raised by what that may miss."""
_LEAST_SHARE = 0.5
"""An effect below this share of the greatest in its member is held to that share's tolerance."""
_NEAR_THE_PEAK = 0.9
_ROUND_OFF = 1e-9


class Effects(NamedTuple):
    """Linear effects whose greatest values are to be reached."""

    values: Floats
    """(load cases, effects)."""
    like: Ints
    """Effects with one number are of one kind in one member. Only those near the greatest of them count."""
    owner: Ints
    """The member or node of each. Its effects are scaled so that equal values matter about equally."""


class Governing(NamedTuple):
    combinations: Combinations
    margin: float = 1.0
    """The factor by which the patterns' loads were raised."""


@cache
def all_patterns(count: int) -> Flags:
    """Those with the fewest parts come first, so that of equally bad ones the plainest is reported."""
    return np.array(sorted(product((True, False), repeat=count), key=sum), dtype=bool).reshape(2**count, count)


@dataclass(frozen=True)
class PatternedCombinations:
    table: LoadCaseTable
    whole: Combinations
    """With every part acting."""
    prefixes: list[str]
    """With which the names of each one's patterns begin."""
    free: Flags
    """By column: whether it may be absent by itself."""
    creep: Floats | float = 0.0
    """By column: what `governing` adds to its factor wherever it acts. Names do not show it."""

    @cached_property
    def complete(self) -> Combinations | None:
        """Every pattern, if there are so few that choosing would not pay."""
        if not self.free.any():
            return self.whole
        loose = (self.whole.factors != 0) & self.free
        if np.exp2(np.minimum(loose.sum(axis=1), 30)).sum() > _ALL_TRIED_UP_TO:
            return None
        patterns = []
        for row, columns in enumerate(loose):
            acting = np.ones((2 ** columns.sum(), len(columns)), dtype=bool)
            acting[:, columns] = all_patterns(int(columns.sum()))
            patterns.append((row, acting))
        return self._explicit(patterns)

    def governing(self, effects: Callable[[], Effects]) -> Governing:
        """The whole combinations, and patterns in which each effect is greatest, for each duration of load."""
        if self.complete is not None:
            return Governing(self._with_creep(self.complete))
        values, like, owner = effects()
        greatest = self._greatest(values)
        peak = np.zeros(owner.max(initial=0) + 1)
        np.maximum.at(peak, owner, np.abs(greatest).max(axis=0))
        wanted = np.zeros(greatest.shape, dtype=bool)
        for duration in np.unique(self.whole.duration):
            rows = np.flatnonzero(self.whole.duration == duration)
            reached, best = greatest[rows].max(axis=0), np.full(like.max(initial=0) + 1, -np.inf)
            np.maximum.at(best, like, reached)
            near = reached >= best[like] - (1 - _NEAR_THE_PEAK) * np.abs(best[like])
            wanted[rows[_first_greatest(greatest[rows], peak[owner])], np.arange(len(owner))] = near
        for margin in _MARGINS:
            slack = max(1 - 1 / margin, _ROUND_OFF) * np.maximum(greatest, _LEAST_SHARE * peak[owner])
            patterns = self._covering(values, wanted, slack, None if margin == _MARGINS[-1] else _MOST_PATTERNS)
            if patterns is not None:
                break
        assert patterns is not None
        return Governing(self._with_creep(self._explicit(patterns, margin), margin), margin)

    def worst(self, values: Floats) -> tuple[Ints, Floats]:
        """For each effect of (load cases, effects), the combination and the row of factors that make it greatest."""
        size = np.abs(values).sum(axis=0)
        rows = _first_greatest(self._greatest(values), size)
        factors = self.whole.factors[rows]
        return rows, factors * (~self.free | (factors * values.T > _ROUND_OFF * size[:, None])) + 0.0

    def name(self, combination: int, factors: Floats) -> str:
        if np.array_equal(factors, self.whole.factors[combination]):
            return self.whole.names[combination]
        return self.table.name(factors, self.prefixes[combination])

    def _with_creep(self, rows: Combinations, margin: float = 1.0) -> Combinations:
        return replace(rows, factors=rows.factors + np.sign(rows.factors) * self.creep * margin)

    def _greatest(self, values: Floats) -> Floats:
        """(combinations, effects): by superposition, with each free load acting where it adds."""
        factors, free = self._with_creep(self.whole).factors, self.free
        loose, rising, falling = factors[:, free], np.maximum(values[free], 0.0), np.minimum(values[free], 0.0)
        return np.asarray(
            factors[:, ~free] @ values[~free] + np.maximum(loose, 0.0) @ rising + np.minimum(loose, 0.0) @ falling
        )

    def _covering(
        self, values: Floats, wanted: Flags, slack: Floats, most: int | None
    ) -> list[tuple[int, Flags]] | None:
        patterns = []
        for row, factors in enumerate(self._with_creep(self.whole).factors):
            loose = self.free & (factors != 0)
            contributions = values[loose][:, wanted[row]].T * factors[loose]
            if (found := cover(contributions, slack[row, wanted[row]], most)) is None:
                return None
            most = None if most is None else most - len(found)
            acting = np.ones((len(found), len(factors)), dtype=bool)
            acting[:, loose] = found
            patterns.append((row, acting))
        return patterns

    def _explicit(self, patterns: list[tuple[int, Flags]], margin: float = 1.0) -> Combinations:
        """The whole combinations come first. Each pattern is given as its combination and the columns that act."""
        rows = dict(zip(self.whole.names, self.whole.factors, strict=True))
        for combination, acting in patterns:
            for factors in np.round(self.whole.factors[combination] * acting * margin, 12) + 0.0:
                if factors.any():
                    rows.setdefault(self.name(combination, factors), factors)
        factors = np.array(list(rows.values())).reshape(len(rows), len(self.free))
        return Combinations(list(rows), factors, self.table.duration(factors))


def _first_greatest(values: Floats, size: Floats) -> Ints:
    """For each column, the first row that is greatest but for round-off."""
    return np.asarray((values >= values.max(axis=0) - _ROUND_OFF * size).argmax(axis=0))
