"""Everything that an operator can set. Each field is a flag and a `TRAGWERK_*` variable."""

import contextlib
import math
import os
from pathlib import Path
from typing import Annotated, Literal

from msgspec import Meta, Struct

from tragwerk.wire.limits import Limits

Count = Annotated[int, Meta(ge=1)]
Seconds = Annotated[float, Meta(gt=0, le=86_400)]
Key = Annotated[str, Meta(pattern=r"^[!-~]+$")]
Origin = Annotated[str, Meta(pattern=r"^(\*|null|[a-z][a-z0-9+.-]*://[^/\s]+)$")]


class Settings(Struct, frozen=True, kw_only=True):
    """How the service runs."""

    host: Annotated[str, Meta(min_length=1)] = "127.0.0.1"
    """The address to listen on; 0.0.0.0 for every interface."""
    port: Annotated[int, Meta(ge=0, le=65_535)] = 8000
    """The port to listen on; 0 for any that is free."""
    workers: Annotated[int, Meta(ge=0, le=1024)] = 0
    """Calculations that run at once; 0 for one to each core that the process may use."""
    deadline: Seconds = 120.0
    """Seconds until a request is stopped, waiting included. Each line of a batch has its own."""
    worker_memory_mb: Annotated[int, Meta(ge=128)] = 4096
    """Resident memory at which a worker is stopped and replaced, in MiB."""
    queue: Annotated[int, Meta(ge=0)] = 256
    """Requests that may wait for a worker."""
    queue_bytes: Count = 500_000_000
    """Bytes of all request bodies that are in memory at once."""
    batches: Count = 32
    """Batches that may be open at once."""
    body_bytes: Count = 100_000_000
    """Bytes of a body or of one line of a batch, also once it is unpacked."""
    batch_bytes: Count = 1_000_000_000
    """Bytes of a whole batch, also once it is unpacked."""
    stall_timeout: Seconds = 60.0
    """Seconds for which a client may neither send nor read before it is given up."""
    connection_age: Annotated[int, Meta(ge=1, le=86_400)] = 10
    """Seconds after which a connection is closed with its next answer, so that new replicas get a share."""
    api_keys: tuple[Key, ...] = ()
    """Keys, separated by commas or line ends. If there are any, /v1 and /metrics need one."""
    cors_origins: tuple[Origin, ...] = ()
    """Origins whose pages may call the service, such as https://example.org, separated by commas; * for all."""
    log_format: Literal["auto", "json", "console"] = "auto"
    """json, console, or auto for JSON unless standard error is a terminal."""
    log_level: Literal["debug", "info", "warning", "error"] = "info"
    """debug, info, warning or error. Only debug logs the messages of exceptions, which may quote a model."""
    limits: Limits = Limits()


def usable_cores(cgroup: Path = Path("/sys/fs/cgroup")) -> int:
    """The cores that this process is bound to, or fewer if its container has a CPU quota."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    for files in (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"]):
        with contextlib.suppress(OSError, ValueError):  # No such file, or "max" for no quota.
            quota, period = map(int, " ".join((cgroup / name).read_text() for name in files).split())
            if quota > 0:
                return min(cores, math.ceil(quota / period))
    return cores
