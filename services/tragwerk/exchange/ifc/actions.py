"""Actions on nodes and members. Reactions are activities too, but no actions, and are not read."""

import math
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from tragwerk.exchange.draft.findings import Unsupported
from tragwerk.exchange.draft.geometry import DOWN, GLOBAL_AXES, cross, norm
from tragwerk.exchange.draft.joining import nearest_segment
from tragwerk.exchange.draft.parts import (
    Bar,
    DraftAction,
    LineAction,
    NodeAction,
    PointAction,
    ThermalAction,
    WeightAction,
    within,
)
from tragwerk.exchange.draft.surfaces import FreePointAction, SurfaceAction, along_line, area_action, length_of
from tragwerk.exchange.ifc.parsing import Entity
from tragwerk.exchange.ifc.placing import CoordinateSystem, vector
from tragwerk.exchange.ifc.structure import StructureReader
from tragwerk.exchange.ifc.surfaces import faces_of, surface_axes
from tragwerk.mechanics.arrays import Floats

_HALF_WAVES: dict[str, Callable[[float], float]] = {
    "SINUS": lambda share: math.sin(math.pi * share),
    "PARABOLA": lambda share: 4 * share * (1 - share),
}
_WAVE_STEPS = 32
_BESIDE = 0.05
_NOISE = 1e-30
"""RFEM leaves numbers like 1e-309 where a load has no component."""


def item_of(action: Entity) -> Entity:
    """The node, member or surface that an action is connected to; None if there is none."""
    links = action.AssignedToStructuralItem
    link = next(iter(links), None) if isinstance(links, tuple) else links
    return link and link.RelatingElement


