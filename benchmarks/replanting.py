"""Fresh breaches on given purchases, under other rules than the simulator's."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
import polars as pl

from app.datasets.table import INSTANT
from benchmarks.card_cases import Case
from workers.algorithms.compromise import Floats

DELAYS: dict[str, Callable[[np.random.Generator, int], Floats]] = {
    "weeks": lambda rng, size: rng.gamma(3, 8, size),
    "short": lambda rng, size: rng.exponential(3, size),
    "long": lambda rng, size: rng.uniform(45, 90, size),
    "heavy-tailed": lambda rng, size: 12 * rng.pareto(1.1, size),
}
ATTEMPTS_PER_BREACH = 200


@dataclass(frozen=True)
class Rules:
    breaches: int
    exposed_cards: tuple[int, int]
    rates: tuple[float, float]
    """Each breach draws its own between these, evenly on a log scale."""
    unrelated: float
    """The share of cards that meet other fraud, in the weeks after any one of their purchases."""
    delay: str = "weeks"
    close_cards: bool = True
    dates: Literal["true", "missing", "one day"] = "true"


def replant(purchases: pl.DataFrame, rules: Rules, seed: int = 0) -> Case:
    rng = np.random.default_rng(seed)
    visits = purchases.with_columns(day=pl.col("time").dt.date().to_physical())
    last_day = int(visits["day"].to_numpy().max())
    breaches, exposures = _choose_breaches(visits, rules, rng)

    frauds = []
    for exposed in exposures:
        stolen = exposed.filter(rng.random(exposed.height) < np.exp(rng.uniform(*np.log(rules.rates))))
        frauds.append(stolen.select("card", day=pl.col("day") + 1 + DELAYS[rules.delay](rng, stolen.height)))
    unlucky = visits[rng.integers(visits.height, size=round(rules.unrelated * visits["card"].n_unique()))]
    frauds.append(unlucky.select("card", day=pl.col("day") + 1 + rng.uniform(0, 60, unlucky.height)))
    first = pl.concat(frauds).filter(pl.col("day") < last_day + 1).group_by("card").agg(fraud=pl.min("day").floor())

    if rules.close_cards:
        visits = visits.join(first, on="card", how="left").filter((pl.col("day") < pl.col("fraud")).fill_null(True))
    day = {"true": pl.col("fraud"), "missing": pl.lit(None), "one day": pl.lit(last_day + 1)}[rules.dates]
    reports = first.select("card", time=day.cast(pl.Int32).cast(pl.Date).cast(INSTANT))
    return Case.of(visits.select(purchases.columns), reports, breaches)


def _choose_breaches(
    visits: pl.DataFrame, rules: Rules, rng: np.random.Generator
) -> tuple[pl.DataFrame, list[pl.DataFrame]]:
    """Each at another merchant. A card is exposed on its first visit, where the simulator takes the last."""
    fewest, most = rules.exposed_cards
    popular = visits.filter(pl.col("card").n_unique().over("merchant") >= 2 * fewest)
    merchants = popular.sort("merchant", maintain_order=True).partition_by("merchant")
    breaches: list[tuple[str, str | None, int, int]] = []
    exposures = []
    for _ in range(ATTEMPTS_PER_BREACH * rules.breaches):
        if len(breaches) == rules.breaches or not merchants:
            break
        pick = rng.integers(len(merchants))
        rows = merchants[pick]
        opening = rows.row(int(rng.integers(rows.height)), named=True)
        terminal = opening.get("terminal") if rng.random() < 0.6 else None
        start, end = opening["day"], opening["day"] + int(rng.integers(2, 50))
        rows = rows.filter(pl.col("day").is_between(start, end))
        rows = rows if terminal is None else rows.filter(terminal=terminal)
        exposed = rows.group_by("card").agg(pl.min("day")).sort("card")
        if fewest <= exposed.height <= most:
            breaches.append((opening["merchant"], terminal, start, end))
            exposures.append(exposed)
            del merchants[pick]
    schema = {"merchant": pl.String, "terminal": pl.String, "start": pl.Int32, "end": pl.Int32}
    return pl.DataFrame(breaches, schema, orient="row").cast({"start": pl.Date, "end": pl.Date}), exposures
