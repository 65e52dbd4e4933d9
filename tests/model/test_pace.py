"""Results that would need several deadlines are refused early. The clock here counts buckling solves as seconds."""

import json
from types import SimpleNamespace

import pytest

from tests.frames.models import CLAMPED, PATH, frame, on_node
from tragwerk.calculations import CALCULATIONS
from tragwerk.model import pace, solving
from tragwerk.wire.errors import Refusal
from tragwerk.wire.limits import Limits


@pytest.fixture
def clock(monkeypatch):
    clock, real = SimpleNamespace(now=0.0), solving.buckling_modes

    def timed(*arguments):
        modes = real(*arguments)
        clock.now += 0.5 * bool(modes)
        return modes

    monkeypatch.setattr(solving, "buckling_modes", timed)
    monkeypatch.setattr(pace, "time", SimpleNamespace(process_time=lambda: clock.now))
    return clock


def solve(factors, deadline):
    request = frame(
        {"A": (0, 0), "B": (0, 4)}, ["AB"], {"A": CLAMPED}, [on_node("B", fz=-1e3)], buckling_modes=1, output=[]
    )
    request["combinations"] = [{"id": index, "factors": {"L": factor}} for index, factor in enumerate(factors)]
    route = CALCULATIONS[PATH]
    return route.run(route.decode(json.dumps(request).encode()), Limits(deadline=deadline)).results


def test_thousands_of_slow_results_are_refused_within_seconds(clock):
    with pytest.raises(Refusal, match=r"'work'.* 120 s.* 2,000 s") as refused:
        solve([1.0] * 4001, deadline=120)
    assert refused.value.status == 413
    assert clock.now < 3


@pytest.mark.parametrize(
    ("factors", "deadline"),
    [([1.0] * 12, 7), ([1.0] * 3 + [-1.0] * 60, 7), ([1.0] * 12, None)],
    ids=["just in time", "cheap after a slow start", "no deadline"],
)
def test_what_can_end_in_time_is_solved(clock, factors, deadline):
    assert len(solve(factors, deadline)) == len(factors) + 1
