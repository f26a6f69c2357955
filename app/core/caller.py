"""Who sent a request. Every service that changes something is told, and records it."""

from datetime import datetime
from functools import partial
from typing import Literal, NamedTuple

import structlog

from app.core.database import Transaction

Scope = Literal["read", "write"]
Credential = Literal["key", "link", "session"]

CONFIGURED = "configured"
"""In place of a key's id, for COMETARY_API_KEY."""

log = structlog.get_logger()


class Caller(NamedTuple):
    key_id: str
    scope: Scope
    digest: str
    """Of the secret that was sent."""
    credential: Credential = "key"
    expires_at: datetime | None = None


def record_action(session: Transaction, caller: Caller, action: str, subject: str) -> None:
    """Logs who did what to which id, once the change is committed."""
    session.after_commit(partial(log.info, "action", action=action, subject=subject, key=caller.key_id))
