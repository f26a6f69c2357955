"""Pages of a list. A token names its list and the last position served, so every page costs the same."""

import base64
from collections.abc import Callable, Sequence
from typing import Generic, NamedTuple, TypeVar

from pydantic import BaseModel, Field
from sqlalchemy import ColumnElement, func, select
from sqlalchemy.orm import Session

from app.core.errors import InvalidRequestError
from app.core.tables import Record

MAX_PAGE_SIZE = 10_000
MAX_INTEGER = 2**31 - 1

Item = TypeVar("Item")
Row = TypeVar("Row", bound=Record)


class PageQuery(BaseModel):
    page_size: int = Field(100, ge=1, le=MAX_PAGE_SIZE, description="The most items on the page.")
    page_token: str = Field("", description="The `next_page_token` of the page before.")


class Page(BaseModel, Generic[Item]):
    items: list[Item]
    total: int | None = Field(description="The length of the whole list. It may be null under a filter.")
    next_page_token: str = Field(description="Empty on the last page.")


class Cursor(NamedTuple):
    """`source` tells lists and runs apart. It holds no space."""

    source: str
    position: int

    def token(self) -> str:
        return base64.urlsafe_b64encode(f"{self.source} {self.position}".encode()).decode().rstrip("=")


def read_token(token: str) -> Cursor:
    try:
        source, position = base64.urlsafe_b64decode(token + "==").decode("ascii").split(" ")
        if source.isprintable() and 0 <= int(position) <= MAX_INTEGER:
            return Cursor(source, int(position))
    except ValueError:
        pass
    raise InvalidRequestError(
        "`page_token` is not a token of this service. Pass `next_page_token` on unchanged.",
        code="invalid_parameter",
        parameter="page_token",
    )


def position_in(source: str, token: str) -> int:
    """The last position served, or 0 on the first page."""
    if not token:
        return 0
    cursor = read_token(token)
    if cursor.source != source:
        raise InvalidRequestError(
            "`page_token` belongs to another list or run. Start again without it.",
            code="stale_page_token",
            parameter="page_token",
        )
    return cursor.position


def newest_first(
    session: Session, model: type[Row], query: PageQuery, view: Callable[[Row], Item], *filters: ColumnElement[bool]
) -> Page[Item]:
    source = model.__tablename__
    statement = select(model).where(*filters).order_by(model.number.desc()).limit(query.page_size + 1)
    if last := position_in(source, query.page_token):
        statement = statement.where(model.number < last)
    rows = session.scalars(statement).all()
    served = rows[: query.page_size]
    return Page(
        items=[view(row) for row in served],
        total=session.scalar(select(func.count()).select_from(model).where(*filters)),
        next_page_token=Cursor(source, served[-1].number).token() if len(rows) > len(served) else "",
    )


def page_of_list(source: str, items: Sequence[Item], query: PageQuery) -> Page[Item]:
    """For a short list that is fixed within a release."""
    start = position_in(source, query.page_token)
    end = start + query.page_size
    token = Cursor(source, end).token() if end < len(items) else ""
    return Page(items=list(items[start:end]), total=len(items), next_page_token=token)
