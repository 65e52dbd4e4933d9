"""Exit codes, and the messages that go with them."""

import re
import sys
from collections.abc import Iterable
from enum import IntEnum

from tragwerk.wire.base import Notice
from tragwerk.wire.errors import Problem

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")


class Exit(IntEnum):
    """Of several outcomes, the highest is reported."""

    OK = 0
    FAILED_CHECK = 1
    BAD_INPUT = 2
    NO_ANSWER = 3
    BROKEN = 4


_BY_CODE = {
    "no-section-fits": Exit.FAILED_CHECK,
    "unstable-structure": Exit.NO_ANSWER,
    "not-converged": Exit.NO_ANSWER,
    "not-covered": Exit.NO_ANSWER,
    "internal-error": Exit.BROKEN,
    "not-installed": Exit.BROKEN,
}


def exit_of(response: object) -> Exit:
    from tragwerk.wire.verdicts import passes  # On use, so that --help does not wait for NumPy.

    return Exit.OK if passes(response) else Exit.FAILED_CHECK


def exit_for(code: str) -> Exit:
    return _BY_CODE.get(code, Exit.BAD_INPUT)


def report(problem: Problem) -> Exit:
    """Explain a refusal on standard error."""
    tell(f"tragwerk: {problem.detail} ({problem.code})")
    for fault in problem.errors:
        if not problem.detail.endswith(f"{fault.pointer}: {fault.message}" if fault.pointer else fault.message):
            tell(f"  {fault.pointer}: {fault.message}")
    return exit_for(problem.code)


def warn_of(notices: Iterable[Notice]) -> None:
    for notice in notices:
        tell(f"warning: {notice.message} ({notice.code})")


def tell(line: str) -> None:
    print(printable(line), file=sys.stderr)


def printable(text: str) -> str:
    """Text that cannot steer a terminal."""
    return _CONTROL.sub(lambda match: ascii(match[0])[1:-1], text)
