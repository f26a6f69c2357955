"""A job's expected memory, set against what the workers allow."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.catalog.registry import ALGORITHMS
from app.catalog.shared.dataset_size import DatasetSize
from app.catalog.shared.memory import MEGABYTE, WORKER
from app.core.errors import InvalidRequestError
from app.core.settings import PREFIX, Settings
from app.core.tables import DatabaseClock, Json
from app.core.work import Heartbeat, QueueName
from app.datasets.models import Dataset
from app.jobs.caps import Caps, caps_in_force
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


def estimate(
    algorithm: str, dataset: Dataset, params: Json, related: Mapping[str, Dataset], limit_bytes: int | None
) -> EstimateView:
    """`params` are the values in force, and `related` the datasets that they name."""
    registered = ALGORITHMS[algorithm]
    in_force = registered.params.model_validate(params)
    size = DatasetSize.of(dataset, related).within_period(in_force)
    memory_bytes = MEGABYTE * math.ceil((WORKER + registered.peak_memory(size, in_force)) / MEGABYTE)
    return EstimateView(
        algorithm=algorithm,
        dataset=dataset.id,
        dataset_version=dataset.version,
        related_versions={name: each.version for name, each in related.items()},
        params=params,
        memory_bytes=memory_bytes,
        limit_bytes=limit_bytes,
        fits=limit_bytes is None or memory_bytes <= limit_bytes,
    )


def refuse_unless_it_fits(estimate: EstimateView) -> None:
    if estimate.fits or estimate.limit_bytes is None:
        return
    remedies = ["use less data or a shorter period (`since`, `until`)"]
    if sizing := [f"`{name}`" for name in ("rank", "k", "steps", "max_result_rows") if name in estimate.params]:
        remedies.append(f"lower {' or '.join(sizing)}")
    if estimate.params.get("engine") == "local":
        remedies.append("set `engine=spark`")
    raise JobTooLargeError(
        f"{estimate.algorithm} would need about {_size(estimate.memory_bytes)} of memory, and the limit for one job is "
        f"{_size(estimate.limit_bytes)}. To make it fit, {', or '.join(remedies)}; POST /v1/estimates tries a request "
        f"out. Otherwise start a worker with more memory, or raise {PREFIX}MAX_JOB_MEMORY_BYTES."
    )


def _size(count: int) -> str:
    return f"{count / 1e9:,.2f} GB ({count:,} bytes)"
