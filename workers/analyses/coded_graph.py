"""A graph's rows as the coordinates of a tensor.

Ids are numbered in sorted order, so the tensor does not depend on the order of the rows.
"""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

from app.catalog.shared.params import Bucket
from app.datasets.roles import DatasetFacts
from workers.algorithms.progress import Progress, share
from workers.algorithms.tensor import Coordinates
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
    rows = mode_columns(rows, extra_modes, bucket)
    count = count_rows(rows)
    ids = distinct_ids(rows, count, facts.bipartite, share(progress, 0, 0.5))
    edges = code_edges(rows, count, ids, facts, share(progress, 0.5, 1))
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


def code_edges(
    rows: pl.LazyFrame, count: int, ids: dict[str, pl.Series], facts: DatasetFacts, progress: Progress
) -> Coordinates:
    edges = _coordinates(rows, count, ids, progress)
    return np.concatenate([edges, edges[:, [1, 0, *range(2, len(ids))]]]) if is_undirected(facts) else edges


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


def distinct_ids(rows: pl.LazyFrame, count: int, bipartite: bool, progress: Progress) -> dict[str, pl.Series]:
    """Batch by batch: one query for all of them takes several times the memory, and cannot report progress."""
    schema = rows.collect_schema()
    seen = {role: _DistinctIds(dtype) for role, dtype in schema.items()}
    if not bipartite:
        seen["target"] = seen["source"]
    for _, batch in _batches(rows, count, progress, "listing the ids"):
        for role, distinct in seen.items():
            distinct.add(batch[role])
    in_order = {distinct: distinct.sorted() for distinct in set(seen.values())}
    return {role: in_order[distinct] for role, distinct in seen.items()}


def _coordinates(rows: pl.LazyFrame, count: int, ids: dict[str, pl.Series], progress: Progress) -> Coordinates:
    coordinates = np.empty((count, len(ids)), np.uint32)
    indexes = {}
    for role, distinct in ids.items():
        progress(0, "reading the edges")
        indexes[role] = IdIndex(distinct)
    for first, batch in _batches(rows, count, progress, "reading the edges"):
        for mode, (role, index) in enumerate(indexes.items()):
            coordinates[first : first + batch.height, mode] = index.positions_of(batch[role])
    return coordinates


def _batches(rows: pl.LazyFrame, count: int, progress: Progress, phase: str) -> Iterator[tuple[int, pl.DataFrame]]:
    """Each batch with the number of its first row."""
    first = 0
    for batch in rows.collect_batches(chunk_size=ROWS_PER_BATCH):
        progress(first / max(count, 1), phase)
        yield first, batch
        first += batch.height


class _DistinctIds:
    def __init__(self, dtype: pl.DataType) -> None:
        self._merged = pl.Series(dtype=dtype)
        self._pending: list[pl.Series] = []

    def add(self, ids: pl.Series) -> None:
        self._pending.append(ids)
        # Merging only when the new ids outnumber the known ones keeps the work linear.
        if sum(map(len, self._pending)) >= 2 * len(self._merged):
            self._merge()

    def sorted(self) -> pl.Series:
        self._merge()
        return self._merged.sort()

    def _merge(self) -> None:
        self._merged, self._pending = pl.concat([self._merged, *self._pending]).unique(), []


class IdIndex:
    """Finds known ids by their hashes, which is several times faster than a polars `Enum` of millions."""

    def __init__(self, ids: pl.Series) -> None:
        # Only known ids are looked up, so a seed under which none of them collide makes the lookup exact.
        self._seed = next(seed for seed in itertools.count() if ids.hash(seed).n_unique() == len(ids))
        hashes = ids.hash(self._seed).to_numpy()
        self._positions = np.argsort(hashes).astype(np.uint32)
        self._hashes = hashes[self._positions]
        slot_bits = len(ids).bit_length() + 1
        self._shift = np.uint64(64 - slot_bits)
        slots = np.arange(2**slot_bits, dtype=np.uint64)
        self._slot_starts = np.searchsorted(self._hashes >> self._shift, slots).astype(np.uint32)

    def positions_of(self, ids: pl.Series) -> NDArray[np.uint32]:
        hashes = ids.hash(self._seed).to_numpy()
        slots = self._slot_starts[hashes >> self._shift]
        astray = np.flatnonzero(self._hashes[slots] != hashes)
        while len(astray):
            slots[astray] += 1
            astray = astray[self._hashes[slots[astray]] != hashes[astray]]
        positions: NDArray[np.uint32] = self._positions[slots]
        return positions


def _time_ids(times: pl.Series, bucket: Bucket | None) -> pl.Series:
    if bucket is None:
        return times.cast(pl.String)
    return times.dt.strftime("%Y-%m-%dT%H:%M:%SZ" if bucket == "hour" else "%Y-%m-%d")
