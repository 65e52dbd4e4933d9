"""The nodes and bars of a truss that is given by its form."""

import numpy as np

from tragwerk.mechanics.arrays import Floats
from tragwerk.trusses.layout import Layout, Link, Point
from tragwerk.trusses.panels import one_for_each, panel_points, refuse_out_of_scale
from tragwerk.trusses.request import Form, Truss
from tragwerk.wire.context import Context
from tragwerk.wire.errors import invalid

_GENERATED = ("span", "panels", "straight_chord", "web", "counters")
_FIELDS: dict[Form, tuple[str, ...]] = {
    "parallel": (*_GENERATED, "height"),
    "parabolic": (*_GENERATED, "height"),
    "triangular": (*_GENERATED, "height", "apex"),
    "trapezoidal": (*_GENERATED, "height", "end_panels"),
    "polygonal": (*_GENERATED, "depths"),
    "custom": ("nodes", "bars", "supports", "chords"),
}


def refuse_foreign_fields(truss: Truss) -> None:
    for name in truss.__struct_fields__:
        if name != "form" and name not in _FIELDS[truss.form] and getattr(truss, name) is not None:
            forms = ", ".join(f"'{form}'" for form, fields in _FIELDS.items() if name in fields)
            raise invalid(f"/truss/{name}", f"The form '{truss.form}' does not take '{name}'. It belongs to {forms}.")


def generated_layout(truss: Truss, context: Context) -> Layout:
    x = panel_points(truss.panels, truss.span, "/truss", context)
    straight, other, side = ("T", "B", -1.0) if truss.straight_chord == "top" else ("B", "T", 1.0)
    straight_x, other_x, first = x, x, 0
    if truss.web == "warren":
        _check_warren(truss)
        other_x, first = (x[:-1] + x[1:]) / 2, 1
    elif truss.web == "fink":
        _check_fink(truss, len(x) - 1)
        straight_x = np.linspace(0.0, x[-1], len(x) - 1)
    rows = {straight: [f"{straight}{i}" for i in range(len(straight_x))], other: []}
    points: dict[str, Point] = {name: (at, 0.0) for name, at in zip(rows[straight], straight_x.tolist(), strict=True)}
    for i, (at, depth) in enumerate(zip(other_x, _depths(truss, other_x, x[-1], context), strict=True), first):
        name = f"{other}{i}" if depth else rows[straight][-1 if i else 0]
        rows[other].append(name)
        points[name] = (at, side * depth)

    top, bottom = rows["T"], rows["B"]
    bars = _chain("top", top) | _chain("bottom", bottom)
    if truss.web == "warren":
        bars |= _zigzag(rows[straight], rows[other])
    elif truss.web == "fink":
        bars |= _zigzag(rows[other][1:-1], rows[straight][1:-1])
    else:
        bars |= _web(truss, top, bottom)
    layout = Layout.of(points, {}, bars).simply_supported(rows[straight][0], rows[straight][-1])
    return layout.with_chord("top", top).with_chord("bottom", bottom)


def crossing_bars(layout: Layout) -> dict[int, Link]:
    """The counter that each panel with a diagonal could have, by the panel's number."""
    top, bottom = ([layout.nodes.ids[node] for node in layout.chords[name].nodes] for name in ("top", "bottom"))
    crossing = {}
    for i in range(1, len(top)):
        if (diagonal := layout.members.positions.get(f"diagonal{i}")) is not None:
            falls = layout.links[diagonal][0] == top[i - 1]
            crossing[i] = (bottom[i - 1], top[i]) if falls else (top[i - 1], bottom[i])
    return crossing


