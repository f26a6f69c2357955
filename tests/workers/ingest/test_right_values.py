"""Ordinary files in which the plain reading is the wrong one."""

from datetime import date

import pytest

from tests.workers.ingest.uploads import edges_with, parquet, problem_with, read, refusal, utc, zipped
from tests.workers.ingest.workbooks import edited, parts_of, xlsx

MORNING = utc(2025, 1, 16, 9, 30)


def purchases(header, *cells):
    return f"card,date,merchant,{header}\n" + "".join(f"c,2025-01-16,Shop,{cell}\n" for cell in cells)


def test_a_usual_name_inside_a_header_does_not_make_spaces_the_delimiter():
    content = "Card\tDate\tMerchant\tTerminal Street\tTime Booked\nc\t2025-01-16\tOak Inn\tHigh\tlate\n"
    assert read(content, "transactions").rows == [("c", utc(2025, 1, 16), "Oak Inn")]
    assert read("from\tto\tedge weight unit\nNew York\tSan Jose\tkm\n").rows == [("New York", "San Jose")]
    assert read("source target\tweight\n1 2\t3\n").rows == [("1", "2", 3)]
    assert read("source target weight\na b 0,5\n").rows == [("a", "b", 0.5)]


@pytest.mark.parametrize(
    ("header", "cells", "amounts", "words"),
    [
        ("Amount,Currency,Billing Amount", ["900,JPY,5.10"], [5.1], 'and not from column "Amount"'),
        ("Amount,Currency", ["900,JPY", "5,EUR"], [900, 5], "several currencies"),
        ("amount,Dr/Cr", ["7.50,DR", "2.50,CR", "1.00,"], [7.5, -2.5, 1], "says credit"),
        ("amount,Transaction Type", ["7 EUR,debit", "2 EUR,credit"], [7, -2], "says credit"),
        ("amount,Transaction Type", ["7,debit", "2,fee"], [7, 2], ""),
        ("amount,Debit/Credit", ["-7,D", "2,C"], [-7, 2], ""),
        ("amount", ["7.50 DR", "2.50CR", "$1.00 Cr"], [7.5, -2.5, -1], ""),
        ("amount", ["7 SCR", "2 SCR"], [7, 2], ""),
        ("amount", ["7", "-", "NA", "NULL"], [7, None, None, None], "Stored no amount in 3 rows"),
    ],
)
def test_amounts(header, cells, amounts, words):
    reading = read(purchases(header, *cells), "transactions")
    assert (reading["amount"], words in reading.warnings, bool(words)) == (amounts, True, bool(reading.warnings))


def test_a_column_of_signs_goes_with_typed_amounts_and_later_parts():
    columns = {"card": ["c"], "date": ["2025-01-16"], "merchant": ["Shop"], "amount": [1.234], "D/C": ["C"]}
    first = read(parquet(columns), "transactions")
    assert (
        first["amount"]
        == read(xlsx([list(columns), [cell for (cell,) in columns.values()]]), "transactions")["amount"]
        == [-1.234]
    )
    assert read(purchases("D/C,amount", "C,3"), "transactions", first=first)["amount"] == [-3]
    assert read(purchases("amount", "3"), "transactions", first=first)["amount"] == [3]
    assert read(purchases("D/C,amount", "C,3"), "transactions", amount="amount")["amount"] == [3]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("time\tTime zone", "2025-01-16 11:30\t+02:00"),
        ("time\ttz", "2025-01-16 04:30\tAmerica/New_York"),
        ("time\tUTC offset", "2025-01-16 10:30\t1"),
        ("date\ttime\ttimezone", "2025-01-16\t01:30\tPST"),
        ("time\ttimezone", "2025-01-16T10:30:00+01:00\t-08:00"),
        ("time_utc\ttimezone", "2025-01-16 09:30\t-08:00"),
        ("time\tzone", "2025-01-16 09:30\t3"),
        ("time\tzone", "2025-01-16 09:30\tNorth/East"),
        ("time", "2025-01-16 04:30:00 EST"),
        ("time", "Thu Jan 16 10:30:00 CET 2025"),
        ("Date\tTime of day", "2025-01-16\t09:30"),
        ("date\ttime", "20250116\t93000"),
        ("date\ttime", "20250116\t930"),
        ("date\ttimestamp", "16/01/2025\t2025-01-16 09:30:00"),
        ("date\ttime", "2025-01-16\t1899-12-30 09:30:00"),
    ],
)
def test_times(header, cells):
    first = read(edges_with(header, cells))
    assert first["time"] == read(edges_with(header, cells), first=first)["time"] == [MORNING]


