"""The headers that follow from an outcome."""

import json
from collections.abc import Sequence

from tragwerk.server.jobs import MEDIA_TYPES, Outcome
from tragwerk.wire.base import Notice
from tragwerk.wire.routes import Export, Route

_LONGEST_WARNINGS = 3000
"""With the other headers, this fits the 4 kB that nginx allows by default."""
_LONGEST_WARNING = 300
_PICTURE_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
_HEADERS_BY_STATUS = {
    401: {"WWW-Authenticate": "Bearer"},
    415: {"Accept-Encoding": "gzip, deflate"},
    503: {"Retry-After": "1"},
}


def headers_of(outcome: Outcome, route: Route | None = None) -> dict[str, str]:
    if outcome.media_type in (MEDIA_TYPES["svg"], MEDIA_TYPES["html"]):
        return {"Content-Type": f"{outcome.media_type}; charset=utf-8", "Content-Security-Policy": _PICTURE_POLICY}
    headers = {"Content-Type": outcome.media_type, **_HEADERS_BY_STATUS.get(outcome.status, {})}
    if isinstance(route, Export) and outcome.status == 200:
        headers["Content-Disposition"] = f'attachment; filename="{route.filename}"'
        headers["Tragwerk-Warnings"] = _warnings_header(outcome.warnings)
    return headers


def _warnings_header(warnings: Sequence[Notice]) -> str:
    """ASCII JSON of bounded length. One warning of each kind comes first; a last entry counts those left out."""
    firsts = {warning.code: index for index, warning in reversed(list(enumerate(warnings)))}
    order = sorted(range(len(warnings)), key=lambda index: firsts[warnings[index].code] != index)
    entries: list[str] = []
    room = _LONGEST_WARNINGS - 150
    for index in order:
        code, message = warnings[index].code, warnings[index].message
        message = message if len(message) <= _LONGEST_WARNING else message[: _LONGEST_WARNING - 3] + "..."
        if len(entry := _entry(code, message)) < room:
            entries.append(entry)
            room -= len(entry) + 1
    if left_out := len(warnings) - len(entries):
        entries.append(_entry("more-warnings", f"{left_out} more warnings do not fit into this header."))
    return f"[{','.join(entries)}]"


def _entry(code: str, message: str) -> str:
    return json.dumps({"code": code, "message": message}, separators=(",", ":")).replace("\x7f", "\\u007f")
