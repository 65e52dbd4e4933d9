"""What the three requests share: loads, sections and the influence lines asked for."""

from typing import Annotated, Literal

from msgspec import field

from tragwerk.codes.combinations import Category, LoadAction
from tragwerk.wire.base import NOT_EMPTY, Id, Input, Request
from tragwerk.wire.dimensions import Force, Length, LineLoad
from tragwerk.wire.loads import Load
from tragwerk.wire.sections import MaterialSpec, SectionSpec

ChordName = Literal["top", "bottom"]


class ChordLineLoad(Load, kw_only=True, tag="distributed"):
    """A uniform load along a chord, or along a part of it."""

    chord: ChordName | None = None
    """The loaded chord. Left out on a queen-post frame, required elsewhere."""
    value: LineLoad
    """The intensity: downward and per horizontal length, unless the load is `normal`."""
    start: Length | None = None
    """The x at which the load begins. The default is the structure's left end."""
    end: Length | None = None
    """The x at which the load ends. The default is the structure's right end."""
    normal: bool = False
    """Whether the load is square to the chord and per length of it, as wind is, and positive toward the truss."""


class ChordPointLoad(Load, kw_only=True, tag="point"):
    """A force on a chord. At a panel point it acts on the node."""

    chord: ChordName | None = None
    """The loaded chord. Left out on a queen-post frame, required elsewhere."""
    at: Length
    """The x coordinate."""
    value: Force
    """The downward force."""


class JointLoad(Load, kw_only=True, tag="node"):
    """A force on a node. Give `value`, `horizontal` or both."""

    node: Id
    """The loaded node."""
    value: Force | None = None
    """The downward force."""
    horizontal: Force | None = None
    """The force to the right."""


TrussLoad = ChordLineLoad | ChordPointLoad | JointLoad


class TrussCase(Input, kw_only=True):
    """Loads that act whole or not at all, such as wind from one side."""

    id: Id
    """The name under which its effects appear; not `dead` or `live`."""
    loads: Annotated[list[TrussLoad], NOT_EMPTY]
    """The loads, which add up."""
    group: Id | None = None
    """The case's group. At most one case of a group acts."""
    action: LoadAction | None = None
    """The kind of action, for design. It is passed on to `model`; the envelopes do not use it."""
    category: Category | None = None
    """An imposed load's category of use, or `high` for snow. It is passed on as `action` is."""


class TrussLineRequest(Input, kw_only=True):
    """An influence line to report."""

    id: Id
    """The name under which it appears in `lines`."""
    of: str
    """A JSON Pointer to an envelope of the response, such as `/bars/diagonal3/force`."""
    chord: ChordName | None = None
    """The chord on which the unit load travels. Left out on a queen-post frame, required elsewhere."""
    positions: list[Length] | None = None
    """The x of the unit load. The default is that of each node of the chord."""


class LoadedRequest(Request, kw_only=True):
    """The loads and sections of a truss, a queen-post frame or a Vierendeel girder. Nothing is factored."""

    dead: list[TrussLoad] = field(default_factory=list)
    """The loads that always act. No self-weight is added."""
    live: list[TrussLoad] = field(default_factory=list)
    """A distributed load acts wherever it is unfavourable; any other load is on or off by itself."""
    cases: list[TrussCase] = field(default_factory=list)
    """The further load cases, each of which acts whole where it is unfavourable."""
    sections: dict[str, SectionSpec] = field(default_factory=dict)
    """The sections, by member id, by family (the id's leading word, such as `top`) or as `default`; the most specific
    wins."""
    material: MaterialSpec | None = None
    """The material of all members. Deflections need its `E`."""
    influence_lines: list[TrussLineRequest] = field(default_factory=list)
    """The influence lines to report."""


def all_loads(request: LoadedRequest) -> list[TrussLoad]:
    return [*request.dead, *request.live, *(load for case in request.cases for load in case.loads)]
