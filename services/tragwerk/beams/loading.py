"""A beam's loads, checked and cut at the nodes."""

from collections.abc import Sequence
from typing import NamedTuple

from tragwerk.beams.layout import BeamLayout
from tragwerk.beams.request import BeamDistributedLoad, BeamLoad, BeamMomentLoad
from tragwerk.mechanics.pieces import SAME_POSITION
from tragwerk.mechanics.short_beams import LineLoad, PointLoad
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid


class Loading(NamedTuple):
    """Loads on members, each in a load case. Positions run from the member's start; signs are those of `Beam`."""

    lines: list[LineLoad]
    points: list[PointLoad]

    def add_uniform(self, layout: BeamLayout, value: float, case: int = 0) -> None:
        """A load on the whole beam, such as its weight."""
        nodes = layout.nodes
        self.lines.extend((case, i, 0.0, nodes[i + 1] - nodes[i], value, value) for i in range(len(nodes) - 1))

    def greatest_force(self, length: float) -> float:
        """The size of the loads, by which round-off is judged."""
        lines = [max(abs(first), abs(last)) * (end - start) for _, _, start, end, first, last in self.lines]
        return max([0.0, *lines, *(abs(force) + abs(couple) / length for *_, force, couple in self.points)])


def place_loads(
    loads: Sequence[BeamLoad], layout: BeamLayout, context: Context, cases: Sequence[int] | None = None
) -> Loading:
    """The loads of the beam at `layout.pointer`: all in case 0, or each in its own of `cases`."""
    context.limits.require("loads", len(loads), f"{layout.pointer}/loads")
    loading, hinges = Loading([], []), {layout.nodes[node] for node in layout.hinges}
    for index, load in enumerate(loads):
        case, pointer = 0 if cases is None else cases[index], f"{layout.pointer}/loads/{index}"
        if isinstance(load, BeamDistributedLoad):
            _spread(loading, load, case, layout, context, pointer)
            context.limits.require("loads", len(loading.lines), f"{layout.pointer}/loads")
            continue
        at = layout.position(load.at, context, f"{pointer}/at")
        if not isinstance(load, BeamMomentLoad):
            loading.points.append((case, *layout.locate(at), load.value, 0.0))
        elif at in hinges and load.value:
            message = "A hinge cannot carry a couple. Move it a little to the side on which it acts."
            raise invalid(f"{pointer}/at", message)
        else:
            loading.points.append((case, *layout.locate(at), 0.0, load.value))
    if cases is None:
        _warn_of_groups(loads, layout, context)
    return loading


def _warn_of_groups(loads: Sequence[BeamLoad], layout: BeamLayout, context: Context) -> None:
    cases = {
        (str(load.group), index if load.case is None else str(load.case))
        for index, load in enumerate(loads)
        if load.group is not None
    }
    groups = [group for group, _ in cases]
    if len(set(groups)) < len(groups):
        message = "'group' has no effect, because an analysis sums all loads. Only a selection takes them in turn."
        context.warn("field-unused", f"{layout.pointer}/loads: {message}")


def intensities(load: BeamDistributedLoad, extent: float, pointer: str) -> tuple[float, float]:
    """The load per length at the start and at the end of a load that is `extent` long."""
    if load.total is None:
        if load.value is None:
            raise invalid(f"{pointer}/value", "A distributed load needs its 'value' per length, or its 'total'.")
        return load.value, load.value if load.value_end is None else load.value_end
    if load.value is not None:
        raise invalid(f"{pointer}/total", "Give either 'value' or 'total', not both.")
    if load.value_end is not None:
        raise invalid(f"{pointer}/value_end", "A 'total' is spread evenly. For a trapezoid, give 'value' in its place.")
    return load.total / extent, load.total / extent


def _spread(
    loading: Loading, load: BeamDistributedLoad, case: int, layout: BeamLayout, context: Context, pointer: str
) -> None:
    start = 0.0 if load.start is None else layout.position(load.start, context, f"{pointer}/start")
    end = layout.length if load.end is None else layout.position(load.end, context, f"{pointer}/end")
    if end - start <= SAME_POSITION * layout.length:
        raise context.backward_load(start, end, pointer, end_given=load.end is not None)
    first, last = intensities(load, end - start, pointer)
    slope, nodes = (last - first) / (end - start), layout.nodes
    for member in range(layout.locate(start)[0], layout.locate(end, "left")[0] + 1):
        origin = nodes[member]
        left, right = max(start, origin), min(end, nodes[member + 1])
        values = first + slope * (left - start), first + slope * (right - start)
        loading.lines.append((case, member, left - origin, right - origin, *values))
