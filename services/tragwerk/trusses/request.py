"""The requests of the three routes."""

from typing import Annotated, Literal

from msgspec import Meta

from tragwerk.frames.request import Node, Support
from tragwerk.trusses.loads import ChordName, LoadedRequest
from tragwerk.wire.base import NOT_EMPTY, Id, Input
from tragwerk.wire.dimensions import NON_NEGATIVE, Length, PositiveLength

Count = Annotated[int, Meta(ge=1)]
Panels = Count | Annotated[list[PositiveLength], NOT_EMPTY]
ChordNodes = Annotated[list[Id], Meta(min_length=2)]
Form = Literal["parallel", "parabolic", "triangular", "trapezoidal", "polygonal", "custom"]
Web = Literal["pratt", "howe", "falling", "alternating", "warren", "fink"]
Loading = Literal["direct", "cross-beams"]
Axial = Literal["rigid", "elastic"]


class CustomBar(Input, kw_only=True):
    """A pin-ended bar of a custom truss."""

    id: Id
    """The bar's name. Its leading word is its family in `sections`."""
    start: Id
    """One node."""
    end: Id
    """The other node."""


class CustomChords(Input, kw_only=True):
    """The nodes that take the chord loads of a custom truss."""

    top: ChordNodes | None = None
    """The ids of the top chord's nodes, from left to right."""
    bottom: ChordNodes | None = None
    """The ids of the bottom chord's nodes, from left to right."""


class Truss(Input, kw_only=True):
    """A plane, pin-jointed truss: by its form and dimensions, or `custom`, by its nodes and bars."""

    form: Form = "parallel"
    """How the depth varies along the span."""
    span: PositiveLength | None = None
    """The distance between the supports, where `panels` is a count."""
    panels: Panels | None = None
    """The number of equal panels, or their lengths from left to right; of a `fink` truss, those of its rafters."""
    height: PositiveLength | None = None
    """The greatest depth; of a `parabolic` truss, the parabola's rise."""
    depths: list[Annotated[Length, NON_NEGATIVE]] | None = None
    """The depth at each panel point of a `polygonal` truss. Only the first and the last may be 0."""
    apex: Annotated[int, Meta(ge=0)] | None = None
    """The deepest panel point of a `triangular` truss, by default the middle one. At an end it makes a monopitch."""
    end_panels: Count | None = None
    """The number of sloping panels at each end of a `trapezoidal` truss. The default is 1."""
    straight_chord: ChordName | None = None
    """The chord that lies at z = 0 and rests on the supports. The default is `bottom`."""
    web: Web | None = None
    """The pattern of the diagonals. The default is `pratt`."""
    counters: Literal["tension", "compression"] | None = None
    """The only force that diagonals can carry. A panel that needs one gets a crossing bar."""
    nodes: Annotated[list[Node], NOT_EMPTY] | None = None
    """The joints of a `custom` truss, in X–Z."""
    bars: Annotated[list[CustomBar], NOT_EMPTY] | None = None
    """The bars of a `custom` truss."""
    supports: list[Support] | None = None
    """The supports of a `custom` truss."""
    chords: CustomChords | None = None
    """The nodes of a `custom` truss that take chord loads."""


class TrussRequest(LoadedRequest, kw_only=True):
    """A truss with its loads."""

    truss: Truss
    """The geometry."""
    live_placement: Literal["nodes", "stretches"] = "nodes"
    """Whether each node's share of a distributed live load is on or off, or the load ends at the load divides."""
    plan_for: Id = "dead"
    """The loads of the force plan: `dead`, `full` (dead and all of `live`), or the id of a case, which acts alone."""


class QueenPostFrame(Input, kw_only=True):
    """A continuous beam, stiffened by posts and struts."""

    bays: Annotated[list[PositiveLength], Meta(min_length=2)]
    """The distances between the beam's ends and its posts, from left to right."""
    height: PositiveLength | list[PositiveLength]
    """The heads' distance from the struts' feet: one for all posts, or one for each."""
    type: Literal["hanging", "underslung", "strutted"] = "hanging"
    """The kind of frame: with heads above the beam, below it, or above fixed feet that lie below its ends."""
    layout: Literal["nested", "polygon"] = "nested"
    """Whether each pair of posts has its own struts, or one chain runs through all heads."""
    drop: PositiveLength | None = None
    """The depth of a `strutted` frame's feet below the beam. The default is 1.1 times the greatest height."""


class QueenPostRequest(LoadedRequest, kw_only=True):
    """A queen-post frame with its loads."""

    frame: QueenPostFrame
    """The geometry."""
    loading: Loading = "direct"
    """The way of the loads. `cross-beams` brings them to the beam's nodes by the lever rule."""
    axial: Axial | None = None
    """Whether members change length. The default is `elastic` if every member has a section with an area."""


class VierendeelGirder(Input, kw_only=True):
    """Two chords and verticals, rigidly joined. The bottom chord is straight and supported."""

    span: PositiveLength | None = None
    """The distance between the supports, where `panels` is a count."""
    panels: Panels
    """The number of equal panels, or their lengths from left to right."""
    height: PositiveLength | None = None
    """The distance between the chords' axes."""
    depths: list[PositiveLength] | None = None
    """The distance between the chords at each panel point, in place of `height`."""


class VierendeelRequest(LoadedRequest, kw_only=True):
    """A Vierendeel girder with its loads."""

    girder: VierendeelGirder
    """The geometry."""
    loading: Loading = "direct"
    """The way of the loads: `direct` ones bend a chord, and `cross-beams` brings them to its joints."""
    axial: Axial | None = None
    """Whether members change length. The default is `elastic` if every member has a section with an area."""
