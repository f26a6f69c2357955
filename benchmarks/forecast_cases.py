"""The graphs that forecasts are judged on, and a short way to run them."""

from datetime import date, timedelta
from typing import Any

import polars as pl

from app.catalog.tensorcast import TensorCastParams
from app.datasets.roles import DatasetFacts
from benchmarks.harness import shared_path
from workers.algorithms.progress import unreported
from workers.analyses import tensorcast
from workers.analyses.contract import Outcome, Snapshot, resolve_and_run

ROLES = ["source", "target", "time"]
FIRST_COLLEGE_SUNDAY = date(2004, 4, 18)


def venues(with_coauthors: bool = True) -> Snapshot:
    """Who published in which venue in which year."""
    rows, coauthors = (
        pl.read_csv(shared_path(f"data/vis/{name}_year.csv"), new_columns=ROLES)
        for name in ("author_venue", "coauthor")
    )
    return step_graph(rows, step_graph(coauthors, directed=False) if with_coauthors else None, bipartite=True)


def college_messages() -> Snapshot:
    rows = pl.read_csv(
        shared_path("data/collegemsg/CollegeMsg.txt"), separator=" ", has_header=False, new_columns=ROLES
    )
    time = pl.from_epoch("time").dt.replace_time_zone("UTC")
    rows = rows.with_columns(pl.exclude("time").cast(pl.String), time)
    return Snapshot(DatasetFacts("graph", frozenset(ROLES), "instant"), rows.lazy(), pl.LazyFrame())


def college_week(messages: Snapshot, week: int, **params: Any) -> dict[str, float]:
    """The precisions for one week, counted from 1, forecast from the weeks before it."""
    return precisions(run(messages, bucket="week", until=FIRST_COLLEGE_SUNDAY + timedelta(weeks=week - 2), **params))[0]


def run(dataset: Snapshot, **params: Any) -> Outcome:
    context = "context" if dataset.related else None
    return resolve_and_run(tensorcast.run, dataset, TensorCastParams(context=context, **params), unreported)


def precisions(outcome: Outcome) -> list[dict[str, float]]:
    """For each step ahead, each ranking's precision on the rows after `until`."""
    return [check["precision"] for check in outcome.summary["backtest"]["forecast"]]


def step_graph(
    rows: pl.DataFrame, context: Snapshot | None = None, *, directed: bool = True, bipartite: bool = False
) -> Snapshot:
    facts = DatasetFacts("graph", frozenset(ROLES), "step", directed, bipartite)
    return Snapshot(facts, rows.lazy(), pl.LazyFrame(), {"context": context} if context else {})
