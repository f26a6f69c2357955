"""Simulated data for the demo, with the truth that was planted in it."""

from dataclasses import dataclass
from datetime import date, timedelta
from itertools import product

import numpy as np
import polars as pl

FIRST_DAY = date(2025, 3, 3)
DAYS, CARDS, MERCHANTS, TERMINALS_EACH, PURCHASES = 120, 20_000, 300, 3, 500_000
UNEXPLAINED_SHARE, TESTED_SHARE, TEST_LEAD_DAYS, VICTIMS_TO_COME = 0.01, 1 / 3, 5, 60
PEOPLE, CHANCE_MESSAGES, MESSAGE_DAYS = 3_000, 20_000, 29
CHANNELS = ("email", "chat", "phone")
STREETS = "Harbour Mill Station Orchard Bridge Castle Meadow Abbey Quarry Willow Canal Beacon Ferry Linden Priory"
TRADES = (
    "Fuel Grocers Pharmacy Bakery Books Hardware Cafe Cinema Florist Garage "
    "Deli Outfitters Parking Laundry Opticians Cycles Diner Newsagent Toys Wines"
)
CHAIN, TESTING_MERCHANT, CASH_OUT_MERCHANT = "Freshco", "Quick Donate", "Gift Cards Online"
SPECIAL_SHOPS = {number: f"{CHAIN} #{1000 + 13 * number}" for number in range(35, 115, 10)} | {200: TESTING_MERCHANT}
SHOPS = [
    SPECIAL_SHOPS.get(number, f"{STREETS.split()[number % 15]} {TRADES.split()[(number + number // 60) % 20]}")
    for number in range(MERCHANTS)
]
"""Invented names, all different, from the busiest shop down."""


@dataclass(frozen=True)
class Breach:
    merchant: str | None
    terminal: str | None
    start: date
    end: date
    chain: str | None = None
    stolen_share: float = 0.2

    @property
    def merchants(self) -> list[str]:
        return [shop for shop in SHOPS if shop == self.merchant or shop.startswith(f"{self.chain} #")]


@dataclass(frozen=True)
class Group:
    story: str
    sources: range
    targets: range
    days: tuple[int, ...]
    channels: tuple[int, ...]
    density: float
    first_density: float | None = None
    """If given, the density climbs from this on the first day of the data to `density` on the last."""

    @property
    def people(self) -> set[str]:
        return {f"person-{number}" for number in (*self.sources, *self.targets)}


def _day(number: int) -> date:
    return FIRST_DAY + timedelta(number)


BREACHES = (
    Breach(SHOPS[4], "till 2", _day(10), _day(21)),
    Breach(SHOPS[11], "till 1", _day(31), _day(46)),
    Breach(SHOPS[23], "till 3", _day(48), _day(67)),
    Breach(SHOPS[60], None, _day(20), _day(44)),
    Breach(SHOPS[2], "till 1", _day(92), _day(108)),
    Breach(None, None, _day(66), _day(83), chain=CHAIN, stolen_share=0.12),
)
ALL_MONTH = tuple(range(MESSAGE_DAYS))
GROUPS = (
    Group("a team, every Monday", range(25), range(25), ALL_MONTH[::7], (0, 1), 0.8),
    Group("a newsletter, three days running", range(100, 101), range(200, 500), (16, 17, 18), (0,), 0.9),
    Group("buyers and sellers, ever busier", range(600, 608), range(700, 710), ALL_MONTH, (1, 2), 0.9, 0.45),
)
FORUM, FORUM_RANK_PRODUCT = range(1000, 1070), 280
"""A few hubs and a long fringe, for HyCoM-FIT: two members are in touch if their ranks' product is small."""


