from dataclasses import replace

import pytest

from app.catalog.hycom import HyComParams
from app.core.errors import InvalidRequestError
from app.datasets.roles import DatasetFacts

GRAPH = DatasetFacts("graph", frozenset({"source", "target"}))
BIPARTITE = replace(GRAPH, bipartite=True)


@pytest.mark.parametrize(
    ("asked", "in_force"),
    [
        ({}, (100, 10)),
        ({"memberships": "groups"}, (None, 0)),
        ({"memberships": "groups", "max_communities": 100, "min_edges": 4}, (100, 4)),
    ],
)
def test_supplied_groups_are_limited_only_on_request(asked, in_force):
    params = HyComParams(**asked).resolve(GRAPH)
    assert (params.max_communities, params.min_edges) == in_force
    assert HyComParams.model_validate_json(params.model_dump_json()).resolve(GRAPH) == params


def test_what_cannot_work_is_refused():
    with pytest.raises(InvalidRequestError, match="bipartite"):
        HyComParams().resolve(BIPARTITE)
    with pytest.raises(InvalidRequestError, match="since"):
        HyComParams(since=3).resolve(GRAPH)


@pytest.mark.parametrize("related", [GRAPH, DatasetFacts("transactions", frozenset({"card", "time", "merchant"}))])
def test_memberships_must_be_a_bipartite_graph(related):
    params = HyComParams(memberships="groups")
    params.check_related("memberships", GRAPH, BIPARTITE)
    with pytest.raises(InvalidRequestError, match="memberships"):
        params.check_related("memberships", GRAPH, related)
