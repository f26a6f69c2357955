"""Holt's and Holt-Winters' additive exponential smoothing, and the direction in which a series is heading.

Each step's error, the value less `level + trend + season`, corrects the three:

    level += trend + alpha * error        trend += alpha * beta * error        season += (1 - alpha) * gamma * error
"""

import itertools
from dataclasses import dataclass
from typing import Literal

import numpy as np

from workers.algorithms.compiled import in_place_kernel
from workers.algorithms.cp.kernels import Matrix, Vector

Direction = Literal["rising", "steady", "falling"]

RATES = (0.0, 0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0)
STEPS_FOR_A_LINE = 10
SMALLEST_CHANGE = 0.1
LEAP_OF_PEAK = 0.5
STANDARD_ERRORS = 2.3


@dataclass(frozen=True)
class Smoothing:
    alpha: float
    beta: float
    gamma: float | None
    future: Vector
    """The next steps, clipped at zero."""


@dataclass(frozen=True)
class LinearTrend:
    """Step t is about `start + slope * t + offsets[t % season]`."""

    start: float
    slope: float
    offsets: Vector
    slope_error: float


def smooth(series: Vector, steps: int, season: int | None = None) -> Smoothing:
    """With the rates that would have forecast the series best, one step at a time. A season must fit in twice."""
    period = _period(series, season)
    rates = np.array(list(itertools.product(RATES, RATES, RATES if period > 1 else [0.0])))
    states = np.tile(first_state(series, period), (len(rates), 1))
    errors = np.zeros(len(rates))
    _follow(np.ascontiguousarray(series), rates, states, errors)
    # Some seasonal rates are unstable, and overflow on a long series.
    best = int(np.nanargmin(errors))
    (alpha, beta, gamma), ahead = rates[best].tolist(), np.arange(steps)
    future = states[best, 0] + states[best, 1] * (ahead + 1) + states[best, 2 + (len(series) + ahead) % period]
    return Smoothing(alpha, beta, gamma if period > 1 else None, np.maximum(future, 0))


def first_state(series: Vector, period: int) -> list[float]:
    """The level, the trend and the season before the first step."""
    if period == 1 or len(series) < 3 * period:
        line = fit_linear_trend(series[: max(STEPS_FOR_A_LINE, 2 * period)], period)
        return [line.start - line.slope, line.slope, *line.offsets]
    # Medians, or an early burst would pass for a season and a trend, which the best rates may never unlearn.
    head = series[: 4 * period]
    slope = float(np.median(head[period:] - head[:-period])) / period
    level = head - slope * np.arange(1, len(head) + 1)
    by_phase = np.array([np.median(level[phase::period]) for phase in range(period)])
    return [float(by_phase.mean()), slope, *(by_phase - by_phase.mean())]


def direction_of(series: Vector, season: int | None = None) -> Direction:
    """Steady, unless the last step leaps, or the latest steps' line changes by much and beyond their scatter."""
    period = _period(series, season)
    latest = series[-max(STEPS_FOR_A_LINE, 2 * period, len(series) // 4) :]
    # To a line, a leap is only more scatter.
    leap = latest[-1] - np.clip(latest[-1], latest[:-1].min(), latest[:-1].max())
    if abs(leap) > LEAP_OF_PEAK * series.max():
        return "rising" if leap > 0 else "falling"
    line = fit_linear_trend(latest, period)
    smallest_change = SMALLEST_CHANGE * max(latest.mean(), series.max() / 2)
    if abs(line.slope) <= max(smallest_change / len(latest), STANDARD_ERRORS * line.slope_error):
        return "steady"
    return "rising" if line.slope > 0 else "falling"


def fit_linear_trend(series: Vector, period: int) -> LinearTrend:
    """By least squares."""
    times = np.arange(len(series), dtype=np.float64)
    phases = np.arange(len(series)) % period
    mean_times, means = (np.bincount(phases, each) / np.bincount(phases) for each in (times, series))
    lags, deviations = times - mean_times[phases], series - means[phases]
    spread = (lags**2).sum()
    slope = float((lags * deviations).sum() / spread)
    scatter = ((deviations - slope * lags) ** 2).sum() / max(len(series) - period - 1, 1)
    starts = means - slope * mean_times
    return LinearTrend(float(starts.mean()), slope, starts - starts.mean(), float(np.sqrt(scatter / spread)))


def _period(series: Vector, season: int | None) -> int:
    return season if season and len(series) >= 2 * season else 1


@in_place_kernel
def _follow(series: Vector, rates: Matrix, states: Matrix, errors: Vector) -> None:
    """A state is the level, the trend and then the season."""
    period = states.shape[1] - 2
    for trial in range(len(rates)):
        alpha, beta, gamma, state = rates[trial, 0], rates[trial, 1], rates[trial, 2], states[trial]
        for step in range(len(series)):
            phase = 2 + step % period
            error = series[step] - (state[0] + state[1] + state[phase])
            state[0] += state[1] + alpha * error
            state[1] += alpha * beta * error
            state[phase] += (1 - alpha) * gamma * error
            errors[trial] += error * error
