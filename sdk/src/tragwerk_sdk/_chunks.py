"""Keeps track of which lines of a batch request have been answered, free of any input and output."""

from collections import deque
from typing import Optional

import httpx
import msgspec

from tragwerk_sdk._calls import Call, unexpected
from tragwerk_sdk._errors import ConnectionFailedError, OverloadedError, TimedOutError, TragwerkError
from tragwerk_sdk._jobs import AnswerLine, AnyJob, Line
from tragwerk_sdk._transport import PASSING_STATUSES, Settings

_CHUNK_BYTES = 1_000_000
_ANSWER_LINE = msgspec.json.Decoder(AnswerLine)


class Chunk:
    """Consecutive jobs that travel together. Each attempt sends those that are still unanswered."""

    def __init__(self, settings: Settings, size: int, start: int = 1) -> None:
        self.lines: list[Line] = []
        self._settings = settings
        self._size = self._lines_per_attempt = size
        self._start = start
        self._bytes = 0
        self._failures = 0
        self._awaited: deque[Line] = deque()
        self._unfinished: list[bytes] = []
        self._shed = False

    def add(self, job: AnyJob) -> None:
        self.lines.append(Line(job, self._start + len(self.lines)))
        self._bytes += len(self.lines[-1].body)

    @property
    def full(self) -> bool:
        return len(self.lines) >= self._size or self._bytes >= _CHUNK_BYTES

    def successor(self) -> "Chunk":
        return Chunk(self._settings, self._size, self._start + len(self.lines))

    def next_attempt(self) -> Optional[Call[None]]:
        """The request for the unanswered lines, if there are any."""
        self._awaited = deque([line for line in self.lines if not line.settled][: self._lines_per_attempt])
        self._unfinished, self._shed = [], False
        body = b"".join(line.body for line in self._awaited)
        return Call("POST", "/v1/batch", lambda _: None, {}, body, "application/x-ndjson") if body else None

    def receive(self, data: bytes, response: httpx.Response) -> None:
        """Take the next piece of an answer. Only a line feed ends a line; text may hold other separators."""
        *ends, rest = data.split(b"\n")
        for end in ends:
            text, self._unfinished = b"".join([*self._unfinished, end]), []
            if text.strip():
                self._settle(text, response)
        self._unfinished.append(rest)

    def pause_after(self, error: Optional[TragwerkError]) -> float:
        """End an attempt: seconds to wait before the next. Raises if the chunk has to be given up."""
        if error is not None and error.status == 413:
            self._send_less(error)
            return 0.0
        if not self._awaited and not self._shed:
            return 0.0
        if not self._awaited:
            error = OverloadedError("The service is busy.", status=503, retry_after=1.0)
        elif error is None or isinstance(error, TimedOutError):
            cause = error.detail if error else "The answer was cut off."
            error = ConnectionFailedError(f"{cause} The job at position {self._awaited[0].position} has no answer.")
        self._failures += 1
        return self._settings.pause_after(error, self._failures)

    def _settle(self, text: bytes, response: httpx.Response) -> None:
        try:
            answer = _ANSWER_LINE.decode(text)
        except (msgspec.DecodeError, UnicodeDecodeError) as error:
            raise self._settings.naming_proxy(unexpected(response, error)) from error
        # A line that the service refuses unread comes back under its number in this request, not under its id.
        if not self._awaited or (answer.status == 200 and answer.id != self._awaited[0].position):
            raise unexpected(response, f"line {answer.id} is out of order")
        line = self._awaited.popleft()
        if answer.status in PASSING_STATUSES and self._failures < self._settings.retries:
            self._shed = True
            return
        line.answer, line.request_id = answer, response.headers.get("X-Request-ID")
        if answer.status not in PASSING_STATUSES:
            self._failures = 0

    def _send_less(self, error: TragwerkError) -> None:
        if len(self._awaited) == 1:
            self._awaited[0].error = error
        else:
            self._lines_per_attempt = len(self._awaited) // 2
