"""Writes result rows in bulk: to the database inside the caller's transaction, or to a file."""

import io
import sqlite3
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import polars as pl
import psycopg
import pyarrow.parquet as pq
from sqlalchemy.exc import DBAPIError

from app.core.database import Transaction
from app.core.files import force_to_disk
from app.core.storage import FORMAT_VERSION
from app.results.downloads import INSTANT_FORMAT
from app.results.lists import POLARS_TYPES, ResultFile, ResultTable

COPY_ROWS = 100_000
INSERT_ROWS = 100
ROW_GROUP_ROWS = 50_000
"""A page reads whole row groups."""


def write_file(path: Path, result: ResultFile, batches: Iterable[pl.DataFrame], checkpoint: Callable[[], None]) -> int:
    """Holds one batch at a time, and calls `checkpoint` before each. Returns the number of rows."""
    schema = _numbered(result.schema.to_frame(), result, 0).to_arrow().schema.with_metadata(FORMAT_VERSION)
    encodings = {"use_dictionary": False, "column_encoding": {"position": "DELTA_BINARY_PACKED"}}
    written = 0
    with path.open("wb") as file:
        with pq.ParquetWriter(file, schema, compression="zstd", **encodings) as writer:
            for batch in filter(len, batches):
                checkpoint()
                writer.write_table(_numbered(batch, result, written).to_arrow(), ROW_GROUP_ROWS)
                written += batch.height
        force_to_disk(file)
    return written


def _numbered(rows: pl.DataFrame, result: ResultFile, before: int) -> pl.DataFrame:
    return rows.select(result.schema.names()).cast(result.schema).with_row_index("position", offset=before + 1)


def write_table(session: Transaction, result: ResultTable, job_number: int, rows: pl.DataFrame) -> None:
    rows = rows.with_columns(pl.selectors.datetime(time_zone="UTC").dt.to_string(INSTANT_FORMAT))
    stored = rows.select(pl.col(column.name).cast(POLARS_TYPES[type(column.type)]) for column in result.columns)
    stored = stored.with_row_index("position", offset=1)
    connection = session.connection()
    target = (
        f"{result.table.name} (job, {', '.join(map(connection.dialect.identifier_preparer.quote, stored.columns))})"
    )
    driver: Any = connection.connection.driver_connection
    write = _copy if connection.dialect.name == "postgresql" else _insert
    try:
        write(driver, target, job_number, stored)
    except (psycopg.Error, sqlite3.Error) as error:
        # So that callers can tell a database that is unavailable, as they can for any other statement.
        raise DBAPIError.instance(None, None, error, connection.dialect.loaded_dbapi.Error) from error


def _copy(driver: psycopg.Connection[Any], target: str, job_number: int, rows: pl.DataFrame) -> None:
    with driver.cursor() as cursor, cursor.copy(f"COPY {target} FROM STDIN (FORMAT csv)") as copy:
        for batch in rows.iter_slices(COPY_ROWS):
            text = io.BytesIO()
            # With all text quoted, an empty id stays apart from a null.
            numbered = batch.select(pl.lit(job_number).alias("job"), pl.all())
            numbered.write_csv(text, include_header=False, quote_style="non_numeric")
            copy.write(text.getvalue())


def _insert(driver: sqlite3.Connection, target: str, job_number: int, rows: pl.DataFrame) -> None:
    """Many rows to a statement, since `executemany` pays for a statement on every row."""
    one_row = f"({job_number}{', ?' * rows.width})"
    for batch in rows.iter_slices(COPY_ROWS):
        values: list[object] = [None] * (batch.height * batch.width)
        for offset, column in enumerate(batch):
            values[offset :: batch.width] = column.to_list()
        for start in range(0, len(values), INSERT_ROWS * batch.width):
            chunk = values[start : start + INSERT_ROWS * batch.width]
            driver.execute(f"INSERT INTO {target} VALUES {', '.join([one_row] * (len(chunk) // batch.width))}", chunk)