def test_the_zone_option_outranks_a_column_and_settles_an_abbreviation():
    assert read(edges_with("time\ttz", "2025-01-16 09:30\t+02:00"), timezone="UTC")["time"] == [MORNING]
    content = edges_with("time", "2025-01-16 03:30 CST")
    assert "abbreviation CST" in refusal(content)
    assert read(content, timezone=problem_with(content).remedies[0].values[0])["time"] == [MORNING]


def test_the_whole_column_says_how_long_a_packed_clock_is():
    reading = read(edges_with("date\ttime", "20250116\t930", "20250116\t93000"), limits={"batch_rows": 1})
    assert reading["time"] == [utc(2025, 1, 16, 0, 9, 30), MORNING]


def test_a_date_beside_the_time_of_another_day_is_still_a_choice():
    assert "could be in" in refusal(edges_with("date\ttimestamp", "2025-01-18\t2025-01-16 09:30"))


def test_fractions_of_steps_are_rounded_down_unless_they_may_be_days_of_a_spreadsheet():
    reading = read(edges_with("ts", "0.0", "1.75", "3.5"))
    assert (reading["time"], "Rounded down the step in 2 rows" in reading.warnings) == ([0, 1, 3], True)
    assert "time_format=excel" in refusal(edges_with("time", "25673.5"))
    assert "time_format=excel" in read(edges_with("time", "45673", "45680")).warnings
    assert read(edges_with("step", "45673"))["time"] == [45673]


@pytest.mark.parametrize("number", [27, 36, 50, 55, 58, 71, 81])
def test_the_built_in_date_formats_of_asia(number):
    content = xlsx([["source", "target", "time"], ["a", "b", (45673, number)]])
    assert read(content)["time"] == [utc(2025, 1, 16)]


def test_a_strict_workbook():
    usual = edited(
        xlsx([["source", "target", "time"], ["a", 7, date(2025, 1, 16)]]),
        "<workbook ",
        '<workbook conformance="strict" ',
        "xl/workbook.xml",
    )
    parts = parts_of(usual)
    for old, new in [("spreadsheetml/2006", "spreadsheetml"), ("officeDocument/2006", "officeDocument")]:
        old, new = f"http://schemas.openxmlformats.org/{old}", f"http://purl.oclc.org/ooxml/{new}"
        parts = {name: text.replace(old, new) for name, text in parts.items()}
    assert read(zipped(parts)).rows == [("a", "7", utc(2025, 1, 16))]


@pytest.mark.parametrize(
    ("name", "role", "values"),
    [
        ("tabs-link-label.tsv", "source", ["Port Alder", "Lake Cedar"]),
        ("tabs-terminal-location.tsv", "merchant", ["Alder Books", "Alder Fuel", "Birch Deli", "Birch Garden"] * 10),
        ("original-and-billing-amount.csv", "amount", [20, 50]),
        ("debit-credit-column.csv", "amount", [10, -4]),
        ("credit-suffix.csv", "amount", [14.2, -3]),
        ("dash-amount.csv", "amount", [14.2, None]),
        ("zone-column.csv", "time", [utc(2025, 3, 12, 22, 30), utc(2025, 3, 15, 7, 30)]),
        ("zone-abbreviation.csv", "time", [utc(2025, 3, 2, 3, 15), utc(2025, 3, 15, 2, 15)]),
        ("fractional-steps.csv", "time", [0, 6, 7]),
        ("feature-list.csv", "time", [0, 36, 77]),
        ("neo4j-relationships.csv", "label", ["PAYS", "OWNS"]),
        ("sized-tensor.tns", "weight", [1, 2, 5]),
        ("tuple-nodes.edgelist", "target", ["(0, 1)", "(1, 0)", "(1, 1)"]),
        ("adjacency-list.adjlist", "target", list("23435656")),
        ("bare-matrix.txt", "target", list("130210")),
        ("long-comment.graphml", "target", ["b"]),
        ("small.gexf", "target", ["b"]),
        ("key-for-node.graphml", "weight", [4]),
    ],
)
def test_shared_samples(shared, name, role, values):
    content = shared(f"data/misread/{name}").read_bytes()
    assert read(content, "transactions" if b"merchant" in content.lower() else "graph", filename=name)[role] == values


def test_a_billed_amount_with_words_gives_way_and_does_not_fail_the_file():
    content = "card,merchant,time,amount,billing amount\n" + "c,m,2025-01-16,3,4\n" * 1500 + "c,m,2025-01-16,3,"
    reading = read(f"{content}pending\n", "transactions")
    assert (set(reading["amount"]), 'Left out column "billing amount"' in reading.warnings) == ({3}, True)
    assert set(read(f"{content}NA\n", "transactions")["amount"]) == {4, None}
