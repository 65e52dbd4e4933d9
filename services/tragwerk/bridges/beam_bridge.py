"""The influence lines of a `beam`."""

from collections.abc import Sequence

import numpy as np

from tragwerk.beams.analysis import load_size, settlement_bends, warn_of_large_movement
from tragwerk.beams.layout import lay_out
from tragwerk.beams.loading import Loading, place_loads
from tragwerk.beams.request import Beam
from tragwerk.beams.results import ROUND_OFF
from tragwerk.beams.stiffness import resolve_stiffness, unknown_stiffness
from tragwerk.beams.structure import BeamStructure
from tragwerk.bridges.deck import Deck
from tragwerk.bridges.effects import EffectLines, check_fields
from tragwerk.bridges.request import BridgeEffect, BridgeRequest
from tragwerk.bridges.response import StaticValue
from tragwerk.bridges.sections import SectionLines
from tragwerk.bridges.traffic_loads import TrafficLoads
from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.mechanics.effects import Effect, LoadEffects
from tragwerk.mechanics.model import UZ
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.sign_intervals import sign_intervals
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import DISPLACEMENT, FORCE, LENGTH, MOMENT
from tragwerk.wire.errors import invalid
from tragwerk.wire.resolving import resolve_material, resolve_section

_DIMENSIONS = {"reaction": FORCE, "moment": MOMENT, "shear": FORCE, "deflection": DISPLACEMENT}


