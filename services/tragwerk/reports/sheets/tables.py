"""Tables of results: a column's numbers share their decimals, and a long table keeps the rows that matter."""

import heapq
import math
from collections.abc import Callable, Collection, Iterable, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from tragwerk.codes.results import PASSES_UP_TO
from tragwerk.reports.numbers import MINUS, number, quantity, utilization
from tragwerk.reports.sheets.blocks import Cell, Fact, Heading, Table, Value
from tragwerk.wire.dimensions import LENGTH, Dimension
from tragwerk.wire.extremes import Extremes
from tragwerk.wire.units import Units

MOST_ROWS = 200
ABSENT = "–"
INPUT_DIGITS = 7
_DIGITS = 4
_MOST_DECIMALS = 9
_MOST_LISTED = 24

ItemT = TypeVar("ItemT")


class Column(NamedTuple):
    label: str
    dimension: Dimension | None = None
    optional: bool = False
    """Whether to leave it out if it holds only zeros."""
    digits: int | None = None
    """Rounds each number by itself, where they differ too widely to share their decimals."""


UTILIZATION = Column("Utilization")
AT = Column("at", LENGTH)


class Sheet:
    """Writes values that are already in the user's units."""

    def __init__(self, units: Units, *, brief: bool = False) -> None:
        self.units, self.brief = units, brief

    def unit(self, dimension: Dimension | None) -> str:
        return typeset(self.units.label(dimension)) if dimension else ""

    def show(self, value: float, dimension: Dimension, scale: float = 0.0) -> str:
        return quantity(value, self.unit(dimension), scale=scale)

    def value(self, value: float, dimension: Dimension) -> Value:
        return Value(value, self.units.label(dimension))

    def from_si(self, value: float | None, dimension: Dimension) -> float | None:
        return None if value is None else value / self.units.scale(dimension)

    def extremes(self, label: str, found: Extremes, dimension: Dimension) -> Fact:
        scale = max(abs(found.max), abs(found.min))
        greatest, least = (
            f"{self.show(value, dimension, scale)} at {self.show(at, LENGTH)}"
            for value, at in ((found.max, found.max_at), (found.min, found.min_at))
        )
        return Fact(label, f"max {greatest};  min {least}")

    def table(
        self,
        caption: str,
        columns: Sequence[Column],
        items: Collection[ItemT],
        row: Callable[[ItemT], Sequence[Any]],
        *,
        rank: Callable[[ItemT], float] | None = None,
        note: str = "",
        most: int = MOST_ROWS,
        last_row: Sequence[Any] | None = None,
    ) -> Table | None:
        """A row for each item. Of more than `most`, the first stay, or with a `rank` those that govern."""
        kept = _governing(list(items), columns, row, rank, most) if rank else foremost(items, most)
        rows = [row(item) for item in kept]
        if not rows:
            return None
        which = (
            f"the {len(rows)} with each column's extremes and the largest values" if rank else f"the first {len(rows)}"
        )
        left_out = f"Of {len(items):,} rows, {which} are shown." if len(rows) < len(items) else ""
        values = list(zip(*rows, *([last_row] if last_row else []), strict=True))
        largest = [_largest(column[: len(rows)]) for column in values]
        headings, cells = [], []
        for column, own, size in zip(columns, values, largest, strict=True):
            alike = max(other for kin, other in zip(columns, largest, strict=True) if kin.dimension == column.dimension)
            decimals = _decimals(size, alike)
            if all(value is None for value in own) or (column.optional and round(size, decimals) == 0):
                continue
            numeric = any(isinstance(value, int | float) and not isinstance(value, bool) for value in own)
            headings.append(Heading(column.label, self.unit(column.dimension), numeric))
            cells.append([_cell(value, column, decimals) for value in own])
        return Table(caption, headings, list(zip(*cells, strict=True)), note, left_out)


def foremost(items: Collection[ItemT], most: int, rank: Callable[[ItemT], float] | None = None) -> list[ItemT]:
    """At most `most` items, in their own order."""
    ordered = list(items)
    if len(ordered) <= most or rank is None:
        return ordered[:most]
    return [ordered[i] for i in sorted(heapq.nlargest(most, range(len(ordered)), key=lambda i: rank(ordered[i])))]


def joined(texts: Iterable[str], separator: str = ", ", most: int = _MOST_LISTED) -> str:
    listed = list(texts)
    return separator.join(listed[:most]) + (f" and {len(listed) - most:,} more" if len(listed) > most else "")


def magnitude(*values: float | None) -> float:
    return max((abs(value) for value in values if value is not None), default=0.0)


def tied(value: float) -> float:
    """Without round-off, so that mirrored results compare and round alike."""
    return float(f"{value:.9g}")


def typeset(unit: str) -> str:
    return unit.replace("m2", "m²")


def _governing(
    items: list[ItemT],
    columns: Sequence[Column],
    row: Callable[[ItemT], Sequence[Any]],
    rank: Callable[[ItemT], float],
    most: int,
) -> list[ItemT]:
    """In their own order: the items that hold a result column's max or min, and up to `most` the highest in rank."""
    if len(items) <= most:
        return items
    ranked = sorted(range(len(items)), key=lambda i: rank(items[i]), reverse=True)
    results = [i for i, column in enumerate(columns) if column is UTILIZATION or column.dimension not in (None, LENGTH)]
    rows = (row(items[i]) for i in ranked)
    values = np.fromiter((math.nan if cells[i] is None else cells[i] for cells in rows for i in results), dtype=float)
    kept: set[int] = set()
    for column in values.reshape(len(items), len(results)).T:
        if not np.isnan(column).all():
            kept |= {ranked[np.nanargmax(column)], ranked[np.nanargmin(column)]}
    kept |= set([i for i in ranked[:most] if i not in kept][: max(most - len(kept), 0)])
    return [items[i] for i in sorted(kept)]


def _largest(values: Iterable[Any]) -> float:
    return magnitude(*(value for value in values if isinstance(value, float)))


def _decimals(own: float, alike: float) -> int:
    """Four digits of the largest number of this dimension, and up to two more in a column of small ones."""

    def needed(size: float) -> int:
        return max(0, _DIGITS - 1 - math.floor(math.log10(size * (1 + 1e-9))))

    if alike < 10.0**-_MOST_DECIMALS:
        return 0
    return min(needed(own if 1e-5 * alike < own < alike / 100 else alike), needed(alike) + 2, _MOST_DECIMALS)


def _cell(value: Any, column: Column, decimals: int) -> Cell:
    if value is None:
        return Cell(ABSENT)
    if isinstance(value, Cell):
        return value
    if isinstance(value, bool):
        return Cell("yes" if value else "no")
    if not isinstance(value, float):
        return Cell(value if isinstance(value, str) else str(value))
    if column is UTILIZATION:
        return Cell(utilization(value), value > PASSES_UP_TO)
    if column.digits or abs(value) >= 1e7:
        return Cell(number(value, column.digits or _DIGITS))
    size = abs(tied(value)) * (1 + 1e-14)
    digits = f"{size:{',' if size >= 1e4 else ''}.{decimals}f}".replace(",", "\u202f")
    return Cell(MINUS + digits if value < 0 and round(size, decimals) else digits)
