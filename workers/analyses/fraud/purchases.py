"""The purchases that may be blamed, read in batches and held as whole-number codes.

Codes follow the order of the ids, so nothing computed from them depends on the order of the rows.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from app.catalog.shared.fraud import FraudParams
from app.datasets.roles import ROLES, DatasetFacts
from app.datasets.table import stored_schema
from app.fraud.places import name_key, name_keys
from workers.algorithms.compromise import NO_DATE, CodedPurchases, Codes, Indices, Mask
from workers.algorithms.progress import Progress
from workers.analyses.codebook import Codebook
from workers.analyses.contract import Snapshot
from workers.analyses.timeline import within_period

HOUR = 3_600_000_000
DAY = 24 * HOUR
BATCH_ROWS = 250_000
PLACE = ["merchant", "terminal"]


@dataclass(frozen=True)
class Purchases:
    coded: CodedPurchases
    card_ids: pl.Series
    places: pl.DataFrame
    """The columns that tell places apart, and the `rows` of each, fraud and excluded ones too.

    Terminal ids may repeat across merchants, so a place is at least the pair.
    """


class PurchaseEncoder:
    """Takes batches of card, time and the place columns, and keeps the codes of the honest purchases."""

    def __init__(self, frauds: pl.DataFrame, unit: int, place_columns: Sequence[str]) -> None:
        """`frauds` holds each fraud card's first fraud. Times are rounded down to whole `unit`s."""
        self._frauds, self._unit = frauds, unit
        self._books = Codebook("card"), Codebook(*place_columns), Codebook("time")
        self._books[0].encode(frauds)
        # Fraud cards have the first codes, so one more entry answers for all other cards.
        self._honest_before = np.append(_fraud_times(frauds), NO_DATE)
        self._columns: tuple[list[Codes], ...] = ([], [], [])
        self._dishonest_places: list[Codes] = []

    def add(self, batch: pl.DataFrame) -> tuple[Mask, Indices]:
        """Returns which rows were kept, and the time of the first fraud of each row's card."""
        card, place = self._books[0].encode(batch), self._books[1].encode(batch)
        fraud_time = self._honest_before.take(card, mode="clip")
        honest = batch["time"].to_numpy() < fraud_time
        tick = self._books[2].encode((batch["time"].filter(honest) // self._unit).to_frame())
        for column, codes in zip(self._columns, (card[honest], place[honest], tick), strict=True):
            column.append(codes)
        self._dishonest_places.append(place[~honest])
        return honest, fraud_time

    def finish(self) -> Purchases:
        (cards, places, ticks), positions = zip(*(book.in_order() for book in self._books), strict=True)
        card, place, tick = (_renumber(*each) for each in zip(self._columns, positions, strict=True))
        others = _renumber(self._dishonest_places, positions[1])
        rows = np.bincount(place, minlength=places.height) + np.bincount(others, minlength=places.height)
        marks = mark_frauds(self._frauds, positions[0][: self._frauds.height], cards.height, self._unit)
        coded = CodedPurchases(card, place, tick, ticks["time"].to_numpy(), *marks)
        return Purchases(coded, cards["card"], places.with_columns(rows=rows))


def _renumber(batches: list[Codes], position: Codes) -> Codes:
    codes = np.concatenate([position.take(batch) for batch in batches])
    batches.clear()
    return codes


def read_purchases(
    dataset: Snapshot, params: FraudParams, frauds: pl.DataFrame, progress: Progress, resolution: int = DAY
) -> Purchases:
    """The approved purchases, by merchant and terminal. Instants are rounded down to `resolution` microseconds."""
    encoder = PurchaseEncoder(frauds, tick_length(dataset.facts, resolution), PLACE)
    rows = rows_in_period(dataset, params).filter(~pl.col("declined")).select("card", "time", *PLACE)
    for batch in batches(rows, dataset, progress):
        encoder.add(batch)
    progress(1, "numbering cards and places")
    purchases = without_excluded(encoder.finish(), params)
    return replace(purchases, places=with_owners(purchases.places))


def rows_in_period(dataset: Snapshot, params: FraudParams) -> pl.LazyFrame:
    """With a column for every role, and times as whole numbers."""
    schema = stored_schema("transactions", ROLES["transactions"], dataset.facts.time_kind)
    absent = (pl.lit(None, dtype).alias(role) for role, dtype in schema.items() if role not in dataset.facts.roles)
    rows = within_period(dataset.rows, params).with_columns(absent)
    return rows.with_columns(pl.col("time").to_physical(), pl.col("declined", "is_fraud").fill_null(False))


def batches(rows: pl.LazyFrame, dataset: Snapshot, progress: Progress) -> Iterator[pl.DataFrame]:
    """At least one batch. `is_fraud` rows need no filter of their own: none comes before its card's first fraud."""
    yield pl.DataFrame(schema=rows.collect_schema())
    total, done = dataset.rows.select(pl.len()).collect().item(), 0
    for batch in rows.collect_batches(chunk_size=BATCH_ROWS, maintain_order=False, engine="streaming"):
        done += batch.height
        progress(done / max(total, 1), "reading purchases")
        yield batch


def without_excluded(purchases: Purchases, params: FraudParams) -> Purchases:
    if not params.exclude_merchants:
        return purchases
    is_excluded = _merchant_keys(purchases.places).is_in(name_keys(*params.exclude_merchants)).to_numpy()
    return keep_rows(purchases, ~is_excluded[purchases.coded.place])


def unmatched_exclusions(places: pl.DataFrame, params: FraudParams) -> list[str]:
    if not params.exclude_merchants:
        return []
    is_known = pl.Series(name_keys(*params.exclude_merchants)).is_in(_merchant_keys(places).implode())
    return pl.Series(params.exclude_merchants).filter(~is_known).to_list()


def _merchant_keys(places: pl.DataFrame) -> pl.Series:
    return places.select(name_key(pl.coalesce("merchant", "terminal"))).to_series()


def keep_rows(purchases: Purchases, kept: Mask) -> Purchases:
    if kept.all():
        return purchases
    coded = purchases.coded
    return replace(
        purchases, coded=replace(coded, card=coded.card[kept], place=coded.place[kept], tick=coded.tick[kept])
    )


def tick_length(facts: DatasetFacts, resolution: int) -> int:
    return 1 if facts.time_kind == "step" else resolution


def mark_frauds(frauds: pl.DataFrame, codes: Codes, cards: int, unit: int) -> tuple[Mask, Indices]:
    """`has_fraud` and `fraud_tick` for all cards, given the code of each card in `frauds`."""
    has_fraud, fraud_tick, fraud_time = np.zeros(cards, np.bool_), np.full(cards, NO_DATE), _fraud_times(frauds)
    has_fraud[codes] = True
    fraud_tick[codes] = np.where(fraud_time == NO_DATE, NO_DATE, fraud_time // unit)
    return has_fraud, fraud_tick


def tally(purchases: CodedPurchases) -> dict[str, int]:
    seen = np.zeros(len(purchases.has_fraud), np.bool_)
    seen[purchases.card] = True
    fraud_cards = int(purchases.has_fraud[seen].sum())
    return {"purchases": len(purchases.card), "cards": int(seen.sum()), "fraud_cards": fraud_cards}


def _fraud_times(frauds: pl.DataFrame) -> Indices:
    return frauds["time"].to_physical().fill_null(NO_DATE).to_numpy()


def with_owners(places: pl.DataFrame) -> pl.DataFrame:
    """Adds `owner`, a code for the merchant. A terminal without a merchant is its own."""
    new_owner = (pl.col("merchant") != pl.col("merchant").shift()).fill_null(True)
    return places.with_columns(owner=new_owner.cum_sum().cast(pl.Int32) - 1)
