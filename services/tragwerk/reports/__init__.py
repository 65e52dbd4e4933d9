"""Drawings and calculation sheets, from a request and its response."""

from typing import Any, Literal

from tragwerk.packages.request import PackageRequest
from tragwerk.reports.chapters import chapter_of, figures_of
from tragwerk.reports.drawings import Figure, sheet
from tragwerk.reports.package import package_figures, package_report
from tragwerk.reports.sheets.page import page
from tragwerk.wire.errors import invalid
from tragwerk.wire.limits import Limits
from tragwerk.wire.routes import DEFAULT_LIMITS, Detail, Presentable

__all__ = ["figures", "render"]


def render(
    route: Presentable,
    request: Any,
    response: Any,
    format: Literal["svg", "html"],
    title: str | None = None,
    limits: Limits = DEFAULT_LIMITS,
    detail: Detail | None = None,
) -> str:
    """The drawing or the report of a calculation or an import. Request and response are in the user's units."""
    brief, response = _is_brief(request, detail), route.for_people(request, response, limits)
    if format == "html" and isinstance(request, PackageRequest):
        return package_report(route, request, response, title, limits, brief=brief)
    drawn = _figures(route, request, response, limits, brief=brief)
    if format == "html":
        chapter = chapter_of(route, request, response, drawn, brief=brief)
        return page("report.html", route, request, title, brief=brief, chapter=chapter)
    if brief and not drawn:
        drawn = _figures(route, request, response, limits, brief=False)
    if not drawn:
        raise invalid("/format", f"There is nothing to draw for this request to {route.path}. Use format=html.")
    return sheet(drawn, title or route.summary)


def figures(route: Presentable, request: Any, response: Any, limits: Limits) -> list[Figure]:
    """The figures of a calculation; none if its route has no drawing."""
    return _figures(route, request, route.for_people(request, response, limits), limits, brief=_is_brief(request, None))


def _figures(route: Presentable, request: Any, response: Any, limits: Limits, *, brief: bool) -> list[Figure]:
    if isinstance(request, PackageRequest):
        return package_figures(request, response, limits, brief=brief)
    return figures_of(route, request, response, limits, brief=brief)


def _is_brief(request: object, detail: Detail | None) -> bool:
    return isinstance(request, PackageRequest) if detail is None else detail == "brief"
