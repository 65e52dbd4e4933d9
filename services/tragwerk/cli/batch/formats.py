"""How a batch's answers are written, and recognised again: as JSON Lines, or as the rows of a CSV file."""

import argparse
import codecs
import csv
from collections.abc import Iterator
from dataclasses import dataclass
from typing import IO, Any, NamedTuple

import msgspec

from tragwerk.calculations import CALCULATIONS
from tragwerk.cli import streams
from tragwerk.cli.exits import Exit, exit_for, exit_of
from tragwerk.cli.spreadsheets import as_csv, as_text
from tragwerk.server import batch_lines, picking
from tragwerk.server.batch_lines import LineAnswer
from tragwerk.wire.errors import Problem, invalid, quoted
from tragwerk.wire.verdicts import CheckSummary

Line = tuple[int, bytes]
_OWN_HEADINGS = ("id", "status", "message")
_MOST_COLUMNS = 16_384  # Of a sheet in Excel.


class OutputRecord(NamedTuple):
    """The answer to one line, as it is written."""

    content: bytes
    exit: Exit
    hides_warnings: bool


class _Summary(CheckSummary):
    warnings: list[msgspec.Raw] = msgspec.field(default_factory=list)


class _Written(msgspec.Struct):
    id: str | int
    status: int
    response: msgspec.Raw
    meta: Any = None


@dataclass(frozen=True)
class OutputFormat:
    """JSON Lines, as `/v1/batch` answers."""

    columns: dict[str, str]
    """What `--column` adds to each line's `pick`."""

    @property
    def header(self) -> bytes:
        return b""

    def answer(self, line: Line) -> OutputRecord:
        return self.record(batch_lines.calculate(line[1], line[0], also_pick=self.columns))

    def record(self, answer: LineAnswer) -> OutputRecord:
        if answer.outcome.code:
            return OutputRecord(self._encoded(answer), exit_for(answer.outcome.code), False)
        summary = msgspec.json.decode(answer.outcome.body, type=_Summary)
        is_hidden = answer.pick is not None and not any(
            p == "" or p.startswith("/warnings") for p in answer.pick.values()
        )
        return OutputRecord(self._encoded(answer), exit_of(summary), is_hidden and bool(summary.warnings))

    def whole_records(self, file: IO[bytes]) -> Iterator[bytes]:
        """Those of an earlier output, without one that was cut short."""
        return (line for line in file if line.endswith(b"\n"))

    def belongs_to(self, content: bytes, line: Line) -> bool:
        """Whether a record has the line's id and meta, and the names that it picks."""
        envelope = batch_lines.envelope_of(line[1], line[0])
        try:
            written = msgspec.json.decode(content, type=_Written)
            names = msgspec.json.decode(written.response, type=dict[str, msgspec.Raw]).keys()
        except (msgspec.DecodeError, UnicodeDecodeError, RecursionError):
            return False
        picked = ((envelope.pick or {}) | self.columns).keys()
        is_whole = not picked and envelope.pick is None
        fits = written.status != 200 or ("version" in names if is_whole else names == picked)
        return fits and (written.id, written.meta) == (envelope.id, envelope.meta)

    def exit_of(self, content: bytes, line: Line) -> Exit | None:
        """The outcome of an earlier record; None if picking has left out whether its checks pass."""
        written = msgspec.json.decode(content, type=_Written)
        if written.status != 200:
            return exit_for(msgspec.json.decode(written.response, type=Problem).code)
        if self.columns or batch_lines.envelope_of(line[1], line[0]).pick is not None:
            return None
        return exit_of(msgspec.json.decode(written.response, type=CheckSummary))

    def _encoded(self, answer: LineAnswer) -> bytes:
        return answer.as_line().body


