"""structlog on standard error, with the records of uvicorn and asyncio in the same form."""

import contextlib
import logging
import os
import queue
import sys
import threading
from collections.abc import Iterator
from typing import Any, BinaryIO, TextIO, cast

import msgspec
import structlog

from tragwerk.server.settings import Settings

_MOST_LINES_WAITING = 10_000
_LAST_WRITE_SECONDS = 2.0


class _Outlet:
    """A file whose lines a thread writes. What cannot be written is dropped, so the log stops nothing."""

    def __init__(self, descriptor: int | None) -> None:
        self._descriptor = descriptor
        self._lines: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._refused = self._failed = self._reported = 0
        self._thread = threading.Thread(target=self._write_lines, name="log", daemon=True)
        self._thread.start()

    def write(self, line: bytes | str) -> None:
        if self._lines.qsize() < _MOST_LINES_WAITING:
            self._lines.put(line if isinstance(line, bytes) else line.encode(errors="replace"))
        else:
            self._refused += 1

    def flush(self) -> None:
        """Nothing waits for the thread."""

    def close(self) -> None:
        self._lines.put(None)
        self._thread.join(_LAST_WRITE_SECONDS)

    def _write_lines(self) -> None:
        while (line := self._lines.get()) is not None:
            try:
                # Not through sys.stderr, whose lock this thread could still hold when the interpreter ends.
                while line and self._descriptor is not None:
                    line = line[os.write(self._descriptor, line) :]
            except OSError:
                self._failed += 1
                continue
            if (dropped := self._refused + self._failed) > self._reported:
                structlog.get_logger().warning("log lines dropped", lines=dropped - self._reported)
                self._reported = dropped


class _ToStructlog(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        error = record.exc_info[0] if record.exc_info else None
        details = {"exception": error.__name__} if error else {}
        structlog.get_logger().log(
            min(record.levelno, logging.ERROR), record.getMessage(), source=record.name, **details
        )


@contextlib.contextmanager
def configured(settings: Settings) -> Iterator[None]:
    """Send structlog's events to standard error, and at the end wait a moment for the last."""
    descriptor = _standard_error()
    is_terminal = descriptor is not None and os.isatty(descriptor)
    as_json = settings.log_format == "json" or (settings.log_format == "auto" and not is_terminal)
    renderer: Any = (
        structlog.processors.JSONRenderer(lambda event, **_: msgspec.json.encode(event))
        if as_json
        else structlog.dev.ConsoleRenderer(
            colors=is_terminal and sys.platform != "win32", sort_keys=False, repr_native_str=True, pad_event_to=16
        )
    )
    with contextlib.closing(_Outlet(descriptor)) as outlet:
        structlog.configure(
            processors=[structlog.processors.add_log_level, structlog.processors.TimeStamper(fmt="iso"), renderer],
            wrapper_class=structlog.make_filtering_bound_logger(settings.log_level),
            logger_factory=(
                structlog.BytesLoggerFactory(cast(BinaryIO, outlet))
                if as_json
                else structlog.WriteLoggerFactory(cast(TextIO, outlet))
            ),
        )
        try:
            yield
        finally:
            structlog.reset_defaults()


def take_over_standard_logging() -> None:
    """For a process of our own, in which the log has one form."""
    logging.basicConfig(level=logging.WARNING, handlers=[_ToStructlog()], force=True)


def _standard_error() -> int | None:
    """None where there is no such file, as under pythonw on Windows."""
    try:
        return sys.stderr.fileno()
    except (AttributeError, OSError, ValueError):
        return None
