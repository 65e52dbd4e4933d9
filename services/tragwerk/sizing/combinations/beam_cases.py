"""A beam's loads as load cases, and their combinations."""

from itertools import pairwise
from typing import NamedTuple, get_args

import numpy as np

from tragwerk.beams.layout import BeamLayout
from tragwerk.beams.loading import Loading, place_loads
from tragwerk.beams.request import Beam
from tragwerk.codes import Standard
from tragwerk.codes.combinations import VARIABLE, Action, Case, Combination, LimitState, Rules, written
from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.mechanics.pieces import SAME_POSITION
from tragwerk.sizing.combinations.building import combine, creep, vet_case
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid

PERMANENT, WEIGHT, SETTLEMENT, FIRST_PART = range(4)
_LEAST_NUMBERS = 100
"""What one part costs in one span, at the least."""
_SYMBOLS: dict[Action, str] = dict(zip(get_args(Action), ("G", "Q", "Lr", "S", "W", "A", "E"), strict=True))
_RANKS = {action: rank for rank, action in enumerate(_SYMBOLS)}
_DEAD = Case("G", "permanent")


class Part(NamedTuple):
    """The loads of one case on one span, which act together or not at all."""

    case: int
    span: int | None
    """None for a case that acts whole."""


class BeamCases:
    """The loads of one action and category are one case, and a load with a `group` is a case of its own.

    `loading` has the load cases `PERMANENT`, `WEIGHT` and `SETTLEMENT`, and from `FIRST_PART` on one for each of
    `parts`. Combinations have a factor for each of these. Without limit states no load is absent, unless its group says
    so, and only `tell_apart` asks for the loads' actions.
    """

    def __init__(
        self, beam: Beam, layout: BeamLayout, standard: Standard, rules: Rules, context: Context, tell_apart: str | None
    ) -> None:
        self.rules, self.patterned, self._context = rules, standard.limit_states, context
        of_load = _cases_of_loads(beam, rules, standard.title if self.patterned else tell_apart, context)
        self.cases = sorted(dict.fromkeys([_DEAD, *of_load]), key=lambda case: _RANKS[case.action])
        numbers = {case: number for number, case in enumerate(self.cases)}
        given = place_loads(beam.loads, layout, context, [numbers[case] for case in of_load])
        self.span_of = [span for span, nodes in enumerate(pairwise(layout.bounds)) for _ in range(*nodes)]
        """By member."""
        part_of = {
            (case, member): Part(case, self.span_of[member] if self._travels(self.cases[case]) else None)
            for case, member in {row[:2] for row in given.lines} | {row[:2] for row in given.points}
        }
        self.parts = sorted({part for part in part_of.values() if part.case})
        context.limits.require("load_cases", len(self.parts), "/beam/loads")
        context.limits.require("work", _LEAST_NUMBERS * len(self.parts) * len(layout.bounds), "/beam")
        columns = {part: column for column, part in enumerate(self.parts, FIRST_PART)}
        self.loading = recast(given, {key: columns.get(part, PERMANENT) for key, part in part_of.items()})
        self.loading.add_uniform(layout, 1.0, WEIGHT)
        self.given = recast(given, dict.fromkeys(part_of, 0))
        """The request's loads, summed as given."""
        self.owners = [0] * FIRST_PART + [part.case for part in self.parts]
        """The case of each load case of `loading`."""
        self.count = len(self.owners)
        self.free: Flags = np.array([False] * FIRST_PART + [part.span is not None for part in self.parts])
        """Which of them may be absent from a combination, each by itself."""
        self.is_variable = [self.cases[owner].action in VARIABLE for owner in self.owners]
        if self.patterned:
            _warn_of_opposed_wind(given, self.cases, context)

    def _travels(self, case: Case) -> bool:
        return self.patterned and case.action in VARIABLE

    def is_permanent(self, column: int) -> bool:
        return self.cases[self.owners[column]].action == "permanent"

    def ultimate(self) -> list[Combination]:
        return self._combined(self.rules, "ultimate")

    def equilibrium(self) -> list[Combination]:
        return self._combined(self.rules, "equilibrium")

    def working(self) -> list[Combination]:
        """Every load at its full value."""
        return self._fullest(self._combined(Rules(), "service"))

    def service(self, kdef: float) -> list[Combination]:
        """With creep, which a settlement does not have."""
        by_case = creep(self.rules, self.cases, kdef)
        added = [0.0 if column == SETTLEMENT else by_case[owner] for column, owner in enumerate(self.owners)]
        return [
            each._replace(factors=tuple(f and f + more for f, more in zip(each.factors, added, strict=True)))
            for each in self._fullest(self._combined(self.rules, "service"))
        ]

    def variable(self) -> list[Combination]:
        """The variable loads of the service combinations, without creep."""
        rows = (tuple(f * v for f, v in zip(c.factors, self.is_variable, strict=True)) for c in self.service(0.0))
        return [Combination("", factors, 0) for factors in dict.fromkeys(rows) if any(factors)]

    def _combined(self, rules: Rules, state: LimitState) -> list[Combination]:
        always = [] if self.patterned else [number for number, case in enumerate(self.cases) if case.group is None]
        return [
            each._replace(factors=tuple(each.factors[owner] for owner in self.owners))
            for each in combine(rules, state, self.cases, "/beam/loads", self._context)
            if all(each.factors[number] for number in always)
        ]

    def _fullest(self, combinations: list[Combination]) -> list[Combination]:
        """Without those that are a pattern of another, in which one case is absent from all spans."""
        absent = {
            tuple(0.0 if owner == number else factor for owner, factor in zip(self.owners, each.factors, strict=True))
            for each in combinations
            for number in {part.case for part in self.parts if part.span is not None}
            if each.factors[self.owners.index(number)]
        }
        return [each for each in combinations if each.factors not in absent]

    def describe(self, factors: Floats) -> str | None:
        """A row of factors in words, such as `1.35 G + 1.5 Q (spans 1, 3)`; None where all loads always act.

        Spans and overhangs count from 1.
        """
        if not (self.patterned or any(case.group is not None for case in self.cases)):
            return None
        terms = [(float(factors[PERMANENT]), _DEAD.name)]
        for number, case in enumerate(self.cases):
            parts = [(p.span, f) for p, f in zip(self.parts, factors[FIRST_PART:], strict=True) if p.case == number]
            if acting := [factor for _, factor in parts if factor]:
                loaded = [str(span + 1) for span, factor in parts if factor and span is not None]
                where = f" (span{'s' * (len(loaded) > 1)} {', '.join(loaded)})" * (len(acting) < len(parts))
                terms.append((acting[0], case.name + where))
        return written(terms)


