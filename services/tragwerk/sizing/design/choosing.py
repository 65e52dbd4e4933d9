"""The lightest candidate that carries a group's demands. Of its many thousand states, a handful decide."""

from typing import NamedTuple

import numpy as np

from tragwerk.codes import Standard
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.sections import SectionArrays
from tragwerk.sizing.candidates import take
from tragwerk.sizing.demands import CROSS_SECTIONS, Demands, Rows, RowSet
from tragwerk.sizing.search import Search

_STATES_AT_ONCE = 4_000
"""Candidates × rows that take about as long as NumPy's calls themselves."""
_EXTREME = ("N", "Vy", "Vz", "T", "My", "Mz", "along_y", "along_z", "force")


class GroupChoice(NamedTuple):
    chosen: int
    """The lightest candidate that passes, or failing that the least utilized."""
    fits: bool
    bounds: Floats
    """No candidate's utilization is less; infinite for one that is not covered."""


def choose(
    demands: Demands, standard: Standard, sections: SectionArrays, members: Ints, lightest: int = 0
) -> GroupChoice:
    """Among the candidates from `lightest` on."""
    trial = GroupTrial(
        demands, standard, sections, [demands.without_levered(rows) for _, rows in demands.batches(members)]
    )
    search = Search(trial, len(sections), lightest)
    passing = search.passing(1, trial.extremes() if len(sections) - lightest > trial.at_once else None)
    entry = passing[0] if passing else search.nearest()
    return GroupChoice(entry.candidate if entry else lightest, bool(passing), search.at_least)


class GroupTrial:
    """A group's candidates on trial, in these batches of rows."""

    def __init__(self, demands: Demands, standard: Standard, sections: SectionArrays, batches: list[RowSet]) -> None:
        self.demands, self.standard, self.sections, self.batches = demands, standard, sections, batches
        rows = sum(len(batch[CROSS_SECTIONS]) for batch in batches)
        self.at_once = self.most_at_once = max(_STATES_AT_ONCE // rows, 1)

    def assess(self, which: Ints) -> "AssessedGroup":
        sections, worst = take(self.sections, which), []
        utilization = np.zeros(len(which))
        for rows in self.batches:
            found = self.demands.assess(self.standard, sections, rows)
            utilization = np.maximum(utilization, found.utilization())
            for check in found.checks if len(which) < len(self.sections) else ():
                table = self.demands.table_of(check)
                worst.append((table, np.broadcast_to(rows[table][check.utilization.argmax(axis=0)], len(which))))
        return AssessedGroup(utilization, self, worst)

    def extremes(self) -> "GroupTrial":
        """The trial in the rows with the least and the greatest value of each force."""
        tables = self.demands.tables
        return self.narrowed(
            {n: _extreme(tables[n], np.concatenate([rows[n] for rows in self.batches])) for n in tables}
        )

    def narrowed(self, rows: RowSet) -> "GroupTrial":
        screen = GroupTrial(self.demands, self.standard, self.sections, [rows])
        screen.at_once = screen.most_at_once = len(self.sections)
        return screen


class AssessedGroup(NamedTuple):
    utilization: Floats
    trial: GroupTrial
    worst: list[tuple[str, Ints]]
    """For each check: its table, and each candidate's worst row."""

    def screen(self, column: int) -> GroupTrial:
        rows = {name: some[:1] for name, some in self.trial.batches[0].items()}
        for table, by_candidate in self.worst:
            rows[table] = np.union1d(rows[table], by_candidate[column])
        return self.trial.narrowed(rows)


def _extreme(rows: Rows, some: Ints) -> Ints:
    forces = [rows.columns[name][some] for name in _EXTREME if name in rows.columns and len(some)]
    return np.unique(some[[extreme(values) for values in forces for extreme in (np.argmin, np.argmax)]])
