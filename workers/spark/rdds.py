"""`Partitions` as an RDD with one record in each partition."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from operator import itemgetter
from typing import Any, Self

from pyspark import RDD, StorageLevel

from workers.spark.cluster import Partitions, Piece, Result, Value
from workers.spark.tasks import guarded

JobRunner = Callable[[Callable[[], list[Any]]], list[Any]]


class RddPartitions(Partitions[Value]):
    def __init__(self, rdd: "RDD[Value]", count: int, run_job: JobRunner) -> None:
        self._rdd, self.count, self._run_job = rdd, count, run_job

    def map(self, function: Callable[[Value], Result]) -> Partitions[Result]:
        def task(_: int, values: Iterable[Value]) -> Iterator[Result]:
            return map(function, values)

        return RddPartitions(self._rdd.mapPartitionsWithIndex(guarded(task)), self.count, self._run_job)

    def shuffle(
        self,
        split: Callable[[int, Value], Iterable[tuple[int, Piece]]],
        merge: Callable[[list[Piece]], Result],
        count: int,
    ) -> Partitions[Result]:
        def send(sender: int, values: Iterable[Value]) -> Iterator[tuple[int, tuple[int, Piece]]]:
            return ((address, (sender, piece)) for value in values for address, piece in split(sender, value))

        def receive(_: int, letters: Iterable[tuple[int, tuple[int, Piece]]]) -> list[Result]:
            return [merge([piece for _, piece in sorted(map(itemgetter(1), letters), key=itemgetter(0))])]

        delivered = self._rdd.mapPartitionsWithIndex(guarded(send)).partitionBy(count, int)
        return RddPartitions(delivered.mapPartitionsWithIndex(guarded(receive)), count, self._run_job)

    def persist(self) -> Self:
        self._rdd.persist(StorageLevel.MEMORY_AND_DISK)
        return self

    def release(self) -> None:
        self._rdd.unpersist()
        # Or the files would wait for the JVM's next full garbage collection.
        self._rdd.cleanShuffleDependencies()

    def collect(self, numbers: Sequence[int] | None = None) -> list[Value]:
        if numbers is None:
            return self._run_job(self._rdd.collect)
        return self._run_job(partial(self._rdd.context.runJob, self._rdd, iter, list(numbers)))