def transactions(rng: np.random.Generator) -> pl.DataFrame:
    """Honest purchases, and for each card that was stolen at a breach or elsewhere one fraud and perhaps a test."""
    popularity = 1 / (np.arange(MERCHANTS) + 10)
    shop = pl.Series(SHOPS).gather(rng.choice(MERCHANTS, PURCHASES, p=popularity / popularity.sum()))
    honest = pl.select(
        card=pl.Series(rng.integers(CARDS, size=PURCHASES)),
        time=_dates(rng.integers(DAYS, size=PURCHASES)),
        merchant=shop,
        terminal=pl.format("till {}", pl.Series(1 + rng.integers(TERMINALS_EACH, size=PURCHASES))),
        amount=pl.Series(rng.gamma(2, 20, PURCHASES).round(2)),
        declined=pl.Series(rng.random(PURCHASES) < 0.02),
        is_fraud=False,
    )
    stolen = [_stolen_at(breach, honest, rng) for breach in BREACHES]
    # Some frauds are still to come, so that the last days have cards which were only tested so far.
    days = rng.integers(DAYS, size=int(UNEXPLAINED_SHARE * CARDS))
    days = np.append(days, DAYS + rng.integers(TEST_LEAD_DAYS, size=VICTIMS_TO_COME))
    stolen.append(pl.DataFrame({"card": rng.choice(CARDS, len(days), replace=False), "time": _dates(days)}))
    first = pl.concat(stolen).group_by("card").min().sort("card")
    fraud = first.with_columns(
        merchant=pl.lit(CASH_OUT_MERCHANT),
        terminal=pl.lit("web"),
        amount=rng.gamma(4, 100, first.height).round(2),
        declined=False,
        is_fraud=True,
    )
    rows = pl.concat([honest, _tests_before(first, rng), fraud])
    rows = rows.filter(pl.col("time").is_between(FIRST_DAY, _day(DAYS - 1)))
    return rows.with_columns(card=pl.format("card-{}", "card")).sort("time", maintain_order=True)


def late_reports(transactions: pl.DataFrame, rng: np.random.Generator) -> pl.DataFrame:
    """Each fraud as its cardholder reports it, about a week later."""
    frauds = transactions.filter("is_fraud").select("card", "time", "merchant", "amount")
    lag = pl.Series(1 + rng.gamma(2, 3.5, frauds.height).astype(int))
    return frauds.with_columns(reported_at=pl.col("time") + pl.duration(days=pl.lit(lag)))


def _tests_before(frauds: pl.DataFrame, rng: np.random.Generator) -> pl.DataFrame:
    """Tiny payments that nobody reports."""
    tested = frauds.filter(rng.random(frauds.height) < TESTED_SHARE)
    lead = pl.Series(rng.integers(TEST_LEAD_DAYS + 1, size=tested.height))
    return tested.with_columns(
        pl.col("time") - pl.duration(days=pl.lit(lead)),
        merchant=pl.lit(TESTING_MERCHANT),
        terminal=pl.lit("web"),
        amount=rng.uniform(0.1, 2, tested.height).round(2),
        declined=rng.random(tested.height) < 0.4,
        is_fraud=False,
    )


def _stolen_at(breach: Breach, purchases: pl.DataFrame, rng: np.random.Generator) -> pl.DataFrame:
    exposed = purchases.filter(
        pl.col("time").is_between(breach.start, breach.end),
        pl.col("merchant").is_in(breach.merchants),
        ~pl.col("declined"),
    )
    if breach.terminal is not None:
        exposed = exposed.filter(terminal=breach.terminal)
    stolen = exposed.filter(rng.random(exposed.height) < breach.stolen_share)
    delay = pl.Series(1 + rng.gamma(3, 5, stolen.height).astype(int))
    return stolen.select("card", pl.col("time") + pl.duration(days=pl.lit(delay)))


def messages(rng: np.random.Generator) -> pl.DataFrame:
    """Who wrote to whom, on which day and by which channel: the planted groups among chance messages."""
    chance = rng.integers((PEOPLE, PEOPLE, MESSAGE_DAYS, len(CHANNELS)), size=(CHANCE_MESSAGES, 4))
    source, target, day, channel = np.concatenate([chance, _forum(rng), *(_sent_in(each, rng) for each in GROUPS)]).T
    edges = pl.DataFrame(
        {"source": source, "target": target, "time": _dates(day), "label": pl.Series(CHANNELS).gather(channel)}
    )
    return edges.with_columns(pl.format("person-{}", role).alias(role) for role in ("source", "target"))


def _sent_in(group: Group, rng: np.random.Generator) -> np.ndarray:
    cells = np.array(list(product(group.sources, group.targets, group.days, group.channels)))
    density = np.linspace(group.first_density or group.density, group.density, MESSAGE_DAYS)
    sent: np.ndarray = cells[rng.random(len(cells)) < density[cells[:, 2]]]
    return sent


def _forum(rng: np.random.Generator) -> np.ndarray:
    ranked = product(enumerate(FORUM, 1), repeat=2)
    pairs = np.array([(one, other) for (i, one), (j, other) in ranked if i != j and i * j <= FORUM_RANK_PRODUCT])
    pairs = pairs[rng.random(len(pairs)) < 0.75]
    return np.column_stack([pairs, rng.integers((MESSAGE_DAYS, len(CHANNELS)), size=(len(pairs), 2))])


def _dates(days: np.ndarray) -> pl.Series:
    return pl.Series(np.datetime64(FIRST_DAY) + days)
