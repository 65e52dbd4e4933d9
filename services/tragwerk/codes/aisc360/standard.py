"""ANSI/AISC 360-16, by LRFD or ASD."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from tragwerk.codes import elastic_buckling as elastic
from tragwerk.codes import moment_factors
from tragwerk.codes.aisc360 import axial, flexure
from tragwerk.codes.aisc360 import equations as eq
from tragwerk.codes.aisc360.lateral_torsional_buckling import ltb_strengths
from tragwerk.codes.aisc360.shapes import CODE, Method, Shapes
from tragwerk.codes.aisc360.shear import shear_check
from tragwerk.codes.combinations import Asce7Allowable, Asce7Strength, Rules
from tragwerk.codes.results import Assessment, Check, Formula, NotCovered, Picked
from tragwerk.codes.standard import Standard, SwayRules
from tragwerk.codes.states import Mask, States, Values, compression, present, shears, tension
from tragwerk.codes.steel import SteelSections, steel_gap
from tragwerk.mechanics.arrays import Floats
from tragwerk.sections import SectionArrays

_USUAL_E = 29_000 * 6_894_757.293168361
_BENDING = {"y": "bending", "z": "bending-z"}


@dataclass(frozen=True, kw_only=True)
class Aisc360(Standard):
    title = "ANSI/AISC 360-16"
    torsion_clause = f"{CODE}, H3"
    deflection_clause = f"{CODE}, L2"
    basis = "Unless the input lists another method, strengths are those of LRFD."
    combined_by = "ASCE 7"
    uses_load_height = False

    method: Literal["LRFD", "ASD"] = "LRFD"
    angle_connection: Literal["concentric", "one-leg"] = "concentric"

    @property
    def one_leg(self) -> bool:
        return self.angle_connection == "one-leg"

    @classmethod
    def rules_class(cls, options: Mapping[str, Any]) -> type[Rules]:
        return Asce7Allowable if options.get("method") == "ASD" else Asce7Strength

    def material_gap(self) -> NotCovered | None:
        return steel_gap(self.material, f"{CODE}, A3.1")

    def moment_factors(self, moments: Floats, peak: Floats, height: Values) -> tuple[Floats, Floats]:
        Cb = moment_factors.aisc_cb(moments, peak)
        return Cb, np.zeros_like(Cb)

    def equivalent_moment_factor(self, moments: Floats) -> Floats:
        return moment_factors.aisc_cm(moments)

    def sway_rules(self) -> SwayRules:
        """C2: 0.8 of the stiffness, ASD loads times 1.6, and 0.001 more lean for τb. A B2 up to 1.05 is let go."""
        alpha = 1.6 if self.method == "ASD" else 1.0
        return SwayRules(first_order_from=21 * alpha, by_lengths=False, lean=0.003, load_scale=alpha / 0.8)

    def check(self, found: Assessment, sections: SectionArrays, states: States, member: States) -> None:
        sections = Shapes(sections, self.material, "EN1993-1-1", _USUAL_E)
        method = Method(self.method == "ASD")
        sections.exclude_unknown(found, states, f"{CODE}, A3.1 and B4.1", f"{CODE}, F10", one_leg=self.one_leg)
        self._exclude(found, sections, states)
        if present(force := tension(states)):
            found.checks.append(axial.tension_check(sections, force, method, self.net_area_ratio))
        if present(force := compression(states)):
            found.checks.append(axial.compression_check(sections, force, method))
        for axis, force in zip("zy", shears(states, sections.is_round | sections.is_bar), strict=True):
            if present(force):
                found.checks.append(shear_check(sections, force, axis, method))
        for axis, moment in (("y", states.My), ("z", states.Mz)):
            if present(moment):
                parts = flexure.section_strengths(found, sections, axis, moment != 0)
                found.checks.append(flexure.moment_check(_BENDING[axis], np.abs(moment), parts, method))
        strengths = {check.name: check.capacity for check in found.checks}
        stability = self._stability(found, sections, member, method)
        found.checks += stability
        if present(states.N) + present(states.My) + present(states.Mz) > 1:
            found.checks.append(self._combined(sections, states, strengths, []))
        if stability and present(member.N) + present(member.My) + present(member.Mz) > 1:
            found.checks.append(self._combined(sections, member, strengths, stability))

    def _exclude(self, found: Assessment, sections: Shapes, states: States) -> None:
        if sections.is_tube.any():
            stressed = (states.N < 0) | (states.My != 0) | (states.Mz != 0)
            thin = sections.is_tube & (sections.wall_slenderness >= 0.45 * sections.root_E_Fy**2)
            found.exclude(f"{CODE}, E7.2 and F8", "The tube's D / t is beyond 0.45 E / Fy.", thin & stressed)
        if present(states.N > 0) and np.isnan(sections.fu).any():
            reason = "'fu' is needed for a net section, and is not known here. Give it as a property."
            found.exclude(f"{CODE}, D2", reason, self.net_area_ratio < 1, "material", missing=True)
            found.remark(
                "rupture-not-checked",
                "Tensile rupture was not checked: the material has no 'fu'.",
                np.isnan(sections.fu),
            )

    def _stability(self, found: Assessment, sections: Shapes, member: States, method: Method) -> list[Check]:
        checks = (
            axial.buckling_checks(found, sections, member, method, one_leg=self.one_leg)
            if present(member.N < 0)
            else []
        )
        if present(member.unbraced_length):
            unbraced: Mask = (member.unbraced_length > 0) & (member.My != 0) & (sections.Iz < sections.Iy)
            if present(unbraced):
                demand, parts = np.abs(member.My) * unbraced, ltb_strengths(sections, member)
                checks.append(flexure.moment_check("lateral-torsional-buckling", demand, parts, method, of_member=True))
        return checks

    def _combined(
        self, sections: SteelSections, states: States, strengths: dict[str, Values], stability: list[Check]
    ) -> Check:
        """H1.1 and H1.2: of the cross-section, or with `stability` of the member."""
        P_c = np.where(states.N > 0, strengths.get("tension", np.inf), strengths.get("compression", np.inf))
        scope: dict[str, Any] = {f"M_c{axis}": strengths.get(name, np.inf) for axis, name in _BENDING.items()}
        for check in stability:
            capacity = np.where(check.demand > 0, check.capacity, np.inf)
            if check.name.startswith("buckling"):
                P_c = np.minimum(P_c, capacity)
            else:
                scope["M_cy"] = np.minimum(scope["M_cy"], capacity)
        scope |= {"P_r": np.abs(states.N), "P_c": P_c, "M_ry": np.abs(states.My), "M_rz": np.abs(states.Mz)}
        amplified = bool(stability) and states.amplify
        scope |= self._amplifications(sections, states) if amplified else {"B1_y": 1.0, "B1_z": 1.0}
        m_y, m_z = (scope[f"B1_{axis}"] * scope[f"M_r{axis}"] / scope[f"M_c{axis}"] for axis in "yz")
        together = (states.N != 0) & ((m_y > 0) | (m_z > 0)) | (m_y > 0) & (m_z > 0)
        total = np.where(together, eq.interaction(scope["P_r"] / P_c, m_y + m_z), 0.0)
        name = "beam-column" if stability else "combined"
        return Check(name, total, 1.0, "number", scope, _combined_text, of_member=bool(stability))

    def _amplifications(self, sections: SteelSections, member: States) -> dict[str, Any]:
        scope: dict[str, Any] = {"alpha": 1.6 if self.method == "ASD" else 1.0, "Cmy": member.Cmy, "Cmz": member.Cmz}
        for axis, (inertia, length) in elastic.principal_axes(sections, member).items():
            scope[f"P_e{axis}"] = euler = elastic.euler_force(sections.E, inertia, length)
            scope[f"B1_{axis}"] = eq.amplification(scope[f"Cm{axis}"], scope["alpha"] * compression(member) / euler)
        return scope


def _combined_text(values: Picked) -> Formula:
    steps, terms = [], []
    for axis in "yz":
        if values[f"M_r{axis}"] and values[f"B1_{axis}"] > 1:
            steps.append(f"B1_{axis} = Cm{axis} / (1 - min(alpha * P_r / P_e{axis}, 0.99))")
            terms.append(f"B1_{axis} * M_r{axis} / M_c{axis}")
        elif values[f"M_r{axis}"]:
            terms.append(f"M_r{axis} / M_c{axis}")
    bending, appendix = " + ".join(terms), ", with Appendix 8" if steps else ""
    if values["P_r"] / values["P_c"] >= 0.2:
        return Formula(f"{CODE}, H1 (H1-1a){appendix}", [*steps, f"utilization = P_r / P_c + 8 / 9 * ({bending})"])
    axial_term = "P_r / (2 * P_c) + " if values["P_r"] else ""
    return Formula(f"{CODE}, H1 (H1-1b){appendix}", [*steps, f"utilization = {axial_term}{bending}"])