def recast(loading: Loading, cases: dict[tuple[int, int], int]) -> Loading:
    """The same loads in new cases, which are looked up by the old case and the member. Others are left out."""
    lines = [(cases[row[:2]], *row[1:]) for row in loading.lines if row[:2] in cases]
    return Loading(lines, [(cases[row[:2]], *row[1:]) for row in loading.points if row[:2] in cases])


def _cases_of_loads(beam: Beam, rules: Rules, asker: str | None, context: Context) -> list[Case]:
    """Named `Q`, with a category `Q[E]`, and with a group by the load's position, `W[2]`."""
    cases = []
    for index, load in enumerate(beam.loads):
        if load.action is None and asker:
            message = f"{asker} needs each load's 'action': one of {', '.join(_SYMBOLS)}."
            raise invalid(f"/beam/loads/{index}/action", message)
        action, group = load.action or "permanent", None if load.group is None else str(load.group)
        mark = load.category if group is None else index
        case = Case(_SYMBOLS[action] + ("" if mark is None else f"[{mark}]"), action, group, load.category)
        vet_case(case, rules, f"/beam/loads/{index}", context)
        cases.append(case if asker or group is not None else _DEAD)
    return cases


def _warn_of_opposed_wind(loads: Loading, cases: list[Case], context: Context) -> None:
    """Pressure and suction on one stretch are nearly always alternatives, and their sum is less than either."""
    summed = [number for number, case in enumerate(cases) if case.action == "wind" and case.group is None]
    stretches = [(m, start, end, a + b) for case, m, start, end, a, b in loads.lines if case in summed]
    stretches += [(m, at, at, force) for case, m, at, force, _ in loads.points if case in summed]
    reach: dict[tuple[int, bool], tuple[float, float]] = {}
    for member, start, end, size in sorted(stretch for stretch in stretches if stretch[3]):
        last_start, last_end = reach.get((member, size < 0), (-1.0, -1.0))
        if start < last_end * (1 - SAME_POSITION) or start == last_start:
            context.warn(
                "opposed-loads-summed",
                "Wind loads of both signs overlap, and were summed, so that they partly cancel. If they are "
                "alternatives, such as pressure and suction, give them one 'group'.",
            )
            return
        reach[member, size > 0] = start, max(end, reach.get((member, size > 0), (0.0, 0.0))[1])
