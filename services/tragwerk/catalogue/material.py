"""A material, whether from the catalogue or from a user's figures."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

CatalogueKind = Literal["steel", "solid-timber", "glulam", "historic-iron", "historic-timber", "bearing", "hardwood"]
MaterialKind = Literal[CatalogueKind, "custom"]
TimberKind = Literal["softwood", "glulam", "hardwood"]
StrengthTable = Literal["EN1993-1-1", "EN10025"]

LONG_SPAN = 6.0
TIMBER_E_OVER_G = 16
"""A timber's modulus of elasticity over its shear modulus, as EN 338 has it."""
_ROUNDING = 1 + 1e-9
_TIMBER_KINDS: dict[str, TimberKind] = {"solid-timber": "softwood", "glulam": "glulam", "hardwood": "hardwood"}


class StrengthStep(NamedTuple):
    """A steel's strengths up to a thickness, which is infinite where they hold for any."""

    up_to: float
    fy: float | None
    fu: float | None


@dataclass(frozen=True, kw_only=True, slots=True)
class Material:
    """A material's figures, in SI; None where a figure is unknown or does not apply."""

    id: str
    kind: MaterialKind
    description: str = ""
    standard: str | None = None
    unconfirmed: tuple[str, ...] = ()
    """The figures that no source at hand confirms."""
    further: bool = False
    """Whether it is one of the further materials, which never replace a file's own figures."""
    stated_timber: TimberKind | None = None
    """The kind of timber that a user's own material is said to be."""
    E: float | None = None
    """The modulus of elasticity; for timber the mean, as are `G` and `density`."""
    G: float | None = None
    alpha: float | None = None
    density: float | None = None
    unit_weight: float | None = None
    """N/m³."""

    strengths: tuple[StrengthStep, ...] = ()
    """A steel's strengths, thinnest first; for a European steel, those of EN 1993-1-1 Table 3.1."""
    product_strengths: tuple[StrengthStep, ...] = ()
    """A European steel's strengths by EN 10025."""
    round_variant: str | None = None
    """The id of this grade for round hollow sections, where it is weaker in them (A500)."""
    cold_formed_fu: float | None = None
    """The tensile strength of the named quality as a cold-formed hollow section, where it is below the grade's."""

    fm_k: float | None = None
    ft0_k: float | None = None
    ft90_k: float | None = None
    fc0_k: float | None = None
    fc90_k: float | None = None
    fv_k: float | None = None
    E05: float | None = None
    E90: float | None = None
    G05: float | None = None
    """Tabulated for glulam only."""
    density_k: float | None = None

    allowable_stress: float | None = None
    """The allowable stress in bending. Cast iron has none: each fibre is held to the limit for its sign."""
    allowable_stress_long_span: float | None = None
    """Historic timber's allowable stress in bending beyond `LONG_SPAN`."""
    allowable_tension: float | None = None
    allowable_compression: float | None = None
    allowable_shear: float | None = None
    allowable_pressure: float | None = None
    """The allowable pressure on a bearing of masonry, stone or ground."""

    @property
    def timber_kind(self) -> TimberKind | None:
        """The kind by which EN 1995-1-1 tells timbers apart; None if it is no such timber, or that is not known."""
        return _TIMBER_KINDS.get(self.kind, self.stated_timber)

    @property
    def is_timber(self) -> bool:
        return self.timber_kind is not None or self.kind == "historic-timber"

    @property
    def timber_G(self) -> float:
        """The mean shear modulus of a timber: E / 16 where it is not given, and NaN without E."""
        return self.G or (self.E or math.nan) / TIMBER_E_OVER_G

    def fy(self, thickness: ArrayLike, table: StrengthTable = "EN1993-1-1") -> NDArray[np.float64]:
        """The yield strength at each thickness; NaN where the material has none, or the table ends."""
        steps = self._steps(table)
        return _by_thickness(steps, [step.fy for step in steps], thickness)

    def fu(self, thickness: ArrayLike, table: StrengthTable = "EN1993-1-1") -> NDArray[np.float64]:
        """The tensile strength, like `fy`."""
        steps = self._steps(table)
        return _by_thickness(steps, [step.fu for step in steps], thickness)

    def allowable_bending(self, span: float = 0.0) -> float | None:
        """The allowable bending stress of a symmetric section over this span."""
        if self.allowable_stress_long_span is not None and span > LONG_SPAN * _ROUNDING:
            return self.allowable_stress_long_span
        if self.allowable_stress is None and self.allowable_tension and self.allowable_compression:
            return min(self.allowable_tension, self.allowable_compression)
        return self.allowable_stress

    def _steps(self, table: StrengthTable) -> tuple[StrengthStep, ...]:
        return self.product_strengths if table == "EN10025" and self.product_strengths else self.strengths


def _by_thickness(
    steps: tuple[StrengthStep, ...], values: list[float | None], thickness: ArrayLike
) -> NDArray[np.float64]:
    thickness = np.asarray(thickness, dtype=float)
    if steps and steps[0].up_to == math.inf:
        return np.full(thickness.shape, values[0], dtype=float)
    step = np.searchsorted([step.up_to * _ROUNDING for step in steps], thickness)
    return np.asarray(np.array([*values, None], dtype=float)[step])
