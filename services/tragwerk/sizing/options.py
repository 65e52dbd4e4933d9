"""The choices that belong to one standard."""

from typing import Annotated, Literal

from msgspec import Meta

from tragwerk.codes.allowable_stress.columns import ColumnFormula
from tragwerk.codes.annexes import Annex
from tragwerk.codes.combinations import Serviceability
from tragwerk.codes.states import Duration
from tragwerk.wire.base import Input
from tragwerk.wire.dimensions import POSITIVE, Number, Stress

PartialFactor = Annotated[Number, Meta(ge=0.5, le=5)]
Share = Annotated[Number, Meta(ge=0, le=1)]
PositiveShare = Annotated[Number, Meta(ge=0.01, le=1)]


class ActionFactors(Input, kw_only=True):
    """A factor for each kind of variable action. One left out keeps its default."""

    imposed: Share | None = None
    """The factor for imposed loads."""
    roof_live: Share | None = None
    """The factor for `roof-live` loads, which are category `H`."""
    snow: Share | None = None
    """The factor for snow."""
    wind: Share | None = None
    """The factor for wind."""


class ActionDurations(Input, kw_only=True):
    """The load-duration class of each kind of variable action. One left out keeps its default."""

    imposed: Duration | None = None
    """The class of imposed loads. The default is `medium`, and `long` in category `E`."""
    roof_live: Duration | None = None
    """The class of `roof-live` loads. The default is `short`."""
    snow: Duration | None = None
    """The class of snow. The default is `short`."""
    wind: Duration | None = None
    """The class of wind. The default is `short`."""


class DesignOptions(Input, kw_only=True):
    """National and project choices. Each belongs to the standards that it names, and is refused under another."""

    net_area_ratio: PositiveShare | None = None
    """The effective net area in tension over the gross area, for holes and shear lag. The default is 1. All codes."""

    gamma_traffic: PartialFactor | None = None
    """The factor on traffic; all codes. The Eurocodes' default is 1.45 for a rail `model` and else 1.35, and that of
    allowable stress 1. AISC 360 needs it."""

    angle_connection: Literal["concentric", "one-leg"] | None = None
    """The connection of steel angles: `concentric`, the default, or `one-leg` for web members that are welded or
    twice bolted by the longer leg. Both steel standards."""

    buckling_safety: Annotated[Number, Meta(ge=1, le=100)] | None = None
    """The safety factor on elastic buckling. The default is 5; 8 for cast iron; 10 for timber. Allowable stress."""
    column_formula: ColumnFormula | None = None
    """The formula for flexural buckling. The default is `euler`, which also bounds the others. Allowable stress."""
    crushing_stress: Annotated[Stress, POSITIVE] | None = None
    """The stress σc of σc / (1 + a λ²). The three historic irons have a default. Allowable stress, `rankine`."""
    rankine_constant: Annotated[Number, Meta(gt=0, le=0.1)] | None = None
    """The constant a of σc / (1 + a λ²), such as 0.000625 for 1 / 1600. Allowable stress, `rankine`."""

    gamma_M0: PartialFactor | None = None
    """The partial factor for cross-sections. The default is 1. EN 1993-1-1."""
    gamma_M1: PartialFactor | None = None
    """The partial factor for buckling. The default is 1. EN 1993-1-1."""
    gamma_M2: PartialFactor | None = None
    """The partial factor for the fracture of a net section. The default is 1.25. EN 1993-1-1."""
    eta: Annotated[Number, Meta(ge=1, le=1.2)] | None = None
    """The factor η on a web's shear area and its limit of slenderness. The default is 1. EN 1993-1-1, 6.2.6."""
    ltb_method: Literal["general", "rolled"] | None = None
    """The method for lateral-torsional buckling: 6.3.2.2 (`general`, the default) or 6.3.2.3. EN 1993-1-1."""
    lambda_LT0: Annotated[Number, Meta(ge=0.2, le=0.4)] | None = None
    """The length of the buckling curve's plateau. The default is 0.4. EN 1993-1-1, `rolled`."""
    beta_LT: Annotated[Number, Meta(ge=0.75, le=1)] | None = None
    """The buckling curve's factor β. The default is 0.75. EN 1993-1-1, `rolled`."""
    strength_table: Literal["EN1993-1-1", "EN10025"] | None = None
    """The source of fy and fu: Table 3.1, the default, or the product standard's thickness steps. EN 1993-1-1."""
    cold_formed: bool | None = None
    """Whether hollow sections and boxes are cold-formed. By default a profile's family says so. EN 1993-1-1."""

    service_class: Literal[1, 2, 3] | None = None
    """The service class, by the timber's moisture. The default is 1. EN 1995-1-1."""
    load_duration: Duration | None = None
    """The class of the shortest load. Required with design forces; with loads, that of variable ones. EN 1995-1-1."""
    load_durations: ActionDurations | None = None
    """The load-duration class of each variable action, ahead of `load_duration`. EN 1995-1-1."""
    gamma_M: PartialFactor | None = None
    """The partial factor on strength. The default is 1.3 for solid timber and 1.25 for glulam. EN 1995-1-1."""
    k_cr: PositiveShare | None = None
    """The share of the width that carries shear despite cracks. The default is 0.67. EN 1995-1-1."""
    k_sys: Annotated[Number, Meta(ge=1, le=1.2)] | None = None
    """The system strength factor. The default is 1. EN 1995-1-1, 6.6."""
    size_factor: bool | None = None
    """Whether kh raises the strengths of small sections. The default is true. EN 1995-1-1."""

    annex: Annex | None = None
    """The national annex that sets some defaults, which a warning lists. Other options go ahead. Eurocodes."""
    expression: Literal["6.10", "6.10ab"] | None = None
    """The rule of combination: EN 1990 (6.10), the default, or the worse of (6.10a) and (6.10b). Eurocodes."""
    gamma_G: PartialFactor | None = None
    """The factor on unfavourable permanent loads. The default is 1.35. Eurocodes."""
    gamma_G_favourable: PartialFactor | None = None
    """The factor on favourable permanent loads. The default is 1. Eurocodes."""
    gamma_Q: PartialFactor | None = None
    """The factor on variable loads. The default is 1.5. Eurocodes."""
    xi: Annotated[Number, Meta(ge=0.5, le=1)] | None = None
    """The reduction ξ of permanent loads in (6.10b). The default is 0.85. Eurocodes."""
    psi0: ActionFactors | None = None
    """The factors on accompanying actions. The defaults follow each load's `category`. Eurocodes."""
    psi2: ActionFactors | None = None
    """The quasi-permanent shares, which creep in timber. The defaults follow each load's `category`. Eurocodes."""
    serviceability: Serviceability | None = None
    """The combinations for all movements. The default, `full`, takes every load at its whole value. Eurocodes."""

    method: Literal["LRFD", "ASD"] | None = None
    """The design method. The default is `LRFD`. AISC 360."""
    dead_factor: PartialFactor | None = None
    """The factor on dead load beside variable loads. The default is 1.2. AISC 360, LRFD."""
    live_factor: PartialFactor | None = None
    """The factor on leading live load. The default is 1.6. AISC 360, LRFD."""
    companion_live_factor: PartialFactor | None = None
    """The factor on live load beside leading snow or wind. The default is 1. AISC 360, LRFD."""
    snow_factor: PartialFactor | None = None
    """The factor on leading snow or roof live load. The default is 1.6. AISC 360, LRFD."""
    wind_factor: PartialFactor | None = None
    """The factor on leading wind. The default is 1 for LRFD and 0.6 for ASD. AISC 360."""
