"""The columns of results that a table gains."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from tragwerk.cli.schedule.carries import side_names
from tragwerk.cli.schedule.layout import Table
from tragwerk.cli.schedule.numbers import Mark, find_unit
from tragwerk.cli.schedule.package import Item
from tragwerk.cli.schedule.vocabulary import ACTIONS, RESULTS
from tragwerk.sizing.combinations.member_cases import NO_ACTION
from tragwerk.wire.dimensions import FORCE, LENGTH, LINE_LOAD, MASS, MASS_PER_LENGTH, Dimension
from tragwerk.wire.units import Units

_WORDS = {action or NO_ACTION: word or "load" for word, action in ACTIONS.items()}


class Figure(NamedTuple):
    """A number as it is to be shown, with a decimal point."""

    digits: str


Value = str | Figure


class Results(NamedTuple):
    table: Table
    headings: list[str]
    rows: dict[int, list[Value]]
    """By the index of each member's row."""


def results_of(table: Table, items: Sequence[Item], units: Units, mark: Mark) -> Results:
    """A column that would be empty is left out. `mark` is the decimal mark within text."""
    live = _live_unit(table, units)
    found: dict[str, dict[Item, Value | None]] = {
        f"mass [{units.label(MASS)}]": {item: _figure(mass) for item in items if (mass := mass_of(item)) is not None},
        "allowable factor": {item: _figure(f, down=True) for item in items if (f := _factor(item)) is not None},
        f"allowable live [{live}]": {item: allowable_live(item, live, mark) for item in items},
    }
    reactions: dict[tuple[int, int, str], dict[Item, Value | None]] = {}
    for item in items:
        for key, force in _reactions(item, units).items():
            reactions.setdefault(key, {})[item] = _figure(force)
    found |= {heading: values for (_, _, heading), values in sorted(reactions.items(), key=lambda entry: entry[0])}
    columns = {heading: values for heading, values in found.items() if any(values.values())}
    rows = {item.member.index: [*verdict(item), *(each.get(item) or "" for each in columns.values())] for item in items}
    return Results(table, [*RESULTS, *columns], rows)


def verdict(item: Item) -> list[Value]:
    """The cells under `RESULTS`. The utilization is rounded up, so that no member looks better than it is."""
    said = [*([item.message] if item.message else []), *(notice.message for notice in item.warnings)]
    if item.response is None:
        return ["", "", "", item.status, " ".join(said)]
    selected = item.response.selected
    utilization = Figure(f"{math.ceil(selected.utilization * 1000 - 1e-6) / 1000:.3f}")
    return [item.profile or "", utilization, selected.governing or "", item.status, " ".join(said)]


def as_text(value: Value, mark: Mark = ".") -> str:
    return value.digits.replace(".", mark) if isinstance(value, Figure) else value


def mass_of(item: Item) -> float | None:
    """That of all the row's profiles over their whole length."""
    if not (item.response and item.request and item.profile) or (per_length := item.response.selected.mass) is None:
        return None
    units, length = item.response.units, item.request.length * item.response.selected.count
    return per_length * units.scale(MASS_PER_LENGTH) * length * units.scale(LENGTH) / units.scale(MASS)


def allowable_live(item: Item, unit: str, mark: Mark) -> Value | None:
    """The row's own imposed loads at their capacity: the uniform ones if it has such, summed where they coincide.

    The cell names its unit where it cannot be `unit`.
    """
    if (factor := _factor(item)) is None or item.request is None or not item.request.loads.imposed:
        return None
    imposed, units = item.request.loads.imposed, item.member.row.units
    loads = [load for load in imposed if LINE_LOAD in load.amounts] or imposed
    found, suffix = find_unit(unit), ""
    dimension: Dimension
    if found is not None and all(found[1] in load.amounts for load in loads):
        size, dimension = found
    else:
        dimension = LINE_LOAD if LINE_LOAD in loads[0].amounts else FORCE
        size, suffix = units.scale(dimension), f" {units.label(dimension)}"
    sums: dict[tuple[float | None, ...], float] = {}
    for load in loads:
        sums[load.where] = sums.get(load.where, 0.0) + factor * load.amounts[dimension] / size
    figures = [_figure(total, down=True) for total in sums.values()]
    return figures[0] if len(figures) == 1 and not suffix else "; ".join(as_text(f, mark) for f in figures) + suffix


def _factor(item: Item) -> float | None:
    return item.response.capacity.factor if item.response and item.response.capacity else None


def _live_unit(table: Table, units: Units) -> str:
    """That of the table's first column of imposed load, a uniform one before the others."""
    for name, dimension in (("live", LINE_LOAD), ("live point", FORCE), ("live axial", FORCE)):
        if column := next((column for column in table.columns if column.name == name), None):
            return column.unit or units.label(dimension)
    return units.label(LINE_LOAD)


def _reactions(item: Item, units: Units) -> dict[tuple[int, int, str], float]:
    """By the order of the action and of the support, and the heading. The least is given where the member lifts."""
    if item.response is None or item.request is None:
        return {}
    found, reactions = {}, item.response.reactions
    sides = side_names(len(reactions), is_column=item.request.is_column)
    for number, (side, reaction) in enumerate(zip(sides, reactions, strict=True)):
        order = {"right": 10**6, "foot": 10**6 + 1}.get(side, number)
        for action, each in reaction.cases.items():
            forces = {"": each.max} | ({" min": each.min} if each.min < min(each.max, 0) else {})
            for which, force in forces.items():
                heading = f"{_WORDS[action]} reaction {side}{which} [{units.label(FORCE)}]"
                found[list(_WORDS).index(action), order, heading] = force
    return found


def _figure(value: float, *, down: bool = False) -> Figure:
    """To four digits."""
    decimals = min(max(3 - math.floor(math.log10(abs(value))), 0), 9) if value else 0
    rounded = math.trunc(value * 10**decimals * (1 + 1e-12)) / 10**decimals if down else value
    return Figure(f"{rounded + 0.0:.{decimals}f}")
