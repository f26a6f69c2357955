"""A cluster within the test's process, and the comparison of its results with the local engine's."""

import pickle
from dataclasses import replace

import polars as pl
from polars.testing import assert_frame_equal

from workers.spark.cluster import Partitions

_SHARED = {}


def sent(value):
    return pickle.loads(pickle.dumps(value))


class FakeBroadcast:
    def __init__(self, value):
        self._key = id(self)
        _SHARED[self._key] = pickle.dumps(value)

    @property
    def value(self):
        return pickle.loads(_SHARED[self._key])

    def destroy(self):
        del _SHARED[self._key]


class FakePartitions(Partitions):
    def __init__(self, cluster, count, compute, depth=0):
        self.cluster, self.count, self._compute, self.depth = cluster, count, compute, depth
        cluster.deepest_lineage = max(cluster.deepest_lineage, depth)

    def values(self):
        if self not in self.cluster.cache:
            return sent(self._compute())
        if self.cluster.cache[self] is None:
            self.cluster.cache[self] = self._compute()
        return sent(self.cluster.cache[self])

    def map(self, function):
        function = sent(function)
        return FakePartitions(self.cluster, self.count, lambda: list(map(function, self.values())), self.depth + 1)

    def shuffle(self, split, merge, count):
        split, merge = sent((split, merge))

        def compute():
            letters = [letter for number, value in enumerate(self.values()) for letter in split(number, value)]
            return [merge(sent([piece for to, piece in letters if to == address])) for address in range(count)]

        return FakePartitions(self.cluster, count, compute, self.depth + 1)

    def persist(self):
        self.cluster.cache[self] = None
        return self

    def release(self):
        self.cluster.cache.pop(self, None)

    def collect(self, numbers=None):
        self.cluster.jobs += 1
        if self.cluster.forgetful:
            self.cluster.cache = dict.fromkeys(self.cluster.cache)
        values = self.values()
        return values if numbers is None else [values[number] for number in numbers]


class FakeCluster:
    """All that would cross the network is pickled. If `forgetful`, every cache is lost before each job."""

    def __init__(self, slots=3, partition_rows=10**6, forgetful=False):
        self.slots, self.partition_rows, self.forgetful = slots, partition_rows, forgetful
        self.cache, self.shared, self.fractions = {}, [], []
        self.jobs = self.deepest_lineage = 0

    def report(self, fraction, phase):
        self.fractions.append(round(fraction, 9))

    def parallelize(self, values):
        return FakePartitions(self, len(values), lambda: list(values))

    def broadcast(self, value):
        self.shared.append(FakeBroadcast(value))
        return self.shared[-1]

    @property
    def still_shared(self):
        return sum(id(each) in _SHARED for each in self.shared)


def stored(dataset, folder, parts=3):
    """The dataset as Parquet files of unequal length, with several row groups."""
    rows = dataset.rows.collect()
    bounds = [rows.height * number**2 // parts**2 for number in range(parts + 1)]
    files = tuple(str(folder / f"{number}.parquet") for number in range(parts))
    for number, file in enumerate(files):
        rows[bounds[number] : bounds[number + 1]].write_parquet(file, row_group_size=max(1, rows.height // 7))
    return replace(dataset, rows=pl.scan_parquet(files), files=files)


def assert_same(outcome, local, exactly=True):
    assert outcome.summary | {"seconds": None} == local.summary | {"seconds": None}
    assert outcome.summary["seconds"].keys() == local.summary["seconds"].keys()
    results = outcome.results
    assert results.keys() == local.results.keys()
    for name, expected in local.results.items():
        assert_frame_equal(results[name], expected, check_exact=exactly, rel_tol=1e-9, abs_tol=0)
