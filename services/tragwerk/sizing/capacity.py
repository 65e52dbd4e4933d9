"""What chosen sections may carry: the greatest factor on some of their loads."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tragwerk.codes import PASSES_UP_TO
from tragwerk.codes.load_factor import greatest_factor
from tragwerk.mechanics.arrays import Floats
from tragwerk.wire.base import Output
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import Number
from tragwerk.wire.errors import Refusal

_TOLERANCE = 5e-4
_NO_VERDICT = ("unstable-structure", "not-converged", "not-covered")
"""The refusals with which greater loads can meet. Nothing is shown to pass there."""


class Capacity(Output, kw_only=True):
    """How much of the loads that `capacity_of` names the answer's sections may carry. The others stay as given."""

    factor: Number | None
    """The greatest factor on those loads at which all checks pass, to 0.1 %; 0 if none passes, null if none fails."""
    governing: str | None
    """The check that fails just above it. `stability` is that of a whole frame; a refusal's code, such as
    `not-covered`, says that the checks end there."""


class Worst(NamedTuple):
    """The most utilized check under one set of loads."""

    utilization: float
    check: str | None
    member: str | None = None


def find_capacity(worst_at: Callable[[float], Worst], what: str, context: Context) -> tuple[float | None, Worst]:
    """The greatest factor that passes, and what fails above it. `what` names the loads in a warning."""
    tried: dict[float, Worst] = {}

    def utilization(factors: Floats) -> Floats:
        factor = float(factors[0])
        try:
            tried[factor] = worst_at(factor)
        except Refusal as refusal:
            if refusal.code not in _NO_VERDICT:
                raise
            tried[factor] = Worst(math.inf, refusal.code)
        return np.array([tried[factor].utilization])

    factor = float(greatest_factor(utilization, np.ones(1), _TOLERANCE)[0])
    if math.isinf(factor):
        return None, Worst(0.0, None)
    if not factor:
        context.warn("dead-load-exceeds-capacity", f"Nothing is left for {what}: the other loads use up the capacity.")
    failing = (each for each, worst in tried.items() if each >= factor and not worst.utilization <= PASSES_UP_TO)
    return factor, tried[min(failing)]
