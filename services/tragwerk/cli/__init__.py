"""The command `tragwerk`."""

import importlib
import io
import os
import sys
import traceback
from collections.abc import Sequence

from tragwerk.cli.arguments import build_parser
from tragwerk.cli.exits import Exit, report, tell
from tragwerk.cli.stopping import BROKEN_PIPE, exit_after, stopped_by_signals
from tragwerk.wire.errors import Refusal


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit code."""
    # Before NumPy is loaded: its threads only slow down matrices as small as these.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    _choose_encodings()
    parser = build_parser()
    if not (sys.argv[1:] if argv is None else argv):
        parser.print_help(sys.stderr)
        return Exit.BAD_INPUT
    arguments = parser.parse_args(argv)
    module, _, function = arguments.handler.partition(":")
    try:
        # The server has signal handlers of its own.
        with stopped_by_signals(wanted=module.startswith(__name__)):
            return int(getattr(importlib.import_module(module), function)(arguments))
    except Refusal as refusal:
        return report(refusal.problem())
    except KeyboardInterrupt as interruption:
        return exit_after(interruption)
    except BrokenPipeError:  # As with `| head`.
        return BROKEN_PIPE
    except OSError as error:
        tell(f"tragwerk: {f'{error.filename}: ' if error.filename else ''}{error.strerror or error}")
        return Exit.BAD_INPUT
    except Exception:  # Python's own exit code would be 1, which here means a failed check.
        traceback.print_exc()
        return Exit.BROKEN


def _choose_encodings() -> None:
    """UTF-8 for pipes and files, where Windows would take its code page. A terminal keeps its own."""
    for stream, errors in ((sys.stdout, "replace"), (sys.stderr, "backslashreplace")):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors=errors)
