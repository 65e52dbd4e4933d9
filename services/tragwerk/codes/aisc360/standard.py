"""ANSI/AISC 360-16, by LRFD or ASD."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from tragwerk.codes import elastic_buckling as elastic
from tragwerk.codes import moment_factors
from tragwerk.codes.aisc360 import axial, flexure, interaction, shear, tables, web_bearing
from tragwerk.codes.aisc360.lateral_torsional_buckling import ltb_strengths
from tragwerk.codes.aisc360.shapes import CODE, Method, Shapes
from tragwerk.codes.combinations import Asce7Allowable, Asce7Strength, Rules
from tragwerk.codes.free_forms import net_share
from tragwerk.codes.results import Assessment, Check, NotCovered
from tragwerk.codes.standard import Standard, SwayRules
from tragwerk.codes.states import Bearings, States, Values, compression, present, shears, tension
from tragwerk.codes.steel import exclude_bearing_of_others, is_closed, steel_gap
from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.sections import SectionArrays

_USUAL_E = 29_000 * 6_894_757.293168361


@dataclass(frozen=True, kw_only=True)
class Aisc360(Standard):
    """The American specification for steel buildings. Its axis x is y here, and its y is z."""

    title = "ANSI/AISC 360-16"
    torsion_clause = f"{CODE}, H3"
    deflection_clause = f"{CODE}, L2"
    basis = "Unless the input lists another method, strengths are those of LRFD."
    combined_by = "ASCE 7"
    uses_load_height = False
    bearing_check = "web-bearing"

    method: Literal["LRFD", "ASD"] = "LRFD"
    angle_connection: Literal["concentric", "one-leg"] = "concentric"

    @property
    def _method(self) -> Method:
        return Method(asd=self.method == "ASD")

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
        alpha = self._method.alpha
        return SwayRules(first_order_from=21 * alpha, by_lengths=False, sway_imperfection=0.003, load_scale=alpha / 0.8)

    def checks_torsion(self, sections: SectionArrays) -> Flags:
        return is_closed(sections)

    def _shapes(self, sections: SectionArrays) -> Shapes:
        return Shapes(sections, self.material, "EN1993-1-1", _USUAL_E)

    def check(self, found: Assessment, sections: SectionArrays, states: States, member: States) -> None:
        sections, method = self._shapes(sections), self._method
        self._exclude(found, sections, states)
        cross_section = self._cross_section(found, sections.bent_by(states), states)
        stability = self._stability(found, sections, member)
        found.checks += cross_section + stability
        strengths = {check.name: check.capacity for check in cross_section}
        if interaction.forces_interact(states):
            found.checks.append(interaction.combined_check(sections, states, strengths, [], method))
        if stability and interaction.forces_interact(member):
            if member is not states:  # A strength may depend on the moment's sign, which the member's rows lack.
                strengths = {name: np.atleast_2d(strength).min(axis=0) for name, strength in strengths.items()}
            found.checks.append(interaction.combined_check(sections, member, strengths, stability, method))
            if member.forces_given and not member.amplify:
                interaction.remark_on_second_order(found, sections, member, method)

    def check_bearing(self, found: Assessment, sections: SectionArrays, bearings: Bearings) -> None:
        sections = self._shapes(sections)
        exclude_bearing_of_others(found, sections, f"{CODE}, J10")
        with np.errstate(all="ignore"):
            found.checks.append(web_bearing.bearing_check(sections, bearings, self._method))
            if present(bearings.unbraced_length):
                web_bearing.remark_on_sidesway(found, sections, bearings, self._method)
            if present(bearings.opposed):
                found.checks.append(web_bearing.compression_buckling_check(sections, bearings, self._method))

    def _exclude(self, found: Assessment, sections: Shapes, states: States) -> None:
        """Add what is not covered, whichever check would meet it."""
        clauses = {"strength": f"{CODE}, A3.1 and B4.1", "angles": f"{CODE}, F10", "tees": f"{CODE}, F9 and G3"}
        sections.exclude_unknown(found, states, **clauses, one_leg=self.one_leg)
        if sections.is_tube.any():
            stressed = (states.N < 0) | (states.My != 0) | (states.Mz != 0)
            thin = sections.is_tube & (sections.wall_slenderness >= tables.THINNEST_TUBE * sections.root_E_Fy**2)
            found.exclude(f"{CODE}, E7.2 and F8", "The tube's D / t is beyond 0.45 E / Fy.", thin & stressed)
        if present(states.N > 0) and (unknown := np.isnan(sections.fu)).any():
            reason = "'fu' is needed for a net section, and is not known here. Give it as a property."
            found.exclude(
                f"{CODE}, D2",
                reason,
                unknown & (net_share(sections, self.net_area_ratio) < 1),
                "material",
                missing=True,
            )
            found.remark("rupture-not-checked", "Tensile rupture was not checked: the material has no 'fu'.", unknown)

    def _cross_section(self, found: Assessment, sections: Shapes, states: States) -> list[Check]:
        """The checks of each force alone, in a member of no length."""
        checks, method = [], self._method
        if present(force := tension(states)):
            checks.append(axial.tension_check(sections, force, method, net_share(sections, self.net_area_ratio)))
        if present(force := compression(states)):
            checks.append(axial.compression_check(sections, force, method))
        if present(states.T):
            checks.append(shear.torsion_check(found, sections, np.abs(states.T), method))
        for axis, force in zip("zy", shears(states, sections.is_round | sections.is_bar), strict=True):
            if present(force):
                checks.append(shear.shear_check(sections, force, axis, method))
        for axis, moment in (("y", states.My), ("z", states.Mz)):
            if present(moment):
                parts = flexure.section_strengths(found, sections, axis, moment != 0)
                checks.append(flexure.moment_check(flexure.BENDING[axis], np.abs(moment), parts, method))
        return checks

    def _stability(self, found: Assessment, sections: Shapes, member: States) -> list[Check]:
        """The checks of buckling under the axial force alone, and under My alone."""
        checks, method = [], self._method
        if present(member.N < 0):
            checks += axial.buckling_checks(found, sections, member, method, one_leg=self.one_leg)
        if present(member.unbraced_length) and present(unbraced := elastic.may_buckle_laterally(sections, member)):
            demand, parts = np.abs(member.My) * unbraced, ltb_strengths(sections, member)
            checks.append(flexure.moment_check("lateral-torsional-buckling", demand, parts, method, of_member=True))
        return checks
