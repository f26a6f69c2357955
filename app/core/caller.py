"""Who sent a request."""

from datetime import datetime
from typing import Literal, NamedTuple

Scope = Literal["read", "write"]
Credential = Literal["key", "link", "session"]

CONFIGURED = "configured"
"""In place of a key's id, for COMETARY_API_KEY."""


class Caller(NamedTuple):
    key_id: str
    scope: Scope
    digest: str
    """Of the secret that was sent."""
    credential: Credential = "key"
    expires_at: datetime | None = None
