"""Keeping a node on the fringe from leading a component.

Membership is judged by the node with a component's largest value. Left alone, that is often one with a few
edges and no use for any other component, and it admits hardly anybody to a community that the factors plainly hold.
"""

from collections.abc import Callable

import numpy as np

from workers.algorithms.faststep.matrix import BooleanMatrix
from workers.algorithms.faststep.membership import admitted_by
from workers.algorithms.faststep.reconstruction import GRID
from workers.algorithms.faststep.tiles import Factors

CANDIDATES = 24
# Holding the others further down than this would cost errors.
SHARE_OF_LARGEST = 0.8
# The candidate that admits the very most tends to owe the last few to stray edges of its own.
SHARE_OF_MOST_ADMITTED = 0.85
# Enough to survive rounding.
LEAD = 2 / GRID


class Leaders:
    """For each side and component, the node with the largest value among those that admit about the most members."""

    def __init__(self, matrix: BooleanMatrix, factors: Factors, tau: float, checkpoint: Callable[[], None]) -> None:
        self._sides = [matrix.nodes(mode) for mode in range(len(matrix.sides))]
        self._components = np.arange(factors.shape[1])
        self._leaders = np.empty((len(self._sides), factors.shape[1]), np.int64)
        for mode, component in np.ndindex(self._leaders.shape):
            checkpoint()
            own, others = matrix.nodes(mode), matrix.nodes(1 - mode)
            self._leaders[mode, component] = own.start + _choose(factors[own], factors[others], component, tau)
        self._floors = factors[self._leaders, self._components] + LEAD

    def keep_ahead(self, factors: Factors) -> None:
        """Hold each leader's value up and the others' below it. The descent makes up for it in other components."""
        values = np.maximum(factors[self._leaders, self._components], self._floors)
        for nodes, ceilings in zip(self._sides, values - LEAD, strict=True):
            np.minimum(factors[nodes], ceilings, out=factors[nodes])
        factors[self._leaders, self._components] = values


def _choose(own: Factors, others: Factors, component: int, tau: float) -> int:
    values = own[:, component]
    close = np.flatnonzero(values >= SHARE_OF_LARGEST * values.max())
    candidates = close[np.argsort(-values[close], kind="stable")[:CANDIDATES]]
    within_reach = others[others[:, component] * (values.max() * others.shape[1]) >= tau]
    admitted = np.array([admitted_by(own[each], within_reach, component, tau).sum() for each in candidates])
    return int(candidates[np.argmax(admitted >= SHARE_OF_MOST_ADMITTED * admitted.max())])
