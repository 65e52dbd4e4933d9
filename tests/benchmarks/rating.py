"""Load ratings beside one truck's envelope."""

import time

from tests.benchmarks.beams import AXLES, BRIDGE_SPANS, SPACINGS, beam_on
from tests.benchmarks.measuring import REPEATS, service, times_as_long

MODELS = ["HL-93", "Type3", "Type3S2", "Type3-3", "SU4", "SU5", "SU6", "SU7", "EV2", "EV3"]
PANELS = 40


def requests(client):
    beam = beam_on(BRIDGE_SPANS, [{"type": "distributed", "value": 25}])
    truck = {"beam": beam_on(BRIDGE_SPANS), "traffic": {"axles": AXLES.tolist(), "spacings": SPACINGS}}
    girder = {
        "method": "LRFR",
        "beam": beam,
        "section": {"type": "welded-i", "h": 1800, "b": 600, "tw": 22, "tf": 40},
        "material": "A992",
        "unbraced_length": 5,
        "vehicles": [{"id": model, "traffic": {"model": model}} for model in MODELS],
    }
    described = {
        "truss": {"form": "parallel", "span": 4 * PANELS, "panels": PANELS, "height": 14},
        "dead": [{"type": "distributed", "chord": "bottom", "value": 20}],
    }
    model = client.post("/v1/trusses/analyze", json=described).json()["model"]
    for member in model["members"]:
        member.update(section="HEM500", material="S355")
    truss = {
        "method": "EN",
        "model": model,
        "path": [f"bottom{panel + 1}" for panel in range(PANELS)],
        "vehicles": [{"id": "LM71", "traffic": {"model": "LM71", "factor": 0.5}}],
    }
    return [("/v1/bridges/moving-loads", truck), ("/v1/bridges/rating", girder), ("/v1/bridges/rating", truss)]


def rating():
    with service() as (_, client):
        calls = requests(client)
        times = [[] for _ in calls]
        for _ in range(REPEATS):
            for (path, request), taken in zip(calls, times, strict=True):
                started = time.perf_counter()
                response = client.post(path, json=request)
                taken.append(1e3 * (time.perf_counter() - started))
                assert response.status_code == 200, response.text[:500]
    truck, girder, truss = (sorted(taken)[len(taken) // 2] for taken in times)
    for work, own in (("rating five spans for ten vehicles", girder), ("rating a truss of 40 panels for LM71", truss)):
        yield times_as_long(work, own, "one truck's envelope on the five spans", truck)
