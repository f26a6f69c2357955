"""The stored form of a dataset's rows: one Parquet file per part, one column per role."""

import polars as pl

from app.datasets.roles import TimeKind

INSTANT = pl.Datetime("us", "UTC")
ID_ROLES = ("source", "target", "label", "card", "merchant", "terminal")
TIME_ROLES = ("time", "reported_at")


def stored_type(role: str, time_kind: TimeKind | None) -> pl.DataType:
    if role in ID_ROLES:
        return pl.String()
    if role in TIME_ROLES:
        return pl.Int64() if time_kind == "step" else INSTANT
    return pl.Boolean() if role == "is_fraud" else pl.Float64()
