"""The sheets of materials, cross-sections and their outlines."""

from tragwerk.exchange.draft import shapes
from tragwerk.exchange.draft.materials import StatedMaterial
from tragwerk.exchange.draft.sections import IMPOSSIBLE, StatedSection
from tragwerk.exchange.draft.shapes import Shape
from tragwerk.exchange.saf import units
from tragwerk.exchange.saf.shapes import READINGS, SHAPES
from tragwerk.exchange.saf.vocabulary import COLD_FORMED, DESIGN_PROPERTIES, FLIPPED_FORMS
from tragwerk.exchange.saf.workbook import Row, Workbook, by_name, is_number, key
from tragwerk.sections.drawn import DrawnSection
from tragwerk.sections.polygons import signed_area
from tragwerk.wire.errors import quoted

_MATERIAL_COLUMNS = {
    "E": ("E modulus", units.STRESS),
    "G": ("G modulus", units.STRESS),
    "unit_weight": ("Unit mass", units.WEIGHT),
    "alpha": ("Thermal expansion", units.EXPANSION),
}
_SECTION_COLUMNS = {"A": units.AREA, "Iy": units.INERTIA, "Iz": units.INERTIA, "It": units.INERTIA}
_DESIGN_PROPERTIES = {str(index): name for index, name in DESIGN_PROPERTIES.items()}


class Library:
    """Reads a cross-section when a member first uses it.

    The sender's sections have y as their height if `sideways`, and are mirrored or upside down if `flipped`.
    """

    def __init__(self, book: Workbook, sideways: bool, *, flipped: bool) -> None:
        self._findings, self._sideways, self._flipped = book.draft.findings, sideways, flipped
        self._materials = {name: _material(row) for name, row in by_name(book.rows("StructuralMaterial")).items()}
        self._rows = by_name(book.rows("StructuralCrossSection"))
        self._outlines = by_name(book.rows("CompositeShapeDef"))
        self._read: dict[str, tuple[StatedSection | None, StatedMaterial | None]] = {"": (None, None)}

    def find(self, name: str) -> tuple[StatedSection | None, StatedMaterial | None]:
        if name not in self._read:
            row = self._rows.get(name)
            absent = StatedSection(f"Cross-section {quoted(name)}", [name])
            self._read[name] = (self._section(row), self._material_of(row)) if row else (absent, None)
        return self._read[name]

    def _material_of(self, row: Row) -> StatedMaterial | None:
        names = [row.text("Material")] if row.text("Material") in self._materials else row.names("Material")
        if len(set(names)) > 1:
            self._findings.approximated(row.label, "it is of several materials, and all of it is taken as the first.")
        return self.material(names[0]) if names else None

    def material(self, name: str) -> StatedMaterial:
        return self._materials.setdefault(name, StatedMaterial(f"Material {quoted(name)}", [name]))

    def _section(self, row: Row) -> StatedSection:
        kind, profile = key(row.text("Cross-section type")), row.text("Profile")
        properties = {name: row.optional(name, measure) or 0.0 for name, measure in _SECTION_COLUMNS.items()}
        if self._sideways:
            properties["Iy"], properties["Iz"] = properties["Iz"], properties["Iy"]
        section = StatedSection(row.label, properties=properties)
        make = "Description ID of the profile"
        section.cold_formed = _code(row, make) in COLD_FORMED or "cold" in key(row.text(make))
        opposite = kind == "parametric" and key(row.text("Shape")).endswith("opposite")
        section.flipped = self._flipped or opposite or _code(row, "Form code") in FLIPPED_FORMS
        if kind != "compound":
            section.names = [row.name] if kind == "parametric" else [] if kind == "general" else [profile or row.name]
        try:
            if kind == "parametric" and (shape := key(row.text("Shape"))) in SHAPES:
                sizes = row.numbers("Parameters", units.SIZE)
                if shape == "polygon":
                    sizes[1:] = row.numbers("Parameters")[1:]
                if shape in READINGS and not all(properties.values()):
                    self._findings.assumed(row.label, READINGS[shape])
                section.geometry = SHAPES[shape](*map(abs, sizes))
            elif kind != "compound" and profile in self._outlines:
                section.geometry = self._outlined(self._outlines[profile])
        except (TypeError, ValueError, ArithmeticError):
            self._findings.implausible(row.label, IMPOSSIBLE)
        return section

    def _outlined(self, row: Row) -> Shape | DrawnSection:
        found, materials = [], set()
        for column in row.columns:
            if column.startswith("polygoncontour") and row.text(column):
                scale = row.scale(column, units.SIZE)
                corners = [corner.split(";") for corner in row.text(column).split("|") if corner.strip()]
                outline = [(row.parse(y, column) * scale, row.parse(z, column) * scale) for y, z in corners]
                material = row.text(column.replace("polygoncontour", "materialname"))
                materials.add(material)
                found.append(outline[::-1] if material and signed_area(outline) < 0 else outline)
        if not found:
            raise ValueError("no contour")
        if len(materials - {""}) > 1:
            self._findings.approximated(row.label, "it is of several materials, and all of it is taken as the first.")
        return shapes.from_rings(found)


def _code(row: Row, column: str) -> float:
    """The number of an entry in one of the format's lists, or 0."""
    return row.number(column) if is_number(row.text(column)) else 0


def _material(row: Row) -> StatedMaterial:
    stated = {name: row.optional(column, measure) for name, (column, measure) in _MATERIAL_COLUMNS.items()}
    for entry in row.names("Design properties"):
        index, _, value = entry.partition("|")
        if name := _DESIGN_PROPERTIES.get(index.strip()):
            stated[name] = row.parse(value, "Design properties") * row.scale("Design properties", units.STRESS)
    properties = {name: value for name, value in stated.items() if value is not None}
    names = [row.text("Quality"), row.name]
    return StatedMaterial(row.label, names, row.text("Type"), properties, row.optional("Poisson coefficient"))
