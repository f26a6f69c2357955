from datetime import datetime
from typing import Literal

from sqlalchemy import Text
from sqlalchemy.orm import Mapped, mapped_column

from app.core.tables import Record

Scope = Literal["read", "write"]


class ApiKey(Record):
    __tablename__ = "api_keys"

    name: Mapped[str]
    scope: Mapped[Scope] = mapped_column(Text)
    digest: Mapped[str] = mapped_column(unique=True)
    revoked_at: Mapped[datetime | None]
