"""The service as real processes, embedded or on PostgreSQL and Redis."""

import json
import os
import secrets
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
import pytest
import redis
from sqlalchemy import make_url, text

import app.main  # noqa: F401 - importing the routes registers every table
from app.core.backend import Backend
from app.core.database import Database
from app.core.settings import PREFIX, Settings
from tests.api import Api

COMETARY = str(Path(sys.executable).with_name("cometary"))
SETUPS = ("embedded", "production")
API_KEY = "key-of-the-tests"


def eventually(condition, seconds=90):
    """The first true value of `condition`. The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.02)
    return value


@contextmanager
def paused(worker):
    """Frozen while it holds SQLite's write lock, a worker would stop the API too. So try until it holds none."""
    while worker.suspend() or _holds_write_lock(worker):
        worker.resume()
        time.sleep(0.01)
    try:
        yield worker.resume
    finally:
        with suppress(psutil.NoSuchProcess):
            worker.resume()


def _holds_write_lock(process):
    eventually(lambda: process.status() == psutil.STATUS_STOPPED)
    locks = Path("/proc/locks")
    return locks.exists() and f" WRITE {process.pid} " in locks.read_text()


def _queue_of(worker):
    with suppress(psutil.Error, IndexError):  # It may be ending just now.
        return worker.cmdline()[-1]


def clean_environment():
    return {name: value for name, value in os.environ.items() if not name.startswith(PREFIX)}


def _as_variables(settings):
    return {PREFIX + name.upper(): str(value) for name, value in settings.items() if value is not None}


def _execute(settings, statement):
    database = Database(settings.database)
    with database.write() as session:
        result = session.execute(text(statement))
        rows = result.all() if result.returns_rows else None
    database.engine.dispose()
    return rows


def shared_servers():
    urls = [os.environ.get(f"COMETARY_TEST_{name}_URL") for name in ("DATABASE", "BROKER")]
    if not all(urls):
        pytest.skip("set COMETARY_TEST_DATABASE_URL and COMETARY_TEST_BROKER_URL to test on PostgreSQL and Redis")
    return urls


class Installation:
    """The settings, database, queues and storage of one service. A subclass starts and stops what runs on them."""

    def __init__(self, setup, folder, servers=None, **settings):
        """`servers` holds the URLs of PostgreSQL and Redis."""
        self.setup, self.folder = setup, folder
        self.namespace = f"test_{secrets.token_hex(6)}"
        own = self._production_settings(*servers or shared_servers()) if setup == "production" else {}
        self.settings = {"data_dir": folder / "data", "api_key": API_KEY, "monitor_settle_seconds": 0} | own | settings

    def _production_settings(self, database, broker):
        url = make_url(database).update_query_dict({"options": f"-csearch_path={self.namespace}"})
        url = url.render_as_string(hide_password=False)
        _execute(Settings(database_url=url), f"CREATE SCHEMA {self.namespace}")
        return {"database_url": url, "broker_url": broker, "queue_prefix": self.namespace, "card_secret": "s3cret"}

    @property
    def environment(self):
        return clean_environment() | _as_variables(self.settings)

    def backend(self):
        return Backend.connect(Settings(**self.settings))

    def sql(self, statement):
        return _execute(Settings(**self.settings), statement)

    def command(self, *arguments, stdin=""):
        """Runs `cometary` as a client of this deployment."""
        environment = self.environment | {"COMETARY_URL": self.url}
        return subprocess.run([COMETARY, *arguments], env=environment, input=stdin, capture_output=True, text=True)

    def incoming(self):
        """The temporary files in storage."""
        return list((self.settings["data_dir"] / "storage" / "incoming").iterdir())

    def tidied(self):
        """Waits until none is left, since a worker removes them only after it has committed its work."""
        eventually(lambda: not self.incoming())

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()
        if self.setup == "production":
            self.sql(f"DROP SCHEMA {self.namespace} CASCADE")
            with redis.Redis.from_url(self.settings["broker_url"]) as broker:
                for key in broker.scan_iter(f"*{self.namespace}*"):
                    broker.delete(key)


class Deployment(Installation):
    def __init__(self, setup, folder, servers=None, variables=None, **settings):
        """`variables` holds the rest of the environment."""
        super().__init__(setup, folder, servers, **settings)
        self.variables, self.processes = variables or {}, []
        self.log, self.output = folder / "service.log", folder / "output.txt"
        (folder / "tmp").mkdir(exist_ok=True)

    @property
    def environment(self):
        return super().environment | {"TMPDIR": str(self.folder / "tmp")} | self.variables

    def spawn(self, *arguments, **settings):
        environment = self.environment | _as_variables(settings)
        with self.log.open("a") as log, self.output.open("a") as output:
            process = subprocess.Popen([COMETARY, *arguments], env=environment, stdout=output, stderr=log)
        self.processes.append(process)
        return process

    def start(self, workers=True):
        earlier = len(self.logged("serving"))
        self.server = server = self.spawn("serve", "--port", "0")
        eventually(lambda: len(self.logged("serving")) > earlier or server.poll() is not None)
        assert server.poll() is None, self.log.read_text()
        self.url = self.logged("serving")[-1]["url"]
        self.api = Api(self.url, self.settings["api_key"] or self._first_key())
        if workers:
            if self.setup == "production":
                self.spawn("worker")
            eventually(lambda: all(self.api.get("/readyz").json().get("workers", {"none": 0}).values()))
        return self

    def _first_key(self):
        return (self.settings["data_dir"] / "api-key").read_text().strip()

    def printed(self):
        """The logs and standard output together."""
        return self.log.read_text() + self.output.read_text()

    def log_lines(self):
        """Without the last one while it is half written."""
        return self.log.read_text().split("\n")[:-1] if self.log.exists() else []

    def logged(self, event):
        entries = [json.loads(line) for line in self.log_lines() if line.startswith("{")]
        return [entry for entry in entries if entry["event"] == event]

    def workers(self, queue=None):
        """The worker processes that our own commands started."""
        children = []
        for process in self.processes:
            with suppress(psutil.Error):
                children += psutil.Process(process.pid).children() if process.poll() is None else []
        return [child for child in children if queue is None or _queue_of(child) == queue]

    def stop(self):
        for process in self.processes:
            process.terminate()
        codes = [process.wait(60) for process in self.processes]
        self.processes.clear()
        return codes

    def restart(self, **settings):
        self.stop()
        self.settings |= settings
        return self.start()
