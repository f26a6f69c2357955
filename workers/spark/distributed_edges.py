"""TeraCom's `EdgeSet` on a cluster. The worker holds a few figures for each element, and steers.

A sweep is one job for each mode, since a mode's update needs the one before it whole. Each community starts again
from the partitions as they were read, and peels all earlier ones off them, so the lineage never grows.
"""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.rank1 import Scores, normalise
from workers.algorithms.tensor import Coordinates
from workers.algorithms.teracom.connected import Parts
from workers.algorithms.teracom.edge_sets import ActiveParts
from workers.spark import edge_tasks
from workers.spark.cluster import Cluster, Partitions, add_up
from workers.spark.edge_tasks import Peelings


class DistributedEdges:
    def __init__(self, cluster: Cluster, edges: Partitions[Coordinates], shape: tuple[int, ...]) -> None:
        self._cluster, self._edges = cluster, edges
        self.offsets: NDArray[np.int64] = np.cumsum([0, *shape], dtype=np.int64)
        self._begin_round(Peelings(shape))
        self.capacity = int(self.degrees.sum())

    @property
    def entries(self) -> int:
        return int(self.degrees[: self.offsets[1]].sum())

    def connected_parts(self) -> Parts:
        return self._parts

    def sweep(self, scores: Scores) -> float:
        return self._all.sweep(scores)

    def restrict(self, kept: NDArray[np.bool_]) -> ActiveParts:
        return self._all.restrict(kept)

    def peel(self, chosen: NDArray[np.bool_], undirected: bool) -> NDArray[np.int32]:
        """Returns each element's number of the edges that went."""
        before, earlier = self.degrees, self._peelings
        self._end_round()
        self._begin_round(Peelings(earlier.shape, (*earlier.chosen, np.packbits(chosen)), undirected))
        return before - self.degrees

    def peeled_edges(self) -> Iterator[list[Coordinates]]:
        """One partition at a time, its edges of each community. This ends the search."""
        peeled = self._edges.map(partial(edge_tasks.community_edges, self._shared)).persist()
        peeled.map(len).collect()  # They are computed side by side, and only fetched in turn.
        for number in range(peeled.count):
            yield peeled.collect([number])[0]
        peeled.release()
        self._end_round()

    def sums(self, mode: int, scores: Scores) -> NDArray[np.float64]:
        vectors = np.split(scores, self.offsets[1:-1])
        others = self._cluster.broadcast(vectors[:mode] + vectors[mode + 1 :])
        sums = self._slices[mode].map(partial(edge_tasks.sum_slices, others)).fold(add_up)
        others.destroy()
        return sums

    def _begin_round(self, peelings: Peelings) -> None:
        self._peelings, self._shared = peelings, self._cluster.broadcast(peelings)
        structures = self._edges.map(partial(edge_tasks.structure_of, self._shared))
        self.degrees, self._parts = structures.fold(edge_tasks.merge_structures)
        modes = range(len(peelings.shape))
        self._slices = [self._edges.map(partial(edge_tasks.slices_of, self._shared, mode)).persist() for mode in modes]
        self._all = _ActiveParts(self, np.arange(len(self.degrees)))

    def _end_round(self) -> None:
        for slices in self._slices:
            slices.release()
        self._shared.destroy()


class _FixedPoint(NamedTuple):
    scores: Scores
    weight: float


class _ActiveParts:
    """Some connected parts. The others stay in the partitions, with scores of zero."""

    def __init__(self, edges: DistributedEdges, elements: NDArray[np.int64]) -> None:
        self._edges, self._elements = edges, elements
        self.degrees = edges.degrees[elements]
        self.capacity = int(self.degrees.sum())
        self._fixed_point: _FixedPoint | None = None

    def restrict(self, kept: NDArray[np.bool_]) -> ActiveParts:
        return _ActiveParts(self._edges, self._elements[kept])

    def sweep(self, scores: Scores) -> float:
        """Scores that a sweep left exactly as they were need no further job."""
        if self._fixed_point is not None and np.array_equal(scores, self._fixed_point.scores):
            return self._fixed_point.weight
        offsets, before, weight = self._edges.offsets, scores.copy(), 0.0
        bounds, all_scores = np.searchsorted(self._elements, offsets), np.zeros(offsets[-1], np.float32)
        for mode in range(len(offsets) - 1):
            own = slice(bounds[mode], bounds[mode + 1])
            all_scores[self._elements] = scores
            scores[own] = self._edges.sums(mode, all_scores)[self._elements[own] - offsets[mode]]
            weight = normalise(scores[own])
        if np.array_equal(scores, before):
            self._fixed_point = _FixedPoint(before, weight)
        return weight
