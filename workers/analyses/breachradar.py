"""BreachRadar on a dataset of transactions: a location is a place and a calendar bucket."""

import numpy as np
import polars as pl

from app.catalog.breachradar import BreachRadarParams
from workers.algorithms.breachradar import BreachRadarResult, Locations, Prior, breachradar, cards_at_risk
from workers.algorithms.compromise import CardsAtRisk, CodedPurchases, Indices
from workers.algorithms.progress import Progress, share
from workers.analyses.contract import Outcome, Snapshot
from workers.analyses.fraud.analysis import Findings, FraudAnalysis
from workers.analyses.fraud.locations import (
    Graph,
    Grid,
    choose_locations,
    count_fraud_cards,
    days_of,
    first_visits,
    graph_of,
    grid_of,
    name_locations,
    resolution_of,
    visits_of,
    worst_locations,
)

ALL_DROPPED = "No location has {} or more fraud cards. Lower `min_fraud_cards`, or use a longer `bucket`."


def run(dataset: Snapshot, params: BreachRadarParams, progress: Progress) -> Outcome:
    analysis = FraudAnalysis.begin(dataset, params, share(progress, 0, 0.6), resolution_of(params.bucket))
    with analysis.stopwatch.phase("locations"):
        coded, grid = analysis.purchases.coded, grid_of(analysis.purchases, params)
        locations, graph = _build_graph(coded, grid, params, share(progress, 0.6, 0.8))
    with analysis.stopwatch.phase("score"):
        prior = Prior(params.alpha, params.beta)
        radar = breachradar(graph.fraud_edges, as_arrays(locations, params), prior, share(progress, 0.8, 0.95))
    progress(0.95, "listing cards at risk")
    cards = cards_at_risk(graph.clean_edges, radar.scores)
    visited = first_visits(coded, grid, worst_locations(cards, locations, len(coded.has_fraud)))
    return analysis.conclude(findings_of(locations, radar, cards, coded.ticks[visited], params))


def as_arrays(locations: pl.DataFrame, params: BreachRadarParams) -> Locations:
    group = locations["owner"].to_numpy() if params.blame == "merchant" else np.arange(locations.height)
    return Locations(locations["cards"].to_numpy(), group.astype(np.int32))


def findings_of(
    locations: pl.DataFrame,
    radar: BreachRadarResult,
    cards: CardsAtRisk,
    exposed_at: Indices,
    params: BreachRadarParams,
) -> Findings:
    return Findings(
        locations.with_columns(score=radar.scores),
        radar.blames,
        cards,
        days_of(exposed_at, params.bucket),
        diagnostics={
            "iterations": radar.iterations,
            "converged": radar.converged,
            "stopped": "converged" if radar.converged else "max_iterations",
        },
        warnings=[] if locations.height else [ALL_DROPPED.format(params.min_fraud_cards)],
    )


def _build_graph(
    purchases: CodedPurchases, grid: Grid, params: BreachRadarParams, progress: Progress
) -> tuple[pl.DataFrame, Graph]:
    progress(0, "choosing locations")
    visits = visits_of(purchases, grid, params)
    chosen = choose_locations(count_fraud_cards(visits), params)
    progress(0.3, "counting cards")
    graph = graph_of(visits, chosen, purchases.has_fraud)
    progress(0.9, "counting cards")
    return name_locations(chosen, grid, graph.cards), graph
