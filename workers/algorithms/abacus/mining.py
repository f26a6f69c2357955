"""Counts the closed itemsets, and keeps those with the largest area: support times layers."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numba
import numpy as np

from workers.algorithms.abacus.lists import Indices, Lists, starts_of
from workers.algorithms.abacus.transactions import roots_of
from workers.algorithms.abacus.walk import advance
from workers.algorithms.abacus.walk_state import (
    AREA,
    DEPTH,
    FOUND,
    NUMBER,
    PATH_LENGTH,
    REPORTED_ITEMS,
    REPORTS,
    ROOM_WANTED,
    ROOTS_BEGUN,
    SUPPORT,
    Transactions,
    new_walk,
)
from workers.algorithms.progress import Progress

# The work is cut into the same shards and rounds on any number of threads, so the result is the same too.
SHARDS = 8
CELLS_PER_ROUND = 4_000_000
REPORTS_PER_ROUND = 4096
FIRST_STACK = 2**16


@dataclass(frozen=True)
class MiningResult:
    paths: Lists
    """For each set that was kept, best first, a few items that only its nodes all have."""
    supports: Indices
    found: int
    complete: bool


def mine(data: Transactions, keep: int, max_found: int, progress: Progress) -> MiningResult:
    """Stop early after the round in which the count passes `max_found`."""
    roots = roots_of(data)
    shards = [_Shard(data, roots[shard::SHARDS].copy(), shard) for shard in range(min(SHARDS, len(roots)))]
    best, found = _Best(keep), 0
    with ThreadPoolExecutor(numba.get_num_threads()) as threads:
        while (busy := [shard for shard in shards if not shard.finished]) and found <= max_found:
            begun = sum(int(shard.walk.state[ROOTS_BEGUN]) for shard in shards)
            progress(begun / len(roots), f"mining: {found:,} closed sets")
            for reports, items in list(threads.map(lambda shard: shard.advance(best.bar), busy)):
                best.add(reports, items)
            found = sum(int(shard.walk.state[FOUND]) for shard in shards)
    return MiningResult(*best.prune(), found, complete=not busy)


class _Shard:
    def __init__(self, data: Transactions, roots: Indices, position: int) -> None:
        self._data, self._position = data, position
        self.walk = new_walk(data, roots, FIRST_STACK, REPORTS_PER_ROUND)

    @property
    def finished(self) -> bool:
        state = self.walk.state
        return bool(state[DEPTH] < 0 and state[ROOTS_BEGUN] == len(self.walk.roots))

    def advance(self, bar: tuple[int, int]) -> tuple[Indices, Indices]:
        """One round's reports, numbered across all shards, and their paths."""
        walk, state = self.walk, self.walk.state
        state[REPORTS] = state[REPORTED_ITEMS] = 0
        advance(self._data, walk, bar[0], bar[1] // SHARDS, CELLS_PER_ROUND)
        if (wanted := int(state[ROOM_WANTED])) > len(walk.stacks.cells):
            if 2 * wanted > np.iinfo(np.uint32).max:
                raise MemoryError("The miner's stack has outgrown its 32-bit positions.")
            self.walk = walk._replace(stacks=walk.stacks._replace(cells=np.resize(walk.stacks.cells, 2 * wanted)))
        reports = walk.reports[: state[REPORTS]].copy()
        reports[:, NUMBER] = reports[:, NUMBER] * SHARDS + self._position
        return reports, walk.reported_items[: state[REPORTED_ITEMS]].copy()


class _Best:
    """The reports with the largest areas. Among equals the lower number wins, however many are kept."""

    def __init__(self, keep: int) -> None:
        self.bar = (0, 0)
        """The area and number of the last that is kept, once there are enough."""
        self._keep, self._held = keep, 0
        self._reports = [np.empty((0, PATH_LENGTH + 1), np.int64)]
        self._items = [np.empty(0, np.int64)]

    def add(self, reports: Indices, items: Indices) -> None:
        if len(reports):
            self._reports.append(reports)
            self._items.append(items)
            self._held += len(reports)
        if self._held >= 2 * self._keep:
            self.prune()

    def prune(self) -> tuple[Lists, Indices]:
        """The paths and the supports, best first."""
        reports = np.concatenate(self._reports)
        kept = np.lexsort((reports[:, NUMBER], -reports[:, AREA]))[: self._keep]
        paths = Lists(starts_of(reports[:, PATH_LENGTH]), np.concatenate(self._items)).take(kept)
        self._reports, self._items, self._held = [reports[kept]], [paths.values], len(kept)
        if len(kept) == self._keep:
            self.bar = (int(reports[kept[-1], AREA]), int(reports[kept[-1], NUMBER]))
        return paths, reports[kept, SUPPORT]
