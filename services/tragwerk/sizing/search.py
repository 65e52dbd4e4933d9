"""Finding the lightest candidates that pass.

Candidates are checked as arrays. Where all of them in all states would be much work, a few are checked in full, and
the others at first only in the states that governed there. Whatever fails in those is out, so nothing is missed.
"""

from typing import Generic, NamedTuple, Protocol, TypeVar

import numpy as np

from tragwerk.codes import PASSES_UP_TO
from tragwerk.mechanics.arrays import Floats, Ints


class Outcome(Protocol):
    """The checks of some candidates, each a column."""

    @property
    def utilization(self) -> Floats:
        """Infinite for one that is not covered."""

    def screen(self, column: int) -> "Trial[Outcome]":
        """A trial in only those states that govern `column`. Its utilizations are never above the full ones."""


Found = TypeVar("Found", bound=Outcome)
Found_co = TypeVar("Found_co", bound=Outcome, covariant=True)


class Trial(Protocol[Found_co]):
    """What the candidates must carry."""

    at_once: int
    """How many candidates take hardly longer to check than one."""
    most_at_once: int
    """How many fit into the working arrays."""

    def assess(self, which: Ints) -> Found_co:
        """All checks of the candidates `which`, ascending."""


class Entry(NamedTuple, Generic[Found]):
    """A candidate that was checked in full."""

    candidate: int
    utilization: float
    outcome: Found
    column: int


_FIRST_SCREEN = 96
_NEAREST_AT_ONCE = 4


class Search(Generic[Found]):
    def __init__(self, trial: Trial[Found], count: int, lightest: int = 0) -> None:
        """Among `count` candidates, from the one numbered `lightest` on."""
        self.trial, self._lightest = trial, lightest
        self.at_least = np.where(np.arange(count) < lightest, np.inf, 0.0)
        """No candidate's utilization is less."""
        self._best: Entry[Found] | None = None

    def passing(self, wanted: int, screen: Trial[Outcome] | None = None) -> list[Entry[Found]]:
        """The lightest candidates that pass. `screen` has some states that are likely to govern."""
        passing: list[Entry[Found]] = []
        trial, pending = self.trial, np.arange(self._lightest, len(self.at_least))
        size = len(pending) if len(pending) <= trial.at_once else 1
        if screen is not None and len(pending) > size:
            pending = self._screened(screen, pending, size)
        while len(pending) and len(passing) < wanted:
            batch, pending = pending[:size], pending[size:]
            outcome = self._assess(batch)
            passes = outcome.utilization <= PASSES_UP_TO
            passing += [self._entry(batch, outcome, column) for column in np.flatnonzero(passes)[:wanted].tolist()]
            size = max(min(trial.at_once, 2 * wanted), min(wanted - len(passing), trial.most_at_once))
            if len(passing) < wanted and len(pending) > size and not passes.all():
                pending = self._screened(outcome.screen(int(np.flatnonzero(~passes)[-1])), pending, size)
        return passing[:wanted]

    def nearest(self) -> Entry[Found] | None:
        """Where none passes: the covered candidate of least utilization."""
        while True:
            order = self._rivals()
            if not len(order):
                return self._best
            outcome = self._assess(np.sort(order[: min(_NEAREST_AT_ONCE, self.trial.at_once)]))
            if len(rivals := np.sort(self._rivals())) > _NEAREST_AT_ONCE:
                self._screened(outcome.screen(int(outcome.utilization.argmin())), rivals, len(rivals))

    def _rivals(self) -> Ints:
        """The candidates that may be less utilized than any so far, the most promising first."""
        order = np.argsort(self.at_least, kind="stable")
        return order[self.at_least[order] < (self._best.utilization if self._best else np.inf)]

    def _assess(self, batch: Ints) -> Found:
        outcome = self.trial.assess(batch)
        self.at_least[batch] = outcome.utilization
        best = int(outcome.utilization.argmin())
        if outcome.utilization[best] < (self._best.utilization if self._best else np.inf):
            self._best = self._entry(batch, outcome, best)
        return outcome

    def _entry(self, batch: Ints, outcome: Found, column: int) -> Entry[Found]:
        return Entry(int(batch[column]), float(outcome.utilization[column]), outcome, column)

    def _screened(self, screen: Trial[Outcome], pending: Ints, enough: int) -> Ints:
        """`pending` without those that fail the screen, up to where `enough` have got through."""
        kept, size = pending[:0], max(_FIRST_SCREEN, screen.at_once)
        while len(pending) and len(kept) < enough:
            group, pending = np.split(pending, [min(size, screen.most_at_once)])
            utilization = screen.assess(group).utilization
            self.at_least[group] = np.maximum(self.at_least[group], utilization)
            kept, size = np.append(kept, group[utilization <= PASSES_UP_TO]), 2 * size
        return np.append(kept, pending)
