"""The server's end of one worker process: starts it, hands it a task, reads its frames, and kills it."""

import asyncio
import contextlib
import os
import sys
from collections.abc import Sequence
from typing import Protocol, cast

import msgspec
import psutil

from tragwerk.server.messages import LENGTHS, Ready, Report, Setup, Task, frame_start

_REPORT: msgspec.msgpack.Decoder[Report] = msgspec.msgpack.Decoder(Report)
_THREAD_VARIABLES = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
# Otherwise glibc hands each large array back to the kernel, and the next request faults its pages in again.
_KEEP_FREED_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(32 << 20), "MALLOC_TRIM_THRESHOLD_": str(64 << 20)}


class Listener(Protocol):
    def on_report(self, worker: "WorkerProcess", report: Report, body: list[bytes]) -> None: ...

    def on_exit(self, worker: "WorkerProcess") -> None: ...


class WorkerProcess(asyncio.SubprocessProtocol):
    """A body is kept as the pieces in which it arrived, so that a large answer is never copied whole."""

    def __init__(self, listener: Listener) -> None:
        self.exited = asyncio.Event()
        self.exit_code: int | None = None
        self._warm_memory = 0
        self._listener = listener
        self._transport: asyncio.SubprocessTransport | None = None
        self._process: psutil.Process | None = None
        self._is_killed = False
        self._has_said_all = False
        self._unread = b""
        self._report: Report | None = None
        self._body: list[bytes] = []
        self._missing = 0

    async def start(self, setup: Setup) -> None:
        await asyncio.get_running_loop().subprocess_exec(
            lambda: self,
            *(sys.executable, "-P", "-m", "tragwerk.server.worker", msgspec.json.encode(setup).decode()),
            stderr=None,
            env=_environment(),
        )

    def send(self, task: Task, body: Sequence[bytes]) -> None:
        assert self._transport is not None
        pipe = cast(asyncio.WriteTransport, self._transport.get_pipe_transport(0))
        if not pipe.is_closing():
            pipe.writelines([frame_start(task, sum(map(len, body))), *body])

    def memory(self) -> int:
        """Resident bytes; on Windows the private ones, since it pages a worker's resident ones out at will."""
        with contextlib.suppress(psutil.Error):
            if self._process:
                memory = self._process.memory_info()
                return int(getattr(memory, "private", memory.rss))
        return 0

    def keeps_more_than(self, size: int) -> bool:
        """Whether it has grown by `size` bytes since it warmed up."""
        return self.memory() - self._warm_memory > size

    def kill(self) -> None:
        self._is_killed = True
        if self._transport is not None and self.exit_code is None:
            with contextlib.suppress(ProcessLookupError):
                self._transport.kill()

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.SubprocessTransport, transport)
        if self._is_killed:
            self.kill()

    def pipe_data_received(self, fd: int, data: bytes | str) -> None:
        assert isinstance(data, bytes)
        data, self._unread, at = self._unread + data, b"", 0
        while not self._is_killed:
            if self._report is None:
                head_at = at + LENGTHS.size
                head_length, self._missing = LENGTHS.unpack_from(data, at) if head_at <= len(data) else (0, 0)
                if head_at + head_length > len(data):
                    self._unread = data[at:]
                    return
                at = head_at + head_length
                self._report = _REPORT.decode(data[head_at:at])
            if piece := data[at : at + self._missing]:
                self._body.append(piece)
                self._missing -= len(piece)
                at += len(piece)
            if self._missing:
                return
            self._deliver(self._report)

    def pipe_connection_lost(self, fd: int, exc: Exception | None) -> None:
        if fd == 1:
            self._has_said_all = True
            self._end()

    def process_exited(self) -> None:
        assert self._transport is not None
        self.exit_code = self._transport.get_returncode()
        self._end()

    def _end(self) -> None:
        """The exit may be noticed before the last answers are read, and the wrong line would be blamed for it."""
        assert self._transport is not None
        if self._has_said_all and self.exit_code is not None and not self.exited.is_set():
            self.exited.set()
            self._transport.close()
            self._listener.on_exit(self)

    def _deliver(self, report: Report) -> None:
        body, self._report, self._body = self._body, None, []
        if isinstance(report, Ready):
            with contextlib.suppress(psutil.Error):
                self._process = psutil.Process(report.pid)
            self._warm_memory = self.memory()
        self._listener.on_report(self, report, body)


def _environment() -> dict[str, str]:
    """One thread to a worker unless the operator says otherwise, the server's own import path, and no keys."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("TRAGWERK_")}
    return (
        dict.fromkeys(_THREAD_VARIABLES, "1")
        | _KEEP_FREED_MEMORY
        | inherited
        | {"PYTHONPATH": os.pathsep.join(sys.path)}
    )
