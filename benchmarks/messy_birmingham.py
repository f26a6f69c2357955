"""Plant simulated breaches, fraud and thieves' traffic on Birmingham City Council's real card purchases.

    python -m benchmarks.messy_birmingham OUT_DIR [--seed 0] [--quiet]

The purchases, amounts and merchant names are real. No breach, fraud or test in the output took place. The tables are
those of `simulate_issuer`, with dates for times and no terminal, chain, processor or channel in the transactions.
Merchants have several spellings, so grade with `benchmarks.score_names`.
"""

import argparse
from dataclasses import replace
from functools import cache
from pathlib import Path

import polars as pl

from benchmarks.feed_files import Tables, write_tables
from benchmarks.harness import shared_path
from benchmarks.mess.breaches import BreachKind
from benchmarks.mess.tables import plant
from benchmarks.mess.traffic import NEVER, Traffic
from benchmarks.mess.traits import Mess
from benchmarks.score_names import folded

MESS = Mess(background=0.1)
KINDS = (
    # Name, level, trade, count; then the ranges of days, exposed cards, rate and typical delay.
    BreachKind("chain", "chain", "shop", 2, (40, 90), (30, 120), (0.4, 0.7), (10, 40)),
    BreachKind("merchant", "merchant", "web", 7, (10, 75), (25, 100), (0.35, 0.7), (4, 45)),
)
STEM_AND_STORE_NUMBER = r"^([a-z].*?)[ -]+\d{2,5}$"
FEWEST_STORES_OF_A_CHAIN = 4
DAYS_VALID_AFTER_LAST_USE = 120


def simulate(mess: Mess = MESS, seed: int = 0) -> Tables:
    tables = plant(_real_traffic(), KINDS, mess, seed)
    tables["transactions"] = tables["transactions"].select(
        "card", pl.col("time").dt.date(), "merchant", "amount", "declined"
    )
    tables["reports"] = tables["reports"].with_columns(pl.col("time").cast(pl.Date))
    return tables


@cache
def _real_traffic() -> Traffic:
    rows = pl.read_csv(shared_path("data/birmingham/purchases.csv"), try_parse_dates=True).select(
        date="TRANS DATE", number="CARD NUMBER", spelling="MERCHANT NAME", amount="ORIGINAL GROSS AMT"
    )
    purchases = rows.with_columns(
        card=pl.col("number").rank("dense").cast(pl.Int64) - 1,
        store=folded(pl.col("spelling")).rank("dense").cast(pl.Int64) - 1,
        till=pl.lit(0, pl.Int64),
        at=(pl.col("date") - pl.col("date").min()).dt.total_days() + 0.5,
        declined=False,
    )
    cards = purchases.group_by("card").agg(
        name=pl.first("number"), district=0, opens=pl.min("at"), closes=pl.max("at") + DAYS_VALID_AFTER_LAST_USE
    )
    first_day, last_day = rows["date"].sort().gather([0, -1])
    return Traffic(
        first_day,
        (last_day - first_day).days + 1,
        cards.sort("card"),
        _stores(purchases),
        purchases.drop("date", "number"),
    )


def _stores(purchases: pl.DataFrame) -> pl.DataFrame:
    """The data does not say who trades on the web, so every merchant outside a chain is taken to."""
    stores = purchases.group_by("store").agg(name=pl.col("spelling").mode().min()).sort("store")
    stores = stores.with_columns(stem=pl.col("name").str.extract(STEM_AND_STORE_NUMBER))
    stores = stores.with_columns(key=folded(pl.col("stem")))
    in_chain = pl.col("stem").is_not_null() & (pl.len().over("key") >= FEWEST_STORES_OF_A_CHAIN)
    return stores.select(
        "name",
        chain=pl.when(in_chain).then(pl.col("stem").mode().min().over("key")),
        processor=pl.lit(None, pl.String),
        trade=pl.when(in_chain).then(pl.lit("shop")).otherwise(pl.lit("web")),
        # Thieves near home use the few hundred merchants that are well known, not the thousands seen once.
        district=pl.when(purchases.group_by("store").len().sort("store")["len"] >= 30).then(0).otherwise(-1),
        opens=0.0,
        closes=NEVER,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("out", type=Path)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--quiet", action="store_true", help="no breach at all")
    args = parser.parse_args()
    write_tables(simulate(replace(MESS, breached=not args.quiet), args.seed), args.out)


if __name__ == "__main__":
    main()
