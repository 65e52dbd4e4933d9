"""A cross-section's outline, alone or beside the checks that it was put to."""

from collections.abc import Mapping
from itertools import islice

import numpy as np

from tragwerk.catalogue import as_cold_formed
from tragwerk.lookups.properties import SectionPropertiesRequest, SectionPropertiesResponse
from tragwerk.reports.drawings import symbols
from tragwerk.reports.drawings.canvas import BLACK, GREY, RED, TINTS, Canvas, Pen, arrange
from tragwerk.reports.drawings.markup import WIDTH, Figure
from tragwerk.reports.drawings.placement import DOWN, LEFT, RIGHT, UP, Label, Need
from tragwerk.reports.drawings.utilization import bar_chart
from tragwerk.reports.numbers import number
from tragwerk.sections import CrossSection, outline
from tragwerk.sizing.check import SectionCheckRequest, SectionCheckResponse
from tragwerk.sizing.results import CheckResult
from tragwerk.wire.context import Context
from tragwerk.wire.conversion import to_si
from tragwerk.wire.dimensions import SIZE
from tragwerk.wire.resolving import resolve_section
from tragwerk.wire.sections import SectionSpec
from tragwerk.wire.units import Units

_OUTLINE_WIDTH = 290.0
_MOST_OUTLINES = 6
_TITLES = {"welded-i": "Welded I", "built-up": "Built-up section"}


def properties_figures(
    request: SectionPropertiesRequest, response: SectionPropertiesResponse, context: Context
) -> list[Figure]:
    units = response.units
    section = resolved(request.section, units)
    return [] if section.kind == "properties" else arrange("Cross-section", [_outline(section, units, WIDTH, 260)])


def check_figures(request: SectionCheckRequest, response: SectionCheckResponse, context: Context) -> list[Figure]:
    section = as_checked(resolved(request.section, response.units), request)
    return checked_section(section, 1, response.checks, response.standard, response.units)


def as_checked(section: CrossSection, request: object) -> CrossSection:
    """The section with the corners that the request's option `cold_formed` gives it, if it has that."""
    return as_cold_formed(section) if getattr(getattr(request, "options", None), "cold_formed", None) else section


def section_panels(named: Mapping[str, SectionSpec], units: Units) -> list[Canvas]:
    """The outlines of the first few sections that have one, two to a row, each under its name."""
    panels = []
    for text, spec in islice(named.items(), _MOST_OUTLINES):
        if (section := resolved(spec, units)).kind != "properties":
            panels.append(canvas := _outline(section, units, WIDTH / 2, 200))
            canvas.heading = f"{text}: {canvas.heading}"
    return panels


def resolved(spec: SectionSpec, units: Units) -> CrossSection:
    return resolve_section(spec if isinstance(spec, str) else to_si(spec, units), "/section")


def checked_section(
    section: CrossSection, count: int, checks: Mapping[str, CheckResult], standard: str, units: Units
) -> list[Figure]:
    panels = [] if section.kind == "properties" else [_outline(section, units, _OUTLINE_WIDTH, 170, count)]
    values = {key.replace("_", " "): check.utilization for key, check in checks.items()}
    panels.append(bar_chart(f"Utilization by {standard}", values, WIDTH - _OUTLINE_WIDTH * len(panels)))
    return arrange("Section and utilization", panels)


def _outline(section: CrossSection, units: Units, width: float, height: float, count: int = 1) -> Canvas:
    what = section.id if section.family else _TITLES.get(section.kind, section.kind.replace("-", " ").capitalize())
    canvas = Canvas(what + (f", one of {count} side by side" if count > 1 else ""), width)
    rings = [ring[:, 0] + UP * ring[:, 1] for ring in outline(section)]
    lost = [ring[:, 0] + UP * ring[:, 1] for ring in section.composition.lost_rings] if section.composition else []
    corners = np.concatenate(rings)
    wide, high = np.ptp(corners.real), np.ptp(corners.imag)
    reach = np.concatenate([corners, *lost])
    scale = min(height / np.ptp(reach.imag), min(width - 130, 1.5 * height) / np.ptp(reach.real))
    centroid = complex(width / 2 - scale * (corners.real.min() + wide / 2), -scale * corners.imag.min())
    canvas.lines([centroid + scale * np.append(ring, ring[0]) for ring in lost], Pen(RED, 0.8), TINTS[RED])
    # Where there are holes, only the net section is filled.
    net = [ring[:, 0] + UP * ring[:, 1] for ring in section.composition.net_rings] if section.composition else []
    canvas.lines([centroid + scale * np.append(ring, ring[0]) for ring in net], Pen(BLACK, 0.4), TINTS[GREY])
    notes = [text for text, rings in (("holes are white", net), ("lost metal is red", lost)) if rings]
    canvas.heading += f"; {', and '.join(notes)}" if notes else ""
    fill = None if net else TINTS[GREY]
    canvas.lines([centroid + scale * np.append(ring, ring[0]) for ring in rings], Pen(BLACK, 0.7 if net else 1.1), fill)
    left, right, bottom = width / 2 - scale * wide / 2, width / 2 + scale * wide / 2, scale * high

    axes = {"y": (complex(left - 8, centroid.imag), complex(right + 18, centroid.imag), RIGHT)}
    axes["z"] = (complex(centroid.real, bottom + 8), complex(centroid.real, -18), UP)
    for symbol, (start, end, way) in axes.items():
        canvas.line([start, end], Pen(GREY, 0.5, "9 2 1.5 2"), faint=True)
        symbols.arrows(canvas, end - 6 * way, end, Pen(GREY, 0.5), head=5)
        canvas.text(symbol, end + 8 * way, 0.5, GREY)
    size = units.scale(SIZE)
    symbols.dimensions(
        canvas, [complex(left, bottom + 26), complex(right, bottom + 26)], [0, wide / size], DOWN, units.section
    )
    symbols.dimensions(
        canvas, [complex(left - 20, bottom), complex(left - 20, 0)], [0, high / size], LEFT, units.section
    )
    for symbol, value, at, toward in _plates(section, centroid.real, left, right, bottom):
        canvas.label(Label(f"{symbol} = {number(value / size)}", at, toward, need=Need.KEY, size=10, gap=4))
    return canvas


def _plates(
    section: CrossSection, middle: float, left: float, right: float, bottom: float
) -> list[tuple[str, float, complex, complex]]:
    """The thicknesses to be written, each with a point on its plate and the side that is free."""
    if not (section.tw and section.tf and section.b):
        return []
    web = section.tw / section.b * (right - left)
    if section.kind in ("i", "welded-i", "tee", "channel"):
        face = left + web if section.kind == "channel" else middle + web / 2
        return [
            ("tw", section.tw, complex(face, 0.32 * bottom), RIGHT),
            ("tf", section.tf, complex(right, web / 2), RIGHT),
        ]
    if section.kind == "angle":
        return [("t", section.tw, complex(left + web, 0.2 * bottom), RIGHT)]
    if section.kind == "round-hollow":
        return [("t", section.tw, complex(middle, bottom / 2) + bottom / 2 * (0.71 - 0.71j), RIGHT + UP)]
    top = [("tf", section.tf, complex(0.2 * middle + 0.8 * right, 0), UP)] if section.tf != section.tw else []
    return [("t", section.tw, complex(right, 0.25 * bottom), RIGHT), *top]
