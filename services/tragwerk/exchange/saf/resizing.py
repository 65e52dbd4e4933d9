"""A user's SAF file, with other sections for some of its members."""

from collections.abc import Iterable, Mapping
from functools import cache

from tragwerk.exchange.draft.draft import Draft
from tragwerk.exchange.draft.findings import Findings
from tragwerk.exchange.draft.names import Names
from tragwerk.exchange.saf import units
from tragwerk.exchange.saf.editing import Package
from tragwerk.exchange.saf.sheets import Cell, require_room
from tragwerk.exchange.saf.structure import stands_sideways
from tragwerk.exchange.saf.vocabulary import FLIPPED_FORMS
from tragwerk.exchange.saf.workbook import Row, Workbook, by_name, key
from tragwerk.exchange.saf.writing_sections import OUTLINES, SECTIONS, section_rows
from tragwerk.sections import CrossSection
from tragwerk.wire.context import Context
from tragwerk.wire.errors import quoted

_MEASURES = {"m": units.LENGTH, "mm": units.SIZE, "m2": units.AREA, "m4": units.INERTIA}
_MEASURES |= {"kN": units.FORCE, "kNm": units.MOMENT}


class Table:
    """A sheet that takes new rows, whatever the order and the units of its columns. It gets those that it lacks."""

    def __init__(self, book: Workbook, package: Package, name: str, leading_column: str = "Name") -> None:
        self.header = book.header(name, leading_column)
        self._xml = package.sheet(self.header.sheet)
        self.header.line = self.header.line or self._xml.last_filled + 1

    def scale(self, header: str) -> float:
        """The size in SI of the unit that the sheet has for a column. `header` is SAF's own, with its metric unit."""
        return self.header.scale(header, _MEASURES[header.partition("[")[2].removesuffix("]")])

    def add(self, row: Mapping[str, Cell]) -> None:
        cells = {self._column(header): value for header, value in row.items() if value is not None}
        require_room(self.header.sheet, self._xml.last_filled, self._xml.width)
        self._xml.set(self._xml.last_filled + 1, cells)

    def require(self, headers: Iterable[str]) -> None:
        for header in headers:
            self._column(header)

    def clear(self) -> None:
        self._xml.clear_below(self.header.line)

    def _column(self, header: str) -> int:
        if key(header) not in self.header.columns:
            name, _, unit = header.partition(" [")
            if unit and self.header.book.system == "imperial":
                header = f"{name} [{_MEASURES[unit.removesuffix(']')].imperial}]"
            self.header.columns[key(header)] = (self._xml.width, "")
            self._xml.set(self.header.line, {self._xml.width: header})
        return self.header.columns[key(header)][0]


class SafFile:
    def __init__(self, file: bytes, context: Context, findings: Findings) -> None:
        # The import has said all that reading it again would find.
        self.book, self.findings = Workbook(file, Draft(context)), findings
        self._package = Package(file, context.limits)

        @cache
        def table(name: str, leading_column: str = "Name") -> Table:
            return Table(self.book, self._package, name, leading_column)

        self.table = table
        self.to_bytes = self._package.to_bytes

    def resize(self, sections: Mapping[str, CrossSection], *, results_stay: bool) -> None:
        """Add a cross-section for each new section in each material, and name it in its members' rows."""
        if not sections:
            return
        old_rows, names, made = by_name(self.book.rows(SECTIONS)), Names(), {}
        members = list(self.book.rows("StructuralCurveMember"))
        used = [*old_rows, *(row.name for row in self.book.rows(OUTLINES)), *(m.text("Cross section") for m in members)]
        for name in dict.fromkeys(filter(None, used)):
            names.claim(name)
        for member in (member for member in members if member.name in sections):
            section, old = sections[member.name], old_rows.get(member.text("Cross section"))
            material = old.text("Material") if old else ""
            if (makeup := (section.id if section.family else repr(section), material)) not in made:
                made[makeup] = names.claim(section.id)
                self._add_section(made[makeup], section, material)
            if old and old.text("Form code") in map(str, FLIPPED_FORMS) and section.kind in ("angle", "channel", "tee"):
                text = "its old section was mirrored or upside down. The new one stands as it does in the model."
                self.findings.not_exported(member.label, text)
            self._name_section(member, made[makeup])
        for sheet in self.book.unread():
            if key(sheet).startswith("result") and (results_stay or key(sheet) != "resultinternalforce1d"):
                self.findings.add("stale", f"Sheet {quoted(sheet)}", "its results are those of the old sections.")

    def _add_section(self, name: str, section: CrossSection, material: str) -> None:
        def scale(sheet: str, header: str) -> float:
            return self.table(sheet).scale(header)

        rows = section_rows(name, material, section, self.findings, scale, sideways=stands_sideways(self.book))
        for sheet, row in rows.items():
            self.table(sheet).add(row)

    def _name_section(self, member: Row, name: str) -> None:
        sheet = self._package.sheet(member.sheet)
        if key("Cross section") not in member.columns:
            member.columns[key("Cross section")] = (sheet.width, "")
            sheet.set(self.book.header(member.sheet, "Name").line, {sheet.width: "Cross section"})
        sheet.set(member.line, {member.columns[key("Cross section")][0]: name})
        if member.text("Arbitrary definition"):
            self.findings.add("stale", member.label, "its 'Arbitrary definition' still names the old sections.")
