"""The request of `/v1/frames/design`."""

from typing import Annotated, Literal

from msgspec import Meta, field

from tragwerk.bridges.request import Traffic
from tragwerk.codes.standards import Code
from tragwerk.frames.request import FrameRequest
from tragwerk.sizing.forces import LoadHeight, MomentFactor
from tragwerk.sizing.options import DesignOptions
from tragwerk.sizing.results import OnFailure
from tragwerk.trusses.request import QueenPostRequest, TrussRequest, VierendeelRequest
from tragwerk.wire.base import NOT_EMPTY, Id, Input, Request
from tragwerk.wire.dimensions import POSITIVE, Displacement, Length, NonNegativeLength, Number, Size
from tragwerk.wire.sections import MaterialSpec, SectionSpec

LengthFactor = Annotated[Number, Meta(ge=0, le=100)]


class LengthsByAxis(Input, kw_only=True):
    """Buckling lengths; 0 where the member is held throughout. One left out keeps its default."""

    y: NonNegativeLength | None = None
    """The length for buckling about the strong axis."""
    z: NonNegativeLength | None = None
    """The length for buckling about the weak axis."""
    torsional: NonNegativeLength | None = None
    """The length between restraints against twist. The default is `z`."""


class FactorsByAxis(Input, kw_only=True):
    """Buckling lengths over the member's system length. One left out keeps its default."""

    y: LengthFactor | None = None
    """The factor for buckling about the strong axis."""
    z: LengthFactor | None = None
    """The factor for buckling about the weak axis."""


class LateralRestraint(Input, kw_only=True):
    """Points at which a member is held sideways, such as by purlins. Give `at` or `spacing`."""

    at: Annotated[list[Length], NOT_EMPTY] | None = None
    """The positions, from each member's start."""
    spacing: NonNegativeLength | None = None
    """The distance between points, of which the first is at each member's start; 0 holds the member throughout."""
    flange: Literal["top", "bottom", "both"] = "both"
    """The flange that is held; `top` is the +z face. `both` prevents twist, and also ends the default lengths `z` and
    `torsional`. One flange counts for bending only, and only where the other is not compressed between two forks."""


class Holding(Input, kw_only=True):
    """How members are held, and how far they may deflect."""

    buckling_length: NonNegativeLength | LengthsByAxis | None = None
    """The buckling length: one for both axes, or one for each. The default is that between joints that hold."""
    buckling_factor: LengthFactor | FactorsByAxis | None = None
    """The buckling length over the distance between the joints that hold, in place of `buckling_length`."""
    unbraced_length: NonNegativeLength | None = None
    """The length for lateral-torsional buckling; 0 if held throughout. The default is that between joints."""
    lateral_restraints: list[LateralRestraint] | None = None
    """The places where the member is held sideways beside its joints, in place of `unbraced_length`."""
    moment_factor: MomentFactor | None = None
    """The factor C1 or Cb. By default it follows from each segment's moments, and is 1 if its place is not known."""
    load_height: LoadHeight | None = None
    """The level at which loads across a beam act; `top` is its +z face. The default is the upper face, or else +z."""
    deflection_limit: Annotated[Number, Meta(ge=1)] | None = None
    """The n of a limit of span / n under the service loads, from the chord between the points that carry the beam."""
    variable_deflection_limit: Annotated[Number, Meta(ge=1)] | None = None
    """The n of the same limit under the loads that are not permanent, without creep."""
    bearing_length: Annotated[Size, POSITIVE] | None = None
    """The length of each support, and in steel of each concentrated load. It asks for `bearing` or `web-bearing`."""
    drift_limit: Annotated[Number, Meta(ge=1)] | None = None
    """The n of a limit of height / n on the horizontal movement between a column's joints."""


class DesignGroup(Holding, kw_only=True):
    """Members that get one section."""

    id: Id
    """The group's name."""
    members: Annotated[list[Id], NOT_EMPTY] | None = None
    """The members, by id or by label: a member's `group`, or in a truss a word such as `top`. The default is `id`."""
    families: Annotated[list[str], NOT_EMPTY] | None = None
    """The families to choose from. Without them or `profiles`, the members keep their sections and are only checked."""
    profiles: Annotated[list[SectionSpec], NOT_EMPTY] | None = None
    """The sections to choose from, in place of `families`."""
    max_depth: Annotated[Size, POSITIVE] | None = None
    """The greatest height of the chosen section."""
    material: MaterialSpec | None = None
    """The material, which replaces the members' own."""
    check: bool = True
    """Whether its members are checked. If not, they keep their sections and carry load, and are in `unchecked`."""


