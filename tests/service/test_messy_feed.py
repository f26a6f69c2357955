"""BreachScan's own findings on a messy feed, as a monitor serves them."""

import polars as pl
import pytest

from app.cli.demo_data import CHAIN, TESTING_MERCHANT
from tests.messy_feed import CHAIN_BREACH, messy_feed, watch

ROWS, REPORTS = messy_feed()
IN_CHAIN = pl.col("merchant").str.to_uppercase().str.starts_with(CHAIN.upper())


@pytest.fixture(scope="module")
def address(api):
    watch(api, "messy", ROWS, REPORTS)
    yield "/v1/monitors/messy"
    api.delete("/v1/monitors/messy")


def test_a_chain_is_one_case_whose_chart_and_cards_cover_all_its_shops(api, address):
    (case,) = api.items(f"{address}/cases", level="chain")
    assert (case["chain"], case["merchant"], case["terminal"], case["processor"]) == (CHAIN, None, None, None)
    assert 8 <= case["median_delay_days"] <= 22
    assert [row for row in api.items(f"{address}/cases") if row["merchant"] in CHAIN_BREACH.merchants] == []

    visits = ROWS.filter(IN_CHAIN, ~pl.col("declined")).with_columns(pl.col("time").cast(pl.String))
    visits = visits.filter(pl.col("time").is_between(pl.lit(case["start"]), pl.lit(case["end"])))
    visits = visits.join(REPORTS.select("card", fraud=pl.col("time").cast(pl.String)), on="card", how="left")
    visits = visits.filter((pl.col("time") < pl.col("fraud")).fill_null(True))
    days = api.read(f"{address}/cases/{case['id']}/activity")["days"]
    charted = {day["time"]: day["cards"] for day in days if case["start"] <= day["time"] <= case["end"]}
    assert charted == dict(visits.group_by("time").agg(pl.col("card").n_unique()).rows())
    assert case["cards"] == pytest.approx(visits["card"].n_unique(), rel=0.01)

    exposed_on = {card["card"]: card["exposed_on"] for card in api.items(f"{address}/cases/{case['id']}/cards")}
    assert exposed_on
    assert exposed_on.items() <= dict(visits.group_by("card").agg(pl.col("time").min()).rows()).items()


def test_the_testing_merchant_is_set_aside_and_its_cards_are_listed(api, address):
    summary = api.read(f"/v1/jobs/{api.read(address)['job']}")["summary"]
    tested = api.items(f"{address}/tested-cards")

    assert [row["merchant"] for row in api.items(f"{address}/misused-merchants", use="testing")] == [TESTING_MERCHANT]
    assert api.items(f"{address}/poc-scores", merchant=TESTING_MERCHANT, min_score=0.5) == []
    assert len(tested) == summary["tested_cards"] > 0
    assert sum(card["action"] == "reissue" for card in tested) == summary["tested_cards_to_reissue"] > 0
    assert [card["risk"] for card in tested] == sorted((card["risk"] for card in tested), reverse=True)
    assert not {card["card"] for card in tested} & set(REPORTS["card"])
    assert api.items(f"{address}/tested-cards", since_version=0) == tested
    assert 5 <= summary["report_lag"]["median_days"] <= 9


def test_a_shops_case_becomes_its_chains_when_the_other_shops_are_sent(api):
    is_held_back = IN_CHAIN & (pl.col("merchant").str.to_uppercase() != CHAIN_BREACH.merchants[0].upper())
    monitor = watch(api, "widening", ROWS.filter(~is_held_back), REPORTS)
    cases = "/v1/monitors/widening/cases"
    (shop,) = (case for case in api.items(cases) if case["merchant"] == CHAIN_BREACH.merchants[0])

    api.append({"id": monitor["dataset"]}, "parts", ROWS.filter(is_held_back))
    assert not api.read("/v1/monitors/widening", wait=60)["stale"]

    assert [(case["id"], len(case["history"])) for case in api.items(cases, level="chain")] == [(shop["id"], 2)]
    api.delete("/v1/monitors/widening")


def test_the_command_line_prints_the_chain_and_points_to_the_other_lists(service, tmp_path):
    ROWS.write_parquet(rows := tmp_path / "rows.parquet")
    REPORTS.write_csv(reports := tmp_path / "reports.csv")
    done = service.command("run", "breachscan", rows, "--fraud-reports", reports)

    assert ["chain", CHAIN] in [line.split()[1:3] for line in done.stdout.splitlines()]
    assert "--result tested-cards" in done.stderr
