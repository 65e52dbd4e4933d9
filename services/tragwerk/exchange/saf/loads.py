"""The sheets of loads on nodes and members."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import pairwise

import numpy as np

from tragwerk.exchange.draft.findings import Unsupported
from tragwerk.exchange.draft.geometry import GLOBAL_AXES, cross, norm
from tragwerk.exchange.draft.parts import Bar, Case, LineAction, NodeAction, PointAction, ThermalAction, WeightAction
from tragwerk.exchange.saf import units
from tragwerk.exchange.saf.cases import Cases
from tragwerk.exchange.saf.structure import StructureReader
from tragwerk.exchange.saf.surface_loads import SurfaceLoads
from tragwerk.exchange.saf.values import is_projected, line_values, stated_vector
from tragwerk.exchange.saf.workbook import Row, key
from tragwerk.mechanics.arrays import Floats
from tragwerk.wire.errors import quoted

_MOVEMENTS = {prefix + name: first + axis for axis, name in enumerate("xyz") for prefix, first in (("", 0), ("r", 3))}


def read_loads(structure: StructureReader, cases: Cases) -> None:
    """Read the surfaces too, which only loads need."""
    draft, surfaces = structure.draft, SurfaceLoads(structure)
    weighing = {case for case in draft.cases if any(isinstance(action, WeightAction) for action in case.actions)}

    def line_load(row: Row, case: Case) -> None:
        if key(row.text("Force action")) in ("onbeam", ""):
            _line_load(structure, row, case)
        else:
            surfaces.on_edge(row, case)

    readers: dict[tuple[str, ...], Callable[[Row, Case], None]] = {
        ("StructuralPointAction",): partial(_force, structure),
        ("StructuralPointMoment",): partial(_couple, structure),
        ("StructuralCurveAction",): line_load,
        ("StructuralCurveMoment",): partial(_line_load, structure, couple=True),
        ("StructuralCurveActionThermal",): partial(_warming, structure),
        ("StructuralPointSupportDef", "StructuralPointSupportDeformation"): partial(_movement, structure),
        ("StructuralSurfaceAction",): surfaces.on_area,
        ("StructuralPointActionFree",): surfaces.free_point,
        ("StructuralCurveActionFree",): surfaces.free_line,
        ("StructuralSurfaceActionFree",): surfaces.free_area,
    }
    for sheets, read in readers.items():
        for row in structure.book.rows(*sheets):
            case = cases.of(row)
            with draft.attempt_load(row.label, case):
                read(row, case)
                if key(row.text("Type")) == "selfweight" and case in weighing:
                    text = "it is self-weight, and acts beside that which its case generates. It may count twice."
                    structure.findings.assumed(row.label, text)


def _force(structure: StructureReader, row: Row, case: Case) -> None:
    _concentrated(structure, row, case, stated_vector(row, "", units.FORCE), couple=False)


def _couple(structure: StructureReader, row: Row, case: Case) -> None:
    _concentrated(structure, row, case, stated_vector(row, "", units.MOMENT), couple=True)


def _concentrated(structure: StructureReader, row: Row, case: Case, vector: Floats, *, couple: bool) -> None:
    draft = structure.draft
    usual = "On beam" if row.text("Reference member") else "In node"
    if not row.choice("Force action", {"innode": False, "onbeam": True}, usual):
        if key(row.text("Coordinate system")) == "local":
            draft.findings.assumed(row.label, "a node has no local axes, so the global ones are used.")
        values = np.roll([*vector @ structure.axes, 0, 0, 0], 3 * couple)
        draft.add_action(case, NodeAction(row.label, structure.point(row, "Reference node"), values))
        return
    bar, local = structure.bar(row, "Reference member"), structure.is_local(row)
    first, count = structure.distance(row, "Position x", bar.length), max(round(row.optional("Repeat (n)") or 1), 1)
    draft.context.limits.require("loads", count)
    step = structure.distance(row, "Delta x", bar.length) if count > 1 else 0.0
    for at in [structure.position(row, first + step * index, bar.length) for index in range(count)]:
        draft.add_action(
            case, PointAction(row.label, bar, at, vector if local else vector @ structure.axes, local, couple)
        )


def _loaded_stretch(structure: StructureReader, row: Row) -> tuple[Bar, float, float]:
    """The bar, and the positions of the load's first and second value."""
    if key(row.text("Force action")) not in ("onbeam", "") or not row.text("Member"):
        raise Unsupported("it acts on a rib or a surface's edge")
    bar = structure.bar(row, "Member")
    if key(row.text("Extent")) == "span" and row.text("End point") and (bar.inner_points or len(bar.points) > 2):
        structure.findings.assumed(row.label, "it does not say which span it means, so the whole member is taken.")
    return bar, *structure.span(row, bar.length)


def _line_load(structure: StructureReader, row: Row, case: Case, *, couple: bool = False) -> None:
    bar, near, far = _loaded_stretch(structure, row)
    first, last = line_values(row, units.LINE_MOMENT if couple else units.LINE_LOAD)
    if near > far:
        near, far, first, last = far, near, last, first
    local = structure.is_local(row)
    projected = is_projected(row)
    if projected and local:
        structure.findings.assumed(row.label, "a local load cannot be projected, so it acts on the true length.")
    arm = np.array([0.0, *(row.optional(f"Eccentricity e{axis}", units.SIZE) or 0.0 for axis in "yz")])
    if arm.any() and not structure.draft.exact:
        structure.draft.report_eccentric(row.label, "it acts beside its member.")
    for direction, one, other in zip(GLOBAL_AXES if local else structure.axes, first, last, strict=True):
        if one or other:
            manner = (local, projected and not local, couple)
            action = LineAction(row.label, bar, (near, far), direction, (one, other), *manner)
            structure.draft.add_action(case, action)
            for twist in _couples_of_arm(action, arm) if arm.any() and structure.draft.exact and not couple else ():
                structure.draft.add_action(case, twist)


def _couples_of_arm(load: LineAction, arm: Floats) -> Iterator[LineAction]:
    """The line moment on each segment of a load that acts at the local `arm` from its member's axis."""
    (near, far), (first, last) = load.span, load.values
    for axes, (begins, ends) in zip(load.bar.axes or (), pairwise(load.bar.stations), strict=False):
        span, direction = (max(near, begins), min(far, ends)), load.direction if load.local else axes @ load.direction
        seen = norm(direction[1:]) if load.projected else 1.0
        if span[0] < span[1] and (axis := cross(arm, direction) * seen).any():
            one, other = (first + (last - first) * (at - near) / (far - near) for at in span)
            yield LineAction(load.label, load.bar, span, axis, (one, other), local=True, couple=True)


def _warming(structure: StructureReader, row: Row, case: Case) -> None:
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


def _movement(structure: StructureReader, row: Row, case: Case) -> None:
    restraint = structure.restraints.get(row.text("Point support"))
    if restraint is None:
        raise Unsupported(f"its support {quoted(row.text('Point support'))} is not in the model")
    turns, axis = divmod(row.choice("Direction", _MOVEMENTS), 3)
    value = row.number("Rotation value", units.ROTATION) if turns else row.number("Translation value", units.SIZE)
    values = np.roll([*restraint.axes[axis] * value, 0, 0, 0], 3 * turns)
    structure.draft.add_action(case, NodeAction(row.label, restraint.point, values, movement=True))
