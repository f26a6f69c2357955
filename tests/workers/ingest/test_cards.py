import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.datasets.card_secret import CardSecret
from app.datasets.luhn import luhn_valid
from app.datasets.options import Layout
from workers.ingest.protection.card_numbers import numeric_parts
from workers.ingest.protection.cards import write_first_file
from workers.ingest.request import ReadReport

SECRET = CardSecret(b"secret")
NUMBER = "4111111111111111"


def passes_luhn(digits):
    doubled = [int(digit) * (1 + place % 2) for place, digit in enumerate(reversed(digits))]
    return sum(value // 10 + value % 10 for value in doubled) % 10 == 0


@given(st.lists(st.text("0123456789", min_size=10, max_size=21), max_size=60))
def test_card_numbers_have_12_to_19_digits_and_pass_the_luhn_check(ids):
    expected = [digits for digits in ids if 12 <= len(digits) <= 19 and passes_luhn(digits)]
    assert luhn_valid(numeric_parts(pl.Series(ids, dtype=pl.String))).to_list() == expected


@pytest.mark.parametrize(
    ("batches", "is_hashed"),
    [([["a"], [NUMBER, NUMBER]], True), ([[NUMBER], ["a", "b"]], False), ([[NUMBER, NUMBER], ["a"]], True)],
)
def test_the_whole_column_decides_and_no_pass_writes_a_number_that_will_be_hashed(batches, is_hashed):
    passes = []

    def write(transform):
        passes.append([card for cards in batches for card in transform(pl.DataFrame({"card": cards}))["card"]])
        return ReadReport(Layout(columns={}, has_header=True), 3, 0, [])

    report, hashed = write_first_file(write, SECRET)
    cards = [card for cards in batches for card in cards]

    assert hashed == is_hashed
    assert passes[-1] == (list(map(SECRET.hash_card, cards)) if is_hashed else cards)
    assert any(NUMBER in written for written in passes) != is_hashed
    assert len(report.warnings) == 1


@pytest.mark.parametrize(("numbers", "warnings"), [(0, 0), (15, 1)])
def test_a_minority_of_numbers_among_numeric_tokens_gets_a_warning(numbers, warnings):
    tokens = list(map(str, range(10**15, 10**15 + 1000)))
    cards = tokens[:40] + list(filter(passes_luhn, tokens[40:]))[:numbers]

    def write(transform):
        transform(pl.DataFrame({"card": cards}))
        return ReadReport(Layout(columns={}, has_header=True), len(cards), 0, [])

    report, hashed = write_first_file(write, SECRET)
    assert (len(report.warnings), hashed) == (warnings, False)


def test_spaces_and_dashes_count_only_outside_card_numbers():
    assert SECRET.hash_card("4111 1111-1111 1111|01") == SECRET.hash_card(f"{NUMBER}|01")
    assert SECRET.hash_card("a-1") != SECRET.hash_card("a1")
