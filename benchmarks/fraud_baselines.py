"""The simpler rankings of terminal-weeks that the BreachRadar paper compares itself with (thesis 5.4.5).

All see the locations that BreachRadar sees: honest purchases before a card's first fraud, and enough fraud cards.
"""

import heapq
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import polars as pl
from scipy import sparse
from scipy.sparse.linalg import cg

from app.catalog.breachradar import BreachRadarParams
from workers.algorithms.compromise import Floats, Mask

DEFAULTS = BreachRadarParams()
FRAUD_BELIEF, CLEAN_BELIEF = 0.5, -0.1


class Usage(NamedTuple):
    used: Any
    """A sparse matrix with a row for each location, and a 1 in the column of each card seen there."""
    has_fraud: Mask


def weekly_usage(transactions: pl.LazyFrame) -> tuple[pl.DataFrame, Usage]:
    """The locations, in the columns of `poc-scores`, and who used them."""
    place = ["merchant", "terminal", "start"]
    first_fraud = transactions.filter("is_fraud").group_by("card").agg(fraud=pl.min("time"))
    visits = (
        transactions.join(first_fraud, on="card", how="left")
        .filter((pl.col("time") < pl.col("fraud")).fill_null(True))
        .select(
            "card",
            "merchant",
            "terminal",
            start=pl.col("time").dt.date().dt.truncate("1w"),
            has_fraud=pl.col("fraud").is_not_null(),
        )
        .collect()
    )
    counts = visits.filter("has_fraud").group_by(place).agg(fraud_cards=pl.col("card").n_unique())
    locations = counts.filter(pl.col("fraud_cards") >= DEFAULTS.min_fraud_cards).sort(place).with_row_index("location")
    cards = visits.select("card", "has_fraud").unique("card").sort("card").with_row_index("code")
    edges = visits.join(locations, on=place).join(cards, on="card").select("location", "code").unique()
    used = sparse.csr_array((np.ones(edges.height), edges.to_numpy().T), shape=(locations.height, cards.height))
    weeks = locations.select(*place, end=pl.col("start").dt.offset_by("6d"))
    return weeks, Usage(used, cards["has_fraud"].to_numpy())


def count(usage: Usage) -> Floats:
    return np.asarray(usage.used @ usage.has_fraud.astype(np.float64))


def ratio(usage: Usage) -> Floats:
    return np.asarray(count(usage) / usage.used.sum(axis=1))


def ratio_with_prior(usage: Usage) -> Floats:
    return np.asarray((count(usage) + DEFAULTS.alpha) / (usage.used.sum(axis=1) + DEFAULTS.alpha + DEFAULTS.beta))


def greedy_cover(usage: Usage) -> Floats:
    """Take the location with the most fraud cards not yet covered, again and again. That number is its score."""
    uncovered, scores = usage.has_fraud.copy(), np.zeros(usage.used.shape[0])
    queue = [(-int(gain), location) for location, gain in enumerate(count(usage))]
    heapq.heapify(queue)
    while queue:
        promised, location = heapq.heappop(queue)
        cards = usage.used.indices[usage.used.indptr[location] : usage.used.indptr[location + 1]]
        gain = int(uncovered[cards].sum())
        if gain == -promised:
            scores[location], uncovered[cards] = gain, False
        elif gain:
            heapq.heappush(queue, (-gain, location))
    return scores


def fabp(usage: Usage) -> Floats:
    """Fast belief propagation (Koutra et al., 2011): solve (I + a D - c A) beliefs = priors.

    The homophily is the larger of that paper's two bounds under which its power series converges.
    """
    locations = usage.used.shape[0]
    adjacency = sparse.block_array([[None, usage.used], [usage.used.T, None]], format="csr")
    degrees = adjacency.sum(axis=1)
    c1, c2 = 2 + degrees.sum(), (degrees**2).sum() - 1
    homophily = max(1 / (2 + 2 * degrees.max()), np.sqrt((np.sqrt(c1**2 + 4 * c2) - c1) / (8 * c2)))
    a, c = np.array([4 * homophily**2, 2 * homophily]) / (1 - 4 * homophily**2)
    priors = np.append(np.zeros(locations), np.where(usage.has_fraud, FRAUD_BELIEF, CLEAN_BELIEF))
    beliefs, _ = cg(sparse.diags_array(1 + a * degrees) - c * adjacency, priors, rtol=1e-10)
    return np.asarray(beliefs[:locations])


BASELINES: dict[str, Callable[[Usage], Floats]] = {
    "count": count,
    "ratio": ratio,
    "ratio with prior": ratio_with_prior,
    "greedy cover": greedy_cover,
    "FaBP": fabp,
}
