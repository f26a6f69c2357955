"""The parts of the API's description that no single route owns."""

from typing import Any

from fastapi import FastAPI

from app.catalog.registry import algorithms_with
from app.catalog.shared.fraud import POC_SCORES
from app.catalog.shared.graphs import COMMUNITIES, FACTORS
from app.catalog.tensorcast import FORECASTS
from app.results.lists import ResultList


def _given_by(result: ResultList) -> str:
    return f"From {', '.join(algorithm.title for algorithm in algorithms_with(result))}."


SUMMARY = (
    "Finds where cards were stolen, finds communities in graphs, and forecasts links. "
    "Upload a dataset, submit a job, read its results. "
    "Every route under `/v1` needs `Authorization: Bearer KEY`."
)
_TAGS = {
    "datasets": "Graphs and card transactions. A dataset grows by parts, each of which raises its version.",
    "jobs": "Runs of an algorithm on a dataset, alone or in batches.",
    "fraud results": f"Where cards were stolen, and which are at risk. {_given_by(POC_SCORES)}",
    "community results": f"Communities, with their members and edges. {_given_by(COMMUNITIES)}",
    "factors": f"The components of a factorisation. {_given_by(FACTORS)}",
    "forecasts": f"The links that are expected. {_given_by(FORECASTS)}",
    "monitors": "Fraud results that stay current at a fixed address, and the cases that analysts work.",
    "sessions": "Tokens that stand in for a key in a browser.",
    "health": "For load balancers and Prometheus.",
}
TAGS = [{"name": name, "description": description} for name, description in _TAGS.items()]
PATH_PARAMETERS = {
    "dataset_id": "The dataset's `id`.",
    "part_id": "The part's `id`.",
    "job_id": "The job's `id`.",
    "batch_id": "The batch's `id`.",
    "name": "The monitor's `name`.",
    "case_id": "The case's `id`.",
    "rank": "The item's `rank` in the job's main list, from 1.",
    "component": "The component's number, from 1.",
}


def name_path_parameters(app: FastAPI) -> None:
    """Each means the same on every route."""
    generate = app.openapi

    def with_descriptions() -> dict[str, Any]:
        document = generate()
        for operation in (operation for path in document["paths"].values() for operation in path.values()):
            for parameter in operation.get("parameters", ()):
                if parameter["in"] == "path":
                    parameter.setdefault("description", PATH_PARAMETERS[parameter["name"]])
        return document

    app.openapi = with_descriptions  # type: ignore[method-assign]
