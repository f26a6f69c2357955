"""The simulated feeds agree with their own truth, and are graded fairly."""

from dataclasses import replace
from functools import cache

import polars as pl
import pytest

from benchmarks import messy_birmingham, simulate_bank
from benchmarks.replay import Calibration, replay, sundays
from benchmarks.score_names import folded, grade

BANK = simulate_bank.Bank(cards=2_500)
simulated = cache(lambda bank=BANK: simulate_bank.simulate(bank, 0))


@pytest.fixture(params=["bank", "plain bank", "birmingham"])
def feed(request, shared):
    if request.param == "birmingham":
        shared("data/birmingham")
        return messy_birmingham.simulate()
    return simulated(BANK if request.param == "bank" else BANK.only())


def test_every_victim_of_a_breach_paid_there_in_its_window(feed):
    victims = feed["frauds"].join(feed["breaches"], on="breach").join(feed["exposures"], on=["breach", "card"])
    places = feed["places"].with_columns(folded(pl.col("merchant")))
    visits = feed["transactions"].select("card", folded(pl.col("merchant")), stolen=pl.col("time").cast(pl.Date))
    thefts = victims.with_columns(folded(pl.col("merchant"))).join(
        visits.join(places, on="merchant"), on=["card", "stolen"], suffix="_visited"
    )
    is_there = pl.any_horizontal(pl.col(key) == pl.col(f"{key}_visited") for key in ("merchant", "chain", "processor"))
    explained = thefts.filter(is_there, pl.col("stolen").is_between("start", "end"), pl.col("stolen") <= pl.col("day"))

    assert explained["card"].n_unique() == feed["frauds"]["breach"].count() > 50


def test_no_card_is_used_after_its_report(feed):
    used = feed["transactions"].join(feed["reports"].select("card", "reported_at"), on="card")
    assert used.filter(pl.col("time").cast(pl.Date) > pl.col("reported_at")).is_empty()


def test_the_truth_scores_full_marks_in_any_spelling(feed):
    respelt = pl.col("merchant", "chain").str.to_titlecase().str.replace_all(" ", " - ")
    graded = grade(feed["breaches"].with_columns(respelt, score=1.0), feed)
    assert (graded["average_precision"], graded["false_alarms"]) == (1, 0)


def test_a_seed_gives_the_same_feed_again():
    assert all(table.equals(simulated()[name]) for name, table in simulate_bank.simulate(BANK, 0).items())


@pytest.mark.parametrize("switch", BANK.switches())
def test_every_switch_changes_the_feed(switch):
    without = simulate_bank.simulate(replace(BANK, **{switch: False}), 0)
    assert not all(without[name].equals(simulated()[name]) for name in ("transactions", "reports"))


def test_a_quiet_bank_has_fraud_and_no_breach():
    quiet = simulated(replace(BANK, breached=False))
    assert len(quiet["breaches"]) == quiet["frauds"]["breach"].count() == 0 < len(quiet["reports"])


def test_a_replay_credits_a_desk_that_knows_the_future():
    feed = simulated()
    victims = feed["frauds"].drop_nulls("breach")

    def foresee(day):
        doomed = victims.filter(pl.lit(day).is_between("stolen", "day", "left"))
        cards = doomed.select("card").with_columns(risk=1.0, action=pl.lit("reissue"))
        return {"poc-scores": feed["breaches"].with_columns(score=1.0), "cards": cards, "tested-cards": cards.clear()}

    weekly = replay(feed, foresee)
    saving, listed = weekly.saving(), len(weekly.listings)
    assert list(weekly.false_alarms) == sundays(feed)
    assert saving["frauds_prevented"] == saving["cards_reissued"] > 0
    assert weekly.calibration("cards") == Calibration(risk=listed, frauds=listed, unreported=0)
    assert weekly.calibration("tested-cards") == Calibration(0, 0, 0)
