"""One rank-1 sweep over ten million skewed entries, beside `numpy.bincount` and pyttb's `cp_als`."""

from collections.abc import Iterator

import numpy as np
import pyttb

from benchmarks.harness import Figure, best_seconds
from workers.algorithms.rank1 import sweep
from workers.algorithms.tensor import Coordinates, index_tensor, sorted_distinct

ENTRIES = 10_000_000
SHAPE = (1_000_000, 1_000_000, 100)
FURTHER_SWEEPS = 3


def measure() -> Iterator[Figure]:
    coordinates = skewed_entries()
    yield Figure("seconds to index 10 million entries", best_seconds(lambda: index_tensor(coordinates, SHAPE), 2))

    tensor = index_tensor(coordinates, SHAPE)
    scores = np.ones(sum(SHAPE), np.float32)
    ours = best_seconds(lambda: sweep(tensor, scores), 30)
    yield Figure("seconds per sweep", ours)
    yield Figure("times faster than numpy.bincount", bincount_seconds(coordinates) / ours, at_least=6)

    one_sweep = pyttb_seconds(coordinates, 1)
    further_sweep = (pyttb_seconds(coordinates, 1 + FURTHER_SWEEPS) - one_sweep) / FURTHER_SWEEPS
    yield Figure("times faster than a call of pyttb's cp_als for one sweep", one_sweep / ours, at_least=50)
    yield Figure("times faster than each further sweep of cp_als", further_sweep / ours)


def skewed_entries() -> Coordinates:
    """Distinct entries whose slices follow a power law, with the long slices scattered among the short."""
    random = np.random.default_rng(0)
    drawn = int(1.05 * ENTRIES)
    columns = [random.permutation(size)[(size * random.random(drawn) ** 3).astype(np.int64)] for size in SHAPE]
    distinct = sorted_distinct(np.stack(columns, axis=1).astype(np.uint32), SHAPE)
    return distinct[np.sort(random.choice(len(distinct), ENTRIES, replace=False))]


def bincount_seconds(coordinates: Coordinates) -> float:
    """The same sweep, with the indices already in the type and layout that numpy is fastest with."""
    indices = [np.ascontiguousarray(column, np.intp) for column in coordinates.T]
    values = np.ones(len(coordinates))
    vectors = [np.ones(size) for size in SHAPE]

    def one_sweep() -> None:
        for mode, size in enumerate(SHAPE):
            one, other = (each for each in range(len(SHAPE)) if each != mode)
            products = values * vectors[one][indices[one]] * vectors[other][indices[other]]
            sums = np.bincount(indices[mode], products, size)
            vectors[mode][:] = sums / np.linalg.norm(sums)

    return best_seconds(one_sweep, 3)


def pyttb_seconds(coordinates: Coordinates, sweeps: int) -> float:
    """A whole call, since `cp_als` cannot be asked for a sweep alone."""
    tensor = pyttb.sptensor(coordinates.astype(np.int64), np.ones((len(coordinates), 1)), SHAPE)
    return best_seconds(lambda: pyttb.cp_als(tensor, 1, stoptol=0, maxiters=sweeps, printitn=0), 2)
