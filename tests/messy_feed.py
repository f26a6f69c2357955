"""The demo's simulated feed: unmarked frauds, late reports, a breached chain and a merchant where cards are tested."""

import numpy as np
import polars as pl

from app.cli import demo_data

(CHAIN_BREACH,) = (breach for breach in demo_data.BREACHES if breach.chain)


def messy_feed():
    """The transactions, with every third merchant's name in capitals, and the reports made by their last day."""
    rng = np.random.default_rng(0)
    rows = demo_data.transactions(rng)
    reports = demo_data.late_reports(rows, rng).filter(pl.col("reported_at") <= rows["time"].max())
    name = pl.col("merchant")
    respelled = pl.when(pl.int_range(pl.len()) % 3 == 0).then(name.str.to_uppercase()).otherwise(name)
    return rows.drop("is_fraud").with_columns(merchant=respelled), reports


def watch(api, name, rows, reports, **params):
    dataset = api.upload("transactions", rows, name=name)
    api.append(dataset, "fraud-reports", reports)
    monitor = api.ended(api.post("/v1/monitors", json={"name": name, "dataset": dataset["id"], "params": params}))
    assert monitor["error"] is None
    return monitor
