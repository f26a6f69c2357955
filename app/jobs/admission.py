"""Checks a request for a job: resolves its parameters, and sets its memory against what the workers allow."""

import math
from dataclasses import dataclass
from typing import Self

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.catalog.registry import ALGORITHMS
from app.catalog.shared.dataset_size import DatasetSize
from app.catalog.shared.memory import MEGABYTE, WORKER
from app.catalog.shared.params import Params
from app.core.errors import CometaryError, InvalidRequestError
from app.core.settings import PREFIX, Settings
from app.core.storage import Storage
from app.core.tables import DatabaseClock
from app.core.work import Heartbeat, QueueName
from app.datasets import service as datasets
from app.datasets.models import Dataset
from app.jobs.caps import Caps, caps_in_force
from app.jobs.merchant_names import without_card_numbers
from app.jobs.schemas import EstimateView


class JobTooLargeError(InvalidRequestError):
    title = "Job too large"


@dataclass(frozen=True)
class JobLimits:
    """Looked up once for a whole batch."""

    caps: dict[str, Caps]
    memory_bytes: int | None

    @classmethod
    def of(cls, session: Session, settings: Settings, queue: QueueName) -> Self:
        is_serving = (Heartbeat.queue == queue) & (Heartbeat.expires > DatabaseClock())
        largest = session.scalar(select(func.max(Heartbeat.job_memory_bytes)).where(is_serving))
        return cls(caps_in_force(settings), largest or settings.max_job_memory_bytes)


def admit(
    session: Session, storage: Storage, limits: JobLimits, algorithm: str, dataset: Dataset, asked: Params
) -> EstimateView:
    """The answer has the parameters in force. They are stored with the job, and the worker takes them as they are."""
    expected = estimate(session, storage, limits, algorithm, dataset, asked)
    if expected.limit_bytes is not None and not expected.fits:
        raise _too_large(expected, expected.limit_bytes)
    return expected


def estimate(
    session: Session, storage: Storage, limits: JobLimits, algorithm: str, dataset: Dataset, asked: Params
) -> EstimateView:
    """Makes every check of a request but that of its memory, which the answer gives."""
    caps = limits.caps[algorithm]
    caps.refuse_excess(asked)
    params = caps.lowered(resolve_params(algorithm, dataset, asked))
    params = without_card_numbers(session, storage, dataset, params)
    related = _related_datasets(session, dataset, params)
    size = DatasetSize.of(dataset, related).within_period(params)
    memory_bytes = MEGABYTE * math.ceil((WORKER + ALGORITHMS[algorithm].peak_memory(size, params)) / MEGABYTE)
    return EstimateView(
        algorithm=algorithm,
        dataset=dataset.id,
        dataset_version=dataset.version,
        related_versions={name: each.version for name, each in related.items()},
        params=params.model_dump(mode="json"),
        memory_bytes=memory_bytes,
        limit_bytes=limits.memory_bytes,
        fits=limits.memory_bytes is None or memory_bytes <= limits.memory_bytes,
    )


def resolve_params(algorithm: str, dataset: Dataset, asked: Params) -> Params:
    """The values in force on the dataset's current version. Refuses a request that cannot work on it."""
    needed = ALGORITHMS[algorithm].dataset_kind
    if dataset.kind != needed:
        fitting = ", ".join(name for name, other in ALGORITHMS.items() if other.dataset_kind == dataset.kind)
        raise InvalidRequestError(
            f"{algorithm} needs a dataset of kind {needed}, and this one's is {dataset.kind}, which suits: {fitting}.",
            code="unsuitable_dataset",
            parameter="dataset",
        )
    return asked.resolve(dataset.facts(dataset.version))


def related_dataset(session: Session, params: Params, name: str) -> Dataset:
    try:
        return datasets.get_ready(session, getattr(params, name))
    except CometaryError as error:
        raise error.amended(message=f"`{name}`: {error.message}", parameter=f"params.{name}") from None


def _related_datasets(session: Session, dataset: Dataset, params: Params) -> dict[str, Dataset]:
    found = {}
    for name in params.dataset_params:
        if getattr(params, name) is not None:
            found[name] = related = related_dataset(session, params, name)
            params.check_related(name, dataset.facts(dataset.version), related.facts(related.version))
    return found


def _too_large(expected: EstimateView, limit_bytes: int) -> JobTooLargeError:
    remedies = ["use less data or a shorter period (`since`, `until`)"]
    if sizing := [f"`{name}`" for name in ALGORITHMS[expected.algorithm].params.memory_params]:
        remedies.append(f"lower {' or '.join(sizing)}")
    if expected.params.get("engine") == "local":
        remedies.append("set `engine` to `spark`")
    return JobTooLargeError(
        f"{expected.algorithm} would need about {_size(expected.memory_bytes)} of memory, and the limit for one job is "
        f"{_size(limit_bytes)}. To make it fit, {', or '.join(remedies)}. "
        f"Otherwise start a worker with more memory, or raise {PREFIX}MAX_JOB_MEMORY_BYTES.",
        api_hint="POST /v1/estimates tries a request out.",
    )


def _size(count: int) -> str:
    return f"{count / 1e9:,.2f} GB ({count:,} bytes)"
