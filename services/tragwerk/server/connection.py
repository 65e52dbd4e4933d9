"""uvicorn's HTTP/1.1 connection, mended for what ordinary clients send, and for those that stall."""

import asyncio
import contextlib
import re
import socket
import struct
import sys

from uvicorn.protocols.http.httptools_impl import HttpToolsProtocol

from tragwerk import __version__
from tragwerk.server import jobs
from tragwerk.wire.errors import Refusal

_UPGRADE = re.compile(rb"\r\nupgrade:[^\r\n]*", re.IGNORECASE)
_NOT_HTTP = "This is not valid HTTP/1.1. In the address, percent-encode spaces and letters outside ASCII."
_LOOKS_TO_A_TIMEOUT = 4
_WITHOUT_LINGERING = struct.pack("HH" if sys.platform == "win32" else "ii", 1, 0)


class Connection(HttpToolsProtocol):
    stall_timeout = 60.0
    _is_within_request = False
    _unsent = 0
    _looks_in_vain = 0

    @classmethod
    def with_stall_timeout(cls, seconds: float) -> type["Connection"]:
        return type(cls.__name__, (cls,), {"stall_timeout": seconds})

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self._look_again()

    def connection_lost(self, exc: Exception | None) -> None:
        self._watch.cancel()
        super().connection_lost(exc)

    def resume_writing(self) -> None:
        self._looks_in_vain = 0
        super().resume_writing()

    def _look_again(self) -> None:
        self._watch = self.loop.call_later(self.stall_timeout / _LOOKS_TO_A_TIMEOUT, self._look_for_a_stall)

    def _look_for_a_stall(self) -> None:
        """Drop a client that reads none of its answer, or does not finish its headers. The application sees neither."""
        unsent = self.transport.get_write_buffer_size()
        is_answering = self.cycle is not None and not self.cycle.response_complete
        is_idle = self.timeout_keep_alive_task is not None
        has_stalled = unsent == self._unsent if unsent else not (is_answering or is_idle)
        self._unsent, self._looks_in_vain = unsent, self._looks_in_vain + 1 if has_stalled else 0
        if self._looks_in_vain <= _LOOKS_TO_A_TIMEOUT:
            self._look_again()
            return
        if unsent:  # Otherwise the kernel would go on offering what it holds of the answer.
            with contextlib.suppress(OSError):
                connection = self.transport.get_extra_info("socket")
                connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, _WITHOUT_LINGERING)
        self.transport.abort()

    def on_body(self, body: bytes) -> None:
        if not self.transport.get_write_buffer_size():
            self._looks_in_vain = 0
        super().on_body(body)

    def data_received(self, data: bytes) -> None:
        # Java's HttpClient and `curl --http2` offer an upgrade to HTTP/2, upon which the parser would drop the body.
        if not self._is_within_request:
            head_end = data.find(b"\r\n\r\n")
            if offer := _UPGRADE.search(data, 0, len(data) if head_end < 0 else head_end):
                data = data[: offer.start()] + data[offer.end() :]
        super().data_received(data)

    def on_message_begin(self) -> None:
        self._is_within_request, self._looks_in_vain = True, 0
        super().on_message_begin()

    def on_message_complete(self) -> None:
        self._is_within_request = False
        super().on_message_complete()

    def send_400_response(self, msg: str) -> None:
        """curl leaves an umlaut in a query as it is, and the parser refuses that before the application sees it."""
        body = jobs.failed(Refusal("malformed-request", _NOT_HTTP)).body
        head = (
            f"HTTP/1.1 400 Bad Request\r\ncontent-type: {jobs.PROBLEM_MEDIA_TYPE}\r\ncontent-length: {len(body)}\r\n"
            f"tragwerk-version: {__version__}\r\nconnection: close\r\n\r\n"
        )
        self.transport.write(head.encode() + body)
        self.transport.close()
