"""Trusses, queen-post frames and Vierendeel girders."""

from collections.abc import Mapping, Sequence

import numpy as np

from tragwerk.reports.drawings.beams import moment_heading
from tragwerk.reports.drawings.canvas import Canvas, arrange
from tragwerk.reports.drawings.cremona import plan_panels
from tragwerk.reports.drawings.frame_loads import loads_panel
from tragwerk.reports.drawings.girder_envelopes import envelopes_between_joints
from tragwerk.reports.drawings.influence import line_figures
from tragwerk.reports.drawings.lettering import name, shortened
from tragwerk.reports.drawings.markup import Figure
from tragwerk.reports.drawings.member_forces import Trace, bounds_panels, ordinates_panel
from tragwerk.reports.drawings.placement import DOWN, Label, Need
from tragwerk.reports.drawings.skeleton import Skeleton
from tragwerk.reports.drawings.strips import Axis, diagram
from tragwerk.reports.drawings.system import bending_sides, system_panel
from tragwerk.reports.numbers import number, quantity
from tragwerk.trusses.loads import ChordLineLoad, LoadedRequest, TrussLoad
from tragwerk.trusses.request import QueenPostRequest, TrussRequest, VierendeelRequest
from tragwerk.trusses.response import (
    Envelope,
    EnvelopeResponse,
    QueenPostResponse,
    TrussBar,
    TrussResponse,
    VierendeelResponse,
)
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import LINE_LOAD
from tragwerk.wire.units import Units

_MOST_LOAD_CASES = 5
_MOST_REACTIONS = 8
_AT_JOINTS_ONLY = "; straight between the joints"


def truss_figures(request: TrussRequest, response: TrussResponse, context: Context) -> list[Figure]:
    skeleton = Skeleton(response.model, deepened=True)
    figures = _system(skeleton, request, response)
    figures += arrange("Bar forces and reactions", _bar_panels(skeleton, response.bars, response))
    if plan := response.force_plan:
        loads = {"dead": "the dead load", "full": "the dead and all live load"}.get(plan.loads)
        figures += arrange(f"Cremona plan for {loads or f'the case {name(plan.loads)}'}", plan_panels(plan, response))
    return figures + _deflections(skeleton, response) + _lines(skeleton, request, response)


def queen_post_figures(request: QueenPostRequest, response: QueenPostResponse, context: Context) -> list[Figure]:
    skeleton, units, beam = Skeleton(response.model, deepened=True), response.units, response.beam
    axis, nodes = _axis(skeleton), np.array([response.nodes[node].x for node in beam.moment])
    axis = axis._replace(guides=nodes.tolist())
    x, note = np.column_stack([nodes[:-1], nodes[1:]]).ravel(), ""
    moment = _bounds(list(beam.moment.values())).repeat(2, axis=1)[:, 1:-1]
    shear = _bounds([end for bay in beam.shear.values() for end in (bay.start, bay.end)])
    if traces := envelopes_between_joints(request, context):
        bay, share, moment = traces["My"]
        x, shear = nodes[bay] * (1 - share) + nodes[bay + 1] * share, traces["Vz"].curves
    else:
        note = _AT_JOINTS_ONLY
    heading = moment_heading(units, "The beam's envelope of") + note
    panels = [
        *_bar_panels(skeleton, response.bars, response),
        diagram(heading, axis, x, *moment, down=True, extremes=beam.moment_extremes, exact=axis.guides),
        diagram(f"The beam's envelope of V [{units.force}]{note}", axis, x, *shear, down=False, exact=axis.guides),
    ]
    figures = _system(skeleton, request, response) + arrange("Forces and reactions", panels)
    return figures + _deflections(skeleton, response) + _lines(skeleton, request, response)


def vierendeel_figures(request: VierendeelRequest, response: VierendeelResponse, context: Context) -> list[Figure]:
    skeleton, units = Skeleton(response.model, deepened=True), response.units
    ends = [end for member in response.members.values() for end in (member.start, member.end)]
    member = np.array([skeleton.members[key] for key in response.members]).repeat(2)
    share = np.tile([0.0, 1.0], len(response.members))
    moment, shear, normal = (Trace(member, share, _bounds([getattr(end, force) for end in ends])) for force in "MVN")
    between = envelopes_between_joints(request, context)
    traces, note = between or {"My": moment, "Vz": shear}, "" if between else _AT_JOINTS_ONLY
    sides, upright = bending_sides(skeleton), skeleton.chords[:, 0] == 0
    high, low = normal.curves[0].reshape(-1, 2).max(axis=1), normal.curves[1].reshape(-1, 2).min(axis=1)
    panels = [
        *(
            ordinates_panel(
                skeleton, moment_heading(units, what) + note, traces["My"].on(some), moment.on(some), -sides
            )
            for what, some in (("The chords' envelope of", ~upright), ("The verticals' envelope of", upright))
        ),
        ordinates_panel(skeleton, f"Envelope of V [{units.force}]{note}", traces["Vz"], shear, sides),
    ]
    axial = bounds_panels(skeleton, high, low, units.force)
    _write_reactions(axial, skeleton, response)
    figures = _system(skeleton, request, response) + arrange("Moments and shear forces", panels)
    figures += arrange("Normal forces and reactions", axial)
    return figures + _deflections(skeleton, response) + _lines(skeleton, request, response)


