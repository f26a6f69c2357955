"""Small graphs as datasets, for the tests of the community adapters."""

from contextlib import contextmanager

import numba
import polars as pl

from app.datasets.roles import DatasetFacts
from workers.analyses.contract import Snapshot


def snapshot(rows, related=None, **facts):
    facts = DatasetFacts("graph", frozenset(rows.columns), "step" if "time" in rows else None, **facts)
    return Snapshot(facts, rows.lazy(), pl.LazyFrame(), related or {})


def pairs(text):
    """Rows from words of two letters, such as "ab bc"."""
    return pl.DataFrame([tuple(word) for word in text.split()], ["source", "target"], orient="row")


def flights(shared):
    routes = pl.read_csv(shared("data/openflights/routes.dat"), has_header=False, infer_schema=False)
    return routes.select(source=pl.nth(2), target=pl.nth(4), label=pl.nth(0))


@contextmanager
def one_thread():
    threads = numba.get_num_threads()
    numba.set_num_threads(1)
    try:
        yield
    finally:
        numba.set_num_threads(threads)
