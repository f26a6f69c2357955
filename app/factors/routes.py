from typing import Annotated

from fastapi import Query, Request, Response

from app.catalog.shared.graphs import FACTORS
from app.core.paging import Page
from app.factors import service
from app.factors.schemas import ComponentProfile, Factor, FactorsQuery
from app.jobs.results import open_file_list
from app.results.listings import LISTING_RESPONSES, serve
from app.web.routing import BackendDep, v1_router

router = v1_router("factors", "/jobs/{job_id}")


@router.get("/factors", response_model=Page[Factor], responses=LISTING_RESPONSES)
def list_factors(
    backend: BackendDep, request: Request, job_id: str, query: Annotated[FactorsQuery, Query()]
) -> Response:
    """Each component's values, largest first within a role. Zeros are left out."""
    factors = open_file_list(backend, job_id, FACTORS)
    return serve(request, factors.equal_to(component=query.component, role=query.role, id=query.id), query)


@router.get("/components/{component}/profile")
def get_component_profile(
    backend: BackendDep,
    job_id: str,
    component: int,
    bins: Annotated[int, Query(ge=1, le=10_000, description="The most points for one role.")] = 400,
) -> ComponentProfile:
    """One component's values along each role, thinned so that every spike stays."""
    return service.profile(backend, job_id, component, bins)
