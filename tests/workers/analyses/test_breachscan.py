from dataclasses import replace
from datetime import timedelta

import numpy as np
import polars as pl
import pytest

from app.catalog.breachscan import BreachScanParams
from benchmarks.card_cases import birmingham, simulated
from benchmarks.replanting import Rules, replant
from tests.planted_breaches import BREACHES, DAYS, FIRST_DAY, Breach, plant, snapshot
from workers.algorithms.progress import unreported
from workers.analyses import breachscan


def run(rows, reports=None, **params):
    return breachscan.run(snapshot(rows, reports), BreachScanParams(**params), unreported)


def sure(outcome):
    return outcome.results["poc-scores"].filter(pl.col("score") >= 0.9)


def struck_in_one_wave(cards, first_day, days):
    later = np.random.default_rng(0).integers(days, size=len(cards))
    return pl.DataFrame({"card": cards, "time": [FIRST_DAY + timedelta(days=first_day + int(each)) for each in later]})


def assert_finds(outcome, breaches=BREACHES, overlap=0.7):
    rows = sure(outcome).sort("merchant", "start").to_dicts()
    assert [(row["merchant"], row["terminal"]) for row in rows] == [(each.merchant, each.terminal) for each in breaches]
    assert min(breach.overlap(row) for breach, row in zip(breaches, rows, strict=True)) >= overlap


@pytest.mark.parametrize("seed", range(3))
def test_each_breach_is_one_row_with_its_place_and_days(seed):
    assert_finds(run(plant(seed).transactions))


@pytest.mark.parametrize("mean_delay", [3, 15, 45])
def test_the_delay_is_learned(mean_delay):
    outcome = run(plant(cards=5000, mean_delay=mean_delay).transactions)
    assert_finds(outcome)
    assert outcome.summary["delay"]["learned"]
    assert outcome.summary["delay"]["median_days"] == pytest.approx(mean_delay, rel=0.25, abs=1)


def test_the_delay_is_not_overstated_when_nearly_every_card_is_struck():
    outcome = run(plant(breaches=[Breach("shop-01", None, 20, 40, rate=0.9)], mean_delay=20).transactions)
    assert outcome.summary["delay"]["median_days"] == pytest.approx(19, abs=3)


def test_the_background_is_learned():
    background = run(plant(cards=5000, background=0.1).transactions).summary["background"]
    rates = pl.DataFrame(background["periods"])["daily_rate"]
    assert rates.median() == pytest.approx(0.1 / DAYS, rel=0.2)
    assert 0.5 < background["share_of_fraud"] < 0.8


def test_rates_may_differ_and_a_terminal_may_be_breached_twice():
    breaches = (
        Breach("shop-01", "1", 10, 20, 0.9),
        Breach("shop-01", "1", 70, 85),
        Breach("shop-02", None, 30, 60, 0.08),
    )
    assert_finds(run(plant(cards=5000, breaches=breaches).transactions), breaches)


def test_purchases_after_a_cards_fraud_change_nothing():
    closed, in_use = (run(plant(close_cards=close).transactions) for close in (True, False))
    assert in_use.results["poc-scores"].equals(closed.results["poc-scores"])


@pytest.mark.parametrize("close_cards", [True, False])
@pytest.mark.parametrize("time", [None, FIRST_DAY + timedelta(days=DAYS + 3)], ids=["undated", "one day"])
def test_frauds_without_useful_dates(time, close_cards):
    planted = plant(close_cards=close_cards)
    outcome = run(
        planted.purchases, planted.fraud_reports.with_columns(pl.lit(time, pl.Datetime("us", "UTC")).alias("time"))
    )
    assert_finds(outcome, overlap=0.6)
    if not close_cards:
        assert outcome.summary["delay"] is None
        assert outcome.summary["warnings"] == [breachscan.NO_TIMING]


@pytest.mark.parametrize("every", ["1w", "1mo"])
def test_frauds_dated_by_the_batch_that_brought_them(every):
    planted = plant()
    reports = planted.fraud_reports.with_columns(pl.col("time").dt.truncate(every).dt.offset_by(every))
    assert_finds(run(planted.purchases, reports), overlap=0.6)


def test_merchants_without_terminals():
    outcome = run(plant().transactions.drop("terminal"))
    assert_finds(outcome, [replace(breach, terminal=None) for breach in BREACHES], overlap=0.5)


def test_terminals_without_merchants():
    rows = plant(breaches=BREACHES[:2]).transactions.with_columns(terminal=pl.format("{}/{}", "merchant", "terminal"))
    found = sure(run(rows.drop("merchant")))
    assert sorted(found.select("merchant", "terminal").rows()) == [(None, "shop-05/2"), (None, "shop-12/1")]


