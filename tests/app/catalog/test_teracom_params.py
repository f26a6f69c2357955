import pytest
from pydantic import ValidationError

from app.catalog.teracom import TeraComParams
from app.core.errors import InvalidRequestError
from app.datasets.roles import DatasetFacts

PLAIN = frozenset({"source", "target"})
DATED = DatasetFacts("graph", PLAIN | {"label", "time"}, "instant")


@pytest.mark.parametrize(
    ("facts", "asked", "in_force"),
    [
        (DATED, {}, (["label"], "day")),
        (DATED, {"modes": ["time", "label"], "bucket": "week"}, (["label", "time"], "week")),
        (DATED, {"modes": []}, ([], "day")),
        (DatasetFacts("graph", PLAIN | {"time"}, "step"), {}, (["time"], None)),
        (DatasetFacts("graph", PLAIN), {}, ([], None)),
    ],
)
def test_the_values_in_force_are_filled_in_once(facts, asked, in_force):
    params = TeraComParams(**asked).resolve(facts)
    assert (params.modes, params.bucket) == in_force
    assert TeraComParams.model_validate_json(params.model_dump_json()).resolve(facts) == params


@pytest.mark.parametrize(("name", "value"), [("modes", ["label"]), ("bucket", "day"), ("since", 3)])
def test_what_cannot_work_is_refused_by_name(name, value):
    with pytest.raises(InvalidRequestError, match=name):
        TeraComParams(**{name: value}).resolve(DatasetFacts("graph", PLAIN))


@pytest.mark.parametrize("name", ["max_communities", "iterations", "threshold"])
@pytest.mark.parametrize("value", [0, 10**9])
def test_ranges_are_bounded(name, value):
    with pytest.raises(ValidationError, match=name):
        TeraComParams(**{name: value})
