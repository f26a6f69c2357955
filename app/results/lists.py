"""How an algorithm's result lists are stored: in the database, or as Parquet in storage."""

from dataclasses import dataclass
from typing import Any

import polars as pl
from sqlalchemy import BigInteger, Boolean, Column, Double, Index, Integer, Select, Table, Text, delete, select

from app.core.database import Transaction
from app.core.storage import Storage
from app.core.tables import Base

POLARS_TYPES: dict[type, pl.DataType] = {
    Integer: pl.Int64(),
    BigInteger: pl.Int64(),
    Boolean: pl.Boolean(),
    Double: pl.Float64(),
    Text: pl.String(),
}


@dataclass(frozen=True)
class ResultTable:
    """Rows are keyed by their job's number and their position from 1, so a page is one range scan."""

    name: str
    table: Table
    json_columns: tuple[str, ...] = ()
    moment_columns: tuple[str, ...] = ()
    """Stored as text, and served as whole numbers where the dataset counts time in steps."""
    unserved_columns: tuple[str, ...] = ()

    @property
    def columns(self) -> list[Column[Any]]:
        """Those that an analysis fills."""
        return [column for column in self.table.columns if not column.primary_key]

    def rows_of(self, job_number: int) -> Select[Any]:
        """Selects each row's position and the columns that are served."""
        served = [column for column in self.columns if column.name not in self.unserved_columns]
        return select(self.table.c.position, *served).where(self.table.c.job == job_number)


@dataclass(frozen=True)
class ResultFile:
    """For a list that can be as long as the dataset. Its file also holds each row's `position`, from 1."""

    name: str
    schema: pl.Schema
    moment_columns: tuple[str, ...] = ()


ResultList = ResultTable | ResultFile


def result_table(name: str, *columns: Column[Any], indexed: tuple[str, ...] = ()) -> Table:
    # `job` is no foreign key, because PostgreSQL would check it row by row during the COPY.
    return Table(
        name,
        Base.metadata,
        Column("job", Integer, primary_key=True),
        Column("position", Integer, primary_key=True),
        *columns,
        *(Index(f"ix_{name}_{column}", "job", column, "position") for column in indexed),
        sqlite_with_rowid=False,
    )


def delete_list(session: Transaction, storage: Storage, result: ResultList, job_id: str, job_number: int) -> None:
    if isinstance(result, ResultFile):
        session.after_commit(lambda: storage.remove_result(job_id, result.name))
    else:
        session.execute(delete(result.table).where(result.table.c.job == job_number))
