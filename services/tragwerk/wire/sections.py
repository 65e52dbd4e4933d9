"""Sections and materials, as a request gives them."""

from typing import Annotated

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


class PropertiesSection(Input, kw_only=True, tag="properties"):
    """A section known by its properties. Give only what the calculation needs."""

    A: Annotated[Area, POSITIVE] | None = None
    """Area."""
    Iy: Annotated[Inertia, POSITIVE] | None = None
    """Second moment of area about the strong axis."""
    Iz: Annotated[Inertia, POSITIVE] | None = None
    """Second moment of area about the weak axis."""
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


SectionSpec = (
    str | PropertiesSection | RectangleSection | CircleSection | TubeSection | BoxSection | WeldedISection | TeeSection
)
MaterialSpec = str | CustomMaterial
