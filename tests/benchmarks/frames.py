"""The linear analysis of space frames, beside OpenSeesPy and Pynite."""

import base64
import json

import numpy as np

from tests.benchmarks import grid
from tests.benchmarks.measuring import Peer, compared, fastest, measure, relative_difference

PATH = "/v1/frames/analyze"
PUSH = 1e4


def loaded_beams(size, case, cases, everywhere):
    """Each beam is loaded in one of the cases, or `everywhere` in all."""
    return grid.beams_of(size) if everywhere else grid.beams_of(size)[case::cases]


def line_load(repeat, case):
    return -1e3 * (5 + repeat + case)


def request(repeat, size, cases, everywhere=False):
    push = {"type": "node", "node": size**3 - 1, "fx": PUSH}
    loads = [
        grid.line_loads(loaded_beams(size, case, cases, everywhere), line_load(repeat, case)) for case in range(cases)
    ]
    load_cases = [{"id": case, "loads": [push, *own]} for case, own in enumerate(loads)]
    return grid.model(size) | {"load_cases": load_cases, "output": grid.OUTPUT}


def opensees(repeat, size, cases, everywhere, system):
    """Factorised once, with a time series for each load case."""
    ops = grid.in_opensees(size, system)
    for case in range(cases):
        ops.timeSeries("Rectangular", case + 1, case + 0.5, case + 1.5)
        ops.pattern("Plain", case + 1, case + 1)
        ops.load(size**3 - 1, PUSH, 0, 0, 0, 0, 0)
        beams = loaded_beams(size, case, cases, everywhere)
        ops.eleLoad("-ele", *beams, "-type", "-beamUniform", 0.0, line_load(repeat, case))
    ops.algorithm("Linear", "-factorOnce")
    ops.analysis("Static")
    for _ in range(cases):
        assert ops.analyze(1) == 0
        displacements, _, forces = grid.read_opensees(ops, size)
    return np.array(displacements)[:, 2], np.array(forces)[:, 6]


def pynite(repeat, size, cases):
    from Pynite import FEModel3D

    joints, members = grid.grid(size)
    model = FEModel3D()
    model.add_material("steel", grid.E, grid.G, 0.3, 0)
    model.add_section("tube", grid.AREA, grid.INERTIA, grid.INERTIA, grid.TORSION)
    for index, place in enumerate(joints):
        model.add_node(str(index), *place)
    for index in grid.base_of(size):
        model.def_support(str(index), *[True] * 6)
    for index, (start, end, _) in enumerate(members):
        model.add_member(str(index), str(start), str(end), "steel", "tube")
    for case in range(cases):
        model.add_node_load(str(size**3 - 1), "FX", PUSH, str(case))
        for index in loaded_beams(size, case, cases, everywhere=False):
            model.add_member_dist_load(str(index), "FZ", *[line_load(repeat, case)] * 2, case=str(case))
        model.add_load_combo(str(case), {str(case): 1})
    model.analyze_linear(check_stability=False)
    forces = [[member.f(str(case)) for member in model.members.values()] for case in range(cases)]
    return np.array([node.DZ[str(cases - 1)] for node in model.nodes.values()]), np.array(forces[-1])[:, 6, 0]


def last_result(answer):
    """The vertical displacements and the normal forces."""
    last = list(json.loads(answer)["results"].values())[-1]
    return [node["uz"] for node in last["displacements"].values()], [m["N"][1] for m in last["members"].values()]


def row(work, own, found, theirs):
    return compared(work, own, theirs, max(map(relative_difference, found, theirs.answer)), 1e-8)


def medium_frame():
    peers = *grid.with_each_solver(opensees, 10, 10, False), Peer("Pynite", pynite, (10, 10), repeats=1)
    own, *solvers, in_pynite = measure(PATH, lambda repeat: request(repeat, 10, 10), *peers)
    for theirs in (fastest(solvers), in_pynite):
        yield row("frame of 10³ joints, 10 load cases", own, last_result(own.answer), theirs)


def loaded_frame():
    peers = grid.with_each_solver(opensees, 10, 10, True)
    own, *solvers = measure(PATH, lambda repeat: request(repeat, 10, 10, everywhere=True), *peers)
    yield row("the 10³ frame with every beam loaded in every case", own, last_result(own.answer), fastest(solvers))


def frame_as_tables():
    def array(item):
        return np.frombuffer(base64.b64decode(item["bytes"]), "<f8").reshape(item["shape"]) if "bytes" in item else item

    own, *solvers = measure(
        "/v1/frames/tables",
        lambda repeat: request(repeat, 10, 10),
        *grid.with_each_solver(opensees, 10, 10, False),
        read=lambda answer: json.loads(answer, object_hook=array),
    )
    found = own.answer["displacements"]["uz"][-1], own.answer["forces"]["N"][-1, :, 1]
    yield row("the 10³ frame as arrays, decoded", own, found, fastest(solvers))


def large_frame():
    peer = Peer("OpenSeesPy, Mumps", opensees, (20, 2, False, "Mumps"))
    own, mumps = measure(PATH, lambda repeat: request(repeat, 20, 2), peer, repeats=3)
    yield row("frame of 20³ joints, 2 load cases", own, last_result(own.answer), mumps)
