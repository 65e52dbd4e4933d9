"""Puts calculations' input, drawings and findings on the page."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import jinja2
import msgspec

from tragwerk import __version__
from tragwerk.codes.results import PASSES_UP_TO
from tragwerk.reports import numbers
from tragwerk.reports.drawings import Figure
from tragwerk.reports.sheets import notation
from tragwerk.reports.sheets.blocks import Block, Findings, present
from tragwerk.reports.sheets.tables import typeset
from tragwerk.wire.base import Notice
from tragwerk.wire.readable import readable_json
from tragwerk.wire.routes import Import, Presentable
from tragwerk.wire.units import Units

_LONGEST_PRINTED_REQUEST = 8_000
_LONGEST_REQUEST = 2_000_000
_LONGEST_RUNNING_TITLE = 90
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


@dataclass(frozen=True, kw_only=True)
class Chapter:
    """All that a report says of one calculation."""

    route: Presentable
    units: Units
    findings: Findings
    warnings: Sequence[Notice]
    inputs: Sequence[Block]
    figures: Sequence[Figure]


def page(
    template: str,
    route: Presentable,
    request: msgspec.Struct,
    title: str | None,
    *,
    brief: bool,
    running_title: str = "",
    **content: object,
) -> str:
    """A whole HTML file. `content` is what this template needs beside."""
    request_text = _request_text(request)
    text = (
        _environment()
        .get_template(template)
        .render(
            route=route,
            is_import=isinstance(route, Import),
            title=title,
            brief=brief,
            running_title=running_title or title or route.summary,
            request=request_text,
            prints_request=not brief and len(request_text) <= _LONGEST_PRINTED_REQUEST,
            **content,
        )
    )
    return _UNPRINTABLE.sub("\ufffd", text)


def _request_text(request: msgspec.Struct) -> str:
    """Empty if the request is too large for a report."""
    encoded = msgspec.json.encode(request)
    if len(encoded) > _LONGEST_REQUEST:
        return ""
    text = readable_json(msgspec.json.decode(encoded))
    return _UNPRINTABLE.sub(lambda match: f"\\u{ord(match[0]):04x}", text)


def _css_string(text: str) -> str:
    """Every character as an escape, so that none can end the string or the style sheet."""
    return "".join(f"\\{ord(character):06x}" for character in _UNPRINTABLE.sub("\ufffd", text[:_LONGEST_RUNNING_TITLE]))


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {
        "version": __version__,
        "steps": notation.steps,
        "further_values": notation.further_values,
        "utilization": numbers.utilization,
        "passes_up_to": PASSES_UP_TO,
    }
    environment.filters["kind"] = lambda block: type(block).__name__
    environment.filters |= {"present": present, "typeset": typeset, "css_string": _css_string}
    return environment
