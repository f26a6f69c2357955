"""The simulated issuer's breaches, each with its own rate and delay."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from statistics import mean

import numpy as np
import polars as pl
from numpy.random import Generator

from benchmarks.draws import Ints
from benchmarks.issuer.world import NEVER, Market, World


@dataclass(frozen=True)
class Kind:
    name: str
    level: str
    channel: str
    per_100k_cards: float
    days: tuple[int, int]
    rate: tuple[float, float]
    median_delay: tuple[float, float]
    wave: float
    """The chance that its cards are cashed out together, after it ends."""
    crew: float
    """The chance that its cards are mostly spent at a few places of its own."""


# No merchant is breached twice, so the kinds that take many come first.
KINDS = (
    Kind("processor", "processor", "shop", 5, (28, 70), (0.03, 0.08), (20, 50), wave=0.2, crew=0.2),
    Kind("chain", "chain", "shop", 5, (28, 70), (0.03, 0.08), (25, 60), wave=0.2, crew=0.2),
    Kind("web_skimmer", "merchant", "web", 14, (14, 60), (0.04, 0.2), (7, 45), wave=0.1, crew=0.2),
    Kind("shop_malware", "merchant", "shop", 20, (21, 60), (0.05, 0.2), (20, 60), wave=0.2, crew=0.3),
    Kind("till_skimmer", "terminal", "shop", 35, (7, 28), (0.08, 0.3), (8, 35), wave=0.2, crew=0.6),
    Kind("atm_skimmer", "terminal", "atm", 25, (3, 12), (0.15, 0.45), (2, 8), wave=0.6, crew=0.9),
)


@dataclass(frozen=True)
class Breach:
    kind: Kind
    place: dict[str, int]
    start: int
    end: int
    cards: Ints
    exposed_on: Ints
    struck_on: Ints
    """For each card, the day of the fraud that would follow, or `NEVER`."""
    has_crew: bool


def plant(rng: Generator, world: World, market: Market) -> list[Breach]:
    visits = market.purchases.join(market.places, on="merchant", maintain_order="left")
    taken = {*market.decoys.testing.tolist(), *market.decoys.risky.tolist()}
    breaches: list[Breach] = []
    for kind in KINDS:
        wanted = max(1, round(kind.per_100k_cards * world.cards / 100_000))
        breaches += islice(_breaches_of_kind(rng, world, kind, visits, taken), wanted)
    return breaches


def _breaches_of_kind(
    rng: Generator, world: World, kind: Kind, visits: pl.DataFrame, taken: set[int]
) -> Iterator[Breach]:
    """Adds the merchants of each to `taken`."""
    visits = visits.filter(channel=kind.channel).drop_nulls(kind.level)
    is_wide = kind.level in ("chain", "processor")
    fewest, most = (0.003 * world.cards, 0.12 * world.cards) if is_wide else (60, 0.05 * world.cards)
    sizes = visits[kind.level].value_counts().sort(kind.level)
    likely = sizes.filter((pl.col("count") * mean(kind.days) / world.days).is_between(fewest / 2, most * 2))
    for place in rng.permutation(likely[kind.level].to_numpy()):
        length = int(rng.integers(*kind.days, endpoint=True))
        start = int(rng.integers(14, world.days - 50 - length))
        end = start + length - 1
        there = visits.filter(pl.col(kind.level) == place)
        merchants = set(there["merchant"].unique())
        seen = there.filter(pl.col("day").is_between(start, end)).group_by("card").agg(pl.min("day")).sort("card")
        if merchants & taken or not fewest <= len(seen) <= most:
            continue
        taken |= merchants
        names = ("merchant", "terminal") if kind.level == "terminal" else (kind.level,)
        cards, exposed_on = seen["card"].to_numpy(), seen["day"].to_numpy()
        struck_on = _fraud_days(rng, world, kind, exposed_on, end)
        has_crew = rng.random() < kind.crew
        yield Breach(kind, {name: there[name][0] for name in names}, start, end, cards, exposed_on, struck_on, has_crew)


def _fraud_days(rng: Generator, world: World, kind: Kind, exposed_on: Ints, end: int) -> Ints:
    n, delay = len(exposed_on), rng.uniform(*kind.median_delay)
    if rng.random() < kind.wave:
        day = end + 1 + int(delay / 2) + np.ceil(rng.exponential(1 + delay / 6, n))
    else:
        day = exposed_on + np.ceil(rng.lognormal(np.log(delay), world.delay_spread, n))
    return np.where(rng.random(n) < rng.uniform(*kind.rate), day, NEVER).astype(int)
