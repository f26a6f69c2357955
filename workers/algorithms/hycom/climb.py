"""Growing and shrinking a set of nodes while that saves bits: algorithm 1 of the thesis.

Each trial is an exact fit. The likeliest changes are tried first, in batches that double after a success and
shrink after a failure, so that a community of thousands takes hundreds of trials.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.compiled import in_place_kernel
from workers.algorithms.hycom.graph import Nodes, UndirectedGraph
from workers.algorithms.hycom.hyperbola import Hyperbola, fit, ranked_links, row_lengths
from workers.algorithms.hycom.seeds import start_from

# In a large community one node gains little and a trial costs much, so a pass is also limited by the links it reads.
FEWEST_TRIALS, MOST_TRIALS, LINKS_PER_PASS = 24, 100, 1_000_000
# A hub far larger than the community is read only in part.
NEIGHBOURS_READ, NEIGHBOURS_READ_PER_MEMBER = 2_000, 16
SCATTER = 2_654_435_761
MOST_LEAPS, LEADING_MEMBERS, LARGEST_TO_LEAP = 4, 2, 2_000

Change = Callable[[Hyperbola, Nodes], Hyperbola]


class ClimbLimits(NamedTuple):
    patience: int
    """Failures in a row, of the smallest batch, that end a pass: the thesis's delta."""
    smallest_batch: float
    """As a share of the members. It is at least one node."""
    least_gain: float
    """The share of the bits that a round must add for another to follow."""


ROUGH = ClimbLimits(patience=2, smallest_batch=1 / 32, least_gain=0.02)
FINE = ClimbLimits(patience=16, smallest_batch=0, least_gain=0.001)


