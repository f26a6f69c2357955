import json
import math
from collections import Counter

import polars as pl
import pytest

from app.catalog.teracom import TeraComParams
from tests.graph_runs import flights, graph_snapshot, one_thread, pairs
from tests.planted_graphs import uniform_noise
from workers.algorithms.progress import unreported
from workers.analyses import teracom
from workers.analyses.contract import resolve_and_run

CROWDED = uniform_noise(1500, (25, 25, 4, 3)).rows()


def run(dataset, progress=unreported, **params):
    return resolve_and_run(teracom.run, dataset, TeraComParams(**params), progress)


def assert_recomputable(dataset, **asked):
    outcome, facts = run(dataset, **asked), dataset.facts
    roles = ["source", "target", *TeraComParams(**asked).resolve(facts).modes]
    left = set(dataset.rows.select(roles).cast(pl.String).collect().rows())
    undirected = not facts.directed and not facts.bipartite
    left |= {(target, source, *rest) for source, target, *rest in left if undirected}
    assert outcome.summary["edges"] == len(left)
    for community in outcome.results["communities"].to_dicts():
        members, listed = (outcome.results[name].filter(community=community["rank"]) for name in ("members", "edges"))
        edges = listed.select(roles).rows()
        assert set(edges) <= left
        assert not undirected or {(target, source, *rest) for source, target, *rest in edges} == set(edges)
        left -= set(edges)
        for role in roles:
            scores = dict(members.filter(role=role).select("id", "score").rows())
            assert scores == Counter(listed[role])
            assert list(scores.values()) == sorted(scores.values(), reverse=True)
        assert community["edges"] == len(set(edges)) == len(edges)
        assert community["density"] == pytest.approx(len(edges) / math.prod(listed[role].n_unique() for role in roles))
    assert outcome.summary["covered_edges"] == outcome.summary["edges"] - len(left)
    json.dumps(outcome.summary, allow_nan=False)
    return outcome


@pytest.mark.parametrize(
    "facts", [{}, {"directed": False}, {"bipartite": True}, {"bipartite": True, "directed": False}]
)
@pytest.mark.parametrize("modes", [None, [], ["label", "time"]])
def test_every_figure_follows_from_the_edges(facts, modes):
    outcome = assert_recomputable(graph_snapshot(CROWDED, **facts), modes=modes, max_communities=2)
    assert (outcome.summary["communities"], outcome.summary["stopped"]) == (2, "max_communities")


@pytest.mark.parametrize(
    ("text", "directed", "sizes"),
    [
        ("ab", True, [1]),
        ("ab ab ab", False, [2]),
        ("aa bb", True, [1, 1]),
        ("ab ac ad xy", True, [3, 1]),
        ("ab ac ad ae", False, [8]),
        ("ab bc ca xy yz zx", False, [6, 6]),
    ],
)
def test_awkward_graphs_come_apart_into_their_pieces(text, directed, sizes):
    outcome = assert_recomputable(graph_snapshot(pairs(text), directed=directed))
    assert (outcome.results["communities"]["edges"].to_list(), outcome.summary["stopped"]) == (sizes, "no_edges_left")


@pytest.mark.parametrize(
    ("asked", "stopped"), [({"since": 99}, "no_edges_left"), ({"threshold": 1000}, "no_edge_reaches_threshold")]
)
def test_finding_nothing_gives_empty_lists_and_the_reason(asked, stopped):
    outcome, usual = run(graph_snapshot(CROWDED), **asked), run(graph_snapshot(CROWDED))
    assert outcome.summary["stopped"] == stopped
    for name, frame in outcome.results.items():
        assert (frame.height, frame.schema) == (0, usual.results[name].schema)


def test_a_lower_threshold_gives_a_larger_community():
    low, usual = (run(graph_snapshot(CROWDED), threshold=each).results["communities"]["edges"][0] for each in (0.5, 1))
    assert low > 2 * usual


def test_row_order_repeats_and_threads_change_nothing():
    expected = run(graph_snapshot(CROWDED)).results
    with one_thread():
        results = run(
            graph_snapshot(pl.concat([CROWDED, CROWDED.head(99)]).sample(fraction=1, shuffle=True, seed=1))
        ).results
    assert all(results[name].equals(frame) for name, frame in expected.items())


def test_progress_rises_and_is_reported_at_every_sweep():
    fractions = []
    outcome = run(graph_snapshot(CROWDED), lambda fraction, _: fractions.append(round(fraction, 9)))
    assert fractions == sorted(fractions)
    assert len(fractions) > outcome.summary["sweeps"] == 200


@pytest.mark.parametrize("seed", range(3))
def test_openflights_falls_into_its_markets(shared, seed):
    tops = [json.loads(top) for top in run(graph_snapshot(flights(shared)), seed=seed).results["communities"]["top"]]
    markets = [("source", hubs) for hubs in ("ATL ORD", "PEK CAN", "DEL BOM", "GRU BSB", "SYD MEL")]
    markets += [("label", airlines) for airlines in ("FR U2", "LH SK")]
    ranks = [[set(ids.split()) <= set(top[role]) for top in tops].index(True) for role, ids in markets]
    assert len(set(ranks)) == len(markets)
