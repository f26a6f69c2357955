"""The best hyperbola over a given set of nodes.

Members are ranked from 1 by their degree among themselves, and the hyperbola is the cells (i, j) with i != j and
i * j <= P. For any negative alpha that is the thesis's `i**alpha * j**alpha > tau` (definition 1), so P is all
there is to choose, and every P that could win is tried.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.compiled import in_place_kernel
from workers.algorithms.hycom.graph import Links, Nodes, Ranks, UndirectedGraph, clear_ranks, note_ranks

ALPHA_BITS = 32


class Hyperbola(NamedTuple):
    members: Nodes
    links: Links
    """Every edge among the members, whether under the curve or not. Those of former members may linger."""
    max_rank_product: int
    edges: int
    """The cells that are uncovered edges. Like all counts of cells, this includes both directions."""
    holes: int
    """The cells that are no edge at all."""
    bits_saved: float


def bits_saved(size: int, edges: int, holes: int, nodes: int) -> float:
    """The errors mended less those made, at two node ids each, less the thesis's L1 (section 3.2.2)."""
    node_bits = math.log2(nodes)
    return 2 * node_bits * (edges - holes) - (size + 1) * node_bits - ALPHA_BITS - 2 * math.log2(size)


def fit(graph: UndirectedGraph, members: Nodes, links: Links | None = None) -> Hyperbola:
    """`links` may spare the look-up of the edges among the members. The order given settles the last ties."""
    if links is None:
        links = graph.links_among(members)
    keys = np.zeros(len(members))
    pairs = _order_keys(graph.ranks, members, links, keys)
    members = members[keys.argsort(kind="stable")]
    # With more than twice as many cells as edges, a hyperbola is worse than none.
    tallies = np.zeros((_product_beyond(2 * pairs, len(members)) + 1, 2), np.int32)
    product, edges, holes = _best_product(graph.ranks, members, links, tallies)
    return Hyperbola(members, links, product, edges, holes, bits_saved(len(members), edges, holes, graph.nodes))


def ranked_links(graph: UndirectedGraph, hyperbola: Hyperbola) -> tuple[Links, NDArray[np.int64]]:
    """The edges among the members, and the ranks of their two ends."""
    links, ends = np.empty_like(hyperbola.links), np.empty((len(hyperbola.links), 2), np.int64)
    count = _rank_links(graph.ranks, hyperbola.members, hyperbola.links, links, ends)
    return links[:count], ends[:count]


def row_lengths(size: int, product: int) -> NDArray[np.int64]:
    """How many cells each rank has."""
    ranks = np.arange(1, size + 1)
    return np.minimum(product // ranks, size) - (ranks * ranks <= product)


@in_place_kernel
def _rank_links(ranks: Ranks, members: Nodes, links: Links, kept: Links, ends: NDArray[np.int64]) -> int:
    note_ranks(ranks, members)
    count = 0
    for link in range(len(links)):
        ends[count, 0], ends[count, 1] = ranks[links[link, 0]], ranks[links[link, 1]]
        if ends[count, 0] and ends[count, 1]:
            for column in range(3):
                kept[count, column] = links[link, column]
            count += 1
    clear_ranks(ranks, members)
    return count


@in_place_kernel
def _order_keys(ranks: Ranks, members: Nodes, links: Links, keys: NDArray[np.float64]) -> int:
    """Lower keys for higher degrees and, among equals, for links to the leading members. Returns the count of links."""
    note_ranks(ranks, members)
    pairs, tie_break = 0, 0.5 / len(members)
    for link in range(len(links)):
        one, other = ranks[links[link, 0]], ranks[links[link, 1]]
        if one and other:
            pairs += 1
            keys[one - 1] -= links[link, 2] + tie_break / other
            keys[other - 1] -= links[link, 2] + tie_break / one
    clear_ranks(ranks, members)
    return pairs


@in_place_kernel
def _product_beyond(pairs: int, size: int) -> int:
    """A product, not much above the least, under which lie more than so many pairs of ranks, or all of them."""
    product = size
    while product < size * size:
        under = 0
        for rank in range(1, int(math.sqrt(product)) + 1):
            under += min(size, product // rank) - rank
        if under > pairs:
            return product
        product += product // 4 + 1
    return size * size


@in_place_kernel
def _best_product(ranks: Ranks, members: Nodes, links: Links, tallies: NDArray[np.int32]) -> tuple[int, int, int]:
    """The least product with the most edges over holes, and those two counts, which `tallies` takes per product."""
    size, limit = len(members), len(tallies) - 1
    for rank in range(1, int(math.sqrt(limit)) + 1):
        for other in range(rank + 1, min(size, limit // rank) + 1):
            tallies[rank * other, 1] += 1
    note_ranks(ranks, members)
    for link in range(len(links)):
        product = np.int64(ranks[links[link, 0]]) * ranks[links[link, 1]]
        if 0 < product <= limit:
            tallies[product, 0] += links[link, 2]
            tallies[product, 1] -= 1
    clear_ranks(ranks, members)

    best, best_edges, best_holes, edges, holes = 1, 0, 0, 0, 0
    for candidate in range(2, limit + 1):
        edges += tallies[candidate, 0]
        holes += tallies[candidate, 1]
        if edges - holes > best_edges - best_holes:
            best, best_edges, best_holes = candidate, edges, holes
    is_clique = best >= size * (size - 1)
    return size * size if is_clique else best, 2 * best_edges, 2 * best_holes
