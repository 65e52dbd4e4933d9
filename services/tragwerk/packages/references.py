"""Where items refer to each other, and the order in which they can therefore be calculated."""

from collections.abc import Iterator, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

from tragwerk.packages.request import PackageItem
from tragwerk.wire.errors import invalid, quoted
from tragwerk.wire.ids import IdIndex

_LONGEST_CIRCLE = 12


class LoadList(NamedTuple):
    """The loads of a request, still as JSON, among which there may be references."""

    loads: list[Any]
    on_beam: bool

    @classmethod
    def of(cls, request: dict[str, Any]) -> "LoadList":
        on_beam = isinstance(request.get("beam"), dict)
        loads = (request["beam"] if on_beam else request).get("loads")
        return cls(loads if isinstance(loads, list) else [], on_beam)

    @property
    def pointer(self) -> str:
        return "/beam/loads" if self.on_beam else "/loads"

    def references(self) -> Iterator[tuple[int, dict[str, Any]]]:
        for index, load in enumerate(self.loads):
            if isinstance(load, dict) and load.get("type", "reaction" if "of" in load else None) == "reaction":
                yield index, load

    def replaced_in(self, request: dict[str, Any], loads: list[Any]) -> dict[str, Any]:
        return request | ({"beam": request["beam"] | {"loads": loads}} if self.on_beam else {"loads": loads})


def carried_by_each(items: Sequence[PackageItem], ids: IdIndex) -> list[dict[int, str]]:
    """For each item the positions of those that it carries, each with the pointer of a reference to it."""
    carried = []
    for position, item in enumerate(items):
        given, found = LoadList.of(item.request), {}
        for index, load in given.references():
            # A reference without a readable id is the item's own fault, which refuses it alone.
            name = load.get("of")
            if isinstance(name, float) and name.is_integer():  # Requests are decoded so.
                name = int(name)
            if isinstance(name, str | int):
                pointer = f"/items/{position}/request{given.pointer}/{index}/of"
                found[ids.find(name, pointer)] = pointer
        carried.append(found)
    return carried


def from_the_top(items: Sequence[PackageItem], ids: IdIndex) -> list[int]:
    """The items' positions, each after all that it carries. Refuses a circle."""
    carried = carried_by_each(items, ids)
    try:
        return list(TopologicalSorter(dict(enumerate(carried))).static_order())
    except CycleError as error:
        circle = error.args[1][::-1]
        names = [quoted(ids.ids[position]) for position in circle[:_LONGEST_CIRCLE]]
        chain = f"{names[0]} carries " + ", which carries ".join(names[1:]) + " …" * (len(circle) > len(names))
        message = f"Loads go round in a circle: {chain}. Members that hold each other up belong in one frame."
        raise invalid(carried[circle[0]][circle[1]], message) from None
