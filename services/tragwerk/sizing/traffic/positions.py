"""The positions of the traffic that govern a structure's checks, gathered over the rounds of its sizing."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np
from msgspec import structs

from tragwerk.bridges.influence import Bridge
from tragwerk.bridges.permanent import PermanentFactors
from tragwerk.bridges.request import Traffic
from tragwerk.bridges.response import Placement
from tragwerk.bridges.traffic import read_traffic, warn_of_sw0
from tragwerk.bridges.traffic_loads import TrafficLoads
from tragwerk.bridges.traffic_models import MODELS
from tragwerk.bridges.worst_section import LoadedBridge, Sections, worst_of_each
from tragwerk.codes.combinations import Case, Rules
from tragwerk.codes.standards import STANDARDS, Code
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.sizing.combinations.building import unused_name, vet_case
from tragwerk.sizing.options import DesignOptions
from tragwerk.sizing.results import CheckResult
from tragwerk.sizing.standards import resolve_rules
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import Dimension
from tragwerk.wire.errors import Refusal

_RAIL = 1.45
_TOLERANCE = 5e-5
"""A position is new if it exceeds all earlier ones by this share of its effect."""
_OF_THE_SECTION = 1e-3
_BESIDE = 1e-7
"""How far an axle is moved off a jump of its line, to the worse side, in lengths of the path."""
_OTHERS = (0.0, 0.75, 1.4)
"""About the factor on other variable loads over that on the traffic: absent, accompanying and leading."""
_MOST_ROUNDS = 12


class Wanted(NamedTuple):
    """Effects whose extremes in one sense need a position of the traffic."""

    names: list[str]
    lines: Piecewise
    sign: int
    dimension: Dimension
    two_trucks: Flags | bool = False


def with_gamma_traffic(code: Code, options: DesignOptions | None, traffic: Traffic) -> DesignOptions | None:
    """The options, with the Eurocodes' factor for rail traffic where that is the default."""
    rail = traffic.model is not None and MODELS[traffic.model].rail
    if rail and resolve_rules(code, options).has_annexes and not (options and options.gamma_traffic):
        return structs.replace(options or DesignOptions(), gamma_traffic=_RAIL)
    return options


def warn_of_idle_gamma(options: DesignOptions | None, actions: Iterable[str | None], context: Context) -> None:
    if options and options.gamma_traffic and "traffic" not in actions:
        context.warn("field-unused", "/options/gamma_traffic has no effect, because there is no 'traffic'.")


