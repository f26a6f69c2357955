"""What the breaches mean for cards: whose fraud they caused, and whose they may yet cause."""

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.breachscan.breach import Breach
from workers.algorithms.breachscan.windows import Evidence
from workers.algorithms.compromise import Blames, CardsAtRisk, Mask


def blames(breaches: list[Breach], evidence: Evidence) -> Blames:
    """A breach's blame is its share of the victim's hazard. What the blames leave of 1 is background."""
    card = np.concatenate([np.empty(0, np.int32), *(breach.victims for breach in breaches)])
    hazard = np.concatenate([np.empty(0), *(breach.hazard(evidence.watch, evidence.delay) for breach in breaches)])
    poc = np.repeat(np.arange(len(breaches), dtype=np.int32), [len(breach.victims) for breach in breaches])
    blamed = hazard > 0
    return Blames(card[blamed], poc[blamed], np.minimum(hazard / evidence.hazard[card], 1)[blamed])


def cards_at_risk(breaches: list[Breach], evidence: Evidence, has_fraud: Mask) -> CardsAtRisk:
    """The chance that a breach has yet to strike the card. The background is left out: a new card would share it."""
    spared, worst_risk, highest_score = np.ones(len(has_fraud)), np.full(len(has_fraud), -1.0), np.zeros(len(has_fraud))
    worst = np.zeros(len(has_fraud), np.int32)
    for poc, breach in enumerate(breaches):
        cards = breach.cards
        risk = -breach.score * np.expm1(-breach.verdict.rate * _still_to_come(breach, evidence))
        spared[cards] *= 1 - risk
        worst[cards[risk > worst_risk[cards]]] = poc
        worst_risk[cards] = np.maximum(worst_risk[cards], risk)
        highest_score[cards] = np.maximum(highest_score[cards], breach.score)
    exposed = np.flatnonzero((highest_score > 0) & ~has_fraud).astype(np.int32)
    return CardsAtRisk(exposed, 1 - spared[exposed], worst[exposed], highest_score[exposed])


def _still_to_come(breach: Breach, evidence: Evidence) -> NDArray[np.float64]:
    """Without timing nothing says that a breach is spent, so it is taken to go on at the rate seen so far."""
    delay, waited = evidence.delay, evidence.watch.until[breach.cards] - breach.last_visit
    if delay.timed:
        return np.maximum(1 - delay.cdf.take(waited, mode="clip"), 0)
    return (waited <= delay.reach).astype(np.float64)
