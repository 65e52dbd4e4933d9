"""The few patterns of variable load among which the worst one for a span must be.

A check is a convex function of the span's diagram, so it peaks at a corner of the set of all diagrams. On rigid
supports every load to the left of a span bends it into one and the same shape, only by more or less, and so does every
load to the right. That leaves four corners, each with the span's own loads on or off, however many spans there are.
On springs the other spans' loads set both end moments freely, and the corners are those of a polygon.
"""

from itertools import product

import numpy as np

from tragwerk.beams.layout import BeamLayout
from tragwerk.mechanics.arrays import Flags, Floats
from tragwerk.sizing.combinations.beam_cases import FIRST_PART, BeamCases
from tragwerk.sizing.combinations.patterns import all_patterns
from tragwerk.sizing.selection.effects import SolvedCases
from tragwerk.wire.context import Context

_FEW_PARTS = 3
_NO_EFFECT = 1e-13


def span_patterns(
    cases: BeamCases, layout: BeamLayout, effects: SolvedCases, context: Context, *, on_springs: bool
) -> list[Flags]:
    """For each span (patterns, parts): which parts act. They serve every candidate of `effects`."""
    free = np.flatnonzero(cases.free)
    if len(free) <= _FEW_PARTS:
        return [_with_whole_cases(all_patterns(len(free)), cases)] * len(layout.spans)
    moment, bending = effects.results.moment[free], effects.bending[free]
    parts = [part for part in cases.parts if part.span is not None]
    context.limits.require("work", moment.coefficients.shape[2] * len(layout.spans) * len(parts) ** (1 + on_springs))
    homes, nodes = np.array([part.span for part in parts]), np.array(layout.nodes)
    # The cases of one group never act together, so on a span they can be on and off as one.
    firsts: dict[str | int, int] = {}
    slots = np.array([firsts.setdefault(cases.cases[part.case].group or part.case, part.case) for part in parts])
    patterns = []
    for span, ends in enumerate(layout.spans):
        joints = nodes[layout.bounds[span] : layout.bounds[span + 1] + 1]
        samples = joints[:-1] + np.diff(joints) * [[0.25], [0.75]]
        shapes = bending.at(span, samples.ravel())
        left, right = (_signs(shapes * side[:, None, None]) for side in (homes < span, homes > span))
        corners = [left * first + right * second > 0 for first, second in product((1, -1), repeat=2)]
        if on_springs:
            corners.append(_polygon(moment.at(span, np.array(ends))) & (homes != span))
        others, own = distinct(np.concatenate(corners)), np.flatnonzero(homes == span)
        distinct_slots, slot = np.unique(slots[own], return_inverse=True)
        context.limits.require("work", 2 ** len(distinct_slots) * others.size * len(layout.spans), "/beam/loads")
        varied = others[None].repeat(2 ** len(distinct_slots), axis=0)
        varied[..., own] = all_patterns(len(distinct_slots))[:, None, slot]
        patterns.append(_with_whole_cases(varied.reshape(-1, len(parts)), cases))
    return patterns


def _with_whole_cases(patterns: Flags, cases: BeamCases) -> Flags:
    """Patterns over the parts on single spans, as patterns over all parts."""
    acting = np.ones((len(patterns), len(cases.parts)), dtype=bool)
    acting[:, cases.free[FIRST_PART:]] = patterns
    return acting


def distinct(rows: Flags) -> Flags:
    """Each row once, in the order of first appearance."""
    if len(rows) == 1:
        return rows
    return rows.take(list({row.tobytes(): index for index, row in enumerate(rows)}.values()), axis=0)


def _signs(shapes: Floats) -> Floats:
    """(beams, parts), from deflections (parts, beams, samples) that are multiples of one shape."""
    sizes = np.abs(shapes).max(axis=0)
    values = shapes[:, np.arange(len(sizes)), sizes.argmax(axis=1)]
    signs: Floats = (np.sign(values) * (np.abs(values) > _NO_EFFECT * sizes.max(axis=1))).T
    return signs


def _polygon(end_moments: Floats) -> Flags:
    """(corners, parts), from (parts, beams, 2): for each direction between two sides, the parts that push along it."""
    angles = np.arctan2(end_moments[..., 1], end_moments[..., 0]).T
    turns = np.sort((angles + np.pi / 2) % np.pi, axis=1)
    widths = np.diff(turns, axis=1, append=turns[:, :1] + np.pi)
    pushes = np.cos(angles[:, None] - (turns + widths / 2)[..., None])[widths > 1e-9] > 0
    return np.concatenate([pushes, ~pushes])
