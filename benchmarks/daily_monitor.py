"""A real monitor, fed a simulated feed one day at a time, with reports that do not say when they were made."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

import polars as pl

from app.cli.client import Client, Json
from benchmarks.feed_files import Tables
from benchmarks.feed_scans import GRADED_LISTS, Lists, create_dataset, download, upload
from benchmarks.replay import Replay, replay


@dataclass(frozen=True)
class Watch:
    replay: Replay
    learned_lag: Json | None
    """The `report_lag` of the last run."""
    true_lag: Json
    """The same figures, of the reports that came while the monitor watched."""
    struck: pl.DataFrame
    """The frauds that breaches caused in those days."""

    @property
    def listed_in_time(self) -> int:
        """How many of the struck cards were listed for reissue before their fraud."""
        listed = self.struck.join(self.replay.reissued().rename({"day": "listed"}), on="card")
        return len(listed.filter(pl.col("listed") < pl.col("day")))


def watch(client: Client, feed: Tables, days: Sequence[date]) -> Watch:
    """Loads all that came before these consecutive days at once, and then appends each of them.

    The service needs a worker for monitors: `running_service(monitors=True)`.
    """
    dataset = create_dataset(client, *_arrivals(feed, date.min, days[0] - timedelta(days=1)))
    address = f"/v1/monitors/{dataset}"
    client.send("POST", "/v1/monitors", {"name": dataset, "dataset": dataset})
    _settled(client, address)

    def append_and_read(day: date) -> Lists:
        for route, table in zip(("parts", "fraud-reports"), _arrivals(feed, day, day), strict=True):
            if len(table):
                upload(client, f"/v1/datasets/{dataset}/{route}", table)
        _settled(client, address)
        return {name: download(client, f"{address}/{name}") for name in GRADED_LISTS}

    replayed = replay(feed, append_and_read, days)
    summary = client.get(f"/v1/jobs/{_settled(client, address)['job']}")["summary"]
    lag = (pl.col("reported_at") - pl.col("time").cast(pl.Date)).dt.total_days()
    arrived = feed["reports"].filter(pl.col("reported_at").is_between(days[0], days[-1]))
    true_lag = arrived.select(median_days=lag.median(), p90_days=lag.quantile(0.9)).row(0, named=True)
    struck = feed["frauds"].drop_nulls("breach").filter(pl.col("day").is_between(days[0], days[-1]))
    return Watch(replayed, summary.get("report_lag"), true_lag, struck)


def _arrivals(feed: Tables, first: date, last: date) -> tuple[pl.DataFrame, pl.DataFrame]:
    return (
        feed["transactions"].filter(pl.col("time").cast(pl.Date).is_between(first, last)),
        feed["reports"].filter(pl.col("reported_at").is_between(first, last)).drop("reported_at"),
    )


def _settled(client: Client, address: str) -> Json:
    while (monitor := client.get(address, wait=60))["updating"]:
        pass
    if monitor["stale"]:
        raise RuntimeError(f"The monitor's run failed: {monitor['error']}")
    return monitor
