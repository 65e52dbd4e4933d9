"""Finding the lightest candidates that pass.

Candidates are checked as arrays. Where all of them in all states would be much work, one is checked in full, and
the others at first only in the states that governed there. Whatever fails in those is out, so nothing is missed.
"""

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from tragwerk.codes import PASSES_UP_TO, Assessment, NotCovered, WorkedCheck, governing
from tragwerk.mechanics.arrays import Ints
from tragwerk.sizing.results import check_result, gap_refusal
from tragwerk.sizing.selection.candidates import Candidates
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import LENGTH
from tragwerk.wire.errors import Refusal, listed, quoted

_WANTED = 4
"""The selected candidate and its alternatives."""
_FIRST_SCREEN = 96


@dataclass
class Assessed:
    """The checks of some candidates, each a column."""

    found: Assessment
    trial: "Trial"

    def origin(self, working: WorkedCheck, column: int) -> tuple[str | None, float | None]:
        """The combination in which a check governs, and the position."""
        return None, None

    def screen(self, column: int) -> "Trial":
        """A trial in only those states that govern `column`. Its utilizations are never above the full ones."""
        return self.trial


class Trial(Protocol):
    """What the candidates must carry."""

    forces_pointer: str
    """Where the request gives the forces; empty if they follow from loads."""
    at_once: int
    """How many candidates take hardly longer to check than one."""
    most_at_once: int
    """How many fit into the working arrays."""

    def assess(self, which: Ints) -> Assessed:
        """All checks of the candidates `which`, ascending."""


class Entry(NamedTuple):
    """A candidate that was checked in full."""

    candidate: int
    utilization: float
    verdict: Assessed
    column: int


class Search:
    def __init__(self, trial: Trial, candidates: Candidates, context: Context) -> None:
        self.trial, self.candidates, self.context = trial, candidates, context
        self._at_least = np.zeros(len(candidates))
        self._gaps: dict[int, NotCovered] = {}

    def lightest(self) -> list[Entry]:
        """The selected candidate and its alternatives. Refuses the request if none passes."""
        passing: list[Entry] = []
        pending = np.arange(len(self.candidates))
        size = len(pending) if len(pending) <= self.trial.at_once else 1
        while len(pending) and len(passing) < _WANTED:
            batch, pending = pending[:size], pending[size:]
            verdict = self.trial.assess(batch)
            utilization = self._record(batch, verdict.found)
            columns = np.flatnonzero(utilization <= PASSES_UP_TO).tolist()
            passing += [Entry(int(batch[c]), float(utilization[c]), verdict, c) for c in columns[:_WANTED]]
            size = max(min(self.trial.at_once, 2 * _WANTED), min(_WANTED - len(passing), self.trial.most_at_once))
            if len(passing) < _WANTED and len(pending) > size and len(columns) < len(batch):
                failed = int(np.flatnonzero(utilization > PASSES_UP_TO)[-1])
                pending = self._screened(verdict.screen(failed), pending, size)
        if not passing:
            raise self._none_fits()
        self._warn_of_skipped(passing[0].candidate)
        return passing[:_WANTED]

    def _screened(self, screen: Trial, pending: Ints, enough: int) -> Ints:
        """`pending` without those that fail the screen, up to where `enough` have got through."""
        kept, size = pending[:0], _FIRST_SCREEN
        while len(pending) and len(kept) < enough:
            group, pending = np.split(pending, [min(size, screen.most_at_once)])
            kept = np.append(kept, group[self._record(group, screen.assess(group).found) <= PASSES_UP_TO])
            size *= 2
        return np.append(kept, pending)

    def _record(self, batch: Ints, found: Assessment) -> np.ndarray:
        self._at_least[batch] = utilization = found.utilization()
        for gap in reversed(found.gaps):
            where = np.broadcast_to(np.atleast_2d(gap.where).any(axis=0), len(batch))
            self._gaps |= dict.fromkeys(batch[where].tolist(), gap)
            if gap.missing:
                raise self._gap_refusal(int(batch[where][0]))
        return utilization

    def _gap_refusal(self, candidate: int) -> Refusal:
        name, pointer = self.candidates.sections.sections[candidate].id, self.candidates.pointer(candidate)
        return gap_refusal(self._gaps[candidate], name, section=pointer, forces=self.trial.forces_pointer)

    def _warn_of_skipped(self, selected: int) -> None:
        """Of a family only those matter that might have been chosen."""
        skipped: dict[tuple[str, str], list[str]] = {}
        for candidate, gap in sorted(self._gaps.items()):
            if candidate < selected or self.candidates.listed is not None:
                skipped.setdefault((gap.reason, gap.clause), []).append(self.candidates.name(candidate))
        for (reason, clause), names in skipped.items():
            self.context.warn("candidates-skipped", f"Skipped as not covered: {listed(names)}. {reason} See {clause}.")

    def _nearest(self) -> Entry | None:
        """The covered candidate of least utilization."""
        best: Entry | None = None
        order = np.argsort(self._at_least, kind="stable")
        while len(order) and self._at_least[order[0]] < (best.utilization if best else np.inf):
            size = min(_WANTED, self.trial.most_at_once)
            batch, order = np.sort(order[:size]), order[size:]
            verdict = self.trial.assess(batch)
            utilization = self._record(batch, verdict.found)
            column = int(utilization.argmin())
            if utilization[column] < (best.utilization if best else np.inf):
                best = Entry(int(batch[column]), float(utilization[column]), verdict, column)
        return best

    def _none_fits(self) -> Refusal:
        nearest, candidates, units = self._nearest(), self.candidates, self.context.units
        worst = nearest and governing(nearest.verdict.found.workings(nearest.column))
        if nearest is None or worst is None:
            if self._gaps:
                return self._gap_refusal(min(self._gaps))
            message = "No candidate has any capacity left for these forces. Check their size and units."
            return Refusal("no-section-fits", message, candidates.pointer(0))
        check, name = check_result(worst, units), quoted(candidates.name(nearest.candidate))
        combination, at = nearest.verdict.origin(worst, nearest.column)
        lead = (
            name if len(candidates) == 1 else f"None of the {len(candidates)} candidates passes. The nearest, {name},"
        )
        message = (
            f"{lead} fails the check '{worst.name}' with a utilization of {worst.utilization:.6g}: "
            f"{check.demand:.6g} against {f'{check.capacity:.6g} {check.unit}'.rstrip()}"
            + (f" at {units.show(at, LENGTH)}" if at is not None else "")
            + (f" under {combination}." if combination else ".")
            + (f" {len(self._gaps)} of the candidates are not covered by the checks." if self._gaps else "")
        )
        return Refusal("no-section-fits", message, candidates.pointer(nearest.candidate))
