"""Loads on a horizontal beam or deck, stacked so that none hides another."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tragwerk.beams.request import BeamDistributedLoad, BeamLoad, BeamMomentLoad, BeamPointLoad
from tragwerk.codes.combinations import SYMBOLS, LoadAction, combined_as
from tragwerk.reports.drawings import symbols
from tragwerk.reports.drawings.canvas import GREEN, TINTS, Canvas, Pen
from tragwerk.reports.drawings.lettering import shortened
from tragwerk.reports.drawings.placement import UP, Label, Need
from tragwerk.reports.drawings.strips import Axis
from tragwerk.reports.numbers import number, quantity
from tragwerk.wire.dimensions import LINE_LOAD, MOMENT
from tragwerk.wire.units import Units

_BAND, _ROW = 18.0, 35.0
_MOST_ROWS = 4
_MOST_DRAWN = 120
_MOST_PARTS = 4
_LONGEST_LABEL = 190.0
_FINE = Pen(GREEN, 0.7)


class Band(NamedTuple):
    """A line load, positive downward."""

    start: float
    end: float
    first: float
    last: float
    note: str = ""


def load_band(canvas: Canvas, feet: np.ndarray, reach: np.ndarray, outward: bool = False) -> None:
    """A line load between two `feet`, whose outline lies `reach` away from them. Arrows point to the feet."""
    canvas.line([*feet, *(feet + reach)[::-1], feet[0]], _FINE, TINTS[GREEN])
    shares = np.linspace(0, 1, max(2, round(abs(feet[1] - feet[0]) / 18) + 1))
    tips = feet[0] + shares * (feet[1] - feet[0])
    tails = tips + reach[0] + shares * (reach[1] - reach[0])
    symbols.arrows(canvas, *((tips, tails) if outward else (tails, tips)), _FINE, head=4.5)


def intensity(first: float, last: float, unit: str) -> str:
    """Arrows show the sense, so only a load that changes it keeps its signs."""
    if first * last >= 0:
        first, last = abs(first), abs(last)
    return quantity(first, unit) if first == last else f"{number(first)} … {quantity(last, unit)}"


def draw_loads(
    canvas: Canvas, axis: Axis, loads: Sequence[BeamLoad], extent: tuple[float, float], units: Units, base: float = -3.0
) -> None:
    """Above the level `base`. A distributed load without ends covers `extent`."""
    bands = [_band(load, extent) for load in loads if isinstance(load, BeamDistributedLoad)]
    top = draw_bands(canvas, axis, bands, units.label(LINE_LOAD), base)
    forces = _by_place([load for load in loads if isinstance(load, BeamPointLoad)], units.force)
    couples = _by_place([load for load in loads if isinstance(load, BeamMomentLoad)], units.label(MOMENT))
    if max(len(forces), len(couples)) > _MOST_DRAWN:
        canvas.heading += f"; only the {_MOST_DRAWN} greatest point loads are drawn"
    for at, value, text in forces[:_MOST_DRAWN]:
        far, near = axis.at(at, top - 16 - 16 * abs(value / forces[0][1])), axis.at(at, base)
        symbols.arrows(
            canvas, *((far, near) if value > 0 else (near, far)), Pen(GREEN, 1.6 if len(forces) < 30 else 0.8)
        )
        need = Need.KEY if len(forces) <= 8 else Need.SPARE
        canvas.label(Label(text, far, UP, GREEN, need))
    for at, value, text in couples[:_MOST_DRAWN]:
        # Turned back, so that the arrow's head is clear of the beam and its line loads.
        side = UP * np.exp(-1.2j * np.sign(value))
        symbols.couple(canvas, axis.at(at, base + 3), value > 0, Pen(GREEN, 1.8), side, radius=24)
        canvas.label(Label(text, axis.at(at, base - 22), UP, GREEN, Need.KEY if len(couples) <= 8 else Need.SPARE))


def draw_bands(canvas: Canvas, axis: Axis, bands: Sequence[Band], unit: str, base: float) -> float:
    """Returns the level of their top."""
    bands = [band for band in bands if band.first or band.last]
    rows = _rows(bands) if len(bands) <= _MOST_DRAWN else None
    if rows is None:
        canvas.heading += f"; {len(bands)} line loads are drawn as their sum"
        return _draw_sum(canvas, axis, bands, unit, base)
    greatest = max((max(abs(band.first), abs(band.last)) for band in bands), default=0.0)
    for index, row in enumerate(rows):
        for band in row:
            values = np.array([band.first, band.last])
            peak = np.abs(values).max()
            height = _BAND * max(peak / greatest, 0.45)
            level, lifts = base - _ROW * index, values.max() <= 0
            if values.min() < 0 < values.max():
                level, height = level - height * -values.min() / np.ptp(values), height * peak / np.ptp(values)
            feet = axis([band.start, band.end]) + 1j * level
            reach = UP * height * (values / peak) * (-1 if lifts else 1)
            load_band(canvas, feet, reach, lifts)
            text = intensity(band.first, band.last, unit) + band.note
            need, at = Need.KEY if len(bands) <= 8 else Need.USEFUL, feet.mean() + 1j * reach.imag.min()
            canvas.label(Label(text, at, UP, GREEN, need, gap=2.5, slide=0.3 * (feet[1] - feet[0])))
    return base - _ROW * len(rows) + (_ROW - _BAND if rows else 0.0)


def _band(load: BeamDistributedLoad, extent: tuple[float, float]) -> Band:
    start, end = extent[0] if load.start is None else load.start, extent[1] if load.end is None else load.end
    first = (load.total or 0.0) / (end - start) if load.value is None else load.value
    return Band(start, end, first, first if load.value_end is None else load.value_end, _note(load))


def _note(load: BeamLoad) -> str:
    label = load.label and shortened(load.label, _LONGEST_LABEL, 11)
    is_band = isinstance(load, BeamDistributedLoad)
    return (f" {load.action}" if load.action else "") + (f": {label}" if label and is_band else "")


def _by_place(loads: Sequence[BeamPointLoad | BeamMomentLoad], unit: str) -> list[tuple[float, float, str]]:
    """Position, sum and text of what acts at each place, greatest first. A few loads that differ are told apart."""
    places: dict[float, list[BeamPointLoad | BeamMomentLoad]] = {}
    for load in loads:
        places.setdefault(load.at, []).append(load)
    found = []
    for at, some in places.items():
        total, parts = sum(load.value for load in some), dict[tuple[LoadAction | None, object, object], float]()
        for load in some:
            key = load.action, load.case, load.group
            parts[key] = parts.get(key, 0.0) + load.value
        if 1 < len(parts) <= _MOST_PARTS and all(load.action for load in some):
            terms = (
                f"{SYMBOLS[combined_as(action)]} {number(value)}" for (action, *_), value in parts.items() if action
            )
            found.append((at, total or max(parts.values()), f"{', '.join(terms)} {unit}"))
        elif len(parts) > 1 and any(case is not None for _, case, _ in parts):
            found.append((at, total or max(parts.values()), f"{len(some)} loads"))
        else:
            note = _note(some[0]) if len(some) == 1 else f" (sum of {len(some)})"
            found.append((at, total, quantity(abs(total), unit) + note))
    return sorted((item for item in found if item[1]), key=lambda item: -abs(item[1]))


def _rows(bands: Sequence[Band]) -> list[list[Band]] | None:
    rows: list[list[Band]] = []
    for band in sorted(bands, key=lambda band: band.start - band.end):
        free = (row for row in rows if all(band.start >= other.end or band.end <= other.start for other in row))
        if (row := next(free, None)) is None:
            rows.append(row := [])
        row.append(band)
    return rows if len(rows) <= _MOST_ROWS else None


def _draw_sum(canvas: Canvas, axis: Axis, bands: Sequence[Band], unit: str, base: float) -> float:
    start, end, first, last = np.array([band[:4] for band in bands]).T
    edges = np.unique([start, end])
    slope = (last - first) / (end - start)
    steps = np.zeros((len(edges), 2))
    for at, sign in ((start, 1), (end, -1)):
        np.add.at(steps, edges.searchsorted(at), sign * np.column_stack([first - slope * start, slope]))
    level, rise = steps.cumsum(axis=0)[:-1].T
    x = np.column_stack([edges[:-1], edges[1:]])
    total = (level[:, None] + rise[:, None] * x).ravel()
    scale = 2 * _BAND / (np.ptp(np.append(total, 0.0)) or 1.0)
    zero = base + scale * min(total.min(), 0.0)
    outline = axis(x.ravel()) + 1j * (zero - scale * total)
    ends = outline[[0, -1]].real + 1j * zero
    canvas.line([ends[0], *outline[:: 1 + len(outline) // 2000], ends[1]], _FINE, TINTS[GREEN])
    places = np.linspace(ends[0].real, ends[1].real, 34)
    tails = places + 1j * np.interp(places, outline.real, outline.imag)
    symbols.arrows(canvas, tails, tails.real + 1j * zero, _FINE, head=4.5)
    peak = np.abs(total).argmax()
    canvas.label(Label(f"up to {quantity(abs(total[peak]), unit)}", outline[peak], UP, GREEN, Need.KEY))
    return base - 2 * _BAND
