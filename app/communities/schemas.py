from typing import Any, Literal

from pydantic import BaseModel, Field

from app.core.paging import MAX_INTEGER
from app.datasets.ids import Id
from app.results.listings import ListingQuery

Role = Literal["node", "source", "target", "label", "time"]


class CommunitiesQuery(ListingQuery):
    format: Literal["json", "csv", "parquet", "ndjson", "graphml"] = Field(  # type: ignore[assignment]
        "json", description="All but json stream the whole list. graphml has the communities' nodes and edges."
    )
    member: Id | None = Field(None, description="Only communities that have this id, in any role.")
    min_size: int | None = Field(None, ge=0, le=MAX_INTEGER, description="The fewest distinct nodes.")
    min_density: float | None = Field(None, ge=0, le=1, description="The lowest `density`.")
    layer: list[Id] = Field(default_factory=list, max_length=100, description="Only those with all these labels.")
    min_layers: int | None = Field(None, ge=1, le=MAX_INTEGER, description="The fewest labels.")
    min_support: int | None = Field(None, ge=0, le=MAX_INTEGER, description="ABACUS's name for `min_size`.")
    min_mcd: float | None = Field(None, ge=0, le=1, description="ABACUS's name for `min_density`.")


class MembersQuery(ListingQuery):
    community: int | None = Field(None, ge=1, le=MAX_INTEGER, description="A community's rank.")
    role: Role | None = Field(None, description="Only members in this role.")
    id: Id | None = Field(None, description="Only this member, in each community that has it.")


class LatticeQuery(ListingQuery):
    max_rank: int | None = Field(None, ge=1, le=MAX_INTEGER, description="Only links among this many best communities.")


class Community(BaseModel):
    """A group of nodes, perhaps with labels and times, and the edges among them."""

    rank: int = Field(description="From 1, the best.")
    edges: int
    density: float = Field(description="The share of its possible edges that are there.")
    bits_saved: float | None = Field(
        description="How much it shortens the graph's description. Null where the method does not count bits."
    )
    shape: str | None = Field(
        examples=["star_out", "star_in", "bipartite_core", "near_clique"],
        description="A name for its pattern of edges.",
    )
    sizes: dict[str, int] = Field(
        description="The number of members in each role.", examples=[{"source": 12, "target": 15, "label": 3}]
    )
    top: dict[str, list[str]] = Field(description="The leading members in each role.")
    details: dict[str, Any] = Field(description="What is particular to the algorithm.")


class Member(BaseModel):
    """A node, label or time in a community."""

    community: int = Field(description="Its rank.")
    role: Role = Field(description="`node` where the community has one set of nodes.")
    id: str
    score: float = Field(description="How firmly it belongs, on the algorithm's own scale.")


class Edge(BaseModel):
    """An edge of one community."""

    source: str
    target: str
    label: str | None = Field(description="Null where the job did not use labels.")
    time: str | int | None = Field(description="The start of its bucket, or its step.")


class CommunityEdge(Edge):
    """An edge, with its community."""

    community: int = Field(description="Its rank.")


class LatticeLink(BaseModel):
    """Two communities by rank. The parent has fewer items and more nodes."""

    parent: int
    child: int


class AdjacencyAxis(BaseModel):
    """Members from the highest score to the lowest, in bins of equal length. The last bin may be shorter."""

    members: int
    per_bin: int = Field(description="1 unless there are more members than `bins`.")
    ids: list[str] = Field(description="The first member of each bin.")


class Adjacency(BaseModel):
    """A community's edges as a matrix."""

    sources: AdjacencyAxis
    targets: AdjacencyAxis
    edges: list[list[int]] = Field(description="A row for each bin of sources, with its edges to each bin of targets.")


class LabelActivity(BaseModel):
    label: str
    edges: int


class TimeActivity(BaseModel):
    time: str | int = Field(description="The start of its bucket, or its step.")
    edges: int


class CommunityActivity(BaseModel):
    """A list is empty where the job did not use that mode."""

    labels: list[LabelActivity] = Field(description="The busiest `bins` labels, busiest first.")
    times: list[TimeActivity] = Field(description="The times that have edges, earliest first.")
    times_per_bin: int = Field(description="Above 1, each item adds up this many times and names the first.")
