"""The routes and further datasets that only some community methods have."""

import itertools

import polars as pl
import pytest

from tests.api import problem
from tests.service.samples import TRIANGLE

GROUPS_BY_LAYER = {"work": ["abcdef"], "lunch": ["abcd", "ef"], "sport": ["abc", "cdef"]}
"""c is in both groups of sport."""


@pytest.fixture(scope="module")
def colleagues(api):
    pairs = [
        (*pair, layer)
        for layer, groups in GROUPS_BY_LAYER.items()
        for group in groups
        for pair in itertools.combinations(group, 2)
    ]
    return api.upload("graph", pl.DataFrame(pairs, ["source", "target", "label"], orient="row"), directed=False)


def upload_memberships(api):
    rows = [(node, group, layer) for layer, groups in GROUPS_BY_LAYER.items() for group in groups for node in group]
    return api.upload("graph", pl.DataFrame(rows, ["source", "target", "label"], orient="row"), bipartite=True)


def nodes_of(communities):
    return {"".join(sorted(community["top"]["node"])) for community in communities}


def test_the_lattice_of_overlapping_memberships_is_browsed_and_filtered(api, colleagues):
    job = api.run("abacus", colleagues, memberships=upload_memberships(api)["id"], min_layers=1)
    link = job["links"]["communities"]
    rank_of = {nodes_of([community]).pop(): community["rank"] for community in api.items(link)}

    assert job["related_versions"] == {"memberships": 1}
    assert rank_of.keys() == {"abcdef", "abcd", "cdef", "abc", "cd", "ef"}
    assert nodes_of(api.items(f"{link}/{rank_of['abcdef']}/children")) == {"abcd", "cdef"}
    assert nodes_of(api.items(f"{link}/{rank_of['cd']}/parents")) == {"abcd", "cdef"}
    assert nodes_of(api.items(f"{link}/{rank_of['abcd']}/children", min_support=3)) == {"abc"}
    assert nodes_of(api.items(link, min_layers=3)) == {"abc", "cd", "ef"}
    assert nodes_of(api.items(link, layer=["work", "sport"])) == {"abc", "cdef", "cd", "ef"}
    assert api.items(link, min_mcd=1) == api.items(link)


def test_hycom_fits_the_supplied_groups(api, colleagues):
    groups = api.upload("graph", "source,target\n" + "".join(f"{node},team\n" for node in "abcde"), bipartite=True)
    (community,) = api.items(api.run("hycom", colleagues, memberships=groups["id"])["links"]["communities"])

    assert (nodes_of([community]), community["density"]) == ({"abcde"}, 1)
    assert {"alpha", "max_rank_product"} <= community["details"].keys()


def test_a_further_dataset_must_exist_and_fit(api, colleagues):
    assert "`memberships`" in problem(api.submit("abacus", colleagues, memberships="nothing"), 404)
    assert "bipartite" in problem(
        api.submit("abacus", colleagues, memberships=api.upload("graph", TRIANGLE)["id"]), 422
    )


def test_a_job_whose_further_dataset_is_deleted_fails_and_says_so(api, colleagues):
    memberships = upload_memberships(api)
    response = api.submit("abacus", colleagues, memberships=memberships["id"])
    api.delete(f"/v1/datasets/{memberships['id']}")

    assert "`memberships`: No dataset" in api.ended(response)["error"]["detail"]


def test_factors_are_paged_and_filtered(api, graph):
    job = api.run("parafac", graph, rank=3)
    link = job["links"]["factors"]
    whole = api.items(link)

    assert api.read(link, page_size=1)["total"] == len(whole)
    assert api.items(link, page_size=len(whole) // 3) == whole
    assert api.items(link, page_size=7, component=2, role="label") == [
        row for row in whole if (row["component"], row["role"]) == (2, "label")
    ]
    assert "lattice" in problem(api.get(f"{job['links']['communities']}/1/parents"), 404)
