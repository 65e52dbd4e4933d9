"""The sheets of loads on nodes and members."""

from functools import partial

import numpy as np

from tragwerk.exchange.draft.draft import Bar, Case, LineAction, NodeAction, PointAction, ThermalAction, WeightAction
from tragwerk.exchange.draft.findings import Unsupported
from tragwerk.exchange.draft.geometry import GLOBAL_AXES
from tragwerk.exchange.saf import units
from tragwerk.exchange.saf.structure import Structure
from tragwerk.exchange.saf.workbook import Row, key
from tragwerk.mechanics.arrays import Floats
from tragwerk.wire.errors import quoted

_AXES = {prefix + name: axis for axis, name in enumerate("xyz") for prefix in ("", "m")}
_MOVEMENTS = {prefix + name: first + axis for axis, name in enumerate("xyz") for prefix, first in (("", 0), ("r", 3))}


def read_loads(structure: Structure, cases: dict[str, Case]) -> None:
    weighing = {case for case in cases.values() if any(isinstance(action, WeightAction) for action in case.actions)}
    for read, *sheets in (
        (_force, "StructuralPointAction"),
        (_couple, "StructuralPointMoment"),
        (_line_load, "StructuralCurveAction"),
        (partial(_line_load, couple=True), "StructuralCurveMoment"),
        (_warming, "StructuralCurveActionThermal"),
        (_movement, "StructuralPointSupportDef", "StructuralPointSupportDeformation"),
    ):
        for row in structure.book.rows(*sheets):
            with structure.findings.attempt(row.label):
                if row.text("Load case") not in cases:
                    raise Unsupported(f"its load case {quoted(row.text('Load case'))} is not in the file")
                case = cases[row.text("Load case")]
                read(structure, row, case)
                if key(row.text("Type")) == "selfweight" and case in weighing:
                    text = "it is self-weight, and acts beside that which its case generates. It may count twice."
                    structure.findings.assumed(row.label, text)


def _vector(row: Row, suffix: str, measure: units.Measure) -> Floats:
    """In the row's own coordinate system."""
    if key(row.text("Direction")) != "vector":
        return np.roll([row.number(f"Value{suffix}", measure), 0, 0], row.choice("Direction", _AXES))
    values = row.numbers(f"Vector{suffix}", measure)
    if len(values) != 3:
        raise row.fault(f"Vector{suffix}", "Three numbers are needed here, as (X;Y;Z).")
    return np.array(values)


def _force(structure: Structure, row: Row, case: Case) -> None:
    _concentrated(structure, row, case, _vector(row, "", units.FORCE), couple=False)


def _couple(structure: Structure, row: Row, case: Case) -> None:
    _concentrated(structure, row, case, _vector(row, "", units.MOMENT), couple=True)


def _concentrated(structure: Structure, row: Row, case: Case, vector: Floats, *, couple: bool) -> None:
    draft = structure.draft
    usual = "On beam" if row.text("Reference member") else "In node"
    if not row.choice("Force action", {"innode": False, "onbeam": True}, usual):
        if key(row.text("Coordinate system")) == "local":
            draft.findings.assumed(row.label, "a node has no local axes, so the global ones are used.")
        values = np.roll([*vector @ structure.axes, 0, 0, 0], 3 * couple)
        draft.add_action(case, NodeAction(row.label, structure.point(row, "Reference node"), values))
        return
    bar, local = structure.bar(row, "Reference member"), structure.is_local(row)
    first, count = structure.distance(row, "Position x", bar), max(round(row.optional("Repeat (n)") or 1), 1)
    draft.context.limits.require("loads", count)
    step = structure.distance(row, "Delta x", bar) if count > 1 else 0.0
    for at in [structure.position(row, first + step * index, bar) for index in range(count)]:
        draft.add_action(
            case, PointAction(row.label, bar, at, vector if local else vector @ structure.axes, local, couple)
        )


def _loaded_stretch(structure: Structure, row: Row) -> tuple[Bar, float, float]:
    """The bar, and the positions of the load's first and second value."""
    if key(row.text("Force action")) not in ("onbeam", "") or not row.text("Member"):
        raise Unsupported("it acts on a rib or a surface's edge")
    bar = structure.bar(row, "Member")
    if not row.text("Start point") and not row.text("End point"):
        structure.findings.assumed(row.label, "it has no start and end, and is taken to cover its member.")
        return bar, structure.position(row, 0, bar), structure.position(row, bar.length, bar)
    if key(row.text("Extent")) == "span" and (bar.inner_points or len(bar.points) > 2):
        structure.findings.assumed(row.label, "it does not say which span it means, so the whole member is taken.")
    first, last = (structure.distance(row, column, bar) for column in ("Start point", "End point"))
    if first == last:
        raise Unsupported("it has no length")
    return bar, structure.position(row, first, bar), structure.position(row, last, bar)


def _line_load(structure: Structure, row: Row, case: Case, *, couple: bool = False) -> None:
    bar, near, far = _loaded_stretch(structure, row)
    varies = row.choice("Distribution", {"uniform": False, "trapez": True, "trapezoidal": True}, "Uniform")
    measure = units.LINE_MOMENT if couple else units.LINE_LOAD
    first = _vector(row, " 1", measure)
    last = _vector(row, " 2", measure) if varies else first
    if near > far:
        near, far, first, last = far, near, last, first
    local = structure.is_local(row)
    projected = row.choice("Location", {"length": False, "projection": True}, "Length")
    if projected and local:
        structure.findings.assumed(row.label, "a local load cannot be projected, so it acts on the true length.")
    if row.optional("Eccentricity ey") or row.optional("Eccentricity ez"):
        structure.findings.add("eccentricity", row.label, "it acts beside its member. The eccentricity is left out.")
    for direction, one, other in zip(GLOBAL_AXES if local else structure.axes, first, last, strict=True):
        if one or other:
            manner = (local, projected and not local, couple)
            action = LineAction(row.label, bar, (near, far), direction, (one, other), *manner)
            structure.draft.add_action(case, action)


def _warming(structure: Structure, row: Row, case: Case) -> None:
    bar, *ends = _loaded_stretch(structure, row)
    if row.choice("Variation", {"constant": True, "linear": False}):
        uniform, across, upward = row.number("deltaT", units.TEMPERATURE), 0.0, 0.0
    else:
        left, right, top, bottom = (row.number(f"Temp{side}", units.TEMPERATURE) for side in "LRTB")
        # The sides are named as seen from the end, where y points right. A pair of zeros was not filled in.
        means = [(one + other) / 2 for one, other in ((left, right), (top, bottom)) if one or other] or [0.0]
        uniform, across, upward = sum(means) / len(means), right - left, top - bottom
        if abs(left + right - top - bottom) > 1e-6:
            structure.findings.assumed(
                row.label, "its four temperatures lie in no plane. The mean of the pairs that are not 0 is used."
            )
    structure.draft.add_warming(case, ThermalAction(row.label, bar, (min(ends), max(ends)), uniform, across, upward))


def _movement(structure: Structure, row: Row, case: Case) -> None:
    restraint = structure.restraints.get(row.text("Point support"))
    if restraint is None:
        raise Unsupported(f"its support {quoted(row.text('Point support'))} is not in the model")
    turns, axis = divmod(row.choice("Direction", _MOVEMENTS), 3)
    value = row.number("Rotation value", units.ROTATION) if turns else row.number("Translation value", units.SIZE)
    values = np.roll([*restraint.axes[axis] * value, 0, 0, 0], 3 * turns)
    structure.draft.add_action(case, NodeAction(row.label, restraint.point, values, movement=True))
