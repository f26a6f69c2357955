"""The rounds in which the sources of fraud, and then the background and the prior, are fitted to each other."""

import math
from typing import NamedTuple

from workers.algorithms.breachscan.search import Search
from workers.algorithms.breachscan.windows import Lead
from workers.algorithms.progress import Progress, share

MAX_ROUNDS = 10
SETTLED = 0.02
"""The fit has settled when a round changes the expected number of breaches by less than this share."""
WORTH_FITTING, WORTH_LISTING, LONG_SHOT = math.log(0.1), math.log(0.01), math.log(0.0001)
"""The odds from which a breach takes part in the rounds, is reported, and is reported while the list is short."""
SCREENING_ALLOWANCE = 2.5
"""The nats that a lead may gain from being examined."""
SHORT_LIST, ROWS_PER_BREACH = 25, 2
"""Where many breaches are found, there are more that only just show."""


class Convergence(NamedTuple):
    rounds: int
    converged: bool


def fit_sources(search: Search, sites: int, progress: Progress) -> Convergence:
    leads = search.screen.all_of(range(sites), share(progress, 0, 0.2))
    suspects = _suspects(leads, sites)
    rounds, expected, converged = 0, -1.0, False
    while not converged and rounds < MAX_ROUNDS:
        this_round = share(progress, 0.7 - 0.5 * 0.7**rounds, 0.7 - 0.5 * 0.7 ** (rounds + 1))
        search.follow(_promising(leads, WORTH_FITTING, SHORT_LIST), WORTH_FITTING, share(this_round, 0, 0.3))
        search.refit()
        search.reconsider(WORTH_FITTING, share(this_round, 0.4, 0.7))
        previous, expected = expected, sum(breach.score for breach in search.found.breaches)
        rounds, converged = rounds + 1, abs(expected - previous) <= SETTLED * max(expected, 1)
        if not converged:
            leads = search.screen.all_of(suspects, share(this_round, 0.7, 1))

    leads = search.screen.all_of(range(sites), share(progress, 0.7, 0.85))
    rows = round(SHORT_LIST + ROWS_PER_BREACH * expected)
    search.follow(_promising(leads, WORTH_LISTING, 2 * rows), LONG_SHOT, share(progress, 0.85, 0.9))
    search.follow_crews(WORTH_LISTING, share(progress, 0.9, 0.92))
    for breach in search.found.breaches[rows:]:
        if breach.lead.log_odds < WORTH_LISTING:
            search.found.withdraw(breach)
    search.reconsider(LONG_SHOT, share(progress, 0.92, 1))
    return Convergence(rounds, converged)


def _promising(leads: list[Lead], least_log_odds: float, fewest: int) -> list[Lead]:
    return leads[: max(sum(lead.log_odds >= least_log_odds - SCREENING_ALLOWANCE for lead in leads), fewest)]


def _suspects(leads: list[Lead], sites: int) -> list[int]:
    """Screening is much of the work, so between the first and the last only the likelier sites are screened."""
    return sorted({lead.site for lead in leads[: 500 + sites // 20]})
