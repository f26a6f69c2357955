"""`wait=SECONDS`: holding an answer until the work has ended."""

import asyncio
import threading
import time
from abc import abstractmethod
from collections.abc import Callable
from typing import Annotated, TypeVar

from fastapi import Query
from fastapi.concurrency import run_in_threadpool
from pydantic import BaseModel
from sqlalchemy.orm import Session

from app.core.database import Database

SHORTEST_PAUSE, LONGEST_PAUSE = 0.02, 0.5

shutting_down = threading.Event()
"""Once set, held answers go out as they stand, where the server would cut their connections."""

Wait = Annotated[float, Query(ge=0, le=60, description="Hold the answer up to this many seconds, until the work ends.")]


class WorkView(BaseModel):
    """A resource that stands for work, which may still be going on."""

    @property
    @abstractmethod
    def has_ended(self) -> bool: ...

    @property
    @abstractmethod
    def location(self) -> str: ...


View = TypeVar("View", bound=WorkView)


async def wait_for(database: Database, read: Callable[[Session], View], seconds: float) -> View:
    """Holds neither a thread nor a connection between looks."""

    def look() -> View:
        with database.read() as session:
            return read(session)

    started = time.monotonic()
    while True:
        view = await run_in_threadpool(look)
        waited = time.monotonic() - started
        if view.has_ended or waited >= seconds or shutting_down.is_set():
            return view
        await asyncio.sleep(min(max(waited / 20, SHORTEST_PAUSE), LONGEST_PAUSE, seconds - waited))
