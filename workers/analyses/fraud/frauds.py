"""Which cards met fraud, when, and at what loss: from `is_fraud` rows and from reports."""

import polars as pl

from app.catalog.shared.fraud import FraudParams
from workers.analyses.contract import Snapshot


def fraud_events(dataset: Snapshot) -> pl.DataFrame:
    """Every sign of fraud, with the columns of a report, `known_at`, and whether it is `from_report`."""
    # The same report may arrive in several files, and counts from the first.
    reports = dataset.fraud_reports.group_by("card", "time", "amount").agg(
        pl.col("merchant", "reported_at").min(),
        known_at=pl.max_horizontal("time", "reported_at").min(),
        from_report=pl.lit(True),
    )
    if "is_fraud" not in dataset.facts.roles:
        return reports.collect()
    described = [role for role in ("amount", "merchant") if role in dataset.rows.collect_schema()]
    marked = dataset.rows.filter("is_fraud").select(
        "card", "time", *described, known_at="time", from_report=pl.lit(False)
    )
    return pl.concat([reports, marked], how="diagonal").collect(engine="streaming")


def known_events(events: pl.DataFrame, params: FraudParams) -> pl.DataFrame:
    """Those known by `until`. `since` plays no part: an earlier fraud does not make a clean card."""
    return events if params.last_moment is None else events.filter(pl.col("known_at") <= params.last_moment)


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
