"""One calculation as it is shown: its figures, and its chapter of a report."""

from typing import Any

import numpy as np

from tragwerk.reports.drawings import Figure
from tragwerk.reports.sheets.blocks import Findings, present
from tragwerk.reports.sheets.listing import Listing
from tragwerk.reports.sheets.page import Chapter
from tragwerk.reports.sheets.properties import property_tables
from tragwerk.reports.sheets.tables import INPUT_DIGITS, Sheet
from tragwerk.reports.table import PRESENTATIONS, Presentation
from tragwerk.wire.context import Context
from tragwerk.wire.conversion import units_of
from tragwerk.wire.limits import Limits
from tragwerk.wire.notices import one_of_each_kind
from tragwerk.wire.routes import Presentable


@np.errstate(all="ignore")
def figures_of(route: Presentable, request: Any, response: Any, limits: Limits, *, brief: bool) -> list[Figure]:
    """None if the route has no drawing."""
    shown = _presentation(route)
    draw = (brief and shown.draw_briefly) or shown.draw
    return draw(request, response, Context(response.units, limits)) if draw else []


def chapter_of(route: Presentable, request: Any, response: Any, figures: list[Figure], *, brief: bool) -> Chapter:
    sheet, write = Sheet(units_of(request), brief=brief), _presentation(route).write
    if write:
        findings = write(request, response, sheet)
    else:
        findings = Findings(method=[route.description or route.summary], results=Listing(sheet).blocks(response))
    given = Listing(sheet, INPUT_DIGITS).blocks(request) if findings.inputs is None else present(findings.inputs)
    properties = property_tables(request, findings.sections, sheet, findings.materials)
    if findings.inputs is not None:
        # Beside the formulas that use them, so that the loads and their diagrams share a page.
        findings.checks, properties = [*properties, *findings.checks], []
    return Chapter(
        route=route,
        units=sheet.units,
        findings=findings,
        warnings=one_of_each_kind(response.warnings),
        inputs=given + properties,
        figures=figures,
    )


def _presentation(route: Presentable) -> Presentation[Any, Any]:
    return PRESENTATIONS.get((route.shown_as or route).name, Presentation())
