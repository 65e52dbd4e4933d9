"""The resistance of cross-sections to forces that act together. EN 1993-1-1, 6.2.7 to 6.2.10."""

from typing import Any

import numpy as np

from tragwerk.codes.en1993 import equations as eq
from tragwerk.codes.en1993.choices import CODE, Choices
from tragwerk.codes.en1993.classes import ClassifiedSections, area_symbol, modulus_symbol
from tragwerk.codes.en1993.resistance import fracture_resistance
from tragwerk.codes.en1993.shear import SLIGHT_TORSION, shear_area
from tragwerk.codes.results import Check, Formula, Picked
from tragwerk.codes.states import States, Values, present
from tragwerk.mechanics.arrays import Floats

Remaining = dict[str, Values]
"""The shares of the resistance that are left: `k_V_N`, `k_V_y` and `k_V_z` to N, My and Mz by shear, whose greater
reduction is `rho`, and `k_T` to all of them by torsion."""


def remaining_after_shear(sections: ClassifiedSections, along_z: Values, along_y: Values, eta: float) -> Remaining:
    """The shares that are left where each shear area keeps 1 - ρ of its strength.

    `along_z` and `along_y` are the utilizations in shear. A moment loses the share of the webs or of the flanges, as
    in (6.30) and in EN 1993-1-5 (7.1). An axial force loses that of the whole shear area, by 6.2.10(3).
    """
    if not (present(along_z > 0.5) or present(along_y > 0.5)):
        return {"rho": 0.0, "k_V_N": 1.0, "k_V_y": 1.0, "k_V_z": 1.0}
    rho_z, rho_y = eq.shear_reduction(along_z), eq.shear_reduction(along_y)
    rho = np.maximum(rho_z, rho_y)

    def left(share_z: Floats, share_y: Floats) -> Floats:
        """Where the two shares overlap, the greater ρ holds."""
        lost = rho_z * share_z + rho_y * share_y - np.minimum(rho_z, rho_y) * (share_z + share_y - 1)
        return np.asarray(1 - np.where(sections.is_plated, lost, rho))

    webs = sections.web_count * sections.web_height * sections.tw
    area_z = np.clip(shear_area(sections, "z", eta), webs, sections.A)
    area_y = np.clip(shear_area(sections, "y", eta), sections.A - webs, sections.A)
    remaining: Remaining = {"rho": rho, "k_V_N": left(area_z / sections.A, area_y / sections.A)}
    for axis in "yz":
        share = _share_of_webs(sections, webs, axis)
        remaining[f"k_V_{axis}"] = left(share, 1 - share)
    return remaining


def _share_of_webs(sections: ClassifiedSections, webs: Floats, axis: str) -> Floats:
    """The webs' share of the plastic moment, with flanges of class 4 at their effective width. `webs` is an area."""
    lost: Values = 0.0
    if effective := sections.effective_sections.get(axis):
        lost = np.where(sections.bending_class[axis] == 4, 2 * effective["A_f_lost"] * effective["z_f"], 0.0)
    if axis == "y":
        share = webs * sections.web_height / 4 / (sections.Wpl_y - lost)
    else:
        arm = np.where(sections.is_rhs_or_box, (sections.b - sections.tw) / 2, sections.tw / 4)
        share = (webs * arm - lost) / (sections.Wpl_z - lost)
    return np.asarray(np.clip(share, 0.0, 1.0))


def remaining_after_torsion(torsion: Check | None) -> Remaining:
    """The share `k_T` that is left, since torsion shears every wall. 6.2.7(5)."""
    if torsion is None:
        return {"k_T": 1.0}
    share = np.where(torsion.utilization > SLIGHT_TORSION, eq.strength_beside_torsion(torsion.utilization), 1.0)
    return {"k_T": share, "T_Ed": torsion.demand, "T_Rd": torsion.capacity}


def bending_shear_check(bending: Check, axis: str, remaining: Remaining) -> Check:
    """The check `bending` again, with the resistance that a high shear leaves. 6.2.8."""
    share = remaining[f"k_V_{axis}"]
    capacity = share * bending.capacity
    scope = {**bending.scope, **remaining, "M_V_Rd": capacity}
    text = Formula(f"{CODE}, 6.2.8", [f"M_V_Rd = k_V_{axis} * M_c_Rd", "utilization = M_Ed / M_V_Rd"], ["rho"])
    return Check(f"{bending.name}-shear", bending.demand * (share < 1), capacity, "moment", scope, lambda _: text)


