from typing import Annotated

from fastapi import Query, Request, Response

from app.core.paging import Page
from app.fraud.schemas import ActionFilter, CardAtRisk, PocActivity
from app.monitors import evidence
from app.results.listings import LISTING_RESPONSES, ListingQuery, serve
from app.web.routing import BackendDep, v1_router

router = v1_router("monitors", "/monitors/{name}/cases/{case_id}")


class CaseCardsQuery(ListingQuery):
    action: ActionFilter = None


@router.get("/activity")
def get_case_activity(backend: BackendDep, name: str, case_id: str) -> PocActivity:
    """For each day around the case's window, the cards seen at its place and how many of them later met fraud."""
    return evidence.activity_of(backend, name, case_id)


@router.get("/cards", response_model=Page[CardAtRisk], responses=LISTING_RESPONSES)
def list_case_cards(
    backend: BackendDep, request: Request, name: str, case_id: str, query: Annotated[CaseCardsQuery, Query()]
) -> Response:
    """The cards at risk that the last good run blames on this case. There are none unless the case is active."""
    return serve(request, evidence.cards_of(backend, name, case_id).equal_to(action=query.action), query)
