"""A graph's distinct edges in partitions, each a run of the order in which the local engine holds them."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from app.catalog.teracom import TeraComParams
from app.datasets.roles import DatasetFacts
from workers.algorithms.progress import Progress, unreported
from workers.algorithms.tensor import Coordinates, sorted_distinct
from workers.analyses.coded_graph import CodedGraph, code_edges, mode_columns, named_graph
from workers.analyses.contract import Snapshot
from workers.analyses.timeline import within_period
from workers.spark.cluster import Broadcast, Cluster, Partitions
from workers.spark.row_ranges import RowRange, row_ranges

SAMPLED_ROWS = 200
"""From each range, to find partitions of about equal size."""

Ids = dict[str, pl.Series]
Keys = NDArray[np.uint64]


class IdListing(NamedTuple):
    ids: Ids
    sample: pl.DataFrame


def read_edges(
    cluster: Cluster, dataset: Snapshot, params: TeraComParams, progress: Progress
) -> tuple[CodedGraph, Partitions[Coordinates]]:
    """The graph has the ids, and none of the edges."""
    progress(0, "listing the ids")
    facts, ranges = dataset.facts, row_ranges(cluster, dataset)
    ids, sample = ranges.map(partial(_list_ids, params, facts)).fold(partial(_merge_listings, facts))
    progress(1, "reading the edges")
    sampled_edges = _edges_among(ids, sample, facts)
    graph = named_graph(ids, sampled_edges[:0], facts, params.bucket)
    send = partial(_send_edges, params, facts, cluster.broadcast(ids), _cuts(sampled_edges, ranges.count))
    return graph, ranges.shuffle(send, partial(_receive_edges, graph.shape), ranges.count).persist()


def _rows(params: TeraComParams, rows: RowRange) -> pl.DataFrame:
    return mode_columns(within_period(rows.scan(), params), params.modes or (), params.bucket).collect()


def _list_ids(params: TeraComParams, facts: DatasetFacts, row_range: RowRange) -> IdListing:
    rows = _rows(params, row_range)
    ids, _ = code_edges(rows.lazy(), facts, unreported)
    return IdListing(ids, rows.sample(min(SAMPLED_ROWS, rows.height), seed=0))


def _merge_listings(facts: DatasetFacts, listings: list[IdListing]) -> IdListing:
    def merged(role: str) -> pl.Series:
        return pl.concat([listing.ids[role] for listing in listings]).unique().sort()

    sources = merged("source")
    nodes = {"source": sources, "target": merged("target") if facts.bipartite else sources}
    ids = nodes | {role: merged(role) for role in listings[0].ids if role not in nodes}
    return IdListing(ids, pl.concat([listing.sample for listing in listings]))


def _edges_among(ids: Ids, rows: pl.DataFrame, facts: DatasetFacts) -> Coordinates:
    """Some of the graph's rows, as positions among the ids of all of it."""
    own_ids, edges = code_edges(rows.lazy(), facts, unreported)
    for mode, role in enumerate(ids):
        edges[:, mode] = ids[role].search_sorted(own_ids[role]).to_numpy()[edges[:, mode]]
    return edges


def _keys(edges: Coordinates) -> Keys:
    """With the target in the key, a hub's edges can fill several partitions."""
    return edges[:, 0].astype(np.uint64) << np.uint64(32) | edges[:, 1]


def _cuts(sample: Coordinates, count: int) -> Keys:
    """The first key of each partition after the first."""
    keys = np.sort(_keys(sample)) if len(sample) else np.zeros(1, np.uint64)
    return keys[np.arange(1, count) * len(keys) // count]


def _send_edges(
    params: TeraComParams, facts: DatasetFacts, ids: Broadcast[Ids], cuts: Keys, _: int, row_range: RowRange
) -> Iterator[tuple[int, Coordinates]]:
    edges = _edges_among(ids.value, _rows(params, row_range), facts)
    edges = sorted_distinct(edges, [len(each) for each in ids.value.values()])
    return enumerate(np.split(edges, np.searchsorted(_keys(edges), cuts)))


def _receive_edges(shape: tuple[int, ...], pieces: list[Coordinates]) -> Coordinates:
    return sorted_distinct(np.concatenate(pieces), shape)
