"""Phone-like calls with the two patterns of the first Com2 paper planted in them."""

from dataclasses import dataclass

import numpy as np
import polars as pl

DAYS = 14
STAR_DAYS = (5, 6, 7, 8)
PAIR_DAY = 10


@dataclass(frozen=True)
class HeavyCalls:
    rows: pl.DataFrame
    """One row for each call."""
    pair: tuple[str, str]
    hub: str
    leaves: frozenset[str]


def heavy_calls(people: int, noise: int, pair_calls: int = 1280, star_calls: int = 500, seed: int = 0) -> HeavyCalls:
    """`noise` calls between people of skewed activity, one pair on one day, and a five-star on four days."""
    random = np.random.default_rng(seed)
    ends = random.permutation(people)[(people * random.random((noise, 2)) ** 2).astype(np.int64)]
    caller, callee, hub, *leaves = random.choice(people, 8, replace=False).tolist()
    star = np.array([(hub, leaf, day) for leaf in leaves for day in STAR_DAYS])
    calls = [
        np.column_stack([ends, random.integers(DAYS, size=noise)]),
        np.tile([caller, callee, PAIR_DAY], (pair_calls, 1)),
        np.repeat(star, random.poisson(star_calls, len(star)), axis=0),
    ]
    rows = pl.DataFrame(np.concatenate(calls), schema=["source", "target", "time"], orient="row")
    rows = rows.with_columns(pl.exclude("time").cast(pl.String))
    return HeavyCalls(rows, (str(caller), str(callee)), str(hub), frozenset(map(str, leaves)))


def heavy_patterns(results: dict[str, pl.DataFrame], shape: str) -> list[tuple[set[str], set[str]]]:
    """The sources and the targets of each community of this shape."""
    members = results["members"]
    return [
        (
            set(members.filter(community=rank, role="source")["id"]),
            set(members.filter(community=rank, role="target")["id"]),
        )
        for rank in results["communities"].filter(shape=shape)["rank"]
    ]
