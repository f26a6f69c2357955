"""What the algorithms that look for points of compromise share: result lists, parameters and memory."""

from typing import Literal, Self

from pydantic import BaseModel, Field
from sqlalchemy import Column, Double, Integer, Text, func

from app.catalog.shared.algorithm import Summary, Warnings
from app.catalog.shared.dataset_size import DatasetSize
from app.catalog.shared.memory import BATCH_ROW, ROWS_PER_BATCH
from app.catalog.shared.params import Params
from app.core.errors import InvalidRequestError
from app.datasets.ids import Id
from app.datasets.roles import DatasetFacts
from app.results.lists import ResultTable, result_table

CARD = 100
"""Its id, its place in the codebook, and its row among the cards at risk."""
PLACE = 150

POC_SCORES = ResultTable(
    "poc-scores",
    result_table(
        "poc_scores",
        Column("rank", Integer, nullable=False),
        Column("merchant", Text),
        Column("terminal", Text),
        Column("start", Text, nullable=False),
        Column("end", Text, nullable=False),
        Column("score", Double, nullable=False),
        Column("cards", Integer, nullable=False),
        Column("fraud_cards", Integer, nullable=False),
        Column("level", Text, nullable=False, server_default="merchant"),
        Column("chain", Text),
        Column("processor", Text),
        Column("median_delay_days", Double),
    ),
    moment_columns=("start", "end"),
)
PLACE_NAME = func.coalesce(*POC_SCORES.table.c["merchant", "terminal", "chain", "processor"])
"""A terminal goes by its merchant's name, if it has one."""

CARDS = ResultTable(
    "cards",
    result_table(
        "cards_at_risk",
        Column("card", Text, nullable=False),
        Column("risk", Double, nullable=False),
        Column("action", Text, nullable=False),
        Column("poc", Integer, nullable=False),
        Column("exposed_on", Text),
    ),
    moment_columns=("exposed_on",),
)

BLAMES = ResultTable(
    "blames",
    result_table(
        "blames",
        Column("card", Text, nullable=False),
        Column("poc", Integer, nullable=False),
        Column("blame", Double, nullable=False),
        indexed=("card",),
    ),
)

FRAUD_RESULTS = (POC_SCORES, CARDS, BLAMES)


class FraudParams(Params):
    """Which purchases may be blamed, and which cards to replace."""

    merchant_params = ("exclude_merchants",)

    lookback_days: int | None = Field(
        None,
        ge=1,
        le=36_500,
        description="A fraud is blamed only on purchases at most this many days (or steps) before it. Null: on any.",
    )
    exclude_merchants: tuple[Id, ...] = Field(
        (),
        max_length=10_000,
        description="Merchants that are never blamed, in any spelling. Fraud committed there still counts.",
    )
    reissue_rule: Literal["expected_loss", "threshold"] = Field(
        "expected_loss",
        description="`expected_loss` reissues a card whose risk times the loss per fraud exceeds `reissue_cost`; "
        "`threshold` reissues every card seen at a location scored above 0.1.",
    )
    reissue_cost: float = Field(10.0, ge=0, le=1e12, description="What it costs to replace one card.")
    fraud_loss: float = Field(
        500.0, ge=0, le=1e12, description="What one fraud card loses, when the data gives no fraud amounts."
    )

    def resolve(self, dataset: DatasetFacts) -> Self:
        if self.until is not None and dataset.has_undated_fraud:
            raise InvalidRequestError(
                "`until` cannot tell which frauds were known by then, because some fraud reports have no time. "
                "Leave it out, or use a dataset whose reports are all dated.",
                code="invalid_parameter",
                parameter="params.until",
            )
        return super().resolve(dataset)


class ReissueBacktest(BaseModel):
    """What reissuing at `until` would have saved."""

    cards_reissued: int
    later_fraud_cards: int = Field(description="Those of them that met fraud after `until`.")
    fraud_prevented: float = Field(description="The amount of that fraud.")
    cost: float = Field(description="`cards_reissued` times `reissue_cost`.")
    net_saving: float


class ReportLag(BaseModel):
    """The days (or steps) from a fraud to its report."""

    median_days: float
    p90_days: float


class FraudSummary(Summary):
    purchases: int = Field(description="Those that came before their card's first fraud.")
    cards: int
    fraud_cards: int
    pocs: int = Field(description="The length of `poc-scores`.")
    cards_at_risk: int
    cards_to_reissue: int
    loss_per_fraud: float = Field(description="What one fraud card is taken to lose.")
    report_lag: ReportLag | None = Field(None, description="Null unless it was estimated.")
    iterations: int
    converged: bool
    stopped: str = Field(description="Why it ended: `converged`, `max_iterations` or `no_fraud`.")
    backtest: ReissueBacktest | None = Field(description="Null unless the data goes on after `until`.")
    warnings: Warnings


def reading_purchases(purchases: DatasetSize) -> float:
    places = max(purchases.terminals, purchases.merchants)
    return BATCH_ROW * min(purchases.rows, ROWS_PER_BATCH) + CARD * purchases.cards + PLACE * places
