"""What counts as a fraud, and from when it is known. The algorithms and the activity chart share it."""

from datetime import datetime

import polars as pl


def scan_fraud_events(rows: pl.LazyFrame, reports: pl.LazyFrame) -> pl.LazyFrame:
    """Every sign of fraud, with the columns of a report, `known_at`, and whether it is `from_report`."""
    # The same report may arrive in several files, and counts from the first.
    reported = reports.group_by("card", "time", "amount").agg(
        pl.col("merchant", "reported_at").min(),
        known_at=pl.max_horizontal("time", "reported_at").min(),
        from_report=pl.lit(True),
    )
    roles = rows.collect_schema()
    if "is_fraud" not in roles:
        return reported
    described = [role for role in ("amount", "merchant") if role in roles]
    marked = rows.filter("is_fraud").select("card", "time", *described, known_at="time", from_report=pl.lit(False))
    return pl.concat([reported, marked], how="diagonal")


def is_known_by(until: int | datetime | None) -> pl.Expr:
    """Of an event. A job's `since` plays no part: an earlier fraud does not make a clean card."""
    return pl.lit(True) if until is None else pl.col("known_at") <= until
