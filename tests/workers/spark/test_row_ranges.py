import pickle
from types import SimpleNamespace

import polars as pl

from app.datasets.roles import DatasetFacts
from app.datasets.table import scan_parts
from workers.analyses.contract import Snapshot
from workers.spark.row_ranges import row_ranges


def test_every_range_has_the_columns_of_all_parts(tmp_path):
    core = pl.DataFrame({"card": ["a", "b", "c"], "time": [1, 2, 3], "merchant": "m"})
    files = (str(tmp_path / "first"), str(tmp_path / "second"))
    core.with_columns(declined=True).write_parquet(files[0])
    core.with_columns(chain=pl.lit("x")).write_parquet(files[1])
    facts = DatasetFacts("transactions", frozenset([*core.columns, "chain", "declined"]), "step")
    dataset = Snapshot(facts, scan_parts(files, "transactions", facts), pl.LazyFrame(), files=files)
    cluster = SimpleNamespace(slots=3, partition_rows=2, parallelize=lambda ranges: pickle.loads(pickle.dumps(ranges)))

    assert [each.scan().select("chain", "declined").collect().rows() for each in row_ranges(cluster, dataset)] == [
        [(None, True), (None, True)],
        [(None, True), ("x", None)],
        [("x", None), ("x", None)],
    ]
