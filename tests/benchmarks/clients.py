"""What a user waits for beside the service: one command, and the SDK's decoding."""

import json
import subprocess
import sys
import time

from tests.benchmarks import frames
from tests.benchmarks.measuring import REPEATS, times_as_long
from tests.server.running import server_environment


def best_milliseconds(*functions):
    """They take turns."""
    times = [[] for _ in functions]
    for _ in range(REPEATS):
        for function, taken in zip(functions, times, strict=True):
            started = time.perf_counter()
            answer = function()
            taken.append(time.perf_counter() - started)
            del answer
    return [1e3 * min(taken) for taken in times]


def command():
    def python(*arguments, input=b""):
        run = [sys.executable, *arguments]
        return subprocess.run(run, input=input, env=server_environment(), capture_output=True, check=True).stdout

    beam = python("-m", "tragwerk", "example", "beams.analyze")
    own, bare = best_milliseconds(
        lambda: python("-m", "tragwerk", "run", "beams.analyze", input=beam), lambda: python("-c", "import numpy")
    )
    yield times_as_long("one `tragwerk run` of a beam", own, "starting Python and importing NumPy", bare)


def decoding():
    from tragwerk.calculations import CALCULATIONS
    from tragwerk_sdk import models
    from tragwerk_sdk._decoding import decode

    answer = CALCULATIONS[frames.PATH].answer(json.dumps(frames.request(0, 10, 10)).encode())
    own, plain = best_milliseconds(lambda: decode(answer, models.FrameResponse), lambda: json.loads(answer))
    yield times_as_long("the SDK decoding the 10³ frame's answer", own, "`json.loads`", plain)
