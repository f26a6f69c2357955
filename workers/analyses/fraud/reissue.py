"""Which cards to replace, and what doing so would have saved."""

import math
from typing import Any

import numpy as np
import polars as pl

from app.catalog.shared.fraud import FraudParams
from workers.algorithms.compromise import CardsAtRisk
from workers.analyses.contract import Snapshot
from workers.analyses.fraud.frauds import by_card

PAPER_THRESHOLD = 0.1


def loss_per_fraud(frauds: pl.DataFrame, params: FraudParams) -> float:
    """The mean loss of the fraud cards whose loss is known, or else `fraud_loss`."""
    losses = frauds["loss"].drop_nulls()
    return math.fsum(losses / len(losses)) if len(losses) else params.fraud_loss


def actions(cards: CardsAtRisk, loss: float, params: FraudParams) -> pl.Series:
    by_threshold = params.reissue_rule == "threshold"
    reissue = cards.highest_score > PAPER_THRESHOLD if by_threshold else cards.risk * loss > params.reissue_cost
    return pl.Series(["monitor", "reissue"]).gather(reissue.astype(np.uint32))


def backtest(
    dataset: Snapshot, events: pl.DataFrame, reissued: pl.Series, loss: float, params: FraudParams
) -> dict[str, Any] | None:
    """Suppose that these cards were replaced at `until`, and set their later fraud against the cost (thesis 5.4.2).

    A fraud without an amount counts as `loss`. There is no backtest unless the data goes on past `until`.
    """
    if params.last_moment is None:
        return None
    is_later = pl.col("time") > params.last_moment
    later = by_card(events.filter(is_later))
    reported_later = (events["known_at"] > params.last_moment).any()
    if not reported_later and dataset.rows.select("time").filter(is_later).head(1).collect().is_empty():
        return None
    prevented = later.filter(pl.col("card").is_in(reissued.implode()))["loss"].fill_null(loss)
    saved, cost = math.fsum(prevented), len(reissued) * params.reissue_cost
    return {
        "cards_reissued": len(reissued),
        "later_fraud_cards": len(prevented),
        "fraud_prevented": round(saved, 2),
        "cost": round(cost, 2),
        "net_saving": round(saved - cost, 2),
    }
