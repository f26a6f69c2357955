"""Names for what a community looks like, among its nodes and over time."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from workers.algorithms.com2.cost import SOURCE, TARGET
from workers.algorithms.com2.ranking import Community

Shape = Literal["star_out", "star_in", "bipartite_core", "near_clique"]

# A star may have a few hubs, if each has this many leaves.
MOST_HUBS, LEAVES_PER_HUB = 3, 10
SMALLEST_SHARED_STAR = 4
CLIQUE_OVERLAP = 0.5
STEADY_SHARE = 0.9
BURST_SHARE = 0.8
MOST_MISSED_BEATS = 0.25
PERIODS_TRIED = 16


@dataclass(frozen=True)
class TimePattern:
    name: Literal["steady", "burst", "periodic", "flickering"]
    period: int | None = None


def shape_of(community: Community, shared_nodes: bool, bipartite: bool) -> Shape:
    sources, targets = community.members[SOURCE], community.members[TARGET]
    if shared_nodes:
        edges = len(community.edges)
        if len(sources) < SMALLEST_SHARED_STAR or community.member_edges[SOURCE][0] < edges:
            return "near_clique"
        outgoing = np.count_nonzero(community.edges[:, SOURCE] == sources[0])
        return "star_out" if 2 * outgoing >= edges else "star_in"
    if _are_hubs(len(sources), len(targets)):
        return "star_out"
    if _are_hubs(len(targets), len(sources)):
        return "star_in"
    on_both_sides = 0 if bipartite else len(np.intersect1d(sources, targets))
    nodes = len(sources) + len(targets) - on_both_sides
    return "near_clique" if on_both_sides >= CLIQUE_OVERLAP * nodes else "bipartite_core"


def _are_hubs(hubs: int, leaves: int) -> bool:
    return hubs == 1 or (hubs <= MOST_HUBS and leaves >= LEAVES_PER_HUB * hubs)


def time_pattern(times: NDArray[np.int64], calendar: NDArray[np.int64]) -> TimePattern:
    """`times` index `calendar`, the rising step numbers of the times that occur in the data.

    A step in which nothing at all happened interrupts no community, but it does count towards a period.
    """
    if len(times) >= STEADY_SHARE * len(calendar):
        return TimePattern("steady")
    if len(times) >= BURST_SHARE * (times.max() - times.min() + 1):
        return TimePattern("burst")
    period = _period(np.sort(calendar[times]) - calendar[0], int(calendar[-1] - calendar[0]) + 1)
    return TimePattern("flickering") if period is None else TimePattern("periodic", period)


def _period(active: NDArray[np.int64], span: int) -> int | None:
    """The shortest shift that maps the active steps onto themselves, near enough, and fits the span twice."""
    if len(active) < 3:
        return None
    run_starts = active[np.diff(active, prepend=active[0] - 2) > 1][:PERIODS_TRIED]
    distances = np.unique(run_starts[:, None] - run_starts)
    for period in distances[(distances > 1) & (distances <= span // 2)].tolist():
        expected, seen = active[active < span - period] + period, active[active >= period]
        # Measured against the rarer state, since a community that is nearly always on agrees with any shift.
        if len(np.setxor1d(expected, seen)) <= MOST_MISSED_BEATS * min(len(seen), span - period - len(seen)):
            return int(period)
    return None
