"""What happens to every request: it is logged, counted, bounded in size, and its errors become problems."""

import time
from http import HTTPMethod

import structlog
from prometheus_client import Counter, Histogram
from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from app.core.settings import PREFIX, Settings
from app.core.tables import new_id
from app.web.problems import problem_response

REQUESTS = Counter("cometary_http_requests", "Requests answered.", ["method", "route", "status"])
LATENCY = Histogram("cometary_http_request_seconds", "Time to answer, `wait` included.", ["method", "route"])

log = structlog.get_logger()


class RequestLogMiddleware:
    def __init__(self, app: ASGIApp) -> None:
        self._app = app

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        request_id, started, status = new_id("req"), time.perf_counter(), 0

        async def send_with_id(message: Message) -> None:
            nonlocal status
            if message["type"] == "http.response.start":
                status = message["status"]
                MutableHeaders(scope=message).update({"X-Request-Id": request_id, "X-Content-Type-Options": "nosniff"})
            await send(message)

        with structlog.contextvars.bound_contextvars(request=request_id):
            try:
                await self._app(scope, receive, send_with_id)
            except Exception as error:
                if status:
                    raise  # Too late for a problem document; the broken connection tells the client.
                await problem_response(error)(scope, receive, send_with_id)
            finally:
                _record(scope, status, time.perf_counter() - started)
        return None


def _record(scope: Scope, status: int, seconds: float) -> None:
    route = getattr(scope.get("route"), "path", "unrouted")
    method = scope["method"] if scope["method"] in HTTPMethod.__members__ else "other"
    REQUESTS.labels(method, route, status).inc()
    LATENCY.labels(method, route).observe(seconds)
    # The query string stays out of the log, since it can name a card.
    log.info("request", method=method, path=scope["path"], status=status, seconds=round(seconds, 4))


class BodyLimitMiddleware:
    """Counts the bytes as they arrive, since a chunked body declares no length."""

    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app, self._settings = app, settings

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        setting = "max_upload_bytes" if scope["path"].startswith("/v1/datasets") else "max_request_bytes"
        limit: int = getattr(self._settings, setting)
        declared, received = int(Headers(scope=scope).get("content-length", 0)), 0

        def check(size: int) -> None:
            if size > limit:
                # FastAPI turns any other error met while reading a body into a bare 400.
                detail = f"The body is over {limit:,} bytes. Send it in parts, or raise {PREFIX}{setting.upper()}."
                raise HTTPException(413, detail)

        async def receive_counted() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            check(received)
            return message

        check(declared)
        return await self._app(scope, receive_counted, send)
