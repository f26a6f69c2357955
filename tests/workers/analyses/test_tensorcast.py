import json
from collections import defaultdict

import numpy as np
import polars as pl
import pytest

from app.catalog.tensorcast import TensorCastParams
from app.core.errors import InvalidRequestError
from benchmarks.forecast_cases import college_messages, college_week, precisions, run, venues
from tests.graph_runs import comparable, graph_snapshot, one_thread, shuffled
from tests.planted_graphs import uniform_noise
from tests.planted_trends import hyperbolic_trends, office_and_leisure, word_of_mouth
from workers.algorithms.cp import kernels
from workers.analyses import tensorcast
from workers.analyses.contract import resolve_and_run

LINKS = uniform_noise(260, (14, 14, 8)).rows().rename({"label": "time"}).cast({"time": pl.Int64})
TIES = uniform_noise(200, (17, 17, 9), seed=1).rows().rename({"label": "time"}).cast({"time": pl.Int64})
QUICK = {"rank": 3, "max_iterations": 5, "k": 12}
KINDS = [{}, {"directed": False}, {"bipartite": True}]


def links(*rows):
    return pl.DataFrame(list(rows), {"source": str, "target": str, "time": int}, orient="row")


def pairs_of(rows, facts):
    pairs = {pair for pair in rows["source", "target"].rows() if facts.get("bipartite") or pair[0] != pair[1]}
    return {tuple(sorted(pair)) for pair in pairs} if facts.get("directed") is False else pairs


def vectors_of(outcome):
    vectors = defaultdict(lambda: np.zeros(len(outcome.summary["components"])))
    for component, role, name, value in outcome.results["factors"].rows():
        vectors[role, name][component - 1] = value
    return vectors


@pytest.mark.parametrize("facts", KINDS)
@pytest.mark.parametrize("relations", ["all", "new", "ending"])
def test_the_factor_ranking_and_its_precision_follow_from_the_factors(facts, relations):
    outcome = run(graph_snapshot(LINKS, **facts), until=5, steps=2, ranking="factors", relations=relations, **QUICK)
    known, vectors = pairs_of(LINKS.filter(pl.col("time") <= 5), facts), vectors_of(outcome)
    every = pairs_of(LINKS.select("source").unique().join(LINKS.select("target").unique(), how="cross"), facts)
    allowed = {"all": every, "new": every - known, "ending": pairs_of(LINKS.filter(time=5), facts)}[relations]

    def score(pair, time):
        ways = [pair, pair[::-1]] if facts.get("directed") is False else [pair]
        value = np.mean(
            [vectors["source", one] * vectors["target", other] @ vectors["time", time] for one, other in ways]
        )
        return 1 - value if relations == "ending" else value

    for step, time in ((1, "6"), (2, "7")):
        listed = outcome.results["forecasts"].filter(step=step, time=time)
        pairs, truth = listed["source", "target"].rows(), pairs_of(LINKS.filter(time=int(time)), facts)
        best = sorted((score(pair, time) for pair in allowed), reverse=True)[:12]
        assert listed["rank"].to_list() == list(range(1, 13))
        assert len(set(pairs) & allowed) == 12
        assert listed["score"].to_list() == pytest.approx(best) == [score(pair, time) for pair in pairs]
        assert listed["new"].to_list() == [pair not in known for pair in pairs]
        hits = sum((pair in truth) != (relations == "ending") for pair in pairs)
        assert precisions(outcome)[step - 1]["factors"] == hits / 12


@pytest.mark.parametrize("facts", KINDS)
def test_the_blends_and_the_baselines_precision_follow_from_the_rows(facts):
    outcome = run(graph_snapshot(LINKS, graph_snapshot(TIES), **facts), until=6, **QUICK)
    listed, truth = outcome.results["forecasts"], pairs_of(LINKS.filter(time=7), facts)
    assert listed["score"].is_sorted(descending=True)
    assert pairs_of(listed, facts) == set(listed["source", "target"].rows())
    assert precisions(outcome)[0]["blend"] == len(pairs_of(listed, facts) & truth) / 12

    def recency(decay):
        scores = defaultdict(float)
        for time in range(7):
            for pair in pairs_of(LINKS.filter(time=time), facts):
                scores[pair] += decay ** (6 - time)
        return len(truth.intersection(sorted(scores, key=lambda pair: (-scores[pair], pair))[:12])) / 12

    assert precisions(outcome)[0]["recency"] in (recency(0.5), recency(0.85))


