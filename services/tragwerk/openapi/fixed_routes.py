"""What the routes outside the table send and answer."""

from typing import Any

from msgspec import Struct


class Health(Struct, kw_only=True):
    """The service can calculate."""

    status: str
    """The state of the service: `ok`."""
    version: str
    """The version of the service."""


class BatchLine(Struct, kw_only=True, forbid_unknown_fields=True):
    """One line of a batch."""

    id: str | int | None = None
    """The line's name, which the answer repeats. The default is the line's number."""
    path: str
    """The calculation's route, such as `/v1/sections/select`."""
    request: dict[str, Any]
    """The request of that route."""
    meta: Any = None
    """The caller's own data, any JSON, such as the parameters of a study. The answer repeats it."""
    pick: dict[str, str] | None = None
    """The values to keep: names, each with a JSON Pointer into the response. `response` then holds only these."""


class BatchAnswerLine(Struct, kw_only=True, omit_defaults=True):
    """One line of a batch's answer."""

    id: str | int
    """The `id` of the line that this answers."""
    status: int
    """The HTTP status that the route would have answered."""
    meta: Any = None
    """The `meta` of the line that this answers, if it has one."""
    response: dict[str, Any]
    """The route's response or the values picked from it, or else a problem document."""
