"""HyCoM-FIT on planted communities and on OpenFlights, and how its time grows with the edges."""

import time
from collections.abc import Iterator

import numpy as np
import polars as pl

from app.catalog.hycom import HyComParams
from app.datasets.roles import DatasetFacts
from benchmarks.harness import Figure
from benchmarks.openflights import flights
from tests.planted_graphs import best_match, blocks_in, planted_hyperbolas
from workers.algorithms.hycom.graph import UndirectedGraph
from workers.algorithms.hycom.search import HyComOptions, find_communities
from workers.algorithms.progress import unreported
from workers.analyses import hycom
from workers.analyses.contract import Outcome, Snapshot, resolve_and_run

SEEDS = range(5)
HYPERBOLAS = [(300, 900), (200, 200), (100, 1500), (80, 400)]
CLIQUES = [(size, size * size) for size in (40, 20, 12)]
COMMUNITIES = 10


def measure() -> Iterator[Figure]:
    yield from planted_figures()
    yield from growth_figures((100_000, 1_000_000, 10_000_000))
    yield from flight_figures()


def planted_figures() -> Iterator[Figure]:
    matches = np.array([planted_matches(seed) for seed in SEEDS])
    hyperbolas, cliques = np.hsplit(matches, [len(HYPERBOLAS)])
    yield Figure("planted hyperbolas in noise: worst Jaccard of 5 seeds", hyperbolas.min(), at_least=0.9)
    yield Figure("planted cliques in noise: worst Jaccard of 5 seeds", cliques.min(), at_least=1)


def planted_matches(seed: int) -> list[float]:
    planted = planted_hyperbolas(HYPERBOLAS + CLIQUES, 5_000, noise=10_000, seed=seed)
    found = blocks_in(run(planted.rows(), seed).results["members"])
    return [best_match(block, found) for block in planted.blocks]


def flight_figures() -> Iterator[Figure]:
    rows = flights().drop("label")
    summaries = [run(rows, seed).summary for seed in SEEDS]
    worst = max(summary["errors"] / summary["edges"] for summary in summaries)
    yield Figure("OpenFlights, 10 communities: errors per non-zero, worst of 5 seeds", worst, at_most=0.81)


def growth_figures(counts: tuple[int, ...]) -> Iterator[Figure]:
    previous = None
    for count in counts:
        seconds, match = timed_search(count)
        yield Figure(f"{count:,} edges: seconds to index and find 10 communities", seconds)
        yield Figure(f"{count:,} edges: mean Jaccard with the planted ones", match, at_least=0.9)
        if previous is not None:
            yield Figure(f"{count:,} edges: time over that for a tenth of them", seconds / previous, at_most=13)
        previous = seconds


def timed_search(count: int) -> tuple[float, float]:
    """The nodes and the planted communities grow with the edges. Noise makes up the rest of `count`."""
    sizes = np.linspace(count / 2000, count / 700, COMMUNITIES).astype(int).tolist()
    curves, nodes = [(size, 3 * size) for size in sizes], count // 10
    noise = count - len(planted_hyperbolas(curves, nodes).edges)
    planted = planted_hyperbolas(curves, nodes, noise=noise)
    edges = planted.edges.astype(np.uint32)
    started = time.perf_counter()
    result = find_communities(UndirectedGraph(edges, nodes), HyComOptions(COMMUNITIES))
    seconds = time.perf_counter() - started
    found: list[tuple[frozenset[int], ...]] = [(frozenset(each.members.tolist()),) * 2 for each in result.communities]
    return seconds, float(np.mean([best_match(block, found) for block in planted.blocks]))


def run(rows: pl.DataFrame, seed: int) -> Outcome:
    dataset = Snapshot(DatasetFacts("graph", frozenset(rows.columns), directed=False), rows.lazy(), pl.LazyFrame())
    return resolve_and_run(hycom.run, dataset, HyComParams(max_communities=COMMUNITIES, seed=seed), unreported)
