"""Where to start a climb."""

from collections.abc import Callable, Iterator

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.compiled import in_place_kernel
from workers.algorithms.hycom.graph import Nodes, UndirectedGraph
from workers.algorithms.hycom.hyperbola import Hyperbola, fit
from workers.algorithms.rank1 import sweep

# Enough to lift the nodes of dense places above the merely busy, which is all that a start needs.
SWEEPS = 2
SAMPLED_NEIGHBOURS, SAMPLED_SECOND_NEIGHBOURS = 4, 32
NODES_PER_CALL = 2**18
LARGEST_NEIGHBOURHOOD = 2_000


class Seeds:
    """Ranks the nodes by rank-1 score, and by triangles.

    Rank-1 scores alone would spend the whole search on a large star or a loose crowd, which save next to nothing.
    """

    def __init__(self, graph: UndirectedGraph, seed: int, checkpoint: Callable[[], None]) -> None:
        self._graph, self._random, self._checkpoint = graph, np.random.default_rng(seed), checkpoint
        self._triangles = np.zeros(graph.nodes, np.float32)
        self._degrees_when_counted = np.zeros(graph.nodes, np.int32)

    def best_first(self) -> Iterator[int]:
        """The nodes with uncovered edges, from the two rankings in turn, so each comes twice."""
        graph = self._graph
        both_modes = graph.tensor.degrees.astype(np.float32)
        for _ in range(SWEEPS):
            self._checkpoint()
            sweep(graph.tensor, both_modes)
        scores = both_modes[: graph.nodes] + both_modes[graph.nodes :]
        self._recount_triangles()
        active = np.flatnonzero(graph.degrees)
        for pair in zip(_in_order(active, scores[active]), _in_order(active, self._triangles[active]), strict=True):
            yield from pair

    def _recount_triangles(self) -> None:
        """Only for the nodes that have lost edges since."""
        graph, marks = self._graph, np.zeros(self._graph.nodes, np.uint8)
        changed = np.flatnonzero(graph.degrees != self._degrees_when_counted)
        for first in range(0, len(changed), NODES_PER_CALL):
            self._checkpoint()
            nodes = changed[first : first + NODES_PER_CALL]
            _estimate_triangles(*graph.adjacency, nodes, self._random.random(len(nodes)), marks, self._triangles)
        self._degrees_when_counted[:] = graph.degrees


def _in_order(nodes: NDArray[np.int64], scores: NDArray[np.float32]) -> Iterator[int]:
    """Sorts only as far as it is read."""
    chunk = 1024
    while len(nodes):
        slot = max(len(nodes) - chunk, 0)
        leads = scores >= np.partition(scores, slot)[slot]
        yield from map(int, nodes[leads][np.argsort(-scores[leads], kind="stable")])
        nodes, scores, chunk = nodes[~leads], scores[~leads], 4 * chunk


def start_from(graph: UndirectedGraph, seed: int) -> Hyperbola:
    """The best hyperbola among the leading 2, 3, 5, 8, ... nodes of the seed's neighbourhood."""
    neighbours = graph.uncovered_neighbours(seed)
    busiest = neighbours[np.argsort(-graph.degrees[neighbours], kind="stable")[:LARGEST_NEIGHBOURHOOD]]
    members: Nodes = np.concatenate([np.array([seed], np.int32), busiest])
    best = smaller = fit(graph, members)
    while len(smaller.members) > 2:
        smaller = fit(graph, smaller.members[: 2 * len(smaller.members) // 3], smaller.links)
        if smaller.bits_saved > best.bits_saved:
            best = smaller
    return fit(graph, best.members)


@in_place_kernel
def _estimate_triangles(
    starts: NDArray[np.int32],
    neighbours: NDArray[np.uint32],
    uncovered: NDArray[np.float32],
    nodes: NDArray[np.int64],
    offsets: NDArray[np.float64],
    marks: NDArray[np.uint8],
    triangles: NDArray[np.float32],
) -> None:
    """In proportion to each node's uncovered triangles, from an evenly spaced sample of its two-step paths."""
    for index in range(len(nodes)):
        node = nodes[index]
        triangles[node] = 0
        start, end = starts[node], starts[node + 1]
        if end - start < 2:
            continue
        for position in range(start, end):
            marks[neighbours[position]] = uncovered[position]
        stride = (end - start - 1) // SAMPLED_NEIGHBOURS + 1
        for position in range(start + int(offsets[index] * stride), end, stride):
            other = neighbours[position]
            far_stride = (starts[other + 1] - starts[other] - 1) // SAMPLED_SECOND_NEIGHBOURS + 1
            closed = 0.0
            for far in range(starts[other], starts[other + 1], far_stride):
                if marks[neighbours[far]]:
                    closed += uncovered[far]
            triangles[node] += uncovered[position] * closed * stride * far_stride
        for position in range(start, end):
            marks[neighbours[position]] = 0
