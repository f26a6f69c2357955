from typing import Annotated

from fastapi import Query, Request, Response

from app.communities import service
from app.communities.models import EDGES
from app.communities.schemas import CommunitiesQuery, Community, CommunityEdge, Edge, Member, MembersQuery
from app.core.paging import Page
from app.jobs.results import results_of
from app.web.listings import LISTING_RESPONSES, ListingQuery, serve
from app.web.routing import BackendDep, v1_router

router = v1_router("community results", "/jobs/{job_id}")


@router.get("/communities", response_model=Page[Community], responses=LISTING_RESPONSES)
def list_communities(
    backend: BackendDep, request: Request, job_id: str, query: Annotated[CommunitiesQuery, Query()]
) -> Response:
    """The communities found, best first."""
    return serve(request, service.communities(backend.database, job_id, query), query)


@router.get("/members", response_model=Page[Member], responses=LISTING_RESPONSES)
def list_members(
    backend: BackendDep, request: Request, job_id: str, query: Annotated[MembersQuery, Query()]
) -> Response:
    """The members of every community, best first within a role."""
    return serve(request, service.members(backend.database, job_id, query), query)


@router.get("/edges", response_model=Page[CommunityEdge], responses=LISTING_RESPONSES)
def list_edges(backend: BackendDep, request: Request, job_id: str, query: Annotated[ListingQuery, Query()]) -> Response:
    """The edges of every community."""
    return serve(request, results_of(backend.database, job_id, EDGES), query)


@router.get("/communities/{rank}/edges", response_model=Page[Edge], responses=LISTING_RESPONSES)
def list_community_edges(
    backend: BackendDep, request: Request, job_id: str, rank: int, query: Annotated[ListingQuery, Query()]
) -> Response:
    """The edges of one community."""
    return serve(request, service.edges_of_community(backend.database, job_id, rank), query)
