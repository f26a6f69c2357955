"""Migrates the connection that `cometary migrate` hands over or, under `alembic`, the settings' database."""

from typing import Literal

from alembic import context
from sqlalchemy import Connection

import app.main  # noqa: F401 - importing the routes registers every table
from app.core.database import Database
from app.core.settings import Settings
from app.core.tables import Base, UtcDateTime


def render_plainly(kind: str, item: object, autogenerate: object) -> str | Literal[False]:
    """A migration must not import the application, which changes under it."""
    return "sa.DateTime(timezone=True)" if isinstance(item, UtcDateTime) else False


def run(connection: Connection) -> None:
    context.configure(connection=connection, target_metadata=Base.metadata, render_item=render_plainly)
    context.run_migrations()


if handed_over := context.config.attributes.get("connection"):
    run(handed_over)
else:
    with Database(Settings().database).engine.begin() as own:
        run(own)
