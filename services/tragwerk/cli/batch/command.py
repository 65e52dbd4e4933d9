"""Runs a batch from its first unanswered line to its last, and says how it went."""

import argparse
import contextlib
import shutil
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import IO

from tragwerk.cli import files, streams
from tragwerk.cli.batch.formats import Line, OutputFormat, choose_format
from tragwerk.cli.batch.outputs import ResumableOutput, StreamOutput
from tragwerk.cli.batch.workers import answer_lines
from tragwerk.cli.exits import Exit, tell
from tragwerk.cli.progress import progress_bar
from tragwerk.server import batch_lines, unpacking
from tragwerk.server.settings import usable_cores
from tragwerk.wire.errors import invalid

_LINES_WORTH_A_POOL = 500
_OUTCOMES = {
    Exit.OK: "answered",
    Exit.FAILED_CHECK: "failed a check",
    Exit.BAD_INPUT: "had bad input",
    Exit.NO_ANSWER: "had no answer",
    Exit.BROKEN: "met a fault of tragwerk",
}


def batch(arguments: argparse.Namespace) -> Exit:
    if arguments.format is None:
        streams.refuse_misleading_suffix(arguments, "jsonl", "json", "csv")
    is_resumable = streams.to_file(arguments) and files.has_room_beside(arguments.output)
    if arguments.resume and not is_resumable:
        raise invalid("", "--resume needs a file to go on with, in a folder that can be written to. Name it with -o.")
    with _spooled(arguments) as jobs:
        total = sum(1 for _ in _lines(jobs))
        format = choose_format(arguments, _lines(jobs))
        output = ResumableOutput(arguments.output, format) if is_resumable else StreamOutput(arguments, format)
        exits = _run(arguments, jobs, total, format, output)
    counts = ", ".join(f"{exits[exit]:,} {outcome}" for exit, outcome in _OUTCOMES.items() if exits[exit])
    tell(f"Of {total:,} lines, {counts}." if total else "The batch has no lines.")
    return max(exits, default=Exit.OK)


@contextlib.contextmanager
def _spooled(arguments: argparse.Namespace) -> Iterator[IO[bytes]]:
    """The batch as plain UTF-8 that can be read again. What spoils it as a whole is found before any output."""
    with tempfile.TemporaryFile() as text:
        with (
            streams.opened_input(arguments) as source,
            files.blamed_on(tempfile.gettempdir()),
            tempfile.TemporaryFile() as raw,
        ):
            shutil.copyfileobj(source, raw)
            raw.seek(0)
            with open(text.fileno(), "wb", closefd=False) as writer:  # Closed here, where a full disk has its name.
                writer.writelines(unpacking.plain_text(raw, "", sys.maxsize))
        with open(text.fileno(), "rb", closefd=False) as reader:
            yield reader


def _lines(jobs: IO[bytes]) -> Iterator[Line]:
    jobs.seek(0)
    return batch_lines.read_lines(jobs)


def _run(
    arguments: argparse.Namespace,
    jobs: IO[bytes],
    total: int,
    format: OutputFormat,
    output: ResumableOutput | StreamOutput,
) -> Counter[Exit]:
    """How many lines had each outcome, those kept from an earlier run included."""
    exits: Counter[Exit] = Counter()
    is_started, hidden_warnings = False, 0
    try:
        with output.opened(_lines(jobs) if arguments.resume else None) as kept:
            exits, is_started, left = kept, True, total - kept.total()
            workers = arguments.workers or (min(usable_cores(), 61) if left >= _LINES_WORTH_A_POOL else 1)
            answers = answer_lines(islice(_lines(jobs), kept.total(), None), format, left, workers)
            with contextlib.closing(answers), progress_bar(left, wanted=not streams.to_terminal(arguments)) as advance:
                for line, record in answers:
                    output.write(line, record)
                    exits[record.exit] += 1
                    hidden_warnings += record.hides_warnings
                    advance()
    except BaseException as error:
        if is_started and not isinstance(error, BrokenPipeError):
            tell(f"Stopped after {exits.total():,} of {total:,} lines.{output.advice if exits else ''}")
        raise
    if hidden_warnings:
        tell(f"{hidden_warnings:,} answers had warnings that were not picked. Add --column warnings=/warnings.")
    return exits
