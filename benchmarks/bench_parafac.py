"""Weighted components: the paper's heavy pair and five-star in noise, and one iteration beside pyttb."""

from collections.abc import Iterator

import numpy as np
import polars as pl
import pyttb

from app.catalog.parafac import ParafacParams
from app.datasets.roles import DatasetFacts
from benchmarks.bench_rank1 import SHAPE, skewed_entries
from benchmarks.harness import Figure, best_seconds
from tests.planted_weights import heavy_calls, heavy_patterns
from workers.algorithms.cp.descent import Descent
from workers.algorithms.cp.model import Model, Term
from workers.algorithms.progress import unreported
from workers.algorithms.tensor import index_tensor
from workers.analyses import parafac
from workers.analyses.contract import Snapshot, resolve_and_run

RANK = 10
SEEDS = range(100, 105)


def measure() -> Iterator[Figure]:
    for pair_calls, star_calls in ((1280, 500), (60, 20)):
        found = [finds_both(pair_calls, star_calls, seed) for seed in SEEDS]
        name = f"share of runs that find a pair of {pair_calls:,} calls and a five-star of {star_calls}"
        yield Figure(name, float(np.mean(found)), at_least=1)
    yield from iteration_speed()


def finds_both(pair_calls: int, star_calls: int, seed: int) -> bool:
    calls = heavy_calls(20_000, 200_000, pair_calls, star_calls, seed)
    dataset = Snapshot(DatasetFacts("graph", frozenset(calls.rows.columns), "step"), calls.rows.lazy(), pl.LazyFrame())
    results = resolve_and_run(parafac.run, dataset, ParafacParams(seed=seed), unreported).results
    has_pair = ({calls.pair[0]}, {calls.pair[1]}) in heavy_patterns(results, "heavy_pair")
    return has_pair and ({calls.hub}, set(calls.leaves)) in heavy_patterns(results, "heavy_star")


def iteration_speed() -> Iterator[Figure]:
    random = np.random.default_rng(0)
    coordinates = skewed_entries()
    counts = random.geometric(0.5, len(coordinates))
    factors = [random.random((length, RANK)) for length in SHAPE]
    factors = [factor / np.linalg.norm(factor, axis=0) for factor in factors]

    term = Term(index_tensor(coordinates, SHAPE, counts.astype(np.float32)), (0, 1, 2))
    descent = Descent([term], Model(list(factors), [np.ones(RANK)]))
    ours = best_seconds(descent.iterate)
    yield Figure("seconds per rank-10 iteration on 10 million entries", ours)

    # An iteration of `cp_als` makes these three products and more, so the ratio errs in pyttb's favour.
    tensor = pyttb.sptensor(coordinates.astype(np.int64), counts[:, None].astype(np.float64), SHAPE)
    theirs = best_seconds(lambda: [tensor.mttkrp(factors, mode) for mode in range(len(SHAPE))], 1)
    yield Figure("times faster than the products in one iteration of pyttb's cp_als", theirs / ours, at_least=10)
