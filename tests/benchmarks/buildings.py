"""A steel building under floor loads and wind: its second-order analysis, sizing and modes, beside OpenSeesPy."""

import json
import math
from collections import Counter

import numpy as np

from tests.benchmarks import grid
from tests.benchmarks.measuring import compared, fastest, measure, relative_difference

DESIGN = "/v1/frames/design"
WIND = 8e3
FACTORS = [(1.35 + 0.15 * step, 1.5 - 0.1 * step) for step in range(10)]
MODES = 12


def floor_load(repeat):
    return -1e4 - repeat


def windward(size):
    return [index for index in range(size**2) if index % size]


def load_cases(repeat, size):
    floors = grid.line_loads(grid.beams_of(size), floor_load(repeat))
    return [
        {"id": "G", "action": "permanent", "loads": floors},
        {"id": "Q", "action": "imposed", "loads": floors},
        {"id": "W", "action": "wind", "loads": [{"type": "node", "node": i, "fx": WIND} for i in windward(size)]},
    ]


def opensees_second_order(repeat, size, system):
    """A step for each combination, starting from the last. Two elements in each column bring it within 0.5 %."""
    ops = grid.in_opensees(size, system, "PDelta", halved=(2,))
    for case, factors in enumerate(zip(*FACTORS, strict=True), 1):
        ops.timeSeries("Path", case, "-dt", 1.0, "-values", 0.0, *factors, 0.0)
    ops.pattern("Plain", 1, 1)
    ops.eleLoad("-ele", *grid.beams_of(size), "-type", "-beamUniform", 0.0, floor_load(repeat))
    ops.pattern("Plain", 2, 2)
    for node in windward(size):
        ops.load(node, WIND, 0, 0, 0, 0, 0)
    ops.test("NormDispIncr", 1e-6, 30)
    ops.algorithm("ModifiedNewton")
    ops.analysis("Static")
    for _ in FACTORS:
        assert ops.analyze(1) == 0
        displacements, _, _ = grid.read_opensees(ops, size)
    return np.array(displacements)[:, 0]


def second_order():
    def request(repeat):
        return grid.model(8) | {
            "analysis": "second-order",
            "output": grid.OUTPUT,
            "load_cases": load_cases(repeat, 8)[::2],
            "combinations": [{"id": index, "factors": {"G": g, "W": w}} for index, (g, w) in enumerate(FACTORS)],
        }

    own, *solvers = measure("/v1/frames/analyze", request, *grid.with_each_solver(opensees_second_order, 8), repeats=5)
    last, theirs = list(json.loads(own.answer)["results"].values())[-1], fastest(solvers)
    difference = relative_difference([node["ux"] for node in last["displacements"].values()], theirs.answer)
    yield compared("building of 8³ joints, 10 combinations to second order", own, theirs, difference, 5e-3)


def design_request(repeat, size):
    """The columns of each storey are a group, and so are the beams of each floor, which its slab holds."""
    model = grid.model(size, {}) | {"load_cases": load_cases(repeat, size)}
    for member, (start, _, axis) in zip(model["members"], grid.grid(size)[1], strict=True):
        member["group"] = f"{'column' if axis == 2 else 'beam'}{start % size}"
    groups = [{"id": f"column{level}", "families": ["HEB"]} for level in range(size - 1)]
    groups += [{"id": f"beam{level}", "families": ["IPE"], "unbraced_length": 0} for level in range(1, size)]
    fields = {"units": "si", "code": "EN1993-1-1", "material": "S355", "detail": "governing"}
    return fields | {"model": model, "groups": groups}


def sizing():
    """No peer sizes a building, so one second-order analysis of it is the measure."""
    peers = grid.with_each_solver(opensees_second_order, 8)
    own, *solvers = measure(DESIGN, lambda repeat: design_request(repeat, 8), *peers, repeats=3)
    assert json.loads(own.answer)["passes"]
    yield compared("sizing the 8³ building, against that one analysis", own, fastest(solvers))


def opensees_modes(repeat, size, system):
    """Two elements in each beam, with nodal masses by Simpson's rule, are its quickest way to within 0.5 %."""
    ops = grid.in_opensees(size, system, halved=(0, 1))
    joints, members = grid.grid(size)
    masses = Counter()
    for index in grid.beams_of(size):
        start, end, axis = members[index]
        mass = -floor_load(repeat) * grid.BAY[axis] / 9.80665
        masses.update({start: mass / 6, grid.MIDDLE + index: 2 * mass / 3, end: mass / 6})
    for node, mass in masses.items():
        ops.mass(node, mass, mass, mass, 0, 0, 0)
    ops.algorithm("Linear")
    ops.analysis("Static")
    squares = ops.eigen("-genBandArpack", MODES)
    shapes = [[ops.nodeEigenvector(index, mode + 1) for index in range(len(joints))] for mode in range(MODES)]
    assert len(shapes) == len(squares)
    return np.sqrt(squares) / (2 * math.pi)


def modes():
    def request(repeat):
        model = grid.model(10) | {"load_cases": load_cases(repeat, 10)[:1]}
        return {"units": "si", "model": model, "modes": MODES, "self_weight": False, "mass_factors": {"G": 1}}

    own, *solvers = measure("/v1/frames/modes", request, *grid.with_each_solver(opensees_modes, 10), repeats=3)
    found, theirs = [mode["frequency"] for mode in json.loads(own.answer)["modes"]], fastest(solvers)
    yield compared("12 modes of the 10³ building", own, theirs, relative_difference(found, theirs.answer), 5e-3)
