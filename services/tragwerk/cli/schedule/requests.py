"""Turns a row of a schedule into a request of `/v1/sections/select`."""

import re
from itertools import accumulate
from typing import Any, get_args

from tragwerk.cli.schedule.columns import LINE_LOADS, POINT_LOADS
from tragwerk.cli.schedule.positions import read_positions
from tragwerk.cli.schedule.rows import Row
from tragwerk.codes.standards import STANDARDS, Code
from tragwerk.codes.states import DURATIONS
from tragwerk.wire.dimensions import AREA_LOAD, FORCE, LENGTH, SIZE

Json = dict[str, Any]
_CODES = {code: code for code in get_args(Code)} | {"EC3": "EN1993-1-1", "EC5": "EN1995-1-1", "AISC": "AISC360"}
_YES_OR_NO = dict.fromkeys(("yes", "true", "1", "y", "x", "ja", "wahr"), True)
_YES_OR_NO |= dict.fromkeys(("no", "false", "0", "n", "nein", "falsch"), False)
_ENDS = {
    "simple": ("pinned", "pinned"),
    "continuous": ("pinned", "pinned"),
    "fixed": ("fixed", "fixed"),
    "propped": ("fixed", "pinned"),
    "cantilever": ("fixed", None),
}


class RowRequest:
    """`body` is the request. `column_at` finds the column from which a part of it came."""

    def __init__(self, row: Row) -> None:
        self.row = row
        self.body: Json = {}
        self._origins = {"/beam": "span", "/beam/loads": "load", "/lateral_restraints": "restraints"}
        self._origins |= {"/options/load_duration": "load duration"}
        for column in ("span", "code", "material"):
            if column not in row:
                raise row.refusal(
                    column, f"No {column} is given." + (column != "span") * f" Add it, or pass --{column}."
                )
        self._put("code", "code", row.choice("code", _CODES))
        self._put("material", "material", row.text("material"))
        self._put_candidates()
        self._put_beam()
        self._put_criteria()
        self._put_standard()
        for column, cell in row.cells.items():
            if column not in row.read and (column == "spacing" or not cell.is_default):
                raise row.refusal(column, _WITHOUT_EFFECT.get(column, "This has no effect in this row."))

    def column_at(self, pointer: str) -> str | None:
        while pointer and pointer not in self._origins:
            pointer = pointer.rpartition("/")[0]
        return self._origins.get(pointer)

    def _put(self, column: str, path: str, value: Any) -> None:
        holder, _, name = path.rpartition("/")
        (self.body.setdefault(holder, {}) if holder else self.body)[name] = value
        self._origins[f"/{path}"] = column

    def _positions(self, column: str) -> list[float]:
        return read_positions(self.row, column, self.body["beam"]["length"])

    def _put_candidates(self) -> None:
        row = self.row
        if "section" in row and not (row.cells["section"].is_default and "family" in row):
            row.read.add("family")
            self._put("section", "profiles", re.split(r"\s*;\s*|,\s+", row.text("section")))
        elif "family" in row:
            self._put("family", "families", re.findall(r"(?i)NP[ -]?[IUH]\b|[^\s,;/+]+", row.text("family")))
        else:
            raise row.refusal("family", "Neither a family nor a section is given. Add one, or pass --family.")

    def _put_beam(self) -> None:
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
        self.body["beam"] = {"length": positions[-1] + right, "supports": supports, "loads": []}
        self._put_line_loads()
        self._put_point_loads(spans[0] if last is None else left + spans[0] / 2 if len(spans) == 1 else None)
        if not self.body["beam"]["loads"]:
            raise row.refusal("load", "No load is given. For a beam under its own weight alone, enter 0 as 'dead'.")

    def _put_line_loads(self) -> None:
        row = self.row
        for column in (column for column in LINE_LOADS if column in row):
            value, dimension = row.load(column)
            if dimension == AREA_LOAD:
                if "spacing" not in row or (spacing := row.measure("spacing", LENGTH)) <= 0:
                    raise row.refusal("spacing", "An area load needs the beams' spacing, above zero.")
                value *= spacing
            self._add_load(column, {"type": "distributed", "value": value}, LINE_LOADS[column])

    def _put_point_loads(self, usual_position: float | None) -> None:
        row = self.row
        for column in (column for column in POINT_LOADS if column in row):
            value = row.measure(column, FORCE)
            if not value:  # Filled-down zeros stand for no load, wherever it is.
                row.read.add("point at")
                continue
            if "point at" not in row and usual_position is None:
                raise row.refusal("point at", "On several spans, a point load needs its distance from the left end.")
            for at in self._positions("point at") if "point at" in row else [usual_position]:
                self._origins[f"/beam/loads/{len(self.body['beam']['loads'])}/at"] = "point at"
                self._add_load(column, {"type": "point", "at": at, "value": value}, POINT_LOADS[column])

    def _add_load(self, column: str, load: Json, action: str | None) -> None:
        if STANDARDS[self.body["code"]].limit_states:
            if action is None and load["value"]:
                raise self.row.refusal(column, f"{self.body['code']} needs loads by kind: dead, live, snow or wind.")
            load["action"] = action or "permanent"
        loads = self.body["beam"]["loads"]
        self._origins[f"/beam/loads/{len(loads)}"] = column
        loads.append(load)

    def _put_criteria(self) -> None:
        row = self.row
        for column in ("deflection limit", "variable deflection limit"):
            if column in row:
                divisor = re.sub(r"(?i)^(l|1|span)\s*[/:]", "", row.text(column))
                self._put(column, column.replace(" ", "_"), row.plain(column, divisor))
        if "count" in row:
            self._put("count", "count", row.whole("count"))
        if "max depth" in row:
            self._put("max depth", "max_depth", row.measure("max depth", SIZE))
        if "overstress" in row:
            self._put("overstress", "overstress", row.plain("overstress"))
        if "self weight" in row:
            self._put("self weight", "self_weight", row.choice("self weight", _YES_OR_NO))

    def _put_standard(self) -> None:
        """What only some standards take. An option's value is passed over under the others."""
        row, standard = self.row, STANDARDS[self.body["code"]]
        if "restraints" in row and not standard.takes_beams_as_held:
            named = {"continuous": "continuous", "supports": []}.get(row.text("restraints").casefold())
            held = self._positions("restraints") if named is None else named
            self._put("restraints", "lateral_restraints", held)
        elif "restraints" in row and row.cells["restraints"].text.casefold() == "continuous":
            row.read.add("restraints")  # Which is what allowable-stress assumes.
        if "load height" in row and not standard.takes_beams_as_held:
            heights = {name: name for name in ("top", "shear-centre", "bottom")}
            self._put("load height", "load_height", row.choice("load height", heights))
        if "service class" in row and "service_class" in standard.option_names():
            self._put("service class", "options/service_class", row.whole("service class"))
        bearing = "web bearing length" if standard.bears_on_web() else "bearing length"
        if bearing in row and standard.bearing_check:
            self._put(bearing, "bearing/length", row.measure(bearing, SIZE))
        if "load duration" in row and standard.depends_on_duration:
            durations: dict[str, str] = {name: name for name in DURATIONS}
            self._put("load duration", "options/load_duration", row.choice("load duration", durations))
        if "method" in row and "method" in standard.option_names():
            self._put("method", "options/method", row.choice("method", {"LRFD": "LRFD", "ASD": "ASD"}))


_WITHOUT_EFFECT = {
    "spacing": "A spacing has no effect on line loads. For loads per area, name the unit, as in 'live [kN/m2]'.",
    "point at": "There is no point load.",
    "restraints": "allowable-stress takes the beam as held sideways throughout.",
}
