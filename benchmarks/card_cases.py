"""Card data with known breaches, and the grading of a ranked list against them."""

from dataclasses import dataclass
from typing import Any, Self

import polars as pl
from polars import selectors

from app.catalog.breachradar import BreachRadarParams
from app.catalog.breachscan import BreachScanParams
from app.datasets.roles import DatasetFacts
from app.datasets.table import INSTANT, stored_schema
from benchmarks.harness import shared_path
from benchmarks.score_pocs import score
from benchmarks.simulate_cards import simulate
from workers.algorithms.progress import unreported
from workers.analyses import breachradar, breachscan
from workers.analyses.contract import Outcome, Snapshot, resolve_and_run


@dataclass(frozen=True)
class Case:
    dataset: Snapshot
    truth: pl.DataFrame
    """The `merchant`, `terminal`, `start` and `end` of each breach."""

    @classmethod
    def of(cls, rows: pl.DataFrame, reports: pl.DataFrame | None, truth: pl.DataFrame) -> Self:
        empty = pl.DataFrame(schema=stored_schema("fraud_reports", (), "instant"))
        reports = empty if reports is None else pl.concat([empty, _with_instants(reports)], how="diagonal")
        facts = DatasetFacts(
            "transactions", frozenset(rows.columns), "instant", has_undated_fraud=reports["time"].has_nulls()
        )
        return cls(Snapshot(facts, _with_instants(rows).lazy(), reports.lazy()), truth)

    def radar(self, **params: Any) -> Outcome:
        return resolve_and_run(breachradar.run, self.dataset, BreachRadarParams(**params), unreported)

    def scan(self, **params: Any) -> Outcome:
        return resolve_and_run(breachscan.run, self.dataset, BreachScanParams(**params), unreported)

    def grade(self, ranked: Outcome | pl.DataFrame) -> dict[str, float]:
        rows = ranked.results["poc-scores"] if isinstance(ranked, Outcome) else ranked
        return score(rows.iter_rows(named=True), self.truth.to_dicts())


def simulated(scenario: str, *, p: float = 0.1, noise: float = 0, seed: int = 0, cards: int = 100_000) -> Case:
    rows, _, truth = simulate(scenario, cards, p, noise, seed)
    return Case.of(rows.cast({"time": INSTANT, "is_fraud": pl.Boolean}), None, truth)


def birmingham() -> Case:
    """Real purchases, with invented breaches."""
    purchases, reports, truth = (
        pl.read_csv(shared_path(f"data/birmingham/{name}.csv"), try_parse_dates=True)
        for name in ("purchases", "fraud_cards", "truth")
    )
    rows = purchases.select(card="CARD NUMBER", merchant="MERCHANT NAME", time=pl.col("TRANS DATE").cast(INSTANT))
    return Case.of(rows, reports.cast({"time": INSTANT}), truth)


def _with_instants(table: pl.DataFrame) -> pl.DataFrame:
    """Dates and times, typed as the service stores them."""
    return table.with_columns(selectors.temporal().cast(INSTANT))
