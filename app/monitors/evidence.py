"""What the last good run has on one case."""

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from app.catalog.shared.fraud import CARDS
from app.core.backend import Backend
from app.fraud import activity
from app.fraud.schemas import PocActivity
from app.jobs.models import Job
from app.jobs.results import table_listing
from app.monitors import cases, runs, service
from app.monitors.models import Case, Sighting
from app.results.table_listing import JobResults


def activity_of(backend: Backend, name: str, case_id: str) -> PocActivity:
    with backend.database.read() as session:
        case, run = _case_and_run(session, name, case_id)
        (place,) = cases.views(session, [case])
        inquiry = activity.inquire(session, backend.storage, run, place, _is_blamed_on(case, run))
    return inquiry.activity()


def cards_of(backend: Backend, name: str, case_id: str) -> JobResults:
    with backend.database.read() as session:
        case, run = _case_and_run(session, name, case_id)
        return table_listing(backend.database, run, CARDS).where(_is_blamed_on(case, run))


def _case_and_run(session: Session, name: str, case_id: str) -> tuple[Case, Job]:
    monitor = service.get(session, name)
    case, run = cases.get(session, monitor, case_id), runs.last_good(session, monitor)
    assert run is not None, "only a good run opens a case, and the latest is never pruned"
    return case, run


def _is_blamed_on(case: Case, run: Job) -> ColumnElement[bool]:
    return CARDS.table.c.poc.in_(select(Sighting.rank).filter_by(job=run.number, case_id=case.id))
