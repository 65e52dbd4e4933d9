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
    """For imposed loads."""
    roof_live: Share | None = None
    """For `roof-live` loads, which are category `H`."""
    snow: Share | None = None
    """For snow."""
    wind: Share | None = None
    """For wind."""


class ActionDurations(Input, kw_only=True):
    """The load-duration class of each kind of variable action. One left out keeps its default."""

    imposed: Duration | None = None
    """The default is `medium`, and `long` in category `E`."""
    roof_live: Duration | None = None
    """The default is `short`."""
    snow: Duration | None = None
    """The default is `short`."""
    wind: Duration | None = None
    """The default is `short`."""


class DesignOptions(Input, kw_only=True):
    """National and project choices. Each belongs to the standards that it names, and is refused under another."""

    net_area_ratio: PositiveShare | None = None
    """All codes: the effective net area in tension over the gross area, for holes and shear lag. The default is 1."""

    angle_connection: Literal["concentric", "one-leg"] | None = None
    """Steel: `one-leg` takes angles as web members, welded or twice bolted by the longer leg. Default `concentric`."""

    buckling_safety: Annotated[Number, Meta(ge=1, le=100)] | None = None
    """Allowable stress: the safety factor on elastic buckling. The default is 5; 8 for cast iron; 10 for timber."""
    column_formula: ColumnFormula | None = None
    """Allowable stress: the formula for flexural buckling. The default is `euler`, which also bounds the others."""
    crushing_stress: Annotated[Stress, POSITIVE] | None = None
    """Allowable stress, `rankine`: σc of σc / (1 + a λ²). The three historic irons have a default."""
    rankine_constant: Annotated[Number, Meta(gt=0, le=0.1)] | None = None
    """Allowable stress, `rankine`: a of σc / (1 + a λ²), such as 0.000625 for 1 / 1600."""

    gamma_M0: PartialFactor | None = None
    """EN 1993-1-1: the partial factor for cross-sections. The default is 1."""
    gamma_M1: PartialFactor | None = None
    """EN 1993-1-1: the partial factor for buckling. The default is 1."""
    gamma_M2: PartialFactor | None = None
    """EN 1993-1-1: the partial factor for the fracture of a net section. The default is 1.25."""
    eta: Annotated[Number, Meta(ge=1, le=1.2)] | None = None
    """EN 1993-1-1: η of 6.2.6, for a web's shear area and its limit of slenderness. The default is 1."""
    ltb_method: Literal["general", "rolled"] | None = None
    """EN 1993-1-1: lateral-torsional buckling by 6.3.2.2 (`general`, the default) or 6.3.2.3 (`rolled`)."""
    lambda_LT0: Annotated[Number, Meta(ge=0.2, le=0.4)] | None = None
    """EN 1993-1-1, `rolled`: the plateau's length. The default is 0.4."""
    beta_LT: Annotated[Number, Meta(ge=0.75, le=1)] | None = None
    """EN 1993-1-1, `rolled`: β. The default is 0.75."""
    strength_table: Literal["EN1993-1-1", "EN10025"] | None = None
    """EN 1993-1-1: whether fy and fu follow Table 3.1 (the default) or the product standard's thickness steps."""
    cold_formed: bool | None = None
    """EN 1993-1-1: whether hollow sections and boxes are cold-formed. By default a profile's family says so."""

    service_class: Literal[1, 2, 3] | None = None
    """EN 1995-1-1: the default is 1."""
    load_duration: Duration | None = None
    """EN 1995-1-1: the class of the shortest load. Required with design forces; with loads, that of variable ones."""
    load_durations: ActionDurations | None = None
    """EN 1995-1-1: the class of each variable action, ahead of `load_duration`."""
    gamma_M: PartialFactor | None = None
    """EN 1995-1-1: the partial factor. The default is 1.3 for solid timber and 1.25 for glulam."""
    k_cr: PositiveShare | None = None
    """EN 1995-1-1: the share of the width that carries shear despite cracks. The default is 0.67."""
    k_sys: Annotated[Number, Meta(ge=1, le=1.2)] | None = None
    """EN 1995-1-1: the system strength factor of 6.6. The default is 1."""
    size_factor: bool | None = None
    """EN 1995-1-1: whether kh raises the strengths of small sections. The default is true."""

    annex: Annex | None = None
    """Eurocodes: takes some defaults from a national annex, which a warning lists. Other options go ahead."""
    expression: Literal["6.10", "6.10ab"] | None = None
    """Eurocodes: combinations by EN 1990 (6.10), the default, or by the worse of (6.10a) and (6.10b)."""
    gamma_G: PartialFactor | None = None
    """Eurocodes: the factor on unfavourable permanent loads. The default is 1.35."""
    gamma_G_favourable: PartialFactor | None = None
    """Eurocodes: the factor on favourable permanent loads. The default is 1."""
    gamma_Q: PartialFactor | None = None
    """Eurocodes: the factor on variable loads. The default is 1.5."""
    xi: Annotated[Number, Meta(ge=0.5, le=1)] | None = None
    """Eurocodes: ξ of (6.10b). The default is 0.85."""
    psi0: ActionFactors | None = None
    """Eurocodes: the factors on accompanying actions. The defaults follow each load's `category`."""
    psi2: ActionFactors | None = None
    """Eurocodes: the quasi-permanent shares, which creep in timber. The defaults follow each load's `category`."""
    serviceability: Serviceability | None = None
    """Eurocodes: the combinations for all movements. The default, `full`, takes every load at its whole value."""

    method: Literal["LRFD", "ASD"] | None = None
    """AISC 360: the default is `LRFD`."""
    dead_factor: PartialFactor | None = None
    """AISC 360, LRFD: the factor on dead load beside variable loads. The default is 1.2."""
    live_factor: PartialFactor | None = None
    """AISC 360, LRFD: the factor on leading live load. The default is 1.6."""
    companion_live_factor: PartialFactor | None = None
    """AISC 360, LRFD: the factor on live load beside leading snow or wind. The default is 1."""
    snow_factor: PartialFactor | None = None
    """AISC 360, LRFD: the factor on leading snow or roof live load. The default is 1.6."""
    wind_factor: PartialFactor | None = None
    """AISC 360: the factor on leading wind. The default is 1 for LRFD and 0.6 for ASD."""
