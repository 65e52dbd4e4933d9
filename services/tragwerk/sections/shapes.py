"""Sections from their dimensions, with sharp corners. The caller has checked that the dimensions are possible."""

import math
from typing import Any

from tragwerk.sections.derived import completed
from tragwerk.sections.section import CrossSection, SectionKind

_ODD_FIFTH_POWERS = 1.0045237627951396  # Σ 1 / n⁵ over odd n


def rectangle(b: float, h: float) -> CrossSection:
    torsion, torsion_modulus = _saint_venant(max(b, h), min(b, h))
    return _symmetric("rectangle", _label("rectangle", b, h), b, h, [(b, h, 0.0, 0.0)], It=torsion, Wt=torsion_modulus)


def circle(d: float) -> CrossSection:
    return _round("circle", _label("circle", d), d, d / 2, Wt=math.pi * d**3 / 16)


def tube(d: float, t: float) -> CrossSection:
    return _round("round-hollow", _label("tube", d, t), d, t, t=t)


def box(b: float, h: float, tw: float, tf: float) -> CrossSection:
    plates = [(b, tf, 0.0, side * (h - tf) / 2) for side in (1, -1)]
    plates += [(tw, h - 2 * tf, side * (b - tw) / 2, 0.0) for side in (1, -1)]
    bredt = 2 * ((b - tw) * (h - tf)) ** 2 / ((b - tw) / tf + (h - tf) / tw)
    label = _label("box", b, h, tw) if tw == tf else _label("box", b, h, tw, tf)
    return _symmetric("box", label, b, h, plates, tw=tw, tf=tf, t=tw if tw == tf else None, It=bredt)


def welded_i(b: float, h: float, tw: float, tf: float) -> CrossSection:
    web = h - 2 * tf
    plates = [(b, tf, 0.0, (h - tf) / 2), (b, tf, 0.0, (tf - h) / 2), (tw, web, 0.0, 0.0)]
    torsion = (2 * max(b, tf) * min(b, tf) ** 3 + max(web, tw) * min(web, tw) ** 3) / 3
    warping = tf * b**3 * (h - tf) ** 2 / 24
    label = _label("welded I", b, h, tw, tf)
    return _symmetric("welded-i", label, b, h, plates, tw=tw, tf=tf, r1=0.0, It=torsion, Iw=warping)


def _label(name: str, *sizes: float) -> str:
    return f"{name} {' × '.join(f'{size * 1000:.6g}' for size in sizes)} mm"


def _symmetric(
    kind: SectionKind, label: str, b: float, h: float, plates: list[tuple[float, float, float, float]], **more: Any
) -> CrossSection:
    """Plates are (width, height, y, z). Each is centred on an axis or lies wholly to one side of it."""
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


def _saint_venant(long: float, short: float) -> tuple[float, float]:
    """A rectangle's torsion constant and modulus, from the series solution."""
    decay = {n: math.exp(-n * math.pi * long / (2 * short)) for n in range(1, 20, 2)}
    tanh_sum = _ODD_FIFTH_POWERS - sum(2 * q**2 / (1 + q**2) / n**5 for n, q in decay.items())
    sech_sum = sum(2 * q / (1 + q**2) / n**2 for n, q in decay.items())
    constant = long * short**3 / 3 * (1 - 192 / math.pi**5 * short / long * tanh_sum)
    return constant, constant / (short * (1 - 8 / math.pi**2 * sech_sum))
