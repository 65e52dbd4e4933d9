"""Elastic stresses under working loads against allowable ones, and buckling by Euler with a safety factor."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from tragwerk.catalogue.material import LONG_SPAN
from tragwerk.codes.allowable_stress.stability import Stability
from tragwerk.codes.allowable_stress.stresses import CLAUSE, bending_step, bending_stress, need
from tragwerk.codes.combinations import Rules
from tragwerk.codes.results import Assessment, Check, Formula, NotCovered, Picked
from tragwerk.codes.standard import Standard, SwayRules
from tragwerk.codes.states import States, Values, compression, present, shears, tension
from tragwerk.sections import SectionArrays

_LONG_SPAN = LONG_SPAN * (1 + 1e-9)


@dataclass(frozen=True, kw_only=True)
class AllowableStress(Standard):
    """The method of the historic handbooks. It has no clauses; each check names its kind of stress."""

    title = "allowable stress"
    torsion_clause = f"{CLAUSE}: torsion"
    deflection_clause = f"{CLAUSE}: deflection"
    basis = "Elastic stresses under working loads are held to the material's allowable stresses."
    limit_states = False
    takes_beams_as_held = True
    uses_load_height_factor = True

    overstress: float = 0.0
    """The tolerated excess of stress. It does not extend to buckling."""
    buckling_safety: float | None = None

    @property
    def by_fibre(self) -> bool:
        """Whether, as in cast iron, each fibre is held to the limit for its own sign."""
        return self.material.allowable_stress is None

    @property
    def safety(self) -> float:
        """The factor of safety ν on elastic buckling loads."""
        if self.buckling_safety is not None:
            return self.buckling_safety
        return 10.0 if self.material.is_timber else 8.0 if self.by_fibre else 5.0

    def sway_rules(self) -> SwayRules:
        return SwayRules(first_order_from=max(10.0, 1.25 * self.safety), safety=self.safety)

    @classmethod
    def rules_class(cls, options: Mapping[str, Any]) -> type[Rules]:
        return Rules

    @property
    def needs_span(self) -> bool:
        return self.material.allowable_stress_long_span is not None

    def rough_strength(self) -> float:
        return self.material.allowable_bending() or 0.0

    def rough_shear_strength(self) -> float:
        return self.material.allowable_shear or 0.1 * (self.material.allowable_bending() or 0.0)

    def material_gap(self) -> NotCovered | None:
        if self.material.allowable_bending() is not None:
            return None
        reason = "The material has no allowable stress. Name a historic one, or give 'allowable_stress'."
        return NotCovered(CLAUSE, reason, True, "material", missing=True)

    def bending_limit(self, span: Values) -> Values:
        """The allowable bending stress over this span."""
        short, long = (self.material.allowable_bending(length) or np.nan for length in (0.0, np.inf))
        return short if short == long else np.where(span > _LONG_SPAN, long, short)

    def check(self, found: Assessment, sections: SectionArrays, states: States, member: States) -> None:
        bent = (states.My != 0) | (states.Mz != 0)
        reason = "A single angle bends about its inclined principal axes, which is not checked."
        found.exclude(f"{CLAUSE}: bending", reason, (sections.kind == "angle") & bent)
        self._axial(found, sections, states)
        self._shear(found, sections, states)
        self._bending(found, sections, states)
        if present(bent & (states.N != 0) | (states.My != 0) & (states.Mz != 0)):
            self._combined(found, sections, states)
        stability = Stability(self.material, self.safety, safety_assumed=self.buckling_safety is None)
        stability.remark_on_thin_webs(found, sections, states)
        stability.check(found, sections, member, self.bending_limit(member.span) * (1 + self.overstress))

    def _stress(self, name: str, demand: Values, limit: Values, scope: dict[str, Any], step: str) -> Check:
        """The check of one stress against its allowable `limit`. `step` is the formula of the stress."""
        symbol = step.split(" ")[0]
        scope |= {symbol: demand, f"{symbol}_allow": limit, "overstress": self.overstress}
        text = Formula(f"{CLAUSE}: {name}", [step, self._ratio(symbol)])
        return Check(name, demand, limit * (1 + self.overstress), "stress", scope, lambda _: text)

    def _ratio(self, stress: str) -> str:
        """The last step of the formula for a stress of this symbol."""
        limit = f"({stress}_allow * (1 + overstress))" if self.overstress else f"{stress}_allow"
        return f"utilization = {stress} / {limit}"

    def _axial(self, found: Assessment, sections: SectionArrays, states: States) -> None:
        """Add the checks of the mean stress in tension and in compression."""
        for name, force, limit, ratio in (
            ("tension", tension(states), self.material.allowable_tension, self.net_area_ratio),
            ("compression", compression(states), self.material.allowable_compression, 1.0),
        ):
            if present(force):
                need(found, "A", sections.A, force > 0)
                found.exclude(CLAUSE, f"The material has no allowable stress in {name}.", limit is None, "material")
                scope = {"N": force, "A": sections.A, "net_area_ratio": ratio}
                step = "sigma = N / A" if ratio == 1 else "sigma = N / (net_area_ratio * A)"
                found.checks.append(self._stress(name, force / (ratio * sections.A), limit or np.nan, scope, step))

    def _shear(self, found: Assessment, sections: SectionArrays, states: States) -> None:
        """Add the checks of the greatest shear stress, V S / (I t), where it can be found."""
        limit = self.material.allowable_shear
        Vz, Vy = shears(
            states, (sections.kind == "circle") | (sections.kind == "round-hollow") | (sections.kind == "rectangle")
        )
        for name, symbol, force, exact, given in (
            ("shear", "Vz", Vz, sections.shear_stress_area, sections.Az),
            ("shear-y", "Vy", Vy, sections.shear_stress_area_y, sections.Ay),
        ):
            if not present(force):
                continue
            if limit is None:
                found.remark("shear-not-checked", "Shear was not checked: the material has no 'allowable_shear'.")
                continue
            area = np.where(np.isnan(exact), given, exact)
            unknown = np.isnan(area)
            found.remark("shear-not-checked", f"Shear was not checked: the section has no 'A{symbol[1]}'.", unknown)
            stress = np.where(unknown, 0.0, force / area)
            scope = {symbol: force, "A_s": area}
            found.checks.append(self._stress(name, stress, limit, scope, f"tau = {symbol} / A_s"))

    def _bending(self, found: Assessment, sections: SectionArrays, states: States) -> None:
        """Add the checks of the stress at the extreme fibre under each moment."""
        for name, axis, moment, modulus in (
            ("bending", "y", states.My, sections.Wy),
            ("bending-z", "z", states.Mz, sections.Wz),
        ):
            if present(moment):
                need(found, f"W{axis}", modulus, moment != 0)
                size = np.abs(moment)
                scope, step = {f"M{axis}": size, f"W{axis}": modulus}, f"sigma = M{axis} / W{axis}"
                found.checks.append(self._stress(name, size / modulus, self.bending_limit(states.span), scope, step))

    def _combined(self, found: Assessment, sections: SectionArrays, states: States) -> None:
        """Normal stresses from axial force and moments together, at the extreme fibre."""
        pull, push = self.material.allowable_tension or np.nan, self.material.allowable_compression or np.nan
        scope = bending_stress(sections, states)
        area = sections.A * np.where(states.N > 0, self.net_area_ratio, 1.0)
        axial, bending = np.where(states.N == 0, 0.0, states.N / area), scope["sigma_M"]
        if self.by_fibre:
            pulled = (bending + axial) / pull >= (bending - axial) / push
            stress, limit = np.where(pulled, bending + axial, bending - axial), np.where(pulled, pull, push)
        else:
            limit = np.asarray(self.bending_limit(states.span))
            scope["sigma_allow_N"] = np.where(states.N > 0, pull, np.where(states.N < 0, push, limit))
            stress = bending + np.abs(axial) * limit / scope["sigma_allow_N"]
        applies = (bending > 0) & ((states.N != 0) | (states.My != 0) & (states.Mz != 0))
        scope |= {"N": states.N, "A": area, "sigma_N": axial, "sigma": stress, "sigma_allow": limit}
        scope["overstress"] = self.overstress

        def text(values: Picked) -> Formula:
            steps = [bending_step(values), *(["sigma_N = N / A"] if values["N"] else [])]
            if self.by_fibre:
                term = "+ sigma_N" if values.of(pulled) else "- sigma_N"
            else:
                scale = "" if values["sigma_allow_N"] == values["sigma_allow"] else " * sigma_allow / sigma_allow_N"
                term = f"{'+' if values['N'] > 0 else '-'} sigma_N{scale}"
            steps.append(f"sigma = sigma_M {term}" if values["N"] else "sigma = sigma_M")
            steps.append(self._ratio("sigma"))
            return Formula(f"{CLAUSE}: combined stresses", steps)

        capacity = limit * (1 + self.overstress)
        found.checks.append(Check("combined", np.where(applies, stress, 0.0), capacity, "stress", scope, text))
