"""What the search needs of the edges, wherever they are held, and the edges in this process's memory."""

from dataclasses import dataclass
from typing import Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.rank1 import Scores, sweep
from workers.algorithms.tensor import Coordinates, SparseTensor
from workers.algorithms.teracom.connected import Parts, connected_parts, restrict
from workers.algorithms.teracom.peeling import peel

Peeled_co = TypeVar("Peeled_co", covariant=True)


class ActiveParts(Protocol):
    """The connected parts that are still swept."""

    @property
    def degrees(self) -> NDArray[np.int32]: ...

    @property
    def capacity(self) -> int:
        """The sum of the degrees before anything was peeled."""

    def sweep(self, scores: Scores) -> float: ...

    def restrict(self, kept: NDArray[np.bool_]) -> "ActiveParts": ...


class EdgeSet(ActiveParts, Protocol[Peeled_co]):
    @property
    def offsets(self) -> NDArray[np.int64]: ...

    @property
    def entries(self) -> int: ...

    def connected_parts(self) -> Parts: ...

    def peel(self, chosen: NDArray[np.bool_], undirected: bool) -> Peeled_co:
        """Remove the edges among the chosen elements, and return them or a record of them."""


@dataclass(frozen=True)
class IndexedEdges:
    tensor: SparseTensor

    @property
    def offsets(self) -> NDArray[np.int64]:
        return self.tensor.offsets

    @property
    def degrees(self) -> NDArray[np.int32]:
        return self.tensor.degrees

    @property
    def entries(self) -> int:
        return self.tensor.entries

    @property
    def capacity(self) -> int:
        return self.tensor.values.size

    def sweep(self, scores: Scores) -> float:
        return sweep(self.tensor, scores)

    def restrict(self, kept: NDArray[np.bool_]) -> ActiveParts:
        return IndexedEdges(restrict(self.tensor, kept))

    def connected_parts(self) -> Parts:
        return connected_parts(self.tensor)

    def peel(self, chosen: NDArray[np.bool_], undirected: bool) -> Coordinates:
        return peel(self.tensor, chosen, undirected)
