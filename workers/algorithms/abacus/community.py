"""From a mined path to a community: its nodes, its items, and the edges among them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.abacus.lists import Indices
from workers.algorithms.abacus.multiplex import SOURCE, TARGET, Multiplex
from workers.algorithms.compiled import in_place_kernel
from workers.algorithms.tensor import Coordinates


@dataclass(frozen=True, slots=True)
class Community:
    items: Indices
    """Its items, by their numbers in the memberships."""
    nodes: Indices
    """Those with the most edges come first, as do the layers."""
    node_edges: NDArray[np.float64]
    layers: Indices
    layer_edges: NDArray[np.float64]
    edges: Coordinates
    """Those between its nodes in its layers."""

    @property
    def density(self) -> float:
        """The paper's MCD (equation 1): the share of the possible edges that exist."""
        return 2 * len(self.edges) / (len(self.layers) * len(self.nodes) * (len(self.nodes) - 1))


class Describer:
    """Holds the scratch space that describing one community after another needs."""

    def __init__(self, graph: Multiplex) -> None:
        self._graph = graph
        self._places = np.full(graph.nodes, -1)
        self._found = np.empty_like(graph.edges)

    def describe(self, items: Indices, nodes: Indices, layers: Indices) -> Community:
        """`nodes` and `layers` are in rising order."""
        graph, node_edges, layer_edges = self._graph, np.zeros(len(nodes)), np.zeros(len(layers))
        self._places[nodes] = np.arange(len(nodes))
        count = _edges_within(
            graph.edges, graph.layer_starts, nodes, layers, self._places, node_edges, layer_edges, self._found
        )
        self._places[nodes] = -1
        by_node, by_layer = (-node_edges).argsort(kind="stable"), (-layer_edges).argsort(kind="stable")
        edges = self._found[:count].copy()
        return Community(items, nodes[by_node], node_edges[by_node], layers[by_layer], layer_edges[by_layer], edges)


def common_values(starts: Indices, values: Indices, chosen: Indices) -> Indices:
    """What the chosen lists, each in rising order, all hold."""
    common = values[starts[chosen[0]] : starts[chosen[0] + 1]].copy()
    return common[: _keep_common(starts, values, chosen, common)].copy()


@in_place_kernel
def _keep_common(starts: Indices, values: Indices, chosen: Indices, common: Indices) -> int:
    count = len(common)
    for other in chosen[1:]:
        position, end, kept = starts[other], starts[other + 1], 0
        for value in common[:count]:
            position = _first_at_least(values, position, end, value)
            if position < end and values[position] == value:
                common[kept] = value
                kept += 1
        count = kept
    return count


@in_place_kernel
def _edges_within(
    edges: Coordinates,
    layer_starts: Indices,
    nodes: Indices,
    layers: Indices,
    places: Indices,
    node_edges: NDArray[np.float64],
    layer_edges: NDArray[np.float64],
    found: Coordinates,
) -> int:
    count, sources = 0, edges[:, SOURCE]
    for layer_place, layer in enumerate(layers):
        edge, end = layer_starts[layer], layer_starts[layer + 1]
        for place, node in enumerate(nodes):
            edge = _first_at_least(sources, edge, end, node)
            while edge < end and sources[edge] == node:
                other_place = places[edges[edge, TARGET]]
                if other_place >= 0:
                    node_edges[place] += 1
                    node_edges[other_place] += 1
                    layer_edges[layer_place] += 1
                    for column in range(found.shape[1]):
                        found[count, column] = edges[edge, column]
                    count += 1
                edge += 1
    return count


@in_place_kernel
def _first_at_least(rising: NDArray[np.integer], start: int, end: int, value: int) -> int:
    """Gallops, since what is sought is usually near the start."""
    stride = 1
    while start + stride < end and rising[start + stride] < value:
        start += stride
        stride *= 2
    end = min(end, start + stride)
    while start < end:
        middle = (start + end) // 2
        if rising[middle] < value:
            start = middle + 1
        else:
            end = middle
    return start
