"""The loads on a single beam or column as load cases, and their combinations."""

from collections.abc import Callable, Sequence

import numpy as np

from tragwerk.codes import Standard
from tragwerk.codes.combinations import SYMBOLS, Case, Combination, LimitState, Rules, combined_as, written
from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.sizing.combinations.building import combine, vet_case
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid
from tragwerk.wire.loads import CharacteristicLoad

NO_ACTION = "none"
_RANKS = {action: rank for rank, action in enumerate(SYMBOLS)}
_DEAD = Case("G", "permanent")


class MemberCases:
    """The loads of one action, category and `case` are one case, and so is a load with a `group` but no `case`.

    The first case is the permanent one, to which the own weight belongs. Without limit states no load is absent, unless
    its group says so, and only `tell_apart` asks for the loads' actions. Combinations have a factor for each column of
    the effects: one for each case, unless they are divided.
    """

    def __init__(
        self,
        loads: Sequence[CharacteristicLoad],
        pointer: str,
        standard: Standard,
        rules: Rules,
        context: Context,
        tell_apart: str | None = None,
    ) -> None:
        context.limits.require("loads", len(loads), pointer)
        self.rules, self.patterned, self._pointer, self._context = rules, standard.limit_states, pointer, context
        asker = standard.title if self.patterned else tell_apart
        of_load = [self._case_of(load, index, asker) for index, load in enumerate(loads)]
        self.cases = sorted(dict.fromkeys([_DEAD, *of_load]), key=lambda case: _RANKS[case.action])
        numbers = {case: number for number, case in enumerate(self.cases)}
        self.of_load = [numbers[case] for case in of_load]
        stated = {case: case.action if load.action else NO_ACTION for case, load in zip(of_load, loads, strict=True)}
        self.actions: list[str] = [stated.get(case, case.action) for case in self.cases]
        """By case, as the request states them."""
        self.divide(list(range(len(self.cases))), [None] * len(self.cases))

    def divide(self, owners: list[int], spans: list[int | None]) -> None:
        """Give each column its case, and its span if it may be absent by itself."""
        self.owners, self._spans, self.count = owners, spans, len(owners)
        self.free: Flags = np.array([span is not None for span in spans])
        """Which columns may be absent from a combination, each by itself."""

    def acting(self, effects: Floats) -> Flags:
        """Of effects (..., columns, places), those that make each greatest: a free column only where it adds."""
        return np.asarray(~self.free[:, None] | (effects > 0))

    def ultimate(self) -> list[Combination]:
        return self._combined(self.rules, "ultimate")

    def equilibrium(self) -> list[Combination]:
        return self._combined(self.rules, "equilibrium")

    def describe(self, factors: Floats) -> str | None:
        """A row of factors in words, such as `1.35 G + 1.5 Q (spans 1, 3)`; None where all loads always act.

        Spans and overhangs count from 1.
        """
        if not (self.patterned or any(case.group is not None for case in self.cases)):
            return None
        by_case: list[list[tuple[int | None, float]]] = [[] for _ in self.cases]
        for owner, span, factor in zip(self.owners, self._spans, factors.tolist(), strict=True):
            by_case[owner].append((span, factor))
        terms = []
        for case, parts in zip(self.cases, by_case, strict=True):
            if acting := [factor for _, factor in parts if factor]:
                loaded = [str(span + 1) for span, factor in parts if factor and span is not None]
                where = f" (span{'s' * (len(loaded) > 1)} {', '.join(loaded)})" * (0 < len(loaded) < len(parts))
                terms.append((acting[0], case.name + where))
        return written(terms)

    def warn_of_opposed_loads(self, are_opposed: Callable[[int], bool]) -> None:
        """Wind or accidents of both signs in one place are mostly alternatives, and their sum is less than either.

        `are_opposed` tells whether a case holds such loads. It is asked of those whose loads do not say how they act.
        """
        for number, case in enumerate(self.cases) if self.patterned else ():
            if case.action in ("wind", "accidental") and case.name == SYMBOLS[case.action] and are_opposed(number):
                self._context.warn(
                    "opposed-loads-summed",
                    f"{case.action.capitalize()} loads of both signs overlap, and were summed, so that they partly "
                    "cancel. If they are alternatives, such as pressure and suction, give them one 'group'.",
                )

    def _combined(self, rules: Rules, state: LimitState) -> list[Combination]:
        always = [] if self.patterned else [number for number, case in enumerate(self.cases) if case.group is None]
        return [
            each._replace(factors=tuple(each.factors[owner] for owner in self.owners))
            for each in combine(rules, state, self.cases, self._pointer, self._context)
            if all(each.factors[number] for number in always)
        ]

    def _case_of(self, load: CharacteristicLoad, index: int, asker: str | None) -> Case:
        """Named `Q`, with a category `Q[E]`, with a `case` `W[left]`, and in a group by the load's position, `W[2]`.

        Loads without an action are `F`.
        """
        pointer = f"{self._pointer}/{index}"
        if load.action is None and asker:
            raise invalid(f"{pointer}/action", f"{asker} needs each load's 'action': one of {', '.join(SYMBOLS)}.")
        group = None if load.group is None else str(load.group)
        # Where all loads always act, a case would only add combinations that are then dropped.
        named = load.case if self.patterned or group is not None else None
        marks = [index] if group is not None and named is None else [m for m in (load.category, named) if m is not None]
        action = combined_as(load.action or "permanent")
        name = (SYMBOLS[action] if load.action else "F") + (f"[{', '.join(map(str, marks))}]" if marks else "")
        case = Case(name, action, group, load.category)
        vet_case(case, self.rules, pointer, self._context)
        return case
