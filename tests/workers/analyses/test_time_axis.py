from datetime import UTC, datetime, timedelta

import polars as pl
import pytest

from app.catalog.tensorcast import TensorCastParams
from benchmarks.forecast_cases import run
from tests.graph_runs import graph_snapshot
from workers.analyses.time_axis import time_axis
from workers.analyses.timeline import within_period

MONDAY = datetime(2025, 1, 6, tzinfo=UTC)
THREE_WEEKS = [MONDAY + timedelta(hours=hour) for hour in range(21 * 24)]


def dataset_at(times):
    return graph_snapshot(pl.DataFrame({"source": "a", "target": "b", "time": times}))


def axis_of(times, **asked):
    dataset = dataset_at(times)
    params = TensorCastParams(**asked).resolve(dataset.facts)
    return time_axis(within_period(dataset.rows, params), params)


@pytest.mark.parametrize(
    ("bucket", "gap", "names"),
    [
        ("hour", timedelta(hours=2), ["1969-12-31T23:00:00Z", "1970-01-01T02:00:00Z"]),
        ("day", timedelta(2), ["1969-12-31", "1970-01-03"]),
        ("week", timedelta(14), ["1969-12-29", "1970-01-19"]),
        ("month", timedelta(40), ["1969-12-01", "1970-03-01"]),
        ("year", timedelta(400), ["1969-01-01", "1972-01-01"]),
    ],
)
def test_empty_buckets_are_steps_and_each_is_named_by_its_start(bucket, gap, names):
    first = datetime(1969, 12, 31, 23, 30, tzinfo=UTC)
    axis = axis_of([first, first + gap], bucket=bucket)
    assert (axis.steps, axis.names(4)[::3]) == (3, names)


@pytest.mark.parametrize("years", [[1970], [9999], [1970, 9999], [1970, 1970, 2099]])
@pytest.mark.parametrize("days", [3, 21])
def test_stray_dates_are_left_out(years, days):
    strays = [datetime(year, 1, 1, tzinfo=UTC) for year in years]
    outcome = run(dataset_at(THREE_WEEKS[: 24 * days] + strays), k=1)
    assert outcome.summary["dimensions"]["time"] == days
    assert outcome.results["forecasts"]["time"].to_list() == [f"2025-01-{6 + days:02}"]
    assert [warning.endswith(f": {len(years)}.") for warning in outcome.summary["warnings"]] == [True]


def test_a_long_pause_is_no_stray():
    assert axis_of([*range(20), *range(80, 100)]).steps == 100


@pytest.mark.parametrize(
    ("times", "asked", "partly_filled"),
    [
        (THREE_WEEKS, {}, False),
        (THREE_WEEKS, {"bucket": "week"}, False),
        (THREE_WEEKS[::24], {}, False),
        (THREE_WEEKS[:-8], {}, True),
        (THREE_WEEKS, {"bucket": "week", "until": "2025-01-24"}, True),
        ([1] * 9 + [2] * 9 + [3] * 8, {}, False),
        ([1] * 9 + [2] * 9 + [3] * 3, {}, True),
    ],
)
def test_a_partly_filled_last_step_is_warned_of(times, asked, partly_filled):
    assert ["partly filled" in warning for warning in axis_of(times, **asked).warnings] == [True] * partly_filled


@pytest.mark.parametrize(
    ("until", "steps", "warning"), [("2025-01-28", 23, "empty steps"), ("9999-12-31", 21, "long before")]
)
def test_the_axis_runs_to_until_if_that_is_near(until, steps, warning):
    axis = axis_of(THREE_WEEKS, until=until)
    assert axis.steps == steps
    assert warning in axis.warnings[0]
