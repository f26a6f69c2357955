"""What the sources mean for cards: whose fraud they caused, and whose may yet follow."""

from typing import NamedTuple

import numpy as np

from workers.algorithms.breachscan.delays import Delays
from workers.algorithms.breachscan.likelihood import Evidence, first_visits
from workers.algorithms.breachscan.posterior import Posterior, curve_trust
from workers.algorithms.breachscan.sites import NO_VISIT, Sites
from workers.algorithms.breachscan.source import Breach, Misuse, Source
from workers.algorithms.breachscan.windows import Lead
from workers.algorithms.compromise import Blames, CardsAtRisk, Codes, Floats, Mask


class Exposed(NamedTuple):
    """The cards of one source, each with the day from which its clock runs."""

    card: Codes
    day: Codes
    source: Source
    posterior: Posterior


def exposed_by(source: Source, posterior: Posterior, sites: Sites) -> Exposed:
    visits, span = sites.visits, sites.span(source.lead)
    if isinstance(source, Misuse):
        counts = (visits.following[span] == NO_VISIT) | (visits.following[span] >= span.stop)
    else:
        counts = first_visits(visits, span.start, span.stop)
    return Exposed(visits.card[span][counts], visits.day[span][counts], source, posterior)


def blames(breaches: list[Breach], evidence: Evidence, background: Floats) -> Blames:
    """A breach's blame is its share of the victim's hazard. What the blames leave of 1 is background."""
    card = np.concatenate([np.empty(0, np.int32), *(breach.victims for breach in breaches)])
    hazard = np.concatenate([np.empty(0), *(breach.expected_hazard(background) for breach in breaches)])
    poc = np.repeat(np.arange(len(breaches), dtype=np.int32), [len(breach.victims) for breach in breaches])
    blamed = hazard > 0
    return Blames(card[blamed], poc[blamed], np.minimum(hazard / evidence.hazard[card], 1)[blamed])


def cards_at_risk(exposed: list[Exposed], delays: Delays, has_fraud: Mask) -> tuple[CardsAtRisk, Codes]:
    """The chance that a source has yet to strike the card, and the day of its visit to the worst.

    The background is left out, since a new card would share it.
    """
    spared, worst_risk, highest_score = np.ones(len(has_fraud)), np.full(len(has_fraud), -1.0), np.zeros(len(has_fraud))
    worst, worst_day = np.zeros((2, len(has_fraud)), np.int32)
    for number, (cards, day, source, posterior) in enumerate(exposed):
        days, which = np.unique(day, return_inverse=True)
        risk = source.score * (_still_open(source.lead, days) * _still_to_come(posterior, days, delays))[which]
        spared[cards] *= 1 - risk
        is_worse = risk > worst_risk[cards]
        worse = cards[is_worse]
        worst[worse], worst_day[worse], worst_risk[worse] = number, day[is_worse], risk[is_worse]
        highest_score[cards] = np.maximum(highest_score[cards], source.score)
    listed = np.flatnonzero((highest_score > 0) & ~has_fraud).astype(np.int32)
    return CardsAtRisk(listed, 1 - spared[listed], worst[listed], highest_score[listed]), worst_day[listed]


def _still_open(lead: Lead, days: Codes) -> Floats:
    """The chance that the window had not closed by each day. A recent breach's end is little more than a guess."""
    return np.asarray(1 - (days - lead.earliest_last).clip(min=0) / max(lead.last - lead.earliest_last, 1) / 2)


def _still_to_come(posterior: Posterior, days: Codes, delays: Delays) -> Floats:
    """For a visit on each day, the chance of a fraud after the horizon, given that none has been reported.

    Without timing nothing says that a breach is spent, so it is taken to go on at the rate seen so far.
    """
    if not delays.timed:
        return np.asarray(posterior.mean_rate * (delays.horizon - days <= delays.reach), np.float64)
    curve, release = (each[:, None] for each in posterior.timings)
    age, rate = delays.horizon - np.maximum(days, release) + 1, posterior.rate[:, None]
    come, reported = (table[curve, age.clip(0, table.shape[1] - 1)] for table in (delays.cdf, delays.reported))
    risk = rate * np.maximum(1 - come, 0) / (1 - rate * reported)
    order = risk.argsort(axis=0)
    middle = (posterior.weight[order].cumsum(axis=0) < 0.5).sum(axis=0)
    median = np.take_along_axis(risk, order, axis=0)[middle, np.arange(len(days))]
    # With many victims, small faults of the curves favour a far larger and slower breach, which would sway the mean.
    trust = curve_trust(posterior.log_ratio)
    return np.asarray(trust * (posterior.weight[:, None] * risk).sum(axis=0) + (1 - trust) * median)


def delay_cdf(exposed: Exposed, delays: Delays) -> Floats:
    """The share of a source's frauds that come within 0, 1, 2, ... days of the visit."""
    posterior, days, longest = exposed.posterior, exposed.day, delays.cdf.shape[1] - 1
    (curve, release), density = posterior.timings, np.zeros(longest)
    for day in np.unique(release).tolist():
        mixed = (posterior.weight[release == day, None] * delays.cdf[curve[release == day]]).sum(axis=0)
        waits = np.bincount(np.clip(day - days, 0, longest - 1)) / len(days)
        density += np.convolve(np.diff(mixed), waits)[:longest]
    return np.asarray(density.cumsum() / density.sum())
