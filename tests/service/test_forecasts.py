import polars as pl
import pytest

from tests.api import problem
from tests.planted_trends import hyperbolic_trends, word_of_mouth


def test_forecasts_are_ranked_within_each_step_and_filtered(api):
    job = api.run("tensorcast", api.upload("graph", hyperbolic_trends()), rank=5, k=50, steps=2)
    whole = api.items(job["links"]["forecasts"])
    trends = {component["top"]["source"][0][0]: component["trend"] for component in job["summary"]["components"]}

    assert [(row["step"], row["time"], row["rank"]) for row in whole] == [
        (step, 10 + step, rank) for step in (1, 2) for rank in range(1, 51)
    ]
    assert all(row["source"] != row["target"] and isinstance(row["new"], bool) for row in whole)
    assert api.items(job["links"]["forecasts"], step=2, new=False) == [row for row in whole[50:] if not row["new"]]
    assert [trends[group] for group in "01234"] == ["rising", "rising", "steady", "falling", "falling"]


def test_a_context_that_carries_the_signal_doubles_precision_on_new_relations(api):
    topics, friends = word_of_mouth(groups=5)
    dataset, context = api.upload("graph", topics, bipartite=True), api.upload("graph", friends, directed=False)

    def precision(**params):
        job = api.run("tensorcast", dataset, until=6, relations="new", k=200, **params)
        return job["summary"]["backtest"]["forecast"][0]["precision"]["blend"]

    assert precision(context=context["id"]) >= 2 * precision() > 0


@pytest.mark.parametrize(
    ("steps", "context", "named"),
    [(1, None, "steps"), (9, "source,target\nx,y\n", "id")],
    ids=["one step", "strangers"],
)
def test_rows_that_allow_no_forecast_fail_the_job_in_words(api, steps, context, named):
    dataset = api.upload("graph", pl.DataFrame({"source": "a", "target": "b", "time": range(steps)}))
    context_id = context and api.upload("graph", context)["id"]
    error = api.ended(api.submit("tensorcast", dataset, context=context_id))["error"]

    assert error["status"] == 422
    assert named in error["detail"]


def test_a_graph_without_time_is_refused_at_once(api, graph):
    assert "time" in problem(api.submit("tensorcast", graph), 422)
