"""The joints that hold a line of beams, against a search that removes the line's nodes and looks at what is left."""

import random
from dataclasses import replace

import numpy as np
import pytest
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from tragwerk.mechanics.model import BarModel, TiedNodes
from tragwerk.model.frame import Frame
from tragwerk.model.holds import find_holds
from tragwerk.model.physical_members import find_physical_members


def beams(coordinates, ends, supported, **more):
    fixed = np.zeros((len(coordinates), 6), dtype=bool)
    fixed[supported] = True
    coordinates = np.array(coordinates, dtype=float)
    return BarModel(dimensions=3, coordinates=coordinates, ends=np.array(ends), fixed=fixed, EA=1.0, **more)


def held_nodes(model, member, axis=0):
    """Those of this member's line."""
    lines = find_physical_members(Frame.generated(model))
    own = lines.of == lines.of[member]
    return set(lines.nodes[own][find_holds(model, lines).held[axis, own]].tolist()), set(lines.nodes[own].flat)


def by_removal(model, line):
    supported = set(np.flatnonzero(model.fixed.any(axis=1)).tolist())
    ends = model.ends.tolist()
    rest = np.array([pair for pair in ends if not line & set(pair)], dtype=int).reshape(-1, 2)
    graph = coo_array((np.ones(len(rest)), tuple(rest.T)), shape=(model.node_count,) * 2)
    part = connected_components(graph, directed=False)[1]
    joints = {}
    for node, other in (*ends, *(pair[::-1] for pair in ends)):
        if node in line and other not in line:
            joints.setdefault(part[other], set()).add(node)
    held = (line & supported).union(*(joints.get(part[node], ()) for node in supported - line))
    return held.union(*(some for some in joints.values() if len(some & held) > 1))


@pytest.mark.parametrize("seed", range(10))
def test_the_holds_of_a_random_grid_are_those_that_removing_each_line_shows(seed):
    rng, size = random.Random(seed), 5
    ends = [
        (i, i + step) for i in range(size**2) for step in (1, size) if i + step < size**2 and (i + 1) % size + step > 1
    ]
    ends = [pair[:: rng.choice((1, -1))] for pair in rng.sample(ends, 30)]
    part = connected_components(coo_array((np.ones(30), tuple(np.transpose(ends))), shape=(25, 25)), directed=False)[1]
    supported = [*np.unique(part, return_index=True)[1], rng.randrange(size**2)]
    model = beams([(i % size, 0, i // size) for i in range(size**2)], ends, supported)
    for member in range(len(ends)):
        held, line = held_nodes(model, member)
        assert held == by_removal(model, line)


TWO_COLUMNS = beams(
    [(0, 0, 0), (0, 0, 3), (0, 0, 6), (5, 0, 0), (5, 0, 3), (1, 0, 3)], [(0, 1), (1, 2), (3, 4)], [0, 3]
)


@pytest.mark.parametrize(("linked", "expected"), [([1, 4], {0, 1}), ([1, 5], {0}), ([1, 2], {0})])
@pytest.mark.parametrize("is_diaphragm", [False, True])
def test_a_link_holds_a_column_if_it_leads_to_a_support(linked, expected, is_diaphragm):
    model = replace(TWO_COLUMNS, links=(TiedNodes(np.array(linked), is_diaphragm),))
    assert held_nodes(model, 0, 0)[0] == held_nodes(model, 0, 1)[0] == expected


def test_a_diaphragm_holds_a_beam_sideways_and_does_not_carry_it():
    nodes = [(0, 0, 3), (4, 0, 3), (8, 0, 3), (4, 5, 3), (4, 5, 0)]
    model = beams(nodes, [(0, 1), (1, 2), (4, 3)], [0, 2, 4], links=(TiedNodes(np.array([1, 3]), True),))
    assert (held_nodes(model, 0, 0)[0], held_nodes(model, 0, 1)[0]) == ({0, 2}, {0, 1, 2})


def test_a_ring_of_pieces_that_hardly_turn_is_one_line():
    angles = np.linspace(0, 2 * np.pi, 700, endpoint=False)
    nodes = np.stack([np.cos(angles), np.sin(angles), 0 * angles], axis=1)
    lines = find_physical_members(Frame.generated(beams(nodes, [(i, (i + 1) % 700) for i in range(700)], [0])))
    assert lines.lengths == pytest.approx([2 * np.pi], rel=1e-5)
    assert (lines.signs == 1).all()
