"""BreachRadar on Spark: the local engine's steps, each on the executors' partitions of whole cards."""

from dataclasses import astuple
from functools import partial
from operator import attrgetter
from typing import NamedTuple

import numpy as np
import polars as pl

from app.catalog.breachradar import BreachRadarParams
from workers.algorithms.breachradar import Prior, cards_at_risk
from workers.algorithms.compromise import CardsAtRisk, CodedPurchases, Codes, Floats
from workers.algorithms.progress import Progress, share
from workers.analyses.breachradar import as_arrays, findings_of
from workers.analyses.contract import Outcome, Snapshot
from workers.analyses.fraud.locations import (
    Graph,
    Grid,
    WorstLocations,
    choose_locations,
    count_fraud_cards,
    first_visits,
    graph_of,
    grid_of,
    name_locations,
    resolution_of,
    visits_of,
    worst_locations,
)
from workers.analyses.fraud.purchases import tally
from workers.spark.card_partitions import CardRows, begin_analysis
from workers.spark.cluster import Broadcast, Cluster, add_up
from workers.spark.distributed_blame import distributed_breachradar
from workers.spark.session import connect


class CommonInputs(NamedTuple):
    """What all partitions have in common."""

    purchases: CodedPurchases
    grid: Grid
    params: BreachRadarParams


class PartitionCounts(NamedTuple):
    tally: dict[str, int]
    fraud_cards: pl.DataFrame


def run(dataset: Snapshot, params: BreachRadarParams, progress: Progress) -> Outcome:
    with connect(dataset.spark_master, progress) as cluster:
        return run_on(cluster, dataset, params)


def run_on(cluster: Cluster, dataset: Snapshot, params: BreachRadarParams) -> Outcome:
    progress = cluster.report
    analysis, rows = begin_analysis(cluster, dataset, params, resolution_of(params.bucket), share(progress, 0.05, 0.55))
    with analysis.stopwatch.phase("locations"):
        progress(0.55, "choosing locations")
        grid = grid_of(analysis.purchases, params)
        inputs = cluster.broadcast(CommonInputs(analysis.purchases.coded, grid, params))
        counts = rows.map(partial(_count, inputs)).fold(_add_counts)
        chosen = choose_locations(counts.fraud_cards, params)
        progress(0.65, "counting cards")
        graphs = rows.map(partial(_graph, inputs, cluster.broadcast(chosen))).persist()
        locations = name_locations(chosen, grid, graphs.map(attrgetter("cards")).fold(add_up))
    with analysis.stopwatch.phase("score"):
        edges, edge_count = graphs.map(attrgetter("fraud_edges")), int(chosen["fraud_cards"].sum())
        arrays, prior = as_arrays(locations, params), Prior(params.alpha, params.beta)
        radar = distributed_breachradar(cluster, edges, edge_count, arrays, prior, share(progress, 0.75, 0.95))
    progress(0.95, "listing cards at risk")
    scores = cluster.broadcast(radar.scores)
    cards = _join_cards(graphs.map(partial(_cards_at_risk, scores)).collect())
    scores.destroy()
    graphs.release()
    coded = analysis.purchases.coded
    worst = cluster.broadcast(worst_locations(cards, locations, len(coded.has_fraud)))
    visited = np.concatenate(rows.map(partial(_first_visits, inputs, worst)).collect())
    worst.destroy()
    rows.release()
    return analysis.conclude(findings_of(locations, radar, cards, coded.ticks[visited], params), counts.tally)


def _count(inputs: Broadcast[CommonInputs], rows: CardRows) -> PartitionCounts:
    whole, grid, params = inputs.value
    purchases = rows.within(whole)
    return PartitionCounts(tally(purchases), count_fraud_cards(visits_of(purchases, grid, params)))


def _add_counts(counts: list[PartitionCounts]) -> PartitionCounts:
    tallies, fraud_cards = zip(*counts, strict=True)
    total = {name: sum(each[name] for each in tallies) for name in tallies[0]}
    return PartitionCounts(total, pl.concat(fraud_cards).group_by("site", "period").sum())


def _graph(inputs: Broadcast[CommonInputs], chosen: Broadcast[pl.DataFrame], rows: CardRows) -> Graph:
    whole, grid, params = inputs.value
    return graph_of(visits_of(rows.within(whole), grid, params), chosen.value, whole.has_fraud)


def _cards_at_risk(scores: Broadcast[Floats], graph: Graph) -> CardsAtRisk:
    return cards_at_risk(graph.clean_edges, scores.value)


def _first_visits(inputs: Broadcast[CommonInputs], worst: Broadcast[WorstLocations], rows: CardRows) -> Codes:
    whole, grid, _ = inputs.value
    return first_visits(rows.within(whole), grid, worst.value)


def _join_cards(pieces: list[CardsAtRisk]) -> CardsAtRisk:
    return CardsAtRisk(*map(np.concatenate, zip(*map(astuple, pieces), strict=True)))
