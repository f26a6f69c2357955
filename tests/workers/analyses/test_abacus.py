import json
from collections import Counter, defaultdict
from datetime import UTC, datetime
from itertools import combinations

import numba
import polars as pl
import pytest

from app.catalog.abacus import AbacusParams
from app.core.errors import InvalidRequestError
from app.datasets.roles import DatasetFacts
from benchmarks import bench_abacus
from tests.planted_graphs import blocks_in, disjoint_blocks, uniform_noise
from tests.workers.algorithms import abacus_reference as reference
from workers.algorithms.progress import unreported
from workers.analyses import abacus
from workers.analyses.contract import Snapshot, resolve_and_run

SPARSE = uniform_noise(260, (40, 40, 6)).rows()


def table(rows, *extra):
    return pl.DataFrame(list(rows), ["source", "target", "label", *extra], orient="row")


def cliques(*groups, layers="xy"):
    return table((*pair, layer) for group in groups for pair in combinations(group, 2) for layer in layers)


def run(rows, memberships=None, progress=unreported, **params):
    time_kind = None if "time" not in rows else "step" if rows["time"].dtype == pl.Int64 else "instant"
    related = {}
    if memberships is not None:
        facts = DatasetFacts("graph", frozenset(memberships.columns), bipartite=True)
        related["memberships"], params["memberships"] = Snapshot(facts, memberships.lazy(), pl.LazyFrame()), "id"
    dataset = Snapshot(DatasetFacts("graph", frozenset(rows.columns), time_kind), rows.lazy(), pl.LazyFrame(), related)
    outcome = resolve_and_run(abacus.run, dataset, AbacusParams(**params), progress)
    json.dumps(outcome.summary, allow_nan=False)
    return outcome


def members_of(outcome, role="node"):
    members = outcome.results["members"].filter(role=role).group_by("community", maintain_order=True).agg("id")
    return [frozenset(ids) for ids in members["id"].to_list()]


def items_of(outcome):
    details = map(json.loads, outcome.results["communities"]["details"])
    return [frozenset((item["layer"], item["community"]) for item in each["items"]) for each in details]


def spelled(outcome, role="node"):
    return ["".join(sorted(ids)) for ids in members_of(outcome, role)]


@pytest.mark.parametrize("params", [{}, {"detector": "leiden", "min_layers": 1}, {"collapse": True}], ids=str)
def test_every_figure_follows_from_the_rows_and_the_members(params):
    outcome = run(SPARSE, max_communities=60, **params)
    graph = {(*sorted(ends), layer) for *ends, layer in SPARSE.rows() if ends[0] != ends[1]}
    assert outcome.summary["edges"] == len(graph)
    communities = outcome.results["communities"].to_dicts()
    assert communities
    for community, nodes, layers in zip(communities, members_of(outcome), members_of(outcome, "label"), strict=True):
        members, listed = (outcome.results[name].filter(community=community["rank"]) for name in ("members", "edges"))
        edges = sorted(edge for edge in graph if {*edge[:2]} <= nodes and edge[2] in layers)
        details = json.loads(community["details"])
        assert sorted(listed.select("source", "target", "label").rows()) == edges
        assert (community["edges"], community["size"], details["support"]) == (len(edges), len(nodes), len(nodes))
        possible = len(layers) * len(nodes) * (len(nodes) - 1) / 2
        assert community["density"] == details["mcd"] == pytest.approx(len(edges) / possible)
        assert {item["layer"] for item in details["items"]} == (set() if "collapse" in params else layers)
        for role, columns in (("node", (0, 1)), ("label", (2,))):
            ids, scores = members.filter(role=role).select("id", "score").to_dict(as_series=False).values()
            counts = Counter(edge[column] for edge in edges for column in columns)
            assert scores == [counts[each] for each in ids] == sorted(scores, reverse=True)
            assert json.loads(community["top"])[role] == ids[:10]
    neighbours = reference.direct_neighbours(members_of(outcome))
    assert outcome.results["lattice"].rows() == [(parent + 1, child + 1) for parent, child in neighbours]


def test_a_clique_in_thirty_layers_is_one_community():
    outcome = run(cliques([f"n{node}" for node in range(40)], layers=[f"l{layer}" for layer in range(30)]))
    assert (outcome.summary["found"], outcome.summary["truncated"]) == (1, False)
    assert outcome.results["communities"].select("edges", "density", "shape").rows() == [(23_400, 1, "near_clique")]


@pytest.mark.parametrize("detector", ["label_propagation", "leiden"])
@pytest.mark.parametrize("collapse", [False, True])
def test_planted_groups_are_found_with_their_layers(detector, collapse):
    # Every layer has two groups or more, since modularity tends to split a group that is alone.
    planted = disjoint_blocks([(12, 12, 4), (10, 10, 4), (8, 8, 2)], (100, 100, 4), 0.8, shared_nodes=True)
    assert blocks_in(run(planted.rows(), detector=detector, collapse=collapse).results["members"]) == planted.blocks


def test_supplied_memberships_may_overlap_and_equal_brute_force():
    memberships, transactions = uniform_noise(70, (10, 3, 4)).rows(), defaultdict(set)
    for node, group, layer in memberships.rows():
        transactions[node].add((layer, group))
    outcome = run(SPARSE, memberships)
    assert dict(zip(items_of(outcome), members_of(outcome), strict=True)) == reference.closed_sets(transactions)
    assert any(len(items) > len(dict(items)) for items in items_of(outcome))
    assert outcome.summary["warnings"] == []


