"""Encodings, delimiters, quotes, and the lines around a table."""

import codecs

import pytest

from tests.workers.ingest.uploads import read, refusal, utc

TEXT = "source,target\nJosé,Zoë\nAnn Lee,José\n"
ROWS = [("José", "Zoë"), ("Ann Lee", "José")]


@pytest.mark.parametrize(
    "content",
    [
        *(TEXT.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "latin-1")),
        codecs.BOM_UTF16_BE + TEXT.encode("utf-16-be"),
        *(TEXT.replace("\n", ending) for ending in ("\r\n", "\r", "\r\r\n", "\n\n", ",,\n")),
        *(TEXT.replace(",", delimiter) for delimiter in (";", "\t", "|", " , ")),
        TEXT.rstrip(),
        TEXT.replace(" ", "\u00a0"),
        TEXT + "\x1a",
        TEXT.replace("é", "e\u0301", 1),
        "sep=;\n" + TEXT.replace(",", ";"),
        'source   target\n  José Zoë\n"Ann Lee"\tJosé  \n',
        '# exported, "today\n% twice\n' + TEXT,
        "Friends of 2025\nReport, January\n\n" + TEXT,
        "# source,target\nJosé,Zoë\nAnn Lee,José\n",
        ",source,target\n0,José,Zoë\n1,Ann Lee,José\n",
        '"source" "target"\n"1" "José" "Zoë"\n"2" "Ann Lee" "José"\n',
        'source,target,note\nJosé,Zoë,"one\n""two"", three"\nAnn Lee,José,\n',
        '"source","target"\nJosé,Zoë\n\ufeff"source","target"\nAnn Lee,José\n',
        "source,target\nJosé,Zoë\nSOURCE,Target\n# a remark\n,\nAnn Lee,José\n",
        "| source | target |\n|---|---|\n| José | Zoë |\n| Ann Lee | José |\n",
        *(f"{TEXT}{total}\n" for total in ("Total,2", "Grand Total,-", "TOTAL,ALL", "Total (2 rows),", "Row count,2")),
        TEXT + "Total,2\nPrinted in 2025\n",
        "From:,2025-01-01,To:,2025-01-31\n" + TEXT,
        "Friends\n  source    target\n    José       Zoë\n Ann Lee      José  \n",
    ],
)
def test_a_form_gives_the_same_rows(content):
    assert read(content, filename="edges.xls").rows == ROWS


def test_the_first_western_byte_may_come_late():
    content = ("source,target\n" + "a,b\n" * 2_000 + "€uro,Zoë\n").encode("cp1252")
    reading = read(content, limits={"block_bytes": 4_000})
    assert reading.rows[-1] == ("€uro", "Zoë")
    assert "Windows-1252, because line 2002" in reading.warnings


def test_another_script_needs_its_encoding():
    cities = ("Москва", "Киев")
    content = ("source,target\n" + ",".join(cities)).encode("cp1251")
    assert "line 2 is neither UTF-8 nor Windows-1252. Give encoding= with its encoding" in refusal(content)
    assert read(content, encoding="cp1251").rows == [cities]


def test_a_given_encoding_that_looks_wrong_gets_a_warning():
    assert "encoding=utf-8" in read(TEXT, encoding="latin-1").warnings
    assert not read(TEXT.encode("latin-1"), encoding="latin-1").warnings


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        (b"", {}, "empty"),
        ("\n\n# nothing\n", {}, "no rows"),
        ("source,target\n", {}, "a header and nothing below it"),
        (TEXT.encode() + "é,b\n".encode("cp1252"), {}, "line 4 is in another encoding"),
        (TEXT.encode("cp1252"), {"encoding": "utf-8"}, "line 2 is not utf-8"),
        (TEXT * 5 + "a\0,b\n", {}, "line 16 holds a zero byte"),
        ("a,b;c\nd,e;f\n", {}, "delimiter=comma or delimiter=semicolon"),
        (TEXT + "a,b,c\n", {}, "line 4 has 3 cells"),
        ("source,target,weight,\na,b,1,234.5,\nc,d,2,\n", {}, "line 2 has 4 cells"),
        ("source target\na b\nAnn Lee b\n", {}, "delimiter=aligned"),
        (TEXT + '"a,b\nc,d\n', {}, "line 4 opens a quote"),
        (TEXT + '"Weird Al" Y,b\n', {}, "quotes=false"),
        (TEXT + "target,source\na,b\n", {}, "line 4 with its columns in another order"),
        (TEXT + "a," + "b" * 200, {"limits": {"line_bytes": 100}}, "line 4 is longer than the limit of 100 bytes"),
        ("a,b,c,d\n", {"limits": {"columns": 3}}, "4 columns, and the limit is 3"),
    ],
)
def test_a_refusal_names_its_cause(content, options, words):
    assert words in refusal(content, **options)


