"""A beam's loads as load cases, and their combinations."""

from itertools import pairwise
from typing import NamedTuple

from tragwerk.beams.layout import BeamLayout
from tragwerk.beams.loading import Loading, place_loads
from tragwerk.beams.request import Beam
from tragwerk.codes import Standard
from tragwerk.codes.combinations import VARIABLE, Case, Combination, Rules
from tragwerk.mechanics.pieces import SAME_POSITION
from tragwerk.sizing.combinations.building import creep
from tragwerk.sizing.combinations.member_cases import MemberCases
from tragwerk.wire.context import Context

PERMANENT, WEIGHT, SETTLEMENT, FIRST_PART = range(4)
_LEAST_NUMBERS = 100
"""What one part costs in one span, at the least."""


class Part(NamedTuple):
    """The loads of one case on one span, which act together or not at all."""

    case: int
    span: int | None
    """None for a case that acts whole."""


class BeamCases(MemberCases):
    """A beam's cases, of which the variable ones are divided by span.

    `loading` has the load cases `PERMANENT`, `WEIGHT` and `SETTLEMENT`, and from `FIRST_PART` on one for each of
    `parts`. Combinations have a factor for each of these.
    """

    def __init__(
        self, beam: Beam, layout: BeamLayout, standard: Standard, rules: Rules, context: Context, tell_apart: str | None
    ) -> None:
        super().__init__(beam.loads, "/beam/loads", standard, rules, context, tell_apart)
        given = place_loads(beam.loads, layout, context, self.of_load)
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
        columns_of = [Part(0, None)] * FIRST_PART + self.parts
        self.divide([part.case for part in columns_of], [part.span for part in columns_of])
        self.is_variable = [self.cases[owner].action in VARIABLE for owner in self.owners]
        self.warn_of_opposed_loads(lambda case: _are_opposed(given, case))
        loaded = {self.span_of[member] for case, member in part_of if self.cases[case].action == "imposed"}
        if len(loaded) > 1 and not self.patterned:
            context.warn(
                "imposed-not-patterned",
                "Under 'allowable-stress' the imposed loads stand on all their spans together. On only some they may "
                "be worse, for the reactions too. A limit-state code tries that, and so does a design with 'pattern'.",
            )

    def _travels(self, case: Case) -> bool:
        return self.patterned and case.action in VARIABLE and case.action != "traffic"

    def is_permanent(self, column: int) -> bool:
        return self.cases[self.owners[column]].action == "permanent"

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

    def _fullest(self, combinations: list[Combination]) -> list[Combination]:
        """Without those that are a pattern of another, in which one case is absent from all spans."""
        absent = {
            tuple(0.0 if owner == number else factor for owner, factor in zip(self.owners, each.factors, strict=True))
            for each in combinations
            for number in {part.case for part in self.parts if part.span is not None}
            if each.factors[self.owners.index(number)]
        }
        return [each for each in combinations if each.factors not in absent]


def recast(loading: Loading, cases: dict[tuple[int, int], int]) -> Loading:
    """The same loads in new cases, which are looked up by the old case and the member. Others are left out."""
    lines = [(cases[row[:2]], *row[1:]) for row in loading.lines if row[:2] in cases]
    return Loading(lines, [(cases[row[:2]], *row[1:]) for row in loading.points if row[:2] in cases])


def _are_opposed(loads: Loading, summed: int) -> bool:
    """Whether loads of both signs overlap in these cases."""
    stretches = [(m, start, end, a + b) for case, m, start, end, a, b in loads.lines if case == summed]
    stretches += [(m, at, at, force) for case, m, at, force, _ in loads.points if case == summed]
    reach: dict[tuple[int, bool], tuple[float, float]] = {}
    for member, start, end, size in sorted(stretch for stretch in stretches if stretch[3]):
        last_start, last_end = reach.get((member, size < 0), (-1.0, -1.0))
        if start < last_end * (1 - SAME_POSITION) or start == last_start:
            return True
        reach[member, size > 0] = start, max(end, reach.get((member, size > 0), (0.0, 0.0))[1])
    return False
