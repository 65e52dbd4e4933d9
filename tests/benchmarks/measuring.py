"""Times and peak memory: ours over HTTP against a fresh server, a peer's in a fresh process of its own. Linux only."""

import contextlib
import json
import multiprocessing
import re
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import httpx
import numpy as np

from tests.server.probing import metric
from tests.server.running import running_server, wait_until

REPEATS = 9
_WORKER_TIDIES_UP_SECONDS = 0.05


class Measured(NamedTuple):
    """The best time, and the answer of the last repeat."""

    name: str
    seconds: float
    megabytes: float
    answer: Any


def peak_megabytes(process="self"):
    return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process}/status").read_text())[1]) / 1024


@contextlib.contextmanager
def service():
    with (
        tempfile.TemporaryDirectory() as folder,
        running_server(folder) as server,
        httpx.Client(
            base_url=server.url, timeout=300, trust_env=False, headers={"Accept-Encoding": "identity"}
        ) as client,
    ):
        # The spare worker starts last, and would take a core from the first repeats.
        wait_until(
            lambda: metric(client, "tragwerk_workers", state="idle") == server.log(event="serving")[0]["workers"] + 1
        )
        yield server, client


class Peer(NamedTuple):
    """`function(repeat, *arguments)`, for the last `repeats` of ours."""

    name: str
    function: Callable
    arguments: tuple = ()
    repeats: int = REPEATS


def measure(path, body_of, *peers, repeats=REPEATS, read=lambda answer: answer):
    """Ours, then each peer's. They take turns, so that a slow spell of the machine meets all alike.

    Our time runs from sending the bytes of `body_of(repeat)` to holding the answer's and having `read` them. Our
    memory is that of the largest process.
    """
    with contextlib.ExitStack() as stack:
        server, client = stack.enter_context(service())
        spawn = multiprocessing.get_context("spawn")
        pools = [stack.enter_context(ProcessPoolExecutor(1, mp_context=spawn)) for _ in peers]
        runs = [[] for _ in range(1 + len(peers))]
        for repeat in range(repeats)[::-1]:
            body = body_of(repeat)
            body = body if isinstance(body, bytes) else json.dumps(body).encode()
            started = time.perf_counter()
            response = client.post(path, content=body)
            answer = read(response.content)
            seconds = time.perf_counter() - started
            assert response.status_code == 200, response.text[:500]
            peak = max(peak_megabytes(process.pid) for process in [server.process, *server.workers()])
            runs[0].append(Measured("tragwerk", seconds, peak, answer))
            time.sleep(_WORKER_TIDIES_UP_SECONDS)
            for peer, pool, own in zip(peers, pools, runs[1:], strict=True):
                if repeat < peer.repeats:
                    own.append(pool.submit(_timed, peer, repeat).result())
    return [own[-1]._replace(seconds=min(run.seconds for run in own)) for own in runs]


def _timed(peer, repeat):
    started = time.perf_counter()
    answer = peer.function(repeat, *peer.arguments)
    return Measured(peer.name, time.perf_counter() - started, peak_megabytes(), answer)


def fastest(runs):
    return min(runs, key=lambda run: run.seconds)


def relative_difference(found, expected):
    return np.abs(np.asarray(found) - expected).max() / np.abs(expected).max()


def compared(work, own, theirs, difference=None, tolerance=0.0):
    """A row of the table of peers. Without a `difference`, the two have no answer in common."""
    assert difference is None or difference <= tolerance, f"{work}: the answers differ by {difference:.1e}"
    return (
        f"| {work} | {theirs.name} | {own.seconds:.3f} s | {theirs.seconds:.3f} s | "
        f"**{theirs.seconds / own.seconds:.3g}** | {own.megabytes:.0f} / {theirs.megabytes:.0f} MB | "
        f"{'' if difference is None else f'{difference:.0e}'} |"
    )


def times_as_long(work, own, against, theirs):
    """A row of the table of latencies, from milliseconds."""
    return f"| {work} | {against} | {own:.4g} ms | {theirs:.4g} ms | **{own / theirs:.3g}** |"