def test_options_settle_what_is_ambiguous():
    assert read("a,b;c\nd,e;f\n", delimiter="semicolon", header=False).rows == [("a,b", "c"), ("d,e", "f")]
    assert read('source\ttarget\n"Weird Al" Y\t"b\n', quotes=False).rows == [('"Weird Al" Y', '"b')]
    assert read("cat,dog\nant,bee\n", header=True, source=1, target=2).rows == [("ant", "bee")]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("cat,dog\nant,bee\n", "Read line 1 as data"),
        ("1,2,weight\n3,4,x\n", "Read line 1 as data"),
        ("Export 2025-01-16\n1 2\n2 3\n", "Read line 1 as data"),
        ("0,1\nann,bob\nbob,cy\n", "Read line 1 as data"),
        ("Friends\n" + TEXT, "above the table, on line 1"),
        ("1 2\n2 3\n#3 4\n4 5\n", "beginning like a comment but fitting the table: line 3"),
        (TEXT + "\nid,name\na,Ann\n", "the header of another table: line 5"),
        (TEXT + "from,to\na,b\n", "the header of another table: line 4"),
        ("source,target,weight\na,b,1\na,Total,1\nb,c,2\n", 'column "target" says Total: line 3'),
        ("source,target,weight,\na,b,12,50\n", "column 4, which has values but no header"),
        (TEXT + "# so, what\n", "beginning like a comment but fitting the table: line 4"),
        (TEXT + '"a,b\nc,5",d\n', "an id with a line break: line 4"),
        ("source,target,note\na,b,c\nd,e", "too few cells in 1 row"),
    ],
)
def test_a_guess_is_named_in_the_warnings(content, words):
    assert words in read(content).warnings


@pytest.mark.parametrize("top", ["#Nodes 4", "%karate club", '"V1" "V2"', "drug1 drug2"])
def test_a_first_line_unlike_the_rest_is_no_edge(top):
    stem = "" if top[0] in "#%" else "D"
    edges = [(f"{stem}{number}", f"{stem}{number + 1}") for number in range(4)]
    assert read("\n".join([top, *map(" ".join, edges)])).rows == edges


@pytest.mark.parametrize(
    "content", ["cat dog\nhead tail\nup down\n", "n1 n2\nn3 n4\nn5 n6\nn7 n8\n", "1 2  0.5\n3 4  1\n"]
)
def test_rows_that_resemble_a_header_or_a_layout_are_all_read(content):
    assert read(content).rows == [tuple(line.split()[:2]) for line in content.splitlines()]


@pytest.mark.parametrize("last", ["sum,total", "total,+", "Total (France),12", "Total,Shell"])
def test_a_last_edge_that_only_resembles_a_total_is_kept(last):
    assert read(f"{TEXT}{last}\n").rows[-1] == tuple(last.split(","))


def test_the_header_is_the_row_with_the_most_names():
    content = "Card:,1234,Date:,2025-01-31\ncard,merchant,date\nc,m,2025-01-16\n"
    assert read(content, "transactions")["merchant"] == ["m"]
    assert read("Date,2025-01-31\nu,v,Date\na,b,7\n", source="u", target="v", time="Date").rows == [("a", "b", 7)]


@pytest.mark.parametrize("options", [{}, {"delimiter": "aligned"}])
def test_aligned_cells_may_hold_single_spaces(options):
    content = 'Card No  merchant   date\n007      STORE #12  2025-01-16 22:15\n7        "B  Q"     2025-01-16\n'
    rows = [("007", utc(2025, 1, 16, 22, 15), "STORE #12"), ("7", utc(2025, 1, 16), "B  Q")]
    assert read(content, "transactions", limits={"block_bytes": 40}, **options).rows == rows


def test_double_colons_divide_cells():
    assert read("1::1193::5::978300760\n", source=1, target=2, weight=3).rows == [("1", "1193", 5)]
    assert read("source::target\na:b::c\n", delimiter="::").rows == [("a:b", "c")]


def test_hashtags_are_not_comments():
    assert read("#a,#b\n#b,#c\n").rows == [("#a", "#b"), ("#b", "#c")]
    assert read("source,target\nann,#b\n" + "#b,cy\ncy,di\ndi,cy\n" * 3, limits={"batch_rows": 3}).warnings == ""


def test_lines_are_counted_as_the_file_has_them():
    content = '# top\nsource,target,weight,note\n\na,b,1,"x\ny"\nc,d,oops,\n'
    assert 'line 6, in column "weight" ("oops")' in refusal(content)


def test_skipped_rows_are_counted_and_named():
    reading = read("source,target,weight\na,b,1\n,b,1\na,\\N,1\na,b,x\na,b,1,1\nc,d,2\n", bad_rows="skip")
    assert (reading.rows, reading.skipped_rows) == ([("a", "b", 1), ("c", "d", 2)], 4)
    for words in ('"source": line 3', '"target": line 4', '"weight": line 5', "has columns: line 6"):
        assert words in reading.warnings


@pytest.mark.parametrize("total", ["Total,all,shops,5", "Total,2025-01-06,All,5"])
def test_a_totals_row_is_skipped_but_the_merchant_total_is_kept(total):
    reading = read(f"card,time,merchant,amount\n7,2025-01-06,TOTAL,5\n{total}\n", "transactions")
    assert (reading["merchant"], reading.skipped_rows) == (["TOTAL"], 1)
