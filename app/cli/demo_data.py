"""Simulated data for the demo, with the truth that was planted in it."""

from dataclasses import dataclass
from datetime import date, timedelta
from itertools import product

import numpy as np
import polars as pl

FIRST_DAY = date(2025, 3, 3)
DAYS, CARDS, MERCHANTS, TERMINALS_EACH, PURCHASES = 120, 20_000, 300, 3, 500_000
STOLEN_SHARE, UNEXPLAINED_SHARE = 0.2, 0.01
PEOPLE, CHANCE_MESSAGES, MESSAGE_DAYS = 3_000, 20_000, 28


@dataclass(frozen=True)
class Breach:
    merchant: str
    terminal: str | None
    start: date
    end: date


@dataclass(frozen=True)
class Group:
    story: str
    sources: range
    targets: range
    days: tuple[int, ...]
    density: float

    @property
    def people(self) -> set[str]:
        return {f"person-{number}" for number in (*self.sources, *self.targets)}


def _day(number: int) -> date:
    return FIRST_DAY + timedelta(number)


BREACHES = (
    Breach("shop-4", "shop-4/till-1", _day(10), _day(21)),
    Breach("shop-11", "shop-11/till-0", _day(31), _day(46)),
    Breach("shop-23", "shop-23/till-2", _day(48), _day(67)),
    Breach("shop-60", None, _day(20), _day(44)),
    Breach("shop-2", "shop-2/till-0", _day(70), _day(76)),
)
GROUPS = (
    Group("a team, every Monday", range(25), range(25), (0, 7, 14, 21), 0.8),
    Group("a newsletter, three days running", range(100, 101), range(200, 500), (9, 10, 11), 0.9),
    Group("buyers and sellers, all month", range(600, 606), range(700, 708), tuple(range(MESSAGE_DAYS)), 0.7),
)


def transactions(rng: np.random.Generator) -> pl.DataFrame:
    """Honest purchases, and one fraudulent one for each card that was stolen at a breach or elsewhere."""
    popularity = 1 / (np.arange(MERCHANTS) + 10)
    shop = pl.format("shop-{}", pl.Series(rng.choice(MERCHANTS, PURCHASES, p=popularity / popularity.sum())))
    honest = pl.select(
        card=pl.Series(rng.integers(CARDS, size=PURCHASES)),
        time=_dates(rng.integers(DAYS, size=PURCHASES)),
        merchant=shop,
        terminal=pl.format("{}/till-{}", shop, pl.Series(rng.integers(TERMINALS_EACH, size=PURCHASES))),
        amount=pl.Series(rng.gamma(2, 20, PURCHASES).round(2)),
        is_fraud=False,
    )
    stolen = [_stolen_at(breach, honest, rng) for breach in BREACHES]
    elsewhere = rng.choice(CARDS, int(UNEXPLAINED_SHARE * CARDS), replace=False)
    stolen.append(pl.DataFrame({"card": elsewhere, "time": _dates(rng.integers(DAYS, size=len(elsewhere)))}))
    first = pl.concat(stolen).filter(pl.col("time") < _day(DAYS)).group_by("card").min().sort("card")
    fraud = first.with_columns(
        merchant=pl.lit("gift-cards-online"),
        terminal=pl.lit("gift-cards-online/web"),
        amount=rng.gamma(4, 100, first.height).round(2),
        is_fraud=True,
    )
    return pl.concat([honest, fraud]).with_columns(card=pl.format("card-{}", "card")).sort("time", maintain_order=True)


def _stolen_at(breach: Breach, purchases: pl.DataFrame, rng: np.random.Generator) -> pl.DataFrame:
    place = pl.col("merchant") == breach.merchant if breach.terminal is None else pl.col("terminal") == breach.terminal
    exposed = purchases.filter(place, pl.col("time").is_between(breach.start, breach.end))
    stolen = exposed.filter(rng.random(exposed.height) < STOLEN_SHARE)
    delay = pl.Series(1 + rng.gamma(3, 5, stolen.height).astype(int))
    return stolen.select("card", pl.col("time") + pl.duration(days=pl.lit(delay)))


def messages(rng: np.random.Generator) -> pl.DataFrame:
    """Who wrote to whom on which day: the planted groups among chance messages."""
    chance = rng.integers((PEOPLE, PEOPLE, MESSAGE_DAYS), size=(CHANCE_MESSAGES, 3))
    blocks = [np.array(list(product(group.sources, group.targets, group.days))) for group in GROUPS]
    kept = [cells[rng.random(len(cells)) < group.density] for cells, group in zip(blocks, GROUPS, strict=True)]
    source, target, day = np.concatenate([chance, *kept]).T
    edges = pl.DataFrame({"source": source, "target": target, "time": _dates(day)})
    return edges.with_columns(pl.format("person-{}", role).alias(role) for role in ("source", "target"))


def _dates(days: np.ndarray) -> pl.Series:
    return pl.Series(np.datetime64(FIRST_DAY) + days)
