"""FastStep: Boolean matrix factorisation."""

from pydantic import Field

from app.catalog.shared.algorithm import Algorithm, Dimensions, Summary
from app.catalog.shared.dataset_size import DatasetSize
from app.catalog.shared.graphs import COMMUNITY_RESULTS, FACTORS
from app.catalog.shared.memory import (
    WRITING,
    TensorSize,
    reading,
)
from app.catalog.shared.params import Params


class FastStepParams(Params):
    """Non-negative factors whose product, cut at a threshold, rebuilds the adjacency matrix."""

    memory_params = ("rank",)

    rank: int = Field(10, ge=1, le=200, description="The number of components, and so the most communities.")
    tau: int = Field(
        20, ge=10, le=100, description="The product of two nodes' factors from which they count as linked."
    )
    max_iterations: int = Field(500, ge=10, le=100_000, description="The most gradient steps.")
    tolerance: float = Field(
        2e-3,
        ge=0,
        le=1,
        description="The run is half done once 20 steps lower the loss by less than this share. "
        " 0 takes all `max_iterations`.",
    )
    capped_loss: bool = Field(
        True,
        description="In the second half of the run, give up on edges that are far from being rebuilt, which lowers "
        "the errors. False keeps the paper's logistic loss throughout.",
    )
    cells_per_edge: int = Field(
        8,
        ge=1,
        le=1024,
        description="How many cells of the matrix a step may visit for each edge. More is slower and less noisy.",
    )


class FastStepSummary(Summary):
    """The diagnostics of a `faststep` job."""

    communities: int
    dimensions: Dimensions
    edges: int
    tau: int
    errors: int = Field(description="The cells that are rebuilt wrongly: `missed_edges` plus `false_edges`.")
    missed_edges: int
    false_edges: int
    loss: float = Field(description="As the last step estimated it.")
    iterations: int
    stopped: str = Field(description="Why it ended: `converged`, `max_iterations` or `no_edges`.")


def peak_memory(graph: DatasetSize, params: FastStepParams) -> float:
    tensor = TensorSize.of(graph, both_ways=graph.is_symmetric)
    values = params.rank * tensor.elements / (2 if graph.is_symmetric else 1)
    indexing = tensor.coded + max(tensor.sorting, tensor.coordinate * tensor.cells + tensor.index)
    # Edges lie in several communities. Adam keeps four arrays of the factors, in single precision.
    fitting = (16 + 2 * tensor.coordinate) * tensor.cells + 20 * values + WRITING
    return reading(graph) + max(indexing, fitting)


ALGORITHM = Algorithm(
    name="faststep",
    title="FastStep",
    dataset_kind="graph",
    params=FastStepParams,
    summary=FastStepSummary,
    results=(*COMMUNITY_RESULTS, FACTORS),
    peak_memory=peak_memory,
)
