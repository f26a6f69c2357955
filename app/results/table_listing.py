"""Reading a job's result lists from the database."""

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import polars as pl
from sqlalchemy import ColumnElement, Row, Select
from sqlalchemy.orm import Session

from app.core.database import Database
from app.results.downloads import BATCH_ROWS, ListSchema
from app.results.listings import Slice
from app.results.lists import POLARS_TYPES, ResultTable


@dataclass(frozen=True)
class TableListing:
    """One list of one job, perhaps filtered."""

    database: Database
    result: ResultTable
    job_id: str
    job_number: int
    statement: Select[Any]
    total: int | None
    step_columns: tuple[str, ...]
    check_job: Callable[[Session], object]
    """Raises if the job is gone."""

    def where(self, *filters: ColumnElement[bool]) -> Self:
        return replace(self, statement=self.statement.where(*filters), total=None) if filters else self

    def equal_to(self, **values: object) -> Self:
        """A value of None filters nothing, here and in `at_least`."""
        columns = self.result.table.c
        return self.where(*(columns[name] == value for name, value in values.items() if value is not None))

    def at_least(self, **values: float | None) -> Self:
        columns = self.result.table.c
        return self.where(*(columns[name] >= value for name, value in values.items() if value is not None))

    @property
    def name(self) -> str:
        return self.result.name

    @property
    def source(self) -> str:
        return f"{self.job_id}/{self.name}"

    @cached_property
    def list_schema(self) -> ListSchema:
        served = {name: dtype for name, dtype in self._stored_types.items() if name != "position"}
        steps = dict.fromkeys(self.step_columns, pl.Int64())
        return ListSchema(pl.Schema(served | steps), self.result.json_columns)

    def slice(self, after: int, size: int) -> Slice:
        rows = self._fetch(after, size + 1)
        if len(rows) > size:
            return Slice(self._frame(rows[:size]), self.total, rows[size - 1].position)
        return Slice(self._frame(rows), self.total if after else len(rows), None)

    def batches(self) -> Generator[pl.DataFrame]:
        """Holds no connection between batches, or slow readers would use up the pool."""
        after: int | None = 0
        while after is not None:
            rows, _, after = self.slice(after, BATCH_ROWS)
            if len(rows):
                yield rows

    def _fetch(self, after: int, limit: int) -> Sequence[Row[Any]]:
        position = self.result.table.c.position
        with self.database.read() as session:
            rows = session.execute(self.statement.where(position > after).order_by(position).limit(limit)).all()
            if not rows:
                self.check_job(session)  # A job deleted just now must not read as one that found nothing.
        return rows

    @cached_property
    def _stored_types(self) -> dict[str, pl.DataType]:
        return {name: POLARS_TYPES[type(column.type)] for name, column in self.statement.selected_columns.items()}

    def _frame(self, rows: Sequence[Row[Any]]) -> pl.DataFrame:
        frame = pl.DataFrame([tuple(row) for row in rows], schema=self._stored_types, orient="row").drop("position")
        return frame.cast(self.list_schema.schema) if self.step_columns else frame
