"""The program that a worker process runs: tasks come on standard input, and answers leave on standard output."""

import contextlib
import os
import signal
import sys
import threading
import time
from pathlib import Path

import msgspec

from tragwerk.server.messages import Setup


def stop_signals() -> list[int]:
    """The signals that ask the service to stop. Only Windows has the last, for Ctrl+Break."""
    return [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGBREAK") if hasattr(signal, name)]


def main() -> None:
    # A terminal or a service manager signals the whole group. The server drains, and then ends its workers itself.
    for number in stop_signals():
        signal.signal(number, signal.SIG_IGN)
    setup = msgspec.json.decode(sys.argv[1], type=Setup)
    threading.Thread(target=_leave_with, args=(setup.server_pid,), daemon=True).start()
    with contextlib.suppress(OSError):  # If Linux runs out of memory, it should take a worker, not the server.
        Path("/proc/self/oom_score_adj").write_text("1000")
    # What a library prints would garble the answers, or carry a user's model into the log.
    answers = os.fdopen(os.dup(1), "wb", buffering=1 << 16)
    nowhere = os.open(os.devnull, os.O_WRONLY)
    os.dup2(nowhere, 1)
    from tragwerk.server import worker_tasks  # Slow, so it follows the above. If it fails, it can still say why.

    sys.stdout = sys.stderr = os.fdopen(nowhere, "w", encoding="utf-8", errors="replace")
    with contextlib.suppress(BrokenPipeError, ConnectionResetError):
        worker_tasks.serve(sys.stdin.buffer, answers, setup)
    os._exit(0)


def _leave_with(server_pid: int) -> None:
    """End this process when the server has gone, even in the middle of a calculation."""
    if sys.platform == "win32":
        import psutil

        with contextlib.suppress(psutil.NoSuchProcess):
            psutil.Process(server_pid).wait()
    else:
        while os.getppid() == server_pid:
            time.sleep(0.5)
    os._exit(0)


if __name__ == "__main__":
    main()
