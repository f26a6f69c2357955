"""Weighted components: a non-negative PARAFAC decomposition."""

from pydantic import Field

from app.catalog.shared.algorithm import Algorithm, Dimensions, Summary, Warnings
from app.catalog.shared.dataset_size import DatasetSize
from app.catalog.shared.graphs import COMMUNITY_RESULTS, FACTORS, TensorParams
from app.catalog.shared.memory import (
    CP_VALUE,
    TensorSize,
    reading,
)


class ParafacParams(TensorParams):
    """The heaviest patterns in a graph's weights, or in its counts of repeated rows."""

    memory_params = ("rank",)

    rank: int = Field(10, ge=1, le=100, description="The most components. Fewer come back if they explain everything.")
    max_iterations: int = Field(
        100, ge=1, le=10_000, description="Stop after this many iterations, even if the fit still improves."
    )


class ParafacSummary(Summary):
    """The diagnostics of a `parafac` job."""

    communities: int
    dimensions: Dimensions
    edges: int
    edge_weight: float = Field(description="Of all edges together.")
    fit: float = Field(description="1 less the squared error over the sum of the squared cells.")
    iterations: int
    stopped: str = Field(description="Why it ended: `converged`, `max_iterations` or `no_edges`.")
    warnings: Warnings


def peak_memory(graph: DatasetSize, params: ParafacParams) -> float:
    tensor = TensorSize.with_modes(graph, params)
    weights = 8 * tensor.listed * ("weight" in graph.facts.roles)
    fitting = (tensor.coordinate + 12) * tensor.cells + tensor.index + CP_VALUE * params.rank * tensor.elements
    return reading(graph) + tensor.coded + weights + max(tensor.adding_up + 3 * weights, fitting)


ALGORITHM = Algorithm(
    name="parafac",
    title="Weighted components",
    dataset_kind="graph",
    params=ParafacParams,
    summary=ParafacSummary,
    results=(*COMMUNITY_RESULTS, FACTORS),
    peak_memory=peak_memory,
)
