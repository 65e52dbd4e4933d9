"""Each method of the solver against NumPy's dense routines, on seeded random matrices over many kinds of graph."""

import tracemalloc
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from tragwerk.mechanics.solver import ElementMatrix, NotPositiveDefinite, Pattern, TooLarge, factorize, ordering
from tragwerk.mechanics.solver.banded import Banded, BandedFactor
from tragwerk.mechanics.solver.dense import Dense, DenseFactor
from tragwerk.mechanics.solver.graph import node_graph
from tragwerk.mechanics.solver.multifrontal import Multifrontal, MultifrontalFactor


def grid(*shape):
    numbers = np.arange(np.prod(shape)).reshape(shape)
    lines = [np.moveaxis(numbers, axis, 0) for axis in range(3)]
    ends = np.vstack([np.column_stack([line[:-1].ravel(), line[1:].ravel()]) for line in lines])
    return np.indices(shape).reshape(3, -1).T * [6.0, 5.0, 3.5], ends


def scattered(nodes, ends):
    return np.random.default_rng(0).random((nodes, 3)), np.array(ends, np.intp).reshape(-1, 2)


def tangle(nodes, elements):
    """With repeated elements, elements from a node to itself and loose nodes."""
    return scattered(nodes, np.random.default_rng(1).integers(0, nodes, (elements, 2)))


def star(spokes):
    return scattered(spokes + 1, [(spokes, tip) for tip in range(spokes)])


def wheel(spokes):
    coordinates, ends = star(spokes)
    return coordinates, np.vstack([ends, [(tip, (tip + 1) % spokes) for tip in range(spokes)]])


def tree(nodes):
    children = np.arange(1, nodes)
    return scattered(nodes, np.column_stack([children, np.random.default_rng(2).integers(0, children)]))


def coincident(graph):
    return np.zeros_like(graph[0]), graph[1]


def apart(first, second):
    return np.vstack([first[0], second[0]]), np.vstack([first[1], second[1] + len(first[0])])


GRAPHS = {
    "one element": grid(2, 1, 1),
    "no elements": scattered(60, []),
    "ladder": grid(50, 2, 1),
    "flat": grid(11, 10, 1),
    "cube": grid(5, 5, 5),
    "coincident": coincident(grid(5, 5, 4)),
    "vast": (grid(5, 5, 4)[0] * 7e306, grid(5, 5, 4)[1]),
    "tangle": tangle(110, 300),
    "fragments": tangle(120, 70),
    "disconnected": apart(grid(4, 4, 4), wheel(60)),
    "star": star(100),
    "tree": tree(120),
    "complete": scattered(60, list(combinations(range(60), 2))),
}
METHODS = [Dense, Banded, Multifrontal]


def random_matrix(graph, d=6, held=0.15, seed=0):
    """Positive definite, with shuffled nodes, of which some are held wholly and some in part."""
    rng = np.random.default_rng(seed)
    coordinates, ends = graph
    shuffle = rng.permutation(len(coordinates))
    free = (rng.random((len(shuffle), d)) >= held) & (rng.random((len(shuffle), 1)) >= held / 2)
    size = int(free.sum())
    freedoms = np.where(free, free.cumsum().reshape(free.shape) - 1, -1)
    strains = rng.normal(size=(len(ends), 2 * d, d))
    blocks = strains @ strains.transpose(0, 2, 1)
    return ElementMatrix(
        size, freedoms, shuffle.argsort()[ends], blocks, rng.uniform(0.1, 1, size), coordinates[shuffle]
    )


def full(matrix):
    result = np.diag(np.append(matrix.diagonal, 0.0))
    for ends, block in zip(matrix.ends, matrix.blocks, strict=True):
        unknowns = matrix.freedoms[ends].ravel()
        np.add.at(result, np.ix_(unknowns, unknowns), block)
    return result[:-1, :-1]


def times(matrix, vector):
    unknowns = matrix.freedoms[matrix.ends].reshape(len(matrix.ends), -1)
    result = np.append(matrix.diagonal * vector, 0.0)
    np.add.at(result, unknowns, np.einsum("eij,ej->ei", matrix.blocks, np.append(vector, 0.0)[unknowns]))
    return result[:-1]


def prepare(method, matrix):
    topology = matrix.size, matrix.freedoms, matrix.ends
    if method is Dense:
        return Dense(*topology)
    return method(*topology, node_graph(matrix.freedoms, matrix.ends, matrix.coordinates))


def assert_solves(factor, matrix):
    loads = np.random.default_rng(3).normal(size=(matrix.size, 9))
    expected = np.linalg.solve(full(matrix), loads)
    for count in (3, 9):  # A band takes many columns by blocks.
        np.testing.assert_allclose(factor.solve(loads[:, :count]), expected[:, :count], rtol=0, atol=1e-10)


@pytest.mark.parametrize("d", [3, 6])
@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.parametrize("method", METHODS)
def test_solution_agrees_with_numpy(method, name, d):
    matrix = random_matrix(GRAPHS[name], d)
    assert_solves(prepare(method, matrix).factorize(matrix.blocks, matrix.diagonal), matrix)


@pytest.mark.parametrize("seed", range(40))
def test_any_depth_of_dissection_gives_the_same_solution(seed, monkeypatch):
    rng = np.random.default_rng(seed)
    monkeypatch.setattr(ordering, "LEAF", int(rng.integers(1, 20)))
    monkeypatch.setattr(ordering, "DEEPEST", int(rng.integers(0, 12)))
    matrix = random_matrix(tangle(rng.integers(10, 90), rng.integers(0, 200)), 3, rng.uniform(0, 0.6), seed)
    assert_solves(prepare(Multifrontal, matrix).factorize(matrix.blocks, matrix.diagonal), matrix)


