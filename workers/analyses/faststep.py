"""FastStep on a graph dataset. The matrix is Boolean: repeats count once, and labels and weights are ignored."""

from dataclasses import replace
from typing import Any

import numpy as np

from app.catalog.faststep import FastStepParams
from workers.algorithms.com2 import ranking
from workers.algorithms.com2.patterns import shape_of
from workers.algorithms.faststep.descent import FastStepOptions
from workers.algorithms.faststep.factorise import Factorisation, factorise
from workers.algorithms.faststep.matrix import BooleanMatrix, boolean_matrix
from workers.algorithms.faststep.membership import Community
from workers.algorithms.faststep.tiles import Factors
from workers.algorithms.progress import Progress, share
from workers.analyses.coded_graph import NODE_ROLES, code_graph
from workers.analyses.community_results import CodedCommunity, Members, community_results
from workers.analyses.contract import Outcome, Snapshot, Stopwatch
from workers.analyses.factor_results import factor_results
from workers.analyses.timeline import within_period

LOOSE_DENSITY = 0.5


def run(dataset: Snapshot, params: FastStepParams, progress: Progress) -> Outcome:
    options = FastStepOptions(**params.model_dump(exclude={"since", "until"}))
    symmetric = not dataset.facts.directed and not dataset.facts.bipartite
    stopwatch = Stopwatch()
    with stopwatch.phase("read"):
        graph = code_graph(within_period(dataset.rows, params), dataset.facts, (), None, share(progress, 0, 0.03))
        matrix = boolean_matrix(graph.edges, graph.shape, symmetric, share(progress, 0.03, 0.05))
        # Frees the rows, which may be many more than the distinct edges.
        graph = replace(graph, edges=matrix.edges)
    with stopwatch.phase("factorise"):
        result = factorise(matrix, options, share(progress, 0.05, 0.97))
    with stopwatch.phase("describe"):
        roles = ("node",) if symmetric else NODE_ROLES
        factors = {role: result.factors[matrix.nodes(mode)] for mode, role in enumerate(roles)}
        communities = []
        for component, community in enumerate(result.communities):
            progress(0.97, "describing the communities")
            communities.append(_describe(community, component, factors, graph.bipartite))
        results = community_results(communities, graph)
        results["factors"] = factor_results(
            {role: (graph.ids[NODE_ROLES[mode]], factors[role]) for mode, role in enumerate(roles)}
        )
    return Outcome(_summary(result, matrix, params) | {"seconds": stopwatch.seconds}, results)


def _describe(community: Community, component: int, factors: dict[str, Factors], bipartite: bool) -> CodedCommunity:
    members = {
        role: Members(indices, values[indices, component].astype(np.float64))
        for (role, values), indices in zip(factors.items(), community.members, strict=True)
    }
    details = {"rebuilt_edges": community.rebuilt_edges}
    return CodedCommunity(members, community.edges, community.density, None, _shape(community, bipartite), details)


def _shape(community: Community, bipartite: bool) -> str:
    """Com2's names, except that a thin community is called neither a clique nor a core."""
    symmetric, members = len(community.members) == 1, (community.members[0], community.members[-1])
    # Each node of a symmetric matrix is as often a target as a source.
    member_edges = tuple(
        np.bincount(ends, minlength=nodes.max() + 1)[nodes].astype(np.int32) * (1 + symmetric)
        for ends, nodes in zip(community.edges.T, members, strict=True)
    )
    block = ranking.Community(members, member_edges, community.edges, community.density, bits_saved=0.0)
    shape = shape_of(block, symmetric, bipartite)
    return shape if shape.startswith("star") or community.density >= LOOSE_DENSITY else "loose"


def _summary(result: Factorisation, matrix: BooleanMatrix, params: FastStepParams) -> dict[str, Any]:
    return {
        "communities": len(result.communities),
        "dimensions": dict(zip(NODE_ROLES, matrix.shape, strict=True)),
        "edges": len(matrix.edges),
        "tau": params.tau,
        "errors": result.errors,
        "missed_edges": result.missed_edges,
        "false_edges": result.false_edges,
        "loss": result.descent.loss,
        "iterations": result.descent.iterations,
        "stopped": result.descent.stopped,
    }
