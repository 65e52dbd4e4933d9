"""The request of `/v1/exchange/run`."""

from typing import Annotated, Literal

from msgspec import Meta, field

from tragwerk.codes.combinations import Action, Category
from tragwerk.exchange.run.rule_loads import RuleLoad
from tragwerk.frames.loads import Point
from tragwerk.frames.request import EndSprings, MemberType, Release, Support
from tragwerk.sizing.design.request import FrameDesignRequest
from tragwerk.wire.base import NOT_EMPTY, Id, Input, Request
from tragwerk.wire.dimensions import POSITIVE, Angle, Length, NonNegativeLength
from tragwerk.wire.sections import MaterialSpec, SectionSpec
from tragwerk.wire.units import ForceUnit, LengthUnit

Pattern = Annotated[str, Meta(max_length=200)]


class ImportOptions(Request, kw_only=True):
    """The parameters of the format's import route, which describes them."""

    tolerance: Annotated[Length, POSITIVE] | None = None
    """The distance within which points are one node."""
    dimensions: Literal[2, 3] | None = None
    """The model's dimensions. By default they follow from the model as the rules leave it."""
    connect: Literal["touching", "declared"] | None = None
    """What is joined, in IFC and SAF."""
    joints: Literal["simplified", "exact"] | None = None
    """Whether the offsets, springs and links of IFC and SAF are kept. The default here is `exact`."""
    surfaces: Literal["skip", "loads"] | None = None
    """Whether the loads on the surfaces of IFC and SAF reach the bars. The default here is `loads`."""
    elements: Literal["analysis", "physical", "auto"] | None = None
    """What becomes bars, in IFC. The default here is `auto`."""
    gap: NonNegativeLength | None = None
    """The clear distance up to which IFC's physical elements are joined."""
    analysis_model: str | None = None
    """The name or GlobalId of IFC's analysis model."""
    ids: Literal["name", "guid"] | None = None
    """The source of the ids, in IFC."""
    length_unit: LengthUnit | None = None
    """The length unit of a drawing, or of an IFC file that declares none."""
    force_unit: ForceUnit | None = None
    """The force unit of an IFC file that declares none."""
    mass_unit: Literal["kg", "t", "lb"] | None = None
    """The mass unit of an IFC file that declares none."""
    up: Literal["y", "z", "-z"] | None = None
    """The drawing's axis that points up."""
    layers: list[str] | None = None
    """The drawing's layers to read."""
    sections: list[str] | None = None
    """The drawing's profiles by layer, each such as `chords=HEA200`."""
    material: str | None = None
    """A catalogue material for all of a drawing's members."""
    member_type: Literal["beam", "truss"] | None = None
    """Whether a drawing's lines are rigidly joined or pin-ended."""
    blocks: Literal["skip", "explode"] | None = None
    """Whether the lines within a drawing's block references are bars."""


class MemberSelection(Input, kw_only=True):
    """The members that match all that is given. In a pattern, `*` is any text, and case does not count."""

    source: Pattern | None = None
    """A pattern for the GlobalId, SAF name or DXF handle, in which case does count."""
    group: Pattern | None = None
    """A pattern for the label, such as a layer."""
    section: Pattern | None = None
    """A pattern for the section's name in the model, such as `UB*`. Only `*` matches a section without a name."""
    material: Pattern | None = None
    """A pattern for the material's name in the model. Only `*` matches a material without a name."""
    direction: Literal["vertical", "horizontal", "inclined"] | None = None
    """The member's direction: `vertical` or `horizontal` within 10°, or else `inclined`."""


class RuleSettings(Input, kw_only=True):
    """Fields of the selected members, or else of the load case. One that is left out stays as it is."""

    section: SectionSpec | None = None
    """The members' section."""
    material: MaterialSpec | None = None
    """The members' material."""
    type: MemberType | None = None
    """The members' type."""
    roll: Angle | None = None
    """The angle by which the members' sections are turned."""
    release_start: list[Release] | None = None
    """The forces that the start of each source does not transmit."""
    release_end: list[Release] | None = None
    """The forces that the end of each source does not transmit."""
    spring_start: EndSprings | None = None
    """The springs at the start of each source."""
    spring_end: EndSprings | None = None
    """The springs at the end of each source."""
    offset_start: Point | None = None
    """The rigid arm at the start of each member."""
    offset_end: Point | None = None
    """The rigid arm at the end of each member."""
    group: Annotated[str, Meta(min_length=1, max_length=200)] | None = None
    """The members' label, or the load case's group."""
    self_weight: bool | None = None
    """Whether the members' own weight acts in the load case."""
    action: Action | None = None
    """The load case's kind of action."""
    category: Category | None = None
    """The load case's category for ψ factors."""
    pattern: bool | None = None
    """Whether design puts the case's loads on any set of spans."""


class RuleSupport(Support, kw_only=True):
    """What holds each selected node, in place of its own support."""

    node: Literal["*"] = "*"
    """The selected nodes."""


class Rule(Input, kw_only=True):
    """A change of the imported model: what it selects, and what it does to that."""

    members: MemberSelection | None = None
    """The members to select; `{}` is all."""
    nodes: Annotated[list[Id], NOT_EMPTY] | Literal["lowest", "free-ends"] | None = None
    """The nodes to select: by id; the `lowest`, within 0.05 m; or the `free-ends`, which only one member meets."""
    case: Id | None = None
    """The load case, which is made if there is none."""
    settings: RuleSettings | None = field(default=None, name="set")
    """The fields to set on the members, or else on the case."""
    support: RuleSupport | None = None
    """The support for each of the nodes."""
    load: RuleLoad | None = None
    """The load to add to the case, on each of the nodes or members. An `area` load is added once."""


class ExchangeRequest(Request, kw_only=True):
    """A modeller's file, the rules that complete its model, and how its sections are chosen."""

    file: bytes
    """The file's bytes, in Base64."""
    format: Literal["ifc", "saf", "dxf"]
    """The kind of file."""
    options: ImportOptions | None = None
    """The parameters of the import."""
    rules: list[Rule] = field(default_factory=list)
    """The changes of the imported model, in order. They are not written to the file."""
    design: FrameDesignRequest | None = None
    """A `/v1/frames/design` request without a structure. Here `uncovered` is `report` by default, and without
    `families`, `resize` is `same-family`. A group's `members` may name sources."""
    sections: dict[str, SectionSpec] | None = None
    """The new sections by source, in place of `design`."""
    accept_left_out: bool = False
    """Whether `design` goes on, with a warning, though the model lacks loads or combinations of the file."""
    results: bool = False
    """Whether a SAF file gets the internal forces of every load case and combination, in place of its own."""
