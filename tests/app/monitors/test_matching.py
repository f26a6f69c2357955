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
