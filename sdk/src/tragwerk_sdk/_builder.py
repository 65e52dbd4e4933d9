"""Makes a frames request from the lines of a CAD model, and leads results back to them."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, Literal, NamedTuple, TypeVar

from msgspec.structs import replace

from tragwerk_sdk import models
from tragwerk_sdk._model import Answer
from tragwerk_sdk._points import Grid, Point, as_point, between, fraction_along

T = TypeVar("T")
_LONGEST_NAME = 150


class _Line(NamedTuple):
    start: int
    end: int
    fields: dict[str, Any]


class ModelBuilder:
    """Joins lines into a model. A line is split wherever a node lies on it; lines that only cross stay apart.

    A point is a triple, or any object with `X`, `Y` and `Z` or `x`, `y` and `z`. Z is up.

    Args:
        tolerance: The distance, in the unit of length, within which points are one node.
        dimensions: 2 for a plane model, whose lines all lie in one X–Z plane; 3 for a space model.
        units: The units of the model, as in any request.
    """

    def __init__(
        self,
        tolerance: float = 0.001,
        *,
        dimensions: Literal[2, 3] = 2,
        units: Literal["metric", "si", "technical", "us"] | models.Units | None = None,
    ) -> None:
        if not 0 < tolerance < math.inf:
            raise ValueError("The tolerance must be above zero.")
        self._tolerance, self._dimensions, self._units = tolerance, dimensions, units
        self._points: list[Point] = []
        self._grid = Grid(8 * tolerance)
        self._lines: dict[Hashable, _Line] = {}
        self._supports: list[models.Support] = []
        self._cases: dict[str, models.LoadCase] = {}
        self._node_loads: list[tuple[str, models.NodeLoad]] = []
        self._line_loads: list[tuple[str, Hashable, models.MemberLineLoad]] = []
        self._members: dict[Hashable, list[models.Member]] = {}

    def add_line(self, start: Any, end: Any, key: Hashable | None = None, **fields: Any) -> None:
        """Add a line under a key of your own, such as an element's id. The default key counts the lines from 0.

        `fields` are those of `models.Member`, such as `section`, `material`, `type` and `group`.
        """
        key = len(self._lines) if key is None else key
        if key in self._lines:
            raise ValueError(f"There is already a line with the key {key!r}.")
        models.Member(id=0, start=0, end=0, **fields)  # Refuses a misspelt field now, where the caller sees which line.
        count = len(self._points)
        try:
            ends = [self._node_for(as_point(point)) for point in (start, end)]
            if ends[0] == ends[1]:
                raise ValueError("Its ends are one node, within the tolerance.")
        except ValueError as error:
            self._forget_nodes_from(count)
            raise ValueError(f"Line {key!r}: {error}") from None
        self._lines[key] = _Line(ends[0], ends[1], fields)

    def node_at(self, point: Any) -> str:
        """The id of the node at a point. A point along a line gets a new node, so add the lines first."""
        place = as_point(point)
        if (number := self._nearest(place)) is not None:
            return _node_id(number)
        for line in self._lines.values():
            ends = self._points[line.start], self._points[line.end]
            if (fraction := fraction_along(place, *ends, self._tolerance)) is not None:
                return _node_id(self._node_for(between(*ends, fraction)))
        raise ValueError(f"No line comes within {self._tolerance:g} of {place}.")

    def add_support(self, point: Any, fix: Sequence[str] = (), **fields: Any) -> None:
        """Hold the freedoms `fix`, such as `["ux", "uz"]`, at a point. `fields` are the others of `models.Support`."""
        given: dict[str, Any] = {"fix": [fix] if isinstance(fix, str) else list(fix), **fields}
        self._supports.append(models.Support(node=self.node_at(point), **given))

    def add_case(self, id: str, **fields: Any) -> None:
        """Add a load case. `fields` are those of `models.LoadCase`, such as `action` and `self_weight`."""
        if id in self._cases:
            raise ValueError(f"There is already a load case {id!r}.")
        self._cases[id] = models.LoadCase(id=id, **fields)

    def add_load(self, case: str, point: Any, **components: Any) -> None:
        """Load a point with the forces `fx`, `fy`, `fz` and the couples `mx`, `my`, `mz`. Gravity is along −Z."""
        self._node_loads.append((self._known(case), models.NodeLoad(node=self.node_at(point), **components)))

    def add_line_load(
        self,
        case: str,
        key: Hashable,
        value: float,
        direction: Literal["X", "Y", "Z", "x", "y", "z"] = "Z",
        *,
        projected: bool = False,
    ) -> None:
        """Load a whole line uniformly, as `models.MemberLineLoad` does. Gravity is negative along `Z`."""
        if key not in self._lines:
            raise ValueError(f"There is no line with the key {key!r}.")
        load = models.MemberLineLoad(member=0, direction=direction, value=value, projected=projected)
        self._line_loads.append((self._known(case), key, load))

    def build(self, **fields: Any) -> models.FrameRequest:
        """The model. `fields` are the others of `models.FrameRequest`, such as `combinations`."""
        self._members = self._split_lines()
        loads = {id: list(case.loads) for id, case in self._cases.items()}
        for case, node_load in self._node_loads:
            loads[case].append(node_load)
        for case, key, load in self._line_loads:
            loads[case].extend(replace(load, member=member.id) for member in self._members[key])
        return models.FrameRequest(
            units=self._units,
            dimensions=self._dimensions,
            nodes=[models.Node(id=_node_id(n), x=x, y=y, z=z) for n, (x, y, z) in enumerate(self._points)],
            members=[member for members in self._members.values() for member in members],
            supports=list(self._supports),
            load_cases=[replace(case, loads=loads[id]) for id, case in self._cases.items()],
            **fields,
        )

    def by_key(self, results: Mapping[str, T] | None) -> dict[Any, list[T]]:
        """Results by member, such as `design.members`, by your keys instead: for each line, those from start to end."""
        if results is None or any(str(m.id) not in results for members in self._built().values() for m in members):
            raise ValueError("These are not the results of each member of the model that was built last.")
        return {key: [results[str(member.id)] for member in members] for key, members in self._members.items()}

    def table(self, answer: Answer, name: str) -> list[dict[str, Any]]:
        """The rows of `answer.table(name)`. Those of a member begin with the `key` of its line."""
        keys = {member.id: key for key, members in self._built().items() for member in members}
        return [{"key": keys.get(row["member"]), **row} if "member" in row else row for row in answer.table(name)]

    def _built(self) -> dict[Hashable, list[models.Member]]:
        if not self._members:
            raise ValueError("No model has been built yet.")
        return self._members

    def _known(self, case: str) -> str:
        if case not in self._cases:
            raise ValueError(f"There is no load case {case!r}. Add it with add_case.")
        return case

    def _nearest(self, point: Point) -> int | None:
        near = self._grid.near(point, point, self._tolerance)
        distance, number = min(((math.dist(point, self._points[n]), n) for n in near), default=(math.inf, None))
        return number if distance <= self._tolerance else None

    def _node_for(self, point: Point) -> int:
        if self._dimensions == 2 and self._points:
            if abs(point[1] - self._points[0][1]) > self._tolerance:
                raise ValueError(
                    f"{point} is off the plane y = {self._points[0][1]:g}. A space model has dimensions=3."
                )
            point = point[0], self._points[0][1], point[2]
        if (number := self._nearest(point)) is None:
            number = len(self._points)
            self._points.append(point)
            self._grid.add(number, point)
        return number

    def _forget_nodes_from(self, count: int) -> None:
        """Removes the nodes of a line that was refused, which would hang in the air."""
        while len(self._points) > count:
            self._grid.remove(len(self._points) - 1, self._points.pop())

    def _split_lines(self) -> dict[Hashable, list[models.Member]]:
        if not self._lines:
            raise ValueError("A model needs at least one line.")
        points = self._points
        grid = Grid(
            sum(math.dist(points[line.start], points[line.end]) for line in self._lines.values()) / len(self._lines)
        )
        for number, point in enumerate(points):
            grid.add(number, point)
        members: dict[Hashable, list[models.Member]] = {}
        joined: dict[frozenset[int], Hashable] = {}
        names: set[str] = set()
        for key, line in self._lines.items():
            ends = points[line.start], points[line.end]
            near = grid.near(*ends, self._tolerance) - {line.start, line.end}
            inner = sorted((f, n) for n in near if (f := fraction_along(points[n], *ends, self._tolerance)) is not None)
            nodes = [line.start, *(number for _, number in inner), line.end]
            for pair in map(frozenset, zip(nodes, nodes[1:])):
                if joined.setdefault(pair, key) != key:
                    raise ValueError(f"The lines {joined[pair]!r} and {key!r} overlap, and would both carry the load.")
            members[key] = _members(key, line, nodes, names)
        return members


def _members(key: Hashable, line: _Line, nodes: list[int], names: set[str]) -> list[models.Member]:
    """A line's members, named after its key so that the service's messages lead to it."""
    count, members = len(nodes) - 1, []
    if count > 1 and any(value and name.startswith(("section_", "offset_")) for name, value in line.fields.items()):
        raise ValueError(f"Line {key!r} has a taper or an offset, and a node along it. Draw it as {count} lines.")
    for index in range(count):
        name = (str(key)[:_LONGEST_NAME] or "line") + (f".{index + 1}" if count > 1 else "")
        name = name if name not in names else f"{name}#{len(names)}"
        names.add(name)
        # Releases and springs belong to the ends of the line, not to those of each member.
        inner = ("_start",) * (index > 0) + ("_end",) * (index < count - 1)
        fields = {field: value for field, value in line.fields.items() if not field.endswith(inner)}
        members.append(models.Member(id=name, start=_node_id(nodes[index]), end=_node_id(nodes[index + 1]), **fields))
    return members


def _node_id(number: int) -> str:
    return f"N{number + 1}"
