import pytest

from app.catalog.parafac import ParafacParams
from app.core.errors import InvalidRequestError
from app.datasets.roles import DatasetFacts

PLAIN = DatasetFacts("graph", frozenset({"source", "target"}))
DATED = DatasetFacts("graph", PLAIN.roles | {"label", "time"}, "instant")


@pytest.mark.parametrize(
    ("facts", "asked", "in_force"),
    [
        (DATED, {}, (["label", "time"], "day")),
        (DATED, {"modes": ["time"], "bucket": "week"}, (["time"], "week")),
        (PLAIN, {}, ([], None)),
    ],
)
def test_the_values_in_force_are_filled_in_once(facts, asked, in_force):
    params = ParafacParams(**asked).resolve(facts)
    assert (params.modes, params.bucket) == in_force
    assert ParafacParams.model_validate_json(params.model_dump_json()).resolve(facts) == params


@pytest.mark.parametrize(("name", "value"), [("modes", ["label"]), ("bucket", "day"), ("until", 3)])
def test_what_cannot_work_is_refused_by_name(name, value):
    with pytest.raises(InvalidRequestError, match=name):
        ParafacParams(**{name: value}).resolve(PLAIN)
