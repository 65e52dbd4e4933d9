"""The requests for influence lines and moving loads."""

from typing import Annotated, Literal

from msgspec import Meta, field

from tragwerk.beams.request import Beam
from tragwerk.frames.request import FrameRequest
from tragwerk.wire.base import NOT_EMPTY, Id, Input, Request
from tragwerk.wire.dimensions import (
    NON_NEGATIVE,
    POSITIVE,
    Force,
    Length,
    LineLoad,
    NonNegativeLength,
    Number,
    PositiveLength,
)
from tragwerk.wire.sections import MaterialSpec, SectionSpec

EffectComponent = Literal[
    "N", "Vy", "Vz", "T", "My", "Mz", "fx", "fy", "fz", "mx", "my", "mz", "ux", "uy", "uz", "rx", "ry", "rz"
]
# Not a tuple: msgspec 0.23 crashes on the union of a constrained number and a fixed tuple.
_Range = Annotated[list[NonNegativeLength], Meta(min_length=2, max_length=2)]
_Factor = Annotated[Number, POSITIVE]
LoadFactor = Annotated[Number, Meta(ge=0, le=100)]
TrafficModel = Literal[
    "LM1", "LM71", "HL-93", "HS20", "Type3", "Type3S2", "Type3-3", "SU4", "SU5", "SU6", "SU7", "EV2", "EV3",
    "Cooper-E80", "SLW60", "SLW30", "SW/0", "SW/2", "EN15528", "FLM3", "FLM4", "HL-93-fatigue",
]  # fmt: skip


class BridgeEffect(Input, kw_only=True):
    """A force, reaction or movement at one place of the structure."""

    id: Id
    """The name under which its results appear."""
    type: Literal["reaction", "moment", "shear", "deflection", "force", "displacement"]
    """The kind of effect. A `beam` has `reaction`, `moment`, `shear` and `deflection`; a `model` has `reaction`,
    `force` and `displacement`."""
    at: Length | None = None
    """The effect's position: from a beam's left end, or for a `force` from the member's start (by default 0)."""
    side: Literal["left", "right"] | None = None
    """Whether a beam's cut lies just left or, by default, just right of `at`. At an end it lies just inside."""
    node: Id | None = None
    """The node of a model's `reaction` or `displacement`."""
    member: Id | None = None
    """The member of a model's `force`."""
    component: EffectComponent | None = None
    """A model's component: `N` … `Mz` of a force, `fx` … `mz` of a reaction, or `ux` … `rz` of a displacement."""
    two_trucks: bool | None = None
    """Whether the two trucks of `HL-93` count. By default they do for a beam's hogging moments and pier reactions."""


class BridgeStructure(Request, kw_only=True):
    """A structure over which a load travels: either a `beam`, or a `model` with a `path`."""

    beam: Beam | None = None
    """A beam. Its own loads and settlements are never part of the traffic's effects."""
    section: SectionSpec | None = None
    """The beam's cross-section. Deflections need its `Iy`, as do forces that depend on springs or settlements."""
    material: MaterialSpec | None = None
    """The beam's material. Its `E` is needed wherever `Iy` is."""
    shear_deformation: bool = False
    """Whether the beam also deforms in shear, by the section's `Az` and the material's `G`."""
    panel_points: Annotated[list[Length], Meta(min_length=2)] | None = None
    """The positions at which simply supported stringers hand the load to the beam: ascending, from 0 to its length."""
    model: FrameRequest | None = None
    """A frames request, such as the `model` that a truss answers with. Its load cases are no part of the traffic."""
    path: Annotated[list[Id], NOT_EMPTY] | None = None
    """The model's members that carry the load, each joined to the next. Positions are horizontal distances along it."""
    loading: Literal["direct", "panel-points"] | None = None
    """Whether the load acts on the path's members (the default) or, as always on a truss bar, on their nodes."""


class BridgeRequest(BridgeStructure, kw_only=True):
    """A structure, and effects in it."""

    effects: list[BridgeEffect] = field(default_factory=list)
    """The effects wanted."""


class InfluenceLinesRequest(BridgeRequest, kw_only=True):
    """A structure, and the effects whose influence lines are wanted."""

    positions: list[Length] | None = None
    """The positions at which ordinates are wanted. The default is 101 even positions."""


