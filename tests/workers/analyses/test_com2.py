import json
from collections import Counter
from datetime import UTC, datetime, timedelta

import numba
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.catalog.com2 import Com2Params
from app.datasets.roles import DatasetFacts
from tests import graph_runs
from tests.planted_graphs import ROLES, blocks_in, disjoint_blocks, uniform_noise
from tests.workers.algorithms import com2_reference as reference
from workers.algorithms.progress import unreported
from workers.analyses import coded_graph, com2
from workers.analyses.contract import Snapshot, resolve_and_run

MONDAY = datetime(2025, 1, 6, 9, 30, tzinfo=UTC)
CROWDED = uniform_noise(1500, (25, 25, 4, 3)).rows()


def snapshot(rows, **facts):
    time_kind = None if "time" not in rows else "step" if rows["time"].dtype == pl.Int64 else "instant"
    return Snapshot(DatasetFacts("graph", frozenset(rows.columns), time_kind, **facts), rows.lazy(), pl.LazyFrame())


def run(dataset, progress=unreported, **params):
    return resolve_and_run(com2.run, dataset, Com2Params(**params), progress)


def assert_recomputable(dataset, **asked):
    """Derive every figure again from the rows and the members alone."""
    outcome, params, facts = run(dataset, **asked), Com2Params(**asked).resolve(dataset.facts), dataset.facts
    shared_nodes, roles = params.node_sets == "shared", ["source", "target", *params.modes]
    left = set(dataset.rows.select(roles).cast(pl.String).collect().rows())
    ids = [{edge[mode] for edge in left} for mode in range(len(roles))]
    if not facts.bipartite:
        ids[0] = ids[1] = ids[0] | ids[1]
        left |= set() if facts.directed else {(target, source, *rest) for source, target, *rest in left}
    left = {edge for edge in left if not shared_nodes or edge[0] != edge[1]}
    dimensions = list(map(len, ids))
    assert outcome.summary["dimensions"] == dict(zip(roles, dimensions, strict=True))
    assert outcome.summary["edges"] == len(left)

    member_roles = ["node", "node", *roles[2:]] if shared_nodes else roles
    communities = outcome.results["communities"]
    for rank, community in enumerate(communities.to_dicts(), 1):
        members, listed = (outcome.results[name].filter(community=rank) for name in ("members", "edges"))
        by_role = {role: dict(members.filter(role=role).select("id", "score").rows()) for role in member_roles}
        block = [by_role[role] for role in member_roles]
        sizes, edges = list(map(len, block)), reference.edges_within(block, left)
        left -= edges
        bits = reference.bits_saved(sizes, len(edges), dimensions, shared_nodes, params.cost == "local")
        assert sorted(listed.select(roles).rows()) == sorted(edges)
        assert (community["rank"], community["edges"]) == (rank, len(edges))
        assert len(edges) >= params.min_edges
        assert 0 < community["bits_saved"] == pytest.approx(bits)
        assert community["density"] == pytest.approx(len(edges) / reference.count_cells(sizes, shared_nodes))
        assert community["size"] == (sum(sizes[:2]) if facts.bipartite else len({*block[0], *block[1]}))
        assert json.loads(community["sizes"]) == {role: len(scores) for role, scores in by_role.items()}
        assert json.loads(community["top"]) == {role: list(scores)[:10] for role, scores in by_role.items()}
        ends = Counter(end for edge in edges for end in zip(member_roles, edge, strict=True))
        for role, scores in by_role.items():
            assert list(scores.values()) == sorted(scores.values(), reverse=True)
            assert scores == {member: ends[role, member] for member in scores}

    assert communities["bits_saved"].is_sorted(descending=True)
    assert outcome.results["members"]["community"].is_sorted()
    assert outcome.results["edges"]["community"].is_sorted()
    assert outcome.summary["bits_saved"] == pytest.approx(communities["bits_saved"].sum())
    assert json.loads(json.dumps(outcome.summary, allow_nan=False)) == outcome.summary
    return outcome


@pytest.mark.parametrize("modes", [[], ["label"], ["time"], ["label", "time"]])
@pytest.mark.parametrize(
    ("facts", "params"),
    [
        ({}, {}),
        ({}, {"node_sets": "shared"}),
        ({}, {"cost": "global"}),
        ({"directed": False}, {}),
        ({"directed": False}, {"node_sets": "separate"}),
        ({"directed": False, "bipartite": True}, {}),
    ],
)
def test_every_figure_follows_from_the_members(facts, params, modes):
    outcome = assert_recomputable(snapshot(CROWDED, **facts), modes=modes, max_communities=4, min_edges=5, **params)
    assert outcome.summary["communities"] > 0


@given(
    st.lists(st.tuples(st.sampled_from("abcdé"), st.sampled_from("abcd "), st.sampled_from("xyz")), max_size=50),
    st.booleans(),
    st.sampled_from(["shared", "separate"]),
)
def test_tiny_graphs_are_described_truly(edges, directed, node_sets):
    rows = pl.DataFrame(edges, dict.fromkeys(ROLES[:3], pl.String), orient="row")
    assert_recomputable(snapshot(rows, directed=directed), node_sets=node_sets, min_edges=2, max_communities=None)


