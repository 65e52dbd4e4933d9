"""Elastic stresses under working loads against allowable ones, and buckling by Euler with a safety factor."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from tragwerk.catalogue.material import LONG_SPAN
from tragwerk.codes.allowable_stress.columns import ColumnFormula, Columns
from tragwerk.codes.allowable_stress.stability import Stability
from tragwerk.codes.allowable_stress.stresses import CLAUSE, bending_step, bending_stress, need
from tragwerk.codes.combinations import Rules
from tragwerk.codes.free_forms import Moduli, has_unequal_fibres, net_share, pulled_and_pushed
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
    column_formula: ColumnFormula = "euler"
    crushing_stress: float | None = None
    rankine_constant: float | None = None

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
        reason = "A section with an 'Iyz' bends about its inclined principal axes, which is not checked."
        found.exclude(f"{CLAUSE}: bending", reason, (sections.kind == "properties") & sections.is_skew & bent)
        self._axial(found, sections, states)
        self._shear(found, sections, states)
        self._bending(found, sections, states)
        if present(bent & (states.N != 0) | (states.My != 0) & (states.Mz != 0)):
            self._combined(found, sections, states)
        message = "The section's plates were not checked for local buckling, nor a polygon or built-up strut for twist."
        found.remark("local-buckling-not-checked", message, has_unequal_fibres(sections))
        columns = Columns(self.column_formula, self.material, self.crushing_stress, self.rankine_constant)
        stability = Stability(self.material, self.safety, self.buckling_safety is None, columns)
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
            ("tension", tension(states), self.material.allowable_tension, net_share(sections, self.net_area_ratio)),
            ("compression", compression(states), self.material.allowable_compression, 1.0),
        ):
            if present(force):
                need(found, "A", sections.A, force > 0)
                found.exclude(CLAUSE, f"The material has no allowable stress in {name}.", limit is None, "material")
                scope = {"N": force, "A": sections.A, "net_area_ratio": ratio}
                step = "sigma = N / (net_area_ratio * A)" if present(ratio < 1) else "sigma = N / A"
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
            message = f"Shear was not checked: the section has no 'A{symbol[1]}', or no metal at its centroid."
            found.remark("shear-not-checked", message, unknown)
            stress = np.where(unknown, 0.0, force / area)
            scope = {symbol: force, "A_s": area}
            found.checks.append(self._stress(name, stress, limit, scope, f"tau = {symbol} / A_s"))

    def _fibre_limits(self, span: Values) -> tuple[Values, Values]:
        """The allowable stresses of a fibre that bending pulls, and of one that it pushes."""
        if self.by_fibre:
            return self.material.allowable_tension or np.nan, self.material.allowable_compression or np.nan
        return self.bending_limit(span), self.bending_limit(span)

    def _bending(self, found: Assessment, sections: SectionArrays, states: States) -> None:
        """Add the checks of the stress under each moment, at the extreme fibre that is nearer to its limit."""
        (pull, push), sides = self._fibre_limits(states.span), pulled_and_pushed(sections, states)
        for name, axis, moment in (("bending", "y", states.My), ("bending-z", "z", states.Mz)):
            if present(moment):
                to_pulled, to_pushed = (getattr(side, f"W{axis}") for side in sides)
                need(found, f"W{axis}", getattr(sections, f"W{axis}"), moment != 0)
                pulled, size = to_pulled * pull <= to_pushed * push, np.abs(moment)
                modulus, limit = np.where(pulled, to_pulled, to_pushed), np.where(pulled, pull, push)
                scope, step = {f"M{axis}": size, f"W{axis}": modulus}, f"sigma = M{axis} / W{axis}"
                found.checks.append(self._stress(name, size / modulus, limit, scope, step))

    def _combined(self, found: Assessment, sections: SectionArrays, states: States) -> None:
        """Normal stresses from axial force and moments together, at the extreme fibre that is nearer to its limit."""
        (pull, push), sides = self._fibre_limits(states.span), pulled_and_pushed(sections, states)
        # Where an axial force has another limit than bending, its stress counts in their proportion.
        in_tension, in_compression = self.material.allowable_tension, self.material.allowable_compression
        axial_limit = np.where(states.N > 0, in_tension or np.nan, in_compression or np.nan)
        weight = np.where(self.by_fibre or states.N == 0, 1.0, pull / axial_limit)
        net = sections.A * np.where(states.N > 0, net_share(sections, self.net_area_ratio), 1.0)
        weighted = weight * states.N
        pulling = bending_stress(sections, states, sides[0])["sigma_M"] + np.where(states.N == 0, 0.0, weighted / net)
        pushing = bending_stress(sections, states, sides[1])["sigma_M"]
        pushing = pushing - np.where(states.N == 0, 0.0, weighted / sections.A)
        pulled = pulling / pull >= pushing / push
        stress, limit = np.where(pulled, pulling, pushing), np.where(pulled, pull, push)
        scope = bending_stress(
            sections, states, Moduli(*(np.where(pulled, *both) for both in zip(*sides, strict=True)))
        )
        area, bending = np.where(pulled, net, sections.A), scope["sigma_M"]
        scope |= {"sigma_N": states.N / area, "sigma_allow_N": limit / weight}
        applies = (bending > 0) & ((states.N != 0) | (states.My != 0) & (states.Mz != 0))
        scope |= {"N": states.N, "A": area, "sigma": stress, "sigma_allow": limit}
        scope["overstress"] = self.overstress

        def text(values: Picked) -> Formula:
            steps = [bending_step(values), *(["sigma_N = N / A"] if values["N"] else [])]
            scale = "" if values.of(weight) == 1 else " * sigma_allow / sigma_allow_N"
            term = f"{'+' if values.of(pulled) else '-'} sigma_N{scale}"
            steps.append(f"sigma = sigma_M {term}" if values["N"] else "sigma = sigma_M")
            steps.append(self._ratio("sigma"))
            return Formula(f"{CLAUSE}: combined stresses", steps)

        capacity = limit * (1 + self.overstress)
        found.checks.append(Check("combined", np.where(applies, stress, 0.0), capacity, "stress", scope, text))
