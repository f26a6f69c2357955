"""The two ends of a fraud job: from a dataset to coded purchases, and from findings to result lists."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
import polars as pl

from app.catalog.shared.fraud import FraudParams
from workers.algorithms.compromise import Blames, CardsAtRisk, Indices
from workers.algorithms.progress import Progress
from workers.analyses.contract import Outcome, Snapshot, Stopwatch
from workers.analyses.fraud.frauds import fraud_events, known_frauds
from workers.analyses.fraud.purchases import DAY, Purchases, read_purchases, tally, unmatched_exclusions
from workers.analyses.fraud.reissue import actions, backtest, loss_per_fraud

NAMES_SHOWN = 10
POC_COLUMNS = (
    "level",
    "merchant",
    "terminal",
    "chain",
    "processor",
    "start",
    "end",
    "score",
    "cards",
    "fraud_cards",
    "median_delay_days",
)


@dataclass(frozen=True)
class Findings:
    pocs: pl.DataFrame
    """`POC_COLUMNS`, in the order that settles ties of score. Blames and cards point at its rows."""
    blames: Blames
    cards: CardsAtRisk
    exposed_on: pl.Series
    """For each of `cards`, the date or step of its visit to its point of compromise."""
    diagnostics: dict[str, Any]
    warnings: list[str]
    """Given only if there was fraud to explain: otherwise that is all there is to say."""
    more_lists: Mapping[str, pl.DataFrame] = field(default_factory=dict)


@dataclass(frozen=True)
class FraudAnalysis:
    dataset: Snapshot
    params: FraudParams
    events: pl.DataFrame
    frauds: pl.DataFrame
    purchases: Purchases
    stopwatch: Stopwatch

    @classmethod
    def begin(cls, dataset: Snapshot, params: FraudParams, progress: Progress, resolution: int = DAY) -> Self:
        stopwatch = Stopwatch()
        with stopwatch.phase("read"):
            progress(0, "reading frauds")
            events = fraud_events(dataset)
            frauds = known_frauds(events, params)
            purchases = read_purchases(dataset, params, frauds, progress, resolution)
        return cls(dataset, params, events, frauds, purchases, stopwatch)

    def conclude(self, findings: Findings, counts: dict[str, int] | None = None) -> Outcome:
        """`counts` is the `tally` of the purchases, if they are held elsewhere."""
        with self.stopwatch.phase("results"):
            best_first = np.argsort(-findings.pocs["score"].to_numpy(), kind="stable")
            rank = np.argsort(best_first) + 1
            loss = loss_per_fraud(self.frauds, self.params)
            results = {
                "poc-scores": findings.pocs[best_first].select(
                    pl.int_range(1, pl.len() + 1).alias("rank"), *POC_COLUMNS
                ),
                "cards": self._cards(findings.cards, findings.exposed_on, rank, loss),
                "blames": self._blames(findings.blames, rank),
            }
            results |= findings.more_lists
            advice = (rows.select("card", "action") for rows in results.values() if "action" in rows)
            reissued = pl.concat(advice).filter(action="reissue")["card"].unique()
            counts = counts or tally(self.purchases.coded)
            summary = {
                **counts,
                "pocs": findings.pocs.height,
                "cards_at_risk": results["cards"].height,
                "cards_to_reissue": results["cards"].filter(action="reissue").height,
                "loss_per_fraud": round(loss, 2),
                "report_lag": None,
                **findings.diagnostics,
                "backtest": backtest(self.dataset, self.events, reissued, loss, self.params),
                "warnings": self._warnings(counts, findings),
            }
        return Outcome(summary | {"seconds": self.stopwatch.seconds}, results)

    def _cards(self, cards: CardsAtRisk, exposed_on: pl.Series, rank: Indices, loss: float) -> pl.DataFrame:
        return pl.select(
            card=self.purchases.card_ids.gather(cards.card),
            risk=pl.Series(cards.risk),
            action=actions(cards, loss, self.params),
            poc=pl.Series(rank[cards.poc]),
            exposed_on=exposed_on,
        ).sort("risk", descending=True, maintain_order=True)

    def _blames(self, blames: Blames, rank: Indices) -> pl.DataFrame:
        coded = pl.DataFrame({"card": blames.card, "poc": rank[blames.poc], "blame": blames.blame})
        ordered = coded.sort("card", "blame", "poc", descending=[False, True, False])
        return ordered.with_columns(card=self.purchases.card_ids.gather(ordered["card"]))

    def _warnings(self, counts: dict[str, int], findings: Findings) -> list[str]:
        known, traceable = self.frauds.height, counts["fraud_cards"]
        warnings = []
        if not counts["purchases"]:
            warnings.append("No purchase is left to blame. Check `since`, `until` and `exclude_merchants`.")
        if not known:
            remedy = "Add fraud reports, or upload the transactions with an `is_fraud` column."
            warnings.append(f"No fraud card is known. {remedy if self.events.is_empty() else 'Try a later `until`.'}")
        elif 2 * traceable < known:
            warnings.append(
                f"Only {traceable:,} of {known:,} fraud cards made a purchase in the period before their first fraud. "
                "Check that reports and transactions spell cards alike and cover the same time."
            )
        if unmatched := unmatched_exclusions(self.purchases.places, self.params):
            named = ", ".join(f"`{name}`" for name in unmatched[:NAMES_SHOWN])
            more = f" and {len(unmatched) - NAMES_SHOWN:,} more" if len(unmatched) > NAMES_SHOWN else ""
            warnings.append(f"In `exclude_merchants`, no merchant of the period matches {named}{more}.")
        return warnings + findings.warnings if traceable else warnings
