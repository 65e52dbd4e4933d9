"""What the trials of a selection share, and its words for the candidates that are skipped or do not fit."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from tragwerk.codes import Assessment, NotCovered, WorkedCheck, governing
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.sizing.candidates import Candidates
from tragwerk.sizing.results import check_result, gap_refusal
from tragwerk.sizing.search import Entry, Search
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import LENGTH
from tragwerk.wire.errors import Refusal, listed, quoted

_WANTED = 4
"""The selected candidate and its alternatives."""


@dataclass
class Assessed:
    """The checks of some candidates, each a column."""

    found: Assessment
    trial: "SelectionTrial"

    @cached_property
    def utilization(self) -> Floats:
        return self.found.utilization()

    def governing(self, column: int) -> str | None:
        """As `codes.governing`, without the cost of wording each check."""
        for check in self.found.checks:
            own = check.utilization[:, min(column, check.utilization.shape[1] - 1)]
            if own.max() >= self.utilization[column] * (1 - 1e-12) > 0:
                return check.name
        return None

    def origin(self, working: WorkedCheck, column: int) -> tuple[str | None, float | None]:
        """The combination in which a check governs, and the position."""
        return None, None

    def screen(self, column: int) -> "SelectionTrial":
        return self.trial


class SelectionTrial(ABC):
    """A `Trial` that remembers which candidates are not covered."""

    forces_pointer = ""
    """Where the request gives the forces; empty if they follow from loads."""
    at_once: int
    most_at_once: int

    def __init__(self, candidates: Candidates, context: Context) -> None:
        self.candidates, self.context = candidates, context
        self._gaps: dict[int, NotCovered] = {}

    @abstractmethod
    def check(self, which: Ints) -> Assessed:
        """All checks of the candidates `which`, ascending."""

    def assess(self, which: Ints) -> Assessed:
        assessed = self.check(which)
        for gap in reversed(assessed.found.gaps):
            where = np.broadcast_to(np.atleast_2d(gap.where).any(axis=0), len(which))
            self._gaps.update(dict.fromkeys(which[where].tolist(), gap))
            if gap.missing:
                raise self._gap_refusal(int(which[where][0]))
        return assessed

    def lightest(self, *, or_nearest: bool) -> list[Entry[Assessed]]:
        """The selected candidate and its alternatives. If none passes, the least utilized one or a refusal."""
        search = Search[Assessed](self, len(self.candidates))
        if not (passing := search.passing(_WANTED)):
            nearest = search.nearest()
            if nearest is None or not or_nearest:
                raise self._none_fits(nearest)
            self._warn_of_skipped(len(self.candidates))
            return [nearest]
        self._warn_of_skipped(passing[0].candidate)
        return passing

    def _gap_refusal(self, candidate: int) -> Refusal:
        name, pointer = self.candidates.sections.sections[candidate].id, self.candidates.pointer_to(candidate)
        return gap_refusal(self._gaps[candidate], name, section=pointer, forces=self.forces_pointer)

    def _warn_of_skipped(self, selected: int) -> None:
        """Of a family only those matter that might have been chosen."""
        skipped: dict[tuple[str, str], list[str]] = {}
        for candidate, gap in sorted(self._gaps.items()):
            if candidate < selected or self.candidates.listed is not None:
                skipped.setdefault((gap.reason, gap.clause), []).append(self.candidates.name(candidate))
        for (reason, clause), names in skipped.items():
            self.context.warn("candidates-skipped", f"Skipped as not covered: {listed(names)}. {reason} See {clause}.")

    def _none_fits(self, nearest: Entry[Assessed] | None) -> Refusal:
        candidates, units = self.candidates, self.context.units
        worst = nearest and governing(nearest.outcome.found.workings(nearest.column))
        if nearest is None or worst is None:
            if self._gaps:
                return self._gap_refusal(min(self._gaps))
            message = "No candidate has any capacity left for these forces. Check their size and units."
            return Refusal("no-section-fits", message, candidates.pointer_to(0))
        check, name = check_result(worst, units), quoted(candidates.name(nearest.candidate))
        combination, at = nearest.outcome.origin(worst, nearest.column)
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
        return Refusal("no-section-fits", message, candidates.pointer_to(nearest.candidate))
