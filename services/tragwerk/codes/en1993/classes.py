"""The classes of cross-sections, and the areas and moduli that follow from them. EN 1993-1-1, 5.5 and 6.2.2.5."""

from functools import cached_property
from typing import Any

import numpy as np

from tragwerk.codes.en1993 import equations as eq
from tragwerk.codes.en1993 import plates, tables
from tragwerk.codes.results import Picked
from tragwerk.codes.states import States, Values, compression, present
from tragwerk.codes.steel import SteelSections
from tragwerk.mechanics.arrays import Flags, Floats


class ClassifiedSections(SteelSections):
    """Candidates with their classes. A slenderness is c / (t ε), and 0 for a section without that part."""

    @cached_property
    def epsilon(self) -> Floats:
        """The factor ε of Table 5.2."""
        return eq.epsilon(self.fy)

    def is_cold_formed(self, stated: bool | None) -> Flags:
        """Whether each is a cold-formed hollow section or box: as the option `stated`, or else by its family."""
        return self.cold_formed if stated is None else (self.is_tube | self.is_rhs_or_box) & stated

    @cached_property
    def root_radius(self) -> Floats:
        """The radius between web and flange; 0 in a welded section."""
        return np.where(np.isnan(self.r1), np.fmax(self.k - self.tf, 0.0), self.r1)

    @cached_property
    def flange_flat(self) -> Floats:
        """The flat width c of a flange's outstand, or of a wall."""
        outstand = (self.b - self.tw) / (1.0 + (self.is_i | self.is_tee)) - self.root_radius
        return np.where(self.is_rhs_or_box, self.wall_flat, outstand)

    @cached_property
    def flange_slenderness(self) -> Floats:
        """The slenderness of a flange's outstand, or of a wall."""
        return np.where(self.is_plated | self.is_tee, self.flange_flat / (self.tf * self.epsilon), 0.0)

    @cached_property
    def web_slenderness(self) -> Floats:
        """The slenderness of a web, or of a tee's stem."""
        found = np.where(self.is_plated, self.web_flat, 0.0)
        if self.is_tee.any():
            found = np.where(self.is_tee, self.h - self.tf - self.root_radius, found)
        return np.where(found != 0, found / (self.tw * self.epsilon), 0.0)

    @cached_property
    def flange_class(self) -> Floats:
        """The class of the compressed flange, or of a tube's wall."""
        found = eq.part_class(self.flange_slenderness, tables.OUTSTAND_LIMITS)
        if self.is_rhs_or_box.any():
            found = np.where(self.is_rhs_or_box, eq.part_class(self.flange_slenderness, tables.INTERNAL_LIMITS), found)
        if self.is_tube.any():
            wall = eq.part_class(self.h / (self.t * self.epsilon**2), tables.TUBE_LIMITS)
            found = np.where(self.is_tube, wall, found)
        return np.where(self.is_elastic, 3.0, found)

    @cached_property
    def compressed_web_class(self) -> Floats:
        """The class of a web, or of a tee's stem, in uniform compression."""
        found = eq.part_class(self.web_slenderness, tables.INTERNAL_LIMITS)
        if self.is_tee.any():
            found = np.where(self.is_tee, eq.part_class(self.web_slenderness, tables.OUTSTAND_LIMITS), found)
        return found

    @cached_property
    def compression_class(self) -> Floats:
        """The section's class in uniform compression."""
        found: Floats = np.maximum(self.flange_class, self.compressed_web_class)
        if self.is_angle.any():
            long, short = self._leg_slendernesses
            longest, mean = tables.ANGLE_LIMITS
            found = np.where(self.is_angle, 3.0 + ((long > longest) | ((long + short) / 2 > mean)), found)
        return found

    @property
    def _leg_slendernesses(self) -> tuple[Floats, Floats]:
        """The slendernesses of an angle's long and short leg, over their whole widths."""
        return self.h / (self.t * self.epsilon), self.b / (self.t * self.epsilon)

    @cached_property
    def bending_class(self) -> dict[str, Floats]:
        """The section's class under one moment alone, by axis."""
        about_y = np.maximum(self.flange_class, eq.part_class(self.web_slenderness, tables.BENDING_LIMITS))
        if not self.is_rhs_or_box.any():
            return {"y": about_y, "z": self.flange_class}
        turned = np.maximum(self.compressed_web_class, eq.part_class(self.flange_slenderness, tables.BENDING_LIMITS))
        return {"y": about_y, "z": np.where(self.is_rhs_or_box, turned, self.flange_class)}

    def combined_class(self, states: States) -> Floats:
        """The class under axial force and moments. The stresses are those at which the moment exhausts the section."""
        force = compression(states)
        about_y, about_z = self.bending_class["y"], self.bending_class["z"]
        if present(force):
            psi = np.minimum(2 * force / (self.A * self.fy) - 1, 1.0)
            web = self._class_beside(force, psi, self.web_slenderness, self.web_count * self.web_flat * self.tw)
            about_y = np.maximum(about_y, web)
            if present(states.Mz):
                wall = self._class_beside(force, psi, self.flange_slenderness, 2 * self.wall_flat * self.tf)
                about_z = np.maximum(about_z, np.where(self.is_rhs_or_box, wall, web))
        return np.asarray(np.maximum(np.where(states.My != 0, about_y, 1.0), np.where(states.Mz != 0, about_z, 1.0)))

    def _class_beside(self, force: Values, psi: Floats, slenderness: Floats, area: Floats) -> Floats:
        """The class of bent walls of this `area` that also carry the compressive `force`."""
        alpha = np.where(self.is_plated, np.minimum(0.5 + 0.5 * force / (area * self.fy), 1.0), 1.0)
        return np.where(force > 0, eq.part_class(slenderness, eq.web_limits(alpha, psi)), 1.0)

    @cached_property
    def flange_reduction(self) -> Floats:
        """The effective share ρ of a compressed flange's flat width."""
        slenderness = self.flange_slenderness
        return np.where(
            self.is_rhs_or_box, plates.internal_reduction(slenderness), plates.outstand_reduction(slenderness)
        )

    @cached_property
    def effective_area(self) -> Floats:
        """The area that carries a uniform compression. EN 1993-1-1, 6.2.2.5, with EN 1993-1-5, 4.4."""
        slender = self.compression_class == 4
        if not slender.any():
            return self.A
        lost = (1 - plates.internal_reduction(self.web_slenderness)) * self.web_count * self.web_flat * self.tw
        lost += (1 - self.flange_reduction) * self.flange_parts * self.flange_flat * self.tf
        if self.is_angle.any():
            long, short = (1 - plates.outstand_reduction(leg) for leg in self._leg_slendernesses)
            lost = np.where(self.is_angle, (long * self.h + short * self.b) * self.t, lost)
        if self.is_tee.any():
            # Effective widths would move a tee's centroid. The reduced stress of EN 1993-1-5, 10 leaves it in place.
            weakest = np.minimum(self.flange_reduction, plates.outstand_reduction(self.web_slenderness))
            lost = np.where(self.is_tee, (1 - weakest) * self.A, lost)
        return np.where(slender, self.A - lost, self.A)

    @cached_property
    def effective_sections(self) -> dict[str, dict[str, Floats]]:
        """The `plates.effective_section` under one moment alone, for each axis about which one is of class 4."""
        found = {}
        if (self.bending_class["y"] == 4).any():
            flange = (self.flange_parts / 2 * self.flange_flat, self.tf, self.flange_reduction)
            bent = plates.BentSection(
                self.A, self.Iy, self.h, *flange, self.web_flat, self.tw, self.web_count, self.epsilon
            )
            found["y"] = plates.effective_section(bent)
        if (self.bending_class["z"] == 4).any():
            flange = (self.web_flat, self.tw, plates.internal_reduction(self.web_slenderness))
            bent = plates.BentSection(
                self.A, self.Iz, self.b, *flange, self.wall_flat, self.tf, self.web_count, self.epsilon
            )
            found["z"] = plates.effective_section(bent)
        return found

    def modulus(self, axis: str, section_class: Floats) -> Floats:
        """The section modulus of (6.13) to (6.15). Where only axial force makes the class 4, Weff is Wel."""
        plastic, elastic = (self.Wpl_y, self.Wy) if axis == "y" else (self.Wpl_z, self.Wz)
        if axis in self.effective_sections:
            elastic = np.where(self.bending_class[axis] == 4, self.effective_sections[axis]["W_eff"], elastic)
        return np.where(section_class <= 2, plastic, elastic)

    @cached_property
    def scope(self) -> dict[str, Any]:
        """The section's figures by their symbols in the formulas."""
        scope = {name: getattr(self, name) for name in ("A", "h", "b", "tw", "tf", "Wpl_y", "Wpl_z", "fy", "epsilon")}
        scope |= {"Wel_y": self.Wy, "Wel_z": self.Wz}
        scope |= {"c_t_flange": self.flange_slenderness * self.epsilon, "c_t_web": self.web_slenderness * self.epsilon}
        scope |= {f"Weff_{axis}": effective["W_eff"] for axis, effective in self.effective_sections.items()}
        return scope | {f"class_{axis}": found for axis, found in self.bending_class.items()}

    def evidence(self, values: Picked) -> tuple[str, ...]:
        """The symbols that show how the class came about."""
        has_plates = values.of(self.is_plated) or values.of(self.is_tee)
        return ("class", "epsilon", "c_t_flange", "c_t_web") if has_plates else ("class", "epsilon")


def area_symbol(values: Picked) -> str:
    """The symbol of the area that belongs to the class."""
    return "A_eff" if values["class"] == 4 else "A"


def modulus_symbol(values: Picked, axis: str) -> str:
    """The symbol of `ClassifiedSections.modulus`."""
    if values["class"] <= 2:
        return f"Wpl_{axis}"
    return f"Weff_{axis}" if values[f"class_{axis}"] == 4 else f"Wel_{axis}"
