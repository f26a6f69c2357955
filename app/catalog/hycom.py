"""HyCoM-FIT: hyperbolic communities."""

from typing import Self

from pydantic import Field

from app.catalog.shared.algorithm import Algorithm, Summary, Warnings
from app.catalog.shared.dataset_size import DatasetSize
from app.catalog.shared.graphs import COMMUNITY_RESULTS
from app.catalog.shared.memory import (
    COVERED_SHARE,
    MEMBER_ROW,
    TensorSize,
    reading,
)
from app.catalog.shared.params import DatasetId, Params
from app.core.errors import InvalidRequestError
from app.datasets.roles import DatasetFacts

NO_LIMITS = {"max_communities": None, "min_edges": 0}


class HyComParams(Params):
    """Communities with a tight core and a fringe that hangs on its hubs, chosen by the bits that they save."""

    dataset_params = ("memberships",)

    max_communities: int | None = Field(
        100,
        ge=1,
        le=1_000_000,
        description="Stop after this many communities. Null, the default with `memberships`, sets no limit.",
    )
    min_edges: int = Field(
        10,
        ge=0,
        le=2**31 - 1,
        description="The fewest edges in a community, counting both directions. The default with `memberships` is 0.",
    )
    memberships: DatasetId | None = Field(
        None,
        description="Fit these groups instead of searching: the id of a bipartite graph dataset, "
        "whose source is a node and whose target is its group.",
    )

    def resolve(self, dataset: DatasetFacts) -> Self:
        if dataset.bipartite:
            raise InvalidRequestError(
                "`hycom` needs sources and targets to be one set of nodes, and the dataset is bipartite. "
                "Use `com2` or `faststep`, or upload the file as not bipartite.",
                code="unsuitable_dataset",
                parameter="dataset",
                api_hint="An upload says so with `bipartite=false`.",
            )
        params = super().resolve(dataset)
        if self.memberships is None:
            return params
        unasked = {name: value for name, value in NO_LIMITS.items() if name not in self.model_fields_set}
        return params.model_copy(update=unasked)

    def check_related(self, name: str, dataset: DatasetFacts, related: DatasetFacts) -> None:
        if related.kind != "graph" or not related.bipartite:
            raise InvalidRequestError(
                f"`{name}` must be a bipartite graph dataset, whose source is a node and whose target is its group.",
                code="unsuitable_dataset",
                parameter=f"params.{name}",
                api_hint="Upload it with `kind=graph&bipartite=true`.",
            )


class HyComSummary(Summary):
    """The diagnostics of a `hycom` job."""

    communities: int
    bits_saved: float = Field(description="By all communities together.")
    nodes: int
    edges: int = Field(description="Counting both directions.")
    covered_edges: int = Field(description="Those that lie in a community.")
    errors: int = Field(description="The edges outside every community, and the holes inside any.")
    decompositions: int | None = Field(None, description="Without `memberships`: those made to seed communities.")
    groups: int | None = Field(None, description="With `memberships`: the groups that were fitted.")
    stopped: str = Field(
        description="`max_communities`, `no_edges_left`, `no_hyperbola_saves_bits` or `all_groups_fitted`."
    )
    warnings: Warnings


def peak_memory(graph: DatasetSize, params: HyComParams) -> float:
    tensor = TensorSize.of(graph, both_ways=True)
    # Each row once as it was read, once without the self-loops, and then both ways.
    mirroring = 16 * graph.rows + tensor.coded + tensor.sorting
    covered, members = COVERED_SHARE * tensor.cells, 0.0
    if groups := graph.related.get("memberships"):
        covered, members = 2 * covered, reading(groups) + MEMBER_ROW * groups.rows
    search = 8 * graph.rows + tensor.index + 20 * tensor.elements + (tensor.coordinate + 12) * covered + members
    return reading(graph) + max(mirroring, search)


ALGORITHM = Algorithm(
    name="hycom",
    title="HyCoM-FIT",
    dataset_kind="graph",
    params=HyComParams,
    summary=HyComSummary,
    results=COMMUNITY_RESULTS,
    peak_memory=peak_memory,
)
