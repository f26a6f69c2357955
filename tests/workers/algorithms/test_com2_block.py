"""The counts that a block keeps, its cost and its climb, each against plain Python."""

import numpy as np
import pytest

from tests.workers.algorithms import com2_reference as reference
from workers.algorithms.com2.block import EDGES, WORK, edges_of, empty_block, load, members_of
from workers.algorithms.com2.climb import NO_MODE, climb, current_bits, keep_best
from workers.algorithms.com2.cost import cost_of, integer_bits
from workers.algorithms.com2.seeds import grow_from
from workers.algorithms.deflation import remove_entries
from workers.algorithms.tensor import index_tensor

each_shape = pytest.mark.parametrize("shape", [(12, 12), (9, 9, 5), (30, 30, 2), (6, 6, 3, 4)])
shared_or_not = pytest.mark.parametrize("shared_nodes", [False, True])


def random_block(shape, shared_nodes, local_holes, random):
    """Some members of a random tensor from which a few edges have been removed, and the edges that are left."""
    cells = np.argwhere(random.random(shape) < 0.5)
    if shared_nodes:
        cells = cells[cells[:, 0] != cells[:, 1]]
    tensor = index_tensor(cells, shape)
    remove_entries(tensor, cells[::5])
    block = empty_block(tensor, cost_of(shape, shared_nodes, local_holes))
    members = [tensor.offsets[mode] + random.choice(shape[mode], 2, replace=False) for mode in block.modes]
    load(block, np.concatenate(members).astype(np.int32))
    return block, set(map(tuple, cells.tolist())) - set(map(tuple, cells[::5].tolist()))


def member_sets(block):
    return [set(np.flatnonzero(block.is_member[block.tensor.elements(home)]).tolist()) for home in block.homes]


def each_toggle(block):
    """Every element, with the members as they would be if it joined or left."""
    sets = member_sets(block)
    for mode in block.modes:
        for index in range(block.tensor.shape[mode]):
            changed = [each ^ {index} if home == mode else each for each, home in zip(sets, block.homes, strict=True)]
            yield block.tensor.offsets[mode] + index, changed


@pytest.mark.parametrize(("number", "bits"), [(0, 0), (1, 0), (2, 1), (16, 4 + 2 + 1), (65536, 16 + 4 + 2 + 1)])
def test_integer_bits(number, bits):
    assert integer_bits(float(number)) == pytest.approx(1.518567 + bits)


@each_shape
@shared_or_not
def test_links_stay_exact_as_members_come_and_go(shape, shared_nodes):
    random = np.random.default_rng(0)
    block, edges = random_block(shape, shared_nodes, True, random)
    for _ in range(8):
        mode = int(random.choice(block.modes))
        keep_best(block, mode, int(random.integers(1, 6)))
        inside = reference.edges_within(member_sets(block), edges)
        assert block.totals[EDGES] == len(inside)
        assert set(map(tuple, edges_of(block).tolist())) == inside
        assert members_of(block).tolist() == np.flatnonzero(block.is_member).tolist()
        for element, changed in each_toggle(block):
            assert block.links[element] == len(inside ^ reference.edges_within(changed, edges))


@each_shape
@shared_or_not
@pytest.mark.parametrize("local_holes", [True, False])
def test_a_climb_ends_where_no_single_change_saves_more(shape, shared_nodes, local_holes):
    block, edges = random_block(shape, shared_nodes, local_holes, np.random.default_rng(1))

    def bits(sets):
        inside = len(reference.edges_within(sets, edges))
        return reference.bits_saved(list(map(len, sets)), inside, shape, shared_nodes, local_holes)

    start = current_bits(block)
    climb(block, NO_MODE)
    assert current_bits(block) == pytest.approx(bits(member_sets(block)))
    assert current_bits(block) >= start
    assert max(bits(changed) for _, changed in each_toggle(block)) <= current_bits(block) + 1e-6


def test_the_work_of_a_climb_does_not_grow_with_the_rest_of_the_tensor():
    def work(other_edges):
        cube = list(np.ndindex(5, 5, 3))
        elsewhere = [(5 + edge // 3, 5 + edge // 3, edge % 3) for edge in range(other_edges)]
        shape = (100_000, 100_000, 3)
        block = empty_block(index_tensor(np.array(cube + elsewhere), shape), cost_of(shape, False, True))
        grow_from(block, 0, np.int32(0))
        assert block.totals[EDGES] == len(cube)
        return block.totals[WORK]

    assert work(1000) == work(100_000)
