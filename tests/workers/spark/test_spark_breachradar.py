import polars as pl
import pytest

from app.catalog.breachradar import BreachRadarParams
from tests.planted_breaches import day, plant, snapshot
from tests.workers.spark.fake_cluster import FakeCluster, assert_same, stored
from workers.algorithms.progress import unreported
from workers.analyses import breachradar as local
from workers.spark import breachradar

PLANTED = plant(cards=1000, close_cards=False)
ROWS, REPORTS = PLANTED.transactions, PLANTED.fraud_reports
STRANGER = pl.DataFrame({"card": ["never-seen"]})
FEW_CARDS = ROWS.filter(pl.col("card").is_in(REPORTS["card"].head(6).implode()))
DATASETS = {
    "reports": snapshot(PLANTED.purchases, REPORTS),
    "reports and marks": snapshot(ROWS, REPORTS.head(50).with_columns(pl.col("time").dt.offset_by("-3d"))),
    "undated reports": snapshot(PLANTED.purchases, pl.concat([REPORTS.select("card"), STRANGER])),
    "no terminals": snapshot(ROWS.drop("terminal", "amount")),
    "no merchants": snapshot(ROWS.with_columns(terminal=pl.col("merchant") + pl.col("terminal")).drop("merchant")),
    "some merchants unknown": snapshot(ROWS.with_columns(pl.col("merchant").replace("shop-05", None))),
    "steps": snapshot(ROWS.with_columns(pl.col("time").dt.epoch("d").cast(pl.Int64) // 7)),
}


@pytest.fixture
def compare(tmp_path):
    def compare(dataset, cluster=None, exactly=True, **asked):
        dataset = stored(dataset, tmp_path)
        params = BreachRadarParams(**{"min_fraud_cards": 2} | asked).resolve(dataset.facts)
        outcome = breachradar.run_on(cluster or FakeCluster(), dataset, params)
        assert_same(outcome, local.run(dataset, params, unreported), exactly)
        return outcome.summary

    return compare


@pytest.mark.parametrize(
    "asked",
    [
        {},
        {"alpha": 1, "beta": 4, "blame": "merchant", "reissue_rule": "threshold"},
        {"level": "merchant", "bucket": "month"},
        {"bucket": "hour", "min_fraud_cards": 1, "alpha": 2},
        {"lookback_days": 20, "exclude_merchants": ["shop-05", "cash-out"]},
    ],
    ids=str,
)
def test_every_parameter_gives_the_local_result(compare, asked):
    assert compare(snapshot(ROWS), **asked)["pocs"] > 5


@pytest.mark.parametrize("name", DATASETS)
def test_every_kind_of_dataset_gives_the_local_result(compare, name):
    assert compare(DATASETS[name], lookback_days=60, blame="merchant")["pocs"] > 5


@pytest.mark.parametrize(
    ("dataset", "until", "has_backtest"),
    [
        (snapshot(ROWS), 90, True),
        (snapshot(PLANTED.purchases, REPORTS.head(100)), 138, True),
        (snapshot(ROWS), 200, False),
    ],
)
def test_a_period_gives_the_local_result_and_backtest(compare, dataset, until, has_backtest):
    assert bool(compare(dataset, since=day(10), until=day(until))["backtest"]) == has_backtest


@pytest.mark.parametrize(
    ("rows", "asked"),
    [(ROWS, {"min_fraud_cards": 1000}), (ROWS, {"since": day(999)}), (PLANTED.purchases, {}), (ROWS.head(1), {})],
)
def test_finding_nothing_gives_the_local_warning(compare, rows, asked):
    assert compare(snapshot(rows), **asked)["warnings"]


@pytest.mark.parametrize("blame", ["location", "merchant"])
def test_fraud_edges_in_several_partitions_give_the_local_result_to_rounding(compare, blame):
    cluster = FakeCluster(partition_rows=250)
    iterations = compare(snapshot(ROWS), cluster, exactly=False, blame=blame, alpha=1)["iterations"]

    assert iterations < cluster.jobs < iterations + 10
    assert cluster.cache == {}
    assert cluster.still_shared < 5
    assert cluster.fractions == sorted(cluster.fractions)


def test_fraud_edges_that_fit_one_partition_cost_no_job_for_each_iteration(compare):
    cluster = FakeCluster()
    assert compare(snapshot(ROWS), cluster)["iterations"] > 10
    assert cluster.jobs < 10


def test_lost_partitions_are_computed_again_at_any_moment(compare):
    cluster = FakeCluster(partition_rows=10, forgetful=True)
    assert compare(snapshot(FEW_CARDS), cluster, exactly=False, alpha=1e5, min_fraud_cards=1)["pocs"] > 5
