"""Beams and moving loads beside PyCBA."""

import json

import numpy as np

from tests.benchmarks.measuring import Peer, compared, measure

STIFFNESS = 210e6 * 8e-5
BRIDGE_SPANS = [28, 40, 45, 38, 30]
AXLES, SPACINGS = np.array([35.0, 145.0, 145.0]), [4.3, 4.3]


def beam_on(spans, loads=()):
    supports = np.append(0, np.cumsum(spans)).tolist()
    return {"length": supports[-1], "supports": [{"at": at} for at in supports], "loads": list(loads)}


def schedule(repeat, count=500):
    """Three spans, a line load and a point load for each beam."""
    rng = np.random.default_rng(repeat)
    return list(zip(rng.uniform(3, 9, (count, 3)), rng.uniform(5, 20, count), rng.uniform(10, 60, count), strict=True))


def batch_of(repeat, count=500):
    lines = []
    for spans, line_load, force in schedule(repeat, count):
        loads = [{"type": "distributed", "value": line_load}, {"type": "point", "at": spans[0] / 2, "value": force}]
        request = {
            "beam": beam_on(spans, loads),
            "section": {"type": "properties", "Iy": 8e7},
            "material": {"E": 210e3},
        }
        lines.append(json.dumps({"path": "/v1/beams/analyze", "request": request}))
    return "\n".join(lines).encode()


def pycba_beams(repeat):
    import pycba

    extremes = []
    for spans, line_load, force in schedule(repeat):
        loads = [[span, 1, line_load] for span in (1, 2, 3)] + [[1, 2, force, spans[0] / 2]]
        beam = pycba.BeamAnalysis(spans, STIFFNESS, [-1, 0] * 4, loads)
        beam.analyze()
        found = beam.beam_results.results
        extremes.append([found.M.max(), found.M.min(), found.V.max(), found.V.min(), -found.D.min(), -found.D.max()])
    return np.array(extremes)


def batch_of_beams():
    own, theirs = measure("/v1/batch", batch_of, Peer("PyCBA", pycba_beams))
    answers = [json.loads(line)["response"] for line in own.answer.splitlines()]
    found = np.array(
        [[a[part][side] for part in ("moment", "shear", "deflection") for side in ("max", "min")] for a in answers]
    )
    difference = (np.abs(found * [1, 1, 1, 1, 1e-3, 1e-3] - theirs.answer) / np.abs(theirs.answer).max(axis=0)).max()
    yield compared("500 three-span beams, as one batch", own, theirs, difference, 0.01)


def pycba_truck(repeat):
    import pycba

    envelopes = []
    for order in (1, -1):
        beam = pycba.BeamAnalysis(BRIDGE_SPANS, STIFFNESS, [-1, 0] * 6)
        truck = pycba.Vehicle(np.array(SPACINGS), (AXLES + repeat)[::order])
        envelopes.append(pycba.BridgeAnalysis(beam, truck).run_vehicle(0.1))
    return np.array([max(found.Mmax.max() for found in envelopes), min(found.Mmin.min() for found in envelopes)])


def truck_envelope():
    def request(repeat):
        return {"beam": beam_on(BRIDGE_SPANS), "traffic": {"axles": (AXLES + repeat).tolist(), "spacings": SPACINGS}}

    own, theirs = measure("/v1/bridges/moving-loads", request, Peer("PyCBA, 0.1 m steps", pycba_truck), repeats=3)
    moment = json.loads(own.answer)["moment"]
    difference = np.abs(np.array([moment["max"], moment["min"]]) / theirs.answer - 1).max()
    yield compared("truck over five spans, both ways", own, theirs, difference, 0.01)
