"""HyCoM-FIT on a graph dataset. Directions, labels, weights, repeats and self-loops are ignored."""

from dataclasses import replace
from typing import Any

import numpy as np
import polars as pl

from app.catalog.hycom import HyComParams
from app.core.errors import InvalidRequestError
from workers.algorithms.hycom.community import Community, count_covered
from workers.algorithms.hycom.graph import Nodes, UndirectedGraph
from workers.algorithms.hycom.search import HyComOptions, find_communities, fit_groups
from workers.algorithms.progress import Progress, share
from workers.analyses.coded_graph import code_graph
from workers.analyses.community_results import CodedCommunity, Members, community_results
from workers.analyses.contract import Outcome, Snapshot, Stopwatch
from workers.analyses.timeline import within_period

CLIQUE_SHARE = 0.9
IDS_SHOWN = 3

Findings = tuple[list[tuple[Community, dict[str, Any]]], dict[str, Any]]
"""Each community with its further details, and further entries for the summary."""


def run(dataset: Snapshot, params: HyComParams, progress: Progress) -> Outcome:
    stopwatch = Stopwatch()
    with stopwatch.phase("read"):
        # `UndirectedGraph` mirrors the edges of every dataset, so they are read one way only.
        one_way = replace(dataset.facts, directed=True)
        coded = code_graph(within_period(dataset.rows, params), one_way, (), None, share(progress, 0, 0.1))
        graph = UndirectedGraph(coded.edges, coded.shape[0], share(progress, 0.1, 0.15))
    with stopwatch.phase("search" if params.memberships is None else "fit"):
        stage = share(progress, 0.15, 0.95)
        if params.memberships is None:
            found, remarks = _search(graph, params, stage)
        else:
            found, remarks = _fit_supplied(graph, coded.ids["source"], dataset.related["memberships"], params, stage)
    with stopwatch.phase("describe"):
        communities = []
        for community, details in found:
            progress(0.95, "describing the communities")
            communities.append(_describe(community, details))
        results = community_results(communities, coded)
        covered_edges, holes = count_covered([community for community, _ in found])
    summary = {
        "communities": len(found),
        "bits_saved": sum((community.bits_saved for community, _ in found), 0.0),
        "nodes": graph.nodes,
        "edges": graph.edges,
        "covered_edges": covered_edges,
        "errors": graph.edges - covered_edges + holes,
    }
    return Outcome(summary | remarks | {"seconds": stopwatch.seconds}, results)


def _search(graph: UndirectedGraph, params: HyComParams, progress: Progress) -> Findings:
    result = find_communities(graph, HyComOptions(params.max_communities, params.min_edges, params.seed), progress)
    remarks: dict[str, Any] = {"decompositions": result.rounds, "stopped": result.stopped, "warnings": []}
    return [(community, {}) for community in result.communities], remarks


def _fit_supplied(
    graph: UndirectedGraph, node_ids: pl.Series, memberships: Snapshot, params: HyComParams, progress: Progress
) -> Findings:
    groups, warnings = _read_groups(memberships, node_ids, share(progress, 0, 0.2))
    fitted = fit_groups(graph, list(groups.values()), share(progress, 0.2, 1))
    found = [
        (community, {"group": name})
        for name, community in zip(groups, fitted, strict=True)
        if 2 * len(community.links) >= params.min_edges
    ]
    found.sort(key=lambda each: -each[0].bits_saved)
    kept = found[: params.max_communities]
    stopped = "max_communities" if len(kept) < len(found) else "all_groups_fitted"
    return kept, {"groups": len(groups), "stopped": stopped, "warnings": warnings}


def _read_groups(memberships: Snapshot, node_ids: pl.Series, progress: Progress) -> tuple[dict[str, Nodes], list[str]]:
    """Each group's nodes by its name, and warnings about what had to be left out."""
    coded = code_graph(memberships.rows, replace(memberships.facts, bipartite=True), (), None, progress)
    named, group_names = coded.ids["source"], coded.ids["target"]
    is_node = named.is_in(node_ids.implode())
    if not is_node.any():
        raise InvalidRequestError(
            "No source in `memberships` is a node of the graph in this period. "
            "Its source must be a node, spelled as in the graph, and its target that node's group."
        )
    known = coded.edges[is_node.to_numpy()[coded.edges[:, 0]]]
    nodes = node_ids.search_sorted(named).to_numpy().astype(np.int32)[known[:, 0]]
    pairs = pl.DataFrame({"group": known[:, 1], "node": nodes}).unique().sort("group", "node")
    present, firsts = np.unique(pairs["group"].to_numpy(), return_index=True)
    members = np.split(pairs["node"].to_numpy(writable=True), firsts[1:])
    groups = dict(zip(group_names.gather(present), members, strict=True))

    warnings = []
    if not is_node.all():
        strangers = named.filter(~is_node)
        warnings.append(
            f"{len(strangers):,} of the {len(named):,} ids in `memberships` match no node of the graph and are "
            f"left out, such as {', '.join(strangers.head(IDS_SHOWN))}."
        )
    if len(groups) < len(group_names):
        warnings.append(f"{len(group_names) - len(groups):,} of the groups have no node in the graph and are left out.")
    return groups, warnings


def _describe(community: Community, further_details: dict[str, Any]) -> CodedCommunity:
    pairs = community.links[:, :2].astype(np.uint32)
    edges = np.concatenate([pairs, pairs[:, ::-1]])
    details = further_details | {
        "max_rank_product": community.max_rank_product,
        "alpha": community.alpha,
        "r_squared": community.r_squared,
        "cells": community.cells,
        "holes": 2 * len(community.holes),
    }
    members = {"node": Members(community.members.astype(np.int64), community.degrees.astype(np.float64))}
    density = len(edges) / community.cells if community.cells else 0.0
    return CodedCommunity(members, edges, density, community.bits_saved, _shape_of(community), details)


def _shape_of(community: Community) -> str:
    size = len(community.members)
    return "near_clique" if 0 < CLIQUE_SHARE * size * (size - 1) <= community.cells else "hyperbola"
