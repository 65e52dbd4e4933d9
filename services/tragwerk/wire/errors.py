"""Refusals, and the RFC 9457 document that carries one."""

import difflib
from collections.abc import Iterable, Sequence

from msgspec import Struct

from tragwerk import __version__

STATUS_AND_TITLE = {
    "malformed-request": (400, "The body cannot be parsed"),
    "unauthorized": (401, "A valid API key is needed"),
    "forbidden": (403, "A foreign web page may not call the service"),
    "not-found": (404, "Not found"),
    "method-not-allowed": (405, "Method not allowed"),
    "limit-exceeded": (413, "The request is past a limit"),
    "unsupported-encoding": (415, "The body's compression is not supported"),
    "invalid-request": (422, "The request is invalid"),
    "unstable-structure": (422, "The structure is unstable"),
    "not-converged": (422, "An iteration did not settle"),
    "no-section-fits": (422, "No section fits"),
    "not-covered": (422, "The design check does not cover this case"),
    "loads-left-out": (422, "The model lacks loads of its file"),
    "internal-error": (500, "The service failed"),
    "not-installed": (501, "An optional part of the service is not installed"),
    "overloaded": (503, "The service is busy"),
    "deadline-exceeded": (504, "The calculation was stopped"),
}


class Fault(Struct, frozen=True):
    """One thing that is wrong with a request."""

    pointer: str
    """A JSON Pointer into the request; empty for the request as a whole."""
    message: str
    """The cause, and where possible the cure."""


class Problem(Struct, kw_only=True, omit_defaults=True):
    """Why a request was refused (RFC 9457)."""

    type: str
    """A URI that names the kind of problem."""
    title: str
    """The kind of problem, in words."""
    status: int
    """The HTTP status."""
    code: str
    """The kind of problem, as a stable name to branch on. Later releases may add names."""
    detail: str
    """What is wrong with this request."""
    errors: list[Fault]
    """Each fault, with its place in the request."""
    version: str
    """The version of the service."""
    request_id: str | None = None
    """The id under which the service logged the request."""


class Refusal(Exception):
    """Raised wherever a request cannot be answered.

    Attributes:
        code: The kind of problem, as a stable name to branch on: a key of `STATUS_AND_TITLE`.
        status: The HTTP status with which the service answers it.
        message: The cause, and where possible the cure.
        faults: Each fault, with its `pointer` into the request and its `message`.
    """

    def __init__(self, code: str, message: str, pointer: str = "", *, faults: Sequence[Fault] = ()) -> None:
        super().__init__(message)
        self.code = code
        self.status, self.title = STATUS_AND_TITLE[code]
        self.message = message
        self.faults = list(faults) or [Fault(pointer, message)]

    def __str__(self) -> str:
        first = self.faults[0]
        return f"{first.pointer}: {self.message}" if first.pointer and first.message == self.message else self.message

    def __reduce__(self) -> tuple[object, ...]:
        """So that it can come back from another process, as in a caller's pool."""
        return Refusal, (self.code, self.message), {"faults": self.faults}

    def within(self, prefix: str) -> "Refusal":
        """The same refusal, for a request that is nested at `prefix` in another."""
        return Refusal(self.code, self.message, faults=[Fault(prefix + f.pointer, f.message) for f in self.faults])

    def problem(self, request_id: str | None = None) -> Problem:
        return Problem(
            type=f"urn:tragwerk:problem:{self.code}",
            title=self.title,
            status=self.status,
            code=self.code,
            detail=str(self),
            errors=self.faults,
            version=__version__,
            request_id=request_id,
        )


def invalid(pointer: str, message: str) -> Refusal:
    return Refusal("invalid-request", message, pointer)


def token(key: object) -> str:
    """A user's key, escaped for use in a JSON Pointer."""
    return str(key).replace("~", "~0").replace("/", "~1")


def quoted(text: object) -> str:
    """A user's text, short enough for a message."""
    text = str(text)
    return f"'{text}'" if len(text) <= 80 else f"'{text[:77]}...'"


def did_you_mean(name: object, known: Iterable[str]) -> str:
    """A sentence with the near matches of `name`, led by a space; empty if there are none."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    matches = difflib.get_close_matches(str(name)[:80].casefold(), by_folded, n=3, cutoff=0.6)
    return f" Did you mean {' or '.join(quoted(by_folded[match]) for match in matches)}?" if matches else ""


def listed(names: Sequence[object], most: int = 8) -> str:
    """Users' ids for a message: the first few, and how many more there are."""
    shown = ", ".join(quoted(name) for name in names[:most])
    return shown if len(names) <= most else f"{shown} and {len(names) - most} more"
