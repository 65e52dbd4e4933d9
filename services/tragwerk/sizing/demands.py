"""What the members of a structure must carry under one set of sections, as rows of states."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tragwerk.codes import BEARING_CHECKS, Assessment, Check, Standard, States
from tragwerk.codes.states import present
from tragwerk.mechanics.arrays import Flags, Floats, Ints, ranges
from tragwerk.sections import SectionArrays
from tragwerk.sizing.bearings import check_bearings
from tragwerk.sizing.stiffening import Movements

CROSS_SECTIONS, SEGMENTS, BEARINGS = "cross-sections", "segments", "bearings"
_ROWS_AT_ONCE = 50_000

RowSet = dict[str, Ints]
"""Some rows of each of `Demands.tables`."""


@dataclass(frozen=True)
class Rows:
    """States in order of their members."""

    member: Ints
    combination: Ints
    columns: dict[str, NDArray[Any]]
    at: Floats | None = None
    """From the member's start."""
    label: Ints | None = None
    """Which of a combination's solved states the row is of, such as a lean."""

    @classmethod
    def join(cls, parts: Sequence["Rows"]) -> "Rows":
        """Of rows in any order."""
        member = np.concatenate([part.member for part in parts])
        if len(parts) == 1 and (member[1:] >= member[:-1]).all():
            return parts[0]
        order = np.argsort(member, kind="stable")

        def joined(arrays: list[Any]) -> Any:
            return None if arrays[0] is None else np.concatenate(arrays)[order]

        columns = {name: joined([part.columns[name] for part in parts]) for name in parts[0].columns}
        combination, at, label = (joined([getattr(p, name) for p in parts]) for name in ("combination", "at", "label"))
        return cls(member[order], combination, columns, at, label)

    def where(self, some: Flags) -> "Rows":
        """Only these rows."""
        columns = {name: values[some] for name, values in self.columns.items()}
        at, label = None if self.at is None else self.at[some], None if self.label is None else self.label[some]
        return Rows(self.member[some], self.combination[some], columns, at, label)

    def counts(self, members: Ints) -> Ints:
        return self.member.searchsorted(members, "right") - self.member.searchsorted(members)

    def of(self, members: Ints) -> Ints:
        which, rank = ranges(self.counts(members))
        return np.asarray(self.member.searchsorted(members)[which] + rank)

    def states(self, rows: Ints, *, amplify: bool = False) -> States:
        """Where the columns are fields of `States`."""
        columns: dict[str, Any] = {name: values[rows, None] for name, values in self.columns.items()}
        return States(**columns, amplify=amplify)


class SinkingEnd(NamedTuple):
    """An end of a span that itself sinks by more than the span may deflect."""

    node: str
    movement: float
    limit: float


class Deflections(NamedTuple):
    """The states of one check of deflection."""

    rows: Rows
    """`along_y` and `along_z` are the deflection's parts, each times the second moment that resists it. Their resultant
    may be `span` / `n`."""
    combinations: list[str]
    sinking_ends: list[SinkingEnd]
    levered: Flags | None = None
    """The rows of overhangs, which the turn of their roots may move more than their own bending does."""
    tips: Movements | None = None
    """The worst of those in each group, as limits that any group may grow for."""


@dataclass(frozen=True)
class Demands:
    cross_sections: Rows
    """Forces that act together at a point."""
    segments: Rows
    """For each part of a member between restraints and each state, the largest forces with the lengths and factors."""
    combinations: list[str]
    amplify: bool = False
    """As `States.amplify`."""
    deflections: dict[str, Deflections] = field(default_factory=dict)
    """By the name of the check."""
    bearings: Rows | None = None
    """The concentrated forces that are checked, in the columns that `check_bearings` takes."""
    watched_bearings: Rows | None = None
    """The greatest of those on the other members, which may call for a warning."""

    @property
    def tables(self) -> dict[str, Rows]:
        """Where a table serves one check alone, it has that check's name."""
        deflections = {name: states.rows for name, states in self.deflections.items()}
        bearings = {BEARINGS: self.bearings} if self.bearings else {}
        return {CROSS_SECTIONS: self.cross_sections, SEGMENTS: self.segments, **deflections, **bearings}

    def table_of(self, check: Check) -> str:
        """The name of the table whose rows are this check's states."""
        if check.name in BEARING_CHECKS:
            return BEARINGS
        return check.name if check.name in self.tables else SEGMENTS if check.of_member else CROSS_SECTIONS

    def combination(self, table: str, row: int) -> str:
        names = self.deflections[table].combinations if table in self.deflections else self.combinations
        return names[int(self.tables[table].combination[row])]

    @property
    def tips(self) -> list[Movements]:
        return [states.tips for states in self.deflections.values() if states.tips is not None]

    def without_levered(self, rows: RowSet) -> RowSet:
        """The rows by which a group is chosen by itself."""
        levered = {name: states.levered for name, states in self.deflections.items() if states.levered is not None}
        return rows | {name: rows[name][~flags[rows[name]]] for name, flags in levered.items()}

    def batches(self, members: Ints) -> Iterator[tuple[Ints, RowSet]]:
        """All rows of these members, a few members at a time so that memory stays bounded."""
        batch = np.cumsum(self.cross_sections.counts(members)) // _ROWS_AT_ONCE
        for some in np.split(members, np.flatnonzero(np.diff(batch)) + 1):
            yield some, {name: table.of(some) for name, table in self.tables.items()}

    def assess(self, standard: Standard, sections: SectionArrays, rows: RowSet) -> Assessment:
        member = self.segments.states(rows[SEGMENTS], amplify=self.amplify)
        points = self.cross_sections.states(rows[CROSS_SECTIONS])
        if present(points.T):
            # A torque that no check covers is judged once, in the final structure: a heavier section is no cure.
            checked = standard.checks_torsion(sections)
            points, member = (replace(each, T=each.T * checked if checked.any() else 0.0) for each in (points, member))
        else:
            member = replace(member, T=0.0)
        found = standard.assess(sections, points, member)
        if self.bearings and len(rows[BEARINGS]) and not standard.material_gap():
            forces = {name: values[rows[BEARINGS], None] for name, values in self.bearings.columns.items()}
            check_bearings(standard, found, sections, forces)
        for name, states in self.deflections.items():
            if len(rows[name]):
                columns = {column: values[rows[name], None] for column, values in states.rows.columns.items()}
                parts = (columns["along_y"], sections.Iz), (columns["along_z"], sections.Iy)
                size = np.hypot(*(np.where(w > 0, w / I, 0.0) for w, I in parts))
                found.checks.append(standard.deflection(name, size, columns["span"], columns["n"]))
        return found
