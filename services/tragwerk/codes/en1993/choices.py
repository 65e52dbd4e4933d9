"""What a national annex may choose."""

from dataclasses import dataclass
from typing import Literal

from tragwerk.catalogue import StrengthTable

CODE = "EN 1993-1-1"


@dataclass(frozen=True, kw_only=True)
class Choices:
    """The choices of a national annex or a project, by the names of their options."""

    gamma_M0: float = 1.0
    gamma_M1: float = 1.0
    gamma_M2: float = 1.25
    eta: float = 1.0
    ltb_method: Literal["general", "rolled"] = "general"
    lambda_LT0: float = 0.4
    beta_LT: float = 0.75
    strength_table: StrengthTable = "EN1993-1-1"
    cold_formed: bool | None = None
    angle_connection: Literal["concentric", "one-leg"] = "concentric"
