import multiprocessing
from collections import Counter

import numpy as np
import pytest

from workers.algorithms.abacus import partition as partitioning
from workers.algorithms.abacus.multiplex import collapsed, multiplex_of
from workers.algorithms.abacus.partition import PlainGraph, partition


def ring(nodes=300):
    """It has many equally good partitions, so the seed decides."""
    return PlainGraph(nodes, np.column_stack([np.arange(nodes), np.roll(np.arange(nodes), 1)]), np.ones(nodes))


def test_rows_merge_into_undirected_edges_with_summed_weights():
    random = np.random.default_rng(0)
    rows, weights = random.integers((8, 8, 3), size=(300, 3)).astype(np.uint32), random.integers(-3, 8, 300) / 8
    sums, merged = Counter(), Counter()
    for (source, target, layer), weight in zip(rows.tolist(), weights, strict=True):
        if source != target:
            sums[min(source, target), max(source, target), layer] += weight
    for (source, target, _), weight in (+sums).items():
        merged[source, target, 0] += weight

    graph = multiplex_of(rows, weights, 8, 3)
    assert dict(zip(map(tuple, graph.edges.tolist()), graph.weights, strict=True)) == dict(sums)
    flat = collapsed(graph)
    shares = dict(zip(map(tuple, flat.edges.tolist()), flat.weights / flat.weights.sum(), strict=True))
    assert shares == pytest.approx({edge: weight / merged.total() for edge, weight in merged.items()})


def test_the_order_of_the_rows_does_not_even_change_the_rounding():
    random = np.random.default_rng(0)
    rows, weights = random.integers((4, 4, 2), size=(500, 3)).astype(np.uint32), random.random(500)
    forward, backward = multiplex_of(rows, weights, 4, 2), multiplex_of(rows[::-1], weights[::-1], 4, 2)
    assert forward.weights.tolist() == backward.weights.tolist()


@pytest.mark.parametrize("detector", ["label_propagation", "leiden"])
def test_the_seed_decides_the_partition(detector):
    first, again, other = (partition(ring(), detector, seed, lambda: None).tolist() for seed in (0, 0, 1))
    assert first == again != other


def test_a_large_layer_gets_the_same_partition_from_a_child_process(monkeypatch):
    expected = partition(ring(), "leiden", 3, lambda: None)
    monkeypatch.setattr(partitioning, "MOST_EDGES_IN_PROCESS", 0)
    assert partition(ring(), "leiden", 3, lambda: None).tolist() == expected.tolist()


def test_cancelling_ends_the_child_process(monkeypatch):
    def cancel():
        raise InterruptedError

    monkeypatch.setattr(partitioning, "MOST_EDGES_IN_PROCESS", 0)
    monkeypatch.setattr(partitioning, "POLL_SECONDS", 0)
    before = multiprocessing.active_children()
    with pytest.raises(InterruptedError):
        partition(ring(), "leiden", 0, cancel)
    assert multiprocessing.active_children() == before
