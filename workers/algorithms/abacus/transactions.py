"""Memberships as the transactions that the miner reads: one for each node, holding its items."""

from collections.abc import Collection

import numpy as np

from workers.algorithms.abacus.detection import Memberships
from workers.algorithms.abacus.lists import Indices, grouped
from workers.algorithms.abacus.walk_state import Transactions


def transactions_of(
    memberships: Memberships, nodes: int, layers: int, required: Collection[int], min_support: int, min_layers: int
) -> tuple[Transactions, Indices]:
    """Drop what no community can hold and renumber the items. Also give each item's number in `memberships`."""
    is_required = np.isin(np.arange(layers), list(required))
    members, items = memberships.nodes.values, memberships.nodes.owners

    node_layers = grouped(members, memberships.layers[items], nodes)
    has_required = (
        np.bincount(node_layers.owners[is_required[node_layers.values]], minlength=nodes) == is_required.sum()
    )
    eligible = (has_required & (node_layers.lengths >= min_layers))[members]
    members, items = members[eligible], items[eligible]

    # Rare items come first, which keeps the frames small. Before them all come those of one required layer,
    # so that only they need be roots.
    supports = np.bincount(items, minlength=len(memberships.layers))
    order = np.lexsort((supports, memberships.layers != min(required, default=-1)))
    originals = order[supports[order] >= min_support]
    numbers = np.full(len(supports), -1)
    numbers[originals] = np.arange(len(originals))
    frequent = numbers[items] >= 0
    members, items = members[frequent], numbers[items[frequent]]
    data = Transactions(
        node_items=grouped(members, items, nodes),
        item_nodes=grouped(items, members, len(originals)),
        item_layers=memberships.layers[originals],
        is_required=is_required,
        required_layers=int(is_required.sum()),
        min_support=min_support,
        min_layers=min_layers,
    )
    return data, originals


def roots_of(data: Transactions) -> Indices:
    """The items that can come first in a community."""
    if data.required_layers:
        return np.flatnonzero(data.item_layers == data.is_required.argmax())
    return np.arange(len(data.item_layers))
