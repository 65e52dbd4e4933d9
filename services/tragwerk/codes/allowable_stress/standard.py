"""Elastic stresses under working loads against allowable ones, and buckling by Euler with a safety factor."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from tragwerk.catalogue.material import LONG_SPAN
from tragwerk.codes import elastic_buckling as elastic
from tragwerk.codes.combinations import Rules
from tragwerk.codes.results import Assessment, Check, Formula, NotCovered, Picked
from tragwerk.codes.standard import Standard, SwayRules
from tragwerk.codes.states import Mask, States, Values, compression, present, shears, tension
from tragwerk.mechanics.arrays import Floats
from tragwerk.sections import SectionArrays

_CLAUSE = "Allowable stress"
_LONG_SPAN = LONG_SPAN * (1 + 1e-9)


@dataclass(frozen=True, kw_only=True)
class AllowableStress(Standard):
    """The method of the historic handbooks. It has no clauses; each check names its kind of stress."""

    title = "allowable stress"
    torsion_clause = f"{_CLAUSE}: torsion"
    deflection_clause = f"{_CLAUSE}: deflection"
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
        return SwayRules(first_order_from=max(10.0, 1.25 * self.safety), safety=self.safety, needs_imperfection=False)

    @classmethod
    def rules_class(cls, options: Mapping[str, Any]) -> type[Rules]:
        return Rules

    @property
    def needs_span(self) -> bool:
        return self.material.allowable_stress_long_span is not None

    def rough_shear_strength(self) -> float:
        return self.material.allowable_shear or 0.1 * (self.material.allowable_bending() or 0.0)

    def material_gap(self) -> NotCovered | None:
        if self.material.allowable_bending() is not None:
            return None
        reason = "The material has no allowable stress. Name a historic one, or give 'allowable_stress'."
        return NotCovered(_CLAUSE, reason, True, "material", missing=True)

    def bending_limit(self, span: Values) -> Values:
        """The allowable bending stress over this span."""
        short, long = (self.material.allowable_bending(length) or np.nan for length in (0.0, np.inf))
        return short if short == long else np.where(span > _LONG_SPAN, long, short)

    def check(self, found: Assessment, sections: SectionArrays, states: States, member: States) -> None:
        bent = (states.My != 0) | (states.Mz != 0)
        reason = "A single angle bends about its inclined principal axes, which is not checked."
        found.exclude(f"{_CLAUSE}: bending", reason, (sections.kind == "angle") & bent)
        self._axial(found, sections, states)
        self._shear(found, sections, states)
        self._bending(found, sections, states)
        if present(bent & (states.N != 0) | (states.My != 0) & (states.Mz != 0)):
            self._combined(found, sections, states)
        stability = [
            *self._buckling(found, sections, member),
            *self._lateral_torsional_buckling(found, sections, member),
        ]
        found.checks += stability
        if stability:
            self._beam_column(found, sections, member, stability)

    def _stress(self, name: str, demand: Values, limit: Values, scope: dict[str, Any], step: str) -> Check:
        """The check of one stress against its allowable `limit`. `step` is the formula of the stress."""
        symbol = step.split(" ")[0]
        scope |= {symbol: demand, f"{symbol}_allow": limit, "overstress": self.overstress}
        text = Formula(f"{_CLAUSE}: {name}", [step, self._ratio(symbol)])
        return Check(name, demand, limit * (1 + self.overstress), "stress", scope, lambda _: text)

    def _ratio(self, stress: str) -> str:
        limit = f"({stress}_allow * (1 + overstress))" if self.overstress else f"{stress}_allow"
        return f"utilization = {stress} / {limit}"

    def _axial(self, found: Assessment, sections: SectionArrays, states: States) -> None:
        for name, force, limit, ratio in (
            ("tension", tension(states), self.material.allowable_tension, self.net_area_ratio),
            ("compression", compression(states), self.material.allowable_compression, 1.0),
        ):
            if present(force):
                _need(found, "A", sections.A, force > 0)
                found.exclude(_CLAUSE, f"The material has no allowable stress in {name}.", limit is None, "material")
                scope = {"N": force, "A": sections.A, "net_area_ratio": ratio}
                step = "sigma = N / A" if ratio == 1 else "sigma = N / (net_area_ratio * A)"
                found.checks.append(self._stress(name, force / (ratio * sections.A), limit or np.nan, scope, step))

    def _shear(self, found: Assessment, sections: SectionArrays, states: States) -> None:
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
        for name, axis, moment, modulus in (
            ("bending", "y", states.My, sections.Wy),
            ("bending-z", "z", states.Mz, sections.Wz),
        ):
            if present(moment):
                _need(found, f"W{axis}", modulus, moment != 0)
                size = np.abs(moment)
                scope, step = {f"M{axis}": size, f"W{axis}": modulus}, f"sigma = M{axis} / W{axis}"
                found.checks.append(self._stress(name, size / modulus, self.bending_limit(states.span), scope, step))

    def _combined(self, found: Assessment, sections: SectionArrays, states: States) -> None:
        """Normal stresses from axial force and moments together, at the extreme fibre."""
        pull, push = self.material.allowable_tension or np.nan, self.material.allowable_compression or np.nan
        scope = _bending_stress(sections, states)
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
            steps = [_bending_step(values), *(["sigma_N = N / A"] if values["N"] else [])]
            if self.by_fibre:
                term = "+ sigma_N" if values.of(pulled) else "- sigma_N"
            else:
                scale = "" if values["sigma_allow_N"] == values["sigma_allow"] else " * sigma_allow / sigma_allow_N"
                term = f"{'+' if values['N'] > 0 else '-'} sigma_N{scale}"
            steps.append(f"sigma = sigma_M {term}" if values["N"] else "sigma = sigma_M")
            steps.append(self._ratio("sigma"))
            return Formula(f"{_CLAUSE}: combined stresses", steps)

        capacity = limit * (1 + self.overstress)
        found.checks.append(Check("combined", np.where(applies, stress, 0.0), capacity, "stress", scope, text))

    def _moduli(self, found: Assessment, *names: str) -> list[float]:
        """The material's moduli for buckling, with a refusal for each that is missing."""
        moduli = [getattr(self.material, name) for name in names]
        for name, modulus in zip(names, moduli, strict=True):
            reason = f"'{name}' is needed for buckling, and is not known here. Give it as a property."
            found.exclude(_CLAUSE, reason, modulus is None, "material", missing=True)
        if self.buckling_safety is None:
            message = f"Buckling was checked with a safety factor of {self.safety:g}; 'buckling_safety' sets another."
            found.remark("buckling-safety-assumed", message)
        return [modulus or np.nan for modulus in moduli]

    def _shear_modulus(self) -> float:
        """The shear modulus. The historic tables give none: that of an isotropic metal, or E / 16 for timber."""
        ratio = 16 if self.material.is_timber else 2.6
        return self.material.G or (self.material.E or np.nan) / ratio

    def _buckling(self, found: Assessment, sections: SectionArrays, member: States) -> list[Check]:
        """The checks of flexural and torsional buckling: the elastic critical force over `safety`."""
        force = compression(member)
        if not present((force > 0) & (member.buckling_y + member.buckling_z + member.torsional_length > 0)):
            return []
        (E,) = self._moduli(found, "E")
        modes: list[tuple[str, Mask, dict[str, Any]]] = []
        for axis, (inertia, length) in elastic.principal_axes(sections, member).items():
            _need(found, f"I{axis}", inertia, (force > 0) & (length > 0))
            scope: dict[str, Any] = {
                "E": E,
                "I": inertia,
                "L_cr": length,
                "N_cr": elastic.euler_force(E, inertia, length),
            }
            modes.append((f"buckling-{axis}", length > 0, scope))
        if present(twists := elastic.may_twist(sections, member)):
            modes.append(
                ("buckling-torsional", twists, elastic.torsional_force(sections, member, E, self._shear_modulus()))
            )

        def text(values: Picked) -> Formula:
            steps = elastic.torsional_steps(values) if "L_T" in values.scope else [elastic.EULER]
            steps += ["sigma = N / A", "sigma_allow = N_cr / (nu * A)", "utilization = sigma / sigma_allow"]
            return Formula(f"{_CLAUSE}: buckling by Euler", steps)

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
        applies = (member.My != 0) & (member.unbraced_length > 0) & ~(sections.Iz >= sections.Iy)
        if not present(applies):
            return []
        scope = elastic.critical_moment(sections, member, self._moduli(found, "E")[0], self._shear_modulus())
        _need(found, "Iz", sections.Iz, applies)
        _need(found, "It", sections.It, applies)
        _need(found, "h", sections.h, applies & (member.load_height != 0))
        stress, limit = (
            np.where(applies, np.abs(member.My) / sections.Wy, 0.0),
            scope["M_cr"] / (self.safety * sections.Wy),
        )
        scope |= {"My": np.abs(member.My), "Wy": sections.Wy, "nu": self.safety, "sigma": stress, "sigma_allow": limit}
        steps = ["sigma = My / Wy", "sigma_allow = M_cr / (nu * Wy)", "utilization = sigma / sigma_allow"]
        text = Formula(f"{_CLAUSE}: elastic lateral-torsional buckling", [elastic.CRITICAL_MOMENT, *steps])
        return [Check("lateral-torsional-buckling", stress, limit, "stress", scope, lambda _: text, of_member=True)]

    def _beam_column(self, found: Assessment, sections: SectionArrays, member: States, stability: list[Check]) -> None:
        """The linear sum of the buckling and the bending utilization."""
        buckling: Values = 0.0
        lateral: Values = 0.0
        for check in stability:
            if check.name.startswith("buckling"):
                buckling = np.maximum(buckling, check.utilization)
            else:
                lateral = check.utilization
        scope = _bending_stress(sections, member)
        applies = (buckling > 0) & (scope["sigma_M"] > 0)
        if not present(applies):
            return
        limit = self.bending_limit(member.span) * (1 + self.overstress)
        total = np.where(applies, buckling + np.maximum(scope["sigma_M"] / limit, lateral), 0.0)
        scope |= {"u_buckling": buckling, "u_LT": lateral, "sigma_allow": limit}

        def text(values: Picked) -> Formula:
            bending = "max(sigma_M / sigma_allow, u_LT)" if values["u_LT"] else "sigma_M / sigma_allow"
            return Formula(
                f"{_CLAUSE}: buckling with bending", [_bending_step(values), f"utilization = u_buckling + {bending}"]
            )

        found.checks.append(Check("beam-column", total, 1.0, "number", scope, text, of_member=True))


