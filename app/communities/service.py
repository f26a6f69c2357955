"""The filters of the community lists."""

from dataclasses import replace
from typing import Any, Literal

from sqlalchemy import func, select

from app.catalog.abacus import LATTICE
from app.catalog.shared.graphs import COMMUNITIES, EDGES, MEMBERS
from app.communities.schemas import CommunitiesQuery, LatticeQuery, MembersQuery
from app.core.backend import Backend
from app.core.database import Database
from app.core.errors import NotFoundError
from app.jobs.results import open_file_list, open_table_list
from app.results.file_listing import FileListing
from app.results.table_listing import TableListing

_community, _member = COMMUNITIES.table.c, MEMBERS.table.c


def communities(database: Database, job_id: str, query: CommunitiesQuery) -> TableListing:
    found = open_table_list(database, job_id, COMMUNITIES)
    found = found.at_least(size=query.min_size, density=query.min_density)
    found = found.at_least(size=query.min_support, density=query.min_mcd)
    of_job = select(_member.community).where(_member.job == found.job_number)
    layers = of_job.where(_member.role == "label")
    holding = [layers.where(_member.id == layer) for layer in query.layer]
    if query.member is not None:
        holding.append(of_job.where(_member.id == query.member))
    if query.min_layers is not None:
        holding.append(layers.group_by(_member.community).having(func.count() >= query.min_layers))
    return found.where(*map(_community.rank.in_, holding))


def relatives(
    database: Database, job_id: str, rank: int, kin: Literal["parent", "child"], query: CommunitiesQuery
) -> TableListing:
    link, job_number = LATTICE.table.c, open_table_list(database, job_id, LATTICE).job_number
    community_at(database, job_id, rank)
    ranks = select(link[kin]).where(link.job == job_number, link["child" if kin == "parent" else "parent"] == rank)
    return communities(database, job_id, query).where(_community.rank.in_(ranks))


def lattice(database: Database, job_id: str, query: LatticeQuery) -> TableListing:
    links, link = open_table_list(database, job_id, LATTICE), LATTICE.table.c
    return links if query.max_rank is None else links.where(link.parent <= query.max_rank, link.child <= query.max_rank)


def members(database: Database, job_id: str, query: MembersQuery) -> TableListing:
    return open_table_list(database, job_id, MEMBERS).equal_to(community=query.community, role=query.role, id=query.id)


def edges_of_community(backend: Backend, job_id: str, rank: int) -> FileListing:
    edges, total = open_file_list(backend, job_id, EDGES), community_at(backend.database, job_id, rank)["edges"]
    return replace(edges.equal_to(community=rank).without("community"), total=total)


def community_at(database: Database, job_id: str, rank: int) -> dict[str, Any]:
    found = open_table_list(database, job_id, COMMUNITIES)
    if not 1 <= rank <= (found.total or 0):
        raise NotFoundError(f"No community has that rank. The job found {found.total}.")
    return found.list_schema.items(found.slice(rank - 1, 1).rows)[0]