def _depths(truss: Truss, x: Floats, span: float, context: Context) -> Floats:
    if truss.form == "polygonal":
        return _listed_depths(truss.depths, x, context)
    if truss.height is None:
        raise invalid("/truss/height", f"A {truss.form} truss needs its height.")
    refuse_out_of_scale(truss.height, span, "/truss/height", context)
    n = len(x) - 1
    if truss.form == "parallel":
        return np.full(len(x), truss.height)
    if truss.apex in (0, n):
        return np.interp(x, [0.0, span], [0.0, truss.height] if truss.apex else [truss.height, 0.0])
    if n < 2 and truss.web != "warren":
        raise invalid("/truss/panels", f"A {truss.form} truss needs at least two panels.")
    if truss.form == "parabolic":
        return 4 * truss.height * x * (span - x) / span**2
    if truss.form == "triangular":
        corners = [_apex(truss, n)]
    else:
        sloping = truss.end_panels or 1
        if 2 * sloping > n:
            raise invalid("/truss/end_panels", f"Of {n} panels, at most {n // 2} can slope at each end.")
        corners = [sloping, n - sloping]
    return np.interp(x, [0.0, *x[corners], span], [0.0, *[truss.height] * len(corners), 0.0])


def _listed_depths(given: list[float] | None, x: Floats, context: Context) -> Floats:
    if given is None:
        raise invalid("/truss/depths", "A polygonal truss needs its depth at each panel point.")
    depths = one_for_each(given, len(x), "panel point", "/truss/depths")
    if not depths[1:-1].all():
        raise invalid(f"/truss/depths/{1 + depths[1:-1].argmin()}", "Only the first and the last depth may be 0.")
    if not depths.any():
        raise invalid("/truss/depths", "A truss of one panel needs a depth at one end at least.")
    refuse_out_of_scale(given, x[-1], "/truss/depths", context)
    return depths


def _apex(truss: Truss, n: int) -> int:
    if truss.apex is None and n % 2:
        raise invalid("/truss/apex", f"{n} panels have no middle panel point: name the apex.")
    apex = n // 2 if truss.apex is None else truss.apex
    if apex > n:
        raise invalid("/truss/apex", f"The apex must be a panel point, from 0 to {n}.")
    return apex


def _check_warren(truss: Truss) -> None:
    if truss.form not in ("parallel", "parabolic"):
        raise invalid("/truss/web", "A 'warren' web needs the form 'parallel' or 'parabolic'. Use 'alternating'.")
    _refuse_counters(truss)


def _check_fink(truss: Truss, n: int) -> None:
    if truss.form != "triangular":
        raise invalid("/truss/web", "A 'fink' web needs the form 'triangular'.")
    if n < 4 or n % 2:
        raise invalid("/truss/panels", f"The rafters of a 'fink' truss have 4, 6, 8… panels in all, not {n}.")
    if truss.apex in (0, n):
        raise invalid("/truss/apex", "A 'fink' truss has two slopes. For a monopitch use 'pratt' or 'howe'.")
    _refuse_counters(truss)


def _refuse_counters(truss: Truss) -> None:
    if truss.counters:
        raise invalid("/truss/counters", f"A '{truss.web}' web has no four-sided panel that a counter could cross.")


def _chain(family: str, nodes: list[str]) -> dict[str, Link]:
    return {f"{family}{i}": (nodes[i - 1], nodes[i]) for i in range(1, len(nodes))}


def _zigzag(outer: list[str], inner: list[str]) -> dict[str, Link]:
    """Diagonals that begin and end in the row `outer`, which has one node more."""
    return _chain("diagonal", [node for pair in zip(outer, inner, strict=False) for node in pair] + outer[-1:])


def _web(truss: Truss, top: list[str], bottom: list[str]) -> dict[str, Link]:
    n = len(top) - 1
    bars = {f"vertical{i}": (bottom[i], top[i]) for i in range(n + 1) if top[i] != bottom[i]}
    for i in range(1, n + 1):
        if f"vertical{i - 1}" in bars and f"vertical{i}" in bars:
            bars[f"diagonal{i}"] = (top[i - 1], bottom[i]) if _falls(truss, i, n) else (bottom[i - 1], top[i])
    return bars


def _falls(truss: Truss, panel: int, n: int) -> bool:
    """Whether a panel's diagonal falls to the right."""
    if truss.web == "falling":
        return True
    if truss.web == "alternating":
        return panel % 2 == 0
    in_pratt = panel > _apex(truss, n) if truss.form == "triangular" else panel <= (n + 1) // 2
    return in_pratt != (truss.web == "howe")
