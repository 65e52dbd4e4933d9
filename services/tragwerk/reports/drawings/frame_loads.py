"""The loads on a bar model."""

from collections import Counter
from collections.abc import Sequence

import numpy as np

from tragwerk.frames.loads import (
    Direction,
    FrameAreaLoad,
    MemberLineLoad,
    MemberLineMoment,
    MemberMomentLoad,
    MemberPointLoad,
    MemberPrestrain,
    MemberTemperatureLoad,
    NodeLoad,
    SupportMovement,
)
from tragwerk.frames.request import LoadCase
from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.model import FREEDOMS
from tragwerk.model.areas.plane import Plane
from tragwerk.reports.drawings import symbols
from tragwerk.reports.drawings.canvas import GREEN, TINTS, Canvas, Pen
from tragwerk.reports.drawings.deck_loads import intensity, load_band
from tragwerk.reports.drawings.lettering import name
from tragwerk.reports.drawings.placement import DOWN, UP, Label, Need, unit
from tragwerk.reports.drawings.skeleton import Skeleton
from tragwerk.reports.numbers import number, quantity
from tragwerk.wire.dimensions import AREA_LOAD, LINE_LOAD, MOMENT
from tragwerk.wire.units import Units

_MOST_LOADS = 250
_FEW = 8


def loads_panel(skeleton: Skeleton, case: LoadCase, units: Units, heading: str | None = None) -> Canvas:
    canvas = skeleton.canvas(heading or f"Load case {name(case.id)}")
    if case.self_weight:
        canvas.heading += ", with the members' own weight"
    if case.pattern:
        canvas.heading += f", which design puts on any set of {'stretches' if case.pattern_divisions else 'spans'}"
    if len(case.loads) > _MOST_LOADS:
        canvas.heading += f"; {_MOST_LOADS} of {number(len(case.loads))} loads are drawn, the highest"
    drawer = _Loads(canvas, skeleton, units, case)
    drawer.draw_areas()
    drawer.draw_lines()
    skeleton.draw(canvas, pale=len(skeleton.ends) > 300 and not skeleton.plane)
    drawer.draw_others()
    return canvas


def force_arrow(
    canvas: Canvas, at: complex, way: complex, away: complex, length: float, pen: Pen = symbols.LOAD
) -> complex:
    """Pushes on the point, or pulls where members are in the way. Returns the arrow's free end."""
    pulls = (way.conjugate() * away).real > 0.3
    side = way if pulls else -way
    near, far = at + 4 * side, at + (4 + length) * side
    symbols.arrows(canvas, *((near, far) if pulls else (far, near)), pen, head=min(7.0, length / 2.5))
    return far


