"""Supports, hinges, arrows and dimensions."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from tragwerk.reports.drawings.canvas import BLACK, GREEN, GREY, THIN, WHITE, Canvas, Pen
from tragwerk.reports.drawings.placement import DOWN, UP, Label, Need, unit
from tragwerk.reports.numbers import number

SupportKind = Literal["pin", "roller", "clamp", "slider", "spring"]
LOAD = Pen(GREEN, 1.3)
_OUTLINE = Pen(BLACK, 1.0)
_LEAST_TICK_GAP = 4.0


def support(canvas: Canvas, at: complex, kind: SupportKind, ground: complex = DOWN, size: float = 1.0) -> None:
    """`ground` is the direction from the node to what holds it."""
    turn = size * ground / DOWN

    def put(points: ArrayLike, pen: Pen = _OUTLINE, fill: str | None = None) -> None:
        canvas.lines(at + turn * np.atleast_2d(points), pen, fill)

    if kind in ("pin", "roller"):
        put([0, 7 + 12j, -7 + 12j, 0], fill=WHITE)
    elif kind == "spring":
        put([0, 4j, 5 + 6j, -5 + 9j, 5 + 12j, -5 + 15j, 17j, 20j])
    else:
        put([-11, 11], Pen(BLACK, 2.0))
    base = 1j * {"pin": 12, "roller": 15.5, "clamp": 0, "slider": 4, "spring": 20}[kind]
    put([base - 11, base + 11])
    put(base + np.linspace(-7, 11, 5)[:, None] + np.array([0, -4 + 4.5j]), Pen(BLACK, 0.6))


def rotational_spring(canvas: Canvas, at: complex, size: float = 1.0) -> None:
    angle = np.linspace(0, 3.5 * np.pi, 40)
    canvas.line(at + size * (2 + 0.8 * angle) * np.exp(-1j * angle), Pen(BLACK, 0.8))


def ground(canvas: Canvas, start: complex, end: complex, side: complex) -> None:
    """Elastic ground on one `side` of a member, as a row of short strokes on a line."""
    feet = np.linspace(start, end, max(int(abs(end - start) / 7), 2) + 1)
    canvas.lines([*np.column_stack([feet, feet + 8 * side]), feet[[0, -1]] + 8 * side], Pen(GREY, 0.7))


def hinges(canvas: Canvas, at: ArrayLike, radius: float = 3.0) -> None:
    canvas.circles(at, radius, Pen(BLACK, min(1.0, radius / 2.5)), WHITE)


def arrows(canvas: Canvas, tails: ArrayLike, tips: ArrayLike, pen: Pen = LOAD, head: float = 7.0) -> None:
    tail, tip = (np.asarray(points, dtype=complex).ravel() for points in (tails, tips))
    seen = np.abs(tip - tail) > 2
    tail, tip = tail[seen], tip[seen]
    back = (tail - tip) * np.minimum(head / np.abs(tail - tip), 1.0)
    canvas.lines(np.column_stack([tail, tip + 0.8 * back]), pen)
    canvas.lines(tip[:, None] + back[:, None] * np.array([0, 1 + 0.33j, 1 - 0.33j]), Pen(pen.colour, 0.3), pen.colour)


def couple(
    canvas: Canvas, at: complex, clockwise: bool, pen: Pen = LOAD, side: complex = UP, radius: float = 14
) -> None:
    """An arc on one `side` of a point."""
    sense = 1 if clockwise else -1
    arc = at + radius * side * np.exp(1j * sense * np.linspace(-1.9, 1.9, 21))
    canvas.line(arc[:-2], pen)
    arrows(canvas, arc[-4], arc[-1], pen)


def moment_vector(canvas: Canvas, tail: complex, tip: complex, pen: Pen = LOAD) -> None:
    """The double-headed arrow of a couple in space."""
    arrows(canvas, [tail, tail], [tip, tip + 6 * unit(tail - tip)], pen)


def dimensions(
    canvas: Canvas, points: Sequence[complex], values: Sequence[float], outward: complex, unit_name: str = ""
) -> None:
    """A chain through `points`, whose coordinates are `values`. A length with no room is left out."""
    ticks = np.array(points)
    way = unit(points[-1] - points[0])
    canvas.line([points[0] - 4 * way, points[-1] + 4 * way], THIN)
    canvas.lines(ticks[:, None] + 3 * outward * np.array([-1, 1]), THIN)
    canvas.lines(ticks[:, None] + way * (2.2 - 2.2j) * np.array([-1, 1]), Pen(GREY, 1.1))
    for (first, last), length in zip(pairwise(points), np.abs(np.diff(values)).tolist(), strict=True):
        text = f"{number(length, 5 if length >= 100 else 4)} {unit_name}".rstrip()
        need = Need.KEY if len(points) == 2 else Need.USEFUL
        side = UP if abs(way.real) > 0.1 else outward
        canvas.label(Label(text, (first + last) / 2, side, GREY, need, 10, along=last - first, gap=3))


def dimension_rows(canvas: Canvas, points: ArrayLike, values: ArrayLike, outward: complex, unit_name: str) -> None:
    """The chain between ascending `values`, unless they crowd, and beyond it the whole length."""
    at, value = np.asarray(points, dtype=complex), np.asarray(values, dtype=float)
    gaps, steps = np.abs(np.diff(at)), np.diff(value)
    if len(at) < 2 or gaps.sum() < _LEAST_TICK_GAP:
        return
    if len(at) > 3 and gaps.max() < 30 and np.ptp(steps) < 1e-6 * steps[0]:
        canvas.lines(at[:: 1 + len(at) // 200, None] + 2.5 * outward * np.array([-1, 1]), THIN, faint=True)
        dimensions(
            canvas, [at[0], at[-1]], [0, np.ptp(value)], outward, f"{unit_name} = {len(steps)} × {number(steps[0])}"
        )
        return
    if len(at) > 2 and gaps.mean() > 18:
        dimensions(canvas, at.tolist(), value.tolist(), outward)
        at = at + 22 * outward
    dimensions(canvas, [at[0], at[-1]], [value[0], value[-1]], outward, unit_name)


def round_figure(value: float) -> float:
    """The greatest of 1, 2 and 5 times a power of ten that does not exceed `value`."""
    power = 10.0 ** np.floor(np.log10(value))
    return float(power * max(step for step in (0.5, 1, 2, 5) if step * power <= value))
