import numpy as np
import pytest

from workers.algorithms.com2.patterns import TimePattern, shape_of, time_pattern
from workers.algorithms.com2.search import Com2Options, find_communities

FOUR_WEEKS = range(28)
WEEKDAYS = [day for day in FOUR_WEEKS if day % 7 < 5]


def links(sources, targets):
    return [(source, target) for source in sources for target in targets if source != target]


@pytest.mark.parametrize(
    ("edges", "shared_nodes", "bipartite", "shape"),
    [
        (links([0], range(1, 20)), False, False, "star_out"),
        (links([0, 1], range(2, 40)), False, False, "star_out"),
        (links(range(1, 20), [0]), False, False, "star_in"),
        (links(range(5), range(5, 12)), False, False, "bipartite_core"),
        (links(range(8), range(8)), False, False, "near_clique"),
        (links(range(8), range(8)), False, True, "bipartite_core"),
        (links(range(8), range(8)), True, False, "near_clique"),
        (links([0], range(4)) + links(range(4), [0]), True, False, "star_out"),
    ],
)
def test_shapes(edges, shared_nodes, bipartite, shape):
    options = Com2Options(shared_nodes=shared_nodes, min_edges=6)
    [community] = find_communities(np.array(edges, np.uint32), (1000, 1000), options).communities
    assert shape_of(community, shared_nodes, bipartite) == shape


@pytest.mark.parametrize(
    ("active", "calendar", "pattern"),
    [
        (FOUR_WEEKS, FOUR_WEEKS, TimePattern("steady")),
        ([day for day in FOUR_WEEKS if day != 9], FOUR_WEEKS, TimePattern("steady")),
        (WEEKDAYS, WEEKDAYS, TimePattern("steady")),
        ([9], FOUR_WEEKS, TimePattern("burst")),
        ([9, 10, 11, 13, 14], FOUR_WEEKS, TimePattern("burst")),
        (WEEKDAYS, FOUR_WEEKS, TimePattern("periodic", 7)),
        ([5, 6, 12, 13], range(14), TimePattern("periodic", 7)),
        ([0, 7, 14, 21], WEEKDAYS, TimePattern("periodic", 7)),
        (range(1, 28, 2), FOUR_WEEKS, TimePattern("periodic", 2)),
        ([0, 3, 4, 12, 19, 25], FOUR_WEEKS, TimePattern("flickering")),
        ([2, 16], FOUR_WEEKS, TimePattern("flickering")),
        ([-(2**53), 5, 2**53], [-(2**53), 0, 1, 5, 9, 2**53], TimePattern("flickering")),
    ],
)
def test_time_patterns(active, calendar, pattern):
    assert time_pattern(np.searchsorted(calendar, active), np.array(calendar)) == pattern
