import numpy as np
import pytest

from tests.planted_graphs import best_match, disjoint_blocks, overlapping_cubes, uniform_noise
from workers.algorithms.com2.search import Com2Options, find_communities

each_seed = pytest.mark.parametrize("seed", range(2))
shared_or_not = pytest.mark.parametrize("shared_nodes", [False, True])
each_layout = pytest.mark.parametrize(
    ("sizes", "shape", "noise"),
    [
        pytest.param([(10, 10, 10)] * 20, (1000, 1000, 500), 10_000, id="many in noise"),
        pytest.param([(20, 20, 20)] * 5, (1000, 1000, 1000), 0, id="large and alone"),
        pytest.param([(8, 8, 8), (14, 14, 6), (25, 25, 10)], (3000, 3000, 100), 5000, id="unequal"),
        pytest.param([(8, 8, 4, 4)] * 6, (500, 500, 20, 14), 5000, id="four modes"),
    ],
)


def search(planted, **options):
    return find_communities(planted.edges.astype(np.uint32), planted.shape, Com2Options(**options))


def blocks_found(planted, **options):
    communities = search(planted, **options).communities
    return [tuple(frozenset(members.tolist()) for members in community.members) for community in communities]


@each_layout
@shared_or_not
@each_seed
def test_blocks_at_60_percent_are_recovered_exactly(sizes, shape, noise, shared_nodes, seed):
    planted = disjoint_blocks(sizes, shape, 0.6, noise=noise, shared_nodes=shared_nodes, seed=seed)
    assert set(blocks_found(planted, shared_nodes=shared_nodes, seed=seed)) == set(planted.blocks)


@each_layout
@shared_or_not
@each_seed
def test_blocks_at_45_percent_are_found(sizes, shape, noise, shared_nodes, seed):
    planted = disjoint_blocks(sizes, shape, 0.45, noise=noise, shared_nodes=shared_nodes, seed=seed)
    found = blocks_found(planted, shared_nodes=shared_nodes, seed=seed)
    assert min(best_match(block, found) for block in planted.blocks) >= 0.9


@pytest.mark.parametrize(
    ("side", "shape", "noise"),
    [(10, (15,) * 3, 0), (20, (1000,) * 3, 5000), (6, (10_000,) * 3, 5000), (6, (1000,) * 4, 0)],
)
@shared_or_not
@each_seed
def test_cubes_that_overlap_by_half_stay_apart(side, shape, noise, shared_nodes, seed):
    planted = overlapping_cubes(side, 0.5, shape, noise=noise, shared_nodes=shared_nodes, seed=seed)
    assert set(blocks_found(planted, shared_nodes=shared_nodes)) == set(planted.blocks)


def test_cubes_that_nearly_coincide_are_one_community():
    planted = overlapping_cubes(20, 0.9, (1000,) * 3)
    assert blocks_found(planted) == [tuple(map(frozenset.union, *planted.blocks))]


@shared_or_not
def test_uniform_noise_has_no_communities(shared_nodes):
    result = search(uniform_noise(100_000, (10_000,) * 3), shared_nodes=shared_nodes, max_communities=None)
    assert (result.communities, result.stopped) == ([], "no_block_saves_bits")


@pytest.mark.parametrize("shape", [(5000, 5000), (5000, 5000, 1), (5000, 5000, 2)])
@pytest.mark.parametrize("local_holes", [True, False])
@shared_or_not
def test_equal_blocks_on_the_same_labels_are_not_merged(shape, local_holes, shared_nodes):
    planted = disjoint_blocks([(12, 12, *shape[2:])] * 4, shape, 1, noise=2000, shared_nodes=shared_nodes)
    assert set(blocks_found(planted, shared_nodes=shared_nodes, local_holes=local_holes)) == set(planted.blocks)


def test_stars_and_a_lone_pair_are_found():
    planted = disjoint_blocks([(1, 300, 4), (200, 1, 1), (1, 1, 30)], (2000, 2000, 50), 1, noise=3000)
    assert blocks_found(planted) == planted.blocks


def test_the_global_cost_admits_no_block_under_half_density():
    planted = disjoint_blocks([(12, 12, 12)], (1000,) * 3, 0.42)
    densities = [community.density for community in search(planted, local_holes=False).communities]
    assert min(densities) > 0.5
    assert search(planted).communities[0].density < 0.5


def test_a_limit_keeps_the_best():
    planted = disjoint_blocks([(side,) * 3 for side in range(14, 3, -1)], (1000,) * 3, 1)
    assert blocks_found(planted, max_communities=3) == planted.blocks[:3]
    assert search(planted, max_communities=3).stopped == "max_communities"
    assert blocks_found(planted, min_edges=12**3) == planted.blocks[:3]


def test_without_a_limit_hundreds_of_blocks_take_few_decompositions():
    planted = disjoint_blocks([(3, 3, 2)] * 300, (2000, 2000, 700), 1)
    result = search(planted, max_communities=None)
    assert (len(result.communities), result.stopped) == (300, "no_block_saves_bits")
    assert result.decompositions < 30


def test_shared_nodes_need_a_square_tensor():
    with pytest.raises(ValueError, match="as many sources as targets"):
        search(uniform_noise(10, (4, 5)), shared_nodes=True)
