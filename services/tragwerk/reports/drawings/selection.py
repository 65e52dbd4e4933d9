"""A selected section, and for a beam its loads and the envelopes for which it was checked."""

from tragwerk.codes.standards import STANDARDS
from tragwerk.reports.drawings.beams import analysed_beam, beam_axis, draw_beam, loaded_beam, moment_heading
from tragwerk.reports.drawings.canvas import Canvas, arrange
from tragwerk.reports.drawings.influence import draw_traffic
from tragwerk.reports.drawings.markup import Figure
from tragwerk.reports.drawings.sections import as_checked, checked_section, resolved
from tragwerk.reports.drawings.strips import diagram
from tragwerk.sizing.selection.envelopes import Envelope, checked_envelopes
from tragwerk.sizing.selection.request import SelectionRequest
from tragwerk.sizing.selection.response import SelectionResponse
from tragwerk.sizing.traffic.on_beam import with_positions
from tragwerk.sizing.traffic.positions import cited_positions
from tragwerk.wire.context import Context
from tragwerk.wire.conversion import to_si
from tragwerk.wire.dimensions import DISPLACEMENT, FORCE, LENGTH, MOMENT, Dimension
from tragwerk.wire.sections import SectionSpec

_BRIEF = 0.6
"""The height of a brief report's diagrams, over the usual one."""


def selection_figures(request: SelectionRequest, response: SelectionResponse, context: Context) -> list[Figure]:
    figures = _section(request, response)
    varies = request.traffic or STANDARDS[request.code].limit_states
    if request.beam and (varies or any(load.group is not None for load in request.beam.loads)):
        figures += arrange(_title(request), _envelopes(request, response, context, 1.0))
    return figures + _positions(request, response) + _summed(request, response)


def brief_selection_figures(request: SelectionRequest, response: SelectionResponse, context: Context) -> list[Figure]:
    if request.beam is None:
        return []
    if not (envelopes := _envelopes(request, response, context, _BRIEF)):
        return _summed(request, response)
    system = loaded_beam(request.beam, (), response.units, self_weight=request.self_weight is not False)
    return arrange("System", [system]) + arrange(_title(request), envelopes)


def selected_spec(request: SelectionRequest, response: SelectionResponse) -> SectionSpec:
    selected = response.selected
    return selected.profile if request.profiles is None or selected.index is None else request.profiles[selected.index]


def _section(request: SelectionRequest, response: SelectionResponse) -> list[Figure]:
    section = as_checked(resolved(selected_spec(request, response), response.units), request)
    return checked_section(section, request.count, response.selected.checks, response.standard, response.units)


def _positions(request: SelectionRequest, response: SelectionResponse) -> list[Figure]:
    """Those that govern a check."""
    if request.beam is None:
        return []
    axis, panels = beam_axis(request.beam), []
    for key, placement in cited_positions(response.traffic_positions, response.selected.checks.values()).items():
        panels.append(canvas := Canvas(f"T[{key}]"))
        draw_traffic(canvas, axis, placement, response.units, 0.0)
        draw_beam(canvas, axis, request.beam, response.units)
    return arrange("The traffic where it governs a check", panels) if panels else []


def _summed(request: SelectionRequest, response: SelectionResponse) -> list[Figure]:
    if not (request.beam and response.analysis):
        return []
    title = "Beam and diagrams, with the loads summed as given and not factored" + ", but no traffic" * bool(
        request.traffic
    )
    return analysed_beam(title, request.beam, response.analysis, self_weight=request.self_weight is not False)


def _title(request: SelectionRequest) -> str:
    title = "Factored envelopes" if STANDARDS[request.code].limit_states else "Diagrams under working loads"
    title += " over the traffic's governing positions" * (request.traffic is not None)
    return f"{title}, as checked" + (f", with the forces in one of {request.count} profiles" * (request.count > 1))


def _envelopes(request: SelectionRequest, response: SelectionResponse, context: Context, size: float) -> list[Canvas]:
    units, converted = context.units, to_si(request, context.units)
    if response.traffic_positions:
        converted = with_positions(converted, {n: to_si(p, units) for n, p in response.traffic_positions.items()})
    found = checked_envelopes(converted, selected_spec(converted, response), context)
    if found is None or request.beam is None:
        return []
    axis = beam_axis(request.beam)

    def strip(heading: str, envelope: Envelope, dimension: Dimension) -> Canvas:
        x, exact = envelope.x / units.scale(LENGTH), envelope.exact / units.scale(LENGTH)
        curves = envelope.bounds / units.scale(dimension)
        down, filled = dimension != FORCE, dimension != DISPLACEMENT
        return diagram(heading, axis, x, *curves, down=down, exact=exact.tolist(), filled=filled, size=size)

    design = "Design " if STANDARDS[request.code].limit_states else ""
    canvases = [
        strip(moment_heading(units, f"{design}bending moment".capitalize()), found.moment, MOMENT),
        strip(f"{f'{design}shear force'.capitalize()} V [{units.force}]", found.shear, FORCE),
    ]
    if found.deflection:
        under = "in service" if request.deflection_limit else "under the variable loads"
        canvases.append(strip(f"Deflection w [{units.displacement}] {under}", found.deflection, DISPLACEMENT))
    return canvases
