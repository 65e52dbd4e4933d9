"""The extremes under a live load on the adverse parts of each influence line.

At a given thrust Melan's theory is linear, so one set of influence lines gives every loading's effect and the thrust
that it adds. Both are smooth in the thrust. They are interpolated between a few thrusts, and each loading is then
solved for its own: the same answer as iterating on each of several hundred loadings, for a dozen factorisations.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev

from tragwerk.bridges.suspension.effects import PanelEffects
from tragwerk.bridges.suspension.loading import warming
from tragwerk.bridges.suspension.request import SuspensionLiveLoad
from tragwerk.bridges.suspension.response import SuspensionBounds, SuspensionEnvelope, SuspensionEnvelopePoint
from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.sign_intervals import sign_intervals
from tragwerk.mechanics.structure import Structure
from tragwerk.wire.errors import Refusal

_DEGREES = (8, 16, 32, 64)
_SETTLED = 1e-8
_MOST_WIDENINGS = 4
_NEWTON_STEPS = 20


def find_envelope(panels: PanelEffects, asked: SuspensionLiveLoad, base: Loads | None) -> SuspensionEnvelope:
    bridge = panels.bridge
    loadings = _Loadings(panels, asked, base)
    added = loadings.on(bridge.linear)
    effects = _at_own_thrusts(loadings, added[1]) if bridge.request.theory == "deflection" else added[0]
    totals = panels.dead + effects.reshape(-1, len(panels.dead))
    thrusts, points = panels.by_point(list(map(SuspensionBounds, totals.max(axis=0), totals.min(axis=0))))
    return SuspensionEnvelope(
        cable_thrust=thrusts["cable_thrust"],
        frame_thrust=thrusts.get("frame_thrust"),
        points=[
            SuspensionEnvelopePoint(x=x, hanger_force=values.pop("hanger_force", None), **values)
            for x, values in zip(bridge.geometry.panel_x.tolist(), points, strict=True)
        ],
    )


class _Loadings:
    """For each gauge: the live load on its line's positive or negative parts, with either sign of temperature."""

    def __init__(self, panels: PanelEffects, asked: SuspensionLiveLoad, base: Loads | None) -> None:
        self.panels, self._live_load, self._base = panels, asked.live_load, base
        self._warming = warming(panels.bridge, asked.temperature) if asked.temperature else None
        self._lines = panels.bridge.deck.lines(panels.bridge.linear, panels)
        self._stretches = sign_intervals(self._lines)

    def on(self, structure: Structure) -> Floats:
        """(2, signs, temperatures, panels): each loading's effect on its own gauge, and on the cable's thrust."""
        stretches, count = self._stretches, self._stretches.line_count
        integral = (
            self._lines
            if structure is self.panels.bridge.linear
            else self.panels.bridge.deck.lines(structure, self.panels)
        ).integral()
        loading = stretches.line + count * (stretches.area < 0)
        live = [
            np.bincount(loading, integral.at(line, stretches.end) - integral.at(line, stretches.start), 2 * count)
            for line in (stretches.line, 0)
        ]
        base, warm = (
            np.zeros(count) if loads is None else self.panels.read(structure.solve(loads))[:, 0]
            for loads in (self._base, self._warming)
        )
        standing = np.array([base + warm, base - warm])
        on_thrust = np.broadcast_to(standing[:, :1], standing.shape)
        effects: Floats = self._live_load * np.reshape(live, (2, 2, 1, count)) + np.array([[standing], [on_thrust]])
        return effects


def _at_own_thrusts(loadings: _Loadings, estimates: Floats) -> Floats:
    """Each loading's effect at the thrust that it causes, from first `estimates` of what it adds to the dead one."""
    bridge = loadings.panels.bridge
    at_thrust = cache(lambda thrust: loadings.on(bridge.structure(thrust)))
    thrusts = bridge.dead_thrust + estimates
    for _ in range(_MOST_WIDENINGS):
        least, most = float(thrusts.min()), float(thrusts.max())
        margin = 0.15 * (most - least) + 0.02 * abs(most - bridge.dead_thrust) + 1e-3 * bridge.dead_thrust
        low, high = max(least - margin, least - 0.5 * abs(least)), most + margin
        middle, radius = (high + low) / 2, (high - low) / 2
        effect, added = _series(at_thrust, middle, radius, loadings.panels).swapaxes(0, 1)
        slope, shares = chebyshev.chebder(added), (thrusts - middle) / radius
        for _ in range(_NEWTON_STEPS):
            shares = shares.clip(-1.0, 1.0)
            misfit = bridge.dead_thrust + chebyshev.chebval(shares, added, tensor=False) - middle - radius * shares
            shares = shares + misfit / (radius - chebyshev.chebval(shares, slope, tensor=False))
        if np.abs(misfit).max() <= _SETTLED * high:
            effects: Floats = chebyshev.chebval(shares, effect, tensor=False)
            return effects
        thrusts = middle + radius * shares
    raise _unsettled()


def _series(at_thrust: Callable[[float], Floats], middle: float, radius: float, panels: PanelEffects) -> Floats:
    """The Chebyshev coefficients of `at_thrust`. Each degree reuses the thrusts of the one before."""
    for degree in _DEGREES:
        shares = np.cos(np.pi * np.arange(degree + 1) / degree)
        values = np.array([at_thrust(thrust) for thrust in (middle + radius * shares).tolist()])
        series: Floats = np.tensordot(np.linalg.inv(chebyshev.chebvander(shares, degree)), values, 1)
        tail = np.abs(series[-1])
        if (tail[0] <= _SETTLED * panels.sizes(values[:, 0])).all() and tail[1].max() <= _SETTLED * (middle + radius):
            return series
    raise _unsettled()


def _unsettled() -> Refusal:
    message = "The cable's thrust did not settle for the envelope. Check the size of the loads against the dead load."
    return Refusal("not-converged", message, "/envelope")
