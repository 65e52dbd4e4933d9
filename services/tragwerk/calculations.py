"""The table of everything that the service does. HTTP, batches, the command line, OpenAPI and the SDK follow it.

`ROUTES` and `CALCULATIONS` load every package when they are first read. `routes_near` loads no more than is read of it.
"""

from collections.abc import Iterator
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any

from tragwerk.wire.errors import Refusal, did_you_mean, invalid, quoted
from tragwerk.wire.routes import Calculation, Route

_PACKAGES: dict[str, tuple[str, ...]] = {
    "beams": (),
    "sizing": ("sections",),
    "frames": (),
    "trusses": (),
    "bridges": (),
    "assessment": ("bridges",),
    "vibration": (),
    "details": ("loads",),
    "packages": (),
    "lookups": ("profiles", "families", "materials"),
    "exchange": ("import", "imports", "export", "exports"),
}
"""Each package that has a `routes.py`, and the resources that are sought there first, beside that of its own name."""

ROUTES: tuple[Route, ...]
CALCULATIONS: dict[str, Calculation[Any, Any]]
"""By path."""


def routes_near(resource: str) -> Iterator[Route]:
    """Every route, beginning with the package that is likely to have this resource, such as `beams`."""
    for package in sorted(_PACKAGES, key=lambda package: resource not in (package, *_PACKAGES[package])):
        yield from import_module(f"tragwerk.{package}.routes").ROUTES


@cache
@cache
def calculation_at(path: str, holder: str) -> Calculation[Any, Any]:
    """The calculation that a line or an item names as its `path`. `holder` begins a refusal, as in `A batch`."""
    bare, others = path.partition("?")[0], []
    for route in routes_near(path.removeprefix("/v1/").partition("/")[0]):
        if route.path == path and isinstance(route, Calculation):
            return route
        others.append(route)
    if path == "/v1/batch" or any(path == route.path for route in others):
        raise invalid("/path", f"{holder} holds only calculations. Call {path} on its own.")
    known = [route.path for route in others if isinstance(route, Calculation)]
    if bare in known:
        raise invalid("/path", f"{holder} answers only JSON for each calculation, so a path takes no parameters.")
    raise Refusal("not-found", f"There is no calculation {quoted(path)}.{did_you_mean(path, known)}", "/path")


if not TYPE_CHECKING:  # Or any name would pass the type check.

    def __getattr__(name: str) -> object:
        if name not in ("ROUTES", "CALCULATIONS"):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        routes = tuple(routes_near(""))
        calculations = {route.path: route for route in routes if isinstance(route, Calculation)}
        globals().update(ROUTES=routes, CALCULATIONS=calculations)
        return globals()[name]
