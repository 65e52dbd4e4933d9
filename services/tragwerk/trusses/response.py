"""The responses of the three routes."""

from typing import Annotated

from tragwerk.frames.request import FrameRequest
from tragwerk.wire.base import Output, Response
from tragwerk.wire.dimensions import (
    DISPLACEMENT,
    FORCE,
    MOMENT,
    STRESS,
    Displacement,
    Force,
    Length,
    Number,
    Quantity,
    measured_in,
)
from tragwerk.wire.extremes import Extremes
from tragwerk.wire.lines import InfluenceLine


class LiveStretch(Output, kw_only=True):
    """A stretch on which the live load stands. That of a point load between nodes has no length."""

    chord: str | None
    """The loaded chord, `top` or `bottom`; null on a queen-post frame."""
    start: Length
    """The x at which it begins."""
    end: Length
    """The x at which it ends."""


class Envelope(Output, kw_only=True):
    """The range of one effect over all load states, and the states that bound it."""

    dead: Quantity
    """The value under the dead load."""
    max: Quantity
    """The greatest total."""
    min: Quantity
    """The least total."""
    live_max: Quantity
    """The most that live loads and cases add to `dead`; never negative."""
    live_min: Quantity
    """The most that live loads and cases take from `dead`; never positive."""
    live_full: Quantity
    """The change from `dead` under all of `live` at once, without any case."""
    cases: dict[str, Quantity]
    """The change from `dead` under each case, by its id."""
    max_cases: list[str]
    """The cases that act for `max`."""
    min_cases: list[str]
    """The cases that act for `min`."""
    max_loaded: list[str | LiveStretch]
    """Where `live` stands for `max`, from left to right: node ids or stretches."""
    min_loaded: list[str | LiveStretch]
    """Where `live` stands for `min`."""
    divides: list[Length] | None
    """The x at which the influence line changes sign; null unless `live` is placed in stretches on one chord."""


ForceEnvelope = Annotated[Envelope, measured_in(FORCE)]
MomentEnvelope = Annotated[Envelope, measured_in(MOMENT)]
StressEnvelope = Annotated[Envelope, measured_in(STRESS)]
DeflectionEnvelope = Annotated[Envelope, measured_in(DISPLACEMENT)]


class TrussNode(Output, kw_only=True):
    """Where a node lies."""

    x: Length
    """The position, to the right."""
    z: Length
    """The height, positive upward."""


class TrussBar(Output, kw_only=True):
    """A pin-ended bar and its force."""

    start: str
    """The node at which it begins."""
    end: str
    """The node at which it ends."""
    length: Length
    """The distance between them."""
    force: ForceEnvelope
    """The normal force, positive in tension."""


class TrussReaction(Output, kw_only=True):
    """What a support exerts on the structure, loads over the support included."""

    vertical: ForceEnvelope
    """The vertical reaction, positive upward."""
    horizontal: ForceEnvelope
    """The horizontal force, positive to the right."""


class EnvelopeResponse(Response, kw_only=True):
    """What the three routes answer alike."""

    nodes: dict[str, TrussNode]
    """The nodes, by id."""
    reactions: dict[str, TrussReaction]
    """The reactions, by supported node."""
    deflection: dict[str, DeflectionEnvelope] | None
    """The downward deflections by node; null without the sections and the modulus that they need."""
    lines: dict[str, InfluenceLine]
    """The influence lines asked for, by id."""
    model: FrameRequest
    """The equivalent request for `/v1/frames/analyze`. What is rigid or not given has stand-in properties."""


class PlanPoint(Output, kw_only=True):
    """The point of a force plan that stands for a region of the truss."""

    x: Force
    """The point's abscissa, to the right."""
    z: Force
    """The vertical coordinate, positive upward."""


class PlanBar(Output, kw_only=True):
    """The regions beside a bar, looking from its start to its end. Right − left = force × the bar's direction."""

    left: str
    """The region on its left."""
    right: str
    """The region on its right."""


class PlanForce(Output, kw_only=True):
    """A node's load and reaction, as one outer force. It leads from the point `before` to the point `after`."""

    node: str
    """Where it acts."""
    before: str
    """The outer region that ends there, going clockwise."""
    after: str
    """The outer region that begins there."""


