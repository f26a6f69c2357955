"""A community's edges, counted into as many cells as a chart can draw. The edges are streamed, never held."""

import math

import numpy as np
import polars as pl

from app.catalog.registry import ALGORITHMS
from app.catalog.shared.graphs import EDGES, MEMBERS
from app.communities import service
from app.communities.schemas import Adjacency, AdjacencyAxis, CommunityActivity
from app.core.backend import Backend
from app.jobs.results import job_with_list, open_table_list


def adjacency(backend: Backend, job_id: str, rank: int, bins: int) -> Adjacency:
    sizes = service.community_at(backend.database, job_id, rank)["sizes"]
    if "node" in sizes:
        sources = targets = _members_by_score(backend, job_id, rank, "node")
    else:
        sources, targets = (_members_by_score(backend, job_id, rank, role) for role in ("source", "target"))
    rows, columns = _axis(sources, bins), _axis(targets, bins)
    cells = (
        service.edges_of_community(backend, job_id, rank)
        .rows.join(_bins(sources, rows, "source", "row"), on="source")
        .join(_bins(targets, columns, "target", "column"), on="target")
        .group_by("row", "column")
        .len()
        .collect(engine="streaming")
    )
    edges = np.zeros((len(rows.ids), len(columns.ids)), np.int64)
    edges[cells["row"].to_numpy(), cells["column"].to_numpy()] = cells["len"].to_numpy()
    if _lists_one_direction(backend, job_id):
        edges = edges + edges.T
    return Adjacency(sources=rows, targets=columns, edges=edges.tolist())


def _lists_one_direction(backend: Backend, job_id: str) -> bool:
    with backend.database.read() as session:
        return not ALGORITHMS[job_with_list(session, job_id, EDGES).algorithm].lists_edges_both_ways


def _members_by_score(backend: Backend, job_id: str, rank: int, role: str) -> pl.Series:
    members = open_table_list(backend.database, job_id, MEMBERS).equal_to(community=rank, role=role)
    return pl.concat([pl.Series("id", dtype=pl.String), *(batch["id"] for batch in members.batches())])


def _axis(members: pl.Series, bins: int) -> AdjacencyAxis:
    per_bin = max(math.ceil(len(members) / bins), 1)
    return AdjacencyAxis(members=len(members), per_bin=per_bin, ids=members.gather_every(per_bin).to_list())


def _bins(members: pl.Series, axis: AdjacencyAxis, role: str, name: str) -> pl.LazyFrame:
    return members.to_frame(role).lazy().with_row_index(name).with_columns(pl.col(name) // axis.per_bin)


def activity(backend: Backend, job_id: str, rank: int, bins: int) -> CommunityActivity:
    edges = service.edges_of_community(backend, job_id, rank)

    def counted(role: str) -> pl.DataFrame:
        counts = edges.rows.drop_nulls(role).group_by(role).agg(edges=pl.len().cast(pl.Int64))
        return counts.collect(engine="streaming").cast({role: edges.list_schema.schema[role]})

    labels = counted("label").sort("edges", "label", descending=[True, False]).head(bins)
    times = counted("time").sort("time")
    per_bin = max(math.ceil(times.height / bins), 1)
    runs = times.group_by(run=pl.int_range(pl.len()) // per_bin, maintain_order=True)
    times = runs.agg(pl.col("time").first(), pl.col("edges").sum()).drop("run")
    return CommunityActivity(labels=labels.to_dicts(), times=times.to_dicts(), times_per_bin=per_bin)