def combined_check(
    sections: ClassifiedSections, states: States, remaining: Remaining, choices: Choices, net_area_ratio: Values
) -> Check:
    """The cross-section under axial force and moments, with what shear and torsion leave. 6.2.9 and 6.2.10.

    The linear sum of 6.2.1(7) holds too, and keeps the result finite past the squash load.
    """
    N, My, Mz = np.abs(states.N), np.abs(states.My), np.abs(states.Mz)
    section_class = sections.combined_class(states)
    area = sections.A
    if present(states.N < 0):
        area = np.where((section_class == 4) & (states.N < 0), sections.effective_area, area)
    strength = remaining["k_T"] * sections.fy / choices.gamma_M0
    N_Rd = remaining["k_V_N"] * area * strength
    if present(fractures := (net_area_ratio < 1) & (states.N > 0)):
        N_Rd = np.where(fractures, np.minimum(N_Rd, fracture_resistance(sections, choices, net_area_ratio)), N_Rd)
    My_Rd, Mz_Rd = (remaining[f"k_V_{axis}"] * sections.modulus(axis, section_class) * strength for axis in "yz")
    n, m_y, m_z = N / N_Rd, np.where(My > 0, My / My_Rd, 0.0), np.where(Mz > 0, Mz / Mz_Rd, 0.0)
    linear = n + np.where(sections.is_round, np.hypot(m_y, m_z), m_y + m_z)
    scope = sections.scope | remaining | _plastic_interaction(sections, n, m_y, m_z)
    bent, twisted = (My > 0) | (Mz > 0), remaining["k_T"] < 1
    plastic = bent & (section_class <= 2) & ~sections.is_channel & (n < 1) & (scope["plastic"] < linear)
    together = (N > 0) & (bent | twisted | (remaining["rho"] > 0)) | (My > 0) & (Mz > 0) | bent & twisted
    scope |= {"N_Ed": N, "My_Ed": My, "Mz_Ed": Mz, "N_Rd": N_Rd, "My_Rd": My_Rd, "Mz_Rd": Mz_Rd, "n": n}
    scope |= {"class": section_class, "A_eff": area, "gamma_M0": choices.gamma_M0}
    scope |= {"MN_y_Rd": scope["left_y"] * My_Rd, "MN_z_Rd": scope["left_z"] * Mz_Rd}

    def text(values: Picked) -> Formula:
        axes = [axis for axis in "yz" if values[f"M{axis}_Ed"]]
        steps, by_torsion, beside = [], "", " and 6.2.10" if values["rho"] else ""
        if values["k_T"] < 1:
            steps, by_torsion = ["k_T = sqrt(max(1 - (T_Ed / T_Rd)^2, 0.01))"], "k_T * "
            beside += ", with 6.2.7(5)"
        reduced = {name: by_torsion + (f"k_V_{name} * " if values["rho"] else "") for name in "Nyz"}
        if not values.of(fractures):
            steps.append(f"N_Rd = {reduced['N']}{area_symbol(values)} * fy / gamma_M0")
        steps += [f"M{axis}_Rd = {reduced[axis]}{modulus_symbol(values, axis)} * fy / gamma_M0" for axis in axes]
        steps.append("n = N_Ed / N_Rd")
        also = (*sections.evidence(values), *(["rho"] if values["rho"] else []))
        if values.of(plastic):
            return Formula(f"{CODE}, 6.2.9.1{beside}", steps + _plastic_steps(sections, values, axes), also)
        terms = [f"M{axis}_Ed / M{axis}_Rd" for axis in axes]
        if len(axes) == 2 and values.of(sections.is_round):
            terms = [f"sqrt(({terms[0]})^2 + ({terms[1]})^2)"]
        clause = {3: "6.2.9.2", 4: "6.2.9.3"}.get(int(values["class"]), "6.2.1(7)")
        return Formula(f"{CODE}, {clause}{beside}", [*steps, "utilization = " + " + ".join(["n", *terms])], also)

    total = np.where(together, np.where(plastic, scope["plastic"], linear), 0.0)
    return Check("combined", total, 1.0, "number", scope, text)


def _plastic_interaction(sections: ClassifiedSections, n: Floats, m_y: Floats, m_z: Floats) -> dict[str, Any]:
    """The left-hand side `plastic` of (6.31) and (6.41), from each force over its own resistance. 6.2.9.1."""
    a, a_f = (
        np.minimum(1 - 2 * sections.b * sections.tf / sections.A, 0.5),
        np.minimum(1 - 2 * sections.h * sections.tw / sections.A, 0.5),
    )
    left_y, left_z = eq.moment_with_axial(n, a), eq.weak_moment_with_axial(n, a)
    alpha: Values = 2.0
    beta: Values = np.maximum(5 * n, 1.0)
    if not sections.is_i.all():
        unplated = 1 - n ** np.where(sections.is_bar, 2.0, 1.7)
        left_y = np.where(sections.is_plated, left_y, unplated)
        left_z = np.where(
            sections.is_i, left_z, np.where(sections.is_rhs_or_box, eq.moment_with_axial(n, a_f), unplated)
        )
        alpha = np.where(sections.is_rhs_or_box, eq.hollow_exponent(n), np.where(sections.is_bar, 1.0, 2.0))
        beta = np.where(sections.is_i, beta, alpha)
    r_y, r_z = m_y / left_y, m_z / left_z
    both = np.where((m_y > 0) & (m_z > 0), r_y**alpha + r_z**beta, 0.0)
    plastic = np.maximum(np.maximum(r_y, r_z), both)
    return {"a": a, "a_f": a_f, "left_y": left_y, "left_z": left_z, "alpha": alpha, "beta": beta, "plastic": plastic}


def _plastic_steps(sections: ClassifiedSections, values: Picked, axes: list[str]) -> list[str]:
    """The steps of the formula for `_plastic_interaction`."""
    steps = []
    if values.of(sections.is_i) or (values.of(sections.is_rhs_or_box) and "y" in axes):
        steps.append("a = min(1 - 2 * b * tf / A, 0.5)")
    for axis in axes:
        if not values.of(sections.is_plated):
            left = "(1 - n^2)" if values.of(sections.is_bar) else "(1 - n^1.7)"
        elif axis == "y":
            left = "min((1 - n) / (1 - 0.5 * a), 1)"
        elif values.of(sections.is_i):
            left = "(1 - (max(n - a, 0) / (1 - a))^2)"
        else:
            steps.append("a_f = min(1 - 2 * h * tw / A, 0.5)")
            left = "min((1 - n) / (1 - 0.5 * a_f), 1)"
        steps.append(f"MN_{axis}_Rd = M{axis}_Rd * {left}")
    ratios = [f"M{axis}_Ed / MN_{axis}_Rd" for axis in axes]
    if len(axes) == 1:
        return [*steps, f"utilization = {ratios[0]}"]
    return [*steps, f"utilization = max(({ratios[0]})^alpha + ({ratios[1]})^beta, {ratios[0]}, {ratios[1]})"]
