"""The request of `/v1/frames/analyze`: the general model, as which every other structure can be opened."""

from typing import Annotated, Literal

from msgspec import Meta, field

from tragwerk.codes.combinations import Category, LimitState, LoadAction
from tragwerk.frames.loads import FrameLoad, Point, Vector
from tragwerk.wire.base import NOT_EMPTY, Id, Input, Request
from tragwerk.wire.dimensions import NON_NEGATIVE, Angle, AreaLoad, Length, Number, RotationalSpring, Spring
from tragwerk.wire.sections import MaterialSpec, SectionSpec

Freedom = Literal["ux", "uy", "uz", "rx", "ry", "rz"]
Release = Literal["n", "vy", "vz", "t", "my", "mz"]
MemberType = Literal["beam", "truss", "tension-only", "compression-only"]
OutputPart = Literal["displacements", "reactions", "members", "extremes", "envelope"]
Sign = Literal["positive", "negative"]


class Node(Input, kw_only=True, omit_defaults=False):
    """A point at which members meet."""

    id: Id
    """The node's name."""
    x: Length = 0.0
    """The global coordinate X."""
    y: Length = 0.0
    """The global coordinate Y; a plane model has one value for all nodes."""
    z: Length = 0.0
    """The global coordinate Z, which points up."""


class EndSprings(Input, kw_only=True):
    """The stiffnesses with which a member's end transmits its local forces. 0 is a release; one left out is rigid."""

    n: Annotated[Spring, NON_NEGATIVE] | None = None
    """The stiffness for the normal force."""
    vy: Annotated[Spring, NON_NEGATIVE] | None = None
    """The stiffness for the shear along y."""
    vz: Annotated[Spring, NON_NEGATIVE] | None = None
    """The stiffness for the shear along z."""
    t: Annotated[RotationalSpring, NON_NEGATIVE] | None = None
    """The stiffness for the torque."""
    my: Annotated[RotationalSpring, NON_NEGATIVE] | None = None
    """The stiffness for the moment about y."""
    mz: Annotated[RotationalSpring, NON_NEGATIVE] | None = None
    """The stiffness for the moment about z."""


class MemberFoundation(Input, kw_only=True):
    """Elastic (Winkler) ground under a whole beam: force per length and per movement. It pulls as it pushes."""

    x: Annotated[AreaLoad, NON_NEGATIVE] | None = None
    """The stiffness along the member, as of skin friction."""
    y: Annotated[AreaLoad, NON_NEGATIVE] | None = None
    """The stiffness along local y: the subgrade modulus times the member's height."""
    z: Annotated[AreaLoad, NON_NEGATIVE] | None = None
    """The stiffness along local z: the subgrade modulus times the member's width."""


class Member(Input, kw_only=True):
    """A straight bar between two nodes."""

    id: Id
    """The member's name."""
    start: Id
    """The node at which local x begins."""
    end: Id
    """The node at which local x ends."""
    section: SectionSpec | None = None
    """A catalogue name, a shape or properties. An analysis needs it; an imported model may lack it."""
    material: MaterialSpec | None = None
    """A catalogue name or properties. An analysis needs it; an imported model may lack it."""
    type: MemberType = "beam"
    """All types but `beam` are pin-ended, need only `A`, and hand a load across them to their ends."""
    roll: Angle = 0.0
    """The angle by which local y and z are turned about x, right-handed. In a plane model it is a multiple of 90."""
    release_start: list[Release] = field(default_factory=list)
    """The local forces that the start does not transmit."""
    release_end: list[Release] = field(default_factory=list)
    """The local forces that the end does not transmit."""
    spring_start: EndSprings | None = None
    """The springs of a semi-rigid joint at the start. A pin-ended type takes only `n`."""
    spring_end: EndSprings | None = None
    """The springs of a semi-rigid joint at the end."""
    offset_start: Point | None = None
    """A rigid, weightless arm from the start node to the member's start, as a global vector. The member's axes,
    length, loads and results are those between the moved ends."""
    offset_end: Point | None = None
    """A rigid, weightless arm from the end node to the member's end, as a global vector."""
    section_end: SectionSpec | None = None
    """The section at the end of a tapered beam, of the same `type` as `section`. Each number varies linearly."""
    foundation: MemberFoundation | None = None
    """The elastic ground under the whole beam."""
    group: str | None = None
    """A label, such as a drawing's layer, by which members can be sized together. The analysis does not use it."""


class Springs(Input, kw_only=True):
    """Stiffnesses of an elastic support, along the support's axes."""

    ux: Annotated[Spring, NON_NEGATIVE] = 0.0
    """The stiffness against movement along x."""
    uy: Annotated[Spring, NON_NEGATIVE] = 0.0
    """The stiffness against movement along y."""
    uz: Annotated[Spring, NON_NEGATIVE] = 0.0
    """The stiffness against movement along z."""
    rx: Annotated[RotationalSpring, NON_NEGATIVE] = 0.0
    """The stiffness against rotation about x."""
    ry: Annotated[RotationalSpring, NON_NEGATIVE] = 0.0
    """The stiffness against rotation about y."""
    rz: Annotated[RotationalSpring, NON_NEGATIVE] = 0.0
    """The stiffness against rotation about z."""


