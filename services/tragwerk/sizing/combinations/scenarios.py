"""Combinations and span patterns, as rows of factors over the load cases. Each row is checked in one span."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tragwerk.codes.combinations import Combination
from tragwerk.mechanics.arrays import Flags, Floats, Ints, ranges
from tragwerk.mechanics.pieces import Pieces
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.sizing.combinations.beam_cases import FIRST_PART
from tragwerk.sizing.combinations.span_patterns import distinct
from tragwerk.wire.context import Context


@dataclass(frozen=True)
class Scenarios:
    """Arrays over the rows, in order of span."""

    factors: Floats
    """(rows, cases)."""
    span: Ints
    duration: Ints

    def take(self, rows: Iterable[int]) -> "Scenarios":
        chosen = sorted(set(rows))
        return Scenarios(self.factors[chosen], self.span[chosen], self.duration[chosen])

    def diagrams(self, by_case: Piecewise, to_candidates: Floats) -> Piecewise:
        """A line for each row, with the candidates as the batch."""
        whole = by_case.pieces
        if whole.uncut:
            row, piece = np.arange(len(self.span)), self.span
        else:
            row, rank = ranges((whole.last - whole.first + 1)[self.span])
            piece = whole.first[self.span[row]] + rank
        parts = by_case.coefficients.take(piece, axis=-1) * self.factors[row].T[:, None]
        if parts.shape[2] == 1:
            coefficients = to_candidates.T @ parts[:, :, 0]
        else:
            coefficients = np.einsum("kc,dkci->dci", to_candidates, parts)
        return Piecewise(Pieces(row, whole.start[piece], whole.length[piece]), coefficients)


class Places(NamedTuple):
    """For the states of a check, as (states, 1) or (states, candidates): the row of `scenarios`, and the position."""

    scenarios: Scenarios
    row: Ints
    at: Floats

    def find(self, state: int, column: int) -> tuple[int, float]:
        row, at = (values[state, column if values.shape[1] > 1 else 0] for values in (self.row, self.at))
        return int(row), float(at)


def patterned(combinations: Sequence[Combination], patterns: Sequence[Flags], context: Context) -> Scenarios:
    """Every combination in every pattern of every span."""
    by_combination = np.array([combination.factors for combination in combinations])
    context.limits.require("work", by_combination.size * sum(map(len, patterns)), "/beam")
    acting = by_combination[:, FIRST_PART:] != 0
    blocks: dict[int, tuple[Ints, Flags]] = {}
    for pattern in patterns:
        if id(pattern) not in blocks:
            by_parts = {parts.tobytes(): distinct(pattern & parts) for parts in distinct(acting)}
            each = [by_parts[parts.tobytes()] for parts in acting]
            blocks[id(pattern)] = np.arange(len(each)).repeat([len(rows) for rows in each]), np.concatenate(each)
    chosen, flags = zip(*(blocks[id(pattern)] for pattern in patterns), strict=True)
    combination = np.concatenate(chosen)
    factors = by_combination[combination]
    factors[:, FIRST_PART:] *= np.concatenate(flags)
    span = np.arange(len(chosen)).repeat([len(rows) for rows in chosen])
    return Scenarios(factors, span, np.array([c.duration for c in combinations])[combination])
