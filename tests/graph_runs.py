"""What tests of the adapters that decompose a graph have in common."""

from contextlib import contextmanager

import numba
import polars as pl

from app.datasets.roles import DatasetFacts
from workers.analyses.contract import Snapshot


def graph_snapshot(rows, context=None, **facts):
    time_kind = None if "time" not in rows else "step" if rows["time"].dtype == pl.Int64 else "instant"
    facts = DatasetFacts("graph", frozenset(rows.columns), time_kind, **facts)
    return Snapshot(facts, rows.lazy(), pl.LazyFrame(), {"context": context} if context else {})


def shuffled(rows):
    return rows.sample(fraction=1, shuffle=True, seed=1)


def comparable(outcome):
    return outcome.summary | {"seconds": None}, {name: frame.rows() for name, frame in outcome.results.items()}


@contextmanager
def one_thread():
    threads = numba.get_num_threads()
    numba.set_num_threads(1)
    try:
        yield
    finally:
        numba.set_num_threads(threads)
