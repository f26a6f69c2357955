from datetime import datetime
from typing import Literal

from sqlalchemy import ForeignKey, Text
from sqlalchemy.orm import Mapped, mapped_column, relationship

from app.core.tables import Base, Json, Record
from app.datasets.models import Dataset
from app.fraud.schemas import Level

CaseStatus = Literal["new", "confirmed", "dismissed", "closed"]


class Monitor(Record):
    """Its runs are jobs, and all that it says about them is read from those."""

    __tablename__ = "monitors"

    name: Mapped[str] = mapped_column(unique=True)
    dataset_id: Mapped[str] = mapped_column(ForeignKey("datasets.id"))
    algorithm: Mapped[str]
    params: Mapped[Json]
    case_score: Mapped[float]

    dataset: Mapped[Dataset] = relationship(viewonly=True)


class Case(Record):
    """A suspected breach, followed from run to run. Its place, window and score are those last seen."""

    __tablename__ = "cases"

    monitor_id: Mapped[str] = mapped_column(ForeignKey("monitors.id", ondelete="CASCADE"), index=True)
    status: Mapped[CaseStatus] = mapped_column(Text, default="new")
    note: Mapped[str] = mapped_column(default="")
    active: Mapped[bool]
    level: Mapped[Level] = mapped_column(Text, server_default="merchant")
    merchant: Mapped[str | None]
    terminal: Mapped[str | None]
    chain: Mapped[str | None]
    processor: Mapped[str | None]
    start: Mapped[str]
    end: Mapped[str]
    score: Mapped[float]
    cards: Mapped[int]
    fraud_cards: Mapped[int]
    median_delay_days: Mapped[float | None]
    cards_to_reissue: Mapped[int | None]
    last_seen: Mapped[datetime]


class CaseHistoryEntry(Base):
    """The row of one run that belongs to a case. It outlives the run, as the case's history."""

    __tablename__ = "sightings"

    job: Mapped[int] = mapped_column(primary_key=True)
    rank: Mapped[int] = mapped_column(primary_key=True)
    case_id: Mapped[str] = mapped_column(ForeignKey("cases.id", ondelete="CASCADE"), index=True)
    dataset_version: Mapped[int]
    computed_at: Mapped[datetime]
    start: Mapped[str]
    end: Mapped[str]
    score: Mapped[float]


class FirstListing(Base):
    """The dataset version at which a monitor first listed a card, and first listed it for reissue."""

    __abstract__ = True
    __table_args__ = ({"sqlite_with_rowid": False},)

    monitor: Mapped[int] = mapped_column(primary_key=True)
    """No foreign key, for the same reason as in the result tables."""
    card: Mapped[str] = mapped_column(primary_key=True)
    listed_version: Mapped[int]
    reissue_version: Mapped[int | None]


class ListedCard(FirstListing):
    __tablename__ = "listed_cards"


class ListedTestedCard(FirstListing):
    __tablename__ = "listed_tested_cards"
