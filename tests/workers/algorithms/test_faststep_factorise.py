import tracemalloc

import numpy as np
import pytest

from tests.planted_graphs import best_match, disjoint_blocks, overlapping_cubes, uniform_noise
from tests.planted_ratings import ratings
from tests.workers.algorithms import faststep_reference as reference
from workers.algorithms.faststep import reconstruction
from workers.algorithms.faststep.descent import FastStepOptions, descend
from workers.algorithms.faststep.factorise import factorise
from workers.algorithms.faststep.initialisation import starting_factors
from workers.algorithms.faststep.leaders import Leaders
from workers.algorithms.faststep.matrix import boolean_matrix
from workers.algorithms.progress import unreported

either_kind = pytest.mark.parametrize("symmetric", [False, True])


def matrix_of(edges, shape, symmetric=False):
    if symmetric:
        upper = edges[edges[:, 0] < edges[:, 1]]
        edges = np.concatenate([upper, upper[:, ::-1]])
    return boolean_matrix(edges.astype(np.uint32), shape, symmetric)


def fit(planted, symmetric=False, **options):
    return factorise(matrix_of(planted.edges, planted.shape, symmetric), FastStepOptions(**options))


def blocks_of(result):
    return [(frozenset(each.members[0].tolist()), frozenset(each.members[-1].tolist())) for each in result.communities]


@either_kind
@pytest.mark.parametrize("rank", [4, 9])
def test_full_blocks_are_rebuilt_without_error_and_listed_once(symmetric, rank):
    planted = disjoint_blocks([(60, 60), (25, 25), (25, 25), (6, 6)], (150, 150), 1, shared_nodes=symmetric)
    result = fit(planted, symmetric, rank=rank)
    assert (result.errors, result.descent.stopped) == (0, "converged")
    assert len(result.communities) == 4
    assert set(blocks_of(result)) == set(planted.blocks)


@either_kind
@pytest.mark.parametrize("seed", range(3))
def test_blocks_with_holes_are_found_in_noise(symmetric, seed):
    sizes = [(60, 60), (40, 40), (30, 30), (20, 20)]
    planted = disjoint_blocks(sizes, (500, 500), 0.85, noise=600, shared_nodes=symmetric, seed=seed)
    found = blocks_of(fit(planted, symmetric, rank=4, seed=seed))
    assert min(best_match(block, found) for block in planted.blocks) >= 0.9


@either_kind
def test_blocks_may_overlap(symmetric):
    planted = overlapping_cubes(30, 0.3, (100, 100), shared_nodes=symmetric)
    result = fit(planted, symmetric, rank=2)
    assert (result.errors, set(blocks_of(result))) == (0, set(planted.blocks))


@either_kind
def test_one_component_rebuilds_a_hyperbola(symmetric):
    ranks = np.arange(1, 81)
    matrix = matrix_of(np.argwhere(np.outer(ranks, ranks) <= 400), (80, 80), symmetric)
    assert factorise(matrix, FastStepOptions(rank=1)).errors <= 0.03 * len(matrix.edges)


def test_sampling_costs_little_beside_the_dense_gradient_and_beats_the_svd():
    planted, options = ratings(300, 500, 12_000), FastStepOptions()
    matrix = matrix_of(planted.edges, planted.shape)
    factors = starting_factors(matrix, options.rank, options.tau, np.random.default_rng(0), unreported)
    descend(matrix, factors, reference.DenseGradient(matrix, options.tau), options, unreported)
    errors = factorise(matrix, options).errors
    assert errors <= 1.03 * reference.count_errors(matrix, factors, options.tau)
    assert errors < reference.svd_errors(matrix, options.rank)


def test_capping_the_loss_lowers_the_errors():
    planted = ratings(200, 300, 4000)
    assert fit(planted, rank=5).errors < 0.98 * fit(planted, rank=5, capped_loss=False).errors


@either_kind
@pytest.mark.parametrize("nodes", [2, 16, 17, 700])
def test_cells_are_counted_exactly_even_on_the_threshold(symmetric, nodes, monkeypatch):
    monkeypatch.setattr(reconstruction, "WORK_PER_CALL", 1)
    matrix = matrix_of(uniform_noise(900, (nodes, nodes)).edges, (nodes, nodes), symmetric)
    factors = np.random.default_rng(0).integers(5, size=(len(matrix.degrees), 3)).astype(np.float32)
    hits = reconstruction.rebuilt_edges(matrix, factors, 20).sum()
    cells = reconstruction.count_rebuilt_cells(matrix, factors, 20, unreported)
    assert len(matrix.edges) + cells - 2 * hits == reference.count_errors(matrix, factors, 20)


def test_a_node_on_the_fringe_does_not_lead():
    """The clique's products rest partly on a second component, which the last node lacks."""
    factors = np.float32([[4, 3]] * 10 + [[4.5, 0]])
    leaders = Leaders(matrix_of(np.argwhere(np.ones((10, 10))), (11, 11), symmetric=True), factors, 20, lambda: None)
    assert reference.members(factors, factors, 0, 20) == [10]
    leaders.keep_ahead(factors)
    rounded = reconstruction.on_grid(factors)
    assert reference.members(rounded, rounded, 0, 20) == list(range(10))


@pytest.mark.parametrize("asked", [{"max_iterations": 30}, {"max_iterations": 150, "tolerance": 0}])
def test_it_takes_all_iterations_unless_the_loss_levels_off(asked):
    descent = fit(disjoint_blocks([(5, 5)], (9, 9), 1), **asked).descent
    assert (descent.iterations, descent.stopped) == (asked["max_iterations"], "max_iterations")


def test_memory_follows_the_edges_and_not_the_cells():
    planted = uniform_noise(20_000, (20_000, 20_000))
    fit(uniform_noise(10, (5, 5)))
    tracemalloc.start()
    try:
        fit(planted, rank=4, max_iterations=3)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert peak < 20_000**2 / 8 / 2


@pytest.mark.parametrize("asked", [{"rank": 0}, {"max_iterations": 0}, {"cells_per_edge": 0}, {"tau": 256}])
def test_impossible_options_are_refused(asked):
    with pytest.raises(ValueError, match=next(iter(asked))):
        FastStepOptions(**asked)
