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
    sections: SectionArrays, states: States, material: Material, factors: dict[str, Any], *, size_factor: bool
) -> dict[str, Any]:
    """The stresses σ and the design strengths f of every candidate in every state, by their symbols.

    `factors` holds k_mod, k_sys, gamma_M and net_area_ratio. EN 1995-1-1 (2.14).
    """
    glulam, rectangle = material.timber_kind == "glulam", sections.kind == "rectangle"
    if material.timber_kind == "hardwood":
        size_factor &= (material.density_k or np.inf) <= eq.DENSEST_WITH_SIZE_FACTOR
    scope = factors | {name: getattr(sections, name) for name in ("A", "b", "h", "Wy", "Wz")}
    scope |= {"N_Ed": np.abs(states.N), "My_Ed": np.abs(states.My), "Mz_Ed": np.abs(states.Mz), "N": states.N}
    for name, depth in (("k_h", np.maximum(sections.b, sections.h)), ("k_hy", sections.h), ("k_hz", sections.b)):
        # Glulam gains only where it is bent across its laminations.
        gains = size_factor and not (glulam and name == "k_hz")
        scope[name] = np.where(rectangle, eq.size_factor(depth, glulam=glulam), 1.0) if gains else 1.0
    design = factors["k_mod"] * (factors["k_sys"] / factors["gamma_M"])
    for name, field in _STRENGTHS.items():
        scope[field] = getattr(material, field) or np.nan
        scope[f"f_{name}_d"] = design * scope[field] * scope.get(_SIZE_FACTORS.get(name, ""), 1.0)
    scope["sigma_t0_d"] = np.maximum(states.N, 0.0) / (factors["net_area_ratio"] * sections.A)
    scope["sigma_c0_d"] = np.maximum(-states.N, 0.0) / sections.A
    scope |= {"sigma_my_d": scope["My_Ed"] / sections.Wy, "sigma_mz_d": scope["Mz_Ed"] / sections.Wz}
    return scope | {"k_m": np.where(rectangle, 0.7, 1.0), "E05": material.E05 or np.nan}


def strength_step(values: Picked, name: str) -> str:
    """The step of a formula that gives a design strength. `name` is a key of `_STRENGTHS`. EN 1995-1-1 (2.14)."""
    factors = [
        "k_mod",
        *(["k_sys"] if values["k_sys"] != 1 else []),
        *([_SIZE_FACTORS[name]] if name in _SIZE_FACTORS else []),
    ]
    return f"f_{name}_d = {' * '.join(factors)} * {_STRENGTHS[name]} / gamma_M"


def stress_steps(values: Picked, name: str) -> list[str]:
    """The steps of a formula that give a normal stress and its design strength."""
    if name in ("my", "mz"):
        stress = f"M{name[1]}_Ed / W{name[1]}"
    else:
        stress = "N_Ed / (net_area_ratio * A)" if name == "t0" and values["net_area_ratio"] < 1 else "N_Ed / A"
    return [f"sigma_{name}_d = {stress}", strength_step(values, name)]


def bending_terms(values: Picked, leading: str) -> tuple[list[str], list[str]]:
    """The steps and terms of the moments in an interaction, with km on the one that does not lead."""
    axes = [axis for axis in "yz" if values[f"M{axis}_Ed"]]
    steps = [step for axis in axes for step in stress_steps(values, f"m{axis}")]
    return steps, [f"{'' if axis == leading else 'k_m * '}sigma_m{axis}_d / f_m{axis}_d" for axis in axes]


def ratio(scope: dict[str, Any], name: str) -> Any:
    """A stress over its strength; 0 without stress, where the strength need not be known."""
    stress = scope[f"sigma_{name}_d"]
    return np.where(stress > 0, stress / scope[f"f_{name}_d"], 0.0)
