"""The filters of the community lists."""

from dataclasses import replace

from sqlalchemy import select

from app.communities.models import COMMUNITIES, EDGES, MEMBERS
from app.communities.schemas import CommunitiesQuery, MembersQuery
from app.core.database import Database
from app.core.errors import NotFoundError
from app.jobs.results import JobResults, results_of


def communities(database: Database, job_id: str, query: CommunitiesQuery) -> JobResults:
    community, member = COMMUNITIES.table.c, MEMBERS.table.c
    found = results_of(database, job_id, COMMUNITIES).at_least(size=query.min_size, density=query.min_density)
    if query.member is None:
        return found
    holding = select(member.community).where(member.job == found.job_number, member.id == query.member)
    return found.where(community.rank.in_(holding))


def members(database: Database, job_id: str, query: MembersQuery) -> JobResults:
    return results_of(database, job_id, MEMBERS).equal_to(community=query.community, role=query.role, id=query.id)


def edges_of_community(database: Database, job_id: str, rank: int) -> JobResults:
    count = results_of(database, job_id, COMMUNITIES).total or 0
    if not 1 <= rank <= count:
        raise NotFoundError(f"No community has that rank. The job found {count}.")
    edges = results_of(database, job_id, EDGES).equal_to(community=rank)
    others = [column for column in edges.statement.selected_columns if column.name != "community"]
    return replace(edges, statement=edges.statement.with_only_columns(*others))