@dataclass
class ActionReader:
    """Reads one action, times a factor."""

    structure: StructureReader
    action: Entity
    label: str
    factor: float

    def read(self) -> list[DraftAction]:
        item, load = item_of(self.action), self.action.AppliedLoad
        if item is None:
            raise Unsupported("it is connected to no node or member")
        if self.action.GlobalOrLocal is None:
            self.structure.draft.findings.assumed(self.label, "it names no axes, and is taken in the global ones.")
        if item.id() in self.structure.points:
            return [self._on_node(item, load)]
        if item.is_a("IfcStructuralCurveConnection") and not self._local:
            item = self.structure.member_along(item) or item
        if item.id() not in self.structure.bars:
            return list(self._off_the_bars(item, load))
        bar = self.structure.bars[item.id()]
        if load.is_a() == "IfcStructuralLoad" and re.search("dead|self", f"{self.action.Name} {load.Name}".lower()):
            self.structure.draft.findings.assumed(self.label, "it has no values, and is taken as its member's weight.")
            return [WeightAction(self.label, bar, DOWN * self.factor)]
        if load.is_a("IfcStructuralLoadSingleForce"):
            position = self.structure.placer.position(self.action)
            if position is None:
                return list(self._at_point(bar, self._placed_at(bar), load))
            at = self._along(bar, position, keeps_arm=self.structure.draft.exact)
            return [*self._at_point(bar, at, load), *self._couple_of_arm(bar, at, position, load)]
        return list(self._distributed(bar, self._samples(item, bar, load)))

    @property
    def _local(self) -> bool:
        return bool(self.action.GlobalOrLocal == "LOCAL_COORDS")

    def _three(self, load: Entity, first: int, kind: str) -> Floats:
        """Three successive attributes of a load, in SI."""
        # Some programs state each value's type, which the schema does not provide for here.
        stated = [getattr(load[index], "wrappedValue", load[index]) or 0.0 for index in range(first, first + 3)]
        values = np.array(stated, dtype=float)
        values[abs(values) < _NOISE] = 0.0
        return values * self.factor * self.structure.units.scale(kind) if values.any() else values

    def _on_node(self, node: Entity, load: Entity) -> NodeAction:
        if load.is_a() == "IfcStructuralLoadConfiguration" and len(load.Values) == 1:
            load = load.Values[0]
        moves = load.is_a("IfcStructuralLoadSingleDisplacement")
        if not moves and not load.is_a("IfcStructuralLoadSingleForce"):
            raise Unsupported(f"an {load.is_a()} cannot act on a node")
        kinds = ("LENGTH", "PLANEANGLE") if moves else ("FORCE", "TORQUE")
        axes = self.structure.node_axes[node.id()] if self._local else self.structure.placer.shared.axes
        values = np.concatenate([self._three(load, 1, kinds[0]) @ axes, self._three(load, 4, kinds[1]) @ axes])
        self._report_warping(load)
        return NodeAction(self.label, self.structure.points[node.id()], values, moves)

    def _off_the_bars(self, item: Entity, load: Entity) -> Sequence[SurfaceAction]:
        """A uniform force on a surface, or on anything else that is not imported."""
        placer, surface = self.structure.placer, self.structure.surfaces.get(item.id())
        axes = surface_axes(item, placer) if self._local else placer.shared.axes
        projected = getattr(self.action, "ProjectedOrTrue", None) == "PROJECTED_LENGTH" and not self._local
        uniform = getattr(self.action, "PredefinedType", None) in (None, "CONST", "NOTDEFINED")
        uniform &= not self.action.is_a().endswith("Varying")
        if uniform and load.is_a("IfcStructuralLoadPlanarForce"):
            intensity = self._three(load, 1, "PLANARFORCE") @ axes
            if faces := faces_of(self.action, placer) or faces_of(item, placer):
                return [area_action(self.label, surface, face, intensity, projected=projected) for face in faces]
        elif uniform and load.is_a("IfcStructuralLoadLinearForce") and not self._three(load, 4, "LINEARMOMENT").any():
            if path := placer.path(self.action) or placer.path(item):
                intensity, span = self._three(load, 1, "LINEARFORCE") @ axes, (0.0, length_of(path[0]))
                return along_line(self.label, surface, path[0], span, (intensity, intensity), projected=projected)
        elif load.is_a("IfcStructuralLoadSingleForce") and not self._three(load, 4, "TORQUE").any():
            position = placer.position(self.action)
            if position is not None or self.action.ObjectPlacement:
                position = placer.resolve(self.action.ObjectPlacement).origin if position is None else position
                return [FreePointAction(self.label, surface, position, self._three(load, 1, "FORCE") @ axes)]
        raise Unsupported("it acts on a surface, or on something else that is not imported")

    def _report_warping(self, load: Entity) -> None:
        if len(load) > 7 and load[7]:
            self.structure.draft.findings.left_out(f"The warping part of {self.label}", "members do not warp")

    def _at_point(self, bar: Bar, at: float, load: Entity) -> Iterator[DraftAction]:
        axes = GLOBAL_AXES if self._local else self.structure.placer.shared.axes
        self._report_warping(load)
        for first, kind in ((1, "FORCE"), (4, "TORQUE")):
            yield PointAction(self.label, bar, at, self._three(load, first, kind) @ axes, self._local, kind == "TORQUE")

    def _placed_at(self, bar: Bar) -> float:
        """Of a load without a vertex. Its placement is a point on the member, or AxisVM's (distance, 0, 0)."""
        origin = self.structure.placer.resolve(self.action.ObjectPlacement).origin
        at, off = self._nearest(bar, origin)
        readings = [at] if off < 1e-3 else []
        readings += [float(origin[0])] if not origin[1:].any() and 0 < origin[0] <= bar.length + 1e-3 else []
        if not readings or np.ptp(readings) > 1e-3 or not norm(origin - self.structure.placer.shared.origin):
            raise Unsupported("it has no clear position on its member")
        reading = "a point on its member" if off < 1e-3 else "its distance from its member's start"
        self.structure.draft.findings.assumed(self.label, f"it has no vertex, so its placement is taken as {reading}.")
        return within(readings[0], bar.length)

    def _nearest(self, bar: Bar, position: Floats) -> tuple[float, float]:
        return nearest_segment(bar, self.structure.draft.centre_line(bar), position)[1:]

    def _couple_of_arm(self, bar: Bar, at: float, position: Floats, load: Entity) -> Iterator[DraftAction]:
        """The couple of a force that acts beside its member, for exact joints."""
        segment = bar.segment_at(at)
        if self.structure.draft.exact and bar.axes and self._nearest(bar, position)[1] > 1e-3:
            start, axes = self.structure.draft.centre_line(bar)[segment, 0], bar.axes[segment]
            arm = position - start - axes[0] * (at - bar.stations[segment])
            force = self._three(load, 1, "FORCE") @ (axes if self._local else self.structure.placer.shared.axes)
            yield PointAction(self.label, bar, at, cross(arm, force), local=False, couple=True)

    def _along(self, bar: Bar, position: Floats, *, keeps_arm: bool = False) -> float:
        at, off = self._nearest(bar, position)
        if off > max(_BESIDE * bar.length, 0.5):
            raise Unsupported("its position lies off its member")
        if off > 1e-3 and not keeps_arm:
            text = "it acts beside its member. The eccentricity is left out."
            self.structure.draft.findings.add("eccentricity", self.label, text)
        return at

    def _samples(self, member: Entity, bar: Bar, load: Entity) -> list[tuple[float, Entity, float]]:
        """Positions along the bar, each with a load and its share."""
        placer, path = self.structure.placer, self.structure.placer.path(self.action)
        near, far = (self._along(bar, path[0][end]) for end in (0, -1)) if path else self.structure.edges[member.id()]
        if self.action.is_a() == "IfcStructuralLinearActionVarying":
            shapes = self.action.VaryingAppliedLoadLocation.ShapeRepresentations
            placement = placer.resolve(self.action.ObjectPlacement or member.ObjectPlacement)
            places = [self._along(bar, at) for at in self._places([shape.Items[0] for shape in shapes], placement)]
            loads = [load, *self.action.SubsequentAppliedLoads]
        elif load.is_a() == "IfcStructuralLoadConfiguration":
            loads, sense = load.Values, math.copysign(placer.metres, far - near)
            places = [within(near + sense * location[0], bar.length) for location in load.Locations or ()]
            if not places:
                self.structure.draft.findings.assumed(self.label, "its values have no places, and are spread evenly.")
                loads = loads * 2 if len(loads) == 1 else loads
                places = np.linspace(near, far, len(loads)).tolist()
        elif wave := _HALF_WAVES.get(getattr(self.action, "PredefinedType", "")):
            self.structure.draft.findings.approximated(self.label, f"its curve became {_WAVE_STEPS} straight parts.")
            shares = np.linspace(0, 1, _WAVE_STEPS + 1).tolist()
            return [(near + (far - near) * share, load, round(wave(share), 12)) for share in shares]
        else:
            places, loads = [near, far], [load, load]
        if len(places) != len(loads):
            raise Unsupported("its values and their places differ in number")
        return [(at, value, 1.0) for at, value in zip(places, loads, strict=True)]

    def _places(self, points: list[Entity], placement: CoordinateSystem) -> list[Floats]:
        """The schema measures along a line by its vector. AxisVM counts from 0 to 1 between the trims."""
        placer = self.structure.placer
        if not all(point.is_a("IfcPointOnCurve") for point in points):
            return [placer.point(point, placement) for point in points]
        curve, steps = points[0].BasisCurve, [point.PointParameter for point in points]
        trimmed = curve.is_a("IfcTrimmedCurve")
        line = curve.BasisCurve if trimmed else curve
        if not line.is_a("IfcLine") or any(point.BasisCurve != curve for point in points):
            raise Unsupported("its values are not placed along one straight line")
        direction = vector(line.Dir.Orientation.DirectionRatios) @ placement.axes
        unit = direction / norm(direction) * line.Dir.Magnitude * placer.metres
        measured = [placer.point(line.Pnt, placement) + step * unit for step in steps]
        trims = [trim for trim in (*curve.Trim1, *curve.Trim2) if trim.is_a("IfcCartesianPoint")] if trimmed else []
        if len(trims) != 2 or not 0 <= min(steps) <= max(steps) <= 1:
            return measured
        start, end = (placer.point(trim, placement) for trim in trims)
        if max(norm(measured[0] - start), norm(measured[-1] - end)) < 1e-3:
            return measured
        if (steps[0], steps[-1]) != (0, 1):
            self.structure.draft.findings.assumed(self.label, "its values' places are taken as shares of its line.")
        return [start + step * (end - start) for step in steps]

    def _distributed(self, bar: Bar, samples: list[tuple[float, Entity, float]]) -> Iterator[DraftAction]:
        samples = sorted(samples, key=lambda sample: sample[0])
        kind, span = samples[0][1], (samples[0][0], samples[-1][0])
        if any(load.is_a() != kind.is_a() for _, load, _ in samples):
            raise Unsupported("its values are of different kinds")
        if kind.is_a("IfcStructuralLoadSingleForce"):
            for at, load, _ in samples:
                yield from self._at_point(bar, at, load)
        elif span[0] == span[1] or getattr(self.action, "PredefinedType", "") == "DISCRETE":
            raise Unsupported("it is a distributed load without a length")
        elif kind.is_a("IfcStructuralLoadTemperature"):
            values = [self._three(load, 1, "THERMODYNAMICTEMPERATURE") * share for _, load, share in samples]
            if np.ptp(values, axis=0).any():
                raise Unsupported("its temperature varies along the member")
            yield ThermalAction(self.label, bar, span, *values[0].tolist())
        elif kind.is_a("IfcStructuralLoadLinearForce"):
            yield from self._line_loads(bar, samples)
        else:
            raise Unsupported(f"an {kind.is_a()} cannot act on a member")

    def _line_loads(self, bar: Bar, samples: list[tuple[float, Entity, float]]) -> Iterator[DraftAction]:
        axes = GLOBAL_AXES if self._local else self.structure.placer.shared.axes
        projected = getattr(self.action, "ProjectedOrTrue", None) == "PROJECTED_LENGTH" and not self._local
        for index, kind in ((1, "LINEARFORCE"), (4, "LINEARMOMENT")):
            values = [(at, self._three(load, index, kind) * share) for at, load, share in samples]
            manner = (self._local, projected, kind == "LINEARMOMENT")
            for (near, first), (far, last) in pairwise(values):
                for direction, one, other in zip(axes, first.tolist(), last.tolist(), strict=True):
                    if near < far and (one or other):
                        yield LineAction(self.label, bar, (near, far), direction, (one, other), *manner)
