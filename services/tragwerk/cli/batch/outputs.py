"""Where a batch's records go. A file grows under another name, where a later run can go on with it."""

import argparse
import contextlib
import shutil
import struct
import sys
import zlib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from tragwerk import __version__
from tragwerk.cli import files, streams
from tragwerk.cli.batch.formats import Line, OutputFormat, OutputRecord
from tragwerk.cli.exits import Exit, tell
from tragwerk.wire.errors import Refusal, invalid

_ENTRY = struct.Struct("<IB")
"""A line's entry in the journal: a checksum of what was asked, and the exit code of its answer."""


class StreamOutput:
    """Standard output, a pipe or a device."""

    advice = ""

    def __init__(self, arguments: argparse.Namespace, format: OutputFormat) -> None:
        self._arguments, self._format = arguments, format

    @contextlib.contextmanager
    def opened(self, resumed: Iterator[Line] | None) -> Iterator[Counter[Exit]]:
        with streams.opened_output(self._arguments) as self._file:
            self._file.write(self._format.header)
            yield Counter()

    def write(self, line: Line, record: OutputRecord) -> None:
        self._file.write(record.content)


class ResumableOutput:
    """`NAME.partial` holds the records so far, and becomes `NAME` after the last.

    A journal beside it holds what the records do not show: which job each answers, and whether its checks pass.
    """

    def __init__(self, name: str, format: OutputFormat) -> None:
        self._name, self._format = name, format
        with files.blamed_on(name):
            self._target = files.writable_target(name)
        self._partial = files.beside(self._target, "", ".partial")
        self._journal = files.beside(self._target, ".", ".journal")
        self._abandoned = files.beside(self._target, "", ".partial.old")
        self._options = zlib.crc32(repr((__version__, format.columns)).encode())
        self.advice = f" They are kept in {self._partial}. To go on, give the same command with --resume."

    @contextlib.contextmanager
    def opened(self, resumed: Iterator[Line] | None) -> Iterator[Counter[Exit]]:
        """Yields the outcomes of the records that are kept. `resumed` are the batch's lines; None to start anew."""
        with files.blamed_on(self._name):
            try:
                with files.open_draft(self._journal, self._target, "a+b") as self._entries:
                    _lock(self._entries, self._name)
                    kept = self._start_anew() if resumed is None else self._resume(resumed)
                    with files.open_draft(self._partial, self._target, "ab") as self._file:
                        if not self._file.tell():
                            self._file.write(self._format.header)
                        yield kept
                        files.flush_to_disk(self._file)
                    files.put_in_place(self._partial, self._target)
                    self._abandoned.unlink(missing_ok=True)
            finally:
                if not self._partial.exists():
                    self._journal.unlink(missing_ok=True)

    def write(self, line: Line, record: OutputRecord) -> None:
        # The entry goes first, so that a kill between the two leaves no record without one.
        for file, content in ((self._entries, self._entry(line, record.exit)), (self._file, record.content)):
            file.write(content)
            file.flush()

    def _entry(self, line: Line, exit: Exit) -> bytes:
        return _ENTRY.pack(zlib.crc32(line[1], self._options), exit)

    def _start_anew(self) -> Counter[Exit]:
        if self._partial.exists():
            self._partial.replace(self._abandoned)
            tell(
                f"Starting anew, without --resume. Until this run ends, {self._abandoned} has the stopped one's lines."
            )
        self._entries.truncate(0)
        return Counter()

    def _resume(self, lines: Iterator[Line]) -> Counter[Exit]:
        """Goes on with a stopped run's lines, or else with those of the output itself."""
        source = self._partial if self._partial.exists() else self._target
        if source is self._target:
            self._entries.truncate(0)
        if not source.exists():
            return Counter()
        with source.open("rb") as file:
            kept, size = self._check(file, lines, source)
            self._entries.truncate(kept.total() * _ENTRY.size)
            with files.open_draft(self._partial, self._target, "ab") as partial:
                if source is self._target:
                    file.seek(0)
                    shutil.copyfileobj(file, partial)
                partial.truncate(size)
        tell(f"Kept {kept.total():,} lines of {source}.")
        return kept

    def _check(self, file: IO[bytes], lines: Iterator[Line], source: Path) -> tuple[Counter[Exit], int]:
        """The outcomes of the file's whole records and their size in bytes. Completes the journal for them."""
        header = file.read(len(self._format.header))
        if not self._format.header.startswith(header):
            raise _foreign(source, "Its headings are not those of this batch")
        kept: Counter[Exit] = Counter()
        size, unknown = len(header) if header == self._format.header else 0, 0
        for content in self._format.whole_records(file):
            if (line := next(lines, None)) is None:
                raise _foreign(source, "It has more answers than the batch has lines")
            if not self._format.belongs_to(content, line):
                raise _foreign(
                    source, f"Its answer {kept.total() + 1:,} has not the id, meta and columns of line {line[0]:,}"
                )
            self._entries.seek(kept.total() * _ENTRY.size)
            if len(entry := self._entries.read(_ENTRY.size)) < _ENTRY.size:
                exit = self._format.exit_of(content, line)
                unknown += exit is None
                self._entries.truncate(kept.total() * _ENTRY.size)
                self._entries.write(entry := self._entry(line, exit or Exit.OK))
            elif entry[:-1] != self._entry(line, Exit.OK)[:-1]:
                raise _foreign(source, f"Line {line[0]:,} of the batch, a column or tragwerk has changed since")
            kept[Exit(entry[-1])] += 1
            size += len(content)
        self._entries.flush()
        if unknown:
            tell(f"{source} does not say whether the checks of {unknown:,} lines pass. The exit code leaves them out.")
        return kept, size


def _foreign(source: Path, cause: str) -> Refusal:
    return invalid("", f"{source} cannot be resumed. {cause}. Name another output, or start anew without --resume.")


def _lock(journal: IO[bytes], name: str) -> None:
    """Refuses a second run into the same file, which would mix its lines with those of the first."""
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(journal, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise invalid("", f"Another batch is writing {name}.") from None
        except OSError:  # Some network drives have no locks.
            return
