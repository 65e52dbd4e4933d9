"""Points as CAD programs give them, and a grid that finds those near a point or a line."""

import math
from collections.abc import Iterator
from itertools import product
from typing import Any, Optional

Point = tuple[float, float, float]


def as_point(point: Any) -> Point:
    """The coordinates of an object with X, Y and Z (Rhino, Revit) or x, y and z (Blender, FreeCAD), or of a triple."""
    names = next((names for names in ("XYZ", "xyz") if all(hasattr(point, name) for name in names)), None)
    coordinates = [float(value) for value in ([getattr(point, name) for name in names] if names else point)]
    if len(coordinates) != 3 or not all(map(math.isfinite, coordinates)):
        raise ValueError(f"A point has three finite coordinates x, y and z, unlike {point}.")
    return coordinates[0], coordinates[1], coordinates[2]


def between(start: Point, end: Point, fraction: float) -> Point:
    x, y, z = (a + fraction * (b - a) for a, b in zip(start, end))
    return x, y, z


def fraction_along(point: Point, start: Point, end: Point, tolerance: float) -> Optional[float]:
    """Where the point lies between the ends of a line, from 0 to 1; None if it is not within the tolerance of it."""
    fraction = sum((p - a) * (b - a) for p, a, b in zip(point, start, end)) / math.dist(start, end) ** 2
    return fraction if 0 < fraction < 1 and math.dist(point, between(start, end, fraction)) <= tolerance else None


class Grid:
    """Numbered points in cubic cells, so that a search looks only at its neighbourhood."""

    def __init__(self, cell: float) -> None:
        self._cell = cell
        self._numbers: dict[tuple[int, ...], list[int]] = {}

    def add(self, number: int, point: Point) -> None:
        self._in_cell_of(point).append(number)

    def remove(self, number: int, point: Point) -> None:
        self._in_cell_of(point).remove(number)

    def near(self, start: Point, end: Point, reach: float) -> set[int]:
        """The points within reach of a line or, if its ends are one, of a point; and some that are a little farther."""
        steps = max(1, math.ceil(math.dist(start, end) / self._cell))
        corners = [between(start, end, step / steps) for step in range(steps + 1)]
        cells = {cell for a, b in zip(corners, corners[1:]) for cell in self._box(a, b, reach)}
        return {number for cell in cells for number in self._numbers.get(cell, ())}

    def _in_cell_of(self, point: Point) -> list[int]:
        return self._numbers.setdefault(tuple(math.floor(value / self._cell) for value in point), [])

    def _box(self, first: Point, second: Point, reach: float) -> Iterator[tuple[int, ...]]:
        bounds = ((min(pair) - reach, max(pair) + reach) for pair in zip(first, second))
        return product(
            *(range(math.floor(low / self._cell), math.floor(high / self._cell) + 1) for low, high in bounds)
        )
