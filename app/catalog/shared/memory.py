"""What several algorithms allocate alike. Every figure is in bytes."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from app.catalog.shared.dataset_size import DatasetSize
from app.catalog.shared.graphs import TensorParams
from app.catalog.shared.params import Bucket

MEGABYTE = 1_000_000
WORKER = 370 * MEGABYTE
"""The interpreter, the libraries and one algorithm's cached kernels."""
SPARK_CLIENT = 100 * MEGABYTE
"""PySpark, and the partitions' answers on their way. The driver is a process of its own."""

ROWS_PER_BATCH = 1_000_000
BATCH_ROW = 110
"""A row as text, with the batches that are read ahead."""
ID = 50
"""A distinct id as text, and its place in the index that finds it."""
MEMBER_ROW = 130
WRITING = 100 * MEGABYTE
"""A batch of edges or factors as text, on its way to their file."""
CP_VALUE = 28
"""Two to three copies in double precision, and what the allocator keeps."""
COVERED_SHARE = 0.3
"""The share of the edges that tight communities cover. It is not known beforehand, so this is a middle course."""
QUIET_NODE_EDGES, THINNING = 10, 0.13
"""Edges seldom recur up to this many for each node. Above it, the distinct share falls by this power."""


@dataclass(frozen=True)
class TensorSize:
    """A graph as an algorithm sees it."""

    modes: int
    listed: float
    """Its rows, of which an undirected one is listed in both directions."""
    cells: float
    """The distinct ones among them."""
    elements: float
    """The indices of all modes together."""

    @classmethod
    def of(
        cls, graph: DatasetSize, modes: Sequence[str] = (), bucket: Bucket | None = None, *, both_ways: bool
    ) -> Self:
        """`modes` are those beside source and target."""
        lengths = [graph.length_of(mode, bucket) for mode in modes]
        side = graph.nodes / 2 if graph.facts.bipartite else graph.nodes
        directions = 1 + both_ways
        cells = directions * (graph.rows - graph.repeated_edges)
        # The stats count exact repeats. More rows fall together when a column is left out or time is cut into
        # buckets, and the more so the busier the nodes are.
        if bucket is not None or graph.facts.roles & {"label", "time"} - set(modes):
            cells *= min(1, QUIET_NODE_EDGES * graph.nodes / max(cells, 1)) ** THINNING
        cells = min(cells, side**2 * math.prod(lengths))
        return cls(2 + len(modes), directions * graph.rows, cells, 2 * side + sum(lengths))

    @classmethod
    def with_modes(cls, graph: DatasetSize, params: TensorParams) -> Self:
        return cls.of(graph, params.modes or (), params.bucket, both_ways=graph.is_symmetric)

    @property
    def coordinate(self) -> int:
        return 4 * self.modes

    @property
    def coded(self) -> float:
        return self.coordinate * self.listed

    @property
    def sorting(self) -> float:
        """One key for each row, and the distinct cells that come of it."""
        return 8 * self.listed + self.coordinate * self.cells

    @property
    def adding_up(self) -> float:
        """The rows' order and a sorted copy, and then each cell with its start, count and total."""
        return (9 + self.coordinate) * self.listed + (24 + self.coordinate) * self.cells

    @property
    def index(self) -> float:
        """Every cell once for each mode."""
        return self.modes * self.coordinate * self.cells + 12 * self.elements


def reading(graph: DatasetSize) -> float:
    """Held to the end: the ids, and the batches' memory, which the allocator is slow to give back."""
    return BATCH_ROW * min(graph.rows, ROWS_PER_BATCH) + ID * (graph.nodes + graph.labels)
