import numba
import numpy as np
import pytest

from workers.algorithms.deflation import remove_entries
from workers.algorithms.rank1 import leading_component, sweep
from workers.algorithms.tensor import index_tensor


def random_dense(shape):
    random = np.random.default_rng(0)
    return (random.random(shape) * (random.random(shape) < 0.3)).astype(np.float32)


def indexed(dense):
    return index_tensor(np.argwhere(dense), dense.shape, dense[dense > 0])


def dense_sweep(dense, vectors):
    for mode in range(dense.ndim):
        sums = dense.astype(float)
        for other in reversed(range(dense.ndim)):
            if other != mode:
                sums = np.tensordot(sums, vectors[other], (other, 0))
        vectors[mode] = sums / np.linalg.norm(sums)
    return np.linalg.norm(sums)


@pytest.mark.parametrize("shape", [(9, 7), (6, 7, 5), (1, 12, 3), (4, 5, 3, 6)])
def test_sweeps_match_dense_arithmetic_before_and_after_deflation(shape):
    dense = random_dense(shape)
    tensor = indexed(dense)
    vectors = [np.linspace(1, 2, dimension) for dimension in shape]
    scores = np.concatenate(vectors).astype(np.float32)
    for _ in range(3):
        assert sweep(tensor, scores) == pytest.approx(dense_sweep(dense, vectors), rel=1e-5)
        assert scores == pytest.approx(np.concatenate(vectors), abs=1e-6)
        removed = np.argwhere(dense)[::4]
        remove_entries(tensor, removed)
        dense[tuple(removed.T)] = 0


def test_a_matrix_gives_its_leading_singular_triple():
    dense = random_dense((30, 20))
    left, singular_values, right = np.linalg.svd(dense)
    component = leading_component(indexed(dense), np.random.default_rng(0), max_sweeps=100, tolerance=1e-7)
    assert component.converged
    assert component.weight == pytest.approx(singular_values[0], rel=1e-5)
    assert component.scores == pytest.approx(np.abs([*left[:, 0], *right[0]]), abs=1e-3)


def test_running_out_of_sweeps_is_reported():
    component = leading_component(indexed(random_dense((30, 20))), np.random.default_rng(0), max_sweeps=2)
    assert (component.sweeps, component.converged) == (2, False)


def test_an_empty_tensor_has_no_scores():
    component = leading_component(indexed(np.zeros((3, 3, 2), np.float32)), np.random.default_rng(0))
    assert component.weight == 0
    assert not component.scores.any()


@pytest.mark.skipif(numba.config.NUMBA_NUM_THREADS < 2, reason="needs two cores")
def test_scores_are_identical_on_one_and_two_threads():
    tensor = indexed(random_dense((200, 150, 7)))
    threads, scores = numba.get_num_threads(), []
    try:
        for count in (1, 2):
            numba.set_num_threads(count)
            scores.append(leading_component(tensor, np.random.default_rng(0)).scores)
    finally:
        numba.set_num_threads(threads)
    assert np.array_equal(*scores)
