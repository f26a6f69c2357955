import polars as pl
from sqlalchemy.orm import Session

from app.keys import service as keys
from tests.planted_breaches import plant

NUMBER = "4111111111111111"
ROWS = plant().transactions


def exclusions(api, dataset, *names):
    request = {"algorithm": "breachradar", "dataset": dataset["id"], "params": {"exclude_merchants": names}}
    job = api.ended(api.post("/v1/jobs", json=request))
    monitor = api.ended(api.post("/v1/monitors", json=request | {"name": dataset["id"]}))
    assert job["params"]["exclude_merchants"] == monitor["params"]["exclude_merchants"]
    return job["params"]["exclude_merchants"], " ".join(job["summary"]["warnings"])


def with_merchants(*names):
    return pl.concat([ROWS, ROWS.head(len(names)).with_columns(merchant=pl.Series(names))])


def test_an_excluded_merchant_is_masked_as_in_the_dataset(api):
    dataset = api.upload("transactions", with_merchants(f"TRANSFER TO {NUMBER}"))
    names, warnings = exclusions(api, dataset, f"Transfer to {NUMBER}")

    assert (names, "exclude_merchants" in warnings) == (["Transfer to [card]"], False)


def test_an_excluded_id_that_passes_the_check_by_chance_stays(api):
    dataset = api.upload("transactions", with_merchants(*(f"{NUMBER[:-1]}{digit}" for digit in range(10))))
    names, warnings = exclusions(api, dataset, NUMBER)

    assert (names, "exclude_merchants" in warnings) == ([NUMBER], False)


def test_a_new_monitor_is_not_named_after_a_card(api):
    request = {"algorithm": "breachradar", "dataset": api.upload("transactions", ROWS)["id"]}
    refused = api.post("/v1/monitors", json=request | {"name": f"card-{NUMBER}"})

    assert (refused.status_code, refused.json()["parameter"], NUMBER in refused.text) == (422, "name", False)
    assert api.ended(api.post("/v1/monitors", json=request | {"name": "run-20250116093000"}))["error"] is None


def test_the_name_of_a_key_is_masked():
    assert keys.add(Session(), keys.new_secret(), f"for {NUMBER}", "read").name == "for [card]"
