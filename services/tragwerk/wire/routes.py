"""The kinds of row in the table, and the one way from a request's bytes to its answer."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Generic, Literal, TypeVar

import msgspec
import numpy as np
from msgspec import Struct

from tragwerk.mechanics.failures import NotConverged, TooMuchWork, Unstable
from tragwerk.wire.base import Notice
from tragwerk.wire.context import Context
from tragwerk.wire.conversion import from_si, to_si, units_of
from tragwerk.wire.decoding import decode, decode_query
from tragwerk.wire.errors import Refusal
from tragwerk.wire.limits import Limits
from tragwerk.wire.materials import warn_of_implausible_materials

RequestT = TypeVar("RequestT", bound=Struct)
ResponseT = TypeVar("ResponseT", bound=Struct)
DEFAULT_LIMITS = Limits()
Detail = Literal["full", "brief"]
"""How much a report shows."""


@dataclass(frozen=True, kw_only=True)
class _Row:
    path: str
    name: str
    """`resource.verb`, as the SDK calls it."""
    summary: str
    description: str = ""
    example: Mapping[str, Any]
    """A real request; for a `Lookup` or an `Import`, its parameters."""
    shown_as: "Calculation[Any, Any] | None" = None
    """For an answer that only programs can read: the calculation whose answer to the same request people get."""

    def for_people(self, request: Any, response: Any, limits: Limits = DEFAULT_LIMITS) -> Any:
        """The response that is printed, drawn or reported."""
        return response if self.shown_as is None else self.shown_as.run(request, limits)


@dataclass(frozen=True, kw_only=True)
class Calculation(_Row, Generic[RequestT, ResponseT]):
    """`POST` of JSON, answered with JSON. `function` sees and returns SI."""

    request: type[RequestT]
    response: type[ResponseT]
    function: Callable[[RequestT, Context], ResponseT]
    warms_up: bool = True
    """Whether a new worker runs the example. A long one would delay the start for a gain that its caller would not
    notice, and one that loads optional libraries would make every worker larger."""

    def decode(self, body: bytes) -> RequestT:
        return decode(body, self.request)

    def run(self, request: RequestT, limits: Limits = DEFAULT_LIMITS) -> ResponseT:
        """Answer a request. Both are in the user's units."""
        answer, context = _in_si(self.function, request, limits)
        return from_si(answer, context.units)

    def answer(self, body: bytes, limits: Limits = DEFAULT_LIMITS) -> bytes:
        """From JSON to JSON. For a large answer this takes less time and memory than encoding that of `run`."""
        answer, context = _in_si(self.function, self.decode(body), limits, json_only=True)
        return msgspec.json.encode(from_si(answer, context.units))


@dataclass(frozen=True, kw_only=True)
class Lookup(_Row, Generic[RequestT, ResponseT]):
    """`GET`. `query` holds the query's parameters, and the one that `path` may end in, as `{name}`."""

    query: type[RequestT]
    response: type[ResponseT]
    function: Callable[[RequestT, Context], ResponseT]

    def run(self, parameters: Mapping[str, str], limits: Limits = DEFAULT_LIMITS) -> ResponseT:
        answer, context = _in_si(self.function, decode_query(parameters, self.query), limits)
        return from_si(answer, context.units)


@dataclass(frozen=True, kw_only=True)
class Import(_Row, Generic[RequestT, ResponseT]):
    """`POST` of a file, answered with JSON."""

    query: type[RequestT]
    response: type[ResponseT]
    function: Callable[[bytes, RequestT, Context], ResponseT]
    example_file: Callable[[], bytes]

    def decode(self, parameters: Mapping[str, str]) -> RequestT:
        return decode_query(parameters, self.query)

    def run(self, file: bytes, parameters: Mapping[str, str], limits: Limits = DEFAULT_LIMITS) -> ResponseT:
        query = self.decode(parameters)
        answer, context = _in_si(lambda query, context: self.function(file, query, context), query, limits)
        return from_si(answer, context.units)


@dataclass(frozen=True, kw_only=True)
class Export(_Row, Generic[RequestT]):
    """`POST` of JSON, answered with a file."""

    request: type[RequestT]
    function: Callable[[RequestT, Context], bytes]
    media_type: str
    filename: str

    def decode(self, body: bytes) -> RequestT:
        return decode(body, self.request)

    def run(self, request: RequestT, limits: Limits = DEFAULT_LIMITS) -> tuple[bytes, list[Notice]]:
        file, context = _in_si(self.function, request, limits)
        return file, context.warnings


Presentable = Calculation[Any, Any] | Import[Any, Any]
"""The rows that also answer with a drawing or a report."""
Route = Calculation[Any, Any] | Lookup[Any, Any] | Import[Any, Any] | Export[Any]
_AnswerT = TypeVar("_AnswerT")


def _in_si(
    function: Callable[[RequestT, Context], _AnswerT], request: RequestT, limits: Limits, *, json_only: bool = False
) -> tuple[_AnswerT, Context]:
    context = Context(units_of(request), limits, json_only=json_only)
    # Whatever is not finite is refused on the way out, so NumPy need not warn of it.
    with np.errstate(all="ignore"):
        try:
            request = to_si(request, context.units)
            warn_of_implausible_materials(request, context)
            return function(request, context), context
        except TooMuchWork as error:
            raise limits.exceeded("work", error.numbers) from None
        except NotConverged as error:
            raise Refusal("not-converged", str(error)) from None
        except Unstable as error:
            raise Refusal("unstable-structure", f"The structure is unstable ({error.cause}).") from None
