"""The properties of sections that the frames model has no shape for, from their outlines.

Sizes are in m. An outline is a list of (y, z) corners: counter-clockwise around material, clockwise around a hole.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from tragwerk.sections import CrossSection
from tragwerk.wire.sections import BoxSection, CircleSection, RectangleSection, TubeSection, WeldedISection

Shape = RectangleSection | CircleSection | TubeSection | BoxSection | WeldedISection
Outline = Sequence[tuple[float, float]]
_STEPS = 24


@dataclass(frozen=True)
class Figure:
    """A section known by figures that were computed from its dimensions."""

    properties: dict[str, float] = field(default_factory=dict)
    skew: bool = False
    """Whether its principal axes differ from y and z."""
    outlines: Sequence[Outline] = ()


def signed_area(outline: Outline) -> float:
    y, z = np.array(outline).T
    return float(y @ np.roll(z, -1) - z @ np.roll(y, -1)) / 2


def from_outlines(outlines: Sequence[Outline]) -> Shape | Figure:
    """The shape that these outlines draw, or else their properties, without a torsion constant."""
    boxes = [np.array([np.min(outline, axis=0), np.max(outline, axis=0)]) for outline in outlines]
    sizes = [(box[1] - box[0]).tolist() for box in boxes]
    fills = [signed_area(outline) / (b * h) if b * h else 0.0 for outline, (b, h) in zip(outlines, sizes, strict=True)]
    (b, h), count = sizes[0], len(outlines)
    if count == 1 and math.isclose(fills[0], 1):
        return RectangleSection(b=b, h=h)
    if count == 2 and np.allclose(fills, [1, -1]) and np.allclose(boxes[0].sum(0), boxes[1].sum(0), atol=1e-9):
        t, tf = (b - sizes[1][0]) / 2, (h - sizes[1][1]) / 2
        return BoxSection(b=b, h=h, t=t, tf=None if math.isclose(t, tf) else tf)
    return _figure(outlines)


def box_outlines(box: CrossSection) -> list[Outline]:
    b, h, tw, tf = (size or 0.0 for size in (box.b, box.h, box.tw, box.tf))
    corners = ((-1, -1), (1, -1), (1, 1), (-1, 1))
    return [[(y * b / 2, z * h / 2) for y, z in corners], [(y * (b / 2 - tw), z * (h / 2 - tf)) for z, y in corners]]


def i_section(
    h: float, tw: float, top: tuple[float, float], bottom: tuple[float, float], r: float = 0.0
) -> Shape | Figure:
    """`top` and `bottom` are a flange's width and thickness."""
    (bt, tt), (bb, tb) = top, bottom
    if top == bottom and not r:
        return WeldedISection(b=bt, h=h, tw=tw, tf=tt)
    right = [(bb / 2, 0, 0), (bb / 2, tb, 0), (tw / 2, tb, r), (tw / 2, h - tt, r), (bt / 2, h - tt, 0), (bt / 2, h, 0)]
    return _open(_mirrored(right), [top, bottom, (h - tt - tb, tw)])


def tee(h: float, b: float, tf: float, tw: float, r: float = 0.0) -> Figure:
    right = [(tw / 2, 0, 0), (tw / 2, h - tf, r), (b / 2, h - tf, 0), (b / 2, h, 0)]
    return _open(_mirrored(right), [(b, tf), (h - tf, tw)])


def channel(h: float, b: float, tf: float, tw: float, r: float = 0.0) -> Figure:
    corners = [(0, 0, 0), (b, 0, 0), (b, tf, 0), (tw, tf, r), (tw, h - tf, r), (b, h - tf, 0), (b, h, 0), (0, h, 0)]
    return _open(corners, [(b, tf), (b, tf), (h - 2 * tf, tw)])


def lipped_channel(h: float, b: float, t: float, lip: float, r: float = 0.0) -> Figure:
    """`r` is the inner radius of the bends."""
    bend = r + t if r else 0.0
    lower = [(0, 0, bend), (b, 0, bend), (b, lip, 0), (b - t, lip, 0), (b - t, t, r), (t, t, r)]
    corners = [*lower, *((y, h - z, radius) for y, z, radius in reversed(lower))]
    return _open(corners, [(h + 2 * (b + lip) - 4 * t, t)])


def angle(h: float, b: float, tf: float, tw: float, r: float = 0.0) -> Figure:
    return _open([(0, 0, 0), (b, 0, 0), (b, tf, 0), (tw, tf, r), (tw, h, 0), (0, h, 0)], [(b, tf), (h - tf, tw)])


