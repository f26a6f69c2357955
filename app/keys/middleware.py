"""Checks the API key. It is middleware, so that no body is read and no route is reached without one."""

import hmac

from fastapi.concurrency import run_in_threadpool
from starlette.datastructures import Headers
from starlette.types import ASGIApp, Receive, Scope, Send

from app.core.backend import Backend
from app.core.caller import CONFIGURED, Caller
from app.core.coalesced_query import CoalescedQuery
from app.core.errors import ForbiddenError, UnauthorizedError
from app.keys import service, sign_ins

GUARDED = ("/v1", "/metrics")
READING = ("GET", "HEAD")
SESSION_PATH = "/v1/session"


class AuthMiddleware:
    def __init__(self, app: ASGIApp, backend: Backend) -> None:
        self._app, self._database, self._settings = app, backend.database, backend.settings
        self._active_key = CoalescedQuery(backend.database, service.ACTIVE_KEY)
        configured = backend.settings.api_key
        self._configured_digest = service.digest_of(configured.get_secret_value()) if configured else ""

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http" and scope["path"].startswith(GUARDED):
            caller = await self._caller(scope)
            _check_allowed(caller, scope["method"], scope["path"])
            scope.setdefault("state", {})["caller"] = caller
        await self._app(scope, receive, send)

    async def _caller(self, scope: Scope) -> Caller:
        scheme, _, secret = Headers(scope=scope).get("authorization", "").partition(" ")
        if scheme.lower() != "bearer" or not (secret := secret.strip()):
            raise UnauthorizedError("This route needs an API key. Send `Authorization: Bearer KEY`.")
        digest = service.digest_of(secret)
        if hmac.compare_digest(digest, self._configured_digest):
            return Caller(CONFIGURED, "write", digest)
        if secret.startswith((sign_ins.LINK_PREFIX, sign_ins.SESSION_PREFIX)):
            return await run_in_threadpool(sign_ins.caller_with, self._database, self._settings, secret)
        if (key := await self._active_key.find(digest)) is None:
            raise UnauthorizedError("The API key is unknown or revoked. `cometary keys create` makes a new one.")
        return Caller(key.id, key.scope, digest)


def _check_allowed(caller: Caller, method: str, path: str) -> None:
    if caller.credential == "link" and (method, path) != ("POST", SESSION_PATH):
        raise UnauthorizedError(f"A sign-in link is no key. Exchange its token with POST {SESSION_PATH}.")
    if caller.scope != "write" and method not in READING and path != SESSION_PATH:
        raise ForbiddenError(f"A read key cannot {method}. Use a key with the scope `write`.")
