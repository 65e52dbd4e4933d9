"""EN 1995-1-1:2004 with A1:2008, for solid timber and glulam."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from tragwerk.codes.en1995 import equations as eq
from tragwerk.codes.en1995 import stability
from tragwerk.codes.en1995.timber import CODE, bending_terms, ratio, strength_step, stress_steps, timber_scope
from tragwerk.codes.moment_factors import cantilever_length
from tragwerk.codes.results import Assessment, Check, Formula, NotCovered, Picked
from tragwerk.codes.standard import Standard, SwayRules
from tragwerk.codes.states import Bearings, Mask, States, Values, present, shears
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.sections import SectionArrays

_NORMAL_STRESSES = (
    ("tension", "t0", "ft0_k", "6.1.2"),
    ("compression", "c0", "fc0_k", "6.1.4"),
    ("bending", "my", "fm_k", "6.1.6"),
    ("bending-z", "mz", "fm_k", "6.1.6"),
)
_MEAN_OVER_FIFTH = 1.5
"""Emean / E0,05 of softwood, for a timber that lacks either."""


@dataclass(frozen=True, kw_only=True)
class En1995(Standard):
    """Eurocode 5, for rectangles and circles of solid timber and glulam."""

    title = "EN 1995-1-1:2004 + A1:2008"
    torsion_clause = f"{CODE}, 6.1.8"
    deflection_clause = f"{CODE}, 2.2.3 and 7.2"
    basis = "Unless the input lists an option: service class 1, and the recommended partial factors."
    depends_on_duration = True
    deflects_in_shear = True
    bearing_check = "bearing"

    service_class: int = 1
    gamma_M: float | None = None
    k_cr: float = 0.67
    k_sys: float = 1.0
    size_factor: bool = True

    @classmethod
    def free_end_factor(cls, *, built_in: bool, couple: bool) -> float:
        """Warping plays no part in solid timber, so any root serves. The check adds the load's height itself."""
        return super().free_end_factor(built_in=True, couple=couple)

    def cantilever_factor(self, moments: Floats, peak: Floats) -> Floats:
        return eq.cantilever_length_ratio(cantilever_length(moments, peak))

    @classmethod
    def free_end_rule(cls, *, built_in: bool) -> str | None:
        rule = "The effective length follows the moments: 0.5 of the length under a uniform load, 0.8 under a tip load."
        return rule if built_in else None

    def material_gap(self) -> NotCovered | None:
        material = self.material
        if material.timber_kind or material.fm_k or material.fc0_k or material.ft0_k:
            return None
        reason = "The material is not a graded timber. Name a strength class, such as 'C24' or 'GL24h'."
        return NotCovered(f"{CODE}, 3.2 and 3.3", reason, True, "material")

    @property
    def kdef(self) -> float:
        """Table 3.2."""
        return eq.K_DEF[self.service_class]

    @property
    def partial_factor(self) -> float:
        """The partial factor γM on strength. EN 1995-1-1, Table 2.3."""
        return self.gamma_M or (1.25 if self.material.timber_kind == "glulam" else 1.3)

    def sway_rules(self) -> SwayRules:
        """2.2.2(1): a second-order analysis takes the design stiffness, Emean / γM."""
        return SwayRules(first_order_from=10 * self.partial_factor, load_scale=self.partial_factor)

    def bow_load_scale(self, duration: Ints) -> Values:
        """The buckling curves of 6.3.2 tend to Euler's load with E0,05 kmod / γM, so a bowed frame takes that too."""
        mean, fifth = self.material.E, self.material.E05
        spread = mean / fifth if mean and fifth else _MEAN_OVER_FIFTH
        return np.asarray(spread * self.partial_factor / eq.K_MOD[self.service_class][duration])

    def _scope(self, sections: SectionArrays, states: States) -> dict[str, Any]:
        factors = {
            "k_mod": eq.K_MOD[self.service_class][states.duration],
            "k_sys": self.k_sys,
            "gamma_M": self.partial_factor,
            "net_area_ratio": self.net_area_ratio,
        }
        return timber_scope(sections, states, self.material, factors, size_factor=self.size_factor)

    def _need(self, found: Assessment, name: str, where: Mask) -> None:
        """Refuse the states `where`, if the material lacks the property `name`."""
        if getattr(self.material, name) is None:
            reason = f"'{name}' is needed for this check, and is not known here. Give it as a property."
            found.exclude(CODE, reason, where, "material", missing=True)

    def check(self, found: Assessment, sections: SectionArrays, states: States, member: States) -> None:
        solid = (sections.kind == "rectangle") | (sections.kind == "circle")
        found.exclude(f"{CODE}, 6.1 and 9.1", "Timber is checked in solid rectangles and circles only.", ~solid)
        scope = self._scope(sections, states)
        for name, stress, strength, clause in _NORMAL_STRESSES:
            if present(stressed := scope[f"sigma_{stress}_d"] > 0):
                self._need(found, strength, stressed)
                found.checks.append(_stress_check(name, stress, clause, scope))
        for axis, force in zip("zy", shears(states, solid), strict=True):
            if present(force):
                self._need(found, "fv_k", force > 0)
                found.checks.append(self._shear_check(sections, force, axis, scope))
        if present(states.N) + present(states.My) + present(states.Mz) > 1:
            found.checks.append(_combined_check(states, scope))
        self._stability(found, sections, member, scope if member is states else None)

    def _stability(
        self, found: Assessment, sections: SectionArrays, member: States, scope: dict[str, Any] | None
    ) -> None:
        unbraced = (member.unbraced_length > 0) & (member.My != 0) & (sections.h > sections.b)
        if not (present(member.N < 0) or present(unbraced)):
            return
        self._need(found, "E05", unbraced | (member.N < 0) & (member.buckling_y + member.buckling_z > 0))
        scope = scope or self._scope(sections, member)
        if present(member.N < 0):
            found.checks += stability.column_checks(sections, member, self.material, scope)
        if present(unbraced):
            found.checks += stability.ltb_checks(sections, member, self.material, scope, unbraced)

    def _shear_check(self, sections: SectionArrays, force: Values, axis: str, scope: dict[str, Any]) -> Check:
        """The greatest shear stress on the width that cracks leave, against the shear strength. EN 1995-1-1, 6.1.7."""
        rectangle = sections.kind == "rectangle"
        stress = force * (np.where(rectangle, 1.5, 4 / 3) / (self.k_cr * sections.A))

        def text(values: Picked) -> Formula:
            step = f"tau_d = {'1.5' if values.of(rectangle) else '4 / 3'} * V_Ed / (k_cr * A)"
            return Formula(f"{CODE}, 6.1.7", [step, strength_step(values, "v"), "utilization = tau_d / f_v_d"])

        scope = scope | {"V_Ed": force, "k_cr": self.k_cr, "tau_d": stress}
        return Check("shear" if axis == "z" else "shear-y", stress, scope["f_v_d"], "stress", scope, text)

    def check_bearing(self, found: Assessment, sections: SectionArrays, bearings: Bearings) -> None:
        """Compression across the grain of a rectangle on a discrete support. EN 1995-1-1, 6.1.5."""
        found.exclude(f"{CODE}, 6.1.5", "Bearing is checked for rectangles only.", sections.kind != "rectangle")
        self._need(found, "fc90_k", True)
        force, length, clear = bearings.force, bearings.length, bearings.clear
        spread = np.minimum(np.minimum(eq.BEARING_SPREAD, length), clear / 2)
        effective = length + spread + np.minimum(spread, bearings.overhang)
        raised, longest = eq.K_C90[self.material.timber_kind]
        k_c90 = np.where((clear >= 2 * sections.h) & (length <= longest), raised, 1.0)
        with np.errstate(all="ignore"):
            scope = self._scope(sections, States(duration=bearings.duration))
        scope |= {
            "F_Ed": force,
            "l": length,
            "l_c": effective,
            "k_c90": k_c90,
            "sigma_c90_d": force / (sections.b * effective),
        }

        def text(values: Picked) -> Formula:
            steps = ["sigma_c90_d = F_Ed / (b * l_c)", strength_step(values, "c90")]
            return Formula(f"{CODE}, 6.1.5", [*steps, "utilization = sigma_c90_d / (k_c90 * f_c90_d)"], ["l"])

        found.checks.append(Check("bearing", scope["sigma_c90_d"], k_c90 * scope["f_c90_d"], "stress", scope, text))


