"""Cutting rows to a job's period, and time into buckets."""

import polars as pl

from app.catalog.shared.params import Bucket, Params

DURATIONS: dict[Bucket, str] = {"hour": "1h", "day": "1d", "week": "1w", "month": "1mo", "year": "1y"}
HOURS: dict[Bucket, int] = {"hour": 1, "day": 24, "week": 7 * 24}
# 1970 began on a Thursday, and weeks begin on Monday.
WEEK_OFFSET = 3 * 86_400


def within_period(rows: pl.LazyFrame, params: Params) -> pl.LazyFrame:
    if params.first_moment is not None:
        rows = rows.filter(pl.col("time") >= params.first_moment)
    if params.last_moment is not None:
        rows = rows.filter(pl.col("time") <= params.last_moment)
    return rows


def bucket_start(time: pl.Expr, bucket: Bucket | None) -> pl.Expr:
    """The first moment of each time's bucket. Weeks start on Monday, and a step is its own bucket."""
    return time if bucket is None else time.dt.truncate(DURATIONS[bucket])


def bucket_number(time: pl.Expr, bucket: Bucket | None) -> pl.Expr:
    """Buckets since 1970. A step is its own number."""
    if bucket is None:
        return time
    if bucket in HOURS:
        return (time.dt.epoch("s") + WEEK_OFFSET * (bucket == "week")) // (3600 * HOURS[bucket])
    years = time.dt.year().cast(pl.Int64) - 1970
    return years if bucket == "year" else 12 * years + time.dt.month() - 1
