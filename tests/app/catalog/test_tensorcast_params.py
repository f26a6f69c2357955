import pytest

from app.catalog.tensorcast import TensorCastParams
from app.core.errors import InvalidRequestError
from app.datasets.roles import DatasetFacts

TIMELESS = DatasetFacts("graph", frozenset({"source", "target"}))
DATED = DatasetFacts("graph", TIMELESS.roles | {"time"}, "instant")
STEPPED = DatasetFacts("graph", DATED.roles, "step")


@pytest.mark.parametrize(
    ("facts", "asked", "in_force"),
    [
        (DATED, {}, ("day", None)),
        (DATED, {"smoothing": "holt_winters"}, ("day", 7)),
        (DATED, {"smoothing": "holt_winters", "bucket": "month"}, ("month", 12)),
        (STEPPED, {"smoothing": "holt_winters", "season": 4}, (None, 4)),
    ],
)
def test_the_values_in_force_are_filled_in_once(facts, asked, in_force):
    params = TensorCastParams(**asked).resolve(facts)
    assert (params.bucket, params.season) == in_force
    assert TensorCastParams.model_validate_json(params.model_dump_json()).resolve(facts) == params


@pytest.mark.parametrize(
    ("facts", "asked", "cause"),
    [
        (TIMELESS, {}, "time column"),
        (DATED, {"context_weight": 2}, "needs a `context`"),
        (DATED, {"season": 7}, "holt_winters"),
        (DATED, {"k": 10**6, "steps": 9}, "times `steps`"),
        (STEPPED, {"smoothing": "holt_winters"}, "needs a `season`"),
        (STEPPED, {"bucket": "day"}, "bucket"),
    ],
)
def test_what_cannot_work_is_refused(facts, asked, cause):
    with pytest.raises(InvalidRequestError, match=cause):
        TensorCastParams(**asked).resolve(facts)


def test_a_context_must_be_a_graph_with_the_same_kind_of_time_or_none():
    params = TensorCastParams(context="id")
    params.check_related("context", DATED, DATED)
    params.check_related("context", DATED, TIMELESS)
    with pytest.raises(InvalidRequestError, match="in steps and the dataset in dates"):
        params.check_related("context", DATED, STEPPED)
    with pytest.raises(InvalidRequestError, match="Name a graph"):
        params.check_related("context", DATED, DatasetFacts("transactions", frozenset({"card", "time"}), "instant"))
