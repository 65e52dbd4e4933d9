"""The results of checking many candidates in many states, and the one worked check that is reported."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tragwerk.codes.states import Mask, Values, present
from tragwerk.codes.symbols import KINDS, Kind
from tragwerk.mechanics.arrays import Floats

PASSES_UP_TO = 1 + 1e-9
BEARING_CHECKS = frozenset({"bearing", "web-bearing", "web-bearing-bending", "web-compression-buckling"})
"""The checks whose states are rows of `Bearings`."""
_TIE = 1e-12
_SYMBOL = re.compile(r"[A-Za-z]\w*")

Scope = Mapping[str, Any]
"""Arrays or numbers by the symbol under which a formula knows them."""


class Picked(dict[str, float]):
    """A scope's numbers for one candidate in one state, each read when it is first asked for."""

    def __init__(self, scope: Scope, state: int, candidate: int) -> None:
        self.scope, self.state, self.candidate = scope, state, candidate

    def __missing__(self, symbol: str) -> float:
        self[symbol] = value = self.of(self.scope[symbol])
        return value

    def of(self, values: Values | Mask) -> float:
        """The entry of any array that belongs to this candidate and state."""
        if not isinstance(values, np.ndarray) or values.ndim == 0:
            return float(values)
        column = self.candidate if values.shape[-1] > 1 else 0
        return float(values[column] if values.ndim == 1 else values[self.state if len(values) > 1 else 0, column])


class Formula(NamedTuple):
    """A check in words: its clause, and steps that each read `symbol = expression`.

    `also` names further symbols whose values are reported.
    """

    clause: str
    steps: Sequence[str]
    also: Sequence[str] = ()


class WorkedCheck(NamedTuple):
    """One check of one candidate in its worst state, in SI."""

    name: str
    clause: str
    formula: str
    demand: float
    capacity: float
    kind: Kind
    utilization: float
    values: dict[str, tuple[float, Kind]]
    state: int
    """The row of the worst state: of the member's states if `of_member`, else of the cross-section's."""
    of_member: bool


@dataclass
class Check:
    """Demand against capacity, for states × candidates. The demand is 0 where the check does not apply."""

    name: str
    demand: Values
    capacity: Values
    kind: Kind
    scope: Scope
    text: Callable[[Picked], Formula]
    of_member: bool = False

    @cached_property
    def utilization(self) -> Floats:
        """Demand over capacity. Shape: (states, candidates), where either may be 1."""
        with np.errstate(all="ignore"):
            return np.array(np.where(self.demand == 0, 0.0, np.divide(self.demand, self.capacity)), copy=None, ndmin=2)

    def working(self, candidate: int, state: int | None = None) -> WorkedCheck | None:
        """The check of one candidate in one state, by default the worst; None if it does not apply."""
        column = self.utilization[:, candidate if self.utilization.shape[1] > 1 else 0]
        if state is None:
            state = int((column >= column.max() * (1 - _TIE)).argmax())
        picked = Picked(self.scope, state, candidate)
        utilization = picked.of(self.utilization)
        if utilization == 0:
            return None
        text = self.text(picked)
        formula = "; ".join(text.steps)
        values = {symbol: (picked[symbol], KINDS[symbol]) for symbol in (*_symbols(formula), *text.also)}
        demand, capacity = picked.of(self.demand), picked.of(self.capacity)
        return WorkedCheck(
            self.name, text.clause, formula, demand, capacity, self.kind, utilization, values, state, self.of_member
        )


@lru_cache(maxsize=1024)
def _symbols(formula: str) -> tuple[str, ...]:
    words = dict.fromkeys(_SYMBOL.findall(formula))
    return tuple(word for word in words if word not in ("utilization", "sqrt", "min", "max", "pi"))


class NotCovered(NamedTuple):
    """A case that the implemented clauses do not reach, for the states and candidates `where`.

    `clause` is the one that would be needed. `about` is `section`, `material` or the name of a force.
    """

    clause: str
    reason: str
    where: Mask
    about: str = "section"
    missing: bool = False
    """Whether the cause is a property that the request could have given."""


class Remark(NamedTuple):
    """A warning for the candidates to which it applies."""

    code: str
    message: str
    where: Mask = True


@dataclass
class Assessment:
    """All checks of `count` candidates. The checks of a candidate that is not covered mean nothing."""

    count: int
    checks: list[Check] = field(default_factory=list)
    gaps: list[NotCovered] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)

    def exclude(self, clause: str, reason: str, where: Mask, about: str = "section", *, missing: bool = False) -> None:
        """Mark the states and candidates `where` as not covered."""
        if present(where):
            self.gaps.append(NotCovered(clause, reason, where, about, missing))

    def remark(self, code: str, message: str, where: Mask = True) -> None:
        """Add a warning for the candidates `where`."""
        if present(where):
            self.remarks.append(Remark(code, message, where))

    def covered(self) -> NDArray[np.bool_]:
        """For each candidate, whether every state is covered."""
        uncovered = np.zeros(self.count, dtype=bool)
        for gap in self.gaps:
            uncovered |= np.atleast_2d(gap.where).any(axis=0)
        return ~uncovered

    def utilization(self) -> Floats:
        """Each candidate's largest utilization; infinite if it is not covered, so that it never passes."""
        largest = np.zeros(self.count)
        for check in self.checks:
            np.maximum(largest, check.utilization.max(axis=0), out=largest)
        return np.where(self.covered() & ~np.isnan(largest), largest, np.inf)

    def workings(self, candidate: int) -> list[WorkedCheck]:
        """The checks that apply to a covered candidate, each in its worst state."""
        return [working for check in self.checks if (working := check.working(candidate))]

    def gap(self, candidate: int) -> NotCovered | None:
        """Why a candidate is not covered; None if it is."""
        gap = next((gap for gap in self.gaps if _holds(gap.where, candidate)), None)
        for check in self.checks if gap is None else ():
            if _holds(np.isnan(check.utilization), candidate):
                reason = f"The check '{check.name}' has no result: a property is missing, or a figure is out of range."
                return NotCovered(check.name, reason, True, missing=True)
        return gap

    def remarks_on(self, candidate: int) -> list[Remark]:
        """The warnings that apply to a candidate."""
        return [remark for remark in self.remarks if _holds(remark.where, candidate)]


def _holds(where: Mask, candidate: int) -> bool:
    mask = np.atleast_2d(where)
    return bool(mask[:, candidate if mask.shape[1] > 1 else 0].any())


def governing(workings: Sequence[WorkedCheck]) -> WorkedCheck | None:
    """The most utilized check; of equal ones the first."""
    largest = max((working.utilization for working in workings), default=0.0)
    return next((working for working in workings if working.utilization >= largest * (1 - _TIE)), None)
