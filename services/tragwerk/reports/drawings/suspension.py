"""A suspension bridge: its elevation, the girder's diagrams under each load case, and the envelopes."""

from collections.abc import Iterator, Sequence

import numpy as np

from tragwerk.bridges.suspension.request import SuspensionLoadCase, SuspensionRequest, SuspensionTemperature
from tragwerk.bridges.suspension.response import SuspensionEnvelope, SuspensionPart, SuspensionResponse, SuspensionState
from tragwerk.reports.drawings import symbols
from tragwerk.reports.drawings.beams import beam_diagrams, moment_heading
from tragwerk.reports.drawings.canvas import BLACK, BLUE, GREY, RED, THIN, Canvas, Pen, arrange
from tragwerk.reports.drawings.deck_loads import draw_loads
from tragwerk.reports.drawings.influence import line_figures
from tragwerk.reports.drawings.lettering import name
from tragwerk.reports.drawings.markup import WIDTH, Figure
from tragwerk.reports.drawings.placement import DOWN, LEFT, RIGHT, UP, Label, Need
from tragwerk.reports.drawings.strips import MARGIN, Axis, diagram
from tragwerk.reports.numbers import number, quantity
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import LINE_LOAD
from tragwerk.wire.units import Units

_Parts = dict[str, list[np.ndarray]]
"""Polylines on paper, by kind."""
_MOST_CASES = 3
_TALLEST = 300.0
_PENS = {"girder": Pen(BLACK, 2.8), "cable": Pen(BLUE, 1.8), "backstay": Pen(BLUE, 1.8), "hanger": Pen(GREY, 0.7)}


def suspension_figures(request: SuspensionRequest, response: SuspensionResponse, context: Context) -> list[Figure]:
    units, deck = response.units, next(part for part in response.geometry if part.kind == "girder")
    arm = request.side_spans.cantilever if request.side_spans else 0.0
    axis = Axis(deck.x[0], deck.x[-1], sorted({-arm, 0.0, request.span, request.span + arm}))
    figures = arrange("Elevation", [_elevation(request, response, deck)])

    def strain(case: SuspensionLoadCase) -> float:
        moment = response.results[str(case.id)].moment
        return max(moment.max, -moment.min)

    cases, more = request.load_cases, ""
    if len(cases) > _MOST_CASES:
        cases, more = (
            sorted(cases, key=strain)[: -_MOST_CASES - 1 : -1],
            f" (of {len(cases)}, the {_MOST_CASES} that bend most)",
        )
    for case in cases:
        panels = _case_panels(axis, case, response.results[str(case.id)], request.span, units)
        figures += arrange(f"Load case {name(case.id)}{more}, by the {request.theory} theory", panels)
    if response.envelope:
        figures += arrange("Envelopes at the panel points", _envelopes(axis, response.envelope, units))
    about = {
        str(line.id): line.type.replace("_", " ")
        + ("" if line.at is None else f" at {quantity(line.at, units.length)}")
        for line in request.influence_lines
    }
    return figures + line_figures(axis, response.lines, about, units)


