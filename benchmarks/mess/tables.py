"""Plants everything, and writes it down in the tables that `simulate_issuer` gives and `score_issuer` reads."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from benchmarks.mess.breaches import Breach, BreachKind, plant_breaches
from benchmarks.mess.decoys import Decoys
from benchmarks.mess.frauds import first_frauds
from benchmarks.mess.thieves import guessing_runs, misuse
from benchmarks.mess.traffic import NEVER, Traffic
from benchmarks.mess.traits import Mess, random_stream

MILLISECONDS_PER_DAY = 86_400_000
STORES_WITH_VARIANTS = 0.35
BREACH_SCHEMA = {
    **dict.fromkeys(("breach", "store", "till", "start", "end"), pl.Int64),
    **dict.fromkeys(("kind", "level", "delay", "chain", "processor"), pl.String),
}


def plant(traffic: Traffic, kinds: Sequence[BreachKind], mess: Mess, seed: int) -> dict[str, pl.DataFrame]:
    decoys = Decoys.choose(traffic, random_stream(seed, "decoys"))
    breaches = plant_breaches(traffic, kinds if mess.breached else (), mess, decoys.never_breached, seed)
    guesses, guessed = guessing_runs(traffic, decoys, mess, seed)
    frauds = first_frauds(traffic, breaches, guessed, decoys, mess, seed)
    payments = pl.concat([traffic.purchases, guesses, *misuse(traffic, frauds, decoys, mess, seed)], how="diagonal")
    payments = _until_blocked(payments, frauds).filter(pl.col("at").is_between(0, traffic.days, "left"))
    reported = frauds.filter(pl.col("reported") < traffic.days)
    exposures = _exposures(breaches, frauds)
    decoy = pl.int_range(pl.len()).replace_strict(decoys.labels(), default=None)
    return {
        "transactions": _transactions(traffic, payments, mess, random_stream(seed, "spellings")),
        "reports": _reports(traffic, reported, mess),
        "breaches": _breaches(traffic, breaches, exposures, reported),
        "exposures": exposures.select(_card(traffic), _date(traffic, "at").alias("day"), "breach"),
        "frauds": frauds.select(
            _card(traffic),
            "breach",
            _date(traffic, "stolen"),
            _date(traffic, "at").alias("day"),
            _date(traffic, "reported"),
            "loss",
        ),
        "places": traffic.stores.select(pl.col("name").alias("merchant"), "chain", "processor", decoy=decoy),
    }


def _until_blocked(rows: pl.DataFrame, frauds: pl.DataFrame) -> pl.DataFrame:
    """A card stays in use until the end of the day on which its fraud is reported."""
    blocked = pl.col("card").replace_strict(frauds["card"], frauds["reported"] + 1.0, default=NEVER)
    return rows.filter(pl.col("at") < blocked)


def _transactions(traffic: Traffic, payments: pl.DataFrame, mess: Mess, rng: np.random.Generator) -> pl.DataFrame:
    payments = payments.sort("at", maintain_order=True).with_columns(pl.col("till").fill_null(0))
    name = _of_store(traffic, "name")
    name = pl.coalesce("spelling", name) if "spelling" in payments.columns else name
    if mess.spelling_variants:
        name = _respelt(name, payments, traffic, rng)
    return payments.select(
        _card(traffic),
        time=_time(traffic, pl.col("at")),
        merchant=name,
        terminal=_terminal(),
        chain=_of_store(traffic, "chain"),
        processor=_of_store(traffic, "processor"),
        channel=_of_store(traffic, "trade").replace("fares", "shop"),
        amount=pl.col("amount").round(2),
        declined="declined",
    )


def _respelt(name: pl.Expr, payments: pl.DataFrame, traffic: Traffic, rng: np.random.Generator) -> pl.Expr:
    """Some stores have a second spelling: either now and then, or always from the day that their system changed."""
    n, store = len(traffic.stores), payments["store"].to_numpy()
    has_variant, style = rng.random(n) < STORES_WITH_VARIANTS, rng.integers(4, size=n)
    changed_on = np.where(rng.random(n) < 0.4, rng.uniform(0, traffic.days, n), NEVER)
    now_and_then = (changed_on[store] == NEVER) & (rng.random(len(store)) < 0.3)
    is_variant = has_variant[store] & (now_and_then | (payments["at"].to_numpy() > changed_on[store]))
    variants = (
        name.str.to_titlecase(),
        name.str.replace_all(" ", "  "),
        name.str.replace_all("[#'.]", "").str.to_lowercase(),
        name.str.replace(" ", "-").str.to_uppercase() + ".",
    )
    chosen = (pl.when(pl.Series(is_variant & (style[store] == k))).then(each) for k, each in enumerate(variants))
    return pl.coalesce(*chosen, name)


def _reports(traffic: Traffic, reported: pl.DataFrame, mess: Mess) -> pl.DataFrame:
    with_clock = _time(traffic, pl.col("posted") + pl.col("at") % 1)
    return reported.select(
        _card(traffic),
        time=_date(traffic, "posted") if mess.reports_without_clock else with_clock,
        merchant=_of_store(traffic, "name"),
        amount="loss",
        reported_at=_date(traffic, "reported"),
    ).sort("reported_at", "card")


def _exposures(breaches: Sequence[Breach], frauds: pl.DataFrame) -> pl.DataFrame:
    """Each card's first visit in each window."""
    none = pl.DataFrame(schema={"card": pl.Int64, "at": pl.Float64, "breach": pl.Int64})
    visits = (breach.visits.with_columns(breach=pl.lit(n, pl.Int64)) for n, breach in enumerate(breaches))
    first = pl.concat([none, *visits]).unique(["breach", "card"], keep="first", maintain_order=True)
    return _until_blocked(first, frauds)


