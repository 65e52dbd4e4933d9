"""The influence lines and the permanent loads of a `beam`."""

from collections.abc import Sequence

import numpy as np

from tragwerk.beams.analysis import load_size, settlement_bends, warn_of_large_movement
from tragwerk.beams.layout import lay_out
from tragwerk.beams.loading import Loading, place_loads
from tragwerk.beams.request import Beam
from tragwerk.beams.results import ROUND_OFF
from tragwerk.beams.stiffness import resolve_stiffness, unknown_stiffness
from tragwerk.beams.structure import BeamResults, BeamStructure
from tragwerk.bridges.deck import Deck
from tragwerk.bridges.effects import EffectLines, check_fields
from tragwerk.bridges.permanent import PermanentLoads, permanent_rows
from tragwerk.bridges.request import BridgeEffect, BridgeStructure
from tragwerk.bridges.response import StaticValue
from tragwerk.bridges.sections import SectionLines
from tragwerk.bridges.traffic_loads import TrafficLoads
from tragwerk.bridges.traffic_models import Roadway
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.effects import Effect, LoadEffects
from tragwerk.mechanics.model import UZ
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.sign_intervals import sign_intervals
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import DISPLACEMENT, FORCE, LENGTH, MOMENT, Dimension
from tragwerk.wire.errors import invalid
from tragwerk.wire.resolving import resolve_material, resolve_section, weight_per_length

_DIMENSIONS = {"reaction": FORCE, "moment": MOMENT, "shear": FORCE, "deflection": DISPLACEMENT}
_ON_CONTRAFLEXURE = 1e-10
_KINDS = {"My": "moment", "Vz": "shear"}


