"""Remembers when each card was first listed, so that `since_version` outlasts the runs that are pruned."""

from sqlalchemy import ColumnElement, case, delete, exists, insert, literal, select, update

from app.core.database import Transaction
from app.fraud.models import CARDS
from app.fraud.schemas import Action
from app.jobs.models import Job
from app.monitors import runs
from app.monitors.models import ListedCard, Monitor

_listed = CARDS.table.c


def record(session: Transaction, monitor: Monitor, run: Job) -> None:
    # A client may have fetched this version already. What a rerun adds counts as later, so that it is not missed.
    same_version = Job.dataset_version == run.dataset_version
    is_rerun = runs.latest(session, monitor, same_version, Job.status == "succeeded", Job.id != run.id) is not None
    version = run.dataset_version + is_rerun

    to_reissue = select(_listed.card).where(_listed.job == run.number, _listed.action == "reissue")
    watched = update(ListedCard).filter_by(monitor=monitor.number, reissue_version=None)
    session.execute(
        watched.where(ListedCard.card.in_(to_reissue)).values(reissue_version=version),
        execution_options={"synchronize_session": False},
    )
    unseen = select(
        literal(monitor.number), _listed.card, literal(version), case((_listed.action == "reissue", version))
    ).where(_listed.job == run.number, ~exists().where(_is_this_card(monitor)))
    session.execute(insert(ListedCard).from_select(["monitor", "card", "listed_version", "reissue_version"], unseen))


def listed_after(monitor: Monitor, version: int, action: Action | None) -> ColumnElement[bool]:
    """A card that moves from `monitor` to `reissue` is news to whoever fetches only the cards to reissue."""
    first_listed = ListedCard.reissue_version if action == "reissue" else ListedCard.listed_version
    return exists().where(_is_this_card(monitor), first_listed > version)


def forget(session: Transaction, monitor: Monitor) -> None:
    session.execute(delete(ListedCard).filter_by(monitor=monitor.number))


def _is_this_card(monitor: Monitor) -> ColumnElement[bool]:
    return (ListedCard.monitor == monitor.number) & (ListedCard.card == _listed.card)
