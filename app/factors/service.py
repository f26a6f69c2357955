"""A component's vectors, thinned for a chart."""

import math
import threading

import polars as pl

from app.catalog.shared.graphs import FACTORS
from app.core.backend import Backend
from app.core.errors import NotFoundError
from app.core.paging import MAX_INTEGER
from app.factors.schemas import ComponentProfile, RoleProfile
from app.jobs.results import open_file_list

_ONE_AT_A_TIME = threading.Lock()
"""A profile holds every id of a role, and a dashboard asks for several at once."""


def profile(backend: Backend, job_id: str, component: int, bins: int) -> ComponentProfile:
    factors = open_file_list(backend, job_id, FACTORS).rows
    own = factors.filter(pl.col("component") == min(max(component, 0), MAX_INTEGER))
    roles = own.group_by("role").agg(pl.col("position").min()).sort("position").collect(engine="streaming")["role"]
    if roles.is_empty():
        raise NotFoundError("No component has that number.", api_hint=f"GET /v1/jobs/{job_id}/factors lists them.")
    with _ONE_AT_A_TIME:
        return ComponentProfile(component=component, roles=[_role_profile(factors, own, role, bins) for role in roles])


def _role_profile(factors: pl.LazyFrame, own: pl.LazyFrame, role: str, bins: int) -> RoleProfile:
    # Whole numbers go by their value, so that step 10 follows step 9.
    in_order = (pl.col("id").cast(pl.Int64, strict=False), "id")
    ids = factors.filter(role=role).select("id").unique().collect(engine="streaming")
    axis = ids.sort(in_order, nulls_last=True).with_row_index("position", offset=1)
    per_bin = math.ceil(axis.height / bins)
    values = own.filter(role=role).select("id", "value").collect(engine="streaming").join(axis, on="id")
    spikes = (
        values.sort("value", "position", descending=[True, False])
        .filter(((pl.col("position") - 1) // per_bin).is_first_distinct())
        .sort("position")
    )
    return RoleProfile(role=role, ids=axis.height, per_bin=per_bin, points=spikes.to_dicts())
