"""What holds for both BreachRadar and BreachScan: the lists, reissuing, the backtest and awkward data."""

import json
from datetime import timedelta
from functools import partial

import numba
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.catalog.breachradar import BreachRadarParams
from app.catalog.breachscan import BreachScanParams
from app.catalog.shared.fraud import FRAUD_RESULTS
from tests.planted_breaches import FIRST_DAY, day, plant, snapshot
from workers.algorithms.progress import unreported
from workers.analyses import breachradar, breachscan
from workers.analyses.contract import resolve_and_run
from workers.analyses.fraud import purchases

PLANTED = plant()
UNTIL = day(85)
IS_PAST = pl.col("time").dt.date() <= UNTIL


@pytest.fixture(scope="module", params=["breachradar", "breachscan"])
def run(request):
    analysis, model = {
        "breachradar": (breachradar, partial(BreachRadarParams, min_fraud_cards=2)),
        "breachscan": (breachscan, BreachScanParams),
    }[request.param]

    def run(rows=PLANTED.transactions, reports=None, progress=unreported, **params):
        return resolve_and_run(analysis.run, snapshot(rows, reports), model(**params), progress)

    return run


def assert_same_lists(one, other):
    assert one.results["poc-scores"].height
    for name, table in one.results.items():
        assert table.equals(other.results[name]), name


def assert_well_formed(outcome):
    json.dumps(outcome.summary, allow_nan=False)
    pocs, cards, blames = (outcome.results[result.name] for result in FRAUD_RESULTS)
    for result, table in zip(FRAUD_RESULTS, (pocs, cards, blames), strict=True):
        assert set(table.columns) <= set(result.table.columns.keys())
    assert pocs["rank"].to_list() == list(range(1, pocs.height + 1))
    assert pocs["score"].is_sorted(descending=True)
    assert cards["risk"].is_sorted(descending=True)
    assert all(column.is_between(0, 1).all() for column in (pocs["score"], cards["risk"], blames["blame"]))
    assert (pocs["start"] <= pocs["end"]).all()
    assert (pocs["fraud_cards"] <= pocs["cards"]).all()
    assert {*cards["poc"], *blames["poc"]} <= set(pocs["rank"])
    assert cards["card"].is_unique().all()
    assert not set(cards["card"]) & set(blames["card"])


def test_cards_at_risk_were_at_their_poc_and_have_had_no_fraud(run):
    outcome = run()
    assert_well_formed(outcome)
    cards, pocs = outcome.results["cards"], outcome.results["poc-scores"]
    visits = cards.join(pocs, left_on="poc", right_on="rank").join(PLANTED.purchases, on=["card", "merchant"])
    there = visits.filter(
        pl.col("time").dt.date().is_between("start", "end"),
        (pl.col("terminal") == pl.col("terminal_right")).fill_null(True),
    )
    assert set(there["card"]) == set(cards["card"]) != set()
    assert not set(cards["card"]) & set(PLANTED.fraud_reports["card"])


def test_reports_stand_in_for_marked_rows_however_often_they_are_sent(run):
    reported = run(PLANTED.purchases, pl.concat([PLANTED.fraud_reports] * 2))
    assert_same_lists(reported, run())
    assert reported.summary["loss_per_fraud"] == pytest.approx(PLANTED.fraud_reports["amount"].mean(), abs=0.01)


def test_neither_row_order_nor_batches_nor_threads_matter(run, monkeypatch):
    monkeypatch.setattr("workers.algorithms.breachscan.screening.SITES_PER_TASK", 10)
    monkeypatch.setattr(numba.config, "NUMBA_NUM_THREADS", 1)
    in_order = run()
    monkeypatch.setattr(numba.config, "NUMBA_NUM_THREADS", 2)
    monkeypatch.setattr(purchases, "BATCH_ROWS", 7000)
    assert_same_lists(run(PLANTED.transactions.sample(fraction=1, shuffle=True, seed=1)), in_order)


def test_a_card_is_reissued_when_its_expected_loss_exceeds_the_cost(run):
    outcome = run(PLANTED.transactions.drop("amount"), until=UNTIL, fraud_loss=200, reissue_cost=8)
    cards = outcome.results["cards"]
    assert set(cards["action"]) == {"reissue", "monitor"}
    assert ((cards["action"] == "reissue") == (cards["risk"] * 200 > 8)).all()


def test_the_papers_rule_reissues_every_card_at_a_location_above_a_tenth(run):
    results = run(reissue_rule="threshold").results
    visits = results["poc-scores"].filter(pl.col("score") > 0.1).join(PLANTED.purchases, on="merchant")
    there = visits.filter(
        pl.col("time").dt.date().is_between("start", "end"),
        (pl.col("terminal") == pl.col("terminal_right")).fill_null(True),
    )
    reissued = set(results["cards"].filter(action="reissue")["card"])
    assert reissued == set(there["card"]) - set(PLANTED.fraud_reports["card"]) != set()


