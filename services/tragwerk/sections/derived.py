"""The figures that follow from a section's dimensions and main properties, or from its outline."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from tragwerk.mechanics.arrays import Floats
from tragwerk.sections.outlines import flange_of
from tragwerk.sections.polygons import area_moments, moment_above, moments_above, transposed, widths
from tragwerk.sections.section import Composition, CrossSection
from tragwerk.sections.torsion import enclosed_area

_LEVELS = (np.arange(200) + 0.5) / 200
_CLEARLY_LESS = 0.95
_ROUND_OFF = 1e-7


def completed(section: CrossSection) -> CrossSection:
    """The section with its shear areas, shear centre and the like. Figures that it has already are kept."""
    s: Any = section  # Each kind has the dimensions that its formulas use.
    figures = {"cy": s.b / 2, "cz": s.h / 2, "y0": 0.0, "z0": 0.0}
    figures |= {"Iyz": 0.0, "Iu": max(s.Iy, s.Iz), "Iv": min(s.Iy, s.Iz)}
    figures |= _BY_KIND[section.kind](s)
    missing: dict[str, Any] = {name: value for name, value in figures.items() if getattr(section, name) is None}
    return replace(section, **missing)


def of_outline(composition: Composition) -> CrossSection:
    """The section with this metal. Its shear areas for deformation are those for the stress."""
    rings = composition.rings
    m = area_moments(rings)
    along_z = _shear_stress_area(rings, m.Iy, m.bottom, m.top)
    along_y = _shear_stress_area(transposed(rings), m.Iz, m.left, m.right)
    return CrossSection(
        id="polygon",
        kind="polygon",
        composition=composition,
        cy=m.left,
        cz=m.bottom,
        Iyz=m.Iyz if abs(m.Iyz) > _ROUND_OFF * m.Iu else 0.0,
        Ay=along_y,
        Az=along_z,
        shear_stress_area=along_z,
        shear_stress_area_y=along_y,
        **m.named("A b h Iy Iz Iu Iv Wy Wz"),
    )


def _shear_stress_area(rings: list[Floats], inertia: float, below: float, above: float) -> float | None:
    """I t / S at the centroid, or at a narrower level where it is clearly less; None without metal at the centroid."""
    height, extent = below + above, float(np.ptp(np.concatenate(rings)[:, 0]))
    width = float(widths(rings, np.array([-1e-12, 1e-12]) * height).min())
    if width < _ROUND_OFF * extent:
        return None
    at_centroid = inertia * width / moment_above(rings, 0.0, z_power=1)
    levels = height * _LEVELS - below
    t, S = widths(rings, levels), moments_above(rings, levels, z_power=1)
    least = float(np.min(inertia * t / S, where=t > _ROUND_OFF * extent, initial=np.inf))
    return least if least < _CLEARLY_LESS * at_centroid else at_centroid


def _fillet_end(s: Any) -> float:
    """The distance from a flange's outer face to where the fillet meets the web."""
    flange = flange_of(s)
    root = flange.thickness(s.b - s.tw if s.kind == "channel" else (s.b - s.tw) / 2)
    return root + flange.root_radius * (math.hypot(1, flange.slope) - flange.slope)


def _flanged(s: Any) -> dict[str, float]:
    return {
        "k": _fillet_end(s),
        "thickness": max(s.tf, s.tw),
        "Wt": s.It / max(s.tf, s.tw),
        "Ay": 5 / 6 * 2 * s.b * s.tf,
        "Az": s.h * s.tw,
        "shear_stress_area": 2 * s.Iy * s.tw / s.Wpl_y,
        "shear_stress_area_y": 2 * s.Iz / (s.b - (s.cy or s.b / 2)) ** 2,
    }


def _tee(s: Any) -> dict[str, float]:
    # The shear stress peaks at the centroid, or at the top of the stem if the centroid lies in the flange.
    below = min(s.cz, s.h - s.tf)
    return _flanged(s) | {
        "Iw": (s.b * s.tf) ** 3 / 144 + ((s.h - s.tf / 2) * s.tw) ** 3 / 36,
        "z0": abs(s.h - s.tf / 2 - s.cz),
        "Ay": 5 / 6 * s.b * s.tf,
        "Az": 5 / 6 * s.h * s.tw,
        "shear_stress_area": s.Iy / (below * (s.cz - below / 2)),
    }


def _channel(s: Any) -> dict[str, float]:
    flange, web = s.b - s.tw / 2, s.h - s.tf
    behind_web = 3 * flange**2 * s.tf / (6 * flange * s.tf + web * s.tw)
    return _flanged(s) | {"y0": behind_web + s.cy - s.tw / 2}


def _angle(s: Any) -> dict[str, float]:
    return {
        "tw": s.t,
        "tf": s.t,
        "k": s.t + s.r1,
        "thickness": s.t,
        "Iyz": -math.sqrt((s.Iy - s.Iv) * (s.Iz - s.Iv)),
        "Iw": s.t**3 / 36 * ((s.h - s.t / 2) ** 3 + (s.b - s.t / 2) ** 3),
        "Wt": s.It / s.t,
        "y0": s.cy - s.t / 2,
        "z0": s.cz - s.t / 2,
        "Ay": 5 / 6 * s.b * s.t,
        "Az": 5 / 6 * s.h * s.t,
        "shear_stress_area": 2 * s.Iy / (s.h - s.cz) ** 2,
        "shear_stress_area_y": 2 * s.Iz / (s.b - s.cy) ** 2,
    }


def _closed(s: Any) -> dict[str, float]:
    tw, tf = s.t or s.tw, s.t or s.tf
    return {
        "tw": tw,
        "tf": tf,
        "thickness": max(tw, tf),
        "Iw": 0.0,
        "shear_stress_area": 4 * s.Iy * tw / s.Wpl_y,
        "shear_stress_area_y": 4 * s.Iz * tf / s.Wpl_z,
    }


def _round_hollow(s: Any) -> dict[str, float]:
    return _closed(s) | {"Wt": 2 * s.It / s.h, "Ay": s.A / 2, "Az": s.A / 2}


def _rectangular_hollow(s: Any) -> dict[str, float]:
    figures = _closed(s)
    tw, tf = figures["tw"], figures["tf"]
    enclosed = enclosed_area(s.b, s.h, tw, tf, ((s.r_out or 0.0) + (s.r_in or 0.0)) / 2)
    return figures | {"Wt": 2 * enclosed * min(tw, tf), "Ay": 2 * (s.b - tw) * tf, "Az": 2 * (s.h - tf) * tw}


def _solid(s: Any, deformation: float, stress: float) -> dict[str, float]:
    return {
        "thickness": min(s.b, s.h),
        "Iw": 0.0,
        "Ay": deformation * s.A,
        "Az": deformation * s.A,
        "shear_stress_area": stress * s.A,
        "shear_stress_area_y": stress * s.A,
    }


def _rectangle(s: Any) -> dict[str, float]:
    return _solid(s, 5 / 6, 2 / 3)


def _circle(s: Any) -> dict[str, float]:
    return _solid(s, 9 / 10, 3 / 4)


_BY_KIND = {
    "i": _flanged,
    "welded-i": _flanged,
    "tee": _tee,
    "channel": _channel,
    "angle": _angle,
    "round-hollow": _round_hollow,
    "rectangular-hollow": _rectangular_hollow,
    "box": _rectangular_hollow,
    "rectangle": _rectangle,
    "circle": _circle,
}
