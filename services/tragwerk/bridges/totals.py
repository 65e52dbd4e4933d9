"""The envelopes of permanent loads and traffic together."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from tragwerk.bridges.beam_bridge import BeamBridge
from tragwerk.bridges.influence import Bridge
from tragwerk.bridges.model_bridge import ModelBridge
from tragwerk.bridges.permanent import PermanentFactors
from tragwerk.bridges.request import BridgeEffect, TotalFactors
from tragwerk.bridges.response import (
    MemberTrafficEnvelope,
    MovingLoadsResponse,
    TotalEffect,
    TotalEnvelopes,
    TotalReaction,
    TotalValue,
    TrafficEnvelope,
)
from tragwerk.bridges.traffic_loads import TrafficLoads
from tragwerk.bridges.worst_section import LoadedBridge, worst_of_each
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.model import FORCES
from tragwerk.wire.extremes import Extremes

_TOLERANCE = 1e-4


def total_envelopes(
    bridge: Bridge,
    traffic: TrafficLoads,
    factors: TotalFactors,
    effects: Sequence[BridgeEffect],
    alone: MovingLoadsResponse,
) -> TotalEnvelopes:
    """From the answer for the traffic `alone`."""
    totals = _Totals(bridge, traffic, factors)
    answer = TotalEnvelopes(effects=totals.effects(effects, alone) if effects else {})
    if isinstance(bridge, BeamBridge) and alone.envelope is not None:
        answer.moment, answer.shear = totals.extremes("My"), totals.extremes("Vz")
        answer.envelope, answer.reactions = totals.envelope(alone.envelope), totals.reactions(bridge)
    if isinstance(bridge, ModelBridge) and alone.members is not None:
        numbers = bridge.frame.members.positions
        answer.members = {name: totals.member(numbers[name], found) for name, found in alone.members.items()}
    return answer


class _Totals:
    def __init__(self, bridge: Bridge, traffic: TrafficLoads, factors: TotalFactors) -> None:
        self._bridge, self._traffic, self._live = bridge, traffic, factors.traffic
        self._permanent = bridge.permanent_loads()
        self._factors = PermanentFactors((factors.permanent,), (factors.permanent_favourable,))
        self._loaded = LoadedBridge(bridge, self._permanent, self._factors, two_trucks=traffic.has_pairs)

    def effects(self, effects: Sequence[BridgeEffect], alone: MovingLoadsResponse) -> dict[str, TotalEffect]:
        scales = [self._bridge.context.units.scale(each) for each in self._bridge.dimensions(effects)]
        dead = self._permanent.effects(effects) / scales
        greatest, least = (self._dead(dead, sign).tolist() for sign in (1, -1))

        def total(permanent: float, traffic: float) -> TotalValue:
            live = self._live * traffic
            return TotalValue(value=permanent + live, permanent_part=permanent, traffic_part=live)

        return {
            name: TotalEffect(unit=found.unit, max=total(high, found.max.value), min=total(low, found.min.value))
            for (name, found), high, low in zip(alone.effects.items(), greatest, least, strict=True)
        }

    def extremes(self, force: str) -> Extremes:
        def total(stretch: Ints, dead: Floats, live: Floats) -> Floats:
            return dead + self._live * live

        loaded, values = self._loaded, []
        whole = np.zeros(len(loaded.stretches), dtype=np.intp)
        for sign in (1, -1):
            found = loaded.effects(self._traffic, force, sign, loaded.stations)
            found = loaded.refined(self._traffic, force, sign, found, total, whole, _TOLERANCE)
            harm = total(found.stretch, found.dead, found.live)
            (worst,) = worst_of_each(harm, whole[found.stretch])
            values += [sign * float(harm[worst]) + 0.0, round(float(found.at[worst]), 12)]
        return Extremes(*values)

    def envelope(self, alone: TrafficEnvelope) -> TrafficEnvelope:
        columns = {
            f"{kind}_{word}": self._at_stations(force, 0, alone.x, getattr(alone, f"{kind}_{word}"), sign)
            for kind, force in (("moment", "My"), ("shear", "Vz"))
            for word, sign in (("max", 1), ("min", -1))
        }
        return TrafficEnvelope(x=alone.x, **columns)

    def member(self, member: int, alone: MemberTrafficEnvelope) -> MemberTrafficEnvelope:
        forces: dict[str, Any] = {
            force: type(bounds)(
                max=self._at_stations(force, member, alone.x, bounds.max, 1),
                min=self._at_stations(force, member, alone.x, bounds.min, -1),
            )
            for force in FORCES
            if (bounds := getattr(alone, force))
        }
        return MemberTrafficEnvelope(x=alone.x, **forces)

    def reactions(self, bridge: BeamBridge) -> list[TotalReaction]:
        effects = [BridgeEffect(id=0, type="reaction", at=support.at) for support in bridge.layout.supports]
        read, dead = bridge.effect_lines(effects), self._permanent.effects(effects)
        greatest, least = (
            self._dead(dead, sign) + self._live * self._traffic.worst(read.lines, sign, two_trucks).value
            for sign, two_trucks in zip((1, -1), read.two_trucks, strict=True)
        )
        return [
            TotalReaction(at=support.at, max=high, min=low)
            for support, high, low in zip(bridge.layout.supports, greatest.tolist(), least.tolist(), strict=True)
        ]

    def _at_stations(self, force: str, member: int, x: list[float], live: list[float], sign: int) -> list[float]:
        """A station that comes twice stands for its two sides. Any other takes the worse side of a point load."""
        at, diagram = np.array(x), self._permanent.force(force)
        left, right = (sign * self._dead(diagram.at(member, at, side), sign) for side in ("left", "right"))
        again = np.diff(at) == 0
        dead = np.where(np.append(again, False), left, np.where(np.append(False, again), right, np.fmax(left, right)))
        noise = self._permanent.round_off * (self._bridge.length if force in ("T", "My", "Mz") else 1.0)
        values: list[float] = (sign * dead * (np.abs(dead) > noise) + self._live * np.array(live) + 0.0).tolist()
        return values

    def _dead(self, values: Floats, sign: int) -> Floats:
        """The greatest (`sign` 1) or least (−1) factored value."""
        return sign * self._factors.adverse(sign * values) + 0.0
