from sqlalchemy import ForeignKey, Text, column, select, table
from sqlalchemy.orm import Mapped, column_property, mapped_column, relationship

from app.core.tables import Json, Record
from app.core.work import Work
from app.datasets.models import Dataset

# Its model lies with the monitors, which import this module.
_MONITORS = table("monitors", column("id"), column("name", Text))


class Job(Work):
    __tablename__ = "jobs"

    algorithm: Mapped[str]
    dataset_id: Mapped[str] = mapped_column(ForeignKey("datasets.id"), index=True)
    dataset_version: Mapped[int]
    related_versions: Mapped[Json] = mapped_column(default=dict)
    batch_id: Mapped[str | None] = mapped_column(ForeignKey("batches.id"), index=True)
    monitor_id: Mapped[str | None] = mapped_column(ForeignKey("monitors.id"), index=True)
    params: Mapped[Json]
    release: Mapped[str]
    summary: Mapped[Json | None]
    totals: Mapped[Json | None]
    """The length of each result list, so that no page has to count."""

    dataset: Mapped[Dataset] = relationship(viewonly=True)
    monitor_name: Mapped[str | None] = column_property(
        select(_MONITORS.c.name).where(_MONITORS.c.id == monitor_id).scalar_subquery(), deferred=True
    )

    def has_list(self, name: str) -> bool:
        """A job that an earlier release ran lacks the lists that its algorithm has gained since."""
        return self.status == "succeeded" and name in (self.totals or {})


class Batch(Record):
    __tablename__ = "batches"

    jobs: Mapped[list[Job]] = relationship(order_by=Job.number, viewonly=True)
