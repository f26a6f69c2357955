from datetime import UTC, datetime

import polars as pl
import pytest

from app.catalog.teracom import TeraComParams
from tests.graph_runs import flights, graph_snapshot, pairs
from tests.planted_graphs import disjoint_blocks, uniform_noise
from tests.workers.spark.fake_cluster import FakeCluster, assert_same, stored
from workers.algorithms.progress import unreported
from workers.analyses import teracom as local
from workers.spark import edge_spool, teracom
from workers.spark.edge_partitions import read_edges

CROWDED = uniform_noise(1500, (25, 25, 4, 30)).rows().with_columns(weight=pl.int_range(pl.len()) / 7)
DATED = CROWDED.with_columns(time=pl.lit(datetime(2025, 1, 1, tzinfo=UTC)) + pl.duration(hours=31 * pl.col("time")))
BLOCKS = disjoint_blocks([(side, side, 3) for side in (12, 11, 10, 9, 8)], (90, 90, 20), 0.6, noise=3).rows()


@pytest.fixture
def compare(tmp_path):
    def compare(rows, facts=None, cluster=None, **asked):
        dataset = stored(graph_snapshot(rows, **facts or {}), tmp_path)
        params = TeraComParams(**{"max_communities": 3} | asked).resolve(dataset.facts)
        outcome = teracom.run_on(cluster or FakeCluster(), dataset, params)
        assert_same(outcome, local.run(dataset, params, unreported))
        return outcome.summary

    return compare


@pytest.mark.parametrize(
    "facts", [{}, {"directed": False}, {"bipartite": True}, {"bipartite": True, "directed": False}], ids=str
)
@pytest.mark.parametrize("modes", [None, [], ["label", "time"]], ids=str)
def test_every_kind_of_graph_gives_the_local_result(compare, facts, modes):
    assert compare(pl.concat([CROWDED, CROWDED.head(99)]), facts, modes=modes)["communities"] == 3


@pytest.mark.parametrize(
    ("rows", "asked"),
    [
        (CROWDED, {"since": 5, "until": 20, "seed": 7, "threshold": 0.9, "iterations": 3}),
        (DATED, {"modes": ["time"], "bucket": "week", "since": "2025-01-04"}),
        (DATED, {"modes": ["label", "time"], "bucket": "hour", "until": "2025-01-20"}),
    ],
)
def test_periods_and_buckets_give_the_local_result(compare, rows, asked):
    assert compare(rows, **asked)["communities"] == 3


@pytest.mark.parametrize("modes", [None, []], ids=str)
def test_parts_that_fade_give_the_local_result(compare, modes):
    assert compare(BLOCKS, modes=modes, max_communities=6)["communities"] == 6


@pytest.mark.parametrize("text", ["ab", "aa bb", "ab ac ad xy", "ab bc ca xy yz zx"])
@pytest.mark.parametrize("directed", [True, False])
def test_graphs_that_leave_partitions_empty_give_the_local_result(compare, text, directed):
    assert compare(pairs(text), {"directed": directed}, max_communities=9)["stopped"] == "no_edges_left"


@pytest.mark.parametrize("asked", [{"since": 99}, {"threshold": 1000}], ids=str)
def test_finding_nothing_gives_the_local_result(compare, asked):
    assert compare(CROWDED, **asked)["communities"] == 0


def test_openflights_gives_the_local_result(compare, shared):
    assert compare(flights(shared), max_communities=10)["communities"] == 10


def test_many_partitions_and_batches_change_nothing(compare, monkeypatch):
    monkeypatch.setattr(edge_spool, "BATCH_ROWS", 5)
    assert compare(CROWDED, cluster=FakeCluster(partition_rows=22), iterations=1)["communities"] == 3


def test_lost_partitions_are_computed_again_at_any_moment(compare):
    assert compare(CROWDED, cluster=FakeCluster(forgetful=True), iterations=2)["communities"] == 3


def test_a_sweep_is_one_job_for_each_mode_and_leaves_nothing_behind(compare):
    short, long = FakeCluster(), FakeCluster()
    compare(CROWDED, cluster=short, iterations=2, max_communities=1)
    compare(CROWDED, cluster=long, iterations=2, max_communities=4)

    assert long.jobs - short.jobs == 3 * (2 * 3 + 1)
    assert long.deepest_lineage == short.deepest_lineage
    assert (long.cache, long.still_shared) == ({}, 1)  # The ids, which go with the session.
    assert long.fractions == sorted(long.fractions)


def test_scores_that_have_stopped_changing_cost_no_more_jobs(compare):
    cluster = FakeCluster()
    assert compare(pairs("ab ac ad"), cluster=cluster, iterations=1000)["sweeps"] == 1000
    assert cluster.jobs < 20


def test_a_hub_is_spread_over_the_partitions(tmp_path):
    star = pl.DataFrame({"source": "hub", "target": [str(leaf) for leaf in range(3000)]})
    graph, partitions = read_edges(FakeCluster(), stored(graph_snapshot(star), tmp_path), TeraComParams(), unreported)

    assert len(graph.edges) == 0
    assert partitions.map(len).collect() == pytest.approx([1000] * 3, rel=0.25)
