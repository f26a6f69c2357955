"""Making, finding and revoking API keys. Only their digests are stored."""

import hashlib
import secrets
from collections.abc import Sequence
from contextlib import suppress

from sqlalchemy import bindparam, select
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Session

from app.core.caller import Scope
from app.core.card_numbers import hide_card_numbers
from app.core.database import Transaction
from app.core.errors import NotFoundError
from app.core.secret_files import ensure_secret
from app.core.settings import Settings
from app.core.tables import new_id, now
from app.keys.models import ApiKey

_key = ApiKey.__table__.c
ACTIVE_KEY = select(_key.id, _key.scope).where(_key.digest == bindparam("key"), _key.revoked_at.is_(None))
"""By digest, for a `CoalescedQuery`. Every request asks, so revoking works at once."""


def new_secret() -> str:
    return f"cmt_{secrets.token_urlsafe(32)}"


def digest_of(secret: str) -> str:
    # A slow hash would add nothing: the keys that we make hold 256 random bits.
    return hashlib.sha256(secret.encode()).hexdigest()


def add(session: Transaction, secret: str, name: str, scope: Scope) -> ApiKey:
    key = ApiKey(id=new_id("key"), name=hide_card_numbers(name), scope=scope, digest=digest_of(secret))
    session.add(key)
    return key


def find(session: Session, secret: str) -> ApiKey | None:
    return session.scalar(select(ApiKey).filter_by(digest=digest_of(secret)))


def list_all(session: Session) -> Sequence[ApiKey]:
    return session.scalars(select(ApiKey).order_by(ApiKey.number)).all()


def get(session: Session, key_id: str) -> ApiKey:
    key = session.scalar(select(ApiKey).filter_by(id=key_id))
    if key is None:
        raise NotFoundError("No key has that id. `cometary keys list` shows the ids.")
    return key


def revoke(session: Transaction, key_id: str) -> None:
    key = get(session, key_id)
    key.revoked_at = key.revoked_at or now()


def ensure_first_key(session: Transaction, settings: Settings) -> None:
    """Make the write key that is kept in the data directory. Once revoked, it stays revoked."""
    secret = ensure_secret(settings.first_key_file, new_secret())
    if find(session, secret) is None:
        with suppress(IntegrityError), session.begin_nested():  # Another process may be starting too.
            add(session, secret, "first start", "write")
