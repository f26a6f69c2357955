from typing import Annotated, Any

from fastapi import Query, Request, Response
from fastapi.concurrency import run_in_threadpool

from app.core.backend import Backend
from app.core.caller import Caller
from app.core.card_secret import CardSecret
from app.core.database import Transaction
from app.core.paging import Page, PageQuery, page_of_list
from app.datasets import service
from app.datasets.roles import ROLES, TableKind
from app.datasets.rows import rows_of
from app.datasets.schemas import (
    AppendQuery,
    DatasetQuery,
    DatasetView,
    FraudReportsQuery,
    PartQuery,
    PartView,
    RoleView,
)
from app.datasets.uploads import UPLOAD_BODY, received
from app.results.listings import LISTING_RESPONSES, ListingQuery, serve
from app.web.idempotency import IdempotencyDep, IdempotentRequest
from app.web.routing import BackendDep, CallerDep, v1_router
from app.web.waiting import Wait, wait_for

router = v1_router("datasets")


@router.post("/datasets", status_code=202, openapi_extra=UPLOAD_BODY)
async def create_dataset(
    backend: BackendDep, caller: CallerDep, idempotency: IdempotencyDep, query: Annotated[DatasetQuery, Query()]
) -> DatasetView:
    """Upload a graph or card transactions. Columns that are not named are found by their usual headers."""
    service.check_roles(query.kind, query)
    async with received(idempotency.request, backend, may_hold_cards=query.kind == "transactions") as upload:
        return await idempotency.start_work(
            DatasetView,
            create=lambda session: DatasetView.of(service.create(session, backend, caller, query, upload)),
            read=lambda session, created: DatasetView.of(service.get(session, created.id)),
            wait=query.wait,
            upload_digest=upload.digest,
        )


@router.get("/datasets")
def list_datasets(backend: BackendDep, query: Annotated[PageQuery, Query()]) -> Page[DatasetView]:
    """Newest first."""
    with backend.database.read() as session:
        return service.page(session, query)


@router.get("/datasets/{dataset_id}")
async def get_dataset(backend: BackendDep, dataset_id: str, wait: Wait = 0) -> DatasetView:
    """With `wait`, the answer comes once its first file has been read."""
    return await wait_for(backend.database, lambda session: DatasetView.of(service.get(session, dataset_id)), wait)


@router.post("/datasets/{dataset_id}/parts", status_code=202, openapi_extra=UPLOAD_BODY)
async def append_part(
    backend: BackendDep,
    caller: CallerDep,
    idempotency: IdempotencyDep,
    dataset_id: str,
    query: Annotated[PartQuery, Query()],
) -> PartView:
    """Append rows, read with the dataset's options unless others are given.

    The same bytes twice change nothing, unless `sheet` chooses another sheet.
    """
    return await _append(backend, caller, idempotency, dataset_id, query)


@router.post("/datasets/{dataset_id}/fraud-reports", status_code=202, openapi_extra=UPLOAD_BODY)
async def append_fraud_reports(
    backend: BackendDep,
    caller: CallerDep,
    idempotency: IdempotencyDep,
    dataset_id: str,
    query: Annotated[FraudReportsQuery, Query()],
) -> PartView:
    """Append cards that met fraud, each perhaps with its time, its amount and when it was reported."""
    return await _append(backend, caller, idempotency, dataset_id, query)


async def _append(
    backend: Backend, caller: Caller, idempotency: IdempotentRequest, dataset_id: str, query: AppendQuery
) -> PartView:
    def checked_kind() -> TableKind:
        with backend.database.read() as session:
            dataset = service.get(session, dataset_id)
            kind: TableKind = "fraud_reports" if isinstance(query, FraudReportsQuery) else dataset.kind
            service.check_append(dataset, kind, query, CardSecret.load(backend.settings))
            return kind

    def create(session: Transaction) -> PartView:
        part = service.append(session, backend, caller, dataset_id, kind, query, upload)
        view = PartView.of(part)
        if ignored := service.ignored_options(part, query):
            view.warnings.append(
                f"The same bytes were sent before and are not read again, so {ignored[0]}= did nothing."
            )
        return view

    kind = await run_in_threadpool(checked_kind)
    async with received(idempotency.request, backend, may_hold_cards=kind != "graph") as upload:
        return await idempotency.start_work(
            PartView,
            create=create,
            read=lambda session, created: PartView.of(service.get_part(session, dataset_id, created.id)),
            wait=query.wait,
            upload_digest=upload.digest,
        )


@router.get("/datasets/{dataset_id}/parts")
def list_parts(backend: BackendDep, dataset_id: str, query: Annotated[PageQuery, Query()]) -> Page[PartView]:
    """Every file sent to the dataset, newest first. Dry runs are left out."""
    with backend.database.read() as session:
        return service.page_of_parts(session, dataset_id, query)


@router.get("/datasets/{dataset_id}/parts/{part_id}")
async def get_part(backend: BackendDep, dataset_id: str, part_id: str, wait: Wait = 0) -> PartView:
    """With `wait`, the answer comes once the file has been read."""
    return await wait_for(
        backend.database, lambda session: PartView.of(service.get_part(session, dataset_id, part_id)), wait
    )


@router.get("/datasets/{dataset_id}/rows", response_model=Page[dict[str, Any]], responses=LISTING_RESPONSES)
def list_rows(
    backend: BackendDep, request: Request, dataset_id: str, query: Annotated[ListingQuery, Query()]
) -> Response:
    """The rows as they were understood, by role."""
    with backend.database.read() as session:
        rows = rows_of(session, backend.storage, dataset_id, query.page_token)
    return serve(request, rows, query)


@router.get("/roles")
async def list_roles(query: Annotated[PageQuery, Query()]) -> Page[RoleView]:
    """The roles that the columns of an upload can play, table by table."""
    roles = [RoleView.of(table, name) for table, names in ROLES.items() for name in names]
    return page_of_list("roles", roles, query)
