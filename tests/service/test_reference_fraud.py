"""What the docs claim of the fraud algorithms, through HTTP, on public data and on simulated data."""

import json
import subprocess
import sys
from datetime import timedelta
from functools import cache

import polars as pl
import pytest


@pytest.fixture(scope="session")
def simulated(tmp_path_factory):
    @cache
    def simulate(scenario, noise=0):
        folder = tmp_path_factory.mktemp(scenario)
        options = ["--scenario", scenario, "--noise", str(noise), "--parquet"]
        subprocess.run([sys.executable, "-m", "benchmarks.simulate_cards", folder, *options], check=True)
        return folder

    return simulate


@pytest.fixture
def accuracy(api, tmp_path):
    def score(job, truth):
        (scores := tmp_path / "scores.csv").write_bytes(api.get(f"{job['links']['poc-scores']}?format=csv").content)
        return json.loads(subprocess.check_output([sys.executable, "-m", "benchmarks.score_pocs", scores, truth]))

    return score


def test_both_fraud_algorithms_find_the_breaches_planted_on_birmingham(api, shared, accuracy):
    folder = shared("data/birmingham")
    dataset = api.upload("transactions", (folder / "purchases.csv").read_bytes())
    api.append(dataset, "fraud-reports", (folder / "fraud_cards.csv").read_bytes())
    radar, scan = api.run("breachradar", dataset, min_fraud_cards=3), api.run("breachscan", dataset)

    assert accuracy(radar, folder / "truth.csv")["average_precision"] >= 0.75
    assert accuracy(scan, folder / "truth.csv")["average_precision"] >= 0.9


@pytest.mark.slow
@pytest.mark.parametrize(("scenario", "radar_target", "scan_target"), [("weeks", 0.9, 0.9), ("field", 0.55, 0.95)])
def test_both_fraud_algorithms_find_simulated_breaches(api, simulated, accuracy, scenario, radar_target, scan_target):
    folder = simulated(scenario)
    dataset = api.upload("transactions", (folder / "transactions.parquet").read_bytes())

    for algorithm, target in (("breachradar", radar_target), ("breachscan", scan_target)):
        assert accuracy(api.run(algorithm, dataset), folder / "truth.csv")["average_precision"] >= target


@pytest.mark.slow
def test_breachscan_saves_more_than_the_papers_rule_amid_other_fraud(api, simulated, accuracy):
    folder = simulated("field", noise=1)
    dataset = api.upload("transactions", (folder / "transactions.parquet").read_bytes())
    first_day = pl.scan_parquet(folder / "transactions.parquet").select(pl.col("time").min().dt.date()).collect().item()
    until = str(first_day + timedelta(weeks=12, days=-1))
    radar = api.run("breachradar", dataset, until=until, reissue_rule="threshold")["summary"]["backtest"]
    scan = api.run("breachscan", dataset, until=until)["summary"]["backtest"]

    assert scan["net_saving"] > max(radar["net_saving"], 0)
    assert accuracy(api.run("breachscan", dataset), folder / "truth.csv")["average_precision"] >= 0.85
