import numba
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.workers.algorithms import abacus_reference as reference
from workers.algorithms.abacus import mining
from workers.algorithms.abacus.detection import Memberships
from workers.algorithms.abacus.lists import grouped
from workers.algorithms.abacus.multiplex import multiplex_of
from workers.algorithms.abacus.search import AbacusOptions, find_communities
from workers.algorithms.progress import unreported


def overlapping(nodes, layers, groups, share, seed=0):
    """Each node is in each group of each layer with the probability `share`."""
    held = np.random.default_rng(seed).random((nodes, layers, groups)) < share
    return {node: set(map(tuple, np.argwhere(held[node]).tolist())) for node in range(nodes)}


def all_but_one(nodes):
    """Each node misses one layer, so every set of nodes is closed."""
    return {node: {(layer, 0) for layer in range(nodes) if layer != node} for node in range(nodes)}


def search(transactions, progress=unreported, **options):
    """The result, and its communities as a mapping from items to nodes."""
    items = sorted(set().union(*transactions.values()))
    pairs = np.array([(items.index(item), node) for node, held in transactions.items() for item in held], np.int64)
    nodes = grouped(*pairs.reshape(-1, 2).T, len(items))
    memberships = Memberships(nodes, np.array([layer for layer, _ in items], np.int64))
    graph = multiplex_of(np.empty((0, 3), np.uint32), np.empty(0), len(transactions), layers=64)
    result = find_communities(graph, memberships, AbacusOptions(**options), progress)
    found = {
        frozenset(items[item] for item in community.items): frozenset(community.nodes.tolist())
        for community in result.communities
    }
    assert len(found) == len(result.communities)
    return result, found


@pytest.mark.parametrize("share", [0.15, 0.5, 0.9])
@given(
    seed=st.integers(0, 1000),
    min_support=st.integers(2, 4),
    min_layers=st.integers(1, 3),
    required=st.frozensets(st.integers(0, 4), max_size=2),
)
def test_the_communities_and_their_lattice_equal_brute_force(share, seed, min_support, min_layers, required):
    transactions = overlapping(9, 5, 2, share, seed)
    result, found = search(transactions, min_support=min_support, min_layers=min_layers, required_layers=required)

    assert found == reference.closed_sets(transactions, min_support, min_layers, required)
    assert (result.found, result.stopped) == (len(found), "all_kept")
    assert list(map(tuple, result.lattice.tolist())) == reference.direct_neighbours(list(found.values()))


@pytest.mark.parametrize(("nodes", "layers", "share", "min_support"), [(60, 12, 0.3, 2), (500, 5, 0.5, 6)])
def test_the_itemsets_and_supports_equal_pyfim(nodes, layers, share, min_support):
    fim = pytest.importorskip("fim")
    transactions = overlapping(nodes, layers, 2, share)
    expected = fim.ista(list(transactions.values()), target="c", supp=-min_support, zmin=1)

    _, found = search(transactions, min_support=min_support, min_layers=1)
    assert len(found) > 500
    assert {items: len(nodes) for items, nodes in found.items()} == {frozenset(items): n for items, n in expected}


@pytest.mark.parametrize("keep", [1, 7, 150])
def test_the_kept_are_the_head_of_the_whole_ranking_and_form_their_own_lattice(keep, monkeypatch):
    transactions = overlapping(40, 8, 2, 0.4)
    whole, every = search(transactions)
    areas = [len(community.nodes) * len(community.layers) for community in whole.communities]
    assert areas == sorted(areas, reverse=True)

    for name, tiny in (("CELLS_PER_ROUND", 300), ("REPORTS_PER_ROUND", 2), ("FIRST_STACK", 1)):
        monkeypatch.setattr(mining, name, tiny)
    result, found = search(transactions, max_communities=keep)
    assert list(found.items()) == list(every.items())[:keep]
    assert (result.found, result.stopped) == (len(every), "max_communities")
    assert list(map(tuple, result.lattice.tolist())) == reference.direct_neighbours(list(found.values()))


def test_an_explosion_is_counted_exactly():
    result, _ = search(all_but_one(18), max_communities=5)
    assert result.found == 2**18 - 2 * (1 + 18)
    assert [len(community.nodes) for community in result.communities] == [9] * 5


def test_an_endless_explosion_can_be_cancelled():
    counts = []

    def cancel_at_the_third_round(fraction, phase):
        if phase.startswith("mining"):
            counts.append(int(phase.split()[1].replace(",", "")))
        if len(counts) == 3:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        search(all_but_one(60), cancel_at_the_third_round)
    assert 0 < counts[-1] < 5_000_000


def test_an_endless_explosion_stops_at_the_limit_alike_on_any_threads(monkeypatch):
    outcomes = []
    for threads in (1, 2):
        monkeypatch.setattr(numba, "get_num_threads", lambda threads=threads: threads)
        result, found = search(all_but_one(60), max_communities=20, max_closed_sets=100_000)
        outcomes.append((result.stopped, result.found, list(found.items())))
    assert outcomes[0] == outcomes[1]
    assert result.stopped == "max_closed_sets"
    assert result.found > 100_000


def test_no_more_are_kept_than_fit_in_the_rows():
    transactions = overlapping(40, 8, 2, 0.4)
    whole, every = search(transactions, max_communities=30)
    rows = sum(len(community.nodes) + len(community.layers) for community in whole.communities[:20])

    result, found = search(transactions, max_result_rows=rows)
    assert (list(found), result.stopped) == (list(every)[:20], "max_result_rows")
    assert list(map(tuple, result.lattice.tolist())) == reference.direct_neighbours(list(found.values()))
    assert len(search(transactions, max_result_rows=1)[1]) == 1
