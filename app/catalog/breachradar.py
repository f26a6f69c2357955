"""BreachRadar: fraud rates by place and calendar bucket."""

from typing import Literal, Self

from pydantic import Field

from app.catalog.shared.algorithm import Algorithm
from app.catalog.shared.dataset_size import DatasetSize
from app.catalog.shared.fraud import FRAUD_RESULTS, FraudParams, FraudSummary, reading_purchases
from app.catalog.shared.memory import (
    SPARK_CLIENT,
)
from app.catalog.shared.params import Bucket, Engine, bucket_in_force, check_engine
from app.core.errors import InvalidRequestError
from app.datasets.roles import DatasetFacts

BLAME_ROW = 100


class BreachRadarParams(FraudParams):
    """Scores each place and calendar bucket by the share of its cards whose fraud is blamed on it."""

    alpha: float = Field(0.2, ge=1e-6, le=1e6, description="The prior's virtual fraud cards at every location.")
    beta: float = Field(15.0, ge=1e-6, le=1e9, description="The prior's virtual clean cards at every location.")
    min_fraud_cards: int = Field(5, ge=1, le=1_000_000, description="Locations with fewer fraud cards are dropped.")
    bucket: Bucket | None = Field(
        None, description="The time that one location spans: a week unless given. Each step is its own bucket."
    )
    level: Literal["terminal", "merchant"] | None = Field(
        None, description="The place of a location: the terminal if the dataset has terminals, else the merchant."
    )
    blame: Literal["location", "merchant"] = Field(
        "location",
        description="`location` splits one unit of blame over a card's locations; "
        "with `merchant`, locations of the same merchant do not compete for it.",
    )
    engine: Engine = "local"

    def resolve(self, dataset: DatasetFacts) -> Self:
        check_engine(self.engine)
        level = self.level or ("terminal" if "terminal" in dataset.roles else "merchant")
        if level not in dataset.roles:
            other = "merchant" if level == "terminal" else "terminal"
            raise InvalidRequestError(
                f"`level={level}` needs a {level} column, and the dataset has none. Use `level={other}`.",
                code="invalid_parameter",
                parameter="params.level",
            )
        in_force = {"level": level, "bucket": bucket_in_force(self.bucket, "week", dataset)}
        return super().resolve(dataset).model_copy(update=in_force)


class BreachRadarSummary(FraudSummary):
    """The diagnostics of a `breachradar` job."""


def peak_memory(purchases: DatasetSize, params: BreachRadarParams) -> float:
    # Not every purchase of a fraud card is at a location that is kept.
    blames = BLAME_ROW * _purchases_of_fraud_cards(purchases) / 2
    if params.engine == "spark":
        return SPARK_CLIENT + reading_purchases(purchases) + blames
    # Three codes for each purchase, two for its location, and the sorted keys of the card's visit there.
    return reading_purchases(purchases) + 55 * purchases.rows + blames


def _purchases_of_fraud_cards(purchases: DatasetSize) -> float:
    """Reports may name cards that never bought anything."""
    return purchases.rows * min(purchases.fraud_cards / max(purchases.cards, 1), 1)


ALGORITHM = Algorithm(
    name="breachradar",
    title="BreachRadar",
    dataset_kind="transactions",
    params=BreachRadarParams,
    summary=BreachRadarSummary,
    results=FRAUD_RESULTS,
    peak_memory=peak_memory,
    score_kind="fraud_rate",
    case_score=0.1,
)
