"""What goes into a batch, and what comes out."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Generic, Optional, Protocol, TypeVar, Union

import msgspec

from tragwerk_sdk._decoding import decode
from tragwerk_sdk._encoding import encode
from tragwerk_sdk._errors import InvalidRequestError, TragwerkError, UnexpectedAnswerError, from_problem
from tragwerk_sdk._resources import RESPONSE_TYPES
from tragwerk_sdk.models import Problem

T_co = TypeVar("T_co", covariant=True)


class TypedRequest(Protocol[T_co]):
    """A calculation's request, which knows its route and the type of its response."""

    def _route(self) -> tuple[str, type[T_co]]: ...


@dataclass(frozen=True)
class Job(Generic[T_co]):
    """A typed request, with the id and the meta that its result is to carry."""

    request: TypedRequest[T_co]
    id: Union[str, int, None] = None
    meta: Any = None
    """Anything of the caller's own, such as the parameters of a study. It is not sent."""


AnyJob = Union[TypedRequest[Any], Job[Any], Mapping[str, Any]]


@dataclass(frozen=True)
class BatchResult(Generic[T_co]):
    """The outcome of one job: a `response` or an `error`."""

    id: Union[str, int]
    """The job's id; without one, its position, counted from 1."""
    status: int
    """The HTTP status that the job would have had as a call of its own."""
    response: Optional[T_co] = None
    error: Optional[TragwerkError] = None
    meta: Any = None
    """The job's `meta`."""

    @property
    def ok(self) -> bool:
        return self.error is None

    def unwrap(self) -> T_co:
        """The response. Raises the job's error if there is none."""
        if self.response is None:
            raise self.error or UnexpectedAnswerError("The job has no response.")
        return self.response


class AnswerLine(msgspec.Struct):
    id: Union[str, int, None]
    status: int
    response: msgspec.Raw


class Line:
    """A job on its way. It travels under its position, so that answers can be matched whatever ids the jobs have."""

    def __init__(self, job: AnyJob, position: int) -> None:
        self.position = position
        self.answer: Optional[AnswerLine] = None
        self.request_id: Optional[str] = None
        self.error: Optional[TragwerkError] = None
        fields = _fields_of(job)
        self.id: Union[str, int] = position if fields.get("id") is None else fields["id"]
        self.meta = fields.get("meta")
        self.pick = fields.get("pick")
        self.path = ""
        self.body = b""
        try:
            self.path = _path_of(fields)
            pick = b"" if self.pick is None else b'"pick":%b,' % encode(self.pick)
            head = b'{"id":%d,"path":%b,%b' % (position, encode(self.path), pick)
            self.body = b'%b"request":%b}\n' % (head, encode(fields["request"]))
        except InvalidRequestError as error:
            self.error = error

    @property
    def settled(self) -> bool:
        return self.answer is not None or self.error is not None

    def result(self) -> BatchResult[Any]:
        if self.answer is None:
            assert self.error is not None
            return BatchResult(self.id, self.error.status or 422, error=self.error, meta=self.meta)
        status, body = self.answer.status, self.answer.response
        try:
            if status == 200:
                kind = RESPONSE_TYPES.get(self.path, dict) if self.pick is None else dict
                return BatchResult(self.id, status, decode(body, kind), meta=self.meta)
            error = from_problem(decode(body, Problem), self.request_id)
        except msgspec.DecodeError as cause:
            error = UnexpectedAnswerError(f"The answer does not fit: {cause}.", request_id=self.request_id)
        return BatchResult(self.id, status, error=error, meta=self.meta)


def _fields_of(job: AnyJob) -> Mapping[str, Any]:
    if isinstance(job, Mapping):
        return job
    return vars(job) if isinstance(job, Job) else {"request": job}


def _path_of(fields: Mapping[str, Any]) -> str:
    request = fields.get("request")
    path = fields.get("path") or (request._route()[0] if request is not None and hasattr(request, "_route") else None)
    if request is None or not isinstance(path, str) or not fields.keys() <= {"id", "path", "request", "meta", "pick"}:
        raise InvalidRequestError(
            "A job is a typed request, a Job, or a dict of 'path', 'request' and optionally 'id', 'meta' and 'pick'."
        )
    return path
