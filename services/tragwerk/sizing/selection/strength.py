"""The states in which a beam's cross-section, its stability and its deflection are checked."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from tragwerk.codes import Standard, States
from tragwerk.codes.states import LoadedBeam
from tragwerk.mechanics import polynomials
from tragwerk.mechanics.arrays import Floats, Ints
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.sizing.combinations.scenarios import Places, Scenarios
from tragwerk.sizing.deflection import worst_deflections
from tragwerk.sizing.free_ends import FreeEndedBeam
from tragwerk.sizing.segments import FreeEnds, Segments, lateral_buckling_columns, sampled


class Peaks(NamedTuple):
    """(points, candidates, pieces): the forces at each piece's ends, and wherever moment or shear turns within it."""

    moment: Floats
    shear: Floats
    at: Floats


def find_peaks(moments: Piecewise) -> Peaks:
    pieces, moment = moments.pieces, moments.coefficients
    if not moment[-1].any():
        moment = moment[:-1]
    shear = polynomials.derivative(moment)
    unit = polynomials.scaled(shear, pieces.length)
    turns = [polynomials.unit_roots(unit), polynomials.unit_roots(polynomials.derivative(unit))]
    start = np.zeros((1, *moment.shape[1:]))
    offset = np.concatenate([start, *turns, start + 1]) * pieces.length
    return Peaks(polynomials.evaluate(moment, offset), polynomials.evaluate(shear, offset), pieces.start + offset)


def section_states(peaks: Peaks, pieces: Pieces, scenarios: Scenarios, spans: Floats) -> tuple[States, Places]:
    """The forces that act together at each peak. `spans` has the length of each span."""
    points, candidates, _ = peaks.at.shape
    moment, shear, at = (values.transpose(2, 0, 1).reshape(-1, candidates) for values in peaks)
    row = pieces.line.repeat(points)[:, None]
    states = States(My=moment, Vz=shear, duration=scenarios.duration[row], span=spans[scenarios.span[row]])
    return states, Places(scenarios, row, at)


def member_states(
    moments: Piecewise,
    peaks: Peaks,
    scenarios: Scenarios,
    segments: Segments,
    standard: Standard,
    load_height: float,
    ends: FreeEnds,
    whole: Sequence[tuple[slice, LoadedBeam]],
) -> tuple[States, Places]:
    """One state for each row and each segment in its span. No piece reaches across a restraint.

    `whole` has the segments of each beam that buckles as a whole, and that beam with a loading for each row.
    """
    pieces = moments.pieces
    segment = segments.pieces.start.searchsorted(pieces.start + pieces.length / 2) - 1
    begins = np.ones(len(pieces), dtype=bool)
    begins[1:] = (segment[1:] != segment[:-1]) | (pieces.line[1:] != pieces.line[:-1])
    lines = Pieces(begins.cumsum() - 1, pieces.start, pieces.length)
    row, segment = pieces.line[begins, None], segment[begins]

    sizes = np.abs(peaks.moment)
    peak = lines.reduce(np.maximum, sizes.max(axis=0))
    reached = sizes >= lines.per_piece(peak) * (1 - 1e-9)
    at = lines.reduce(np.minimum, np.where(reached, peaks.at, np.inf).min(axis=0))
    shapes = sampled(Piecewise(lines, moments.coefficients))
    columns = lateral_buckling_columns(standard, shapes, peak, segments, segment, load_height, ends.take(segment))
    by_state: dict[str, Any] = {name: np.atleast_2d(values).T for name, values in columns.items()}
    if whole:
        by_state |= {"whole_beam": np.full(row.shape, None), "loading": _first_alike(scenarios.factors)[row]}
        for some, beam in whole:
            by_state["whole_beam"][(some.start <= segment) & (segment < some.stop)] = beam
    return States(My=peak.T, duration=scenarios.duration[row], **by_state), Places(scenarios, row, at.T)


def _first_alike(factors: Floats) -> Ints:
    """For each row, the first with the same factors: a pattern is checked in several spans, but buckles once."""
    first: dict[bytes, int] = {}
    return np.array([first.setdefault(row.tobytes(), number) for number, row in enumerate(factors)])


def loaded_beams(
    beams: Sequence[FreeEndedBeam], by_case: Piecewise, factors: Floats, to_candidates: Floats, load_height: float
) -> list[tuple[slice, LoadedBeam]]:
    """The beams with free ends under each row of `factors`. `to_candidates` is (cases, candidates)."""
    found = []
    for each in beams:
        moments, shears = (
            np.tensordot(factors, values * to_candidates[..., None], axes=1) for values in each.sample(by_case)
        )
        found.append((each.segments, LoadedBeam(each.beam, moments, shears * load_height)))
    return found


def deflection_states(
    deflections: Piecewise, scenarios: Scenarios, lengths: Floats, *, sampled: bool
) -> tuple[Floats, Floats, Places]:
    """(1, candidates): the worst deflection of all rows, and its limiting length. `lengths` are the `limit_lengths`."""
    pieces = deflections.pieces
    unit = polynomials.scaled(deflections.coefficients, pieces.length)
    together = Pieces(np.zeros_like(pieces.line), pieces.start, pieces.length)
    worst = worst_deflections(unit, lengths[:, scenarios.span[pieces.line]], together, sampled=sampled)
    at = pieces.start[worst.piece] + worst.share * pieces.length[worst.piece]
    return worst.size.T, worst.length.T, Places(scenarios, pieces.line[worst.piece].T, at.T)
