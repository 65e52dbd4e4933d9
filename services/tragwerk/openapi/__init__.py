"""The OpenAPI document, and the field descriptions from which it is built."""

from collections.abc import Callable
from typing import Any

from tragwerk.openapi.descriptions import field_descriptions
from tragwerk.openapi.dimensions import field_dimensions
from tragwerk.openapi.portable import portable

__all__ = ["FORMS", "document", "field_descriptions", "field_dimensions"]


def document() -> dict[str, Any]:
    """The OpenAPI 3.1 document of the whole service."""
    # Imported late, so that reading descriptions does not load NumPy.
    from tragwerk.calculations import ROUTES
    from tragwerk.openapi.operations import describe

    return describe(ROUTES)


FORMS: dict[str, Callable[[], dict[str, Any]]] = {
    "/openapi.json": document,
    "/openapi-3.0.json": lambda: portable(document()),
    "/openapi-3.0-plain.json": lambda: portable(document(), plain=True),
}
"""The forms of the document, by the path under which each is served."""
