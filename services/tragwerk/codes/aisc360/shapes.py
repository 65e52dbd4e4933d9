"""Candidates as AISC 360 sees them, and its two methods."""

from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from tragwerk.codes.aisc360 import equations as eq
from tragwerk.codes.aisc360 import tables
from tragwerk.codes.aisc360.tables import Factors
from tragwerk.codes.states import Mask, Values
from tragwerk.codes.steel import SteelSections
from tragwerk.mechanics.arrays import Floats

CODE = "AISC 360-16"


class Method(NamedTuple):
    """Design by LRFD (B3.1) or by ASD (B3.2)."""

    asd: bool

    @property
    def alpha(self) -> float:
        """The factor α that takes loads to the level of ultimate strength. C2.1(d)."""
        return 1.6 if self.asd else 1.0

    def available(self, nominal: Values, factors: Factors = tables.USUAL) -> tuple[Values, dict[str, Any]]:
        """The available strength, and the factor that gave it, by its symbol."""
        if self.asd:
            return nominal / factors.omega, {"Omega": factors.omega}
        return factors.phi * nominal, {"phi": factors.phi}

    def steps(self, symbol: str) -> list[str]:
        """The steps of a formula from the nominal strength to the utilization, for `P`, `M`, `V`, `T` or `R`."""
        available = f"{symbol}_n / Omega" if self.asd else f"phi * {symbol}_n"
        return [f"{symbol}_c = {available}", f"utilization = {symbol}_r / {symbol}_c"]


def either(where: Mask, these: Factors, others: Factors) -> Factors:
    """The factors of one limit state `where` it governs, and of another elsewhere."""
    return Factors(np.where(where, these.phi, others.phi), np.where(where, these.omega, others.omega))


class FlexureLimits(NamedTuple):
    """The largest slendernesses of compact (λp) and of noncompact (λr) flanges and webs, by their symbols."""

    lambda_pf: Floats
    lambda_rf: Floats
    lambda_pw: Floats
    lambda_rw: Floats


class Shapes(SteelSections):
    """Candidates with the slendernesses of their elements: the width-to-thickness ratios of B4.1."""

    @cached_property
    def root_E_Fy(self) -> Floats:
        """√(E / Fy), of which the limits of slenderness are multiples."""
        return np.sqrt(self.E / self.fy)

    @cached_property
    def flange_width(self) -> Floats:
        """The width b of a flange's outstand, of a wall, or of an angle's short leg."""
        return np.where(self.is_rhs_or_box, self.wall_flat, self.b / (1.0 + (self.is_i | self.is_tee)))

    @cached_property
    def flange_slenderness(self) -> Floats:
        """The ratio b / t of a flange."""
        return self.flange_width / self.tf

    @cached_property
    def web_depth(self) -> Floats:
        """The depth h of a web; the whole depth of a tee's stem or of an angle's long leg."""
        return np.where(self.is_angle | self.is_tee, self.h, self.web_flat)

    @cached_property
    def web_slenderness(self) -> Floats:
        """The ratio h / tw of a web, or d / t of a stem."""
        return self.web_depth / self.tw

    @cached_property
    def wall_slenderness(self) -> Floats:
        """The ratio D / t of a round tube."""
        return self.h / self.t

    @cached_property
    def k_c(self) -> Floats:
        """The coefficient kc for the web's restraint of the flanges. Table B4.1, note a."""
        return eq.web_restraint(self.web_slenderness)

    @cached_property
    def flexure_limits(self) -> FlexureLimits:
        """The limits for bending about the major axis, and for either axis of a hollow section. Table B4.1b."""
        limits = FlexureLimits(*(self.by_kind(tables.BENT_ELEMENTS) * self.root_E_Fy))
        if not self.is_welded_i.any():
            return limits
        return limits._replace(lambda_rf=limits.lambda_rf * np.where(self.is_welded_i, np.sqrt(self.k_c / 0.7), 1.0))

    def effective_area(self, Fcr: Floats) -> Floats:
        """The area Ae that local buckling leaves at the stress Fcr. E7."""
        flange_limit, flange_c1, web_limit, web_c1 = self.by_kind(tables.COMPRESSED_ELEMENTS)
        flange_limit = flange_limit * np.where(self.is_welded_i, np.sqrt(self.k_c), 1.0)
        flange = eq.effective_share(self.flange_slenderness, flange_limit * self.root_E_Fy, flange_c1, self.fy, Fcr)
        web = eq.effective_share(self.web_slenderness, web_limit * self.root_E_Fy, web_c1, self.fy, Fcr)
        lost = (1 - flange) * self.flange_parts * self.flange_width * self.tf
        lost = lost + (1 - web) * self.web_count * self.web_depth * self.tw
        unplated = np.where(self.is_tube, eq.round_effective_share(self.wall_slenderness, self.root_E_Fy), 1.0) * self.A
        return np.where(self.is_tube | self.is_solid | self.is_elastic, unplated, self.A - lost)
