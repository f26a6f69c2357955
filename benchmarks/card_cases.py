"""Card data with known breaches, and the grading of a ranked list against them."""

import importlib.util
from dataclasses import dataclass
from functools import cache
from types import ModuleType
from typing import Any, Self

import polars as pl

from app.datasets.roles import DatasetFacts
from app.datasets.table import INSTANT, stored_schema
from app.fraud.params import BreachRadarParams, BreachScanParams
from benchmarks.harness import shared_path
from workers.algorithms.progress import unreported
from workers.analyses import breachradar, breachscan
from workers.analyses.contract import Outcome, Snapshot


@dataclass(frozen=True)
class Case:
    dataset: Snapshot
    truth: pl.DataFrame
    """The `merchant`, `terminal`, `start` and `end` of each breach."""

    @classmethod
    def of(cls, rows: pl.DataFrame, reports: pl.DataFrame | None, truth: pl.DataFrame) -> Self:
        empty = pl.DataFrame(schema=stored_schema("fraud_reports", (), "instant"))
        reports = empty if reports is None else pl.concat([empty, reports], how="diagonal")
        facts = DatasetFacts(
            "transactions", frozenset(rows.columns), "instant", has_undated_fraud=reports["time"].has_nulls()
        )
        return cls(Snapshot(facts, rows.lazy(), reports.lazy()), truth)

    def radar(self, **params: Any) -> Outcome:
        return breachradar.run(self.dataset, BreachRadarParams(**params), unreported)

    def scan(self, **params: Any) -> Outcome:
        return breachscan.run(self.dataset, BreachScanParams(**params), unreported)

    def grade(self, ranked: Outcome | pl.DataFrame) -> dict[str, float]:
        rows = ranked.results["poc-scores"] if isinstance(ranked, Outcome) else ranked
        return dict(_tool("score_pocs").score(rows.iter_rows(named=True), self.truth.to_dicts()))


def simulated(scenario: str, *, p: float = 0.1, noise: float = 0, seed: int = 0, cards: int = 100_000) -> Case:
    rows, _, truth = _tool("simulate_cards").simulate(scenario, cards, p, noise, seed)
    return Case.of(rows.cast({"time": INSTANT, "is_fraud": pl.Boolean}), None, truth)


def birmingham() -> Case:
    """Real purchases, with invented breaches."""
    purchases, reports, truth = (
        pl.read_csv(shared_path(f"data/birmingham/{name}.csv"), try_parse_dates=True)
        for name in ("purchases", "fraud_cards", "truth")
    )
    rows = purchases.select(card="CARD NUMBER", merchant="MERCHANT NAME", time=pl.col("TRANS DATE").cast(INSTANT))
    return Case.of(rows, reports.cast({"time": INSTANT}), truth)


@cache
def _tool(name: str) -> ModuleType:
    spec = importlib.util.spec_from_file_location(name, shared_path(f"tools/{name}.py"))
    if spec is None or spec.loader is None:
        raise ImportError(f"{name}.py is not a Python module")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module
