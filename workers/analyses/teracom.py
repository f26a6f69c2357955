"""TeraCom on a graph dataset. The tensor is Boolean: repeats count once, and weights are ignored."""

import math

import numpy as np

from app.communities.params.teracom import TeraComParams
from workers.algorithms.com2.patterns import shape_of
from workers.algorithms.com2.ranking import Community
from workers.algorithms.progress import Progress, share
from workers.algorithms.tensor import index_edges
from workers.algorithms.teracom.search import EdgeCommunity, TeraComOptions, peel_communities
from workers.analyses.coded_graph import CodedGraph, code_graph
from workers.analyses.community_results import CodedCommunity, Members, community_results
from workers.analyses.contract import Outcome, Snapshot, Stopwatch
from workers.analyses.timeline import within_period


def run(dataset: Snapshot, params: TeraComParams, progress: Progress) -> Outcome:
    params = params.resolve(dataset.facts)
    options = TeraComOptions(
        max_communities=params.max_communities,
        iterations=params.iterations,
        threshold=params.threshold,
        undirected=not dataset.facts.directed and not dataset.facts.bipartite,
        seed=params.seed,
    )
    stopwatch = Stopwatch()
    with stopwatch.phase("read"):
        rows = within_period(dataset.rows, params)
        graph = code_graph(rows, dataset.facts, params.modes or (), params.bucket, share(progress, 0, 0.25))
    with stopwatch.phase("index"):
        tensor = index_edges(graph.edges, graph.shape, share(progress, 0.25, 0.35))
    edges = tensor.entries
    with stopwatch.phase("search"):
        found = list(peel_communities(tensor, options, share(progress, 0.35, 0.9)))
    edges_left = tensor.entries
    # The index and the result rows are the two large things here, and need not be held together.
    del tensor
    with stopwatch.phase("describe"):
        communities = []
        for community in found:
            progress(0.9, "describing the communities")
            communities.append(_describe(community, graph))
        results = community_results(communities, graph)
    summary = {
        "communities": len(found),
        "dimensions": dict(zip(graph.ids, graph.shape, strict=True)),
        "edges": edges,
        "covered_edges": edges - edges_left,
        "sweeps": len(found) * params.iterations,
        "converged": all(community.converged for community in found),
        "stopped": _why_stopped(len(found), edges_left, params),
        "seconds": stopwatch.seconds,
    }
    return Outcome(summary, results)


def _why_stopped(communities: int, edges_left: int, params: TeraComParams) -> str:
    if edges_left == 0:
        return "no_edges_left"
    return "max_communities" if communities == params.max_communities else "no_edge_reaches_threshold"


def _describe(community: EdgeCommunity, graph: CodedGraph) -> CodedCommunity:
    indices, counts = [], []
    for column in community.edges.T:
        degrees = np.bincount(column).astype(np.int32)
        present = np.flatnonzero(degrees)
        indices.append(present[np.argsort(-degrees[present], kind="stable")])
        counts.append(degrees[indices[-1]])
    density = len(community.edges) / math.prod(map(len, indices))
    block = Community(tuple(indices), tuple(counts), community.edges, density, bits_saved=0.0)
    members = {
        role: Members(each, count.astype(np.float64))
        for role, each, count in zip(graph.ids, indices, counts, strict=True)
    }
    shape = shape_of(block, shared_nodes=False, bipartite=graph.bipartite)
    details = {"weight": community.weight, "converged": community.converged}
    return CodedCommunity(members, community.edges, density, None, shape, details)
