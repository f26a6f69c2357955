"""What an adapter is given, and what it gives back."""

import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

import polars as pl

from app.datasets.roles import DatasetFacts


@dataclass(frozen=True)
class Snapshot:
    """One version of a dataset, with the types of `app.datasets.table`."""

    facts: DatasetFacts
    rows: pl.LazyFrame
    """One column for each of `facts.roles`."""
    fraud_reports: pl.LazyFrame
    """Always card, time, amount and reported_at. All but the card may be null."""
    related: Mapping[str, "Snapshot"] = field(default_factory=dict)
    """The further datasets that the job names, by parameter."""


@dataclass(frozen=True)
class Outcome:
    summary: dict[str, Any]
    results: dict[str, pl.DataFrame]
    """Each result list by name, in the order in which it is served."""


@dataclass
class Stopwatch:
    """Collects the seconds per phase for a summary."""

    seconds: dict[str, float] = field(default_factory=dict)

    @contextmanager
    def phase(self, name: str) -> Iterator[None]:
        started = time.perf_counter()
        yield
        self.seconds[name] = round(time.perf_counter() - started, 3)