class MemberHolding(Holding, kw_only=True):
    """What holds for one member, ahead of what its group says."""

    id: Id
    """The member."""


class DisplacementLimit(Input, kw_only=True):
    """How far a node may move under the service combinations, either way."""

    id: Id
    """The limit's name in the response's `checks`."""
    node: Id
    """The node."""
    component: Literal["ux", "uy", "uz"]
    """The global direction of the movement."""
    limit: Annotated[Displacement, POSITIVE]
    """The greatest movement."""
    relative_to: Id | None = None
    """A node whose own movement is taken off."""


class FrameDesignRequest(Request, kw_only=True):
    """A frame or a truss, a standard, and the groups of members to size."""

    code: Code
    """The standard to design to."""
    model: FrameRequest | None = None
    """The structure, as a `/v1/frames/analyze` request. Members that are sized need no section."""
    truss: TrussRequest | None = None
    """A `/v1/trusses/analyze` request, in place of `model`. Its bars are sized for their envelopes."""
    queen_post: QueenPostRequest | None = None
    """A `/v1/trusses/queen-post` request, in place of `model`. Its members are sized for their envelopes."""
    vierendeel: VierendeelRequest | None = None
    """A `/v1/trusses/vierendeel` request, in place of `model`. Its members are sized for their envelopes."""
    traffic: Traffic | None = None
    """The loads that travel over the `model`. It is sized for their worst positions, times `gamma_traffic`."""
    path: Annotated[list[Id], NOT_EMPTY] | None = None
    """The members that carry the `traffic`, each joined to the next."""
    loading: Literal["direct", "panel-points"] | None = None
    """Whether the traffic acts on the path's members (the default) or, as always on a truss bar, on their nodes."""
    continuous_chords: bool = False
    """Whether the chords of the `truss` are beams, hinged only where they change direction. Loads then bend them."""
    groups: list[DesignGroup] = field(default_factory=list)
    """The groups of members. A member belongs to at most one."""
    families: Annotated[list[str], NOT_EMPTY] | None = None
    """The families for the members of no group, which otherwise are only checked. Those of a label are one group."""
    resize: Literal["none", "same-family"] | None = None
    """Whether members of no group that share a catalogue section, a material and a label are sized together within
    its family: `same-family`. `families` is then for the others. The default is `none`."""
    material: MaterialSpec | None = None
    """The material of the members that have none."""
    other_materials: Literal["refuse", "keep"] = "refuse"
    """What to do with members in whose material `code` finds no strength, such as concrete: `keep` them unchecked."""
    uncovered: Literal["refuse", "report"] | None = None
    """What to do with members that the checks do not cover: `refuse`, the default, or `report` them. They then keep
    their sections and are `unchecked`; one that lacks only a check of its torsion is sized, and `partly_checked`."""
    members: list[MemberHolding] = field(default_factory=list)
    """The lengths and limits of single members."""
    sag_limit: Annotated[Number, Meta(ge=1)] | None = None
    """The n of a limit of span / n on how far any joint sinks or rises under the service loads; not for a `model`."""
    displacement_limits: list[DisplacementLimit] = field(default_factory=list)
    """The limits on the movement of nodes, which sections grow to meet; not for a pin-jointed `truss`."""
    self_weight: bool | None = None
    """Whether the sections' weight acts. By default it does, but on a `model` only if a load case says so."""
    options: DesignOptions | None = None
    """The choices that belong to the standard."""
    overstress: Annotated[Number, Meta(ge=0, le=1)] = 0.0
    """The tolerated excess of stress under `allowable-stress`, such as 0.03."""
    on_failure: OnFailure | None = None
    """What follows if a group has no section that passes: `refuse`, the default, or `answer` with the nearest."""
    capacity_of: Id | None = None
    """The action, or else the load case, of which `capacity` tells how much may act. A failure is then answered."""
    detail: Literal["all", "governing"] = "all"
    """Whether a member's `checks` holds all that apply, or only the one that governs."""
