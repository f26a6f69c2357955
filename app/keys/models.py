from datetime import datetime

from sqlalchemy import ForeignKey, Text
from sqlalchemy.orm import Mapped, mapped_column

from app.core.caller import Scope
from app.core.tables import Base, Record


class ApiKey(Record):
    __tablename__ = "api_keys"

    name: Mapped[str]
    scope: Mapped[Scope] = mapped_column(Text)
    digest: Mapped[str] = mapped_column(unique=True)
    revoked_at: Mapped[datetime | None]


class SignIn(Base):
    """A secret that stands in for a key until it expires: a link's token, or a session's."""

    __tablename__ = "sign_ins"

    digest: Mapped[str] = mapped_column(primary_key=True)
    key_id: Mapped[str | None] = mapped_column(ForeignKey("api_keys.id", ondelete="CASCADE"))
    """Null for COMETARY_API_KEY, which has no row."""
    key_signature: Mapped[str | None] = mapped_column("key_seal")
    """Ties it to the value of COMETARY_API_KEY instead, so that changing that ends it."""
    expires_at: Mapped[datetime]
