"""The simulated issuer's places and honest purchases."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.random import Generator

from benchmarks.draws import Flags, Ints, zipf

CARDS_PER_REGION, SHOPS_PER_REGION, ATMS_PER_REGION, WEB_SHOPS = 5_000, 400, 20, 300
PLACES_PER_REGION = SHOPS_PER_REGION + ATMS_PER_REGION
CHAINS, PROCESSORS, FAVOURITES = 60, 80, 12
TESTING_SHOPS, RISKY_SHOPS, CASH_OUT_PLACES = 6, 8, 200
NEVER = 10_000


@dataclass(frozen=True)
class World:
    cards: int = 60_000
    days: int = 36 * 7
    noise: float = 3.0
    """Fraud cards that no breach explains, for each that one does."""
    breached: bool = True
    tested: float = 0.3
    unnoticed: float = 0.15
    risky_cards: float = 0.08
    risky_factor: float = 4.0
    campaigns: int = 4
    prompt_reports: float = 0.5
    median_report_lag: float = 14.0
    delay_spread: float = 0.6
    crew_loyalty: float = 0.6

    @property
    def regions(self) -> int:
        return max(1, self.cards // CARDS_PER_REGION)


class Decoys(NamedTuple):
    """Merchants whose cards meet much fraud, although they were not stolen there."""

    cash_out: Ints
    testing: Ints
    risky: Ints


class Market(NamedTuple):
    places: pl.DataFrame
    decoys: Decoys
    is_risky: Flags
    """For each card."""
    purchases: pl.DataFrame


def open_market(rng: Generator, world: World) -> Market:
    places = _open_places(rng, world.regions)
    small_web_shops = rng.choice(np.arange(WEB_SHOPS // 3, WEB_SHOPS), TESTING_SHOPS + RISKY_SHOPS, replace=False)
    testing, risky = np.split(small_web_shops, [TESTING_SHOPS])
    decoys = Decoys(rng.choice(len(places), CASH_OUT_PLACES, replace=False), testing, risky)
    is_risky = rng.random(world.cards) < world.risky_cards
    return Market(places, decoys, is_risky, _buy(rng, world, places, is_risky, risky))


def _open_places(rng: Generator, regions: int) -> pl.DataFrame:
    """Web shops, then each region's shops and ATMs, the busiest first. A shop outside a chain has a processor."""
    rank = np.concatenate([np.arange(WEB_SHOPS), np.tile(np.arange(PLACES_PER_REGION), regions)])
    n = len(rank)
    channel = np.where(np.arange(n) < WEB_SHOPS, "web", np.where(rank < SHOPS_PER_REGION, "shop", "atm"))
    is_shop = channel == "shop"
    in_chain = is_shop & (rng.random(n) < 0.3)
    tills = np.where(is_shop, np.ceil(10 / np.sqrt(rank + 1)), 1).astype(int)
    return pl.DataFrame(
        {
            "merchant": np.arange(n),
            "channel": channel,
            "chain": np.where(in_chain, zipf(rng, CHAINS, n, 0.5), -1),
            "processor": np.where(is_shop & ~in_chain, zipf(rng, PROCESSORS, n, 0.5), -1),
            "tills": tills,
            "first_till": np.cumsum(tills) - tills,
        }
    ).with_columns(pl.col("chain", "processor").replace(-1, None))


def _buy(rng: Generator, world: World, places: pl.DataFrame, is_risky: Flags, risky_shops: Ints) -> pl.DataFrame:
    home = rng.integers(world.regions, size=world.cards)
    favourite = zipf(rng, SHOPS_PER_REGION, (world.cards, FAVOURITES))
    web_share = np.clip(rng.beta(2, 8, world.cards) + 0.25 * is_risky, 0, 0.9)
    card = np.repeat(np.arange(world.cards), rng.poisson(rng.lognormal(3.8, 0.8, world.cards) * world.days / 182) + 1)
    n = len(card)

    region = np.where(rng.random(n) < 0.04, rng.integers(world.regions, size=n), home[card])
    local = np.where(rng.random(n) < 0.6, favourite[card, zipf(rng, FAVOURITES, n)], zipf(rng, SHOPS_PER_REGION, n))
    local = np.where(rng.random(n) < 0.08, SHOPS_PER_REGION + zipf(rng, ATMS_PER_REGION, n), local)
    web = np.where(is_risky[card] & (rng.random(n) < 0.3), rng.choice(risky_shops, n), zipf(rng, WEB_SHOPS, n))
    merchant = np.where(rng.random(n) < web_share[card], web, WEB_SHOPS + region * PLACES_PER_REGION + local)

    busy = 1 + 0.4 * (np.arange(world.days) % 7 >= 4)
    day = rng.choice(world.days, n, p=busy / busy.sum())
    opened = np.where(rng.random(world.cards) < 0.15, rng.integers(world.days, size=world.cards), 0)
    till = (rng.random(n) * places["tills"].to_numpy()[merchant]).astype(int)
    terminal = places["first_till"].to_numpy()[merchant] + till
    rows = {"card": card, "merchant": merchant, "terminal": terminal, "day": day, "amount": rng.lognormal(3.2, 0.9, n)}
    return pl.DataFrame(rows).filter(day >= opened[card])
