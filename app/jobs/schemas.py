from collections import Counter
from datetime import datetime
from typing import TYPE_CHECKING, Annotated, Any, Literal, Self, Union

from pydantic import BaseModel, Field, GetJsonSchemaHandler, create_model
from pydantic.json_schema import JsonSchemaValue
from pydantic_core import CoreSchema
from pydantic_core.core_schema import union_schema

from app.catalog.registry import ALGORITHMS
from app.catalog.shared.algorithm import Algorithm, ScoreKind
from app.catalog.shared.params import Params
from app.core.errors import Problem
from app.core.paging import PageQuery
from app.core.work import UNFINISHED, WorkProgress, WorkStatus
from app.datasets.roles import DatasetKind
from app.jobs.caps import Caps
from app.jobs.models import Batch, Job
from app.web.routing import RequestBody, StorableText
from app.web.waiting import WorkView


class JobRequest(RequestBody):
    algorithm: str
    dataset: StorableText = Field(description="The id of a dataset that is ready.", examples=["data_kfq2m7xw4hz3b6ta"])
    params: Params


def _request_model(algorithm: Algorithm) -> type[JobRequest]:
    tag: Any = Literal[algorithm.name]
    return create_model(
        f"{algorithm.params.__name__.removesuffix('Params')}Job",
        __base__=JobRequest,
        __doc__=algorithm.description,
        algorithm=(tag, ...),
        params=(algorithm.params, Field(default_factory=algorithm.params)),
    )


if TYPE_CHECKING:
    AnyJobRequest = JobRequest
    AlgorithmName = str
else:
    _REQUEST_MODELS = tuple(map(_request_model, ALGORITHMS.values()))
    AnyJobRequest = Annotated[Union[_REQUEST_MODELS], Field(discriminator="algorithm")]  # noqa: UP007
    AlgorithmName = Literal[tuple(ALGORITHMS)]


class _AnySummary:
    """Shows each algorithm's model in OpenAPI, without passing a stored summary through it."""

    @classmethod
    def __get_pydantic_json_schema__(cls, schema: CoreSchema, handler: GetJsonSchemaHandler) -> JsonSchemaValue:
        models = [algorithm.summary.__pydantic_core_schema__ for algorithm in ALGORITHMS.values()]
        return handler(union_schema([*models]))


class BatchRequest(RequestBody):
    """Jobs that are all accepted, or none."""

    jobs: list[AnyJobRequest] = Field(min_length=1, description="At most 1,000, unless the service sets another limit.")


class JobsQuery(PageQuery):
    status: WorkStatus | None = Field(None, description="Only jobs in this state.")
    dataset: str | None = Field(None, description="Only jobs on the dataset with this id.")
    algorithm: AlgorithmName | None = Field(None, description="Only jobs of this algorithm.")


class JobView(WorkView):
    """One run of an algorithm on one version of a dataset."""

    id: str = Field(examples=["job_r5ytc3na7dwe2mxk"])
    algorithm: str = Field(examples=["com2"])
    dataset: str = Field(description="The dataset's id.", examples=["data_kfq2m7xw4hz3b6ta"])
    dataset_version: int = Field(description="The version that was current when the job was submitted.")
    related_versions: dict[str, int] = Field(description="The same for each dataset that a parameter names.")
    monitor: str | None = Field(None, description="The monitor whose run this is. Only that can end or delete it.")
    params: dict[str, Any] = Field(
        description="The values in force, defaults included.", examples=[{"seed": 0, "max_communities": 50}]
    )
    release: str = Field(description="The release that ran it, or else the one that accepted it.", examples=["0.1.0"])
    status: WorkStatus
    progress: WorkProgress
    attempts: int = Field(description="How often a worker has started it. One that was stopped cleanly does not count.")
    summary: Annotated[dict[str, Any], _AnySummary] | None = Field(
        description="The diagnostics of its `algorithm`, once the job has succeeded."
    )
    """Served as it was stored, so that a job of another release loses no field and gains none."""
    error: Problem | None = Field(description="Why it failed, if it did.")
    links: dict[str, str] = Field(
        description="The address of each result list, once the job has succeeded.",
        examples=[{"communities": "/v1/jobs/job_r5ytc3na7dwe2mxk/communities"}],
    )
    created_at: datetime
    started_at: datetime | None = Field(description="Of the first attempt.")
    finished_at: datetime | None

    @classmethod
    def of(cls, job: Job) -> Self:
        results = [result for result in ALGORITHMS[job.algorithm].results if job.has_list(result.name)]
        derived = {
            "dataset": job.dataset_id,
            "monitor": job.monitor_id and job.monitor_name,
            "links": {result.name: f"/v1/jobs/{job.id}/{result.name}" for result in results},
        }
        return cls.model_validate({name: getattr(job, name) for name in cls.model_fields.keys() - derived} | derived)

    @property
    def has_ended(self) -> bool:
        return self.status not in UNFINISHED

    @property
    def location(self) -> str:
        return f"/v1/jobs/{self.id}"


