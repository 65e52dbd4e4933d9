"""Checks to a standard: what they assume, a table of them, and each one's working."""

import re
from collections.abc import Mapping

from tragwerk.codes.results import PASSES_UP_TO
from tragwerk.codes.standards import STANDARDS, Code
from tragwerk.reports.numbers import rounded_down, utilization
from tragwerk.reports.sheets.blocks import Block, Cell, Derivation, Fact, Value
from tragwerk.reports.sheets.notation import shown
from tragwerk.reports.sheets.tables import UTILIZATION, Column, Sheet, tied
from tragwerk.sizing.capacity import Capacity
from tragwerk.sizing.results import CheckResult
from tragwerk.sizing.selection.frequency import FREQUENCY_CHECK
from tragwerk.wire.dimensions import LENGTH

NOT_CHECKED = "Not checked: connections, bearings that no check names, notches, vibration, fatigue and fire."
_IN_SERVICE = ("deflection", "variable-deflection", "drift", FREQUENCY_CHECK)


def basis(code: Code, standard: str) -> list[str]:
    return [
        f"Design basis: {standard}. {STANDARDS[code].basis}",
        "A check passes up to a utilization of 1. Its values are rounded for print only.",
    ]


def named(name: str | None) -> str:
    """A check's name in words: `buckling-y` is `buckling y`."""
    return "none" if name is None else re.sub("(?<!lateral)(?<!beam)(?<!flexural)-", " ", name)


def governed(value: float, name: str | None) -> str:
    return f"utilization {utilization(value)}, governed by {named(name)}" if name else "no check applies"


def capacity_fact(capacity: Capacity, loads: str, member: str | None = None) -> Fact:
    """`loads` names those that the factor is on."""
    label = f"Capacity for {loads}"
    if capacity.factor is None:
        return Fact(label, "no factor on them makes a check fail")
    where = named(capacity.governing) + (f" in member {member}" if member else "")
    if not capacity.factor:
        return Fact(label, f"none: {where} fails without them")
    return Fact(label, f"{rounded_down(capacity.factor)} times those given; then {where} governs")


def verdict_cell(passes: bool) -> Cell:
    return Cell("✓\u00a0passes") if passes else Cell("✗\u00a0fails", fails=True)


def check_blocks(checks: Mapping[str, CheckResult], sheet: Sheet) -> list[Block | None]:
    """Each check in a line, and then in full. A brief sheet has in full only those that govern."""

    def row(name: str) -> tuple[object, ...]:
        check = checks[name]
        demand, capacity = (
            _unbroken(shown(Value(value, check.unit)), sheet) for value in (check.demand, check.capacity)
        )
        passes = verdict_cell(check.utilization <= PASSES_UP_TO)
        clause, at = (check.clause, check.at) if sheet.brief else (None, None)
        return (_title(name), clause, check.combination, at, demand, capacity, check.utilization, passes)

    columns = [Column("Check"), Column("Clause"), Column("Combination"), Column("at", LENGTH, digits=4)]
    columns += [Column("Demand"), Column("Capacity"), UTILIZATION, Column("")]
    overview = sheet.table("", columns, checks, row) if len(checks) > 1 else None
    worked = _governing(checks) if sheet.brief else checks
    return [overview, *(derivation(name, checks[name], sheet) for name in worked)]


def _unbroken(text: str, sheet: Sheet) -> str:
    """A brief table has more columns, which would squeeze a unit onto a line of its own."""
    return text.replace(" ", "\u00a0") if sheet.brief else text


def _governing(checks: Mapping[str, CheckResult]) -> list[str]:
    """The most utilized check, and that of strength if the first is one of service."""
    ranked = sorted(checks, key=lambda name: -tied(checks[name].utilization))
    return list(dict.fromkeys(ranked[:1] + [name for name in ranked if name not in _IN_SERVICE][:1]))


def derivation(name: str, check: CheckResult, sheet: Sheet) -> Derivation:
    place = [] if check.combination is None else [f"under {check.combination}"]
    place += [] if check.at is None else [f"at {sheet.show(check.at, LENGTH)}"]
    values = {symbol: Value(value.value, value.unit) for symbol, value in check.values.items()}
    where = f"Governs {', '.join(place)}." if place else ""
    return Derivation(_title(name), check.clause, check.formula, values, check.utilization, where)


def _title(name: str) -> str:
    return named(name).capitalize()