class _Loads:
    def __init__(self, canvas: Canvas, skeleton: Skeleton, units: Units, case: LoadCase) -> None:
        self.canvas, self.skeleton, self.units = canvas, skeleton, units
        self.loads = case.loads
        if len(self.loads) > _MOST_LOADS:
            heights = [
                skeleton.coordinates[skeleton.nodes[str(load.node)], 2]
                if isinstance(load, NodeLoad | SupportMovement)
                else self._corners(load)[:, 2].mean()
                if isinstance(load, FrameAreaLoad)
                else skeleton.coordinates[skeleton.ends[skeleton.members[str(load.member)]], 2].mean()
                for load in case.loads
            ]
            self.loads = [case.loads[index] for index in np.argsort(-np.array(heights), kind="stable")[:_MOST_LOADS]]
        self.size = max(skeleton.weight, 0.45)
        self._said: Counter[str] = Counter()

    def draw_areas(self) -> None:
        """Each polygon with arrows at its corners, and its span as a line through its middle."""
        for load in (load for load in self.loads if isinstance(load, FrameAreaLoad) and load.value):
            corners = self._corners(load)
            plane, outline = Plane.through(corners, ""), self.skeleton.project(corners)
            direction = plane.axes[2] if load.direction == "normal" else np.eye(3)["XYZ".index(load.direction)]
            back = -16 * self.size * unit(complex(self.skeleton.seen(direction))) * np.sign(load.value)
            self.canvas.line(outline + back, Pen(GREEN, 0.8), TINTS[GREEN], faint=True)
            symbols.arrows(self.canvas, outline + back, outline, Pen(GREEN, 0.8), head=4.5)
            middle = complex(outline.mean()) + back
            if load.span is not None:
                way = unit(complex(self.skeleton.seen(plane.axes[:2].T @ plane.axes[:2] @ load.span)))
                reach = min(0.25 * float(np.ptp((outline / way).real)), 30.0) * way
                symbols.arrows(self.canvas, [middle] * 2, [middle + reach, middle - reach], Pen(GREEN, 0.8), head=4.5)
            text = quantity(abs(load.value), self.units.label(AREA_LOAD)) + " projected" * load.projected
            self._say(text + ", two-way" * (load.span is None), middle, UP)

    def _corners(self, load: FrameAreaLoad) -> Floats:
        nodes, points = self.skeleton.nodes, self.skeleton.coordinates
        return np.array([at if isinstance(at, list) else points[nodes[str(at)]] for at in load.corners], dtype=float)

    def draw_lines(self) -> None:
        skeleton = self.skeleton
        lines = [load for load in self.loads if isinstance(load, MemberLineLoad) and (load.value or load.value_end)]
        greatest = max((max(abs(load.value), abs(load.value_end or 0.0)) for load in lines), default=0.0)
        stacks: dict[tuple[int, bool], list[tuple[float, float, float]]] = {}
        for load in lines:
            member = skeleton.members[str(load.member)]
            shares = np.array([load.start or 0.0, load.end or skeleton.lengths[member]]) / skeleton.lengths[member]
            values = np.array([load.value, load.value if load.value_end is None else load.value_end])
            peak = values[np.abs(values).argmax()]
            feet = skeleton.along(member, shares)
            back = -unit(complex(skeleton.seen(self._direction(member, load.direction)))) * np.sign(peak)
            across = (back / unit(feet[1] - feet[0])).imag
            height = 20 * self.size * max(abs(peak) / greatest, 0.45)
            stack = stacks.setdefault((member, across > 0), [])
            gap = max((top for start, end, top in stack if start < shares[1] and end > shares[0]), default=3.0)
            stack.append((shares[0], shares[1], min(gap + height + 14, 110.0)))
            text = intensity(values[0], values[1], self.units.label(LINE_LOAD))
            if abs(across) < 0.2:
                self._axial(feet, -back, text, gap + 3)
                continue
            if load.projected and skeleton.plane:
                depth = (feet * back.conjugate()).real
                feet = feet + back * (depth.max() - depth)
            reach = back * height * values / peak
            load_band(self.canvas, feet + back * gap, reach)
            self._say(
                text + (" projected" if load.projected and not skeleton.plane else ""),
                complex((feet + reach).mean() + back * gap),
                back,
                0.3 * (feet + reach) @ np.array([-1, 1]),
            )

    def draw_others(self) -> None:
        skeleton, nodal = self.skeleton, dict[int, Floats]()
        for load in self.loads:
            if isinstance(load, NodeLoad):
                node = skeleton.nodes[str(load.node)]
                nodal[node] = nodal.get(node, np.zeros(6)) + np.array(
                    [load.fx, load.fy, load.fz, load.mx, load.my, load.mz]
                )
            elif isinstance(load, SupportMovement):
                self._say(self._movement(load), skeleton.points[skeleton.nodes[str(load.node)]] + 20j, DOWN)
            elif isinstance(load, MemberTemperatureLoad):
                parts = (("T", load.uniform), ("ΔT", load.gradient))
                text = ", ".join(f"{symbol} = {quantity(value, 'K', signed=True)}" for symbol, value in parts if value)
                self._say(text, complex(skeleton.along(skeleton.members[str(load.member)], 0.5)), DOWN + 0.5)
            elif isinstance(load, MemberPrestrain):
                text = f"prestrain {number(load.strain or 0.0)}"
                if load.force is not None:
                    text = f"prestress {quantity(load.force, self.units.force)}"
                self._say(text, complex(skeleton.along(skeleton.members[str(load.member)], 0.5)), DOWN + 0.5)
            elif isinstance(load, MemberLineMoment) and (load.value or load.value_end):
                self._line_couple(load)
            elif isinstance(load, MemberPointLoad | MemberMomentLoad) and load.value:
                member = skeleton.members[str(load.member)]
                at = complex(skeleton.along(member, load.at / skeleton.lengths[member]))
                draw = self._force if isinstance(load, MemberPointLoad) else self._couple
                draw(at, self._direction(member, load.direction), load.value, 0j)
        for node, values in nodal.items():
            for index in np.flatnonzero(values).tolist():
                draw = self._force if index < 3 else self._couple
                draw(skeleton.points[node], np.eye(3)[index % 3], values[index], self._free_side(node))

    def _free_side(self, node: int) -> complex:
        """A load pushes from outside on a support, whose symbol takes the free side."""
        return 0j if node in self.skeleton.supported else complex(self.skeleton.away[node])

    def _force(self, at: complex, direction: Floats, value: float, away: complex) -> None:
        way = unit(complex(self.skeleton.seen(direction))) * np.sign(value)
        far = force_arrow(self.canvas, at, way, away, 34 * self.size, Pen(GREEN, 1.5 * self.size))
        self._say(quantity(abs(value), self.units.force), far, far - at)

    def _couple(self, at: complex, direction: Floats, value: float, away: complex) -> None:
        text = quantity(abs(value), self.units.label(MOMENT))
        if self.skeleton.plane:
            symbols.couple(self.canvas, at, value * direction[1] > 0, side=unit(away))
            aside = unit(away) * (0.6 + 0.8j)
            self._say(text, at + 14 * aside, aside)
        else:
            tip = at + 40 * unit(complex(self.skeleton.seen(direction))) * np.sign(value)
            symbols.moment_vector(self.canvas, at, tip)
            self._say(text, tip, tip - at)

    def _line_couple(self, load: MemberLineMoment) -> None:
        """A couple per length, as a row of small couples."""
        skeleton, member = self.skeleton, self.skeleton.members[str(load.member)]
        last = load.value if load.value_end is None else load.value_end
        shares = np.array([load.start or 0.0, load.end or skeleton.lengths[member]]) / skeleton.lengths[member]
        start, end = skeleton.along(member, shares).tolist()
        count, axis = max(round(abs(end - start) / 36), 1), self._direction(member, load.direction)
        for share in (np.arange(count) + 0.5) / count:
            at, sense = start + share * (end - start), np.sign(load.value + share * (last - load.value))
            if skeleton.plane:
                symbols.couple(self.canvas, at, sense * axis[1] > 0, Pen(GREEN, 0.8), radius=9)
            else:
                way = sense * unit(complex(skeleton.seen(axis)))
                symbols.moment_vector(self.canvas, at + 7 * UP, at + 7 * UP + 22 * way, Pen(GREEN, 0.8))
        per_length = f"{self.units.label(MOMENT)}/{self.units.length}"
        self._say(intensity(load.value, last, per_length), (start + end) / 2 + 12 * UP, UP)

    def _axial(self, feet: Sequence[complex] | np.ndarray, way: complex, text: str, gap: float) -> None:
        """A load along its member, as a row of arrows beside it."""
        side, count = unit(feet[1] - feet[0]) * UP, max(round(abs(feet[1] - feet[0]) / 18), 1)
        middles = feet[0] + (feet[1] - feet[0]) * (np.arange(count) + 0.5) / count + gap * side
        symbols.arrows(self.canvas, middles - 6 * way, middles + 6 * way, Pen(GREEN, 0.8), head=4.5)
        self._say(text, complex(middles.mean()) + 2 * side, side)

    def _direction(self, member: int, direction: Direction) -> Floats:
        axes = np.eye(3) if direction.isupper() else self.skeleton.axes[member]
        vector: Floats = axes["xyz".index(direction.lower())]
        return vector

    def _movement(self, load: SupportMovement) -> str:
        units = [self.units.displacement] * 3 + ["rad"] * 3
        moved = ((freedom, getattr(load, freedom), unit) for freedom, unit in zip(FREEDOMS, units, strict=True))
        return ", ".join(f"{freedom} = {quantity(value, unit)}" for freedom, value, unit in moved if value)

    def _say(self, text: str, at: complex, toward: complex, slide: complex = 0j) -> None:
        """Each value is written at least once, and again where there is room."""
        if text:
            self._said[text] += 1
            need = Need.KEY if self._said[text] == 1 and len(self._said) <= _FEW else Need.SPARE
            self.canvas.label(
                Label(text, at, toward, GREEN, need, 10.5, apart=0 if len(self.loads) < 30 else 110, slide=slide)
            )
