"""Each card's first noticed fraud: its cause, where it is spent, and when it is reported."""

from collections.abc import Sequence

import numpy as np
import polars as pl

from benchmarks.draws import Floats, Ints, draw
from benchmarks.mess.breaches import Breach
from benchmarks.mess.decoys import Decoys
from benchmarks.mess.traffic import Traffic
from benchmarks.mess.traits import Mess, random_stream

DAYS_AFTER_THE_END = 60
"""Background fraud goes on, so that a card's risk on the last day can be checked."""
FRAUD_BY_WEEKDAY = np.array([0.7, 0.7, 0.8, 1.0, 1.4, 1.5, 0.9])
CAMPAIGNS, CAMPAIGN_SHARE_OF_BACKGROUND = 3, 0.08
CREW_SHARE, CREW_LOYALTY, CREW_MERCHANTS = 0.5, 0.65, 3
LARGEST_MERCHANTS = 6


def first_frauds(
    traffic: Traffic, breaches: Sequence[Breach], guessed: pl.DataFrame, decoys: Decoys, mess: Mess, seed: int
) -> pl.DataFrame:
    """card, breach, stolen, at, store, loss, posted, reported. `guessed` has the frauds that follow guessing runs."""
    sources = [
        _toward_weekends(traffic, breach.thefts, mess, random_stream(seed, f"weekends {number}")).with_columns(
            breach=pl.lit(number, pl.Int64), gang=pl.lit(f"breach {number}")
        )
        for number, breach in enumerate(breaches)
    ]
    proneness = _proneness(traffic, decoys, mess, random_stream(seed, "proneness"))
    sources += [_background(traffic, proneness, mess, random_stream(seed, "background")), guessed]
    sources += [_campaign(traffic, mess, number, seed) for number in range(CAMPAIGNS if mess.campaigns else 0)]
    attempts = pl.concat([pl.DataFrame(schema={"breach": pl.Int64, "gang": pl.String}), *sources], how="diagonal")
    owner = traffic.cards[attempts["card"]]
    frauds = (
        attempts.filter(pl.col("at").is_between(owner["opens"], owner["closes"]))
        .sort("card", "at", maintain_order=True)
        .unique("card", keep="first", maintain_order=True)
    )
    rng = random_stream(seed, "reports")
    day, n = frauds["at"].to_numpy().astype(int), len(frauds)
    posting, late, prompt = rng.integers(1, 3, n), rng.integers(5, 41, n), rng.integers(3, size=n)
    posted = day + posting * mess.posting_dates
    return frauds.drop("gang").with_columns(
        store=_where_spent(traffic, frauds, decoys, mess, seed),
        loss=(20 + rng.gamma(1.5, 250, n)).round(2),
        posted=posted,
        reported=np.maximum(posted, day + (late if mess.late_reports else prompt)),
    )


def _weekday(traffic: Traffic, day: Ints) -> Ints:
    return (day + traffic.first_day.weekday()) % 7


def _toward_weekends(traffic: Traffic, thefts: pl.DataFrame, mess: Mess, rng: np.random.Generator) -> pl.DataFrame:
    """Thieves who are in no hurry may wait for Friday or Saturday."""
    at = thefts["at"].to_numpy()
    weekday = _weekday(traffic, at.astype(int))
    waits = mess.weekday_fraud & (weekday < 3) & (at - thefts["stolen"].to_numpy() > 3) & (rng.random(len(at)) < 0.3)
    return thefts.with_columns(at=at + waits * (rng.integers(4, 6, len(at)) - weekday))


def _proneness(traffic: Traffic, decoys: Decoys, mess: Mess, rng: np.random.Generator) -> Floats:
    district = traffic.cards["district"].to_numpy()
    weight: Floats = np.sqrt(np.bincount(traffic.purchases["card"], minlength=len(district)) + 1.0)
    if mess.district_fraud:
        weight *= rng.lognormal(0, 0.5, district.max() + 1)[district]
    if mess.risky_customers:
        weight[traffic.purchases.filter(pl.col("store").is_in(decoys.risky.tolist()))["card"].unique().to_numpy()] *= 3
    return weight


def _background(traffic: Traffic, proneness: Floats, mess: Mess, rng: np.random.Generator) -> pl.DataFrame:
    days = np.arange(traffic.days + DAYS_AFTER_THE_END)
    by_day = np.ones(len(days))
    if mess.rising_fraud:
        by_day *= 1 + 1.2 * days / traffic.days
    if mess.weekday_fraud:
        by_day *= FRAUD_BY_WEEKDAY[_weekday(traffic, days)]
    n = round(mess.background * len(proneness) * by_day.sum() / by_day[: traffic.days].sum())
    at = draw(rng, by_day, n) + rng.random(n)
    return pl.DataFrame({"card": draw(rng, proneness, n), "stolen": at - rng.uniform(0, 25, n), "at": at})


def _campaign(traffic: Traffic, mess: Mess, number: int, seed: int) -> pl.DataFrame:
    """Phishing reaches busy and idle cards alike, within a few days."""
    gang = f"campaign {number}"
    rng = random_stream(seed, gang)
    n = round(CAMPAIGN_SHARE_OF_BACKGROUND * mess.background * len(traffic.cards) * rng.uniform(0.5, 2))
    launch = rng.uniform(20, traffic.days - 20)
    at = launch + rng.gamma(2, rng.uniform(0.5, 3), n)
    return pl.DataFrame({"card": rng.integers(len(traffic.cards), size=n), "stolen": launch, "at": at, "gang": gang})


def _where_spent(traffic: Traffic, frauds: pl.DataFrame, decoys: Decoys, mess: Mess, seed: int) -> Ints:
    rng, n = random_stream(seed, "spending"), len(frauds)
    lasting = traffic.lasting_stores("shop", "atm", "web")
    store = decoys.cash_out[draw(rng, 1 / np.arange(2, len(decoys.cash_out) + 2), n)]
    habit, largest = rng.random(n), rng.choice(lasting[:LARGEST_MERCHANTS], n)
    if mess.big_merchant_spending:
        store = np.where(habit < 0.25, largest, store)
    if mess.local_spending:
        visits = traffic.purchases.select("card", "store").filter(pl.col("store").is_in(lasting.tolist()))
        shops = traffic.stores.select("district", store=pl.int_range(pl.len()))[lasting]
        homes = frauds.select("card", district=traffic.cards["district"].gather(frauds["card"]))
        store = np.where(habit > 0.65, _any_store_of(homes, shops, "district", store, rng), store)
        store = np.where(habit > 0.85, _any_store_of(homes, visits, "card", store, rng), store)
    for gang in frauds["gang"].drop_nulls().unique() if mess.crews else ():
        rng = random_stream(seed, f"crew of {gang}")
        if rng.random() < CREW_SHARE:
            haunts = rng.choice(lasting[:600], CREW_MERCHANTS)
            is_loyal = frauds["gang"].eq_missing(gang).to_numpy() & (rng.random(n) < CREW_LOYALTY)
            store = np.where(is_loyal, rng.choice(haunts, n), store)
    return store


def _any_store_of(
    wanted: pl.DataFrame, offered: pl.DataFrame, key: str, otherwise: Ints, rng: np.random.Generator
) -> Ints:
    """For each wanted row, the store of a random offered row with the same key."""
    offered = offered.sort(key, maintain_order=True)
    first, last = (np.searchsorted(offered[key], wanted[key], side) for side in ("left", "right"))
    row = first + (rng.random(len(wanted)) * (last - first)).astype(int)
    return np.where(last > first, offered["store"].to_numpy().take(row, mode="clip"), otherwise)
