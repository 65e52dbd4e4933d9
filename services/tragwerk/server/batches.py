"""`POST /v1/batch`: the upload is spooled whole, and then the answers are streamed.

Answering during the upload deadlocks with every client that reads only once it has sent.
"""

import asyncio
import contextlib
from collections import Counter
from tempfile import SpooledTemporaryFile
from typing import IO

from litestar.types import Receive, Scope, Send

from tragwerk.server import addresses, batch_lines, incoming, jobs, outgoing, unpacking
from tragwerk.server.batch_schedule import Schedule
from tragwerk.server.metrics import Metrics
from tragwerk.server.pool import Pool, overloaded
from tragwerk.server.records import record_of
from tragwerk.server.settings import Settings

_IN_MEMORY_BYTES = 1 << 20


class Batches:
    def __init__(self, settings: Settings, pool: Pool, metrics: Metrics) -> None:
        self._settings = settings
        self._pool = pool
        self._metrics = metrics
        self._open = 0

    async def answer(self, scope: Scope, receive: Receive, send: Send) -> None:
        jobs.refuse_unknown(addresses.parameters(scope["raw_path"], scope["query_string"]))
        if self._open >= self._settings.batches:
            raise overloaded("Too many batches are open.")
        self._open += 1
        try:
            with contextlib.ExitStack() as files:
                file = await self._spool(scope, receive, files)
                await outgoing.send_start(send, 200, {"Content-Type": batch_lines.MEDIA_TYPE})
                async with incoming.while_connected(receive):
                    await self._stream(file, scope, send)
                await outgoing.send_end(send)
        finally:
            self._open -= 1

    async def _spool(self, scope: Scope, receive: Receive, files: contextlib.ExitStack) -> IO[bytes]:
        """The batch as uncompressed UTF-8. What spoils it as a whole is found here, while it can still be refused."""
        limit, encoding = self._settings.batch_bytes, incoming.header(scope, b"content-encoding")
        upload = files.enter_context(SpooledTemporaryFile(_IN_MEMORY_BYTES))  # noqa: SIM115
        async for piece in incoming.body_pieces(scope, receive, ("batch_bytes", limit), self._settings.stall_timeout):
            _write(upload, piece)
        upload.seek(0)
        is_plain = unpacking.is_plain_text(upload.read(256), encoding)
        upload.seek(0)
        if is_plain:
            return upload
        text = files.enter_context(SpooledTemporaryFile(_IN_MEMORY_BYTES))  # noqa: SIM115
        for piece in unpacking.plain_text(upload, encoding, limit):
            _write(text, piece)
            await asyncio.sleep(0)
        upload.close()
        text.seek(0)
        return text

    async def _stream(self, file: IO[bytes], scope: Scope, send: Send) -> None:
        record = record_of(scope)
        record.details |= {"lines": 0, "refused_lines": 0}
        schedule = Schedule(file, self._pool, self._settings.body_bytes, record.request_id)
        async with contextlib.aclosing(schedule.answers()) as runs:
            async for run in runs:
                for outcome, _ in run:
                    record.note_fault(outcome)
                for status, lines in Counter(outcome.status for outcome, _ in run).items():
                    self._metrics.count_lines(status, lines)
                    record.details["lines"] += lines
                    record.details["refused_lines"] += lines if status != 200 else 0
                pieces = [piece for _, pieces in run for piece in pieces]
                if sum(map(len, pieces)) <= _IN_MEMORY_BYTES:
                    pieces = [b"".join(pieces)]
                await outgoing.send_pieces(send, pieces, self._settings.stall_timeout)


def _write(file: IO[bytes], piece: bytes) -> None:
    try:
        file.write(piece)
        file.flush()
    except OSError:
        raise overloaded("There is no room on disk for another batch.") from None
