import json

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.catalog.faststep import FastStepParams
from tests.graph_runs import comparable, flights, graph_snapshot, one_thread, shuffled
from tests.planted_graphs import disjoint_blocks
from tests.workers.algorithms import faststep_reference as reference
from workers.algorithms.progress import unreported
from workers.analyses import faststep
from workers.analyses.contract import resolve_and_run

BLOCKS = disjoint_blocks([(30, 30), (20, 20), (12, 12)], (400, 400), 0.7, noise=900, shared_nodes=True).rows()
KINDS = [{}, {"directed": False}, {"bipartite": True}, {"directed": False, "bipartite": True}]
every_kind = pytest.mark.parametrize("facts", KINDS, ids=str)


def rows_of(edges):
    return pl.DataFrame(edges, {"source": pl.String, "target": pl.String}, orient="row")


def run(dataset, progress=unreported, **params):
    return resolve_and_run(faststep.run, dataset, FastStepParams(**params), progress)


def served_matrix(outcome, role, ids, rank):
    matrix, position = np.zeros((len(ids), rank)), {name: index for index, name in enumerate(ids)}
    for component, _, name, value in outcome.results["factors"].filter(role=role).rows():
        matrix[position[name], component - 1] = value
    return matrix


def assert_recomputable(dataset, **asked):
    """Derive every figure again from the rows and the served factors alone."""
    outcome, params, facts = run(dataset, **asked), FastStepParams(**asked), dataset.facts
    symmetric, summary = not facts.directed and not facts.bipartite, outcome.summary
    pairs = dataset.rows.select("source", "target").collect().rows()
    ids = [sorted({pair[mode] for pair in pairs}) for mode in range(2)]
    ids = ids if facts.bipartite else [sorted({*ids[0], *ids[1]})] * 2
    edges = {edge for a, b in pairs if a != b for edge in ((a, b), (b, a))} if symmetric else set(pairs)
    roles = ["node", "node"] if symmetric else ["source", "target"]
    sides = [served_matrix(outcome, role, names, params.rank) for role, names in zip(roles, ids, strict=True)]

    cells = np.argwhere(sides[0] @ sides[1].T >= summary["tau"])
    rebuilt = {(ids[0][row], ids[1][column]) for row, column in cells if not symmetric or row != column}
    assert (summary["edges"], summary["errors"]) == (len(edges), len(edges ^ rebuilt))
    assert (summary["missed_edges"], summary["false_edges"]) == (len(edges - rebuilt), len(rebuilt - edges))

    communities, seen = outcome.results["communities"], []
    for component in range(params.rank):
        block = [
            {
                ids[mode][node]: sides[mode][node, component]
                for node in reference.members(sides[mode], sides[1 - mode], component, params.tau)
            }
            for mode in range(2)
        ]
        inside = {(source, target) for source, target in edges if source in block[0] and target in block[1]}
        if component >= len(communities):
            assert not inside or list(map(set, block)) in seen
            continue
        seen.append(list(map(set, block)))
        community = communities.row(component, named=True)
        members, listed = (outcome.results[name].filter(community=component + 1) for name in ("members", "edges"))
        for role, scores in zip(roles, block, strict=True):
            best_first = sorted(scores.items(), key=lambda item: -item[1])
            assert members.filter(role=role).select("id", "score").rows() == best_first
        assert sorted(listed.select("source", "target").rows()) == sorted(inside)
        assert community["edges"] == len(inside) > 0
        assert community["density"] == len(inside) / (len(block[0]) * (len(block[1]) - symmetric))
        assert json.loads(community["details"]) == {"rebuilt_edges": len(inside & rebuilt)}

    assert communities["edges"].is_sorted(descending=True)
    assert (outcome.results["factors"]["value"] > 0).all()
    assert json.loads(json.dumps(summary, allow_nan=False)) == summary
    return outcome


@every_kind
@pytest.mark.parametrize("params", [{"rank": 3}, {"rank": 20, "tau": 100, "max_iterations": 10}, {"tau": 10}], ids=str)
def test_every_figure_follows_from_the_factors(facts, params):
    assert assert_recomputable(graph_snapshot(BLOCKS, **facts), **{"max_iterations": 90} | params).summary[
        "communities"
    ]


@given(
    st.lists(st.tuples(st.sampled_from("abcdé"), st.sampled_from("abcd ")), min_size=1, max_size=25),
    st.sampled_from(KINDS),
    st.integers(1, 8),
)
def test_tiny_graphs_are_described_truly(edges, facts, rank):
    assert_recomputable(graph_snapshot(rows_of(edges), **facts), rank=rank, max_iterations=30)


