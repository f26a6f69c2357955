"""The unbroken run of time steps that a forecast learns from, empty steps included."""

from dataclasses import dataclass
from datetime import datetime

import numpy as np
import polars as pl
from numpy.typing import NDArray

from app.catalog.shared.params import Bucket
from app.catalog.tensorcast import MOST_STEPS, TensorCastParams
from app.core.errors import InvalidRequestError
from workers.algorithms.tensorcast.forecast import FEWEST_STEPS
from workers.analyses.timeline import HOURS, WEEK_OFFSET, bucket_number

SHORTEST_STRAY_GAP = 24
STRAY_GAP_IN_QUARTILE_RANGES = 4
STEPS_COMPARED = 7
MISSING_REACH, THIN_SHARE = 0.1, 0.5


@dataclass(frozen=True)
class TimeAxis:
    bucket: Bucket | None
    first: int
    """The `bucket_number` of step 0."""
    steps: int
    warnings: list[str]

    def with_steps(self, rows: pl.LazyFrame, start: int = 0, end: int | None = None) -> pl.LazyFrame:
        """The rows from step `start` to before `end`, by default the axis's own, with their step as their time."""
        rows = rows.with_columns(time=bucket_number(pl.col("time"), self.bucket) - self.first)
        return rows.filter(pl.col("time").is_between(start, self.steps if end is None else end, closed="left"))

    def names(self, steps: int) -> list[str]:
        return _names(self.first + np.arange(steps), self.bucket)


def time_axis(rows: pl.LazyFrame, params: TensorCastParams) -> TimeAxis:
    """`rows` are those of the job's period."""
    bucket, time = params.bucket, pl.col("time")
    by_step = rows.group_by(number=bucket_number(time, bucket)).agg(rows=pl.len().cast(pl.Int64), latest=time.max())
    busy = by_step.collect(engine="streaming").sort("number")
    if busy.is_empty():
        raise InvalidRequestError(
            "There are no links to learn from: a self-loop does not count. Widen `since` and `until`, or add rows."
        )
    kept = _without_strays(busy)
    first, last = kept["number"][0], kept["number"][-1]
    warnings = []
    if strays := int(busy["rows"].sum()) - int(kept["rows"].sum()):
        start, end = _names(np.array([first, last]), bucket)
        warnings.append(f"Rows left out because they lie far from the rest ({start} to {end}): {strays:,}.")
    end_step, end_warnings = _end(kept, params)
    _check_length(end_step - first + 1, params)
    return TimeAxis(bucket, first, end_step - first + 1, warnings + end_warnings)


def _without_strays(busy: pl.DataFrame) -> pl.DataFrame:
    """Cut at the first gap on either side that is several times as long as the middle half of the data."""
    numbers, rows_so_far = busy["number"].to_numpy(), busy["rows"].cum_sum().to_numpy()
    low = (len(numbers) + 1) // 4
    high = max(len(numbers) - 1 - low, int(np.searchsorted(rows_so_far, rows_so_far[-1] / 2)))
    longest_gap = max(SHORTEST_STRAY_GAP, STRAY_GAP_IN_QUARTILE_RANGES * int(numbers[high] - numbers[low]))
    breaks = np.flatnonzero(np.diff(numbers) > longest_gap) + 1
    return busy[int(breaks[breaks <= low].max(initial=0)) : int(breaks[breaks > high].min(initial=len(numbers)))]


def _end(busy: pl.DataFrame, params: TensorCastParams) -> tuple[int, list[str]]:
    """The last step is that of `until`, unless that lies far beyond the rows."""
    first, last = busy["number"][0], busy["number"][-1]
    (name,) = _names(np.array([last]), params.bucket)
    asked = last if params.last_moment is None else _number_of(params.last_moment, params.bucket)
    if last < asked <= last + (last - first + 1) // 2:
        return asked, [f"No rows lie between {name} and `until`. Those empty steps can read as a fall."]
    warnings = [f"The rows end long before `until`, so the forecast starts after {name}."] if asked > last else []
    if _ends_early(busy, params.bucket) or _is_thin(busy, params):
        warnings.append(
            f"The last step ({name}) seems only partly filled, which reads as a fall. "
            "If so, set `until` to the end of the step before."
        )
    return last, warnings


def _ends_early(busy: pl.DataFrame, bucket: Bucket | None) -> bool:
    """Whether the last bucket's rows stop sooner than those of the buckets before it."""
    if bucket is None or len(busy) < 2:
        return False
    latest = busy.tail(STEPS_COMPARED + 1)
    starts, ends = (_starts(latest["number"].to_numpy() + shift, bucket) for shift in (0, 1))
    reach = (latest["latest"].to_numpy() - starts) / (ends - starts)
    return bool(reach[-1] < np.median(reach[:-1]) - MISSING_REACH)


def _is_thin(busy: pl.DataFrame, params: TensorCastParams) -> bool:
    """Whether the last step has far fewer rows than both the step before it and the same step a season earlier."""
    last = busy["number"][-1]
    season = params.season or (7 if params.bucket == "day" else 1)
    earlier = busy.filter(pl.col("number").is_in([last - 1, last - season]))["rows"].to_numpy()
    return bool(len(earlier) and busy["rows"][-1] < THIN_SHARE * earlier.min())


def _check_length(steps: int, params: TensorCastParams) -> None:
    needed = FEWEST_STEPS if params.season is None else 2 * params.season
    if steps < needed:
        remedy = "choose a shorter `bucket`" if params.bucket else "add rows"
        remedy += "" if params.season is None else ", or use `smoothing=holt`"
        raise InvalidRequestError(
            f"Too few time steps: `smoothing={params.smoothing}` needs {needed:,}, and the rows span {steps:,}. "
            f"Widen `since` and `until`, or {remedy}."
        )
    if steps > MOST_STEPS:
        remedy = "choose a longer `bucket`" if params.bucket else "number the steps one by one"
        raise InvalidRequestError(
            f"Too many time steps: the rows span {steps:,}, and a forecast takes {MOST_STEPS:,}. "
            f"Narrow `since` and `until`, or {remedy}."
        )


def _number_of(moment: int | datetime, bucket: Bucket | None) -> int:
    return int(pl.select(bucket_number(pl.lit(moment), bucket)).item())


def _starts(numbers: NDArray[np.int64], bucket: Bucket) -> NDArray[np.datetime64]:
    if bucket in HOURS:
        return (numbers * 3600 * HOURS[bucket] - WEEK_OFFSET * (bucket == "week")).astype("datetime64[s]")
    return numbers.astype("datetime64[Y]" if bucket == "year" else "datetime64[M]").astype("datetime64[s]")


def _names(numbers: NDArray[np.int64], bucket: Bucket | None) -> list[str]:
    if bucket is None:
        return list(map(str, numbers.tolist()))
    return list(map(str, np.datetime_as_string(_starts(numbers, bucket), "s" if bucket == "hour" else "D", "UTC")))
