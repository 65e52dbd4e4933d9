"""From a route and a request's bytes to the answer's bytes. Whatever goes wrong becomes a problem document."""

import traceback
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple, get_args

import msgspec

from tragwerk import __version__
from tragwerk.server.body_hints import hint_for
from tragwerk.wire.base import Notice
from tragwerk.wire.errors import Refusal, did_you_mean, invalid, quoted, token
from tragwerk.wire.limits import Limits
from tragwerk.wire.routes import DEFAULT_LIMITS, Detail, Export, Import, Lookup, Presentable, Route

Format = Literal["json", "svg", "html"]
MEDIA_TYPES: dict[Format, str] = {"json": "application/json", "svg": "image/svg+xml", "html": "text/html"}
PROBLEM_MEDIA_TYPE = "application/problem+json"
_LONGEST_TITLE = 200


class _Shown(NamedTuple):
    """The parameters that say how an answer is shown."""

    format: Format
    title: str | None
    detail: Detail | None


class Crash(msgspec.Struct):
    """A fault of ours, for the log."""

    kind: str
    frames: list[str] = []
    message: str = ""
    """May quote the model, so it is kept out of the log unless that is asked for."""


class Outcome(msgspec.Struct, kw_only=True):
    """An answer, or a refusal."""

    status: int
    media_type: str
    body: bytes
    code: str | None = None
    """The problem's code, if the request was refused."""
    warnings: list[Notice] = []
    """Those of an export, whose file has no place for them."""
    crash: Crash | None = None


HEALTHY = Outcome(
    status=200, media_type=MEDIA_TYPES["json"], body=msgspec.json.encode({"status": "ok", "version": __version__})
)


def run(
    route: Route,
    body: bytes = b"",
    parameters: Mapping[str, str] | None = None,
    *,
    format: Format = "json",
    limits: Limits = DEFAULT_LIMITS,
    request_id: str | None = None,
) -> Outcome:
    """Answer one request. `parameters` is the query; it may have `title`, `detail`, and `format` to override that."""
    try:
        return _answer(route, body, parameters or {}, format, limits)
    except Exception as error:
        if isinstance(error, Refusal) and error.code == "malformed-request" and (advice := hint_for(body)):
            return failed(Refusal(error.code, f"{error.message} {advice}"), request_id)
        return failed(error, request_id)


def failed(error: Exception, request_id: str | None = None) -> Outcome:
    """The problem document for any exception."""
    crash = None
    if isinstance(error, Refusal):
        refusal = error
    elif isinstance(error, MemoryError):
        refusal = Refusal("limit-exceeded", "The calculation needs more memory than this machine can give it.")
    else:
        refusal = Refusal("internal-error", "The fault is ours, not the request's. Please report it.")
        frames = [f"{f.filename}:{f.lineno} {f.name}" for f in traceback.extract_tb(error.__traceback__)[-20:]]
        crash = Crash(type(error).__name__, frames, ascii(str(error)[:1000]))
    body = msgspec.json.encode(refusal.problem(request_id))
    return Outcome(status=refusal.status, media_type=PROBLEM_MEDIA_TYPE, body=body, code=refusal.code, crash=crash)


def refuse_unknown(parameters: Mapping[str, str], known: tuple[str, ...] = ()) -> None:
    for name in parameters:
        if name not in known:
            others = f" The parameters here are {', '.join(known)}." if known else " This route takes none."
            raise invalid(f"/{token(name)}", f"Unknown parameter {quoted(name)}.{did_you_mean(name, known) or others}")


def _answer(route: Route, body: bytes, parameters: Mapping[str, str], format: Format, limits: Limits) -> Outcome:
    if isinstance(route, Lookup):
        return _json(route.run(parameters, limits))
    if isinstance(route, Import):
        return _imported(route, body, parameters, limits)
    if isinstance(route, Export):
        refuse_unknown(parameters)
        file, warnings = route.run(route.decode(body), limits)
        return Outcome(status=200, media_type=route.media_type, body=file, warnings=warnings)
    shown = _presentation(parameters, format)
    if shown.format == "json":
        return Outcome(status=200, media_type=MEDIA_TYPES["json"], body=route.answer(body, limits))
    request = route.decode(body)
    return _presented(route, request, route.run(request, limits), shown, limits)


def _imported(route: Import[Any, Any], file: bytes, parameters: Mapping[str, str], limits: Limits) -> Outcome:
    """`Accept` has no say here: many a library that uploads a file asks for HTML first, unless it is told not to."""
    own = {name: value for name, value in parameters.items() if name in ("format", "title")}
    shown, query = _presentation(own, "json"), {name: value for name, value in parameters.items() if name not in own}
    return _presented(route, route.decode(query), route.run(file, query, limits), shown, limits)


def _presented(route: Presentable, request: Any, response: Any, shown: _Shown, limits: Limits) -> Outcome:
    format, title, detail = shown
    if format == "json":
        return _json(response)
    from tragwerk import reports  # On use, so that the server's own process never loads them.

    page = reports.render(route, request, response, format, title, limits, detail)
    return Outcome(status=200, media_type=MEDIA_TYPES[format], body=page.encode())


def _presentation(parameters: Mapping[str, str], default: Format) -> _Shown:
    refuse_unknown(parameters, _Shown._fields)
    name, title = parameters.get("format", default), parameters.get("title")
    format = next((known for known in MEDIA_TYPES if known == name), None)
    if format is None:
        raise invalid("/format", f"Unknown format {quoted(name)}. The formats are {', '.join(MEDIA_TYPES)}.")
    for name, what in (("title", "A title"), ("detail", "The parameter 'detail'")):
        if name in parameters and format == "json":
            raise invalid(f"/{name}", f"{what} has no effect on JSON. Add format=html or format=svg, or leave it out.")
    detail = next((known for known in get_args(Detail) if known == parameters.get("detail")), None)
    if detail is None and "detail" in parameters:
        raise invalid("/detail", f"Unknown detail {quoted(parameters['detail'])}. A report is 'full' or 'brief'.")
    if title is not None and len(title) > _LONGEST_TITLE:
        raise invalid("/title", f"A title has at most {_LONGEST_TITLE} characters.")
    return _Shown(format, title, detail)


def _json(response: msgspec.Struct) -> Outcome:
    return Outcome(status=200, media_type=MEDIA_TYPES["json"], body=msgspec.json.encode(response))
