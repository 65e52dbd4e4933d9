"""What a calculation gets beside its request."""

from dataclasses import dataclass, field
from typing import TypeVar, cast

import msgspec

from tragwerk.mechanics.pieces import SAME_POSITION
from tragwerk.wire.base import Notice
from tragwerk.wire.dimensions import LENGTH
from tragwerk.wire.errors import Refusal, invalid
from tragwerk.wire.limits import Limits
from tragwerk.wire.units import Units

ROUNDED_POSITION = 1e-3
_MOST_WARNINGS_OF_A_KIND = 1000
_Part = TypeVar("_Part", bound=msgspec.Struct)


@dataclass
class Context:
    """The user's units, for messages; the limits; and the warnings gathered so far."""

    units: Units = field(default_factory=Units)
    limits: Limits = field(default_factory=Limits)
    warnings: list[Notice] = field(default_factory=list)
    json_only: bool = False
    """Whether the answer is only going to be encoded."""
    _said: dict[str, set[str]] = field(default_factory=dict, repr=False)

    def warn(self, code: str, message: str) -> None:
        """Add a warning, unless the same one is there already. `code` is a key of `warning_codes.WARNING_CODES`."""
        said = self._said.setdefault(code, set())
        if len(said) == _MOST_WARNINGS_OF_A_KIND:
            message = f"There are more warnings of this kind than the {_MOST_WARNINGS_OF_A_KIND} listed."
        if message not in said and len(said) <= _MOST_WARNINGS_OF_A_KIND:
            said.add(message)
            self.warnings.append(Notice(code=code, message=message))

    def finished(self, part: _Part) -> _Part:
        """A large part of the answer in the user's units, for a `CONVERTED` field. It must not be read again.

        Where only JSON is wanted it is encoded at once, so that its many objects are freed while still in the cache.
        """
        return cast("_Part", msgspec.Raw(msgspec.json.encode(part))) if self.json_only else part

    def position(self, at: float, end: float, pointer: str, *, start: float = 0.0, of: str = "the beam") -> float:
        """A position between `start` and `end`. A rounded figure just past an end moves to it; more is refused."""
        length = end - start
        nearest = start if at - start < end - at else end
        if abs(at - nearest) <= SAME_POSITION * length:
            return nearest
        if start < at < end:
            return at
        given, first, last = (self.units.show(value, LENGTH) for value in (at, start, end))
        if abs(at - nearest) > ROUNDED_POSITION * length * (1 + SAME_POSITION):
            raise invalid(pointer, f"{given} lies off {of}, which runs from {first} to {last}.")
        self.warn("position-moved", f"{pointer}: {given} lies just off {of} and was moved to its end.")
        return nearest

    def backward_load(self, start: float, end: float, pointer: str, *, end_given: bool) -> Refusal:
        """The refusal of the distributed load at `pointer`, which has no extent or runs from right to left."""
        first, last = (self.units.show(at, LENGTH) for at in (start, end))
        message = f"The load runs from {first} to {last}, but its 'end' must lie beyond its 'start'."
        return invalid(f"{pointer}/{'end' if end_given else 'start'}", message)
