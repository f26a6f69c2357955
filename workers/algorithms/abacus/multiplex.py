"""The paper's model of a graph: undirected, without self-loops, and with at most one edge per pair and layer."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.abacus.lists import Indices, starts_of
from workers.algorithms.progress import Progress, unreported
from workers.algorithms.tensor import Coordinates

SOURCE, TARGET, LAYER = range(3)


class Multiplex(NamedTuple):
    nodes: int
    layer_starts: Indices
    """Where each layer starts in `edges`, and then their count."""
    edges: Coordinates
    """Sorted by layer, source and target. The source is the lower of the two nodes."""
    weights: NDArray[np.float64]
    """The sum over each edge's rows, up to a common factor."""

    @property
    def layers(self) -> int:
        return len(self.layer_starts) - 1


def multiplex_of(
    rows: Coordinates, weights: NDArray[np.float64], nodes: int, layers: int, progress: Progress = unreported
) -> Multiplex:
    """Merge rows of source, target and layer that differ only in direction or not at all."""
    pairs = np.minimum(rows[:, SOURCE], rows[:, TARGET]).astype(np.uint64) << np.uint64(32)
    pairs |= np.maximum(rows[:, SOURCE], rows[:, TARGET])
    order = np.flatnonzero(rows[:, SOURCE] != rows[:, TARGET])
    # Sorting by weight too fixes the order of the additions, and so their rounding.
    for step, key in enumerate((weights, pairs, rows[:, LAYER].astype(np.min_scalar_type(layers)))):
        progress(step / 3, "merging repeated edges")
        order = order[np.argsort(key[order], kind="stable")]
    progress(1, "merging repeated edges")
    pairs, row_layers = pairs[order], rows[order, LAYER]
    is_first = np.ones(len(order), np.bool_)
    is_first[1:] = (pairs[1:] != pairs[:-1]) | (row_layers[1:] != row_layers[:-1])
    firsts = np.flatnonzero(is_first)

    edges = np.empty((len(firsts), 3), np.uint32)
    edges[:, SOURCE], edges[:, TARGET] = np.divmod(pairs[firsts], np.uint64(2**32))
    edges[:, LAYER] = row_layers[firsts]
    sums = np.add.reduceat(below_one(weights[order]), firsts)
    return Multiplex(nodes, starts_of(np.bincount(edges[:, LAYER], minlength=layers)), edges, sums)


def collapsed(graph: Multiplex, progress: Progress = unreported) -> Multiplex:
    """One layer, in which a pair weighs as much as its positive edges together."""
    positive = graph.weights > 0
    rows = graph.edges[positive]
    rows[:, LAYER] = 0
    return multiplex_of(rows, graph.weights[positive], graph.nodes, 1, progress)


def below_one(weights: NDArray[np.float64]) -> NDArray[np.float64]:
    """Scale so that no sum or product overflows. A power of two leaves ties as they are."""
    scaled: NDArray[np.float64] = np.ldexp(weights, -np.frexp(np.abs(weights).max(initial=0))[1])
    return scaled
