"""The outermost layer: gives each request an id, each answer its version, and the log its one line."""

import re
import secrets
import time
from dataclasses import dataclass, field
from typing import Any, cast

import structlog
from litestar.enums import ScopeType
from litestar.types import ASGIApp, Message, Receive, Scope, Send

from tragwerk import __version__
from tragwerk.server.jobs import Outcome
from tragwerk.server.metrics import Metrics

CLIENT_GONE = 499
"""The status under which nginx, and we, log a request whose client did not wait."""
_KEY = "tragwerk.record"
_USABLE_ID = re.compile(rb"[\w.:/+=@-]{1,128}")
_EVERY_ANSWER = [(b"tragwerk-version", __version__.encode()), (b"x-content-type-options", b"nosniff")]
log = structlog.get_logger()


@dataclass
class Record:
    """What is known of a request for the log: never its body, query or key."""

    request_id: str
    route: str = "other"
    status: int = CLIENT_GONE
    bytes_in: int = 0
    bytes_out: int = 0
    is_our_fault: bool = False
    varies_by_accept: bool = False
    details: dict[str, Any] = field(default_factory=dict)

    def note(self, outcome: Outcome) -> None:
        self.note_fault(outcome)
        if outcome.code:
            self.details["code"] = outcome.code

    def note_fault(self, outcome: Outcome) -> None:
        self.is_our_fault |= outcome.status == 500
        if crash := outcome.crash:
            self.details |= {"exception": crash.kind, "frames": crash.frames}
            log.debug("exception", request_id=self.request_id, message=crash.message)


def record_of(scope: Scope) -> Record:
    return cast(Record, cast(dict[str, Any], scope)[_KEY])


def recorded(app: ASGIApp, metrics: Metrics) -> ASGIApp:
    async def recording_app(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != ScopeType.HTTP:
            await app(scope, receive, send)
            return
        started, path = time.perf_counter(), scope["path"]
        record = cast(dict[str, Any], scope)[_KEY] = Record(_request_id(scope))

        async def recording_send(message: Message) -> None:
            if message["type"] == "http.response.start":
                record.status = message["status"]
                own = (b"x-request-id", record.request_id.encode())
                headers = [*message["headers"], *_EVERY_ANSWER, own]
                message["headers"] = _varying_by_accept(headers) if record.varies_by_accept else headers
            elif message["type"] == "http.response.body":
                record.bytes_out += len(message["body"])
            await send(message)

        try:
            await app(scope, receive, recording_send)
        finally:
            seconds = time.perf_counter() - started
            metrics.count_request(record.route, record.status, seconds)
            (log.error if record.is_our_fault else log.info)(
                "request",
                request_id=record.request_id,
                method=scope.get("method"),
                path=path[:200],
                status=record.status,
                ms=round(1000 * seconds, 2),
                bytes_in=record.bytes_in,
                bytes_out=record.bytes_out,
                **record.details,
            )

    return recording_app


def _varying_by_accept(headers: list[tuple[bytes, bytes]]) -> list[tuple[bytes, bytes]]:
    """Added last, since Litestar's CORS layer overwrites the header."""
    names = b", ".join([b"Accept", *(value for name, value in headers if name == b"vary")])
    return [*(header for header in headers if header[0] != b"vary"), (b"vary", names)]


def _request_id(scope: Scope) -> str:
    """The caller's own, if it is fit for a header and a log."""
    for name, value in scope["headers"]:
        if name == b"x-request-id" and _USABLE_ID.fullmatch(value):
            return value.decode()
    return secrets.token_hex(16)
