"""The load cases and factors in a row of combinations."""

from collections.abc import Collection
from typing import NamedTuple

from tragwerk.exchange.draft.findings import Unsupported
from tragwerk.exchange.saf.workbook import Row, is_number
from tragwerk.wire.errors import quoted

_COLUMNS = ("loadfactor", "multiplier", "loadcasename")


class Term(NamedTuple):
    case: str
    factor: float | None
    multiplier: float


def read_terms(row: Row, cases: Collection[str]) -> list[Term]:
    """The row's terms, whose load cases must all be among `cases`."""
    terms = []
    for factor, multiplier, name in _gapless(row) if _is_shifted(row, cases) else _by_header(row):
        if not name:
            if factor and row.parse(factor, "Load factor"):
                raise Unsupported("one of its factors has no load case")
        elif name not in cases:
            raise Unsupported(f"its load case {quoted(name)} is not in the file")
        else:
            stated = row.parse(factor, "Load factor") if factor else None
            terms.append(Term(name, stated, row.parse(multiplier, "Multiplier") if multiplier else 1.0))
    return terms


def has_unnumbered_term(row: Row) -> bool:
    """Whether the sheet is laid out as Dlubal's programs do it, which always write the factors that they mean."""
    return "loadcasename" in row.columns


def _by_header(row: Row) -> list[tuple[str, ...]]:
    numbers = [column.removeprefix("loadcasename") for column in row.columns if column.startswith("loadcasename")]
    return [tuple(row.text(column + number) for column in _COLUMNS) for number in numbers]


def _is_shifted(row: Row, cases: Collection[str]) -> bool:
    """Whether the row skips no cell where the header has a column after its first term. The rest then stand left."""
    if not has_unnumbered_term(row) or "loadfactor" not in row.columns or "loadfactor1" not in row.columns:
        return False
    first = row.columns["loadfactor"][0]
    if row.columns["loadfactor1"][0] == first + 3:
        return False
    factor, _, name = row.texts(first + 3, first + 6)
    return bool(name) and (not is_number(name) or (name in cases and is_number(factor)))


def _gapless(row: Row) -> list[tuple[str, ...]]:
    """The cells as triples. What follows the last one may be the row's id."""
    cells = row.texts(row.columns["loadfactor"][0], len(row.cells) + 3)
    triples = [tuple(cells[first : first + 3]) for first in range(0, len(cells) - 2, 3)]
    return [triple for triple in triples if triple[2] or is_number(triple[0])]
