"""The simulators and scorers give what the programs that they were made from give, so old figures still compare."""

import runpy

import polars as pl
import pytest
from polars.testing import assert_frame_equal

from benchmarks import score_issuer, score_pocs, simulate_cards, simulate_issuer


@pytest.fixture
def original(shared):
    return lambda name: runpy.run_path(str(shared(f"tools/{name}.py")))


def ranking(breaches, strangers):
    """Hits, repeats, near misses and false alarms, in no helpful order."""
    late = breaches.with_columns(pl.col("start", "end") + pl.duration(days=9))
    elsewhere = breaches.with_columns(merchant=strangers.head(len(breaches)), terminal=pl.lit(None, pl.String))
    rows = pl.concat([breaches[::2], late[::3], elsewhere]).sample(fraction=1, shuffle=True, seed=0)
    return rows.with_columns(score=1 - pl.int_range(pl.len()) / pl.len() / 5).to_dicts()


@pytest.mark.parametrize(("scenario", "noise", "seed"), [("weeks", 1, 0), ("field", 0.5, 1), ("quiet", 0, 2)])
def test_clean_cards_and_their_scores_are_the_same(original, scenario, noise, seed):
    ours = simulate_cards.simulate(scenario, 3_000, 0.1, noise, seed)
    theirs = original("simulate_cards")["simulate"](scenario, 3_000, 0.1, noise, seed)
    for table, expected in zip(ours, theirs, strict=True):
        assert_frame_equal(table, expected, check_exact=True)

    ranked, truth = ranking(ours.truth, ours.transactions["merchant"]), ours.truth.to_dicts()
    assert score_pocs.score(ranked, truth) == original("score_pocs")["score"](ranked, truth)


@pytest.mark.parametrize(("breached", "seed"), [(True, 0), (True, 1), (False, 2)])
def test_an_issuers_feed_and_its_scores_are_the_same(original, breached, seed):
    simulator, scorer = original("simulate_issuer"), original("score_issuer")
    ours = simulate_issuer.simulate(simulate_issuer.World(cards=3_000, breached=breached), seed)
    theirs = simulator["simulate"](simulator["World"](cards=3_000, breached=breached), seed)
    assert list(ours) == list(theirs)
    for name, expected in theirs.items():
        assert_frame_equal(ours[name], expected, check_exact=True)

    ranked = ranking(ours["breaches"], ours["places"]["merchant"])
    reissued = ours["exposures"].select("card", pl.col("day") + pl.duration(days=10))
    assert score_issuer.score_cases(ranked, ours) == scorer["score_cases"](ranked, ours)
    assert score_issuer.score_replay(reissued, ours) == scorer["score_replay"](reissued, ours)