@pytest.mark.parametrize("seed", range(4))
def test_unrelated_fraud_raises_no_alarm(seed):
    outcome = run(plant(seed, breaches=(), background=0.15).transactions)
    assert outcome.summary["expected_breaches"] < 0.5
    assert not outcome.summary["delay"]["learned"]


@pytest.mark.parametrize("first_day", [60, DAYS - 5])
def test_a_wave_of_unrelated_fraud_raises_no_alarm_and_hides_no_breach(first_day):
    planted = plant(cards=8000, breaches=BREACHES[:1], background=0, close_cards=False)
    struck = planted.purchases["card"].unique().sort().sample(fraction=0.1, seed=0)

    assert_finds(run(planted.transactions, struck_in_one_wave(struck, first_day, 5)), BREACHES[:1])


@pytest.mark.parametrize(("first_day", "days"), [(55, 9), (70, 20)])
def test_a_large_breach_that_is_cashed_out_in_one_wave_is_not_taken_for_background(first_day, days):
    planted, breach = plant(cards=8000, breaches=(), background=0.005), Breach("shop-00", None, 20, 27)
    in_window = pl.col("time").dt.date().is_between(breach.start, breach.end)
    exposed = planted.purchases.filter(in_window, merchant=breach.merchant)["card"].unique().sort()
    reports = struck_in_one_wave(exposed.sample(fraction=breach.rate, seed=0), first_day, days)

    assert_finds(run(planted.transactions, reports), [breach])


def test_a_wave_among_the_busy_cards_is_not_blamed_on_a_busy_shop():
    planted = plant(cards=8000, breaches=(), background=0.005)
    busy = planted.purchases["card"].sample(800, seed=0).unique().sort()

    assert sure(run(planted.transactions, struck_in_one_wave(busy, 55, 9))).is_empty()


def test_a_stray_date_does_not_stretch_the_data():
    rows = plant().transactions
    stray = rows.head(1).with_columns(pl.col("time").dt.offset_by("7000y"))
    outcome = run(pl.concat([rows, stray.with_columns(card=pl.lit("new"))]))
    assert outcome.results["poc-scores"].equals(run(rows).results["poc-scores"])
    assert "not believed" in outcome.summary["warnings"][0]


def test_windows_keep_within_the_limit():
    found = run(plant().transactions, max_window_days=7).results["poc-scores"]
    assert (found["end"] - found["start"]).max() == timedelta(days=6)


def test_no_fraud_is_blamed_on_a_purchase_before_the_lookback():
    planted = plant()
    results = run(planted.transactions, lookback_days=10).results
    blamed = results["blames"].join(results["poc-scores"], left_on="poc", right_on="rank")
    visits = blamed.join(planted.purchases, on=["card", "merchant"]).filter(
        pl.col("time").dt.date().is_between("start", "end"),
        (pl.col("terminal") == pl.col("terminal_right")).fill_null(True),
    )
    exposed = visits.group_by("card", "poc").agg(on=pl.col("time").dt.date().min())
    waits = exposed.join(planted.fraud_reports, on="card").select(pl.col("time").dt.date() - pl.col("on"))
    assert waits.to_series().max() == timedelta(days=10)


def test_risk_foretells_the_fraud_that_follows():
    planted = plant(cards=10_000, background=0, breaches=[*BREACHES, Breach("shop-01", None, 75, 90, 0.2)])
    cards = run(planted.transactions, until=(FIRST_DAY + timedelta(days=95)).date()).results["cards"]
    struck = cards["card"].is_in(planted.fraud_reports["card"].implode())
    assert cards["risk"].sum() == pytest.approx(struck.sum(), rel=0.25)
    assert struck.filter(cards["action"] == "reissue").sum() > 0.9 * struck.sum()


def test_birmingham(shared):
    shared("data/birmingham"), shared("tools")
    case = birmingham()
    assert case.grade(case.scan())["average_precision"] >= 0.9


def test_a_lone_chance_cluster_does_not_vouch_for_itself(shared):
    shared("data/birmingham")
    no_breach = Rules(breaches=0, exposed_cards=(15, 100), rates=(0.3, 0.7), unrelated=0.15)
    outcome = replant(birmingham().dataset.rows.collect(), no_breach, seed=1).scan()
    assert 0.05 < outcome.results["poc-scores"]["score"].max() < 0.9


def test_in_the_field_with_noise_it_beats_breachradar(shared):
    shared("tools")
    case = simulated("field", noise=1, cards=15_000)
    scan, radar = (case.grade(outcome)["average_precision"] for outcome in (case.scan(), case.radar()))
    assert scan >= 0.85 > radar
    scan, radar = case.scan(until="2025-03-30"), case.radar(until="2025-03-30", reissue_rule="threshold")
    assert scan.summary["backtest"]["net_saving"] > max(radar.summary["backtest"]["net_saving"], 0)
