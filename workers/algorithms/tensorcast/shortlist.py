"""The pairs that some signal ranks high, each with the value of every signal."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from workers.algorithms.cp.kernels import Vector
from workers.algorithms.progress import Progress, share
from workers.algorithms.tensorcast.history import History, Relations
from workers.algorithms.tensorcast.scorers import Scorer
from workers.algorithms.tensorcast.signals import static_signals, step_signals
from workers.algorithms.tensorcast.top_pairs import Keys, best_of
from workers.algorithms.tensorcast.trends import Trends

PROPOSERS = (
    "factors",
    "short_recency",
    "popularity",
    "neighbours",
    "long_recency",
    "season",
    "reciprocity",
    "context_link",
)
PROPOSALS_PER_PLACE, FEWEST_PROPOSALS, MOST_EXTRA_PROPOSALS = 4, 2000, 50_000


@dataclass(frozen=True)
class Shortlist:
    keys: Keys
    signals: dict[str, Vector]
    """Higher speaks for a link, even in a list of relations that may end."""


def shortlists(
    history: History, trends: Trends, k: int, relations: Relations, season: int | None, progress: Progress
) -> Iterator[Shortlist]:
    """One for each step ahead. It holds the best `k` of each of the `PROPOSERS`, and more."""
    count = min(max(PROPOSALS_PER_PLACE * k, FEWEST_PROPOSALS), k + MOST_EXTRA_PROPOSALS)
    lasting = {}
    for name, scorer in static_signals(history):
        progress(0, "gathering the signals")
        lasting[name] = scorer
    lasting_proposals = _proposals(lasting, history, count, relations, share(progress, 0, 0))
    steps = len(trends.future)
    for ahead in range(steps):
        report = share(progress, ahead / steps, ahead / steps)
        own = dict(step_signals(history, trends, ahead, season))
        keys = np.unique(np.concatenate(lasting_proposals + _proposals(own, history, count, relations, report)))
        yield Shortlist(keys, {name: scorer.at(keys, report) for name, scorer in (own | lasting).items()})


def _proposals(
    scorers: Mapping[str, Scorer], history: History, count: int, relations: Relations, progress: Progress
) -> list[Keys]:
    proposers = [scorer for name, scorer in scorers.items() if name in PROPOSERS]
    if relations == "ending":
        current = history.current_pairs
        return [best_of(current, -scorer.at(current, progress), count).keys for scorer in proposers]
    return [scorer.best(count, partial(history.allows, relations=relations), progress) for scorer in proposers]
