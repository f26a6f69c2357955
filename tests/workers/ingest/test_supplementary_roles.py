"""Roles that are found where they can be, and otherwise leave a file as it would be read without them."""

import json

import pytest

from tests.workers.ingest.uploads import parquet, read, refusal

CORE = ["card", "time", "merchant"]


def purchases(headers, *cells):
    """Purchases whose further columns hold these cells, from line 2 on."""
    return f"card,time,merchant,{headers}\n" + "".join(
        f"c{row},2025-01-06,m,{cell}\n" for row, cell in enumerate(cells)
    )


def test_usual_headers_are_found_and_empty_cells_are_null_without_a_warning():
    got = read(
        purchases("Response Code,POS Entry Mode,PSP,Brand", "00,chip,Adyen,Freshco", ",,,", "51,web,,"), "transactions"
    )

    assert got.table.columns == [*CORE, "chain", "processor", "channel", "declined"]
    assert [row[3:] for row in got.rows] == [
        ("Freshco", "Adyen", "chip", False),
        (None, None, None, None),
        (None, None, "web", True),
    ]
    assert got.warnings == ""


@pytest.mark.parametrize(
    ("header", "approvals", "declines"),
    [
        ("declined", ["0", "false", "N", "no", "0.0", "approved"], ["1", "TRUE", "Y", "1.0", "declined"]),
        ("response", ["00", "000", "0", "00 - Approved", "00 OK"], ["05", "5", "1", "116", "N7", "1A", "51: No funds"]),
        (
            "auth_status",
            ["APPROVED", "Authorised", "A", "Partially approved", "Approved or completed successfully"],
            ["D", "Refused", "NOT_APPROVED", "Unauthorized", "Do not honor", "Insufficient Funds"],
        ),
        ("Approved?", ["1", "true", "Y", "approved"], ["0", "false", "N", "declined"]),
    ],
)
def test_declines_are_read_from_flags_codes_and_words(header, approvals, declines):
    got = read(purchases(header, *approvals, *declines), "transactions")

    assert got["declined"] == [False] * len(approvals) + [True] * len(declines)


def test_typed_columns_give_the_same_declines():
    core = {"card": ["a", "b"], "time": [1, 2], "merchant": ["m", "m"]}
    for column in ({"declined": [False, True]}, {"response_code": [0, 51]}, {"is_approved": [True, False]}):
        assert read(parquet(core | column), "transactions")["declined"] == [False, True]


def test_a_header_of_approvals_keeps_its_meaning_when_named_and_in_a_part_without_a_header():
    first = read(purchases("was_accepted", "1", "0"), "transactions", declined="was_accepted")
    later = read("c7,2025-01-07,m,0\nc8,2025-01-07,m,1\n", "transactions", first=first)

    assert (first["declined"], later["declined"]) == ([False, True], [True, False])
    assert 'declined where column "was_accepted" says no' in first.warnings
    assert read(purchases("not_approved", "1"), "transactions", declined="not_approved")["declined"] == [True]


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (purchases("acquirer,psp", "a,b"), "give processor=acquirer or processor=psp"),
        (purchases("chain,chain", "a,b"), "give chain=4 or chain=5"),
        (purchases("brand", "VISA", "MASTERCARD", "Visa Debit", "Own label"), "holds the brands of cards"),
        (purchases("response", "00", "pending"), 'line 3, in column "response" ("pending")'),
        (purchases("response", "Y", "N"), "could mean approved or declined"),
        (purchases("approved", "0", "51"), "does not say whether the payment was approved"),
        (purchases("response", *["1000"] * 97, *["2001"] * 3), "Nearly all codes"),
        (purchases("channel", "web", "x" * 1001), "longer than the limit"),
        (json.dumps({"card": "a", "time": 1, "merchant": "m", "channel": ["web"]}), "is a list"),
        (parquet({"card": ["a"], "time": [1], "merchant": ["m"], "chain": [["x"]]}), "holds lists or records"),
    ],
    ids=lambda value: str(value)[-30:],
)
@pytest.mark.parametrize("bad_rows", ["fail", "skip"])
def test_a_doubtful_column_is_left_out_with_a_warning(content, warning, bad_rows):
    got = read(content, "transactions", bad_rows=bad_rows)

    assert (got.table.columns, list(got.layout.columns), got.skipped_rows) == (CORE, CORE, 0)
    assert warning in got.warnings


