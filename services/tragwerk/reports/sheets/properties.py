"""The figures behind the names of sections and materials, which a checker would otherwise have to look up."""

from collections.abc import Iterator, Sequence
from typing import Any

from msgspec import Struct

from tragwerk.catalogue import Material
from tragwerk.reports.drawings.sections import as_checked
from tragwerk.reports.sheets.blocks import Block, present
from tragwerk.reports.sheets.fields import label
from tragwerk.reports.sheets.listing import Listing
from tragwerk.reports.sheets.tables import INPUT_DIGITS, Column, Sheet
from tragwerk.sections import CrossSection
from tragwerk.wire import dimensions
from tragwerk.wire.conversion import to_si
from tragwerk.wire.errors import Refusal
from tragwerk.wire.resolving import resolve_material, resolve_section

_SECTION = {
    "h": dimensions.SIZE,
    "b": dimensions.SIZE,
    "A": dimensions.AREA,
    "Iy": dimensions.INERTIA,
    "Wy": dimensions.SECTION_MODULUS,
    "Iz": dimensions.INERTIA,
    "Wz": dimensions.SECTION_MODULUS,
    "It": dimensions.INERTIA,
    "mass": dimensions.MASS_PER_LENGTH,
}
_MATERIAL = {
    "E": dimensions.STRESS,
    "G": dimensions.STRESS,
    "alpha": dimensions.EXPANSION,
    "unit_weight": dimensions.UNIT_WEIGHT,
    "allowable_stress": dimensions.STRESS,
    "allowable_shear": dimensions.STRESS,
    "allowable_pressure": dimensions.STRESS,
}
_SECTION_FIELDS, _MATERIAL_FIELDS = ("section", "sections"), ("material", "allowable_pressure")
_NO_NAMES_WITHIN = ("nodes", "loads", "load_cases", "combinations", "supports", "units")


def property_tables(
    request: Struct, chosen: Sequence[object], sheet: Sheet, read: Sequence[object] = ()
) -> list[Block]:
    """`chosen` sections and materials that were `read` from a file are listed with the request's own."""
    given = list(_named(request))
    sections = [*chosen, *(spec for name, spec in given if name in _SECTION_FIELDS)]
    materials = [*read, *(spec for name, spec in given if name in _MATERIAL_FIELDS)]
    profiles = {
        name: as_checked(found, getattr(request, "design", None) or request)
        for name, found in _resolved(sections, resolve_section, sheet).items()
    }
    return present(
        [
            _table("Section", profiles, _SECTION, sheet),
            _table("Material", _resolved(materials, resolve_material, sheet), _MATERIAL, sheet),
        ]
    )


def section_of(spec: Any, sheet: Sheet) -> CrossSection:
    """A request's section, in SI."""
    return resolve_section(_in_si(spec, sheet), "")


def material_of(spec: Any, sheet: Sheet) -> Material:
    """A request's material, in SI."""
    return resolve_material(_in_si(spec, sheet), "")


def _in_si(spec: Any, sheet: Sheet) -> Any:
    return spec if isinstance(spec, str) else to_si(spec, sheet.units)


def _named(value: Struct) -> Iterator[tuple[str, object]]:
    for name in value.__struct_fields__:
        part = getattr(value, name)
        if name in _NO_NAMES_WITHIN or not part:
            continue
        for item in part.values() if isinstance(part, dict) else part if isinstance(part, list) else (part,):
            if name in _SECTION_FIELDS + _MATERIAL_FIELDS and isinstance(item, str | Struct):
                yield name, item
            elif isinstance(item, Struct):
                yield from _named(item)


def _resolved(specs: Sequence[object], resolve: Any, sheet: Sheet) -> dict[str, Any]:
    listing, found = Listing(sheet, INPUT_DIGITS), {}
    for spec in {spec if isinstance(spec, str) else repr(spec): spec for spec in specs}.values():
        try:
            entry = resolve(_in_si(spec, sheet), "")
        except Refusal:  # One that a group replaces was never read, and may be anything.
            continue
        if isinstance(spec, str):
            found[entry.id] = entry
        elif entry.kind not in ("properties", "custom"):
            found[listing.text(spec)] = entry
    return found


def _table(kind: str, entries: dict[str, Any], shown: dict[str, dimensions.Dimension], sheet: Sheet) -> Block | None:
    def row(name: str) -> list[Any]:
        return [name, *(sheet.from_si(getattr(entries[name], key), dimension) for key, dimension in shown.items())]

    columns = [Column(kind), *(Column(label(key), dimension, digits=4) for key, dimension in shown.items())]
    notes = [
        f"{name}: {entry.description.rstrip('.')}{f' ({entry.standard})' if entry.standard else ''}."
        for name, entry in entries.items()
        if isinstance(entry, Material) and entry.description
    ]
    if sheet.brief:
        return sheet.table("", columns, entries, row)
    return sheet.table(f"{kind} properties", columns, entries, row, note=" ".join(notes))