class ForcePlan(Output, kw_only=True):
    """A Cremona diagram in Bow's notation: outer regions are lettered clockwise, inner ones numbered."""

    loads: str
    """The load state, as `plan_for` named it."""
    points: dict[str, PlanPoint]
    """The plan's points, by region, with `a` at the origin."""
    bars: dict[str, PlanBar]
    """The plan's lines, by bar. Slack bars are left out."""
    outer_forces: list[PlanForce]
    """The load line, clockwise from the first support."""


class TrussResponse(EnvelopeResponse, kw_only=True):
    """The forces of a truss."""

    bars: dict[str, TrussBar]
    """The bars, by id."""
    counter_panels: list[int]
    """The panels that have a counter-diagonal."""
    force_plan: ForcePlan | None
    """The Cremona plan; null if bars cross or an inner node is loaded."""


class BayShear(Output, kw_only=True):
    """The shear in one bay of the beam."""

    start: ForceEnvelope
    """The shear just inside the bay's left end."""
    end: ForceEnvelope
    """The shear just inside the bay's right end."""


class EdgeStresses(Output, kw_only=True):
    """N/A ∓ M/W, positive in tension."""

    top: StressEnvelope
    """The stress at the upper edge."""
    bottom: StressEnvelope
    """The stress at the lower edge."""


class DeflectionMeasure(Output, kw_only=True):
    """Müller's measure of stiffness, (|δ₁| + |δ₂|) / l, for the worst pair of posts and one load state."""

    nodes: list[str]
    """The feet of that pair, counted from the outside in; a middle post stands alone."""
    movement: Displacement
    """The greatest |δ₁| + |δ₂|."""
    ratio: Number
    """The `movement` over the span."""
    limit: Number
    """The greatest ratio that is allowed: 1/300."""
    utilization: Number
    """The `ratio` over its `limit`."""
    passes: bool
    """Whether the limit is kept."""


class StiffenedBeam(Output, kw_only=True):
    """The beam of a queen-post frame."""

    moment: dict[str, MomentEnvelope]
    """The bending moment by node, positive sagging."""
    shear: dict[str, BayShear]
    """The shear, by member."""
    moment_extremes: Annotated[Extremes, measured_in(MOMENT)]
    """The extreme moments of the total envelope along the whole beam."""
    stress: dict[str, EdgeStresses] | None
    """The edge stresses, by node; null without the section's `A` and `Wy`. The bays may be stressed more: see
    `moment_extremes`."""
    deflection_measure: DeflectionMeasure | None
    """The check of the nodes' movement; null where `deflection` is."""


class QueenPostResponse(EnvelopeResponse, kw_only=True):
    """The forces of a queen-post frame."""

    axial: str
    """How the members were analysed: `rigid` or `elastic`."""
    bars: dict[str, TrussBar]
    """The posts, struts and straining beams, by id."""
    thrust: ForceEnvelope
    """The outward horizontal push of all right-hand struts on their foot: the beam's tension, unless `strutted`."""
    beam: StiffenedBeam
    """The beam, whose members `beam1`… join the nodes `B0`…"""


class GirderEnd(Output, kw_only=True):
    """The forces just inside one end of a member."""

    node: str
    """The node at this end."""
    N: ForceEnvelope
    """The normal force, positive in tension."""
    V: ForceEnvelope
    """The shear force, dM/ds."""
    M: MomentEnvelope
    """The moment, positive with tension at a chord's underside and a vertical's right side."""


class GirderMember(Output, kw_only=True):
    """A chord, which runs to the right, or a vertical, which runs upward."""

    length: Length
    """The distance between its nodes."""
    start: GirderEnd
    """Its left or lower end."""
    end: GirderEnd
    """Its right or upper end."""


class VierendeelResponse(EnvelopeResponse, kw_only=True):
    """The forces of a Vierendeel girder."""

    axial: str
    """How the members were analysed: `rigid` or `elastic`."""
    members: dict[str, GirderMember]
    """The members, by id."""
