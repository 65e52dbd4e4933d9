"""The permanent loads that act beside the traffic."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from tragwerk.bridges.request import BridgeEffect
from tragwerk.mechanics.arrays import Floats
from tragwerk.mechanics.piecewise import Piecewise
from tragwerk.wire.context import Context

_ROWS = {"permanent": 0, "surfacing": 1}
_MOST_NAMED = 8


class PermanentLoads(NamedTuple):
    """What two load cases cause: the actions `permanent` and `surfacing`."""

    force: Callable[[str], Piecewise]
    """The diagram of one of `N` … `Mz`, with a line for each member and the two cases as its batch."""
    effects: Callable[[Sequence[BridgeEffect]], Floats]
    """The values of a request's effects. Shape: (2, effects)."""
    round_off: float
    """The size below which a force is round-off."""


class PermanentFactors(NamedTuple):
    """The factors on `permanent` and on `surfacing`; or one, on their sum."""

    unfavourable: tuple[float, ...]
    favourable: tuple[float, ...]

    def adverse(self, values: Floats) -> Floats:
        """The greatest factored sum of the two cases' `values`, which are along the first axis."""
        cases = values if len(self.unfavourable) > 1 else values.sum(axis=0)[None]
        factored = zip(cases, self.unfavourable, self.favourable, strict=True)
        return np.asarray(sum(np.maximum(high * case, low * case) for case, high, low in factored))


def permanent_rows(
    stated: Sequence[tuple[str | None, str | int | None]], names: Sequence[str], context: Context, and_variable: bool
) -> list[int]:
    """For loads with this action and group, the case of `PermanentLoads`; −1 and a warning for those of neither.

    With `and_variable`, the first case has all lasting loads, and the second all others.
    """
    if and_variable:
        return [int(action is not None and action not in _ROWS) for action, _ in stated]
    rows = [_ROWS.get(action or "", -1) for action, _ in stated]
    if ignored := [name for name, row in zip(names, rows, strict=True) if row < 0]:
        more = f" and {len(ignored) - _MOST_NAMED:,} more" * (len(ignored) > _MOST_NAMED)
        message = "Only loads whose 'action' is 'permanent' or 'surfacing' act beside the traffic. Left out:"
        context.warn("loads-ignored", f"{message} {', '.join(ignored[:_MOST_NAMED])}{more}.")
    groups = [str(group) for (_, group), row in zip(stated, rows, strict=True) if row >= 0 and group is not None]
    if len(set(groups)) < len(groups):
        context.warn("field-unused", "A load's 'group' has no effect here: all permanent loads act together.")
    return rows
