"""Buckling under working loads: elastic critical loads over a factor of safety."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from tragwerk.catalogue import Material
from tragwerk.codes import elastic_buckling as elastic
from tragwerk.codes.allowable_stress.columns import Columns
from tragwerk.codes.allowable_stress.stresses import CLAUSE, bending_step, bending_stress, need
from tragwerk.codes.free_forms import Moduli
from tragwerk.codes.results import Assessment, Check, Formula, Picked
from tragwerk.codes.states import Mask, States, Values, compression, present
from tragwerk.sections import SectionArrays

_SHEAR_BUCKLING_FACTOR = 5.34
"""The buckling coefficient of a long plate in shear, whose edges are simply supported."""
_POISSON = 0.3


@dataclass(frozen=True)
class Stability:
    """The checks of buckling in one material."""

    material: Material
    safety: float
    """The factor of safety ν on elastic critical loads."""
    safety_assumed: bool
    """Whether the request left that factor to its default."""
    columns: Columns

    def check(self, found: Assessment, sections: SectionArrays, member: States, bending_limit: Values) -> None:
        """Add the member's checks. `bending_limit` is the bending stress that may act."""
        stability = self._buckling(found, sections, member) + self._lateral_torsional_buckling(found, sections, member)
        found.checks += stability
        if stability:
            self._beam_column(found, sections, member, stability, bending_limit)

    def remark_on_thin_webs(self, found: Assessment, sections: SectionArrays, states: States) -> None:
        """Warn where a web's mean shear stress lacks the safety against the elastic buckling of a long plate.

        The critical stress is that of Timoshenko and Gere, Theory of Elastic Stability, 9.7.
        """
        if not (present(states.Vz) or present(states.Vy)):
            return
        kind, stiffness = sections.kind, np.pi**2 * (self.material.E or np.nan) / (12 * (1 - _POISSON**2))
        two_webs = (kind == "rectangular-hollow") | (kind == "box")
        has_webs = two_webs | (kind == "i") | (kind == "welded-i") | (kind == "channel")
        buckles: Mask = False
        for force, where, depth, thickness in (
            (states.Vz, has_webs, sections.h - 2 * sections.tf, sections.tw),
            (states.Vy, two_webs, sections.b - 2 * sections.tw, sections.tf),
        ):
            if present(force):
                critical = _SHEAR_BUCKLING_FACTOR * stiffness * (thickness / depth) ** 2
                allowed = (1 + two_webs) * depth * thickness * critical / self.safety
                buckles = buckles | where & (np.abs(force) > allowed)
        message = (
            f"Without stiffeners the web lacks the safety of {self.safety:g} against buckling in shear. Web buckling "
            "was not checked."
        )
        found.remark("web-buckling-not-checked", message, buckles)

    def _elastic_modulus(self, found: Assessment) -> float:
        """The material's E, for buckling. Adds a refusal without it, and the warning of an assumed safety."""
        reason = "'E' is needed for buckling, and is not known here. Give it as a property."
        found.exclude(CLAUSE, reason, self.material.E is None, "material", missing=True)
        message = f"Buckling was checked with a safety factor of {self.safety:g}; 'buckling_safety' sets another."
        found.remark("buckling-safety-assumed", message, self.safety_assumed)
        return self.material.E or np.nan

    def _shear_modulus(self) -> float:
        """The shear modulus. The historic tables give none: that of an isotropic metal, or E / 16 for timber."""
        material = self.material
        return material.timber_G if material.is_timber else material.G or (material.E or np.nan) / 2.6

    def _buckling(self, found: Assessment, sections: SectionArrays, member: States) -> list[Check]:
        """The checks of flexural and torsional buckling: the elastic critical force over `safety`."""
        force = compression(member)
        if not present((force > 0) & (member.buckling_y + member.buckling_z + member.torsional_length > 0)):
            return []
        if reason := self.columns.gap():
            found.exclude(f"{CLAUSE}: buckling", reason, force > 0, "material")
            return []
        E = self._elastic_modulus(found)
        modes: list[tuple[str, Mask, dict[str, Any]]] = []
        for axis, (inertia, length) in elastic.principal_axes(sections, member).items():
            need(found, f"I{axis}", inertia, (force > 0) & (length > 0))
            scope: dict[str, Any] = {
                "E": E,
                "I": inertia,
                "L_cr": length,
                "N_cr": elastic.euler_force(E, inertia, length),
            }
            if self.columns.formula != "euler":
                scope |= self.columns.buckling_stress(E, length * np.sqrt(sections.A / inertia))
                scope["N_cr"] = scope["sigma_cr"] * sections.A
            modes.append((f"buckling-{axis}", length > 0, scope))
        if present(twists := elastic.may_twist(sections, member)):
            modes.append(
                ("buckling-torsional", twists, elastic.torsional_force(sections, member, E, self._shear_modulus()))
            )

        def text(values: Picked) -> Formula:
            if "sigma_cr" in values.scope:
                name, steps = self.columns.steps(values)
                steps += ["sigma = N / A", "sigma_allow = sigma_cr / nu", "utilization = sigma / sigma_allow"]
                return Formula(f"{CLAUSE}: buckling by {name}", steps)
            steps = elastic.torsional_steps(values) if "L_T" in values.scope else [elastic.EULER]
            steps += ["sigma = N / A", "sigma_allow = N_cr / (nu * A)", "utilization = sigma / sigma_allow"]
            return Formula(f"{CLAUSE}: buckling by Euler", steps)

        checks = []
        for name, applies, scope in modes:
            stress, limit = force * applies / sections.A, scope["N_cr"] / (self.safety * sections.A)
            scope |= {"N": force, "A": sections.A, "nu": self.safety, "sigma": stress, "sigma_allow": limit}
            checks.append(Check(name, np.where(force > 0, stress, 0.0), limit, "stress", scope, text, of_member=True))
        return checks

    def _lateral_torsional_buckling(self, found: Assessment, sections: SectionArrays, member: States) -> list[Check]:
        """The check of lateral-torsional buckling: the elastic critical moment over `safety`."""
        if not present(member.unbraced_length):
            return []
        if not present(applies := elastic.may_buckle_laterally(sections, member)):
            return []
        scope = elastic.critical_moment(sections, member, self._elastic_modulus(found), self._shear_modulus())
        need(found, "Iz", sections.Iz, applies)
        need(found, "It", sections.It, applies)
        need(found, "h", sections.h, applies & (member.load_height != 0))
        stress = np.where(applies, np.abs(member.My) / sections.Wy, 0.0)
        limit = scope["M_cr"] / (self.safety * sections.Wy)
        scope |= {"My": np.abs(member.My), "Wy": sections.Wy, "nu": self.safety, "sigma": stress, "sigma_allow": limit}
        steps = ["sigma = My / Wy", "sigma_allow = M_cr / (nu * Wy)", "utilization = sigma / sigma_allow"]
        text = Formula(f"{CLAUSE}: elastic lateral-torsional buckling", [elastic.CRITICAL_MOMENT, *steps])
        return [Check("lateral-torsional-buckling", stress, limit, "stress", scope, lambda _: text, of_member=True)]

    def _beam_column(
        self, found: Assessment, sections: SectionArrays, member: States, stability: list[Check], limit: Values
    ) -> None:
        """The linear sum of the buckling and the bending utilization."""
        buckling: Values = 0.0
        lateral: Values = 0.0
        for check in stability:
            if check.name.startswith("buckling"):
                buckling = np.maximum(buckling, check.utilization)
            else:
                lateral = check.utilization
        scope = bending_stress(sections, member, Moduli(sections.Wy, sections.Wz))
        applies = (buckling > 0) & (scope["sigma_M"] > 0)
        if not present(applies):
            return
        total = np.where(applies, buckling + np.maximum(scope["sigma_M"] / limit, lateral), 0.0)
        scope |= {"u_buckling": buckling, "u_LT": lateral, "sigma_allow": limit}

        def text(values: Picked) -> Formula:
            bending = "max(sigma_M / sigma_allow, u_LT)" if values["u_LT"] else "sigma_M / sigma_allow"
            return Formula(
                f"{CLAUSE}: buckling with bending", [bending_step(values), f"utilization = u_buckling + {bending}"]
            )

        found.checks.append(Check("beam-column", total, 1.0, "number", scope, text, of_member=True))
