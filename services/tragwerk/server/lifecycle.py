"""Starts the workers and the HTTP server, and ends them in the right order."""

import asyncio
import gc
import ipaddress
import signal
import socket

import structlog
import uvicorn

from tragwerk import __version__
from tragwerk.server import listening, logs
from tragwerk.server.metrics import Metrics
from tragwerk.server.pool import Pool
from tragwerk.server.settings import Settings
from tragwerk.server.worker import stop_signals

_KEEP_ALIVE_SECONDS = 75
"""Longer than that of a proxy in front, which would otherwise send requests into connections that are closing."""
_DRAIN_MARGIN_SECONDS = 5
log = structlog.get_logger()


def run(settings: Settings) -> int:
    with logs.configured(settings):
        logs.take_over_standard_logging()
        try:
            # Claimed at once, so that a clash shows early. It listens only when the workers are warm.
            listener = listening.bind(settings.host, settings.port)
        except OSError as error:
            log.error("cannot listen", host=settings.host, port=settings.port, error=error.strerror)
            return 1
        with listener, asyncio.Runner(loop_factory=_event_loop) as runner:
            try:
                return runner.run(_serve(settings, listener))
            except KeyboardInterrupt:  # While it was still loading.
                return 130


def _event_loop() -> asyncio.AbstractEventLoop:
    try:
        import uvloop
    except ImportError:  # There is none for Windows.
        return asyncio.new_event_loop()
    return uvloop.new_event_loop()


async def _serve(settings: Settings, listener: socket.socket) -> int:
    metrics = Metrics()
    async with Pool(settings, metrics) as pool:
        server = listening.Server(_http_config(settings, pool, metrics), listener)
        # uvicorn raises a signal again once it has drained. With this handler, the workers are still ended after that.
        for number in stop_signals():
            signal.signal(number, server.handle_exit)
        if not await pool.warmed_up():
            return 1
        gc.freeze()
        listener.listen()
        _announce(listener, settings, pool)
        await server.serve(server.listeners)
    log.info("stopped")
    return 1 if server.is_deaf else 0


def _announce(listener: socket.socket, settings: Settings, pool: Pool) -> None:
    host, port = listener.getsockname()[:2]
    url = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"
    log.info("serving", url=url, version=__version__, workers=pool.size, api_keys=len(settings.api_keys))
    if not settings.api_keys and not ipaddress.ip_address(host).is_loopback:
        log.warning("open to the network", hint="Anyone who reaches it may calculate. Set TRAGWERK_API_KEYS.")


def _http_config(settings: Settings, pool: Pool, metrics: Metrics) -> uvicorn.Config:
    # Imported here, so that they load while the workers do.
    from tragwerk.server.app import app_over
    from tragwerk.server.connection import Connection

    return uvicorn.Config(
        app_over(pool, settings, metrics),
        http=Connection.with_stall_timeout(settings.stall_timeout),
        ws="none",
        lifespan="off",
        interface="asgi3",
        log_config=None,
        access_log=False,
        server_header=False,
        proxy_headers=False,
        limit_connection_max_age=settings.connection_age,
        timeout_keep_alive=_KEEP_ALIVE_SECONDS,
        timeout_graceful_shutdown=int(settings.deadline) + _DRAIN_MARGIN_SECONDS,
    )
