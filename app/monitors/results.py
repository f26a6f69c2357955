"""The lists of a monitor's last good run, each row with its case."""

from dataclasses import replace
from typing import NamedTuple

from sqlalchemy.orm import Session

from app.core.database import Database
from app.core.errors import ConflictError
from app.core.paging import read_token
from app.fraud import service as fraud
from app.fraud.models import CARDS, POC_SCORES
from app.fraud.schemas import PocScoresQuery
from app.jobs.models import Job
from app.jobs.result_lists import ResultTable
from app.jobs.results import JobResults
from app.monitors import listed_cards, runs, service
from app.monitors.models import Monitor, Sighting
from app.monitors.schemas import MonitorCardsQuery


class RunResults(NamedTuple):
    listing: JobResults
    dataset_version: int


def poc_scores(database: Database, name: str, query: PocScoresQuery) -> RunResults:
    with database.read() as session:
        run = _run_to_serve(session, service.get(session, name), query.page_token)
        listing = _with_cases(database, run, POC_SCORES, rank_column="rank")
        return RunResults(fraud.filter_poc_scores(listing, query), run.dataset_version)


def cards(database: Database, name: str, query: MonitorCardsQuery) -> RunResults:
    with database.read() as session:
        monitor = service.get(session, name)
        run = _run_to_serve(session, monitor, query.page_token)
        listing = fraud.filter_cards(_with_cases(database, run, CARDS, rank_column="poc"), query)
        if query.since_version is not None:
            listing = listing.where(listed_cards.listed_after(monitor, query.since_version, query.action))
        return RunResults(listing, run.dataset_version)


def _run_to_serve(session: Session, monitor: Monitor, page_token: str) -> Job:
    """The last good run, or the one in which paging began while that is kept."""
    if page_token:
        job_id, _, _ = read_token(page_token).source.partition("/")
        if run := runs.latest(session, monitor, Job.id == job_id, Job.status == "succeeded"):
            return run
    if run := runs.last_good(session, monitor):
        return run
    # An empty list would read as "no breaches".
    raise ConflictError(f"The monitor has no good run yet. Wait with GET /v1/monitors/{monitor.name}?wait=60.")


def _with_cases(database: Database, run: Job, result: ResultTable, rank_column: str) -> JobResults:
    listing = JobResults.of(database, run, result)
    is_sighted = (Sighting.job == run.number) & (Sighting.rank == result.table.c[rank_column])
    joined = listing.statement.outerjoin_from(result.table, Sighting, is_sighted)
    return replace(listing, statement=joined.add_columns(Sighting.case_id.label("case")))
