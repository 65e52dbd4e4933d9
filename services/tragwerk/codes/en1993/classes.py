"""The classes of cross-sections (5.5), and what follows from them."""

from functools import cached_property
from typing import Any

import numpy as np

from tragwerk.codes.en1993 import equations as eq
from tragwerk.codes.results import Picked
from tragwerk.codes.states import States, compression, present
from tragwerk.codes.steel import SteelSections
from tragwerk.mechanics.arrays import Floats


class ClassifiedSections(SteelSections):
    """Slendernesses are c / (t ε), and 0 for a section without that part."""

    @cached_property
    def epsilon(self) -> Floats:
        return eq.epsilon(self.fy)

    @cached_property
    def root_radius(self) -> Floats:
        """The root radius; 0 in a welded section."""
        return np.where(np.isnan(self.r1), np.fmax(self.k - self.tf, 0.0), self.r1)

    @cached_property
    def flange_flat(self) -> Floats:
        outstand = (self.b - self.tw) / (1.0 + self.is_i) - self.root_radius
        return np.where(self.is_rhs_or_box, self.wall_flat, outstand)

    @cached_property
    def flange_slenderness(self) -> Floats:
        return np.where(self.is_plated, self.flange_flat / (self.tf * self.epsilon), 0.0)

    @cached_property
    def web_slenderness(self) -> Floats:
        return np.where(self.is_plated, self.web_flat / (self.tw * self.epsilon), 0.0)

    @cached_property
    def flange_class(self) -> Floats:
        """Of the compressed flange, or a tube's wall."""
        found = eq.part_class(self.flange_slenderness, eq.OUTSTAND_LIMITS)
        if self.is_rhs_or_box.any():
            found = np.where(self.is_rhs_or_box, eq.part_class(self.flange_slenderness, eq.INTERNAL_LIMITS), found)
        if self.is_tube.any():
            found = np.where(self.is_tube, eq.part_class(self.h / (self.t * self.epsilon**2), eq.TUBE_LIMITS), found)
        return found

    @cached_property
    def compressed_web_class(self) -> Floats:
        return eq.part_class(self.web_slenderness, eq.INTERNAL_LIMITS)

    @cached_property
    def compression_class(self) -> Floats:
        found: Floats = np.maximum(self.flange_class, self.compressed_web_class)
        if self.is_angle.any():
            long, short = (leg / (self.t * self.epsilon) for leg in (self.h, self.b))
            found = np.where(self.is_angle, 3.0 + ((long > 15) | (long + short > 23)), found)
        return found

    @cached_property
    def bending_class(self) -> dict[str, Floats]:
        """Under one moment alone, by axis."""
        about_y = np.maximum(self.flange_class, eq.part_class(self.web_slenderness, eq.BENDING_LIMITS))
        if not self.is_rhs_or_box.any():
            return {"y": about_y, "z": self.flange_class}
        turned = np.maximum(self.compressed_web_class, eq.part_class(self.flange_slenderness, eq.BENDING_LIMITS))
        return {"y": about_y, "z": np.where(self.is_rhs_or_box, turned, self.flange_class)}

    def combined_class(self, states: States) -> Floats:
        """Under axial force and moments. The stresses are those at which the moment exhausts the section."""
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

    def _class_beside(self, force: Any, psi: Floats, slenderness: Floats, area: Floats) -> Floats:
        alpha = np.where(self.is_plated, np.minimum(0.5 + 0.5 * force / (area * self.fy), 1.0), 1.0)
        return np.where(force > 0, eq.part_class(slenderness, eq.web_limits(alpha, psi)), 1.0)

    @cached_property
    def effective_area(self) -> Floats:
        """6.2.2.5, under uniform compression."""
        slender = self.compression_class == 4
        if not slender.any():
            return self.A
        flange = np.where(
            self.is_rhs_or_box,
            eq.internal_reduction(self.flange_slenderness),
            eq.outstand_reduction(self.flange_slenderness),
        )
        lost = (1 - eq.internal_reduction(self.web_slenderness)) * self.web_count * self.web_flat * self.tw
        lost += (1 - flange) * np.where(self.is_i, 4, 2) * self.flange_flat * self.tf
        if self.is_angle.any():
            legs = sum(
                (1 - eq.outstand_reduction(leg / (self.t * self.epsilon))) * leg * self.t for leg in (self.h, self.b)
            )
            lost = np.where(self.is_angle, legs, lost)
        return np.where(slender, self.A - lost, self.A)

    def modulus(self, axis: str, section_class: Floats) -> Floats:
        """(6.13) and (6.14). Class 4 arises here only from axial force, and leaves Weff at Wel."""
        plastic, elastic = (self.Wpl_y, self.Wy) if axis == "y" else (self.Wpl_z, self.Wz)
        return np.where(section_class <= 2, plastic, elastic)

    @cached_property
    def scope(self) -> dict[str, Any]:
        scope = {name: getattr(self, name) for name in ("A", "h", "b", "tw", "tf", "Wpl_y", "Wpl_z")}
        return scope | {
            "Wel_y": self.Wy,
            "Wel_z": self.Wz,
            "fy": self.fy,
            "epsilon": self.epsilon,
            "c_t_flange": self.flange_slenderness * self.epsilon,
            "c_t_web": self.web_slenderness * self.epsilon,
        }

    def evidence(self, values: Picked) -> tuple[str, ...]:
        """The symbols that show how the class came about."""
        return ("class", "epsilon", "c_t_flange", "c_t_web") if values.of(self.is_plated) else ("class", "epsilon")


def area_symbol(values: Picked) -> str:
    return "A_eff" if values["class"] == 4 else "A"


def modulus_symbol(values: Picked, axis: str) -> str:
    return f"Wpl_{axis}" if values["class"] <= 2 else f"Wel_{axis}"
