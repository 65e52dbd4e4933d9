"""Influence lines and moving loads, on a beam or on a model."""

from collections.abc import Iterator, Mapping
from itertools import islice
from typing import NamedTuple

import numpy as np

from tragwerk.beams.request import Beam
from tragwerk.bridges.request import BridgeEffect, BridgeRequest, BridgeStructure
from tragwerk.bridges.response import (
    InfluenceLinesResponse,
    MemberTrafficEnvelope,
    MovingLoadsResponse,
    Placement,
    TotalEnvelopes,
)
from tragwerk.frames.request import FrameRequest
from tragwerk.mechanics.model import FORCES
from tragwerk.reports.drawings.beams import beam_axis, dimension_beam, draw_beam, moment_heading
from tragwerk.reports.drawings.canvas import BLACK, GREEN, Canvas, Pen, arrange
from tragwerk.reports.drawings.frame_states import Force
from tragwerk.reports.drawings.frames import force_panels
from tragwerk.reports.drawings.influence import (
    MOST_LINES,
    draw_traffic,
    first_of,
    line_figures,
    mark_section,
    placed_on_line,
)
from tragwerk.reports.drawings.lettering import name
from tragwerk.reports.drawings.markup import Figure
from tragwerk.reports.drawings.member_forces import NOTHING, Trace
from tragwerk.reports.drawings.placement import DOWN, LEFT, Label, Need
from tragwerk.reports.drawings.skeleton import Skeleton
from tragwerk.reports.drawings.strips import Axis, diagram
from tragwerk.reports.numbers import number, quantity
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import MOMENT
from tragwerk.wire.units import Units


class Mark(NamedTuple):
    """A named place: on a beam, along a member, or at a node."""

    text: str
    at: float
    member: str | int | None = None
    node: str | int | None = None


def influence_figures(request: BridgeRequest, response: InfluenceLinesResponse, context: Context) -> list[Figure]:
    canvas, axis = draw_structure(request, _marks(request), response.length, response.units)
    about = {str(effect.id): _in_words(effect, response.units) for effect in request.effects[:MOST_LINES]}
    return line_figures(axis, response.lines, about, response.units, [canvas])


def moving_load_figures(request: BridgeRequest, response: MovingLoadsResponse, context: Context) -> list[Figure]:
    units = response.units
    canvas, axis = draw_structure(request, _marks(request), response.length, units)
    panels = [canvas, *(_beam_envelopes(axis, request.beam, response) if request.beam else ())]
    if request.model and response.members:
        skeleton = Skeleton(request.model, deepened=True)
        panels += force_panels(skeleton, _member_envelopes(skeleton, response.members), units)
    title = "Structure, and envelopes under the traffic alone" + (", at the members' stations" if request.model else "")
    figures = arrange(title if panels[1:] else "Structure", panels)
    if total := response.total:
        panels = list(_envelopes(axis, total, units))
        if request.model and total.members:
            panels += force_panels(skeleton, _member_envelopes(skeleton, total.members), units)
        figures += arrange("Envelopes under the factored permanent loads and traffic", panels) if panels else []

    panels = []
    for effect, found in islice(zip(request.effects, response.effects.values(), strict=True), MOST_LINES):
        size = max(found.max.value, -found.min.value)
        worst = [
            (word, one) for word, one in (("max", found.max), ("min", found.min)) if abs(one.value) > NOTHING * size
        ]
        for word, placement in worst or [("max", found.max)]:
            heading = f"{name(effect.id)}: {_in_words(effect, units)}; {word} = {_caused(placement, found.unit)}"
            panels.append(placed_on_line(heading, axis, found.line, placement, units))
    title = f"Worst positions on the influence lines{first_of(len(response.effects))}, per {units.force}"
    return figures + arrange(title, panels)


def _caused(placement: Placement, unit: str) -> str:
    return quantity(placement.value, unit) + (f" ({placement.vehicle})" if placement.vehicle else "")


def _in_words(effect: BridgeEffect, units: Units) -> str:
    where = (
        ""
        if effect.at is None
        else f" {f'just {effect.side} of' if effect.side else 'at'} {quantity(effect.at, units.length)}"
    )
    if effect.member is not None:
        return f"{effect.component} in {name(effect.member)}{where}"
    return (
        f"{effect.type}{where}" if effect.node is None else f"{effect.type} {effect.component} at {name(effect.node)}"
    )


def _marks(request: BridgeRequest) -> list[Mark]:
    return [Mark(name(effect.id), effect.at or 0.0, effect.member, effect.node) for effect in request.effects]


def draw_structure(request: BridgeStructure, marks: list[Mark], length: float, units: Units) -> tuple[Canvas, Axis]:
    """The system with the first of the `marks`, and the axis of the load's path."""
    if request.beam is not None:
        return _beam(request, request.beam, marks[:MOST_LINES], units)
    assert request.model is not None
    return _model(request, request.model, marks[:MOST_LINES], length, units)


