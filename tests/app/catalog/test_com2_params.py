import pytest

from app.catalog.com2 import Com2Params
from app.core.errors import InvalidRequestError
from app.datasets.roles import DatasetFacts

PLAIN = frozenset({"source", "target"})
DATED = DatasetFacts("graph", PLAIN | {"label", "time"}, "instant")


@pytest.mark.parametrize(
    ("facts", "asked", "in_force"),
    [
        (DATED, {}, ("separate", ["label", "time"], "day")),
        (DATED, {"modes": ["time", "label"], "bucket": "week"}, ("separate", ["label", "time"], "week")),
        (DATED, {"modes": [], "node_sets": "shared"}, ("shared", [], "day")),
        (DatasetFacts("graph", PLAIN, directed=False), {}, ("shared", [], None)),
        (DatasetFacts("graph", PLAIN, directed=False, bipartite=True), {}, ("separate", [], None)),
    ],
)
def test_the_values_in_force_are_filled_in_once(facts, asked, in_force):
    params = Com2Params(**asked).resolve(facts)
    assert (params.node_sets, params.modes, params.bucket) == in_force
    assert Com2Params.model_validate_json(params.model_dump_json()).resolve(facts) == params


@pytest.mark.parametrize(
    ("name", "value"), [("node_sets", "shared"), ("modes", ["label"]), ("bucket", "day"), ("since", 3)]
)
def test_what_cannot_work_is_refused_by_name(name, value):
    with pytest.raises(InvalidRequestError, match=name):
        Com2Params(**{name: value}).resolve(DatasetFacts("graph", PLAIN, bipartite=True))
