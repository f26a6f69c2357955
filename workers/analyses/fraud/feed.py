"""BreachScan's reading of a dataset: places under their common names, and frauds tied to their own rows."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from app.catalog.shared.fraud import FraudParams
from app.fraud.places import name_key, name_places
from workers.algorithms.breachscan.feed import NONE, Feed, Places, Reports
from workers.algorithms.compromise import Codes
from workers.algorithms.progress import Progress
from workers.analyses.contract import Snapshot
from workers.analyses.fraud.fraud_rows import NEAR_DAYS, find_fraud_rows, has_clock_times
from workers.analyses.fraud.purchases import (
    DAY,
    PurchaseEncoder,
    Purchases,
    batches,
    keep_rows,
    mark_frauds,
    rows_in_period,
    tick_length,
    without_excluded,
)
from workers.analyses.fraud.report_times import report_days

PLACE_COLUMNS = ("merchant", "terminal", "chain", "processor", "channel", "tiny", "declined")
TINY = 0.15
"""A tiny amount is at most this share of the median, whatever the currency."""


@dataclass(frozen=True)
class NamedFeed:
    feed: Feed
    purchases: Purchases
    """Its places have their common names, and a column `LEVEL_code` for each level."""
    merchants: pl.Series
    """The name of each merchant code, those that only reports name included."""


def read_feed(
    dataset: Snapshot, params: FraudParams, events: pl.DataFrame, frauds: pl.DataFrame, progress: Progress
) -> NamedFeed:
    """`events` are the signs of fraud that are known, and `frauds` the first of each card."""
    unit = tick_length(dataset.facts, DAY)
    purchases, near = _encode(dataset, params, frauds, unit, progress)
    coded, card_ids, places = purchases.coded, purchases.card_ids, _number_places(purchases.places)
    merchants, spent_at = _number_merchants(places, events)
    is_known = spent_at.is_in(places["merchant_code"].implode()).fill_null(False)
    events, frauds = (
        table.with_columns(pl.col("time").to_physical(), code=card_ids.search_sorted(table["card"]).cast(pl.Int32))
        for table in (events.with_columns(spent_at, is_known_merchant=is_known), frauds)
    )
    rows = near["row"].to_numpy()
    near = near.with_columns(code=coded.card[rows], merchant=places["merchant_code"].gather(coded.place[rows]))

    thieves_rows, redated = find_fraud_rows(near, events, unit)
    frauds = frauds.update(redated, on="code")
    _, fraud_tick = mark_frauds(frauds, frauds["code"].to_numpy(), len(card_ids), unit)
    is_honest = np.ones(len(coded.card), np.bool_)
    is_honest[thieves_rows] = False
    purchases = Purchases(replace(coded, fraud_tick=fraud_tick), card_ids, places)
    purchases = without_excluded(keep_rows(purchases, is_honest), params)

    reports = Reports(_first_merchants(events, len(card_ids)), *report_days(dataset, params, events, purchases, unit))
    has_clocks = unit == DAY and has_clock_times(near["time"]) and has_clock_times(frauds["time"].drop_nulls())
    return NamedFeed(Feed(purchases.coded, _as_arrays(places), reports, has_clocks), purchases, merchants)


def _encode(
    dataset: Snapshot, params: FraudParams, frauds: pl.DataFrame, unit: int, progress: Progress
) -> tuple[Purchases, pl.DataFrame]:
    """Also returns the `row`, time and amount of the purchases that came shortly before their card's fraud."""
    rows = rows_in_period(dataset, params)
    tiny = pl.col("amount").is_between(0, _tiny_amount(rows) if "amount" in dataset.facts.roles else -1)
    given = [name for name in PLACE_COLUMNS if name in dataset.facts.roles or name == "tiny"]
    rows = rows.with_columns(tiny=tiny.fill_null(False)).select("card", "time", "amount", *given)
    encoder, near, count = PurchaseEncoder(frauds, unit, given), [], 0
    for batch in batches(rows, dataset, progress):
        honest, fraud_time = encoder.add(batch)
        is_near = honest & (batch["time"].to_numpy() >= fraud_time - NEAR_DAYS * unit)
        row = count + np.flatnonzero(is_near[honest])
        near.append(batch.select("time", "amount").filter(is_near).with_columns(row=row))
        count += int(honest.sum())
    progress(1, "numbering cards and places")
    purchases = encoder.finish()
    return replace(purchases, places=_with_absent(purchases.places)), pl.concat(near)


def _with_absent(places: pl.DataFrame) -> pl.DataFrame:
    absent = (name for name in PLACE_COLUMNS if name not in places)
    return places.with_columns(
        (pl.lit(False) if name == "declined" else pl.lit(None, pl.String)).alias(name) for name in absent
    )


def _tiny_amount(rows: pl.LazyFrame) -> float:
    """The median comes from a histogram, which needs no column in memory."""
    approved = rows.filter(pl.col("amount") > 0, ~pl.col("declined"), ~pl.col("is_fraud"))
    counts = (
        approved.group_by(step=(8 * pl.col("amount").log(2)).round()).len().collect(engine="streaming").sort("step")
    )
    upper = counts.filter(2 * pl.col("len").cum_sum() >= pl.col("len").sum())
    return TINY * 2 ** float(upper["step"][0] / 8) if upper.height else -1


def _number_places(places: pl.DataFrame) -> pl.DataFrame:
    def code(*names: str) -> pl.Expr:
        return pl.struct(names).rank("dense").cast(pl.Int32) - 1

    named = name_places(places).with_columns(lone=pl.when(pl.col("merchant").is_null()).then("terminal"))
    return named.with_columns(
        merchant_code=code("merchant", "lone"),
        terminal_code=pl.when(pl.col("terminal").is_not_null()).then(code("merchant", "terminal")).otherwise(NONE),
        **{
            f"{role}_code": pl.when(pl.col(role).is_not_null()).then(code(role)).otherwise(NONE)
            for role in ("chain", "processor", "channel")
        },
    ).drop("lone")


def _number_merchants(places: pl.DataFrame, events: pl.DataFrame) -> tuple[pl.Series, pl.Series]:
    """The name of each merchant code, and the code of each event's merchant."""
    known = places.unique("merchant_code").sort("merchant_code").select(name=pl.coalesce("merchant", "terminal"))
    named = events.group_by(name="merchant").len().drop_nulls().sort("len", "name", descending=[True, False])
    known, named = (frame.with_columns(key=name_key(pl.col("name"))) for frame in (known, named))
    others = named.join(known, on="key", how="anti", maintain_order="left").unique("key", keep="first").sort("key")
    merchants = pl.concat([known, others.drop("len")]).with_columns(spent_at=pl.int_range(pl.len(), dtype=pl.Int32))
    codes = named.join(merchants.unique("key", keep="first").drop("name"), on="key")
    found = events.select(name="merchant").join(codes, on="name", how="left", maintain_order="left")
    return merchants["name"], found["spent_at"]


def _first_merchants(events: pl.DataFrame, cards: int) -> Codes:
    first = events.drop_nulls("spent_at").sort("time", "spent_at", nulls_last=True).unique("code", keep="first")
    merchants = np.full(cards, NONE, np.int32)
    merchants[first["code"]] = first["spent_at"]
    return merchants


def _as_arrays(places: pl.DataFrame) -> Places:
    columns = ("terminal_code", "merchant_code", "chain_code", "processor_code", "channel_code", "tiny", "declined")
    return Places(*(places[name].to_numpy(writable=True) for name in columns))
