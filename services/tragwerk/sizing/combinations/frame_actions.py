"""The combinations of a frame: those that its model gives, and those that its standard builds."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np
from msgspec import structs

from tragwerk.codes import Standard
from tragwerk.codes.combinations import VARIABLE, LimitState, Rules, choice_count
from tragwerk.frames.loads import FrameAreaLoad
from tragwerk.frames.request import Combination, FrameRequest, LoadCase
from tragwerk.frames.translation import combination_factors
from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.structure import Structure
from tragwerk.sizing.combinations import effects, frame_cases
from tragwerk.sizing.combinations.building import combine, combine_by_kind, creep, unused_name, within_limit
from tragwerk.sizing.combinations.patterns import Effects, PatternedCombinations
from tragwerk.sizing.combinations.rows import Combinations, LoadCaseTable
from tragwerk.sizing.combinations.spans import SpanPart, Spans
from tragwerk.sizing.design.request import FrameDesignRequest
from tragwerk.sizing.standards import resolve_rules, warn_of_combination_options
from tragwerk.wire.base import Notice
from tragwerk.wire.context import Context
from tragwerk.wire.errors import Refusal, listed

Factors = dict[str, dict[str, float]]
Places = dict[str, dict[str, list[str]]]

_MOST_CHOICES = 128
"""Beyond this many sets of cases, the variable cases are left to superposition as the spans of a pattern are."""
_OF_A_CASE = re.compile(r"(?:/model)?/load_cases/(\d+)/")


class FrameActions:
    """Gives a design its combinations as explicit rows over the load cases of `model`.

    `model` has the request's cases in their places, then own weight, then one case for each span of each pattern, and
    no combinations. Which patterns govern depends on the sections, so the rows are asked for with each round's
    `Structure` and `Loads`. Where all patterns can be tried, they are constant and nothing is solved.
    """

    def __init__(
        self,
        request: FrameDesignRequest,
        model: FrameRequest,
        standard: Standard,
        context: Context,
        parts: list[SpanPart] | None = None,
    ) -> None:
        """`parts` are those of the patterns, where the model cannot show them."""
        self._context, self._kdef = context, standard.kdef
        self._duration_counts = standard.depends_on_duration
        self._of_model = request.model is not None
        self.rules: Rules = resolve_rules(request.code, request.options)
        self.given = model = frame_cases.with_own_weight(model, request.self_weight, context)
        self.generated = not self._given("ultimate")
        """Whether the standard built the ultimate combinations."""
        try:
            given_factors = combination_factors(model, context)[2]
        except Refusal as refusal:
            raise refusal.within("/model") from None
        self.cases = frame_cases.read_cases(model, standard, self.rules, context, built=self.generated)
        stated = request.options.load_duration if request.options else None
        durations = frame_cases.durations(model, self.cases, standard, self.rules, stated, context)
        self.spans = Spans(model)
        if parts is None:
            patterned = [(number, case) for number, case in enumerate(model.load_cases) if case.pattern]
            parts = [part for number, case in patterned for part in self.spans.parts(number, case)]
        context.limits.require("load_cases", len(self.cases) + len(parts), "/model/load_cases")
        self.table = LoadCaseTable([case.name for case in self.cases], durations, parts)
        self._given_rows = self.table.spread(given_factors)
        for combination, row in zip(model.combinations, self._given_rows, strict=True):
            self.table.reserve(str(combination.id), row, f"{combination.id}: ")
        taken = {*self.table.names, *self.table.rows}
        added = [LoadCase(id=unused_name(f"part {n}", taken), loads=part.loads) for n, part in enumerate(parts, 1)]
        self.model = structs.replace(model, load_cases=[*model.load_cases, *added], combinations=[])
        self._margins: dict[str, float] = {}
        self._listed = self._list_all() if self.generated else []
        self.ultimate_set = self._of("ultimate", "")
        if not self.generated:
            self._warn_of_given(request, standard)
        if self.gives("service") and request.options and request.options.serviceability:
            because = "the model has its own service combinations"
            context.warn("field-unused", f"/options/serviceability has no effect, because {because}.")

    @cached_property
    def service_set(self) -> PatternedCombinations:
        return self._of("service", f"{self.rules.service_name}: ")

    @cached_property
    def equilibrium_set(self) -> PatternedCombinations:
        prefix = f"equilibrium, permanent ±{self.rules.permanent_spread:.0%}: "
        return self._of("equilibrium", prefix)

    def gives(self, limit_state: LimitState) -> bool:
        return bool(self._given(limit_state))

    def ultimate(self, structure: Structure, loads: Loads) -> Combinations:
        """The combinations for strength and stability."""
        return self._governing("ultimate", self.ultimate_set, lambda: effects.forces_and_reactions(structure, loads))

    def service(self, structure: Structure, loads: Loads, apart: Sequence[tuple[int, int]] = ()) -> Combinations:
        """The combinations for movements, among them those between the pairs of nodes `apart`.

        Their factors include creep, and their names do not.
        """
        self._warn_of_assumed_service()
        return self._governing("service", self._creeping_set, lambda: effects.movements(structure, loads, apart))

    def variable(self, structure: Structure, loads: Loads) -> Combinations:
        """The variable loads of the service combinations, without creep. There may be none."""
        self._warn_of_assumed_service()
        return self._governing("variable", self._variable_set, lambda: effects.movements(structure, loads))

    def published(self, sized: FrameRequest, used: Iterable[str]) -> FrameRequest:
        """`sized` with the request's cases, its combinations, and those that were built, with every part acting."""
        built = self._listed
        if self.generated and not built:
            rows = {name: self.table.rows[name] for name in used}
            built = [
                Combination(id=n, factors=self.table.factors(r)) for n, r in rows.items() if not self.table.places(r)
            ]
        return structs.replace(sized, load_cases=self.given.load_cases, combinations=[*built, *self.given.combinations])

    def described(self, used: Iterable[str], cited: Iterable[str]) -> tuple[Factors, Places]:
        """The factors of the listed, the given and the `used` combinations, and where cases stand that act in part.

        Of the `cited` ones, those are added whose names do not say all.
        """
        factors = {str(each.id): each.factors for each in (*self._listed, *self.given.combinations)}
        table = self.table
        unclear = [n for n in dict.fromkeys(cited) if n in table.rows and not table.is_spelled_out(n)]
        rows = {name: table.rows[name] for name in (*used, *unclear) if name not in factors}
        places = {name: found for name, row in rows.items() if (found := self.table.places(row))}
        return factors | {name: self.table.factors(row) for name, row in rows.items()}, places

    def pointer(self, name: str) -> str:
        """Where in the model a refusal under this combination points: at it if it was given, else at the cases."""
        for index, each in enumerate(self.given.combinations):
            if name == str(each.id) or name.startswith(f"{each.id}: "):
                return f"/combinations/{index}"
        return "/load_cases"

    def warn(self, context: Context) -> None:
        """Of patterns that were left out, or not all tried. The model must have been translated."""
        whole = [
            case.id
            for case in self.given.load_cases
            if case.action == "imposed" and not case.pattern and self.spans.loads_several(case)
        ]
        if whole:
            remedy = '"pattern": true on the case' if self._of_model else "The same load as 'live'"
            context.warn(
                "imposed-not-patterned",
                f"The imposed cases {listed(whole)} load several spans or joints, and were taken on all of them or on "
                f"none. A load on only some may be worse. {remedy} tries that.",
            )
        cases = [case for case in self.given.load_cases if case.pattern]
        if by_area := [case.id for case in cases if any(isinstance(load, FrameAreaLoad) for load in case.loads)]:
            context.warn(
                "imposed-not-patterned",
                f"In the patterns of {listed(by_area)} each area load stands whole or not at all. A load on a part of "
                "its polygon may be worse: give one area load for each bay.",
            )
        if (margin := max(self._margins.values(), default=1.0)) > 1:
            context.warn(
                "patterns-condensed",
                "The governing patterns are too many to solve each, so similar ones were joined. Their loads were "
                f"raised by {margin - 1:.0%}, which covers what that leaves out.",
            )
        if self.ultimate_set.complete is None and any(m.type.endswith("-only") for m in self.given.members):
            context.warn(
                "patterns-incomplete",
                "The patterns were chosen as if the one-way members were ordinary bars, and then solved exactly. "
                "Another pattern may be a little worse.",
            )

    def concerns_request(self, notice: Notice) -> bool:
        """False for a warning about a span of a pattern, which has been given for its whole case too."""
        found = _OF_A_CASE.match(notice.message)
        return found is None or int(found[1]) < len(self.cases)

    def _given(self, limit_state: LimitState) -> list[int]:
        return [row for row, each in enumerate(self.given.combinations) if each.limit_state == limit_state]

    def _list_all(self) -> list[Combination]:
        """The standard's combinations of the request's cases; none if they are too many to list."""
        taken = {str(each.id) for each in self.given.combinations}
        listed_all = []
        for built in within_limit(self.rules, "ultimate", self.cases, "/model/load_cases", self._context) or []:
            name, row = unused_name(built.name, taken), self.table.spread(np.array(built.factors))
            self.table.reserve(name, row, "")
            listed_all.append(Combination(id=name, factors=self.table.factors(row)))
        return listed_all

    def _of(self, limit_state: LimitState, prefix: str) -> PatternedCombinations:
        table = self.table
        if given := self._given(limit_state):
            given = [given[row] for row in self._distinct(self._given_rows[given])]
            names, rows = [str(self.given.combinations[row].id) for row in given], self._given_rows[given]
            whole = Combinations(names, rows, table.duration(rows))
            return PatternedCombinations(table, whole, [f"{name}: " for name in names], table.is_part)
        asked = self.rules, limit_state, self.cases, "/model/load_cases", self._context
        if choice_count(self.cases) > _MOST_CHOICES:
            built, merged = combine_by_kind(*asked)
        else:
            built, merged = [list(each.factors) for each in combine(*asked)], [False] * len(self.cases)
        rows = table.spread(np.reshape(built, (-1, len(self.cases))))
        if limit_state == "service" and not built:
            rows = np.zeros((1, len(table.owner)))
        return self._named(rows[self._distinct(rows)], prefix, table.is_part | np.array(merged)[table.owner])

    def _distinct(self, rows: Floats) -> list[int]:
        """The rows that repeat no earlier one. A case without loads makes no difference, but for its duration."""
        loaded = np.array([bool(case.loads or case.self_weight) for case in self.given.load_cases])[self.table.owner]
        durations = self.table.duration(rows) * self._duration_counts
        first: dict[tuple[bytes, int], int] = {}
        for number, (row, duration) in enumerate(zip(rows[:, loaded] + 0.0, durations.tolist(), strict=True)):
            first.setdefault((row.tobytes(), duration), number)
        return list(first.values())

    def _named(self, rows: Floats, prefix: str, free: Flags) -> PatternedCombinations:
        whole = Combinations([self.table.name(row, prefix) for row in rows], rows, self.table.duration(rows))
        return PatternedCombinations(self.table, whole, [prefix] * len(rows), free)

    @cached_property
    def _variable_set(self) -> PatternedCombinations:
        is_variable = np.array([case.action in VARIABLE for case in self.cases])[self.table.owner]
        rows = {row.tobytes(): row for row in self.service_set.whole.factors * is_variable + 0.0 if row.any()}
        return self._named(np.reshape(list(rows.values()), (-1, len(is_variable))), "variable: ", self.service_set.free)

    @cached_property
    def _creeping_set(self) -> PatternedCombinations:
        return replace(self.service_set, creep=self.table.spread(np.array(creep(self.rules, self.cases, self._kdef))))

    def _governing(self, purpose: str, some: PatternedCombinations, found: Callable[[], Effects]) -> Combinations:
        def within_limits() -> Effects:
            each = found()
            self._context.limits.require("work", 4 * len(some.whole) * len(each.like), "/model/load_cases")
            return each

        rows, self._margins[purpose] = some.governing(within_limits)
        self._context.limits.require("load_cases", len(rows), "/model/load_cases")
        return rows

    def _warn_of_assumed_service(self) -> None:
        if not self.gives("service"):
            frame_cases.warn_of_assumed_actions(self.given, self._context, " for the movements")

    def _warn_of_given(self, request: FrameDesignRequest, standard: Standard) -> None:
        because = "the model has its own combinations"
        warn_of_combination_options(type(standard), request.options, self._context, because, service=True)
        used = {name for row in self._given("ultimate") for name in self.given.combinations[row].factors}
        if unused := [case.name for case in self.cases if case.name not in used]:
            message = (
                f"The load cases {listed(unused)} are in no ultimate combination, so strength was checked without them."
            )
            self._context.warn("load-case-unused", message)
