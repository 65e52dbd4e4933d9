"""Spreads the lines of one batch over the workers in short turns, and puts their answers back in order."""

import asyncio
import heapq
from collections import deque
from collections.abc import AsyncGenerator
from typing import IO

from tragwerk.server import batch_lines
from tragwerk.server.jobs import Outcome
from tragwerk.server.messages import Lines
from tragwerk.server.pool import Pool
from tragwerk.server.queueing import Result
from tragwerk.server.single import OUTCOME
from tragwerk.wire.errors import Refusal

_TURN_SECONDS = 0.02
"""Long beside the cost of handing lines over, and short beside what another caller would notice."""
_MOST_LINES_OF_A_TURN = 256
_MOST_BYTES_OF_A_TURN = 1 << 20
_MOST_BYTES_AHEAD = 16 << 20
"""Of answers that wait for a slower line before them."""
Line = tuple[int, bytes]
Answer = tuple[Outcome, list[bytes]]


class Schedule:
    def __init__(self, file: IO[bytes], pool: Pool, longest_line: int, request_id: str) -> None:
        self._unread = batch_lines.numbered_lines(file, longest_line)
        self._pool = pool
        self._longest_line = longest_line
        self._request_id = request_id
        self._returned: list[Line] = []
        """A heap of the lines that a worker's turn did not reach."""
        self._suspects: set[int] = set()
        """The lines that get a turn to themselves, so that a failure is known to be theirs."""
        self._unsent: deque[int] = deque()
        self._answers: dict[int, Answer] = {}
        self._bytes_ahead = 0
        self._turn_lines = 1
        self._is_read = False

    async def answers(self) -> AsyncGenerator[list[Answer]]:
        """Runs of consecutive answers, from the first line to the last."""
        turns: dict[asyncio.Task[Result], list[Line]] = {}
        try:
            while self._unsent or not self._is_read:
                while len(turns) < self._pool.size and (lines := self._take()):
                    task = Lines(self._request_id, [number for number, _ in lines], 2 * _TURN_SECONDS)
                    turns[asyncio.create_task(self._pool.run(task, [b"\n".join(text for _, text in lines)]))] = lines
                # The workers get their lines before the client gets its answers.
                await asyncio.sleep(0)
                if run := self._ready():
                    yield run
                elif turns:
                    await asyncio.wait(turns, return_when=asyncio.FIRST_COMPLETED)
                for turn in [turn for turn in turns if turn.done()]:
                    self._collect(turns.pop(turn), turn.result())
        finally:
            for turn in turns:
                turn.cancel()

    def _take(self) -> list[Line]:
        lines: list[Line] = []
        size = 0
        while len(lines) < self._turn_lines and size < _MOST_BYTES_OF_A_TURN and (line := self._next_line()):
            if line[0] in self._suspects:
                if lines:
                    heapq.heappush(self._returned, line)
                return lines or [line]
            lines.append(line)
            size += len(line[1])
        return lines

    def _next_line(self) -> Line | None:
        may_go_ahead = self._bytes_ahead <= _MOST_BYTES_AHEAD
        if self._returned and (may_go_ahead or self._returned[0][0] == self._unsent[0]):
            return heapq.heappop(self._returned)
        return self._read_line() if may_go_ahead else None

    def _read_line(self) -> Line | None:
        """None is also a pause, so that no run of blank or overlong lines holds up the event loop."""
        for _ in range(_MOST_LINES_OF_A_TURN):
            line = next(self._unread, None)
            self._is_read = line is None
            if line is None:
                return None
            if line[1]:
                break
        else:
            return None
        self._unsent.append(line[0])
        if len(line[1]) > self._longest_line:
            message = f"The limit 'body_bytes' is {self._longest_line:,}, and this line is longer."
            self._refuse(line, Refusal("limit-exceeded", message))
            return None
        return line

    def _collect(self, lines: list[Line], result: Result) -> None:
        for (number, _), (summary, pieces) in zip(lines, result.answers, strict=False):
            self._keep(number, (OUTCOME.decode(summary), pieces))
        rest = lines[len(result.answers) :]
        if result.failure and len(rest) > 1 and batch_lines.is_brief(rest[0][1]):
            # Answers may have been lost with the worker, so any of these lines may be the one at fault.
            self._suspects.update(number for number, _ in rest)
        elif result.failure:
            self._refuse(rest.pop(0), result.failure)
        for line in rest:
            heapq.heappush(self._returned, line)
        fitting = int(_TURN_SECONDS * len(result.answers) / max(result.seconds, 1e-4))
        self._turn_lines = max(1, min(fitting, 4 * self._turn_lines, _MOST_LINES_OF_A_TURN))

    def _refuse(self, line: Line, refusal: Refusal) -> None:
        outcome = batch_lines.refuse(line[1], line[0], refusal, self._request_id)
        self._keep(line[0], (outcome, [outcome.body]))

    def _keep(self, number: int, answer: Answer) -> None:
        self._suspects.discard(number)
        self._answers[number] = answer
        self._bytes_ahead += sum(map(len, answer[1]))

    def _ready(self) -> list[Answer]:
        run = []
        while self._unsent and self._unsent[0] in self._answers:
            run.append(self._answers.pop(self._unsent.popleft()))
            self._bytes_ahead -= sum(map(len, run[-1][1]))
        return run
