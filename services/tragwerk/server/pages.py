"""The pages `/` and `/docs`. Every address in them is relative, so they work offline and behind a path prefix."""

import hashlib
from collections.abc import Callable
from functools import cache, partial
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import jinja2
from litestar import Request, route
from litestar.handlers import HTTPRouteHandler
from litestar.response.base import ASGIResponse

from tragwerk import __version__
from tragwerk.calculations import CALCULATIONS
from tragwerk.server.incoming import header
from tragwerk.server.records import record_of
from tragwerk.server.settings import Settings
from tragwerk.wire.readable import readable_json

# Swagger UI styles elements inline, and a report shown in a frame inherits this policy for its style sheet.
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'self'"
)
_MEDIA_TYPES = {".html": "text/html", ".css": "text/css", ".js": "text/javascript"}
_OWN_FILES = ("pages.css", "try.js", "locate.js", "snippets.js", "docs.js")
_SWAGGER_FILES = ("swagger-ui.css", "swagger-ui-bundle.js")
_EXAMPLE_WIDTH = 66


def handlers(settings: Settings) -> list[HTTPRouteHandler]:
    """They need no API key: they hold nothing but the service's own description."""
    swagger = find_spec("swagger_ui")
    assert swagger is not None
    assert swagger.origin is not None
    files = [Path(__file__).parent / "static" / name for name in _OWN_FILES]
    files += [Path(swagger.origin).parent / "static" / name for name in _SWAGGER_FILES]
    return [
        _serving("/", ".html", partial(_page, "try.html", needs_key=bool(settings.api_keys))),
        _serving("/docs", ".html", partial(_page, "docs.html")),
        *(_serving(f"/static/{file.name}", file.suffix, file.read_bytes) for file in files),
    ]


def _serving(path: str, suffix: str, content: Callable[[], bytes]) -> HTTPRouteHandler:
    @cache
    def tagged() -> tuple[bytes, str]:
        body = content()
        return body, f'"{hashlib.sha256(body).hexdigest()[:20]}"'

    @route(path, http_method=["GET", "HEAD"], sync_to_thread=True)
    def serve(request: Request[Any, Any, Any]) -> ASGIResponse:
        record_of(request.scope).route = "/static" if path.startswith("/static") else path
        if path == "/docs" and request.scope["raw_path"].endswith(b"/"):
            return ASGIResponse(status_code=308, headers={"Location": "../docs"})
        body, tag = tagged()
        headers = {"Content-Security-Policy": _POLICY, "Cache-Control": "no-cache", "ETag": tag}
        if tag in header(request.scope, b"if-none-match"):
            return ASGIResponse(status_code=304, headers=headers)
        return ASGIResponse(body=body, media_type=_MEDIA_TYPES[suffix], headers=headers)

    return serve


def _page(template: str, needs_key: bool = False) -> bytes:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__), autoescape=True, undefined=jinja2.StrictUndefined
    )
    examples = [(row, readable_json(dict(row.example), width=_EXAMPLE_WIDTH)) for row in CALCULATIONS.values()]
    page = environment.get_template(template).render(version=__version__, examples=examples, needs_key=needs_key)
    return page.encode()
