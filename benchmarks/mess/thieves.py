"""The payments that thieves make, none of which is marked in the feed."""

import numpy as np
import polars as pl

from benchmarks.draws import Floats, Ints
from benchmarks.mess.decoys import Decoys
from benchmarks.mess.traffic import Traffic
from benchmarks.mess.traits import Mess, random_stream

TESTED, UNNOTICED = 0.35, 0.12
TESTED_IN_VAIN = 0.3
"""Cards that are tested and never used, for each that is used."""
TESTING_GANGS = 2
GUESSES_APPROVED, FRAUD_AFTER_A_GOOD_GUESS = 0.12, 0.6


def guessing_runs(traffic: Traffic, decoys: Decoys, mess: Mess, seed: int) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The payments, and the frauds that follow. A third of the numbers, those past the last card, are nobody's."""
    rng, cards = random_stream(seed, "guessing"), len(traffic.cards)
    per_run = max(120, cards // 40) if mess.guessing_runs else 0
    store = np.repeat(decoys.guessing, per_run)
    n = len(store)
    card = rng.integers(cards * 3 // 2, size=n)
    at = np.repeat(rng.integers(20, traffic.days - 10, len(decoys.guessing)), per_run) + rng.uniform(0.05, 0.2, n)
    owner = traffic.cards[np.minimum(card, cards - 1)]
    is_live = (card < cards) & (owner["opens"].to_numpy() <= at) & (at < owner["closes"].to_numpy())
    approved = is_live & (rng.random(n) < GUESSES_APPROVED)
    frauds = pl.DataFrame({"card": card, "stolen": at, "at": at + rng.uniform(0.5, 14, n)})
    payments = _payments(card, store, at, _tiny_amounts(rng, n)).with_columns(declined=~approved)
    return payments, frauds.filter(approved & (rng.random(n) < FRAUD_AFTER_A_GOOD_GUESS))


def misuse(traffic: Traffic, frauds: pl.DataFrame, decoys: Decoys, mess: Mess, seed: int) -> list[pl.DataFrame]:
    payments = []
    if mess.card_tests:
        payments.append(_card_tests(traffic, frauds, decoys, mess, random_stream(seed, "tests")))
    if mess.unnoticed_frauds:
        payments.append(_unnoticed_frauds(frauds, random_stream(seed, "unnoticed")))
    if mess.fraud_rows:
        payments.append(_fraud_rows(frauds, random_stream(seed, "fraud rows")))
    return payments


def _payments(card: Ints, store: Ints, at: Floats, amount: Floats) -> pl.DataFrame:
    return pl.DataFrame({"card": card, "store": store, "at": at, "amount": amount}).with_columns(declined=False)


def _tiny_amounts(rng: np.random.Generator, n: int) -> Floats:
    return np.where(rng.random(n) < 0.4, 1.0, rng.uniform(0.1, 3, n))


def _before_fraud(frauds: pl.DataFrame, longest_gap: float, rng: np.random.Generator) -> Floats:
    """A moment after the theft."""
    at, stolen = frauds["at"].to_numpy(), frauds["stolen"].to_numpy()
    return np.asarray(at - np.minimum(longest_gap, at - stolen) * rng.random(len(at)) ** 1.5)


def _card_tests(
    traffic: Traffic, frauds: pl.DataFrame, decoys: Decoys, mess: Mess, rng: np.random.Generator
) -> pl.DataFrame:
    tested = frauds.filter(rng.random(len(frauds)) < TESTED)
    in_vain = round(TESTED_IN_VAIN * len(tested))
    card = np.concatenate([tested["card"], rng.integers(len(traffic.cards), size=in_vain)])
    at = _before_fraud(tested, 21 if mess.long_test_gaps else 3, rng)
    at = np.concatenate([at, rng.uniform(0, traffic.days, in_vain)])
    n = len(card)
    gang, stint_days = rng.integers(TESTING_GANGS, size=n), rng.uniform(14, 21, TESTING_GANGS)
    stint = (at // stint_days[gang]).astype(int) * mess.short_lived_testers
    store = decoys.testing[(stint * TESTING_GANGS + gang) % len(decoys.testing)]
    # Thieves mostly give up on a card whose test is declined.
    declined = rng.random(n) < np.where(np.arange(n) < len(tested), 0.15, 0.6)
    tests = _payments(card, store, at, _tiny_amounts(rng, n)).with_columns(declined=declined)
    return tests.filter(at >= traffic.cards["opens"].to_numpy()[card])


def _unnoticed_frauds(frauds: pl.DataFrame, rng: np.random.Generator) -> pl.DataFrame:
    """Modest sums, spent where other frauds are."""
    n = len(frauds)
    store, at = rng.permutation(frauds["store"].to_numpy()), _before_fraud(frauds, 14, rng)
    return _payments(frauds["card"].to_numpy(), store, at, 10 + rng.gamma(2, 25, n)).filter(rng.random(n) < UNNOTICED)


def _fraud_rows(frauds: pl.DataFrame, rng: np.random.Generator) -> pl.DataFrame:
    """The fraud that is reported, and further attempts within hours, which are declined."""
    first = frauds.select("card", "store", "at", amount="loss", declined=False)
    again = first[np.repeat(np.arange(len(first)), rng.poisson(0.6, len(first)))]
    return pl.concat([first, again.with_columns(pl.col("at") + rng.exponential(0.1, len(again)), declined=True)])
