"""The stability of timber members. EN 1995-1-1, 6.3."""

from typing import Any

import numpy as np

from tragwerk.catalogue import Material
from tragwerk.catalogue.material import TIMBER_E_OVER_G
from tragwerk.codes.en1995 import equations as eq
from tragwerk.codes.en1995.timber import CODE, bending_terms, ratio, stress_steps
from tragwerk.codes.results import Check, Formula, Picked
from tragwerk.codes.states import Mask, States, present
from tragwerk.sections import SectionArrays


def column_checks(sections: SectionArrays, member: States, material: Material, scope: dict[str, Any]) -> list[Check]:
    """The checks of a column about each axis, alone and with bending. EN 1995-1-1, 6.3.2.

    The buckling factors k_cy and k_cz are left in `scope`, for `ltb_checks`.
    """
    scope["beta_c"] = 0.1 if material.timber_kind == "glulam" else 0.2
    checks = []
    for axis, inertia, length in (("y", sections.Iy, member.buckling_y), ("z", sections.Iz, member.buckling_z)):
        radius = np.sqrt(inertia / sections.A)
        slenderness = np.where(length > 0, length / (np.pi * radius) * np.sqrt(scope["fc0_k"] / scope["E05"]), 0.0)
        k, k_c = eq.column_factor(slenderness, scope["beta_c"])
        scope |= {f"lambda_rel_{axis}": slenderness, f"k_c{axis}": k_c}
        if present(length):
            own = scope | {"L_cr": length, "i": radius, "k": k}
            demand, capacity = scope["sigma_c0_d"] * (length > 0), k_c * scope["f_c0_d"]
            checks.append(Check(f"buckling-{axis}", demand, capacity, "stress", own, _COLUMN[axis], of_member=True))
    slender = (scope["lambda_rel_y"] > 0.3) | (scope["lambda_rel_z"] > 0.3)
    if present(applies := slender & (member.N < 0) & ((member.My != 0) | (member.Mz != 0))):
        checks += [_beam_column_check(scope, axis, other, applies) for axis, other in ("yz", "zy")]
    return checks


def _column_text(values: Picked, axis: str) -> Formula:
    slenderness = f"lambda_rel_{axis}"
    steps = [*stress_steps(values, "c0"), f"{slenderness} = L_cr / (pi * i) * sqrt(fc0_k / E05)"]
    if values[slenderness] > 0.3:
        steps.append(f"k = 0.5 * (1 + beta_c * ({slenderness} - 0.3) + {slenderness}^2)")
        steps.append(f"k_c{axis} = 1 / (k + sqrt(k^2 - {slenderness}^2))")
    return Formula(f"{CODE}, 6.3.2", [*steps, f"utilization = sigma_c0_d / (k_c{axis} * f_c0_d)"])


_COLUMN = {"y": lambda values: _column_text(values, "y"), "z": lambda values: _column_text(values, "z")}


def _beam_column_check(scope: dict[str, Any], axis: str, other: str, applies: Mask) -> Check:
    """Buckling about `axis` with bending about both axes. EN 1995-1-1 (6.23) and (6.24)."""
    bending = ratio(scope, f"m{axis}") + scope["k_m"] * ratio(scope, f"m{other}")
    total = np.where(applies, ratio(scope, "c0") / scope[f"k_c{axis}"] + bending, 0.0)

    def text(values: Picked) -> Formula:
        steps, terms = bending_terms(values, axis)
        total = " + ".join([f"sigma_c0_d / (k_c{axis} * f_c0_d)", *terms])
        clause = f"{CODE}, 6.3.2 ({'6.23' if axis == 'y' else '6.24'})"
        return Formula(clause, [*stress_steps(values, "c0"), *steps, f"utilization = {total}"])

    return Check(f"beam-column-{axis}", total, 1.0, "number", scope, text, of_member=True)


def ltb_checks(
    sections: SectionArrays, member: States, material: Material, scope: dict[str, Any], unbraced: Mask
) -> list[Check]:
    """The checks of lateral-torsional buckling, alone and with compression. EN 1995-1-1, 6.3.3."""
    k_l = eq.length_ratio(member.C1)
    base = k_l * member.unbraced_length
    k_z = np.maximum(eq.added_depths(member.load_height * np.where(member.C2 < 0, -1.0, 1.0)), -0.5 * base / sections.h)
    length = base + k_z * sections.h
    G05 = material.G05 or scope["E05"] / TIMBER_E_OVER_G
    if material.timber_kind in ("glulam", "hardwood"):
        critical = eq.critical_stress(scope["E05"], G05, sections.Iz, sections.It, sections.Wy, length)
        step = "sigma_m_crit = pi * sqrt(E05 * Iz * G05 * It) / (l_ef * Wy)"
    else:
        critical = eq.softwood_critical_stress(scope["E05"], sections.b, sections.h, length)
        step = "sigma_m_crit = 0.78 * b^2 * E05 / (h * l_ef)"
    slenderness = np.where(unbraced, np.sqrt(scope["fm_k"] / critical), 0.0)
    scope |= {"L": member.unbraced_length, "k_l": k_l, "k_z": k_z, "l_ef": length, "sigma_m_crit": critical}
    scope |= {"G05": G05, "Iz": sections.Iz, "It": sections.It}
    scope |= {"lambda_rel_m": slenderness, "k_crit": eq.ltb_factor(slenderness)}

    def text(values: Picked) -> Formula:
        factor = "min(1.56 - 0.75 * lambda_rel_m, 1)" if values["lambda_rel_m"] <= 1.4 else "1 / lambda_rel_m^2"
        steps = ["l_ef = k_l * L + k_z * h", step, "lambda_rel_m = sqrt(fm_k / sigma_m_crit)", f"k_crit = {factor}"]
        return Formula(
            f"{CODE}, 6.3.3", [*steps, *stress_steps(values, "my"), "utilization = sigma_my_d / (k_crit * f_my_d)"]
        )

    demand, capacity = scope["sigma_my_d"] * unbraced, scope["k_crit"] * scope["f_my_d"]
    checks = [Check("lateral-torsional-buckling", demand, capacity, "stress", scope, text, of_member=True)]
    if present(applies := unbraced & (member.N < 0)):
        total = np.where(applies, checks[0].utilization ** 2 + ratio(scope, "c0") / scope["k_cz"], 0.0)
        steps = ["utilization = (sigma_my_d / (k_crit * f_my_d))^2 + sigma_c0_d / (k_cz * f_c0_d)"]
        both = Formula(f"{CODE}, 6.3.3 (6.35)", steps)
        checks.append(Check("beam-column-lateral", total, 1.0, "number", scope, lambda _: both, of_member=True))
    return checks
