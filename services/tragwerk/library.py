"""The calculations as a Python function, without a server."""

import json
import re
from base64 import b64encode
from collections.abc import Mapping
from typing import Any

import msgspec

from tragwerk import calculations
from tragwerk.wire.errors import Refusal, did_you_mean, invalid, quoted
from tragwerk.wire.routes import Calculation, Lookup, Route


def calculate(name: str, request: Mapping[str, Any]) -> dict[str, Any]:
    """Answer a request in this process, exactly as the service does.

    Args:
        name: The calculation's name in the SDK, such as `sections.select`, or its path. Look-ups such as
            `profiles.get` serve too, with their parameters as the request.
        request: JSON data in the request's own units. NumPy's numbers and arrays may stand in it.

    Returns:
        The response as JSON data, in the same units. Read its `warnings`.

    Raises:
        Refusal: The request cannot be answered.
    """
    route = find_route(name)
    if isinstance(route, Calculation):
        response = route.answer(_as_json(request))
    elif isinstance(route, Lookup):
        response = msgspec.json.encode(route.run(_as_parameters(json.loads(_as_json(request)))))
    else:
        raise invalid("", f"{route.path} reads or writes a file. Call it through the SDK's Client.local().")
    answer: dict[str, Any] = msgspec.json.decode(response)
    return answer


def find_route(name: str) -> Route:
    """The route with this path, with or without `/v1`, or with this name in the SDK."""

    def words(text: str) -> list[str]:
        # Git Bash turns an argument that starts with a slash into a path below its own folder.
        return re.split(r"[/._-]", re.sub(r"^(.*/)?v1/", "", text).strip("/").lower())

    wanted = words(name)
    for route in calculations.routes_near(wanted[0]):
        if wanted in (words(route.name), words(route.path)):
            return route
    hint = did_you_mean(".".join(wanted), [route.name for route in calculations.ROUTES])
    raise Refusal("not-found", f"There is no route {quoted(name)}.{hint or ' To list them: tragwerk example'}")


def _as_json(request: object) -> bytes:
    """By the standard library, which writes NaN as such, so that it is refused. msgspec would write null."""

    def plain(value: Any) -> Any:
        if isinstance(value, Mapping):
            return dict(value)
        if isinstance(value, bytes):
            return b64encode(value).decode()
        if hasattr(value, "tolist"):
            return value.tolist()
        raise TypeError(f"it holds a {type(value).__name__}")

    try:
        return json.dumps(request, default=plain).encode()
    except (TypeError, ValueError, RecursionError) as error:
        raise Refusal("malformed-request", f"The request is not JSON data: {error}.") from None


def _as_parameters(request: Any) -> dict[str, str]:
    def as_text(value: Any) -> str:
        if isinstance(value, list):
            return ",".join(map(as_text, value))
        return value if isinstance(value, str) else json.dumps(value)

    if not isinstance(request, dict):
        raise invalid("", "Expected an object of the look-up's parameters.")
    return {name: as_text(value) for name, value in request.items() if value is not None}
