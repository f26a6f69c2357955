"""`cometary keys`. It goes straight to the database, so it works when no key does."""

from app.cli.processes import migrated_database
from app.cli.terminal import CommandError, notes, print_table
from app.core.errors import NotFoundError
from app.core.settings import Settings
from app.keys import service
from app.keys.models import Scope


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
