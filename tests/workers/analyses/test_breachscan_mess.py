"""BreachScan on each kind of mess that an issuer's feed has, one at a time."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
import polars as pl
import pytest

from app.catalog.breachscan import BreachScanParams
from tests.planted_breaches import BREACHES, DAYS, FIRST_DAY, Breach, day, plant, snapshot
from workers.algorithms.progress import unreported
from workers.analyses import breachscan

PLANTED = plant(cards=6000, background=0.06)
QUIET = plant(cards=6000, background=0.1, breaches=())
PLACES = [(breach.merchant, breach.terminal) for breach in BREACHES]


def run(rows, reports=None, parts=(), **params):
    return breachscan.run(replace(snapshot(rows, reports), parts=parts), BreachScanParams(**params), unreported)


def sure(outcome):
    return outcome.results["poc-scores"].filter(pl.col("score") >= 0.9)


def places(outcome):
    return sorted(sure(outcome).select("merchant", "terminal").rows(), key=str)


def uses(outcome):
    return dict(outcome.results["misused-merchants"].select("merchant", "use").rows())


def days_between(low, high, count, seed=0):
    return pl.duration(seconds=pl.Series((np.random.default_rng(seed).uniform(low, high, count) * 86_400).astype(int)))


def before_frauds(reports, merchant, amount, share=0.4, days=(0, 5)):
    """Thieves' payments with some of the cards, shortly before their frauds."""
    chosen = reports.sample(fraction=share, seed=0)
    time = pl.col("time") - days_between(*days, chosen.height)
    return chosen.select("card", merchant=pl.lit(merchant), terminal=pl.lit("1"), time=time, amount=float(amount))


def frauds_after(planted, breach, days, seed=0):
    """Reports on the breach's cards, each some days after the card's first visit."""
    there = planted.purchases.filter(pl.col("time").dt.date().is_between(breach.start, breach.end))
    first = there.filter(pl.col("merchant").str.contains(breach.merchant)).group_by("card").agg(pl.min("time"))
    struck = first.sort("card").sample(fraction=breach.rate, seed=seed)
    return struck.with_columns(pl.col("time") + days_between(*days, struck.height, seed))


def with_reports(planted, *more):
    return pl.concat([planted.fraud_reports, *more], how="diagonal").filter(pl.col("time").dt.date() < day(DAYS))


@pytest.mark.parametrize("columns", [("amount",), ()], ids=["with amounts", "without"])
def test_a_testing_merchant_is_no_breach_and_hides_none(columns):
    rows = pl.concat([PLANTED.purchases, before_frauds(PLANTED.fraud_reports, "shop-39", 0.5)])
    outcome = run(rows.select("card", "time", "merchant", "terminal", *columns), PLANTED.fraud_reports["card", "time"])
    assert places(outcome) == PLACES
    assert uses(outcome) == {"shop-39": "testing"}
    assert outcome.summary["delay"]["median_days"] == pytest.approx(14, abs=2)


def test_tested_cards_are_listed_with_the_risk_that_follows():
    tests = before_frauds(QUIET.fraud_reports, "shop-39", 0.5, share=0.8, days=(1, 12))
    tested = run(pl.concat([QUIET.purchases, tests]), QUIET.fraud_reports, until=day(100)).results["tested-cards"]
    is_past = pl.col("time").dt.date() <= day(100)
    waiting = tests.filter(is_past).join(QUIET.fraud_reports.filter(~is_past), on="card", how="semi")
    assert set(waiting["card", "merchant", "time"].rows()) <= set(tested.filter(action="reissue")[:, :3].rows())
    assert tested["risk"].sum() == pytest.approx(waiting.height, rel=0.3)


def test_a_merchant_that_thieves_test_at_for_a_fortnight_is_no_breach():
    in_fortnight = QUIET.fraud_reports.filter(pl.col("time").dt.date().is_between(day(60), day(73)))
    outcome = run(pl.concat([QUIET.purchases, before_frauds(in_fortnight, "charity", 1, 0.9)]), QUIET.fraud_reports)
    assert sure(outcome).is_empty()
    assert uses(outcome)["charity"] == "testing"


def test_a_breach_is_found_where_all_amounts_are_tiny():
    is_car_park = pl.col("merchant") == "shop-25"
    outcome = run(PLANTED.transactions.with_columns(amount=pl.when(is_car_park).then(1.2).otherwise("amount")))
    assert places(outcome) == PLACES
    assert "shop-25" not in uses(outcome)


def test_a_run_of_guessed_numbers_is_testing_before_any_fraud_follows():
    real = (
        QUIET.purchases["card"]
        .unique()
        .sort()
        .filter(~QUIET.purchases["card"].unique().sort().is_in(QUIET.fraud_reports["card"].implode()))[:40]
    )
    guesses = pl.DataFrame({"card": [*real, *(f"guess-{number}" for number in range(200))]}).with_columns(
        merchant=pl.lit("shop-30"),
        terminal=pl.lit("1"),
        time=pl.lit(FIRST_DAY + timedelta(days=DAYS - 1, hours=3)),
        amount=0.1,
        declined=pl.int_range(pl.len()) >= 10,
    )
    outcome = run(pl.concat([QUIET.purchases.with_columns(declined=False), guesses]), QUIET.fraud_reports)
    tested = outcome.results["tested-cards"]
    assert uses(outcome)["shop-30"] == "testing"
    assert set(tested["card"]) == set(real)
    assert set(tested.filter(action="reissue")["card"]) == set(real[:10])


