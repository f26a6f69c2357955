from typing import Literal

from pydantic import BaseModel, Field

from app.core.paging import MAX_INTEGER
from app.datasets.ids import Id
from app.results.listings import ListingQuery

FactorRole = Literal["node", "source", "target", "label", "time", "context"]


class FactorsQuery(ListingQuery):
    component: int | None = Field(None, ge=1, le=MAX_INTEGER, description="Only this component.")
    role: FactorRole | None = Field(None, description="Only this role.")
    id: Id | None = Field(None, description="Only this node, label or time.")


class Factor(BaseModel):
    """The weight of one node, label or time in one component."""

    component: int = Field(description="Counted from 1.")
    role: FactorRole
    id: str
    value: float


class ProfilePoint(BaseModel):
    position: int = Field(description="The place of the id on the axis, from 1.")
    id: str
    value: float


class RoleProfile(BaseModel):
    role: FactorRole
    ids: int = Field(description="The length of the axis: the ids with a value in any component, in sorted order.")
    per_bin: int = Field(description="Above 1, each run of this many ids gives only its largest value.")
    points: list[ProfilePoint] = Field(description="Along the axis. Zeros are left out.")


class ComponentProfile(BaseModel):
    """The data of an abc plot: one vector for each role."""

    component: int
    roles: list[RoleProfile]
