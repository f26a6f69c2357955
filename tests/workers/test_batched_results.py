import numpy as np
import polars as pl
import pytest

from app.catalog.shared.graphs import EDGES
from app.core.storage import FORMAT_VERSION
from app.results import writing
from workers.analyses import community_results
from workers.analyses.coded_graph import CodedGraph

IDS = pl.Series(list("abcdefgh"))
GRAPH = CodedGraph({"source": IDS, "target": IDS}, np.empty((0, 2), np.uint32), bipartite=False, calendar=None)


@pytest.mark.parametrize("sizes", [[], [0], [3], [1, 1, 0, 8, 2, 1]])
def test_edges_are_stored_in_order_whatever_the_batches(tmp_path, monkeypatch, sizes):
    monkeypatch.setattr(community_results, "BATCH_ROWS", 3)
    runs = [
        (rank, np.random.default_rng(rank).integers(0, 8, (size, 2), np.uint32)) for rank, size in enumerate(sizes, 1)
    ]
    batches = list(community_results.named_edges(runs, GRAPH))
    path = tmp_path / "edges"

    assert writing.write_file(path, EDGES, batches, checkpoint=lambda: None) == sum(sizes)
    expected = [(rank, IDS[source], IDS[target]) for rank, edges in runs for source, target in edges.tolist()]
    stored = pl.read_parquet(path)
    assert stored.select("community", "source", "target").rows() == expected
    assert stored["position"].to_list() == list(range(1, sum(sizes) + 1))
    assert max(map(len, batches)) < 2 * 3
    assert FORMAT_VERSION.items() <= pl.read_parquet_metadata(path).items()
