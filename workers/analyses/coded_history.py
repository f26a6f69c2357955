"""A graph and its context as tensors over the same sources and the same time steps."""

from dataclasses import dataclass, replace

import numpy as np
import polars as pl

from app.catalog.tensorcast import TensorCastParams
from app.core.errors import InvalidRequestError
from app.datasets.roles import DatasetFacts
from workers.algorithms.cp.cells import add_up
from workers.algorithms.progress import Progress, share
from workers.algorithms.tensor import Coordinates
from workers.algorithms.tensorcast.history import TIME, Context, History, Links
from workers.algorithms.tensorcast.top_pairs import Keys
from workers.analyses.coded_graph import NODE_ROLES, CodedGraph, code_graph
from workers.analyses.contract import Snapshot
from workers.analyses.time_axis import TimeAxis, time_axis
from workers.analyses.timeline import within_period

NO_SELF_LOOP = pl.col("source") != pl.col("target")


@dataclass(frozen=True)
class CodedHistory:
    history: History
    ids: dict[str, pl.Series]
    """For source and target, and for context if that has columns of its own."""
    axis: TimeAxis
    shared_ids: int = 0


def code_history(dataset: Snapshot, params: TensorCastParams, progress: Progress) -> CodedHistory:
    rows, facts = within_period(_links_of(dataset), params), dataset.facts
    axis = time_axis(rows, params)
    graph = _code(rows, facts, axis, share(progress, 0, 0.4))
    ids = {role: graph.ids[role] for role in NODE_ROLES}
    context, shared_ids = None, 0
    if "context" in dataset.related:
        context, context_ids, shared_ids = _code_context(
            dataset.related["context"], ids["source"], axis, params, share(progress, 0.4, 0.85)
        )
        ids |= context_ids | ({} if facts.bipartite else {"target": context_ids["source"]})
        _renumber(graph, ids["source"], ids["target"])
    links = _links(graph.edges, (len(ids["source"]), len(ids["target"]), axis.steps), share(progress, 0.85, 1))
    history = History(links, context, not facts.bipartite, not facts.bipartite and not facts.directed)
    return CodedHistory(history, ids, axis, shared_ids)


def later_pairs(
    dataset: Snapshot, coded: CodedHistory, params: TensorCastParams, progress: Progress
) -> dict[int, Keys]:
    """For each forecast step that has rows after `until`, those of its pairs that a forecast could name."""
    if params.last_moment is None:
        return {}
    axis = coded.axis
    rows = _links_of(dataset).filter(pl.col("time") > params.last_moment)
    graph = code_graph(
        axis.with_steps(rows, axis.steps, axis.steps + params.steps), dataset.facts, ["time"], None, progress
    )
    assert graph.calendar is not None
    known = np.ones(len(graph.edges), np.bool_)
    edges = graph.edges.copy()
    for mode, role in enumerate(NODE_ROLES):
        ids = coded.ids[role]
        positions = ids.search_sorted(graph.ids[role]).clip(upper_bound=len(ids) - 1)
        known &= (ids.gather(positions) == graph.ids[role]).to_numpy()[edges[:, mode]]
        edges[:, mode] = positions.to_numpy()[edges[:, mode]]
    edges = edges[known]
    pairs = {}
    for index, step in enumerate(graph.calendar.tolist()):
        progress(1, "reading the later edges")
        pairs[step] = np.unique(coded.history.links.keys_of(edges[edges[:, TIME] == index]))
    return pairs


def _links_of(dataset: Snapshot) -> pl.LazyFrame:
    return dataset.rows if dataset.facts.bipartite else dataset.rows.filter(NO_SELF_LOOP)


def _code(rows: pl.LazyFrame, facts: DatasetFacts, axis: TimeAxis, progress: Progress) -> CodedGraph:
    """The time coordinate is the step on the axis."""
    if facts.time_kind is None:
        return code_graph(rows, facts, [], None, progress)
    graph = code_graph(axis.with_steps(rows), facts, ["time"], None, progress)
    assert graph.calendar is not None
    graph.edges[:, TIME] = graph.calendar[graph.edges[:, TIME]]
    return graph


def _code_context(
    context: Snapshot, sources: pl.Series, axis: TimeAxis, params: TensorCastParams, progress: Progress
) -> tuple[Context, dict[str, pl.Series], int]:
    """Also gives the sources of both graphs together, and the number that they share."""
    rows, facts = _links_of(context), context.facts
    rows = rows if facts.time_kind is None else within_period(rows, params)
    graph = _code(rows, replace(facts, bipartite=True), axis, share(progress, 0, 0.7))
    if not len(graph.edges):
        names = axis.names(axis.steps)
        raise InvalidRequestError(
            f"`context` has no links in the dataset's time, {names[0]} to {names[-1]}. "
            "Choose a context that covers it, or one without a time column."
        )
    own, columns = graph.ids["source"], graph.ids["target"]
    # Files of two kinds of node are often uploaded without `bipartite`. No target of theirs is ever a source.
    targets_are_sources = columns.is_in(pl.concat([own, sources]).implode()).any()
    symmetric = not facts.bipartite and (not facts.directed or targets_are_sources)
    if symmetric:
        own = pl.concat([own, columns]).unique()
    all_sources = pl.concat([sources, own]).unique().sort()
    shared_ids = len(sources) + len(own) - len(all_sources)
    if not shared_ids:
        raise InvalidRequestError(
            f"`context` shares no ids with the dataset's sources: it has ids such as {own.min()!r}, and the dataset "
            f"such as {sources[0]!r}. Upload both with the same kind of id in the source column."
        )
    progress(0.7, "aligning the context")
    columns = all_sources if symmetric else columns
    _renumber(graph, all_sources, columns)
    edges = graph.edges
    if symmetric:
        edges = np.concatenate([edges, edges[:, [1, 0, TIME][: edges.shape[1]]]])
    shape = (len(all_sources), len(columns), axis.steps)[: edges.shape[1]]
    ids = {"source": all_sources} | ({} if symmetric else {"context": columns})
    return Context(_links(edges, shape, share(progress, 0.8, 1)), symmetric), ids, shared_ids


def _renumber(graph: CodedGraph, sources: pl.Series, targets: pl.Series) -> None:
    for mode, (role, ids) in enumerate(zip(NODE_ROLES, (sources, targets), strict=True)):
        positions = graph.ids[role].replace_strict(ids, range(len(ids)), return_dtype=pl.UInt32).to_numpy()
        graph.edges[:, mode] = positions[graph.edges[:, mode]]


def _links(edges: Coordinates, shape: tuple[int, ...], progress: Progress) -> Links:
    return Links(*add_up(edges, shape, None, progress), shape)
