"""Com2 on a graph dataset. The tensor is Boolean: repeats count once, and weights are ignored."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from app.catalog.com2 import Com2Params
from workers.algorithms.com2.patterns import shape_of
from workers.algorithms.com2.ranking import Community
from workers.algorithms.com2.search import Com2Options, Com2Result, find_communities
from workers.algorithms.progress import Progress, share
from workers.analyses.coded_graph import CodedGraph, code_graph
from workers.analyses.community_results import CodedCommunity, Members, community_results, time_details
from workers.analyses.contract import Outcome, Snapshot, Stopwatch
from workers.analyses.timeline import within_period


def run(dataset: Snapshot, params: Com2Params, progress: Progress) -> Outcome:
    options = Com2Options(
        max_communities=params.max_communities,
        min_edges=params.min_edges,
        shared_nodes=params.node_sets == "shared",
        local_holes=params.cost == "local",
        seed=params.seed,
    )
    stopwatch = Stopwatch()
    with stopwatch.phase("read"):
        rows = within_period(dataset.rows, params)
        graph = code_graph(rows, dataset.facts, params.modes or (), params.bucket, share(progress, 0, 0.05))
    with stopwatch.phase("search"):
        result = find_communities(graph.edges, graph.shape, options, share(progress, 0.05, 0.97))
    with stopwatch.phase("describe"):
        communities = []
        for community in result.communities:
            progress(0.97, "describing the communities")
            communities.append(_describe(community, graph, options.shared_nodes))
        results = community_results(communities, graph)
    return Outcome(_summary(result, communities, graph) | {"seconds": stopwatch.seconds}, results)


def _describe(community: Community, graph: CodedGraph, shared_nodes: bool) -> CodedCommunity:
    members = {
        role: Members(indices, edges.astype(np.float64))
        for role, indices, edges in zip(graph.ids, community.members, community.member_edges, strict=True)
    }
    if shared_nodes:
        del members["target"]
        members = {"node": members.pop("source"), **members}
    details = time_details(members, graph)
    shape = shape_of(community, shared_nodes, graph.bipartite)
    return CodedCommunity(members, community.edges, community.density, community.bits_saved, shape, details)


def _summary(result: Com2Result, communities: Sequence[CodedCommunity], graph: CodedGraph) -> dict[str, Any]:
    summary = {
        "communities": len(communities),
        "bits_saved": sum((community.bits_saved for community in result.communities), 0.0),
        "dimensions": dict(zip(graph.ids, graph.shape, strict=True)),
        "edges": result.edges,
        "covered_edges": sum(len(community.edges) for community in communities),
        "decompositions": result.decompositions,
        "sweeps": result.sweeps,
        "stopped": result.stopped,
    }
    if graph.calendar is not None:
        active = np.zeros(len(graph.calendar), np.int64)
        for community in communities:
            active[community.members["time"].indices] += 1
        summary["active_communities"] = [
            {"time": time, "communities": count}
            for time, count in zip(graph.ids["time"].filter(active > 0), active[active > 0].tolist(), strict=True)
        ]
    return summary
