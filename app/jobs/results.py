"""Opens a job's result lists, or says why it has none."""

from functools import partial

import polars as pl
from sqlalchemy.orm import Session

from app.catalog.registry import ALGORITHMS
from app.core.backend import Backend
from app.core.database import Database
from app.core.errors import ConflictError, NotFoundError
from app.core.storage import scan_parquet
from app.jobs import service
from app.jobs.models import Job
from app.results.downloads import ListSchema
from app.results.file_listing import FileListing
from app.results.lists import ResultFile, ResultList, ResultTable
from app.results.table_listing import TableListing


def table_listing(database: Database, job: Job, result: ResultTable) -> TableListing:
    return TableListing(
        database=database,
        result=result,
        job_id=job.id,
        job_number=job.number,
        statement=result.rows_of(job.number),
        total=(job.totals or {})[result.name],
        step_columns=_step_columns(job, result),
        check_job=partial(service.get, job_id=job.id),
    )


def open_table_list(database: Database, job_id: str, result: ResultTable) -> TableListing:
    with database.read() as session:
        return table_listing(database, job_with_list(session, job_id, result), result)


def open_file_list(backend: Backend, job_id: str, result: ResultFile) -> FileListing:
    with backend.database.read() as session:
        job = job_with_list(session, job_id, result)
        steps = dict.fromkeys(_step_columns(job, result), pl.Int64())
    return FileListing(
        name=result.name,
        source=f"{job.id}/{result.name}",
        list_schema=ListSchema(pl.Schema(result.schema | steps)),
        rows=scan_parquet([backend.storage.result(job.id, result.name)]),
        total=(job.totals or {})[result.name],
    )


def job_with_list(session: Session, job_id: str, result: ResultList) -> Job:
    """The job, if it has this list to serve."""
    job = service.get(session, job_id)
    given = ALGORITHMS[job.algorithm].result_names
    if result.name not in given:
        raise NotFoundError(
            f"A {job.algorithm} job has no {result.name}. It gives: {', '.join(given)}.", code="no_such_list"
        )
    if job.status != "succeeded":
        raise _why_no_results(job)
    if not job.has_list(result.name):
        raise NotFoundError(
            f"The job ran in an earlier release, which gave no {result.name}. Submit it again.", code="no_such_list"
        )
    return job


def _step_columns(job: Job, result: ResultList) -> tuple[str, ...]:
    """The columns to serve as whole numbers."""
    return result.moment_columns if result.moment_columns and job.dataset.layout.time_kind == "step" else ()


def _why_no_results(job: Job) -> ConflictError:
    no_results = partial(ConflictError, code="no_results")
    if job.error is not None:
        return no_results(f"The job failed, so it has no results. {job.error['detail']}")
    if job.status == "cancelled":
        return no_results("The job was cancelled, so it has no results. Submit it again.")
    return no_results(f"The job is still {job.status}.", api_hint=f"Wait for it with GET /v1/jobs/{job.id}?wait=60.")
