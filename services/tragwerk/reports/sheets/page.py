"""Puts a calculation's input, drawings and findings on the page."""

import re
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import jinja2
import msgspec
from markupsafe import Markup

from tragwerk import __version__
from tragwerk.codes.results import PASSES_UP_TO
from tragwerk.reports import numbers
from tragwerk.reports.drawings import Figure
from tragwerk.reports.sheets import notation
from tragwerk.reports.sheets.blocks import Findings, present
from tragwerk.reports.sheets.listing import Listing
from tragwerk.reports.sheets.properties import property_tables
from tragwerk.reports.sheets.tables import INPUT_DIGITS, Sheet, typeset
from tragwerk.wire.conversion import units_of
from tragwerk.wire.notices import one_of_each_kind
from tragwerk.wire.readable import readable_json
from tragwerk.wire.routes import Import, Presentable

_LONGEST_PRINTED_REQUEST = 8_000
_LONGEST_REQUEST = 2_000_000
_LONGEST_RUNNING_TITLE = 90
_UNPRINTABLE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


def report(
    route: Presentable,
    request: Any,
    response: Any,
    write: Callable[[Any, Any, Sheet], Findings] | None,
    figures: Sequence[Figure],
    title: str | None,
) -> str:
    sheet = Sheet(units_of(request))
    findings = write(request, response, sheet) if write else _listed(route, response, sheet)
    request_text = _request_text(request)
    page = _template().render(
        route=route,
        is_import=isinstance(route, Import),
        title=title,
        running_title=_css_string((title or route.summary)[:_LONGEST_RUNNING_TITLE]),
        version=__version__,
        units={name: typeset(unit) for name, unit in msgspec.structs.asdict(sheet.units).items()},
        findings=findings,
        warnings=one_of_each_kind(response.warnings),
        inputs=Listing(sheet, INPUT_DIGITS).blocks(request) + property_tables(request, findings.sections, sheet),
        figures=[(figure.title, Markup(figure.svg)) for figure in figures],
        results=present(findings.results),
        checks=present(findings.checks),
        request=request_text,
        prints_request=len(request_text) <= _LONGEST_PRINTED_REQUEST,
    )
    return _UNPRINTABLE.sub("\ufffd", page)


def _listed(route: Presentable, response: Any, sheet: Sheet) -> Findings:
    return Findings(method=[route.description or route.summary], results=Listing(sheet).blocks(response))


def _request_text(request: msgspec.Struct) -> str:
    """Empty if the request is too large for a report."""
    encoded = msgspec.json.encode(request)
    if len(encoded) > _LONGEST_REQUEST:
        return ""
    text = readable_json(msgspec.json.decode(encoded))
    return _UNPRINTABLE.sub(lambda match: f"\\u{ord(match[0]):04x}", text)


def _css_string(text: str) -> str:
    """Every character as an escape, so that none can end the string or the style sheet."""
    return "".join(f"\\{ord(character):06x}" for character in _UNPRINTABLE.sub("\ufffd", text))


@cache
def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {
        "steps": notation.steps,
        "further_values": notation.further_values,
        "utilization": numbers.utilization,
        "passes_up_to": PASSES_UP_TO,
    }
    environment.filters["kind"] = lambda block: type(block).__name__
    return environment.get_template("report.html")
