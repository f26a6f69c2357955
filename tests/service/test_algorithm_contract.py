"""What holds for every algorithm in the registry."""

import json

import polars as pl
import pytest

from app.catalog.registry import ALGORITHMS
from tests.api import problem
from tests.service.samples import GROUPS

EDGE = "source,target,label,time\n"
AWKWARD = {
    "graph": {
        "one edge": ("source,target\na,b\n", {}),
        "only self-loops": (
            EDGE + "".join(f"{node},{node},l{step},{step}\n" for node in "ab" for step in range(5)),
            {},
        ),
        "one edge many times": (EDGE + "a,b,l,1\n" * 50, {"directed": False}),
        "disconnected": (EDGE + "".join(f"a{n},b{n},l{n},{2000 + n}\n" for n in range(30)), {}),
        "the same ids on two sides": (
            EDGE + "".join(f"{n % 3},{n % 4},l,{n // 6}\n" for n in range(36)),
            {"bipartite": True},
        ),
        "no positive weight": ("source,target,time,weight\n" + "".join(f"a,b,{n},{-n}\n" for n in range(5)), {}),
        "a stray date": (EDGE + "".join(f"a,b,l,2025-01-0{n}\n" for n in range(1, 9)) + "a,c,l,9999-12-31\n", {}),
    },
    "transactions": {
        "one purchase": ("card,merchant,time\nc,m,2025-01-06\n", {}),
        "only fraud": ("card,terminal,time,is_fraud\nc,t,2025-01-06,1\nd,t,2025-01-06,1\n", {}),
        "stray dates": (
            "card,merchant,time,is_fraud\nc0,m,1970-01-01,0\nc1,m,9999-12-31,0\n"
            + "".join(f"c{n},m,2025-01-06,0\nc{n},x,2025-01-20,1\n" for n in range(30)),
            {},
        ),
        "steps": ("card,merchant,time,is_fraud\n" + "".join(f"c{n},m,1,0\nc{n},x,5,{n % 2}\n" for n in range(30)), {}),
    },
}

every_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS.values(), ids=ALGORITHMS)


@pytest.fixture(scope="module")
def awkward(api):
    return {
        kind: {name: api.upload(kind, content, **options) for name, (content, options) in files.items()}
        for kind, files in AWKWARD.items()
    }


def refuse_constant(constant):
    raise AssertionError(f"{constant} is not JSON")


@every_algorithm
def test_it_is_listed_with_a_default_for_every_parameter(api, algorithm):
    listed = next(item for item in api.items("/v1/algorithms", page_size=4) if item["name"] == algorithm.name)

    assert listed["title"] == algorithm.title
    assert "required" not in listed["params"]
    assert all(schema["description"] for schema in listed["params"]["properties"].values())


@every_algorithm
def test_awkward_data_gives_plain_json_or_a_clear_refusal(api, awkward, algorithm):
    succeeded = 0
    for name, dataset in awkward[algorithm.dataset_kind].items():
        response = api.submit(algorithm.name, dataset)
        if response.is_error:
            problem(response, 422)
        elif (job := api.ended(response))["error"]:
            assert job["error"]["status"] == 422, (name, job["error"])
        else:
            succeeded += 1
            assert job["summary"]["seconds"]
            algorithm.summary.model_validate(job["summary"], strict=True, extra="forbid")
            for link in job["links"].values():
                page = json.loads(api.get(link, params={"page_size": 10_000}).text, parse_constant=refuse_constant)
                assert page["total"] == len(page["items"])

    assert succeeded >= 4


def test_the_models_of_the_summaries_have_the_fields_that_parameters_bring(api, graph, cards):
    groups = api.upload("graph", "source,target\n" + "".join(f"{node},g\n" for node in range(20)), bipartite=True)
    for name, dataset, params in (
        ("com2", graph, {}),
        ("hycom", graph, {"memberships": groups["id"]}),
        ("tensorcast", api.upload("graph", GROUPS.rows()), {"context": groups["id"], "until": 5, "rank": 2, "k": 20}),
        ("breachscan", cards, {"until": "2024-04-01"}),
    ):
        summary = api.run(name, dataset, **params)["summary"]
        ALGORITHMS[name].summary.model_validate(summary, strict=True, extra="forbid")


@pytest.mark.parametrize("name", [name for name, each in ALGORITHMS.items() if each.results[0].name == "communities"])
def test_a_community_counts_the_members_and_edges_that_it_lists(api, name):
    links = api.run(name, api.upload("graph", GROUPS.rows()))["links"]
    members, edges = api.frame(links["members"]), api.frame(links["edges"])
    for community in api.items(links["communities"]):
        its_members, its_edges = (rows.filter(community=community["rank"]) for rows in (members, edges))
        nodes = its_members.filter(pl.col("role").is_in(["node", "source", "target"]))["id"]

        assert {role: size for role, size in community["sizes"].items() if size} == dict(
            its_members["role"].value_counts().rows()
        )
        assert community["edges"] == its_edges.height
        assert {*its_edges["source"], *its_edges["target"]} <= set(nodes)
