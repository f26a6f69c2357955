"""Weighted components: a non-negative PARAFAC decomposition."""

from pydantic import Field

from app.catalog.shared.algorithm import Algorithm
from app.catalog.shared.dataset_size import DatasetSize
from app.catalog.shared.graphs import COMMUNITY_RESULTS, FACTORS, TensorParams
from app.catalog.shared.memory import (
    CP_VALUE,
    TensorSize,
    reading,
)


class ParafacParams(TensorParams):
    """The heaviest patterns in a graph's weights, or in its counts of repeated rows."""

    rank: int = Field(10, ge=1, le=100, description="The most components. Fewer come back if they explain everything.")
    max_iterations: int = Field(
        100, ge=1, le=10_000, description="Stop after this many iterations, even if the fit still improves."
    )


def peak_memory(graph: DatasetSize, params: ParafacParams) -> float:
    tensor = TensorSize.with_modes(graph, params)
    weights = 8 * tensor.listed * ("weight" in graph.facts.roles)
    fitting = (tensor.coordinate + 12) * tensor.cells + tensor.index + CP_VALUE * params.rank * tensor.elements
    return reading(graph) + tensor.coded + weights + max(tensor.adding_up + 3 * weights, fitting)


ALGORITHM = Algorithm(
    name="parafac",
    dataset_kind="graph",
    params=ParafacParams,
    results=(*COMMUNITY_RESULTS, FACTORS),
    peak_memory=peak_memory,
)
