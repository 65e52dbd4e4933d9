"""What the server and a worker say to each other: frames of a small MessagePack head and a body that is left as it is.

The worker says `Ready` once. To each task it says `Started`, and then `Answered` for the request or for each line.
"""

import struct

import msgspec

from tragwerk.wire.limits import Limits

LENGTHS = struct.Struct("!IQ")
"""Of the head and of the body, which follow."""


class Setup(msgspec.Struct):
    """A worker's one argument."""

    server_pid: int
    limits: Limits
    body_bytes: int
    warms_up: bool
    """A replacement does not: somebody may be waiting for it."""


class Single(msgspec.Struct, tag=True, array_like=True):
    """One request, whose body is the frame's."""

    request_id: str
    path: str
    parameters: dict[str, str]
    format: str
    content_encoding: str


class Lines(msgspec.Struct, tag=True, array_like=True):
    """Lines of a batch. The worker answers at least the first, and stops when its turn is over."""

    request_id: str
    numbers: list[int]
    turn_seconds: float


class Ready(msgspec.Struct, tag=True, array_like=True):
    pid: int
    """On Windows, the process that was started may be only a launcher."""


class Started(msgspec.Struct, tag=True, array_like=True):
    """Tells a worker that died of a task from one that was already dying when it got it."""


class Answered(msgspec.Struct, tag=True, array_like=True):
    outcome: msgspec.Raw
    """A `jobs.Outcome` without its body, which is the frame's."""
    is_last: bool


Task = Single | Lines
Report = Ready | Started | Answered


def frame_start(head: Task | Report, body_length: int = 0) -> bytes:
    encoded = msgspec.msgpack.encode(head)
    return LENGTHS.pack(len(encoded), body_length) + encoded
