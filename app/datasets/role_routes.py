from typing import Annotated

from fastapi import Query

from app.core.paging import Cursor, Page, PageQuery, position_in
from app.datasets.roles import ROLES
from app.datasets.schemas import RoleView
from app.web.routing import v1_router

router = v1_router("datasets")


@router.get("/roles")
async def list_roles(query: Annotated[PageQuery, Query()]) -> Page[RoleView]:
    """The roles that the columns of an upload can play, table by table."""
    roles = [RoleView.of(table, name) for table, names in ROLES.items() for name in names]
    start = position_in("roles", query.page_token)
    end = start + query.page_size
    token = Cursor("roles", end).token() if end < len(roles) else ""
    return Page(items=roles[start:end], total=len(roles), next_page_token=token)
