"""BreachScan: breaches with their own place, days and probability."""

from typing import Literal

from pydantic import BaseModel, Field
from sqlalchemy import Column, Double, Integer, Text

from app.catalog.shared.algorithm import Algorithm
from app.catalog.shared.dataset_size import DatasetSize
from app.catalog.shared.fraud import FRAUD_RESULTS, FraudParams, FraudSummary, reading_purchases
from app.results.lists import ResultTable, result_table

MISUSED_MERCHANTS = ResultTable(
    "misused-merchants",
    result_table(
        "misused_merchants",
        Column("merchant", Text, nullable=False),
        Column("use", Text, nullable=False),
        Column("cards", Integer, nullable=False),
        Column("fraud_cards", Integer, nullable=False),
    ),
)

TESTED_CARDS = ResultTable(
    "tested-cards",
    result_table(
        "tested_cards",
        Column("card", Text, nullable=False),
        Column("merchant", Text, nullable=False),
        Column("time", Text, nullable=False),
        Column("risk", Double, nullable=False),
        Column("action", Text, nullable=False),
    ),
    moment_columns=("time",),
)


class BreachScanParams(FraudParams):
    """Finds each breach with its own place, first and last day, and the probability that it is real."""

    max_window_days: int = Field(90, ge=1, le=366, description="The most days (or steps) that one breach may last.")
    bucket: Literal["day"] = Field("day", description="BreachScan dates each breach to the day, or to the step.")


class BackgroundPeriod(BaseModel):
    start: int | str = Field(description="The first day, or step.")
    end: int | str
    daily_rate: float = Field(description="The average card's daily chance of unrelated fraud.")


class BackgroundFraud(BaseModel):
    share_of_fraud: float = Field(description="The share of fraud cards that no breach explains.")
    periods: list[BackgroundPeriod]


class FraudDelay(BaseModel):
    """The days (or steps) from exposure to first fraud."""

    p10_days: int
    median_days: int
    p90_days: int
    learned: bool = Field(description="False if no breach was likely enough to learn from. The days are then a guess.")


class BreachScanSummary(FraudSummary):
    """The diagnostics of a `breachscan` job."""

    expected_breaches: float = Field(description="The sum of the scores.")
    background: BackgroundFraud | None = Field(description="Null if there is no fraud to explain.")
    delay: FraudDelay | None = Field(description="Null if the frauds have no useful dates.")
    misused_merchants: int | None = Field(None, description="The length of that list, if the job has it.")
    tested_cards: int | None = Field(None, description="The length of that list, if the job has it.")
    tested_cards_to_reissue: int | None = None


def peak_memory(purchases: DatasetSize, params: BreachScanParams) -> float:
    # Each purchase is coded, dated, and listed by card, by terminal, by merchant and by what its merchant belongs to.
    groups = len({"chain", "processor"} & purchases.facts.roles)
    histories = (65 + 8 * groups) * purchases.rows + 100 * purchases.cards
    return reading_purchases(purchases) + histories + 400 * (purchases.terminals + purchases.merchants)


ALGORITHM = Algorithm(
    name="breachscan",
    title="BreachScan",
    dataset_kind="transactions",
    params=BreachScanParams,
    summary=BreachScanSummary,
    results=(*FRAUD_RESULTS, MISUSED_MERCHANTS, TESTED_CARDS),
    peak_memory=peak_memory,
    score_kind="probability",
    case_score=0.5,
)
