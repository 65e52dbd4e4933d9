"""Sections and materials, as a request gives them."""

from typing import Annotated, Literal

from msgspec import Meta, field

from tragwerk.catalogue.material import TimberKind
from tragwerk.wire.base import Input
from tragwerk.wire.dimensions import (
    NON_NEGATIVE,
    POSITIVE,
    Area,
    Expansion,
    Inertia,
    SectionModulus,
    Size,
    Stress,
    UnitWeight,
)

PositiveSize = Annotated[Size, POSITIVE]
Corners = Annotated[list[Size], Meta(min_length=3, max_length=2000)]
Mirror = Annotated[list[Literal["y", "z"]], Meta(max_length=2)]
_MOST_PARTS = 100


class PropertiesSection(Input, kw_only=True, tag="properties"):
    """A section known by its properties. Give only what the calculation needs."""

    A: Annotated[Area, POSITIVE] | None = None
    """Area."""
    Iy: Annotated[Inertia, POSITIVE] | None = None
    """Second moment of area about the strong axis."""
    Iz: Annotated[Inertia, POSITIVE] | None = None
    """Second moment of area about the weak axis."""
    Iyz: Inertia | None = None
    """Product of inertia ∫ y z dA, of a section whose principal axes are not y and z. It needs `Iy` and `Iz`."""
    It: Annotated[Inertia, POSITIVE] | None = None
    """Torsion constant."""
    Wy: Annotated[SectionModulus, POSITIVE] | None = None
    """Elastic section modulus about y, to the farthest fibre."""
    Wz: Annotated[SectionModulus, POSITIVE] | None = None
    """Elastic section modulus about z, to the farthest fibre."""
    h: PositiveSize | None = None
    """Height, along local z."""
    b: PositiveSize | None = None
    """Width, along local y."""
    Ay: Annotated[Area, POSITIVE] | None = None
    """Shear area for forces along y."""
    Az: Annotated[Area, POSITIVE] | None = None
    """Shear area for forces along z."""


class RectangleSection(Input, kw_only=True, tag="rectangle"):
    """A solid rectangle."""

    b: PositiveSize
    """Width, along local y."""
    h: PositiveSize
    """Height, along local z."""


class CircleSection(Input, kw_only=True, tag="circle"):
    """A solid round bar."""

    d: PositiveSize
    """Diameter."""


class TubeSection(Input, kw_only=True, tag="tube"):
    """A round tube."""

    d: PositiveSize
    """Outer diameter."""
    t: PositiveSize
    """Wall thickness."""


class BoxSection(Input, kw_only=True, tag="box"):
    """A welded rectangular box with sharp corners."""

    b: PositiveSize
    """Outer width, along local y."""
    h: PositiveSize
    """Outer height, along local z."""
    t: PositiveSize
    """Wall thickness."""
    tf: PositiveSize | None = None
    """Thickness of the top and bottom walls, where it is not `t`."""


class WeldedISection(Input, kw_only=True, tag="welded-i"):
    """A doubly symmetric I of three plates."""

    b: PositiveSize
    """Flange width."""
    h: PositiveSize
    """Overall height."""
    tw: PositiveSize
    """Web thickness."""
    tf: PositiveSize
    """Flange thickness."""


class TeeSection(Input, kw_only=True, tag="tee"):
    """A tee of two plates, with its flange on top."""

    b: PositiveSize
    """Flange width."""
    h: PositiveSize
    """Overall height."""
    tw: PositiveSize
    """Stem thickness."""
    tf: PositiveSize
    """Flange thickness."""
    stocky: bool = False
    """Whether it yields before a plate buckles or a strut twists. A steel standard then checks it elastically."""


class PolygonSection(Input, kw_only=True, tag="polygon"):
    """A solid section of any outline, which runs either way round and does not cross itself."""

    y: Corners
    """The corners' positions along local y, from any origin."""
    z: Corners
    """The corners' heights."""
    It: Annotated[Inertia, POSITIVE] | None = None
    """Torsion constant, which is unknown unless it is given."""
    stocky: bool = False
    """Whether it yields before a plate buckles or a strut twists. A steel standard then checks it elastically."""


Shape = RectangleSection | CircleSection | TubeSection | BoxSection | WeldedISection | TeeSection | PolygonSection


