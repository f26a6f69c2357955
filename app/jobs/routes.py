from typing import Annotated

from fastapi import Body, Query

from app.catalog.registry import ALGORITHMS
from app.core.paging import Page, PageQuery, page_of_list
from app.jobs import service
from app.jobs.caps import caps_in_force
from app.jobs.schemas import AlgorithmView, AnyJobRequest, BatchRequest, BatchView, EstimateView, JobsQuery, JobView
from app.web.idempotency import IdempotencyDep
from app.web.routing import BackendDep, CallerDep, v1_router
from app.web.waiting import Wait, wait_for

router = v1_router("jobs")


@router.get("/algorithms")
async def list_algorithms(backend: BackendDep, query: Annotated[PageQuery, Query()]) -> Page[AlgorithmView]:
    """Each algorithm, with the JSON Schema of its parameters."""
    caps = caps_in_force(backend.settings)
    return page_of_list("algorithms", [AlgorithmView.of(each, caps[name]) for name, each in ALGORITHMS.items()], query)


@router.post("/estimates")
def estimate_job(backend: BackendDep, job: Annotated[AnyJobRequest, Body()]) -> EstimateView:
    """How much memory a job would need, and whether it would be accepted. Nothing is run."""
    with backend.database.read() as session:
        return service.estimate(session, backend, job)


@router.post("/jobs", status_code=202)
async def submit_job(
    backend: BackendDep,
    caller: CallerDep,
    idempotency: IdempotencyDep,
    job: Annotated[AnyJobRequest, Body()],
    wait: Wait = 0,
) -> JobView:
    """Run an algorithm on the current version of a dataset. Every parameter has a default."""
    return await idempotency.start_work(
        JobView,
        create=lambda session: JobView.of(service.submit(session, backend, caller, job)),
        read=lambda session, created: JobView.of(service.get(session, created.id)),
        wait=wait,
    )


@router.get("/jobs")
def list_jobs(backend: BackendDep, query: Annotated[JobsQuery, Query()]) -> Page[JobView]:
    """Newest first."""
    with backend.database.read() as session:
        return service.page(session, query)


@router.get("/jobs/{job_id}")
async def get_job(backend: BackendDep, job_id: str, wait: Wait = 0) -> JobView:
    """With `wait`, the answer comes once the job has ended."""
    return await wait_for(backend.database, lambda session: JobView.of(service.get(session, job_id)), wait)


@router.post("/jobs/{job_id}/cancel")
def cancel_job(backend: BackendDep, caller: CallerDep, job_id: str) -> JobView:
    """Stop a queued or running job. It stores no results."""
    with backend.database.write() as session:
        return JobView.of(service.cancel(session, backend.storage, caller, job_id))


@router.delete("/jobs/{job_id}", status_code=204)
def delete_job(backend: BackendDep, caller: CallerDep, job_id: str) -> None:
    """Remove a job and its results, stopping it if it runs."""
    with backend.database.write() as session:
        service.delete_one(session, backend.storage, caller, job_id)


@router.post("/batches", status_code=202)
async def submit_batch(
    backend: BackendDep, caller: CallerDep, idempotency: IdempotencyDep, batch: BatchRequest, wait: Wait = 0
) -> BatchView:
    """Submit several jobs. All are accepted, or none."""
    return await idempotency.start_work(
        BatchView,
        create=lambda session: BatchView.of(service.submit_batch(session, backend, caller, batch.jobs)),
        read=lambda session, created: BatchView.of(service.get_batch(session, created.id)),
        wait=wait,
    )


@router.get("/batches/{batch_id}")
async def get_batch(backend: BackendDep, batch_id: str, wait: Wait = 0) -> BatchView:
    """With `wait`, the answer comes once all its jobs have ended."""
    return await wait_for(backend.database, lambda session: BatchView.of(service.get_batch(session, batch_id)), wait)
