"""Which cards met fraud, when, and at what loss: from `is_fraud` rows and from reports."""

import polars as pl

from app.catalog.shared.fraud import FraudParams
from app.fraud.known_frauds import is_known_by, scan_fraud_events
from workers.analyses.contract import Snapshot


def fraud_events(dataset: Snapshot) -> pl.DataFrame:
    return scan_fraud_events(dataset.rows, dataset.fraud_reports).collect(engine="streaming")


def known_events(events: pl.DataFrame, params: FraudParams) -> pl.DataFrame:
    return events.filter(is_known_by(params.last_moment))


def known_frauds(events: pl.DataFrame, params: FraudParams) -> pl.DataFrame:
    return by_card(known_events(events, params))


def by_card(events: pl.DataFrame) -> pl.DataFrame:
    """Each card with the `time` of its first fraud and its `loss`, either of which may be unknown.

    A report usually repeats the card's `is_fraud` rows, so the loss is the larger of the two sums.
    """
    spent = pl.col("amount").filter(pl.col("amount") > 0).sort().sum()  # Sorted, to round alike in any row order.
    return (
        events.group_by("card", "from_report")
        .agg(pl.col("time").min(), loss=spent)
        .group_by("card")
        .agg(pl.col("time").min(), pl.col("loss").max().replace(0.0, None))
        .sort("card")
    )
