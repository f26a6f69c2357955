from collections.abc import Callable
from functools import partial
from typing import Annotated

from fastapi import Query, Request, Response
from fastapi.concurrency import run_in_threadpool
from sqlalchemy.orm import Session

from app.core.paging import Page, PageQuery
from app.fraud.schemas import (
    CardAtRisk,
    MisusedMerchant,
    MisusedMerchantsQuery,
    PocActivity,
    PocScoresQuery,
    TestedCard,
)
from app.monitors import cases, results, service
from app.monitors.poll_cache import poll_cache_of
from app.monitors.schemas import (
    CaseCardsQuery,
    CaseChange,
    CasesQuery,
    CaseView,
    MonitorCardsQuery,
    MonitorChange,
    MonitoredCard,
    MonitoredPocScore,
    MonitorRequest,
    MonitorTestedCardsQuery,
    MonitorView,
)
from app.results.listings import LISTING_RESPONSES, ListingQuery, serve
from app.web.idempotency import IdempotencyDep
from app.web.routing import BackendDep, CallerDep, v1_router
from app.web.waiting import Wait, wait_for

router = v1_router("monitors", "/monitors")


def _read(session: Session, name: str) -> MonitorView:
    return service.view(session, service.get(session, name))


@router.post("", status_code=202)
async def create_monitor(
    backend: BackendDep, caller: CallerDep, idempotency: IdempotencyDep, monitor: MonitorRequest, wait: Wait = 0
) -> MonitorView:
    """Run a fraud algorithm now, and again whenever the dataset grows."""
    return await idempotency.start_work(
        MonitorView,
        create=lambda session: service.view(session, service.create(session, backend, caller, monitor)),
        read=lambda session, created: _read(session, created.name),
        wait=wait,
    )


@router.get("")
def list_monitors(backend: BackendDep, query: Annotated[PageQuery, Query()]) -> Page[MonitorView]:
    """Newest first."""
    with backend.database.read() as session:
        return service.page(session, query)


@router.get("/{name}")
async def get_monitor(backend: BackendDep, name: str, wait: Wait = 0) -> MonitorView:
    """With `wait`, the answer comes once no run is due or under way."""
    return await wait_for(backend.database, lambda session: _read(session, name), wait)


@router.patch("/{name}")
async def change_monitor(
    backend: BackendDep, caller: CallerDep, name: str, change: MonitorChange, wait: Wait = 0
) -> MonitorView:
    """Change a monitor and run it again. Its cases stay."""

    def apply() -> None:
        with backend.database.write() as session:
            service.change(session, backend, caller, name, change)

    await run_in_threadpool(apply)
    return await get_monitor(backend, name, wait)


@router.delete("/{name}", status_code=204)
def delete_monitor(backend: BackendDep, caller: CallerDep, name: str) -> None:
    """Remove a monitor with its runs and cases. The dataset stays."""
    with backend.database.write() as session:
        service.delete(session, backend.storage, caller, name)


@router.get("/{name}/poc-scores", response_model=Page[MonitoredPocScore], responses=LISTING_RESPONSES)
async def list_monitor_poc_scores(
    backend: BackendDep, request: Request, name: str, query: Annotated[PocScoresQuery, Query()]
) -> Response:
    """The last good run's points of compromise. The header `X-Dataset-Version` says what it read."""
    return await _serve_run(request, name, partial(results.poc_scores, backend.database, name, query), query)


@router.get("/{name}/cards", response_model=Page[MonitoredCard], responses=LISTING_RESPONSES)
async def list_monitor_cards(
    backend: BackendDep, request: Request, name: str, query: Annotated[MonitorCardsQuery, Query()]
) -> Response:
    """The last good run's cards at risk. The header `X-Dataset-Version` is the next `since_version`."""
    return await _serve_run(request, name, partial(results.cards, backend.database, name, query), query)


@router.get("/{name}/misused-merchants", response_model=Page[MisusedMerchant], responses=LISTING_RESPONSES)
async def list_monitor_misused_merchants(
    backend: BackendDep, request: Request, name: str, query: Annotated[MisusedMerchantsQuery, Query()]
) -> Response:
    """The merchants that the last good run set aside. Only BreachScan lists them."""
    return await _serve_run(request, name, partial(results.misused_merchants, backend.database, name, query), query)


@router.get("/{name}/tested-cards", response_model=Page[TestedCard], responses=LISTING_RESPONSES)
async def list_monitor_tested_cards(
    backend: BackendDep, request: Request, name: str, query: Annotated[MonitorTestedCardsQuery, Query()]
) -> Response:
    """The last good run's tested cards. The header `X-Dataset-Version` is the next `since_version`."""
    return await _serve_run(request, name, partial(results.tested_cards, backend.database, name, query), query)


async def _serve_run(
    request: Request, name: str, read: Callable[[], results.RunResults], query: ListingQuery
) -> Response:
    def compute() -> Response:
        run = read()
        response = serve(request, run.listing, query)
        response.headers["X-Dataset-Version"] = str(run.dataset_version)
        return response

    return await poll_cache_of(request).answer(request, name, compute)


@router.get("/{name}/cases")
def list_cases(backend: BackendDep, name: str, query: Annotated[CasesQuery, Query()]) -> Page[CaseView]:
    """Active cases first, then by score, and then by the number of cards to reissue."""
    with backend.database.read() as session:
        return cases.page(session, service.get(session, name), query)


@router.get("/{name}/cases/{case_id}")
def get_case(backend: BackendDep, name: str, case_id: str) -> CaseView:
    """With its score in each run that found it."""
    with backend.database.read() as session:
        return cases.views(session, [cases.get(session, service.get(session, name), case_id)])[0]


@router.patch("/{name}/cases/{case_id}")
def change_case(backend: BackendDep, caller: CallerDep, name: str, case_id: str, change: CaseChange) -> CaseView:
    """Set the analyst's status and note. No run changes either."""
    with backend.database.write() as session:
        case = cases.get(session, service.get(session, name, lock=True), case_id)
        cases.change(session, caller, case, change)
        return cases.views(session, [case])[0]


@router.get("/{name}/cases/{case_id}/activity")
def get_case_activity(backend: BackendDep, name: str, case_id: str) -> PocActivity:
    """For each day around the case's window, the cards seen at its place and how many of them later met fraud."""
    return results.case_activity(backend, name, case_id)


@router.get("/{name}/cases/{case_id}/cards", response_model=Page[CardAtRisk], responses=LISTING_RESPONSES)
def list_case_cards(
    backend: BackendDep, request: Request, name: str, case_id: str, query: Annotated[CaseCardsQuery, Query()]
) -> Response:
    """The cards at risk that the last good run blames on this case. There are none unless the case is active."""
    return serve(request, results.case_cards(backend, name, case_id).equal_to(action=query.action), query)
