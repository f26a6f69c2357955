"""`cometary keys`. It goes straight to the database, so it works when no key does."""

from app.cli.processes import migrated_database, sign_in_link
from app.cli.terminal import CommandError, notes, print_table
from app.core.caller import Scope
from app.core.errors import ForbiddenError, NotFoundError
from app.core.settings import Settings
from app.keys import service
from app.keys.sign_ins import LINK_MINUTES

USUAL_URL = "http://127.0.0.1:8000"


def create(settings: Settings, name: str, scope: Scope) -> None:
    secret = service.new_secret()
    with migrated_database(settings).write() as session:
        key = service.add(session, secret, name, scope)
    notes.print(f"Made the {scope} key {key.id}. Keep it now, since only its hash is stored:")
    print(secret)


def list_all(settings: Settings) -> None:
    with migrated_database(settings).read() as session:
        rows = [
            {
                "id": key.id,
                "name": key.name,
                "scope": key.scope,
                "created": f"{key.created_at:%Y-%m-%d}",
                "state": "revoked" if key.revoked_at else "active",
            }
            for key in service.list_all(session)
        ]
    print_table("API keys", rows)


def revoke(settings: Settings, key_id: str) -> None:
    try:
        with migrated_database(settings).write() as session:
            service.revoke(session, key_id)
    except NotFoundError as error:
        raise CommandError(str(error)) from None
    notes.print(f"Revoked {key_id}.")


def link(settings: Settings, key_id: str | None, url: str | None) -> None:
    try:
        address = sign_in_link(settings, url or settings.url or USUAL_URL, key_id)
    except (ForbiddenError, NotFoundError) as error:
        raise CommandError(str(error)) from None
    notes.print(f"This link signs in once, within {LINK_MINUTES} minutes:")
    print(address)