@every_kind
@pytest.mark.parametrize(
    ("edges", "communities"),
    [
        pytest.param([("a", "b")], 1, id="one edge"),
        pytest.param([("a", "b")] * 50, 1, id="repeats"),
        pytest.param([("a", "b"), ("c", "d"), ("e", "f")], 3, id="disconnected"),
        pytest.param([("hub", str(leaf)) for leaf in range(300)], 1, id="star"),
    ],
)
def test_a_rank_above_the_need_rebuilds_the_graph_exactly(edges, communities, facts):
    summary = assert_recomputable(graph_snapshot(rows_of(edges), **facts)).summary
    assert (summary["errors"], summary["communities"]) == (0, communities)


def test_self_loops_are_cells_only_in_a_directed_graph():
    loops = rows_of([("a", "a"), ("b", "b")])
    directed, undirected = (assert_recomputable(graph_snapshot(loops, directed=each)).summary for each in (True, False))
    assert (directed["edges"], directed["errors"]) == (2, 0)
    assert (undirected["edges"], undirected["errors"], undirected["stopped"]) == (0, 0, "no_edges")


@every_kind
def test_an_empty_period_keeps_the_columns(facts):
    dataset = graph_snapshot(rows_of([("a", "b")]).with_columns(time=pl.lit(1, pl.Int64)), **facts)
    empty, usual = run(dataset, since=2), run(dataset, since=1)
    assert (empty.summary["errors"], empty.summary["stopped"]) == (0, "no_edges")
    for name, frame in usual.results.items():
        assert frame.height > 0
        assert (empty.results[name].height, empty.results[name].schema) == (0, frame.schema)


@pytest.mark.parametrize(
    ("edges", "facts", "shape"),
    [
        ([("hub", str(leaf)) for leaf in range(30)], {"directed": False}, "star_out"),
        ([(str(leaf), "hub") for leaf in range(30)], {}, "star_in"),
        ([(a, b) for a in "abcde" for b in "vwxyz"], {}, "bipartite_core"),
        ([(a, b) for a in "abcde" for b in "abcde"], {"directed": False}, "near_clique"),
        ([(str(a), str(b)) for a in range(1, 40) for b in range(1, 40) if a * b < 80], {"bipartite": True}, "loose"),
    ],
)
def test_shapes_are_named(edges, facts, shape):
    assert run(graph_snapshot(rows_of(edges), **facts), rank=1).results["communities"]["shape"].to_list() == [shape]


@pytest.mark.parametrize("directed", [True, False])
def test_only_the_seed_changes_the_result(directed):
    def result(rows, seed=0):
        return comparable(run(graph_snapshot(rows, directed=directed), seed=seed, max_iterations=40))

    expected = result(BLOCKS)
    with one_thread():
        rows = shuffled(pl.concat([BLOCKS, BLOCKS.head(99)])).with_columns(weight=pl.int_range(pl.len()) - 5.0)
        assert result(rows) == expected
    assert result(BLOCKS, seed=1) != expected


def test_progress_never_falls():
    fractions = []
    outcome = run(graph_snapshot(BLOCKS), lambda fraction, _: fractions.append(fraction), rank=3, tolerance=0.1)
    assert outcome.summary["stopped"] == "converged"
    assert fractions == sorted(fractions)
    assert 0 <= fractions[0] < 0.9 < fractions[-1] <= 1


@pytest.mark.parametrize("phase_to_stop", ["reading", "choosing", "iteration 7", "counting", "listing the members"])
def test_progress_can_stop_the_run(phase_to_stop):
    def progress(_, phase):
        if phase.startswith(phase_to_stop):
            raise InterruptedError

    with pytest.raises(InterruptedError):
        run(graph_snapshot(BLOCKS), progress, max_iterations=10)


def test_flights_fall_into_regions_with_few_errors(shared):
    outcome = assert_recomputable(graph_snapshot(flights(shared).drop("label"), directed=False))
    assert outcome.summary["errors"] <= 22_500
    groups = [set(each["id"]) for each in outcome.results["members"].partition_by("community")]
    regions = [
        {"ATL", "DEN", "MSP"},
        {"CTU", "XIY", "SZX"},
        {"STN", "CRL", "BGY"},
        {"DME", "LED", "SVX"},
        {"BOG", "LIM"},
    ]
    homes = [{index for index, group in enumerate(groups) if region <= group} for region in regions]
    assert all(homes)
    assert len(set.union(*homes)) >= len(regions)
