"""Answers a repeated poll from memory. One small query tells whether the monitor has had a newer run."""

from collections import OrderedDict
from collections.abc import Callable
from typing import NamedTuple

from fastapi import Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import StreamingResponse
from sqlalchemy import bindparam, func, select

from app.core.coalesced_query import CoalescedQuery
from app.core.database import Database
from app.jobs.models import Job
from app.monitors.models import Monitor
from app.results.listings import client_has

MAX_CACHED_RESPONSES = 256
MAX_CACHED_BODY_BYTES = 2**18
REPEATED_HEADERS = ("ETag", "Cache-Control", "X-Dataset-Version")

_job, _monitor = Job.__table__.c, Monitor.__table__.c
# A job's number is never used twice, not even by a new monitor of the same name.
_LAST_GOOD_RUN = select(func.max(_job.number)).where(
    _job.monitor_id == _monitor.id, _monitor.name == bindparam("key"), _job.status == "succeeded"
)


class _CachedResponse(NamedTuple):
    headers: dict[str, str]
    body: bytes | None


class PollCache:
    def __init__(self, database: Database) -> None:
        self._last_good_run = CoalescedQuery(database, _LAST_GOOD_RUN)
        self._recent: OrderedDict[object, _CachedResponse] = OrderedDict()

    async def answer(self, request: Request, name: str, compute: Callable[[], Response]) -> Response:
        (run,) = await self._last_good_run.find(name) or (None,)
        asked = (run, request.scope["path"], request.scope["query_string"])
        if known := self._recent.get(asked):
            self._recent.move_to_end(asked)
            if client_has(request, known.headers["ETag"]):
                return Response(status_code=304, headers=known.headers)
            if known.body is not None:
                return Response(known.body, headers=known.headers, media_type="application/json")
        response = await run_in_threadpool(compute)
        if run is not None:
            self._keep(asked, response)
        return response

    def _keep(self, asked: object, response: Response) -> None:
        is_page = response.status_code == 200 and not isinstance(response, StreamingResponse)
        body = bytes(response.body) if is_page and len(response.body) <= MAX_CACHED_BODY_BYTES else None
        self._recent[asked] = _CachedResponse({name: response.headers[name] for name in REPEATED_HEADERS}, body)
        if len(self._recent) > MAX_CACHED_RESPONSES:
            self._recent.popitem(last=False)


def poll_cache_of(request: Request) -> PollCache:
    state = request.app.state
    if not hasattr(state, "polls"):
        state.polls = PollCache(state.backend.database)
    polls: PollCache = state.polls
    return polls
