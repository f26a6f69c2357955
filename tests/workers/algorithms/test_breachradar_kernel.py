import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.workers.algorithms.fraud_reference import radar_scores
from workers.algorithms.breachradar import Edges, Locations, Prior, breachradar, cards_at_risk
from workers.algorithms.compromise import distinct_pairs


def edges_of(pairs):
    return Edges(*distinct_pairs(*np.array(pairs, np.int32).reshape(-1, 2).T))


@pytest.mark.parametrize("per_merchant", [1, 3])
@pytest.mark.parametrize("seed", range(3))
def test_scores_and_blames_equal_the_plain_algorithm(seed, per_merchant):
    rng = np.random.default_rng(seed)
    cards_at = {location: set(rng.choice(80, rng.integers(1, 30)).tolist()) for location in range(15)}
    fraud_cards = set(range(20))
    edges = edges_of([(card, location) for location, cards in cards_at.items() for card in cards & fraud_cards])
    counts = np.array([len(cards) for cards in cards_at.values()])

    radar = breachradar(edges, Locations(counts, np.arange(15, dtype=np.int32) // per_merchant), Prior(0.5, 8))

    scores, blame = radar_scores(cards_at, fraud_cards, 0.5, 8, lambda location: location // per_merchant)
    assert radar.converged
    assert radar.scores == pytest.approx(list(scores.values()), abs=1e-7)
    assert radar.blames.blame == pytest.approx([blame[edge] for edge in zip(*edges, strict=True)], abs=1e-6)


def test_a_card_takes_the_risk_of_its_worst_location():
    cards = cards_at_risk(edges_of([(0, 0), (0, 1), (4, 0), (4, 2)]), np.array([0.02, 0.3, 0.01]))
    assert (cards.card.tolist(), cards.poc.tolist(), cards.risk.tolist()) == ([0, 4], [1, 0], [0.3, 0.02])


@given(st.lists(st.tuples(*[st.sampled_from([0, 1, 2, 70_000, 2**31 - 1])] * 2)))
def test_distinct_pairs_are_the_sorted_set(pairs):
    assert list(zip(*edges_of(pairs), strict=True)) == sorted(set(pairs))
