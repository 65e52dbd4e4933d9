"""The extremes under a live load on the adverse parts of each influence line.

At a given thrust Melan's theory is linear, and the thrust H only ties the ends of each link of the cable by the
stiffness H / width. In the modes of the links' flexibility, with eigenvalues λ, a change ΔH of the thrust therefore
takes the share ΔH / (1 + ΔH λ) of each mode's force away (Woodbury's identity). So the lines of the dead state give
every loading's effect at any thrust, and each loading is solved for its own thrust without another factorisation.
"""

import numpy as np

from tragwerk.bridges.suspension.effects import PanelEffects
from tragwerk.bridges.suspension.loading import warming
from tragwerk.bridges.suspension.request import SuspensionLiveLoad
from tragwerk.bridges.suspension.response import SuspensionBounds, SuspensionEnvelope, SuspensionEnvelopePoint
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.effects import LoadEffects, deflection
from tragwerk.mechanics.loads import Loads
from tragwerk.mechanics.many_lines import ManyLines, in_batches
from tragwerk.mechanics.moving.distributed import LineAreas
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.mechanics.sign_intervals import sign_intervals
from tragwerk.wire.errors import Refusal

_SETTLED = 1e-10
_NEWTON_STEPS = 50


def find_envelope(panels: PanelEffects, asked: SuspensionLiveLoad, base: Loads | None) -> SuspensionEnvelope:
    """The extremes of all effects at the panel points."""
    bridge = panels.bridge
    totals = panels.dead + _Loadings(panels, asked, base).effects().reshape(-1, len(panels))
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
    """Four loadings for each effect: the live load on its line's positive or negative parts, warmer or colder."""

    def __init__(self, panels: PanelEffects, asked: SuspensionLiveLoad, base: Loads | None) -> None:
        self._bridge, self._count, self._live_load = panels.bridge, len(panels), asked.live_load
        bridge, links = panels.bridge, panels.bridge.members["cable"]
        if bridge.request.theory == "elastic":
            links = links[:0]
        # After the panels' effects come the links' relative deflections, each over the root of its width.
        ends, scales = bridge.model.ends[links], bridge.model.chords[links, 0] ** -0.5
        tilts = [
            [deflection(end, s), deflection(start, -s)] for (start, end), s in zip(ends.tolist(), scales, strict=True)
        ]
        effects = LoadEffects([*panels.sums, *tilts])
        self._lines = ManyLines(bridge.linear, effects)
        warm = warming(bridge, asked.temperature) if asked.temperature else None
        standing, warmed = (
            np.zeros(len(effects)) if loads is None else effects.read(bridge.linear.solve(loads))[:, 0]
            for loads in (base, warm)
        )
        self._standing = np.array([standing + warmed, standing - warmed] if asked.temperature else [standing])
        self._modes = None
        if len(links):
            under_links = np.diff(self._lines.ordinates(np.append(ends[:, 0], ends[-1, 1]))) * scales
            self._flexibility, self._modes = np.linalg.eigh(under_links[self._count :])
            self._under_modes = under_links[: self._count] @ self._modes
            # The first row is the cable's thrust.
            self._shared = LineAreas(self._along(np.append(0, np.arange(self._count, len(effects)))))

    def effects(self) -> Floats:
        """What each loading adds to its own effect. Shape: (signs, temperatures, effects)."""
        batches = in_batches(np.arange(self._count), self._bridge.deck.count)
        return np.concatenate([self._effects(rows) for rows in batches], axis=-1)

    def _effects(self, rows: Ints) -> Floats:
        intervals = sign_intervals(self._along(rows))
        live = self._live_load * np.array([intervals.areas(1), intervals.areas(-1)])
        own: Floats = live[:, None] + self._standing[:, rows]
        if self._modes is None:
            return own
        live = self._live_load * self._shared.over(intervals)
        shared = live[:, None] + np.hstack([self._standing[:, :1], self._standing[:, self._count :]])[:, None]
        in_modes = shared[..., 1:] @ self._modes
        shares = self._shares(shared[..., 0], in_modes * self._under_modes[0])
        own -= (shares * in_modes * self._under_modes[rows]).sum(axis=-1)
        return own

    def _shares(self, linear: Floats, by_mode: Floats) -> Floats:
        """Each mode's ΔH / (1 + ΔH λ) at the ΔH of each loading, which is `linear` less those shares of `by_mode`."""
        bridge, added = self._bridge, np.zeros(linear.shape)
        slack = -1 / self._flexibility[-1]
        for _ in range(_NEWTON_STEPS):
            kept = 1 / (1 + added[..., None] * self._flexibility)
            taken = by_mode * kept
            misfit = linear - added * taken.sum(axis=-1) - added
            if (np.abs(misfit) <= _SETTLED * (bridge.dead_thrust + np.abs(added))).all():
                shares: Floats = added[..., None] * kept
                return shares
            step = misfit / np.maximum(1 + np.einsum("...k,...k", taken, kept), 0.1)
            if (added + step).min() <= slack:
                # The bridge refuses a thrust at which it is no longer stable, and says why.
                bridge.structure(bridge.dead_thrust + float((added + step).min()))
            added += step
        message = (
            "The cable's thrust did not settle for the envelope. Check the size of the loads against the dead load."
        )
        raise Refusal("not-converged", message, "/envelope")

    def _along(self, rows: Ints) -> Piecewise:
        return self._lines.lines(np.arange(self._bridge.deck.count), rows, of=self._count)
