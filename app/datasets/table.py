"""The stored form of a dataset's rows: one Parquet file per part, one column per role."""

from collections.abc import Container

import polars as pl

from app.datasets.roles import ROLES, TableKind, TimeKind

INSTANT = pl.Datetime("us", "UTC")
ID_ROLES = ("source", "target", "label", "card", "merchant", "terminal")
TIME_ROLES = ("time", "reported_at")


def stored_type(role: str, time_kind: TimeKind | None) -> pl.DataType:
    if role in ID_ROLES:
        return pl.String()
    if role in TIME_ROLES:
        return pl.Int64() if time_kind == "step" else INSTANT
    return pl.Boolean() if role == "is_fraud" else pl.Float64()


def stored_schema(kind: TableKind, roles: Container[str], time_kind: TimeKind | None) -> pl.Schema:
    """Fraud reports are stored with all their roles, since each file may bring different ones."""
    kept = [role for role in ROLES[kind] if role in roles or kind == "fraud_reports"]
    return pl.Schema({role: stored_type(role, time_kind) for role in kept})
