"""ABACUS on a graph dataset. Direction and self-loops are ignored, and weights matter only to the detector."""

from dataclasses import replace
from typing import Any

import numpy as np
import polars as pl

from app.catalog.abacus import AbacusParams
from app.core.errors import InvalidRequestError
from workers.algorithms.abacus.community import Community
from workers.algorithms.abacus.detection import Memberships, detect
from workers.algorithms.abacus.lists import grouped
from workers.algorithms.abacus.multiplex import LAYER, Multiplex, collapsed, multiplex_of
from workers.algorithms.abacus.search import AbacusOptions, AbacusResult, find_communities, restore_layers
from workers.algorithms.progress import Progress, share
from workers.analyses.coded_graph import CodedGraph, code_graph
from workers.analyses.community_results import CodedCommunity, Members, community_results
from workers.analyses.contract import Outcome, Rows, Snapshot, Stopwatch
from workers.analyses.timeline import within_period

ONLY_LAYER = "all"
NEAR_CLIQUE_DENSITY = 0.5
EXAMPLES = 3
LATTICE_COLUMNS = pl.Schema({"parent": pl.Int64(), "child": pl.Int64()})
LIMIT_WARNINGS = {
    "max_closed_sets": "Mining stopped at `max_closed_sets`, so there are more communities than `found`, and larger "
    "ones may be missing. Raise `min_support`, use fewer layers, or raise the limit.",
    "max_result_rows": "Further communities would exceed `max_result_rows`. Raise it to keep more.",
}


def run(dataset: Snapshot, params: AbacusParams, progress: Progress) -> Outcome:
    stopwatch, warnings = Stopwatch(), list[str]()
    with stopwatch.phase("read"):
        coded = _read(dataset, params, share(progress, 0, 0.05))
        options = _options(params, coded.ids["label"])
        graph = _multiplex(coded, params, warnings, share(progress, 0.05, 0.1))
    with stopwatch.phase("detect"):
        if params.memberships is None:
            memberships, names = _detected(graph, params, warnings, share(progress, 0.1, 0.3))
        else:
            memberships, names = _supplied(dataset.related["memberships"], coded, params, warnings)
    with stopwatch.phase("search"):
        search = restore_layers if params.collapse else find_communities
        result = search(graph, memberships, options, share(progress, 0.3, 0.95))
    with stopwatch.phase("describe"):
        items = pl.DataFrame({"layer": coded.ids["label"].gather(memberships.layers), "community": names})
        results = _results(result, items, coded, share(progress, 0.95, 1))
    return Outcome(_summary(result, graph, params, warnings) | {"seconds": stopwatch.seconds}, results)


def _read(dataset: Snapshot, params: AbacusParams, progress: Progress) -> CodedGraph:
    """Each row once, with its layer as the label."""
    rows, role = within_period(dataset.rows, params), params.layers_from or "label"
    if params.layers_from is None:
        rows = rows.with_columns(label=pl.lit(ONLY_LAYER))
    coded = code_graph(rows, replace(dataset.facts, directed=True), [role], params.bucket, progress, weighted=True)
    ids = dict(zip(("source", "target", "label"), coded.ids.values(), strict=True))
    return replace(coded, ids=ids, calendar=None)


def _options(params: AbacusParams, layers: pl.Series) -> AbacusOptions:
    if unknown := _unknown(pl.Series(params.require_layers, dtype=pl.String), layers):
        raise InvalidRequestError(f"`require_layers` names layers that the graph's rows lack: {unknown}. Correct them.")
    return AbacusOptions(
        min_support=params.min_support,
        min_layers=params.min_layers,
        required_layers=frozenset(layers.is_in(params.require_layers).arg_true()),
        max_communities=params.max_communities,
        max_closed_sets=params.max_closed_sets,
        max_result_rows=params.max_result_rows,
    )


def _multiplex(coded: CodedGraph, params: AbacusParams, warnings: list[str], progress: Progress) -> Multiplex:
    layers = coded.ids["label"]
    if unknown := _unknown(pl.Series(params.exclude_layers, dtype=pl.String), layers):
        warnings.append(f"`exclude_layers` names layers that the graph's rows lack: {unknown}.")
    kept = ~layers.is_in(params.exclude_layers).to_numpy()[coded.edges[:, LAYER]]
    weights = np.ones(len(kept)) if coded.weights is None else coded.weights
    return multiplex_of(coded.edges[kept], weights[kept], coded.shape[0], len(layers), progress)


