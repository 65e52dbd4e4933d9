"""The combinations of a truss request's `dead`, `live` and `cases`."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from tragwerk.codes.combinations import Case, Rules
from tragwerk.mechanics.arrays import Floats
from tragwerk.sizing.combinations.building import combine_by_kind, within_limit
from tragwerk.sizing.combinations.patterns import PatternedCombinations
from tragwerk.sizing.combinations.rows import Combinations, LoadCaseTable
from tragwerk.trusses.bar_forces import Factors
from tragwerk.wire.context import Context


class TrussCombinations:
    """All of them if they are within the limit; else those that give some bar its greatest or least force.

    `cases` are `dead` and `live`, where they act, and then the request's own.
    """

    def __init__(self, rules: Rules, cases: list[Case], context: Context) -> None:
        self._context, self._names = context, [case.name for case in cases]
        self._patterned: PatternedCombinations | None = None
        if (built := within_limit(rules, "ultimate", cases, "/cases", context)) is not None:
            factors = np.reshape([each.factors for each in built], (len(built), len(cases)))
            self.whole = Combinations([each.name for each in built], factors, np.array([c.duration for c in built]))
            return
        table = LoadCaseTable(self._names, [rules.duration(case) for case in cases], [])
        rows, merged = map(np.array, combine_by_kind(rules, "ultimate", cases, "/cases", context))
        self.whole = Combinations([table.name(row, "") for row in rows], rows, table.duration(rows))
        self._patterned = PatternedCombinations(table, self.whole, [""] * len(rows), merged)

    @property
    def are_listed(self) -> bool:
        """Whether `whole` holds every combination."""
        return self._patterned is None

    def governing(self, linear: Callable[[], Floats]) -> Combinations:
        """For each duration of load. `linear` gives `BarForces.linear`, and is called only where it is needed."""
        if (patterned := self._patterned) is None:
            return self.whole
        dead, greatest, least, *cases = linear()
        parts = {"dead": np.append(dead, -dead), "live": np.append(greatest, -least)}
        leading = self._names[: len(self._names) - len(cases)]
        values = np.array([*(parts[name] for name in leading), *(np.append(case, -case) for case in cases)])
        self._context.limits.require("work", 4 * values.size + len(self.whole) * values.shape[1], "/cases")
        worst = [
            replace(patterned, whole=self.whole.take(np.flatnonzero(self.whole.duration == duration))).worst(values)[1]
            for duration in np.unique(self.whole.duration)
        ]
        rows = np.array(
            list({row.tobytes(): row for row in np.vstack([self.whole.factors, *worst]) if row.any()}.values())
        )
        self._context.limits.require("load_cases", len(rows), "/cases")
        return Combinations([patterned.table.name(row, "") for row in rows], rows, patterned.table.duration(rows))

    def by_name(self, combinations: Combinations) -> list[dict[str, float]]:
        """The factors of the cases that act in each."""
        return [{n: f for n, f in zip(self._names, row, strict=True) if f} for row in combinations.factors.tolist()]

    def states(self, combinations: Combinations) -> list[Factors]:
        """As `bar_forces` takes them."""
        return [Factors(f.pop("dead", 0.0), f.pop("live", 0.0), f) for f in self.by_name(combinations)]
