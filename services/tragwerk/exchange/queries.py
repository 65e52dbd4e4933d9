"""The query parameters of the import routes, and their answer."""

from typing import Annotated, Literal

from tragwerk.frames.request import FrameRequest
from tragwerk.wire.base import Input, Output, Response
from tragwerk.wire.dimensions import POSITIVE, Force, Length, NonNegativeLength
from tragwerk.wire.units import ForceUnit, LengthUnit, UnitPreset


class ImportQuery(Input, kw_only=True):
    """What every import can be told."""

    units: UnitPreset | None = None
    """The units of the answer and of `tolerance`, whatever those of the file. The default is `metric`."""
    tolerance: Annotated[Length, POSITIVE] | None = None
    """Points within this distance are one node. The default is 1 mm, or 1/10,000 of the model's extent if less."""
    dimensions: Literal[2, 3] | None = None
    """The model's dimensions. By default it is plane only where the file says so, or its supports do."""


class ModelQuery(ImportQuery, kw_only=True):
    """What the import of an analysis model can be told."""

    connect: Literal["touching", "declared"] = "touching"
    """What is joined: `touching` merges coincident nodes and splits members at every node on them; `declared`
    follows the file."""
    joints: Literal["simplified", "exact"] = "simplified"
    """Whether eccentricities, elastic hinges, one-sided supports and rigid links are only reported, or kept."""
    surfaces: Literal["skip", "loads"] = "skip"
    """Whether the loads and the weight of slabs, walls and load panels are left out, or carried to the bars."""


class SafQuery(ModelQuery, kw_only=True):
    """How to read a SAF workbook."""


class IfcQuery(ModelQuery, kw_only=True):
    """How to read an IFC file."""

    elements: Literal["analysis", "physical", "auto"] = "analysis"
    """What becomes bars: the analysis model, the physical beams and columns, or those only if there is no model."""
    gap: NonNegativeLength | None = None
    """The clear distance up to which physical elements are joined, beyond their sections. The default is 0.05 m."""
    analysis_model: str | None = None
    """The name or GlobalId of the analysis model to read. The default is the one with the most bars."""
    ids: Literal["name", "guid"] = "name"
    """The source of the nodes' and members' ids. An export keeps an id that is a GlobalId as the GlobalId."""
    length_unit: LengthUnit | None = None
    """The file's length unit, where it declares none."""
    force_unit: ForceUnit | None = None
    """The file's force unit, where it declares none."""
    mass_unit: Literal["kg", "t", "lb"] | None = None
    """The file's mass unit, where it declares none."""


class DxfQuery(ImportQuery, kw_only=True):
    """How to read a drawing."""

    length_unit: LengthUnit | None = None
    """The size of one unit of the drawing. It overrides the drawing's own `$INSUNITS`, which is often wrong."""
    up: Literal["y", "z", "-z"] | None = None
    """The drawing's axis that points up; `-z` turns it by half about X. The default is `y` for a drawing that lies
    flat in X–Y, else `z`."""
    layers: list[str] | None = None
    """The layers to read, separated by commas. The default is all that are neither off nor frozen."""
    sections: list[str] | None = None
    """The profiles by layer, such as `chords=HEA200,web=L60x60x6`. A layer that is named after a profile needs none."""
    material: str | None = None
    """A catalogue material for all members."""
    member_type: Literal["beam", "truss"] = "beam"
    """Whether the lines are rigidly joined or pin-ended."""
    blocks: Literal["skip", "explode"] = "skip"
    """Whether the lines within block references are bars. Mostly they are symbols."""


class LoadBalance(Output, kw_only=True):
    """The forces of a load case as [fx, fy, fz], in the model's axes. The weight that `self_weight` adds is in none."""

    file: list[Force]
    """The sum of the loads that the file states, with the weight of its surfaces if the case has self-weight."""
    model: list[Force]
    """The sum of the case's `loads` in the model."""
    left_out: list[Force]
    """The part of `file` that is not in `model`."""
    unmeasured: list[str]
    """The loads that are left out and are in none of the sums, as the file names them."""


class Join(Output, kw_only=True):
    """A joint that was guessed between physical elements."""

    node: str
    """The joint's node in the model."""
    sources: list[str]
    """The GlobalIds of the elements that meet there."""
    moved: Length
    """The farthest that an element's end was moved to reach the node."""


class ImportedSurface(Output, kw_only=True):
    """A slab, wall or load panel of the file. The model does not hold it."""

    source: str
    """The surface, as warnings name it."""
    outlines: list[list[list[Length]]]
    """The corners [x, y, z] of each of its faces and openings; none if its shape could not be read."""


class ImportResponse(Response, kw_only=True):
    """The model that a file holds."""

    model: FrameRequest
    """A request for `/v1/frames/analyze`. The warnings say what it lacks."""
    sources: dict[str, str]
    """The GlobalId, SAF name or DXF handle that each member came from, by its id. A split member's pieces share one."""
    balance: dict[str, LoadBalance]
    """The file's loads against the model's, by load case id."""
    joins: list[Join]
    """The joints between physical elements; empty for any other import."""
    surfaces: list[ImportedSurface]
    """The surfaces of an analysis model, for drawing."""