def _stress_check(name: str, stress: str, clause: str, scope: dict[str, Any]) -> Check:
    def text(values: Picked) -> Formula:
        return Formula(
            f"{CODE}, {clause}", [*stress_steps(values, stress), f"utilization = sigma_{stress}_d / f_{stress}_d"]
        )

    return Check(name, scope[f"sigma_{stress}_d"], scope[f"f_{stress}_d"], "stress", scope, text)


def _combined_check(states: States, scope: dict[str, Any]) -> Check:
    """The cross-section under axial force and moments together.

    It is the worse of EN 1995-1-1 (6.11) and (6.12), (6.17) and (6.18), or (6.19) and (6.20).
    """
    m_y, m_z = ratio(scope, "my"), ratio(scope, "mz")
    total = ratio(scope, "t0") + ratio(scope, "c0") ** 2 + np.maximum(m_y, m_z) + scope["k_m"] * np.minimum(m_y, m_z)
    together = (states.N != 0) & ((m_y > 0) | (m_z > 0)) | (m_y > 0) & (m_z > 0)

    def text(values: Picked) -> Formula:
        steps, terms = bending_terms(values, "y" if values.of(m_y) >= values.of(m_z) else "z")
        clause = "6.1.6"
        if values["N"] > 0:
            clause, steps, terms = "6.2.3", stress_steps(values, "t0") + steps, ["sigma_t0_d / f_t0_d", *terms]
        elif values["N"] < 0:
            clause, steps, terms = "6.2.4", stress_steps(values, "c0") + steps, ["(sigma_c0_d / f_c0_d)^2", *terms]
        return Formula(f"{CODE}, {clause}", [*steps, f"utilization = {' + '.join(terms)}"])

    return Check("combined", np.where(together, total, 0.0), 1.0, "number", scope, text)
