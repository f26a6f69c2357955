"""Com2: dense blocks in a graph with labels and times."""

from typing import Literal, Self

from pydantic import BaseModel, Field

from app.catalog.shared.algorithm import Algorithm, Dimensions, Summary
from app.catalog.shared.dataset_size import DatasetSize
from app.catalog.shared.graphs import COMMUNITY_RESULTS, TensorParams
from app.catalog.shared.memory import (
    COVERED_SHARE,
    TensorSize,
    reading,
)
from app.core.errors import InvalidRequestError
from app.datasets.roles import DatasetFacts

NodeSets = Literal["shared", "separate"]


class Com2Params(TensorParams):
    """Dense blocks of nodes, labels and times, chosen by the bits that they save."""

    max_communities: int | None = Field(
        100, ge=1, le=1_000_000, description="Stop after this many communities. Null goes on while any saves bits."
    )
    min_edges: int = Field(
        10, ge=2, le=2**31 - 1, description="The fewest edges in a community. It keeps chance blocks out."
    )
    node_sets: NodeSets | None = Field(
        None,
        description="`shared`: one set of nodes linked among themselves. `separate`: a set of sources and a set of "
        "targets. The default is shared for an undirected graph that is not bipartite, and separate otherwise.",
    )
    cost: Literal["local", "global"] = Field(
        "local",
        description="`local` prices a missing edge within its community. `global` prices it like an edge, "
        "which admits only members that are more than half linked.",
    )

    def resolve(self, dataset: DatasetFacts) -> Self:
        in_force = {"node_sets": _node_sets_in_force(self.node_sets, dataset)}
        return super().resolve(dataset).model_copy(update=in_force)


def _node_sets_in_force(asked: NodeSets | None, dataset: DatasetFacts) -> NodeSets:
    if asked == "shared" and dataset.bipartite:
        raise InvalidRequestError(
            "`node_sets=shared` needs sources and targets to be one set of nodes, and the dataset is bipartite. "
            "Use `node_sets=separate`.",
            code="invalid_parameter",
            parameter="params.node_sets",
        )
    return asked or ("separate" if dataset.directed or dataset.bipartite else "shared")


class ActiveCommunities(BaseModel):
    time: str = Field(description="The start of its bucket, or its step.")
    communities: int


class Com2Summary(Summary):
    """The diagnostics of a `com2` job."""

    communities: int
    bits_saved: float = Field(description="By all communities together.")
    dimensions: Dimensions
    edges: int
    covered_edges: int = Field(description="Those that lie in a community.")
    decompositions: int = Field(description="The rank-1 decompositions that were made to seed communities.")
    sweeps: int = Field(description="Of all those decompositions together.")
    stopped: str = Field(description="Why it ended: `max_communities` or `no_block_saves_bits`.")
    active_communities: list[ActiveCommunities] = Field([], description="With a time mode, each time that has any.")


def peak_memory(graph: DatasetSize, params: Com2Params) -> float:
    tensor = TensorSize.with_modes(graph, params)
    # The covered edges get an index of their own, to be ranked by.
    search = tensor.coordinate * tensor.cells + (1 + COVERED_SHARE) * tensor.index + 20 * tensor.elements
    return reading(graph) + tensor.coded + max(tensor.sorting, search)


ALGORITHM = Algorithm(
    name="com2",
    title="Com2",
    dataset_kind="graph",
    params=Com2Params,
    summary=Com2Summary,
    results=COMMUNITY_RESULTS,
    peak_memory=peak_memory,
)
