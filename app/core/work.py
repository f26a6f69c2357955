"""The row of a piece of work. It holds the work's whole state: the broker carries only its id."""

from collections.abc import Sequence
from datetime import datetime
from functools import partial
from typing import Literal, get_args

from pydantic import BaseModel, Field
from sqlalchemy import BigInteger, ColumnElement, Text, update
from sqlalchemy.orm import Mapped, mapped_column

from app.core.database import Transaction
from app.core.errors import CometaryError
from app.core.storage import Storage
from app.core.tables import Base, Json, Record, now

QueueName = Literal["uploads", "monitors", "jobs"]
QUEUES: tuple[QueueName, ...] = get_args(QueueName)

WorkStatus = Literal["queued", "running", "succeeded", "failed", "cancelled"]
UNFINISHED: tuple[WorkStatus, ...] = ("queued", "running")


class WorkProgress(BaseModel):
    fraction: float = Field(ge=0, le=1, description="From 0 to 1. It starts again with each attempt.")
    phase: str = Field(description="What is being done, for people to read.", examples=["community 20 of 50"])


class Work(Record):
    """A job, or an upload to read."""

    __abstract__ = True

    queue: Mapped[QueueName] = mapped_column(Text)
    status: Mapped[WorkStatus] = mapped_column(Text, default="queued", index=True)
    attempts: Mapped[int] = mapped_column(default=0)
    lease_token: Mapped[str | None]
    lease_expires: Mapped[float | None]
    fraction: Mapped[float] = mapped_column(default=0.0)
    phase: Mapped[str] = mapped_column(default="queued")
    error: Mapped[Json | None]
    started_at: Mapped[datetime | None]
    finished_at: Mapped[datetime | None]

    @classmethod
    def may_start(cls) -> ColumnElement[bool]:
        return cls.status == "queued"

    @classmethod
    def ending(cls, status: WorkStatus) -> dict[str, object]:
        """The values with which `end_work` ends it."""
        return {"status": status, "phase": status, "finished_at": now(), "lease_token": None, "lease_expires": None}

    @classmethod
    def requeuing(cls) -> dict[str, object]:
        """The values that let another worker start the work afresh."""
        return {"status": "queued", "phase": "queued", "fraction": 0.0, "lease_token": None, "lease_expires": None}

    @property
    def progress(self) -> WorkProgress:
        return WorkProgress(fraction=self.fraction, phase=self.phase)


def end_work(
    session: Transaction,
    storage: Storage,
    model: type[Work],
    condition: ColumnElement[bool],
    status: WorkStatus,
    *,
    error: CometaryError | None = None,
    **values: object,
) -> Sequence[str]:
    """Every job and upload ends here, whoever ends it. Returns the ids: work that has ended already is left as it is.

    This takes the lease away, so a worker that is still at it stops at its next report of progress.
    """
    values |= model.ending(status) | {"error": error and error.problem().model_dump()}
    ending = update(model).where(condition, model.status.in_(UNFINISHED)).values(values)
    ended = session.scalars(ending.returning(model.id)).all()
    for work_id in ended:
        session.after_commit(partial(storage.remove_incoming, work_id))
    return ended


class Heartbeat(Base):
    """A worker process, alive until `expires` unless it says so again."""

    __tablename__ = "heartbeats"

    worker: Mapped[str] = mapped_column(primary_key=True)
    queue: Mapped[QueueName] = mapped_column(Text)
    expires: Mapped[float]
    job_memory_bytes: Mapped[int | None] = mapped_column(BigInteger)
    """The most that it lets one job use."""