def _bounds(envelopes: Sequence[Envelope]) -> np.ndarray:
    return np.array([[envelope.max for envelope in envelopes], [envelope.min for envelope in envelopes]])


def _axis(skeleton: Skeleton) -> Axis:
    x, on_paper = skeleton.coordinates[:, 0], skeleton.points.real
    if np.ptp(on_paper) < skeleton.width / 2:
        return Axis(x.min(), x.max(), np.unique(x).tolist())
    return Axis(x.min(), x.max(), np.unique(x).tolist(), on_paper.min(), on_paper.max())


def _system(skeleton: Skeleton, request: LoadedRequest, response: EnvelopeResponse) -> list[Figure]:
    """Loads are drawn as they reach the structure, and the line loads from which they come are named."""
    given = [("Dead load", request.dead), ("Live load, all at once", request.live)]
    given += [(f"Case {name(case.id)}", case.loads) for case in request.cases]
    loaded = [(*one, case) for one, case in zip(given, response.model.load_cases, strict=True) if case.loads]
    panels = [
        loads_panel(skeleton, case, response.units, heading + _line_loads(loads, response.units))
        for heading, loads, case in loaded[:_MOST_LOAD_CASES]
    ]
    more = f" ({len(panels)} of {len(loaded)} drawn)" if len(panels) < len(loaded) else ""
    return arrange(f"System and loads{more}", [system_panel(skeleton, response.units, sections=False), *panels])


def _line_loads(loads: Sequence[TrussLoad], units: Units) -> str:
    texts = [
        quantity(load.value, units.label(LINE_LOAD))
        + (f" {'square to' if load.normal else 'on'} the {load.chord} chord" if load.chord else "")
        + ("" if load.start is None else f" from {number(load.start)}")
        + ("" if load.end is None else f" up to {number(load.end)}")
        for load in loads
        if isinstance(load, ChordLineLoad)
    ]
    return f", with {' and '.join(texts) if len(texts) <= 3 else f'{len(texts)} line loads'}" if texts else ""


def _bar_panels(skeleton: Skeleton, bars: Mapping[str, TrussBar], response: EnvelopeResponse) -> list[Canvas]:
    forces = np.full((2, len(skeleton.ends)), np.nan)
    forces[:, [skeleton.members[bar] for bar in bars]] = _bounds([bar.force for bar in bars.values()])
    panels = bounds_panels(skeleton, forces[0], forces[1], response.units.force)
    _write_reactions(panels, skeleton, response)
    return panels


def _write_reactions(panels: Sequence[Canvas], skeleton: Skeleton, response: EnvelopeResponse) -> None:
    """The greatest on the first panel, and the least on a second."""
    size = np.abs(
        _bounds([part for one in response.reactions.values() for part in (one.vertical, one.horizontal)])
    ).max()
    for canvas, bound in zip(panels, ("max", "min"), strict=False):
        for node, reaction in list(response.reactions.items())[:_MOST_REACTIONS]:
            parts = (("V", getattr(reaction.vertical, bound)), ("H", getattr(reaction.horizontal, bound)))
            text = ", ".join(f"{symbol} = {number(value)}" for symbol, value in parts if abs(value) > 1e-7 * size)
            if text:
                canvas.label(Label(text, skeleton.points[skeleton.nodes[node]] + 20j, DOWN, need=Need.KEY, size=10))


def _deflections(skeleton: Skeleton, response: EnvelopeResponse) -> list[Figure]:
    """Of the lowest node at each x."""
    if not response.deflection or not np.ptp(skeleton.coordinates[:, 0]):
        return []
    by_x = {
        response.nodes[node].x: node for node in sorted(response.deflection, key=lambda node: -response.nodes[node].z)
    }
    x = sorted(by_x)
    heading = f"Greatest and least deflection of the lower joints [{response.units.displacement}], positive downward"
    curves = _bounds([response.deflection[by_x[at]] for at in x])
    return arrange("Deflection", [diagram(heading, _axis(skeleton), x, *curves, down=True, filled=False)])


def _lines(skeleton: Skeleton, request: LoadedRequest, response: EnvelopeResponse) -> list[Figure]:
    about = {
        str(line.id): shortened(line.of, 300, 11) + (f", load on the {line.chord} chord" if line.chord else "")
        for line in request.influence_lines
    }
    return line_figures(_axis(skeleton), response.lines, about, response.units)
