"""Supports that must hold a structure down."""

from collections.abc import Callable

import numpy as np

from tragwerk.mechanics.arrays import Floats
from tragwerk.wire.context import Context
from tragwerk.wire.dimensions import FORCE

_ROUND_OFF = 1e-7


def warn_of_uplift(
    place: Callable[[int], str], ultimate: Floats, equilibrium: Floats | None, size: float, context: Context
) -> None:
    """From each support's least upward reaction in the two limit states. `size` is that of the greatest reaction."""
    least = ultimate if equilibrium is None else np.minimum(ultimate, equilibrium)
    noise = _ROUND_OFF * size
    for support in np.flatnonzero(least < -noise).tolist():
        force = context.units.show(-float(least[support]), FORCE)
        why = ", for static equilibrium (EQU)" if least[support] < ultimate[support] - noise else ""
        context.warn("uplift", f"The support at {place(support)} must hold down up to {force}{why}.")
