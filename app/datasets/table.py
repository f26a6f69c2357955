"""The stored form of a dataset's rows: one Parquet file per part, one column per role."""

from collections.abc import Container, Sequence

import polars as pl

from app.core.storage import scan_parquet
from app.datasets.roles import ROLE_BY_NAME, ROLES, DatasetFacts, TableKind, TimeKind, ValueType

INSTANT = pl.Datetime("us", "UTC")
STORED_TYPES: dict[ValueType, pl.DataType] = {
    "id": pl.String(),
    "time": INSTANT,
    "number": pl.Float64(),
    "flag": pl.Boolean(),
    "response": pl.Boolean(),
}


def stored_type(role: str, time_kind: TimeKind | None) -> pl.DataType:
    value_type = ROLE_BY_NAME[role].type
    return pl.Int64() if value_type == "time" and time_kind == "step" else STORED_TYPES[value_type]


def stored_schema(kind: TableKind, roles: Container[str], time_kind: TimeKind | None) -> pl.Schema:
    """Fraud reports are stored with all their roles, since each file may bring different ones."""
    kept = [role for role in ROLES[kind] if role in roles or kind == "fraud_reports"]
    return pl.Schema({role: stored_type(role, time_kind) for role in kept})


def scan_parts(files: Sequence[str], kind: TableKind, facts: DatasetFacts) -> pl.LazyFrame:
    """The files of any number of parts as one table. A column is null in the rows of a part that lacks it."""
    schema = stored_schema(kind, facts.roles, facts.time_kind)
    return scan_parquet(files, schema) if files else pl.LazyFrame(schema=schema)
