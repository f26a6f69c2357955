from copy import deepcopy
from typing import Annotated

from fastapi import Query, Request, Response

from app.catalog.shared.graphs import EDGES
from app.communities import graphml, plots, service
from app.communities.schemas import (
    Adjacency,
    CommunitiesQuery,
    Community,
    CommunityActivity,
    CommunityEdge,
    Edge,
    LatticeLink,
    LatticeQuery,
    Member,
    MembersQuery,
)
from app.core.backend import Backend
from app.core.paging import Page
from app.jobs.results import open_file_list
from app.results.downloads import Download
from app.results.listings import LISTING_RESPONSES, ListingQuery, serve, unless_unchanged
from app.results.table_listing import TableListing
from app.web.routing import BackendDep, v1_router

router = v1_router("community results", "/jobs/{job_id}")

WITH_GRAPHML = deepcopy(LISTING_RESPONSES)
WITH_GRAPHML[200]["content"][graphml.MEDIA_TYPE] = {}


def _serve_communities(backend: Backend, request: Request, found: TableListing, query: CommunitiesQuery) -> Response:
    if query.format != "graphml":
        return serve(request, found, query)
    content = graphml.graphml_of(backend, found)
    return unless_unchanged(request, found, query, lambda: Download("communities.graphml", graphml.MEDIA_TYPE, content))


@router.get("/communities", response_model=Page[Community], responses=WITH_GRAPHML)
def list_communities(
    backend: BackendDep, request: Request, job_id: str, query: Annotated[CommunitiesQuery, Query()]
) -> Response:
    """The communities found, best first."""
    return _serve_communities(backend, request, service.communities(backend.database, job_id, query), query)


@router.get("/communities/{rank}")
def get_community(backend: BackendDep, job_id: str, rank: int) -> Community:
    """One community."""
    return Community.model_validate(service.community_at(backend.database, job_id, rank))


@router.get("/communities/{rank}/adjacency")
def get_community_adjacency(
    backend: BackendDep,
    job_id: str,
    rank: int,
    bins: Annotated[int, Query(ge=1, le=500, description="The most rows, and the most columns.")] = 150,
) -> Adjacency:
    """The community's adjacency matrix with its members in the order of their scores, over all labels and times.

    An undirected edge is counted on both sides of the diagonal.
    """
    return plots.adjacency(backend, job_id, rank, bins)


@router.get("/communities/{rank}/activity")
def get_community_activity(
    backend: BackendDep,
    job_id: str,
    rank: int,
    bins: Annotated[int, Query(ge=1, le=10_000, description="The most labels, and the most times.")] = 500,
) -> CommunityActivity:
    """The community's edges, counted by label and by time."""
    return plots.activity(backend, job_id, rank, bins)


@router.get("/members", response_model=Page[Member], responses=LISTING_RESPONSES)
def list_members(
    backend: BackendDep, request: Request, job_id: str, query: Annotated[MembersQuery, Query()]
) -> Response:
    """The members of every community, best first within a role."""
    return serve(request, service.members(backend.database, job_id, query), query)


@router.get("/edges", response_model=Page[CommunityEdge], responses=LISTING_RESPONSES)
def list_edges(backend: BackendDep, request: Request, job_id: str, query: Annotated[ListingQuery, Query()]) -> Response:
    """The edges of every community."""
    return serve(request, open_file_list(backend, job_id, EDGES), query)


@router.get("/communities/{rank}/edges", response_model=Page[Edge], responses=LISTING_RESPONSES)
def list_community_edges(
    backend: BackendDep, request: Request, job_id: str, rank: int, query: Annotated[ListingQuery, Query()]
) -> Response:
    """The edges of one community."""
    return serve(request, service.edges_of_community(backend, job_id, rank), query)


@router.get("/lattice", response_model=Page[LatticeLink], responses=LISTING_RESPONSES)
def list_lattice(
    backend: BackendDep, request: Request, job_id: str, query: Annotated[LatticeQuery, Query()]
) -> Response:
    """Every link between a parent and a child among ABACUS's communities."""
    return serve(request, service.lattice(backend.database, job_id, query), query)


@router.get("/communities/{rank}/parents", response_model=Page[Community], responses=WITH_GRAPHML)
def list_parents(
    backend: BackendDep, request: Request, job_id: str, rank: int, query: Annotated[CommunitiesQuery, Query()]
) -> Response:
    """The closest ABACUS communities that hold all of this one's nodes."""
    return _serve_communities(
        backend, request, service.relatives(backend.database, job_id, rank, "parent", query), query
    )


@router.get("/communities/{rank}/children", response_model=Page[Community], responses=WITH_GRAPHML)
def list_children(
    backend: BackendDep, request: Request, job_id: str, rank: int, query: Annotated[CommunitiesQuery, Query()]
) -> Response:
    """The closest ABACUS communities within this one."""
    return _serve_communities(
        backend, request, service.relatives(backend.database, job_id, rank, "child", query), query
    )
