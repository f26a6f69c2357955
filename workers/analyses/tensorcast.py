"""TensorCast on a graph dataset. The tensor is Boolean: labels and weights are ignored."""

from typing import Any

import numpy as np
import polars as pl

from app.catalog.tensorcast import TensorCastParams
from workers.algorithms.cp.fit import FitOptions
from workers.algorithms.cp.kernels import Matrix
from workers.algorithms.progress import Progress, share
from workers.algorithms.tensorcast.forecast import ForecastOptions, ForecastResult, forecast
from workers.algorithms.tensorcast.ranking import StepPrecision
from workers.algorithms.tensorcast.smoothing import direction_of
from workers.algorithms.tensorcast.top_pairs import best_of
from workers.algorithms.tensorcast.trends import CONTEXT, SOURCE, TARGET, TrendOptions, Trends
from workers.analyses.coded_history import CodedHistory, code_history, later_pairs
from workers.analyses.community_results import TOP_MEMBERS
from workers.analyses.contract import Outcome, Rows, Snapshot, Stopwatch
from workers.analyses.factor_results import factor_results

Factors = dict[str, tuple[pl.Series, Matrix]]


def run(dataset: Snapshot, params: TensorCastParams, progress: Progress) -> Outcome:
    fit = FitOptions(params.rank, params.max_iterations, params.seed)
    trend_options = TrendOptions(fit, params.context_weight, params.season)
    options = ForecastOptions(trend_options, params.k, params.steps, params.relations, params.ranking)
    stopwatch = Stopwatch()
    with stopwatch.phase("read"):
        coded = code_history(dataset, params, share(progress, 0, 0.06))
        later = later_pairs(dataset, coded, params, share(progress, 0.06, 0.07))
    with stopwatch.phase("forecast"):
        result = forecast(coded.history, options, later, share(progress, 0.07, 0.97))
    with stopwatch.phase("describe"):
        progress(0.98, "listing the forecasts")
        times = coded.axis.names(coded.axis.steps + params.steps)
        factors = _factors(result.trends, coded, times)
        results: dict[str, Rows] = {"forecasts": _forecasts(result, coded, times), "factors": factor_results(factors)}
        summary = _summary(result, coded, times) | {
            "components": _components(result.trends, factors, params.season),
            "warnings": coded.axis.warnings + _warnings(result, coded, params),
        }
    return Outcome(summary | {"seconds": stopwatch.seconds}, results)


def _factors(trends: Trends, coded: CodedHistory, times: list[str]) -> Factors:
    matrices = trends.decomposition.factors
    factors = {
        "source": (coded.ids["source"], matrices[SOURCE]),
        "target": (coded.ids["target"], matrices[TARGET]),
        "time": (pl.Series(times), np.vstack([trends.past, trends.future])),
    }
    if len(matrices) > CONTEXT:
        factors["context"] = (coded.ids["context"], matrices[CONTEXT])
    return factors


def _forecasts(result: ForecastResult, coded: CodedHistory, times: list[str]) -> pl.DataFrame:
    keys, scores = (np.concatenate(column) for column in zip(*result.pairs, strict=True))
    counts = [len(each.keys) for each in result.pairs]
    ahead = np.repeat(np.arange(len(counts)), counts)
    sources, targets = np.divmod(keys, len(coded.ids["target"]))
    columns = {
        "rank": np.concatenate([np.arange(count) for count in counts]) + 1,
        "step": ahead + 1,
        "time": pl.Series(times).gather(coded.axis.steps + ahead),
        "source": coded.ids["source"].gather(sources),
        "target": coded.ids["target"].gather(targets),
        "score": scores,
        "new": np.concatenate(result.new),
    }
    return pl.DataFrame(columns)


def _summary(result: ForecastResult, coded: CodedHistory, times: list[str]) -> dict[str, Any]:
    history, decomposition = coded.history, result.trends.decomposition

    def described(check: StepPrecision) -> dict[str, Any]:
        return {
            "time": times[check.step],
            "k": check.listed,
            "true_pairs": check.true_pairs,
            "precision": check.precision,
        }

    context = history.context and {
        "kind": "symmetric" if history.context.symmetric else "general",
        "has_time": history.context.links.timed,
        "edges": len(history.context.links.cells),
        "shared_ids": coded.shared_ids,
        "weight": result.trends.context_weight,
    }
    return {
        "dimensions": {role: len(ids) for role, ids in coded.ids.items()} | {"time": history.steps},
        "first_time": times[0],
        "last_time": times[history.steps - 1],
        "edges": len(history.links.cells),
        "context": context,
        "fit": decomposition.fit,
        "objective": decomposition.objective,
        "iterations": len(decomposition.objective),
        "stopped": decomposition.stopped,
        "blend": {"weights": result.blend.weights, "tuned_on": [times[step] for step in result.tuned_on]},
        "backtest": {
            "last_step": result.backtest and described(result.backtest),
            "forecast": [{"step": check.step - history.steps + 1} | described(check) for check in result.checks],
        },
    }


def _components(trends: Trends, factors: Factors, season: int | None) -> list[dict[str, Any]]:
    components = []
    for number, smoothing in enumerate(trends.smoothings):
        top = {role: _leading(ids, matrix[:, number]) for role, (ids, matrix) in factors.items() if role != "time"}
        components.append(
            {
                "component": number + 1,
                "trend": direction_of(trends.past[:, number], season),
                "top": top,
                "last": float(trends.past[-1, number]),
                "next": float(smoothing.future[0]),
                "smoothing": {"alpha": smoothing.alpha, "beta": smoothing.beta, "gamma": smoothing.gamma},
            }
        )
    return components


def _leading(ids: pl.Series, values: Matrix) -> list[str]:
    members = np.flatnonzero(values)
    return ids.gather(best_of(members, values[members], TOP_MEMBERS).keys).to_list()


def _warnings(result: ForecastResult, coded: CodedHistory, params: TensorCastParams) -> list[str]:
    context, warnings = coded.history.context, []
    if context and not context.links.timed and params.until is not None:
        warnings.append("`context` has no time column, so `until` cannot cut it. What it knows of later steps is used.")
    if result.backtest is None:
        warnings.append("Too few steps have rows to hold one out, so there is no backtest and the blend is not tuned.")
    if (listed := len(result.pairs[0].keys)) < params.k:
        warnings.append(
            f"`k` is {params.k:,}, but the pairs that `relations={params.relations}` allows are {listed:,}."
        )
    if params.relations != "ending" and (zeros := sum(int((each.scores == 0).sum()) for each in result.pairs)):
        warnings.append(f"Forecasts that have the score 0, and only fill the list: {zeros:,}.")
    return warnings
