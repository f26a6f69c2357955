"""A graph's rows as the coordinates of a tensor.

Ids are numbered in sorted order, so the tensor does not depend on the order of the rows.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import chain

import numpy as np
import polars as pl
from numpy.typing import NDArray

from app.catalog.shared.params import Bucket
from app.datasets.roles import DatasetFacts
from workers.algorithms.progress import Progress
from workers.algorithms.tensor import Coordinates
from workers.analyses.codebook import Codebook
from workers.analyses.timeline import bucket_number, bucket_start

NODE_ROLES = ("source", "target")
ROWS_PER_BATCH = 1_000_000


@dataclass(frozen=True)
class CodedGraph:
    ids: dict[str, pl.Series]
    """For each mode's role, the text of each index. Unless the graph is bipartite, both node modes list all nodes."""
    edges: Coordinates
    """One for each row, repeats included. An undirected row is there in both directions."""
    bipartite: bool
    calendar: NDArray[np.int64] | None
    """With a time mode, each time as a count of buckets from some origin, which shows the gaps between them."""
    weights: NDArray[np.float64] | None = None
    """If asked for, one for each of `edges`. Without a weight column, every row weighs 1."""

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(ids) for ids in self.ids.values())


def code_graph(
    rows: pl.LazyFrame,
    facts: DatasetFacts,
    extra_modes: Sequence[str],
    bucket: Bucket | None,
    progress: Progress,
    *,
    weighted: bool = False,
) -> CodedGraph:
    """The modes are source, target and `extra_modes`. The rows are streamed, and never held as text."""
    weights = _weights(rows, facts) if weighted else None
    ids, edges = code_edges(mode_columns(rows, extra_modes, bucket), facts, progress)
    if weights is not None and is_undirected(facts):
        weights = np.tile(weights, 2)
    return named_graph(ids, edges, facts, bucket, weights)


def is_undirected(facts: DatasetFacts) -> bool:
    return not facts.directed and not facts.bipartite


def mode_columns(rows: pl.LazyFrame, extra_modes: Sequence[str], bucket: Bucket | None) -> pl.LazyFrame:
    rows = rows.select(*NODE_ROLES, *extra_modes)
    return rows.with_columns(bucket_start(pl.col("time"), bucket)) if "time" in extra_modes else rows


def count_rows(rows: pl.LazyFrame) -> int:
    return int(rows.select(pl.len()).collect(engine="streaming").item())


def code_edges(rows: pl.LazyFrame, facts: DatasetFacts, progress: Progress) -> tuple[dict[str, pl.Series], Coordinates]:
    """Each column's distinct ids in sorted order, and each row as its positions among them."""
    schema, count = rows.collect_schema(), count_rows(rows)
    books = {role: Codebook("id") for role in schema}
    if not facts.bipartite:
        books["target"] = books["source"]
    edges, first = np.empty((count, len(books)), np.uint32), 0
    # The empty batch tells each book its type, should there be no rows.
    for batch in chain([schema.to_frame()], rows.collect_batches(chunk_size=ROWS_PER_BATCH)):
        progress(0.9 * first / max(count, 1), "reading the edges")
        for mode, (role, book) in enumerate(books.items()):
            edges[first : first + batch.height, mode] = book.encode(batch.select(id=role))
        first += batch.height
    ids, in_order = {}, cache(Codebook.in_order)
    for mode, (role, book) in enumerate(books.items()):
        progress(0.9, "sorting the ids")
        distinct, position = in_order(book)
        ids[role] = distinct["id"].alias(role)
        for start in range(0, count, ROWS_PER_BATCH):
            codes = edges[start : start + ROWS_PER_BATCH, mode]
            codes[:] = position[codes]
    return ids, np.concatenate([edges, edges[:, [1, 0, *range(2, len(ids))]]]) if is_undirected(facts) else edges


def named_graph(
    ids: dict[str, pl.Series],
    edges: Coordinates,
    facts: DatasetFacts,
    bucket: Bucket | None,
    weights: NDArray[np.float64] | None = None,
) -> CodedGraph:
    """`ids` still has its times as they are stored."""
    if "time" not in ids:
        return CodedGraph(ids, edges, facts.bipartite, None, weights)
    calendar = pl.select(bucket_number(pl.lit(ids["time"]), bucket)).to_series().to_numpy().astype(np.int64)
    return CodedGraph(ids | {"time": _time_ids(ids["time"], bucket)}, edges, facts.bipartite, calendar, weights)


def _weights(rows: pl.LazyFrame, facts: DatasetFacts) -> NDArray[np.float64]:
    if "weight" not in facts.roles:
        return np.ones(count_rows(rows))
    return rows.select(pl.col("weight").fill_null(1)).collect(engine="streaming").to_series().to_numpy(writable=True)


def _time_ids(times: pl.Series, bucket: Bucket | None) -> pl.Series:
    if bucket is None:
        return times.cast(pl.String)
    return times.dt.strftime("%Y-%m-%dT%H:%M:%SZ" if bucket == "hour" else "%Y-%m-%d")
