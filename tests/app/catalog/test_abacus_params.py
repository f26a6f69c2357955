import pytest
from pydantic import ValidationError

from app.catalog.abacus import AbacusParams
from app.core.errors import InvalidRequestError
from app.datasets.roles import DatasetFacts

PLAIN = DatasetFacts("graph", frozenset({"source", "target"}))
LABELLED = DatasetFacts("graph", PLAIN.roles | {"label"})
DATED = DatasetFacts("graph", PLAIN.roles | {"time"}, "instant")
BOTH = DatasetFacts("graph", LABELLED.roles | {"time"}, "instant")
MEMBERSHIPS = DatasetFacts("graph", LABELLED.roles, bipartite=True)


@pytest.mark.parametrize(
    ("facts", "asked", "in_force"),
    [
        (BOTH, {}, ("label", None, [])),
        (
            BOTH,
            {"layers_from": "time", "bucket": "year", "require_layers": [2, "1", "2"]},
            ("time", "year", ["1", "2"]),
        ),
        (DATED, {}, ("time", "day", [])),
        (PLAIN, {"min_layers": 1}, (None, None, [])),
    ],
)
def test_the_values_in_force_are_filled_in_once(facts, asked, in_force):
    params = AbacusParams(**asked).resolve(facts)
    assert (params.layers_from, params.bucket, params.require_layers) == in_force
    assert AbacusParams.model_validate_json(params.model_dump_json()).resolve(facts) == params


@pytest.mark.parametrize(
    ("facts", "asked", "named"),
    [
        (PLAIN, {}, "label"),
        (PLAIN, {"min_layers": 1, "memberships": "id"}, "label"),
        (MEMBERSHIPS, {}, "bipartite"),
        (LABELLED, {"collapse": True, "memberships": "id"}, "collapse"),
        (LABELLED, {"require_layers": ["a"], "exclude_layers": ["a"]}, "exclude_layers"),
        (LABELLED, {"layers_from": "time"}, "layers_from"),
        (LABELLED, {"since": 3}, "since"),
        (BOTH, {"bucket": "week"}, "bucket"),
    ],
)
def test_what_cannot_work_is_refused_by_name(facts, asked, named):
    with pytest.raises(InvalidRequestError, match=named):
        AbacusParams(**asked).resolve(facts)


def test_a_community_of_one_node_has_no_density_and_cannot_be_asked_for():
    with pytest.raises(ValidationError, match="min_support"):
        AbacusParams(min_support=1)


@pytest.mark.parametrize(
    "unfit", [LABELLED, DatasetFacts("graph", PLAIN.roles, bipartite=True), DatasetFacts("transactions", frozenset())]
)
def test_memberships_must_be_a_bipartite_graph_with_layers(unfit):
    params = AbacusParams(memberships="id")
    params.check_related("memberships", LABELLED, MEMBERSHIPS)
    with pytest.raises(InvalidRequestError, match="memberships"):
        params.check_related("memberships", LABELLED, unfit)
