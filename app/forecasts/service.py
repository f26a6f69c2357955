"""A component's course in time, from the stored time factor."""

import numpy as np

from app.catalog.shared.graphs import FACTORS
from app.catalog.shared.params import Bucket
from app.catalog.tensorcast import FORECASTS
from app.core.backend import Backend
from app.core.errors import NotFoundError
from app.forecasts.schemas import Trend, TrendPoint
from app.jobs.results import job_with_list, open_file_list

UNITS: dict[Bucket, str] = {"hour": "h", "day": "D", "week": "D", "month": "M", "year": "Y"}


def trend(backend: Backend, job_id: str, component: int, last: int) -> Trend:
    with backend.database.read() as session:
        job = job_with_list(session, job_id, FORECASTS)
    summary = job.summary or {}
    if not 1 <= component <= len(summary["components"]):
        raise NotFoundError(f"No component has that number. The job found {len(summary['components'])}.")
    stored = open_file_list(backend, job_id, FACTORS).equal_to(component=component, role="time")
    values = dict(stored.rows.select("id", "value").collect(engine="streaming").iter_rows())
    known = summary["dimensions"]["time"]
    # Zeros are not stored, so the steps are counted off from the first.
    times = _times(summary["first_time"], job.params["bucket"], known + job.params["steps"])
    points = [TrendPoint(time=time, value=values.get(str(time), 0)) for time in times]
    return Trend(component=component, history=points[:known][-last:], forecast=points[known:])


def _times(first: str, bucket: Bucket | None, count: int) -> list[int] | list[str]:
    if bucket is None:
        return list(range(int(first), int(first) + count))
    start = np.datetime64(first.removesuffix("Z")).astype(f"datetime64[{UNITS[bucket]}]")
    starts = (start + np.arange(count) * (7 if bucket == "week" else 1)).astype("datetime64[s]")
    return list(map(str, np.datetime_as_string(starts, "s" if bucket == "hour" else "D", "UTC")))
