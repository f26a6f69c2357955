"""The purchases that may be blamed, read in batches and held as whole-number codes.

Codes follow the order of the ids, so nothing computed from them depends on the order of the rows.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import polars as pl

from app.catalog.shared.fraud import FraudParams
from app.datasets.roles import DatasetFacts
from workers.algorithms.compromise import NO_DATE, CodedPurchases, Codes, Indices, Mask
from workers.algorithms.progress import Progress
from workers.analyses.codebook import Codebook
from workers.analyses.contract import Snapshot
from workers.analyses.timeline import within_period

HOUR = 3_600_000_000
DAY = 24 * HOUR
BATCH_ROWS = 250_000


@dataclass(frozen=True)
class Purchases:
    coded: CodedPurchases
    card_ids: pl.Series
    places: pl.DataFrame
    """`merchant`, `terminal`, and `owner`: a code for the merchant. A terminal without a merchant is its own.

    Terminal ids may repeat across merchants, so a place is the pair.
    """


def read_purchases(
    dataset: Snapshot, params: FraudParams, frauds: pl.DataFrame, progress: Progress, resolution: int = DAY
) -> Purchases:
    """`frauds` holds each fraud card's first fraud. Instants are rounded down to `resolution` microseconds."""
    unit = tick_length(dataset.facts, resolution)
    books = Codebook("card"), Codebook("merchant", "terminal"), Codebook("time")
    books[0].encode(frauds)
    # Fraud cards have the first codes, so one more entry answers for all other cards.
    honest_before = np.append(_fraud_times(frauds), NO_DATE)

    batches: tuple[list[Codes], ...] = ([], [], [])
    for batch in _batches(dataset, params, progress):
        card = books[0].encode(batch)
        honest = batch["time"].to_numpy() < honest_before.take(card, mode="clip")
        kept = batch.drop("card").filter(honest).with_columns(pl.col("time") // unit)
        for column, codes in zip(batches, (card[honest], books[1].encode(kept), books[2].encode(kept)), strict=True):
            column.append(codes)

    progress(1, "numbering cards and places")
    (cards, places, ticks), positions = zip(*(book.in_order() for book in books), strict=True)
    card, place, tick = (
        np.concatenate([position.take(codes) for codes in column])
        for position, column in zip(positions, batches, strict=True)
    )
    has_fraud, fraud_tick = mark_frauds(frauds, positions[0][: frauds.height], cards.height, unit)
    coded = CodedPurchases(card, place, tick, ticks["time"].to_numpy(), has_fraud, fraud_tick)
    return Purchases(coded, cards["card"], with_owners(places))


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


def _batches(dataset: Snapshot, params: FraudParams, progress: Progress) -> Iterator[pl.DataFrame]:
    """At least one batch. `is_fraud` rows need no filter of their own: none comes before its card's first fraud."""
    absent = {"merchant", "terminal"} - dataset.facts.roles
    rows = within_period(dataset.rows, params).with_columns(pl.lit(None, pl.String).alias(role) for role in absent)
    if params.exclude_merchants:
        rows = rows.filter(~pl.coalesce("merchant", "terminal").is_in(list(params.exclude_merchants)))
    rows = rows.select("card", "merchant", "terminal", pl.col("time").to_physical())
    yield pl.DataFrame(schema=rows.collect_schema())
    total, done = dataset.rows.select(pl.len()).collect().item(), 0
    for batch in rows.collect_batches(chunk_size=BATCH_ROWS, maintain_order=False, engine="streaming"):
        done += batch.height
        progress(done / max(total, 1), "reading purchases")
        yield batch


def with_owners(places: pl.DataFrame) -> pl.DataFrame:
    new_owner = (pl.col("merchant") != pl.col("merchant").shift()).fill_null(True)
    return places.with_columns(owner=new_owner.cum_sum().cast(pl.Int32) - 1)
