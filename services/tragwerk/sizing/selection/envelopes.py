"""The envelopes for which a selected beam was checked. The answer holds only their values that govern."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from msgspec import structs

from tragwerk.codes.combinations import Combination
from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.sizing.candidates import resolve_candidates
from tragwerk.sizing.combinations.beam_cases import BeamCases
from tragwerk.sizing.combinations.beam_reactions import extreme_reactions
from tragwerk.sizing.selection.beam import BeamTrial
from tragwerk.sizing.selection.request import SelectionRequest
from tragwerk.sizing.standards import resolve_standard
from tragwerk.wire.context import Context
from tragwerk.wire.resolving import resolve_material
from tragwerk.wire.sections import SectionSpec

_POINTS_IN_ALL = 160
_FINER = np.linspace(-1, 1, 21)
_REFINEMENTS = 4
_SLIGHT = 0.02
"""The share of the greatest value below which a peak is not worth finding."""
_MOST_NUMBERS = 5_000_000


class Envelope(NamedTuple):
    """The greatest and least value over combinations and patterns, with both sides of each jump."""

    x: Floats
    bounds: Floats
    """(2, points)."""
    exact: Floats
    """The positions of the ends of pieces, and of each piece's extremes."""


class BeamEnvelopes(NamedTuple):
    """The forces are those in one profile."""

    moment: Envelope
    shear: Envelope
    deflection: Envelope | None
    """That of the first limit on deflection, if there is one."""


def checked_envelopes(request: SelectionRequest, section: SectionSpec, context: Context) -> BeamEnvelopes | None:
    """Of the request's beam with this section. None if they are too much work to draw."""
    assert request.beam is not None
    material = resolve_material(request.material, "/material")
    standard = resolve_standard(request.code, request.options, material, overstress=request.overstress)
    only = resolve_candidates(structs.replace(request, families=None, profiles=[section]), standard, context)
    trial = BeamTrial(request, request.beam, standard, only, context)
    effects, cases = trial.effects.reference, trial.cases
    points = _POINTS_IN_ALL + 2 * len(_FINER) * len(effects.bending.pieces)
    if points * (6 * cases.count + len(trial.combinations)) > _MOST_NUMBERS:
        return None
    moment = effects.results.moment * (effects.to_forces[..., None] / request.count)
    deflection = None
    if limit := next(iter(trial.limits.values()), None):
        deflection = _envelope(effects.bending * effects.to_deflections[..., None], cases, limit.combinations)
    forces = (_envelope(diagram, cases, trial.combinations) for diagram in (moment, moment.derivative()))
    return BeamEnvelopes(next(forces), next(forces), deflection)


def _envelope(by_case: Piecewise, cases: BeamCases, combinations: Sequence[Combination]) -> Envelope:
    pieces = by_case.pieces

    def bounds(piece: Ints, share: Floats) -> Floats:
        values = polynomials.evaluate(by_case.coefficients[:, :, 0, piece], share * pieces.length[piece])
        greatest, least = (extreme_reactions(values, cases, combinations, sign) for sign in (1, -1))
        return np.array([greatest.max(axis=0), least.min(axis=0)])

    every = np.arange(len(pieces))[:, None]
    steps = max(_POINTS_IN_ALL // len(pieces), 6)
    even = np.tile(np.linspace(0, 1, steps + 1), (len(pieces), 1))
    sampled, peaks = bounds(every, even), []
    for side, worst in enumerate((np.argmax, np.argmin)):
        peak = even[every, worst(sampled[side], axis=1)[:, None]]
        for refinement in range(_REFINEMENTS):
            near = (peak + _FINER / steps / 10**refinement).clip(0, 1)
            peak = near[every, worst(bounds(every, near)[side], axis=1)[:, None]]
        peaks.append(np.where(np.abs(bounds(every, peak)[side]) > _SLIGHT * np.abs(sampled).max(), peak, 0.0))
    shares = np.sort(np.hstack([even, *peaks]), axis=1)
    piece, column = np.nonzero(np.diff(shares, axis=1, prepend=-1) > 0)
    share = shares[piece, column]

    def position(piece: Ints, share: Floats) -> Floats:
        # Rounded, so that one piece ends exactly where the next begins.
        return np.asarray(pieces.start[piece] + share * pieces.length[piece]).round(10)

    exact = position(every, np.hstack([even[:, [0, -1]], *peaks]))
    return Envelope(position(piece, share), bounds(piece, share), np.unique(exact))
