"""No card number is stored, and no other id is lost. The numbers here are made up, with a right check digit."""

import hmac
import random
import re

import polars as pl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.core.card_numbers import find_candidates, hide_card_numbers
from app.core.card_secret import CardSecret
from app.core.errors import CardSecretError
from tests.workers.ingest.uploads import pipeline_for, read, refusal
from workers.ingest.protection.screen import CardProtection

SECRET = CardSecret(b"secret")
NUMBER = "4111111111111111"
seeded = settings(derandomize=True, max_examples=60, deadline=None)


def passes_luhn(digits):
    doubled = [int(digit) * (1 + index % 2) for index, digit in enumerate(reversed(digits))]
    return sum(value // 10 + value % 10 for value in doubled) % 10 == 0


def with_check_digit(body):
    return next(body + digit for digit in "0123456789" if passes_luhn(body + digit))


def hashed(text):
    return hmac.digest(SECRET.value, text.encode(), "sha256").hex()


def grouped(number, gap):
    return gap.join([number[:4], number[4:10], number[10:]] if len(number) == 15 else re.findall(".{1,4}", number))


NUMBERS = st.builds(
    lambda issuer, seed: with_check_digit(issuer[0] + str(random.Random(seed).getrandbits(99))[: issuer[1] - 3]),
    st.sampled_from([("40", 16), ("45", 16), ("52", 16), ("23", 16), ("65", 16), ("37", 15), ("36", 14), ("49", 19)]),
    st.integers(0, 10**6),
)
DRESSES = [
    *(";{}=27121010000?", "%B{}^LEE/ANN^27121010000?", "{}D27121010000F", "{} 12/27", "{} 1227", "{}-01", "{}FFF"),
    *("VISA {}", "MC{}", "{} (Visa)", "'{}'", '"{}"', "000{}", "00000000{}", "{}"),
]
WRITERS = st.sampled_from(
    [dress.format for dress in DRESSES]
    + [lambda number, gap=gap: grouped(number, gap) for gap in (" ", "-", "\u2013", " - ", "_", "\u00a0")]
    + [lambda number: f"Visa {grouped(number, ' ')} exp 12/27"]
)


def purchases(cards, merchants=None, **columns):
    table = {"card": cards, "merchant": merchants or ["Shop"] * len(cards), "time": ["2025-01-06"] * len(cards)}
    return pl.DataFrame(table | columns).write_csv()


def screened(content, kind="transactions", *, after=None, secret=SECRET, **query):
    """`after` is the reading of the dataset's first file."""
    protection = CardProtection(secret, after.cards_hashed, [after.table.lazy()]) if after else CardProtection(secret)
    return read(content, kind, first=after, protection=protection, **query)


@seeded
@given(st.lists(st.text("0123456789", min_size=10, max_size=21).filter(lambda text: text[0] in "1789"), max_size=60))
def test_bare_card_numbers_have_12_to_19_digits_and_pass_the_luhn_check(ids):
    found = find_candidates(pl.Series(ids, dtype=pl.String)).filter("passes", pl.col("number").str.len_bytes() < 20)
    whole = {text for text in found.filter(pl.col("number") == pl.col("text"))["text"] if passes_luhn(text)}
    assert whole == {digits for digits in ids if 12 <= len(digits) <= 19 and passes_luhn(digits)}


@seeded
@given(st.lists(st.tuples(NUMBERS, WRITERS), min_size=1, max_size=8), st.integers(0, 12))
def test_a_card_has_one_hash_however_it_is_dressed(written, token_count):
    tokens = [f"token-{index}" for index in range(token_count)]
    reading = screened(purchases(tokens + [write(number) for number, write in written]), limits={"batch_rows": 5})

    assert reading.cards_hashed == (len(written) > token_count)
    assert reading["card"][token_count:] == [hashed(number) for number, _ in written]
    assert reading["card"][:token_count] == (list(map(hashed, tokens)) if reading.cards_hashed else tokens)
    assert "hash" in reading.warnings


@seeded
@given(NUMBERS, WRITERS, st.sampled_from(["merchant", "terminal", "chain", "channel"]), st.integers(0, 11))
def test_a_number_in_any_other_text_of_any_batch_is_masked(number, write, role, row):
    texts = [f"TRANSFER TO {write(number)}" if index == row else f"Shop {index}" for index in range(12)]
    reading = screened(purchases(list("abcdefghijkl"), **{role: texts}), limits={"batch_rows": 5})

    assert number[4:-4] not in re.sub(r"\D", "", reading[role].pop(row))
    assert "[card]" in reading[role][row]
    assert [text for text in reading[role] if "[card]" not in text] == texts[:row] + texts[row + 1 :]
    assert f"Masked a card number in the {role} of 1 row: line {row + 2}." in reading.warnings


@seeded
@given(NUMBERS.filter(lambda number: len(number) <= 16), st.integers(4, 12))
def test_a_number_that_is_split_over_two_columns_is_hashed_whole(number, cut):
    content = f"a,b,merchant,time\n{number[:cut]},{number[cut:]},Shop,2025-01-06\n"
    assert screened(content, card=["a", "b"])["card"] == [hashed(number)]


@pytest.mark.parametrize(
    ("written", "card"),
    [(f"{NUMBER}1227", NUMBER), (f"{NUMBER}07", f"{NUMBER}07"), (f"VISA {NUMBER}|01", f"{NUMBER}|01")],
)
def test_what_may_tell_two_cards_apart_stays_in_the_hash(written, card):
    assert screened(purchases([written]))["card"] == [hashed(card)]


@pytest.mark.parametrize("swapped_rows", [3, 3_000])
def test_columns_that_are_swapped_late_leave_no_number_and_merge_no_ids(swapped_rows):
    numbers = [with_check_digit(f"40001234{index:07}") for index in range(1_200 + swapped_rows)]
    shops = [str(5 * 10**15 + index % 300) for index in range(len(numbers))]
    numbers[1_200:1_203] = numbers[:3]
    reading = screened(purchases(numbers[:1_200] + shops[1_200:], shops[:1_200] + numbers[1_200:]))

    assert "40001234" not in reading.table.write_csv()
    assert len(set(reading["merchant"][1_200:])) == swapped_rows
    assert "Masked a card number in the merchant" in reading.warnings


def test_a_number_among_the_amounts_is_left_out():
    reading = screened(purchases(["a", "b"], amount=["1.50", NUMBER]))
    assert (reading["amount"], "card number: line 3" in reading.warnings) == ([1.5, None], True)


@pytest.mark.parametrize(
    "make",
    [
        lambda chance: str(chance.randrange(4 * 10**15, 6 * 10**15)),
        lambda chance: str(chance.randrange(4 * 10**17, 6 * 10**17)),
        lambda chance: f"MID-{chance.randrange(10**14, 10**15)}",
        lambda chance: grouped(str(chance.randrange(4 * 10**23, 6 * 10**23)), "-"),
        lambda chance: chance.randbytes(32).hex(),
        lambda chance: re.sub("(.{8})(.{4})(.{4})(.{4})", r"\1-\2-\3-\4-", chance.randbytes(16).hex(), count=1),
    ],
    ids=["16 digits", "18 digits", "prefixed", "grouped", "digest", "uuid"],
)
def test_ids_that_pass_by_chance_stay_as_they_are_in_every_part(make):
    chance = random.Random(0)
    ids = [make(chance) for _ in range(6_000)]
    first = screened(purchases(ids[:5_000], ids[:5_000]))
    assert (first["card"], first["merchant"], first.warnings) == (ids[:5_000], ids[:5_000], "")

    passing = set(find_candidates(pl.Series(ids)).filter("passes")["text"])
    for one in [[each for each in some if each in passing][:1] for some in (ids[:5_000], ids[5_000:])]:
        later = screened(purchases(["a", *one], ["Shop", *one]), after=first)
        assert (later["card"][1:], later["merchant"][1:], later.warnings) == (one, one, "")


def test_merchant_ids_with_a_check_digit_stay_beside_card_numbers():
    merchants = [with_check_digit(str(44 * 10**12 + index)) for index in range(20)]
    assert screened(purchases([NUMBER] * 20, merchants))["merchant"] == merchants


@pytest.mark.parametrize(
    ("cards", "batch_rows", "is_hashed"),
    [(["a", NUMBER, NUMBER], 1, True), ([NUMBER, "a", "b"], 1, False), ([NUMBER, NUMBER, "a"], 2, True)],
)
def test_the_whole_column_decides_and_no_pass_writes_a_number(cards, batch_rows, is_hashed):
    passes, limits = [], {"batch_rows": batch_rows}
    pipeline = pipeline_for(purchases(cards), "transactions", protection=CardProtection(SECRET), limits=limits)
    report = pipeline.run(lambda batches: passes.append([card for batch in batches for card in batch["card"]]))

    assert report.cards_hashed == is_hashed
    assert passes[-1] == [hashed(card) if is_hashed or card == NUMBER else card for card in cards]
    assert not any(NUMBER in written for written in passes)
    assert len(report.warnings) == 1


@pytest.mark.parametrize(("numbers", "warnings"), [(0, 0), (15, 1)])
def test_a_minority_of_numbers_among_numeric_tokens_gets_a_warning(numbers, warnings):
    tokens = list(map(str, range(10**15, 10**15 + 1000)))
    reading = screened(purchases(tokens[:40] + list(filter(passes_luhn, tokens[40:]))[:numbers]))
    assert (reading.warnings.count("card number"), reading.cards_hashed) == (warnings, False)


def test_a_report_matches_a_number_that_was_hashed_among_tokens():
    first = screened(purchases(["a", "b", f"VISA {NUMBER}"]))
    assert screened(f"card\n{NUMBER}\n", "fraud_reports", after=first)["card"] == first["card"][2:]
    other = f"card\n{with_check_digit('52' + '0' * 13)}\n"
    protection = CardProtection(SECRET, False, [first.table.lazy()])
    assert "other ids" in refusal(other, "fraud_reports", first=first, protection=protection)


def test_numbers_that_a_dataset_has_in_the_clear_keep_matching_and_no_new_one_joins_them():
    old, new = f";{NUMBER}=2712?", with_check_digit("52" + "0" * 13)
    stored = read(purchases([old], [f"TO {NUMBER}"]), "transactions")
    later = screened(purchases([old, f";{new}=2712?"], [f"TO {NUMBER}", f"TO {new}"]), after=stored)

    assert (later["card"], later["merchant"]) == ([old, hashed(new)], [f"TO {NUMBER}", "TO [card]"])
    assert "as the dataset already has it" in later.warnings
    assert screened(purchases([f";{new}=2712?"]), after=stored)["card"] == [hashed(new)]


def test_a_hash_that_took_in_what_was_attached_stays_valid():
    first = screened(purchases([NUMBER]))
    stored = pl.LazyFrame({"card": [hashed(f"000{NUMBER}")]})
    protection = CardProtection(SECRET, True, [stored])
    later = read(purchases([f"000{NUMBER}", f"VISA {NUMBER}"]), "transactions", first=first, protection=protection)
    assert later["card"] == [hashed(f"000{NUMBER}"), hashed(NUMBER)]


def test_without_a_secret_a_stray_number_is_masked_and_a_column_of_them_is_refused():
    reading = screened(purchases(["a", "b", NUMBER]), secret=CardSecret(b""))
    assert (reading["card"], "COMETARY_CARD_SECRET" in reading.warnings) == (["a", "b", "[card]"], True)
    with pytest.raises(CardSecretError):
        screened(purchases([f"VISA {NUMBER}"]), secret=CardSecret(b""))


@pytest.mark.parametrize(
    ("text", "hidden"),
    [
        (f"Called about {grouped(NUMBER, ' ')} 12/27 and {NUMBER}.", "Called about [card] 12/27 and [card]."),
        (f"cards_{NUMBER}_2025.csv", "cards_[card]_2025.csv"),
        ("From 25-01-2025 26-01-2025, ticket 20250116221500, at 51.50735090000009", None),
    ],
)
def test_a_name_or_a_note_loses_only_its_card_numbers(text, hidden):
    assert hide_card_numbers(text) == (hidden or text)


def test_spaces_and_dashes_count_only_outside_card_numbers():
    assert SECRET.hash_card("4111 1111-1111 1111|01") == SECRET.hash_card(f"{NUMBER}|01")
    assert SECRET.hash_card("a-1") != SECRET.hash_card("a1")
