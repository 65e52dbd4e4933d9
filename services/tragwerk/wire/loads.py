"""What the loads of all requests share."""

from typing import Annotated, TypeVar

from msgspec import Meta, structs

from tragwerk.codes.combinations import Category, LoadAction
from tragwerk.wire.base import Id, Input

Label = Annotated[str, Meta(max_length=200)]
_POSITIONS = ("at", "start", "end")


class Load(Input, kw_only=True):
    """A load of any kind."""

    label: Label | None = None
    """The load's name or derivation, which reports print. It has no effect on any figure."""


class CharacteristicLoad(Load, kw_only=True):
    """A load on a single beam or column, which says by itself how it is combined."""

    action: LoadAction | None = None
    """What causes the load. Limit-state codes need it; elsewhere loads are summed as given."""
    category: Category | None = None
    """The category for a selection's ψ factors: an imposed load's use, `A` (default) to `H`, or `high` for snow."""
    case: Id | None = None
    """The load's case. In a selection the loads of a case act together, and apart from others of their action."""
    group: Id | None = None
    """The load's group. In a selection at most one load or `case` of a group acts, as with pressure and suction."""


LoadT = TypeVar("LoadT", bound=Load)


def scaled(load: LoadT, factor: float) -> LoadT:
    """The same load in the same place, `factor` times as large."""
    sizes = {name: size for name, size in structs.asdict(load).items() if isinstance(size, float)}
    return structs.replace(load, **{name: factor * size for name, size in sizes.items() if name not in _POSITIONS})
