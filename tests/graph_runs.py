"""What tests of the graph adapters have in common."""

from contextlib import contextmanager

import numba
import polars as pl

from app.datasets.roles import DatasetFacts
from workers.analyses.contract import Snapshot


def graph_snapshot(rows, context=None, memberships=None, **facts):
    time_kind = None if "time" not in rows else "step" if rows["time"].dtype == pl.Int64 else "instant"
    facts = DatasetFacts("graph", frozenset(rows.columns), time_kind, **facts)
    related = {name: each for name, each in {"context": context, "memberships": memberships}.items() if each}
    return Snapshot(facts, rows.lazy(), pl.LazyFrame(), related)


def pairs(text):
    """Rows from words of two letters, such as "ab bc"."""
    return pl.DataFrame([tuple(word) for word in text.split()], ["source", "target"], orient="row")


def flights(shared):
    routes = pl.read_csv(shared("data/openflights/routes.dat"), has_header=False, infer_schema=False)
    return routes.select(source=pl.nth(2), target=pl.nth(4), label=pl.nth(0))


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
