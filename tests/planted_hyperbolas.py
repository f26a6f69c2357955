"""Undirected graphs with known hyperbolic communities."""

from collections.abc import Sequence

import numpy as np

from tests.planted_graphs import Planted


def planted_hyperbolas(
    curves: Sequence[tuple[int, int]], nodes: int, *, density: float = 1.0, noise: int = 0, seed: int = 0
) -> Planted:
    """Disjoint communities, each given by its size and its greatest product of ranks, and `noise` uniform edges."""
    random = np.random.default_rng(seed)
    groups = np.split(random.permutation(nodes), np.cumsum([size for size, _ in curves]))[:-1]
    edges = [random.integers(nodes, size=(noise, 2))]
    for members, (size, product) in zip(groups, curves, strict=True):
        for rank in range(1, int(product**0.5) + 1):
            partners = members[rank : min(size, product // rank)]
            partners = partners[random.random(len(partners)) < density]
            edges.append(np.stack([np.full_like(partners, members[min(rank, size) - 1]), partners], axis=1))
    blocks = [(frozenset(members.tolist()),) * 2 for members in groups]
    return Planted(random.permutation(np.concatenate(edges)), (nodes, nodes), blocks)
