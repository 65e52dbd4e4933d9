"""An import: what was read, how it was joined, and what was left out."""

from collections import Counter

import numpy as np
from msgspec import Struct, structs

from tragwerk.exchange.queries import ImportResponse
from tragwerk.frames.request import FrameRequest, Node
from tragwerk.reports.drawings.canvas import BLUE, RED, TINTS, WHITE, Canvas, Pen, arrange
from tragwerk.reports.drawings.frame_loads import loads_panel
from tragwerk.reports.drawings.lettering import name
from tragwerk.reports.drawings.markup import Figure
from tragwerk.reports.drawings.placement import DOWN, UP, Label, Need
from tragwerk.reports.drawings.skeleton import Skeleton
from tragwerk.reports.drawings.system import system_panel
from tragwerk.reports.numbers import quantity
from tragwerk.wire.context import Context

_MOST_LOAD_CASES = 4
_MOST_NAMED = 12
_MOST_RINGS = 2000


def import_figures(query: Struct, response: ImportResponse, context: Context) -> list[Figure]:
    model, units = response.model, response.units
    skeleton = Skeleton(model, width=None)
    figures = arrange("What was read", [system_panel(skeleton, units, sections=True)])
    figures += doubt_figures(response)
    loaded = [case for case in model.load_cases if case.loads]
    if loaded:
        some = f" ({_MOST_LOAD_CASES} of {len(loaded)} load cases drawn)" * (len(loaded) > _MOST_LOAD_CASES)
        figures += arrange(f"Loads{some}", [loads_panel(skeleton, case, units) for case in loaded[:_MOST_LOAD_CASES]])
    return figures


def doubt_figures(response: ImportResponse) -> list[Figure]:
    """What the import guessed, and what it left out."""
    panels = [_joints_panel(Skeleton(response.model, width=None), response), _surfaces_panel(response.model, response)]
    shown = [panel for panel in panels if panel]
    return arrange("What was joined, and what is missing", shown) if shown else []


def free_ends(model: FrameRequest) -> list[str]:
    """The nodes at which one member ends, with no support or link."""
    uses = Counter(str(node) for member in model.members for node in (member.start, member.end))
    held = {str(support.node) for support in model.supports}
    held.update(str(node) for link in model.links for node in link.nodes)
    return [node for node, count in uses.items() if count == 1 and node not in held]


def _joints_panel(skeleton: Skeleton, response: ImportResponse) -> Canvas | None:
    free = free_ends(response.model)
    lacking = np.array([member.section is None or member.material is None for member in response.model.members])
    legend = ["blue dots: joints that were guessed"] * bool(response.joins) + ["red rings: free ends"] * bool(free)
    legend += ["red: members without a section or material"] * bool(lacking.any())
    if not legend:
        return None
    canvas = skeleton.canvas("; ".join(legend).capitalize())
    skeleton.draw(canvas, pale=True)
    canvas.lines(skeleton.segments[skeleton.drawn[lacking[skeleton.drawn]]], Pen(RED, max(skeleton.weight, 0.35)))
    size = max(3.0 * skeleton.weight, 1.5)
    canvas.circles([skeleton.points[skeleton.nodes[join.node]] for join in response.joins], size, None, BLUE)
    canvas.circles([skeleton.points[skeleton.nodes[node]] for node in free], 1.3 * size, Pen(RED, 1.2), WHITE)
    for node in free if len(free) <= 2 * _MOST_NAMED else ():
        canvas.label(Label(name(node), skeleton.points[skeleton.nodes[node]], DOWN, RED, Need.SPARE, 9.5, gap=6))
    if response.joins:
        join = max(response.joins, key=lambda join: join.moved)
        text = f"{name(join.node)}: an end moved {quantity(join.moved, response.units.length)}"
        canvas.label(Label(text, skeleton.points[skeleton.nodes[join.node]], UP, BLUE, Need.KEY))
    return canvas


def _surfaces_panel(model: FrameRequest, response: ImportResponse) -> Canvas | None:
    rings = [np.array(ring) for surface in response.surfaces for ring in surface.outlines]
    if not rings:
        return None
    # The surfaces may reach beyond the bars, and out of their plane.
    corners = np.concatenate(rings)
    beyond = [Node(id=f"\0{index}", x=x, y=y, z=z) for index, (x, y, z) in enumerate(corners.tolist())]
    in_plane = model.dimensions == 2 and np.ptp(np.append(corners[:, 1], model.nodes[0].y)) == 0
    skeleton = Skeleton(structs.replace(model, nodes=[*model.nodes, *beyond], dimensions=2 if in_plane else 3))
    canvas = skeleton.canvas("Surfaces, which the model does not hold")
    outlines = [skeleton.project(np.vstack([ring, ring[:1]])) for ring in rings[:_MOST_RINGS]]
    for outline in outlines:
        canvas.line(outline, None, TINTS[RED])
    canvas.lines(outlines, Pen(RED, 0.5), faint=True)
    skeleton.draw(canvas)
    return canvas
