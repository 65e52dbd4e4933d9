"""Makes every request to stop act like Ctrl+C, so that a command can tidy up and say how far it got."""

import contextlib
import signal
import threading
from collections.abc import Iterator

BROKEN_PIPE = 141
_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]


@contextlib.contextmanager
def stopped_by_signals(*, wanted: bool) -> Iterator[None]:
    """Raises KeyboardInterrupt, with the signal's number. A signal that is ignored, as under nohup, stays so."""
    may_handle = wanted and threading.current_thread() is threading.main_thread()
    handled = [number for number in _SIGNALS if may_handle and signal.getsignal(number) == signal.SIG_DFL]
    for number in handled:
        signal.signal(number, _interrupt)
    try:
        yield
    finally:
        for number in handled:
            signal.signal(number, signal.SIG_DFL)


def exit_after(interruption: KeyboardInterrupt) -> int:
    """The exit code by which shells report a signal: 128 and its number."""
    return 128 + int(interruption.args[0] if interruption.args else signal.SIGINT)


def _interrupt(number: int, frame: object) -> None:
    raise KeyboardInterrupt(number)
