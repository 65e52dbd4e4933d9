"""From a file, CSV or workbook, to the members in each of its sheets."""

import argparse
from dataclasses import dataclass
from typing import TYPE_CHECKING

from tragwerk.cli.exits import tell
from tragwerk.cli.schedule import columns
from tragwerk.cli.schedule.layout import Table, find_tables, is_header
from tragwerk.cli.schedule.members import Member, read_members
from tragwerk.cli.schedule.sheet import Sheet, read_csv, with_header
from tragwerk.exchange.archives import SIGNATURE
from tragwerk.wire.errors import Fault, Refusal, did_you_mean, invalid, listed, quoted

if TYPE_CHECKING:
    from tragwerk.cli.schedule.workbook import Workbook

_OLD_WORKBOOK = b"\xd0\xcf\x11\xe0"


@dataclass(frozen=True)
class ReadSheet:
    sheet: Sheet
    tables: list[Table]
    members: list[Member]


def read_schedule(content: bytes, arguments: argparse.Namespace) -> tuple[list[ReadSheet], "Workbook | None"]:
    if content.startswith(_OLD_WORKBOOK):
        message = (
            "This is a workbook of the old kind, or one with a password. Save it as a plain .xlsx file, or as CSV."
        )
        raise Refusal("malformed-request", message)
    if not content.startswith(SIGNATURE):
        if arguments.sheet:
            raise invalid("", "--sheet is for a workbook, and this is none.")
        return [_read(read_csv(content, arguments.encoding, columns.names_in), arguments)], None
    if arguments.encoding:
        raise invalid("", "--encoding is for CSV. A workbook states its own.")
    require_openpyxl()
    from tragwerk.cli.schedule.workbook import Workbook

    workbook = Workbook(content)
    sheets = _schedules_in(workbook, arguments.sheet)
    return [_read(with_header(sheet, columns.names_in, named=len(sheets) > 1), arguments) for sheet in sheets], workbook


def require_openpyxl() -> None:
    try:
        # openpyxl refuses XML that expands itself only if defusedxml is there.
        import defusedxml  # type: ignore[import-untyped]  # noqa: F401
        import openpyxl  # noqa: F401
    except ImportError:
        message = "Workbooks need openpyxl and defusedxml: pip install 'tragwerk[exchange]'. CSV needs neither."
        raise Refusal("not-installed", message) from None


def _schedules_in(workbook: "Workbook", wanted: list[str]) -> list[Sheet]:
    """The sheets that are `wanted`, or else the visible ones that have a row of headings. The others are named."""
    by_name = {name.strip().casefold(): name for name in workbook.names}
    for name in wanted:
        if name.strip().casefold() not in by_name:
            hint = did_you_mean(name, workbook.names) or f" It has {listed(workbook.names)}."
            raise invalid("", f"--sheet: The workbook has no sheet {quoted(name)}.{hint}")
    names = list(dict.fromkeys(by_name[name.strip().casefold()] for name in wanted))
    sheets = [workbook.sheet(name) for name in names or workbook.names if names or not workbook.is_hidden(name)]
    if not names:
        headed = [sheet for sheet in sheets if any(map(is_header, sheet.rows))]
        sheets = (
            headed or sorted(sheets, key=lambda sheet: -max(map(len, map(columns.names_in, sheet.rows)), default=0))[:1]
        )
    if not sheets:
        raise invalid("", "The workbook shows no sheet of cells. Name a hidden one with --sheet.")
    for name in workbook.names:
        if all(sheet.name != name for sheet in sheets):
            why = "is not asked for" if names else "is hidden" if workbook.is_hidden(name) else "has no row of headings"
            tell(f"Sheet {quoted(name)} {why}, and is not read.")
    return sheets


def _read(sheet: Sheet, arguments: argparse.Namespace) -> ReadSheet:
    try:
        tables = find_tables(sheet, arguments.keep)
        return ReadSheet(sheet, tables, read_members(sheet, tables, arguments))
    except Refusal as refusal:
        if not sheet.prefix:
            raise
        cure = " To read only some sheets, name them with --sheet."
        faults = [Fault("", f"{sheet.prefix}{f.pointer}{': ' * bool(f.pointer)}{f.message}") for f in refusal.faults]
        faults[0] = Fault("", faults[0].message + cure)
        raise Refusal(refusal.code, faults[0].message, faults=faults) from None
