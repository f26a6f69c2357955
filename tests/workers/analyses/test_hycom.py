import json

import polars as pl
import pytest

from app.catalog.hycom import HyComParams
from app.core.errors import InvalidRequestError
from tests.graph_runs import flights, graph_snapshot, one_thread, pairs
from tests.planted_graphs import planted_hyperbolas, uniform_noise
from tests.workers.algorithms import hycom_reference as reference
from workers.algorithms.progress import unreported
from workers.analyses import hycom
from workers.analyses.contract import resolve_and_run

PLANTED = planted_hyperbolas([(80, 160), (15, 225)], 200, density=0.9, noise=600)


def run(dataset, progress=unreported, **params):
    return resolve_and_run(hycom.run, dataset, HyComParams(**params), progress)


def with_groups(rows, groups):
    listed = [(str(node), name) for name, nodes in groups.items() for node in nodes]
    memberships = pl.DataFrame(listed, ["source", "target"], orient="row")
    return graph_snapshot(rows, memberships=graph_snapshot(memberships, bipartite=True))


def details_of(outcome):
    return [json.loads(each) for each in outcome.results["communities"]["details"]]


def assert_recomputable(dataset, **params):
    """Derive every figure again from the rows, the members and `max_rank_product`."""
    outcome, rows = run(dataset, **params), dataset.rows.select("source", "target").collect().rows()
    edges, nodes, inside = reference.both_ways(rows), len({node for row in rows for node in row}), set()
    for community, details in zip(outcome.results["communities"].to_dicts(), details_of(outcome), strict=True):
        members, listed = (outcome.results[name].filter(community=community["rank"]) for name in ("members", "edges"))
        ids, uncovered = members["id"].to_list(), edges if "memberships" in params else edges - inside
        cells = reference.cells_of(ids, details["max_rank_product"])
        own, holes = cells & uncovered, cells - edges
        inside |= cells
        degrees = reference.degrees_among(ids, uncovered)
        assert members["score"].to_list() == degrees == sorted(degrees, reverse=True)
        assert sorted(listed.select("source", "target").rows()) == sorted(own)
        assert (community["edges"], details["holes"], details["cells"]) == (len(own), len(holes), len(cells))
        assert community["density"] == pytest.approx(len(own) / max(len(cells), 1))
        assert community["bits_saved"] == pytest.approx(reference.bits_saved(len(ids), len(own), len(holes), nodes))
        assert details["alpha"] <= 0
    figures = [outcome.summary[name] for name in ("edges", "covered_edges", "errors")]
    assert figures == [len(edges), len(edges & inside), len(edges ^ inside)]
    json.dumps([outcome.summary, details_of(outcome)], allow_nan=False)
    return outcome


@pytest.mark.parametrize("rows", [PLANTED.rows(), uniform_noise(700, (40, 40, 3)).rows()])
@pytest.mark.parametrize("min_edges", [0, 24])
def test_every_figure_follows_from_the_members(rows, min_edges):
    communities = assert_recomputable(graph_snapshot(rows), max_communities=None, min_edges=min_edges).results[
        "communities"
    ]
    assert communities.height > 2
    assert communities["bits_saved"].min() > 0
    assert communities["edges"].min() >= min_edges


def test_openflights_is_compressed(shared):
    summary = assert_recomputable(graph_snapshot(flights(shared)), max_communities=10).summary
    assert (summary["edges"], summary["communities"], summary["stopped"]) == (38_512, 10, "max_communities")
    assert summary["errors"] <= 0.81 * summary["edges"]


@pytest.mark.parametrize(
    ("text", "stopped"),
    [("ab", "no_hyperbola_saves_bits"), ("aa bb", "no_edges_left"), ("ab ba ab cd", "no_hyperbola_saves_bits")],
)
def test_tiny_graphs_hold_nothing(text, stopped):
    summary = assert_recomputable(graph_snapshot(pairs(text)), min_edges=0).summary
    assert (summary["communities"], summary["stopped"]) == (0, stopped)


def test_a_period_without_rows_gives_empty_lists():
    dataset = graph_snapshot(PLANTED.rows().with_columns(time=pl.lit(1, pl.Int64)))
    usual = run(dataset, max_communities=1)
    for name, frame in run(dataset, since=2).results.items():
        assert (frame.height, frame.schema) == (0, usual.results[name].schema)


def test_row_order_direction_repeats_and_threads_change_nothing():
    rows = PLANTED.rows()
    expected = run(graph_snapshot(rows), max_communities=8).results
    mixed = pl.concat([rows.select(source="target", target="source"), rows.head(99)])
    with one_thread():
        shuffled = graph_snapshot(mixed.sample(fraction=1, shuffle=True, seed=1), directed=False)
        results = run(shuffled, max_communities=8).results
    assert all(results[name].equals(frame) for name, frame in expected.items())


def test_progress_rises_and_is_reported_within_a_community():
    fractions = []
    run(graph_snapshot(PLANTED.rows()), lambda fraction, _: fractions.append(round(fraction, 9)), max_communities=2)
    assert fractions == sorted(fractions)
    assert len(fractions) > 100


def test_supplied_groups_are_fitted_whole_and_each_alone():
    planted = planted_hyperbolas([(100, 100), (12, 144)], 200)
    curve, clique = (sorted(block[0]) for block in planted.blocks)
    groups = {"curve": curve, "clique": clique, "again": clique * 2, "apart": [curve[0], clique[0]], "one": curve[:1]}
    outcome = assert_recomputable(with_groups(planted.rows(), groups), memberships="groups")
    details, communities = {each["group"]: each for each in details_of(outcome)}, outcome.results["communities"]
    assert list(details) == ["curve", "again", "clique", "one", "apart"]
    assert communities["size"].to_list() == [100, 12, 12, 1, 2]
    assert communities["shape"].to_list()[:2] == ["hyperbola", "near_clique"]
    assert (details["curve"]["max_rank_product"], details["curve"]["alpha"]) == (100, pytest.approx(-1, abs=0.15))
    assert (details["clique"]["max_rank_product"], details["clique"]["alpha"]) == (144, 0)
    assert [outcome.summary[name] for name in ("errors", "stopped", "warnings")] == [0, "all_groups_fitted", []]


@pytest.mark.parametrize(
    ("limit", "stopped"), [("max_communities", "max_communities"), ("min_edges", "all_groups_fitted")]
)
def test_supplied_groups_can_be_limited(limit, stopped):
    dataset = with_groups(pairs("ab bc ca de"), {"linked": "abc", "apart": "ad"})
    outcome = run(dataset, memberships="groups", **{limit: 1})
    assert ([each["group"] for each in details_of(outcome)], outcome.summary["stopped"]) == (["linked"], stopped)


def test_unknown_ids_are_left_out_with_a_warning():
    outcome = run(with_groups(pairs("bc cd"), {"mixed": "abcz", "strange": "y"}), memberships="groups")
    assert sorted(outcome.results["members"]["id"]) == ["b", "c"]
    ids, groups = outcome.summary["warnings"]
    assert ids.startswith("3 of the 5 ids")
    assert groups.startswith("1 of the groups")


def test_memberships_that_match_no_node_are_refused():
    with pytest.raises(InvalidRequestError, match="memberships"):
        run(with_groups(pairs("ab"), {"strange": "xy"}), memberships="groups")
