"""Reading a request: its key, wanted format and body, and whether its client is still there."""

import asyncio
import contextlib
import hmac
from collections.abc import AsyncIterator, Iterator

from litestar.types import Receive, Scope

from tragwerk.server.jobs import MEDIA_TYPES, Format
from tragwerk.server.records import record_of
from tragwerk.server.unpacking import too_large
from tragwerk.wire.errors import Refusal

_QUICK_SECONDS = 0.05
"""Watching for a disconnect costs a task, which a request that is answered within this time is spared."""


class ClientGone(Exception):
    """Nobody waits for the answer any more."""


def header(scope: Scope, name: bytes) -> str:
    return ",".join(value.decode("latin-1") for key, value in scope["headers"] if key == name)


def require_key(scope: Scope, keys: tuple[str, ...]) -> None:
    scheme, _, credentials = header(scope, b"authorization").partition(" ")
    offered = [header(scope, b"x-api-key"), credentials if scheme.lower() == "bearer" else ""]
    if not any(hmac.compare_digest(text.strip().encode(), key.encode()) for text in offered for key in keys):
        cause = "The API key is not valid." if any(offered) else "This service needs an API key."
        raise Refusal("unauthorized", f"{cause} Send one as 'Authorization: Bearer KEY' or as 'X-API-Key: KEY'.")


def accepted_format(accept: str) -> Format:
    """The format that an `Accept` header prefers; JSON where it leaves a choice or accepts none."""
    weights = dict(_weighted_types(accept))
    if "*" in weights:  # Only Java's default header has this, and it puts text/html first without meaning it.
        return "json"

    def preference(format: Format) -> tuple[float, int]:
        media_type = MEDIA_TYPES[format]
        ranges = (media_type, media_type.partition("/")[0] + "/*", "*/*")
        return next(((weights[name], -rank) for rank, name in enumerate(ranges) if name in weights), (0.0, 0))

    best = max(MEDIA_TYPES, key=preference)
    return best if preference(best)[0] > 0 else "json"


def _weighted_types(accept: str) -> Iterator[tuple[str, float]]:
    for entry in accept.lower().replace(" ", "").split(","):
        name, *options = entry.split(";")
        with contextlib.suppress(ValueError):
            yield name, next((float(option[2:]) for option in options if option.startswith("q=")), 1.0)


async def body_pieces(scope: Scope, receive: Receive, limit: tuple[str, int], stall: float) -> AsyncIterator[bytes]:
    """The body as it arrives. `limit` is a setting's name and value."""
    declared = header(scope, b"content-length")
    if declared.isdecimal() and int(declared) > limit[1]:
        raise too_large(*limit)
    record = record_of(scope)
    while True:
        try:
            async with asyncio.timeout(stall):
                message = await receive()
        except TimeoutError:
            raise Refusal("malformed-request", f"The body is incomplete: nothing came for {stall:g} s.") from None
        if message["type"] != "http.request":
            raise ClientGone
        record.bytes_in += len(message["body"])
        if record.bytes_in > limit[1]:
            raise too_large(*limit)
        yield message["body"]
        if not message["more_body"]:
            return


@contextlib.asynccontextmanager
async def while_connected(receive: Receive) -> AsyncIterator[None]:
    """Cancel the block, and raise `ClientGone`, if the client hangs up. The body must have been read."""
    loop = asyncio.get_running_loop()
    watchers: list[asyncio.Task[None]] = []

    async def watch() -> None:
        while (await receive())["type"] != "http.disconnect":
            pass
        block.reschedule(loop.time())

    try:
        async with asyncio.timeout(None) as block:
            timer = loop.call_later(_QUICK_SECONDS, lambda: watchers.append(loop.create_task(watch())))
            try:
                yield
            finally:
                timer.cancel()
                for watcher in watchers:
                    watcher.cancel()
    except TimeoutError:
        raise ClientGone from None