def test_a_declined_payment_exposes_no_card():
    is_declined = pl.col("card").str.ends_with("0") & (pl.col("merchant") == "shop-25")
    results = run(PLANTED.transactions.with_columns(declined=is_declined), until=day(95)).results
    cards = results["cards"].join(results["poc-scores"].filter(merchant="shop-25"), left_on="poc", right_on="rank")
    assert cards.height > 100
    assert not cards["card"].str.ends_with("0").any()


@pytest.mark.parametrize("columns", [("merchant", "amount"), ("merchant",), ("amount",), ()], ids=str)
def test_unmarked_frauds_that_are_reported_by_their_posting_day_are_no_breach(columns):
    posted = pl.col("time").dt.truncate("1d") + pl.duration(days=1 + pl.int_range(pl.len()) % 2)
    rows = PLANTED.transactions.drop("is_fraud").with_columns(pl.col("merchant").replace("cash-out", "shop-08"))
    reports = PLANTED.fraud_reports.with_columns(time=posted, merchant=pl.lit("SHOP 08"))
    outcome = run(rows, reports.select("card", "time", *columns))
    assert places(outcome) == PLACES
    if columns != ("amount",):
        assert uses(outcome) == {"shop-08": "cash_out"}


def late(reports):
    return reports.with_columns(reported_at=pl.col("time") + days_between(5, 40, reports.height))


LATE = plant(cards=10_000, breaches=[*BREACHES[:2], Breach("shop-01", None, 50, 72, 0.3)], mean_delay=25)


def assert_allows_for_the_lag(outcome, today):
    assert outcome.summary["report_lag"] == pytest.approx({"median_days": 22.5, "p90_days": 36.5}, abs=3)
    future = LATE.fraud_reports.filter(pl.col("time").dt.date() > today)
    cards = outcome.results["cards"]
    assert 1 / 1.5 < cards["risk"].sum() / cards.join(future, on="card").height < 1.5


def test_late_reports_are_allowed_for():
    assert_allows_for_the_lag(run(LATE.purchases, late(LATE.fraud_reports), until=day(100)), day(100))


def test_without_reported_at_the_lag_is_learned_from_when_reports_arrived():
    rows = LATE.purchases.with_columns(sent=pl.max_horizontal(pl.col("time").dt.date(), day(80)))
    reports = late(LATE.fraud_reports).with_columns(sent=pl.max_horizontal(pl.col("reported_at").dt.date(), day(80)))
    rows, reports = (table.filter(pl.col("sent") <= day(100)).sort("sent") for table in (rows, reports))
    tables = {"transactions": rows, "fraud_reports": reports}
    parts = tuple(
        (kind, table.filter(sent=day(sent)).height) for sent in range(80, 101) for kind, table in tables.items()
    )
    rows, reports = rows.drop("sent"), reports.drop("sent", "reported_at")

    assert_allows_for_the_lag(run(rows, reports, parts), day(100))
    at_once = (("transactions", rows.height), ("fraud_reports", 100), ("fraud_reports", reports.height - 100))
    assert run(rows, reports, at_once).summary["report_lag"] is None


def test_reports_that_carry_the_date_of_their_batch_are_not_taken_to_be_that_late():
    last_day = FIRST_DAY + timedelta(days=DAYS)
    at_once = run(PLANTED.purchases, PLANTED.fraud_reports.with_columns(reported_at=last_day))
    assert at_once.summary["report_lag"] is None
    assert places(at_once) == PLACES

    history_then_daily = pl.max_horizontal("time", FIRST_DAY + timedelta(days=100))
    outcome = run(PLANTED.purchases, PLANTED.fraud_reports.with_columns(reported_at=history_then_daily))
    assert outcome.summary["report_lag"] == {"median_days": 0, "p90_days": 0}


def test_a_purchase_of_the_frauds_amount_at_another_merchant_is_not_the_fraud():
    """As at cash machines, where all amounts are round."""
    planted = plant(mean_delay=3)
    rows = planted.transactions.drop("is_fraud").with_columns(amount=100.0)
    assert places(run(rows, planted.fraud_reports.with_columns(amount=100.0))) == PLACES


def test_each_breach_has_a_delay_of_its_own():
    same_evening, months = Breach("shop-03", None, 30, 40, 0.2), Breach("shop-10", None, 5, 30, 0.3)
    in_a_wave = Breach("shop-20", None, 50, 70, 0.3)
    wave = frauds_after(QUIET, in_a_wave, (0, 1))
    wave = wave.with_columns(time=FIRST_DAY + days_between(100, 103, wave.height))
    soon = frauds_after(QUIET, same_evening, (0.01, 0.1))
    found = sure(run(QUIET.purchases, with_reports(QUIET, soon, frauds_after(QUIET, months, (60, 100)), wave)))

    rows = found.sort("merchant").to_dicts()
    assert min(each.overlap(row) for each, row in zip((same_evening, months, in_a_wave), rows, strict=True)) > 0.7
    assert [row["median_delay_days"] for row in rows] == pytest.approx([0, 80, 41], rel=0.1)


