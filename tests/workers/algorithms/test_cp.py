from collections import defaultdict

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import nnls

from tests.workers.algorithms import cp_reference as reference
from workers.algorithms.cp import kernels
from workers.algorithms.cp.cells import add_up
from workers.algorithms.cp.descent import Descent
from workers.algorithms.cp.fit import FitOptions, decompose
from workers.algorithms.cp.model import Model, factor_lengths

seeds = st.integers(0, 2**32 - 1)
CONTEXTS = {"symmetric": (0, 0, 2), "general": (0, 3, 2), "matrix": (0, 3), "symmetric matrix": (0, 0)}
LENGTHS = (7, 5, 4, 6)


def coupled(context, random):
    dense = [reference.random_counts(LENGTHS[:3], 0.3, random)]
    terms = [reference.term_of(dense[0])]
    if context:
        factors = CONTEXTS[context]
        side = reference.random_counts([LENGTHS[number] for number in factors], 0.3, random)
        dense.append(side + side.swapaxes(0, 1) if factors[1] == 0 else side)
        terms.append(reference.term_of(dense[1], factors, 10 ** random.uniform(-2, 2)))
    return dense, terms


def random_model(terms, rank, random):
    factors = [random.random((length, rank)) for length in factor_lengths(terms)]
    return Model([each / np.linalg.norm(each, axis=0) for each in factors], [9 * random.random(rank) for _ in terms])


def squared_errors(dense, terms, model):
    return [
        ((each - reference.rebuild(weights, model.factors_of(term))) ** 2).sum()
        for each, term, weights in zip(dense, terms, model.weights, strict=True)
    ]


@given(st.lists(st.integers(1, 5), min_size=2, max_size=4), st.sampled_from([1, 3, 10]), seeds)
def test_slice_products_equal_the_dense_sums(shape, rank, seed):
    random = np.random.default_rng(seed)
    dense = reference.random_counts(shape, 0.4, random)
    factors = [random.random((length, rank)) for length in shape]
    for mode in range(len(shape)):
        found = kernels.slice_products(reference.term_of(dense).tensor, mode, factors)
        assert found == pytest.approx(reference.slice_products(dense, mode, factors))


def test_a_long_product_reports_progress_between_its_parts(monkeypatch):
    random = np.random.default_rng(0)
    dense = reference.random_counts((9, 8, 3), 0.5, random)
    factors, reports = [random.random((length, 4)) for length in dense.shape], []
    monkeypatch.setattr(kernels, "PRODUCTS_PER_CALL", 50)
    monkeypatch.setattr(kernels, "THREADED_PRODUCTS", 0)
    found = kernels.slice_products(reference.term_of(dense).tensor, 2, factors, lambda *each: reports.append(each))
    assert found == pytest.approx(reference.slice_products(dense, 2, factors))
    assert len(reports) > 5


@pytest.mark.parametrize("threaded_products", [0, kernels.THREADED_PRODUCTS])
def test_improving_rows_leads_to_the_non_negative_least_squares(threaded_products, monkeypatch):
    monkeypatch.setattr(kernels, "THREADED_PRODUCTS", threaded_products)
    random = np.random.default_rng(0)
    design, wanted, rows = random.random((12, 4)), random.normal(1, 2, (300, 12)), random.random((300, 4))
    for _ in range(40):
        kernels.improve_rows(rows, kernels.cross_products(design, design), wanted @ design)
    assert rows == pytest.approx(np.array([nnls(design, each)[0] for each in wanted]))


@pytest.mark.parametrize("context", [None, *CONTEXTS])
@settings(max_examples=15)
@given(rank=st.integers(1, 9), seed=seeds)
def test_the_errors_are_the_dense_ones_and_their_sum_never_rises(context, rank, seed):
    random = np.random.default_rng(seed)
    dense, terms = coupled(context, random)
    model, importance = random_model(terms, rank, random), [term.importance for term in terms]
    descent, before = Descent(terms, model), np.dot(importance, squared_errors(dense, terms, model))
    for _ in range(5):
        errors = descent.iterate()
        assert errors == pytest.approx(squared_errors(dense, terms, model))
        assert np.dot(importance, errors) <= before * (1 + 1e-12)
        assert all((factor >= 0).all() for factor in model.factors)
        before = np.dot(importance, errors)


@pytest.mark.parametrize("context", CONTEXTS)
def test_descent_ends_where_no_small_change_of_the_shared_factor_helps(context):
    random = np.random.default_rng(1)
    dense, terms = coupled(context, random)
    model, importance = random_model(terms, 2, random), [term.importance for term in terms]
    descent = Descent(terms, model)
    for _ in range(150):
        settled = np.dot(importance, descent.iterate())
    for cell in np.ndindex(model.factors[0].shape):
        for nudge in (-1e-3, 1e-3):
            nudged = model.factors[0].copy()
            nudged[cell] = max(nudged[cell] + nudge, 0)
            errors = squared_errors(dense, terms, Model([nudged, *model.factors[1:]], model.weights))
            assert np.dot(importance, errors) >= settled * (1 - 1e-8)


@pytest.mark.parametrize("seed", range(5))
def test_overlapping_components_are_recovered(seed):
    random = np.random.default_rng(seed)
    factors = [random.uniform(0.5, 1, (length, 3)) * (random.random((length, 3)) < 0.4) for length in (30, 25, 20)]
    dense = reference.rebuild([3, 2, 1], factors)
    found = decompose([reference.term_of(dense)], FitOptions(rank=3, seed=seed))
    assert reference.rebuild(found.weights, found.factors) == pytest.approx(dense, abs=1e-3)
    assert found.objective == sorted(found.objective, reverse=True)


@given(st.sampled_from([4, 2**31]), seeds)
def test_cells_add_up_alike_in_any_order(length, seed):
    random = np.random.default_rng(seed)
    coordinates, weights = random.integers(3, size=(60, 3), dtype=np.uint32), 10 ** random.uniform(-9, 9, 60)
    expected = defaultdict(float)
    for cell, weight in zip(coordinates.tolist(), weights, strict=True):
        expected[tuple(cell)] += weight
    cells, totals = add_up(coordinates, [length] * 3, weights)
    assert list(map(tuple, cells.tolist())) == sorted(expected)
    assert totals == pytest.approx([expected[cell] for cell in sorted(expected)])
    assert add_up(coordinates[::-1], [length] * 3, weights[::-1])[1].tolist() == totals.tolist()
