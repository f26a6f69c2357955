"""Submitting, finding, cancelling and deleting jobs."""

from collections.abc import Sequence

from pydantic import ValidationError
from sqlalchemy import ColumnElement, delete, exists, func, select
from sqlalchemy.orm import Session

from app import RELEASE
from app.catalog.registry import ALGORITHMS
from app.catalog.shared.params import Params
from app.core.backend import Backend
from app.core.caller import Caller, record_action
from app.core.database import Transaction
from app.core.errors import CometaryError, ConflictError, InvalidRequestError, NotFoundError, QueueFullError
from app.core.paging import Page, newest_first
from app.core.settings import PREFIX, Settings
from app.core.storage import Storage
from app.core.tables import Json, new_id
from app.core.work import end_work
from app.datasets import service as datasets
from app.datasets.models import Dataset
from app.jobs import admission
from app.jobs.admission import JobLimits
from app.jobs.models import Batch, Job
from app.jobs.schemas import EstimateView, JobRequest, JobsQuery, JobView
from app.results.lists import delete_list


def get(session: Session, job_id: str) -> Job:
    job = session.scalar(select(Job).filter_by(id=job_id))
    if job is None:
        raise NotFoundError("No job has that id. It may have been deleted.", api_hint="GET /v1/jobs lists them.")
    return job


def get_batch(session: Session, batch_id: str) -> Batch:
    batch = session.scalar(select(Batch).filter_by(id=batch_id))
    if batch is None:
        raise NotFoundError("No batch has that id. A batch goes when the last of its jobs is deleted.")
    return batch


def page(session: Session, query: JobsQuery) -> Page[JobView]:
    asked = ((Job.status, query.status), (Job.dataset_id, query.dataset), (Job.algorithm, query.algorithm))
    filters = [column == value for column, value in asked if value is not None]
    return newest_first(session, Job, query, JobView.of, *filters)


def new_job(algorithm: str, dataset: Dataset, params: Json) -> Job:
    return Job(
        id=new_id("job"),
        queue="jobs",
        algorithm=algorithm,
        dataset_id=dataset.id,
        dataset_version=dataset.version,
        params=params,
        release=RELEASE,
    )


def params_of(job: Job) -> Params:
    """Another release may have stored the job, when the API and the workers are upgraded one by one."""
    if (algorithm := ALGORITHMS.get(job.algorithm)) is None:
        raise CometaryError(
            f"The worker's release, {RELEASE}, has no {job.algorithm}. Upgrade it and try again.",
            code="worker_outdated",
        )
    try:
        return algorithm.params.model_validate(job.params)
    except ValidationError:
        raise CometaryError(
            f"The worker's release, {RELEASE}, does not take these parameters. Upgrade it and try again.",
            code="worker_outdated",
        ) from None


def estimate(session: Session, backend: Backend, request: JobRequest) -> EstimateView:
    dataset = datasets.get_ready(session, request.dataset)
    limits = JobLimits.of(session, backend.settings, "jobs")
    return admission.estimate(session, backend.storage, limits, request.algorithm, dataset, request.params)


def submit(session: Transaction, backend: Backend, caller: Caller, request: JobRequest) -> Job:
    _check_room(session, backend.settings, 1)
    return _queue(session, backend, caller, JobLimits.of(session, backend.settings, "jobs"), request, None)


def _check_room(session: Session, settings: Settings, new_jobs: int) -> None:
    if new_jobs > settings.max_batch_jobs:
        raise InvalidRequestError(
            f"`jobs` has more than {settings.max_batch_jobs:,} entries. Split it, or raise {PREFIX}MAX_BATCH_JOBS.",
            code="over_limit",
            parameter="jobs",
        )
    queued = session.scalars(select(func.count()).where(Job.status == "queued")).one()
    if queued + new_jobs > settings.max_queued_jobs:
        raise QueueFullError(
            f"{queued:,} jobs are queued, and at most {settings.max_queued_jobs:,} may be. "
            f"Try again later, cancel some, or raise {PREFIX}MAX_QUEUED_JOBS."
        )


def _queue(
    session: Transaction, backend: Backend, caller: Caller, limits: JobLimits, request: JobRequest, batch: Batch | None
) -> Job:
    dataset = datasets.get_ready(session, request.dataset, lock=True)
    admitted = admission.admit(session, backend.storage, limits, request.algorithm, dataset, request.params)
    job = new_job(request.algorithm, dataset, admitted.params)
    job.related_versions = admitted.related_versions
    job.batch_id = batch.id if batch else None
    backend.queue.add(session, job)
    record_action(session, caller, "job.submitted", job.id)
    return job


def submit_batch(session: Transaction, backend: Backend, caller: Caller, requests: Sequence[JobRequest]) -> Batch:
    _check_room(session, backend.settings, len(requests))
    limits = JobLimits.of(session, backend.settings, "jobs")
    batch = Batch(id=new_id("batch"))
    session.add(batch)
    datasets.lock_all(session, {request.dataset for request in requests})
    for index, request in enumerate(requests):
        try:
            _queue(session, backend, caller, limits, request, batch)
        except CometaryError as error:
            message = f"`jobs[{index}]`: {error.message} No job of the batch was accepted."
            parameter = ".".join(filter(None, [f"jobs[{index}]", error.parameter]))
            raise error.amended(message=message, parameter=parameter) from None
    return batch


def cancel(session: Transaction, storage: Storage, caller: Caller, job_id: str) -> Job:
    cancelled = end_work(session, storage, Job, Job.id == job_id, "cancelled")
    job = _own_job(session, job_id)  # A refusal rolls the change back.
    if job.status != "cancelled":
        raise ConflictError(f"The job has already {job.status}, so there is nothing to cancel.", code="job_ended")
    if cancelled:
        record_action(session, caller, "job.cancelled", job.id)
    return job


def delete_one(session: Transaction, storage: Storage, caller: Caller, job_id: str) -> None:
    delete_where(session, storage, Job.id == _own_job(session, job_id).id)
    record_action(session, caller, "job.deleted", job_id)


def _own_job(session: Session, job_id: str) -> Job:
    if (job := get(session, job_id)).monitor_id is not None:
        raise ConflictError(
            "This job is a monitor's run, which the monitor ends and prunes.",
            code="owned_by_monitor",
            api_hint="PATCH or DELETE that.",
        )
    return job


def delete_of_dataset(session: Transaction, storage: Storage, dataset: Dataset) -> None:
    delete_where(session, storage, Job.dataset_id == dataset.id)


def delete_where(session: Transaction, storage: Storage, condition: ColumnElement[bool]) -> None:
    # The job goes first. That waits for a worker that is committing its results, or stops it from doing so.
    gone = session.execute(
        delete(Job).where(condition).returning(Job.id, Job.number, Job.algorithm, Job.batch_id)
    ).all()
    for job in gone:
        for result in ALGORITHMS[job.algorithm].results:
            delete_list(session, storage, result, job.id, job.number)
    for batch_id in sorted({job.batch_id for job in gone if job.batch_id}):
        # Or two who delete its last two jobs would each still see the other's.
        session.execute(select(Batch.id).filter_by(id=batch_id).with_for_update(key_share=True))
        session.execute(delete(Batch).where(Batch.id == batch_id, ~exists().where(Job.batch_id == batch_id)))