def _need(found: Assessment, name: str, figures: Floats, where: Mask) -> None:
    """Refuse the states `where` for each candidate that lacks the property `name`."""
    unknown = np.isnan(figures)
    if unknown.any():
        reason = f"'{name}' is needed for this check, and is not known here. Give it as a property."
        found.exclude(_CLAUSE, reason, unknown & where, missing=True)


def _bending_stress(sections: SectionArrays, states: States) -> dict[str, Any]:
    """The greatest stress sigma_M from both moments, with the symbols of its formula."""
    My, Mz = np.abs(states.My), np.abs(states.Mz)
    about_y, about_z = np.where(My > 0, My / sections.Wy, 0.0), np.where(Mz > 0, Mz / sections.Wz, 0.0)
    round_ = (sections.kind == "circle") | (sections.kind == "round-hollow")
    stress = np.where(round_, np.hypot(about_y, about_z), about_y + about_z)
    return {"My": My, "Mz": Mz, "Wy": sections.Wy, "Wz": sections.Wz, "sigma_M": stress, "round": round_}


def _bending_step(values: Picked) -> str:
    if values["round"] and values["My"] and values["Mz"]:
        return "sigma_M = sqrt(My^2 + Mz^2) / Wy"
    return "sigma_M = " + " + ".join(f"M{axis} / W{axis}" for axis in "yz" if values[f"M{axis}"])
