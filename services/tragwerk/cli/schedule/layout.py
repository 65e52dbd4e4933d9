"""Finds the tables of a sheet: each row of headings, its units, and the rows that it governs."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from tragwerk.cli.schedule import columns
from tragwerk.cli.schedule.columns import Column
from tragwerk.cli.schedule.numbers import find_unit, is_number
from tragwerk.cli.schedule.sheet import Sheet, cell_name
from tragwerk.cli.schedule.vocabulary import LOADS, NUMERIC, UNREAD
from tragwerk.wire.errors import invalid, quoted

_EMPTY = ("", "-", "–", "—")
Rows = dict[int, list[str]]


@dataclass(frozen=True)
class Table:
    header: int
    """The index of its row of headings."""
    end: int
    """The index of the first row that is no longer its own."""
    columns: list[Column]
    rows: Rows
    """The trimmed cells of the rows that hold something other than headings or units, by index."""

    @property
    def earlier_results(self) -> list[Column]:
        return [column for column in self.columns if column.is_result]

    def width(self, sheet: Sheet) -> int:
        """The index of the first column beyond all its cells."""
        return max(map(len, sheet.rows[self.header : self.end]))


def find_tables(sheet: Sheet, kept: Sequence[str]) -> list[Table]:
    """`kept` are the headings of columns to copy unread."""
    texts = [[_trimmed(cell) for cell in row] for row in sheet.rows]
    headers = _headers(texts, sheet.header)
    titles = {index: row for index, row in enumerate(texts[: headers[0]]) if any(row)}
    tables: list[Table] = []
    for header, end in zip(headers, [*headers[1:], len(texts)], strict=True):
        rows = {index: texts[index] for index in range(header + 1, end) if any(texts[index])}
        below = next(iter(rows), end)
        if tables and _repeats(tables[-1], texts[header], rows.get(below, [])):
            if _units_in(rows.get(below, []), tables[-1].columns):
                del rows[below]
            tables[-1].rows.update(rows)
            tables[-1] = replace(tables[-1], end=end)
            continue
        known = columns.read_headings(sheet.rows[header], header, kept)
        known = _with_units(_with_units(known, rows, below), titles, header - 1)
        settled = columns.settle_meanings(known, header, list(rows.values()), kept, sheet.tell)
        tables.append(Table(header, end, settled, rows))
    _account_for(titles, tables[0], sheet)
    return tables


def _trimmed(cell: str) -> str:
    """The cell without spaces, and without the apostrophe that keeps it from being a formula."""
    text = cell.strip().removeprefix("'").strip()
    return "" if text in _EMPTY else text


def _headers(texts: list[list[str]], fullest: int) -> list[int]:
    """The indices of all rows of headings. `fullest` is known to be one."""
    found = [index for index, row in enumerate(texts) if index == fullest or is_header(row)]
    # Headings without a number below them only group those of the next row.
    while found[0] != fullest and not any(is_number(cell) for row in texts[found[0] : found[1]] for cell in row):
        del found[0]
    return found


def is_header(row: list[str]) -> bool:
    """Whether the row holds headings and no number."""
    if any(map(is_number, row)):
        return False
    names = columns.names_in(row)
    return len(names) > 1 and ("span" in names or ("mark" in names and not names.isdisjoint(LOADS)))


def _repeats(table: Table, headings: list[str], below: list[str]) -> bool:
    """Whether these are the table's own headings again, as at the top of a printed page."""
    read = [column for column in table.columns if column.name != UNREAD]
    units = _units_in(below, read)
    return (
        all(_trimmed(column.heading) == column.text_in(headings) for column in read)
        and all(units.get(column.index, "") in ("", column.unit) for column in read)
        and columns.names_in(headings) <= columns.names_in([column.heading for column in table.columns])
    )


def _units_in(row: list[str], known: list[Column]) -> dict[int, str]:
    """The units by column, if the row holds nothing else."""
    units = {column.index: column.text_in(row).strip("[]()-– ") for column in known}
    named = [column for column in known if column.name != UNREAD and units[column.index]]
    are_units = all(find_unit(units[column.index]) or units[column.index] == "%" for column in named)
    return units if are_units and any(column.name in NUMERIC for column in named) else {}


def _with_units(known: list[Column], rows: Rows, index: int) -> list[Column]:
    """Takes a row of units out of `rows`, and gives them to the columns."""
    if not (units := _units_in(rows.get(index, []), known)):
        return known
    if any(column.unit and units[column.index] not in ("", column.unit) for column in known):
        raise invalid("", f"The units in row {index + 1} differ from those in the headings.")
    del rows[index]
    return [replace(column, unit=units[column.index] or column.unit) for column in known]


def _account_for(titles: Rows, first: Table, sheet: Sheet) -> None:
    """Refuses a beam that sorting has moved above the headings, and names the other rows there."""
    for index, row in titles.items():
        filled = [c for c in first.columns if (c.name == "span" or c.name in LOADS) and c.text_in(row)]
        numbers = (part for column in filled for part in re.split(r"(?<=\d)\s*\+", column.text_in(row)))
        if len(filled) > 1 and all(map(is_number, numbers)):
            raise invalid(
                "",
                f"Cell {cell_name(index, filled[0].index)}: This row looks like a beam, but the headings come only "
                f"in row {first.header + 1}. Move it below them, or remove it.",
            )
    for index, row in titles.items():
        sheet.tell(f"Row {index + 1} ({quoted(next(filter(None, row)))}) is taken for a title, not a beam.")