@dataclass(frozen=True)
class Csv(OutputFormat):
    """A row for each line: id, status, the keys of `meta`, the picked values, and a refusal's message."""

    meta_keys: list[str]
    picked_names: list[str]
    is_ascii: bool
    """Whether the batch's own text is. Other text needs a byte-order mark, or Excel takes it for its code page."""

    @property
    def header(self) -> bytes:
        picked = _distinct(self.picked_names, "pick.", {*_OWN_HEADINGS})
        meta = _distinct(self.meta_keys, "meta.", {*_OWN_HEADINGS, *picked})
        text = as_csv([["id", "status", *meta, *picked, "message"]])
        return (b"" if self.is_ascii and text.isascii() else codecs.BOM_UTF8) + text.encode()

    def whole_records(self, file: IO[bytes]) -> Iterator[bytes]:
        lines, quotes = [], 0
        for line in file:
            lines.append(line)
            quotes += line.count(b'"')
            if quotes % 2 == 0 and line.endswith(b"\n"):  # Within quotes, a line break is a part of the text.
                yield b"".join(lines)
                lines = []

    def belongs_to(self, content: bytes, line: Line) -> bool:
        envelope, cells = batch_lines.envelope_of(line[1], line[0]), _cells(content)
        expected = [as_text(cell) for cell in (str(envelope.id), *self._meta_cells(envelope.meta))]
        width = len(_OWN_HEADINGS) + len(self.meta_keys) + len(self.picked_names)
        return len(cells) == width and [cells[0], *cells[2 : len(expected) + 1]] == expected

    def exit_of(self, content: bytes, line: Line) -> Exit | None:
        # A row does not hold its refusal's code, so the line is refused once more.
        return None if _cells(content)[1] == "200" else self.answer(line).exit

    def _encoded(self, answer: LineAnswer) -> bytes:
        outcome = answer.outcome
        message = msgspec.json.decode(outcome.body, type=Problem).detail if outcome.code else ""
        values = msgspec.json.decode(msgspec.json.encode(answer.picked))
        picked = [_cell(values.get(name)) for name in self.picked_names]
        return as_csv(
            [[str(answer.id), str(outcome.status), *self._meta_cells(answer.meta), *picked, message]]
        ).encode()

    def _meta_cells(self, meta: Any) -> list[str]:
        by_key = _by_key(meta)
        return [_cell(by_key.get(key)) for key in self.meta_keys]


def choose_format(arguments: argparse.Namespace, lines: Iterator[Line]) -> OutputFormat:
    """The format that the options ask for. A table's headings and a column's pointer depend on all the lines."""
    columns = _columns(arguments.column)
    is_table = (arguments.format or streams.format_by_suffix(arguments.output)) == "csv"
    if not is_table and not columns:
        return OutputFormat(columns)
    meta_keys: dict[str, None] = {}
    names, paths, is_ascii = dict.fromkeys(columns), set(), True
    for number, line in lines:
        envelope = batch_lines.envelope_of(line, number)
        paths |= CALCULATIONS.keys() & {envelope.path}
        if is_table:
            meta_keys |= dict.fromkeys(_by_key(envelope.meta))
            names |= dict.fromkeys(envelope.pick or ())
            is_ascii = is_ascii and msgspec.json.encode([envelope.id, envelope.meta]).isascii() and line.isascii()
        if len(meta_keys) + len(names) + len(_OWN_HEADINGS) > _MOST_COLUMNS:
            raise invalid("", f"Line {number}: The keys of 'meta' and 'pick' make more than {_MOST_COLUMNS:,} columns.")
    for name, pointer in columns.items():
        faults = [picking.never_found(pointer, CALCULATIONS[path].response) for path in sorted(paths)]
        if faults and all(faults):
            raise invalid("", f"--column {name}: {faults[0]}")
    return Csv(columns, list(meta_keys), list(names), is_ascii) if is_table else OutputFormat(columns)


def _columns(pairs: list[tuple[str, str]]) -> dict[str, str]:
    columns = {}
    for name, pointer in pairs:
        if name in columns:
            raise invalid("", f"--column: {quoted(name)} is given twice.")
        if fault := picking.malformed(pointer):
            raise invalid("", f"--column {name}: {fault}")
        columns[name] = pointer
    return columns


def _by_key(meta: Any) -> dict[str, Any]:
    return meta if isinstance(meta, dict) else {} if meta is None else {"meta": meta}


def _distinct(names: list[str], prefix: str, taken: set[str]) -> list[str]:
    """The names as headings. One that another column has gets the prefix."""
    headings, used = [], taken | set(names)
    for name in names:
        if name in taken:
            while name in used:
                name = prefix + name
            used.add(name)
        headings.append(name)
    return headings


def _cell(value: Any) -> str:
    return "" if value is None else value if isinstance(value, str) else msgspec.json.encode(value).decode()


def _cells(content: bytes) -> list[str]:
    csv.field_size_limit(max(csv.field_size_limit(), len(content)))
    try:
        return next(csv.reader([content.decode()]), [])
    except (csv.Error, UnicodeDecodeError):
        return []
