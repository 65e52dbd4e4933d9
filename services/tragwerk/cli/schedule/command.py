"""`tragwerk schedule`: the schedule again, with each beam's profile, utilization and governing check."""

import argparse
import math
from collections import Counter
from dataclasses import dataclass, field

import msgspec

from tragwerk.calculations import CALCULATIONS
from tragwerk.cli import streams, tables
from tragwerk.cli.exits import Exit, exit_for, tell
from tragwerk.cli.progress import progress_bar
from tragwerk.cli.schedule import columns
from tragwerk.cli.schedule.beams import Beam, read_beams
from tragwerk.cli.schedule.layout import Table, find_tables
from tragwerk.cli.schedule.numbers import Mark
from tragwerk.cli.schedule.requests import Json, RowRequest
from tragwerk.cli.schedule.sheet import Sheet, read_sheet
from tragwerk.wire.base import Notice
from tragwerk.wire.errors import Refusal


@dataclass(kw_only=True)
class Choice:
    """What became of one row."""

    row: int
    mark: str
    status: str = "ok"
    """`ok`, or the code of the refusal."""
    profile: str | None = None
    utilization: float | None = None
    governing: str | None = None
    message: str = ""
    warnings: list[Notice] = field(default_factory=list)
    request: Json | None = None

    def cells(self, mark: Mark) -> list[str]:
        # Rounded up, so that no beam looks better than it is.
        utilization = "" if self.utilization is None else f"{math.ceil(self.utilization * 1000 - 1e-6) / 1000:.3f}"
        message = self.message or " ".join(notice.message for notice in self.warnings)
        return [self.profile or "", utilization.replace(".", mark), self.governing or "", self.status, message]


def schedule(arguments: argparse.Namespace) -> Exit:
    format = streams.chosen_format(arguments)
    sheet = read_sheet(streams.read(arguments), arguments.encoding, columns.names_in)
    layout = find_tables(sheet, arguments.keep)
    beams = read_beams(sheet, layout, arguments)
    choices = []
    with progress_bar(len(beams)) as advance:
        for beam in beams:
            choices.append(_choose(beam, arguments.units))
            advance()
    if format == "table":
        streams.write_text(arguments, _as_table(choices))
    elif format == "json":
        streams.write(arguments, msgspec.json.encode(choices) + b"\n")
    else:
        mark = beams[0].row.notation.mark or ("," if sheet.delimiter == ";" else ".")
        rows = _as_rows(sheet, layout, choices, mark)
        streams.write(arguments, sheet.encode(rows, keep_utf16=bool(arguments.output)))
    refused = [choice for choice in choices if choice.status != "ok"]
    for choice in refused:
        tell(f"tragwerk: {f'{choice.mark}: ' if choice.mark else ''}{choice.message} ({choice.status})")
    return max((exit_for(choice.status) for choice in refused), default=Exit.OK)


def _choose(beam: Beam, units: str) -> Choice:
    choice = Choice(row=beam.row.number, mark=beam.mark)
    route, request = CALCULATIONS["/v1/sections/select"], None
    try:
        if beam.fault:
            raise beam.fault
        request = RowRequest(beam.row)
        choice.request = {"units": units, **request.body}
        response = route.run(route.decode(msgspec.json.encode(choice.request)))
    except Refusal as refusal:
        choice.status, choice.message = refusal.code, refusal.message
        if request:
            column = request.column_at(refusal.faults[0].pointer) if exit_for(refusal.code) is Exit.BAD_INPUT else None
            choice.message = f"{beam.row.place(column) if column else f'Row {choice.row}'}: {refusal.message}"
        return choice
    selected, choice.warnings = response.selected, response.warnings
    choice.profile, choice.utilization, choice.governing = selected.profile, selected.utilization, selected.governing
    return choice


def _as_rows(sheet: Sheet, layout: list[Table], choices: list[Choice], mark: Mark) -> list[list[str]]:
    """Every row as it came, with the results appended in place of any earlier ones."""
    results = {choice.row - 1: choice.cells(mark) for choice in choices}
    rows = sheet.rows[: layout[0].header]
    for table in layout:
        results[table.header] = list(columns.RESULTS)
        own, earlier = sheet.rows[table.header : table.end], columns.earlier_results(sheet.rows[table.header])
        width = max(map(len, own))
        for index, row in enumerate(own, table.header):
            padded = row + [""] * (width - len(row)) if index in results else row
            rows.append([cell for column, cell in enumerate(padded) if column not in earlier] + results.get(index, []))
    return rows


def _as_table(choices: list[Choice]) -> str:
    rows = [[choice.mark or f"row {choice.row}", *choice.cells(".")[:-1]] for choice in choices]
    lines = tables.aligned([["mark", *columns.RESULTS[:-1]], *rows], [False, False, True, False, False])
    counts = Counter(notice.message for choice in choices for notice in choice.warnings)
    for message, count in counts.items():
        marks = [row[0] for row, c in zip(rows, choices, strict=True) if any(n.message == message for n in c.warnings)]
        lines += ["", tables.wrapped(f"Warning for {'all' if count == len(rows) else ', '.join(marks)}: {message}")]
    return "\n".join(lines)
