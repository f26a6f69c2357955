"""ABACUS: communities across the layers of a graph."""

from typing import Literal, Self

from pydantic import Field
from sqlalchemy import Column, Integer

from app.catalog.shared.algorithm import Algorithm, Summary, Warnings
from app.catalog.shared.dataset_size import DatasetSize
from app.catalog.shared.graphs import COMMUNITY_RESULTS
from app.catalog.shared.memory import (
    MEGABYTE,
    WRITING,
    TensorSize,
    reading,
)
from app.catalog.shared.params import Bucket, DatasetId, Params, bucket_in_force
from app.core.errors import InvalidRequestError
from app.datasets.ids import Id
from app.datasets.roles import DatasetFacts
from app.results.lists import ResultTable, result_table

LayerRole = Literal["label", "time"]
LAYER_ROLES: tuple[LayerRole, ...] = ("label", "time")

COMMUNITY = 3000
"""Its Python objects and its row."""
DETECTOR_PROCESS = 100 * MEGABYTE
MOST_EDGES_WITHOUT_DETECTOR_PROCESS = 750_000

LATTICE = ResultTable(
    "lattice",
    result_table(
        "lattice",
        Column("parent", Integer, nullable=False),
        Column("child", Integer, nullable=False),
        indexed=("parent", "child"),
    ),
)


class AbacusParams(Params):
    """Groups of nodes that share a community in each of several layers."""

    dataset_params = ("memberships",)
    memory_params = ("max_result_rows",)

    detector: Literal["label_propagation", "leiden"] = Field(
        "label_propagation", description="How the communities of one layer are found. Leiden cuts dense layers finer."
    )
    min_support: int = Field(2, ge=2, le=2**31 - 1, description="The fewest nodes in a community.")
    min_layers: int = Field(2, ge=1, le=2**31 - 1, description="The fewest layers in a community.")
    max_communities: int = Field(
        10_000, ge=1, le=1_000_000, description="Keep this many: the largest, by nodes times layers."
    )
    require_layers: list[Id] = Field(
        [], max_length=10_000, description="Report only communities that have all of these layers."
    )
    exclude_layers: list[Id] = Field([], max_length=10_000, description="Work as if these layers were absent.")
    memberships: DatasetId | None = Field(
        None,
        description="The id of a bipartite graph dataset to use instead of a detector: the source is a node, "
        "the target its group and the label the layer. Groups may overlap.",
    )
    collapse: bool = Field(
        False, description="The paper's baseline: merge the layers into one graph, and run the detector on that."
    )
    layers_from: LayerRole | None = Field(
        None, description="The column that tells the layers apart. The default is the label, or else the time."
    )
    bucket: Bucket | None = Field(
        None, description="The length of one layer, where layers come from dates. The default is a day."
    )
    max_closed_sets: int = Field(
        100_000_000, ge=1, le=10**15, description="Stop mining soon after this many communities have been counted."
    )
    max_result_rows: int = Field(
        20_000_000,
        ge=1,
        le=2**31 - 1,
        description="Keep no more communities than have this many members and edges together. It bounds the memory.",
    )

    def resolve(self, dataset: DatasetFacts) -> Self:
        if dataset.bipartite:
            raise InvalidRequestError(
                "ABACUS needs sources and targets to be one set of nodes, and the dataset is bipartite. "
                "Use com2, or upload the file as not bipartite if no id is on both sides.",
                code="unsuitable_dataset",
                parameter="dataset",
                api_hint="An upload says so with `bipartite=false`.",
            )
        if self.collapse and self.memberships is not None:
            raise InvalidRequestError(
                "`collapse` runs a detector, which `memberships` replaces. Leave one out.",
                code="invalid_parameter",
                parameter="params.collapse",
            )
        if both := sorted(set(self.require_layers) & set(self.exclude_layers)):
            raise InvalidRequestError(
                f"`require_layers` and `exclude_layers` both name {both[0]}. Take it out of one.",
                code="invalid_parameter",
                parameter="params.require_layers",
            )
        layers_from = self._layers_in_force(dataset)
        in_force = {
            "layers_from": layers_from,
            "bucket": self._bucket_in_force(layers_from, dataset),
            "require_layers": sorted(set(self.require_layers)),
            "exclude_layers": sorted(set(self.exclude_layers)),
        }
        return super().resolve(dataset).model_copy(update=in_force)

    def check_related(self, name: str, dataset: DatasetFacts, related: DatasetFacts) -> None:
        if related.kind != "graph" or not related.bipartite or "label" not in related.roles:
            raise InvalidRequestError(
                f"`{name}` must be a bipartite graph dataset with a label, "
                "whose source is a node, whose target is its group and whose label is the layer.",
                code="unsuitable_dataset",
                parameter=f"params.{name}",
                api_hint="Upload it with `kind=graph&bipartite=true`.",
            )

    def _layers_in_force(self, dataset: DatasetFacts) -> LayerRole | None:
        if self.layers_from is not None and self.layers_from not in dataset.roles:
            raise InvalidRequestError(
                f"`layers_from` names {self.layers_from}, and the dataset has no such column. "
                f"Leave it out, or upload the file with one.",
                code="invalid_parameter",
                parameter="params.layers_from",
                api_hint=f"An upload names it with `{self.layers_from}=COLUMN`.",
            )
        role = self.layers_from or next((role for role in LAYER_ROLES if role in dataset.roles), None)
        if role is None and (self.min_layers > 1 or self.require_layers or self.exclude_layers or self.memberships):
            raise InvalidRequestError(
                "ABACUS compares layers, and the dataset has no label or time column to tell them apart. Upload the "
                "file with one, or set only `min_layers=1` to get the communities of its one layer.",
                code="unsuitable_dataset",
                parameter="dataset",
                api_hint="An upload names it with `label=COLUMN`.",
            )
        return role

    def _bucket_in_force(self, layers_from: LayerRole | None, dataset: DatasetFacts) -> Bucket | None:
        bucket = bucket_in_force(self.bucket, "day", dataset)
        if layers_from == "time":
            return bucket
        if self.bucket is not None:
            raise InvalidRequestError(
                "`bucket` cuts time into layers. Set `layers_from=time`, or leave it out.",
                code="invalid_parameter",
                parameter="params.bucket",
            )
        return None


