"""An undirected graph without self-loops, which remembers the edges that a community has covered."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.compiled import in_place_kernel
from workers.algorithms.errors import TooLargeError
from workers.algorithms.progress import Progress, unreported
from workers.algorithms.tensor import LARGEST_COUNT, Coordinates, SparseTensor, sorted_distinct

Nodes = NDArray[np.int32]
Links = NDArray[np.int32]
"""One row for each undirected edge: its two nodes, and 1 if it is still uncovered."""
Ranks = NDArray[np.int32]
"""Scratch space, zero between calls, in which a kernel notes each member's rank, counted from 1."""

# A hub with this many neighbours for each member is searched rather than read.
SEARCH_RATIO = 32


class NeighbourLists(NamedTuple):
    starts: NDArray[np.int32]
    """Where each node's sorted neighbours start, and then their total."""
    neighbours: NDArray[np.uint32]
    uncovered: NDArray[np.float32]
    """For each of `neighbours`, 1 until a community covers the edge, and then 0."""


class UndirectedGraph:
    def __init__(self, edges: Coordinates, nodes: int, progress: Progress = unreported) -> None:
        """Directions, repeats and self-loops are dropped."""
        if len(edges) and edges.max() >= nodes:
            raise ValueError("An edge names a node outside the graph.")
        sources, targets = edges[:, 0], edges[:, 1]
        differ = sources != targets
        sources, targets = sources[differ], targets[differ]
        both_ways = np.stack([np.concatenate([sources, targets]), np.concatenate([targets, sources])]).T
        both_ways = sorted_distinct(both_ways, (nodes, nodes), progress)
        if max(len(both_ways), 2 * nodes) > LARGEST_COUNT:
            raise TooLargeError(f"HyCoM takes at most {LARGEST_COUNT // 2:,} undirected edges, and as many nodes.")
        degrees = np.bincount(both_ways[:, 0], minlength=nodes)
        starts = np.concatenate([[0], np.cumsum(degrees)]).astype(np.int32)

        self.nodes, self.edges = nodes, len(both_ways)
        self.ranks: Ranks = np.zeros(nodes, np.int32)
        # A symmetric matrix has the same slices in both modes, which spares the sort that `index_tensor` makes.
        self.tensor = SparseTensor(
            offsets=np.array([0, nodes, 2 * nodes], np.int64),
            starts=np.tile(starts[:-1], 2),
            ends=np.tile(starts[1:], 2),
            degrees=np.tile(degrees.astype(np.int32), 2),
            others=np.tile(both_ways[:, 1], 2).reshape(2, self.edges, 1),
            values=np.ones((2, self.edges), np.float32),
            all_ones=np.zeros(1, np.bool_),
        )
        self.adjacency = NeighbourLists(starts, self.tensor.others[0].ravel(), self.tensor.values[0])
        self.degrees = self.tensor.degrees[:nodes]
        """How many uncovered edges each node has."""

    def uncovered_neighbours(self, node: int) -> Nodes:
        starts, neighbours, uncovered = self.adjacency
        run = slice(starts[node], starts[node + 1])
        return neighbours[run][uncovered[run] > 0].astype(np.int32)

    def links_among(self, members: Nodes, first_new: int = 0) -> Links:
        """The edges among the members that touch `members[first_new:]`."""
        starts, new = self.adjacency.starts, members[first_new:]
        links = np.empty((np.minimum(starts[new + 1] - starts[new], len(members)).sum(), 3), np.int32)
        return links[: _list_links(*self.adjacency, self.ranks, members, first_new, links)]

    def cover(self, links: Links) -> None:
        """Mark uncovered edges as covered. Unlike `remove_entries` this keeps them, to tell them from holes."""
        _cover(self.adjacency.starts, self.adjacency.neighbours, self.tensor.values, links)
        nodes, lost = np.unique(links[:, :2], return_counts=True)
        self.tensor.degrees.reshape(2, -1)[:, nodes] -= lost.astype(np.int32)


@in_place_kernel
def note_ranks(ranks: Ranks, members: Nodes) -> None:
    for index in range(len(members)):
        ranks[members[index]] = index + 1


@in_place_kernel
def clear_ranks(ranks: Ranks, members: Nodes) -> None:
    for member in members:
        ranks[member] = 0


@in_place_kernel
def _position(starts: NDArray[np.int32], neighbours: NDArray[np.uint32], node: int, other: int) -> int:
    """Where `other` is among the node's neighbours, or -1."""
    low, high = int(starts[node]), int(starts[node + 1])
    while low < high:
        middle = (low + high) // 2
        if neighbours[middle] < other:
            low = middle + 1
        else:
            high = middle
    return low if low < starts[node + 1] and neighbours[low] == other else -1


@in_place_kernel
def _list_links(
    starts: NDArray[np.int32],
    neighbours: NDArray[np.uint32],
    uncovered: NDArray[np.float32],
    ranks: Ranks,
    members: Nodes,
    first_new: int,
    links: Links,
) -> int:
    note_ranks(ranks, members)
    count = 0
    for earlier in range(first_new, len(members)):
        node = members[earlier]
        degree = starts[node + 1] - starts[node]
        is_hub = degree > SEARCH_RATIO * earlier
        for step in range(earlier if is_hub else degree):
            position = _position(starts, neighbours, node, members[step]) if is_hub else starts[node] + step
            if position >= 0 and 0 < ranks[neighbours[position]] <= earlier:
                links[count, 0], links[count, 1], links[count, 2] = node, neighbours[position], uncovered[position]
                count += 1
    clear_ranks(ranks, members)
    return count


@in_place_kernel
def _cover(
    starts: NDArray[np.int32], neighbours: NDArray[np.uint32], values: NDArray[np.float32], links: Links
) -> None:
    for link in range(len(links)):
        for end in range(2):
            position = _position(starts, neighbours, links[link, end], links[link, 1 - end])
            values[0, position] = values[1, position] = 0
