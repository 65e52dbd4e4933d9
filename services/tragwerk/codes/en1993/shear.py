"""The resistance of cross-sections to shear, and of closed ones to torsion. EN 1993-1-1, 6.2.6 and 6.2.7."""

from typing import Any, NamedTuple

import numpy as np

from tragwerk.codes.en1993 import equations as eq
from tragwerk.codes.en1993 import plates
from tragwerk.codes.en1993.choices import CODE, Choices
from tragwerk.codes.en1993.classes import ClassifiedSections
from tragwerk.codes.en1993.plates import PLATES
from tragwerk.codes.results import Assessment, Check, Formula, Picked
from tragwerk.codes.states import Mask, Values
from tragwerk.mechanics.arrays import Floats

SLIGHT_TORSION = 0.05
"""The utilization in torsion up to which it is left out of the interactions. It takes 0.13 % of the yield strength."""
_STIFFENERS = "The web can buckle in shear. Its resistance holds only with transverse stiffeners at the supports."


class Walls(NamedTuple):
    """The plates that carry a shear, by their clear depth, their thickness and hw / (t ε)."""

    depth: Floats
    thickness: Floats
    slenderness: Floats


def _walls(sections: ClassifiedSections, axis: str) -> Walls:
    """The webs, for a shear along z; the flanges of a hollow section or a box, along y."""
    depth, thickness = (
        (sections.web_height, sections.tw) if axis == "z" else (sections.b - 2 * sections.tw, sections.tf)
    )
    return Walls(depth, thickness, depth / (thickness * sections.epsilon))


def _buckling_scope(sections: ClassifiedSections, walls: Walls, choices: Choices) -> dict[str, Any]:
    """The symbols of `plates.SHEAR_BUCKLING` for these walls."""
    scope = {"h_w": walls.depth, "t": walls.thickness, "epsilon": sections.epsilon, "gamma_M1": choices.gamma_M1}
    return scope | plates.shear_buckling(walls.slenderness, choices.eta)


def shear_area(sections: ClassifiedSections, axis: str, eta: float) -> Floats:
    """The shear area Av. 6.2.6(3). Along the flanges of a rolled section, for which it gives none, a welded one's.

    That of a section which is checked elastically is I t / S. 6.2.6(4).
    """
    flanges = 2 * sections.b * sections.tf
    if axis == "z":
        webs = eta * sections.web_count * sections.web_height * sections.tw
        rolled = sections.A - flanges + (sections.tw + (1.0 + sections.is_i) * sections.root_radius) * sections.tf
        plated = np.where(sections.is_rolled_i, np.maximum(rolled, webs), np.where(sections.is_channel, rolled, webs))
    else:
        plated = flanges
    if sections.is_i_or_channel.all():
        return plated
    along = sections.h if axis == "z" else sections.b
    share = np.where(sections.is_rhs, along / (sections.b + sections.h), np.where(sections.is_tube, 2 / np.pi, 1.0))
    elastic = sections.shear_stress_area if axis == "z" else sections.shear_stress_area_y
    others = np.where(sections.is_elastic, elastic, share * sections.A)
    return np.where(sections.is_i_or_channel | sections.is_box, plated, others)


