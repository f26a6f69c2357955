"""Write simulated card transactions with planted breaches, and the truth beside them.

    python -m benchmarks.simulate_cards OUT_DIR [--scenario field] [--cards N] [--p 0.1] [--noise 0] [--seed 0]

Writes to OUT_DIR:

    transactions.csv  card, terminal, merchant, time, amount, is_fraud   (--parquet: .parquet)
    fraud_cards.csv   card, time          the first fraudulent use of each fraud card
    truth.csv         merchant, terminal, start, end, exposed_cards, fraud_cards

Cards shop mostly near home and return to the same few shops, so a breached terminal's neighbours share its victims.
Each card exposed by a breach turns fraudulent with probability p. `--noise 1` adds as many fraud cards again that no
breach explains.

Scenarios:
    weeks  The experiment of the BreachRadar paper: whole terminal-weeks (Monday to Sunday) are compromised, and every
           fraud comes after the last purchase.
    field  Closer to practice: skimmers sit on one terminal for 4 to 20 days, breaches take all of a merchant's
           terminals for 3 to 6 weeks (truth.csv leaves their terminal empty), fraud follows days to weeks later at a
           few cash-out merchants, and the card is then closed. Unexplained fraud strikes busy cards more often.
    quiet  Like field, without any breach: 4% of the cards meet unexplained fraud.
"""

# Published figures depend on the order of the random draws.

import argparse
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.random import Generator

from benchmarks.draws import Ints, zipf

FIRST_DAY = np.datetime64("2025-01-06")  # A Monday.
DAYS = 26 * 7
NEVER = 10 * DAYS
CARDS_PER_REGION, SHOPS_PER_REGION, ONLINE_SHOPS, CASH_OUT_SHOPS = 5_000, 250, 100, 30
FAVOURITES = 12
CARDS_PER_BREACH = 500
TIME_FORMAT = "%Y-%m-%d %H:%M:%S"


class Simulation(NamedTuple):
    transactions: pl.DataFrame
    fraud_cards: pl.DataFrame
    truth: pl.DataFrame


@dataclass(frozen=True)
class Purchases:
    card: Ints
    merchant: Ints
    terminal: Ints
    day: Ints


@dataclass(frozen=True)
class Breach:
    merchant: int
    terminal: int | None
    start: int
    end: int
    cards: Ints
    last_seen: Ints


