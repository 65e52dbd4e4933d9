"""The positions of the traffic that govern a structure's checks, gathered over the rounds of its sizing."""

from collections.abc import Callable, Iterable, Iterator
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
from tragwerk.codes.combinations import VARIABLE, Case
from tragwerk.codes.standards import STANDARDS, Code
from tragwerk.mechanics.arrays import Flags, Floats, Ints
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.sizing.combinations.building import unused_name, vet_case
from tragwerk.sizing.options import DesignOptions
from tragwerk.sizing.results import CheckResult
from tragwerk.sizing.standards import resolve_rules
from tragwerk.wire.base import Notice
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import Dimension
from tragwerk.wire.errors import Refusal

_RAIL = 1.45
_TOLERANCE = 5e-5
"""A position is new if it exceeds all earlier ones by this share of its effect."""
_MARGINS = (1.0, 1.01, 1.02, 1.05, 1.1)
"""The factors on the traffic that let fewer positions stand for all."""
_MOST_POSITIONS = 120
_ROUND_OFF = 1e-9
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
    implied: Flags | bool = False
    """The effects that strain their member less than another that is wanted. They go first where positions are many."""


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
    """Each of the `placements` is the exact worst for one effect, with the sections of some round."""

    def __init__(self, traffic: Traffic, code: Code, options: DesignOptions | None, context: Context) -> None:
        self._traffic, self._context, self._rounds = traffic, context, 0
        self.options = with_gamma_traffic(code, options, traffic)
        self._rules = rules = resolve_rules(code, self.options)
        vet_case(Case("T", "traffic"), rules, "/traffic", context)
        both = [each.factors for each in rules.combinations([Case("G", "permanent"), Case("T", "traffic")])]
        dead, live = zip(*(factors for factors in both if factors[1]), strict=True)
        self._live, self._dead = max(live), (max(dead), min(dead))
        self.placements: dict[str, Placement] = {}
        self._chosen: dict[str, Placement] = {}
        self._margin = _MARGINS[0]
        context.warn(
            "bridge-rules-not-checked",
            f"The traffic was taken {self._live:g} times, as a static load, and checked by {STANDARDS[code].title}. "
            "Fatigue and the bridge standards' own rules were not checked, nor braking, derailment or resonance.",
        )

    def combinations_of_one(self, actions: Iterable[str | None]) -> int:
        """About how many combinations each position enters, beside loads of these actions."""
        stated = {*actions, "traffic"}
        cases = [Case("G", "permanent"), *(Case(action, action) for action in VARIABLE if action in stated)]
        return sum(each.factors[-1] != 0 for each in self._rules.combinations(cases))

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

    def add(self, traffic: TrafficLoads, wanted: Iterable[Wanted], work: Callable[[int, int], int]) -> bool:
        """Add the positions that no earlier one stands for. False if there is none.

        `work` estimates that of sizing, from the number of positions and of the places where their loads cut members.
        """
        candidates, parts, spare = list(self._chosen.items()), [], []
        for names, lines, sign, dimension, two_trucks, implied in wanted:
            found = traffic.placements(lines, sign, [dimension] * len(names), two_trucks)
            candidates += [(names[i], _off_the_jumps(each, lines, i, sign)) for i, each in enumerate(found)]
            parts.append(lines * sign)
            spare.append(np.broadcast_to(implied, len(names)))
            self._context.limits.require("work", 10 * len(candidates) ** 2, "/traffic")
        lines, known = Piecewise.stacked(parts), len(self._chosen)
        integral = lines.integral()
        effects = np.array([_effects(placement, lines, integral) for _, placement in candidates])
        exact = effects[known:].diagonal()
        real = exact > _ROUND_OFF * np.abs(effects).max(axis=0)
        for margin in _MARGINS[_MARGINS.index(self._margin) :]:
            covers = (effects * margin * (1 + _TOLERANCE) >= exact) | ~real | (np.concatenate(spare) & (margin > 1))
            rows = _covering(covers, known if margin == self._margin else 0, known, own_first=margin == 1)
            cuts = len({at for row in rows for at in _cuts(candidates[row][1])})
            if len(rows) <= _MOST_POSITIONS and work(len(rows), cuts) <= self._context.limits.work:
                break
        if margin == self._margin and len(rows) == known:
            return False
        self._margin, self._chosen = margin, {}
        for name, placement in (candidates[row] for row in rows):
            self._chosen[unused_name(name, set(self._chosen))] = placement
        self.placements = {name: _raised(placement, margin) for name, placement in self._chosen.items()}
        return True

    def warnings(self) -> list[Notice]:
        """The warning that positions were joined, if they were."""
        message = (
            "The traffic's governing positions are too many to solve each, so similar ones were joined. Their loads "
            f"were raised by {self._margin - 1:.0%}, which covers what that leaves out."
        )
        return [Notice(code="patterns-condensed", message=message)] if self._margin > 1 else []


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


def _covering(covers: Flags, kept: int, known: int, *, own_first: bool) -> list[int]:
    """Few rows of `covers`, which is (positions, effects), that cover all effects. They begin with the `kept` first.

    Effect i has its own position in row `known` + i. With `own_first` it gets that one, and else the most useful.
    """
    rows, left = list(range(kept)), ~covers[:kept].any(axis=0)
    while np.any(left):
        rows.append(known + int(np.argmax(left)) if own_first else int(covers[:, left].sum(axis=1).argmax()))
        left = left & ~covers[rows[-1]]
    return rows


def _cuts(placement: Placement) -> list[float]:
    return [*(axle.at for axle in placement.axles if axle.acts), *(at for ends in placement.lane_ranges for at in ends)]


def _raised(placement: Placement, factor: float) -> Placement:
    sizes = {name: factor * getattr(placement, name) for name in ("value", "axle_part", "lane_part", "lane_load")}
    axles = [structs.replace(axle, load=factor * axle.load) for axle in placement.axles]
    return structs.replace(placement, axles=axles, **sizes)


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
            at = float(min(max(axle.at, 0.0), length))
            left, right = (sign * float(lines.at(line, at, side)) for side in ("left", "right"))
            jumps = abs(right - left) > 1e-6 * max(abs(left), abs(right), np.abs(lines.coefficients[0]).max())
            at += jumps * _BESIDE * length * (1 if right > left else -1)
            axle = structs.replace(axle, at=min(max(at, 0.0), length))
        axles.append(axle)
    return structs.replace(placement, axles=axles)
