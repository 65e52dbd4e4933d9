"""One request, from its connection through a worker and back."""

import msgspec
from litestar.types import Receive, Scope, Send

from tragwerk.server import addresses, incoming, outgoing
from tragwerk.server.headers import headers_of
from tragwerk.server.jobs import Outcome
from tragwerk.server.messages import Single
from tragwerk.server.pool import Pool, overloaded
from tragwerk.server.queueing import Result
from tragwerk.server.records import record_of
from tragwerk.server.settings import Settings
from tragwerk.wire.routes import Calculation, Route

OUTCOME = msgspec.msgpack.Decoder(Outcome)


class SingleRequests:
    def __init__(self, settings: Settings, pool: Pool) -> None:
        self._settings = settings
        self._pool = pool
        self._held_bytes = 0

    async def answer(self, route: Route, scope: Scope, receive: Receive, send: Send) -> None:
        result = await self._calculate(route, scope, receive)
        if result.failure:
            raise result.failure
        summary, pieces = result.answers[0]
        outcome = OUTCOME.decode(summary)
        record = record_of(scope)
        record.note(outcome)
        record.varies_by_accept = isinstance(route, Calculation)
        headers = headers_of(outcome, route) | {"Content-Length": str(sum(map(len, pieces)))}
        await outgoing.send_start(send, outcome.status, headers)
        await outgoing.send_pieces(send, pieces[:-1], self._settings.stall_timeout)
        await outgoing.send_end(send, *pieces[-1:])

    async def _calculate(self, route: Route, scope: Scope, receive: Receive) -> Result:
        settings = self._settings
        task = Single(
            request_id=record_of(scope).request_id,
            path=route.path,
            parameters=addresses.parameters(scope["raw_path"], scope["query_string"], route.path),
            format=incoming.accepted_format(incoming.header(scope, b"accept")),
            content_encoding=incoming.header(scope, b"content-encoding"),
        )
        body: list[bytes] = []
        size, limit = 0, ("body_bytes", settings.body_bytes)
        try:
            async for piece in incoming.body_pieces(scope, receive, limit, settings.stall_timeout):
                body.append(piece)
                size += len(piece)
                self._held_bytes += len(piece)
                if self._held_bytes > max(settings.queue_bytes, size):
                    raise overloaded("Too many large requests are under way.")
            async with incoming.while_connected(receive):
                return await self._pool.run(task, body)
        finally:
            self._held_bytes -= size
