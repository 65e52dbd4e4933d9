"""The exceptions of the SDK."""

from collections.abc import Sequence
from typing import Optional

from tragwerk_sdk.models import Fault, Problem

_FAULTS_SHOWN = 10


class TragwerkError(Exception):
    """Any failure of a call."""

    code: str = "error"
    """A stable name to branch on, such as `invalid-request`."""

    def __init__(
        self,
        detail: str,
        *,
        code: Optional[str] = None,
        status: Optional[int] = None,
        errors: Sequence[Fault] = (),
        request_id: Optional[str] = None,
        retry_after: Optional[float] = None,
    ) -> None:
        super().__init__(detail)
        self.code = code or self.code
        self.detail = detail
        """What is wrong, in words."""
        self.status = status
        """The HTTP status, if there was an answer."""
        self.errors = list(errors)
        """Each fault, with its place in the request."""
        self.request_id = request_id
        """The id under which the service logged the request."""
        self.retry_after = retry_after
        """The seconds that the service asked the caller to wait."""

    @property
    def pointers(self) -> list[str]:
        """The JSON Pointer of each fault."""
        return [fault.pointer for fault in self.errors]

    def __str__(self) -> str:
        context = f"{self.code}, request {self.request_id}" if self.request_id else self.code
        more = [fault for fault in self.errors if not self.detail.endswith(f"{fault.pointer}: {fault.message}")]
        lines = [f"  {f.pointer}: {f.message}" for f in more if f.pointer or f.message not in self.detail]
        if len(lines) > _FAULTS_SHOWN:
            lines[_FAULTS_SHOWN:] = [f"  and {len(lines) - _FAULTS_SHOWN} more"]
        return "\n".join([f"{self.detail} ({context})", *lines])


class RefusedError(TragwerkError):
    """The request cannot be answered as it is. Sending it again will not help."""


class InvalidRequestError(RefusedError):
    """A wrong type, range, field, reference or name; or a body that cannot be parsed."""

    code = "invalid-request"


class UnauthorizedError(RefusedError):
    """The service needs a valid API key."""

    code = "unauthorized"


class NotFoundError(RefusedError):
    """There is no such catalogue entry or route."""

    code = "not-found"


class LimitExceededError(RefusedError):
    """The request is past one of the service's limits."""

    code = "limit-exceeded"


class UnstableStructureError(RefusedError):
    """The structure is a mechanism, or buckles under its loads."""

    code = "unstable-structure"


class NotConvergedError(RefusedError):
    """An iteration did not settle."""

    code = "not-converged"


class NoSectionFitsError(RefusedError):
    """No candidate passes the checks."""

    code = "no-section-fits"


class NotCoveredError(RefusedError):
    """The design check does not cover this section or state."""

    code = "not-covered"


class LoadsLeftOutError(RefusedError):
    """An imported model lacks loads or combinations of its file, and was not sized."""

    code = "loads-left-out"


class ServiceError(TragwerkError):
    """The service, or a proxy before it, failed."""

    code = "internal-error"


class OverloadedError(ServiceError):
    """The service stayed busy through all retries."""

    code = "overloaded"


class DeadlineExceededError(ServiceError):
    """The service stopped the calculation for taking too long."""

    code = "deadline-exceeded"


class UnexpectedAnswerError(ServiceError):
    """The answer is not what a tragwerk service sends."""

    code = "unexpected-answer"


class ConnectionFailedError(TragwerkError):
    """No complete answer arrived, through all retries."""

    code = "connection-failed"


class TimedOutError(ConnectionFailedError):
    """The service was silent for longer than the client's `timeout`."""

    code = "timed-out"


_BY_CODE: dict[str, type[TragwerkError]] = {
    "malformed-request": InvalidRequestError,
    **{error.code: error for error in (*RefusedError.__subclasses__(), *ServiceError.__subclasses__())},
}
_WITHOUT_PROBLEM: dict[int, type[TragwerkError]] = {
    401: UnauthorizedError,
    413: LimitExceededError,
    503: OverloadedError,
    504: DeadlineExceededError,
}


def from_problem(problem: Problem, request_id: Optional[str], retry_after: Optional[float] = None) -> TragwerkError:
    kind = _BY_CODE.get(problem.code, RefusedError if problem.status < 500 else ServiceError)
    return kind(
        problem.detail,
        code=problem.code,
        status=problem.status,
        errors=problem.errors,
        request_id=problem.request_id or request_id,
        retry_after=retry_after,
    )


def kind_for_status(status: int) -> type[TragwerkError]:
    """The exception for an answer without a problem document, such as a proxy's."""
    return _WITHOUT_PROBLEM.get(status, UnexpectedAnswerError)
