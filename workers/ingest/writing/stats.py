"""The figures that describe a dataset, counted over all its parts without loading them."""

import math
from typing import Any

import polars as pl

from app.datasets.roles import DatasetFacts
from app.datasets.schemas import GraphStats, TransactionStats

DISTINCT_PER_PASS = 10_000_000


def count(
    facts: DatasetFacts, rows: pl.LazyFrame, fraud_reports: pl.LazyFrame, skipped_rows: int
) -> GraphStats | TransactionStats:
    def of(role: str, figure: pl.Expr) -> pl.Expr:
        return figure if role in facts.roles else pl.lit(None)

    time = pl.col("time")
    figures = {"rows": pl.len(), "first_time": of("time", time.min()), "last_time": of("time", time.max())}
    if facts.kind == "graph":
        figures["self_loops"] = pl.lit(0) if facts.bipartite else (pl.col("source") == pl.col("target")).sum()
        figures["zero_weights"] = of("weight", (pl.col("weight") == 0).sum())
        figures["negative_weights"] = of("weight", (pl.col("weight") < 0).sum())
    else:
        figures["total_amount"] = of("amount", pl.col("amount").sum().round(6))
    found = rows.select(**figures).collect(engine="streaming").row(0, named=True) | {"skipped_rows": skipped_rows}
    if facts.kind == "graph":
        return GraphStats.model_validate(found | _graph_counts(facts, rows, found["rows"]))
    return TransactionStats.model_validate(found | _transaction_counts(facts, rows, fraud_reports))


def _graph_counts(facts: DatasetFacts, rows: pl.LazyFrame, row_count: int) -> dict[str, Any]:
    ends = [rows.select(node=role) for role in ("source", "target")]
    source, target = pl.col("source").hash(), pl.col("target").hash()
    if not facts.directed and not facts.bipartite:
        source, target = pl.min_horizontal(source, target), pl.max_horizontal(source, target)
    edges = rows.select(*sorted(facts.roles & {"label", "time"}), source=source, target=target)
    return {
        "nodes": sum(map(_distinct, ends)) if facts.bipartite else _distinct(pl.concat(ends)),
        "labels": _distinct(rows.select("label")) if "label" in facts.roles else None,
        "repeated_edges": row_count - _distinct(edges),
    }


def _transaction_counts(facts: DatasetFacts, rows: pl.LazyFrame, fraud_reports: pl.LazyFrame) -> dict[str, Any]:
    # Two merchants may both have a terminal called "1", so a terminal is counted with its merchant.
    terminals = rows.select(sorted(facts.roles & {"merchant", "terminal"})).unique().collect(engine="streaming")
    flagged = [rows.filter("is_fraud").select("card")] if "is_fraud" in facts.roles else []
    return {
        "cards": _distinct(rows.select("card")),
        "merchants": terminals["merchant"].drop_nulls().n_unique() if "merchant" in facts.roles else None,
        "terminals": terminals["terminal"].count() if "terminal" in facts.roles else None,
        "fraud_cards": _distinct(pl.concat([*flagged, fraud_reports.select("card")])),
    }


def _distinct(rows: pl.LazyFrame) -> int:
    """Counts 64-bit hashes, a share of them in each pass, so that memory stays bounded."""
    row = pl.first() if len(rows.collect_schema()) == 1 else pl.struct(pl.all())
    hashes, value = rows.select(value=row.hash()), pl.col("value")
    at_most = _one(rows.select(pl.len()))
    if at_most > DISTINCT_PER_PASS:
        at_most = _one(hashes.select(value.approx_n_unique()))
    passes = math.ceil(at_most / DISTINCT_PER_PASS)
    shares = [hashes] if passes == 1 else [hashes.filter(value % passes == share) for share in range(passes)]
    return sum(_one(share.unique().select(pl.len())) for share in shares)


def _one(figure: pl.LazyFrame) -> int:
    return int(figure.collect(engine="streaming").item())


def has_undated(fraud_reports: pl.LazyFrame) -> bool:
    return bool(fraud_reports.select(pl.col("time").has_nulls()).collect().item())