class TrafficPositions:
    """`placements` only grows. Each is exact for one effect in the sections of some round, and all are real loads."""

    def __init__(self, traffic: Traffic, code: Code, options: DesignOptions | None, context: Context) -> None:
        self._traffic, self._context, self._rounds = traffic, context, 0
        self.options = with_gamma_traffic(code, options, traffic)
        rules: Rules = resolve_rules(code, self.options)
        vet_case(Case("T", "traffic"), rules, "/traffic", context)
        both = [each.factors for each in rules.combinations([Case("G", "permanent"), Case("T", "traffic")])]
        dead, live = zip(*(factors for factors in both if factors[1]), strict=True)
        self._live, self._dead = max(live), (max(dead), min(dead))
        self.placements: dict[str, Placement] = {}
        context.warn(
            "bridge-rules-not-checked",
            f"The traffic was taken {self._live:g} times, as a static load, and checked by {STANDARDS[code].title}. "
            "Fatigue and the bridge standards' own rules were not checked, nor braking, derailment or resonance.",
        )

    def on(self, bridge: Bridge) -> TrafficLoads:
        """The traffic on the structure of one more round."""
        self._rounds += 1
        if self._rounds > _MOST_ROUNDS:
            message = "The sections and the traffic's worst positions keep changing each other. Offer fewer sections."
            raise Refusal("not-converged", message, "/traffic")
        warn_of_sw0([self._traffic.model], bridge.is_continuous, self._context)
        return TrafficLoads(read_traffic(self._traffic, bridge.roadway, self._context), self._context)

    def loadings(self, bridge: Bridge, traffic: TrafficLoads, cuts: Floats | None = None) -> Iterator[LoadedBridge]:
        """The bridge with its factored permanent loads; and with all others too, since they may move its peaks."""
        loads, (high, low) = bridge.permanent_loads(and_variable=True), self._dead
        varies = any(loads.force(force)[1].coefficients.any() for force in ("N", "My", "Mz") if bridge.has(force).any())
        for share in _OTHERS if varies else _OTHERS[:1]:
            factors = PermanentFactors((high, share * self._live), (low, 0.0))
            yield LoadedBridge(bridge, loads, factors, two_trucks=traffic.has_pairs, cuts=cuts)

    def worst_sections(
        self, loaded: LoadedBridge, traffic: TrafficLoads, force: str, sign: int, group: Ints
    ) -> Sections:
        """For each `group` of stretches, where the factored total is greatest, if the traffic adds to it there."""

        def total(stretch: Ints, dead: Floats, live: Floats) -> Floats:
            return np.asarray(dead + self._live * live)

        found = loaded.effects(traffic, force, sign, loaded.stations_with(force))
        found = loaded.refined(traffic, force, sign, found, total, group, _OF_THE_SECTION)
        worst = found.take(worst_of_each(total(found.stretch, found.dead, found.live), group[found.stretch]))
        return Sections(worst.stretch, worst.at).take(worst.live > 0)

    def add(self, traffic: TrafficLoads, wanted: Iterable[Wanted]) -> bool:
        """Add the positions that no earlier one stands for. False if there is none."""
        before = len(self.placements)
        for names, lines, sign, dimension, two_trucks in wanted:
            self._context.limits.require("work", 20 * len(names) * (len(names) + len(self.placements)), "/traffic")
            integral, scale = lines.integral(), self._context.units.scale(dimension)
            reached = np.zeros(len(names))
            for placement in self.placements.values():
                reached = np.maximum(reached, sign * _effects(placement, lines, integral))
            for line, placement in enumerate(traffic.placements(lines, sign, [dimension] * len(names), two_trucks)):
                if sign * placement.value * scale > reached[line] * (1 + _TOLERANCE):
                    placement = _off_the_jumps(placement, lines, line, sign)
                    self.placements[unused_name(names[line], set(self.placements))] = placement
                    reached = np.maximum(reached, sign * _effects(placement, lines, integral))
        return len(self.placements) > before


def cited_positions(positions: dict[str, Placement] | None, checks: Iterable[CheckResult]) -> dict[str, Placement]:
    """The positions that the combinations of these checks name."""
    combinations = {check.combination or "" for check in checks}
    return {
        name: placement
        for name, placement in (positions or {}).items()
        if any(f"T[{name}]" in each or each.endswith(name) or f" {name} " in each for each in combinations)
    }


def extreme_name(sign: int, what: str) -> str:
    return f"{'max' if sign > 0 else 'min'} {what}"


def _effects(placement: Placement, lines: Piecewise, integral: Piecewise) -> Floats:
    """What a placement's loads cause on each line."""
    rows = np.arange(lines.pieces.line_count)[:, None]
    at, load = np.reshape([(axle.at, axle.load) for axle in placement.axles if axle.acts], (-1, 2)).T
    ends = np.ravel(placement.lane_ranges)
    lane = integral.at(rows, ends) @ np.resize([-placement.lane_load, placement.lane_load], len(ends))
    return np.asarray(lines.at(rows, at) @ load + lane)


def _off_the_jumps(placement: Placement, lines: Piecewise, line: int, sign: int) -> Placement:
    """A static load that stands on a support or a cut does not take the worse side by itself."""
    length, axles = float(lines.pieces.line_ends[line]), []
    for axle in placement.axles:
        if axle.acts:
            at = min(max(axle.at, 0.0), length)
            left, right = (sign * float(lines.at(line, at, side)) for side in ("left", "right"))
            jumps = abs(right - left) > 1e-6 * max(abs(left), abs(right), np.abs(lines.coefficients[0]).max())
            at += jumps * _BESIDE * length * (1 if right > left else -1)
            axle = structs.replace(axle, at=min(max(at, 0.0), length))
        axles.append(axle)
    return structs.replace(placement, axles=axles)
