from typing import Any, Literal

from pydantic import BaseModel, Field

from app.core.paging import MAX_INTEGER
from app.datasets.ids import Id
from app.web.listings import ListingQuery

Role = Literal["node", "source", "target", "label", "time"]


class CommunitiesQuery(ListingQuery):
    format: Literal["json", "csv", "parquet", "ndjson", "graphml"] = Field(  # type: ignore[assignment]
        "json", description="All but json stream the whole list. graphml has the communities' nodes and edges."
    )
    member: Id | None = Field(None, description="Only communities that have this id, in any role.")
    min_size: int | None = Field(None, ge=0, le=MAX_INTEGER, description="The fewest distinct nodes.")
    min_density: float | None = Field(None, ge=0, le=1)
    layer: list[Id] = Field(default_factory=list, max_length=100, description="Only those with all these labels.")
    min_layers: int | None = Field(None, ge=1, le=MAX_INTEGER, description="The fewest labels.")
    min_support: int | None = Field(None, ge=0, le=MAX_INTEGER, description="ABACUS's name for `min_size`.")
    min_mcd: float | None = Field(None, ge=0, le=1, description="ABACUS's name for `min_density`.")


class MembersQuery(ListingQuery):
    community: int | None = Field(None, ge=1, le=MAX_INTEGER, description="A community's rank.")
    role: Role | None = None
    id: Id | None = None


class Community(BaseModel):
    rank: int
    edges: int
    density: float
    bits_saved: float | None
    shape: str | None = Field(examples=["star_out", "star_in", "bipartite_core", "near_clique"])
    sizes: dict[str, int] = Field(description="The number of members in each role.")
    top: dict[str, list[str]] = Field(description="The leading members in each role.")
    details: dict[str, Any] = Field(description="What is particular to the algorithm.")


class Member(BaseModel):
    community: int
    role: Role
    id: str
    score: float


class Edge(BaseModel):
    source: str
    target: str
    label: str | None
    time: str | int | None = Field(description="The start of its bucket, or its step.")


class CommunityEdge(Edge):
    community: int


class LatticeLink(BaseModel):
    """Two communities by rank. The parent has fewer items and more nodes."""

    parent: int
    child: int