def _detected(
    graph: Multiplex, params: AbacusParams, warnings: list[str], progress: Progress
) -> tuple[Memberships, pl.Series]:
    """With each item's name, which is its number within its layer."""
    if weightless := np.count_nonzero(graph.weights <= 0):
        warnings.append(f"The detector left out the edges whose weight is zero or less: {weightless:,} in all.")
    if params.collapse:
        graph = collapsed(graph, share(progress, 0, 0))
    memberships = detect(graph, params.detector, params.seed, progress)
    numbers = np.arange(len(memberships.layers)) - np.searchsorted(memberships.layers, memberships.layers) + 1
    return memberships, pl.Series(numbers).cast(pl.String)


def _supplied(
    supplied: Snapshot, coded: CodedGraph, params: AbacusParams, warnings: list[str]
) -> tuple[Memberships, pl.Series]:
    """With each item's name, which is its group."""
    rows = supplied.rows.select("source", "target", "label").filter(~pl.col("label").is_in(params.exclude_layers))
    matched = listed = rows.collect(engine="streaming")
    for role, index, noun in (("source", "node", "nodes"), ("label", "layer", "layers")):
        if unknown := _unknown(listed[role], coded.ids[role]):
            warnings.append(f"`memberships` names {noun} that the graph's rows lack, which were left out: {unknown}.")
        matched = matched.join(coded.ids[role].to_frame(role).with_row_index(index), on=role)
    if matched.is_empty():
        raise InvalidRequestError(
            "No row of `memberships` names both a node and a layer of the graph. Check that its source is the node "
            "and its label the layer, and that `since`, `until` and `exclude_layers` leave some."
        )
    items = matched.select("layer", "target").unique().sort("layer", "target").with_row_index("item")
    pairs = matched.join(items, on=["layer", "target"]).select("item", "node").cast(pl.Int64)
    nodes = grouped(pairs["item"].to_numpy(), pairs["node"].to_numpy(), items.height)
    return Memberships(nodes, items["layer"].to_numpy().astype(np.int64)), items["target"]


def _unknown(named: pl.Series, known: pl.Series) -> str:
    """The first few names that are not known, as text for a message. Empty if all are."""
    unknown = named.filter(~named.is_in(known.implode())).unique().sort()
    more = f" and {len(unknown) - EXAMPLES:,} more" if len(unknown) > EXAMPLES else ""
    return ", ".join(unknown.head(EXAMPLES)) + more


def _summary(result: AbacusResult, graph: Multiplex, params: AbacusParams, warnings: list[str]) -> dict[str, Any]:
    if result.stopped in LIMIT_WARNINGS:
        warnings.append(LIMIT_WARNINGS[result.stopped])
    layers = int(np.count_nonzero(np.diff(graph.layer_starts)))
    if layers < params.min_layers and not result.found:
        warnings.append(f"The number of layers with an edge is {layers}, and `min_layers` is {params.min_layers}.")
    return {
        "communities": len(result.communities),
        "found": result.found,
        "truncated": result.stopped != "all_kept",
        "stopped": result.stopped,
        "nodes": graph.nodes,
        "layers": layers,
        "edges": len(graph.edges),
        "warnings": warnings,
    }


def _results(result: AbacusResult, items: pl.DataFrame, coded: CodedGraph, progress: Progress) -> dict[str, Rows]:
    held = np.unique(np.concatenate([np.empty(0, np.int64), *(community.items for community in result.communities)]))
    named_items, communities = dict(zip(held.tolist(), items[held].to_dicts(), strict=True)), []
    for community in result.communities:
        progress(0, "describing the communities")
        communities.append(_describe(community, named_items))
    lattice = pl.DataFrame(result.lattice + 1, LATTICE_COLUMNS, orient="row")
    return community_results(communities, coded, progress) | {"lattice": lattice}


def _describe(community: Community, named_items: dict[int, dict[str, str]]) -> CodedCommunity:
    members = {
        "node": Members(community.nodes, community.node_edges),
        "label": Members(community.layers, community.layer_edges),
    }
    density = community.density
    items = [named_items[item] for item in community.items.tolist()]
    details = {"items": items, "mcd": density, "support": len(community.nodes)}
    shape = "near_clique" if density >= NEAR_CLIQUE_DENSITY else "loose"
    return CodedCommunity(members, community.edges, density, None, shape, details)