def test_the_fit_follows_from_the_factors_and_the_objective_never_rises():
    outcome = run(graph_snapshot(LINKS, graph_snapshot(TIES), bipartite=True), rank=4)
    vectors, cells = vectors_of(outcome), set(LINKS.cast(pl.String).rows())
    error = sum(
        (vectors["source", i] * vectors["target", j] @ vectors["time", t] - ((i, j, t) in cells)) ** 2
        for i in map(str, range(17))
        for j in map(str, range(14))
        for t in map(str, range(8))
    )
    assert outcome.summary["fit"] == pytest.approx(1 - error / len(cells))
    assert outcome.summary["objective"] == sorted(outcome.summary["objective"], reverse=True)
    assert outcome.summary["context"]["weight"] == len(cells) / outcome.summary["context"]["edges"]


@pytest.mark.parametrize("seed", range(3))
def test_the_papers_five_groups_rise_stay_and_fall(seed):
    components = run(graph_snapshot(hyperbolic_trends(seed)), rank=5, until=9, seed=seed).summary["components"]
    by_group = sorted(components, key=lambda component: component["top"]["source"][0])
    assert [each["trend"] for each in by_group] == ["rising", "rising", "steady", "falling", "falling"]
    assert [each["next"] > each["last"] for each in by_group if each["trend"] != "steady"] == [True, True, False, False]


@pytest.mark.parametrize("ranking", ["blend", "factors"])
def test_a_weekly_season_is_followed(ranking):
    dataset = graph_snapshot(office_and_leisure(28), bipartite=True)
    forecasts = run(dataset, rank=2, k=100, steps=7, smoothing="holt_winters", season=7, ranking=ranking).results
    office = (
        forecasts["forecasts"].group_by("step", maintain_order=True).agg(pl.col("source").str.starts_with("0").mean())
    )
    assert office["source"].to_list() == pytest.approx([1, 1, 1, 1, 1, 0, 0], abs=0.1)


def test_a_telling_context_doubles_the_precision_on_new_relations():
    topics, friends = word_of_mouth(6)
    alone, coupled = (
        precisions(run(graph_snapshot(topics, context, bipartite=True), until=6, k=300, relations="new"))[0]
        for context in (None, graph_snapshot(friends, directed=False))
    )
    assert coupled["factors"] >= 2 * alone["factors"] > 0
    assert coupled["blend"] >= 2 * alone["blend"] > 0


@pytest.mark.parametrize(
    ("context", "facts", "kind"),
    [
        (TIES, {}, "symmetric"),
        (TIES.drop("time"), {"directed": False}, "symmetric"),
        (TIES, {"bipartite": True}, "general"),
        (TIES.drop("time").with_columns(target="tag" + pl.col("target")), {}, "general"),
    ],
)
def test_each_kind_of_context_is_aligned(context, facts, kind):
    outcome = run(graph_snapshot(LINKS, graph_snapshot(context, **facts), bipartite=True), until=7, **QUICK)
    summary = outcome.summary
    assert (summary["context"]["kind"], summary["context"]["has_time"]) == (kind, "time" in context)
    assert (summary["context"]["shared_ids"], summary["dimensions"]["source"]) == (14, 17)
    assert ("context" in outcome.results["factors"]["role"]) == (kind == "general")
    assert any("cannot cut" in warning for warning in summary["warnings"]) == ("time" not in context)


def test_a_context_of_weight_zero_leaves_the_factors_to_the_links():
    rows = links(*((source, "x", time) for source in "ab" for time in range(3)))
    outcome = run(graph_snapshot(rows, graph_snapshot(links(("a", "c", 2))), bipartite=True), context_weight=0)
    assert outcome.results["factors"].filter(role="source")["id"].sort().to_list() == ["a", "b"]


@pytest.mark.parametrize("relations", ["all", "new", "ending"])
def test_nothing_after_until_reaches_the_forecast(relations):
    late = links(("late", "3", 6), ("3", "later", 7))
    whole, cut = (
        run(graph_snapshot(rows(LINKS), graph_snapshot(rows(TIES))), until=5, relations=relations, **QUICK)
        for rows in (lambda each: pl.concat([each, late]), lambda each: each.filter(pl.col("time") <= 5))
    )
    assert len(whole.summary["backtest"].pop("forecast")) == 1
    assert cut.summary["backtest"].pop("forecast") == []
    assert comparable(whole) == comparable(cut)


