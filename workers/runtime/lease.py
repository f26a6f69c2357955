"""The right of one worker, for now, to do one piece of work and to say how it ended."""

import secrets
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Self

import structlog
from sqlalchemy import func, update

from app.core.backend import Backend
from app.core.database import DATABASE_UNAVAILABLE, Transaction
from app.core.errors import CometaryError
from app.core.tables import DatabaseClock, now
from app.core.work import Work, WorkStatus, end_work

RENEW_SECONDS = 0.25

log = structlog.get_logger()


class LeaseLostError(Exception):
    """The work was cancelled, deleted or handed to another worker. Nothing more may be written for it."""


class Lease:
    def __init__(self, backend: Backend, model: type[Work], work_id: str) -> None:
        self.work_id, self.token = work_id, secrets.token_hex(8)
        self._database, self._storage, self._model = backend.database, backend.storage, model
        self._is_held = (model.id == work_id) & (model.lease_token == self.token)
        self._expiry = DatabaseClock() + backend.settings.lease_seconds
        self._progress = (0.0, "starting")
        self._lost = self._is_ending = False
        self.attempt = 0

    @classmethod
    def claim(cls, backend: Backend, model: type[Work], work_id: str) -> Self | None:
        """One atomic update, so a message that arrives twice is claimed once."""
        lease = cls(backend, model, work_id)
        claim = (
            update(model)
            .where(model.id == work_id, model.may_start())
            .values(status="running", attempts=model.attempts + 1, started_at=func.coalesce(model.started_at, now()))
            .values(lease_token=lease.token, **lease._renewal())
            .returning(model.attempts)
        )
        with backend.database.write() as session:
            lease.attempt = session.scalar(claim) or 0
        return lease if lease.attempt else None

    @property
    def is_lost(self) -> bool:
        """Taken away, rather than used to end the work."""
        return self._lost and not self._is_ending

    def report(self, fraction: float, phase: str) -> None:
        """The `Progress` of the work. The renewing thread carries it to the row, so this never waits."""
        if self._lost:
            raise LeaseLostError
        self._progress = (min(max(fraction, self._progress[0]), 1.0), phase)

    @contextmanager
    def renewed(self) -> Iterator[None]:
        ended = threading.Event()
        threading.Thread(target=self._renew_until, args=(ended,), name="lease", daemon=True).start()
        try:
            yield
        finally:
            ended.set()

    def succeed(self, session: Transaction, **values: Any) -> None:
        """Raises if the lease is gone, which rolls back the results written in the same transaction."""
        if not self._end(session, "succeeded", fraction=1.0, **values):
            raise LeaseLostError

    def fail(self, error: CometaryError, **values: Any) -> None:
        with self._database.write() as session:
            self._end(session, "failed", error=error, **values)

    def revoke(self, error: CometaryError) -> None:
        """Fails the work from another thread. It stops as it would when cancelled."""
        with self._database.write() as session:
            ended = end_work(session, self._storage, self._model, self._is_held, "failed", error=error)
        self._lost = self._lost or bool(ended)

    def requeue(self) -> None:
        """Queue the work again without counting this attempt."""
        with self._database.write() as session:
            self._update(session, **self._model.requeuing(), attempts=self._model.attempts - 1)
        self._lost = True

    def _end(self, session: Transaction, status: WorkStatus, **values: Any) -> bool:
        if ended := end_work(session, self._storage, self._model, self._is_held, status, **values):
            self._is_ending = True
        return bool(ended)

    def _renewal(self) -> dict[str, Any]:
        fraction, phase = self._progress
        return {"lease_expires": self._expiry, "fraction": fraction, "phase": phase}

    def _renew_until(self, ended: threading.Event) -> None:
        while not ended.wait(RENEW_SECONDS) and not self._lost:
            try:
                with self._database.write() as session:
                    if not self._update(session, **self._renewal()):
                        self._lost = True
            except DATABASE_UNAVAILABLE as error:
                log.warning("lease_not_renewed", work=self.work_id, error=str(error))
                time.sleep(1)

    def _update(self, session: Transaction, **values: Any) -> bool:
        held = update(self._model).where(self._is_held)
        return session.scalar(held.values(values).returning(self._model.id)) is not None
