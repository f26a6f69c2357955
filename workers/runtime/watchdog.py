"""Stops work that passes its limits, or that goes on after losing its lease.

A kernel or a query cannot be interrupted, so the last resort is to end the process. The supervisor starts another.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

import structlog

from app.core.database import DATABASE_UNAVAILABLE
from app.core.errors import OutOfMemoryError, OutOfTimeError
from app.core.settings import PREFIX, Settings
from app.core.work import QueueName
from workers.runtime.lease import Lease
from workers.runtime.memory import Machine, used_bytes

CHECK_SECONDS = 0.1
UNWINDING_SECONDS = 2
USABLE_SHARE = 0.9
LEAST_FREE_SHARE = 0.02
CULPRIT_SHARE = 0.25
"""When the machine is nearly full, only work that holds this much of it gives way."""

log = structlog.get_logger()


class Watchdog:
    def __init__(self, settings: Settings, queue: QueueName, end_process: Callable[[], None]) -> None:
        self._machine, self._end_process = Machine.find(), end_process
        self.memory_bytes = int(self._machine.total_bytes * USABLE_SHARE)
        self._seconds = None
        if queue != "uploads":
            self.memory_bytes = settings.max_job_memory_bytes or self.memory_bytes
            self._seconds = settings.max_job_seconds

    @contextmanager
    def watching(self, lease: Lease) -> Iterator[None]:
        ended = threading.Event()
        threading.Thread(target=self._watch, args=(lease, ended), name="watchdog", daemon=True).start()
        try:
            yield
        finally:
            ended.set()

    def _watch(self, lease: Lease, ended: threading.Event) -> None:
        started = time.monotonic()
        while not ended.wait(CHECK_SECONDS):
            if lease.is_lost:
                if not ended.wait(UNWINDING_SECONDS):
                    self._give_up(lease, "abandoned")
                return
            if shortage := self._memory_shortage():
                with suppress(*DATABASE_UNAVAILABLE):
                    lease.fail(shortage)
                self._give_up(lease, "failed")
                return
            if self._seconds is not None and time.monotonic() - started > self._seconds:
                with suppress(*DATABASE_UNAVAILABLE):  # The next look tries again.
                    lease.revoke(_out_of_time(self._seconds))

    def _give_up(self, lease: Lease, outcome: str) -> None:
        log.warning("work_ended", work=lease.work_id, outcome=outcome, worker_replaced=True)
        self._end_process()

    def _memory_shortage(self) -> OutOfMemoryError | None:
        used, total = used_bytes(), self._machine.total_bytes
        if used > self.memory_bytes:
            return OutOfMemoryError(
                f"The work needed more than the {self.memory_bytes / 1e9:.2f} GB of memory that it may use. "
                f"Use less data or smaller parameters, a larger machine, or a higher {PREFIX}MAX_JOB_MEMORY_BYTES."
            )
        if used > total * CULPRIT_SHARE and self._machine.free_bytes() < total * LEAST_FREE_SHARE:
            return OutOfMemoryError(
                f"The worker's machine ran out of memory when this work held {used / 1e9:.2f} GB. "
                "Run less at once there, or use less data or a larger machine."
            )
        return None


def _out_of_time(seconds: float) -> OutOfTimeError:
    return OutOfTimeError(
        f"The job was stopped after {seconds:g} seconds. Ask for less, or raise {PREFIX}MAX_JOB_SECONDS."
    )
