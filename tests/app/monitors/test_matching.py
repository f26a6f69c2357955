import polars as pl
import pytest

from app.monitors.matching import Suspect, match

CASE = Suspect("shop", "1", 10, 20, 0.9)


@pytest.mark.parametrize(
    ("row", "continues"),
    [
        (CASE._replace(first_day=18, last_day=40), True),
        (CASE._replace(score=0.01), True),
        (CASE._replace(terminal=None), True),
        (CASE._replace(first_day=25, last_day=30), True),
        (CASE._replace(first_day=25, last_day=30, score=0.01), False),
        (CASE._replace(first_day=40, last_day=50), False),
        (CASE._replace(terminal="2"), False),
        (CASE._replace(merchant="other"), False),
    ],
)
def test_a_row_continues_a_case_at_the_same_place_and_about_the_same_time(row, continues):
    assert match([CASE], [row], case_score=0.5) == ({0: 0} if continues else {})


def test_neighbouring_weeks_keep_their_own_cases_when_their_ranks_swap():
    weeks = [Suspect("shop", "1", first, first + 6, 0.2) for first in (0, 7, 14)]
    assert match(weeks, weeks[::-1], case_score=0.1) == {0: 2, 1: 1, 2: 0}


def test_a_case_goes_to_the_strong_row_and_not_to_a_faint_one_beside_it():
    faint, strong = CASE._replace(last_day=19, score=0.01), CASE._replace(terminal=None, last_day=40)
    assert match([CASE], [faint, strong], case_score=0.5) == {1: 0}


def test_terminals_without_merchants_are_told_apart():
    cases = [Suspect(None, terminal, 10, 20, 0.9) for terminal in "ab"]
    assert match(cases, cases[1:], case_score=0.5) == {0: 1}


def test_a_case_goes_on_under_another_spelling_but_keeps_to_its_own_if_both_are_listed():
    shouted = CASE._replace(merchant="SHOP.")
    assert match([CASE], [shouted], case_score=0.5) == {0: 0}
    assert match([CASE, shouted], [shouted, CASE], case_score=0.5) == {0: 1, 1: 0}


MEMBERSHIPS = pl.DataFrame(
    [("SHOP", "Big", "Pay"), ("sister", "Big", "Pay"), ("loner", None, "Pay"), ("stranger", "Small", None)],
    ["merchant", "chain", "processor"],
    orient="row",
)
SISTER = Suspect("sister", None, 12, 25, 0.8)
CHAIN, PROCESSOR = Suspect(None, None, 8, 24, 0.99, chain="BIG"), Suspect(None, None, 8, 24, 0.99, processor="Pay")


@pytest.mark.parametrize(
    ("one", "other", "continues"),
    [
        (CASE, CHAIN, True),
        (CASE, PROCESSOR, True),
        (CHAIN, PROCESSOR, True),
        (CHAIN, CHAIN._replace(chain="big"), True),
        (CASE, SISTER, False),
        (CASE._replace(merchant="loner"), CHAIN, False),
        (CASE._replace(merchant="Big"), CHAIN, False),
        (CHAIN._replace(chain="Small"), PROCESSOR, False),
        (CASE, CHAIN._replace(first_day=21), False),
    ],
)
def test_a_case_moves_either_way_between_levels_that_share_a_merchant_and_days(one, other, continues):
    for case, row in ((one, other), (other, one)):
        assert match([case], [row], 0.5, MEMBERSHIPS) == ({0: 0} if continues else {})


def test_of_the_shops_that_a_chain_explains_the_confirmed_one_goes_on_and_never_a_dismissed_one():
    assert match([SISTER, CASE._replace(status="confirmed")], [CHAIN], 0.5, MEMBERSHIPS) == {0: 1}
    assert match([CASE._replace(status="dismissed")], [CHAIN], 0.5, MEMBERSHIPS) == {}
    assert match([CHAIN._replace(status="dismissed")], [CASE], 0.5, MEMBERSHIPS) == {0: 0}


def test_only_a_strong_row_moves_a_case_and_only_from_a_faint_one():
    assert match([CASE], [PROCESSOR._replace(score=0.1)], 0.5, MEMBERSHIPS) == {}
    assert match([CASE], [CHAIN, CASE._replace(score=0.01)], 0.5, MEMBERSHIPS) == {0: 0}
    assert match([CASE], [CHAIN, CASE], 0.5, MEMBERSHIPS) == {1: 0}


def test_when_a_chain_falls_apart_each_shop_finds_its_case_again():
    assert match([CHAIN, SISTER._replace(active=False)], [SISTER, CASE], 0.5, MEMBERSHIPS) == {0: 1, 1: 0}
