"""Cutting rows to a job's period, and time into buckets."""

import polars as pl

from app.jobs.params import Bucket, Params

DURATIONS: dict[Bucket, str] = {"hour": "1h", "day": "1d", "week": "1w", "month": "1mo", "year": "1y"}


def within_period(rows: pl.LazyFrame, params: Params) -> pl.LazyFrame:
    if params.first_moment is not None:
        rows = rows.filter(pl.col("time") >= params.first_moment)
    if params.last_moment is not None:
        rows = rows.filter(pl.col("time") <= params.last_moment)
    return rows


def bucket_start(time: pl.Expr, bucket: Bucket | None) -> pl.Expr:
    """The first moment of each time's bucket. Weeks start on Monday, and a step is its own bucket."""
    return time if bucket is None else time.dt.truncate(DURATIONS[bucket])
