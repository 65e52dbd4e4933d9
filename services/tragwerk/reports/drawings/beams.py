"""A beam with its loads and reactions, and its diagrams below."""

from collections.abc import Sequence

import numpy as np

from tragwerk.beams.request import Beam, BeamDistributedLoad, BeamRequest, BeamSupport
from tragwerk.beams.response import BeamDiagram, BeamReaction, BeamResponse
from tragwerk.reports.drawings import symbols
from tragwerk.reports.drawings.canvas import BLACK, GREY, Canvas, Pen, arrange
from tragwerk.reports.drawings.deck_loads import draw_loads
from tragwerk.reports.drawings.markup import Figure
from tragwerk.reports.drawings.placement import DOWN, LEFT, RIGHT, Label, Need
from tragwerk.reports.drawings.strips import Axis, diagram
from tragwerk.reports.numbers import quantity
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import AREA_LOAD, MOMENT, SPRING
from tragwerk.wire.extremes import Extremes
from tragwerk.wire.units import Units

_REACTION = Pen(BLACK, 1.3)
_MOST_LOAD_DIMENSIONS = 12
_MOST_REACTIONS = 40


def beam_figures(request: BeamRequest, response: BeamResponse, context: Context) -> list[Figure]:
    return analysed_beam("Beam and diagrams", request.beam, response, self_weight=request.self_weight)


def analysed_beam(title: str, beam: Beam, response: BeamResponse, *, self_weight: bool) -> list[Figure]:
    units, axis = response.units, beam_axis(beam)
    canvas, places = loaded_beam(beam, response.reactions, units, self_weight=self_weight), _load_places(beam)
    extremes = response.moment, response.shear, response.deflection
    peaks = [
        at
        for span in response.spans
        for found in (span.moment, span.shear, span.deflection)
        if found
        for at in (found.max_at, found.min_at)
    ]
    exact = [0.0, beam.length, *axis.guides, *places, *peaks]
    return arrange(title, [canvas, *beam_diagrams(axis, response.diagram, extremes, units, exact)])


def loaded_beam(beam: Beam, reactions: Sequence[BeamReaction], units: Units, *, self_weight: bool) -> Canvas:
    heading, axis = "System, loads and reactions" if reactions else "System and unfactored loads", beam_axis(beam)
    canvas = Canvas(heading + ("; the beam's own weight acts too" if self_weight else ""))
    draw_loads(canvas, axis, beam.loads, (0.0, beam.length), units)
    draw_beam(canvas, axis, beam, units)
    if reactions:
        _draw_reactions(canvas, axis, reactions, units)
    places = _load_places(beam)
    dimension_beam(canvas, axis, beam, units, places if len(places) <= _MOST_LOAD_DIMENSIONS else ())
    return canvas


def beam_axis(beam: Beam) -> Axis:
    return Axis(0.0, beam.length, [*(support.at for support in beam.supports), *beam.hinges])


def moment_heading(units: Units, what: str = "Bending moment") -> str:
    return f"{what} M [{units.label(MOMENT)}], on the tension side"


def beam_diagrams(
    axis: Axis,
    points: BeamDiagram,
    extremes: tuple[Extremes, Extremes, Extremes | None],
    units: Units,
    exact: Sequence[float],
) -> list[Canvas]:
    """Beside the `extremes` of moment, shear and deflection, only peaks at the positions `exact` are labelled."""
    moment, shear, deflection = extremes
    canvases = [
        diagram(moment_heading(units), axis, points.x, points.moment, down=True, extremes=moment, exact=exact),
        diagram(
            f"Shear force V [{units.force}]", axis, points.x, points.shear, down=False, extremes=shear, exact=exact
        ),
    ]
    if points.deflection is not None:
        heading = f"Deflection w [{units.displacement}], positive downward"
        canvases.append(
            diagram(
                heading, axis, points.x, points.deflection, down=True, extremes=deflection, exact=exact, filled=False
            )
        )
    return canvases


