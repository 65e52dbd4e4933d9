"""The kinds of action, and which load cases may act together."""

import itertools
import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple, get_args

Action = Literal["permanent", "imposed", "roof-live", "snow", "wind", "traffic", "accidental", "seismic"]
LoadAction = Literal[Action, "surfacing"]
"""What a request may say of a load. Only a bridge's rating tells `surfacing` from `permanent`."""
Category = Literal["A", "B", "C", "D", "E", "F", "G", "H", "high"]
"""The category of use of an imposed load, or `high` for snow above 1000 m and in the Nordic countries."""

LimitState = Literal["ultimate", "service", "equilibrium"]

VARIABLE: tuple[Action, ...] = ("imposed", "roof-live", "snow", "wind", "traffic")
EXCEPTIONAL: tuple[Action, ...] = ("accidental", "seismic")
"""Actions that are given as design values, and act one case at a time."""
SYMBOLS: dict[Action, str] = dict(zip(get_args(Action), ("G", "Q", "Lr", "S", "W", "T", "A", "E"), strict=True))


class Kind(NamedTuple):
    """What decides a load case's factors."""

    action: Action
    category: Category | None = None


class Case(NamedTuple):
    """A load case. Of the cases of one `group`, at most one acts; one always does if the group has a permanent case."""

    name: str
    action: Action
    group: str | None = None
    category: Category | None = None


class Combination(NamedTuple):
    """A factor for each case, in their order. `duration` is the position in `DURATIONS` of the shortest that acts."""

    name: str
    factors: tuple[float, ...]
    duration: int


def combined_as(action: LoadAction) -> Action:
    """The action under which a load enters combinations."""
    return "permanent" if action == "surfacing" else action


def written(terms: Iterable[tuple[float, str]]) -> str:
    """A sum of factored cases in words, such as `1 G + 0.3 Q - 1 E`. Terms with a factor of 0 are left out."""
    text = " ".join(f"{'-' if factor < 0 else '+'} {abs(factor):.6g} {name}" for factor, name in terms if factor)
    return text.removeprefix("+ ")


def choice_count(cases: Sequence[Case]) -> int:
    """How many sets of cases `choices` goes through."""
    return math.prod(map(len, _options(cases)))


def choices(cases: Sequence[Case]) -> Iterator[set[int]]:
    """Each set of cases that can act together, by their positions."""
    for choice in itertools.product(*_options(cases)):
        chosen = set(choice) - {-1}
        if sum(cases[position].action in EXCEPTIONAL for position in chosen) <= 1:
            yield chosen


def _options(cases: Sequence[Case]) -> list[list[int]]:
    """For each group, and each case outside one, what may act of it; -1 is nothing."""
    slots: dict[str | int, list[int]] = {}
    for position, case in enumerate(cases):
        alone = -1 if case.action in EXCEPTIONAL else position
        slots.setdefault(alone if case.group is None else case.group, []).append(position)
    return [slot if any(cases[i].action == "permanent" for i in slot) else [-1, *slot] for slot in slots.values()]
