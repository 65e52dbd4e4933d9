"""Fatigue: the stress at a detail while a vehicle crosses, and the spectrum of its ranges."""

import math

import numpy as np
from msgspec import structs

from tragwerk.assessment.fatigue.request import FatigueRequest
from tragwerk.assessment.fatigue.response import DetailLife, FatigueResponse, Passage
from tragwerk.assessment.fatigue.stresses import crossing_vehicles, stress_lines
from tragwerk.bridges.influence import read_bridge
from tragwerk.mechanics.moving.histories import histories
from tragwerk.reports.drawings.bridges import Mark, draw_structure
from tragwerk.reports.drawings.canvas import BLACK, BLUE, GREY, RED, TINTS, Canvas, Pen, arrange
from tragwerk.reports.drawings.lettering import name
from tragwerk.reports.drawings.markup import WIDTH, Figure
from tragwerk.reports.drawings.placement import UP, Label, Need
from tragwerk.reports.drawings.sections import section_panels
from tragwerk.reports.drawings.strips import MARGIN, Axis, diagram
from tragwerk.reports.numbers import number
from tragwerk.wire.context import Context
from tragwerk.wire.conversion import to_si
from tragwerk.wire.dimensions import LENGTH, STRESS

_MOST_DETAILS, _MOST_VEHICLES = 3, 2
_POINTS_OF_A_PIECE = 4
_HEIGHT = 96.0
_MOST_LABELS = 12


def fatigue_figures(request: FatigueRequest, response: FatigueResponse, context: Context) -> list[Figure]:
    """The details with the shortest life, each under the vehicles whose passage harms it most."""
    units, lives = response.units, list(response.details.values())

    def urgency(index: int) -> tuple[float, float]:
        life = lives[index].remaining_life
        return math.inf if life is None else life, -lives[index].damage

    order = sorted(range(len(lives)), key=urgency)
    details = [request.details[index] for index in order]
    marks = [Mark(name(detail.id), detail.at or 0.0, detail.member) for detail in details]
    system, _ = draw_structure(request, marks, response.length, units)
    own = {name(detail.id): spec for detail in details[:2] if (spec := detail.section or request.section)}
    figures = arrange("Structure and details", [system, *section_panels(own, units)])

    # The answer holds only the turning points, so the curves between them are found again.
    shown = to_si(structs.replace(request, details=details[:_MOST_DETAILS]), units)
    quiet = Context(units, context.limits)
    bridge = read_bridge(shown, quiet)
    lines = stress_lines(shown, bridge, quiet).lines
    for line, index in enumerate(order[:_MOST_DETAILS]):
        life, panels = lives[index], []
        passages = list(zip(shown.vehicles, life.vehicles.values(), strict=True))
        for vehicle, passage in sorted(passages, key=lambda p: (-p[1].damage, -p[1].max_range))[:_MOST_VEHICLES]:
            lorry = int(np.argmax([np.ptp(peaks.stress) for peaks in passage.peaks]))
            peaks, (train, _) = passage.peaks[lorry], crossing_vehicles(vehicle.traffic, bridge, quiet, "")[lorry]
            (history,) = histories(lines.lines(line, line + 1), train, peaks.direction, _POINTS_OF_A_PIECE)
            rising = slice(None, None, 1 if peaks.direction == "forward" else -1)
            x, stress = history.position[rising] / units.scale(LENGTH), history.value[rising] / units.scale(STRESS)
            who = name(vehicle.id) + (f", {peaks.vehicle}" if peaks.vehicle else "")
            heading = (
                f"{who}, running {peaks.direction}: stress [{units.stress}] by the front axle's position, from "
                f"{number(x[0])} to {number(x[-1])} {units.length}"
            )
            panels.append(diagram(heading, Axis(x[0], x[-1], [0.0, response.length]), x, stress, down=False))
            panels += [_spectrum(name(vehicle.id), passage, life, units.stress)] if passage.cycles else []
        figures += arrange(f"Stress history and spectrum at {name(request.details[index].id)}", panels)
    return figures


def _spectrum(vehicle: str, passage: Passage, life: DetailLife, unit: str) -> Canvas:
    """Each range as a bar, as wide as its count."""
    canvas = Canvas(f"{vehicle}: stress ranges [{unit}] over the number of cycles in one passage")
    ranges, counts = np.array([(cycles.range, cycles.count) for cycles in passage.cycles]).T
    edges, limit = np.append(0.0, counts.cumsum()), life.limit / life.gamma_Mf
    axis, scale = Axis(0.0, edges[-1]), _HEIGHT / max(ranges[0], limit) * UP
    left, right, tops = axis(edges[:-1]), axis(edges[1:]), ranges * scale
    bars = np.column_stack([left, left + tops, right + tops, right])
    harms = np.array([cycles.endurance is not None for cycles in passage.cycles])
    canvas.lines(bars[harms], Pen(BLUE, 0.8), TINTS[BLUE])
    canvas.lines(bars[~harms], Pen(GREY, 0.8), TINTS[GREY])
    canvas.heading += "" if harms.all() else "; grey ones are below the cut-off"
    canvas.line([MARGIN, WIDTH - MARGIN], Pen(BLACK, 1.2))
    canvas.line(np.array([MARGIN, WIDTH - MARGIN]) + limit * scale, Pen(RED, 1.0, "4 2"))
    text = f"fatigue limit / γMf = {number(limit)}"
    canvas.label(Label(text, WIDTH - MARGIN - 70 + limit * scale, UP, RED, Need.KEY, 10))
    for index in range(min(len(ranges), _MOST_LABELS)):
        at = (left[index] + right[index]) / 2 + tops[index]
        canvas.label(Label(number(ranges[index]), at, UP, need=Need.USEFUL if index else Need.KEY, size=10))
    for edge in (0.0, edges[-1]):
        canvas.text(number(edge), axis.at(edge, 11), 0.5, GREY, 10)
    return canvas