GROUP_BREACH = Breach("shop-2[0-7]", None, 30, 70, 0.08)
IN_GROUP = pl.col("merchant").str.contains(GROUP_BREACH.merchant)
GROUP_REPORTS = with_reports(QUIET, frauds_after(QUIET, GROUP_BREACH, (5, 40)))


@pytest.mark.parametrize("level", ["chain", "processor"])
def test_a_breach_of_a_chain_or_processor_is_one_row(level):
    group = pl.when(IN_GROUP).then(pl.lit("Acme")).when(pl.col("merchant") < "shop-06").then(pl.lit("Other"))
    (row,) = sure(run(QUIET.purchases.with_columns(group.alias(level)), GROUP_REPORTS)).to_dicts()
    assert (row["level"], row[level], row["merchant"], row["terminal"]) == (level, "Acme", None, None)
    assert GROUP_BREACH.overlap(row | {"merchant": GROUP_BREACH.merchant}) > 0.7


def test_store_numbers_make_a_chain_and_a_skimmer_inside_it_keeps_its_own_row():
    skimmer = Breach("shop-20", None, 45, 50, 0.7)
    rows = QUIET.purchases.with_columns(pl.col("merchant").str.replace(r"shop-2([0-7])", "FRESHCO #10$1"))
    found = sure(run(rows, pl.concat([GROUP_REPORTS, frauds_after(QUIET, skimmer, (2, 9))], how="diagonal")))
    assert sorted(found.select(pl.coalesce("chain", "merchant"), "level").rows()) == [
        ("FRESHCO", "chain"),
        ("FRESHCO #100", "merchant"),
    ]


def test_one_breached_shop_is_not_blamed_on_its_chain():
    chain = pl.when(pl.col("merchant").str.starts_with("shop-2")).then(pl.lit("Acme"))
    assert places(run(PLANTED.transactions.with_columns(chain=chain))) == PLACES


def test_spellings_are_one_place_under_the_commonest():
    row = pl.int_range(pl.len()) % 5
    name = pl.col("merchant")
    spelled = pl.when(row == 0).then(name.str.to_uppercase()).when(row == 1).then(name.str.replace("-", "  ") + ".")
    rows = PLANTED.transactions.with_columns(merchant=spelled.otherwise(name))
    assert run(rows).results["poc-scores"].equals(run(PLANTED.transactions).results["poc-scores"])

    outcome = run(rows, exclude_merchants=["Shop 12", "nowhere"])
    assert places(outcome) == [PLACES[0], PLACES[2]]
    assert outcome.summary["warnings"] == ["In `exclude_merchants`, no merchant of the period matches `nowhere`."]


def test_a_shop_whose_customers_always_meet_more_fraud_is_no_breach():
    risky = QUIET.purchases.filter(pl.col("card").str.ends_with("7"))
    visits = risky.sample(fraction=0.15, seed=0).with_columns(merchant=pl.lit("casino"))
    struck = risky["card"].unique().sort().sample(fraction=0.4, seed=0).to_frame()
    reports = with_reports(QUIET, struck.with_columns(time=FIRST_DAY + days_between(0, DAYS, struck.height)))
    outcome = run(pl.concat([QUIET.purchases, visits]), reports)
    assert sure(outcome).is_empty()
    assert "casino" not in outcome.results["poc-scores"]["merchant"]
    assert uses(outcome)["casino"] == "risky_customers"


def test_frauds_spent_at_the_same_few_places_belong_together():
    rng = np.random.default_rng(0)
    crew = frauds_after(QUIET, Breach("shop-15", None, 40, 60, 0.06), (5, 50))

    def score(crew_merchants):
        usual = QUIET.fraud_reports.with_columns(
            merchant=pl.Series(rng.choice(list("abcdefghij"), QUIET.fraud_reports.height))
        )
        reports = pl.concat(
            [usual, crew.with_columns(merchant=pl.Series(rng.choice(crew_merchants, crew.height)))], how="diagonal"
        )
        return run(QUIET.purchases, reports).results["poc-scores"].filter(merchant="shop-15")["score"].max() or 0

    assert score(list("abcdefghij")) < 0.5 < 0.9 < score(["x", "y"])


def test_a_campaign_that_is_spent_at_a_few_places_raises_no_alarm():
    struck = QUIET.purchases["card"].sample(400, seed=0).unique().sort().to_frame()
    campaign = struck.with_columns(
        time=FIRST_DAY + days_between(70, 74, struck.height), merchant=pl.format("mule {}", pl.int_range(pl.len()) % 3)
    )
    assert sure(run(QUIET.purchases, with_reports(QUIET, campaign))).is_empty()
