"""Com2's compression of the OpenFlights routes, and its recovery of planted blocks."""

import time
from collections.abc import Iterator

import polars as pl

from app.catalog.com2 import Com2Params
from app.datasets.roles import DatasetFacts
from benchmarks.harness import Figure
from benchmarks.openflights import flights
from tests.planted_graphs import Planted, best_match, blocks_in, disjoint_blocks, overlapping_cubes, uniform_noise
from workers.algorithms.progress import unreported
from workers.analyses import com2
from workers.analyses.contract import Outcome, Snapshot, resolve_and_run

PLANTED_SHAPE = (1000, 1000, 500)
PLANTED_SIZES: list[tuple[int, ...]] = [(10, 10, 10)] * 50
NOISE = 20_000


def measure() -> Iterator[Figure]:
    yield from planted_figures()
    yield from flight_figures()


def planted_figures() -> Iterator[Figure]:
    dense = matches(disjoint_blocks(PLANTED_SIZES, PLANTED_SHAPE, 0.6, noise=NOISE))
    yield Figure("of 50 blocks at 60% density, recovered exactly", dense.count(1), at_least=50)
    thin = matches(disjoint_blocks(PLANTED_SIZES, PLANTED_SHAPE, 0.45, noise=NOISE))
    yield Figure("of 50 blocks at 45% density, found (Jaccard 0.9)", sum(each >= 0.9 for each in thin), at_least=50)
    cubes = matches(overlapping_cubes(20, 0.5, PLANTED_SHAPE, noise=NOISE))
    yield Figure("of 2 cubes at 50% overlap, recovered exactly", cubes.count(1), at_least=2)
    in_noise = run(uniform_noise(100_000, (10_000,) * 3).rows(), Com2Params())
    yield Figure("communities in 100,000 uniform edges", in_noise.summary["communities"], at_most=0)


def flight_figures() -> Iterator[Figure]:
    rows = flights()
    for params, target in (
        (Com2Params(node_sets="shared", max_communities=50), 230_000),
        (Com2Params(node_sets="separate", max_communities=50), 350_000),
    ):
        name = f"OpenFlights, 50 communities, {params.node_sets} nodes"
        started = time.perf_counter()
        summary = run(rows, params).summary
        seconds = time.perf_counter() - started
        yield Figure(f"{name}: bits saved", summary["bits_saved"], at_least=target)
        yield Figure(f"{name}: seconds", seconds)


def matches(planted: Planted) -> list[float]:
    found = blocks_in(run(planted.rows(), Com2Params()).results["members"])
    return [best_match(block, found) for block in planted.blocks]


def run(rows: pl.DataFrame, params: Com2Params) -> Outcome:
    facts = DatasetFacts("graph", frozenset(rows.columns))
    return resolve_and_run(com2.run, Snapshot(facts, rows.lazy(), pl.LazyFrame()), params, unreported)
