"""Links and sessions. Each stands in for a key, so that a browser never keeps the key, and ends with that key."""

import hmac
import secrets
from datetime import timedelta

from sqlalchemy import bindparam, delete, select
from sqlalchemy.orm import Session

from app.core.caller import CONFIGURED, Caller, Credential
from app.core.database import Database, Transaction
from app.core.errors import ForbiddenError, NotFoundError, UnauthorizedError
from app.core.secret_files import read_secret
from app.core.settings import Settings
from app.core.tables import now
from app.keys import service
from app.keys.models import ApiKey, SignIn
from app.keys.schemas import NewSession

LINK_PREFIX, SESSION_PREFIX = "cml_", "cms_"
LINK_MINUTES, SESSION_HOURS = 10, 12
LINK_IS_SPENT = "The sign-in link has expired or has been used. `cometary keys link` prints a new one."
SESSION_HAS_ENDED = "The session has ended. Sign in again."

_sign_in, _key = SignIn.__table__.c, ApiKey.__table__.c
_IN_FORCE = (
    select(_sign_in.key_id, _sign_in.key_seal.label("key_signature"), _sign_in.expires_at, _key.scope)
    .outerjoin_from(SignIn.__table__, ApiKey.__table__)
    .where(_sign_in.digest == bindparam("digest"), _key.revoked_at.is_(None))
)


def caller_with(database: Database, settings: Settings, token: str) -> Caller:
    digest, is_link = service.digest_of(token), token.startswith(LINK_PREFIX)
    found = database.first_row(_IN_FORCE, digest=digest)
    if (
        found is None
        or found.expires_at <= now()
        or (found.key_id is None and found.key_signature != _sign_key(settings, token))
    ):
        raise UnauthorizedError(LINK_IS_SPENT if is_link else SESSION_HAS_ENDED)
    credential: Credential = "link" if is_link else "session"
    return Caller(found.key_id or CONFIGURED, found.scope or "write", digest, credential, found.expires_at)


def new_link(session: Transaction, settings: Settings, key_id: str | None = None) -> str:
    """A token for the key with this id, or else for the service's own key."""
    if key_id is None and settings.api_key and (stored := service.find(session, settings.api_key.get_secret_value())):
        key_id = stored.id  # A client's shell may hold a stored key that the service was not started with.
    if key_id is not None or settings.api_key is None:
        key = _first_key(session, settings) if key_id is None else service.get(session, key_id)
        if key.revoked_at is not None:
            raise ForbiddenError(f"The key {key.id} is revoked. Name another with `cometary keys link --key ID`.")
        key_id = key.id
    token, _ = _issue(session, settings, LINK_PREFIX, key_id or CONFIGURED, timedelta(minutes=LINK_MINUTES))
    return token


def _first_key(session: Session, settings: Settings) -> ApiKey:
    secret = read_secret(settings.first_key_file)
    if secret is None or (key := service.find(session, secret)) is None:
        raise NotFoundError(f"No key is in {settings.data_dir}. Set COMETARY_API_KEY, or name a key with `--key ID`.")
    return key


def start_session(session: Transaction, settings: Settings, caller: Caller) -> NewSession:
    if caller.credential == "session":
        raise ForbiddenError("A session cannot start another, or it would never end. Send an API key.")
    # Of two requests that bring the same link, only one deletes its row.
    if caller.credential == "link" and not _forget(session, caller):
        raise UnauthorizedError(LINK_IS_SPENT)
    token, sign_in = _issue(session, settings, SESSION_PREFIX, caller.key_id, timedelta(hours=SESSION_HOURS))
    return NewSession(token=token, scope=caller.scope, expires_at=sign_in.expires_at)


def end_session(session: Transaction, caller: Caller) -> None:
    if not _forget(session, caller):
        raise NotFoundError("This is an API key and no session. `cometary keys revoke` stops a key.")


def _issue(session: Transaction, settings: Settings, prefix: str, key_id: str, life: timedelta) -> tuple[str, SignIn]:
    session.execute(delete(SignIn).where(SignIn.expires_at <= now()))
    token = prefix + secrets.token_urlsafe(32)
    owner = {"key_signature": _sign_key(settings, token)} if key_id == CONFIGURED else {"key_id": key_id}
    sign_in = SignIn(digest=service.digest_of(token), expires_at=now() + life, **owner)
    session.add(sign_in)
    return token, sign_in


def _forget(session: Transaction, caller: Caller) -> bool:
    return session.scalar(delete(SignIn).filter_by(digest=caller.digest).returning(SignIn.digest)) is not None


def _sign_key(settings: Settings, token: str) -> str:
    """Keyed by the token, which is not stored, so that the database gives no way to guess a weak key."""
    key = settings.api_key.get_secret_value() if settings.api_key else ""
    return hmac.new(token.encode(), key.encode(), "sha256").hexdigest()
