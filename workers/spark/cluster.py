"""What the adapters need of a cluster.

A partition is one value, such as a tuple of arrays, so no step runs Python for each row. A function that is given
to a partition is pickled: it is a module's function or a `partial` of one, and changes none of its arguments.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from functools import partial, reduce
from typing import Generic, Protocol, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

Value = TypeVar("Value")
Value_co = TypeVar("Value_co", covariant=True)
Piece = TypeVar("Piece")
Result = TypeVar("Result")
Number = TypeVar("Number", np.int64, np.float64)

MOST_MERGED = 8
"""How many partitions' results one process holds at a time."""


class Broadcast(Protocol[Value_co]):
    """A value that is sent once to each executor. It must outlive the partitions that are computed from it."""

    @property
    def value(self) -> Value_co: ...

    def destroy(self) -> None: ...


class Partitions(ABC, Generic[Value]):
    """Nothing is computed until it is collected. What an executor loses is computed again."""

    count: int

    @abstractmethod
    def map(self, function: Callable[[Value], Result]) -> "Partitions[Result]": ...

    @abstractmethod
    def shuffle(
        self,
        split: Callable[[int, Value], Iterable[tuple[int, Piece]]],
        merge: Callable[[list[Piece]], Result],
        count: int,
    ) -> "Partitions[Result]":
        """`split` takes a partition's number and value, and addresses pieces to the `count` new partitions.

        `merge` gets a new partition's pieces in the order of their senders.
        """

    @abstractmethod
    def persist(self) -> Self:
        """Cache each partition on its executor, once it is computed."""

    @abstractmethod
    def release(self) -> None:
        """Drop the cache, and what was shuffled since the last partitions that persist."""

    @abstractmethod
    def collect(self, numbers: Sequence[int] | None = None) -> list[Value]:
        """These partitions or all, in order, by one job."""

    def fold(self, merge: Callable[[list[Value]], Value]) -> Value:
        """Merge all partitions by one job, in a tree whose shape depends on nothing but their number."""
        level = self
        while level.count > MOST_MERGED:
            level = level.shuffle(partial(_to_parent, MOST_MERGED), merge, math.ceil(level.count / MOST_MERGED))
        values = level.collect()
        if level is not self:
            level.release()
        return merge(values)


class Cluster(Protocol):
    @property
    def slots(self) -> int:
        """How many tasks run at once."""

    @property
    def partition_rows(self) -> int:
        """The most rows that a partition should have."""

    def report(self, fraction: float, phase: str) -> None:
        """The job's `Progress`. The last report is repeated while the cluster works, so that it can be stopped."""

    def parallelize(self, values: Sequence[Value]) -> Partitions[Value]: ...

    def broadcast(self, value: Value) -> Broadcast[Value]: ...


def _to_parent(siblings: int, number: int, value: Value) -> list[tuple[int, Value]]:
    return [(number // siblings, value)]


def add_up(vectors: list[NDArray[Number]]) -> NDArray[Number]:
    return reduce(np.add, vectors)
