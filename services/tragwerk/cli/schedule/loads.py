"""The loads of a row: uniform, point and axial ones, and the reactions that it carries."""

import re
from collections.abc import Mapping
from typing import Any, NamedTuple, get_args

from tragwerk.cli.schedule.carries import Carried, Marks, read_carried
from tragwerk.cli.schedule.numbers import find_unit
from tragwerk.cli.schedule.positions import PAIR, read_positions
from tragwerk.cli.schedule.rows import Row
from tragwerk.cli.schedule.vocabulary import AXIAL_LOADS, LINE_LOADS, LOADS, POINT_LOADS
from tragwerk.codes.combinations import Category
from tragwerk.codes.standards import STANDARDS, Code
from tragwerk.wire.dimensions import AREA_LOAD, FORCE, LENGTH, LINE_LOAD, Dimension
from tragwerk.wire.errors import quoted

Json = dict[str, Any]
_CATEGORIES = {name: name for name in get_args(Category)}
_LONGEST_LABEL = 200


class Imposed(NamedTuple):
    """An imposed load of the row's own."""

    amounts: dict[Dimension, float]
    """In SI: a force, or a line load with the area load that it is at the row's spacing."""
    where: tuple[float | None, ...]


class RowLoads:
    """`loads` are those of the request. `origins` has the column of each, and of its parts, by pointer within them."""

    def __init__(self, row: Row, code: Code, length: float, marks: Marks) -> None:
        self._row, self._code, self._length, self._marks = row, code, length, marks
        self.loads: list[Json] = []
        self.origins: dict[str, str] = {}
        self.imposed: list[Imposed] = []
        self.carried: list[tuple[Carried, Json]] = []
        """Each with its load, which does not yet say which item and support it is."""

    def read_on_beam(self, usual_position: float | None) -> None:
        """A point load without a position stands at the usual one, if the beam has such."""
        for column in self._columns(LINE_LOADS):
            self._line_load(column)
        for column in self._columns(POINT_LOADS):
            self._point_load(column, usual_position)
        self._pass_over_zeros(AXIAL_LOADS)
        for carried in read_carried(self._row, self._marks):
            if carried.at is None:
                cure = f"as in {quoted(f'{carried.entry} at 2.5')}"
                raise self._row.refusal("carries", f"Say where {quoted(carried.entry)} rests on this beam, {cure}.")
            for at in self._positions("carries", carried.at):
                self._carry(carried, {"type": "reaction", "at": at})

    def read_on_column(self) -> None:
        for column in self._columns(AXIAL_LOADS):
            for force in self._forces(column):
                self._add(column, {"N": -force + 0.0}, {FORCE: force}, ())
        self._pass_over_zeros(LINE_LOADS | POINT_LOADS)
        for carried in read_carried(self._row, self._marks):
            if carried.at is not None:
                raise self._row.refusal("carries", "A column carries its loads at its head: leave 'at' out.")
            self._carry(carried, {})

    def _columns(self, names: Mapping[str, object]) -> list[str]:
        return [column for name in names for column, cell in self._row.cells.items() if cell.name == name]

    def _pass_over_zeros(self, names: Mapping[str, object]) -> None:
        """Filled-down zeros stand for no load."""
        self._row.read.update(c for c in self._columns(names) if re.fullmatch(r"0+([.,]0*)?", self._row.cells[c].text))

    def _beside(self, name: str, load: str) -> str | None:
        """The column `name` that is for this load: by the load's label, by its own column, or for all."""
        cell = self._row.cells[load]
        found = (f"{name}: {label.casefold()}" for label in (cell.label, cell.name) if label)
        return next((column for column in (*found, name) if column in self._row), None)

    def _line_load(self, column: str) -> None:
        row, units = self._row, self._row.units
        given = [row.load(column, text) for text in row.entries(column)]
        stretches = self._stretches(column, is_idle=not any(value for value, _ in given))
        if len(given) not in (1, len(stretches)):
            raise row.refusal(column, f"{len(given)} loads need as many stretches, in 'from' and 'to'.")
        for (value, dimension), (start, end) in zip(given * len(stretches), stretches, strict=False):
            amounts, derivation = {LINE_LOAD: value}, ""
            if dimension == AREA_LOAD:
                beside = self._beside("spacing", column)
                if beside is None or (spacing := row.measure(beside, LENGTH)) <= 0:
                    raise row.refusal(beside or "spacing", "An area load needs the beams' spacing, above zero.")
                amounts = {LINE_LOAD: value * spacing, AREA_LOAD: value}
                derivation = f", {spacing:.4g} {units.label(LENGTH)} × {value:.4g} {units.label(AREA_LOAD)}"
            extent = {name: at for name, at in (("start", start), ("end", end)) if at is not None}
            for name, limit in (("start", "from"), ("end", "to")):
                self.origins[f"/{len(self.loads)}/{name}"] = self._beside(limit, column) or column
            load = {"type": "distributed", "value": amounts[LINE_LOAD], **extent}
            self._add(column, load, amounts, (start, end), derivation)

    def _stretches(self, load: str, *, is_idle: bool) -> list[tuple[float | None, float | None]]:
        row, name = self._row, self._row.cells[load].name
        limits = [self._beside(limit, load) for limit in ("from", "to")]
        if not is_idle and (shared := next((limit for limit in limits if limit in ("from", "to")), None)):
            alike = [other for other in self._columns({name: None}) if re.search("[1-9]", row.cells[other].text)]
            if len(alike) > 1:
                cure = f"Head it with the load's label, as in '{shared}: {row.cells[alike[-1]].label or 'wall'}'"
                raise row.refusal(
                    shared, f"This may be meant for one of the {name} loads. {cure}, or '{shared}: {name}'."
                )
        starts, ends = (self._positions(limit) if limit else [] for limit in limits)
        if max(len(starts), 1) != max(len(ends), 1):
            raise row.refusal(str(limits[1] or limits[0]), "Several stretches each need their 'from' and their 'to'.")
        firsts: list[float | None] = [*starts] or [None]
        lasts: list[float | None] = [*ends] or [None]
        return list(zip(firsts, lasts, strict=True))

    def _point_load(self, column: str, usual_position: float | None) -> None:
        row, forces, beside = self._row, self._forces(column), self._beside("point at", column)
        if not any(forces):  # Filled-down zeros stand for no load, wherever it is.
            row.read.add(beside or column)
            return
        if beside is not None:
            positions = read_positions(row, beside, self._length)
        elif usual_position is None:
            raise row.refusal("point at", "On several spans, a point load needs its distance from the left end.")
        else:
            positions = [usual_position]
        if len(forces) not in (1, len(positions)):
            raise row.refusal(
                column, f"{len(forces)} loads need as many positions in 'point at', not {len(positions)}."
            )
        self._refuse_a_hidden_list(column, len(positions))
        for force, at in zip(forces * len(positions), positions, strict=False):
            self.origins[f"/{len(self.loads)}/at"] = beside or column
            self._add(column, {"type": "point", "at": at, "value": force}, {FORCE: force}, (at,))

    def _forces(self, column: str) -> list[float]:
        return [self._row.measure(column, FORCE, text) for text in self._row.entries(column)]

    def _refuse_a_hidden_list(self, column: str, positions: int) -> None:
        """Beside two positions, `100 200` and `22,10` may be two loads as well as one."""
        row, text = self._row, self._row.text(column)
        notation = row.notation_of(column)
        is_pair = positions == 2 and PAIR.fullmatch(text) and not (notation.has_decimal_commas or notation.is_stated)
        if is_pair or (positions > 1 and re.fullmatch(rf"\d{{1,3}}( [1-9]\d\d){{{positions - 1}}}", text)):
            cure = "Write ';' between several; for one, no space and a decimal point."
            raise row.refusal(column, f"{quoted(text)} may be one load or {positions}. {cure}")

    def _positions(self, column: str, text: str | None = None) -> list[float]:
        """Where the span has another unit than the default, a bare position may be in either."""
        row = self._row
        span, own = row.cells["span"], row.cells[column]
        unit = find_unit(span.unit)
        is_bare = not own.unit and not re.search(r"[^\d\s.,;+-]", text or own.text)
        if is_bare and unit and abs(unit[0] / row.units.scale(LENGTH) - 1) > 1e-9:
            raise row.refusal(column, f"This has no unit, but the span is in {span.unit}. Name it in the heading.")
        return read_positions(row, column, self._length, text)

    def _add(
        self,
        column: str,
        load: Json,
        amounts: dict[Dimension, float],
        where: tuple[float | None, ...],
        derivation: str = "",
    ) -> None:
        row, cell, acts = self._row, self._row.cells[column], any(amounts.values())
        action = LOADS[cell.name]
        if action is None and STANDARDS[self._code].limit_states:
            if acts:
                raise row.refusal(column, f"{self._code} needs loads by kind: dead, live, snow or wind.")
            action = "permanent"
        load |= {"action": action} if action else {}
        load |= {"label": (cell.label + derivation)[:_LONGEST_LABEL]} if cell.label else {}
        beside = self._beside("category", column)
        if beside and (action == "imposed" or beside != "category"):
            load["category"] = row.choice(beside, _CATEGORIES)
            self.origins[f"/{len(self.loads)}/category"] = beside
        if action == "imposed" and acts:
            self.imposed.append(Imposed({kind: each * row.units.scale(kind) for kind, each in amounts.items()}, where))
        self.origins[f"/{len(self.loads)}"] = column
        self.loads.append(load)

    def _carry(self, carried: Carried, load: Json) -> None:
        self.origins[f"/{len(self.loads)}"] = "carries"
        self.loads.append(load)
        self.carried.append((carried, load))
