"""A fitted hyperbola with all that is reported about it."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.hycom.graph import Links, Nodes, UndirectedGraph
from workers.algorithms.hycom.hyperbola import Hyperbola, ranked_links


@dataclass(frozen=True)
class Community:
    members: Nodes
    degrees: NDArray[np.int64]
    """Each member's uncovered edges to other members, under the curve or not. They never rise."""
    max_rank_product: int
    links: Links
    """The uncovered edges under the curve."""
    holes: NDArray[np.int32]
    """The pairs of nodes under the curve that are no edge."""
    cells: int
    bits_saved: float
    alpha: float
    r_squared: float | None


def describe(graph: UndirectedGraph, hyperbola: Hyperbola) -> Community:
    members, product = hyperbola.members, hyperbola.max_rank_product
    links, ends = ranked_links(graph, hyperbola)
    uncovered, under = links[:, 2] == 1, ends[:, 0] * ends[:, 1] <= product
    degrees = np.bincount(ends[uncovered].ravel() - 1, minlength=len(members))
    holes = _missing_pairs(len(members), product, ends[under])
    cells = 2 * (len(holes) + int(under.sum()))
    alpha, r_squared = power_law(degrees)
    own_links = links[uncovered & under]
    return Community(
        members, degrees, product, own_links, members[holes - 1], cells, hyperbola.bits_saved, alpha, r_squared
    )


def power_law(degrees: NDArray[np.int64]) -> tuple[float, float | None]:
    """The slope and r squared of log degree against log rank (section 3.1), over the members that have an edge."""
    degrees = degrees[degrees > 0]
    if len(degrees) == 0 or degrees[0] == degrees[-1]:
        return 0.0, None
    log_ranks, log_degrees = np.log(np.arange(1, len(degrees) + 1)), np.log(degrees)
    log_ranks, log_degrees = log_ranks - log_ranks.mean(), log_degrees - log_degrees.mean()
    covariance = (log_ranks * log_degrees).sum()
    slope = covariance / np.square(log_ranks).sum()
    return float(slope), min(float(slope * covariance / np.square(log_degrees).sum()), 1.0)


def count_covered(communities: Sequence[Community]) -> tuple[int, int]:
    """The edges and the holes inside any of the communities, as ordered pairs."""
    links, holes = [each.links[:, :2] for each in communities], [each.holes for each in communities]
    return 2 * _count_distinct(links), 2 * _count_distinct(holes)


def _count_distinct(batches: list[NDArray[np.int32]]) -> int:
    one, other = np.concatenate([np.empty((0, 2), np.int64), *batches]).T
    codes = np.sort(np.minimum(one, other) << 32 | np.maximum(one, other))
    return int(np.count_nonzero(np.diff(codes, prepend=-1)))


def _missing_pairs(size: int, product: int, linked: NDArray[np.int64]) -> NDArray[np.int64]:
    """The ranks i < j under the curve that are not linked. The pairs are numbered row by row."""
    ranks = np.arange(1, size + 1)
    lengths = np.maximum(np.minimum(product // ranks, size) - ranks, 0)
    row_starts = np.cumsum(lengths) - lengths
    low, high = np.minimum(*linked.T), np.maximum(*linked.T)
    is_missing = np.ones(lengths.sum(), np.bool_)
    is_missing[row_starts[low - 1] + high - low - 1] = False
    numbers = np.flatnonzero(is_missing)
    rows = np.searchsorted(row_starts, numbers, side="right")
    return np.stack([rows, numbers - row_starts[rows - 1] + rows + 1], axis=1)
