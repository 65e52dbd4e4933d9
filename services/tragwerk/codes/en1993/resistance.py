"""The resistance of cross-sections to one force at a time (6.2.3 to 6.2.6)."""

import numpy as np

from tragwerk.codes.en1993 import equations as eq
from tragwerk.codes.en1993.choices import CODE, Choices
from tragwerk.codes.en1993.classes import ClassifiedSections, area_symbol, modulus_symbol
from tragwerk.codes.results import Assessment, Check, Formula, Picked
from tragwerk.codes.states import Values
from tragwerk.mechanics.arrays import Floats


def tension_check(c: ClassifiedSections, force: Values, choices: Choices, net_area_ratio: float) -> Check:
    capacity = c.s.A * c.fy / choices.gamma_M0
    scope = {"N_Ed": force, "A": c.s.A, "fy": c.fy, "gamma_M0": choices.gamma_M0}
    step = "A * fy / gamma_M0"
    if net_area_ratio < 1:
        capacity = np.minimum(capacity, 0.9 * net_area_ratio * c.s.A * c.fu / choices.gamma_M2)
        scope |= {"A_net": net_area_ratio * c.s.A, "fu": c.fu, "gamma_M2": choices.gamma_M2}
        step = f"min({step}, 0.9 * A_net * fu / gamma_M2)"
    text = Formula(f"{CODE}, 6.2.3", [f"N_t_Rd = {step}", "utilization = N_Ed / N_t_Rd"])
    return Check("tension", force, capacity, "force", scope | {"N_t_Rd": capacity}, lambda _: text)


def compression_check(c: ClassifiedSections, force: Values, choices: Choices) -> Check:
    capacity = c.effective_area * c.fy / choices.gamma_M0
    scope = c.scope | {"N_Ed": force, "A_eff": c.effective_area, "class": c.compression_class}
    scope |= {"gamma_M0": choices.gamma_M0, "N_c_Rd": capacity}

    def text(v: Picked) -> Formula:
        steps = [f"N_c_Rd = {area_symbol(v)} * fy / gamma_M0", "utilization = N_Ed / N_c_Rd"]
        clause = f"{CODE}, 6.2.4" + (", with EN 1993-1-5, 4.4" if v["class"] == 4 else "")
        return Formula(clause, steps, ("A", *c.evidence(v)))

    return Check("compression", force, capacity, "force", scope, text)


def bending_check(c: ClassifiedSections, moment: Values, axis: str, choices: Choices) -> Check:
    capacity = c.modulus(axis, c.bending_class[axis]) * c.fy / choices.gamma_M0
    scope = c.scope | {"M_Ed": moment, "class": c.bending_class[axis], "gamma_M0": choices.gamma_M0, "M_c_Rd": capacity}

    def text(v: Picked) -> Formula:
        steps = [f"M_c_Rd = {modulus_symbol(v, axis)} * fy / gamma_M0", "utilization = M_Ed / M_c_Rd"]
        return Formula(f"{CODE}, 6.2.5", steps, c.evidence(v))

    return Check("bending" if axis == "y" else "bending-z", moment, capacity, "moment", scope, text)


def _shear_area(c: ClassifiedSections, axis: str, eta: float) -> Floats:
    """6.2.6(3). Along the flanges of a rolled section, for which it gives none, that of a welded one."""
    s = c.s
    if axis == "z":
        webs = eta * c.webs * (s.h - 2 * s.tf) * s.tw
        rolled = s.A - 2 * s.b * s.tf + (s.tw + (1.0 + c.i) * c.root) * s.tf
        plated = np.where(c.rolled_i, np.maximum(rolled, webs), np.where(c.channel, rolled, webs))
    else:
        plated = 2 * s.b * s.tf
    if c.open.all():
        return plated
    share = np.where(c.hollow, (s.h if axis == "z" else s.b) / (s.b + s.h), np.where(c.tube, 2 / np.pi, 1.0))
    return np.where(c.open | c.box, plated, share * s.A)


def shear_check(found: Assessment, c: ClassifiedSections, force: Values, axis: str, choices: Choices) -> Check:
    s, eta = c.s, choices.eta
    area = _shear_area(c, axis, eta)
    capacity = plastic = eq.plastic_shear(area, c.fy, choices.gamma_M0)
    depth, thickness = (s.h - 2 * s.tf, s.tw) if axis == "z" else (s.b - 2 * s.tw, s.tf)
    slenderness = depth / (thickness * c.epsilon)
    buckles = (c.plated if axis == "z" else c.closed) & (slenderness > 72 / eta)
    scope = {"V_Ed": force, "A_v": area, "fy": c.fy, "gamma_M0": choices.gamma_M0, "V_pl_Rd": plastic}
    if buckles.any():
        chi, webs = eq.web_shear_reduction(slenderness, eta), c.webs * depth * thickness
        buckling = chi * eq.plastic_shear(webs, c.fy, choices.gamma_M1)
        capacity = np.where(buckles, np.minimum(plastic, buckling), plastic)
        scope |= {"h_w": depth, "t": thickness, "epsilon": c.epsilon, "lambda_w": slenderness / 86.4, "eta": eta}
        scope |= {"chi_w": chi, "A_w": webs, "gamma_M1": choices.gamma_M1, "V_b_Rd": buckling}
        message = "The web can buckle in shear. Its resistance holds only with transverse stiffeners at the supports."
        found.remark("stiffeners-needed", message, buckles & (force > 0))

    def text(v: Picked) -> Formula:
        steps = ["V_pl_Rd = A_v * fy / (sqrt(3) * gamma_M0)"]
        if not v.of(buckles):
            return Formula(f"{CODE}, 6.2.6", [*steps, "utilization = V_Ed / V_pl_Rd"])
        steps += [
            "lambda_w = h_w / (86.4 * t * epsilon)",
            "chi_w = min(0.83 / lambda_w, eta)",
            "V_b_Rd = chi_w * A_w * fy / (sqrt(3) * gamma_M1)",
            "utilization = V_Ed / min(V_pl_Rd, V_b_Rd)",
        ]
        return Formula(f"{CODE}, 6.2.6, with EN 1993-1-5, 5.2", steps)

    return Check("shear" if axis == "z" else "shear-y", force, capacity, "force", scope, text)
