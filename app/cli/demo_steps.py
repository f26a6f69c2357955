"""The demo's requests: uploads, jobs that run in the background, and a monitor that sees its data grow."""

import itertools
import tempfile
from datetime import timedelta
from pathlib import Path

import polars as pl

from app.cli.client import Client, Json
from app.cli.terminal import CommandError, notes

MONITOR = "simulated-cards"
DAYS_UNSEEN = (19, 14, 8, 0)
"""How many of the last days each of the monitor's runs has yet to see, so that cases have a history."""


def upload(client: Client, kind: str, name: str, rows: pl.DataFrame) -> Json:
    return _send_rows(client, "/v1/datasets", rows, kind=kind, name=name)


def submit(client: Client, algorithm: str, dataset: Json, params: Json) -> Json:
    return client.send("POST", "/v1/jobs", {"algorithm": algorithm, "dataset": dataset["id"], "params": params})


def succeeded(client: Client, job: Json) -> Json:
    with notes.status(f"Running {job['algorithm']}"):
        while job["status"] in ("queued", "running"):
            job = client.get(f"/v1/jobs/{job['id']}", wait=60)
            _check_served(client, "jobs", job["status"] == "queued")
    if job["status"] != "succeeded":
        raise CommandError(job["error"]["detail"] if job["error"] else "The job was cancelled.")
    return job


def watch_arriving(client: Client, transactions: pl.DataFrame, reports: pl.DataFrame) -> Json:
    """Returns the monitor once it has seen all the transactions, which are in order, and the reports made by then."""
    first_day, last_day = transactions["time"][0], transactions["time"][-1]
    ends = [first_day - timedelta(1), *(last_day - timedelta(days) for days in DAYS_UNSEEN)]
    (first_rows, first_reports), *later = (
        (
            transactions.filter(pl.col("time").is_between(*period, closed="right")),
            reports.filter(pl.col("reported_at").is_between(*period, closed="right")),
        )
        for period in itertools.pairwise(ends)
    )
    dataset = upload(client, "transactions", "simulated transactions", first_rows)
    address = f"/v1/datasets/{dataset['id']}"
    _send_rows(client, f"{address}/fraud-reports", first_reports)
    request = {"name": _free_name(client), "dataset": dataset["id"]}
    monitor = _up_to_date(client, client.send("POST", "/v1/monitors", request))
    for new_rows, new_reports in later:
        _send_rows(client, f"{address}/parts", new_rows)
        _send_rows(client, f"{address}/fraud-reports", new_reports)
        # It would run by itself too, but only after a pause for further parts.
        monitor = _up_to_date(client, client.send("PATCH", f"/v1/monitors/{monitor['name']}", {}))
    return monitor


def _free_name(client: Client) -> str:
    taken = {monitor["name"] for monitor in client.get("/v1/monitors", page_size=10_000)["items"]}
    names = itertools.chain([MONITOR], (f"{MONITOR}-{number}" for number in itertools.count(2)))
    return next(name for name in names if name not in taken)


def _up_to_date(client: Client, monitor: Json) -> Json:
    with notes.status("Running the monitor's breachscan"):
        while monitor["updating"]:
            monitor = client.get(f"/v1/monitors/{monitor['name']}", wait=60)
            _check_served(client, "monitors", monitor["updating"])
    if monitor["error"]:
        raise CommandError(monitor["error"]["detail"])
    return monitor


def _check_served(client: Client, queue: str, is_waiting: bool) -> None:
    if is_waiting and not client.get("/readyz")["workers"][queue]:
        raise CommandError(f"No worker serves the queue `{queue}`. Start `cometary worker`.")


def _send_rows(client: Client, path: str, rows: pl.DataFrame, **query: str) -> Json:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "simulated.csv")
        rows.write_csv(file)
        return client.upload(path, file, list(query.items()))
