"""Brings a database to the current schema."""

from importlib.resources import files

from alembic import command
from alembic.config import Config
from sqlalchemy import func, select

from app.core.database import Database

MIGRATION_LOCK = 0xC03E7A


def migrate(database: Database) -> None:
    """Safe to call from several processes at once: they take turns."""
    config = Config()
    config.set_main_option("script_location", str(files("migrations")).replace("%", "%%"))
    with database.engine.begin() as connection:
        if connection.dialect.name == "postgresql":
            connection.execute(select(func.pg_advisory_xact_lock(MIGRATION_LOCK)))
        config.attributes["connection"] = connection
        command.upgrade(config, "head")
