from typing import Literal

from pydantic import BaseModel, Field

from app.core.paging import MAX_INTEGER
from app.datasets.ids import Id
from app.web.listings import ListingQuery

FactorRole = Literal["node", "source", "target", "label", "time", "context"]


class FactorsQuery(ListingQuery):
    component: int | None = Field(None, ge=1, le=MAX_INTEGER)
    role: FactorRole | None = None
    id: Id | None = None


class Factor(BaseModel):
    component: int = Field(description="Counted from 1.")
    role: FactorRole
    id: str
    value: float
