"""Where and when cards are stolen, and how long the thieves wait."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import polars as pl

from benchmarks.draws import Floats
from benchmarks.mess.traffic import Traffic
from benchmarks.mess.traits import Mess, random_stream

Level = Literal["terminal", "merchant", "chain", "processor"]
Delay = Literal["lognormal", "gamma", "uniform", "bimodal", "same_evening", "waves"]
PLACE_COLUMNS = {
    "terminal": ("store", "till"),
    "merchant": ("store",),
    "chain": ("chain",),
    "processor": ("processor",),
}
ATTEMPTS_PER_BREACH = 300
BREACHED_STORES_OF_A_CHAIN = 0.75
DAYS_TO_SHOW = 45
"""A breach that ends does so at least this long before the data."""


@dataclass(frozen=True)
class BreachKind:
    """Each breach draws its own value from every range."""

    name: str
    level: Level
    trade: str
    count: int
    days: tuple[int, int]
    exposed_cards: tuple[int, int]
    rate: tuple[float, float]
    typical_delay: tuple[float, float]
    delays: tuple[Delay, ...] = ("gamma", "uniform", "bimodal", "waves")
    running: bool = False


@dataclass(frozen=True)
class Breach:
    kind: BreachKind
    place: dict[str, int | str]
    start: int
    end: int
    delay: Delay
    visits: pl.DataFrame
    """The card and time of each payment that it saw."""
    thefts: pl.DataFrame
    """card, stolen, at: the frauds that follow, unless another comes first."""


def plant_breaches(
    traffic: Traffic, kinds: Sequence[BreachKind], mess: Mess, spared: set[int], seed: int
) -> list[Breach]:
    """No store is breached twice, so the kinds that take many stores should come first."""
    stores = traffic.stores.select("chain", "processor", "trade", store=pl.int_range(pl.len()))
    approved = traffic.purchases.filter(~pl.col("declined")).join(stores, on="store", maintain_order="left")
    breaches: list[Breach] = []
    taken = set(spared)
    for kind in kinds:
        rng = random_stream(seed, kind.name)
        places = _large_enough_places(approved, kind)
        wanted = len(breaches) + kind.count
        for _ in range(ATTEMPTS_PER_BREACH * kind.count if places else 0):
            rows = places[rng.integers(len(places))]
            start, end = _window(kind, traffic.days, kind.running and mess.running_breaches, rng)
            members = rows["store"].unique().sort()
            is_hit = rng.random(len(members)) < BREACHED_STORES_OF_A_CHAIN
            hit = members.filter(is_hit) if kind.level == "chain" and mess.partial_chains else members
            visits = rows.filter(pl.col("at").is_between(start, end + 1, "left"), pl.col("store").is_in(hit.to_list()))
            if not taken.isdisjoint(members) or not _is_plausible(kind, visits):
                continue
            taken.update(members)
            place = {column: rows[column][0] for column in PLACE_COLUMNS[kind.level]}
            visits = visits.select("card", "at").sort("card", "at")
            delay, thefts = _steal(kind, visits, mess, random_stream(seed, f"thefts {len(breaches)}"))
            breaches.append(Breach(kind, place, start, end, delay, visits, thefts))
            if len(breaches) == wanted:
                break
    return breaches


def _large_enough_places(purchases: pl.DataFrame, kind: BreachKind) -> list[pl.DataFrame]:
    place = PLACE_COLUMNS[kind.level]
    rows = purchases.filter(trade=kind.trade).drop_nulls(place)
    rows = rows.filter(pl.col("card").n_unique().over(place) >= 2 * kind.exposed_cards[0])
    return rows.sort(place, maintain_order=True).partition_by(place)


def _window(kind: BreachKind, days: int, is_running: bool, rng: np.random.Generator) -> tuple[int, int]:
    length = int(rng.integers(*kind.days, endpoint=True))
    start = int(rng.integers(7, days - DAYS_TO_SHOW - length))
    return (days - length, days - 1) if is_running else (start, start + length - 1)


def _is_plausible(kind: BreachKind, visits: pl.DataFrame) -> bool:
    fewest, most = kind.exposed_cards
    if not fewest <= visits["card"].n_unique() <= most:
        return False
    # Where one store has most of the cards, nobody could tell its chain's breach from its own.
    at_largest_store = visits.group_by("store").agg(pl.col("card").n_unique())["card"].to_numpy().max()
    return kind.level in ("terminal", "merchant") or at_largest_store <= 0.6 * visits["card"].n_unique()


def _steal(kind: BreachKind, visits: pl.DataFrame, mess: Mess, rng: np.random.Generator) -> tuple[Delay, pl.DataFrame]:
    rate, typical = rng.uniform(*kind.rate), rng.uniform(*kind.typical_delay)
    delay, on_any_visit = kind.delays[rng.integers(len(kind.delays))], rng.random() < 0.6
    delay = delay if mess.varied_delays else "lognormal"
    if mess.repeat_exposure and on_any_visit:
        # Regular customers are then the likelier victims, and the share of all cards stays near `rate`.
        chances, rate = visits, 1 - (1 - rate) ** (visits["card"].n_unique() / len(visits))
    else:
        chances = visits.unique("card", keep="last" if mess.repeat_exposure else "first", maintain_order=True)
    stolen = chances.filter(rng.random(len(chances)) < rate).unique("card", keep="first", maintain_order=True)
    struck = _fraud_times(delay, typical, stolen["at"].to_numpy(), rng)
    return delay, stolen.select("card", stolen="at").with_columns(at=pl.Series(struck, dtype=pl.Float64))


def _fraud_times(delay: Delay, typical: float, stolen: Floats, rng: np.random.Generator) -> Floats:
    n = len(stolen)
    match delay:
        case "lognormal":
            return stolen + rng.lognormal(np.log(typical), 0.5, n)
        case "gamma":
            shape = rng.uniform(1.2, 5)
            return stolen + rng.gamma(shape, typical / shape, n)
        case "uniform":
            return stolen + rng.uniform(0.3 * typical, 1.7 * typical, n)
        case "bimodal":
            # The thieves use some cards themselves, and sell the rest.
            return stolen + rng.gamma(10, np.where(rng.random(n) < 0.4, 0.025, 0.16) * typical)
        case "same_evening":
            return stolen + (1 - stolen % 1) * rng.uniform(0.5, 1, n)
        case "waves":
            # Batches go on sale at intervals. Most cards are in the first one after their theft.
            interval = typical * rng.uniform(0.8, 1.3)
            origin = stolen.min(initial=np.inf) - rng.uniform(0, interval / 2)
            batch = np.ceil((stolen - origin) / interval) + (rng.random(n) < 0.3)
            return np.asarray(origin + batch * interval + rng.exponential(1.5, n))
