"""Weighted components of a graph dataset. A cell holds the sum of its rows' weights, or their number."""

from typing import Any

import polars as pl

from app.catalog.parafac import ParafacParams
from workers.algorithms.cp.fit import FitOptions
from workers.algorithms.parafac import ParafacResult, find_components
from workers.algorithms.progress import Progress, share
from workers.analyses.coded_graph import CodedGraph, code_graph
from workers.analyses.community_results import CodedCommunity, Members, community_results, time_details
from workers.analyses.contract import Outcome, Snapshot, Stopwatch
from workers.analyses.factor_results import factor_results
from workers.analyses.timeline import within_period


def run(dataset: Snapshot, params: ParafacParams, progress: Progress) -> Outcome:
    options = FitOptions(params.rank, params.max_iterations, params.seed)
    stopwatch = Stopwatch()
    with stopwatch.phase("read"):
        rows, warnings = within_period(dataset.rows, params), list[str]()
        weighted = "weight" in dataset.facts.roles
        if weighted:
            rows, warnings = _with_positive_weights(rows)
        modes = params.modes or ()
        graph = code_graph(rows, dataset.facts, modes, params.bucket, share(progress, 0, 0.05), weighted=weighted)
    with stopwatch.phase("fit"):
        result = find_components(
            graph.edges, graph.shape, graph.weights, options, graph.bipartite, share(progress, 0.05, 0.97)
        )
    with stopwatch.phase("describe"):
        progress(0.97, "describing the components")
        communities = [_describe(result, number, graph) for number in range(len(result.components))]
        results = community_results(communities, graph)
        factors = zip(graph.ids.items(), result.decomposition.factors, strict=True)
        results["factors"] = factor_results({role: (ids, factor) for (role, ids), factor in factors})
    summary = {
        "communities": len(communities),
        "dimensions": dict(zip(graph.ids, graph.shape, strict=True)),
        "edges": result.edges,
        "edge_weight": result.edge_weight,
        "fit": result.decomposition.fit,
        "iterations": len(result.decomposition.objective),
        "stopped": result.decomposition.stopped if result.edges else "no_edges",
        "warnings": warnings + _fit_warnings(result, params),
        "seconds": stopwatch.seconds,
    }
    return Outcome(summary, results)


def _with_positive_weights(rows: pl.LazyFrame) -> tuple[pl.LazyFrame, list[str]]:
    weight = pl.col("weight").fill_null(1)
    left_out = rows.select((weight <= 0).sum()).collect(engine="streaming").item()
    warnings = [f"Rows left out because their weight is zero or negative: {left_out:,}."] if left_out else []
    return rows.filter(weight > 0), warnings


def _describe(result: ParafacResult, number: int, graph: CodedGraph) -> CodedCommunity:
    component = result.components[number]
    members = {
        role: Members(indices, factor[indices, number])
        for role, indices, factor in zip(graph.ids, component.members, result.decomposition.factors, strict=True)
    }
    details: dict[str, Any] = {"weight": component.weight, "edge_weight": component.edge_weight}
    if "time" in members:
        details |= time_details(members, graph) | {"peak_time": graph.ids["time"][int(members["time"].indices[0])]}
    return CodedCommunity(members, component.edges, component.density, None, component.shape, details)


def _fit_warnings(result: ParafacResult, params: ParafacParams) -> list[str]:
    if not result.edges:
        return ["No rows are left to decompose. Check `since`, `until` and the weights."]
    if result.decomposition.stopped == "max_iterations":
        return [f"The fit still improved after {params.max_iterations:,} iterations. Raise `max_iterations`."]
    return []
