"""From sets of nodes and layers to communities with their edges."""

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.abacus.intersection import first_at_least
from workers.algorithms.abacus.lists import Indices, Lists
from workers.algorithms.abacus.multiplex import LAYER, SOURCE, TARGET, Multiplex
from workers.algorithms.compiled import in_place_kernel
from workers.algorithms.progress import Progress
from workers.algorithms.tensor import Coordinates

STEPS_PER_CALL = 2**21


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


class EdgeCounts(NamedTuple):
    node_edges: Indices
    layer_edges: Indices
    edges: Indices
    """By community."""
    slots: Indices
    """By node, its index in `node_edges` the last time that it was a member."""


def describe(
    graph: Multiplex, items: Lists, nodes: Lists, layers: Lists, max_rows: int, progress: Progress
) -> list[Community]:
    """As many of the leading communities as have `max_rows` members and edges together, and at least one."""
    members = nodes.lengths + layers.lengths
    counts = EdgeCounts(
        np.zeros_like(nodes.values), np.zeros_like(layers.values), np.zeros_like(members), np.full(graph.nodes, -1)
    )
    edges: list[Coordinates] = []
    found, rows = np.empty((len(graph.edges) + STEPS_PER_CALL, 3), np.uint32), 0
    while len(edges) < len(members) and rows <= max_rows:
        progress(len(edges) / len(members), "listing the edges")
        batch = slice(len(edges), _list_edges(graph, nodes, layers, counts, len(edges), found))
        ends = counts.edges[batch].cumsum().tolist()
        listed = found[: ends[-1]].copy()
        edges += [listed[start:end] for start, end in pairwise([0, *ends])]
        rows += len(listed) + members[batch].sum()
    fitting = max(1, int(np.searchsorted((members + counts.edges).cumsum(), max_rows, "right")))

    progress(1, "listing the edges")
    columns = (items.split(), *_best_first(nodes, counts.node_edges), *_best_first(layers, counts.layer_edges))
    return list(map(Community, *columns, edges[:fitting]))


def _best_first(members: Lists, edges: Indices) -> tuple[list[Indices], list[NDArray[np.float64]]]:
    order = np.argsort(members.owners * (edges.max(initial=0) + 1) - edges, kind="stable")
    scores = edges[order].astype(np.float64)
    spans = pairwise(members.starts.tolist())
    return Lists(members.starts, members.values[order]).split(), [scores[start:end] for start, end in spans]


@in_place_kernel
def _list_edges(
    graph: Multiplex, nodes: Lists, layers: Lists, counts: EdgeCounts, first: int, found: Coordinates
) -> int:
    """Fill `found` with the edges of the communities from `first` on, and give the first that was not reached."""
    edges, sources, community, listed, steps = graph.edges, graph.edges[:, SOURCE], first, 0, 0
    while community < len(counts.edges) and steps < STEPS_PER_CALL:
        first_slot, end_slot = nodes.starts[community], nodes.starts[community + 1]
        for slot in range(first_slot, end_slot):
            counts.slots[nodes.values[slot]] = slot
        for layer_slot in range(layers.starts[community], layers.starts[community + 1]):
            layer, listed_before = layers.values[layer_slot], listed
            edge, end = graph.layer_starts[layer], graph.layer_starts[layer + 1]
            for slot in range(first_slot, end_slot):
                node = nodes.values[slot]
                edge = first_at_least(sources, edge, end, node)
                steps += 1
                while edge < end and sources[edge] == node:
                    target = edges[edge, TARGET]
                    if counts.slots[target] >= first_slot:
                        counts.node_edges[slot] += 1
                        counts.node_edges[counts.slots[target]] += 1
                        found[listed, SOURCE], found[listed, TARGET], found[listed, LAYER] = node, target, layer
                        listed += 1
                    edge += 1
                    steps += 1
            counts.layer_edges[layer_slot] = listed - listed_before
            counts.edges[community] += listed - listed_before
        community += 1
    return community
