"""The catalogue's materials."""

import math
from typing import Any

from tragwerk import __version__
from tragwerk.catalogue import Material, StrengthStep, all_materials, find_material
from tragwerk.catalogue.material import CatalogueKind
from tragwerk.lookups.queries import CatalogueQuery, EntryQuery
from tragwerk.wire.base import Notice, Output, Response
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import Density, Expansion, Size, Stress, UnitWeight
from tragwerk.wire.errors import Refusal
from tragwerk.wire.resolving import unknown_material
from tragwerk.wire.units import Units


class MaterialsQuery(CatalogueQuery, kw_only=True):
    """Which materials to list."""

    kind: CatalogueKind | None = None
    """The one kind of material to list. `solid-timber` is softwood."""


class SteelStrengths(Output, kw_only=True):
    """A steel's strengths up to a thickness."""

    up_to: Size | None
    """The greatest thickness for which they hold; null for any."""
    fy: Stress | None
    """Yield strength."""
    fu: Stress | None
    """Tensile strength."""


class CatalogueMaterial(Output, kw_only=True):
    """A material's properties. What is unknown or does not apply is null."""

    id: str
    """The material's name in the catalogue."""
    kind: str
    """Its kind: `steel`, `solid-timber`, `hardwood`, `glulam`, `historic-iron`, `historic-timber` or `bearing`."""
    description: str
    """A description of the material."""
    standard: str | None
    """The standard that lays down its strengths."""
    E: Stress | None
    """Modulus of elasticity; for timber the mean along the grain."""
    G: Stress | None
    """Shear modulus."""
    alpha: Expansion | None
    """Coefficient of thermal expansion."""
    density: Density | None
    """Density; for timber the mean."""
    unit_weight: UnitWeight | None
    """Weight per volume."""
    fy: Stress | None
    """Yield strength of the thinnest plates."""
    fu: Stress | None
    """Tensile strength of the thinnest plates."""
    fm_k: Stress | None
    """Timber's characteristic bending strength."""
    ft0_k: Stress | None
    """Characteristic tensile strength along the grain."""
    ft90_k: Stress | None
    """Characteristic tensile strength across the grain."""
    fc0_k: Stress | None
    """Characteristic compressive strength along the grain."""
    fc90_k: Stress | None
    """Characteristic compressive strength across the grain."""
    fv_k: Stress | None
    """Timber's characteristic shear strength."""
    E05: Stress | None
    """Fifth percentile of the modulus along the grain."""
    E90: Stress | None
    """Mean modulus across the grain."""
    G05: Stress | None
    """Fifth percentile of glulam's shear modulus."""
    density_k: Density | None
    """Timber's characteristic density."""
    allowable_stress: Stress | None
    """Allowable stress in bending. Cast iron has none: each fibre is held to the limit for its sign."""
    allowable_stress_long_span: Stress | None
    """Historic timber's allowable stress in bending beyond 6 m of span."""
    allowable_tension: Stress | None
    """Allowable stress in tension."""
    allowable_compression: Stress | None
    """Allowable stress in compression."""
    allowable_shear: Stress | None
    """Allowable shear stress."""
    allowable_pressure: Stress | None
    """Allowable pressure under a bearing."""
    strengths: list[SteelStrengths]
    """A steel's strengths, thinnest first; for a European steel those of EN 1993-1-1 Table 3.1."""
    product_strengths: list[SteelStrengths]
    """A European steel's strengths by EN 10025, which some national annexes ask for."""
    unconfirmed: list[str]
    """Figures that are customary values, checked against no source. `product_fy` is `fy` in `product_strengths`."""


class MaterialResponse(CatalogueMaterial, kw_only=True):
    """One material."""

    units: Units
    """The units of every number in this answer."""
    warnings: list[Notice]
    """Warnings: what to know before relying on this answer."""
    version: str = __version__
    """The version of the service that calculated it."""


class MaterialsResponse(Response, kw_only=True):
    """The materials that match."""

    materials: list[CatalogueMaterial]
    """The materials, kind by kind; the further steels and the hardwoods come last."""


def list_materials(query: MaterialsQuery, context: Context) -> MaterialsResponse:
    materials = [CatalogueMaterial(**_fields(m)) for m in all_materials().values() if query.kind in (None, m.kind)]
    return MaterialsResponse(materials=materials, units=context.units, warnings=context.warnings)


def get_material(query: EntryQuery, context: Context) -> MaterialResponse:
    material = find_material(query.name)
    if material is None:
        raise Refusal("not-found", unknown_material(query.name), "/name")
    return MaterialResponse(**_fields(material), units=context.units, warnings=context.warnings)


def _fields(material: Material) -> dict[str, Any]:
    return {name: getattr(material, name) for name in CatalogueMaterial.__struct_fields__} | {
        "fy": material.strengths[0].fy if material.strengths else None,
        "fu": material.strengths[0].fu if material.strengths else None,
        "strengths": [_step(step) for step in material.strengths],
        "product_strengths": [_step(step) for step in material.product_strengths],
        "unconfirmed": list(material.unconfirmed),
    }


def _step(step: StrengthStep) -> SteelStrengths:
    return SteelStrengths(up_to=step.up_to if math.isfinite(step.up_to) else None, fy=step.fy, fu=step.fu)
