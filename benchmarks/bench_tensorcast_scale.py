"""TensorCast at size: the top pairs beside a blocked product, and a coupled fit of 30 million non-zeros."""

import time
from collections.abc import Iterator

import numpy as np

from benchmarks.harness import Figure, best_seconds
from benchmarks.memory import in_fresh_process, peak_gigabytes
from workers.algorithms.cp.fit import FitOptions
from workers.algorithms.cp.kernels import Matrix
from workers.algorithms.tensor import sorted_distinct
from workers.algorithms.tensorcast.history import Context, History, Links
from workers.algorithms.tensorcast.top_pairs import top_pairs
from workers.algorithms.tensorcast.trends import TrendOptions, fit_trends

USERS, TOPICS, RANK, K = 1_000_000, 100_000, 10, 1000
TIMED_ROWS, ROWS_PER_BLOCK = 2000, 20
NON_ZEROS_PER_STEP = 1_000_000
ITERATIONS = 3


def measure() -> Iterator[Figure]:
    yield from top_pairs_speed()
    coupled_fit(2, 200_000)  # Loads the kernels.
    few, few_seconds, _ = coupled_fit(6)
    many, many_seconds, gigabytes = in_fresh_process(coupled_fit, 30)
    yield Figure(f"seconds to seed and iterate {ITERATIONS} times on {many / 1e6:.0f} million non-zeros", many_seconds)
    yield Figure("peak GB of that coupled fit", gigabytes, at_most=6)
    growth = (many_seconds / many) / (few_seconds / few)
    yield Figure(f"its time per non-zero, over that on {few / 1e6:.0f} million", growth, at_most=1.3)


def top_pairs_speed() -> Iterator[Figure]:
    random = np.random.default_rng(0)
    left, right = (1 + random.pareto(1.0, (length, RANK)) for length in (USERS, TOPICS))
    threshold = top_pairs(left, right, K).scores[-1]
    blocked = best_seconds(lambda: blocked_product(left[:TIMED_ROWS], right, threshold), 2) * USERS / TIMED_ROWS
    ours = best_seconds(lambda: top_pairs(left, right, K), 3)
    yield Figure("seconds for the top 1,000 of a million by 100,000 power-law factors", ours)
    yield Figure("percent of the blocked product's time", 100 * ours / blocked, at_most=1)
    left, right = (random.random((length, RANK)) for length in (USERS, TOPICS))
    yield Figure(
        "the same percent for uniform factors", 100 * best_seconds(lambda: top_pairs(left, right, K), 1) / blocked
    )


def blocked_product(left: Matrix, right: Matrix, threshold: float) -> list[Matrix]:
    """It is told the K-th score beforehand, so a slice costs no more than its share of the whole."""
    blocks = (left[first : first + ROWS_PER_BLOCK] @ right.T for first in range(0, len(left), ROWS_PER_BLOCK))
    return [block[block >= threshold] for block in blocks]


def coupled_fit(steps: int, per_step: int = NON_ZEROS_PER_STEP) -> tuple[int, float, float]:
    """The non-zeros, the seconds and the peak GB. As in the thesis, the tensors grow by taking more steps."""
    random = np.random.default_rng(steps)
    third = int(1.002 * steps * per_step / 3)
    links = skewed_links(third, (USERS, TOPICS, steps), random, symmetric=False)
    context = skewed_links(third, (USERS, USERS, steps), random, symmetric=True)
    options = TrendOptions(FitOptions(RANK, ITERATIONS))
    started = time.perf_counter()
    fit_trends(History(links, Context(context, symmetric=True)), options, 1)
    seconds = time.perf_counter() - started
    return len(links.cells) + len(context.cells), seconds, peak_gigabytes()


def skewed_links(count: int, shape: tuple[int, int, int], random: np.random.Generator, symmetric: bool) -> Links:
    """Ten groups with skewed activity, whose members are scattered among each other."""
    groups = random.integers(RANK, size=count)
    cells = np.empty((count, 3), np.uint32)
    for mode, length in enumerate(shape[:2]):
        places = (length // RANK * random.random(count) ** 2).astype(np.int64)
        cells[:, mode] = np.random.default_rng(length).permutation(length)[places * RANK + groups]
    cells[:, 2] = random.integers(shape[2], size=count)
    cells = sorted_distinct(np.concatenate([cells, cells[:, [1, 0, 2]]]) if symmetric else cells, shape)
    return Links(cells, np.ones(len(cells)), shape)
