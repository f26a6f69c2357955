"""How a worker deals with another that has fallen silent."""

import pytest
from sqlalchemy import insert, select
from sqlalchemy.exc import DBAPIError

from app.core.backend import Backend
from app.core.database import Database
from app.core.migrate import migrate
from app.core.settings import Settings
from app.core.work import Heartbeat
from tests.deployment import eventually
from workers.runtime.heartbeat import HeartbeatThread


@pytest.mark.parametrize("setup", ["production"], indirect=True)
def test_a_silent_worker_is_remembered_until_its_transaction_is_old_enough_to_end(own_service):
    def is_forgotten(lease_seconds):
        backend = Backend.connect(Settings(**own_service.settings | {"lease_seconds": lease_seconds}))
        HeartbeatThread(backend, "alive", "jobs", memory_bytes=0).forget_silent_workers()
        backend.database.engine.dispose()
        return not own_service.sql("SELECT worker FROM heartbeats")

    name = own_service.namespace
    silent = Database(Settings(**own_service.settings).database, process_name=name)
    migrate(silent)
    with silent.write() as session:
        session.execute(insert(Heartbeat).values(worker=name, queue="jobs", expires=0))

    with silent.read() as session:
        session.execute(select(1))
        assert not is_forgotten(lease_seconds=3600)
        eventually(lambda: is_forgotten(lease_seconds=2))
        with pytest.raises(DBAPIError):
            eventually(lambda: not session.scalar(select(1)))
