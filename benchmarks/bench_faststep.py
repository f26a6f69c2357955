"""FastStep's errors and speed beside the dense gradient and the SVD, and its memory on ten million ratings."""

import tempfile
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import polars as pl

from app.catalog.faststep import FastStepParams
from app.datasets.roles import DatasetFacts
from benchmarks.harness import Figure, best_seconds, shared_path
from benchmarks.memory import in_fresh_process, peak_gigabytes
from benchmarks.openflights import flights
from tests.planted_ratings import ratings
from tests.workers.algorithms.faststep_reference import DenseGradient, count_errors, svd_errors
from workers.algorithms.faststep.descent import FastStepOptions, descend
from workers.algorithms.faststep.factorise import factorise
from workers.algorithms.faststep.initialisation import starting_factors
from workers.algorithms.faststep.matrix import BooleanMatrix, boolean_matrix
from workers.algorithms.progress import unreported
from workers.analyses import faststep
from workers.analyses.coded_graph import code_graph
from workers.analyses.contract import Snapshot, resolve_and_run

OPTIONS = FastStepOptions(rank=10)
SEEDS = range(3)
BIPARTITE = DatasetFacts("graph", frozenset({"source", "target"}), bipartite=True)
UNDIRECTED = DatasetFacts("graph", frozenset({"source", "target"}), directed=False)
MOVIELENS_100K, MOVIELENS_10M = (943, 1682, 100_000), (71_568, 10_681, 10_000_000)
# Further iterations need no further memory.
LARGE_RUN = FastStepParams(max_iterations=60)


def measure() -> Iterator[Figure]:
    yield from ten_million_ratings()
    yield from beside_the_peers("simulated MovieLens-100k", matrix_of(ratings(*MOVIELENS_100K).rows(), BIPARTITE))
    messages = pl.read_csv(shared_path("data/collegemsg/CollegeMsg.txt"), has_header=False, separator=" ")
    rows = messages.select(source=pl.nth(0), target=pl.nth(1)).cast(pl.String)
    yield from beside_the_peers("CollegeMsg", matrix_of(rows, BIPARTITE))
    yield from flight_figures(matrix_of(flights().drop("label"), UNDIRECTED))


def matrix_of(rows: pl.DataFrame, facts: DatasetFacts) -> BooleanMatrix:
    graph = code_graph(rows.lazy(), facts, (), None, unreported)
    return boolean_matrix(graph.edges, graph.shape, symmetric=not facts.directed)


def most_errors(matrix: BooleanMatrix) -> int:
    return max(factorise(matrix, replace(OPTIONS, seed=seed)).errors for seed in SEEDS)


def beside_the_peers(name: str, matrix: BooleanMatrix) -> Iterator[Figure]:
    errors, of_svd = most_errors(matrix), svd_errors(matrix, OPTIONS.rank)
    factors = starting_factors(matrix, OPTIONS.rank, OPTIONS.tau, np.random.default_rng(0), unreported)
    descend(matrix, factors, DenseGradient(matrix, OPTIONS.tau), OPTIONS, unreported)
    of_dense = count_errors(matrix, factors, OPTIONS.tau)
    yield Figure(f"{name}: errors of the SVD at its best threshold", of_svd)
    yield Figure(f"{name}: errors, worst of {len(SEEDS)} seeds", errors, at_most=of_svd - 1)
    yield Figure(f"{name}: errors over the dense gradient's", errors / of_dense, at_most=1.03)


def flight_figures(matrix: BooleanMatrix) -> Iterator[Figure]:
    yield Figure("OpenFlights: errors of the SVD at its best threshold", svd_errors(matrix, OPTIONS.rank))
    yield Figure(f"OpenFlights: errors, worst of {len(SEEDS)} seeds", most_errors(matrix), at_most=22_500)
    result, ours = factorise(matrix, OPTIONS), best_seconds(lambda: factorise(matrix, OPTIONS), 3)
    yield Figure("OpenFlights: seconds", ours)
    # The peer is charged for its gradients alone, at their fastest: no start, no loss, no steps and no count.
    dense, gradient = DenseGradient(matrix, OPTIONS.tau), np.empty_like(result.factors)
    peer = result.descent.iterations * best_seconds(lambda: dense.fill(result.factors, gradient), 20)
    yield Figure("OpenFlights: times faster than as many dense gradients", peer / ours, at_least=5)


def ten_million_ratings() -> Iterator[Figure]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "ratings.parquet"
        ratings(*MOVIELENS_10M).rows().write_parquet(path)
        yield from in_fresh_process(run_job, path)


def run_job(path: Path) -> list[Figure]:
    dataset, reports = Snapshot(BIPARTITE, pl.scan_parquet(path), pl.LazyFrame()), [time.perf_counter()]
    summary = resolve_and_run(faststep.run, dataset, LARGE_RUN, lambda *_: reports.append(time.perf_counter())).summary
    reports.append(time.perf_counter())
    return [
        Figure("10 million ratings: peak memory in GB", peak_gigabytes(), at_most=4),
        Figure(f"10 million ratings: seconds with {summary['iterations']} iterations", reports[-1] - reports[0]),
        Figure("10 million ratings: errors over non-zeros", summary["errors"] / summary["edges"]),
        Figure("10 million ratings: most seconds between reports of progress", float(np.diff(reports).max())),
    ]
