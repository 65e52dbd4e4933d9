"""The schedule with its results: as rows, as a short table for a terminal, or as JSON."""

from collections import Counter
from collections.abc import Sequence

import msgspec

from tragwerk.cli import tables
from tragwerk.cli.schedule.package import Item
from tragwerk.cli.schedule.reading import ReadSheet
from tragwerk.cli.schedule.results import Figure, Results, Value, allowable_live, as_text, mass_of, verdict
from tragwerk.cli.schedule.vocabulary import RESULTS


def as_rows(read: ReadSheet, results: Sequence[Results], *, typed: bool = False) -> list[list[Value]]:
    """Every row as it came, with the results appended in place of any earlier ones.

    If `typed`, the cells that were read as one plain number become figures.
    """
    sheet = read.sheet
    given: list[list[Value]] = [list(row) for row in sheet.rows]
    for member in read.members if typed else ():
        for column, number in member.row.numbers.items():
            if (index := member.row.cells[column].index) is not None:
                given[member.index][index] = Figure(repr(number))
    rows = given[: results[0].table.header]
    for table, headings, by_row in results:
        added: dict[int, list[Value]] = {table.header: [*headings], **by_row}
        earlier, width = {column.index for column in table.earlier_results}, table.width(sheet)
        for index in range(table.header, table.end):
            padded = given[index] + [""] * (width - len(given[index])) * (index in added)
            rows.append([cell for column, cell in enumerate(padded) if column not in earlier] + added.get(index, []))
    return rows


def as_table(items: Sequence[Item]) -> str:
    rows = [[item.id, *map(as_text, verdict(item)[:-1])] for item in items]
    headings, allowable = ["mark", *RESULTS[:-1]], [_allowable(item) for item in items]
    if any(allowable):
        headings, rows = (
            [*headings, "allowable live"],
            [[*row, live] for row, live in zip(rows, allowable, strict=True)],
        )
    lines = tables.aligned([headings, *rows], [heading == "utilization" for heading in headings])
    for message, count in Counter(notice.message for item in items for notice in item.warnings).items():
        marks = [item.id for item in items if any(notice.message == message for notice in item.warnings)]
        lines += ["", tables.wrapped(f"Warning for {'all' if count == len(rows) else ', '.join(marks)}: {message}")]
    return "\n".join(lines)


def as_json(items: Sequence[Item], units: str) -> bytes:
    def entry(item: Item) -> dict[str, object]:
        member, response = item.member, item.response
        selected = response and response.selected
        return {
            "row": member.index + 1,
            "mark": member.mark,
            "status": item.status,
            "profile": item.profile,
            "utilization": selected and selected.utilization,
            "governing": selected and selected.governing,
            "message": item.message,
            "warnings": item.warnings,
            "request": item.request and {"units": units, **item.request.body},
            "sheet": member.sheet or None,
            "mass": mass_of(item),
            "capacity": response and response.capacity,
            "reactions": response.reactions if response else [],
        }

    return msgspec.json.encode(list(map(entry, items))) + b"\n"


def _allowable(item: Item) -> str:
    """In the unit of the row's first uniform imposed load, or else the default."""
    unit = next((cell.unit for cell in item.member.row.cells.values() if cell.name == "live"), "")
    found = allowable_live(item, unit, ".")
    return f"{found.digits} {unit}" if isinstance(found, Figure) else found or ""
