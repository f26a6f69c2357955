"""A graph's rows as the coordinates of a tensor.

Ids are numbered in sorted order, so the tensor does not depend on the order of the rows.
"""

import time
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from app.datasets.roles import DatasetFacts
from app.jobs.params import Bucket
from workers.algorithms.progress import Progress
from workers.algorithms.tensor import Coordinates
from workers.analyses.timeline import bucket_start

NODE_ROLES = ("source", "target")
ROWS_PER_BATCH = 1_000_000
POLL_SECONDS = 0.005
HOURS: dict[Bucket, int] = {"hour": 1, "day": 24, "week": 7 * 24}


@dataclass(frozen=True)
class CodedGraph:
    ids: dict[str, pl.Series]
    """For each mode's role, the text of each index. Unless the graph is bipartite, both node modes list all nodes."""
    edges: Coordinates
    """One for each row, repeats included. An undirected row is there in both directions."""
    bipartite: bool
    calendar: NDArray[np.int64] | None
    """With a time mode, each time as a count of buckets from some origin, which shows the gaps between them."""

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(ids) for ids in self.ids.values())


def code_graph(
    rows: pl.LazyFrame, facts: DatasetFacts, extra_modes: Sequence[str], bucket: Bucket | None, progress: Progress
) -> CodedGraph:
    """The modes are source, target and `extra_modes`. The rows are streamed, and never held as text."""
    rows = rows.select(*NODE_ROLES, *extra_modes)
    if "time" in extra_modes:
        rows = rows.with_columns(bucket_start(pl.col("time"), bucket))
    ids = _distinct_ids(rows, facts.bipartite, progress)
    edges = _coordinates(rows, ids, progress)
    if not facts.directed and not facts.bipartite:
        edges = np.concatenate([edges, edges[:, [1, 0, *range(2, len(ids))]]])

    calendar = None
    if "time" in ids:
        calendar = _step_numbers(ids["time"], bucket)
        ids["time"] = _time_ids(ids["time"], bucket)
    return CodedGraph(ids, edges, facts.bipartite, calendar)


def _distinct_ids(rows: pl.LazyFrame, bipartite: bool, progress: Progress) -> dict[str, pl.Series]:
    def distinct(*roles: str) -> pl.Series:
        values = pl.concat([rows.select(id=role) for role in roles])
        return _collect(values.unique().sort("id"), progress).to_series()

    ids = {} if bipartite else dict.fromkeys(NODE_ROLES, distinct(*NODE_ROLES))
    return ids | {role: distinct(role) for role in rows.collect_schema().names() if role not in ids}


def _collect(query: pl.LazyFrame, progress: Progress) -> pl.DataFrame:
    """A pass over many rows takes seconds, during which the job must stay cancellable."""
    running = query.collect(engine="streaming", background=True)
    try:
        while (result := running.fetch()) is None:
            progress(0, "listing the ids")
            time.sleep(POLL_SECONDS)
    except BaseException:
        running.cancel()
        raise
    return result


def _coordinates(rows: pl.LazyFrame, ids: dict[str, pl.Series], progress: Progress) -> Coordinates:
    count = _collect(rows.select(pl.len()), progress).item()
    coordinates = np.empty((count, len(ids)), np.uint32)
    coded = rows.select(_index_in(distinct, pl.col(role)).cast(pl.UInt32) for role, distinct in ids.items())
    done = 0
    for batch in coded.collect_batches(chunk_size=ROWS_PER_BATCH, maintain_order=False):
        coordinates[done : done + batch.height] = batch.to_numpy()
        done += batch.height
        progress(done / max(count, 1), "reading the edges")
    return coordinates


def _index_in(distinct: pl.Series, column: pl.Expr) -> pl.Expr:
    if distinct.dtype == pl.String:
        return column.cast(pl.Enum(distinct)).to_physical()
    return column.replace_strict(distinct, pl.int_range(len(distinct), eager=True))


def _step_numbers(times: pl.Series, bucket: Bucket | None) -> NDArray[np.int64]:
    if bucket == "year":
        times = times.dt.year()
    elif bucket == "month":
        times = times.dt.year() * 12 + times.dt.month()
    elif bucket is not None:
        times = times.dt.epoch("s") // (3600 * HOURS[bucket])
    return times.to_numpy().astype(np.int64)


def _time_ids(times: pl.Series, bucket: Bucket | None) -> pl.Series:
    if bucket is None:
        return times.cast(pl.String)
    return times.dt.strftime("%Y-%m-%dT%H:%M:%SZ" if bucket == "hour" else "%Y-%m-%d")
