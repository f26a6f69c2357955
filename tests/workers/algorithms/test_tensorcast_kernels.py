import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize
from scipy.sparse import csr_array
from scipy.special import expit

from workers.algorithms.progress import unreported
from workers.algorithms.tensorcast import blend, scorers, top_pairs
from workers.algorithms.tensorcast.shortlist import Shortlist
from workers.algorithms.tensorcast.smoothing import RATES, direction_of, first_state, smooth

seeds = st.integers(0, 2**32 - 1)
DRAWS = {
    "ties and zeros": lambda random, shape: random.integers(3, size=shape).astype(float),
    "mostly zero": lambda random, shape: random.random(shape) * (random.random(shape) < 0.1),
    "flat": lambda random, shape: np.full(shape, 0.1),
    "zero": lambda random, shape: np.zeros(shape),
    "power law": lambda random, shape: random.pareto(1, shape),
}


def brute_force(product, allowed, count):
    cells = sorted((-score, key) for key, score in enumerate(product.ravel().tolist()) if allowed[key])[:count]
    return [key for _, key in cells], [-score for score, _ in cells]


@pytest.mark.parametrize("draw", DRAWS.values(), ids=DRAWS)
@settings(max_examples=60)
@given(
    st.integers(1, 70), st.integers(1, 50), st.integers(1, 5), st.integers(1, 600), st.sampled_from([0, 0.5, 1]), seeds
)
def test_the_top_pairs_equal_brute_force(draw, sources, targets, rank, count, allowed_share, seed):
    random = np.random.default_rng(seed)
    left, right = draw(random, (sources, rank)), draw(random, (targets, rank))
    allowed = random.random(sources * targets) < allowed_share
    product = sum(np.outer(left[:, component], right[:, component]) for component in range(rank))
    found = top_pairs.top_pairs(left, right, count, lambda keys: allowed[keys])
    assert (found.keys.tolist(), found.scores.tolist()) == brute_force(product, allowed, count)


@pytest.mark.parametrize("draw", DRAWS.values(), ids=DRAWS)
def test_few_of_a_billion_cells_are_looked_at(draw):
    random, looked_at = np.random.default_rng(0), []

    def allow_and_count(keys):
        looked_at.append(len(keys))
        return keys >= 0

    found = top_pairs.top_pairs(draw(random, (50_000, 4)), draw(random, (20_000, 4)), 100, allow_and_count)
    assert len(found.keys) == 100
    assert sum(looked_at) < 100_000


@given(seeds)
def test_two_hops_equal_the_dense_product(seed):
    random = np.random.default_rng(seed)
    first, second = (random.integers(4, size=shape) * (random.random(shape) < 0.4) / 2 for shape in [(9, 12), (12, 7)])
    hops, product = scorers.TwoHopScores(csr_array(first), csr_array(second)), first @ second
    assert hops.at(np.arange(product.size), unreported).tolist() == product.ravel().tolist()
    best = hops.best(10, lambda keys: keys >= 0, unreported)
    assert best.tolist() == brute_force(product, product.ravel() > 0, 10)[0]


def test_two_hops_spend_their_paths_on_the_most_promising_sources(monkeypatch):
    monkeypatch.setattr(scorers, "MOST_PATHS", 8)
    hops = scorers.TwoHopScores(csr_array([[1.0], [3.0], [2.0]]), csr_array(np.ones((1, 4))))
    assert (hops.best(99, lambda keys: keys >= 0, unreported) // 4).tolist() == [1] * 4 + [2] * 4


def textbook_holt_winters(series, period, alpha, beta, gamma, steps):
    (level, trend, *seasons), error = first_state(series, period), 0
    for value in series:
        season, previous = seasons.pop(0), level
        error += (value - level - trend - season) ** 2
        level = alpha * (value - season) + (1 - alpha) * (level + trend)
        trend = beta * (level - previous) + (1 - beta) * trend
        seasons.append(gamma * (value - level) + (1 - gamma) * season)
    return error, [max(level + (ahead + 1) * trend + seasons[ahead % period], 0) for ahead in range(steps)]


@pytest.mark.parametrize("season", [None, 4])
@pytest.mark.parametrize("seed", range(3))
def test_smoothing_is_the_textbooks_with_the_best_rates(season, seed):
    random = np.random.default_rng(seed)
    series = 30 + random.normal(size=26).cumsum() + np.resize([0, 3, 1, 0], 26) * np.linspace(0, 2, 26)
    found = smooth(series, 6, season)
    error, future = textbook_holt_winters(series, season or 1, found.alpha, found.beta, found.gamma or 0, 6)
    assert found.future == pytest.approx(future)
    for alpha, beta, gamma in random.choice(RATES, (50, 3)):
        assert error <= textbook_holt_winters(series, season or 1, alpha, beta, gamma * bool(season), 0)[0] + 1e-9


def test_a_line_and_a_season_are_continued_and_never_below_zero():
    assert smooth(np.array([9.0, 7, 5]), 4).future == pytest.approx([3, 1, 0, 0])
    series = np.arange(30) / 2 + np.resize([5, 5, 6, 5, 4, 0, 0], 30)
    for known in (17, 23):
        assert smooth(series[:known], 30 - known, 7).future == pytest.approx(series[known:])


@pytest.mark.parametrize("first_day", [1, 8, 15])
def test_a_burst_that_came_once_is_no_season(first_day):
    series = np.zeros(28)
    series[first_day : first_day + 3] = 1
    assert smooth(series, 7, 7).future.max() < 0.1


@pytest.mark.parametrize(
    ("series", "season", "direction"),
    [
        ([1, 2, 3], None, "rising"),
        ([100, 100.1, 100.2, 100.3], None, "steady"),
        ([0, 9, 1, 8, 2, 9], None, "steady"),
        ([*range(30), *range(30, 15, -1)], None, "falling"),
        ([0] * 5, None, "steady"),
        ([9, *np.linspace(0, 0.2, 12)], None, "steady"),
        ([0] * 12 + [38], None, "rising"),
        ([38] * 12 + [0], None, "falling"),
        ([0, 0, 9, 1, 1, 10, 2, 2, 11], 3, "rising"),
    ],
)
def test_a_direction_needs_a_clear_recent_change(series, season, direction):
    assert direction_of(np.array(series, float), season) == direction


def test_the_blend_is_the_penalised_logistic_regression():
    random = np.random.default_rng(0)
    signals = {"telling": random.exponential(size=2000), "idle": random.exponential(size=2000)}
    features = np.column_stack([*(np.log1p(each / each.mean()) for each in signals.values()), np.ones(2000)])
    linked, shortlist = random.random(2000) < expit(features @ [3, 0, -4]), Shortlist(np.arange(2000), signals)

    def loss(weights):
        chances = expit(features @ weights)
        penalty = blend.PRIOR_STRENGTH * weights[:2] @ weights[:2]
        penalty += blend.ODDS_STRENGTH * (weights[2] - blend.PRIOR_ODDS) ** 2
        return penalty / 2 - np.log(np.where(linked, chances, 1 - chances)).sum()

    found = blend.learn_blend([blend.LabelledStep(shortlist, linked)], shortlist)
    assert found.log_odds(shortlist) == pytest.approx(features @ minimize(loss, np.zeros(3)).x, abs=0.01)
