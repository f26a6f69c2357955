from typing import Annotated

from fastapi import Query, Request, Response

from app.catalog.breachscan import MISUSED_MERCHANTS, TESTED_CARDS
from app.catalog.shared.fraud import BLAMES, CARDS, POC_SCORES
from app.core.paging import Page
from app.fraud import activity, service
from app.fraud.schemas import (
    Blame,
    BlamesQuery,
    CardAtRisk,
    CardsQuery,
    MisusedMerchant,
    MisusedMerchantsQuery,
    PocActivity,
    PocScore,
    PocScoresQuery,
    TestedCard,
    TestedCardsQuery,
)
from app.jobs.results import job_with_list, open_table_list
from app.results.listings import LISTING_RESPONSES, serve
from app.web.routing import BackendDep, v1_router

router = v1_router("fraud results", "/jobs/{job_id}")


@router.get("/poc-scores", response_model=Page[PocScore], responses=LISTING_RESPONSES)
def list_poc_scores(
    backend: BackendDep, request: Request, job_id: str, query: Annotated[PocScoresQuery, Query()]
) -> Response:
    """Suspected points of compromise, highest score first."""
    return serve(
        request, service.filter_poc_scores(open_table_list(backend.database, job_id, POC_SCORES), query), query
    )


@router.get("/poc-scores/{rank}")
def get_poc_score(backend: BackendDep, job_id: str, rank: int) -> PocScore:
    """One suspected point of compromise."""
    return service.poc_at(backend.database, job_id, rank)


@router.get("/poc-scores/{rank}/activity")
def get_poc_activity(backend: BackendDep, job_id: str, rank: int) -> PocActivity:
    """For each day around the window, the cards seen at the place and how many of them later met fraud."""
    poc = service.poc_at(backend.database, job_id, rank)
    with backend.database.read() as session:
        job = job_with_list(session, job_id, POC_SCORES)
        query = activity.prepare_query(session, backend.storage, job, poc, CARDS.table.c.poc == rank)
    return query.activity()


@router.get("/cards", response_model=Page[CardAtRisk], responses=LISTING_RESPONSES)
def list_cards(backend: BackendDep, request: Request, job_id: str, query: Annotated[CardsQuery, Query()]) -> Response:
    """Exposed cards that have had no fraud so far, riskiest first."""
    return serve(request, service.filter_cards(open_table_list(backend.database, job_id, CARDS), query), query)


@router.get("/blames", response_model=Page[Blame], responses=LISTING_RESPONSES)
def list_blames(backend: BackendDep, request: Request, job_id: str, query: Annotated[BlamesQuery, Query()]) -> Response:
    """Where each fraud card was probably stolen."""
    return serve(request, service.filter_blames(open_table_list(backend.database, job_id, BLAMES), query), query)


@router.get("/misused-merchants", response_model=Page[MisusedMerchant], responses=LISTING_RESPONSES)
def list_misused_merchants(
    backend: BackendDep, request: Request, job_id: str, query: Annotated[MisusedMerchantsQuery, Query()]
) -> Response:
    """Merchants that BreachScan set aside: their cards meet much fraud, but were not stolen there."""
    merchants = open_table_list(backend.database, job_id, MISUSED_MERCHANTS)
    return serve(request, service.filter_misused_merchants(merchants, query), query)


@router.get("/tested-cards", response_model=Page[TestedCard], responses=LISTING_RESPONSES)
def list_tested_cards(
    backend: BackendDep, request: Request, job_id: str, query: Annotated[TestedCardsQuery, Query()]
) -> Response:
    """Cards with no fraud so far that thieves appear to have tested, riskiest first. Only BreachScan lists them."""
    return serve(
        request, service.filter_tested_cards(open_table_list(backend.database, job_id, TESTED_CARDS), query), query
    )
