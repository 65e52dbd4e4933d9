"""A package beside the same items as a batch."""

import json
import statistics
import time

from tests.benchmarks.measuring import REPEATS, service, times_as_long
from tests.benchmarks.selection import floor_beam, w_beam

ITEMS = 200


def package():
    requests = [
        w_beam(index, families=["W"]) if index % 2 else floor_beam(index, families=["NP-I"], deflection_limit=600)
        for index in range(ITEMS)
    ]
    items = [{"id": index, "path": "/v1/sections/select", "request": each} for index, each in enumerate(requests)]
    bodies = {"/v1/packages/run": json.dumps({"items": items}), "/v1/batch": "\n".join(map(json.dumps, items))}
    times, answers = {path: [] for path in bodies}, {}
    with service() as (_, client):
        for _ in range(REPEATS):
            for path, body in bodies.items():
                started = time.perf_counter()
                answers[path] = client.post(path, content=body)
                times[path].append(time.perf_counter() - started)
    together = [item["response"] for item in answers["/v1/packages/run"].json()["items"].values()]
    assert together == [json.loads(line)["response"] for line in answers["/v1/batch"].text.splitlines()]
    own, theirs = (1e3 * statistics.median(taken) for taken in times.values())
    yield times_as_long(f"a package of {ITEMS} selections", own, "the same as a batch", theirs)
