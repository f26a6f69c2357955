"""Writes batches of rows to one Parquet file."""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import polars as pl
import pyarrow.parquet as pq

from app.core.files import force_to_disk
from app.core.storage import FORMAT_VERSION
from app.datasets.roles import TIME_ROLES
from app.datasets.table import stored_schema
from workers.ingest.request import ReadRequest

ROWS_PER_ENTRY = 4
"""With fewer rows for each distinct value, a dictionary takes long to build and saves little."""


def write_parquet(path: Path, request: ReadRequest, batches: Iterator[pl.DataFrame]) -> None:
    stored = (_as_stored(batch, request) for batch in batches)
    first = next(stored, _as_stored(pl.DataFrame(), request))
    table = first.to_arrow().replace_schema_metadata(FORMAT_VERSION)
    with path.open("wb") as file:
        # One batch is written on another thread while the next is read.
        with (
            pq.ParquetWriter(file, table.schema, **_encodings(first)) as writer,
            ThreadPoolExecutor(1, "write") as thread,
        ):
            writing = thread.submit(writer.write_table, table)
            for batch in stored:
                writing.result()
                writing = thread.submit(writer.write_table, batch.to_arrow())
            writing.result()
        force_to_disk(file)


def _as_stored(batch: pl.DataFrame, request: ReadRequest) -> pl.DataFrame:
    """A later file is stored with every column that all files of its kind have."""
    if request.first_layout is None:
        return batch
    roles = {*request.first_core_columns, *batch.columns}
    schema = stored_schema(request.kind, roles, request.first_layout.time_kind)
    # Matching a frame without columns would give it one row of nulls.
    return batch.match_to_schema(schema, missing_columns="insert") if batch.width else pl.DataFrame(schema=schema)


def _encodings(first_batch: pl.DataFrame) -> dict[str, Any]:
    times = [role for role in first_batch.columns if role in TIME_ROLES]
    others = first_batch.drop(times)
    return {
        "compression": "lz4",
        "use_dictionary": [column.name for column in others if ROWS_PER_ENTRY * column.n_unique() <= len(column)],
        "column_encoding": dict.fromkeys(times, "DELTA_BINARY_PACKED"),
        # Rows are not sorted by id, so the range of a row group's ids would rule none out.
        "write_statistics": [role for role, dtype in first_batch.schema.items() if dtype != pl.String],
    }
