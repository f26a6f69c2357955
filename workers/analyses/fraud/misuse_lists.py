"""BreachScan's lists of misused merchants and of tested cards."""

import numpy as np
import polars as pl

from app.catalog.shared.fraud import FraudParams
from app.fraud.places import name_key
from workers.algorithms.breachscan.feed import NONE
from workers.algorithms.breachscan.scan import Scan
from workers.algorithms.breachscan.uses import USES
from workers.algorithms.compromise import distinct_pairs
from workers.analyses.contract import Snapshot
from workers.analyses.fraud.feed import NamedFeed
from workers.analyses.fraud.purchases import DAY, rows_in_period, tick_length
from workers.analyses.fraud.reissue import actions


def list_misused_merchants(scan: Scan, named: NamedFeed) -> pl.DataFrame:
    """By use, and then with the most fraud first. A fraud that was spent at a merchant counts among its cards."""
    (purchases, places, reports, _), misused = named.feed, scan.misused
    is_listed = np.zeros(len(named.merchants), np.bool_)
    is_listed[misused.merchant] = True
    rows, spent = np.flatnonzero(is_listed[places.merchant][purchases.place]), np.flatnonzero(reports.spent_at != NONE)
    merchant, card = distinct_pairs(
        np.append(places.merchant[purchases.place[rows]], reports.spent_at[spent]),
        np.append(purchases.card[rows], spent.astype(np.int32)),
    )
    cards, fraud_cards = (
        np.bincount(each, minlength=len(is_listed)) for each in (merchant, merchant[purchases.has_fraud[card]])
    )
    listed = pl.DataFrame(
        {
            "merchant": named.merchants.gather(misused.merchant),
            "use": misused.use,
            "cards": cards[misused.merchant],
            "fraud_cards": fraud_cards[misused.merchant],
        }
    ).sort("use", "fraud_cards", "merchant", descending=[False, True, False])
    return listed.with_columns(use=pl.Series(USES).gather(listed["use"]))


def list_tested_cards(
    scan: Scan, named: NamedFeed, dataset: Snapshot, params: FraudParams, loss: float
) -> pl.DataFrame:
    """Riskiest first. The scan knows only days, so the time of each test is looked up."""
    tested = pl.DataFrame(
        {
            "card": named.purchases.card_ids.gather(scan.tested.card),
            "merchant": named.merchants.gather(scan.tested.poc),
            "day": scan.tested_on,
            "risk": scan.tested.risk,
            "action": actions(scan.tested, loss, params),
        }
    ).with_columns(key=name_key(pl.col("merchant")))
    rows = rows_in_period(dataset, params).with_columns(day=pl.col("time") // tick_length(dataset.facts, DAY))
    rows = (
        rows.join(tested.lazy().select("card", "day"), on=["card", "day"], how="semi")
        if tested.height
        else rows.clear()
    )
    times = (
        rows.sort("amount", "time")
        .group_by("card", key=name_key(pl.coalesce("merchant", "terminal")))
        .agg(pl.col("time").first())
    )
    timed = tested.join(times.collect(engine="streaming"), on=["card", "key"], maintain_order="left")
    time = pl.col("time").cast(dataset.rows.collect_schema()["time"])
    return timed.select("card", "merchant", time, "risk", "action").sort("risk", descending=True, maintain_order=True)
