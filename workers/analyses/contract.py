"""What an adapter is given, and what it gives back."""

import importlib
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, TypeVar

import polars as pl

from app.catalog.shared.params import Params
from app.core.errors import InvalidRequestError
from app.datasets.roles import DatasetFacts, TableKind
from workers.algorithms.errors import TooLargeError
from workers.algorithms.progress import Progress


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
    files: tuple[str, ...] = ()
    """Where `rows` are stored, for other machines to read them."""
    spark_master: str = "local[*]"
    parts: tuple[tuple[TableKind, int], ...] = ()
    """The kind and the number of rows of each part, in the order in which they arrived."""


Rows = pl.DataFrame | Iterator[pl.DataFrame]
"""A list that is stored as a file may be too long to hold, and so comes in batches. There is at least one."""


@dataclass(frozen=True)
class Outcome:
    summary: dict[str, Any]
    lists: Mapping[str, Rows]
    """Each result list by name, with its rows in the order in which they are served."""
    memberships: pl.DataFrame | None = None
    """Distinct `merchant`, `chain` and `processor`, as `name_places` gives them. A monitor follows cases by them."""

    @cached_property
    def results(self) -> dict[str, pl.DataFrame]:
        """Every list whole. This uses the batches up."""
        return {name: whole(rows) for name, rows in self.lists.items()}


def whole(rows: Rows) -> pl.DataFrame:
    return rows if isinstance(rows, pl.DataFrame) else pl.concat(rows)


def batches_of(rows: Rows) -> Iterator[pl.DataFrame]:
    return iter([rows]) if isinstance(rows, pl.DataFrame) else rows


Analysis = Callable[[Snapshot, Params, Progress], Outcome]
"""An adapter's `run`. Its parameters have been resolved for the dataset."""
AskedParams = TypeVar("AskedParams", bound=Params)


def resolve_and_run(
    run: Callable[[Snapshot, AskedParams, Progress], Outcome], dataset: Snapshot, asked: AskedParams, progress: Progress
) -> Outcome:
    """For a caller without a job, and so without the API to resolve its parameters."""
    return run(dataset, asked.resolve(dataset.facts), progress)


def analysis_of(algorithm: str, engine: str = "local") -> Analysis:
    """Imported when first needed, so that a worker loads only the kernels that it runs."""
    package = "spark" if engine == "spark" else "analyses"
    run: Analysis = importlib.import_module(f"workers.{package}.{algorithm}").run

    def analyse(dataset: Snapshot, params: Params, progress: Progress) -> Outcome:
        try:
            return run(dataset, params, progress)
        except TooLargeError as error:
            raise InvalidRequestError(f"{error} Use less data.") from error

    return analyse


@dataclass
class Stopwatch:
    """Collects the seconds per phase for a summary."""

    seconds: dict[str, float] = field(default_factory=dict)

    @contextmanager
    def phase(self, name: str) -> Iterator[None]:
        started = time.perf_counter()
        yield
        self.seconds[name] = round(time.perf_counter() - started, 3)
