"""Serving a list that never changes: as pages or as a download, with an ETag."""

import hashlib
from collections.abc import Callable, Generator
from typing import Any, Literal, NamedTuple, Protocol

import polars as pl
from fastapi import Request, Response
from pydantic import Field
from pydantic_core import to_json

from app import RELEASE
from app.core.errors import InvalidRequestError
from app.core.paging import Cursor, PageQuery, position_in
from app.results.downloads import MEDIA_TYPES, ListSchema, table_download

LISTING_RESPONSES: dict[int | str, dict[str, Any]] = {
    200: {"description": "A page, or the whole list.", "content": {kind: {} for kind in MEDIA_TYPES.values()}},
    304: {"description": "Unchanged since the ETag in `If-None-Match`."},
}


class ListingQuery(PageQuery):
    format: Literal["json", "csv", "parquet", "ndjson"] = Field(
        "json", description="All but json stream the whole list."
    )
    escape: bool = Field(True, description="Put an apostrophe before CSV cells that a spreadsheet would run.")


class Slice(NamedTuple):
    rows: pl.DataFrame
    total: int | None
    continues_after: int | None
    """The position of the last row, if more follow."""


class Listing(Protocol):
    @property
    def name(self) -> str: ...

    @property
    def source(self) -> str:
        """Changes whenever the rows could."""

    @property
    def list_schema(self) -> ListSchema: ...

    def slice(self, after: int, size: int) -> Slice: ...

    def batches(self) -> Generator[pl.DataFrame]: ...


def serve(request: Request, listing: Listing, query: ListingQuery) -> Response:
    after = position_in(listing.source, query.page_token)

    def respond() -> Response:
        if query.format == "json":
            return _page(listing, after, query.page_size)
        return table_download(listing.name, listing.list_schema, listing.batches(), query.format, query.escape)

    return unless_unchanged(request, listing, query, respond)


def unless_unchanged(
    request: Request, listing: Listing, query: ListingQuery, respond: Callable[[], Response]
) -> Response:
    if query.page_token and query.format != "json":
        raise InvalidRequestError(
            f"`format={query.format}` gives the whole list. Leave out `page_token`.",
            code="invalid_parameter",
            parameter="page_token",
        )
    identity = f"{RELEASE} {listing.source} {request.url.path} {query.model_dump_json()}"
    etag = f'"{hashlib.sha256(identity.encode()).hexdigest()[:32]}"'
    response = Response(status_code=304) if client_has(request, etag) else respond()
    response.headers.update({"ETag": etag, "Cache-Control": "private, no-cache"})
    return response


def client_has(request: Request, etag: str) -> bool:
    held = {tag.strip().removeprefix("W/") for tag in request.headers.get("if-none-match", "").split(",")}
    return etag in held or "*" in held


def _page(listing: Listing, after: int, size: int) -> Response:
    rows, total, continues_after = listing.slice(after, size)
    token = "" if continues_after is None else Cursor(listing.source, continues_after).token()
    page = {"items": listing.list_schema.items(rows), "total": total, "next_page_token": token}
    return Response(to_json(page), media_type="application/json")
