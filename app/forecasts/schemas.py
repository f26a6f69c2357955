from pydantic import BaseModel, Field

from app.core.paging import MAX_INTEGER
from app.datasets.ids import Id
from app.results.listings import ListingQuery


class ForecastsQuery(ListingQuery):
    step: int | None = Field(None, ge=1, le=MAX_INTEGER, description="Only this many steps ahead.")
    source: Id | None = Field(None, description="Only relations from this node.")
    target: Id | None = Field(None, description="Only relations to this node.")
    new: bool | None = Field(None, description="Only pairs that were never linked, or only the others.")


class Forecast(BaseModel):
    """A relation that is expected in one step."""

    rank: int = Field(description="From 1 within its step.")
    step: int = Field(description="How many steps ahead, from 1.")
    time: int | str = Field(description="The start of its bucket, or its step.")
    source: str
    target: str
    score: float = Field(description="What the step's relations are ranked by.")
    new: bool = Field(description="Whether the pair has never been linked.")


class TrendPoint(BaseModel):
    time: int | str = Field(description="The start of its bucket, or its step.")
    value: float


class Trend(BaseModel):
    """How strong a component was in each step, and is expected to be. No step is left out."""

    component: int
    history: list[TrendPoint]
    forecast: list[TrendPoint]
