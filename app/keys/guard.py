"""Checks the API key. It is middleware, so that no body is read and no route is reached without one."""

import hmac

from fastapi.concurrency import run_in_threadpool
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Receive, Scope, Send

from app.core.backend import Backend
from app.core.errors import ForbiddenError, UnauthorizedError
from app.keys import service
from app.keys.models import ApiKey

GUARDED = ("/v1", "/metrics")
READING = ("GET", "HEAD")


class RequireKey:
    def __init__(self, app: ASGIApp, backend: Backend) -> None:
        self._app, self._database = app, backend.database
        configured = backend.settings.api_key
        self._configured_digest = service.digest_of(configured.get_secret_value()) if configured else ""

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http" and scope["path"].startswith(GUARDED):
            scope.setdefault("state", {})["caller"] = await self._caller(scope)
        await self._app(scope, receive, send)

    async def _caller(self, scope: Scope) -> str:
        scheme, _, secret = Headers(scope=scope).get("authorization", "").partition(" ")
        if scheme.lower() != "bearer" or not (secret := secret.strip()):
            raise UnauthorizedError("This route needs an API key. Send `Authorization: Bearer KEY`.")
        if hmac.compare_digest(service.digest_of(secret), self._configured_digest):
            return "configured"
        key = await run_in_threadpool(self._find, secret)
        if key is None or key.revoked_at is not None:
            raise UnauthorizedError("The API key is unknown or revoked. `cometary keys create` makes a new one.")
        if key.scope != "write" and scope["method"] not in READING:
            raise ForbiddenError(f"A read key cannot {scope['method']}. Use a key with the scope `write`.")
        return key.id

    def _find(self, secret: str) -> ApiKey | None:
        with self._database.read() as session:
            return service.find(session, secret)
