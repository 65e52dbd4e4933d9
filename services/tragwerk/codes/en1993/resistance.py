"""The resistance of cross-sections to one force at a time (6.2.3 to 6.2.6)."""

import numpy as np

from tragwerk.codes.en1993 import equations as eq
from tragwerk.codes.en1993.choices import CODE, Choices
from tragwerk.codes.en1993.classes import ClassifiedSections, area_symbol, modulus_symbol
from tragwerk.codes.results import Assessment, Check, Formula, Picked
from tragwerk.codes.states import Values
from tragwerk.mechanics.arrays import Floats


def tension_check(sections: ClassifiedSections, force: Values, choices: Choices, net_area_ratio: float) -> Check:
    capacity = sections.A * sections.fy / choices.gamma_M0
    scope = {"N_Ed": force, "A": sections.A, "fy": sections.fy, "gamma_M0": choices.gamma_M0}
    step = "A * fy / gamma_M0"
    if net_area_ratio < 1:
        capacity = np.minimum(capacity, 0.9 * net_area_ratio * sections.A * sections.fu / choices.gamma_M2)
        scope |= {"A_net": net_area_ratio * sections.A, "fu": sections.fu, "gamma_M2": choices.gamma_M2}
        step = f"min({step}, 0.9 * A_net * fu / gamma_M2)"
    text = Formula(f"{CODE}, 6.2.3", [f"N_t_Rd = {step}", "utilization = N_Ed / N_t_Rd"])
    return Check("tension", force, capacity, "force", scope | {"N_t_Rd": capacity}, lambda _: text)


def compression_check(sections: ClassifiedSections, force: Values, choices: Choices) -> Check:
    capacity = sections.effective_area * sections.fy / choices.gamma_M0
    scope = sections.scope | {"N_Ed": force, "A_eff": sections.effective_area, "class": sections.compression_class}
    scope |= {"gamma_M0": choices.gamma_M0, "N_c_Rd": capacity}

    def text(values: Picked) -> Formula:
        steps = [f"N_c_Rd = {area_symbol(values)} * fy / gamma_M0", "utilization = N_Ed / N_c_Rd"]
        clause = f"{CODE}, 6.2.4" + (", with EN 1993-1-5, 4.4" if values["class"] == 4 else "")
        return Formula(clause, steps, ("A", *sections.evidence(values)))

    return Check("compression", force, capacity, "force", scope, text)


def bending_check(sections: ClassifiedSections, moment: Values, axis: str, choices: Choices) -> Check:
    capacity = sections.modulus(axis, sections.bending_class[axis]) * sections.fy / choices.gamma_M0
    scope = sections.scope | {
        "M_Ed": moment,
        "class": sections.bending_class[axis],
        "gamma_M0": choices.gamma_M0,
        "M_c_Rd": capacity,
    }

    def text(values: Picked) -> Formula:
        steps = [f"M_c_Rd = {modulus_symbol(values, axis)} * fy / gamma_M0", "utilization = M_Ed / M_c_Rd"]
        return Formula(f"{CODE}, 6.2.5", steps, sections.evidence(values))

    return Check("bending" if axis == "y" else "bending-z", moment, capacity, "moment", scope, text)


def _shear_area(sections: ClassifiedSections, axis: str, eta: float) -> Floats:
    """6.2.6(3). Along the flanges of a rolled section, for which it gives none, that of a welded one."""
    if axis == "z":
        webs = eta * sections.web_count * (sections.h - 2 * sections.tf) * sections.tw
        rolled = (
            sections.A
            - 2 * sections.b * sections.tf
            + (sections.tw + (1.0 + sections.is_i) * sections.root_radius) * sections.tf
        )
        plated = np.where(sections.is_rolled_i, np.maximum(rolled, webs), np.where(sections.is_channel, rolled, webs))
    else:
        plated = 2 * sections.b * sections.tf
    if sections.is_i_or_channel.all():
        return plated
    share = np.where(
        sections.is_rhs,
        (sections.h if axis == "z" else sections.b) / (sections.b + sections.h),
        np.where(sections.is_tube, 2 / np.pi, 1.0),
    )
    return np.where(sections.is_i_or_channel | sections.is_box, plated, share * sections.A)


def shear_check(found: Assessment, sections: ClassifiedSections, force: Values, axis: str, choices: Choices) -> Check:
    eta = choices.eta
    area = _shear_area(sections, axis, eta)
    capacity = plastic = eq.plastic_shear(area, sections.fy, choices.gamma_M0)
    depth, thickness = (
        (sections.h - 2 * sections.tf, sections.tw) if axis == "z" else (sections.b - 2 * sections.tw, sections.tf)
    )
    slenderness = depth / (thickness * sections.epsilon)
    buckles = (sections.is_plated if axis == "z" else sections.is_rhs_or_box) & (slenderness > 72 / eta)
    scope = {"V_Ed": force, "A_v": area, "fy": sections.fy, "gamma_M0": choices.gamma_M0, "V_pl_Rd": plastic}
    if buckles.any():
        chi, webs = eq.web_shear_reduction(slenderness, eta), sections.web_count * depth * thickness
        buckling = chi * eq.plastic_shear(webs, sections.fy, choices.gamma_M1)
        capacity = np.where(buckles, np.minimum(plastic, buckling), plastic)
        scope |= {"h_w": depth, "t": thickness, "epsilon": sections.epsilon, "lambda_w": slenderness / 86.4, "eta": eta}
        scope |= {"chi_w": chi, "A_w": webs, "gamma_M1": choices.gamma_M1, "V_b_Rd": buckling}
        message = "The web can buckle in shear. Its resistance holds only with transverse stiffeners at the supports."
        found.remark("stiffeners-needed", message, buckles & (force > 0))

    def text(values: Picked) -> Formula:
        steps = ["V_pl_Rd = A_v * fy / (sqrt(3) * gamma_M0)"]
        if not values.of(buckles):
            return Formula(f"{CODE}, 6.2.6", [*steps, "utilization = V_Ed / V_pl_Rd"])
        steps += [
            "lambda_w = h_w / (86.4 * t * epsilon)",
            "chi_w = min(0.83 / lambda_w, eta)",
            "V_b_Rd = chi_w * A_w * fy / (sqrt(3) * gamma_M1)",
            "utilization = V_Ed / min(V_pl_Rd, V_b_Rd)",
        ]
        return Formula(f"{CODE}, 6.2.6, with EN 1993-1-5, 5.2", steps)

    return Check("shear" if axis == "z" else "shear-y", force, capacity, "force", scope, text)
