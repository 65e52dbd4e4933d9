"""EN 1993-1-1:2005, with its corrigendum of 2009."""

from dataclasses import dataclass

import numpy as np

from tragwerk.catalogue import as_cold_formed
from tragwerk.codes import elastic_buckling as elastic
from tragwerk.codes.en1993 import beam_columns, interaction, plates, resistance, shear, stability, web_bearing
from tragwerk.codes.en1993.choices import CODE, Choices
from tragwerk.codes.en1993.classes import ClassifiedSections
from tragwerk.codes.en1993.plates import PLATES
from tragwerk.codes.free_forms import net_share
from tragwerk.codes.results import Assessment, Check, NotCovered
from tragwerk.codes.standard import Standard
from tragwerk.codes.states import Bearings, States, Values, compression, present, shears, tension
from tragwerk.codes.steel import exclude_bearing_of_others, is_closed, steel_gap
from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.sections import CrossSection, SectionArrays

_USUAL_E = 210e9
_STRONGEST = 460e6 * (1 + 1e-9)


@dataclass(frozen=True, kw_only=True)
class En1993(Standard, Choices):
    """Eurocode 3 for steel members, with the rules of EN 1993-1-5 for plates without stiffeners."""

    title = "EN 1993-1-1:2005 + AC:2009"
    torsion_clause = f"{CODE}, 6.2.7"
    deflection_clause = f"{CODE}, 7.2.1"
    basis = "Unless the input lists an option, partial factors are the recommended ones, and η = 1."
    uses_load_height_factor = True
    buckles_as_whole_beam = True
    uses_uniform_moment_factors = True
    bearing_check = "web-bearing"

    @classmethod
    def free_end_rule(cls, *, built_in: bool) -> str:
        return (
            "The critical moment is the eigenvalue of the whole beam, in which a fixed support at the root keeps the "
            "section from warping. Every other support, joint or restraint is a fork."
        )

    @property
    def changes_sections(self) -> bool:
        return bool(self.cold_formed)

    def as_made(self, section: CrossSection) -> CrossSection:
        return as_cold_formed(section) if self.cold_formed else section

    def material_gap(self) -> NotCovered | None:
        gap = steel_gap(self.material, f"{CODE}, 3.2")
        if gap is None and (self.material.strengths[0].fy or 0) > _STRONGEST:
            return NotCovered("EN 1993-1-12", "The steel is stronger than S460.", True, "material")
        return gap

    def checks_torsion(self, sections: SectionArrays) -> Flags:
        return is_closed(sections)

    def _classified(self, sections: SectionArrays) -> ClassifiedSections:
        return ClassifiedSections(sections, self.material, self.strength_table, _USUAL_E)

    def bow_imperfections(self, sections: SectionArrays) -> Floats:
        return stability.bow_imperfections(self._classified(sections), self)

    def check(self, found: Assessment, sections: SectionArrays, states: States, member: States) -> None:
        sections = self._classified(sections)
        sections.exclude_unknown(
            found,
            states,
            strength=f"{CODE}, 3.2 and 5.5",
            angles=f"{CODE}, 6.2.9 and 6.3.3",
            tees=f"{CODE}, 6.2.9 and 6.3.4",
            one_leg=self.angle_connection == "one-leg",
        )
        self._exclude_class_4(found, sections, states)
        if present(states.Mz):
            reason = "A channel is not checked about its weak axis."
            found.exclude(f"{CODE}, 6.2.9", reason, sections.is_channel & (states.Mz != 0))
        if present(weakened := net_share(sections, self.net_area_ratio) < 1):
            reason = "'fu' is needed for a net section, and is not known here. Give it as a property."
            found.exclude(
                f"{CODE}, 6.2.3", reason, weakened & np.isnan(sections.fu) & (states.N > 0), "material", missing=True
            )
            self._remark_on_cold_forming(found, sections, states)
        self._cross_section(found, sections.bent_by(states), states)
        stability = self._stability(found, sections, member)
        found.checks += stability
        if stability and present(member.T):
            torsion = shear.torsion_check(found, sections, np.abs(member.T), self)
            found.checks.append(beam_columns.buckling_with_torsion_check(stability, torsion))

    def check_bearing(self, found: Assessment, sections: SectionArrays, bearings: Bearings) -> None:
        sections = self._classified(sections)
        exclude_bearing_of_others(found, sections, f"{PLATES}, 6")
        with np.errstate(all="ignore"):
            found.checks.append(bearing := web_bearing.bearing_check(sections, bearings, self))
            if present(bearings.N) or present(bearings.My):
                found.checks.append(web_bearing.bearing_with_bending_check(sections, bearings, bearing, self))

    def _exclude_class_4(self, found: Assessment, sections: ClassifiedSections, states: States) -> None:
        """Refuse the sections of class 4 for which no effective section is found."""
        for axis, moment in (("y", states.My), ("z", states.Mz)):
            if not (present(moment) and (slender := sections.bending_class[axis] == 4).any()):
                continue
            girder = slender & sections.is_i & (sections.flange_class < 4)
            reason = (
                f"The section is of class 4 in bending about {axis}, which is covered only for rectangular hollow "
                "sections, boxes and the web of an I-section."
            )
            found.exclude(f"{CODE}, 6.2.2.5", reason, slender & ~(sections.is_rhs_or_box | girder) & (moment != 0))
            web, flange = sections.web_height * sections.tw, sections.b * sections.tf
            thin = sections.web_height / sections.tw > plates.flange_induced_limit(sections.E, sections.fy, web, flange)
            reason = "The web is so thin that the compressed flange can buckle into it."
            found.exclude(f"{PLATES}, 8", reason, girder & thin & (moment != 0))
        if present(compressed := states.N < 0) and (slender := sections.compression_class == 4).any():
            reason = "A round tube of class 4 is a shell."
            found.exclude(f"{CODE}, Table 5.2, and EN 1993-1-6", reason, sections.is_tube & slender & compressed)
            reason = "The effective area of a channel of class 4 lies off its centroid, and so bends it."
            found.exclude(f"{CODE}, 6.2.2.5(4)", reason, sections.is_channel & slender & compressed)

    def _remark_on_cold_forming(self, found: Assessment, sections: ClassifiedSections, states: States) -> None:
        """Warn where a net section's fracture was checked with a tensile strength that cold forming does not keep."""
        if lower := self.material.cold_formed_fu:
            message = (
                f"As a cold-formed hollow section this steel has a tensile strength of {lower / 1e6:g} MPa. The net "
                "section was checked with that of the grade, which is higher: give 'fu' to use the lower one."
            )
            found.remark("cold-formed-strength", message, sections.is_cold_formed(self.cold_formed) & (states.N > 0))

    def _cross_section(self, found: Assessment, sections: ClassifiedSections, states: States) -> None:
        """Add the checks of 6.2."""
        net = net_share(sections, self.net_area_ratio)
        if present(force := tension(states)):
            found.checks.append(resistance.tension_check(sections, force, self, net))
        if present(force := compression(states)):
            found.checks.append(resistance.compression_check(sections, force, self))
        torsion = None
        if present(states.T):
            found.checks.append(torsion := shear.torsion_check(found, sections, np.abs(states.T), self))
        ratios: dict[str, Values] = {"z": 0.0, "y": 0.0}
        for axis, force in zip("zy", shears(states, sections.is_round | sections.is_bar), strict=True):
            if present(force):
                found.checks.append(shear.shear_check(found, sections, force, axis, torsion, self))
                ratios[axis] = found.checks[-1].utilization
        remaining = interaction.remaining_after_shear(sections, ratios["z"], ratios["y"], self.eta)
        remaining |= interaction.remaining_after_torsion(torsion)
        for axis, moment in (("y", states.My), ("z", states.Mz)):
            if present(moment):
                found.checks.append(resistance.bending_check(sections, np.abs(moment), axis, self))
                if present(remaining["rho"]):
                    found.checks.append(interaction.bending_shear_check(found.checks[-1], axis, remaining))
        acting = sum(map(present, (states.N, states.My, states.Mz, states.T)))
        if acting > 1 or (present(states.N) and present(remaining["rho"])):
            found.checks.append(interaction.combined_check(sections, states, remaining, self, net))

    def _stability(self, found: Assessment, sections: ClassifiedSections, member: States) -> list[Check]:
        """The checks of 6.3."""
        checks = []
        as_column, as_beam_column = present(member.N < 0), beam_columns.acts_as_beam_column(sections, member)
        modes = stability.buckling_modes(sections, member, self) if as_column or present(as_beam_column) else {}
        for name, mode in modes.items():
            if as_column and present(mode[0]):
                checks.append(stability.buckling_check(sections, member, name, mode, self))
        critical = None
        if present(member.unbraced_length) and present(elastic.may_buckle_laterally(sections, member)):
            critical = elastic.critical_moment(sections, member, sections.E, sections.G)
            checks.append(stability.ltb_check(sections, member, critical, self))
        if present(as_beam_column):
            reason = "Only doubly symmetric sections are checked in compression with bending."
            found.exclude(f"{CODE}, 6.3.3", reason, sections.is_channel & as_beam_column)
            checks += beam_columns.beam_column_checks(sections, member, modes, critical, self)
        return checks
