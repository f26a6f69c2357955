"""The service inside the test's process: the real app and worker code on a real database, with no worker process.

Work is done only while a request waits for it, and then in the test's own thread. Until then it stays queued.
"""

import socket
import threading
from concurrent.futures import ThreadPoolExecutor, wait
from functools import partial

import structlog
import uvicorn
from sqlalchemy import select

from app.core.card_secret import ensure_embedded_secret
from app.core.migrate import migrate
from app.core.work import QUEUES
from app.main import create_app
from tests.api import Api
from tests.deployment import API_KEY, Installation, eventually
from workers.runtime.lease import Lease
from workers.runtime.worker import Worker


class InlineWorker(Worker):
    """All that this tier knows of a worker's insides. No thread is started: no watchdog, sweeper or lease renewal."""

    def announce(self):
        self._heartbeat._beat()

    def work_once(self):
        """Returns whether there was work."""
        if self._queue == "monitors":
            self._sweeper._start_due_monitors()
        model = self._model
        with self._backend.database.read() as session:
            ready = select(model.id).where(model.queue == self._queue, model.may_start()).order_by(model.number)
            work_id = session.scalar(ready.limit(1))
        if lease := work_id and Lease.claim(self._backend, model, work_id):
            self._attempt(lease)
        return bool(lease)


class DrainingApi(Api):
    def __init__(self, service):
        super().__init__(service.url, API_KEY)
        self._service = service

    def send(self, request, **options):
        send = partial(super().send, request, **options)
        return self._service.drain_during(send) if "wait" in request.url.params else send()


class InProcessService(Installation):
    def __init__(self, setup, folder, **settings):
        # Nothing renews the heartbeats, so they must outlast the tests.
        super().__init__(setup, folder, **{"lease_seconds": 24 * 3600} | settings)
        self._server = None

    def start(self):
        structlog.configure(logger_factory=structlog.stdlib.LoggerFactory())  # pytest shows it when a test fails.
        self._backend = backend = self.backend()
        migrate(backend.database)
        ensure_embedded_secret(backend.settings)
        self._workers = [InlineWorker(backend, queue, f"{queue}@in-process") for queue in QUEUES]
        for worker in self._workers:
            worker.announce()

        # A real server, so that chunked, cut-off and concurrent requests are what they are in production.
        listener = socket.create_server(("127.0.0.1", 0))
        self._server = uvicorn.Server(uvicorn.Config(create_app(backend), log_config=None, access_log=False))
        self._thread = threading.Thread(target=self._server.run, args=([listener],), daemon=True)
        self._thread.start()
        eventually(lambda: self._server.started)
        self.url = f"http://127.0.0.1:{listener.getsockname()[1]}"
        self.api = DrainingApi(self)
        return self

    def drain(self):
        """Does all the work that can start, and all that follows from it."""
        while any(worker.work_once() for worker in self._workers):
            pass

    def drain_during(self, call):
        """The call is made in another thread, since it may add work and then wait for it."""
        self.drain()
        with ThreadPoolExecutor(1) as pool:
            answer = pool.submit(call)
            while not wait([answer], timeout=0.05).done:
                self.drain()
        return answer.result()

    def command(self, *arguments, stdin=""):
        return self.drain_during(partial(super().command, *arguments, stdin=stdin))

    def tidied(self):
        self.drain()
        super().tidied()

    def stop(self):
        if self._server:
            self.api.close()
            self._server.should_exit = True
            self._thread.join()
            self._backend.database.engine.dispose()
