"""TeraCom on planted cubes and on OpenFlights, and its speed on the paper's five subgraphs beside pyttb's `cp_als`."""

import time
from collections.abc import Iterator

import igraph
import numpy as np
import polars as pl
import pyttb

from app.catalog.teracom import TeraComParams
from app.datasets.roles import DatasetFacts
from benchmarks.harness import Figure, best_seconds
from benchmarks.openflights import airports, flights
from tests.planted_graphs import disjoint_blocks
from workers.algorithms.progress import unreported
from workers.algorithms.tensor import Coordinates, index_edges, sorted_distinct
from workers.algorithms.teracom.search import TeraComOptions, peel_communities
from workers.analyses import teracom
from workers.analyses.contract import Snapshot, resolve_and_run

SEEDS = range(10)
COUNTRIES = {"United States", "China", "India", "Brazil", "Australia"}
LOW_COST_AIRLINES = {"FR", "U2"}
EDGES, EDGES_PER_NODE = 10_000_000, 100
SUBGRAPHS, ITERATIONS, TIMED_ITERATIONS = 5, 20, 3


def measure() -> Iterator[Figure]:
    yield Figure("NMI on 10 disjoint dense cubes, worst of 10 seeds", min(map(cubes_nmi, SEEDS)), at_least=0.999)
    yield from speed_figures(EDGES)
    markets = min(map(markets_found, SEEDS))
    yield Figure("OpenFlights: of 5 countries and low-cost Europe, worst of 10 seeds", markets, at_least=6)


def cubes_nmi(seed: int) -> float:
    """Between the edges' cubes and their communities."""
    drawn = np.random.default_rng(seed).integers(8, 22, (10, 2)).tolist()
    sizes: list[tuple[int, ...]] = [(side, side, labels) for side, labels in drawn]
    planted = disjoint_blocks(sizes, tuple(np.sum(sizes, axis=0)), 0.9, shared_nodes=True, seed=seed)
    cube_of = {str(node): cube for cube, block in enumerate(planted.blocks) for node in block[0]}
    rows = planted.rows()
    found = rows.join(community_edges(rows, seed), on=rows.columns, how="left")
    cubes = [cube_of[source] for source in found["source"]]
    return float(igraph.compare_communities(cubes, found["community"].fill_null(0).to_list(), "nmi"))


def markets_found(seed: int) -> int:
    """A country counts if most of a community's routes start in it, and low-cost Europe if its airlines lead one."""
    edges = community_edges(flights(), seed).join(airports(), left_on="source", right_on="airport")
    countries, low_cost = set(), False
    for each in edges.partition_by("community"):
        country, count = each["country"].value_counts(sort=True).row(0)
        countries |= {country} if 2 * count > len(each) else set()
        low_cost |= set(each["label"].value_counts(sort=True)["label"][:2]) == LOW_COST_AIRLINES
    return len(countries & COUNTRIES) + low_cost


def community_edges(rows: pl.DataFrame, seed: int) -> pl.DataFrame:
    dataset = Snapshot(DatasetFacts("graph", frozenset(rows.columns)), rows.lazy(), pl.LazyFrame())
    return resolve_and_run(teracom.run, dataset, TeraComParams(seed=seed), unreported).results["edges"]


def speed_figures(count: int) -> Iterator[Figure]:
    edges, shape = disjoint_subgraphs(count)
    seconds, covered = min((timed_rounds(edges, shape) for _ in range(3)), key=lambda each: sum(each[0]))
    yield Figure("5 subgraphs, 10 million edges: share of the edges in 5 communities", covered, at_least=0.99)
    yield Figure("seconds to sort, index and find them", sum(seconds))
    yield Figure("the last round's time over the first's", seconds[-1] / seconds[1], at_most=0.5)
    peer = pyttb_seconds(edges, shape)
    yield Figure("seconds for pyttb's cp_als at rank 5, extended from 3 iterations to 20", peer)
    yield Figure("times faster than cp_als", peer / sum(seconds), at_least=30)


def disjoint_subgraphs(count: int) -> tuple[Coordinates, tuple[int, ...]]:
    """The paper's 5-DRS: random subgraphs, each with twice the edges of the last, on nodes and labels of their own."""
    random, dimension = np.random.default_rng(0), count // EDGES_PER_NODE
    shares = 2.0 ** np.arange(SUBGRAPHS)
    cuts = (dimension * np.cumsum(shares**0.5) / np.sum(shares**0.5)).astype(int)
    groups = np.split(random.permutation(dimension).astype(np.uint32), cuts[:-1])
    sizes = (count * shares / shares.sum()).astype(int)
    edges = np.concatenate([random.choice(group, (size, 3)) for group, size in zip(groups, sizes, strict=True)])
    return edges[random.permutation(len(edges))], (dimension,) * 3


def timed_rounds(edges: Coordinates, shape: tuple[int, ...]) -> tuple[list[float], float]:
    """The seconds for the index and then for each round, and the share of the edges covered."""
    moments = [time.perf_counter()]
    tensor = index_edges(edges, shape)
    moments.append(time.perf_counter())
    moments += [time.perf_counter() for _ in peel_communities(tensor, TeraComOptions(SUBGRAPHS, ITERATIONS))]
    return np.diff(moments).tolist(), 1 - tensor.entries / len(edges)


def pyttb_seconds(edges: Coordinates, shape: tuple[int, ...]) -> float:
    """Every iteration does the same work, and all 20 would take minutes."""
    distinct = sorted_distinct(edges, shape).astype(np.int64)
    tensor = pyttb.sptensor(distinct, np.ones((len(distinct), 1)), shape)

    def seconds(iterations: int) -> float:
        return best_seconds(lambda: pyttb.cp_als(tensor, SUBGRAPHS, stoptol=0, maxiters=iterations, printitn=0), 1)

    first = seconds(1)
    return first + (ITERATIONS - 1) * (seconds(TIMED_ITERATIONS) - first) / (TIMED_ITERATIONS - 1)
