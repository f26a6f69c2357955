"""BreachRadar's loop over fraud edges that the executors hold."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from workers.algorithms.breachradar import (
    BreachRadarResult,
    Edges,
    FraudCards,
    Locations,
    Prior,
    breachradar,
    iterate_scores,
)
from workers.algorithms.compromise import Blames, Floats
from workers.algorithms.progress import Progress
from workers.spark.cluster import Broadcast, Cluster, Partitions, add_up


def distributed_breachradar(
    cluster: Cluster, edges: Partitions[Edges], edge_count: int, locations: Locations, prior: Prior, progress: Progress
) -> BreachRadarResult:
    """Fraud cards are few, so their edges are first gathered in as few partitions as they fill.

    If that is one, the whole loop is one task. Otherwise each iteration is one job.
    """
    progress(0, "sharing blame")
    count = min(max(1, -(-edge_count // cluster.partition_rows)), edges.count)
    gathered = edges.shuffle(partial(_to_neighbours, edges.count, count), _join_edges, count)
    shared = cluster.broadcast(locations)
    if count == 1:
        (radar,) = gathered.map(partial(_whole_loop, shared, prior)).collect()
    else:
        radar = _loop_of_jobs(
            cluster, gathered.map(partial(_fraud_cards, shared)).persist(), locations, prior, progress
        )
    shared.destroy()
    return radar


def _loop_of_jobs(
    cluster: Cluster, cards: Partitions[FraudCards], locations: Locations, prior: Prior, progress: Progress
) -> BreachRadarResult:
    # The blames follow from the scores, so nothing in the partitions changes from one job to the next.
    latest: Broadcast[Floats | None] = cluster.broadcast(None)

    def share_blame(scores: Floats | None) -> Floats:
        nonlocal latest
        latest.destroy()
        latest = cluster.broadcast(scores)
        return cards.map(partial(_received, latest)).fold(add_up)

    scores, iterations, converged = iterate_scores(share_blame, locations, prior, progress)
    blames = _join_blames(cards.map(partial(_blames, latest)).collect())
    cards.release()
    latest.destroy()
    return BreachRadarResult(scores, blames, iterations, converged)


def _to_neighbours(senders: int, count: int, number: int, edges: Edges) -> list[tuple[int, Edges]]:
    return [(number * count // senders, edges)]


def _join_edges(pieces: list[Edges]) -> Edges:
    return Edges(*map(np.concatenate, zip(*pieces, strict=True)))


def _join_blames(pieces: Sequence[Blames]) -> Blames:
    return Blames(*map(np.concatenate, zip(*((each.card, each.poc, each.blame) for each in pieces), strict=True)))


def _whole_loop(locations: Broadcast[Locations], prior: Prior, edges: Edges) -> BreachRadarResult:
    return breachradar(edges, locations.value, prior)


def _fraud_cards(locations: Broadcast[Locations], edges: Edges) -> FraudCards:
    return FraudCards(edges, locations.value.group)


def _received(scores: Broadcast[Floats | None], cards: FraudCards) -> Floats:
    return cards.share_blame(scores.value)


def _blames(scores: Broadcast[Floats | None], cards: FraudCards) -> Blames:
    cards.share_blame(scores.value)
    return cards.blames