def draw_beam(canvas: Canvas, axis: Axis, beam: Beam, units: Units) -> None:
    """Along y = 0, with its supports and hinges."""
    canvas.line([axis.left, axis.right], Pen(BLACK, 3.0))
    for ground in beam.foundations:
        start, end = axis.at(ground.start or 0.0), axis.at(beam.length if ground.end is None else ground.end)
        symbols.ground(canvas, start, end, DOWN)
        canvas.label(
            Label(quantity(ground.stiffness, units.label(AREA_LOAD)), (start + end) / 2 + 8j, DOWN, GREY, size=10)
        )
    supports = sorted(beam.supports, key=lambda support: support.at)
    size = float(np.clip((axis.right - axis.left) / max(len(supports), 1) / 28, 0.25, 1.0))
    held = any(support.type == "fixed" for support in supports)
    for support in supports[:: 1 + len(supports) // 200]:
        at = axis.at(support.at)
        if support.type == "fixed" and support.at not in beam.hinges:
            _draw_clamp(canvas, axis, at, size)
        else:
            symbols.support(
                canvas, at + 1.5j, "spring" if support.type == "spring" else "roller" if held else "pin", size=size
            )
            held |= support.type != "spring"
        if note := support_note(support, units):
            side = LEFT if at.real > (axis.left + axis.right) / 2 else RIGHT
            canvas.label(Label(note, at + 14j + 11 * side, side, GREY, size=10))
    symbols.hinges(canvas, axis(beam.hinges), 3.5 * max(size, 0.5))


def dimension_beam(canvas: Canvas, axis: Axis, beam: Beam, units: Units, more: Sequence[float] = ()) -> None:
    main = _distinct([0.0, beam.length, *axis.guides], beam.length)
    fine, level = _distinct([*main, *more], beam.length), canvas.bottom + 24
    if len(fine) > len(main):
        symbols.dimensions(canvas, [axis.at(x, level) for x in fine], fine, DOWN)
        level += 22
    symbols.dimension_rows(canvas, axis(main) + 1j * level, main, DOWN, units.length)


def _distinct(positions: Sequence[float], length: float) -> list[float]:
    ordered = np.sort(np.clip(positions, 0.0, length))
    distinct: list[float] = ordered[np.diff(ordered, prepend=-length) > 1e-6 * length].tolist()
    return distinct


def _load_places(beam: Beam) -> list[float]:
    places = ((load.start, load.end) if isinstance(load, BeamDistributedLoad) else (load.at,) for load in beam.loads)
    return list({at for some in places for at in some if at is not None})


def _draw_clamp(canvas: Canvas, axis: Axis, at: complex, size: float) -> None:
    ground = LEFT if at.real < axis.left + 1 else RIGHT if at.real > axis.right - 1 else DOWN
    if ground == DOWN:
        canvas.line([at, at + 10j * size], Pen(BLACK, 5.0 * size))
    symbols.support(canvas, at + (10j * size if ground == DOWN else 0), "clamp", ground, size)


def support_note(support: BeamSupport, units: Units) -> str:
    notes = [f"k = {quantity(support.stiffness, units.label(SPRING))}"] if support.stiffness else []
    notes += [f"sinks {quantity(support.settlement, units.displacement)}"] if support.settlement else []
    return ", ".join(notes)


def _draw_reactions(canvas: Canvas, axis: Axis, reactions: Sequence[BeamReaction], units: Units) -> None:
    size = max((max(abs(one.force), abs(one.moment) / axis.end) for one in reactions), default=0.0)
    greatest = sorted(reactions, key=lambda one: -abs(one.force))[
        : _MOST_REACTIONS if len(reactions) <= _MOST_REACTIONS else 1
    ]
    for rank, reaction in enumerate(greatest):
        near, far = axis.at(reaction.at, 29), axis.at(reaction.at, 49)
        need = Need.KEY if rank == 0 or len(reactions) <= 8 else Need.SPARE
        if abs(reaction.force) > 1e-9 * size:
            symbols.arrows(canvas, *((far, near) if reaction.force > 0 else (near, far)), _REACTION)
            canvas.label(Label(quantity(abs(reaction.force), units.force), far, DOWN, need=need))
        if abs(reaction.moment) > 1e-9 * size * axis.end:
            side = RIGHT if near.real > axis.right - 1 else LEFT
            symbols.couple(canvas, axis.at(reaction.at), reaction.moment > 0, _REACTION, side, 19)
            text = quantity(abs(reaction.moment), units.label(MOMENT))
            canvas.label(Label(text, axis.at(reaction.at, 26) - 7 * side, -side, need=need))
    canvas.bottom += 14
