"""Which cards met fraud, when, and at what loss: from `is_fraud` rows and from reports."""

import polars as pl

from app.catalog.shared.fraud import FraudParams
from workers.analyses.contract import Snapshot


def fraud_events(dataset: Snapshot) -> pl.DataFrame:
    """Every sign of fraud, as card, time, amount, `known_at` and whether it is `from_report`."""
    # The same report may arrive in several files, and counts from the first.
    reports = dataset.fraud_reports.group_by("card", "time", "amount").agg(
        known_at=pl.max_horizontal("time", "reported_at").min(), from_report=pl.lit(True)
    )
    if "is_fraud" not in dataset.facts.roles:
        return reports.collect()
    amount = pl.col("amount") if "amount" in dataset.facts.roles else pl.lit(None, pl.Float64)
    marked = dataset.rows.filter("is_fraud").select(
        "card", "time", amount=amount, known_at="time", from_report=pl.lit(False)
    )
    return pl.concat([reports, marked]).collect(engine="streaming")


def known_frauds(events: pl.DataFrame, params: FraudParams) -> pl.DataFrame:
    """The fraud cards known by `until`. `since` plays no part: an earlier fraud does not make a clean card."""
    if params.last_moment is not None:
        events = events.filter(pl.col("known_at") <= params.last_moment)
    return by_card(events)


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