def test_the_backtest_sets_later_fraud_against_the_cost(run):
    outcome = run(until=UNTIL, reissue_cost=7)
    reissued = outcome.results["cards"].filter(action="reissue")
    prevented = PLANTED.fraud_reports.filter(~IS_PAST).join(reissued, on="card")["amount"]
    assert len(prevented) > 10
    assert outcome.summary["backtest"] == pytest.approx(
        {
            "cards_reissued": reissued.height,
            "later_fraud_cards": len(prevented),
            "fraud_prevented": prevented.sum(),
            "cost": 7 * reissued.height,
            "net_saving": prevented.sum() - 7 * reissued.height,
        }
    )


def test_nothing_that_happened_or_was_reported_after_until_reaches_the_scores(run):
    marked = pl.col("card").str.ends_with("0")
    rows = PLANTED.transactions.filter(marked | ~pl.col("is_fraud"))
    reports = PLANTED.fraud_reports.filter(~marked).with_columns(reported_at=pl.col("time") + timedelta(days=6))
    whole = run(rows, reports, until=UNTIL)
    cut = run(rows.filter(IS_PAST), reports.filter(pl.col("reported_at").dt.date() <= UNTIL), until=UNTIL)
    assert_same_lists(whole, cut)
    assert whole.summary["backtest"] is not None
    assert cut.summary["backtest"] is None


def test_since_and_exclusions_leave_purchases_out(run):
    pocs = run(since=day(35), exclude_merchants=["shop-12"]).results["poc-scores"]
    assert pocs["start"].min() >= day(35)
    assert pocs["merchant"][0] == "shop-25"
    assert "shop-12" not in pocs["merchant"]


def test_time_may_be_counted_in_steps(run):
    rows = PLANTED.transactions.with_columns((pl.col("time") - FIRST_DAY).dt.total_days())
    best = run(rows, until=40).results["poc-scores"].row(0, named=True)
    assert (best["merchant"], best["terminal"]) == ("shop-05", "2")
    assert 13 <= best["start"] <= best["end"] <= 28


@pytest.mark.parametrize(
    ("rows", "reports", "warning"),
    [
        (PLANTED.purchases, None, "No fraud card is known"),
        (PLANTED.purchases.clear(), PLANTED.fraud_reports, "No purchase"),
        (PLANTED.purchases, PLANTED.fraud_reports.with_columns(pl.col("card") + "x"), "spell cards alike"),
    ],
    ids=["no fraud", "no purchases", "unmatched reports"],
)
def test_nothing_to_find_gives_empty_lists_and_the_reason(run, rows, reports, warning):
    outcome = run(rows, reports)
    assert_well_formed(outcome)
    assert all(table.is_empty() for table in outcome.results.values())
    assert warning in outcome.summary["warnings"][0]


CARD, STEP = st.sampled_from("abcde"), st.sampled_from([-3, 0, 1, 2, 3, 9, 500, 10**12])


@given(
    st.lists(st.tuples(CARD, st.sampled_from(["m", "n", None]), st.sampled_from("12"), STEP), min_size=1, max_size=25),
    st.lists(st.tuples(CARD, st.none() | STEP), min_size=1, max_size=5),
)
def test_any_tiny_dataset_gives_well_formed_lists(run, rows, reports):
    ids = dict.fromkeys(["card", "merchant", "terminal"], pl.String)
    rows = pl.DataFrame(rows, ids | {"time": pl.Int64}, orient="row")
    assert_well_formed(run(rows, pl.DataFrame(reports, {"card": pl.String, "time": pl.Int64}, orient="row")))


NAME, AMOUNT = st.sampled_from(["m 1", "M-1", "m 2", None]), st.sampled_from([None, -5.0, 0.0, 0.1, 30.0, 30.0])


@given(
    st.lists(st.tuples(CARD, NAME, NAME, NAME, NAME, STEP, AMOUNT, st.none() | st.booleans()), min_size=1, max_size=25),
    st.lists(st.tuples(CARD, st.none() | STEP, NAME, AMOUNT, st.none() | STEP), max_size=8),
)
def test_any_tiny_feed_with_every_role_gives_well_formed_lists(run, rows, reports):
    ids = dict.fromkeys(["card", "merchant", "chain", "processor", "channel"], pl.String)
    rows = pl.DataFrame(rows, ids | {"time": pl.Int64, "amount": pl.Float64, "declined": pl.Boolean}, orient="row")
    columns = {"card": pl.String, "time": pl.Int64, "merchant": pl.String, "amount": pl.Float64}
    reports = pl.DataFrame(reports, columns | {"reported_at": pl.Int64}, orient="row")
    assert_well_formed(run(rows.with_columns(terminal=pl.lit("1")), reports))


def test_progress_rises_in_small_steps_and_can_stop_the_work(run):
    fractions = []
    run(progress=lambda fraction, phase: fractions.append(fraction))
    assert len(fractions) > 20
    assert fractions == pytest.approx(sorted(fractions))
    assert 0 <= fractions[0] < 0.9 < fractions[-1] <= 1

    def cancel_halfway(fraction, phase):
        if fraction > 0.5:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        run(progress=cancel_halfway)
