"""Combinations as rows of factors over the load cases of a frame, and their names."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from tragwerk.codes.combinations import written
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.sizing.combinations.building import LONGEST_ID, unused_name
from tragwerk.sizing.combinations.spans import SpanPart, stretch_names


@dataclass(frozen=True)
class Combinations:
    """Explicit combinations, each of which is solved as it stands."""

    names: list[str]
    factors: Floats
    """(combinations, load cases)."""
    duration: Ints
    """The position in `DURATIONS` of the shortest load of each."""

    def __len__(self) -> int:
        return len(self.names)

    def take(self, rows: Iterable[int]) -> "Combinations":
        chosen = list(rows)
        return Combinations([self.names[row] for row in chosen], self.factors[chosen], self.duration[chosen])


class LoadCaseTable:
    """The request's load cases, followed by the parts of those with a pattern. It names rows of factors over them all.

    A case with parts acts through them, so its own factor in a row is 0.
    """

    def __init__(self, names: list[str], durations: Sequence[int], parts: list[SpanPart]) -> None:
        self.names, self.parts = names, parts
        self.owner: Ints = np.array([*range(len(names)), *(part.case for part in parts)], dtype=np.intp)
        """By column: the request's case."""
        self.is_part = np.arange(len(self.owner)) >= len(names)
        self._carries = self.is_part | ~np.isin(self.owner, self.owner[self.is_part])
        self._durations = np.array(durations, dtype=np.intp)[self.owner]
        self._columns = [np.flatnonzero(self._carries & (self.owner == case)) for case in range(len(names))]
        self._named: dict[tuple[str, bytes], str] = {}
        self._taken = set(names)
        self.rows: dict[str, Floats] = {}
        """Every row that has been named."""

    def spread(self, by_case: Floats) -> Floats:
        """Rows over the request's cases as rows over the columns, with every part acting."""
        return np.asarray(by_case[..., self.owner] * self._carries) + 0.0

    def duration(self, rows: Floats) -> Ints:
        return np.asarray(((rows != 0) * self._durations).max(axis=1, initial=0))

    def reserve(self, name: str, row: Floats, prefix: str) -> None:
        """Give the row this name, which the request chose or `name` would."""
        self._taken.add(name)
        self._named.setdefault((prefix, row.tobytes()), name)
        self.rows[name] = row

    def name(self, row: Floats, prefix: str) -> str:
        """The row in words, such as `1.35 G + 1.5 Q (left, right)`, or a number where that is too long or taken."""
        if (known := self._named.get((prefix, row.tobytes()))) is not None:
            return known
        places = self.places(row)
        factors = self.factors(row).items()
        terms = (
            (factor, f"{case} ({', '.join(places[case])})" if case in places else case) for case, factor in factors
        )
        name = prefix + (written(terms) or "no load")
        if len(name) > LONGEST_ID or name in self._taken:
            name = unused_name(f"combination {len(self.rows) + 1}", self._taken)
        self.reserve(name, row, prefix)
        return name

    def is_spelled_out(self, name: str) -> bool:
        """Whether the name holds every factor of its row, and no pattern."""
        row = self.rows[name]
        return not self.places(row) and name.endswith(written((f, case) for case, f in self.factors(row).items()))

    def factors(self, row: Floats) -> dict[str, float]:
        """By the request's cases that act."""
        acting = np.flatnonzero(row)
        by_case = dict(zip(self.owner[acting].tolist(), row[acting].tolist(), strict=True))
        return {self.names[case]: by_case[case] for case in sorted(by_case)}

    def places(self, row: Floats) -> dict[str, list[str]]:
        """Where each case stands that acts only in part."""
        found = {}
        for case in np.unique(self.owner[self.is_part & (row != 0)]).tolist():
            columns = self._columns[case]
            if not row[columns].all():
                found[self.names[case]] = stretch_names(
                    [self.parts[c - len(self.names)] for c in columns[row[columns] != 0]]
                )
        return found
