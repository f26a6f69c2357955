"""Starts worker processes, restarts any that dies, and stops them."""

import os
import secrets
import subprocess
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import TextIO

import psutil
import structlog

from app.core.settings import Settings
from app.core.work import QueueName

CHECK_SECONDS = 0.2
RESTART_SECONDS = 0.5
STOP_SECONDS = 8
MARKER_VARIABLE = "STARTED_BY_COMETARY"
"""A variable that a worker's descendants inherit, and by which they are found once it has gone."""

log = structlog.get_logger()


@contextmanager
def supervised_workers(
    settings: Settings, queues: Sequence[QueueName], concurrency: int, logs: TextIO | None = None
) -> Iterator[None]:
    """Each queue has its own processes, so that a long job holds up no upload and no monitor."""
    stopping = threading.Event()
    watchers = [
        threading.Thread(target=_keep_running, args=(settings, queue, logs, stopping))
        for queue in queues
        for _ in range(concurrency if queue == "jobs" else 1)
    ]
    try:
        for watcher in watchers:
            watcher.start()
        yield
    finally:
        stopping.set()
        for watcher in filter(threading.Thread.is_alive, watchers):
            watcher.join()


def _keep_running(settings: Settings, queue: QueueName, logs: TextIO | None, stopping: threading.Event) -> None:
    # -P keeps a folder called `app` or `workers` in the current directory from being imported.
    command = [sys.executable, "-P", "-m", "workers", queue]
    marker = secrets.token_hex(16)
    environment = os.environ | settings.as_environment() | {MARKER_VARIABLE: marker}
    while not stopping.is_set():
        try:
            process = subprocess.Popen(
                command, env=environment, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=logs
            )
        except OSError as error:
            log.error("worker_not_started", queue=queue, error=str(error))
            stopping.wait(RESTART_SECONDS)
            continue
        while process.poll() is None and not stopping.wait(CHECK_SECONDS):
            pass
        _stop(process)
        _kill_orphans(marker)
        if not stopping.wait(RESTART_SECONDS):
            log.warning("worker_restarted", queue=queue, exit_code=process.returncode)


def _stop(process: subprocess.Popen[bytes]) -> None:
    try:
        process.communicate(timeout=STOP_SECONDS)  # Closing its input asks it to hand its work back and exit.
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()


def _kill_orphans(marker: str) -> None:
    """A worker that was killed could not take them along."""
    for process in psutil.process_iter():
        with suppress(psutil.Error, OSError):
            if process.environ().get(MARKER_VARIABLE) == marker:
                process.kill()
