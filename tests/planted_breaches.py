"""Small simulated card data with breaches whose place and days are known."""

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

import numpy as np
import polars as pl

from app.datasets.roles import DatasetFacts
from app.datasets.table import INSTANT
from workers.analyses.contract import Snapshot

FIRST_DAY = datetime(2024, 1, 1, tzinfo=UTC)
DAYS = 140
MERCHANTS, TERMINALS = 40, 3
REPORT_COLUMNS = {
    "card": pl.String,
    "time": INSTANT,
    "amount": pl.Float64,
    "reported_at": INSTANT,
    "merchant": pl.String,
}


@dataclass(frozen=True)
class Breach:
    merchant: str
    terminal: str | None
    first_day: int
    last_day: int
    rate: float = 0.4

    @property
    def start(self):
        return day(self.first_day)

    @property
    def end(self):
        return day(self.last_day)

    def overlap(self, row):
        """Shared days over all days, for a row of poc-scores at this breach's merchant."""
        shared = (min(self.end, row["end"]) - max(self.start, row["start"])).days + 1
        spanned = (max(self.end, row["end"]) - min(self.start, row["start"])).days + 1
        return max(shared, 0) / spanned if row["merchant"] == self.merchant else 0


BREACHES = (Breach("shop-05", "2", 14, 27), Breach("shop-12", "1", 45, 62), Breach("shop-25", None, 70, 90))


@dataclass(frozen=True)
class Planted:
    transactions: pl.DataFrame
    """card, merchant, terminal, time, amount and is_fraud. Every merchant calls its terminals 1, 2 and 3."""
    breaches: tuple[Breach, ...]

    @property
    def purchases(self):
        """The transactions without the fraud, to go with `fraud_reports`."""
        return self.transactions.filter(~pl.col("is_fraud")).drop("is_fraud")

    @property
    def fraud_reports(self):
        return self.transactions.filter("is_fraud").select("card", "time", "amount", "merchant")


def day(number):
    return (FIRST_DAY + timedelta(days=number)).date()


def plant(seed=0, cards=3000, breaches=BREACHES, background=0.02, mean_delay=15, close_cards=True):
    """`background` is the share of cards that meet unrelated fraud, which favours the busy ones."""
    rng = np.random.default_rng(seed)
    busyness = rng.gamma(3, 1 / 3, cards)
    card = np.repeat(np.arange(cards), 1 + rng.poisson(25 * busyness))
    popularity = 1 / np.arange(5, 5 + MERCHANTS)
    merchant = np.array([f"shop-{n:02}" for n in range(MERCHANTS)])[
        rng.choice(MERCHANTS, len(card), p=popularity / popularity.sum())
    ]
    terminal = rng.integers(1, TERMINALS + 1, len(card)).astype(str)
    when = rng.uniform(0, DAYS, len(card))

    fraud_at = np.where(rng.random(cards) < background * busyness, rng.uniform(0, DAYS, cards), np.inf)
    for breach in breaches:
        there = (merchant == breach.merchant) & (terminal == (breach.terminal or terminal))
        exposed = np.flatnonzero(there & (when >= breach.first_day) & (when < breach.last_day + 1))
        stolen = exposed[rng.random(len(exposed)) < breach.rate]
        np.minimum.at(fraud_at, card[stolen], when[stolen] + 1 + rng.gamma(4, (mean_delay - 1) / 4, len(stolen)))

    victims = np.flatnonzero(fraud_at < DAYS)
    honest = _rows(card, when, merchant=merchant, terminal=terminal, amount=rng.gamma(2, 20, len(card)), is_fraud=False)
    spent = rng.gamma(4, 100, len(victims))
    fraud = _rows(victims, fraud_at[victims], merchant="cash-out", terminal="1", amount=spent, is_fraud=True)
    if close_cards:
        honest = honest.filter(when < fraud_at[card])
    return Planted(pl.concat([honest, fraud]).sort("time", "card"), tuple(breaches))


def _rows(card, when, **columns):
    seconds = pl.Series((when * 86_400).astype(np.int64))
    return pl.DataFrame({"card": card, **columns}).select(
        pl.format("card-{}", pl.col("card").cast(pl.String).str.zfill(5)).alias("card"),
        "merchant",
        "terminal",
        time=pl.lit(FIRST_DAY) + pl.duration(seconds=seconds),
        amount=pl.col("amount").round(2),
        is_fraud="is_fraud",
    )


def snapshot(rows, reports=None):
    """A dataset as an adapter is given it. Reports may leave out any column but the card."""
    time_type = rows.schema["time"]
    columns = {name: time_type if kind == INSTANT else kind for name, kind in REPORT_COLUMNS.items()}
    reports = pl.concat([pl.DataFrame(schema=columns), *([] if reports is None else [reports])], how="diagonal")
    facts = DatasetFacts(
        "transactions",
        frozenset(rows.columns),
        "instant" if time_type == INSTANT else "step",
        has_undated_fraud=reports["time"].has_nulls(),
    )
    return Snapshot(facts, rows.lazy(), reports.lazy())
