"""Graphs over time whose future is known. Times are steps from 0, and a node's id starts with its group's number."""

import numpy as np
import polars as pl
from numpy.typing import NDArray
from scipy.optimize import brentq

DAILY_CHANGES = (0.02, 0.01, 0.0, -0.01, -0.02)
WEEK = (1.0, 0.9, 0.8, 0.9, 1.0, 0.2, 0.1)


def hyperbolic_trends(seed: int = 0) -> pl.DataFrame:
    """Section 8.2.3 of the thesis: groups of 100 over 11 days, whose density changes around a mean of 15%."""
    random = np.random.default_rng(seed)
    activity = np.arange(1, 101) ** -0.5
    affinity = np.outer(activity, activity)

    def chances(density: float) -> NDArray[np.float64]:
        scale: float = brentq(lambda scale: np.minimum(scale * affinity, 1).mean() - density, 0, 100)
        return np.minimum(scale * affinity, 1)

    frames = []
    for group, change in enumerate(DAILY_CHANGES):
        by_day = np.stack([chances(0.15 + change * (day - 4.5)) for day in range(11)], axis=-1)
        frames.append(_draw(by_day, f"{group}-", f"{group}-", random))
    return pl.concat(frames)


def office_and_leisure(days: int, seed: int = 0) -> pl.DataFrame:
    """Group 0 is busy as `WEEK` says, and group 1 whenever group 0 is not."""
    random = np.random.default_rng(seed)
    office = np.resize(WEEK, days)
    return pl.concat(
        _draw(np.broadcast_to(0.7 * busy, (20, 20, days)), f"{group}-", f"{group}-topic", random)
        for group, busy in enumerate([office, 1.1 - office])
    )


def word_of_mouth(groups: int, seed: int = 0) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Users with topics over 8 steps, and users with users.

    In each step 10 users take up each group's 5 topics, one step after they start to talk with its other users.
    Both graphs have a tenth more links as noise.
    """
    random = np.random.default_rng(seed)
    steps, joins = np.arange(8), random.permutation(np.repeat(np.arange(-1, 9), 10))[:, None, None]
    talks = steps >= joins - 1
    topics, friends = [], []
    for group in range(groups):
        topics.append(_draw(np.repeat(0.8 * (steps >= joins), 5, axis=1), f"{group}-", f"{group}-topic", random))
        friends.append(_draw(0.05 * (talks & talks.swapaxes(0, 1)), f"{group}-", f"{group}-", random))
    return _with_noise(pl.concat(topics), random), _with_noise(pl.concat(friends), random)


def _with_noise(rows: pl.DataFrame, random: np.random.Generator) -> pl.DataFrame:
    ids = {role: rows[role].unique().sort() for role in rows.columns}
    noise = {role: each.gather(random.integers(len(each), size=len(rows) // 10)) for role, each in ids.items()}
    return pl.concat([rows, pl.DataFrame(noise)])


def _draw(chances: NDArray[np.float64], source: str, target: str, random: np.random.Generator) -> pl.DataFrame:
    cells = np.argwhere(random.random(chances.shape) < chances)
    rows = pl.DataFrame(cells, schema=["source", "target", "time"], orient="row")
    return rows.with_columns(source=source + pl.col("source").cast(str), target=target + pl.col("target").cast(str))
