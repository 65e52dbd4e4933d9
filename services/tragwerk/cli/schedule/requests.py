"""Turns a row of a schedule into a request of `/v1/sections/select`."""

import re
from itertools import accumulate
from typing import Any, get_args

from tragwerk.cli.schedule.carries import Marks, side_names
from tragwerk.cli.schedule.loads import Json, RowLoads
from tragwerk.cli.schedule.options import OPTIONS, YES_OR_NO
from tragwerk.cli.schedule.positions import read_positions
from tragwerk.cli.schedule.rows import Row
from tragwerk.cli.schedule.vocabulary import AXIAL_LOADS, LINE_LOADS, LOADS, POINT_LOADS
from tragwerk.codes.standards import STANDARDS, Code
from tragwerk.sizing.standards import allowed_options
from tragwerk.wire.dimensions import LENGTH, SIZE, STRESS
from tragwerk.wire.errors import Refusal, quoted

_CODES = {code: code for code in get_args(Code)} | {"EC3": "EN1993-1-1", "EC5": "EN1995-1-1", "AISC": "AISC360"}
_ENDS = {
    "simple": ("pinned", "pinned"),
    "continuous": ("pinned", "pinned"),
    "fixed": ("fixed", "fixed"),
    "propped": ("fixed", "pinned"),
    "cantilever": ("fixed", None),
}


