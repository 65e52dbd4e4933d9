"""A selection's input on a few lines, for a brief report."""

from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

from msgspec import structs

from tragwerk.beams.request import Beam, BeamDistributedLoad, BeamLoad, BeamMomentLoad, BeamSupport
from tragwerk.catalogue import GRAVITY
from tragwerk.reports.drawings.beams import support_note
from tragwerk.reports.numbers import number, quantity
from tragwerk.reports.sheets.blocks import Block, Fact, Facts
from tragwerk.reports.sheets.fields import fields_of
from tragwerk.reports.sheets.listing import Listing
from tragwerk.reports.sheets.notation import symbol
from tragwerk.reports.sheets.tables import INPUT_DIGITS, Column, Sheet, joined
from tragwerk.sizing.selection.request import ColumnLoad, SelectionRequest
from tragwerk.sizing.selection.response import SelectionResponse
from tragwerk.wire.dimensions import FORCE, LENGTH, LINE_LOAD, MOMENT, Dimension
from tragwerk.wire.loads import CharacteristicLoad

_SHOWN_ELSEWHERE = ("beam", "loads", "on_failure", "capacity_of")
_LIMITS = ("deflection_limit", "variable_deflection_limit")
_COLUMN_FORCES = {"N": FORCE, "Vy": FORCE, "Vz": FORCE, "T": MOMENT, "My": MOMENT, "Mz": MOMENT}
_DIGITS = 5
_HOW = [Column("Action"), Column("Category"), Column("Case"), Column("Group")]
LoadT = TypeVar("LoadT", bound=CharacteristicLoad)


def brief_input(request: SelectionRequest, response: SelectionResponse, sheet: Sheet) -> list[Block | None]:
    facts = [*(_beam_facts(request.beam, sheet) if request.beam else ()), *_facts(request, sheet)]
    mass, weight = response.selected.mass, None
    if mass is not None and request.self_weight is not False:
        weight = request.count * mass * GRAVITY / sheet.units.scale(LINE_LOAD)
    if request.beam:
        return [Facts("", facts), _beam_loads(request.beam, weight, sheet)]
    whole = weight * request.length if weight and request.length else None
    # A tie hangs, and has no reaction.
    loads = _column_loads(request.loads, whole and (-whole if response.reactions else whole), sheet)
    return [Facts("", facts), loads]


def _facts(request: SelectionRequest, sheet: Sheet) -> Iterator[Fact]:
    listing = Listing(sheet, INPUT_DIGITS)
    for field in fields_of(SelectionRequest):
        value = getattr(request, field.name)
        if field.name in _LIMITS and value:
            yield Fact(field.label, f"span / {number(value)}")
        elif field.name not in _SHOWN_ELSEWHERE and value != field.default:
            yield Fact(field.label, listing.text(value, field.dimension) or "at the supports only")


def _beam_facts(beam: Beam, sheet: Sheet) -> Iterator[Fact]:
    listing = Listing(sheet, INPUT_DIGITS)
    for field in fields_of(Beam):
        value = getattr(beam, field.name)
        if field.name == "supports":
            ordered = sorted(beam.supports, key=lambda support: support.at)
            yield Fact(field.label, joined((_support(each, sheet) for each in ordered), "; "))
        elif field.name != "loads" and not field.is_unused(value):
            yield Fact(field.label, listing.text(value, field.dimension))


def _support(support: BeamSupport, sheet: Sheet) -> str:
    text = f"{support.type} at {quantity(support.at, sheet.unit(LENGTH), INPUT_DIGITS)}"
    note = support_note(support, sheet.units)
    return f"{text} ({note})" if note else text


def _beam_loads(beam: Beam, weight: float | None, sheet: Sheet) -> Block | None:
    def size(value: float, dimension: Dimension) -> str:
        return quantity(value, sheet.unit(dimension), _DIGITS)

    def size_and_place(load: BeamLoad) -> tuple[str, str]:
        if not isinstance(load, BeamDistributedLoad):
            return size(
                load.value, MOMENT if isinstance(load, BeamMomentLoad) else FORCE
            ), f"at {size(load.at, LENGTH)}"
        end = beam.length if load.end is None else load.end
        place = f"{number(load.start or 0.0, _DIGITS)} to {size(end, LENGTH)}"
        if load.value is None:
            return f"{size(load.total or 0.0, FORCE)} in all", place
        if load.value_end is None:
            return size(load.value, LINE_LOAD), place
        return f"{number(load.value, _DIGITS)} to {size(load.value_end, LINE_LOAD)}", place

    rows = [(load.label, *size_and_place(load), *_how(load)) for load in _listed(beam.loads)]
    if weight:
        own = BeamDistributedLoad(value=float(f"{weight:.4g}"), action="permanent")
        rows.insert(0, ("Own weight", *size_and_place(own), *_how(own)))
    columns = [Column("Load"), Column("Size"), Column("Place"), *_HOW]
    return sheet.table("Loads, unfactored and positive downward", columns, rows, tuple)


def _column_loads(loads: list[ColumnLoad] | None, weight: float | None, sheet: Sheet) -> Block | None:
    if loads is None:
        return None
    own = [ColumnLoad(label="Own weight", N=weight, action="permanent")] if weight else []
    forces = [Column(symbol(name), dimension, optional=name != "N") for name, dimension in _COLUMN_FORCES.items()]
    return sheet.table(
        "Loads, unfactored; N is positive in tension",
        [Column("Load"), *forces, *_HOW],
        own + _listed(loads),
        lambda load: (load.label, *(getattr(load, name) for name in _COLUMN_FORCES), *_how(load)),
    )


def _listed(loads: Sequence[LoadT]) -> list[LoadT]:
    """Each with a label, and with the case by which combinations name it. The parts of one reaction stand together."""
    together: dict[object, list[LoadT]] = {}
    for index, load in enumerate(loads):
        case = index if load.case is None and load.group is not None else load.case
        named = structs.replace(load, label=load.label or f"Load {index}", case=case)
        together.setdefault((named.label, getattr(load, "at", None)), []).append(named)
    return [load for some in together.values() for load in some]


def _how(load: CharacteristicLoad) -> tuple[Any, ...]:
    return (load.action, load.category, *(None if name is None else str(name) for name in (load.case, load.group)))
