"""Sections from their dimensions. The caller has checked that the dimensions are possible."""

import math
from typing import Any

from tragwerk.sections import outlines, torsion
from tragwerk.sections.derived import completed
from tragwerk.sections.polygons import area_moments, moment_above, rounded, transposed
from tragwerk.sections.section import CrossSection, SectionKind

# With this many sides to a quarter circle, a rounded corner is right to four digits.
_SEGMENTS = 64


def rectangle(b: float, h: float) -> CrossSection:
    It, Wt = torsion.solid_rectangle(b, h)
    return _symmetric("rectangle", _label("rectangle", b, h), b, h, [(b, h, 0.0, 0.0)], It=It, Wt=Wt)


def circle(d: float) -> CrossSection:
    return _round("circle", _label("circle", d), d, d / 2, Wt=math.pi * d**3 / 16)


def tube(d: float, t: float) -> CrossSection:
    return _round("round-hollow", _label("tube", d, t), d, t, t=t)


def box(b: float, h: float, tw: float, tf: float) -> CrossSection:
    plates = [(b, tf, 0.0, side * (h - tf) / 2) for side in (1, -1)]
    plates += [(tw, h - 2 * tf, side * (b - tw) / 2, 0.0) for side in (1, -1)]
    label = _label("box", b, h, tw) if tw == tf else _label("box", b, h, tw, tf)
    return _symmetric(
        "box", label, b, h, plates, tw=tw, tf=tf, t=tw if tw == tf else None, It=torsion.box(b, h, tw, tf)
    )


def welded_i(b: float, h: float, tw: float, tf: float) -> CrossSection:
    web = h - 2 * tf
    plates = [(b, tf, 0.0, (h - tf) / 2), (b, tf, 0.0, (tf - h) / 2), (tw, web, 0.0, 0.0)]
    It = torsion.thin_plates((b, tf), (b, tf), (web, tw))
    warping = tf * b**3 * (h - tf) ** 2 / 24
    label = _label("welded I", b, h, tw, tf)
    return _symmetric("welded-i", label, b, h, plates, tw=tw, tf=tf, r1=0.0, It=It, Iw=warping)


def tee(b: float, h: float, tw: float, tf: float) -> CrossSection:
    """A tee of two plates, with its flange on top."""
    stem = h - tf
    flange_area, stem_area = b * tf, stem * tw
    area = flange_area + stem_area
    cz = (flange_area * (h - tf / 2) + stem_area * stem / 2) / area
    Iy = (flange_area * tf**2 + stem_area * stem**2) / 12 + flange_area * stem_area / area * (h / 2) ** 2
    Iz = (flange_area * b**2 + stem_area * tw**2) / 12
    # The plastic axis halves the area, so it lies in the larger plate.
    larger, smaller, width = (flange_area, stem_area, b) if flange_area > stem_area else (stem_area, flange_area, tw)
    section = CrossSection(
        id=_label("tee", b, h, tw, tf),
        kind="tee",
        b=b,
        h=h,
        tw=tw,
        tf=tf,
        r1=0.0,
        A=area,
        cz=cz,
        Iy=Iy,
        Iz=Iz,
        Wy=Iy / max(cz, h - cz),
        Wz=2 * Iz / b,
        Wpl_y=smaller * h / 2 + (larger**2 - smaller**2) / (4 * width),
        Wpl_z=(flange_area * b + stem_area * tw) / 4,
        It=torsion.thin_plates((b, tf), (stem, tw)),
    )
    return completed(section)


def corner_radii(t: float, *, cold_formed: bool) -> tuple[float, float]:
    """The outer and the inner corner radius with which EN 10219-2 (cold-formed) and EN 10210-2 calculate a tube."""
    if not cold_formed:
        return 1.5 * t, t
    outer = 2.0 if t <= 0.006 else 2.5 if t <= 0.010 else 3.0
    return outer * t, (outer - 1) * t


def cold_formed_hollow(b: float, h: float, t: float) -> CrossSection:
    """A rectangular tube with the corners of EN 10219-2, as far as its sides have room for them."""
    r_out = min(corner_radii(t, cold_formed=True)[0], b / 2, h / 2)
    rings = [rounded(ring, _SEGMENTS) - (b / 2, h / 2) for ring in outlines.hollow(h, b, t, t, r_out, r_out - t)]
    section = CrossSection(
        id=_label("cold-formed tube", b, h, t),
        kind="rectangular-hollow",
        cold_formed=True,
        b=b,
        h=h,
        t=t,
        r_out=r_out,
        r_in=r_out - t,
        Wpl_y=2 * moment_above(rings, 0.0, z_power=1),
        Wpl_z=2 * moment_above(transposed(rings), 0.0, z_power=1),
        It=torsion.hollow_rectangle(b, h, t, r_out - t / 2),
        **area_moments(rings).named("A Iy Iz Wy Wz"),
    )
    return completed(section)


def _label(name: str, *sizes: float) -> str:
    return f"{name} {' × '.join(f'{size * 1000:.6g}' for size in sizes)} mm"


def _symmetric(
    kind: SectionKind, label: str, b: float, h: float, plates: list[tuple[float, float, float, float]], **more: Any
) -> CrossSection:
    """A doubly symmetric section of plates (width, height, y, z), each centred on an axis or wholly beside it."""
    Iy = sum(w * d * (d**2 / 12 + z**2) for w, d, _, z in plates)
    Iz = sum(w * d * (w**2 / 12 + y**2) for w, d, y, _ in plates)
    section = CrossSection(
        id=label,
        kind=kind,
        b=b,
        h=h,
        A=sum(w * d for w, d, _, _ in plates),
        Iy=Iy,
        Iz=Iz,
        Wy=2 * Iy / h,
        Wz=2 * Iz / b,
        Wpl_y=sum(w * d * (abs(z) or d / 4) for w, d, _, z in plates),
        Wpl_z=sum(w * d * (abs(y) or w / 4) for w, d, y, _ in plates),
        **more,
    )
    return completed(section)


def _round(kind: SectionKind, label: str, d: float, wall: float, **more: Any) -> CrossSection:
    # Factored, so that a very thin wall is not lost in a difference of powers.
    bore = d - 2 * wall
    area = math.pi * wall * (d - wall)
    inertia = area * (d**2 + bore**2) / 16
    elastic, plastic = 2 * inertia / d, wall * (d**2 + d * bore + bore**2) / 3
    more |= {"Iy": inertia, "Iz": inertia, "Wy": elastic, "Wz": elastic, "Wpl_y": plastic, "Wpl_z": plastic}
    return completed(CrossSection(id=label, kind=kind, b=d, h=d, A=area, It=2 * inertia, **more))