class Climber:
    def __init__(self, graph: UndirectedGraph, checkpoint: Callable[[], None]) -> None:
        self._graph, self._checkpoint = graph, checkpoint
        self._tallies = np.zeros((graph.nodes, 2), np.int32)
        self._outsiders = np.empty((2, graph.nodes), np.int32)

    def climb(
        self, best: Hyperbola, limits: ClimbLimits = ROUGH, claimed: NDArray[np.bool_] | None = None
    ) -> Hyperbola:
        """Gives up on the way into a known community, whose nodes are `claimed`."""
        while True:
            before = best.bits_saved
            best = self._shrink(self._grow(best, limits), limits)
            if best.bits_saved - before <= limits.least_gain * abs(before):
                return best
            if claimed is not None and 2 * np.count_nonzero(claimed[best.members]) > len(best.members):
                return best

    def polish(self, best: Hyperbola) -> Hyperbola:
        """Climb afresh from a core of the members and from around each leading one, and finish the best finely.

        Chance neighbours can pass for a fringe, which then keeps a clique from showing, or the wrong hub first.
        They cannot outweigh the members of a large community, which is spared these climbs.
        """
        for _ in range(MOST_LEAPS if len(best.members) <= LARGEST_TO_LEAP else 0):
            before = best.bits_saved
            leaps = [fit(self._graph, best.members[: max(2, len(best.members) // 3)])]
            leaps += [start_from(self._graph, hub) for hub in best.members[:LEADING_MEMBERS].tolist()]
            rivals = [self.climb(self._shrink(leap, ROUGH)) for leap in leaps]
            best = max(best, *rivals, key=lambda each: each.bits_saved)
            if best.bits_saved - before <= ROUGH.least_gain * abs(before):
                break
        return self.climb(best, FINE)

    def _grow(self, best: Hyperbola, limits: ClimbLimits) -> Hyperbola:
        # No more than the members again, since the order goes stale as they join.
        joiners = self._likeliest_to_join(best)[: len(best.members) + limits.patience]
        return self._try_in_batches(best, joiners, self._add, len(best.members), limits)

    def _shrink(self, best: Hyperbola, limits: ClimbLimits) -> Hyperbola:
        leavers = _likeliest_to_leave(self._graph, best)
        best = self._try_in_batches(best, leavers, self._drop, len(best.members) // 8, limits)
        # The lingering links of a dropped node would count twice if it came back.
        return best._replace(links=ranked_links(self._graph, best)[0])

    def _try_in_batches(
        self, best: Hyperbola, queue: Nodes, change: Change, batch: int, limits: ClimbLimits
    ) -> Hyperbola:
        smallest, failures = max(1, int(limits.smallest_batch * len(best.members))), 0
        for _ in range(max(FEWEST_TRIALS, min(MOST_TRIALS, LINKS_PER_PASS // (len(best.links) + 1)))):
            if len(queue) == 0 or failures == limits.patience:
                break
            self._checkpoint()
            batch = max(smallest, min(batch, len(queue)))
            trial = change(best, queue[:batch])
            if trial.bits_saved > best.bits_saved:
                best, queue, batch, failures = trial, queue[batch:], 2 * batch, 0
            elif batch > smallest:
                batch //= 2
            else:
                queue, failures = queue[batch:], failures + 1
        return best

    def _add(self, best: Hyperbola, nodes: Nodes) -> Hyperbola:
        members = np.concatenate([best.members, nodes])
        links = np.concatenate([best.links, self._graph.links_among(members, len(best.members))])
        return fit(self._graph, members, links)

    def _drop(self, best: Hyperbola, nodes: Nodes) -> Hyperbola:
        ranks = self._graph.ranks
        ranks[nodes] = 1
        members = best.members[ranks[best.members] == 0]
        ranks[nodes] = 0
        return fit(self._graph, members, best.links)

    def _likeliest_to_join(self, best: Hyperbola) -> Nodes:
        count = _list_outsiders(*self._graph.adjacency, best.members, self._tallies, self._outsiders)
        nodes, promise = self._outsiders[:, :count]
        in_order: Nodes = nodes[np.argsort(-promise, kind="stable")]
        return in_order


def _likeliest_to_leave(graph: UndirectedGraph, best: Hyperbola) -> Nodes:
    """By the edges less the holes in each member's row, the last ranks first among equals. Two members stay."""
    size = len(best.members)
    links, ends = ranked_links(graph, best)
    # Every cell is first counted as a hole, which an edge takes back.
    credit = (ends[:, 0] * ends[:, 1] <= best.max_rank_product) * (1 + links[:, 2])
    worth = np.bincount(ends.ravel() - 1, np.repeat(credit, 2), size) - row_lengths(size, best.max_rank_product)
    return best.members[::-1][np.argsort(worth[::-1], kind="stable")[:-2]]


@in_place_kernel
def _list_outsiders(
    starts: NDArray[np.int32],
    neighbours: NDArray[np.uint32],
    uncovered: NDArray[np.float32],
    members: Nodes,
    tallies: NDArray[np.int32],
    outsiders: NDArray[np.int32],
) -> int:
    """List the members' neighbours, each with its promise, and return their number. `tallies` is scratch space.

    A newcomer's row is the first k members, for some k. Its promise is the most edges less holes of any such row,
    plus all its edges to members, which decide how long a row it gets.
    """
    for member in members:
        tallies[member, 0] = -1
    count = 0
    for index in range(len(members)):
        start, end = starts[members[index]], starts[members[index] + 1]
        # Each climb reads from another place, so that those around one hub do not all want the same leaves.
        position = start + members[-1] * SCATTER % max(end - start, 1)
        allowance = NEIGHBOURS_READ + NEIGHBOURS_READ_PER_MEMBER * len(members)
        for _ in range(end - start):
            position = position + 1 if position + 1 < end else start
            node = neighbours[position]
            if uncovered[position] == 0 or tallies[node, 0] < 0:
                continue
            allowance -= 1
            if allowance < 0:
                break
            if tallies[node, 0] == 0:
                outsiders[0, count] = node
                count += 1
            tallies[node, 0] += 1
            tallies[node, 1] = max(tallies[node, 1], 2 * tallies[node, 0] - (index + 1))
    for index in range(count):
        outsider = outsiders[0, index]
        outsiders[1, index] = tallies[outsider, 0] + tallies[outsider, 1]
        tallies[outsider, 0] = tallies[outsider, 1] = 0
    for member in members:
        tallies[member, 0] = 0
    return count