class RowRequest:
    """`body` is the request. `column_at` finds the column from which a part of it came."""

    def __init__(self, row: Row, marks: Marks) -> None:
        self.row = row
        self.body: Json = {}
        self._origins = {"/beam": "span", "/beam/loads": "load", "/lateral_restraints": "restraints"}
        self._origins |= {"/loads": "dead axial", "/options/load_duration": "load duration"}
        for column in ("span", "code", "material"):
            if column not in row:
                raise row.refusal(
                    column, f"No {column} is given." + (column != "span") * f" Add it, or pass --{column}."
                )
        self._put("code", "code", row.choice("code", _CODES))
        self._put("material", "material", row.text("material"))
        self.is_column = "kind" in row and row.choice("kind", {"beam": False, "column": True})
        self._put_candidates()
        self.loads = self._put_column(marks) if self.is_column else self._put_beam(marks)
        if not self.is_column:
            self._put_serviceability()
            self._put_holds()
        self._put_criteria()
        self._put_options()
        self._refuse_idle_cells()

    @property
    def length(self) -> float:
        return float(self.body.get("beam", self.body)["length"])

    @property
    def sides(self) -> list[str]:
        """The names of its supports."""
        return side_names(1 if self.is_column else len(self.body["beam"]["supports"]), is_column=self.is_column)

    @property
    def is_a_check(self) -> bool:
        """Whether the row has one section, and so nothing to choose."""
        return len(self.body.get("profiles", ())) == 1

    def column_at(self, pointer: str) -> str | None:
        while pointer and pointer not in self._origins:
            pointer = pointer.rpartition("/")[0]
        return self._origins.get(pointer)

    def _put(self, column: str, path: str, value: Any) -> None:
        holder, (*within, name) = self.body, path.split("/")
        for part in within:
            holder = holder.setdefault(part, {})
        holder[name] = value
        self._origins[f"/{path}"] = column

    def _put_candidates(self) -> None:
        row = self.row
        if "section" in row and not (row.cells["section"].is_default and "family" in row):
            row.read.add("family")
            self._put("section", "profiles", re.split(r"\s*;\s*|,\s+", row.text("section")))
        elif "family" in row:
            self._put("family", "families", re.findall(r"(?i)NP[ -]?[IUH]\b|[^\s,;/+]+", row.text("family")))
        else:
            raise row.refusal("family", "Neither a family nor a section is given. Add one, or pass --family.")

    def _put_beam(self, marks: Marks) -> RowLoads:
        row = self.row
        spans = row.lengths("span", re.split(r"(?<=[^eE\s])\s*\+", row.text("span")))
        left, right = (row.measure(c, LENGTH) if c in row else 0.0 for c in ("overhang left", "overhang right"))
        for column, is_wrong in (("span", min(spans) <= 0), ("overhang left", left < 0), ("overhang right", right < 0)):
            if is_wrong:
                raise row.refusal(column, "A length must be above zero.")
        first, last = row.choice("supports", _ENDS) if "supports" in row else _ENDS["simple"]
        if last is None and (len(spans) > 1 or left or right):
            raise row.refusal("supports", "A cantilever has one span and no overhang.")
        if "supports" in row and row.text("supports").casefold() == "continuous" and len(spans) == 1:
            raise row.refusal("supports", "A continuous beam needs its spans, as in 4+5+4.")
        if "supports" in row and row.text("supports").casefold() == "simple" and len(spans) > 1:
            raise row.refusal("supports", "Several spans make one continuous beam. Give simple spans a row each.")
        positions = list(accumulate(spans, initial=left))
        kinds = [first, *["pinned"] * (len(spans) - 1), last]
        supports = [{"at": at, "type": kind} for at, kind in zip(positions, kinds, strict=True) if kind]
        loads = RowLoads(row, self.body["code"], positions[-1] + right, marks)
        loads.read_on_beam(spans[0] if last is None else left + spans[0] / 2 if len(spans) == 1 else None)
        if not loads.loads:
            raise self._no_load("load", "For a beam under its own weight alone, enter 0 as 'dead'.")
        self.body["beam"] = {"length": positions[-1] + right, "supports": supports, "loads": loads.loads}
        self._origins |= {f"/beam/loads{pointer}": column for pointer, column in loads.origins.items()}
        return loads

    def _put_column(self, marks: Marks) -> RowLoads:
        """It is pinned at both ends, unless it has a buckling length."""
        row = self.row
        length = row.measure("span", LENGTH)
        self._put("span", "length", length)
        if "supports" in row and row.cells["supports"].text.casefold() in ("simple", "pinned"):
            row.read.add("supports")
        for axis in "yz" if any(name.startswith("buckling length") for name in row.cells) else ():
            column = next((name for name in (f"buckling length {axis}", "buckling length") if name in row), "span")
            self._put(column, f"buckling_length/{axis}", row.measure(column, LENGTH))
        loads = RowLoads(row, self.body["code"], length, marks)
        loads.read_on_column()
        if not loads.loads:
            raise self._no_load("dead axial", "A column takes 'dead axial', 'live axial' and 'carries'.")
        self.body["loads"] = loads.loads
        self._origins |= {f"/loads{pointer}": column for pointer, column in loads.origins.items()}
        return loads

    def _no_load(self, column: str, cure: str) -> Refusal:
        others = LINE_LOADS | POINT_LOADS if self.is_column else AXIAL_LOADS
        if idle := next((key for key, cell in self.row.cells.items() if cell.name in others), None):
            return self.row.refusal(idle, self._why_idle(self.row.cells[idle].name))
        return self.row.refusal(column, f"No load is given. {cure}")

    def _put_serviceability(self) -> None:
        row = self.row
        for column in ("deflection limit", "variable deflection limit"):
            if column in row:
                divisor = re.sub(r"(?i)^(l|1|span)\s*[/:]", "", row.text(column))
                self._put(column, column.replace(" ", "_"), row.plain(column, divisor))
        if "minimum frequency" in row:
            self._put("minimum frequency", "minimum_frequency", row.plain("minimum frequency"))
        if "shear deformation" in row:
            self._put("shear deformation", "shear_deformation", row.choice("shear deformation", YES_OR_NO))

    def _put_criteria(self) -> None:
        row = self.row
        if "count" in row:
            self._put("count", "count", row.whole("count"))
        if "max depth" in row:
            self._put("max depth", "max_depth", row.measure("max depth", SIZE))
        if "overstress" in row:
            self._put("overstress", "overstress", row.plain("overstress"))
        if "self weight" in row:
            self._put("self weight", "self_weight", row.choice("self weight", YES_OR_NO))

    def _put_holds(self) -> None:
        """How a beam is held and borne, which only some standards ask."""
        row, standard = self.row, STANDARDS[self.body["code"]]
        if "restraints" in row and not standard.takes_beams_as_held:
            named = {"continuous": "continuous", "supports": []}.get(row.text("restraints").casefold())
            held = read_positions(row, "restraints", self.length) if named is None else named
            self._put("restraints", "lateral_restraints", held)
        elif "restraints" in row and row.cells["restraints"].text.casefold() == "continuous":
            row.read.add("restraints")  # Which is what allowable-stress assumes.
        if "load height" in row and not standard.takes_beams_as_held:
            heights = {name: name for name in ("top", "shear-centre", "bottom")}
            self._put("load height", "load_height", row.choice("load height", heights))
        bearing = "web bearing length" if standard.bears_on_web() else "bearing length"
        if bearing in row and standard.bearing_check:
            self._put(bearing, "bearing/length", row.measure(bearing, SIZE))

    def _put_options(self) -> None:
        """Those of the row's standard. Which they are depends on its `method`, so that comes first."""
        row = self.row
        for column in sorted((name for name in OPTIONS if name in row), key=lambda name: name != "method"):
            option = OPTIONS[column]
            if option.path[0] not in allowed_options(STANDARDS[self.body["code"]], self.body.get("options", {})):
                continue
            if option.choices is not None:
                value = row.choice(column, option.choices)
            elif column == "crushing_stress":
                value = row.measure(column, STRESS)
            else:
                value = row.whole(column) if option.is_whole else row.plain(column)
            self._put(column, "/".join(("options", *option.path)), value)

    def _refuse_idle_cells(self) -> None:
        """An option's value is passed over where it does not apply, but for a spacing beside line loads."""
        has_line_load = any(load.get("type") == "distributed" for load in self.loads.loads)
        for column, cell in self.row.cells.items():
            if column not in self.row.read and (not cell.is_default or (cell.name == "spacing" and has_line_load)):
                raise self.row.refusal(column, self._why_idle(cell.name, cell.label))

    def _why_idle(self, name: str, label: str = "") -> str:
        if label and name not in LOADS:
            return f"This has no effect, since no load of this row that takes it is called {quoted(label)}."
        if name in OPTIONS:
            return f"This has no effect in this row, since it is no option of {self.body['code']}."
        if self.is_column:
            return _IDLE_IN_A_COLUMN.get(name, "This has no effect on a column.")
        if name in AXIAL_LOADS or name.startswith("buckling"):
            return "This has no effect on a beam. For a column, enter 'column' as the row's 'kind'."
        return _IDLE_IN_A_BEAM.get(name, "This has no effect in this row.")


_IDLE_IN_A_BEAM = {
    "spacing": "A spacing has no effect on line loads. For loads per area, name the unit, as in 'live [kN/m2]'.",
    "point at": "There is no point load.",
    "restraints": "allowable-stress takes the beam as held sideways throughout.",
    "category": "There is no live load of the row's own. A carried one keeps its category.",
    **dict.fromkeys(("from", "to"), "There is no uniform load that this could limit."),
}
_IDLE_IN_A_COLUMN = {
    **dict.fromkeys(("supports", "restraints"), "A column is pinned at both ends, or has a 'buckling length'."),
    **dict.fromkeys(LINE_LOADS | POINT_LOADS, "A column takes only axial loads, such as 'dead axial'."),
}
