"""What the members must carry under one set of sections, as rows of states."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tragwerk.codes import Assessment, Standard, States
from tragwerk.mechanics.arrays import Floats, Ints, ranges
from tragwerk.sections import SectionArrays

_ROWS_AT_ONCE = 50_000


@dataclass(frozen=True)
class Rows:
    """States in order of their members. `columns` are fields of `States`."""

    member: Ints
    combination: Ints
    columns: dict[str, NDArray[Any]]
    at: Floats | None = None

    @classmethod
    def join(cls, parts: Sequence["Rows"]) -> "Rows":
        order = np.argsort(np.concatenate([part.member for part in parts]), kind="stable")

        def joined(arrays: list[Any]) -> Any:
            return None if arrays[0] is None else np.concatenate(arrays)[order]

        columns = {name: joined([part.columns[name] for part in parts]) for name in parts[0].columns}
        member, combination, at = (
            joined([getattr(p, name) for p in parts]) for name in ("member", "combination", "at")
        )
        return cls(member, combination, columns, at)

    def counts(self, members: Ints) -> Ints:
        return self.member.searchsorted(members, "right") - self.member.searchsorted(members)

    def of(self, members: Ints) -> Ints:
        which, rank = ranges(self.counts(members))
        return np.asarray(self.member.searchsorted(members)[which] + rank)

    def states(self, rows: Ints, *, amplify: bool = False) -> States:
        columns: dict[str, Any] = {name: values[rows, None] for name, values in self.columns.items()}
        return States(**columns, amplify=amplify)


class Deflections(NamedTuple):
    """By member: the worst deflection along y and z, each times the second moment that resists it."""

    along_y: Floats
    along_z: Floats
    span: Floats
    limit: Floats
    """NaN where there is none."""
    combination: list[str]


class RowSet(NamedTuple):
    """Some rows of `Demands.cross_sections` and of `Demands.segments`, and the members whose deflection is limited."""

    cross_sections: Ints
    segments: Ints
    limited: Ints


@dataclass(frozen=True)
class Demands:
    cross_sections: Rows
    """Forces that act together at a point."""
    segments: Rows
    """For each member and combination, the largest forces with the lengths and factors."""
    combinations: list[str]
    amplify: bool = False
    deflections: Deflections | None = None
    torques: Floats | None = None
    """For each row of `cross_sections`."""

    @cached_property
    def _is_limited(self) -> NDArray[np.bool_] | None:
        return None if self.deflections is None else ~np.isnan(self.deflections.limit)

    def batches(self, members: Ints) -> Iterator[tuple[Ints, RowSet]]:
        """All rows of these members, a few members at a time so that memory stays bounded."""
        batch = np.cumsum(self.cross_sections.counts(members)) // _ROWS_AT_ONCE
        for some in np.split(members, np.flatnonzero(np.diff(batch)) + 1):
            limited = some[:0] if self._is_limited is None else some[self._is_limited[some]]
            yield some, RowSet(self.cross_sections.of(some), self.segments.of(some), limited)

    def assess(self, standard: Standard, sections: SectionArrays, rows: RowSet) -> Assessment:
        member = self.segments.states(rows.segments, amplify=self.amplify)
        found = standard.assess(sections, self.cross_sections.states(rows.cross_sections), member)
        if self.deflections is not None and len(rows.limited):
            along_y, along_z, span, limit = (values[rows.limited, None] for values in self.deflections[:4])
            sideways, upright = (
                np.where(w > 0, w / I, 0.0) for w, I in ((along_y, sections.Iz), (along_z, sections.Iy))
            )
            found.checks.append(standard.deflection("deflection", np.hypot(sideways, upright), span, limit))
        return found
