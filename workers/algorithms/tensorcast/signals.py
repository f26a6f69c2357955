"""What speaks for a pair being linked next."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_array, diags_array

from workers.algorithms.cp.kernels import Vector
from workers.algorithms.tensorcast.history import Context, History
from workers.algorithms.tensorcast.scorers import LowRankScores, Scorer, SparseScores, TwoHopScores, affordable
from workers.algorithms.tensorcast.trends import SOURCE, TARGET, Trends

SHORT_MEMORY, LONG_MEMORY = 0.5, 0.85


def static_signals(history: History) -> Iterator[tuple[str, Scorer]]:
    """Those that are the same for every step ahead."""
    links = history.links
    recent = links.pair_sums(links.fading(SHORT_MEMORY))
    yield "short_recency", SparseScores(links.pairs, recent)
    yield "long_recency", SparseScores(links.pairs, links.pair_sums(links.fading(LONG_MEMORY)))
    yield "repeats", SparseScores(links.pairs, links.pair_sums(links.fading(SHORT_MEMORY), np.log(links.rows)))

    latest = links.matrix(recent)
    by_source, by_target = latest.sum(axis=1), latest.sum(axis=0)
    yield "popularity", LowRankScores(by_source[:, None], by_target[:, None] / by_target.sum())
    if not history.undirected:
        yield "source_activity", LowRankScores(by_source[:, None], np.ones((len(by_target), 1)))
        yield "target_activity", LowRankScores(np.ones((len(by_source), 1)), by_target[:, None])
        if history.one_set:
            yield "reciprocity", _sparse_scores(latest.T.tocsr())

    if history.context is not None:
        ties = _ties(history.context)
        yield "context_activity", LowRankScores(ties.sum(axis=1)[:, None], by_target[:, None] / by_target.sum())
        if history.context.symmetric:
            yield "neighbours", TwoHopScores(ties, latest)
            if history.one_set:
                yield "context_link", _sparse_scores(ties)
        else:
            yield "neighbours", TwoHopScores(ties, _links_by_column(ties, latest, by_source))
    elif history.one_set:
        yield "neighbours", TwoHopScores(latest, latest)


def step_signals(history: History, trends: Trends, ahead: int, season: int | None) -> Iterator[tuple[str, Scorer]]:
    """Those of one step, where `ahead` is 0 for the next."""
    left = trends.decomposition.factors[SOURCE] * trends.future[ahead]
    right = trends.decomposition.factors[TARGET]
    if not right.shape[1]:
        left, right = np.zeros((len(left), 1)), np.zeros((len(right), 1))
    if history.undirected:
        left, right = np.hstack([left, right]) / 2, np.hstack([right, left])
    yield "factors", LowRankScores(left, right)
    if season is not None:
        links = history.links
        in_phase = (history.steps + ahead - np.arange(history.steps)) % season == 0
        seasons_back = np.arange(history.steps)[::-1] // season
        yield "season", SparseScores(links.pairs, links.pair_sums(in_phase * LONG_MEMORY**seasons_back))


def _ties(context: Context) -> csr_array:
    links = context.links
    return links.matrix(links.pair_sums(links.fading(SHORT_MEMORY)) if links.timed else np.ones(len(links.pairs)))


def _links_by_column(ties: csr_array, latest: csr_array, activity: Vector) -> csr_array:
    """For each of the context's columns, the mean links of the sources that have it."""
    sources = affordable(np.diff(ties.indptr).astype(np.int64) * np.diff(latest.indptr), activity)
    holders = ties[sources].T.tocsr()
    return diags_array(1 / (1 + holders.sum(axis=1))) @ holders @ latest[sources]


def _sparse_scores(matrix: csr_array) -> SparseScores:
    entries = matrix.tocoo()
    return SparseScores(entries.row.astype(np.int64) * matrix.shape[1] + entries.col, entries.data)
