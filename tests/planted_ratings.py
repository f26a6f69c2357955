"""Who rated which film, with the skew of the MovieLens data."""

import numpy as np

from tests.planted_graphs import Planted
from workers.algorithms.tensor import sorted_distinct

TASTES, TASTES_PER_USER = 20, 3
# Busy users draw the popular films again and again.
DRAWS_PER_RATING = 2


def ratings(users: int, films: int, count: int, seed: int = 0) -> Planted:
    """Each user draws from a few tastes, and each taste reshuffles the films' common popularity in part."""
    random = np.random.default_rng(seed)
    activity = random.lognormal(0, 1.1, users)
    appeal = random.lognormal(0, 1.5, films) * random.lognormal(0, 1.2, (TASTES, films))
    tastes = random.integers(TASTES, size=(users, TASTES_PER_USER))
    raters = np.repeat(np.arange(users), random.multinomial(DRAWS_PER_RATING * count, activity / activity.sum()))
    drawn_tastes = tastes[raters, random.integers(TASTES_PER_USER, size=len(raters))]
    pairs = np.empty((len(raters), 2), np.uint32)
    pairs[:, 0] = raters
    for taste, weights in enumerate(appeal):
        draws = np.flatnonzero(drawn_tastes == taste)
        pairs[draws, 1] = random.choice(films, len(draws), p=weights / weights.sum())
    distinct = sorted_distinct(pairs, (users, films))
    return Planted(distinct[random.choice(len(distinct), count, replace=False)].astype(np.int64), (users, films), [])