def _breaches(
    traffic: Traffic, breaches: Sequence[Breach], exposures: pl.DataFrame, reported: pl.DataFrame
) -> pl.DataFrame:
    rows = [
        {"breach": n, "kind": b.kind.name, "level": b.kind.level, "delay": b.delay, "start": b.start, "end": b.end}
        | b.place
        for n, b in enumerate(breaches)
    ]

    def count_in(table: pl.DataFrame) -> pl.Series:
        return pl.Series(np.bincount(table["breach"].drop_nulls(), minlength=len(breaches)))

    return pl.DataFrame(rows, schema=BREACH_SCHEMA).select(
        "breach",
        "kind",
        "level",
        _of_store(traffic, "name").alias("merchant"),
        _terminal().alias("terminal"),
        "chain",
        "processor",
        _date(traffic, "start"),
        _date(traffic, "end"),
        "delay",
        exposed_cards=count_in(exposures),
        fraud_cards=count_in(reported),
    )


def _card(traffic: Traffic) -> pl.Expr:
    known = pl.lit(traffic.cards["name"]).gather(pl.col("card").clip(upper_bound=len(traffic.cards) - 1))
    return pl.when(pl.col("card") < len(traffic.cards)).then(known).otherwise(pl.format("K{}", "card")).alias("card")


def _of_store(traffic: Traffic, column: str) -> pl.Expr:
    return pl.lit(traffic.stores[column]).gather(pl.col("store"))


def _terminal() -> pl.Expr:
    return pl.format("T{}", pl.col("store") * 10 + pl.col("till") + 100_000)


def _date(traffic: Traffic, column: str) -> pl.Expr:
    return (pl.lit(traffic.first_day) + pl.duration(days=pl.col(column).floor().cast(pl.Int64))).alias(column)


def _time(traffic: Traffic, days: pl.Expr) -> pl.Expr:
    milliseconds = (days * MILLISECONDS_PER_DAY).cast(pl.Int64) // 1000 * 1000
    return pl.lit(traffic.first_day).cast(pl.Datetime("ms")) + pl.duration(milliseconds=milliseconds, time_unit="ms")
