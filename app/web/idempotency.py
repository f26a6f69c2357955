"""How every request that starts work is answered: once per `Idempotency-Key`, with 202 and a `Location`."""

import hashlib
import json
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Annotated

from fastapi import Depends, Header, Request, Response
from fastapi.concurrency import run_in_threadpool
from sqlalchemy import delete, update
from sqlalchemy.exc import IntegrityError
from sqlalchemy.orm import Mapped, Session, mapped_column

from app.core.caller import Caller
from app.core.card_numbers import hide_card_numbers
from app.core.card_secret import CardSecret
from app.core.database import DATABASE_UNAVAILABLE, Database, Transaction
from app.core.errors import ConflictError, InvalidRequestError
from app.core.tables import Base, now
from app.web.routing import BackendDep, CallerDep
from app.web.waiting import View, WorkView, wait_for

REPLAYED = "Idempotent-Replayed"
KEPT_FOR = timedelta(hours=24)


class IdempotencyRecord(Base):
    """The answer to a request that carried an `Idempotency-Key`."""

    __tablename__ = "kept_answers"

    caller: Mapped[str] = mapped_column(primary_key=True)
    key: Mapped[str] = mapped_column(primary_key=True)
    request_digest: Mapped[str]
    body: Mapped[str]
    created_at: Mapped[datetime] = mapped_column(default=now, index=True)


def delete_expired_idempotency_records(session: Transaction) -> None:
    session.execute(delete(IdempotencyRecord).where(IdempotencyRecord.created_at < now() - KEPT_FOR))


@dataclass(frozen=True)
class IdempotentRequest:
    database: Database
    caller: Caller
    request: Request
    response: Response
    key: str | None

    async def start_work(
        self,
        view_type: type[View],
        create: Callable[[Transaction], View],
        read: Callable[[Session, View], View],
        wait: float,
        upload_digest: str | None = None,
    ) -> View:
        """Create the work, unless this key already has, and wait for it."""
        body_digest = upload_digest or hashlib.sha256(await self.request.body()).hexdigest()
        try:
            first = await run_in_threadpool(self._create_once, view_type, create, body_digest)
        except (IntegrityError, ConflictError):
            # A request with the same key or name may have committed first. A second try sees it.
            first = await run_in_threadpool(self._create_once, view_type, create, body_digest)
        self.response.headers["Location"] = first.location
        if not wait or first.has_ended:
            return first
        try:
            latest = await wait_for(self.database, lambda session: read(session, first), wait)
            if self.key is not None and REPLAYED not in self.response.headers:
                await run_in_threadpool(self._keep, latest)
        except DATABASE_UNAVAILABLE:
            return first  # The work stands, and a 503 would have the client start it again.
        return latest

    def _create_once(self, view_type: type[View], create: Callable[[Transaction], View], body_digest: str) -> View:
        with self.database.write() as session:
            if self.key is None:
                return create(session)
            digest = self._request_digest(body_digest)
            if (kept := session.get(IdempotencyRecord, (self.caller.key_id, self.key))) is None:
                view = create(session)
                session.add(
                    IdempotencyRecord(
                        caller=self.caller.key_id, key=self.key, request_digest=digest, body=view.model_dump_json()
                    )
                )
                return view
            if kept.request_digest != digest:
                raise InvalidRequestError(
                    "This Idempotency-Key was used for a different request. Choose a new one.",
                    code="idempotency_key_reused",
                )
            self.response.headers[REPLAYED] = "true"
            return view_type.model_validate_json(kept.body)

    def _keep(self, view: WorkView) -> None:
        kept = update(IdempotencyRecord).filter_by(caller=self.caller.key_id, key=self.key)
        with self.database.write() as session:
            session.execute(kept.values(body=view.model_dump_json()))

    def _request_digest(self, body_digest: str) -> str:
        query = self.request.query_params
        asked = {name: query.getlist(name) for name in sorted(query) if name != "wait"}
        return hashlib.sha256(json.dumps([self.request.url.path, asked, body_digest]).encode()).hexdigest()


async def _idempotent_request(
    backend: BackendDep,
    caller: CallerDep,
    request: Request,
    response: Response,
    idempotency_key: Annotated[
        str | None, Header(min_length=1, max_length=255, description="Sent again within a day, it replays the answer.")
    ] = None,
) -> IdempotentRequest:
    if idempotency_key and hide_card_numbers(idempotency_key, of_any_issuer=True) != idempotency_key:
        # A mask would make one key of many.
        idempotency_key = CardSecret.load(backend.settings).sign(b"\0key " + idempotency_key.encode()).hex()
    return IdempotentRequest(backend.database, caller, request, response, idempotency_key)


IdempotencyDep = Annotated[IdempotentRequest, Depends(_idempotent_request)]
