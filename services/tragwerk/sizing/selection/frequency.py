"""The check of a floor beam's first natural frequency."""

import numpy as np

from tragwerk.beams.layout import BeamLayout
from tragwerk.beams.request import Beam
from tragwerk.codes import Standard
from tragwerk.codes.results import Check
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.sizing.selection.effects import BeamEffects
from tragwerk.sizing.selection.request import SelectionRequest
from tragwerk.vibration.beams import vibrating_beam, weights_of
from tragwerk.wire.context import Context

FREQUENCY_CHECK = "frequency"
_WORK_PER_BEAM, _WORK_PER_MEMBER = 20_000, 5_000


class BeamFrequencies:
    """The first frequencies of a beam's candidates, each found when it is first needed."""

    def __init__(
        self, request: SelectionRequest, beam: Beam, layout: BeamLayout, effects: BeamEffects, context: Context
    ) -> None:
        self._minimum, self._layout, self._effects, self._context = (
            request.minimum_frequency or 0.0,
            layout,
            effects,
            context,
        )
        self._weights = weights_of(beam, layout, request.mass_factors or {}, context)
        self._known: dict[int, float] = {}

    def check(self, standard: Standard, which: Ints, *, roughly: bool) -> Check:
        """The check of these candidates. `roughly`, it may be too favourable, but needs no solution."""
        found = (
            self._upper_bounds(which) if roughly and self._known else np.array([self._of(c) for c in which.tolist()])
        )
        return standard.frequency(FREQUENCY_CHECK, found[None], self._minimum)

    def _of(self, candidate: int) -> float:
        if candidate not in self._known:
            each = _WORK_PER_BEAM + _WORK_PER_MEMBER * len(self._layout.nodes)
            self._context.limits.require("work", each * (len(self._known) + 1), "/minimum_frequency")
            stiffness, weight = self._effects.stiffness(candidate), float(self._effects.weights[candidate])
            assert stiffness is not None
            beam = vibrating_beam(self._layout, stiffness, self._weights, weight, self._context)
            self._known[candidate] = float(beam.modes(1).frequencies[0])
        return self._known[candidate]

    def _upper_bounds(self, which: Ints) -> Floats:
        """By Rayleigh's quotient in the mode of the last candidate that was solved."""
        effects, (last, frequency) = self._effects, next(reversed(self._known.items()))
        stiffer = np.fmax(effects.EI[which] / effects.EI[last], effects.GA[which] / effects.GA[last])
        if any(support.stiffness for support in self._layout.supports):
            stiffer = np.maximum(stiffer, 1.0)
        lighter = np.fmin(effects.weights[which] / effects.weights[last], 1.0)
        # The margin covers the error of the frequency itself.
        return np.asarray(1.0001 * frequency * np.sqrt(stiffer / lighter))