class BatchView(WorkView):
    """Jobs that were submitted together."""

    id: str
    status: WorkStatus = Field(description="Once all have ended: failed if any failed, else cancelled if any was.")
    counts: dict[str, int] = Field(description="How many jobs have each status.")
    jobs: list[JobView] = Field(description="In the order of the request.")
    created_at: datetime

    @classmethod
    def of(cls, batch: Batch) -> Self:
        counts: Counter[str] = Counter(job.status for job in batch.jobs)
        jobs = [JobView.of(job) for job in batch.jobs]
        return cls(id=batch.id, status=_overall(counts), counts=counts, jobs=jobs, created_at=batch.created_at)

    @property
    def has_ended(self) -> bool:
        return self.status not in UNFINISHED

    @property
    def location(self) -> str:
        return f"/v1/batches/{self.id}"


def _overall(counts: Counter[str]) -> WorkStatus:
    if counts["queued"] or counts["running"]:
        return "queued" if counts["queued"] == counts.total() else "running"
    return "failed" if counts["failed"] else "cancelled" if counts["cancelled"] else "succeeded"


class AlgorithmView(BaseModel):
    """An algorithm on offer."""

    name: str = Field(description="The `algorithm` of a job.", examples=["breachscan"])
    title: str = Field(description="Its name for people.", examples=["BreachScan"])
    description: str
    dataset_kind: DatasetKind = Field(description="The kind of dataset that it needs.")
    results: list[str] = Field(description="Its result lists, the main one first.")
    params: dict[str, Any] = Field(description="The JSON Schema of its parameters, with the ranges in force.")
    max_params: dict[str, int | float] = Field(description="The caps that this service sets on its parameters.")
    score_kind: ScoreKind | None = Field(description="What `score` is in its `poc-scores`, if it has that list.")
    case_score: float | None = Field(description="A monitor's default. Null if it cannot be monitored.")

    @classmethod
    def of(cls, algorithm: Algorithm, caps: Caps) -> Self:
        return cls(
            name=algorithm.name,
            title=algorithm.title,
            description=algorithm.description,
            dataset_kind=algorithm.dataset_kind,
            results=algorithm.result_names,
            params=caps.narrowed(algorithm.params.model_json_schema()),
            max_params=caps.highest,
            score_kind=algorithm.score_kind,
            case_score=algorithm.case_score,
        )


class EstimateView(BaseModel):
    """The memory that a job would need."""

    algorithm: str
    dataset: str
    dataset_version: int = Field(description="The version that the job would read.")
    related_versions: dict[str, int] = Field(description="The version of each dataset that a parameter names.")
    params: dict[str, Any] = Field(description="The values that would be in force, defaults included.")
    memory_bytes: int = Field(description="The expected peak of the whole worker process, to within a factor of 2.")
    limit_bytes: int | None = Field(description="The most that a job may use. Null if that is not known.")
    fits: bool = Field(description="Whether the estimate is within the limit. If not, the job would be refused.")
