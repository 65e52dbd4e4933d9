"""httpx transports that calculate in this process, where the service's package is installed."""

import asyncio
from collections.abc import AsyncIterator, Callable, Iterable, Iterator
from importlib import import_module

import httpx

LOCAL_URL = "http://local.invalid"
"""A name that no network has. The transports never look at it."""
_Answer = Callable[[bytes, bytes], tuple[int, dict[str, str], Iterable[bytes]]]


class LocalTransport(httpx.BaseTransport, httpx.AsyncBaseTransport):
    def __init__(self) -> None:
        try:
            self._answer: _Answer = import_module("tragwerk.server.in_process").answer
        except ModuleNotFoundError as error:
            if error.name not in ("tragwerk", "tragwerk.server.in_process"):
                raise
            message = "A local client needs the package 'tragwerk', as recent as the SDK, on Python 3.11 or later."
            raise ImportError(f"{message} Install it, or give the client the address of a running service.") from None

    def handle_request(self, request: httpx.Request) -> httpx.Response:
        status, headers, pieces = self._answer(request.url.raw_path, request.read())
        return httpx.Response(status, headers=headers, stream=_Body(pieces))

    async def handle_async_request(self, request: httpx.Request) -> httpx.Response:
        await request.aread()
        return await asyncio.to_thread(self.handle_request, request)


class _Body(httpx.SyncByteStream, httpx.AsyncByteStream):
    """The lines of a batch are calculated as they are read."""

    def __init__(self, pieces: Iterable[bytes]) -> None:
        self._pieces = iter(pieces)

    def __iter__(self) -> Iterator[bytes]:
        return self._pieces

    async def __aiter__(self) -> AsyncIterator[bytes]:
        while piece := await asyncio.to_thread(next, self._pieces, b""):
            yield piece
