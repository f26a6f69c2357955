"""Cases: opened and followed by runs, judged by analysts."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

import polars as pl
from sqlalchemy import Row, func, select
from sqlalchemy.orm import Session

from app.catalog.shared.fraud import CARDS, PLACE_NAME, POC_SCORES
from app.core.caller import Caller, record_action
from app.core.card_numbers import hide_card_numbers
from app.core.database import Transaction
from app.core.errors import NotFoundError
from app.core.paging import Cursor, Page, position_in
from app.core.tables import new_id, now
from app.fraud.places import spellings_among
from app.fraud.schemas import PlaceAndWindow
from app.jobs.models import Job
from app.monitors import runs
from app.monitors.matching import Suspect, match
from app.monitors.models import Case, CaseHistoryEntry, Monitor
from app.monitors.schemas import CaseChange, CasesQuery, CaseView, ScorePoint

FOLLOWED = (*PlaceAndWindow.model_fields, "score", "cards", "fraud_cards", "median_delay_days")


def follow(session: Transaction, monitor: Monitor, run: Job, memberships: pl.DataFrame | None) -> None:
    """Continue each case that the run found again, and open one for every other row that scores enough."""
    cases = session.scalars(select(Case).filter_by(monitor_id=monitor.id).order_by(Case.number)).all()
    rows = _rows_of_interest(session, monitor, run)
    followed = [_suspect(case)._replace(status=case.status, active=case.active) for case in cases]
    case_of_row = match(followed, [_suspect(row) for row in rows], monitor.case_score, memberships)
    to_reissue = _reissues_by_rank(session, run)
    for case in cases:
        case.active, case.cards_to_reissue = False, 0
    entries = []
    for index, row in enumerate(rows):
        if index in case_of_row:
            case = cases[case_of_row[index]]
        elif row.score >= monitor.case_score:
            case = Case(id=new_id("case"), monitor_id=monitor.id, created_at=run.finished_at)
            session.add(case)
        else:
            continue
        for name in FOLLOWED:
            setattr(case, name, getattr(row, name))
        case.active, case.last_seen = True, run.finished_at or now()
        case.cards_to_reissue = to_reissue.get(row.rank, 0)
        entries.append(_history_entry(case, run, row.rank))
    session.flush()
    session.add_all(entries)


def _rows_of_interest(session: Session, monitor: Monitor, run: Job) -> Sequence[Row[Any]]:
    row = POC_SCORES.table.c
    case_name = func.coalesce(Case.merchant, Case.terminal, Case.chain, Case.processor)
    known = select(case_name).where(Case.monitor_id == monitor.id)
    others = session.scalars(select(PLACE_NAME).where(row.job == run.number, PLACE_NAME.not_in(known)).distinct()).all()
    respelled = spellings_among(others, *session.scalars(known))
    interesting = (row.score >= monitor.case_score) | PLACE_NAME.in_(known) | PLACE_NAME.in_(respelled)
    return session.execute(select(POC_SCORES.table).where(row.job == run.number, interesting).order_by(row.rank)).all()


def _reissues_by_rank(session: Session, run: Job) -> dict[int, int]:
    card = CARDS.table.c
    counts = select(card.poc, func.count()).where(card.job == run.number, card.action == "reissue").group_by(card.poc)
    return dict(session.execute(counts).all())


def _history_entry(case: Case, run: Job, rank: int) -> CaseHistoryEntry:
    seen = {"start": case.start, "end": case.end, "score": case.score, "computed_at": case.last_seen}
    return CaseHistoryEntry(job=run.number, rank=rank, case_id=case.id, dataset_version=run.dataset_version, **seen)


def _suspect(found: Case | Row[Any]) -> Suspect:
    first, last = (day if isinstance(day, int) else day.toordinal() for day in map(_day, (found.start, found.end)))
    return Suspect(found.merchant, found.terminal, first, last, found.score, found.chain, found.processor)


def _day(stored: str) -> int | date:
    return int(stored) if stored.removeprefix("-").isdecimal() else date.fromisoformat(stored)


def get(session: Session, monitor: Monitor, case_id: str) -> Case:
    case = session.scalar(select(Case).filter_by(monitor_id=monitor.id, id=case_id))
    if case is None:
        raise NotFoundError(
            "No case has that id. It may have been deleted.",
            api_hint=f"GET /v1/monitors/{monitor.name}/cases?status=all lists them.",
        )
    return case


def change(session: Transaction, caller: Caller, case: Case, asked: CaseChange) -> None:
    case.status = asked.status or case.status
    if "note" in asked.model_fields_set:
        case.note = hide_card_numbers(asked.note or "")
    record_action(session, caller, "case.updated", case.id)


def page(session: Session, monitor: Monitor, query: CasesQuery) -> Page[CaseView]:
    filters = [Case.monitor_id == monitor.id]
    if query.status != "all":
        filters.append(Case.status != "dismissed" if query.status is None else Case.status == query.status)
    if query.level is not None:
        filters.append(Case.level == query.level)
    if query.active is not None:
        filters.append(Case.active == query.active)
    run = runs.last_good(session, monitor)
    source = f"{run.id if run else monitor.id}/cases"  # Each run puts the cases in a new order.
    start = position_in(source, query.page_token)
    order = (Case.active.desc(), Case.score.desc(), Case.cards_to_reissue.desc().nulls_last(), Case.number)
    ranked = select(Case).where(*filters).order_by(*order)
    cases = session.scalars(ranked.offset(start).limit(query.page_size)).all()
    total = session.scalars(select(func.count()).select_from(Case).where(*filters)).one()
    end = start + len(cases)
    token = Cursor(source, end).token() if end < total else ""
    return Page(items=views(session, cases), total=total, next_page_token=token)


def views(session: Session, cases: Sequence[Case]) -> list[CaseView]:
    history = defaultdict(list)
    entries = (
        select(CaseHistoryEntry)
        .where(CaseHistoryEntry.case_id.in_([case.id for case in cases]))
        .order_by(CaseHistoryEntry.job)
    )
    for entry in session.scalars(entries):
        history[entry.case_id].append(ScorePoint.model_validate(_served(entry, ScorePoint.model_fields)))
    stored = CaseView.model_fields.keys() - {"first_seen", "history"}
    return [
        CaseView.model_validate(_served(case, stored) | {"first_seen": case.created_at, "history": history[case.id]})
        for case in cases
    ]


def _served(row: Case | CaseHistoryEntry, names: Iterable[str]) -> dict[str, Any]:
    return {name: getattr(row, name) for name in names} | {"start": _day(row.start), "end": _day(row.end)}
