"""Writing an answer at the pace of the client."""

import asyncio
from collections.abc import Mapping, Sequence

from litestar.types import Send

from tragwerk.server.incoming import ClientGone


async def send_start(send: Send, status: int, headers: Mapping[str, str]) -> None:
    encoded = [(name.lower().encode(), value.encode()) for name, value in headers.items()]
    await send({"type": "http.response.start", "status": status, "headers": encoded})


async def send_pieces(send: Send, pieces: Sequence[bytes], stall: float) -> None:
    """Send part of a body. A client that stops reading must not hold its answer in our memory for ever."""
    for piece in pieces:
        try:
            async with asyncio.timeout(stall):
                await send({"type": "http.response.body", "body": piece, "more_body": True})
        except TimeoutError:
            raise ClientGone from None


async def send_end(send: Send, piece: bytes = b"") -> None:
    await send({"type": "http.response.body", "body": piece, "more_body": False})