def test_memberships_that_match_nothing_are_reported():
    known = [(node, "g", layer) for node in "ab" for layer in "xy"]
    outcome = run(cliques("abc"), table([*known, ("stranger", "g", "x"), ("a", "g", "elsewhere")]))
    assert spelled(outcome) == ["ab"]
    assert [warning.split()[-1] for warning in outcome.summary["warnings"]] == ["stranger.", "elsewhere."]
    with pytest.raises(InvalidRequestError, match="memberships"):
        run(cliques("abc"), table([("g", "a", "x")]))


@pytest.mark.parametrize("collapse", [False, True])
def test_layers_can_be_required_and_excluded(collapse):
    rows = pl.concat([cliques("abc", layers="xyz"), cliques("def", layers="xy"), cliques("gh", layers="yz")])
    assert spelled(run(rows, collapse=collapse)) == ["abc", "def", "gh"]
    assert spelled(run(rows, collapse=collapse, require_layers=["z"])) == ["abc", "gh"]
    assert spelled(run(rows, collapse=collapse, min_layers=3)) == ["abc"]
    assert spelled(run(rows, collapse=collapse, min_support=3)) == ["abc", "def"]
    excluded = run(rows, collapse=collapse, exclude_layers=["z", "typo"])
    assert (spelled(excluded), spelled(excluded, "label")) == (["abc", "def"], ["xy", "xy"])
    assert "typo" in excluded.summary["warnings"][0]
    truncated = run(rows, collapse=collapse, max_communities=1).summary
    assert (truncated["communities"], truncated["found"], truncated["truncated"]) == (1, 3, True)
    with pytest.raises(InvalidRequestError, match="typo"):
        run(rows, collapse=collapse, require_layers=["typo"])


def test_nodes_that_never_meet_can_form_a_community():
    rows = table((hub, leaf, hub) for hub in "xy" for leaf in "ab")
    outcome = run(rows)
    assert (spelled(outcome), outcome.results["communities"]["density"].to_list()) == (["ab"], [0])


@pytest.mark.parametrize("detector", ["label_propagation", "leiden"])
@pytest.mark.parametrize(("heavy", "light"), [(9.0, 1.0), (1.7e308, 1e300), (1e-300, 1e-310), (1.0, 0.0), (1.0, -5.0)])
def test_the_detector_follows_the_weights(detector, heavy, light):
    is_heavy = (pl.col("source") + pl.col("target")).is_in(["ad", "bc"])
    rows = cliques("abcd").with_columns(weight=pl.when(is_heavy).then(heavy).otherwise(light))
    outcome = run(pl.concat([rows, rows]), detector=detector)
    assert spelled(outcome) == ["ad", "bc"]
    assert bool(outcome.summary["warnings"]) == (light <= 0)


def test_time_gives_the_layers_where_there_is_no_label():
    days = {"x": 6, "y": 7, "z": 14}
    times = {layer: datetime(2025, 1, day, 9, tzinfo=UTC) for layer, day in days.items()}
    rows = cliques("abc", layers=days).select("source", "target", time=pl.col("label").replace_strict(times))
    assert members_of(run(rows, bucket="week"), "label") == [{"2025-01-06", "2025-01-13"}]
    assert members_of(run(rows, until="2025-01-07"), "label") == [{"2025-01-06", "2025-01-07"}]


@pytest.mark.parametrize("collapse", [False, True])
@pytest.mark.parametrize(
    ("rows", "params", "expected"),
    [
        (cliques("abc").with_columns(time=pl.lit(1, pl.Int64)), {"since": 2}, []),
        (cliques("ab", layers="x"), {}, []),
        (cliques("ab", layers="x"), {"min_layers": 1}, ["ab"]),
        (cliques("abc", "de").drop("label"), {"min_layers": 1}, ["abc", "de"]),
        (cliques("aa", "bb"), {}, []),
        (cliques("ab", "ba", "ab"), {}, ["ab"]),
        (cliques("abc").with_columns(weight=0.0), {}, []),
        (cliques("abc"), {"exclude_layers": ["x", "y"]}, []),
    ],
    ids=["no rows", "one edge", "one layer", "no label", "self-loops", "repeats", "weightless", "all excluded"],
)
def test_awkward_graphs_give_sane_results(rows, params, expected, collapse):
    outcome = run(rows, collapse=collapse, **params)
    assert spelled(outcome) == expected
    assert outcome.results["communities"]["density"].to_list() == [1] * len(expected)
    assert outcome.results["lattice"].schema == {"parent": pl.Int64, "child": pl.Int64}
    assert expected or outcome.summary["warnings"]


@pytest.mark.parametrize("detector", ["label_propagation", "leiden"])
def test_row_order_and_threads_change_nothing(detector, monkeypatch):
    results = []
    for threads in (1, 2):
        monkeypatch.setattr(numba, "get_num_threads", lambda threads=threads: threads)
        results.append(run(SPARSE.sample(fraction=1, shuffle=True, seed=threads), detector=detector).results)
    assert all(frame.height and frame.equals(results[1][name]) for name, frame in results[0].items())


def test_progress_only_rises():
    fractions = []
    run(SPARSE, progress=lambda fraction, phase: fractions.append(round(fraction, 9)))
    assert fractions == sorted(fractions)
    assert 0 <= fractions[0] < 0.9 < fractions[-1] <= 1


def test_openflights_has_as_many_closed_sets_as_pyfim_counts(shared):
    pytest.importorskip("fim")
    shared("data/openflights/routes.dat")
    flights = bench_abacus.flights().filter(pl.col("label") < "L")
    assert run(flights, max_communities=10).summary["found"] == bench_abacus.peer_count(flights, "ista") > 10_000
