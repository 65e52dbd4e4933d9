"""`tragwerk schedule`: a spreadsheet of beams and columns, calculated as a package."""

import argparse
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tragwerk.calculations import calculation_at
from tragwerk.cli import streams
from tragwerk.cli.exits import Exit, exit_for, tell
from tragwerk.cli.progress import progress_bar
from tragwerk.cli.schedule import writing
from tragwerk.cli.schedule.numbers import Mark
from tragwerk.cli.schedule.package import Item, independent_parts, package_of, read_items
from tragwerk.cli.schedule.reading import ReadSheet, read_schedule, require_openpyxl
from tragwerk.cli.schedule.results import Results, as_text, results_of
from tragwerk.wire.errors import invalid
from tragwerk.wire.units import PRESETS

if TYPE_CHECKING:
    from tragwerk.cli.schedule.workbook import Workbook

_PROJECT = ("title", "number", "author", "date")


def schedule(arguments: argparse.Namespace) -> Exit:
    format = streams.chosen_format(arguments)
    project = {name: text for name in _PROJECT if (text := vars(arguments)[name]) is not None}
    if project and format != "html":
        raise invalid("", f"--{next(iter(project))} is for the cover of a report: write one with -o NAME.html.")
    sheets, workbook = read_schedule(streams.read(arguments), arguments)
    if format == "xlsx":
        _check_workbook_output(arguments, workbook)
    items = read_items([member for read in sheets for member in read.members])
    if format == "html":
        from tragwerk import reports

        streams.write(arguments, reports.render(*_run(items, units=arguments.units, project=project), "html").encode())
    else:
        with progress_bar(len(items)) as advance:
            for part in independent_parts(items):
                _run(part, units=arguments.units)
                for _ in part:
                    advance()
        _write(arguments, format, sheets, workbook, items)
    refused = [item for item in items if item.status != "ok"]
    for item in refused:
        tell(f"tragwerk: {f'{item.member.mark}: ' if item.member.mark else ''}{item.message} ({item.status})")
    return max((exit_for(item.status) for item in refused), default=Exit.OK)


def _run(items: Sequence[Item], **fields: Any) -> tuple[Any, Any, Any]:
    """Gives each item its answer. Returns the route, the request and the response."""
    route = calculation_at("/v1/packages/run", "A schedule")
    request = route.decode(package_of(items, **fields))
    response = route.run(request)
    for item in items:
        item.take(response.items[item.id])
    return route, request, response


def _check_workbook_output(arguments: argparse.Namespace, workbook: "Workbook | None") -> None:
    require_openpyxl()
    if streams.to_terminal(arguments):
        raise invalid("", "A workbook is not for a terminal. Name a file with -o.")
    suffix = ".xlsm" if workbook and workbook.has_macros else ".xlsx"
    if Path(arguments.output or "").suffix.lower() in {".xlsx", ".xlsm"} - {suffix}:
        raise invalid("", f"Excel opens this workbook only under a name that ends in {suffix}.")


def _write(
    arguments: argparse.Namespace,
    format: str,
    sheets: Sequence[ReadSheet],
    workbook: "Workbook | None",
    items: Sequence[Item],
) -> None:
    if format == "table":
        return streams.write_text(arguments, writing.as_table(items))
    if format == "json":
        return streams.write(arguments, writing.as_json(items, arguments.units))
    first = sheets[0]
    mark: Mark = "."
    if workbook is None:
        mark = first.members[0].row.notation.mark or ("," if first.sheet.delimiter == ";" else ".")
    results = [(read, _results(read, items, arguments.units, mark)) for read in sheets]
    if format == "xlsx" and workbook is not None:
        content = workbook.with_results({read.sheet.name: (read.sheet, found) for read, found in results})
    elif format == "xlsx":
        from tragwerk.cli.schedule.workbook import new_workbook

        content = new_workbook(writing.as_rows(*results[0], typed=True))
    else:
        rows: list[list[str]] = []
        for read, found in results:
            rows += [[read.sheet.name]] * bool(read.sheet.prefix)
            rows += ([as_text(value, mark) for value in row] for row in writing.as_rows(read, found))
        content = first.sheet.encode(rows, keep_utf16=bool(arguments.output))
    return streams.write(arguments, content)


def _results(read: ReadSheet, items: Sequence[Item], units: str, mark: Mark) -> list[Results]:
    own = [item for item in items if item.member.sheet == read.sheet.name]
    return [
        results_of(table, [item for item in own if item.member.index in table.rows], PRESETS[units], mark)
        for table in read.tables
    ]
