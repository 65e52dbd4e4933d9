"""What a request's address says: its route and its parameters."""

from urllib.parse import parse_qsl, unquote

from tragwerk.calculations import ROUTES
from tragwerk.openapi import FORMS
from tragwerk.wire.errors import Refusal, did_you_mean, invalid, quoted, token

BATCH = "/v1/batch"
_PATHS = [*(row.path for row in ROUTES), BATCH, "/health", "/metrics", *FORMS, "/docs"]


def parameters(raw_path: bytes, query: bytes, template: str = "") -> dict[str, str]:
    """The query's parameters, and the one that the route's path may end in."""
    prefix, _, name = template.removesuffix("}").partition("{")
    try:
        pairs = parse_qsl(query.decode(), keep_blank_values=True, errors="strict")
        if name:  # The router tidies slashes, which belong to the name here.
            pairs.append((name, unquote(raw_path.decode(), errors="strict").partition(prefix)[2]))
    except UnicodeDecodeError:
        raise Refusal("malformed-request", "The address is not percent-encoded UTF-8.") from None
    found: dict[str, str] = {}
    for key, value in pairs:
        if key in found:
            raise invalid(f"/{token(key)}", f"The parameter {quoted(key)} is given twice. Separate a list by commas.")
        found[key] = value
    return found


def unknown_path(path: str) -> Refusal:
    hint = did_you_mean(path, _PATHS) or " /openapi.json lists them all."
    return Refusal("not-found", f"There is no route {quoted(path)}.{hint}")
