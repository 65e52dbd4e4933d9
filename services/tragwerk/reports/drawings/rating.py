"""A load rating: the factor along the bridge, and the vehicle where it governs."""

import numpy as np

from tragwerk.assessment.rating.request import RatingRequest
from tragwerk.assessment.rating.response import RatingAlongBeam, RatingResponse, VehicleRating
from tragwerk.frames.request import FrameRequest
from tragwerk.reports.drawings.beams import draw_beam
from tragwerk.reports.drawings.bridges import Mark, draw_structure
from tragwerk.reports.drawings.canvas import BLACK, BLUE, GREY, PALE, RED, TINTS, Canvas, Pen, arrange
from tragwerk.reports.drawings.influence import draw_traffic
from tragwerk.reports.drawings.lettering import name
from tragwerk.reports.drawings.markup import Figure
from tragwerk.reports.drawings.placement import DOWN, UP, Label, Need
from tragwerk.reports.drawings.sections import section_panels
from tragwerk.reports.drawings.skeleton import Skeleton
from tragwerk.reports.drawings.strips import Axis
from tragwerk.reports.drawings.utilization import draw_classes, draw_legend
from tragwerk.reports.numbers import number, quantity, rating_factor
from tragwerk.wire.context import Context
from tragwerk.wire.sections import SectionSpec
from tragwerk.wire.units import Units

_MOST_VEHICLES = 4
_HEIGHT = 110.0
_MOST_LABELS = 60
_LIMITS, _CLASSES = (1.0, 1.25, 2.0), ("from 2", "from 1.25", "from 1", "below 1")


def rating_figures(request: RatingRequest, response: RatingResponse, context: Context) -> list[Figure]:
    units, worst = response.units, response.vehicles[response.governing]
    member, effect = worst.governing.member, worst.governing.effect
    mark = Mark(f"{name(member)}: {effect}", worst.members[member][effect].at, member if request.model else None)
    system, axis = draw_structure(request, [mark], response.length, units)
    panels = [system]
    lowest = sorted(response.vehicles.items(), key=lambda each: each[1].rating_factor)[:_MOST_VEHICLES]
    for key, vehicle in lowest:
        if vehicle.along is not None:
            panels.append(_along(f"{name(key)}: the rating factor along the beam", axis, vehicle.along))
        elif request.model is not None:
            panels.append(_by_member(f"{name(key)}: each member's least rating factor", request.model, vehicle))
        panels.append(_position(key, request, vehicle, axis, units))
    some = f"; the {len(lowest)} lowest of {len(response.vehicles)} vehicles" * (len(lowest) < len(response.vehicles))
    sections: dict[str, SectionSpec] = {"beam": request.section} if request.section else {}
    sections |= {name(entry.id): entry.section for entry in request.members if entry.section}
    outlines = section_panels(sections, units)
    return arrange(f"Load rating{some}", panels) + (arrange("Rated sections", outlines) if outlines else [])


def _along(heading: str, axis: Axis, along: RatingAlongBeam) -> Canvas:
    x, factors = np.array(along.x), np.array(along.rating_factor)
    top = max(2.0, float(np.ceil(2 * factors.min())))
    canvas = Canvas(heading + (f", cut off at {number(top)}" if factors.max() > top else ""))
    canvas.lines(axis(axis.guides)[:, None] + np.array([0, _HEIGHT]) * UP, Pen(PALE, 0.6, "2 3"), faint=True)
    curve = axis(x) + np.minimum(factors, top) / top * _HEIGHT * UP
    canvas.line([curve[0].real, *curve, curve[-1].real], None, TINTS[BLUE])
    for value, pen in ((0.0, Pen(BLACK, 1.2)), (1.0, Pen(RED, 1.0, "4 2")), (top, Pen(PALE, 0.6))):
        level = value / top * _HEIGHT * UP
        canvas.line(np.array([axis.left, axis.right]) + level, pen)
        canvas.text(number(value), axis.left - 6 + level, 1.0, GREY, 10)
    canvas.line(curve, Pen(BLUE, 1.8))
    least = int(factors.argmin())
    colour, text = RED if factors[least] < 1 else BLACK, f"{rating_factor(factors[least])} at x = {number(x[least])}"
    canvas.circles(curve[least], 2.4, None, colour)
    canvas.label(Label(text, curve[least], DOWN if factors[least] > top / 5 else UP, colour, Need.KEY))
    return canvas


def _by_member(heading: str, model: FrameRequest, vehicle: VehicleRating) -> Canvas:
    skeleton = Skeleton(model, deepened=True)
    canvas, least = skeleton.canvas(heading), np.full(len(skeleton.members), np.nan)
    for member, effects in vehicle.members.items():
        least[skeleton.members[member]] = min(each.rating_factor for each in effects.values())
    canvas.heading += "; dotted members have none" * bool(np.isnan(least).any())
    draw_classes(
        canvas, skeleton, np.where(np.isnan(least), -1, len(_LIMITS) - np.searchsorted(_LIMITS, least, "right"))
    )
    skeleton.draw_supports(canvas)
    shown = min(1 if skeleton.crowded else _MOST_LABELS, len(vehicle.members))
    for rank, member in enumerate(np.argsort(least, kind="stable")[:shown].tolist()):
        (start, end), colour = skeleton.segments[member].tolist(), RED if least[member] < 1 else BLACK
        need, text = Need.USEFUL if rank else Need.KEY, rating_factor(least[member])
        canvas.label(Label(text, (start + end) / 2, UP, colour, need, 10, along=end - start, gap=4))
    draw_legend(canvas, _CLASSES)
    return canvas


def _position(key: str, request: RatingRequest, vehicle: VehicleRating, axis: Axis, units: Units) -> Canvas:
    member, effect = vehicle.governing.member, vehicle.governing.effect
    found = vehicle.members[member][effect]
    where = f"{effect} in {name(member)} at {quantity(found.at, units.length)}"
    canvas = Canvas(f"{name(key)}: the position for {where}, which rates {rating_factor(found.rating_factor)}")
    draw_traffic(canvas, axis, found.placement, units, 0.0)
    if request.beam is not None:
        draw_beam(canvas, axis, request.beam, units)
        canvas.line([axis.at(found.at), axis.at(found.at, 24)], Pen(BLACK, 0.8))
    return canvas
