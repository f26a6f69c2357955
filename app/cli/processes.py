"""The long-running commands, and the service that `run` and `demo` start for themselves."""

import shlex
import socket
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from types import FrameType

import structlog
import uvicorn
from alembic.util import CommandError as AlembicError

from app.cli.supervisor import supervised_workers
from app.cli.terminal import CommandError, unwind_on_signals
from app.core.backend import Backend
from app.core.card_secret import ensure_embedded_secret
from app.core.database import DATABASE_UNAVAILABLE, Database
from app.core.errors import ForbiddenError
from app.core.logs import configure_logs
from app.core.migrate import is_migrated, migrate
from app.core.settings import Settings
from app.core.startup import frozen_gc
from app.core.work import QUEUES
from app.health.service import live_workers
from app.jobs.caps import InvalidCapsError, caps_in_force
from app.keys.service import ensure_first_key
from app.keys.sign_ins import LINK_MINUTES, new_link
from app.web.waiting import shutting_down

EMBEDDED_LOG = "embedded.log"
KEEP_ALIVE_SECONDS = 75
"""Longer than httpx (5) and most proxies (60) keep an idle connection, so they never reuse one as we close it."""

log = structlog.get_logger()


def migrated_database(settings: Settings) -> Database:
    database = Database(settings.database)
    with _database_errors(settings):
        migrate(database)
    return database


@contextmanager
def _database_errors(settings: Settings) -> Iterator[None]:
    try:
        yield
    except DATABASE_UNAVAILABLE as error:
        raise CommandError(f"Cannot use the database at {settings.database}: {_cause(error)}") from None
    except AlembicError as error:
        raise CommandError(f"A later release of Cometary has migrated this database. Upgrade. ({error})") from None


def _cause(error: Exception) -> str:
    return str(getattr(error, "orig", error)).splitlines()[0]


def serve(settings: Settings, host: str, port: int, concurrency: int) -> None:
    configure_logs(settings.log_level)
    listener = _listen(host, port)
    url = _url_of(listener)
    _prepare(settings)
    with _until_stopped(), supervised_workers(settings, QUEUES if settings.is_embedded else (), concurrency):
        server = _server(settings)
        log.info("serving", url=url, docs=f"{url}/docs")
        # A production service's output goes to whoever reads its logs, and the link would sign them in.
        if settings.is_embedded or sys.stdout.isatty() or settings.api_key is None:
            print(_welcome(settings, url), flush=True)
        server.run([listener])


def _welcome(settings: Settings, url: str) -> str:
    # A browser will not open the address that stands for all addresses.
    url = url.replace("//0.0.0.0:", "//127.0.0.1:").replace("//[::]:", "//[::1]:")
    try:
        link = sign_in_link(settings, url)
    except ForbiddenError:
        return f"Cometary is at {url}/. Its first key is revoked, so sign in with another."
    except DATABASE_UNAVAILABLE:
        return f"Cometary is at {url}/. Sign in with an API key."
    key = "$COMETARY_API_KEY" if settings.api_key else f"$(cat {shlex.quote(str(settings.first_key_file))})"
    return (
        f"Open the dashboard. This link signs in once, within {LINK_MINUTES} minutes; "
        f"`cometary keys link --url {url}` prints another:\n  {link}\n"
        f'The API is described at {url}/docs. Try:\n  curl -H "Authorization: Bearer {key}" {url}/v1/jobs'
    )


def sign_in_link(settings: Settings, url: str, key_id: str | None = None) -> str:
    """The token is in the fragment, which browsers send to no server and so to no log."""
    database = migrated_database(settings)
    with database.write() as session:
        token = new_link(session, settings, key_id)
    database.engine.dispose()
    return f"{url.rstrip('/')}/#token={token}"


def work(settings: Settings, queue_names: list[str] | None, concurrency: int) -> None:
    if unknown := set(queue_names or ()) - set(QUEUES):
        raise CommandError(f"No queue is called {unknown.pop()}. Choose from {', '.join(QUEUES)}.")
    configure_logs(settings.log_level)
    queues = [queue for queue in QUEUES if not queue_names or queue in queue_names]
    with _until_stopped():
        _wait_for_schema(settings)
        with supervised_workers(settings, queues, concurrency):
            threading.Event().wait()


def _wait_for_schema(settings: Settings) -> None:
    """A worker may be started before the database is up, and before `serve` has migrated it."""
    database, logged = Database(settings.database), None
    with _database_errors(settings):
        while True:
            try:
                if is_migrated(database):
                    return database.engine.dispose()
                reason = "Its schema is not this release's yet. Run `cometary migrate`."
            except DATABASE_UNAVAILABLE as error:
                reason = _cause(error)
            if reason != logged:
                log.warning("waiting_for_database", reason=(logged := reason))
            time.sleep(0.5)


def check_worker(settings: Settings) -> None:
    with _database_errors(settings), Database(settings.database).read() as session:
        if not any(live_workers(session, host=socket.gethostname()).values()):
            raise CommandError("No worker is alive on this host.")


@contextmanager
def embedded_service(settings: Settings) -> Iterator[str]:
    """Serves on a free loopback port, with its log in the data directory. Yields its URL."""
    unwind_on_signals()  # So that the job is cancelled, and not left for the next start.
    settings.data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
    listener = _listen("127.0.0.1", 0)
    (settings.data_dir / EMBEDDED_LOG).write_text("")
    with (settings.data_dir / EMBEDDED_LOG).open("a") as logs:
        configure_logs(settings.log_level, logs)
        _prepare(settings)
        with supervised_workers(settings, ("uploads", "jobs"), 1, logs):
            server = _server(settings)
            thread = threading.Thread(target=server.run, args=([listener],), daemon=True)
            url = _url_of(listener)
            thread.start()
            try:
                yield url
            finally:
                server.should_exit = True
                thread.join()


@contextmanager
def embedded_monitor_worker(settings: Settings) -> Iterator[None]:
    """Apart from `embedded_service`, because `run` has no use for it."""
    with (settings.data_dir / EMBEDDED_LOG).open("a") as logs, supervised_workers(settings, ("monitors",), 1, logs):
        yield


def _prepare(settings: Settings) -> None:
    try:
        caps_in_force(settings)
    except InvalidCapsError as error:
        raise CommandError(str(error)) from None
    database = migrated_database(settings)
    if settings.api_key is None:
        with database.write() as session:
            ensure_first_key(session, settings)
    database.engine.dispose()
    ensure_embedded_secret(settings)


class _Server(uvicorn.Server):
    def handle_exit(self, sig: int, frame: FrameType | None) -> None:
        shutting_down.set()
        super().handle_exit(sig, frame)


def _server(settings: Settings) -> uvicorn.Server:
    with frozen_gc():
        from app.main import create_app  # Only the commands that serve pay for importing the routes.

        app = create_app(Backend.connect(settings))
    config = uvicorn.Config(
        app,
        log_config=None,
        access_log=False,
        server_header=False,
        timeout_keep_alive=KEEP_ALIVE_SECONDS,
        timeout_graceful_shutdown=3,
    )
    return _Server(config)


def _listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise CommandError(f"Cannot listen on {host} port {port}: {error.strerror}. Try another --port.") from None


def _url_of(listener: socket.socket) -> str:
    host, port, *_ = listener.getsockname()
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


@contextmanager
def _until_stopped() -> Iterator[None]:
    """Unwinding the stack lets workers hand back their work before we exit."""
    unwind_on_signals()
    with suppress(KeyboardInterrupt):
        yield