@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.parametrize("method", METHODS)
def test_factorisation_fails_just_where_the_least_eigenvalue_passes_zero(method, name):
    matrix = random_matrix(GRAPHS[name], 3)
    critical = matrix.diagonal - np.linalg.eigvalsh(full(matrix))[0]
    prepared = prepare(method, matrix)
    prepared.factorize(matrix.blocks, critical + 1e-8)
    with pytest.raises(NotPositiveDefinite):
        prepared.factorize(matrix.blocks, critical - 1e-8)


@pytest.mark.parametrize("method", METHODS)
def test_an_unknown_without_stiffness_is_refused(method):
    matrix = random_matrix(apart(grid(4, 4, 4), scattered(1, [])), held=0)
    with pytest.raises(NotPositiveDefinite):
        prepare(method, matrix).factorize(matrix.blocks, np.where(full(matrix).diagonal() > matrix.diagonal, 1.0, 0.0))


@pytest.mark.parametrize("value", [np.nan, np.inf, -np.inf])
@pytest.mark.parametrize("entry", [(0, 0), (1, 2), (0, 4)])
@pytest.mark.parametrize("method", METHODS)
def test_entries_that_are_not_finite_are_refused(method, entry, value):
    matrix = random_matrix(GRAPHS["cube"], 3, held=0)
    prepared = prepare(method, matrix)
    for element in range(0, len(matrix.ends), 60):
        blocks = matrix.blocks.copy()
        blocks[element][entry] = blocks[element].T[entry] = value
        with pytest.raises(NotPositiveDefinite):
            prepared.factorize(blocks, matrix.diagonal)


@pytest.mark.parametrize("method", METHODS)
def test_a_pattern_serves_many_matrices_and_leaves_earlier_factors_valid(method):
    first = random_matrix(GRAPHS["cube"], 3)
    second = replace(first, blocks=first.blocks[::-1], diagonal=first.diagonal + 1)
    prepared = prepare(method, first)
    first_factor = prepared.factorize(first.blocks, first.diagonal)
    with pytest.raises(NotPositiveDefinite):
        prepared.factorize(-first.blocks, first.diagonal)
    assert_solves(prepared.factorize(second.blocks, second.diagonal), second)
    assert_solves(first_factor, first)


@pytest.mark.parametrize("columns", [0, 1, 4])
@pytest.mark.parametrize("layout", ["C", "F"])
@pytest.mark.parametrize("method", METHODS)
def test_arguments_stay_unchanged_in_any_layout(method, layout, columns):
    matrix, untouched = (random_matrix(GRAPHS["cube"], 3) for _ in range(2))
    expected = np.random.default_rng(4).normal(size=(matrix.size, columns))
    loads = np.array(full(matrix) @ expected, order=layout)
    before = loads.copy()
    solution = prepare(method, matrix).factorize(matrix.blocks, matrix.diagonal).solve(loads)
    np.testing.assert_allclose(solution, expected, rtol=0, atol=1e-10, strict=True)
    np.testing.assert_array_equal(loads, before)
    np.testing.assert_equal(vars(matrix), vars(untouched))


@pytest.mark.parametrize("graph", [scattered(0, []), grid(3, 1, 1)])
def test_a_matrix_without_unknowns_has_an_empty_solution(graph):
    assert factorize(random_matrix(graph, held=2)).solve(np.zeros((0, 2))).shape == (0, 2)


@pytest.mark.parametrize(
    ("graph", "kind", "numbers_per_unknown"),
    [
        pytest.param(grid(4, 1, 1), DenseFactor, 24, id="beam"),
        pytest.param(grid(3000, 2, 1), BandedFactor, 24, id="long truss"),
        pytest.param(grid(12, 12, 12), MultifrontalFactor, 580, id="cube"),
        pytest.param(coincident(grid(12, 12, 12)), MultifrontalFactor, 650, id="cube without geometry"),
        pytest.param(grid(50, 50, 1), MultifrontalFactor, 220, id="flat"),
        pytest.param(star(3000), MultifrontalFactor, 170, id="star"),
        pytest.param(wheel(3000), MultifrontalFactor, 170, id="wheel"),
        pytest.param(tree(3000), MultifrontalFactor, 400, id="tree"),
    ],
)
def test_large_shuffled_structures_are_solved_in_little_memory(graph, kind, numbers_per_unknown):
    matrix = random_matrix(graph, held=0)
    factor = factorize(matrix, numbers_per_unknown * matrix.size)
    expected = np.random.default_rng(5).normal(size=matrix.size)
    assert isinstance(factor, kind)
    np.testing.assert_allclose(factor.solve(times(matrix, expected)[:, None])[:, 0], expected, rtol=0, atol=1e-9)


def test_a_factor_that_is_too_large_is_refused_before_its_memory_is_spent():
    matrix = random_matrix(grid(14, 14, 14))
    tracemalloc.start()
    try:
        with pytest.raises(TooLarge) as refusal:
            factorize(matrix, 1_000_000)
        peak_bytes = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak_bytes < 8 * 1_000_000 < 8 * refusal.value.numbers


@pytest.mark.parametrize("name", ["one element", "ladder", "cube", "star"])
def test_the_refusal_names_the_least_limit_that_suffices(name):
    matrix = random_matrix(GRAPHS[name])
    topology = matrix.size, matrix.freedoms, matrix.ends, matrix.coordinates
    with pytest.raises(TooLarge) as refusal:
        Pattern(*topology, most_numbers=1)
    with pytest.raises(TooLarge):
        Pattern(*topology, most_numbers=refusal.value.numbers - 1)
    assert_solves(Pattern(*topology, refusal.value.numbers).factorize(matrix.blocks, matrix.diagonal), matrix)
