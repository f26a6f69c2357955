from collections import defaultdict
from datetime import timedelta

import polars as pl
import pytest

from app.catalog.breachradar import BreachRadarParams
from benchmarks.card_cases import birmingham
from tests.planted_breaches import BREACHES, plant, snapshot
from tests.workers.algorithms.fraud_reference import radar_scores
from workers.algorithms.progress import unreported
from workers.analyses import breachradar
from workers.analyses.contract import resolve_and_run

BUCKET_START = {
    "week": lambda time: time.date() - timedelta(days=time.weekday()),
    "day": lambda time: time.date(),
    "month": lambda time: time.date().replace(day=1),
    "year": lambda time: time.date().replace(month=1, day=1),
}


def run(rows, **params):
    return resolve_and_run(breachradar.run, snapshot(rows), BreachRadarParams(**params), unreported)


def expected_rows(transactions, params):
    """From raw rows to {(merchant, terminal, start): (score, cards, fraud cards)}, in plain Python."""
    rows = transactions.sort("time").to_dicts()
    first_fraud = {row["card"]: row["time"] for row in reversed(rows) if row["is_fraud"]}
    seen, blamable = defaultdict(set), defaultdict(set)
    for row in rows:
        card, time = row["card"], row["time"]
        if row["merchant"] in params.exclude_merchants or (card in first_fraud and time >= first_fraud[card]):
            continue
        terminal = None if params.level == "merchant" else row["terminal"]
        location = row["merchant"], terminal, BUCKET_START[params.bucket or "week"](time)
        seen[location].add(card)
        if card in first_fraud and (first_fraud[card].date() - time.date()).days <= (params.lookback_days or 999):
            blamable[location].add(card)
    # A fraud card that is seen outside its lookback counts there as any other card does.
    cards_at = {
        location: cards | {f"unblamed {card}" for card in seen[location] - cards}
        for location, cards in blamable.items()
        if len(cards) >= params.min_fraud_cards
    }
    merchant_of = (lambda location: location[0]) if params.blame == "merchant" else None
    scores, _ = radar_scores(cards_at, set(first_fraud), params.alpha, params.beta, merchant_of)
    return {location: (score, len(seen[location]), len(blamable[location])) for location, score in scores.items()}


@pytest.mark.parametrize(
    "params",
    [
        {},
        {"alpha": 1, "beta": 4, "min_fraud_cards": 3},
        {"blame": "merchant", "min_fraud_cards": 4},
        {"level": "merchant", "bucket": "month"},
        {"level": "merchant", "bucket": "year"},
        {"bucket": "day", "min_fraud_cards": 2},
        {"lookback_days": 20, "min_fraud_cards": 2},
        {"exclude_merchants": ["shop-05", "cash-out"], "min_fraud_cards": 3},
    ],
    ids=str,
)
def test_scores_equal_the_plain_algorithm(params):
    transactions = plant(cards=1500, close_cards=False).transactions
    expected = expected_rows(transactions, BreachRadarParams(**params))
    found = run(transactions, **params).results["poc-scores"]
    assert found.height == len(expected) > 5
    for merchant, terminal, start, *numbers in found[
        "merchant", "terminal", "start", "score", "cards", "fraud_cards"
    ].rows():
        assert numbers == pytest.approx(expected[merchant, terminal, start], abs=1e-6)


def test_the_leading_weeks_lie_in_the_breaches():
    for row in run(plant().transactions).results["poc-scores"].head(8).to_dicts():
        assert any(breach.overlap(row) for breach in BREACHES)
        assert (row["start"].weekday(), (row["end"] - row["start"]).days) == (0, 6)


def test_each_fraud_card_shares_out_one_unit_of_blame():
    blames = run(plant().transactions).results["blames"]
    assert blames.group_by("card").agg(pl.sum("blame"))["blame"].to_numpy() == pytest.approx(1)


@pytest.mark.parametrize(
    "params", [{}, {"level": "merchant", "bucket": "month"}, {"bucket": "hour", "min_fraud_cards": 1}], ids=str
)
def test_a_card_was_exposed_on_its_first_visit_in_its_location(params):
    planted = plant(cards=1500)
    results = run(planted.transactions, **params).results
    cards, pocs = results["cards"], results["poc-scores"]
    visits = cards.join(pocs, left_on="poc", right_on="rank").join(planted.purchases, on=["card", "merchant"])
    day = pl.col("time").dt.date()
    there = visits.filter(
        day.is_between("start", "end"), (pl.col("terminal") == pl.col("terminal_right")).fill_null(True)
    )
    assert dict(cards["card", "exposed_on"].rows()) == dict(there.group_by("card").agg(day.min()).rows()) != {}
    assert set(pocs["level"]) == {params.get("level", "terminal")}


def test_hours_split_a_day():
    rows = plant(cards=600).transactions
    hours, days = (run(rows, bucket=bucket, min_fraud_cards=1).results["poc-scores"] for bucket in ("hour", "day"))
    assert hours.height > days.height
    assert set(hours["start"]) == set(hours["end"]) == set(days["start"])


def test_dropping_every_location_is_explained():
    outcome = run(plant(cards=300).transactions, min_fraud_cards=1000)
    assert outcome.results["poc-scores"].is_empty()
    assert "min_fraud_cards" in outcome.summary["warnings"][0]


def test_birmingham(shared):
    shared("data/birmingham"), shared("tools")
    case = birmingham()
    assert case.grade(case.radar(min_fraud_cards=3))["average_precision"] >= 0.75