class BeamBridge:
    """A beam that is loaded directly or through stringers."""

    def __init__(self, request: BridgeRequest, beam: Beam, context: Context) -> None:
        check_fields(request, "", "A request with a 'beam'", lacks=("model", "path", "loading"))
        self.context = context
        self.layout = lay_out(beam, context)
        self.length = self.layout.length
        self._section = None if request.section is None else resolve_section(request.section, "/section")
        self._material = None if request.material is None else resolve_material(request.material, "/material")
        self.stiffness = resolve_stiffness(
            self.layout, self._section, self._material, request.shear_deformation, context
        )
        self._loading = place_loads(beam.loads, self.layout, context)
        self._beam = BeamStructure(self.layout, self.stiffness, context)
        self._deck = Deck(self._beam.model, len(self.layout.nodes) - 1)
        self._sections = SectionLines(self._deck, self._beam.structure)
        self._supports = {support.at: index for index, support in enumerate(self.layout.supports)}
        self.panel_points = None if request.panel_points is None else self._read_panel_points(request.panel_points)

    def effect_lines(self, effects: Sequence[BridgeEffect]) -> EffectLines:
        x = np.array([self._position(effect, f"/effects/{index}") for index, effect in enumerate(effects)])
        kinds, left = np.array([e.type for e in effects]), np.array([effect.side == "left" for effect in effects])
        groups = {kind: np.flatnonzero(kinds == kind) for kind in _DIMENSIONS if kind in kinds}
        stacked = Piecewise.stacked([self.lines(kind, x[group], left[group]) for kind, group in groups.items()])
        lines = stacked.take(np.concatenate(list(groups.values())).argsort())
        pier = (kinds == "reaction") & (x > self.layout.supports[0].at) & (x < self.layout.supports[-1].at)
        two_trucks = np.array([pier, (kinds == "moment") & hogs(lines)])
        return EffectLines(lines, [_DIMENSIONS[e.type] for e in effects], self._static(effects, x), two_trucks)

    def lines(self, kind: str, x: Floats, left: Flags) -> Piecewise:
        """The lines of one kind of effect at positions on the beam, with cuts just right or `left` of them."""
        structure, points = self._beam.structure, self.panel_points
        if points is not None:
            self.context.limits.require("work", 16 * len(x) * len(points), "/panel_points")
        if kind == "reaction":
            nodes = [self.layout.supports[self._supports[at]].node for at in x.tolist()]
            direct = self._deck.lines(structure, LoadEffects.of(Effect("reaction", node, UZ) for node in nodes))
        elif kind == "deflection":
            direct = self._deck.deflection_lines(structure, x)
        else:
            direct = self._sections.lines(x, left, moment=kind == "moment")
        if points is None:
            return direct
        # A cross girder at a cut is on the far side of it, and those at the ends stand on the end nodes.
        beyond = np.repeat(left[:, None], len(points), axis=1)
        beyond[:, 0], beyond[:, -1] = False, True
        rows = np.arange(len(x))[:, None]
        ordinates = np.where(beyond, direct.at(rows, points), direct.at(rows, points, "left"))
        size = 1.0 if kind in ("reaction", "shear") else self.length if kind == "moment" else 0.0
        noise = ROUND_OFF * np.maximum(np.abs(ordinates).max(axis=1, keepdims=True), size)
        return Piecewise.polylines(points, ordinates * (np.abs(ordinates) > noise))

    def warn_of_large_displacements(self, traffic: TrafficLoads) -> None:
        """Judged by the traffic's deflection of the point that a uniform load moves most."""
        if self.stiffness is None:
            return
        loading = Loading([], [])
        loading.add_uniform(self.layout, 1.0)
        found = _whole(self._beam.solve(loading).deflection).extremes()
        line = self.lines("deflection", found.max_at if found.max > -found.min else found.min_at, np.array([False]))
        warn_of_large_movement(self.layout, float(traffic.worst(line, 1).value[0]), 0.0, self.context)

    def contraflexure(self) -> Floats:
        """Where the moment under a uniform load on the whole path changes its sign."""
        loading, points = Loading([], []), self.panel_points
        if points is None:
            loading.add_uniform(self.layout, 1.0)
        else:
            shares = np.convolve(np.diff(points), [0.5, 0.5])
            loading.points.extend((0, *self.layout.locate(at), s, 0.0) for at, s in zip(points, shares, strict=True))
        intervals = sign_intervals(_whole(self._beam.solve(loading).moment))
        zeros: Floats = intervals.start[intervals.after_zero]
        return zeros

    def _read_panel_points(self, given: list[float]) -> Floats:
        context = self.context
        context.limits.require("panels", len(given) - 1, "/panel_points")
        points = np.array([self.layout.position(at, context, f"/panel_points/{i}") for i, at in enumerate(given)])
        for index in np.flatnonzero(np.diff(points) <= 2 * self._deck.tolerance)[:1]:
            raise invalid(f"/panel_points/{index + 1}", "Each panel point must lie beyond the one before it.")
        for index, end in ((0, 0.0), (len(points) - 1, self.length)):
            if points[index] != end:
                message = f"The panel points must run from 0 to {context.units.show(self.length, LENGTH)}."
                raise invalid(f"/panel_points/{index}", message)
        return points

    def _position(self, effect: BridgeEffect, pointer: str) -> float:
        if effect.type not in _DIMENSIONS:
            message = "A beam's effects are 'reaction', 'moment', 'shear' and 'deflection'."
            raise invalid(f"{pointer}/type", message)
        uncut = ("side",) if effect.type in ("reaction", "deflection") else ()
        what = f"A beam's '{effect.type}'"
        check_fields(effect, pointer, what, needs=("at",), lacks=("node", "member", "component", *uncut))
        at = self.layout.position(effect.at or 0.0, self.context, f"{pointer}/at")
        if effect.type == "deflection" and self.stiffness is None:
            raise unknown_stiffness(self._section, self._material, f"The deflection {pointer}")
        if effect.type == "reaction" and at not in self._supports:
            nearest = min(self._supports, key=lambda support: abs(support - at))
            here, there = (self.context.units.show(value, LENGTH) for value in (at, nearest))
            raise invalid(f"{pointer}/at", f"There is no support at {here}. The nearest stands at {there}.")
        return at

    @property
    def is_loaded(self) -> bool:
        return bool(self._loading.lines or self._loading.points or any(s.settlement for s in self.layout.supports))

    def _static(self, effects: Sequence[BridgeEffect], x: Floats) -> list[StaticValue]:
        if not self.is_loaded:
            return [None] * len(effects)
        if self.stiffness is None and settlement_bends(self.layout, self.context):
            raise unknown_stiffness(self._section, self._material, "The bending that the settlement causes")
        results = self._beam.solve(self._loading, settling=None if self.stiffness is None else 0)
        moment = _whole(results.moment)
        diagrams = {"moment": moment, "shear": moment.derivative(), "deflection": _whole(results.deflection)}
        if self.stiffness is not None:
            found = diagrams["deflection"].extremes()
            warn_of_large_movement(self.layout, float(found.max[0]), float(found.min[0]), self.context)
        force = ROUND_OFF * load_size(self.layout, self._loading, self.stiffness)
        noise = {"reaction": force, "shear": force, "moment": force * self.length, "deflection": 0.0}
        values: list[StaticValue] = []
        for effect, at in zip(effects, x.tolist(), strict=True):
            if effect.type == "reaction":
                value = float(results.reactions[0, 0, 0, self._supports[at]])
            else:
                value = float(diagrams[effect.type].at(0, at, effect.side or "right"))
            values.append(
                value * (abs(value) > noise[effect.type]) / self.context.units.scale(_DIMENSIONS[effect.type])
            )
        return values


def hogs(moment_lines: Piecewise) -> Flags:
    """Whether each section lies between points of contraflexure: a uniform load on the whole path hogs it."""
    hogging: Flags = moment_lines.areas() < -ROUND_OFF * moment_lines.pieces.line_lengths**2
    return hogging


def _whole(spans: Piecewise) -> Piecewise:
    count = spans.pieces.line_count
    return spans[0][0].joined(np.zeros(count, dtype=np.intp), np.zeros(count))
