"""ABACUS from memberships to ranked communities, and the paper's baseline on the collapsed graph."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from workers.algorithms.abacus.community import Community, describe
from workers.algorithms.abacus.detection import Memberships
from workers.algorithms.abacus.intersection import common_values
from workers.algorithms.abacus.lattice import direct_neighbours
from workers.algorithms.abacus.lists import Indices, Lists, grouped
from workers.algorithms.abacus.mining import mine
from workers.algorithms.abacus.multiplex import LAYER, SOURCE, TARGET, Multiplex
from workers.algorithms.abacus.transactions import transactions_of
from workers.algorithms.progress import Progress, share, unreported

Stop = Literal["all_kept", "max_communities", "max_result_rows", "max_closed_sets"]


@dataclass(frozen=True)
class AbacusOptions:
    min_support: int = 2
    min_layers: int = 2
    required_layers: frozenset[int] = frozenset()
    max_communities: int = 10_000
    max_closed_sets: int = 100_000_000
    max_result_rows: int = 20_000_000


@dataclass(frozen=True)
class AbacusResult:
    communities: list[Community]
    """Largest first, by nodes times layers."""
    lattice: Indices
    """Pairs of parent and child, as positions in `communities`."""
    found: int
    stopped: Stop


def find_communities(
    graph: Multiplex, memberships: Memberships, options: AbacusOptions, progress: Progress = unreported
) -> AbacusResult:
    """Each node is a transaction of its (layer, community) pairs, and each closed itemset is a community."""
    progress(0, "listing each node's memberships")
    data, originals = transactions_of(
        memberships, graph.nodes, graph.layers, options.required_layers, options.min_support, options.min_layers
    )
    mined = mine(data, options.max_communities, options.max_closed_sets, share(progress, 0, 0.7))
    # Communities overlap, so their members can far outnumber the graph's nodes. Those that cannot fit are not listed.
    rows_before = mined.supports.cumsum() - mined.supports
    paths = mined.paths.head(int(np.count_nonzero(rows_before < options.max_result_rows)))
    nodes = common_values(data.item_nodes, paths, share(progress, 0.7, 0.75))
    itemsets = common_values(data.node_items, nodes, share(progress, 0.75, 0.8))
    items = grouped(itemsets.owners, originals[itemsets.values], len(paths.lengths))
    layers = grouped(items.owners, memberships.layers[items.values], len(paths.lengths))
    communities = describe(graph, items, nodes, layers, options.max_result_rows, share(progress, 0.8, 0.9))
    kept = len(communities)
    lattice = direct_neighbours(paths.head(kept), itemsets.head(kept), len(originals), share(progress, 0.9, 1))
    stopped = _why_stopped(kept, len(mined.supports), mined.found) if mined.complete else "max_closed_sets"
    return AbacusResult(communities, lattice, mined.found, stopped)


def restore_layers(
    graph: Multiplex, partition: Memberships, options: AbacusOptions, progress: Progress = unreported
) -> AbacusResult:
    """The baseline (section 4.3): each community of the collapsed graph gets the layers in which it has an edge."""
    supports = partition.nodes.lengths
    owners = np.full(graph.nodes, -1)
    owners[partition.nodes.values] = partition.nodes.owners
    source_owners = owners[graph.edges[:, SOURCE]]
    inside = (source_owners >= 0) & (source_owners == owners[graph.edges[:, TARGET]])
    layers = grouped(source_owners[inside], graph.edges[inside, LAYER].astype(np.int64), len(supports))

    is_required = np.isin(layers.values, list(options.required_layers))
    required = np.bincount(layers.owners[is_required], minlength=len(supports))
    large = (supports >= options.min_support) & (layers.lengths >= options.min_layers)
    found = np.flatnonzero(large & (required == len(options.required_layers)))
    best = found[np.argsort(-(supports * layers.lengths)[found], kind="stable")][: options.max_communities]
    no_items = Lists(np.zeros(len(best) + 1, np.int64), np.empty(0, np.int64))
    nodes = partition.nodes.take(best)
    communities = describe(graph, no_items, nodes, layers.take(best), options.max_result_rows, progress)
    stopped = _why_stopped(len(communities), len(best), len(found))
    return AbacusResult(communities, np.empty((0, 2), np.int64), len(found), stopped)


def _why_stopped(kept: int, ranked: int, found: int) -> Stop:
    if kept < ranked:
        return "max_result_rows"
    return "max_communities" if kept < found else "all_kept"
