"""Grades as `score_issuer` does, where a place has several spellings and a chain is named by its stores' stem."""

from typing import Any

import polars as pl

from benchmarks.score_issuer import Truth, score_cases


def folded(name: pl.Expr) -> pl.Expr:
    """Without case, spacing or punctuation."""
    return name.str.to_lowercase().str.replace_all(r"[^\p{L}\p{N}]", "")


def grade(poc_scores: pl.DataFrame, truth: Truth) -> dict[str, Any]:
    known = {name: _with_folded_names(truth[name]) for name in ("breaches", "places")}
    return score_cases(_with_folded_names(poc_scores).iter_rows(named=True), known)


def _with_folded_names(table: pl.DataFrame) -> pl.DataFrame:
    names = {
        "merchant": folded(pl.col("merchant").cast(pl.String)),
        # The stem of `tesco store 2933` may fairly be given with or without its last word.
        "chain": folded(pl.col("chain").cast(pl.String)).str.strip_suffix("store"),
    }
    return table.with_columns(name for column, name in names.items() if column in table.columns)
