"""The simulated issuer's frauds, from breaches and from nowhere, and the payments that thieves make."""

import numpy as np
import polars as pl
from numpy.random import Generator

from benchmarks.draws import Floats, Ints, zipf
from benchmarks.issuer.breaches import Breach
from benchmarks.issuer.world import NEVER, Market, World

NO_BREACH = -1
PLACES_OF_A_CREW = 4
TEST_AMOUNTS = (0.0, 0.01, 0.5, 1.0, 1.99)


class FirstFrauds:
    """Keeps the earliest fraud to strike each card."""

    def __init__(self, rng: Generator, world: World, market: Market) -> None:
        self._rng, self._world, self._market = rng, world, market
        self.day = np.full(world.cards, NEVER)
        self.stolen = np.zeros(world.cards, int)
        self.breach = np.full(world.cards, NO_BREACH)
        self.merchant = _any_of(rng, market.decoys.cash_out, world.cards)

    def strike(self, cards: Ints, day: Ints, stolen: Ints, breach: int, has_crew: bool) -> None:
        rng, is_first = self._rng, day < self.day[cards]
        cards = cards[is_first]
        self.day[cards], self.stolen[cards], self.breach[cards] = day[is_first], stolen[is_first], breach
        self.merchant[cards] = _any_of(rng, self._market.decoys.cash_out, len(cards))
        if has_crew:
            loyal = cards[rng.random(len(cards)) < self._world.crew_loyalty]
            self.merchant[loyal] = rng.choice(rng.choice(len(self._market.places), PLACES_OF_A_CREW), len(loyal))


def defraud(rng: Generator, world: World, market: Market, breaches: list[Breach]) -> pl.DataFrame:
    """card, breach, stolen, day, reported, merchant, loss."""
    first = FirstFrauds(rng, world, market)
    for number, breach in enumerate(breaches):
        first.strike(breach.cards, breach.struck_on, breach.exposed_on, number, breach.has_crew)
    _strike_unrelated(rng, world, market, first)

    victims = np.flatnonzero(first.day < NEVER)
    n = len(victims)
    late = np.ceil(rng.lognormal(np.log(world.median_report_lag), 0.7, n))
    lag = np.where(rng.random(n) < world.prompt_reports, rng.integers(3, size=n), late).astype(int)
    return pl.DataFrame(
        {
            "card": victims,
            "breach": pl.Series(first.breach[victims]).replace(NO_BREACH, None),
            "stolen": first.stolen[victims],
            "day": first.day[victims],
            "reported": first.day[victims] + lag,
            "merchant": first.merchant[victims],
            "loss": rng.lognormal(5.7, 0.8, n).round(2),
        }
    )


def _strike_unrelated(rng: Generator, world: World, market: Market, first: FirstFrauds) -> None:
    """A steady background, and then campaigns of five days. Both favour busy and risky cards."""
    unrelated = int(world.noise * (first.day < world.days).sum()) if world.breached else int(0.08 * world.cards)
    use = np.bincount(market.purchases["card"], minlength=world.cards)
    weight = use**0.7 * np.where(market.is_risky, world.risky_factor, 1)
    opened = market.purchases.group_by("card").agg(pl.min("day"))
    first_use = np.zeros(world.cards, int)
    first_use[opened["card"]] = opened["day"]
    for is_campaign in [False] + [True] * world.campaigns:
        n = int(unrelated * (0.15 / world.campaigns if is_campaign else 0.85))
        cards = rng.choice(world.cards, n, replace=False, p=weight / weight.sum())
        if is_campaign:
            day = rng.integers(20, world.days - 5) + rng.integers(5, size=n)
        else:
            day = rng.integers(world.days, size=n)
        day = np.where(day > first_use[cards], day, NEVER)
        first.strike(cards, day, day - rng.integers(1, 7, n), NO_BREACH, has_crew=is_campaign)


def misuse(rng: Generator, world: World, market: Market, frauds: pl.DataFrame) -> pl.DataFrame:
    """The frauds that will be reported, which have `is_reported`, then card tests and unnoticed frauds."""
    n, decoys = len(frauds), market.decoys

    def before_fraud(share: float, merchant: Ints, amount: Floats, most_days: int) -> pl.DataFrame:
        day = np.maximum(frauds["day"].to_numpy() - rng.integers(most_days + 1, size=n), frauds["stolen"].to_numpy())
        payments = pl.DataFrame({"card": frauds["card"], "merchant": merchant, "day": day, "amount": amount})
        return payments.filter(rng.random(n) < share)

    tests = before_fraud(world.tested, _any_of(rng, decoys.testing, n), rng.choice(TEST_AMOUNTS, n), 6)
    unnoticed = before_fraud(world.unnoticed, _any_of(rng, decoys.cash_out, n), rng.lognormal(3.8, 0.8, n), 10)
    payments = pl.concat([frauds.select("card", "merchant", "day", amount="loss"), tests, unnoticed])
    terminal = market.places["first_till"].gather(payments["merchant"])
    return payments.with_columns(terminal=terminal, is_reported=pl.int_range(pl.len()) < n)


def _any_of(rng: Generator, merchants: Ints, size: int) -> Ints:
    return merchants[zipf(rng, len(merchants), size)]
