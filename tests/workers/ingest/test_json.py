import pytest

from tests.workers.ingest.uploads import read, refusal

EDGE = '{"source": "a", "target": "b"}'


def edges_with(key, *values):
    return "".join(f'{{"source": "a", "target": "b", "{key}": {value}}}\n' for value in values)


def test_numbers_as_ids_stay_exact():
    written = ["9007199254740993", "1" * 22, "-7", "1.10", "7.0", '"7.0"', '"007"', '"null"', "true"]
    expected = ["9007199254740993", "1" * 22, "-7", "1.10", "7", "7.0", "007", "null", "true"]
    assert read(edges_with("label", *written))["label"] == expected


@pytest.mark.parametrize("number", ["4.53e+15", "9007199254740992.0"])
def test_an_id_that_was_a_large_float_gets_a_warning(number):
    assert "line 2" in read(edges_with("label", 1, number)).warnings


def test_numbers_are_not_subject_to_the_decimal_mark_of_text():
    reading = read(edges_with("weight", "1.234", '"1.234"', "-2.5E3", "0.1", "7"), decimal="comma")
    assert (reading["weight"], reading.warnings) == ([1.234, 1234, -2500, 0.1, 7], "")


def test_null_nan_and_an_absent_key_are_missing():
    reading = read(edges_with("label", '"x"', "null", "NaN", '""') + EDGE)
    assert (reading["label"], reading.skipped_rows) == (["x"], 4)


def test_a_key_may_first_come_in_the_last_record():
    purchase = '{"card": "c", "time": "2025-01-06", "merchant": "m"%s}\n'
    reading = read(purchase % "" * 2_000 + purchase % ', "is_fraud": true', "transactions")
    assert reading["is_fraud"] == [False] * 2_000 + [True]


def test_nested_keys_are_named_by_their_path():
    content = '[{"source": {"id": 1, "tags": []}, "edge": {"ends": {"last": 2}}}]'
    assert read(content, target="edge.ends.last").rows == [("1", "2")]


@pytest.mark.parametrize(
    ("value", "words"), [("[1]", "is a list"), ('1, "label": 2', "is given twice"), ('"\\ud800"', "not UTF-8")]
)
def test_a_value_that_is_not_one_is_a_bad_row(value, words):
    content = "\n" + edges_with("label", 1, value)
    assert 'line 3, in column "label"' in (message := refusal(content))
    assert words in message
    assert read(content, bad_rows="skip").rows == [("a", "b", "1")]


def test_an_array_counts_rows():
    assert "row 2, " in refusal("[" + edges_with("weight", 1, "Infinity").replace("\n", ",", 1) + "]")


def test_a_later_part_may_be_an_empty_array():
    assert read("[]", first=read("from,to\na,b\n")).rows == []
    assert "no rows" in refusal("[]")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (f"{EDGE}\n{EDGE[:-5]}", "line 2 is damaged or cut short"),
        (f"[{EDGE},\n{EDGE}", "line 2 is damaged or cut short: the array is not closed"),
        (f"[{EDGE},", "cut short"),
        (f"[{EDGE}{EDGE}]", "a comma is missing"),
        (f"[{EDGE}]\n[{EDGE}]", "text follows the end of the array"),
        (f"# exported\n{EDGE}\n{EDGE}", "JSON has no comments"),
        (f"```json\n[\n  {EDGE}\n]\n```", "line 1 is damaged"),
        (f"{EDGE[9:]}\n{EDGE}\n{EDGE}", "line 1"),
        (EDGE.replace('"', "'"), "double quotes"),
        (f"[{EDGE},]", "a comma follows the last object"),
        ("[[1, 2], [2, 3]]", "no object"),
        (f'{{"directed": true, "links": [{EDGE}]}}', "a single object that holds lists"),
    ],
)
def test_a_refusal_names_its_cause(content, words):
    assert words in refusal(content)


def test_depth_counts_nesting_and_not_brackets():
    content = edges_with("extra", '[[1], [2], {"a": "[[[["}]')
    assert read(content, limits={"json_depth": 3}).rows == [("a", "b")]
    assert "limit of 2 levels" in refusal(content, limits={"json_depth": 2})
