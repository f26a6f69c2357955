"""The whole forecast. The last known steps are first held out and forecast, to tune the blend and test the rankings."""

import itertools
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.progress import Progress, share, unreported
from workers.algorithms.tensorcast.blend import Blend, LabelledStep
from workers.algorithms.tensorcast.history import History, Relations, contains
from workers.algorithms.tensorcast.ranking import Ranker, StepPrecision
from workers.algorithms.tensorcast.shortlist import Shortlist, shortlists
from workers.algorithms.tensorcast.top_pairs import Keys, ScoredPairs
from workers.algorithms.tensorcast.trends import TrendOptions, Trends, fit_trends

HELD_OUT_STEPS = 3
FEWEST_STEPS = 3


@dataclass(frozen=True)
class ForecastOptions:
    trends: TrendOptions
    k: int = 1000
    steps: int = 1
    relations: Relations = "all"
    ranking: Literal["blend", "factors"] = "blend"


@dataclass(frozen=True)
class ForecastResult:
    pairs: list[ScoredPairs]
    """For each step ahead, best first."""
    new: list[NDArray[np.bool_]]
    trends: Trends
    blend: Blend
    tuned_on: list[int]
    backtest: StepPrecision | None
    """Of the last step that has links, from the steps before it."""
    checks: list[StepPrecision]
    """Of the forecast itself."""


def forecast(
    history: History,
    options: ForecastOptions,
    later_pairs: Mapping[int, Keys] | None = None,
    progress: Progress = unreported,
) -> ForecastResult:
    """`later_pairs` are the sorted pairs of steps after the history. They only serve to check the forecast."""
    held_out = [step for step in history.busy_steps[1:] if step >= FEWEST_STEPS - 1][-HELD_OUT_STEPS:]
    stages = [share(progress, n / (len(held_out) + 1), (n + 1) / (len(held_out) + 1)) for n in range(len(held_out) + 1)]
    outcomes = [_hold_out(history, step, options, stage) for step, stage in zip(held_out, stages, strict=False)]
    training = [labelled for labelled, _ in outcomes]
    trends = fit_trends(history, options.trends, options.steps, share(stages[-1], 0, 0.8))
    progress = share(stages[-1], 0.8, 1)

    def tuned(earlier_steps: list[LabelledStep], upcoming: Shortlist) -> Ranker:
        return Ranker.tuned(earlier_steps, upcoming, options.k, options.relations, share(progress, 0, 0))

    backtest = tuned(training[:-1], training[-1].shortlist).check(held_out[-1], *outcomes[-1]) if training else None
    upcoming = shortlists(history, trends, options.k, options.relations, options.trends.season, progress)
    first = next(upcoming)
    ranker, pairs, new, checks = tuned(training, first), [], [], []
    for step, shortlist in enumerate(itertools.chain([first], upcoming), history.steps):
        pairs.append(ranker.rank(shortlist, options.ranking))
        new.append(~contains(history.links.pairs, pairs[-1].keys))
        if later_pairs and step in later_pairs:
            checks.append(ranker.check(step, *_outcome(history, shortlist, later_pairs[step], options.relations)))
    return ForecastResult(pairs, new, trends, ranker.blend, held_out, backtest, checks)


def _hold_out(history: History, step: int, options: ForecastOptions, progress: Progress) -> tuple[LabelledStep, int]:
    def report(fraction: float, phase: str) -> None:
        progress(fraction, f"backtest: {phase}")

    earlier = history.before(step)
    trends = fit_trends(earlier, options.trends, 1, share(report, 0, 0.9))
    (shortlist,) = shortlists(
        earlier, trends, options.k, options.relations, options.trends.season, share(report, 0.9, 1)
    )
    return _outcome(earlier, shortlist, history.links.pairs_at(step), options.relations)


def _outcome(known: History, shortlist: Shortlist, linked: Keys, relations: Relations) -> tuple[LabelledStep, int]:
    """Which of the shortlist were `linked` in a later step, and how many pairs came true in all."""
    return LabelledStep(shortlist, contains(linked, shortlist.keys)), known.count_true(linked, relations)
