"""Which column plays which role, in a first file and in later ones."""

import pytest
from pydantic import ValidationError

from app.datasets.options import FileOptions
from tests.workers.ingest.uploads import edges_with, read, refusal, utc


@pytest.mark.parametrize(
    ("header", "place"),
    [
        ("cc_num,trans_date_trans_time,Merchant Name,amt,Is Fraud?", "merchant"),
        ("CUSTOMER_ID,TX_DATETIME,TERMINAL_ID,TX_AMOUNT,TX_FRAUD", "terminal"),
        (" Card Number , TRANS DATE ,store,ORIGINAL GROSS AMT,isFraud", "merchant"),
    ],
)
def test_usual_names_of_transactions(header, place):
    row = read(f"{header}\nc,2025-01-06,p,1.5,1\n", "transactions").table.row(0, named=True)
    assert row == {"card": "c", "time": utc(2025, 1, 6), place: "p", "amount": 1.5, "is_fraud": True}


@pytest.mark.parametrize("header", ["layer,To,FROM", "relation,dst,src", "label,author2,author1"])
def test_usual_names_of_graphs(header):
    assert read(f"{header}\nwork,b,a\n").rows == [("a", "b", "work")]


def test_two_candidates_are_both_listed():
    content = "from,source,to\na,b,c\n"
    assert "Give source=from or source=source" in refusal(content)
    assert read(content, source="from").rows == [("a", "c")]


def test_a_header_wins_over_a_position():
    assert read("x,y,1\na,b,c\n", header=True, source=1, target=2).rows == [("c", "b")]


def test_positions_are_a_default_only_without_roles_and_header():
    assert read("1,2,3\n").rows == [("1", "2")]
    assert "No column was found for target" in refusal("1,2,3\n", source=1)
    assert 'columns are "author", "venue" and "year"' in refusal("author,venue,year\na1,v,1984\n")


def test_a_usual_column_is_left_out_only_if_its_first_rows_are_all_empty():
    assert read(edges_with("label", "", "")).rows == [("a", "b")] * 2
    assert read(edges_with("label", "", "work"), limits={"batch_rows": 1}).rows == [("a", "b", "work")]


def test_a_file_of_the_other_kind_is_pointed_there():
    assert "give kind=graph" in refusal("source,target\na,b\n", "transactions")
    assert "give kind=transactions" in refusal("card,time,merchant\nc,1,m\n")
    assert "kind=" not in refusal("plastic,time,merchant\nc,1,m\n", "transactions")


def test_an_unknown_column_is_refused():
    assert 'no column "3" for the label' in refusal("source,target\na,b\n", label=3)


def test_a_part_may_order_and_spell_its_columns_differently():
    first = read("who,whom,weight\na,b,1\n", source="who", target="whom")
    assert read("Weight;WHOM;Who\n2;d;c\n", first=first).rows == [("c", "d", 2)]
    assert read("7,8,2\n", first=first).rows == [("7", "8", 2)]
    assert read("who,whom,weight\n", first=first).rows == []
    assert "weight, which the dataset's first file has" in refusal("who,whom\nc,d\n", first=first)


def test_a_role_can_be_left_out():
    content = edges_with("weight\ttime", "high\t3")
    assert "without=weight" in refusal(content)
    first = read(content, without=["weight"])
    assert first.rows == [("a", "b", 3)]
    assert not read(content, first=first, without=["weight"]).warnings
    assert "Leave out without=time" in refusal(content, first=first, without=["time"])


def test_a_part_with_a_role_that_the_dataset_lacks_says_so():
    first = read("card,merchant,time\na,m,2025-01-16\n", "transactions")
    part = read("card,merchant,time,is_fraud,amount\nb,m,2025-01-17,1,\n", "transactions", first=first)
    assert 'Left out column "is_fraud"' in part.warnings
    assert "amount" not in part.warnings


def test_fraud_reports_leave_out_the_cards_that_a_flag_clears():
    reports = read("card,Is Fraud?\na,no\nb,yes\nc,\n", "fraud_reports")
    assert reports.rows == [("b",)]
    assert "line 2 and line 4" in reports.warnings
    assert read("card,fraud\n" + "a,\n" * 1500 + "b,1\n", "fraud_reports").rows == [("b",)]
    assert read("card,is_fraud\na,\n", "fraud_reports", first=reports).rows == []
    assert "is not a flag" in refusal("card,fraud\na,1\nb,maybe\nc,maybe\n", "fraud_reports")
    assert "without=is_fraud" in refusal("card,is_fraud\na,legit\n", "fraud_reports")


def test_a_report_says_what_it_did_not_use():
    reports = read("card,fraud,chargeback\na,skimming,2025-01-16\n", "fraud_reports")
    assert reports.rows == [("a",)]
    assert 'column "fraud" has no flags' in reports.warnings
    assert 'left out the dates in column "chargeback"' in reports.warnings


def test_an_empty_json_array_is_a_day_without_fraud():
    assert read("[]", "fraud_reports", first=read("card,merchant,time\na,m,7\n", "transactions")).rows == []


def test_a_part_keeps_the_kind_of_time():
    first = read(edges_with("time", "2025-01-06"))
    assert "the dataset's times are dates" in refusal(edges_with("time", "3"), first=first)


def test_an_ambiguous_part_follows_the_first_file_and_says_so():
    first = read(edges_with("time\tweight", "13/02/2025\t2,5"))
    part = read(edges_with("time\tweight", "01/02/2025\t1,234"), first=first)
    assert part.rows == [("a", "b", utc(2025, 2, 1), 1.234)]
    assert part.warnings.count("as the dataset's first file was") == 2


@pytest.mark.parametrize("top", ["", "Card number\n", "Compromised\n"])
def test_fraud_reports_may_be_a_bare_list(top):
    cards = ["4111 1111 1111 1111", "5500 0055 5555 5559"]
    assert read(top + "\n".join(cards), "fraud_reports")["card"] == cards


def test_an_undated_fraud_report_is_kept():
    assert read("card,time\na,2025-01-06\nb,\n", "fraud_reports").rows == [("a", utc(2025, 1, 6)), ("b", None)]


@pytest.mark.parametrize(
    "option",
    [
        {"delimiter": "ab"},
        {"encoding": "base64"},
        {"time_format": "dd/mm/yyyy"},
        {"time_format": "%Y\0"},
        {"timezone": "Mars/Olympus"},
    ],
)
def test_an_unusable_option_is_refused(option):
    with pytest.raises(ValidationError, match=next(iter(option))):
        FileOptions(**option)


def test_each_of_the_files_columns_is_listed_by_a_value_that_names_it():
    header = ["to", "", "2", "Note", "note", "twice", "twice", "x" * 501, "4111 1111 1111 1111"]
    cells = [f"cell{place}" for place in range(len(header))]
    content = "\n".join(map(",".join, [header, cells]))
    file_columns = read(content, header=True, source=1, target=1).layout.file_columns

    assert file_columns == ["to", "02", "2", "Note", "note", "6", "7", "8", "9"]
    assert [read(content, header=True, source=name, target=1)["source"][0] for name in file_columns] == cells
