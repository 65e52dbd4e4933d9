"""Drawings and calculation sheets, from a request and its response."""

from typing import Any, Literal

import numpy as np

from tragwerk.reports.drawings import Figure, sheet
from tragwerk.reports.sheets import report
from tragwerk.reports.table import PRESENTATIONS, Presentation
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid
from tragwerk.wire.limits import Limits
from tragwerk.wire.routes import DEFAULT_LIMITS, Presentable

__all__ = ["figures", "render"]


def render(
    route: Presentable,
    request: Any,
    response: Any,
    format: Literal["svg", "html"],
    title: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> str:
    """The drawing or the report of a calculation or an import. Request and response are in the user's units."""
    response = route.for_people(request, response, limits)
    drawn = _figures(route, request, response, limits)
    if format == "html":
        return report(route, request, response, _presentation(route).write, drawn, title)
    if not drawn:
        raise invalid("/format", f"There is nothing to draw for this request to {route.path}. Use format=html.")
    return sheet(drawn, title or route.summary)


def figures(route: Presentable, request: Any, response: Any, limits: Limits) -> list[Figure]:
    """The figures of a calculation; none if its route has no drawing."""
    return _figures(route, request, route.for_people(request, response, limits), limits)


@np.errstate(all="ignore")
def _figures(route: Presentable, request: Any, response: Any, limits: Limits) -> list[Figure]:
    draw = _presentation(route).draw
    return draw(request, response, Context(response.units, limits)) if draw else []


def _presentation(route: Presentable) -> Presentation[Any, Any]:
    return PRESENTATIONS.get((route.shown_as or route).name, Presentation())