class BeamBridge:
    """A beam that is loaded directly or through stringers. Where members are counted, it is the one member 0."""

    def __init__(self, request: BridgeStructure, beam: Beam, context: Context) -> None:
        check_fields(request, "", "A request with a 'beam'", lacks=("model", "path", "loading"))
        self.context = context
        self.layout = lay_out(beam, context)
        self.length = self.layout.length
        self._section = None if request.section is None else resolve_section(request.section, "/section")
        self._material = None if request.material is None else resolve_material(request.material, "/material")
        self.stiffness = resolve_stiffness(
            self.layout, self._section, self._material, request.shear_deformation, context
        )
        self._loads = beam.loads
        self._loading = place_loads(beam.loads, self.layout, context)
        self._beam = BeamStructure(self.layout, self.stiffness, context)
        self._deck = Deck(self._beam.model, len(self.layout.nodes) - 1)
        self._sections = SectionLines(self._deck, self._beam.structure)
        self._supports = {support.at: index for index, support in enumerate(self.layout.supports)}
        self.panel_points = None if request.panel_points is None else self._read_panel_points(request.panel_points)
        self.roadway = Roadway(self.length, tuple(end for _, end in self.layout.spans[:-1]))
        self.lengths = np.array([self.length])
        self.loaded_directly = np.array([self.panel_points is None])
        self.sagged_by_traffic = 1.0 * self.loaded_directly
        """As `ModelBridge.sagged_by_traffic`."""

    @property
    def is_continuous(self) -> bool:
        """Whether it runs on without a hinge over a support between two others."""
        return any(support.node not in self.layout.hinges for support in self.layout.supports[1:-1])

    def has(self, force: str) -> Flags:
        """By member: whether it has this one of `N` … `Mz`."""
        return np.array([force in _KINDS])

    def breaks(self, *, two_trucks: bool) -> tuple[Ints, Floats]:
        """The members and positions at which the traffic's envelopes may jump or kink."""
        further = np.zeros(0) if self.panel_points is None else self.panel_points
        at = np.concatenate([self.layout.nodes, further, self.contraflexure() if two_trucks else []])
        return np.zeros(len(at), dtype=np.intp), at

    def section_lines(self, force: str, member: Ints, at: Floats, left: Flags) -> tuple[Piecewise, Flags]:
        """The lines of `Vz` or `My` at sections, and whether two trucks count for the least value of each."""
        lines = self.lines(_KINDS[force], at, left)
        return lines, hogs(lines, or_level=True) & (force == "My")

    def permanent_loads(self, *, self_weight: bool = False, and_variable: bool = False) -> PermanentLoads:
        """The settlements count as permanent. `and_variable` is as for `permanent_rows`."""
        names = [f"/beam/loads/{index}" for index in range(len(self._loads))]
        stated = [(load.action or "permanent", load.group) for load in self._loads]
        rows = permanent_rows(stated, names, self.context, and_variable)
        loading = place_loads(self._loads, self.layout, self.context, rows)
        loading = Loading([row for row in loading.lines if row[0] >= 0], [row for row in loading.points if row[0] >= 0])
        if self_weight:
            if self._section is None:
                raise invalid("/section", "'self_weight' needs a section.")
            loading.add_uniform(self.layout, weight_per_length(self._section, self._material))
        results = self._solve(loading, 2)
        moment, deflection = (_one_line(each) for each in (results.moment, results.deflection))
        diagrams = {"moment": moment, "shear": moment.derivative(), "deflection": deflection}
        noise = ROUND_OFF * load_size(self.layout, loading, self.stiffness)

        def effects(asked: Sequence[BridgeEffect]) -> Floats:
            values = np.zeros((2, len(asked)))
            for index, effect in enumerate(asked):
                at = self._position(effect, f"/effects/{index}")
                if effect.type == "reaction":
                    values[:, index] = results.reactions[0, :, 0, self._supports[at]]
                else:
                    values[:, index] = diagrams[effect.type].at(0, at, effect.side or "right")
            sizes = [{"deflection": 0.0, "moment": self.length}.get(effect.type, 1.0) for effect in asked]
            return np.where(np.abs(values) > noise * np.array(sizes), values, 0.0)

        return PermanentLoads(lambda force: diagrams[_KINDS[force]], effects, noise)

    def effect_lines(self, effects: Sequence[BridgeEffect]) -> EffectLines:
        x = np.array([self._position(effect, f"/effects/{index}") for index, effect in enumerate(effects)])
        kinds, left = np.array([e.type for e in effects]), np.array([effect.side == "left" for effect in effects])
        groups = {kind: np.flatnonzero(kinds == kind) for kind in _DIMENSIONS if kind in kinds}
        stacked = Piecewise.stacked([self.lines(kind, x[group], left[group]) for kind, group in groups.items()])
        lines = stacked.take(np.concatenate(list(groups.values())).argsort())
        pier = (kinds == "reaction") & (x > self.layout.supports[0].at) & (x < self.layout.supports[-1].at)
        two_trucks = np.array([pier, (kinds == "moment") & hogs(lines)])
        return EffectLines(lines, self.dimensions(effects), self._static(effects, x), two_trucks)

    def dimensions(self, effects: Sequence[BridgeEffect]) -> list[Dimension]:
        return [_DIMENSIONS[effect.type] for effect in effects]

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

    def _solve(self, loading: Loading, case_count: int) -> BeamResults:
        """With the settlements in the first case."""
        if self.stiffness is None and settlement_bends(self.layout, self.context):
            raise unknown_stiffness(self._section, self._material, "The bending that the settlement causes")
        return self._beam.solve(loading, case_count, settling=None if self.stiffness is None else 0)

    def _static(self, effects: Sequence[BridgeEffect], x: Floats) -> list[StaticValue]:
        if not self.is_loaded:
            return [None] * len(effects)
        results = self._solve(self._loading, 1)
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


def hogs(moment_lines: Piecewise, *, or_level: bool = False) -> Flags:
    """Whether each section lies between points of contraflexure, or on one: a uniform load on the path hogs it."""
    least = _ON_CONTRAFLEXURE if or_level else -ROUND_OFF
    hogging: Flags = moment_lines.areas() < least * moment_lines.pieces.line_lengths**2
    return hogging


def _one_line(spans: Piecewise) -> Piecewise:
    """A diagram of the spans as one line, with the load cases as its batch."""
    count = spans.pieces.line_count
    return Piecewise(spans.pieces, spans.coefficients[:, :, 0]).joined(np.zeros(count, dtype=np.intp), np.zeros(count))


def _whole(spans: Piecewise) -> Piecewise:
    return _one_line(spans)[0]
