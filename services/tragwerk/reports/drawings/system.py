"""The panel that shows a bar model itself: members, supports, hinges, ids and dimensions."""

import re
from string import ascii_lowercase

import numpy as np

from tragwerk.mechanics.model import FREEDOMS
from tragwerk.reports.drawings import symbols
from tragwerk.reports.drawings.canvas import BLACK, BLUE, GREY, PALE, TINTS, Canvas, Pen
from tragwerk.reports.drawings.lettering import name
from tragwerk.reports.drawings.placement import DOWN, UP, Label, Need, unit
from tragwerk.reports.drawings.skeleton import Skeleton, sprung_freedoms
from tragwerk.wire.sections import SectionSpec
from tragwerk.wire.units import Units

_GENERATED = re.compile(r"(top|bottom|vertical|diagonal|counter)\d+[a-zA-Z]?")
_MOST_SPELT_OUT = 30


def system_panel(skeleton: Skeleton, units: Units, *, sections: bool = False) -> Canvas:
    canvas = skeleton.canvas("System" if skeleton.plane else "System, axonometric")
    if diaphragms := skeleton.link_outlines("diaphragm", skeleton.points):
        canvas.lines(diaphragms, Pen(TINTS[GREY], 7), TINTS[GREY], faint=True)
        canvas.heading += "; diaphragms are shaded"
    _draw_tapers_and_ground(canvas, skeleton)
    skeleton.draw(canvas)
    _mark_one_way_supports(canvas, skeleton)
    if not skeleton.crowded:
        if skeleton.plane and not skeleton.is_bar.all():
            _mark_undersides(canvas, skeleton)
        _name_nodes(canvas, skeleton)
        _name_members(canvas, skeleton, sections)
    skeleton.draw_dimensions(canvas, units.length)
    if not skeleton.plane:
        skeleton.draw_triad(canvas)
        _spell_out_supports(canvas, skeleton)
    return canvas


def _draw_tapers_and_ground(canvas: Canvas, skeleton: Skeleton) -> None:
    """A taper as a wedge, not to scale, and elastic ground as a row of short strokes."""
    for index in skeleton.drawn.tolist():
        member, (start, end) = skeleton.model.members[index], skeleton.segments[index].tolist()
        side = unit(end - start) * 1j
        side = -side if side.imag < -1e-9 else side
        if member.section_end is not None:
            depths = np.array([_depth(member.section), _depth(member.section_end)])
            half = 7 * skeleton.weight * side * depths / depths.max()
            canvas.line([start + half[0], end + half[1], end - half[1], start - half[0]], Pen(GREY, 0.6), PALE)
        if member.foundation is not None:
            symbols.ground(canvas, start, end, side)


def _depth(section: SectionSpec | None) -> float:
    inertia = getattr(section, "Iy", None) or 1.0
    return float(getattr(section, "h", None) or getattr(section, "d", None) or inertia ** (1 / 3))


def _mark_one_way_supports(canvas: Canvas, skeleton: Skeleton) -> None:
    for support in [support for support in skeleton.model.supports if support.one_way][:_MOST_SPELT_OUT]:
        signs = ((freedom, getattr(support.one_way, freedom)) for freedom in FREEDOMS)
        text = ", ".join(f"{freedom} only {'+' if sign == 'positive' else '−'}" for freedom, sign in signs if sign)
        canvas.label(Label(text, skeleton.points[skeleton.nodes[str(support.node)]] + 18j, DOWN, GREY, Need.USEFUL, 9))


def _spell_out_supports(canvas: Canvas, skeleton: Skeleton) -> None:
    """In space, a symbol can show no more than a pin or a clamp."""
    for support in skeleton.model.supports[:_MOST_SPELT_OUT]:
        sprung, fixed = sprung_freedoms(support), set(support.fix)
        if sprung or (fixed != {"ux", "uy", "uz"} and 0 < len(fixed) < 6):
            text = " ".join([*support.fix, *(f"({freedom})" for freedom in sprung)])
            at = skeleton.points[skeleton.nodes[str(support.node)]]
            canvas.label(Label(text, at + 16j, DOWN, GREY, Need.USEFUL, 9))


def _name_nodes(canvas: Canvas, skeleton: Skeleton) -> None:
    for node, index in skeleton.nodes.items():
        away = complex(skeleton.away[index])
        side = unit(away) if abs(away) > 0.3 else UP if skeleton.points[index].imag < 1 else 0.6 - 1j
        if index in skeleton.supported:
            side = complex(1 if away.real > 0.01 else -1, -0.6)
        canvas.label(Label(name(node), skeleton.points[index], side, BLACK, Need.SPARE, 10, gap=5))


def _name_members(canvas: Canvas, skeleton: Skeleton, sections: bool) -> None:
    short = skeleton.spacing < 75 and all(_GENERATED.fullmatch(member) for member in skeleton.members)
    if short:
        canvas.heading += "; a bar's id is its family and the number shown, such as top1"
    for member, (start, end) in zip(skeleton.model.members, skeleton.segments.tolist(), strict=True):
        text = str(member.id).lstrip(ascii_lowercase) if short else name(member.id)
        more = [name(member.section)] if sections and isinstance(member.section, str) else []
        more += [member.type] if member.type.endswith("only") else []
        if others := sorted({*member.release_start, *member.release_end} - {"my", "mz"}):
            more.append(f"releases {' '.join(others)}")
        springs = (member.spring_start, member.spring_end)
        if others := [f for f in ("n", "vy", "vz", "t") if any(getattr(at, f, None) is not None for at in springs)]:
            more.append(f"springs {' '.join(others)}")
        full = Label(" · ".join([text, *more]), 0j, size=9.5)
        text = full.text if full.box.real < 0.85 * abs(end - start) else text
        canvas.label(Label(text, (start + end) / 2, UP, BLUE, Need.SPARE, 9.5, along=end - start, gap=2.5))


def _mark_undersides(canvas: Canvas, skeleton: Skeleton) -> None:
    """The side that a positive moment stretches, on which the signs of M and V depend."""
    beams = np.flatnonzero(~skeleton.is_bar)
    middles = skeleton.along(beams[:, None], np.array([0.2, 0.8]))
    canvas.lines(middles - 4 * bending_sides(skeleton)[beams, None], Pen(GREY, 0.7, "3 2"))
    canvas.heading += "; positive moments stretch the dashed side"


def bending_sides(skeleton: Skeleton) -> np.ndarray:
    """In a plane model, each member's local z on paper; or its y, if it is rolled so that y lies in the plane."""
    sides: np.ndarray = skeleton.seen(skeleton.axes[:, 1] + skeleton.axes[:, 2])
    return sides