def zed(h: float, b: float, tf: float, tw: float, r: float = 0.0) -> Figure:
    lower = [(-tw / 2, 0, 0), (b - tw / 2, 0, 0), (b - tw / 2, tf, 0), (tw / 2, tf, r)]
    return _open([*lower, *((-y, h - z, radius) for y, z, radius in lower)], [(b, tf), (b, tf), (h - 2 * tf, tw)])


def hollow_rectangle(h: float, b: float, t: float, r_out: float = 0.0, r_in: float = 0.0) -> Shape | Figure:
    if not r_out and not r_in:
        return BoxSection(b=b, h=h, t=t)
    require(2 * t < min(b, h))
    outer = _rounded([(y * b / 2, z * h / 2, r_out) for y, z in ((-1, -1), (1, -1), (1, 1), (-1, 1))])
    inner = _rounded([(y * (b / 2 - t), z * (h / 2 - t), r_in) for y, z in ((-1, -1), (-1, 1), (1, 1), (1, -1))])
    # Bredt's formula, along the middle of the wall.
    r = (r_out + r_in) / 2
    enclosed, around = (b - t) * (h - t) - (4 - math.pi) * r**2, 2 * (b + h - 2 * t) - 2 * (4 - math.pi) * r
    return _figure([outer, inner], It=4 * enclosed**2 * t / around + around * t**3 / 3)


def rounded_rectangle(h: float, b: float, r: float) -> Figure:
    require(0 <= 2 * r <= min(b, h))
    return _figure([_rounded([(y * b / 2, z * h / 2, r) for y, z in ((-1, -1), (1, -1), (1, 1), (-1, 1))])])


def ellipse(h: float, b: float) -> Figure:
    area = math.pi * b * h / 4
    bending = {"Iy": area * h**2 / 16, "Iz": area * b**2 / 16, "Wy": area * h / 8, "Wz": area * b / 8}
    return Figure({"A": area, "It": area * (b * h) ** 2 / (4 * (b**2 + h**2)), "h": h, "b": b, **bending})


def require(possible: bool) -> None:
    if not possible:
        raise ValueError("impossible dimensions")


def _mirrored(right: Sequence[tuple[float, float, float]]) -> list[tuple[float, float, float]]:
    return [*right, *((-y, z, r) for y, z, r in reversed(right))]


def _open(corners: Sequence[tuple[float, float, float]], plates: Sequence[tuple[float, float]]) -> Figure:
    """The torsion constant is the sum of those of the plates, which errs low."""
    sides = [sorted(plate) for plate in plates]
    require(all(short > 0 for short, _ in sides))
    torsion = sum(b * t**3 * (1 / 3 - 0.21 * t / b * (1 - (t / b) ** 4 / 12)) for t, b in sides)
    return _figure([_rounded(corners)], It=torsion)


def _rounded(corners: Sequence[tuple[float, float, float]]) -> Outline:
    """An outline with right angles only, each rounded to the radius that follows its coordinates."""
    points = np.array(corners, dtype=float)[:, :2]
    outline: list[tuple[float, float]] = []
    for index, (y, z, radius) in enumerate(corners):
        if not radius:
            outline.append((y, z))
            continue
        back, ahead = (np.sign(points[(index + step) % len(points)] - points[index]) * radius for step in (-1, 1))
        for turn in np.linspace(0, math.pi / 2, _STEPS):
            y, z = points[index] + back * (1 - math.sin(turn)) + ahead * (1 - math.cos(turn))
            outline.append((y, z))
    return outline


def _figure(outlines: Sequence[Outline], **known: float) -> Figure:
    """By Green's theorem."""
    corners = np.concatenate([np.array(outline) for outline in outlines])
    following = np.concatenate([np.roll(outline, -1, axis=0) for outline in outlines])
    twice = corners[:, 0] * following[:, 1] - following[:, 0] * corners[:, 1]
    area = float(twice.sum()) / 2
    require(area > 0)
    centroid = twice @ (corners + following) / (6 * area)
    (y0, z0), (y1, z1) = (corners - centroid).T, (following - centroid).T
    twice = y0 * z1 - y1 * z0
    iy, iz = (float(twice @ (u * u + u * v + v * v)) / 12 for u, v in ((z0, z1), (y0, y1)))
    require(min(iy, iz) > 0)
    product = float(twice @ (y0 * z1 + 2 * y0 * z0 + 2 * y1 * z1 + y1 * z0)) / 24
    moduli = {"Wy": iy / float(abs(z0).max()), "Wz": iz / float(abs(y0).max())}
    sizes = {"h": float(np.ptp(z0)), "b": float(np.ptp(y0))}
    skew = abs(product) > 0.02 * math.sqrt(iy * iz)
    return Figure({"A": area, "Iy": iy, "Iz": iz, **moduli, **sizes, **known}, skew, outlines)
