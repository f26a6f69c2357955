"""Reading a job's result lists from the database."""

from collections.abc import Generator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import polars as pl
from sqlalchemy import ColumnElement, Row, Select, select
from sqlalchemy.orm import Session

from app.core.database import Database
from app.core.errors import ConflictError, NotFoundError
from app.jobs import service
from app.jobs.models import Job
from app.jobs.registry import ALGORITHMS
from app.jobs.result_lists import POLARS_TYPES, ResultList, ResultTable
from app.web.downloads import BATCH_ROWS, Shape
from app.web.listings import Slice


@dataclass(frozen=True)
class JobResults:
    """One list of one job, perhaps filtered."""

    database: Database
    result: ResultTable
    job_id: str
    job_number: int
    statement: Select[Any]
    total: int | None
    step_columns: tuple[str, ...]

    @classmethod
    def of(cls, database: Database, job: Job, result: ResultTable) -> Self:
        served = [column for column in result.columns if column.name not in result.unserved_columns]
        statement = select(result.table.c.position, *served).where(result.table.c.job == job.number)
        total = (job.totals or {})[result.name]
        return cls(database, result, job.id, job.number, statement, total, step_columns(job, result))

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
    def shape(self) -> Shape:
        served = {name: dtype for name, dtype in self._stored_types.items() if name != "position"}
        steps = dict.fromkeys(self.step_columns, pl.Int64())
        return Shape(pl.Schema(served | steps), self.result.json_columns)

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
                service.get(session, self.job_id)  # A job deleted just now must not read as one that found nothing.
        return rows

    @cached_property
    def _stored_types(self) -> dict[str, pl.DataType]:
        return {name: POLARS_TYPES[type(column.type)] for name, column in self.statement.selected_columns.items()}

    def _frame(self, rows: Sequence[Row[Any]]) -> pl.DataFrame:
        frame = pl.DataFrame([tuple(row) for row in rows], schema=self._stored_types, orient="row").drop("position")
        return frame.cast(self.shape.schema) if self.step_columns else frame


def results_of(database: Database, job_id: str, result: ResultTable) -> JobResults:
    with database.read() as session:
        return JobResults.of(database, job_with(session, job_id, result), result)


def job_with(session: Session, job_id: str, result: ResultList) -> Job:
    """The job, if it has this list to serve."""
    job = service.get(session, job_id)
    given = [other.name for other in ALGORITHMS[job.algorithm].results]
    if result.name not in given:
        raise NotFoundError(f"A {job.algorithm} job has no {result.name}. It gives: {', '.join(given)}.")
    if job.status != "succeeded":
        raise ConflictError(_why_no_results(job))
    if not job.has_list(result.name):
        raise NotFoundError(f"The job ran in an earlier release, which gave no {result.name}. Submit it again.")
    return job


def step_columns(job: Job, result: ResultList) -> tuple[str, ...]:
    """The columns to serve as whole numbers."""
    return result.moment_columns if result.moment_columns and job.dataset.layout.time_kind == "step" else ()


def _why_no_results(job: Job) -> str:
    if job.error is not None:
        return f"The job failed, so it has no results. {job.error['detail']}"
    if job.status == "cancelled":
        return "The job was cancelled, so it has no results. Submit it again."
    return f"The job is still {job.status}. Wait for it with GET /v1/jobs/{job.id}?wait=60."