class SupportAxes(Input, kw_only=True):
    """The directions of a support's freedoms, as global vectors. Give one or two; the rest follow as for a member."""

    x: Vector | None = None
    """The direction of `ux`, such as the slope on which a roller runs."""
    y: Vector | None = None
    """The direction of `uy`."""
    z: Vector | None = None
    """The direction of `uz`, such as the normal of a bearing's face."""


class OneWay(Input, kw_only=True):
    """The only sign that each reaction can have, along the support's axes. From the other side the node lifts off."""

    ux: Sign | None = None
    """The sign of the force along x."""
    uy: Sign | None = None
    """The sign of the force along y."""
    uz: Sign | None = None
    """The sign of the force along z: `positive` for a bearing that only pushes up."""
    rx: Sign | None = None
    """The sign of the couple about x."""
    ry: Sign | None = None
    """The sign of the couple about y."""
    rz: Sign | None = None
    """The sign of the couple about z."""


class Support(Input, kw_only=True):
    """What holds a node."""

    node: Id
    """The supported node."""
    fix: list[Freedom] = field(default_factory=list)
    """The freedoms that are held rigidly."""
    springs: Springs | None = None
    """The freedoms that are held elastically."""
    axes: SupportAxes | None = None
    """The directions of the freedoms, as for an inclined roller. Reactions stay global."""
    one_way: OneWay | None = None
    """The freedoms of `fix` or `springs` that hold in one sense only."""


class Link(Input, kw_only=True):
    """Nodes that move together."""

    id: Id
    """The link's name."""
    type: Literal["rigid", "diaphragm"] = "rigid"
    """The kind of link: a `rigid` body, or a `diaphragm`, which ties `ux`, `uy` and `rz` of nodes at one level."""
    nodes: Annotated[list[Id], Meta(min_length=2)]
    """The tied nodes. A node is in one link at most."""


class LoadCase(Input, kw_only=True):
    """Loads that act together."""

    id: Id
    """The name under which its results appear."""
    loads: list[FrameLoad] = field(default_factory=list)
    """The loads, which add up."""
    self_weight: bool = False
    """Whether the members' own weight acts too."""
    action: LoadAction | None = None
    """The kind of action, from which design builds its combinations."""
    group: Id | None = None
    """The case's group. In a combination that design builds, at most one case of a group acts."""
    category: Category | None = None
    """The category for a design's ψ factors: an imposed load's use, `A` (default) to `H`, or `high` for snow."""
    pattern: bool = False
    """Whether design puts the loads on any set of spans; one at a node counts alone. An analysis has them all."""
    pattern_divisions: Annotated[int, Meta(ge=1, le=32)] | None = None
    """The number of equal stretches of each member, on any set of which a `pattern` then stands in place of whole
    spans. Every load that is not distributed counts alone."""


class Combination(Input, kw_only=True):
    """A factored sum of load cases. A nonlinear model solves it as a whole."""

    id: Id
    """The name under which its results appear."""
    factors: Annotated[dict[str, Number], NOT_EMPTY]
    """The factor of each load case, by its id."""
    limit_state: LimitState = "ultimate"
    """What design uses it for: strength, movements, or the supports' equilibrium. An analysis solves all alike."""


class Imperfection(Input, kw_only=True):
    """An initial lean of the whole structure."""

    sway: Annotated[Number, Meta(ge=-0.1, le=0.1)]
    """The horizontal offset per height, such as 0.005 for 1/200. A negative value leans the other way."""
    direction: Literal["X", "Y"] = "X"
    """The global axis along which the structure leans."""


class FrameRequest(Request, kw_only=True, omit_defaults=False):
    """A plane or space model of bars, with its loads."""

    dimensions: Literal[2, 3] = 2
    """The kind of model: 2 for a plane one in X–Z, with the freedoms `ux`, `uz` and `ry`; 3 for one in space."""
    nodes: Annotated[list[Node], NOT_EMPTY]
    """The joints."""
    members: Annotated[list[Member], NOT_EMPTY]
    """The bars. They meet only at the nodes that they name."""
    supports: list[Support] = field(default_factory=list)
    """The supports: at most one for each node."""
    links: list[Link] = field(default_factory=list)
    """The rigid bodies and floor diaphragms."""
    load_cases: list[LoadCase] = field(default_factory=list)
    """An analysis needs at least one."""
    combinations: list[Combination] = field(default_factory=list)
    """The factored sums of the load cases."""
    analysis: Literal["linear", "second-order"] = "linear"
    """The theory. `second-order` takes equilibrium on the deflected structure: P-Δ and P-δ."""
    imperfection: Imperfection | None = None
    """A sway imperfection, for every load case and combination."""
    shear_deformation: bool | None = None
    """Whether beams deform in shear too. They then need `G` and shear areas.

    Left out, they do so only in the deflection checks of a design by EN 1995-1-1.
    """
    buckling_modes: Annotated[int, NON_NEGATIVE] = 0
    """How many of the lowest buckling factors each result gets."""
    stations: Annotated[int, Meta(ge=2)] = 2
    """How many evenly spaced points of each member report their forces."""
    output: list[OutputPart] | None = None
    """The parts wanted; the rest is not computed. The default is all."""
