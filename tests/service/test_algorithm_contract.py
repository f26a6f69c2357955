"""What holds for every algorithm in the registry."""

import json

import polars as pl
import pytest

from app.jobs.registry import ALGORITHMS
from tests.planted_breaches import plant
from tests.service.samples import BLOCKS

AWKWARD = {
    "graph": {
        "one edge": "source,target\na,b\n",
        "only self-loops": "source,target\na,a\nb,b\n",
        "one edge many times": "source,target\n" + "a,b\n" * 50,
        "disconnected": "source,target,label,time\n" + "".join(f"a{n},b{n},l{n},{2000 + n}\n" for n in range(30)),
    },
    "transactions": {
        "one purchase": "card,merchant,time\nc,m,2025-01-06\n",
        "only fraud": "card,terminal,time,is_fraud\nc,t,2025-01-06,1\nd,t,2025-01-06,1\n",
        "every card defrauded": "card,merchant,time,is_fraud\n"
        + "".join(f"c{n},m,2025-01-06,0\nc{n},x,2025-01-20,1\n" for n in range(30)),
        "steps": "card,merchant,time,is_fraud\n" + "".join(f"c{n},m,1,0\nc{n},x,5,{n % 2}\n" for n in range(30)),
    },
}

every_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS.values(), ids=ALGORITHMS)


def refuse_constant(constant):
    raise AssertionError(f"{constant} is not JSON")


@every_algorithm
def test_it_is_listed_with_a_default_for_every_parameter(api, algorithm):
    listed = next(item for item in api.read("/v1/algorithms")["items"] if item["name"] == algorithm.name)

    assert "required" not in listed["params"]
    assert all(schema["description"] for schema in listed["params"]["properties"].values())


@every_algorithm
def test_awkward_data_gives_plain_json(api, algorithm):
    for content in AWKWARD[algorithm.dataset_kind].values():
        job = api.run(algorithm.name, api.upload(algorithm.dataset_kind, content))
        assert job["summary"]["seconds"]
        for link in job["links"].values():
            page = json.loads(api.get(link).text, parse_constant=refuse_constant)
            assert page["total"] == len(page["items"])


@every_algorithm
def test_the_order_and_the_parts_of_the_rows_change_nothing(api, algorithm):
    kind = algorithm.dataset_kind
    rows = BLOCKS.rows() if kind == "graph" else plant().transactions
    shuffled = rows.select(pl.all().shuffle(seed=1))
    in_parts = api.upload(kind, shuffled.head(1000))
    api.append(in_parts, "parts", shuffled.tail(-1000))

    job = api.run(algorithm.name, api.upload(kind, rows))
    results = api.results(job)
    assert all(results.values())
    assert api.results(api.run(algorithm.name, in_parts, **job["params"])) == results
