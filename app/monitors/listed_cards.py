"""Remembers when each card was first listed, so that `since_version` outlasts the runs that are pruned."""

from sqlalchemy import ColumnElement, case, delete, exists, insert, literal, select, update

from app.catalog.breachscan import TESTED_CARDS
from app.catalog.shared.fraud import CARDS
from app.core.database import Transaction
from app.fraud.schemas import Action
from app.jobs.models import Job
from app.monitors import runs
from app.monitors.models import FirstListing, ListedCard, ListedTestedCard, Monitor
from app.results.lists import ResultTable

# Each list keeps its own record, since a client may fetch only one of them.
FIRST_LISTINGS: dict[ResultTable, type[FirstListing]] = {CARDS: ListedCard, TESTED_CARDS: ListedTestedCard}


def record(session: Transaction, monitor: Monitor, run: Job) -> None:
    # A client may have fetched this version already. What a rerun adds counts as later, so that it is not missed.
    same_version = Job.dataset_version == run.dataset_version
    is_rerun = runs.latest(session, monitor, same_version, Job.status == "succeeded", Job.id != run.id) is not None
    for result in FIRST_LISTINGS:
        _record_list(session, monitor, run, result, run.dataset_version + is_rerun)


def _record_list(session: Transaction, monitor: Monitor, run: Job, result: ResultTable, version: int) -> None:
    listed, first = result.table.c, FIRST_LISTINGS[result]
    to_reissue = select(listed.card).where(listed.job == run.number, listed.action == "reissue")
    watched = update(first).filter_by(monitor=monitor.number, reissue_version=None)
    session.execute(
        watched.where(first.card.in_(to_reissue)).values(reissue_version=version),
        execution_options={"synchronize_session": False},
    )
    unseen = select(
        literal(monitor.number), listed.card, literal(version), case((listed.action == "reissue", version))
    ).where(listed.job == run.number, ~exists().where(_is_this_card(monitor, result)))
    session.execute(insert(first).from_select(["monitor", "card", "listed_version", "reissue_version"], unseen))


def listed_after(monitor: Monitor, result: ResultTable, version: int, action: Action | None) -> ColumnElement[bool]:
    """A card that moves from `monitor` to `reissue` is news to whoever fetches only the cards to reissue."""
    first = FIRST_LISTINGS[result]
    first_listed = first.reissue_version if action == "reissue" else first.listed_version
    return exists().where(_is_this_card(monitor, result), first_listed > version)


def forget(session: Transaction, monitor: Monitor) -> None:
    for first in FIRST_LISTINGS.values():
        session.execute(delete(first).filter_by(monitor=monitor.number))


def _is_this_card(monitor: Monitor, result: ResultTable) -> ColumnElement[bool]:
    first = FIRST_LISTINGS[result]
    return (first.monitor == monitor.number) & (first.card == result.table.c.card)
