"""Closed itemsets and their lattice, straight from the definitions."""

from itertools import combinations


def closed_sets(transactions, min_support=2, min_layers=2, required=frozenset()):
    """From each node's set of (layer, group) items to the nodes of each closed itemset, by trying every node set."""
    found = {}
    for size in range(min_support, len(transactions) + 1):
        for nodes in combinations(transactions, size):
            items = frozenset.intersection(*(frozenset(transactions[node]) for node in nodes))
            layers = {layer for layer, _ in items}
            if len(layers) >= min_layers and required <= layers:
                found[items] = frozenset(node for node, held in transactions.items() if items <= held)
    return found


def direct_neighbours(node_sets):
    below = [{child for child, inner in enumerate(node_sets) if inner < outer} for outer in node_sets]
    return [
        (parent, child)
        for parent, inside in enumerate(below)
        for child in sorted(inside.difference(*(below[between] for between in inside)))
    ]
