"""The graph that orderings work on: a vertex for each node that has unknowns, an edge wherever elements join two."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from scipy.sparse import csr_array

from tragwerk.mechanics.solver.interface import Floats, Indices

Adjacency: TypeAlias = "csr_array[np.float64, tuple[int, int]]"


@dataclass(frozen=True)
class Graph:
    """The nodes that have unknowns, and the elements between them."""

    nodes: Indices
    """The node of each vertex."""
    weights: Indices
    """The number of unknowns at each vertex."""
    coordinates: Floats
    tails: Indices
    """Where each edge starts, ascending. Every edge is listed once each way, and every vertex has an edge to itself."""
    heads: Indices
    """Where each edge ends."""


def node_graph(freedoms: Indices, ends: Indices, coordinates: Floats) -> Graph:
    """The graph of these elements, given each nodal freedom's unknown."""
    weights = np.count_nonzero(freedoms >= 0, axis=1)
    nodes = np.flatnonzero(weights)
    count = len(nodes)
    vertex = np.full(len(freedoms), -1)
    vertex[nodes] = np.arange(count)
    start, end = vertex[ends].T
    joined = (start >= 0) & (end >= 0)
    start, end = start[joined], end[joined]
    edges = distinct(np.concatenate([start * count + end, end * count + start, np.arange(count) * (count + 1)]))
    places = np.nan_to_num(coordinates[nodes]).clip(-1e300, 1e300)  # So that sums and differences stay finite.
    return Graph(nodes, weights[nodes], places, *np.divmod(edges, count))


def adjacency(tails: Indices, heads: Indices, count: int) -> Adjacency:
    """The edges in the form that SciPy's graph routines take without converting them."""
    starts = np.zeros(count + 1, np.int32)
    np.cumsum(np.bincount(tails, minlength=count), out=starts[1:])
    return csr_array((np.ones(len(heads)), heads.astype(np.int32), starts), shape=(count, count))


def distinct(values: Indices) -> Indices:
    """Like `np.unique`, whose hashing is several times slower than a sort."""
    values = np.sort(values)
    first = np.ones(len(values), bool)
    first[1:] = values[1:] != values[:-1]
    return values[first]


def offsets(lengths: Indices) -> Indices:
    """Where each of consecutive pieces starts, and where the last one ends."""
    return np.concatenate([[0], np.cumsum(lengths)])


def renumber(size: int, freedoms: Indices, nodes: Indices) -> tuple[Indices, Indices]:
    """Number the unknowns in the order of `nodes`. Returns the old number of each, and `freedoms` in new numbers."""
    order = freedoms[nodes].ravel()
    order = order[order >= 0]
    place = np.full(size + 1, -1)
    place[order] = np.arange(size)
    return order, place[freedoms]
