"""A check on the wire, and the refusal for what no check covers."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Literal

from tragwerk.codes import Assessment, NotCovered, WorkedCheck
from tragwerk.codes.symbols import Kind
from tragwerk.wire import dimensions
from tragwerk.wire.base import Output
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import Dimension, Length, Number, Quantity
from tragwerk.wire.errors import Refusal, invalid, quoted
from tragwerk.wire.units import Units

OnFailure = Literal["refuse", "answer"]

_DIMENSIONS: dict[Kind, Dimension] = {
    "number": dimensions.NUMBER,
    "force": dimensions.FORCE,
    "moment": dimensions.MOMENT,
    "stress": dimensions.STRESS,
    "length": dimensions.LENGTH,
    "size": dimensions.SIZE,
    "area": dimensions.AREA,
    "modulus": dimensions.SECTION_MODULUS,
    "inertia": dimensions.INERTIA,
    "warping": dimensions.WARPING,
    "frequency": dimensions.FREQUENCY,
    "displacement": dimensions.DISPLACEMENT,
}


class CheckValue(Output, kw_only=True):
    """A value that a check's formula uses or yields."""

    value: Quantity
    """The value, in `unit`."""
    unit: str
    """The value's unit; empty for a plain number."""


class CheckResult(Output, kw_only=True):
    """One check, with all that is needed to repeat it by hand."""

    clause: str
    """The standard and its clause."""
    formula: str
    """The steps of the calculation, as `symbol = expression` joined by `; `. They hold in any consistent units."""
    demand: Quantity
    """The force, moment or stress that acts, as a magnitude in `unit`. For an interaction, its left-hand side."""
    capacity: Quantity
    """The force, moment or stress that may act, in `unit`. For an interaction, 1."""
    unit: str
    """The unit of `demand` and `capacity`; empty for an interaction."""
    utilization: Number
    """The ratio of `demand` to `capacity`. The check passes up to 1."""
    values: dict[str, CheckValue]
    """The value of every symbol of the formula, and further values such as the section's class."""
    combination: str | None = None
    """The combination that governs, where the service combined the loads."""
    at: Length | None = None
    """The position that governs, from the start of the beam or member, where the service found the forces."""


def check_result(
    working: WorkedCheck, units: Units, *, combination: str | None = None, at: float | None = None
) -> CheckResult:
    scale, unit = _unit(units, working.kind)
    values = {}
    for symbol, (value, kind) in working.values.items():
        size, name = _unit(units, kind)
        values[symbol] = CheckValue(value=value / size, unit=name)
    return CheckResult(
        clause=working.clause,
        formula=working.formula,
        demand=working.demand / scale,
        capacity=working.capacity / scale,
        unit=unit,
        utilization=working.utilization,
        values=values,
        combination=combination,
        at=at,
    )


@lru_cache(maxsize=1024)
def _unit(units: Units, kind: Kind) -> tuple[float, str]:
    return units.scale(_DIMENSIONS[kind]), units.label(_DIMENSIONS[kind])


def check_results(workings: Iterable[WorkedCheck], units: Units) -> dict[str, CheckResult]:
    return {working.name: check_result(working, units) for working in workings}


def gap_refusal(
    gap: NotCovered, name: str, *, section: str = "/section", material: str = "/material", forces: str = "/forces"
) -> Refusal:
    """The refusal for a gap of the section called `name`. The keywords are the pointers to blame."""
    pointer = {"section": section, "material": material}.get(gap.about, f"{forces}/{gap.about}" if forces else section)
    if gap.missing:
        return invalid(pointer, gap.reason)
    subject = f" ({quoted(name)})" if gap.about == "section" and name != "custom" else ""
    return Refusal("not-covered", f"Not covered{subject}: {gap.reason} See {gap.clause}.", pointer)


def warn_of_remarks(found: Assessment, candidate: int, context: Context) -> None:
    for remark in found.remarks_on(candidate):
        context.warn(remark.code, remark.message)
