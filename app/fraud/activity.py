"""Day by day, the cards seen at a place and how many of them later met fraud. It is read from the dataset."""

from dataclasses import dataclass
from datetime import date, datetime
from functools import lru_cache

import polars as pl
from sqlalchemy import ColumnElement, func, select
from sqlalchemy.orm import Session

from app.catalog.breachscan import MISUSED_MERCHANTS
from app.catalog.shared.fraud import CARDS
from app.catalog.shared.params import Params
from app.core.storage import Storage
from app.datasets import service as datasets
from app.datasets.roles import DatasetFacts
from app.datasets.table import scan_parts
from app.fraud.known_frauds import is_known_by, scan_fraud_events
from app.fraud.place_purchases import Place, at_exact_name, at_named_place
from app.fraud.schemas import ActiveDay, PlaceAndWindow, PocActivity
from app.jobs.models import Job

DAYS_AROUND = 60
DAY_MICROSECONDS = 86_400_000_000
EPOCH = date(1970, 1, 1).toordinal()


@dataclass(frozen=True)
class JobInput:
    """What one job read. Its files never change, so it can be the key of a cache."""

    purchases: tuple[str, ...]
    reports: tuple[str, ...]
    facts: DatasetFacts
    since: int | datetime | None
    until: int | datetime | None
    excluded: tuple[str, ...]
    merges_spellings: bool


@dataclass(frozen=True)
class ActivityQuery:
    """All that the database has to say, so that no connection is held while the files are read."""

    job_input: JobInput
    place: PlaceAndWindow
    cards_by_action: dict[str, int]

    def activity(self) -> PocActivity:
        place = self.place
        return PocActivity(
            days=_days(self.job_input, Place.of(place), _number(place.start), _number(place.end)),
            cards_at_risk=sum(self.cards_by_action.values()),
            cards_to_reissue=self.cards_by_action.get("reissue", 0),
        )


def prepare_query(
    session: Session, storage: Storage, job: Job, place: PlaceAndWindow, is_blamed: ColumnElement[bool]
) -> ActivityQuery:
    """`is_blamed` picks the job's cards at risk that belong to the place."""
    parts = datasets.taken_parts(session, job.dataset_id, job.dataset_version)
    period = Params(since=job.params.get("since"), until=job.params.get("until"))
    job_input = JobInput(
        purchases=tuple(storage.table(part.id) for part in parts if part.kind == "transactions"),
        reports=tuple(storage.table(part.id) for part in parts if part.kind == "fraud_reports"),
        facts=job.dataset.facts(job.dataset_version),
        since=period.first_moment,
        until=period.last_moment,
        excluded=tuple(job.params.get("exclude_merchants", ())),
        # The BreachScan that merges spellings is the one that has this list.
        merges_spellings=job.has_list(MISUSED_MERCHANTS.name),
    )
    card = CARDS.table.c
    counts = select(card.action, func.count()).where(card.job == job.number, is_blamed).group_by(card.action)
    return ActivityQuery(job_input, place, dict(session.execute(counts).all()))


@lru_cache(maxsize=128)
def _days(job_input: JobInput, place: Place, start: int, end: int) -> list[ActiveDay]:
    in_steps, time = job_input.facts.time_kind == "step", pl.col("time")
    counted = (
        _purchases_at(job_input, place)
        .select("card", "time", day=time if in_steps else time.to_physical() // DAY_MICROSECONDS)
        .filter(pl.col("day").is_between(start - DAYS_AROUND, end + DAYS_AROUND))
        .join(_first_frauds(job_input), on="card", how="left", coalesce=True)
        .filter(pl.col("first_fraud").is_null() | (time < pl.col("first_fraud")))
        .unique(["day", "card"])
        .group_by("day")
        .agg(cards=pl.len(), fraud_cards=pl.col("met_fraud").sum())
        .collect(engine="streaming")
    )
    seen = {day: counts for day, *counts in counted.iter_rows()}
    days = []
    for day in range(min([start, *seen]), max([end, *seen]) + 1):
        cards, fraud_cards = seen.get(day, (0, 0))
        moment = day if in_steps else date.fromordinal(min(max(day + EPOCH, 1), date.max.toordinal()))
        days.append(ActiveDay(time=moment, cards=cards, fraud_cards=fraud_cards))
    return days


def _purchases_at(job_input: JobInput, place: Place) -> pl.LazyFrame:
    rows = scan_parts(job_input.purchases, "transactions", job_input.facts)
    if job_input.since is not None:
        rows = rows.filter(pl.col("time") >= job_input.since)
    if job_input.until is not None:
        rows = rows.filter(pl.col("time") <= job_input.until)
    # The case of a chain outlives its monitor's change to BreachRadar.
    if job_input.merges_spellings or place.level in ("chain", "processor"):
        return at_named_place(rows, place, job_input.excluded)
    return at_exact_name(rows, place)


def _first_frauds(job_input: JobInput) -> pl.LazyFrame:
    """The fraud cards known by `until`. An undated fraud has no `first_fraud`, and so follows every purchase."""
    rows = scan_parts(job_input.purchases, "transactions", job_input.facts)
    reports = scan_parts(job_input.reports, "fraud_reports", job_input.facts)
    frauds = scan_fraud_events(rows, reports).filter(is_known_by(job_input.until))
    return frauds.group_by("card").agg(first_fraud=pl.col("time").min()).with_columns(met_fraud=True)


def _number(day: int | date) -> int:
    return day if isinstance(day, int) else day.toordinal() - EPOCH
