"""Communities within each layer."""

from functools import partial
from typing import NamedTuple

import numpy as np

from workers.algorithms.abacus.lists import Indices, Lists, grouped
from workers.algorithms.abacus.multiplex import LAYER, Multiplex, below_one
from workers.algorithms.abacus.partition import Detector, PlainGraph, partition
from workers.algorithms.progress import Progress, unreported


class Memberships(NamedTuple):
    """An *item* is one community of one layer. Items may overlap, also within a layer."""

    nodes: Lists
    """Each item's nodes, in rising order."""
    layers: Indices
    """Each item's layer. These never fall."""


def detect(graph: Multiplex, detector: Detector, seed: int, progress: Progress = unreported) -> Memberships:
    """Partition, in each layer, the nodes that have an edge of positive weight there."""
    nothing = np.empty(0, np.int64)
    nodes, items, sizes = [nothing], [nothing], np.zeros(graph.layers, np.int64)
    item_count = 0
    for layer in range(graph.layers):
        span = slice(graph.layer_starts[layer], graph.layer_starts[layer + 1])
        report = partial(progress, span.start / max(len(graph.edges), 1), f"layer {layer + 1} of {graph.layers}")
        report()
        positive = graph.weights[span] > 0
        if not positive.any():
            continue
        present, ends = np.unique(graph.edges[span, :LAYER][positive], return_inverse=True)
        plain = PlainGraph(len(present), ends, below_one(graph.weights[span][positive]))
        # Each layer starts from the seed, so that leaving one out does not change the others.
        communities = partition(plain, detector, seed, report)
        nodes.append(present.astype(np.int64))
        items.append(item_count + communities)
        sizes[layer] = communities.max() + 1
        item_count += int(sizes[layer])
    by_item = grouped(np.concatenate(items), np.concatenate(nodes), item_count)
    return Memberships(by_item, np.repeat(np.arange(graph.layers), sizes))
