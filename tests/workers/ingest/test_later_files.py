"""Parts and fraud reports that are written otherwise than their dataset's first file."""

import pytest

from tests.workers.ingest.uploads import edges_with, read, refusal, utc


def test_a_report_may_have_the_unusual_headers_of_the_transactions():
    header = "User,Card,when,merchant,Class\n"
    first = read(f"{header}u,1,2025-01-16,m,0\n", "transactions", card=["User", "Card"], time="when", is_fraud="Class")
    reports = read(f"{header}u,1,2025-01-17,m,0\nu,2,2025-01-18,m,1\n", "fraud_reports", first=first)

    assert reports.rows == [("u|2", utc(2025, 1, 18), "m")]


def test_a_header_of_the_transactions_may_mean_something_else_in_a_report():
    first = read(
        "id,time,merchant,value,class\nc1,2025-01-16,m,5,0\n",
        "transactions",
        card="id",
        amount="value",
        is_fraud="class",
    )

    assert read("id,card,value,class\n1,c1,high,skimming\n", "fraud_reports", first=first).rows == [("c1",)]
    assert read("card,class,is_fraud\nc1,0,1\nc2,1,0\n", "fraud_reports", first=first).rows == [("c1",)]


def test_a_reports_own_time_comes_before_that_of_the_transactions():
    first = read("card,posted,merchant\na,2025-01-16,m\n", "transactions", time="posted")
    reports = read("card,posted,fraud date\na,2025-01-20,2025-01-18\n", "fraud_reports", first=first)

    assert reports["time"] == [utc(2025, 1, 18)]


def test_one_date_of_a_report_settles_the_order_of_the_other():
    first = read("card,time,merchant\na,01/25/2025,m\n", "transactions")
    reports = read("card,time,reported_at\na,25/03/2025,01/04/2025\n", "fraud_reports", first=first)

    assert reports["reported_at"] == [utc(2025, 4, 1)]


def test_ids_that_the_first_file_passed_over_do_not_stand_in_for_those_it_used():
    first = read("acct,user,time,merchant\n1,ann,2025-01-16,m\n", "transactions", card="acct")
    part = "user,time,merchant\nann,2025-01-17,m\n"

    assert "Give card=" in refusal(part, "transactions", first=first)
    assert read(part, "transactions", first=first, card="user")["card"] == ["ann"]


@pytest.mark.parametrize("encoding", ["cp1251", "gbk", "shift_jis"])
def test_utf8_under_another_encoding_is_noticed(encoding):
    content = "source,target\nМагазин,b\n"  # noqa: RUF001

    assert "looks like UTF-8" in read(content, encoding=encoding).warnings
    assert read(content.encode(encoding), encoding=encoding).warnings == ""


def test_seconds_under_unix_ms_are_noticed():
    assert "time_format=unix_s" in read(edges_with("time", 1737065700), time_format="unix_ms").warnings
    assert read(edges_with("time", 1737065700000), time_format="unix_ms").warnings == ""


def test_a_header_that_comes_or_goes_is_noticed():
    with_index, bare = read(",source,target\n0,10,20\n1,20,30\n"), read("a,b\nb,c\n", header=False)

    assert "first file's order" in read("30,40,1\n", first=with_index).warnings
    assert "give header=true" in read("source,target\nc,d\n", first=bare, header=False).warnings
