"""Axial force, moments and torsion together. AISC 360-16, H1 and H3.2, with B1 of Appendix 8."""

from typing import Any

import numpy as np

from tragwerk.codes import elastic_buckling as elastic
from tragwerk.codes.aisc360 import equations as eq
from tragwerk.codes.aisc360.flexure import BENDING
from tragwerk.codes.aisc360.shapes import CODE, Method, Shapes
from tragwerk.codes.results import Assessment, Check, Formula, Picked
from tragwerk.codes.states import States, Values, compression, present, shears

_SLIGHT_TORSION = 0.2
"""The share of the available torsional strength up to which H3.2 neglects torsion."""
_SLIGHT_AMPLIFICATION = 1.05


def forces_interact(states: States) -> bool:
    """Whether forces act that `combined_check` adds up."""
    normal = present(states.N) + present(states.My) + present(states.Mz)
    return normal > 1 or (present(states.T) and (normal > 0 or present(states.Vz) or present(states.Vy)))


def combined_check(
    sections: Shapes, states: States, strengths: dict[str, Values], stability: list[Check], method: Method
) -> Check:
    """The interaction of the cross-section or, with the checks of its `stability`, of the member.

    `strengths` holds the cross-section's available strengths, by the names of their checks.
    """
    P_c = np.where(states.N > 0, strengths.get("tension", np.inf), strengths.get("compression", np.inf))
    scope: dict[str, Any] = {f"M_c{axis}": strengths.get(name, np.inf) for axis, name in BENDING.items()}
    for check in stability:
        capacity = np.where(check.demand > 0, check.capacity, np.inf)
        if check.name.startswith("buckling"):
            P_c = np.minimum(P_c, capacity)
        else:
            scope["M_cy"] = np.minimum(scope["M_cy"], capacity)
    scope |= {"P_r": np.abs(states.N), "P_c": P_c, "M_ry": np.abs(states.My), "M_rz": np.abs(states.Mz)}
    scope |= {"B1_y": 1.0, "B1_z": 1.0, "twisted": False}
    if stability and states.amplify:
        scope |= _amplifications(sections, states, method, states.Cmy, states.Cmz)
    axial = scope["P_r"] / P_c
    m_y, m_z = (scope[f"B1_{axis}"] * scope[f"M_r{axis}"] / scope[f"M_c{axis}"] for axis in "yz")
    together = (states.N != 0) & ((m_y > 0) | (m_z > 0)) | (m_y > 0) & (m_z > 0)
    total = np.where(together, eq.interaction(axial, m_y + m_z), 0.0)
    if present(states.T):
        scope |= _shear_and_torsion(sections, states, strengths)
        shear, torsion = scope["V_r"] / scope["V_c"], scope["T_r"] / scope["T_c"]
        scope["twisted"] = (torsion > _SLIGHT_TORSION) & (axial + m_y + m_z + shear > 0)
        total = np.where(scope["twisted"], axial + m_y + m_z + (shear + torsion) ** 2, total)
    name = "beam-column" if stability else "combined"
    return Check(name, total, 1.0, "number", scope, _text, of_member=bool(stability))


def _shear_and_torsion(sections: Shapes, states: States, strengths: dict[str, Values]) -> dict[str, Any]:
    """The torque and the more utilized of the two shears, with their available strengths."""
    V_z, V_y = shears(states, sections.is_round | sections.is_bar)
    V_cz, V_cy = strengths.get("shear", np.inf), strengths.get("shear-y", np.inf)
    along_z = V_z / V_cz >= V_y / V_cy
    scope = {"V_r": np.where(along_z, V_z, V_y), "V_c": np.where(along_z, V_cz, V_cy)}
    return scope | {"T_r": np.abs(states.T), "T_c": strengths.get("torsion", np.inf)}


def _amplifications(sections: Shapes, member: States, method: Method, Cmy: Values, Cmz: Values) -> dict[str, Any]:
    """The multipliers B1_y and B1_z on moments of first order, with the symbols of their formula. (A-8-3)."""
    scope: dict[str, Any] = {"alpha": method.alpha, "Cmy": Cmy, "Cmz": Cmz}
    for axis, (inertia, length) in elastic.principal_axes(sections, member).items():
        scope[f"P_e{axis}"] = euler = elastic.euler_force(sections.E, inertia, length)
        scope[f"B1_{axis}"] = eq.amplification(scope[f"Cm{axis}"], method.alpha * compression(member) / euler)
    return scope


def remark_on_second_order(found: Assessment, sections: Shapes, member: States, method: Method) -> None:
    """Warn where given moments of first order would fall short by more than 5 %. C1."""
    scope = _amplifications(sections, member, method, 1.0, 1.0)
    matters = [(scope[f"B1_{axis}"] > _SLIGHT_AMPLIFICATION) & (getattr(member, f"M{axis}") != 0) for axis in "yz"]
    message = (
        "AISC 360 needs moments of second order, and those given were taken as such. In this member the axial force "
        "can raise moments of first order by more than 5 %: see B1 of Appendix 8."
    )
    found.remark("second-order-forces", message, matters[0] | matters[1])


def _text(values: Picked) -> Formula:
    steps, terms = [], []
    for axis in "yz":
        if values[f"M_r{axis}"] and values[f"B1_{axis}"] > 1:
            steps.append(f"B1_{axis} = Cm{axis} / (1 - min(alpha * P_r / P_e{axis}, 0.99))")
            terms.append(f"B1_{axis} * M_r{axis} / M_c{axis}")
        elif values[f"M_r{axis}"]:
            terms.append(f"M_r{axis} / M_c{axis}")
    bending, appendix = " + ".join(terms), ", with Appendix 8" if steps else ""
    if values["twisted"]:
        shear = "(V_r / V_c + T_r / T_c)^2" if values["V_r"] else "(T_r / T_c)^2"
        clause, total = "H3.2 (H3-6)", " + ".join([*(["P_r / P_c"] if values["P_r"] else []), *terms, shear])
    elif values["P_r"] / values["P_c"] >= 0.2:
        clause, total = "H1 (H1-1a)", f"P_r / P_c + 8 / 9 * ({bending})"
    else:
        clause, total = "H1 (H1-1b)", f"P_r / (2 * P_c) + {bending}" if values["P_r"] else bending
    return Formula(f"{CODE}, {clause}{appendix}", [*steps, f"utilization = {total}"])
