"""ABACUS from rows to results, beside igraph and the Eclat of pyfim, which only count the same closed sets."""

import random
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

import igraph
import numpy as np
import polars as pl

from app.catalog.abacus import AbacusParams
from app.datasets.roles import DatasetFacts
from benchmarks.harness import Figure, MissingDataError, best_seconds
from benchmarks.memory import in_fresh_process, peak_gigabytes
from benchmarks.openflights import flights
from workers.algorithms.progress import unreported
from workers.analyses import abacus
from workers.analyses.contract import Outcome, Snapshot, resolve_and_run


def measure() -> Iterator[Figure]:
    edges = [(f"n{one}", f"n{other}", f"l{layer}") for one, other in combinations(range(40), 2) for layer in range(30)]
    clique = pl.DataFrame(edges, ["source", "target", "label"], orient="row")
    yield Figure("a 40-node clique in 30 layers: communities", run(clique).summary["found"], at_least=1, at_most=1)
    yield Figure("a 40-node clique in 30 layers: seconds", best_seconds(lambda: run(clique)))

    yield from beside_peers("OpenFlights", flights())
    yield Figure("OpenFlights: peak GB of the process", in_fresh_process(peak_on_flights), at_most=2)
    yield from beside_peers("10,000 nodes in 12 layers", drifting_groups(10_000, 12))


def beside_peers(name: str, rows: pl.DataFrame) -> Iterator[Figure]:
    found = run(rows).summary["found"]
    yield Figure(f"{name}: closed sets", found)
    # Eclat's count varies by a few sets between calls on the same input, so the count comes from IsTa.
    yield Figure(f"{name}: difference from pyfim's count", abs(found - peer_count(rows, "ista")), at_most=0)
    ours, theirs = best_seconds(lambda: run(rows), 3), best_seconds(lambda: peer_count(rows, "eclat"), 3)
    yield Figure(f"{name}: seconds", ours)
    yield Figure(f"{name}: time as a multiple of igraph plus pyfim", ours / theirs, at_most=2)


def drifting_groups(nodes: int, layers: int) -> pl.DataFrame:
    """Groups of about 25. In each layer a fifth of the nodes join another group, and each links to two others."""
    generator, groups, frames = np.random.default_rng(0), nodes // 25, []
    for layer in range(layers):
        group = np.where(generator.random(nodes) < 0.2, generator.integers(groups, size=nodes), np.arange(nodes) // 25)
        order, sizes = np.argsort(group, kind="stable"), np.bincount(group)
        sources = np.tile(np.arange(nodes), 2)
        targets = order[(sizes.cumsum() - sizes)[group[sources]] + generator.integers(sizes[group[sources]])]
        frames.append(pl.DataFrame({"source": sources, "target": targets}).with_columns(label=layer))
    return pl.concat(frames).cast(pl.String)


def run(rows: pl.DataFrame) -> Outcome:
    facts = DatasetFacts("graph", frozenset(rows.columns))
    return resolve_and_run(abacus.run, Snapshot(facts, rows.lazy(), pl.LazyFrame()), AbacusParams(), unreported)


def peak_on_flights() -> float:
    run(flights())
    return peak_gigabytes()


def peer_count(rows: pl.DataFrame, miner: str) -> int:
    """Seeded and ordered as the adapter is, so that both mine the same memberships."""
    try:
        import fim
    except ImportError as error:
        raise MissingDataError("needs pyfim, from the extra `peers`") from error

    ends = ("source", "target")
    pairs = rows.select("label", source=pl.min_horizontal(ends), target=pl.max_horizontal(ends))
    edges = pairs.filter(pl.col("source") != pl.col("target")).group_by("label", *ends).len().sort("label", *ends)
    transactions, items = defaultdict(list), 0
    for _, sources, targets, weights in edges.group_by("label", maintain_order=True).all().iter_rows():
        numbers = {node: number for number, node in enumerate(sorted({*sources, *targets}))}
        layer = igraph.Graph([(numbers[one], numbers[other]) for one, other in zip(sources, targets, strict=True)])
        random.seed(0)
        communities = igraph.GraphBase.community_label_propagation(layer, weights, variant="fast")
        for node, community in zip(numbers, communities, strict=True):
            transactions[node].append(items + community)
        items += max(communities) + 1
    spectrum = getattr(fim, miner)(list(transactions.values()), target="c", supp=-2, zmin=2, report="#")
    return int(sum(spectrum.values()))
