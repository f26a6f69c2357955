import numpy as np
import pytest

from tests.planted_graphs import planted_hyperbolas
from tests.workers.algorithms import hycom_reference as reference
from workers.algorithms.hycom.community import describe, power_law
from workers.algorithms.hycom.graph import UndirectedGraph
from workers.algorithms.hycom.hyperbola import fit
from workers.algorithms.hycom.search import HyComOptions, find_communities

CURVES = [(120, 400), (60, 60), (50, 300), (25, 625), (10, 100)]


def search(edges, nodes, **options):
    return find_communities(UndirectedGraph(edges.astype(np.uint32), nodes), HyComOptions(**options))


@pytest.mark.parametrize("seed", range(20))
def test_a_fit_is_the_best_over_every_product(seed):
    random = np.random.default_rng(seed)
    edges = (30 * random.random((random.integers(10, 900), 2)) ** 2).astype(np.uint32)
    graph, all_edges = UndirectedGraph(edges, 30), reference.both_ways(edges.tolist())
    covered = graph.links_among(np.arange(30, dtype=np.int32))[:: 2 + seed]
    graph.cover(covered)
    uncovered = all_edges - reference.both_ways(covered[:, :2].tolist())
    assert graph.tensor.degrees.tolist() == 2 * reference.degrees_among(range(30), uncovered)

    hyperbola = fit(graph, random.permutation(30)[: 1 + seed].astype(np.int32))
    members, community = hyperbola.members.tolist(), describe(graph, hyperbola)
    cells, degrees = (
        reference.cells_of(members, hyperbola.max_rank_product),
        reference.degrees_among(members, uncovered),
    )
    assert community.degrees.tolist() == degrees == sorted(degrees, reverse=True)
    assert (hyperbola.edges, hyperbola.holes) == (len(cells & uncovered), len(cells - all_edges))
    assert hyperbola.edges - hyperbola.holes == reference.best_balance(members, uncovered, all_edges)
    assert reference.both_ways(community.holes.tolist()) == cells - all_edges
    assert not graph.ranks.any()


def test_a_hub_is_searched_with_the_same_result_as_reading_it():
    graph = UndirectedGraph(np.array([(0, leaf) for leaf in range(2, 2000, 2)], np.uint32), 2000)
    links = graph.links_among(np.array([1, 2, 7, 500, 1998, 1999, 0], np.int32))
    assert links.tolist() == [[0, 2, 1], [0, 500, 1], [0, 1998, 1]]


def test_an_edge_outside_the_graph_is_refused():
    with pytest.raises(ValueError, match="outside"):
        UndirectedGraph(np.array([(0, 5)], np.uint32), 5)


def test_the_power_law_is_the_log_log_regression():
    degrees = np.array([40, 17, 15, 9, 9, 4, 1, 0, 0])
    logs = np.log(np.arange(1, 8)), np.log(degrees[:7])
    assert power_law(degrees) == pytest.approx((np.polyfit(*logs, 1)[0], np.corrcoef(*logs)[0, 1] ** 2))
    assert power_law(np.array([3, 3, 3, 3])) == power_law(np.array([0])) == (0, None)


@pytest.mark.parametrize("seed", range(3))
def test_planted_hyperbolas_and_cliques_are_recovered_exactly(seed):
    planted = planted_hyperbolas(CURVES, 1000, seed=seed)
    result = search(planted.edges, 1000, seed=seed)
    found = {frozenset(each.members.tolist()): each.max_rank_product for each in result.communities}
    assert found == {block[0]: product for block, (_, product) in zip(planted.blocks, CURVES, strict=True)}
    assert result.stopped == "no_edges_left"


@pytest.mark.parametrize("seed", range(3))
def test_they_are_found_with_edges_missing_and_in_noise(seed):
    planted = planted_hyperbolas(CURVES, 3000, density=0.95, noise=3000, seed=seed)
    found = [set(each.members.tolist()) for each in search(planted.edges, 3000, max_communities=5).communities]
    for members, _ in planted.blocks:
        assert max(len(members & each) / len(members | each) for each in found) >= 0.8


def test_a_large_star_does_not_hide_a_clique():
    star = [(0, leaf) for leaf in range(1, 3000)]
    clique = [(one, other) for one in range(3000, 3012) for other in range(3000, one)]
    [first] = search(np.array(star + clique), 3012, max_communities=1).communities
    assert sorted(first.members.tolist()) == list(range(3000, 3012))


def test_cliques_that_overlap_are_both_found_whole():
    cliques = [range(24), range(18, 36)]
    edges = np.array([(one, other) for clique in cliques for one in clique for other in clique])
    found = search(edges, 500).communities
    assert [sorted(each.members.tolist()) for each in found] == [list(clique) for clique in cliques]
    assert [len(each.holes) for each in found] == [0, 0]


def test_a_ring_holds_nothing():
    result = search(np.array([(node, (node + 1) % 1000) for node in range(1000)]), 1000)
    assert (result.communities, result.stopped) == ([], "no_hyperbola_saves_bits")
