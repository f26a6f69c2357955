"""One-row queries that polling clients make hundreds of times a second."""

import asyncio
from itertools import filterfalse
from typing import Any

from sqlalchemy import Row, Select

from app.core.database import Database

Found = Row[*tuple[Any, ...]] | None


class CoalescedQuery:
    """Requests that ask at the same time share one query. It starts after they asked, so no answer is stale."""

    def __init__(self, database: Database, statement: Select[*tuple[Any, ...]]) -> None:
        """`statement` has one parameter, called `key`."""
        self._database, self._statement = database, statement
        self._waiting: dict[str, list[asyncio.Future[Found]]] = {}
        self._tasks: set[asyncio.Task[None]] = set()

    async def find(self, key: str) -> Found:
        if key not in self._waiting:
            self._waiting[key] = []
            self._tasks.add(task := asyncio.create_task(self._answer_all(key)))
            task.add_done_callback(self._tasks.discard)
        answer: asyncio.Future[Found] = asyncio.get_running_loop().create_future()
        self._waiting[key].append(answer)
        return await answer

    async def _answer_all(self, key: str) -> None:
        while answers := self._waiting.pop(key):
            self._waiting[key] = []
            try:
                # The loop's own threads cost less than the routes', and slow requests do not use them up.
                found = await asyncio.to_thread(self._database.first_row, self._statement, key=key)
            except Exception as error:
                for answer in filterfalse(asyncio.Future.cancelled, answers):
                    answer.set_exception(error)
            else:
                for answer in filterfalse(asyncio.Future.cancelled, answers):
                    answer.set_result(found)