class SectionPart(Input, kw_only=True):
    """One part of a built-up section, in its place."""

    section: str | Shape
    """The part: a catalogue name or a shape. It lies as its `outline` does."""
    y: Size | None = None
    """The position of its bounding box's left edge, once it is turned. Left out, the box is centred on 0."""
    z: Size | None = None
    """The height of its bounding box's bottom edge, once it is turned. Left out, the box is centred on 0."""
    roll: Literal[-270, -180, -90, -3, -2, -1, 0, 1, 2, 3, 90, 180, 270] = 0
    """The turn from y toward z, in degrees or as a number of quarter turns."""
    mirror: Mirror = field(default_factory=list)
    """The coordinates that are negated in copies of it: one copy for `["y"]`, three for `["y", "z"]`."""
    loss: Annotated[Size, NON_NEGATIVE] = 0.0
    """The loss of thickness by corrosion. Once the part is placed, every face recedes by half of it."""


class SectionCut(Input, kw_only=True):
    """A rectangle that is taken out of a built-up section."""

    b: PositiveSize
    """Width, along local y."""
    h: PositiveSize
    """Height, along local z."""
    y: Size | None = None
    """The position of its left edge. Left out, it is centred on 0."""
    z: Size | None = None
    """The height of its bottom edge. Left out, it is centred on 0."""
    mirror: Mirror = field(default_factory=list)
    """The coordinates that are negated in copies of it, as for a part."""


class BuiltUpSection(Input, kw_only=True, tag="built-up"):
    """Parts of one material that act as one section, such as the plates and angles of a riveted girder."""

    parts: Annotated[list[SectionPart], Meta(min_length=1, max_length=_MOST_PARTS)]
    """The parts, which may touch but not overlap."""
    holes: Annotated[list[SectionCut], Meta(max_length=_MOST_PARTS)] = field(default_factory=list)
    """The holes, which only the net section lacks: for a rivet, its diameter by its grip."""
    cuts: Annotated[list[SectionCut], Meta(max_length=_MOST_PARTS)] = field(default_factory=list)
    """The rectangles whose metal is gone, as by corrosion."""
    It: Annotated[Inertia, POSITIVE] | None = None
    """Torsion constant. The default is the sum over the parts, less what corrosion takes."""
    connector_spacing: Annotated[Size, NON_NEGATIVE] | None = None
    """The distance between battens, lacing nodes or packings; 0 if joined throughout. Buckling of parts needs it."""
    stocky: bool = False
    """Whether it yields before a plate buckles or a strut twists. A steel standard then checks it elastically."""


class CustomMaterial(Input, kw_only=True):
    """A material known by its properties. Give only what the calculation needs."""

    E: Annotated[Stress, POSITIVE] | None = None
    """Modulus of elasticity."""
    G: Annotated[Stress, POSITIVE] | None = None
    """Shear modulus."""
    alpha: Expansion | None = None
    """Coefficient of thermal expansion."""
    unit_weight: Annotated[UnitWeight, NON_NEGATIVE] | None = None
    """Weight per volume."""
    allowable_stress: Annotated[Stress, POSITIVE] | None = None
    """Allowable normal stress."""
    allowable_tension: Annotated[Stress, POSITIVE] | None = None
    """Allowable stress in tension. The default is `allowable_stress`; without that, bending is held fibre by fibre."""
    allowable_compression: Annotated[Stress, POSITIVE] | None = None
    """Allowable stress in compression. The default is `allowable_stress`."""
    allowable_shear: Annotated[Stress, POSITIVE] | None = None
    """Allowable shear stress."""
    fy: Annotated[Stress, POSITIVE] | None = None
    """Yield strength, for the steel standards."""
    fu: Annotated[Stress, POSITIVE] | None = None
    """Tensile strength, for the steel standards."""
    kind: TimberKind | None = None
    """The kind of timber, for EN 1995-1-1. Left out, it is solid timber whose bearing strength is not raised."""
    fm_k: Annotated[Stress, POSITIVE] | None = None
    """Characteristic bending strength, for timber under EN 1995-1-1."""
    ft0_k: Annotated[Stress, POSITIVE] | None = None
    """Characteristic tensile strength along the grain, for timber under EN 1995-1-1."""
    fc0_k: Annotated[Stress, POSITIVE] | None = None
    """Characteristic compressive strength along the grain, for timber under EN 1995-1-1."""
    fc90_k: Annotated[Stress, POSITIVE] | None = None
    """Characteristic compressive strength across the grain, for timber under EN 1995-1-1."""
    fv_k: Annotated[Stress, POSITIVE] | None = None
    """Characteristic shear strength, for timber under EN 1995-1-1."""
    E05: Annotated[Stress, POSITIVE] | None = None
    """Fifth percentile of the modulus along the grain, for timber under EN 1995-1-1."""


SectionSpec = str | PropertiesSection | Shape | BuiltUpSection
MaterialSpec = str | CustomMaterial
