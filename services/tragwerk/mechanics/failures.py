"""Why the engine gives no answer."""

from collections.abc import Sequence
from typing import Literal

from tragwerk.mechanics.arrays import Floats

Cause = Literal["mechanism", "slack", "lift-off", "releases", "torque", "couple", "stray-load", "buckling", "precision"]


class Unstable(Exception):
    """The structure cannot carry its load.

    | cause | what happened |
    | --- | --- |
    | `mechanism` | it moves without strain, as `shape` (nodes, 6) |
    | `slack` | it does so once the one-way `members` have gone slack |
    | `lift-off` | it does so once it has lifted from the one-way supports at `nodes` |
    | `releases` | the releases of `members` let them move between their nodes |
    | `torque` | `members` that are free to spin are twisted |
    | `couple` | a couple acts on `nodes` that are free to turn |
    | `stray-load` | a load acts on `nodes` that no member reaches |
    | `buckling` | the load is past the buckling load, of `members` between their nodes if any are named |
    | `precision` | its stiffnesses differ so much that no digit would be right |
    """

    def __init__(
        self,
        cause: Cause,
        *,
        shape: Floats | None = None,
        nodes: Sequence[int] = (),
        members: Sequence[int] = (),
        case: int | None = None,
    ) -> None:
        super().__init__(cause)
        self.cause = cause
        self.shape = shape
        self.nodes = nodes
        self.members = members
        self.case = case


class NotConverged(Exception):
    """An iteration did not settle. The message says which."""


class TooMuchWork(Exception):
    """The working arrays would hold more `numbers` than the model allows."""

    def __init__(self, numbers: int) -> None:
        super().__init__(numbers)
        self.numbers = numbers
