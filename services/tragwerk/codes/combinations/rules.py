"""What every standard's rules of combination share, and the plainest of them: all loads at their working values."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar

from tragwerk.codes.combinations.actions import EXCEPTIONAL, Action, Case, Combination, Kind, choices, written
from tragwerk.codes.states import DURATIONS, Duration

PERMANENT = Kind("permanent")
Factors = Mapping[Kind, float]
Expression = Callable[[Sequence[Kind]], Iterator[Factors]]
"""Gives the sets of factors to try when exactly these kinds of action act beside the permanent ones."""

_DURATIONS: dict[Action, Duration] = {
    "permanent": "permanent",
    "imposed": "medium",
    "roof-live": "short",
    "snow": "short",
    "wind": "short",
    "traffic": "short",
    "accidental": "instantaneous",
    "seismic": "instantaneous",
}
"""After EN 1995-1-1, Table 2.2, in which storage is long-term."""


@dataclass(frozen=True, kw_only=True)
class Rules:
    """Every load at its full value; variable ones may also be absent.

    The fields are the request's options of the same names. Each kind of combination is built lazily, because their
    number doubles with every variable case outside a group.
    """

    exceptional: ClassVar[tuple[Action, ...]] = ()
    """The accidental and seismic actions that these rules combine."""
    uses_categories: ClassVar[bool] = False
    has_annexes: ClassVar[bool] = False
    permanent_spread: ClassVar[float] = 0.0
    """For static equilibrium: by what share a permanent load counts more where it lifts, and less where it holds."""

    gamma_traffic: float | None = 1.0
    """None where the request must give it."""
    durations: Mapping[str, Duration] = field(default_factory=dict, hash=False)
    """The load-duration classes that the request states, by action."""

    def combinations(self, cases: Sequence[Case]) -> Iterator[Combination]:
        """The combinations for strength and stability."""
        return self._combine(cases, self._ultimate, self.exceptional)

    def service(self, cases: Sequence[Case]) -> Iterator[Combination]:
        """The combinations for movements, without creep."""
        return self._combine(cases, self._service)

    def equilibrium(self, cases: Sequence[Case]) -> Iterator[Combination]:
        """The combinations for static equilibrium, before `permanent_spread`; none where the rules have no such."""
        return iter(())

    @property
    def service_name(self) -> str:
        return "characteristic"

    def duration(self, case: Case) -> int:
        """The position in `DURATIONS` of the case's class."""
        kind = self.kind(case)
        usual = "long" if kind.category == "E" else _DURATIONS[kind.action]
        return DURATIONS.index(self.durations.get(kind.action, usual))

    def lasting_share(self, case: Case) -> float:
        """The share of the case that acts long enough to cause creep."""
        return float(case.action == "permanent")

    def kind(self, case: Case) -> Kind:
        return Kind(case.action)

    @property
    def _traffic(self) -> float:
        return self.gamma_traffic or 0.0

    def _ultimate(self, acting: Sequence[Kind]) -> Iterator[Factors]:
        yield {kind: self._traffic if kind.action == "traffic" else 1.0 for kind in [PERMANENT, *acting]}

    def _service(self, acting: Sequence[Kind]) -> Iterator[Factors]:
        yield dict.fromkeys([PERMANENT, *acting], 1.0)

    def _coincide(self, actions: set[Action]) -> bool:
        """Whether these actions are ever taken together."""
        return True

    def _combine(
        self, cases: Sequence[Case], expression: Expression, exceptional: Sequence[Action] = ()
    ) -> Iterator[Combination]:
        kinds, names, seen = [self.kind(case) for case in cases], [case.name for case in cases], set()
        durations = [self.duration(case) for case in cases]
        for chosen in choices(cases):
            acting = list(dict.fromkeys(kinds[i] for i in sorted(chosen) if kinds[i] != PERMANENT))
            actions = {kind.action for kind in acting}
            if not (self._coincide(actions) and actions.intersection(EXCEPTIONAL).issubset(exceptional)):
                continue
            duration = max((durations[i] for i in chosen), default=0)
            for by_kind in _both_ways(expression(acting)) if "seismic" in actions else expression(acting):
                factors = tuple(by_kind[kind] if i in chosen else 0.0 for i, kind in enumerate(kinds))
                # With a factor of 0 it is a combination of fewer actions, which has its own turn and duration.
                if any(factors) and factors not in seen and all(by_kind[kind] for kind in acting):
                    seen.add(factors)
                    yield Combination(written(zip(factors, names, strict=True)), factors, duration)


def _both_ways(rows: Iterator[Factors]) -> Iterator[Factors]:
    seismic = Kind("seismic")
    for row in rows:
        yield row
        yield {**row, seismic: -row[seismic]}
