"""The refusal of results that are solved one by one, and would need several times a server's deadline.

What a second-order or buckling solve costs depends on the load: next to nothing without compression, and seconds with
many modes. So it is measured, in processor time, and not foretold from the size of the request.
"""

import time
from collections.abc import Callable

import numpy as np

from tragwerk.wire.errors import Refusal
from tragwerk.wire.limits import Limits

_DEADLINES = 3
"""How many deadlines the work must need, so that an error of the estimate refuses nothing that could end in time."""
_LONGEST_WATCH = 1.0
_PROBES = 3


class Pace:
    """Watches `count` results being solved. `probe` solves the one of a given number, and drops it."""

    def __init__(self, limits: Limits, count: int, probe: Callable[[int], None]) -> None:
        self._deadline, self._count, self._probe = limits.deadline, count, probe
        self._start = time.process_time()

    def check(self, done: int) -> None:
        """Refuse the rest if the `done` first results show that it needs several deadlines."""
        deadline, spent = self._deadline, time.process_time() - self._start
        if deadline is None or not done or spent < min(_LONGEST_WATCH, deadline / 10):
            return
        each, left = spent / done, self._count - done
        if each * left < _DEADLINES * deadline:
            return
        # The later results may be of a cheaper kind than the first.
        if probes := min(_PROBES, int((deadline / 2 - spent) / each)) if spent < deadline / 2 else 0:
            before = time.process_time()
            for share in (np.arange(probes) + 0.5) / probes:
                self._probe(done + int(share * left))
            each = min(each, (time.process_time() - before) / probes)
        if each * left < _DEADLINES * deadline:
            self._deadline = None
            return
        raise Refusal(
            "limit-exceeded",
            f"The limit 'work' allows what can be solved within the deadline of {deadline:g} s, and these "
            f"{self._count:,} load cases and combinations need about {each * left:,.0f} s. Send fewer at a time, ask "
            "for fewer 'buckling_modes', or use the command line, which has no deadline.",
            "/combinations",
        )
