"""TeraCom on a graph dataset. The tensor is Boolean: repeats count once, and weights are ignored."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from app.catalog.teracom import TeraComParams
from app.datasets.roles import DatasetFacts
from workers.algorithms.com2.patterns import shape_of
from workers.algorithms.com2.ranking import Community
from workers.algorithms.progress import Progress, share
from workers.algorithms.tensor import Coordinates, index_edges
from workers.algorithms.teracom.search import EdgeCommunity, TeraComOptions, peel_communities
from workers.analyses.coded_graph import CodedGraph, code_graph, is_undirected
from workers.analyses.community_results import CodedCommunity, Members, community_results
from workers.analyses.contract import Outcome, Snapshot, Stopwatch
from workers.analyses.timeline import within_period


def run(dataset: Snapshot, params: TeraComParams, progress: Progress) -> Outcome:
    stopwatch = Stopwatch()
    with stopwatch.phase("read"):
        rows = within_period(dataset.rows, params)
        graph = code_graph(rows, dataset.facts, params.modes or (), params.bucket, share(progress, 0, 0.25))
    with stopwatch.phase("index"):
        tensor = index_edges(graph.edges, graph.shape, share(progress, 0.25, 0.35))
    edges = tensor.entries
    with stopwatch.phase("search"):
        found = list(peel_communities(tensor, options_of(params, dataset.facts), share(progress, 0.35, 0.9)))
    edges_left = tensor.entries
    # The index and the result rows are the two large things here, and need not be held together.
    del tensor
    with stopwatch.phase("describe"):
        communities = []
        for community in found:
            progress(0.9, "describing the communities")
            communities.append(describe(community, map(np.bincount, community.edges.T), community.edges, graph))
        results = community_results(communities, graph)
    return Outcome(summarise(communities, graph, edges, edges_left, params) | {"seconds": stopwatch.seconds}, results)


def options_of(params: TeraComParams, facts: DatasetFacts) -> TeraComOptions:
    return TeraComOptions(
        max_communities=params.max_communities,
        iterations=params.iterations,
        threshold=params.threshold,
        undirected=is_undirected(facts),
        seed=params.seed,
    )


def summarise(
    communities: Sequence[CodedCommunity], graph: CodedGraph, edges: int, edges_left: int, params: TeraComParams
) -> dict[str, Any]:
    return {
        "communities": len(communities),
        "dimensions": dict(zip(graph.ids, graph.shape, strict=True)),
        "edges": edges,
        "covered_edges": edges - edges_left,
        "sweeps": len(communities) * params.iterations,
        "converged": all(community.details["converged"] for community in communities),
        "stopped": _why_stopped(len(communities), edges_left, params),
    }


def _why_stopped(communities: int, edges_left: int, params: TeraComParams) -> str:
    if edges_left == 0:
        return "no_edges_left"
    return "max_communities" if communities == params.max_communities else "no_edge_reaches_threshold"


def describe(
    community: EdgeCommunity[Any], degrees_by_mode: Iterable[NDArray[np.integer]], edges: Coordinates, graph: CodedGraph
) -> CodedCommunity:
    """All figures follow from each index's number of the community's edges, so `edges` may be left empty."""
    indices, counts = [], []
    for degrees in (each.astype(np.int32) for each in degrees_by_mode):
        present = np.flatnonzero(degrees)
        indices.append(present[np.argsort(-degrees[present], kind="stable")])
        counts.append(degrees[indices[-1]])
    edge_count = int(counts[0].sum())
    density = edge_count / math.prod(map(len, indices))
    block = Community(tuple(indices), tuple(counts), edges, density, bits_saved=0.0)
    members = {
        role: Members(each, count.astype(np.float64))
        for role, each, count in zip(graph.ids, indices, counts, strict=True)
    }
    shape = shape_of(block, shared_nodes=False, bipartite=graph.bipartite)
    details = {"weight": community.weight, "converged": community.converged}
    return CodedCommunity(members, edges, density, None, shape, details, edge_count)
