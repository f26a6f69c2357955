import igraph
import numpy as np
import pytest

from tests.planted_graphs import disjoint_blocks, uniform_noise
from workers.algorithms.tensor import index_edges
from workers.algorithms.teracom.connected import connected_parts, keep_heaviest_part, restrict
from workers.algorithms.teracom.peeling import peel
from workers.algorithms.teracom.search import TeraComOptions, peel_communities

SHAPES = [(30, 30), (30, 30, 6), (12, 12, 5, 4)]


def as_set(edges):
    return set(map(tuple, edges.tolist()))


def communities(planted, **options):
    tensor = index_edges(planted.edges.astype(np.uint32), planted.shape)
    return list(peel_communities(tensor, TeraComOptions(**options)))


def dense_reference(edges, shape, rounds, iterations):
    """The paper's algorithms 1 and 2 on a dense array, with vectors that sum to 1."""
    dense = np.zeros(shape)
    dense[tuple(edges.T)] = 1
    for _ in range(rounds):
        vectors = [np.moveaxis(dense, mode, 0).reshape(size, -1).sum(axis=1) for mode, size in enumerate(shape)]
        for mode in list(range(len(shape))) * iterations:
            others = [each for other, vector in enumerate(vectors) if other != mode for each in (vector, [other])]
            scores = np.einsum(dense, range(len(shape)), *others, [mode])
            vectors[mode] = scores / scores.sum()
        taken = [
            cell for cell in np.argwhere(dense) if all(v[i] >= 1 / len(v) for v, i in zip(vectors, cell, strict=True))
        ]
        dense[tuple(np.transpose(taken))] = 0
        yield as_set(np.array(taken))


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("seed", range(3))
def test_the_communities_are_those_of_the_dense_reference(shape, seed):
    skewed = (np.random.default_rng(seed).random((700, len(shape))) ** 2 * shape).astype(np.uint32)
    found = peel_communities(index_edges(skewed, shape), TeraComOptions(max_communities=3, iterations=40))
    assert [as_set(each.edges) for each in found] == list(dense_reference(skewed, shape, 3, 40))


@pytest.mark.parametrize("shape", SHAPES)
def test_a_restricted_tensor_is_the_index_of_its_part_alone(shape):
    odd, even = (uniform_noise(300, shape, seed).edges.astype(np.uint32) for seed in range(2))
    doubled = [2 * size for size in shape]
    part = restrict(index_edges(np.concatenate([2 * odd + 1, 2 * even]), doubled), np.arange(sum(doubled)) % 2 == 1)
    for ours, alone in zip(part, index_edges(odd, shape), strict=True):
        np.testing.assert_array_equal(ours, alone, strict=True)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("undirected", [False, True])
def test_peeling_takes_the_same_entries_out_of_every_mode(shape, undirected):
    edges = uniform_noise(500, shape).edges.astype(np.uint32)
    mirror = [1, 0, *range(2, len(shape))]
    edges = np.concatenate([edges, edges[:, mirror]]) if undirected else edges
    tensor, left, random = index_edges(edges, shape), as_set(edges), np.random.default_rng(1)
    for _ in range(3):
        chosen = random.random(sum(shape)) < 0.7
        expected = {cell for cell in left if chosen[tensor.offsets[:-1] + cell].all()}
        expected |= {tuple(cell[mode] for mode in mirror) for cell in expected if undirected}
        assert sorted(map(tuple, peel(tensor, chosen, undirected).tolist())) == sorted(expected)
        left -= expected
        for mode, size in enumerate(shape):
            runs = zip(
                range(size), tensor.starts[tensor.elements(mode)], tensor.ends[tensor.elements(mode)], strict=True
            )
            stored = [
                (*others[:mode], index, *others[mode:])
                for index, start, end in runs
                for others in tensor.others[mode, start:end].tolist()
            ]
            assert sorted(stored) == sorted(left)
        assert (tensor.degrees == tensor.ends - tensor.starts).all()


@pytest.mark.parametrize("seed", range(5))
def test_scores_survive_in_the_heaviest_connected_part_only(seed):
    shape = (60, 60, 60)
    edges = uniform_noise(35, shape, seed).edges
    elements = edges + np.array([0, 60, 120])
    graph = igraph.Graph(180, elements[:, :2].tolist() + elements[:, 1:].tolist())
    scores = 1 - np.random.default_rng(seed).random(180, np.float32)
    heaviest = max(graph.connected_components(), key=lambda part: np.square(scores[part]).sum())
    keep_heaviest_part(connected_parts(index_edges(edges.astype(np.uint32), shape)), scores)
    assert np.flatnonzero(scores).tolist() == heaviest


@pytest.mark.parametrize("sides", [[9] * 10, list(range(6, 16))])
@pytest.mark.parametrize("density", [1, 0.8])
@pytest.mark.parametrize("modes", [2, 3])
def test_disjoint_blocks_are_recovered_exactly(sides, density, modes):
    planted = disjoint_blocks([(side,) * modes for side in sides], (sum(sides),) * modes, density, seed=3)
    found = [tuple(frozenset(column) for column in each.edges.T.tolist()) for each in communities(planted)]
    assert set(found) == set(planted.blocks)


def test_noise_stays_out_of_the_blocks():
    planted = disjoint_blocks([(12, 12, 8)] * 4, (300, 300, 100), 0.8, noise=3000)
    found = communities(planted, max_communities=4)
    assert {tuple(frozenset(column) for column in each.edges.T.tolist()) for each in found} == set(planted.blocks)


def test_a_full_block_is_taken_whole_with_its_weight():
    [community] = communities(disjoint_blocks([(7, 11, 3)], (7, 11, 3), 1))
    assert (len(community.edges), community.weight, community.converged) == (231, pytest.approx(231**0.5), True)
