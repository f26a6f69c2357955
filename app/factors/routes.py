from typing import Annotated

from fastapi import Query, Request, Response

from app.core.paging import Page
from app.factors.models import FACTORS
from app.factors.schemas import Factor, FactorsQuery
from app.jobs.result_files import file_results_of
from app.web.listings import LISTING_RESPONSES, serve
from app.web.routing import BackendDep, v1_router

router = v1_router("factors", "/jobs/{job_id}")


@router.get("/factors", response_model=Page[Factor], responses=LISTING_RESPONSES)
def list_factors(
    backend: BackendDep, request: Request, job_id: str, query: Annotated[FactorsQuery, Query()]
) -> Response:
    """Each component's values, largest first within a role. Zeros are left out."""
    factors = file_results_of(backend, job_id, FACTORS)
    return serve(request, factors.equal_to(component=query.component, role=query.role, id=query.id), query)
