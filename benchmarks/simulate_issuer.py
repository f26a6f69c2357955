"""Write a card issuer's simulated feed, with the mess that `simulate_cards` leaves out, and the truth beside it.

    python -m benchmarks.simulate_issuer OUT_DIR [--cards 60000] [--noise 3] [--seed 0] [--quiet]

All of it is invented. Writes Parquet to OUT_DIR:

    transactions  card, time, merchant, terminal, chain, processor, channel, amount. No row is marked as fraud
    reports       card, time, merchant, amount, reported_at: the first fraud that was noticed on each card
    breaches      breach, kind, level, merchant, terminal, chain, processor, start, end, exposed_cards, fraud_cards
    exposures     breach, card, day (of its first visit in the window)
    frauds        card, breach (null if none), stolen, day, reported, loss. Includes frauds after the feed ends
    places        merchant, chain, processor, decoy (testing, cash_out, risky or null)

Breaches sit on a terminal, a shop, a web shop, a whole chain or a processor. Each has its own rate and its own delay,
and some are cashed out in one wave. Some crews spend their cards at a few places of their own. Thieves test cards with
tiny payments, some first frauds go unnoticed, reports come late, the customers of some web shops always meet more
fraud, and campaigns strike many cards that share no breach.
"""

import argparse
from pathlib import Path

import numpy as np
import polars as pl
from numpy.random import Generator

from benchmarks.feed_files import Tables, write_tables
from benchmarks.issuer.breaches import Breach, plant
from benchmarks.issuer.frauds import defraud, misuse
from benchmarks.issuer.world import NEVER, Market, World, open_market

__all__ = ["World", "simulate"]

FIRST_DAY = np.datetime64("2025-01-06")
ID_PREFIXES = {"card": "C", "merchant": "M", "terminal": "T", "chain": "CHAIN", "processor": "PROC"}
DAY_COLUMNS = ("day", "stolen", "reported", "reported_at", "start", "end")
BREACH_SCHEMA = {
    **dict.fromkeys(("breach", "merchant", "terminal", "chain", "processor", "start", "end"), pl.Int64),
    **dict.fromkeys(("kind", "level"), pl.String),
    "exposed_cards": pl.Int64,
}


def simulate(world: World, seed: int) -> Tables:
    rng = np.random.default_rng(seed)
    market = open_market(rng, world)
    breaches = plant(rng, world, market) if world.breached else []
    frauds = defraud(rng, world, market, breaches)
    feed = _feed(rng, world, market, frauds)
    reported = frauds.filter(pl.col("reported") < world.days)
    decoys = {merchant: use for use, merchants in market.decoys._asdict().items() for merchant in merchants.tolist()}
    tables = {
        "transactions": feed.join(market.places, on="merchant", maintain_order="left")
        .sort("time", maintain_order=True)
        .select("card", "time", "merchant", "terminal", "chain", "processor", "channel", "amount"),
        "reports": feed.filter("is_reported")
        .join(reported.select("card", reported_at="reported"), on="card")
        .select("card", "time", "merchant", "amount", "reported_at")
        .sort("reported_at", "card"),
        "breaches": _breach_table(breaches, reported),
        "exposures": _exposure_table(breaches),
        "frauds": frauds.drop("merchant"),
        "places": market.places.select(
            "merchant", "chain", "processor", decoy=pl.col("merchant").replace_strict(decoys, default=None)
        ),
    }
    # Merchants are shuffled, so that an id tells nothing.
    merchant_ids = pl.Series(np.random.default_rng(seed).permutation(len(market.places)))
    return {name: _with_ids_and_dates(table, merchant_ids) for name, table in tables.items()}


def _feed(rng: Generator, world: World, market: Market, frauds: pl.DataFrame) -> pl.DataFrame:
    """Thieves' payments, and each card's honest ones until its fraud is reported."""
    closed = np.full(world.cards, NEVER)
    closed[frauds["card"]] = frauds["reported"]
    honest = market.purchases.filter(market.purchases["day"].to_numpy() <= closed[market.purchases["card"]])
    feed = pl.concat([honest.with_columns(is_reported=False), misuse(rng, world, market, frauds)], how="diagonal")
    feed = feed.filter(pl.col("day").is_between(0, world.days - 1))
    seconds = rng.integers(6 * 3600, 23 * 3600, len(feed)).astype("timedelta64[s]")
    time = (FIRST_DAY + feed["day"].to_numpy() + seconds).astype("datetime64[ms]")
    return feed.with_columns(time=time, amount=pl.col("amount").round(2))


def _breach_table(breaches: list[Breach], reported: pl.DataFrame) -> pl.DataFrame:
    rows = [
        {"breach": number, "kind": breach.kind.name, "level": breach.kind.level, **breach.place}
        | {"start": breach.start, "end": breach.end, "exposed_cards": len(breach.cards)}
        for number, breach in enumerate(breaches)
    ]
    counts = reported.group_by("breach").agg(fraud_cards=pl.len())
    table = pl.DataFrame(rows, schema=BREACH_SCHEMA).join(counts, on="breach", how="left", maintain_order="left")
    return table.with_columns(pl.col("fraud_cards").fill_null(0))


def _exposure_table(breaches: list[Breach]) -> pl.DataFrame:
    none = pl.DataFrame(schema=dict.fromkeys(("card", "day", "breach"), pl.Int64))
    each = (
        pl.DataFrame({"card": breach.cards, "day": breach.exposed_on}).with_columns(breach=pl.lit(number, pl.Int64))
        for number, breach in enumerate(breaches)
    )
    return pl.concat([none, *each])


def _with_ids_and_dates(table: pl.DataFrame, merchant_ids: pl.Series) -> pl.DataFrame:
    if "merchant" in table.columns:
        table = table.with_columns(merchant=merchant_ids.gather(table["merchant"]))
    ids = (
        (prefix + pl.col(column).cast(pl.String).str.zfill(7)).alias(column)
        for column, prefix in ID_PREFIXES.items()
        if column in table.columns
    )
    days = pl.col([column for column in DAY_COLUMNS if column in table.columns])
    return table.with_columns(*ids, (days + int(FIRST_DAY.astype(int))).cast(pl.Date))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("out", type=Path)
    parser.add_argument("--cards", type=int, default=World.cards, help="about 75 transactions each")
    parser.add_argument("--noise", type=float, default=World.noise)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--quiet", action="store_true", help="no breach at all")
    args = parser.parse_args()
    write_tables(simulate(World(cards=args.cards, noise=args.noise, breached=not args.quiet), args.seed), args.out)


if __name__ == "__main__":
    main()
