"""The stress at which a column buckles, by the formulas of Tetmajer and of Rankine. Neither may exceed Euler's."""

from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from tragwerk.catalogue import GRAVITY, Material
from tragwerk.codes.results import Picked
from tragwerk.mechanics.arrays import Floats

ColumnFormula = Literal["euler", "tetmajer", "rankine"]
_KGF_PER_CM2 = 1e4 * GRAVITY
_EULER = "pi^2 * E / lambda_c^2"


class Tetmajer(NamedTuple):
    """σ = σ0 − σ1 λ + σ2 λ² in kgf/cm², up to the slenderness `limit`."""

    sigma_0: float
    sigma_1: float
    sigma_2: float
    limit: float


TETMAJER = {
    "flusseisen": Tetmajer(3100, 11.4, 0, 105),
    "schweisseisen": Tetmajer(3030, 12.9, 0, 112),
    "gusseisen": Tetmajer(7760, 120, 0.53, 80),
}
RANKINE = {"flusseisen": (320e6, 1 / 7500), "schweisseisen": (250e6, 1 / 9000), "gusseisen": (550e6, 1 / 1600)}
"""The crushing stress σc in Pa and the constant a of σ = σc / (1 + a λ²)."""


@dataclass(frozen=True)
class Columns:
    """A formula for columns of one material. The two constants, where given, replace those of `RANKINE`."""

    formula: ColumnFormula
    material: Material
    crushing_stress: float | None
    rankine_constant: float | None

    def _rankine(self) -> tuple[float, float]:
        stress, constant = RANKINE.get(self.material.id, (np.nan, np.nan))
        return self.crushing_stress or stress, self.rankine_constant or constant

    def gap(self) -> str | None:
        """Why the formula does not reach this material; None if it does."""
        if self.formula == "tetmajer" and self.material.id not in TETMAJER:
            return f"Tetmajer's formula is known for {', '.join(map(repr, TETMAJER))} only."
        if self.formula == "rankine" and np.isnan(self._rankine()).any():
            return "For this material Rankine's formula needs the options 'crushing_stress' and 'rankine_constant'."
        return None

    def buckling_stress(self, E: float, slenderness: Floats) -> dict[str, Any]:
        """The stress `sigma_cr` at the slenderness λ, with the other symbols of `steps`."""
        if self.formula == "rankine":
            crushing, constant = self._rankine()
            scope: dict[str, Any] = {"sigma_c": crushing, "a": constant, "limit": np.inf}
            stress = crushing / (1 + constant * slenderness**2)
        else:
            *terms, limit = TETMAJER[self.material.id]
            first, second, third = (term * _KGF_PER_CM2 for term in terms)
            scope = {"sigma_0": first, "sigma_1": second, "sigma_2": third, "limit": limit}
            stress = np.where(slenderness <= limit, first - second * slenderness + third * slenderness**2, np.inf)
        return scope | {"lambda_c": slenderness, "sigma_cr": np.minimum(stress, np.pi**2 * E / slenderness**2)}

    def steps(self, values: Picked) -> tuple[str, list[str]]:
        """The name of the formula that applies, and its steps up to `sigma_cr`."""
        if values["lambda_c"] > values["limit"]:
            name, stress = "Euler", _EULER
        elif self.formula == "rankine":
            name, stress = "Rankine", f"min(sigma_c / (1 + a * lambda_c^2), {_EULER})"
        else:
            square = " + sigma_2 * lambda_c^2" if values["sigma_2"] else ""
            name, stress = "Tetmajer", f"min(sigma_0 - sigma_1 * lambda_c{square}, {_EULER})"
        return name, ["lambda_c = L_cr * sqrt(A / I)", f"sigma_cr = {stress}"]
