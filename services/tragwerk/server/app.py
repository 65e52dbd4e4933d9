"""The Litestar application: a handler for each row of the table, the service's own routes, and the errors of HTTP."""

import argparse
import contextlib
import os
from collections.abc import AsyncIterator, Callable, Sequence
from functools import cache, partial
from typing import Any

import msgspec
import structlog
from litestar import Litestar, Request, Response, route
from litestar.config.cors import CORSConfig
from litestar.exceptions import HTTPException
from litestar.handlers import HTTPRouteHandler
from litestar.response.base import ASGIResponse
from litestar.types import ASGIApp, Method, Receive, Scope, Send
from litestar.utils import normalize_path

from tragwerk.calculations import ROUTES
from tragwerk.openapi import FORMS
from tragwerk.server import addresses, batches, incoming, jobs, logs, metrics, pages
from tragwerk.server.command import read_settings
from tragwerk.server.headers import headers_of
from tragwerk.server.origins import refuse_foreign_page
from tragwerk.server.pool import Pool, overloaded
from tragwerk.server.records import CLIENT_GONE, record_of, recorded
from tragwerk.server.settings import Settings
from tragwerk.server.single import SingleRequests
from tragwerk.wire.errors import Refusal, quoted
from tragwerk.wire.routes import Lookup

AnyRequest = Request[Any, Any, Any]
_EXPOSED_HEADERS = ["Content-Disposition", "Retry-After", "Tragwerk-Version", "Tragwerk-Warnings", "X-Request-ID"]
_METHODS: tuple[Method, ...] = ("GET", "HEAD", "POST", "OPTIONS")
_READING: list[Method] = ["GET", "HEAD"]


def create_app(settings: Settings | None = None) -> ASGIApp:
    """The service as an ASGI application, which starts and ends its workers in its lifespan.

    By default its settings are read from the `TRAGWERK_*` variables.
    """
    chosen = settings or read_settings(argparse.Namespace(), os.environ)
    counters = metrics.Metrics()
    pool = Pool(chosen, counters)

    @contextlib.asynccontextmanager
    async def lifespan(app: Litestar) -> AsyncIterator[None]:
        with contextlib.nullcontext() if structlog.is_configured() else logs.configured(chosen):
            async with pool:
                if not await pool.warmed_up():
                    raise RuntimeError("A worker failed to start.")
                yield

    return app_over(pool, chosen, counters, [lifespan])


def app_over(pool: Pool, settings: Settings, counters: metrics.Metrics, lifespan: Sequence[Any] = ()) -> ASGIApp:
    """The application over a pool that its caller runs."""
    singles, cors = SingleRequests(settings, pool), _cors(settings)

    def admit(scope: Scope) -> None:
        # A page can send a key only after a preflight, which only the listed origins pass.
        if settings.api_keys:
            incoming.require_key(scope, settings.api_keys)
        else:
            refuse_foreign_page(scope, lambda origin: cors is not None and cors.is_origin_allowed(origin))

    handlers = [
        _handler(_READING if isinstance(row, Lookup) else ["POST"], row.path, partial(singles.answer, row), admit)
        for row in ROUTES
    ]
    handlers.append(_handler(["POST"], addresses.BATCH, batches.Batches(settings, pool, counters).answer, admit))
    app = Litestar(
        [*handlers, *_own_handlers(pool, counters, admit), *pages.handlers(settings)],
        exception_handlers={Exception: _problem},
        cors_config=cors,
        lifespan=lifespan,
        openapi_config=None,
        logging_config=None,
        debug=False,
    )
    return recorded(app, counters)


class _Deferred(ASGIResponse):
    """Hands the connection to `answer`, which reads the body itself and notices when the client leaves."""

    def __init__(self, answer: ASGIApp) -> None:
        self._answer = answer

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        try:
            await self._answer(scope, receive, send)
        except incoming.ClientGone:
            record_of(scope).status = CLIENT_GONE


def _handler(methods: list[Method], path: str, answer: ASGIApp, admit: Callable[[Scope], None]) -> HTTPRouteHandler:
    @route(path.replace("}", ":path}"), http_method=[*methods])
    async def handle(request: AnyRequest) -> ASGIResponse:
        record_of(request.scope).route = path
        admit(request.scope)
        return _Deferred(answer)

    return handle


def _own_handlers(pool: Pool, counters: metrics.Metrics, admit: Callable[[Scope], None]) -> list[HTTPRouteHandler]:
    @route("/health", http_method=[*_READING])
    async def health(request: AnyRequest) -> ASGIResponse:
        record_of(request.scope).route = "/health"
        if not pool.can_calculate:
            raise overloaded("The workers are starting.")
        return ASGIResponse(body=jobs.HEALTHY.body, headers={"Cache-Control": "no-store"})

    @route("/metrics", http_method=[*_READING])
    async def exposition(request: AnyRequest) -> ASGIResponse:
        record_of(request.scope).route = "/metrics"
        admit(request.scope)
        return ASGIResponse(body=counters.exposition(), media_type=metrics.MEDIA_TYPE)

    return [health, exposition, *map(_openapi_handler, FORMS)]


def _openapi_handler(path: str) -> HTTPRouteHandler:
    @route(path, http_method=[*_READING], sync_to_thread=True)
    def openapi(request: AnyRequest) -> ASGIResponse:
        record_of(request.scope).route = path
        return ASGIResponse(body=_openapi_document(path))

    return openapi


@cache
def _openapi_document(path: str) -> bytes:
    return msgspec.json.encode(FORMS[path]())


def _cors(settings: Settings) -> CORSConfig | None:
    if not settings.cors_origins:
        return None
    origins = list(settings.cors_origins)
    return CORSConfig(allow_origins=origins, allow_methods=["GET", "POST"], expose_headers=_EXPOSED_HEADERS)


def _problem(request: AnyRequest, error: Exception) -> Response[bytes]:
    path, headers = request.scope["path"], {}
    if isinstance(error, HTTPException) and error.status_code == 405:
        headers["Allow"] = ", ".join(method for method in _METHODS if _takes(request, method))
        error = Refusal("method-not-allowed", f"{quoted(path)} takes {headers['Allow']}, not {request.method}.")
    elif isinstance(error, HTTPException) and error.status_code < 500:
        error = addresses.unknown_path(path)
    record = record_of(request.scope)
    outcome = jobs.failed(error, record.request_id)
    record.note(outcome)
    headers |= headers_of(outcome)
    return Response(outcome.body, status_code=outcome.status, media_type=outcome.media_type, headers=headers)


def _takes(request: AnyRequest, method: Method) -> bool:
    try:
        request.app.asgi_router.handle_routing(path=normalize_path(request.scope["path"]), method=method)
    except HTTPException:
        return False
    return True
