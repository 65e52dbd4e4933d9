"""Design strengths and stresses, which all checks of timber share."""

from typing import Any

import numpy as np

from tragwerk.catalogue import Material
from tragwerk.codes.en1995 import equations as eq
from tragwerk.codes.results import Picked
from tragwerk.codes.states import States
from tragwerk.sections import SectionArrays

CODE = "EN 1995-1-1"
_STRENGTHS = {"t0": "ft0_k", "c0": "fc0_k", "c90": "fc90_k", "v": "fv_k", "my": "fm_k", "mz": "fm_k"}
_SIZE_FACTORS = {"t0": "k_h", "my": "k_hy", "mz": "k_hz"}


def timber_scope(
    s: SectionArrays, states: States, material: Material, factors: dict[str, Any], *, size_factor: bool
) -> dict[str, Any]:
    """`factors` holds k_mod, k_sys, gamma_M and net_area_ratio."""
    glulam, rectangle = material.kind == "glulam", s.kind == "rectangle"
    scope = factors | {name: getattr(s, name) for name in ("A", "b", "h", "Wy", "Wz")}
    scope |= {"N_Ed": np.abs(states.N), "My_Ed": np.abs(states.My), "Mz_Ed": np.abs(states.Mz), "N": states.N}
    for name, depth in (("k_h", np.maximum(s.b, s.h)), ("k_hy", s.h), ("k_hz", s.b)):
        # Glulam gains only where it is bent across its laminations.
        gains = size_factor and not (glulam and name == "k_hz")
        scope[name] = np.where(rectangle, eq.size_factor(depth, glulam=glulam), 1.0) if gains else 1.0
    design = factors["k_mod"] * (factors["k_sys"] / factors["gamma_M"])
    for name, field in _STRENGTHS.items():
        scope[field] = getattr(material, field) or np.nan
        scope[f"f_{name}_d"] = design * scope[field] * scope.get(_SIZE_FACTORS.get(name, ""), 1.0)
    scope["sigma_t0_d"] = np.maximum(states.N, 0.0) / (factors["net_area_ratio"] * s.A)
    scope["sigma_c0_d"] = np.maximum(-states.N, 0.0) / s.A
    scope |= {"sigma_my_d": scope["My_Ed"] / s.Wy, "sigma_mz_d": scope["Mz_Ed"] / s.Wz}
    return scope | {"k_m": np.where(rectangle, 0.7, 1.0), "E05": material.E05 or np.nan}


def strength_step(v: Picked, name: str) -> str:
    """(2.14), for a key of `_STRENGTHS`."""
    factors = [
        "k_mod",
        *(["k_sys"] if v["k_sys"] != 1 else []),
        *([_SIZE_FACTORS[name]] if name in _SIZE_FACTORS else []),
    ]
    return f"f_{name}_d = {' * '.join(factors)} * {_STRENGTHS[name]} / gamma_M"


def stress_steps(v: Picked, name: str) -> list[str]:
    """A normal stress and its design strength."""
    if name in ("my", "mz"):
        stress = f"M{name[1]}_Ed / W{name[1]}"
    else:
        stress = "N_Ed / (net_area_ratio * A)" if name == "t0" and v["net_area_ratio"] < 1 else "N_Ed / A"
    return [f"sigma_{name}_d = {stress}", strength_step(v, name)]


def bending_terms(v: Picked, leading: str) -> tuple[list[str], list[str]]:
    """The steps and terms of the moments in an interaction, with km on the one that does not lead."""
    axes = [axis for axis in "yz" if v[f"M{axis}_Ed"]]
    steps = [step for axis in axes for step in stress_steps(v, f"m{axis}")]
    return steps, [f"{'' if axis == leading else 'k_m * '}sigma_m{axis}_d / f_m{axis}_d" for axis in axes]


def ratio(scope: dict[str, Any], name: str) -> Any:
    """A stress over its strength; 0 without stress, where the strength need not be known."""
    stress = scope[f"sigma_{name}_d"]
    return np.where(stress > 0, stress / scope[f"f_{name}_d"], 0.0)