class AbacusSummary(Summary):
    """The diagnostics of an `abacus` job."""

    communities: int = Field(description="Those that were kept.")
    found: int = Field(description="Those that were counted.")
    truncated: bool = Field(description="Whether a limit left any out.")
    stopped: str = Field(description="`all_kept`, or the name of the parameter whose limit was reached.")
    nodes: int
    layers: int = Field(description="Those that have an edge.")
    edges: int
    warnings: Warnings


def peak_memory(graph: DatasetSize, params: AbacusParams) -> float:
    tensor = TensorSize.of(graph, [params.layers_from or "label"], params.bucket, both_ways=False)
    layers = graph.length_of(params.layers_from or "label", params.bucket)
    # Three sorts of the rows, with their weights.
    merging = 60 * graph.rows + 35 * tensor.cells
    if groups := graph.related.get("memberships"):
        memberships, detecting = groups.rows, 150 * groups.rows
    else:
        memberships = min(2 * tensor.cells, graph.nodes * layers)
        detecting = _detector(tensor.cells if params.collapse else tensor.cells / layers)
    mining = 80 * memberships
    # Communities overlap across layers, and each lists the edges that they share. The same stats can give hardly any
    # overlap or all that `max_result_rows` allows, so this lies between the two.
    overlap = min(layers / 2.5, 5)
    listed = min(overlap * tensor.cells, 0.4 * params.max_result_rows)
    results = WRITING + 2 * tensor.coordinate * listed + COMMUNITY * min(params.max_communities, listed / 10)
    return reading(graph) + 20 * graph.rows + max(merging, 20 * tensor.cells + max(detecting, mining, results))


def _detector(edges: float) -> float:
    """igraph's copy of one layer, which it builds from Python's lists."""
    return 200 * edges + DETECTOR_PROCESS * (edges > MOST_EDGES_WITHOUT_DETECTOR_PROCESS)


ALGORITHM = Algorithm(
    name="abacus",
    title="ABACUS",
    dataset_kind="graph",
    params=AbacusParams,
    summary=AbacusSummary,
    results=(*COMMUNITY_RESULTS, LATTICE),
    peak_memory=peak_memory,
    lists_edges_both_ways=False,
)
