"""The listening socket, and uvicorn's server kept on it."""

import socket
import sys

import structlog
import uvicorn

log = structlog.get_logger()


def bind(host: str, port: int) -> socket.socket:
    """Claim the port. Nothing is accepted until the socket listens."""
    addresses = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM, proto=socket.IPPROTO_TCP)
    family, kind, protocol, _, address = min(addresses, key=lambda found: found[0] != socket.AF_INET)
    listener = socket.socket(family, kind, protocol)
    if sys.platform != "win32":  # There, the option would let two servers share the port.
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    try:
        listener.bind(address)
    except OSError:
        listener.close()
        raise
    return listener


class Server(uvicorn.Server):
    """Listens again if its socket is closed under it.

    asyncio's event loop for Windows closes a listener upon any error in accepting, as when a client resets its
    connection early (CPython issue 93821). The process would live on without a port.
    """

    def __init__(self, config: uvicorn.Config, listener: socket.socket) -> None:
        super().__init__(config)
        self.listeners = [listener]
        self.is_deaf = False
        self._host, self._port = listener.getsockname()[:2]

    async def on_tick(self, counter: int) -> bool:
        if self.listeners[0].fileno() == -1 and not self.should_exit:
            try:
                self.listeners[0] = bind(self._host, self._port)
                await self.startup(self.listeners)
                log.warning("listening again", host=self._host, port=self._port)
            except OSError as error:
                log.error("cannot listen", host=self._host, port=self._port, error=error.strerror)
                self.is_deaf = self.should_exit = True
                self.servers = []
        return await super().on_tick(counter)
