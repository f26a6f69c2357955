"""The purchases that may be blamed, read in batches and held as whole-number codes.

Codes follow the order of the ids, so nothing computed from them depends on the order of the rows.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import polars as pl

from app.fraud.params import FraudParams
from workers.algorithms.compromise import Codes, Indices, Mask
from workers.algorithms.progress import Progress
from workers.analyses.contract import Snapshot
from workers.analyses.fraud.codes import Codebook, number_keys
from workers.analyses.timeline import within_period

HOUR = 3_600_000_000
DAY = 24 * HOUR
NO_DATE = np.iinfo(np.int64).max
BATCH_ROWS = 500_000


@dataclass(frozen=True)
class Purchases:
    """Honest purchases made before their card's first fraud, in no particular order."""

    card: Codes
    place: Codes
    tick: Codes
    card_ids: pl.Series
    places: pl.DataFrame
    """`merchant`, `terminal`, and `owner`: a code for the merchant. A terminal without a merchant is its own."""
    ticks: Indices
    """The distinct times in order: whole days or hours since 1970, or steps."""
    has_fraud: Mask
    fraud_tick: Indices
    """For each card the time of its first fraud, in the unit of `ticks`, or `NO_DATE`."""


def read_purchases(
    dataset: Snapshot, params: FraudParams, frauds: pl.DataFrame, progress: Progress, resolution: int = DAY
) -> Purchases:
    """`frauds` holds each fraud card's first fraud. Instants are rounded down to `resolution` microseconds."""
    unit = 1 if dataset.facts.time_kind == "step" else resolution
    cards, merchants, terminals = Codebook(), Codebook(), Codebook()
    fraud_card = frauds.select(cards.encode(pl.col("card"))).to_series().to_numpy()
    fraud_time = frauds["time"].to_physical().fill_null(NO_DATE).to_numpy()
    # One spare entry at the end answers for all the cards without fraud, whose codes come later.
    honest_before = np.full(fraud_card.max(initial=0) + 2, NO_DATE)
    honest_before[fraud_card] = fraud_time

    coded = _candidate_rows(dataset, params).select(
        card=cards.encode(pl.col("card")),
        place=merchants.encode(pl.col("merchant")).cast(pl.Int64) * 2**32 + terminals.encode(pl.col("terminal")),
        time=pl.col("time").to_physical(),
    )
    kept = [coded.clear().collect()]
    for batch in _batches(coded, dataset, progress):
        honest = batch["time"].to_numpy() < honest_before.take(batch["card"].to_numpy(), mode="clip")
        kept.append(batch.filter(honest).with_columns(pl.col("time") // unit))
    rows = pl.concat(kept, rechunk=False)

    progress(1, "numbering cards and places")
    card_ids, card_code = cards.in_order()
    ticks, tick = number_keys(rows["time"], rows["time"].unique().sort())
    places = _name_places(rows["place"].unique(), merchants, terminals)
    _, place = number_keys(rows["place"], places["place"])
    has_fraud, fraud_tick = np.zeros(len(card_ids), np.bool_), np.full(len(card_ids), NO_DATE)
    has_fraud[card_code[fraud_card]] = True
    fraud_tick[card_code[fraud_card]] = np.where(fraud_time == NO_DATE, NO_DATE, fraud_time // unit)
    card = card_code.take(rows["card"].to_numpy())
    return Purchases(card, place, tick, card_ids, places.drop("place"), ticks, has_fraud, fraud_tick)


def _candidate_rows(dataset: Snapshot, params: FraudParams) -> pl.LazyFrame:
    """`is_fraud` rows need no filter of their own: none comes before its card's first fraud."""
    absent = {"merchant", "terminal"} - dataset.facts.roles
    rows = within_period(dataset.rows, params).with_columns(pl.lit(None, pl.String).alias(role) for role in absent)
    if params.exclude_merchants:
        excluded = pl.coalesce("merchant", "terminal").is_in(list(params.exclude_merchants))
        rows = rows.filter(~excluded)
    return rows


def _batches(coded: pl.LazyFrame, dataset: Snapshot, progress: Progress) -> Iterator[pl.DataFrame]:
    total, done = dataset.rows.select(pl.len()).collect().item(), 0
    for batch in coded.collect_batches(chunk_size=BATCH_ROWS, maintain_order=False, engine="streaming"):
        done += batch.height
        progress(done / max(total, 1), "reading purchases")
        yield batch


def _name_places(keys: pl.Series, merchants: Codebook, terminals: Codebook) -> pl.DataFrame:
    """Terminal ids may repeat across merchants, so a place is the pair."""
    named = keys.to_frame().with_columns(
        merchant=merchants.decode(keys // 2**32), terminal=terminals.decode(keys % 2**32)
    )
    new_owner = (pl.col("merchant") != pl.col("merchant").shift()).fill_null(True)
    return named.sort("merchant", "terminal").with_columns(owner=new_owner.cum_sum().cast(pl.Int32) - 1)
