"""The command line's side of the HTTP API."""

import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

import httpx
from rich.progress import BarColumn, Progress, TaskID, TaskProgressColumn, TextColumn, TimeElapsedColumn

from app.cli.terminal import CommandError, notes, printable
from app.core.secret_files import read_secret
from app.core.settings import Settings

Json = dict[str, Any]
UPLOAD_CHUNK_BYTES = 2**20
REFRESH_SECONDS = 0.25
NEARLY_DONE_SECONDS = 1.5
LONGEST_WAIT_FOR_A_WORKER = 60
LONGEST_OUTAGE = 120
RETRIED_STATUSES = (502, 503, 504)


class Client:
    def __init__(self, http: httpx.Client) -> None:
        self._http = http

    def get(self, path: str, **query: Any) -> Json:
        answer: Json = _checked(self._http.get(path, params=query)).json()
        return answer

    def send(self, method: str, path: str, body: Json) -> Json:
        answer: Json = _checked(self._http.request(method, path, json=body)).json()
        return answer

    def upload(self, path: str, file: Path, query: Sequence[tuple[str, str]]) -> Json:
        """Send a file and wait until it has been read."""
        with _bar(f"Reading {printable(file.name)}") as (bar, task):
            named = (("filename", file.name), *query)
            response = _checked(self._http.post(path, params=named, content=_chunks(file, bar, task)))
            ready = self._follow(response.headers["Location"], bar, task)
        for warning in ready["warnings"]:
            notes.print(f"Warning: {printable(warning)}")
        return ready

    def run_job(self, algorithm: str, dataset_id: str, params: Json) -> Json:
        request = {"algorithm": algorithm, "dataset": dataset_id, "params": params}
        location = _checked(self._http.post("/v1/jobs", json=request)).headers["Location"]
        try:
            with _bar(f"Running {algorithm}") as (bar, task):
                job = self._follow(location, bar, task)
        except KeyboardInterrupt:
            with suppress(httpx.HTTPError):
                self._http.post(f"{location}/cancel")
            raise
        for warning in job["summary"].get("warnings", ()):
            notes.print(f"Warning: {printable(warning)}")
        return job

    def download(self, path: str, form: str) -> Iterator[bytes]:
        with self._http.stream("GET", path, params={"format": form}) as response:
            yield from _checked(response).iter_bytes()

    def _poll(self, location: str, wait: float) -> Json:
        """The work goes on while the API or its database restarts, so the command waits too."""
        deadline = time.monotonic() + LONGEST_OUTAGE
        while time.monotonic() < deadline:
            with suppress(httpx.TransportError):
                response = self._http.get(location, params={"wait": wait})
                if response.status_code not in RETRIED_STATUSES:
                    work: Json = _checked(response).json()
                    return work
            time.sleep(1)
        raise CommandError(f"The service has been away for {LONGEST_OUTAGE} seconds. The work is kept, at {location}.")

    def _follow(self, location: str, bar: Progress, task: TaskID) -> Json:
        started, fraction = time.monotonic(), 0.0
        while True:
            # A held answer tells of the end at once, but keeps the service looking, which slows a worker beside it.
            is_far_from_done = fraction > 0 and (time.monotonic() - started) * (1 / fraction - 1) > NEARLY_DONE_SECONDS
            if is_far_from_done:
                time.sleep(REFRESH_SECONDS)
            work = self._poll(location, wait=0 if is_far_from_done else REFRESH_SECONDS)
            fraction = work["progress"]["fraction"]
            bar.update(task, total=1, completed=fraction, phase=work["progress"]["phase"])
            if work["status"] in ("ready", "succeeded"):
                return work
            if work["status"] in ("failed", "cancelled"):
                raise CommandError(work["error"]["detail"] if work["error"] else "The job was cancelled.")
            if work["progress"]["phase"] == "queued" and time.monotonic() - started > LONGEST_WAIT_FOR_A_WORKER:
                queue = "jobs" if "algorithm" in work else "uploads"
                if not self.get("/readyz")["workers"][queue]:
                    raise CommandError(f"No worker serves the queue `{queue}`. Start `cometary worker`.")
                started = time.monotonic()


@contextmanager
def connect(settings: Settings) -> Iterator[Client]:
    """To the service at COMETARY_URL, or to one that lasts as long as the block."""
    with ExitStack() as stack:
        if (url := settings.url) is None:
            from app.cli.processes import embedded_service

            url = stack.enter_context(embedded_service(settings))
        key = settings.api_key.get_secret_value() if settings.api_key else read_secret(settings.first_key_file)
        if key is None:
            raise CommandError(f"There is no API key for {url}. Set COMETARY_API_KEY.")
        headers, timeout = {"Authorization": f"Bearer {key}"}, httpx.Timeout(300, connect=10)
        try:
            # A proxy named in the environment cannot reach our own loopback port.
            with httpx.Client(base_url=url, headers=headers, timeout=timeout, trust_env=bool(settings.url)) as http:
                yield Client(http)
        except (httpx.TransportError, httpx.InvalidURL) as error:
            raise CommandError(f"Cannot reach the service at {url}: {error}") from None


def _checked(response: httpx.Response) -> httpx.Response:
    if response.is_success:
        return response
    response.read()
    is_problem = response.headers.get("content-type") == "application/problem+json"
    raise CommandError(response.json()["detail"] if is_problem else f"{response.url} answered {response.status_code}.")


@contextmanager
def _bar(description: str) -> Iterator[tuple[Progress, TaskID]]:
    title, phase = (TextColumn(text, markup=False) for text in ("{task.description}", "{task.fields[phase]}"))
    with Progress(title, BarColumn(20), TaskProgressColumn(), TimeElapsedColumn(), phase, console=notes) as bar:
        yield bar, bar.add_task(description, phase="")


def _chunks(path: Path, bar: Progress, task: TaskID) -> Iterator[bytes]:
    # One more than the size, so that the bar's clock runs on while the worker reads.
    bar.update(task, total=path.stat().st_size + 1, phase="uploading")
    with path.open("rb") as file:
        while chunk := file.read(UPLOAD_CHUNK_BYTES):
            yield chunk
            bar.advance(task, len(chunk))