def _elevation(request: SuspensionRequest, response: SuspensionResponse, deck: SuspensionPart) -> Canvas:
    units = response.units
    dead = quantity(request.dead_load, units.label(LINE_LOAD))
    canvas = Canvas(
        f"Dead load {dead}, with the cable's thrust H = {quantity(response.dead.cable_thrust, units.force)}"
    )
    shapes = [np.array(part.x) + UP * np.array(part.z) for part in response.geometry]
    every = np.concatenate(shapes)
    scale = min((WIDTH - 2 * MARGIN) / np.ptp(every.real), _TALLEST / np.ptp(every.imag))
    origin = complex(WIDTH / 2 - scale * request.span / 2, -scale * every.imag.min())
    parts: _Parts = {}
    for part, shape in zip(response.geometry, shapes, strict=True):
        parts.setdefault(part.kind, []).append(origin + scale * shape)
    parts["hanger"] = parts["hanger"][:: 1 + len(parts["hanger"]) // 160]
    for kind in sorted(parts, key=lambda kind: kind != "hanger"):
        canvas.lines(parts[kind], _PENS.get(kind, Pen(BLACK, 2.2)))
    _draw_supports(canvas, parts, request, origin, scale)
    _dimension_heights(canvas, parts, request, origin, scale, units)
    _dimension_spans(canvas, request, deck, origin, scale, units)
    return canvas


def _dimension_heights(
    canvas: Canvas, parts: _Parts, request: SuspensionRequest, origin: complex, scale: float, units: Units
) -> None:
    cable = parts["cable"][0]
    crown = origin + scale * complex(request.span / 2, 0.0)
    lowest = complex(crown.real, cable.imag.max())
    top = lowest + UP * scale * request.sag if request.panels % 2 == 0 else complex(crown.real, cable[0].imag)
    canvas.line(
        [complex(origin.real, top.imag), complex(2 * crown.real - origin.real, top.imag)],
        Pen(GREY, 0.5, "5 3"),
        faint=True,
    )
    canvas.line([top, lowest], Pen(GREY, 0.6))
    canvas.label(Label(f"f = {quantity(request.sag, units.length)}", (top + lowest) / 2, RIGHT, GREY, Need.KEY, 10))
    foot, head = parts["tower"][0]
    text = quantity(abs(head - foot) / scale, units.length)
    canvas.label(Label(text, (foot + head) / 2, LEFT, GREY, Need.KEY, 10, parallel=UP))
    for leg in parts.get("leg", [])[:1]:
        canvas.label(Label(quantity(abs(leg[1] - leg[0]) / scale, units.length), leg.mean(), RIGHT, GREY, size=10))


def _dimension_spans(
    canvas: Canvas, request: SuspensionRequest, deck: SuspensionPart, origin: complex, scale: float, units: Units
) -> None:
    level = canvas.bottom + 24
    main = [0.0, request.span]
    text = f"{units.length} = {request.panels} × {number(request.span / request.panels)}"
    symbols.dimensions(canvas, [complex(origin.real + scale * x, level) for x in main], main, DOWN, text)
    arm = request.side_spans.cantilever if request.side_spans else 0.0
    for side in ({deck.x[0], -arm, 0.0}, {request.span, request.span + arm, deck.x[-1]}) if request.side_spans else ():
        xs = np.unique(np.round(np.array(list(side)) / request.span, 9)) * request.span
        symbols.dimensions(canvas, (origin.real + scale * xs + 1j * level).tolist(), xs.tolist(), DOWN)


def _draw_supports(canvas: Canvas, parts: _Parts, request: SuspensionRequest, origin: complex, scale: float) -> None:
    corners = [origin, origin + scale * request.span]
    bearings = [leg[-1] for leg in parts["leg"]] if "leg" in parts else corners
    symbols.support(canvas, bearings[0], "pin", size=0.8)
    symbols.support(canvas, bearings[1], "pin" if request.frame else "roller", size=0.8)
    for stay in parts.get("backstay", ()):
        symbols.support(canvas, stay[-1], "pin", size=0.8)
    if "backstay" not in parts:
        for tower, ground in zip(parts["tower"], (LEFT, RIGHT), strict=True):
            symbols.support(canvas, tower[-1], "roller", ground, 0.7)
    joints = [end for foot, head in parts["tower"] for end in (foot + 4 * UP, head)]
    if (sides := request.side_spans) and sides.span:
        for end in parts["girder"][0][[0, -1]]:
            symbols.support(canvas, end, "roller", size=0.8)
        joints += [corners[0] - scale * sides.cantilever, corners[1] + scale * sides.cantilever]
    symbols.hinges(canvas, joints, 2.4)


def _case_panels(
    axis: Axis, case: SuspensionLoadCase, state: SuspensionState, span: float, units: Units
) -> list[Canvas]:
    heats = [load for load in case.loads if isinstance(load, SuspensionTemperature)]
    changes = (("warming", sum(heat.uniform for heat in heats)), ("gradient", sum(heat.gradient for heat in heats)))
    notes = "".join(f", {what} {quantity(value, 'K', signed=True)}" for what, value in changes if value)
    canvas = Canvas(f"Loads beside the dead load{notes}; H = {quantity(state.cable_thrust, units.force)}")
    draw_loads(
        canvas, axis, [load for load in case.loads if not isinstance(load, SuspensionTemperature)], (0.0, span), units
    )
    canvas.line([axis.left, axis.right], Pen(BLACK, 2.8))
    for at in (0.0, span):
        canvas.line([axis.at(at), axis.at(at, 8)], THIN)
        canvas.text(f"x = {number(at)}", axis.at(at, 16), 0.5, GREY, 10)
    hangers = [(point.x, point.hanger_force) for point in state.points if point.hanger_force is not None]
    diagrams = beam_diagrams(
        axis, state.diagram, (state.moment, state.shear, state.deflection), units, [axis.start, axis.end, *axis.guides]
    )
    return [canvas, *diagrams, _hanger_forces(axis, hangers, units)]


def _hanger_forces(axis: Axis, hangers: Sequence[tuple[float, float]], units: Units) -> Canvas:
    canvas = Canvas(f"Hanger forces [{units.force}], tension upward")
    x, force = np.array(hangers).T
    tips = axis(x) + UP * 36 * force / (np.abs(force).max() or 1.0)
    lines, step = np.column_stack([axis(x), tips]), 1 + len(x) // 300
    canvas.lines(lines[force >= 0][::step], Pen(BLUE, min(2.0, 150 / len(x[::step]))))
    canvas.lines(lines[force < 0][::step], Pen(RED, min(2.0, 150 / len(x[::step]))))
    canvas.line([axis.left, axis.right], Pen(BLACK, 1.2))
    for word, index in (("max", force.argmax()), ("min", force.argmin())):
        text = (
            f"all {number(force[index])}"
            if np.ptp(force) < 1e-4 * abs(force[index])
            else f"{word} {number(force[index])}"
        )
        canvas.label(Label(text, tips[index], UP if force[index] >= 0 else DOWN, need=Need.KEY, apart=WIDTH))
    return canvas


def _envelopes(axis: Axis, envelope: SuspensionEnvelope, units: Units) -> Iterator[Canvas]:
    points = envelope.points
    x = np.array([point.x for point in points])
    moment = np.array([(point.moment.max, point.moment.min) for point in points]).T
    yield diagram(moment_heading(units, "Envelope of"), axis, x, *moment, down=True)
    shear = np.array([(side.max, side.min) for point in points for side in (point.shear_left, point.shear_right)]).T
    yield diagram(f"Envelope of V [{units.force}]", axis, x.repeat(2), *shear, down=False, exact=axis.guides)
    deflection = np.array([(point.deflection.max, point.deflection.min) for point in points]).T
    heading = f"Envelope of w [{units.displacement}], positive downward"
    yield diagram(heading, axis, x, *deflection, down=True, filled=False)
