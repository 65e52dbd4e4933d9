"""The typed client of the tragwerk service. Requests and responses are in `tragwerk_sdk.models`."""

from tragwerk_sdk import models
from tragwerk_sdk._builder import ModelBuilder
from tragwerk_sdk._calls import ExportedFile
from tragwerk_sdk._client import AsyncClient, Client
from tragwerk_sdk._errors import (
    ConnectionFailedError,
    DeadlineExceededError,
    InvalidRequestError,
    LimitExceededError,
    LoadsLeftOutError,
    NoSectionFitsError,
    NotConvergedError,
    NotCoveredError,
    NotFoundError,
    OverloadedError,
    RefusedError,
    ServiceError,
    TimedOutError,
    TragwerkError,
    UnauthorizedError,
    UnexpectedAnswerError,
    UnstableStructureError,
)
from tragwerk_sdk._jobs import BatchResult, Job
from tragwerk_sdk._version import __version__

__all__ = [
    "AsyncClient",
    "BatchResult",
    "Client",
    "ConnectionFailedError",
    "DeadlineExceededError",
    "ExportedFile",
    "InvalidRequestError",
    "Job",
    "LimitExceededError",
    "LoadsLeftOutError",
    "ModelBuilder",
    "NoSectionFitsError",
    "NotConvergedError",
    "NotCoveredError",
    "NotFoundError",
    "OverloadedError",
    "RefusedError",
    "ServiceError",
    "TimedOutError",
    "TragwerkError",
    "UnauthorizedError",
    "UnexpectedAnswerError",
    "UnstableStructureError",
    "__version__",
    "models",
]