def simulate(scenario: str, cards: int, p: float, noise: float, seed: int) -> Simulation:
    rng = np.random.default_rng(seed)
    bought, first_terminal = _shop(rng, cards)
    breaches = [] if scenario == "quiet" else _plant(rng, bought, scenario, cards // CARDS_PER_BREACH)

    fraud_day = np.full(cards, NEVER)
    victims = []
    for breach in breaches:
        stolen = rng.random(len(breach.cards)) < p
        delay = np.ceil(rng.lognormal(3.0, 0.6, len(stolen))).astype(int)
        day = np.full(len(stolen), DAYS) if scenario == "weeks" else breach.last_seen + delay
        stolen &= day <= DAYS
        np.minimum.at(fraud_day, breach.cards[stolen], day[stolen])
        victims.append(int(stolen.sum()))

    clean = np.flatnonzero(fraud_day == NEVER)
    unexplained = int(0.04 * cards if scenario == "quiet" else noise * (cards - len(clean)))
    use = np.ones(len(clean)) if scenario == "weeks" else np.bincount(bought.card)[clean]
    unlucky = rng.choice(clean, unexplained, replace=False, p=use / use.sum())
    fraud_day[unlucky] = DAYS if scenario == "weeks" else rng.integers(14, DAYS, len(unlucky))

    transactions = _transactions(rng, bought, first_terminal, fraud_day)
    fraud_cards = transactions.filter(is_fraud=1).group_by("card").agg(pl.col("time").min()).sort("card")
    return Simulation(transactions, fraud_cards, _truth(breaches, victims))


def _shop(rng: Generator, cards: int) -> tuple[Purchases, Ints]:
    """Honest purchases, and each merchant's first terminal."""
    regions = max(1, cards // CARDS_PER_REGION)
    home = rng.integers(regions, size=cards)
    favourite = zipf(rng, SHOPS_PER_REGION, (cards, FAVOURITES))
    card = np.repeat(np.arange(cards), rng.poisson(rng.lognormal(3.8, 0.7, cards)) + 1)
    n = len(card)
    kind = rng.random(n)
    region = np.where(kind < 0.04, rng.integers(regions, size=n), home[card])
    local = np.where(kind > 0.4, favourite[card, zipf(rng, FAVOURITES, n)], zipf(rng, SHOPS_PER_REGION, n))
    merchant = ONLINE_SHOPS + region * SHOPS_PER_REGION + local
    merchant = np.where((kind >= 0.04) & (kind < 0.14), zipf(rng, ONLINE_SHOPS, n), merchant)
    tills_of_a_region = np.ceil(12 / np.sqrt(np.arange(1, SHOPS_PER_REGION + 1))).astype(int)
    tills = np.concatenate([np.ones(ONLINE_SHOPS, int), np.tile(tills_of_a_region, regions)])
    first = np.cumsum(tills) - tills
    terminal = first[merchant] + (rng.random(n) * tills[merchant]).astype(int)
    return Purchases(card, merchant, terminal, rng.integers(DAYS, size=n)), first


def _plant(rng: Generator, bought: Purchases, scenario: str, count: int) -> list[Breach]:
    """Compromises `count` places, each at another merchant and used by 80 to 1,500 cards."""
    order = np.argsort(bought.merchant, kind="stable")
    bounds = np.searchsorted(bought.merchant[order], np.arange(bought.merchant.max() + 2))
    breaches: list[Breach] = []
    for merchant in rng.permutation(len(bounds) - 1):
        rows = order[bounds[merchant] : bounds[merchant + 1]]
        if len(rows) == 0:
            continue
        terminal: int | None = int(rng.choice(bought.terminal[rows]))
        if scenario == "weeks":
            start, length = 7 * int(rng.integers(DAYS // 7)), 7
        elif rng.random() < 0.85:
            start, length = int(rng.integers(DAYS - 70)), int(rng.integers(4, 21))
        else:
            start, length, terminal = int(rng.integers(DAYS - 90)), int(rng.integers(21, 43)), None
        hit = (bought.day[rows] >= start) & (bought.day[rows] < start + length)
        if terminal is not None:
            hit &= bought.terminal[rows] == terminal
        rows = rows[hit][np.argsort(-bought.day[rows[hit]], kind="stable")]
        cards, latest = np.unique(bought.card[rows], return_index=True)
        if 80 <= len(cards) <= 1_500:
            breaches.append(Breach(int(merchant), terminal, start, start + length - 1, cards, bought.day[rows[latest]]))
        if len(breaches) == count:
            break
    return breaches


def _transactions(rng: Generator, bought: Purchases, first_terminal: Ints, fraud_day: Ints) -> pl.DataFrame:
    """Each card's purchases until its fraud, and then one to three fraudulent ones."""
    victims = np.flatnonzero(fraud_day != NEVER)
    misused = np.repeat(victims, rng.integers(1, 4, len(victims)))
    cash_out = rng.choice(len(first_terminal), CASH_OUT_SHOPS, replace=False)[zipf(rng, CASH_OUT_SHOPS, len(misused))]
    kept = bought.day < fraud_day[bought.card]
    honest, fraudulent = int(kept.sum()), len(misused)
    day = np.concatenate([bought.day[kept], fraud_day[misused]])
    seconds = rng.integers(6 * 3600, 23 * 3600, len(day)).astype("timedelta64[s]")
    columns = {
        "card": rng.permutation(len(fraud_day))[np.concatenate([bought.card[kept], misused])],
        "terminal": np.concatenate([bought.terminal[kept], first_terminal[cash_out]]),
        "merchant": np.concatenate([bought.merchant[kept], cash_out]),
        "time": (FIRST_DAY + day + seconds).astype("datetime64[ms]"),
        "amount": np.concatenate([rng.lognormal(3.2, 0.9, honest), rng.lognormal(5.2, 0.7, fraudulent)]).round(2),
        "is_fraud": np.repeat(np.array([0, 1], np.int8), [honest, fraudulent]),
    }
    rows = pl.DataFrame(columns).sort("time", maintain_order=True)
    return rows.with_columns(_as_id("C", "card"), _as_id("T", "terminal"), _as_id("M", "merchant"))


def _truth(breaches: list[Breach], victims: list[int]) -> pl.DataFrame:
    rows = [(b.merchant, b.terminal, b.start, b.end, len(b.cards), n) for b, n in zip(breaches, victims, strict=True)]
    columns = ["merchant", "terminal", "start", "end", "exposed_cards", "fraud_cards"]
    window = (pl.col("start", "end") + int(FIRST_DAY.astype(int))).cast(pl.Date)
    truth = pl.DataFrame(rows, schema=dict.fromkeys(columns, pl.Int64), orient="row")
    return truth.with_columns(_as_id("M", "merchant"), _as_id("T", "terminal"), window)


def _as_id(prefix: str, column: str) -> pl.Expr:
    return (prefix + pl.col(column).cast(pl.String).str.zfill(7)).alias(column)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("out", type=Path)
    parser.add_argument("--scenario", choices=["weeks", "field", "quiet"], default="field")
    parser.add_argument("--cards", type=int, default=100_000, help="about 56 transactions each")
    parser.add_argument("--p", type=float, default=0.1)
    parser.add_argument("--noise", type=float, default=0.0)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--parquet", action="store_true")
    args = parser.parse_args()
    transactions, fraud_cards, truth = simulate(args.scenario, args.cards, args.p, args.noise, args.seed)
    args.out.mkdir(parents=True, exist_ok=True)
    if args.parquet:
        transactions.write_parquet(args.out / "transactions.parquet")
    else:
        transactions.write_csv(args.out / "transactions.csv", datetime_format=TIME_FORMAT)
    fraud_cards.write_csv(args.out / "fraud_cards.csv", datetime_format=TIME_FORMAT)
    truth.write_csv(args.out / "truth.csv")
    print(f"{len(transactions):,} transactions, {len(fraud_cards):,} fraud cards, {len(truth)} breaches")


if __name__ == "__main__":
    main()