@pytest.mark.parametrize("node_sets", ["shared", "separate"])
@pytest.mark.parametrize(
    ("edges", "period"),
    [
        pytest.param([("a", "b", MONDAY)], {}, id="one edge"),
        pytest.param([(str(node), str(node), MONDAY) for node in range(30)], {}, id="self-loops"),
        pytest.param([("a", str(node), MONDAY) for node in range(30)], {"since": "2030-01-01"}, id="empty period"),
    ],
)
def test_an_empty_result_keeps_its_columns(edges, period, node_sets):
    rows = pl.DataFrame(edges, ["source", "target", "time"], orient="row")
    outcome, usual = run(snapshot(rows), node_sets=node_sets, **period), run(snapshot(CROWDED), max_communities=1)
    assert (outcome.summary["communities"], outcome.summary["active_communities"]) == (0, [])
    for name, frame in outcome.results.items():
        assert (frame.height, frame.schema) == (0, usual.results[name].schema)


def test_row_order_repeats_weights_and_threads_change_nothing():
    expected = run(snapshot(CROWDED), max_communities=10).results
    rows = pl.concat([CROWDED, CROWDED.head(99)]).sample(fraction=1, shuffle=True, seed=1)
    threads = numba.get_num_threads()
    numba.set_num_threads(1)
    try:
        results = run(snapshot(rows.with_columns(weight=pl.int_range(pl.len()) - 5.0)), max_communities=10).results
    finally:
        numba.set_num_threads(threads)
    assert all(results[name].equals(frame) for name, frame in expected.items())


@pytest.mark.parametrize("bipartite", [False, True])
def test_rows_coded_in_many_batches_read_back_the_same(bipartite, monkeypatch):
    monkeypatch.setattr(coded_graph, "ROWS_PER_BATCH", 300)
    rows = (
        uniform_noise(5000, (3000, 9000, 40, 500)).rows().with_columns(label="a rather long label " + pl.col("label"))
    )
    dataset = snapshot(rows, bipartite=bipartite)
    graph = coded_graph.code_graph(dataset.rows, dataset.facts, ROLES[2:], None, unreported)
    decoded = pl.DataFrame({role: graph.ids[role].gather(graph.edges[:, mode]) for mode, role in enumerate(ROLES)})
    assert decoded.equals(rows.cast(pl.String))
    targets = {*rows["target"]} if bipartite else {*rows["source"], *rows["target"]}
    assert graph.ids["target"].to_list() == sorted(targets)


def test_planted_blocks_come_back_by_their_ids():
    planted = disjoint_blocks([(8, 8, 4, 4)] * 3, (500, 500, 20, 14), 0.6, noise=3000)
    assert set(blocks_in(run(snapshot(planted.rows())).results["members"])) == set(planted.blocks)


def weekly_calls():
    """One caller rings twenty people on four Mondays, and somebody else calls on every day."""
    calls = [("hub", f"leaf {leaf}", MONDAY + timedelta(weeks=week)) for leaf in range(20) for week in range(4)]
    calls += [(f"from {day}", f"to {day}", MONDAY + timedelta(days=day)) for day in range(28)]
    return snapshot(pl.DataFrame(calls, ["source", "target", "time"], orient="row"))


@pytest.mark.parametrize(
    ("bucket", "pattern", "period", "first", "last"),
    [
        ("hour", "periodic", 168, "2025-01-06T09:00:00Z", "2025-01-27T09:00:00Z"),
        (None, "periodic", 7, "2025-01-06", "2025-01-27"),
        ("week", "steady", None, "2025-01-06", "2025-01-27"),
        ("month", "burst", None, "2025-01-01", "2025-01-01"),
        ("year", "steady", None, "2025-01-01", "2025-01-01"),
    ],
)
def test_times_are_named_by_their_buckets(bucket, pattern, period, first, last):
    outcome = run(weekly_calls(), bucket=bucket)
    [(shape, details)] = outcome.results["communities"].select("shape", "details").rows()
    assert shape == "star_out"
    assert json.loads(details) == {"time_pattern": pattern, "period": period, "first_time": first, "last_time": last}
    times = outcome.results["members"].filter(role="time")["id"].sort()
    assert outcome.summary["active_communities"] == [{"time": time, "communities": 1} for time in times]
    assert outcome.results["edges"]["label"].is_null().all()


def test_the_period_applies_even_when_time_is_no_mode():
    assert run(weekly_calls(), modes=[], since="2025-01-27").summary["communities"] == 1
    assert run(weekly_calls(), modes=[], since="2025-01-28").summary["communities"] == 0


def test_progress_never_falls():
    fractions = []
    run(snapshot(CROWDED), lambda fraction, _: fractions.append(fraction), max_communities=10)
    assert fractions == sorted(fractions)
    assert 0 <= fractions[0] < 0.9 < fractions[-1] <= 1


@pytest.mark.parametrize("phase_to_stop", ["reading", "indexing", "community 3", "ranking"])
def test_progress_can_stop_the_run(phase_to_stop):
    def progress(_, phase):
        if phase.startswith(phase_to_stop):
            raise InterruptedError

    with pytest.raises(InterruptedError):
        run(snapshot(CROWDED), progress, max_communities=10)


@pytest.fixture(scope="module")
def flights(shared):
    return snapshot(graph_runs.flights(shared))


def test_flights_with_shared_airports_show_the_competing_carriers(flights):
    outcome = assert_recomputable(flights, node_sets="shared", max_communities=50)
    assert outcome.summary["communities"] == 50
    assert outcome.summary["bits_saved"] >= 230_000
    airports = {
        frozenset(json.loads(top)["label"]): size
        for top, size in outcome.results["communities"].head(5).select("top", "size").rows()
    }
    assert frozenset({"CA", "CZ", "MU", "ZH"}) in airports
    assert frozenset({"AA", "DL", "UA", "US"}) in airports
    assert airports[frozenset({"FR"})] >= 40


def test_flights_with_separate_airports(flights):
    assert assert_recomputable(flights, max_communities=50).summary["bits_saved"] >= 350_000
