"""EN 1993-1-1:2005, with its corrigendum of 2009."""

from dataclasses import dataclass

import numpy as np

from tragwerk.codes import elastic_buckling as elastic
from tragwerk.codes.en1993 import beam_columns, interaction, resistance, stability
from tragwerk.codes.en1993.choices import CODE, Choices
from tragwerk.codes.en1993.classes import ClassifiedSections
from tragwerk.codes.results import Assessment, NotCovered
from tragwerk.codes.standard import Standard
from tragwerk.codes.states import States, Values, compression, present, shears, tension
from tragwerk.codes.steel import steel_gap
from tragwerk.sections import SectionArrays

_STRONGEST = 460e6 * (1 + 1e-9)


@dataclass(frozen=True, kw_only=True)
class En1993(Standard, Choices):
    title = "EN 1993-1-1:2005 + AC:2009"
    torsion_clause = f"{CODE}, 6.2.7"
    deflection_clause = f"{CODE}, 7.2.1"
    basis = "Unless the input lists an option, partial factors are the recommended ones, and η = 1."
    uses_load_height_factor = True
    uses_uniform_moment_factors = True

    @classmethod
    def free_end_factor(cls, *, built_in: bool, couple: bool, top_loaded: bool) -> float:
        factor = super().free_end_factor(built_in=built_in, couple=couple, top_loaded=top_loaded)
        return (1.4 if factor == 1 else 2.5) if top_loaded else factor

    def material_gap(self) -> NotCovered | None:
        gap = steel_gap(self.material, f"{CODE}, 3.2")
        if gap is None and (self.material.strengths[0].fy or 0) > _STRONGEST:
            return NotCovered("EN 1993-1-12", "The steel is stronger than S460.", True, "material")
        return gap

    def check(self, found: Assessment, sections: SectionArrays, states: States, member: States) -> None:
        sections = ClassifiedSections(sections, self.material, self.strength_table, 210e9)
        sections.exclude_unknown(
            found,
            states,
            f"{CODE}, 3.2 and 5.5",
            f"{CODE}, 6.2.9 and 6.3.3",
            one_leg=self.angle_connection == "one-leg",
        )
        self._exclude_sections(found, sections, states)
        self._cross_section(found, sections, states)
        self._member(found, sections, member)

    def _exclude_sections(self, found: Assessment, sections: ClassifiedSections, states: States) -> None:
        for axis, moment in (("y", states.My), ("z", states.Mz)):
            if present(moment) and (slender := sections.bending_class[axis] == 4).any():
                reason = f"The section is of class 4 in bending about {axis}."
                found.exclude(f"{CODE}, 6.2.2.5", reason, slender & (moment != 0))
        if present(compressed := states.N < 0) and (slender := sections.compression_class == 4).any():
            reason = "A round tube of class 4 is a shell."
            found.exclude(f"{CODE}, Table 5.2, and EN 1993-1-6", reason, sections.is_tube & slender & compressed)
            reason = "The effective area of a channel of class 4 lies off its centroid, and so bends it."
            found.exclude(f"{CODE}, 6.2.2.5(4)", reason, sections.is_channel & slender & compressed)
        if present(states.Mz):
            found.exclude(
                f"{CODE}, 6.2.9",
                "A channel is not checked about its weak axis.",
                sections.is_channel & (states.Mz != 0),
            )
        if self.net_area_ratio < 1:
            reason = "'fu' is needed for a net section, and is not known here. Give it as a property."
            found.exclude(f"{CODE}, 6.2.3", reason, np.isnan(sections.fu) & (states.N > 0), "material", missing=True)

    def _cross_section(self, found: Assessment, sections: ClassifiedSections, states: States) -> None:
        if present(force := tension(states)):
            found.checks.append(resistance.tension_check(sections, force, self, self.net_area_ratio))
        if present(force := compression(states)):
            found.checks.append(resistance.compression_check(sections, force, self))
        ratios: dict[str, Values] = {"z": 0.0, "y": 0.0}
        for axis, force in zip("zy", shears(states, sections.is_round | sections.is_bar), strict=True):
            if present(force):
                found.checks.append(resistance.shear_check(found, sections, force, axis, self))
                ratios[axis] = found.checks[-1].utilization
        remaining = interaction.remaining_after_shear(sections, ratios["z"], ratios["y"])
        for axis, moment in (("y", states.My), ("z", states.Mz)):
            if present(moment):
                found.checks.append(resistance.bending_check(sections, np.abs(moment), axis, self))
                if present(remaining["rho"]):
                    found.checks.append(interaction.bending_shear_check(found.checks[-1], axis, remaining))
        axial, about_y, about_z = present(states.N), present(states.My), present(states.Mz)
        if axial + about_y + about_z > 1 or (axial and present(remaining["rho"])):
            found.checks.append(interaction.combined_check(sections, states, remaining, self, self.net_area_ratio))

    def _member(self, found: Assessment, sections: ClassifiedSections, member: States) -> None:
        as_column, as_beam_column = present(member.N < 0), beam_columns.acts_as_beam_column(sections, member)
        modes = stability.buckling_modes(sections, member, self) if as_column or present(as_beam_column) else {}
        if as_column:
            found.checks += [
                stability.buckling_check(sections, member, name, mode, self)
                for name, mode in modes.items()
                if present(mode[0])
            ]
        critical = None
        if present(member.unbraced_length) and present(unbraced := stability.may_buckle_laterally(sections, member)):
            reason = "A channel is checked in bending only where it is held sideways throughout."
            found.exclude(f"{CODE}, 6.3.2", reason, sections.is_channel & unbraced)
            critical = elastic.critical_moment(sections, member, sections.E, sections.G)
            found.checks.append(stability.ltb_check(sections, member, critical, self))
        if present(as_beam_column):
            reason = "Only doubly symmetric sections are checked in compression with bending."
            found.exclude(f"{CODE}, 6.3.3", reason, sections.is_channel & as_beam_column)
            found.checks += beam_columns.beam_column_checks(sections, member, modes, critical, self)
