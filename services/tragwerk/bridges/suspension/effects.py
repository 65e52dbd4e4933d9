"""The effects of a suspension bridge, each defined once for its value, its influence line and its envelope."""

from collections.abc import Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from tragwerk.bridges.suspension.bridge import SuspensionBridge
from tragwerk.mechanics.effects import Effect, LoadEffects, Term, deflection, member_force
from tragwerk.mechanics.model import UX
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.wire.dimensions import DISPLACEMENT, FORCE, MOMENT, Dimension

ValueT = TypeVar("ValueT")
_GIRDER_FORCES = {"moment": "My", "shear": "Vz", "normal_force": "N"}


class PlacedEffect(NamedTuple):
    """An effect at a place of the deck. `kind` is a type of `SuspensionEffect`, and `side` is as there."""

    kind: str
    at: float = 0.0
    side: str | None = None

    @property
    def dimension(self) -> Dimension:
        return {"moment": MOMENT, "deflection": DISPLACEMENT}.get(self.kind, FORCE)

    def terms(self, bridge: SuspensionBridge) -> list[Term]:
        """The effect as a sum of the engine's. A deflection must be at a node."""
        deck = bridge.deck
        if self.kind == "cable_thrust":
            return [(member_force(int(bridge.members["cable"][0]), "N"), bridge.link_cosine)]
        if self.kind == "frame_thrust":
            return [(Effect("reaction", int(bridge.geometry.bearings[0]), UX), 1.0)]
        if self.kind == "hanger_force":
            point = round(self.at / bridge.request.span * bridge.request.panels)
            return [(member_force(int(bridge.members["hanger"][point - 1]), "N"), 1.0)]
        if self.kind == "deflection":
            return [deflection(int(deck.x.searchsorted(self.at)))]
        left = self._cuts_left(bridge)
        members, distances = deck.locate(np.full(len(left), self.at), np.array(left))
        # The shear is dM/dx, with x horizontal.
        factors = 1 / deck.cosines[members] if self.kind == "shear" else np.ones(len(left))
        cuts = zip(members.tolist(), distances.tolist(), factors.tolist(), strict=True)
        return [
            (member_force(member, _GIRDER_FORCES[self.kind], at), factor / len(left)) for member, at, factor in cuts
        ]

    def _cuts_left(self, bridge: SuspensionBridge) -> list[bool]:
        """For each cut whose mean is taken, whether it lies left of the place."""
        x = bridge.geometry.panel_x
        if self.side is not None:
            return [self.side == "left"]
        if self.kind != "moment" and self.at in x[1:-1]:
            return [True, False]
        return [bool(self.at == x[-1])]


def effect_lines(bridge: SuspensionBridge, effects: Sequence[PlacedEffect]) -> Piecewise:
    """The influence lines of a small load on the dead state."""
    deflections = [row for row, effect in enumerate(effects) if effect.kind == "deflection"]
    forces = [row for row, effect in enumerate(effects) if effect.kind != "deflection"]
    parts = []
    if forces:
        parts.append(bridge.deck.lines(bridge.linear, LoadEffects([effects[row].terms(bridge) for row in forces])))
    if deflections:
        parts.append(bridge.deck.deflection_lines(bridge.linear, np.array([effects[row].at for row in deflections])))
    return Piecewise.stacked(parts).take(np.argsort(forces + deflections))


class PanelEffects(LoadEffects):
    """The thrusts, that of the cable first, and all that an answer gives for the panel points."""

    def __init__(self, bridge: SuspensionBridge) -> None:
        named: dict[tuple[int | None, str], PlacedEffect] = {(None, "cable_thrust"): PlacedEffect("cable_thrust")}
        if bridge.request.frame is not None:
            named[None, "frame_thrust"] = PlacedEffect("frame_thrust")
        for point, x in enumerate(bridge.geometry.panel_x.tolist()):
            inner = 0 < point < bridge.request.panels
            for kind in ("moment", "deflection", "normal_force", "shear", *["hanger_force"] * inner):
                named[point, kind] = PlacedEffect(kind, x)
            for side in ("left", "right"):
                named[point, f"shear_{side}"] = PlacedEffect("shear", x, side if inner else None)
        super().__init__([effect.terms(bridge) for effect in named.values()])
        self.bridge, self._names = bridge, list(named)
        dead = {"cable_thrust": bridge.dead_thrust, "hanger_force": bridge.dead_hanger_force}
        self.dead = np.array([{**dead, "moment": bridge.dead_moment}.get(name, 0.0) for _, name in named])
        self.hangers = np.flatnonzero([name == "hanger_force" for _, name in named])

    def by_point(self, values: Sequence[ValueT]) -> tuple[dict[str, ValueT], list[dict[str, ValueT]]]:
        """One value for each effect, by its name: those of the thrusts, and those of each panel point."""
        thrusts: dict[str, ValueT] = {}
        points: list[dict[str, ValueT]] = [{} for _ in self.bridge.geometry.panel_x]
        for (point, name), value in zip(self._names, values, strict=True):
            (thrusts if point is None else points[point])[name] = value
        return thrusts, points
