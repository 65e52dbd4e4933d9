"""Adds up walls, floors and their openings into a load and its lever arm."""

import math
from typing import Annotated, Literal

from msgspec import Meta

from tragwerk.catalogue import GRAVITY
from tragwerk.wire.base import NOT_EMPTY, Id, Input, Output, Request, Response
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import (
    NON_NEGATIVE,
    POSITIVE,
    AreaLoad,
    Force,
    Length,
    LineLoad,
    Moment,
    NonNegativeLength,
    Number,
    UnitWeight,
)
from tragwerk.wire.errors import did_you_mean, invalid, quoted
from tragwerk.wire.ids import IdIndex

# Schloesser and Will 1903, in kgf/m³ and kgf/m².
NAMED = {
    "unit_weight": {
        "brick": 1600,
        "porous-brick": 1300,
        "porous-perforated-brick": 1100,
        "sandstone": 2400,
        "slag-concrete": 750,
        "screed": 2000,
        "planks": 600,
    },
    "area_load": {
        "dwelling-floor": 500,
        "roof": 250,
        "dwelling-vault": 750,
        "dwelling-vault-porous": 600,
        "heavy-vault": 1000,
        "driveway-vault": 1250,
        "balcony": 750,
        "stair": 1000,
        "stair-corrugated": 800,
        "dwelling-floor-dead": 250,
        "roof-dead": 125,
        "dwelling-imposed": 250,
        "factory-imposed": 500,
        "stair-imposed": 500,
    },
}


class TakeOffItem(Input, kw_only=True):
    """One part of the load. It has exactly one of `unit_weight`, `area_load`, `line_load` and `force`."""

    id: Id | None = None
    """The item's key in the answer. The default is its position in the list, from 0."""
    unit_weight: Annotated[UnitWeight, NON_NEGATIVE] | str | None = None
    """A unit weight, to multiply by the plan area and `height`: a figure, or a name of 1903 such as `brick`."""
    area_load: AreaLoad | str | None = None
    """A load on the plan area, or on `length` times `height`: a figure, or a name of 1903 such as `roof`."""
    line_load: LineLoad | None = None
    """A line load, to multiply by `length`."""
    force: Force | None = None
    """A force that is taken as it is, positive downward."""
    length: NonNegativeLength | None = None
    """The length along the reference line; a semicircle's diameter."""
    width: NonNegativeLength | None = None
    """The width away from the reference line. For a `line_load` or `force` it only moves the lever arm."""
    height: NonNegativeLength | None = None
    """The height of a block, or of a wall's face."""
    offset: Length = 0.0
    """The distance from the reference line to the item's near side."""
    shape: Literal["rectangle", "triangle", "semicircle"] = "rectangle"
    """The shape in plan. A triangle's base and a semicircle's diameter are on the near side."""
    count: Annotated[int, Meta(ge=0, le=1_000_000)] = 1
    """How many there are."""
    share: Annotated[Number, NON_NEGATIVE] = 1.0
    """The part that reaches this support. It may exceed 1, as under continuous joists."""
    deduct: bool = False
    """Whether the item is subtracted, as an opening is."""


class TakeOffRequest(Request, kw_only=True):
    """The parts of a load."""

    items: Annotated[list[TakeOffItem], NOT_EMPTY]
    """What to add up."""
    spread_over: Annotated[Length, POSITIVE] | None = None
    """The length over which the total is spread as `line_load`."""


class TakeOffPart(Output, kw_only=True):
    """What one item adds."""

    force: Force
    """The item's load; negative for a deduction."""
    arm: Length
    """The distance from the reference line to the item's centroid."""
    moment: Moment
    """The item's moment about the reference line."""


class TakeOffResponse(Response, kw_only=True):
    """The sum of the items."""

    total: Force
    """The whole load, positive downward."""
    moment: Moment
    """The whole load's moment about the reference line."""
    arm: Length | None
    """The moment over the total; null if the total is zero."""
    line_load: LineLoad | None
    """The total over `spread_over`."""
    items: dict[str, TakeOffPart]
    """Each item, by id."""