def test_a_value_late_in_the_file_costs_only_its_own_column():
    content = purchases("chain,response", *["x,00"] * 500, "x,4111111111111111")
    got = read(content, "transactions", limits={"batch_rows": 50})

    assert (got.table.columns, got["chain"]) == ([*CORE, "chain"], ["x"] * 501)
    assert 'line 502, in column "response" ("[hidden number]")' in got.warnings


def test_a_nested_column_costs_only_itself():
    got = read(parquet({"card": ["a"], "time": [1], "merchant": ["m"], "brand": [[1]], "psp": ["p"]}), "transactions")

    assert got.rows == [("a", 1, "m", "p")]


def test_a_named_column_is_held_to_the_usual_rules():
    content = purchases("response", "00", "pending", "Y")

    assert "line 3" in refusal(content, "transactions", declined="response")
    assert read(content, "transactions", declined="response", bad_rows="skip")["declined"] == [False, True]
    assert read(purchases("brand", "VISA"), "transactions", chain="brand")["chain"] == ["VISA"]
    assert read(purchases("chain", "x"), "transactions", without=["chain"]).table.columns == CORE


def test_card_brands_beside_a_chain_are_no_second_candidate():
    got = read(purchases("brand,chain", "VISA,Visage", "MC,McDonald's"), "transactions")

    assert (got["chain"], got.warnings) == (["Visage", "McDonald's"], "")


def test_a_column_that_another_role_has_is_not_taken():
    first = read("card,time,brand\na,1,x\n", "transactions", merchant="brand")
    assert first.table.columns == read("brand,card,time\nx,a,1\n", "transactions", first=first).table.columns == CORE

    first = read(purchases("chain", "1"), "transactions", is_fraud="chain")
    assert read("card,chain\na,1\nb,0\n", "fraud_reports", first=first).rows == [("a",)]


def test_they_have_no_say_in_which_lines_are_rows():
    content = (
        purchases("response,chain", "00,x") + "card,time,merchant,code,group\nc1,2025-01-07,m,05,y\nTotal,,,two,z\n"
    )
    got = read(content, "transactions")
    assert (got["card"], got["declined"], got["chain"]) == (["c0", "c1"], [False, True], ["x", "y"])

    assert "line 2" in refusal("card,time,merchant,chain\na,soon,m,TOTAL\nb,2025-01-06,m,x\n", "transactions")
    reports = read("a1,shop\na2,store\na3,shop\n", "fraud_reports", card=1)
    assert reports.rows == [("a1",), ("a2",), ("a3",)]


def test_a_later_part_may_lack_them_or_bring_them():
    first = read(purchases("Group,Brand", "g,b"), "transactions", chain="Group")

    later = read(purchases("Brand,Group,channel", "b,h,web"), "transactions", first=first)
    assert (later.rows[0][3:], later.warnings) == (("h", "web"), "")
    assert read(purchases("Via", "p"), "transactions", first=first, processor="Via")["processor"] == ["p"]
    assert read("c1,2025-01-07,m,h,b\n", "transactions", first=first)["chain"] == ["h"]
    for content, warning in ((purchases("note", "n"), "Stored no chain"), (purchases("Brand", "b"), "other columns")):
        later = read(content, "transactions", first=first)
        assert later.table.columns == CORE
        assert warning in later.warnings


@pytest.mark.parametrize(
    ("content", "merchants"),
    [
        ("card,Name\na,m\n", ["m"]),
        ("card,Name,Merchant\na,Ann,m\n", ["m"]),
        ("card,merchant_id\na,7\n", None),
        ("card,store,shop\na,m,n\n", None),
    ],
)
def test_a_report_names_its_merchant_as_the_transactions_do(content, merchants):
    first = read("card,time,Name,merchant_id\na,1,m,7\n", "transactions", merchant="Name")
    got = read(content, "fraud_reports", first=first)

    assert (got["merchant"] if "merchant" in got.table else None) == merchants
    assert ("Left out" in got.warnings) == (merchants is None)
