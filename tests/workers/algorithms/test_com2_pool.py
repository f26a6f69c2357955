import pytest

from tests.planted_graphs import disjoint_blocks
from workers.algorithms.com2 import pool
from workers.algorithms.com2.block import edges_of, empty_block
from workers.algorithms.com2.cost import SOURCE, cost_of
from workers.algorithms.deflation import remove_entries
from workers.algorithms.tensor import index_tensor, sorted_distinct

STAR_LEAVES = list(range(30, 10, -1))


@pytest.fixture
def block():
    stars = disjoint_blocks([(1, leaves, 1) for leaves in STAR_LEAVES], (1000, 1000, 50), 1)
    tensor = index_tensor(sorted_distinct(stars.edges.astype("uint32"), stars.shape), stars.shape)
    return empty_block(tensor, cost_of(stars.shape, shared_nodes=False, local_holes=True))


def scan_and_drain(candidates, block):
    candidates.scan(SOURCE, candidates.open_seeds(SOURCE), work=10**9)
    taken = []
    while (best := candidates.take_best()) is not None:
        taken.append(best.edges)
        remove_entries(block.tensor, edges_of(block))
    return taken


def test_candidates_come_best_first(block):
    assert scan_and_drain(pool.Pool(block, 10, 1, lambda: None), block) == STAR_LEAVES


def test_a_crowded_pool_keeps_the_best_and_finds_the_rest_again(block, monkeypatch):
    monkeypatch.setattr(pool, "LEAST_CAPACITY", 4)
    candidates = pool.Pool(block, 10, 1, lambda: None)
    for first in range(0, 12, 4):
        assert scan_and_drain(candidates, block) == STAR_LEAVES[first : first + 4]
        assert candidates.is_crowded
        candidates.reopen_waiting()
