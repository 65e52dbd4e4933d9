"""The reactions of a bar model."""

from collections.abc import Mapping

import numpy as np

from tragwerk.mechanics.arrays import Floats
from tragwerk.reports.drawings import symbols
from tragwerk.reports.drawings.canvas import BLACK, Canvas, Pen
from tragwerk.reports.drawings.lettering import name
from tragwerk.reports.drawings.placement import DOWN, Label, Need, unit
from tragwerk.reports.drawings.skeleton import Skeleton
from tragwerk.reports.numbers import number, quantity
from tragwerk.wire.dimensions import MOMENT
from tragwerk.wire.units import Units

_MOST_REACTIONS = 24
_FEW = 8
_REACTION = Pen(BLACK, 1.3)


def draw_reactions(canvas: Canvas, skeleton: Skeleton, reactions: Mapping[int, Floats], units: Units) -> None:
    """Six global components for each node. Of many or close supports, only the one that carries most."""
    arms = np.repeat([1.0, skeleton.lengths.max()], 3)
    ranked = sorted(reactions, key=lambda node: -np.abs(reactions[node] / arms).max())
    places = skeleton.points[ranked[:_MOST_REACTIONS]]
    room = np.abs(places - places[:, None])[np.triu_indices(len(places), 1)].min(initial=np.inf)
    if len(ranked) > (_MOST_REACTIONS if skeleton.plane else 2) or room < 70:
        canvas.heading += f" at {name(skeleton.model.nodes[ranked[0]].id)}, which carries most"
        ranked = ranked[:1]
    size = max((np.abs(reactions[node] / arms).max() for node in ranked), default=0.0)
    for node in ranked:
        at, need = complex(skeleton.points[node]), Need.KEY if len(ranked) <= _FEW else Need.USEFUL
        values = np.where(np.abs(reactions[node] / arms) > 1e-7 * size, reactions[node], 0.0)
        for axis in np.flatnonzero(values[:3]).tolist():
            way = unit(complex(skeleton.seen(np.eye(3)[axis]))) * np.sign(values[axis])
            side = (
                way
                if (
                    way.conjugate()
                    * (DOWN if axis == 2 else skeleton.away[node] + 0.02 * (at.real - skeleton.width / 2))
                ).real
                > 0
                else -way
            )
            near = at + side * (23 if axis == 2 else 17)
            far = near + 22 * side
            symbols.arrows(canvas, *((near, far) if side == way else (far, near)), _REACTION)
            canvas.label(
                Label(quantity(abs(values[axis]), units.force), far, side if axis == 2 else DOWN + side / 2, need=need)
            )
        couples = {f"M{'XYZ'[axis]}": values[3 + axis] for axis in np.flatnonzero(values[3:]).tolist()}
        if couples and skeleton.plane:
            inward = 1 if at.real < skeleton.width / 2 else -1
            symbols.couple(canvas, at, values[4] > 0, _REACTION, inward, 18)
            canvas.label(
                Label(quantity(abs(values[4]), units.label(MOMENT)), at + inward * 17 + 8j, inward + 0.5j, need=need)
            )
        elif couples:
            text = ", ".join(f"{key} {number(value)}" for key, value in couples.items())
            canvas.label(Label(f"{text} {units.label(MOMENT)}", at + 60j, DOWN, need=need, size=9.5))
