import numpy as np
import pytest

from tests.planted_graphs import uniform_noise
from tests.workers.algorithms.faststep_reference import DenseGradient
from workers.algorithms.faststep import gradient as gradient_module
from workers.algorithms.faststep.gradient import SampledGradient
from workers.algorithms.faststep.matrix import boolean_matrix
from workers.algorithms.faststep.sampling import LeafSample, choose_leaves
from workers.algorithms.faststep.simd import LANES
from workers.algorithms.faststep.tiles import build_tree, refill_tree

TAU = 20
AMPLE = 10**6


def noise_matrix(shape, symmetric, edges=600):
    cells = uniform_noise(edges, shape).edges.astype(np.uint32)
    return boolean_matrix(np.concatenate([cells, cells[:, ::-1]]) if symmetric else cells, shape, symmetric)


def uniform_factors(rows, rank, mean_product, seed=0):
    return np.random.default_rng(seed).random((rows, rank), np.float32) * np.float32(2 * (mean_product / rank) ** 0.5)


def evaluate(gradient_of, factors, cap=np.inf):
    gradient = np.full_like(factors, np.nan)
    return gradient_of(factors, gradient, cap, lambda: None), gradient


def choose(tree, vector, budget, random):
    room = len(tree.tiles) + LANES
    sample = LeafSample(
        np.empty((2, room), np.int64), np.empty((2, room), np.float32), np.empty(room * LANES, np.float32)
    )
    kept = choose_leaves(tree, vector, float(TAU), budget, random.random(tree.levels - 1, np.float32), sample)
    return sample.tiles[0, :kept], sample.weights[0, :kept]


@pytest.mark.parametrize(("rank", "cap"), [(1, np.inf), (3, 1.0), (17, np.inf), (17, 3.0)])
@pytest.mark.parametrize(
    ("shape", "symmetric"),
    [((1, 1), False), ((16, 17), False), ((40, 4100), False), ((15, 15), True), ((257, 257), True)],
)
def test_with_much_at_stake_everywhere_it_is_the_dense_gradient(shape, symmetric, rank, cap):
    matrix = noise_matrix(shape, symmetric)
    factors = uniform_factors(len(matrix.degrees), rank, 0.1) + np.float32((0.95 * TAU / rank) ** 0.5)
    loss, gradient = evaluate(SampledGradient(matrix, TAU, AMPLE, np.random.default_rng(0)), factors, cap)
    dense_loss, dense_gradient = evaluate(DenseGradient(matrix, TAU), factors.astype(np.float64), cap)
    assert loss == pytest.approx(dense_loss, rel=1e-4, abs=1e-4)
    np.testing.assert_allclose(gradient, dense_gradient, rtol=1e-3, atol=1e-3)


@pytest.mark.parametrize(("cap", "loss", "slope"), [(np.inf, 19, -1), (3, 3, 0)])
def test_a_hopeless_edge_pulls_only_without_a_cap(cap, loss, slope):
    matrix = boolean_matrix(np.zeros((1, 2), np.uint32), (1, 1), symmetric=False)
    found, gradient = evaluate(SampledGradient(matrix, TAU, 1, np.random.default_rng(0)), np.float32([[1], [1]]), cap)
    assert (found, *gradient[:, 0]) == pytest.approx((loss, slope, slope), abs=1e-4)


@pytest.mark.parametrize("product", [0, 9.5, 17, 19.99, 20, 20.4, 23, 60, 5000])
def test_one_cell_has_the_logistic_loss_at_any_distance_from_tau(product):
    matrix = boolean_matrix(np.empty((0, 2), np.uint32), (1, 1), symmetric=False)
    loss, gradient = evaluate(SampledGradient(matrix, TAU, 1, np.random.default_rng(0)), np.float32([[product], [1]]))
    assert loss == pytest.approx(np.logaddexp(0, product - TAU), rel=1e-4)
    assert gradient[0, 0] == pytest.approx(1 / (1 + np.exp(TAU - product)), rel=1e-4)


@pytest.mark.parametrize(("shape", "symmetric"), [((30, 4200), False), ((600, 600), True)])
def test_on_a_tight_budget_it_is_right_on_average(shape, symmetric, monkeypatch):
    monkeypatch.setattr(gradient_module, "SPARE_TILES", 0)
    matrix = noise_matrix(shape, symmetric)
    factors = uniform_factors(len(matrix.degrees), 4, 12)
    sampled = SampledGradient(matrix, TAU, 1, np.random.default_rng(0))
    losses, gradients = zip(*(evaluate(sampled, factors) for _ in range(100)), strict=True)
    dense_loss, dense_gradient = evaluate(DenseGradient(matrix, TAU), factors.astype(np.float64))
    single, averaged = (np.linalg.norm(each - dense_gradient) for each in (gradients[0], np.mean(gradients, axis=0)))
    assert averaged < single / 5
    assert np.mean(losses) == pytest.approx(dense_loss, rel=0.02)


def test_the_size_of_the_batches_changes_nothing(monkeypatch):
    matrix = noise_matrix((300, 500), symmetric=False)
    factors = uniform_factors(800, 4, 12)
    loss, gradient = evaluate(SampledGradient(matrix, TAU, 1, np.random.default_rng(0)), factors)
    monkeypatch.setattr(gradient_module, "WORK_PER_CALL", 500)
    batched, checkpoints = np.empty_like(factors), []
    assert (
        SampledGradient(matrix, TAU, 1, np.random.default_rng(0))(
            factors, batched, np.inf, lambda: checkpoints.append(1)
        )
        == loss
    )
    assert np.array_equal(batched, gradient)
    assert len(checkpoints) > 100


@pytest.mark.parametrize("budget", [1, 5, 60])
def test_a_row_keeps_to_its_budget_when_every_product_is_large(budget):
    factors, random = uniform_factors(9000, 5, 100), np.random.default_rng(0)
    tree = build_tree(factors)
    for vector in factors[:50]:
        leaves, weights = choose(tree, vector, budget, random)
        assert len(set(leaves)) == len(leaves) <= budget + 1
        assert all(0 <= leaf < tree.leaves for leaf in leaves)
        assert (weights >= 1).all()


def test_a_few_large_products_among_many_small_are_always_taken():
    factors, random = uniform_factors(9000, 5, 2), np.random.default_rng(0)
    large = random.choice(len(factors), 40, replace=False)
    factors[large, 2] = 5
    tree = build_tree(factors)
    leaves, weights = choose(tree, factors[large[0]], 8, random)
    assert set(tree.positions[large] // LANES) <= set(leaves[weights == 1])


@pytest.mark.parametrize("rows", [1, 16, 17, 256, 257, 5000])
def test_each_lane_holds_the_count_and_the_largest_values_of_the_rows_beneath(rows):
    tree, factors = build_tree(uniform_factors(rows, 3, 5).round()), uniform_factors(rows, 3, 5, seed=1)
    refill_tree(tree, factors)
    assert sorted(tree.positions) == list(range(rows))
    for level in range(tree.levels):
        lanes = tree.tiles[tree.level_starts[level] : tree.level_starts[level + 1]].transpose(0, 2, 1).reshape(-1, 4)
        above, expected = tree.positions // LANES ** (tree.levels - 1 - level), np.zeros_like(lanes)
        np.maximum.at(expected[:, :3], above, factors)
        np.add.at(expected[:, 3], above, 1)
        assert np.array_equal(lanes, expected)
