"""What a package answers."""

from typing import Any

from tragwerk.wire.base import Output, Response


class ItemAnswer(Output, kw_only=True):
    """The answer to one item."""

    status: int
    """The HTTP status that the item's route would give."""
    passes: bool
    """Whether the item was answered, and no check in it fails."""
    response: Any
    """The route's response, in the item's own units, or the problem document with which it was refused."""
    request: Any
    """The request with its carried reactions written out as loads, which repeats the item alone; null without such."""


class PackageResponse(Response, kw_only=True):
    """The answers to all items. Each has its own units and warnings."""

    passes: bool
    """Whether every item passes."""
    items: dict[str, ItemAnswer]
    """The answers by id, in the order of the request."""
