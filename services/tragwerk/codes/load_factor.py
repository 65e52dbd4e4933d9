"""The greatest factor on a load at which checks pass: a member's capacity, and a bridge's rating."""

from collections.abc import Callable

import numpy as np

from tragwerk.codes.results import PASSES_UP_TO
from tragwerk.mechanics.arrays import Floats

_WIDEST = 1e9
"""A load that passes at this multiple of the first guess never fails, and one that fails at its inverse always does."""
_LONGEST_STEP = 1e3
_MOST_STEPS = 200


def greatest_factor(utilization: Callable[[Floats], Floats], guess: Floats, tolerance: float = 1e-6) -> Floats:
    """For each of many loads, a factor that passes while one greater by the share `tolerance` fails.

    `utilization` takes one factor for each load, and gives each load's largest utilization; infinite or NaN counts as
    failing. It may jump, but must not pass again above a factor that fails. The search begins at the positive `guess`.
    The factor is 0 where both the guess and no load at all fail, and infinite where nothing fails.

    Each step is a secant's, so a utilization that is linear in the factor takes four calls.
    """

    def excess_at(factor: Floats) -> Floats:
        return np.nan_to_num(utilization(factor), nan=np.inf, posinf=np.inf) - PASSES_UP_TO

    at_rest, excess = excess_at(np.zeros_like(guess)), excess_at(guess)
    before, last = (np.zeros_like(guess), at_rest), (guess, excess)
    low, high = np.where(excess <= 0, guess, 0.0), np.where(excess <= 0, np.inf, guess)
    hopeless, widths = (at_rest > 0) & (excess > 0), [np.full(guess.shape, np.inf)] * 3
    for _ in range(_MOST_STEPS):
        open_ = ~hopeless & (high > low * (1 + tolerance)) & (low < guess * _WIDEST) & (high > guess / _WIDEST)
        if not open_.any():
            break
        widths = [*widths[-3:], high - low]
        trial = _next_trial(before, last, low, high, tolerance, stalled=widths[-1] > widths[0] / 2)
        trial = np.where(open_, trial, low)
        excess = excess_at(trial)
        low, high = np.where(open_ & (excess <= 0), trial, low), np.where(open_ & (excess > 0), trial, high)
        before, last = last, (trial, excess)
    return np.where(np.isinf(high), np.inf, low)


def _next_trial(
    before: tuple[Floats, Floats],
    last: tuple[Floats, Floats],
    low: Floats,
    high: Floats,
    tolerance: float,
    *,
    stalled: np.ndarray,
) -> Floats:
    """Where the secant through the last two trials reaches 1; the middle where that makes no headway."""
    (x0, y0), (x1, y1) = before, last
    with np.errstate(all="ignore"):
        secant = x1 - y1 * (x1 - x0) / (y1 - y0)
        # Aiming a little past the root, away from the last trial, closes the bracket from its other side.
        secant *= 1 + np.where(y1 <= 0, 0.4, -0.4) * tolerance
        usable = (secant > low) & (secant < high) & np.isfinite(y0) & ~stalled
        middle = np.where(low > 0, np.sqrt(low * high), high / 8)
        outward = np.where(usable, np.minimum(secant, low * _LONGEST_STEP), low * _LONGEST_STEP)
    return np.where(np.isinf(high), outward, np.where(usable, secant, middle))
