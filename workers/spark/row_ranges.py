"""Cutting a dataset into runs of rows, which executors read from storage themselves."""

import math
from itertools import pairwise
from typing import NamedTuple

import polars as pl

from app.core.storage import scan_parquet
from workers.analyses.coded_graph import count_rows
from workers.analyses.contract import Snapshot
from workers.spark.cluster import Cluster, Partitions


class RowRange(NamedTuple):
    files: tuple[str, ...]
    schema: pl.Schema
    """The dataset's, of which a file may lack some columns."""
    first: int
    """Counted through all the files."""
    end: int

    def scan(self) -> pl.LazyFrame:
        """polars reads only the row groups that the range touches."""
        return scan_parquet(self.files, self.schema).slice(self.first, self.end - self.first)


def row_ranges(cluster: Cluster, dataset: Snapshot) -> Partitions[RowRange]:
    """Equal ranges, the same number for each slot. The worker reads only the files' footers."""
    rows = count_rows(dataset.rows)
    count = cluster.slots * max(1, math.ceil(rows / (cluster.slots * cluster.partition_rows)))
    bounds = [rows * number // count for number in range(count + 1)]
    schema = dataset.rows.collect_schema()
    return cluster.parallelize([RowRange(dataset.files, schema, first, end) for first, end in pairwise(bounds)])
