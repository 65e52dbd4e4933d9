"""Fatigue strength curves, and the life that Miner's rule leaves. `docs/fatigue.md` names the sources."""

import math
from typing import Literal, NamedTuple

import numpy as np

from tragwerk.mechanics.arrays import Floats

AashtoCategory = Literal["A", "B", "B'", "C", "C'", "D", "E", "E'"]

_MPA, _KSI = 1e6, 1000 * 4.4482216152605 / 0.0254**2
_AASHTO: dict[AashtoCategory, tuple[float, float]] = {
    "A": (250, 24),
    "B": (120, 16),
    "B'": (61, 12),
    "C": (44, 10),
    "C'": (44, 12),
    "D": (22, 7),
    "E": (11, 4.5),
    "E'": (3.9, 2.6),
}
"""The constant A in 10⁸ ksi³, and the threshold in ksi."""


class StrengthCurve(NamedTuple):
    """N = `constant` / Δσ³ down to the `knee`, with a slope of 5 from there to the `cut_off`. Stresses are in Pa."""

    constant: float
    limit: float
    """The range below which cycles of constant amplitude do no harm."""
    gamma_Mf: float
    """The default partial factor."""
    knee: float = 0.0
    cut_off: float = 0.0

    @classmethod
    def of(cls, category: float | AashtoCategory) -> "StrengthCurve":
        """EN 1993-1-9, 7.1, for Δσc in MPa; or AASHTO LRFD, 6.6.1.2.5, for a letter."""
        if isinstance(category, str):
            constant, threshold = _AASHTO[category]
            return cls(constant * 1e8 * _KSI**3, threshold * _KSI, 1.0)
        knee = 0.4 ** (1 / 3) * category * _MPA
        return cls(2e6 * (category * _MPA) ** 3, knee, 1.35, knee, 0.05 ** (1 / 5) * knee)

    def endurance(self, ranges: Floats) -> Floats:
        """The number of cycles that each positive, factored range takes to fail; infinite below the cut-off."""
        cycles = self.constant / ranges**3 * np.maximum(self.knee / ranges, 1.0) ** 2
        return np.where(ranges < self.cut_off, np.inf, cycles)


def remaining_life(damage: float, per_year: float, growth: float) -> float | None:
    """The years until Miner's sum is 1, from the `damage` so far and that of the next year; None if never."""
    if damage >= 1:
        return 0.0
    if not per_year:
        return None
    steady = (1 - damage) / per_year
    return math.log1p(growth * steady) / math.log1p(growth) if growth else steady
