from typing import Annotated

from fastapi import Query, Request, Response

from app.catalog.tensorcast import FORECASTS
from app.core.paging import Page
from app.forecasts import service
from app.forecasts.schemas import Forecast, ForecastsQuery, Trend
from app.jobs.results import open_table_list
from app.results.listings import LISTING_RESPONSES, serve
from app.web.routing import BackendDep, v1_router

router = v1_router("forecasts", "/jobs/{job_id}")


@router.get("/forecasts", response_model=Page[Forecast], responses=LISTING_RESPONSES)
def list_forecasts(
    backend: BackendDep, request: Request, job_id: str, query: Annotated[ForecastsQuery, Query()]
) -> Response:
    """The top relations of each step ahead."""
    asked = query.model_dump(include={"step", "source", "target", "new"})
    return serve(request, open_table_list(backend.database, job_id, FORECASTS).equal_to(**asked), query)


@router.get("/components/{component}/trend")
def get_component_trend(
    backend: BackendDep,
    job_id: str,
    component: int,
    last: Annotated[int, Query(ge=1, le=50_000, description="How many of the latest known steps to give.")] = 1000,
) -> Trend:
    """One component's history and forecast."""
    return service.trend(backend, job_id, component, last)