class Traffic(Input, kw_only=True):
    """A train of your own, given by `axles` and `lane_load`, or a standard's `model`. Loads act downward."""

    model: TrafficModel | None = None
    """A standard's traffic: one lane, one track or one vehicle."""
    axles: list[Annotated[Force, NON_NEGATIVE]] | None = None
    """The axle loads, from the front."""
    spacings: list[NonNegativeLength | _Range] | None = None
    """The distances between neighbouring axles. Of a range [least, most] the worst is taken."""
    lane_load: Annotated[LineLoad, NON_NEGATIVE] | None = None
    """A line load on the adverse parts of the path only."""
    lane_gap: NonNegativeLength | None = None
    """The distance that the lane load keeps from the outer axles. Left out, it lies under the train too."""
    drop_relieving_axles: bool | None = None
    """Whether axles that lessen the effect are left out. The default is true only for `LM71`, `EN15528` and `HL-93`."""
    impact: Annotated[Number, NON_NEGATIVE] | None = None
    """The dynamic allowance: axles are multiplied by 1 + `impact`, as are the line loads of all models but `LM1`,
    `LM71` and `HL-93`. The default is 0.3 for `HS20`, 0.15 for `HL-93-fatigue`, 0.33 for AASHTO's others, else 0."""
    factor: _Factor = 1.0
    """A factor on axles and lane load, such as a dynamic, distribution or partial factor."""
    direction: Literal["both", "forward", "backward"] = "both"
    """The direction of travel. `forward` has the front axle at the highest position, `backward` at the lowest."""
    lane: Literal[1, 2, 3] | None = None
    """The notional lane of `LM1`, by default 1."""
    carriageway: PositiveLength | None = None
    """In place of `lane`: the width of road whose notional lanes and remaining area all stand on the path."""
    alpha_Q: _Factor | None = None
    """The adjustment factor of the axles of `LM1`, by default 1."""
    alpha_q: Annotated[Number, NON_NEGATIVE] | None = None
    """The adjustment factor of the lane load of `LM1`, by default 1."""
    alpha: _Factor | None = None
    """The classification factor of `LM71`, `SW/0` and `SW/2`, by default 1."""
    fewer_axles: bool | None = None
    """Whether `LM71` is also tried with three, two and one axle, the line load closing up. The default is false."""
    two_trucks: bool | None = None
    """Whether the two-truck rule of `HL-93` applies. The default is true."""
    two_tandems: bool | None = None
    """Whether `HL-93` also tries two tandems 26 to 40 ft apart wherever two trucks count. The default is false."""
    category: Literal["A", "B1", "B2", "C2", "C3", "C4", "D2", "D3", "D4", "E4", "E5"] | None = None
    """The line category of `EN15528`, which needs it."""
    wagons: Annotated[int, Meta(ge=1)] | None = None
    """The number of wagons of `EN15528`. By default the train has no end."""
    lorry: Literal[1, 2, 3, 4, 5] | None = None
    """The lorry of `FLM4`, which needs it or `mix`."""
    mix: Literal["long", "medium", "local"] | None = None
    """For fatigue, in place of `lorry`: the five lorries of `FLM4` in their shares on such a road."""


class TotalFactors(Input, kw_only=True):
    """The factors with which permanent loads and traffic act together."""

    permanent: LoadFactor = 1.0
    """The factor on the permanent loads where they add to the effect."""
    permanent_favourable: LoadFactor = 1.0
    """The factor on the permanent loads where they relieve it."""
    traffic: LoadFactor = 1.0
    """The factor on the traffic, on top of its own `factor`."""


class MovingLoadsRequest(BridgeRequest, kw_only=True):
    """A structure, the traffic on it, and the effects whose extremes are wanted."""

    traffic: Traffic
    """The loads that travel."""
    members: Literal["all"] | Annotated[list[Id], NOT_EMPTY] | None = None
    """The members of a `model` whose forces are to be enveloped, or `all`."""
    stations: Annotated[int, Meta(ge=2)] | None = None
    """The number of even points of the envelope: on each of `members` (default 11), or on each span of a `beam`
    (default 41; 21 on more than 10 spans, and 11 on more than 20)."""
    combine: TotalFactors | None = None
    """The factors for the answer's `total`. Permanent are the loads whose `action` is `permanent` or `surfacing`, and
    a beam's loads without one."""