def test_the_backtest_does_not_learn_from_its_own_step():
    dataset = graph_snapshot(office_and_leisure(4), graph_snapshot(office_and_leisure(4, seed=1)), bipartite=True)
    backtest = run(dataset, rank=2, k=200).summary["backtest"]["last_step"]
    assert backtest["time"] == "3"
    assert backtest["precision"] == precisions(run(dataset, rank=2, k=200, until=2))[0]


@pytest.mark.parametrize("facts", KINDS)
@pytest.mark.parametrize("relations", ["all", "new", "ending"])
def test_a_backtest_counts_all_the_pairs_that_came_true(facts, relations):
    def true_pairs(step):
        linked, before = (pairs_of(LINKS.filter(time=time), facts) for time in (step, step - 1))
        known = pairs_of(LINKS.filter(pl.col("time") < step), facts)
        return len({"all": linked, "new": linked - known, "ending": before - linked}[relations])

    backtest = run(graph_snapshot(LINKS, **facts), until=5, relations=relations, **QUICK).summary["backtest"]

    assert [check["true_pairs"] for check in (backtest["last_step"], *backtest["forecast"])] == list(
        map(true_pairs, (5, 6))
    )


def test_row_order_and_threads_change_nothing(monkeypatch):
    monkeypatch.setattr(kernels, "THREADED_PRODUCTS", 0)
    params = {"rank": 2, "max_iterations": 2, "until": 2}
    with one_thread():
        alone = run(graph_snapshot(shuffled(LINKS), graph_snapshot(shuffled(TIES))), **params)
    assert comparable(alone) == comparable(run(graph_snapshot(LINKS, graph_snapshot(TIES)), **params))


@pytest.mark.parametrize("relations", ["all", "new", "ending"])
@pytest.mark.parametrize("facts", KINDS)
@pytest.mark.parametrize(
    "rows",
    [links(*[("a", "b", 0), ("a", "b", 2)] * 20), links(*((f"a{n}", f"b{n}", n) for n in range(6)))],
    ids=["one pair", "disconnected"],
)
def test_awkward_graphs_give_finite_results(rows, facts, relations):
    outcome = run(graph_snapshot(rows.with_columns(weight=-1.0), **facts), rank=100, steps=2, relations=relations)
    assert any(
        "`k` is 1,000" in warning for warning in json.loads(json.dumps(outcome.summary, allow_nan=False))["warnings"]
    )
    assert outcome.results["forecasts"]["score"].is_finite().all()
    assert outcome.results["factors"]["value"].is_finite().all()
    assert outcome.results["forecasts"].schema["new"] == pl.Boolean


@pytest.mark.parametrize(
    ("rows", "context", "params", "cause"),
    [
        (LINKS, None, {"since": 99}, "no links"),
        (links(("a", "a", 0), ("b", "b", 5)), None, {}, "self-loop"),
        (links(("a", "b", 0)), None, {}, "Too few time steps"),
        (LINKS, None, {"smoothing": "holt_winters", "season": 5}, "needs 10, and the rows span 8"),
        (links(*(("a", "b", n * 10**6) for n in range(9))), None, {}, "Too many time steps"),
        (LINKS, links(("x", "y", 1)), {}, "shares no ids"),
        (LINKS, links(("1", "2", 50)), {}, "no links in the dataset's time, 0 to 7"),
    ],
)
def test_what_only_the_rows_show_is_refused(rows, context, params, cause):
    with pytest.raises(InvalidRequestError, match=cause):
        run(graph_snapshot(rows, None if context is None else graph_snapshot(context)), **params)


def test_progress_rises_through_the_backtests_and_the_fit():
    reports = []
    params = TensorCastParams(context="context", until=5, steps=3, **QUICK)
    resolve_and_run(
        tensorcast.run, graph_snapshot(LINKS, graph_snapshot(TIES)), params, lambda *report: reports.append(report)
    )
    fractions, phases = zip(*reports, strict=True)
    assert np.diff(fractions).min() > -1e-12
    assert {"backtest: iteration 2", "iteration 2", "ranking the pairs", "tuning the blend"} <= set(phases)


def test_the_blend_holds_its_own_on_public_data(shared):
    shared("data/vis"), shared("data/collegemsg")
    assert precisions(run(venues(), until=2022, rank=4, max_iterations=5))[0]["blend"] >= 0.387
    week = college_week(college_messages(), 7, rank=4, max_iterations=5)
    assert week["blend"] == max(week.values())
