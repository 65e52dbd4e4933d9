"""Members in tension and in compression. AISC 360-16, Chapters D and E."""

from typing import Any

import numpy as np

from tragwerk.codes import elastic_buckling as elastic
from tragwerk.codes.aisc360 import equations as eq
from tragwerk.codes.aisc360 import tables
from tragwerk.codes.aisc360.shapes import CODE, Method, Shapes, either
from tragwerk.codes.results import Assessment, Check, Formula, Picked
from tragwerk.codes.states import Mask, States, Values, compression, present


def tension_check(sections: Shapes, force: Values, method: Method, net_area_ratio: Values) -> Check:
    """The tension against the lesser of yielding of the gross area and rupture of the effective net area. D2."""
    yielding, rupture = sections.fy * sections.A, sections.fu * net_area_ratio * sections.A
    breaks = method.available(rupture, tables.RUPTURE)[0] < method.available(yielding)[0]
    nominal = np.where(breaks, rupture, yielding)
    capacity, scope = method.available(nominal, either(breaks, tables.RUPTURE, tables.USUAL))
    scope |= {"P_r": force, "P_n": nominal, "P_c": capacity, "Fy": sections.fy, "Fu": sections.fu}
    scope |= {"A_g": sections.A, "A_e": net_area_ratio * sections.A}

    def text(values: Picked) -> Formula:
        clause, step = ("D2(b)", "P_n = Fu * A_e") if values.of(breaks) else ("D2(a)", "P_n = Fy * A_g")
        return Formula(f"{CODE}, {clause}", [step, *method.steps("P")])

    return Check("tension", force, capacity, "force", scope, text)


def compression_check(sections: Shapes, force: Values, method: Method) -> Check:
    """The compression against the strength of a member of no length. E3 and E7."""
    area = sections.effective_area(sections.fy)
    capacity, scope = method.available(sections.fy * area)
    scope |= {
        "P_r": force,
        "P_n": sections.fy * area,
        "P_c": capacity,
        "Fy": sections.fy,
        "A_g": sections.A,
        "A_e": area,
    }

    def text(values: Picked) -> Formula:
        if values["A_e"] < values["A_g"]:
            return Formula(f"{CODE}, E7", ["P_n = Fy * A_e", *method.steps("P")], ["A_g"])
        return Formula(f"{CODE}, E3", ["P_n = Fy * A_g", *method.steps("P")])

    return Check("compression", force, capacity, "force", scope, text)


def buckling_checks(
    found: Assessment, sections: Shapes, member: States, method: Method, *, one_leg: bool
) -> list[Check]:
    """The checks of flexural buckling about each axis (E3), and of torsional buckling where it can govern (E4)."""
    force, checks = compression(member), []
    for axis, (inertia, length) in elastic.principal_axes(sections, member).items():
        if present(length):
            radius = np.sqrt(inertia / sections.A)
            scope = {"E": sections.E, "L_c": length, "r": radius, "F_e": np.pi**2 * sections.E * (radius / length) ** 2}
            if one_leg and axis == "z" and sections.is_angle.any():
                scope |= _web_angle(found, sections, length, force > 0, scope["F_e"])
            checks.append(_buckling_check(sections, axis, force, length > 0, scope, method))
            message = "A member in compression is more slender than the Lc / r = 200 that AISC 360 E2 recommends."
            found.remark("very-slender", message, (length > 200 * radius) & (force > 0))
    # E4 leaves out an angle whose legs are stocky.
    twists = elastic.may_twist(sections, member) & ~(
        sections.is_angle & (sections.web_slenderness <= 0.71 * sections.root_E_Fy)
    )
    if present(twists):
        scope = elastic.torsional_force(sections, member, sections.E, sections.G)
        checks.append(
            _buckling_check(sections, "torsional", force, twists, scope | {"F_e": scope["N_cr"] / sections.A}, method)
        )
    return checks


def _web_angle(found: Assessment, sections: Shapes, length: Values, loaded: Mask, concentric: Values) -> dict[str, Any]:
    """The elastic buckling stress F_e of an angle in a plane truss that is connected by its longer leg. E5(a)."""
    radius = np.sqrt(sections.Iz / sections.A)
    slenderness = eq.web_angle_slenderness(length / radius)
    beyond = sections.is_angle & loaded & ((slenderness > 200) | (sections.h >= 1.7 * sections.b))
    found.exclude(f"{CODE}, E5", "An angle loaded by one leg needs Lc / r up to 200 and legs within 1.7 : 1.", beyond)
    stress = np.where(sections.is_angle, np.pi**2 * sections.E / slenderness**2, concentric)
    return {"L": length, "r_a": radius, "Lc_r": slenderness, "F_e": stress}


def _buckling_check(
    sections: Shapes, mode: str, force: Values, applies: Mask, scope: dict[str, Any], method: Method
) -> Check:
    """The compression against the strength of one mode, whose elastic buckling stress F_e is in `scope`."""
    stress = eq.critical_stress(sections.fy, np.where(applies, scope["F_e"], np.inf))
    area = sections.effective_area(stress)
    capacity, factor = method.available(stress * area)
    scope |= factor | {"P_r": force, "P_n": stress * area, "P_c": capacity, "Fy": sections.fy, "F_cr": stress}
    scope |= {"A_g": sections.A, "A_e": area}

    def text(values: Picked) -> Formula:
        twists, slender = mode == "torsional", values["A_e"] < values["A_g"]
        steps = [*elastic.torsional_steps(values), "F_e = N_cr / A_g"] if twists else ["F_e = pi^2 * E / (L_c / r)^2"]
        if one_leg := "Lc_r" in scope and values.of(sections.is_angle):
            steps = ["Lc_r = max(72 + 0.75 * L / r_a, 32 + 1.25 * L / r_a)", "F_e = pi^2 * E / Lc_r^2"]
        steps.append("F_cr = 0.658^(Fy / F_e) * Fy" if values["Fy"] <= 2.25 * values["F_e"] else "F_cr = 0.877 * F_e")
        steps.append(f"P_n = F_cr * {'A_e' if slender else 'A_g'}")
        clause = f"{CODE}, {'E4' if twists else 'E5' if one_leg else 'E3'}{' and E7' if slender else ''}"
        return Formula(clause, [*steps, *method.steps("P")], ["A_g", "Fy"])

    return Check(f"buckling-{mode}", force * applies, capacity, "force", scope, text, of_member=True)
