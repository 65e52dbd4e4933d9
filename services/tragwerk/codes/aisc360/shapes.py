"""Candidates as AISC 360 sees them, and its two methods."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from tragwerk.codes.aisc360 import equations as eq
from tragwerk.codes.states import Values
from tragwerk.codes.steel import SteelSections
from tragwerk.mechanics.arrays import Floats

CODE = "AISC 360-16"


class Method(NamedTuple):
    """B3.1 or B3.2."""

    asd: bool

    def available(self, nominal: Values, phi: Values = 0.9, omega: Values = 1.67) -> tuple[Values, dict[str, Any]]:
        """The available strength, and the scope of `step`."""
        return (nominal / omega, {"Omega": omega}) if self.asd else (phi * nominal, {"phi": phi})

    def steps(self, symbol: str) -> list[str]:
        """From the nominal strength to the utilization, for `P`, `M` or `V`."""
        available = f"{symbol}_n / Omega" if self.asd else f"phi * {symbol}_n"
        return [f"{symbol}_c = {available}", f"utilization = {symbol}_r / {symbol}_c"]


class Shapes(SteelSections):
    """Slendernesses are the width-to-thickness ratios of B4.1."""

    @cached_property
    def root_E_Fy(self) -> Floats:
        return np.sqrt(self.E / self.fy)

    @cached_property
    def flange_width(self) -> Floats:
        return np.where(self.is_rhs_or_box, self.wall_flat, self.b / (1.0 + self.is_i))

    @cached_property
    def flange_slenderness(self) -> Floats:
        return self.flange_width / self.tf

    @cached_property
    def web_depth(self) -> Floats:
        """For an angle, its long leg."""
        return np.where(self.is_angle, self.h, self.web_flat)

    @cached_property
    def web_slenderness(self) -> Floats:
        return self.web_depth / self.tw

    @cached_property
    def wall_slenderness(self) -> Floats:
        """D / t."""
        return self.h / self.t

    @cached_property
    def k_c(self) -> Floats:
        return eq.web_restraint(self.web_slenderness)

    def effective_area(self, Fcr: Floats) -> Floats:
        """E7, with the limits of Table B4.1a and the factors of Table E7.1."""
        walls = np.where(self.is_rhs, 1.40, 1.49)
        outstands = np.where(self.is_angle, 0.45, np.where(self.is_welded_i, 0.64 * np.sqrt(self.k_c), 0.56))
        stiffened = np.where(self.is_rhs, 0.20, 0.18)
        flange_limit, flange_c1 = (
            np.where(self.is_rhs_or_box, walls, outstands),
            np.where(self.is_rhs_or_box, stiffened, 0.22),
        )
        web_limit, web_c1 = np.where(self.is_angle, 0.45, walls), np.where(self.is_angle, 0.22, stiffened)
        flanges = np.where(self.is_i, 4, 2 - self.is_angle) * self.flange_width * self.tf
        lost = flanges * (
            1 - eq.effective_share(self.flange_slenderness, flange_limit * self.root_E_Fy, flange_c1, self.fy, Fcr)
        )
        webs = self.web_count * self.web_depth * self.tw
        lost = lost + webs * (
            1 - eq.effective_share(self.web_slenderness, web_limit * self.root_E_Fy, web_c1, self.fy, Fcr)
        )
        unplated = np.where(self.is_tube, eq.round_effective_share(self.wall_slenderness, self.root_E_Fy), 1.0) * self.A
        return np.where(self.is_tube | self.is_solid, unplated, self.A - lost)
