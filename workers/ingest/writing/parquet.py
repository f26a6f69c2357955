"""Writes what the reader emits to one Parquet file."""

from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import Any, BinaryIO

import polars as pl
import pyarrow.parquet as pq

from app.core.files import force_to_disk
from app.core.storage import FORMAT_VERSION
from app.datasets.roles import TIME_ROLES
from app.datasets.table import stored_schema
from workers.algorithms.progress import Progress
from workers.ingest.pipeline import ReadReport, ReadRequest, read_table

ROWS_PER_ENTRY = 4
"""With fewer rows for each distinct value, a dictionary takes long to build and saves little."""


def write_parquet(
    upload: BinaryIO,
    request: ReadRequest,
    path: Path,
    progress: Progress,
    transform: Callable[[pl.DataFrame], pl.DataFrame],
) -> ReadReport:
    with path.open("wb") as file:
        with ExitStack() as closing:
            writer: pq.ParquetWriter | None = None

            def append(batch: pl.DataFrame) -> None:
                nonlocal writer
                batch = _as_stored(batch, request)
                table = batch.to_arrow().replace_schema_metadata(FORMAT_VERSION)
                writer = writer or closing.enter_context(pq.ParquetWriter(file, table.schema, **_encodings(batch)))
                writer.write_table(table)

            upload.seek(0)
            report = read_table(upload, request, lambda batch: append(transform(batch)), progress)
            if writer is None:
                append(pl.DataFrame())
        force_to_disk(file)
    return report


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
