"""The answers kept for requests that carried an `Idempotency-Key`."""

from datetime import datetime, timedelta

from sqlalchemy import delete
from sqlalchemy.orm import Mapped, mapped_column

from app.core.database import Transaction
from app.core.tables import Base, now

KEPT_FOR = timedelta(hours=24)


class KeptAnswer(Base):
    __tablename__ = "kept_answers"

    caller: Mapped[str] = mapped_column(primary_key=True)
    key: Mapped[str] = mapped_column(primary_key=True)
    request_digest: Mapped[str]
    body: Mapped[str]
    created_at: Mapped[datetime] = mapped_column(default=now, index=True)


def forget_old_answers(session: Transaction) -> None:
    session.execute(delete(KeptAnswer).where(KeptAnswer.created_at < now() - KEPT_FOR))
