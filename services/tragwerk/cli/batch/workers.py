"""Answers the lines of a batch in order, in this process or in several that may be killed."""

import contextlib
import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Generator, Iterator
from dataclasses import dataclass
from itertools import islice
from multiprocessing.connection import wait
from typing import Any

from tragwerk.cli.batch.formats import Line, OutputFormat, OutputRecord
from tragwerk.cli.exits import Exit, tell
from tragwerk.server import batch_lines
from tragwerk.wire.errors import Refusal

_MOST_LINES_OF_A_TURN = 50


@dataclass
class _Turn:
    lines: list[Line]
    records: list[OutputRecord] | None = None


def answer_lines(
    lines: Iterator[Line], format: OutputFormat, total: int, count: int
) -> Generator[tuple[Line, OutputRecord]]:
    """Each of the `total` lines with its record, from `count` processes. Only a few turns are in memory."""
    if count == 1:
        yield from ((line, format.answer(line)) for line in lines)
        return
    turn_size = max(1, min(_MOST_LINES_OF_A_TURN, total // (8 * count)))
    turns: deque[_Turn] = deque()
    busy: dict[_Worker, _Turn] = {}
    with contextlib.ExitStack() as stack:
        workers = [stack.enter_context(contextlib.closing(_Worker(format))) for _ in range(min(count, total))]
        while True:
            for worker in workers:
                if worker not in busy and len(turns) < 3 * count and (taken := list(islice(lines, turn_size))):
                    turns.append(_Turn(taken))
                    busy[worker] = turns[-1]
                    worker.send(taken)
            if not turns:
                return
            if turns[0].records is not None:
                yield from zip(turns[0].lines, turns.popleft().records or [], strict=True)
                continue
            ready = wait([worker.connection for worker in busy])
            for worker in [worker for worker in busy if worker.connection in ready]:
                turn = busy.pop(worker)
                turn.records = worker.receive() or [worker.answer_alone(line) for line in turn.lines]


class _Worker:
    """A process with a pipe of its own, which ends when it does. A pool's shared queue can hang after a kill."""

    def __init__(self, format: OutputFormat) -> None:
        self._format = format
        self._start()

    def send(self, lines: list[Line]) -> None:
        with contextlib.suppress(OSError):  # If the process is gone, `receive` notices.
            self.connection.send(lines)

    def receive(self) -> list[OutputRecord] | None:
        """The records for what was sent; None if the process has died, in which case a new one stands ready."""
        try:
            records: list[OutputRecord] = self.connection.recv()
        except (EOFError, OSError):
            self.close()
            tell("A worker process has died. A new one takes its place.")
            self._start()
            return None
        return records

    def answer_alone(self, line: Line) -> OutputRecord:
        """Tries a line of a lost turn once more. Only the line that kills its process again is given up."""
        self.send([line])
        if records := self.receive():
            return records[0]
        death = Refusal(
            "internal-error", "The process that calculated this line died twice, perhaps for lack of memory."
        )
        return self._format.record(batch_lines.refusal(line[1], line[0], death))

    def close(self) -> None:
        self._process.kill()
        self._process.join()
        self.connection.close()

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.connection, theirs = context.Pipe()
        self._process = context.Process(target=_work, args=(theirs, self._format), daemon=True)
        self._process.start()
        theirs.close()


def _work(connection: Any, format: OutputFormat) -> None:
    """Ctrl+C is the parent's to handle, and a worker must not outlive a parent that was killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_leave_with_parent, daemon=True).start()
    with contextlib.suppress(EOFError, OSError):
        while True:
            connection.send([format.answer(line) for line in connection.recv()])


def _leave_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(Exit.BROKEN)
