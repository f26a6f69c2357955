"""The lists of a monitor's last good run, with the case of each row, and what that run has on one case."""

from dataclasses import replace
from typing import NamedTuple

from sqlalchemy import ColumnElement, select
from sqlalchemy.orm import Session

from app.catalog.breachscan import MISUSED_MERCHANTS, TESTED_CARDS
from app.catalog.registry import ALGORITHMS, algorithms_with
from app.catalog.shared.fraud import CARDS, POC_SCORES
from app.core.backend import Backend
from app.core.database import Database
from app.core.errors import ConflictError, NotFoundError
from app.core.paging import PageQuery, read_token
from app.fraud import activity
from app.fraud import service as fraud
from app.fraud.schemas import MisusedMerchantsQuery, PocActivity, PocScoresQuery
from app.jobs.models import Job
from app.jobs.results import table_listing
from app.monitors import cases, listed_cards, runs, service
from app.monitors.models import Case, CaseHistoryEntry, Monitor
from app.monitors.schemas import MonitorCardsQuery, MonitorTestedCardsQuery
from app.results.lists import ResultTable
from app.results.table_listing import TableListing


class RunResults(NamedTuple):
    listing: TableListing
    dataset_version: int


def poc_scores(database: Database, name: str, query: PocScoresQuery) -> RunResults:
    _, run, listing = _open(database, name, POC_SCORES, query)
    listing = _with_cases(listing, rank_column="rank", before="level")
    return RunResults(fraud.filter_poc_scores(listing, query), run.dataset_version)


def cards(database: Database, name: str, query: MonitorCardsQuery) -> RunResults:
    monitor, run, listing = _open(database, name, CARDS, query)
    listing = fraud.filter_cards(_with_cases(listing, rank_column="poc", before="exposed_on"), query)
    return RunResults(_since_version(listing, monitor, query), run.dataset_version)


def misused_merchants(database: Database, name: str, query: MisusedMerchantsQuery) -> RunResults:
    _, run, listing = _open(database, name, MISUSED_MERCHANTS, query)
    return RunResults(fraud.filter_misused_merchants(listing, query), run.dataset_version)


def tested_cards(database: Database, name: str, query: MonitorTestedCardsQuery) -> RunResults:
    monitor, run, listing = _open(database, name, TESTED_CARDS, query)
    return RunResults(_since_version(fraud.filter_tested_cards(listing, query), monitor, query), run.dataset_version)


def case_activity(backend: Backend, name: str, case_id: str) -> PocActivity:
    with backend.database.read() as session:
        case, run = _case_and_run(session, name, case_id)
        (place,) = cases.views(session, [case])
        query = activity.prepare_query(session, backend.storage, run, place, _is_blamed_on(case, run))
    return query.activity()


def case_cards(backend: Backend, name: str, case_id: str) -> TableListing:
    with backend.database.read() as session:
        case, run = _case_and_run(session, name, case_id)
        return table_listing(backend.database, run, CARDS).where(_is_blamed_on(case, run))


def _case_and_run(session: Session, name: str, case_id: str) -> tuple[Case, Job]:
    monitor = service.get(session, name)
    case, run = cases.get(session, monitor, case_id), runs.last_good(session, monitor)
    assert run is not None, "only a good run opens a case, and the latest is never pruned"
    return case, run


def _is_blamed_on(case: Case, run: Job) -> ColumnElement[bool]:
    return CARDS.table.c.poc.in_(select(CaseHistoryEntry.rank).filter_by(job=run.number, case_id=case.id))


def _open(database: Database, name: str, result: ResultTable, query: PageQuery) -> tuple[Monitor, Job, TableListing]:
    with database.read() as session:
        monitor = service.get(session, name)
        run = _run_to_serve(session, monitor, query.page_token)
        if not run.has_list(result.name):
            raise _why_not_listed(monitor, result)
        return monitor, run, table_listing(database, run, result)


def _why_not_listed(monitor: Monitor, result: ResultTable) -> NotFoundError | ConflictError:
    """An empty list would say that the run looked, and found nothing."""
    if result not in ALGORITHMS[monitor.algorithm].results:
        others = " or ".join(algorithm.name for algorithm in algorithms_with(result))
        message = f"A {monitor.algorithm} monitor has no {result.name}. Only {others} gives them."
        return NotFoundError(message, code="no_such_list")
    return ConflictError(
        f"The monitor's last good run is from an earlier release or another algorithm, and has no {result.name}. "
        "The next run will.",
        code="no_results",
        api_hint=f"PATCH /v1/monitors/{monitor.name} with {{}} starts one.",
    )


def _since_version(
    cards: TableListing, monitor: Monitor, query: MonitorCardsQuery | MonitorTestedCardsQuery
) -> TableListing:
    if query.since_version is None:
        return cards
    return cards.where(listed_cards.listed_after(monitor, cards.result, query.since_version, query.action))


def _run_to_serve(session: Session, monitor: Monitor, page_token: str) -> Job:
    """The last good run, or the one in which paging began while that is kept."""
    if page_token:
        job_id, _, _ = read_token(page_token).source.partition("/")
        if run := runs.latest(session, monitor, Job.id == job_id, Job.status == "succeeded"):
            return run
    if run := runs.last_good(session, monitor):
        return run
    # An empty list would read as "no breaches".
    raise ConflictError(
        "The monitor has no good run yet. Try again shortly.",
        code="no_results",
        api_hint=f"Wait with GET /v1/monitors/{monitor.name}?wait=60.",
    )


def _with_cases(listing: TableListing, rank_column: str, before: str) -> TableListing:
    """`case` goes `before` the columns that came after it, for scripts that read a CSV by position."""
    table, columns = listing.result.table, listing.statement.selected_columns
    has_case = (CaseHistoryEntry.job == listing.job_number) & (CaseHistoryEntry.rank == table.c[rank_column])
    served = list(columns)
    served.insert(columns.keys().index(before), CaseHistoryEntry.case_id.label("case"))
    joined = listing.statement.outerjoin_from(table, CaseHistoryEntry, has_case)
    return replace(listing, statement=joined.with_only_columns(*served))