def _beam(request: BridgeStructure, beam: Beam, marks: list[Mark], units: Units) -> tuple[Canvas, Axis]:
    canvas, axis = Canvas("System"), beam_axis(beam)
    draw_beam(canvas, axis, beam, units)
    if panel_points := request.panel_points:
        canvas.heading += "; the load reaches the beam at its panel points"
        canvas.line(axis([0, beam.length]) - 9j, Pen(BLACK, 1.0))
        canvas.lines(axis(panel_points[:: 1 + len(panel_points) // 300])[:, None] + np.array([0, -9j]), Pen(BLACK, 1.4))
    places: dict[float, list[str]] = {}
    for mark in marks:
        places.setdefault(mark.at, []).append(mark.text)
    for at, names in places.items():
        mark_section(canvas, axis.at(at, -3 if panel_points else 0), ", ".join(names[:3]))
    dimension_beam(canvas, axis, beam, units, list(places))
    return canvas, axis._replace(guides=[*axis.guides, *(panel_points or ())])


def _model(
    request: BridgeStructure, model: FrameRequest, marks: list[Mark], length: float, units: Units
) -> tuple[Canvas, Axis]:
    skeleton = Skeleton(model, deepened=True)
    canvas = skeleton.canvas("System, with the load's path drawn broad")
    path = [skeleton.members[str(member)] for member in request.path or ()]
    canvas.lines(skeleton.segments[path], Pen("#9fd3b5", 7.0), faint=True)
    skeleton.draw(canvas)
    first, *others = skeleton.ends[path].tolist()
    nodes = [first[bool(others) and first[0] in others[0] and first[1] not in others[0]]]
    for pair in (first, *others):
        nodes.append(pair[nodes[-1] == pair[0]])
    canvas.label(Label("x = 0", skeleton.points[nodes[0]], LEFT - 0.6j, GREEN, Need.KEY, gap=6))
    for mark in marks:
        if mark.member is None:
            at = complex(skeleton.points[skeleton.nodes[str(mark.node)]])
        else:
            member = skeleton.members[str(mark.member)]
            at = complex(skeleton.along(member, 0.5 if skeleton.is_bar[member] else mark.at / skeleton.lengths[member]))
        canvas.circles(at, 3.2, None, GREEN)
        canvas.label(Label(mark.text, at, colour=GREEN, need=Need.KEY, gap=5))
    skeleton.draw_dimensions(canvas, units.length)
    positions = np.append(0.0, np.hypot(*skeleton.chords[path, :2].T).cumsum())
    axis, on_paper = Axis(0.0, length, positions.tolist()), skeleton.points[nodes].real
    if skeleton.plane and (np.diff(on_paper) > 0).all() and np.ptp(on_paper) > canvas.width / 2:
        axis = axis._replace(left=on_paper[0], right=on_paper[-1])
    return canvas, axis


def _envelopes(axis: Axis, answer: MovingLoadsResponse | TotalEnvelopes, units: Units) -> Iterator[Canvas]:
    if found := answer.envelope:
        exact = [axis.start, axis.end, *axis.guides]
        for heading, curves, down, extremes in (
            (moment_heading(units, "Envelope of"), (found.moment_max, found.moment_min), True, answer.moment),
            (f"Envelope of V [{units.force}]", (found.shear_max, found.shear_min), False, answer.shear),
        ):
            yield diagram(heading, axis, found.x, *curves, down=down, extremes=extremes, exact=exact)


def _beam_envelopes(axis: Axis, beam: Beam, response: MovingLoadsResponse) -> Iterator[Canvas]:
    units, governing, moment = response.units, response.governing, response.moment
    if not (governing and moment):
        return
    yield from _envelopes(axis, response, units)
    for word, placement, at in (
        ("max", governing.moment_max, moment.max_at),
        ("min", governing.moment_min, moment.min_at),
    ):
        if abs(placement.value) > NOTHING * max(moment.max, -moment.min):
            canvas = Canvas(f"Position for {word} M = {_caused(placement, units.label(MOMENT))}")
            draw_traffic(canvas, axis, placement, units, 0.0)
            draw_beam(canvas, axis, beam, units)
            canvas.line([axis.at(at), axis.at(at, 24)], Pen(BLACK, 0.8))
            canvas.label(Label(f"x = {number(at)}", axis.at(at, 24), DOWN, need=Need.KEY, size=10))
            yield canvas


def _member_envelopes(skeleton: Skeleton, members: Mapping[str, MemberTrafficEnvelope]) -> dict[str, Force]:
    forces = {}
    for symbol in FORCES:
        columns = []
        for key, member in members.items():
            if bounds := getattr(member, symbol):
                index = skeleton.members[key]
                shares = np.array(member.x) / skeleton.lengths[index] if len(member.x) > 1 else np.array([0.0, 1.0])
                columns.append(np.array(np.broadcast_arrays(index, shares, bounds.max, bounds.min)))
        if columns and (table := np.hstack(columns))[2:].any():
            trace = Trace(table[0].astype(np.intp), table[1], table[2:])
            forces[symbol] = Force(trace, trace.at_extremes())
    size = max((force.trace.size for force in forces.values()), default=0.0)
    return {symbol: force for symbol, force in forces.items() if force.trace.size > 1e-9 * size}