def take_off(request: TakeOffRequest, context: Context) -> TakeOffResponse:
    context.limits.require("loads", len(request.items), "/items")
    names = (index if item.id is None else item.id for index, item in enumerate(request.items))
    ids = IdIndex(names, "/items", "item").ids
    parts = [_part(item, f"/items/{index}") for index, item in enumerate(request.items)]
    total, moment = _net([part.force for part in parts]), _net([part.moment for part in parts])
    if total < 0 and any(item.deduct for item in request.items):
        context.warn("negative-total", "The total is negative, so it acts upward. Check the deductions.")
    return TakeOffResponse(
        total=total,
        moment=moment,
        arm=moment / total if total else None,
        line_load=total / request.spread_over if request.spread_over else None,
        items=dict(zip(ids, parts, strict=True)),
        units=context.units,
        warnings=context.warnings,
    )


def named_figure(value: float | str, kind: str, pointer: str) -> float:
    """A `unit_weight` or `area_load` that may be given by name."""
    if not isinstance(value, str):
        return value
    figures = NAMED[kind]
    if value.casefold() not in figures:
        hint = did_you_mean(value, figures) or f" The names are {', '.join(figures)}."
        raise invalid(pointer, f"There is no {kind.replace('_', ' ')} called {quoted(value)}.{hint}")
    return figures[value.casefold()] * GRAVITY


def _net(terms: list[float]) -> float:
    """A sum, in which terms that cancel leave exactly zero."""
    total = math.fsum(terms)
    return total if abs(total) > 1e-12 * sum(map(abs, terms)) else 0.0


def _part(item: TakeOffItem, pointer: str) -> TakeOffPart:
    kinds = [kind for kind in ("unit_weight", "area_load", "line_load", "force") if getattr(item, kind) is not None]
    if len(kinds) != 1:
        found = " and ".join(kinds) or "none"
        raise invalid(pointer, f"Give exactly one of unit_weight, area_load, line_load and force; this has {found}.")
    kind = kinds[0]
    _check_dimensions(item, kind, pointer)
    area, centroid = _plan(item)
    length, height = item.length or 0.0, item.height or 0.0
    amount = {
        "unit_weight": area * height,
        "area_load": area if item.height is None else length * height,
        "line_load": length,
        "force": 1.0,
    }[kind]
    force = named_figure(getattr(item, kind), kind, f"{pointer}/{kind}") * amount * item.count * item.share
    force, arm = -force if item.deduct else force, item.offset + centroid
    return TakeOffPart(force=force, arm=arm, moment=force * arm)


def _plan(item: TakeOffItem) -> tuple[float, float]:
    """The area, and its centroid's distance from the near side."""
    length, width = item.length or 0.0, item.width or 0.0
    if item.shape == "semicircle":
        return math.pi * length**2 / 8, 2 * length / (3 * math.pi)
    if item.shape == "triangle":
        return length * width / 2, width / 3
    return length * width, width / 2


def _check_dimensions(item: TakeOffItem, kind: str, pointer: str) -> None:
    """Refuse a dimension that is missing, and one that would count for nothing."""
    if kind == "line_load" and item.shape != "rectangle":
        raise invalid(f"{pointer}/shape", "A line load is straight. Give its length, and its arm as 'offset'.")
    needed = ["length"] if item.shape == "semicircle" else ["length", "width"]
    if kind == "unit_weight":
        needed.append("height")
    elif kind == "area_load" and item.shape == "rectangle":
        if (item.width is None) == (item.height is None):
            field = "width" if item.width is None else "height"
            raise invalid(f"{pointer}/{field}", "An area load needs a 'width' in plan or a wall's 'height', not both.")
        needed = ["length", "height" if item.width is None else "width"]
    elif kind == "line_load" and item.width is None:
        needed = ["length"]
    elif kind == "force" and item.shape != "semicircle":
        needed = [] if item.shape == "rectangle" and item.width is None else ["width"]
    described = f"an item with '{kind}'" + ("" if item.shape == "rectangle" else f" on a {item.shape}")
    for name in ("length", "width", "height"):
        if (getattr(item, name) is None) == (name in needed):
            fault = "is required for" if name in needed else "has no effect on"
            raise invalid(f"{pointer}/{name}", f"'{name}' {fault} {described}.")
