"""BreachScan with default parameters on a simulated feed, in this process or through HTTP."""

import io
from collections.abc import Callable, Mapping
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import polars as pl

from app.cli.client import Client, Json
from benchmarks.card_cases import Case
from benchmarks.feed_files import Tables

Lists = Mapping[str, pl.DataFrame]
Scan = Callable[[date | None], Lists]
"""Gives the result lists from what was known at the end of a day, or from the whole feed."""
GRADED_LISTS = ("poc-scores", "cards", "tested-cards")


def as_case(feed: Tables) -> Case:
    return Case.of(feed["transactions"], feed["reports"], feed["breaches"])


def in_process(feed: Tables) -> Scan:
    case = as_case(feed)
    return lambda until: case.scan(**_params(until)).results


def through_http(client: Client, feed: Tables) -> Scan:
    dataset = create_dataset(client, feed["transactions"], feed["reports"])

    def scan(until: date | None) -> Lists:
        links = client.run_job("breachscan", dataset, _params(until))["links"]
        return {name: download(client, links[name]) for name in GRADED_LISTS}

    return scan


def bare(feed: Tables) -> Tables:
    """With only the columns that every issuer has."""
    return feed | {
        "transactions": feed["transactions"].select("card", "time", "merchant", "terminal"),
        "reports": feed["reports"].select("card", "time"),
    }


def create_dataset(client: Client, transactions: pl.DataFrame, reports: pl.DataFrame) -> str:
    dataset: str = upload(client, "/v1/datasets", transactions, kind="transactions")["id"]
    upload(client, f"/v1/datasets/{dataset}/fraud-reports", reports)
    return dataset


def upload(client: Client, path: str, table: pl.DataFrame, **query: str) -> Json:
    with TemporaryDirectory() as folder:
        table.write_parquet(file := Path(folder, "table.parquet"))
        return client.upload(path, file, list(query.items()))


def download(client: Client, path: str) -> pl.DataFrame:
    return pl.read_parquet(io.BytesIO(b"".join(client.download(path, "parquet"))))


def _params(until: date | None) -> dict[str, Any]:
    return {} if until is None else {"until": until.isoformat()}
