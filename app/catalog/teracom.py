"""TeraCom: large, loose communities."""

from typing import Self

from pydantic import Field

from app.catalog.shared.algorithm import Algorithm, Dimensions, Summary
from app.catalog.shared.dataset_size import DatasetSize
from app.catalog.shared.graphs import COMMUNITY_RESULTS, EXTRA_MODES, ExtraMode, TensorParams
from app.catalog.shared.memory import (
    MEMBER_ROW,
    SPARK_CLIENT,
    TensorSize,
    reading,
)
from app.catalog.shared.params import Engine, check_engine
from app.datasets.roles import DatasetFacts

PEELED_SHARE = 0.7
"""The share of the edges that its communities are taken to cover."""


class TeraComParams(TensorParams):
    """Large, loose groups of edges, peeled off one rank-1 decomposition at a time."""

    max_communities: int = Field(10, ge=1, le=10_000, description="Stop after this many communities.")
    iterations: int = Field(20, ge=1, le=1_000, description="Sweeps of the rank-1 decomposition for each community.")
    threshold: float = Field(
        1.0,
        ge=0.001,
        le=1_000,
        description="The score that a member needs, as a multiple of its mode's mean. Less gives larger communities.",
    )
    modes: list[ExtraMode] | None = Field(
        None,
        max_length=len(EXTRA_MODES),
        description="The modes beside source and target. The default is the label, or the time if there is no label; "
        "an empty list works on the plain matrix.",
    )
    engine: Engine = "local"

    def resolve(self, dataset: DatasetFacts) -> Self:
        check_engine(self.engine)
        params = super().resolve(dataset)
        if self.modes is not None:
            return params
        return params.model_copy(update={"modes": (params.modes or [])[:1]})


class TeraComSummary(Summary):
    """The diagnostics of a `teracom` job."""

    communities: int
    dimensions: Dimensions
    edges: int
    covered_edges: int = Field(description="Those that lie in a community.")
    sweeps: int = Field(description="Of all the communities' decompositions together.")
    converged: bool = Field(description="Whether every one of those settled.")
    stopped: str = Field(description="Why it ended: `max_communities`, `no_edges_left` or `no_edge_reaches_threshold`.")


def peak_memory(graph: DatasetSize, params: TeraComParams) -> float:
    tensor = TensorSize.with_modes(graph, params)
    peeled = PEELED_SHARE * tensor.cells
    vectors = 40 * tensor.elements
    # A node joins several communities, but each later one is smaller.
    members = MEMBER_ROW * min(2 * peeled, tensor.elements * params.max_communities**0.25)
    if params.engine == "spark":
        return SPARK_CLIENT + reading(graph) + max(vectors, members)
    search = tensor.index + tensor.coordinate * tensor.cells + vectors
    return reading(graph) + tensor.coded + max(tensor.sorting, search, tensor.coordinate * peeled + members)


ALGORITHM = Algorithm(
    name="teracom",
    title="TeraCom",
    dataset_kind="graph",
    params=TeraComParams,
    summary=TeraComSummary,
    results=COMMUNITY_RESULTS,
    peak_memory=peak_memory,
)
