"""The latency of one selection, over a kept connection."""

import http.client
import json
import statistics
import time
from urllib.parse import urlsplit

from tests.benchmarks.measuring import service, times_as_long

CALLS = 300


def floor_beam(index, **fields):
    span = 4 + index / CALLS
    loads = [{"type": "distributed", "value": 1504}]
    beam = {"length": span, "supports": [{"at": 0}, {"at": span}], "loads": loads}
    return {"units": "technical", "code": "allowable-stress", "material": "flusseisen", "beam": beam, **fields}


def w_beam(index, **fields):
    span = 30 + index / CALLS
    loads = [
        {"type": "distributed", "value": q, "action": action} for q, action in ((0.45, "permanent"), (0.75, "imposed"))
    ]
    beam = {"length": span, "supports": [{"at": 0}, {"at": span}], "loads": loads}
    return {"units": "us", "code": "AISC360", "material": "A992", "beam": beam, "deflection_limit": 240, **fields}


def median_latencies(url, requests):
    """With the standard library's client, whose own overhead flatters the ratio least. The kinds take turns."""
    connection, times = http.client.HTTPConnection(urlsplit(url).netloc), [[] for _ in requests]
    for index in range(CALLS):
        for request, taken in zip(requests, times, strict=True):
            call = (
                ("GET", "/health") if request is None else ("POST", "/v1/sections/select", json.dumps(request(index)))
            )
            started = time.perf_counter()
            connection.request(*call)
            response = connection.getresponse()
            body = response.read()
            taken.append(time.perf_counter() - started)
            assert response.status == 200, body
    return [1e3 * statistics.median(taken) for taken in times]


def selection():
    with service() as (server, _):
        health, floor, family, single = median_latencies(
            server.url,
            [
                None,
                lambda index: floor_beam(index, families=["NP-I"], deflection_limit=600),
                lambda index: w_beam(index, families=["W"]),
                lambda index: w_beam(index, profiles=["W18x97"]),
            ],
        )
    yield times_as_long("one selection among the NP-I", floor, "`GET /health`", health)
    yield times_as_long("one selection among all W shapes", family, "one W shape named alone", single)
