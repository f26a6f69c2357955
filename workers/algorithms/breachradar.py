"""BreachRadar: fraud cards share out blame, and locations are scored by the blame they receive.

A location with n cards that receives the blame z has the score theta = (z + alpha) / (n + alpha + beta), the
mean of a Beta posterior. A fraud card splits one unit of blame over its locations in proportion to their scores.
The two steps alternate, from an even split, until the scores settle.

Araujo, Almeida, Ferreira, Silva and Bizarro, "BreachRadar: Automatic Detection of Points-of-Compromise" (2017);
algorithm 3 and equation A.2 of Araujo's thesis.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from workers.algorithms.compiled import kernel
from workers.algorithms.compromise import Blames, CardsAtRisk, Codes, Floats, Indices, run_starts
from workers.algorithms.progress import Progress, unreported

TOLERANCE = 1e-10
MAX_ITERATIONS = 20_000


class Edges(NamedTuple):
    """Distinct pairs of a card and a location that it used, sorted by card and then by location."""

    card: Codes
    location: Codes


class Locations(NamedTuple):
    cards: Indices
    """n: how many distinct cards used each, with or without fraud."""
    group: Codes
    """Locations of one group are adjacent, and do not compete for blame: a merchant's, under equation A.2."""


class Prior(NamedTuple):
    alpha: float
    beta: float


@dataclass(frozen=True)
class BreachRadarResult:
    scores: Floats
    blames: Blames
    iterations: int
    converged: bool


class FraudCards:
    """The edges of some or all fraud cards, each card's all together, and the blame on each edge."""

    def __init__(self, edges: Edges, group: Codes) -> None:
        self._card_bounds = np.append(np.flatnonzero(run_starts(edges.card)), len(edges.card))
        self._group, self._locations = group[edges.location], len(group)
        degrees = np.diff(self._card_bounds)
        self.blames = Blames(edges.card, edges.location, np.repeat(1 / degrees, degrees))

    def share_blame(self, scores: Floats | None) -> Floats:
        """z: the blame that each location receives from these cards. Without scores, as it stands: at first even."""
        if scores is None:
            return np.bincount(self.blames.poc, self.blames.blame, self._locations).astype(np.float64)
        return _share_blame(self._card_bounds, self.blames.poc, self._group, scores, self.blames.blame)


class IteratedScores(NamedTuple):
    scores: Floats
    iterations: int
    converged: bool


def breachradar(
    fraud_edges: Edges, locations: Locations, prior: Prior, progress: Progress = unreported
) -> BreachRadarResult:
    """Only the edges of fraud cards take part in the loop; all other cards are in the counts n."""
    cards = FraudCards(fraud_edges, locations.group)
    scores, iterations, converged = iterate_scores(cards.share_blame, locations, prior, progress)
    return BreachRadarResult(scores, cards.blames, iterations, converged)


def iterate_scores(
    share_blame: Callable[[Floats | None], Floats], locations: Locations, prior: Prior, progress: Progress
) -> IteratedScores:
    """`share_blame` is that of `FraudCards`, over all of them."""
    virtual_cards = locations.cards + prior.alpha + prior.beta
    scores = (share_blame(None) + prior.alpha) / virtual_cards
    iterations, change = 0, np.inf
    while change >= TOLERANCE and iterations < MAX_ITERATIONS:
        previous, scores = scores, (share_blame(scores) + prior.alpha) / virtual_cards
        iterations, change = iterations + 1, np.abs(scores - previous).max(initial=0)
        progress(iterations / (iterations + 100), f"sharing blame, iteration {iterations}")
    return IteratedScores(scores, iterations, bool(change < TOLERANCE))


@kernel
def _share_blame(card_bounds: Indices, location: Codes, group: Codes, scores: Floats, blame: Floats) -> Floats:
    """Write each edge's blame, theta_j / (theta_j + the card's theta in other groups), and return z."""
    received = np.zeros(len(scores))
    for card in range(len(card_bounds) - 1):
        start, end = card_bounds[card], card_bounds[card + 1]
        total = 0.0
        for edge in range(start, end):
            total += scores[location[edge]]
        while start < end:
            stop, in_group = start + 1, scores[location[start]]
            while stop < end and group[stop] == group[start]:
                in_group += scores[location[stop]]
                stop += 1
            for edge in range(start, stop):
                score = scores[location[edge]]
                blame[edge] = score / (score + (total - in_group))
                received[location[edge]] += blame[edge]
            start = stop
    return received


def cards_at_risk(clean_edges: Edges, scores: Floats) -> CardsAtRisk:
    """A score is a fraud rate, so a card's risk is the highest score among its locations.

    Adding the scores up would count the prior, and the fraud that has no common source, once for every purchase.
    """
    best_first = np.argsort(-scores, kind="stable").astype(np.int32)
    standing = np.argsort(best_first).astype(np.int32)
    starts = np.flatnonzero(run_starts(clean_edges.card))
    worst = best_first[np.minimum.reduceat(standing[clean_edges.location], starts)]
    return CardsAtRisk(clean_edges.card[starts], scores[worst], worst, scores[worst])