def shear_check(
    found: Assessment, sections: ClassifiedSections, force: Values, axis: str, torsion: Check | None, choices: Choices
) -> Check:
    """The shear along one axis against yielding or buckling, less what the `torsion` takes. 6.2.6 and (6.28)."""
    area = shear_area(sections, axis, choices.eta)
    capacity = plastic = eq.plastic_shear(area, sections.fy, choices.gamma_M0)
    scope: dict[str, Any] = {"V_Ed": force, "A_v": area, "fy": sections.fy, "V_pl_Rd": plastic}
    scope["gamma_M0"] = choices.gamma_M0
    walls = _walls(sections, axis)
    has_walls = sections.is_plated if axis == "z" else sections.is_rhs_or_box
    buckles = has_walls & plates.buckles_in_shear(walls.slenderness, choices.eta)
    if buckles.any():
        scope |= _buckling_scope(sections, walls, choices) | {"A_w": sections.web_count * walls.depth * walls.thickness}
        scope["V_b_Rd"] = scope["chi_w"] * eq.plastic_shear(scope["A_w"], sections.fy, choices.gamma_M1)
        capacity = np.where(buckles, np.minimum(plastic, scope["V_b_Rd"]), plastic)
        found.remark("stiffeners-needed", _STIFFENERS, buckles & (force > 0))
    twisted: Mask = False
    if torsion is not None:
        # Beside a high shear even a slight torque can decide.
        twisted = torsion.utilization > np.where(force > 0.5 * capacity, 0.0, SLIGHT_TORSION)
        capacity = np.where(twisted, eq.shear_beside_torsion(torsion.utilization), 1.0) * capacity
        scope |= {"T_Ed": torsion.demand, "T_Rd": torsion.capacity, "V_T_Rd": capacity}

    def text(values: Picked) -> Formula:
        clause, resistance = f"{CODE}, 6.2.6{' and 6.2.7(9)' if values.of(twisted) else ''}", "V_pl_Rd"
        steps = ["V_pl_Rd = A_v * fy / (sqrt(3) * gamma_M0)"]
        if values.of(buckles):
            clause, resistance = f"{clause}, with {PLATES}, 5.2", "min(V_pl_Rd, V_b_Rd)"
            steps += [*plates.SHEAR_BUCKLING, "V_b_Rd = chi_w * A_w * fy / (sqrt(3) * gamma_M1)"]
        if values.of(twisted):
            steps, resistance = [*steps, f"V_T_Rd = max(1 - T_Ed / T_Rd, 0.01) * {resistance}"], "V_T_Rd"
        return Formula(clause, [*steps, f"utilization = V_Ed / {resistance}"])

    return Check("shear" if axis == "z" else "shear-y", force, capacity, "force", scope, text)


def torsion_check(found: Assessment, sections: ClassifiedSections, torque: Values, choices: Choices) -> Check:
    """The uniform torsion of a closed section, whose warping 6.2.7(7) neglects.

    Wt is Bredt's 2 Am t. Where the most slender wall can buckle in shear, the resistance falls as that of a web does.
    """
    reason = "A round tube of class 4 is a shell."
    shell = sections.is_tube & (sections.flange_class == 4)
    found.exclude(f"{CODE}, Table 5.2, and EN 1993-1-6", reason, shell & (torque > 0))
    webs, flanges = _walls(sections, "z"), _walls(sections, "y")
    walls = Walls(*np.where(webs.slenderness >= flanges.slenderness, webs, flanges))
    buckles = sections.is_rhs_or_box & plates.buckles_in_shear(walls.slenderness, choices.eta)
    found.remark("stiffeners-needed", _STIFFENERS, buckles & (torque > 0))
    scope = _buckling_scope(sections, walls, choices)
    capacity = eq.plastic_shear(sections.Wt, sections.fy, choices.gamma_M0)
    buckling = scope["chi_w"] * eq.plastic_shear(sections.Wt, sections.fy, choices.gamma_M1)
    capacity = np.where(buckles, np.minimum(capacity, buckling), capacity)
    scope |= {"T_Ed": torque, "Wt": sections.Wt, "fy": sections.fy, "gamma_M0": choices.gamma_M0, "T_Rd": capacity}

    def text(values: Picked) -> Formula:
        clause, steps = f"{CODE}, 6.2.7", ["T_Rd = Wt * fy / (sqrt(3) * gamma_M0)"]
        if values.of(buckles):
            clause += f", with {PLATES}, 5.2"
            steps = [*plates.SHEAR_BUCKLING, "T_Rd = min(1 / gamma_M0, chi_w / gamma_M1) * Wt * fy / sqrt(3)"]
        return Formula(clause, [*steps, "utilization = T_Ed / T_Rd"])

    return Check("torsion", torque, capacity, "moment", scope, text)
