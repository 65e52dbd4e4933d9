"""Plane and space frames: the system, its load cases, and the results that govern."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from tragwerk.frames.request import FrameRequest
from tragwerk.frames.response import BucklingMode, FrameResponse, NodeDisplacement
from tragwerk.mechanics.arrays import Floats
from tragwerk.reports.drawings import symbols
from tragwerk.reports.drawings.canvas import BLUE, Canvas, Pen, arrange
from tragwerk.reports.drawings.frame_loads import loads_panel
from tragwerk.reports.drawings.frame_reactions import draw_reactions
from tragwerk.reports.drawings.frame_states import DrawnState, Force, Resolver, Shape
from tragwerk.reports.drawings.lettering import name
from tragwerk.reports.drawings.markup import Figure
from tragwerk.reports.drawings.member_forces import Trace, bounds_panels, ordinates_panel
from tragwerk.reports.drawings.placement import Label, Need, Points
from tragwerk.reports.drawings.skeleton import MOST_MEMBERS, Skeleton
from tragwerk.reports.drawings.system import bending_sides, system_panel
from tragwerk.reports.numbers import number, quantity
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import DISPLACEMENT, LENGTH, MOMENT
from tragwerk.wire.units import Units

LARGE = 500
"""Members, from which only one result and two load cases are drawn."""
_MOST_RESULTS, _MOST_LOAD_CASES = 3, 5
# Each force's name, the local axis along which it is drawn, and the sense of a positive value.
_FORCES = {
    "My": ("Bending moment", 2, -1),
    "Mz": ("Bending moment", 1, -1),
    "Vz": ("Shear force", 2, 1),
    "Vy": ("Shear force", 1, 1),
    "N": ("Normal force", 2, 1),
    "T": ("Torque", 2, 1),
}


def frame_figures(request: FrameRequest, response: FrameResponse, context: Context) -> list[Figure]:
    skeleton, units, large = Skeleton(request, width=None), response.units, len(request.members) > LARGE
    too_large = len(request.members) > MOST_MEMBERS
    figures = system_figures(skeleton, units, too_large=too_large)
    if too_large:
        return figures

    ids = [str(item.id) for item in request.combinations or request.load_cases if str(item.id) in response.results]
    chosen, resolver = _governing(ids, response, 1 if large else _MOST_RESULTS), Resolver(request, context)
    kind = "combination" if request.combinations else "load case"
    if len(ids) > len(chosen) and resolver.can_envelope(len(ids)):
        figures += arrange(f"Envelope of {len(ids)} {kind}s", force_panels(skeleton, resolver.envelope(ids), units))
    for result, state in zip(chosen, resolver.states(chosen), strict=True):
        title = f"{kind.capitalize()} {name(result)}{_sum_of(request, result)}"
        title += ", second order" if request.analysis == "second-order" else ""
        panels = [*force_panels(skeleton, state.forces, units), _deflected(skeleton, state, units)]
        figures += arrange(title + _selection(len(chosen), len(ids), f"{kind}s"), panels)
    modes = {result: found[0] for result in ids if (found := response.results[result].buckling)}
    if modes:
        result = min(modes, key=lambda result: modes[result].factor)
        figures += arrange(
            f"Buckling under {kind} {name(result)}", [_buckled(skeleton, resolver, result, modes[result])]
        )
    return figures


def system_figures(skeleton: Skeleton, units: Units, *, too_large: bool) -> list[Figure]:
    """The system and its first load cases. The title says if the model is `too_large` for results to follow."""
    loaded = [case for case in skeleton.model.load_cases if case.loads or case.self_weight]
    cases = loaded[: 2 if len(skeleton.ends) > LARGE else _MOST_LOAD_CASES]
    title = "System and loads" + _selection(len(cases), len(loaded), "load cases")
    panels = [system_panel(skeleton, units, sections=True), *(loads_panel(skeleton, case, units) for case in cases)]
    return arrange(title + "; the model is too large for its results to be drawn" * too_large, panels)


def force_panels(skeleton: Skeleton, forces: Mapping[str, Force], units: Units) -> Iterator[Canvas]:
    for symbol, (what, axis, sense) in _FORCES.items():
        if symbol not in forces:
            continue
        trace, exact = forces[symbol]
        heading = f"{what} {symbol} [{units.label(MOMENT) if symbol[0] in 'MT' else units.force}]"
        heading += {"M": ", on the tension side", "N": ", tension positive"}.get(symbol[0], "")
        if symbol == "N" and (skeleton.is_bar.mean() > 0.5 or len(skeleton.ends) > LARGE):
            yield from _bar_panels(skeleton, trace, units)
        else:
            sides = bending_sides(skeleton) if skeleton.plane else skeleton.seen(skeleton.axes[:, axis])
            yield ordinates_panel(skeleton, heading, trace, exact, sense * sides)


def _bar_panels(skeleton: Skeleton, trace: Trace, units: Units) -> Iterator[Canvas]:
    high, low = np.full((2, len(skeleton.ends)), np.nan)
    np.fmax.at(high, trace.member, trace.curves.max(axis=0))
    np.fmin.at(low, trace.member, trace.curves.min(axis=0))
    if len(trace.curves) == 1:
        high = low = np.where(high >= -low, high, low)
    yield from bounds_panels(skeleton, high, low, units.force)


def _sum_of(request: FrameRequest, result: str) -> str:
    factors = next((item.factors for item in request.combinations if str(item.id) == result), {})
    terms = " + ".join(f"{number(factor)} {name(case)}" for case, factor in factors.items()).replace("+ −", "− ")
    return f" = {terms}" if 0 < len(terms) <= 45 else ""


def _selection(shown: int, total: int, what: str) -> str:
    return f" ({shown} of {total} {what} drawn)" if shown < total else ""


def _governing(ids: Sequence[str], response: FrameResponse, most: int) -> Sequence[str]:
    """Those with the greatest moment, normal force and movement, as far as the answer has an envelope."""
    if len(ids) <= most or response.envelope is None:
        return ids[:most]
    members, nodes = response.envelope.members.values(), response.envelope.displacements.values()
    groups = (
        [moment for member in members for moment in (member.My, member.Mz)],
        [member.N for member in members],
        [move for node in nodes for move in (node.ux, node.uy, node.uz)],
    )
    worst = [
        max(pair for one in group for pair in ((one.max, one.max_by), (-one.min, one.min_by)))
        for group in groups
        if group
    ]
    return list(dict.fromkeys(result for value, result in worst if value > 0))[:most] or ids[:1]


def _draw_shape(canvas: Canvas, skeleton: Skeleton, shape: Shape, factor: float) -> None:
    skeleton.draw(canvas, pale=True)
    lines = np.split(_moved(skeleton, shape, factor), np.flatnonzero(np.diff(shape.member)) + 1)
    canvas.lines(lines, Pen(BLUE, max(1.8 * skeleton.weight, 0.45)))
    if shape.nodes is not None and len(lines) == len(skeleton.ends):
        points = skeleton.points + factor * skeleton.seen(shape.nodes)
        skeleton.draw_rigid_parts(canvas, BLUE, points, np.array([line[[0, -1]] for line in lines]))


def _moved(skeleton: Skeleton, shape: Shape, factor: float) -> Points:
    return skeleton.along(shape.member, shape.share) + factor * skeleton.seen(shape.movement)


def _deflected(skeleton: Skeleton, state: DrawnState, units: Units) -> Canvas:
    greatest = float(np.linalg.norm(state.farthest.movement))
    true_scale = skeleton.scale * units.scale(DISPLACEMENT) / units.scale(LENGTH)
    if greatest * true_scale < 1e-12:
        canvas = skeleton.canvas("Nothing moves; reactions")
        skeleton.draw(canvas)
    else:
        times = symbols.round_figure(36 / (greatest * true_scale))
        canvas = skeleton.canvas(f"Deflected shape × {number(times)}, and reactions")
        _draw_shape(canvas, skeleton, state.shape, times * true_scale)
        at = complex(_moved(skeleton, state.farthest, times * true_scale)[0])
        canvas.circles(at, 2.4, None, BLUE)
        toward = complex(skeleton.seen(state.farthest.movement[0])) / greatest
        canvas.label(Label(f"max {quantity(greatest, units.displacement)}", at, toward, BLUE, Need.KEY))
    draw_reactions(canvas, skeleton, state.reactions, units)
    return canvas


def _buckled(skeleton: Skeleton, resolver: Resolver, result: str, mode: BucklingMode) -> Canvas:
    canvas = skeleton.canvas(f"First buckling mode, at {number(mode.factor)} times the loads")
    member = None if mode.member is None else skeleton.members[mode.member]
    if member is not None and skeleton.is_bar[member]:
        canvas.heading += f": the bar {name(str(mode.member))} buckles between its ends"
        share = np.linspace(0, 1, 17)
        sideways = skeleton.axes[member, 2] + (skeleton.axes[member, 1] if skeleton.plane else 0.0)
        shape = Shape(np.full(len(share), member), share, 0.5 * np.sin(np.pi * share)[:, None] * sideways)
    else:
        shape = (len(skeleton.ends) <= LARGE and resolver.buckled(result)) or nodal_shape(skeleton, mode.shape)
    draw_mode(canvas, skeleton, shape)
    return canvas


def draw_mode(canvas: Canvas, skeleton: Skeleton, shape: Shape) -> None:
    """A shape of buckling or vibration, whose greatest movement is 1."""
    _draw_shape(canvas, skeleton, shape, float(np.clip(0.4 * skeleton.spacing, 14, 28)))


def nodal_shape(skeleton: Skeleton, shape: Mapping[str, NodeDisplacement]) -> Shape:
    """A mode with its members straight between the nodes."""
    moves = np.zeros((len(skeleton.nodes), 3))
    for node, move in shape.items():
        moves[skeleton.nodes[node]] = move.ux, move.uy, move.uz
    return straight_shape(skeleton, moves)


def straight_shape(skeleton: Skeleton, moves: Floats) -> Shape:
    """The members straight between their nodes, which move by (nodes, 3)."""
    count = len(skeleton.ends)
    return Shape(np.arange(count).repeat(2), np.tile([0.0, 1.0], count), moves[skeleton.ends.ravel()], moves)
