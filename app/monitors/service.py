"""Creating, reading, changing and deleting monitors."""

import polars as pl
from pydantic import ValidationError
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.catalog.registry import ALGORITHMS
from app.core.backend import Backend
from app.core.caller import Caller, record_action
from app.core.card_numbers import hide_card_numbers
from app.core.database import Transaction
from app.core.errors import ConflictError, InvalidRequestError, NotFoundError
from app.core.paging import Page, PageQuery, newest_first
from app.core.storage import Storage
from app.core.tables import Json, new_id
from app.core.work import UNFINISHED, end_work
from app.datasets import service as datasets
from app.datasets.models import Dataset
from app.jobs import admission
from app.jobs import service as jobs
from app.jobs.admission import JobLimits
from app.jobs.models import Job
from app.monitors import cases, listed_cards, runs
from app.monitors.models import Monitor
from app.monitors.schemas import MonitorChange, MonitorRequest, MonitorView
from app.web.problems import invalid_request


def get(session: Session, name: str, *, lock: bool = False) -> Monitor:
    statement = select(Monitor).filter_by(name=name)
    monitor = session.scalar(statement.with_for_update(key_share=True) if lock else statement)
    if monitor is None:
        raise NotFoundError(
            "No monitor has that name. It may have been deleted.", api_hint="GET /v1/monitors lists them."
        )
    return monitor


def view(session: Session, monitor: Monitor) -> MonitorView:
    good, newest = runs.last_good(session, monitor), runs.latest(session, monitor)
    ended = runs.latest(session, monitor, Job.status.in_(("succeeded", "failed")))
    is_behind = newest is None or newest.dataset_version < monitor.dataset.version
    return MonitorView(
        name=monitor.name,
        dataset=monitor.dataset_id,
        algorithm=monitor.algorithm,
        params=monitor.params,
        case_score=monitor.case_score,
        job=good.id if good else None,
        dataset_version=good.dataset_version if good else None,
        computed_at=good.finished_at if good else None,
        stale=is_behind or good is not newest,
        updating=is_behind or (newest is not None and newest.status in UNFINISHED),
        error=ended.error if ended else None,
        created_at=monitor.created_at,
    )


def page(session: Session, query: PageQuery) -> Page[MonitorView]:
    return newest_first(session, Monitor, query, lambda monitor: view(session, monitor))


def create(session: Transaction, backend: Backend, caller: Caller, request: MonitorRequest) -> Monitor:
    dataset = datasets.get_ready(session, request.dataset, lock=True)
    if session.scalar(select(Monitor.id).filter_by(name=request.name)):
        raise ConflictError(
            f"A monitor called {request.name} exists. Choose another name.",
            code="name_taken",
            parameter="name",
            api_hint="PATCH changes that one.",
        )
    # The name is the monitor's address, so it cannot be masked.
    if dataset.protect_cards and hide_card_numbers(request.name) != request.name:
        raise InvalidRequestError(
            "`name` holds what looks like a card number, which is never stored. Choose another name.",
            code="invalid_parameter",
            parameter="name",
        )
    monitor = Monitor(
        id=new_id("mon"),
        name=request.name,
        dataset_id=dataset.id,
        algorithm=request.algorithm,
        params=_admitted_params(session, backend, request.algorithm, dataset, request.params),
        case_score=request.case_score or ALGORITHMS[request.algorithm].case_score,
    )
    session.add(monitor)
    session.flush()
    record_action(session, caller, "monitor.created", monitor.name)
    runs.start(session, backend.queue, monitor)
    return monitor


def change(session: Transaction, backend: Backend, caller: Caller, name: str, asked: MonitorChange) -> Monitor:
    """Always runs again, so an empty change retries a run that failed."""
    monitor = get(session, name, lock=True)
    params, case_score = monitor.params, asked.case_score
    if asked.algorithm is not None and asked.algorithm != monitor.algorithm:
        monitor.algorithm, params = asked.algorithm, {}
        case_score = case_score or ALGORITHMS[asked.algorithm].case_score
    monitor.params = _admitted_params(
        session, backend, monitor.algorithm, monitor.dataset, params if asked.params is None else asked.params
    )
    monitor.case_score = case_score or monitor.case_score
    record_action(session, caller, "monitor.updated", name)
    end_work(session, backend.storage, Job, Job.monitor_id == monitor.id, "cancelled")
    runs.start(session, backend.queue, monitor)
    return monitor


def _admitted_params(session: Session, backend: Backend, algorithm: str, dataset: Dataset, given: Json) -> Json:
    try:
        asked = ALGORITHMS[algorithm].params.model_validate(given)
    except ValidationError as error:
        raise invalid_request(error.errors(), within="params") from None
    limits = JobLimits.of(session, backend.settings, "monitors")
    return admission.admit(session, backend.storage, limits, algorithm, dataset, asked).params


def delete(session: Transaction, storage: Storage, caller: Caller, name: str) -> None:
    monitor = get(session, name, lock=True)
    jobs.delete_where(session, storage, Job.monitor_id == monitor.id)
    listed_cards.forget(session, monitor)
    session.delete(monitor)
    record_action(session, caller, "monitor.deleted", name)


def refuse_if_watched(session: Session, dataset: Dataset) -> None:
    if names := session.scalars(select(Monitor.name).filter_by(dataset_id=dataset.id).order_by(Monitor.name)).all():
        raise ConflictError(
            f"A monitor watches this dataset. Delete it first: {', '.join(names)}.", code="dataset_watched"
        )


def record_run(
    session: Transaction, storage: Storage, monitor: Monitor, run: Job, memberships: pl.DataFrame | None
) -> None:
    """Called in the transaction that stores the run, so that a poll sees all of it or none."""
    cases.follow(session, monitor, run, memberships)
    listed_cards.record(session, monitor, run)
    runs.prune(session, storage, monitor)
