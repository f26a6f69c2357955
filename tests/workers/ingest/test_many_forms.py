"""One table, written in many forms and read in pieces of any size, gives one result."""

import csv
import io
import unicodedata
from datetime import UTC, datetime, timedelta, timezone

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.workers.ingest.uploads import parquet, read, refusal, utc

ROLES = ["card", "time", "merchant", "amount", "is_fraud"]
HEADERS = [
    ROLES,
    ["cc_num", "TX_DATETIME", "Merchant Name", "AMT", "Is Fraud?"],
    ["CUSTOMER_ID", "Trans Date", "store", "tx amount", "TX_FRAUD"],
]
TIME_FORMS = [
    lambda time: time.isoformat(),
    lambda time: time.astimezone(timezone(timedelta(hours=-3, minutes=-30))).isoformat(),
    lambda time: f"{time:%Y-%m-%d %H:%M:%S}",
    lambda time: f"{time:%d.%m.%Y %H:%M:%S}",
    lambda time: f"{time:%m/%d/%y %I:%M:%S %p}",
    lambda time: f"{time:%b %d, %Y %H:%M:%S}",
    lambda time: f"{time.timestamp():.0f}",
    lambda time: f"{time.timestamp():.0f}000",
]
AMOUNT_FORMS = [
    str,
    "${:,.2f}".format,
    lambda amount: f"{amount:,.2f} €".translate(str.maketrans(",.", ".,")),
    lambda amount: f"({-amount:,.2f})" if amount < 0 else f"{amount:,.2f}",
]
FLAG_FORMS = [("0", "1"), ("false", "TRUE"), ("No", "yes"), ("n", "Y")]
# The only row that is sure to tell days from months, and so the last.
TELLING_ROW = ("c", utc(2025, 1, 31), "m", 0.5, True)

ids = st.sampled_from(["007", "7", "NA", "null", "STORE #12", "9007199254740993", "1" * 22]) | st.text(
    "ab7éü ,;|\t\"'#\n", min_size=1, max_size=8
).map(lambda text: f"x{text}y")
instants = st.datetimes(datetime(2002, 1, 1), datetime(2060, 1, 1)).map(
    lambda time: time.replace(microsecond=0, tzinfo=UTC, fold=0)
)
amounts = st.integers(-(10**9), 10**9).map(lambda cents: cents / 100)
tables = st.lists(st.tuples(ids, instants, ids, amounts, st.booleans()), max_size=6).map(
    lambda rows: [*rows, TELLING_ROW]
)
pieces = st.fixed_dictionaries({"block_bytes": st.sampled_from([7, 61, 150, 1 << 20]), "batch_rows": st.integers(1, 8)})


@st.composite
def as_text_file(draw, rows):
    def pick(*choices):
        return draw(st.sampled_from(choices))

    time_form, amount_form, flags = pick(*TIME_FORMS), pick(*AMOUNT_FORMS), pick(*FLAG_FORMS)
    header, order, trailing = pick(*HEADERS), draw(st.permutations(range(len(ROLES)))), pick([], ["", ""])
    delimiter, ending, pad = pick(*",;\t|"), pick("\n", "\r\n", "\r"), pick("", " ")
    lines = [header]
    for card, time, merchant, amount, is_fraud in rows:
        lines.append([pad + card + pad, time_form(time), merchant, amount_form(amount), flags[is_fraud]])
        lines += pick([], [], [[""] * len(ROLES)], [header])
    file = io.StringIO()
    writer = csv.writer(file, delimiter=delimiter, lineterminator="\n", quoting=pick(csv.QUOTE_MINIMAL, csv.QUOTE_ALL))
    writer.writerows([line[place] for place in order] + trailing for line in lines)
    top = pick("", f"sep={delimiter}\n", "# exported, today\n", "Card purchases\n\n")
    text = (top + file.getvalue()).removesuffix(pick("", "\n")).replace("\n", ending)
    encoding = pick("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252")
    return unicodedata.normalize("NFC" if encoding == "cp1252" else pick("NFC", "NFD"), text).encode(encoding)


@settings(max_examples=60)
@given(tables, pieces, st.data())
def test_text_in_any_form(rows, limits, data):
    reading = read(data.draw(as_text_file(rows)), "transactions", limits=limits)
    assert (reading.rows, reading.skipped_rows) == (rows, 0)


@settings(max_examples=20)
@given(tables, pieces, st.sampled_from(HEADERS), st.integers(1, 8), st.sampled_from(["none", "snappy", "zstd"]))
def test_parquet_in_any_form(rows, limits, header, row_group_size, compression):
    columns = dict(zip(header, map(list, zip(*rows, strict=True)), strict=True))
    content = parquet(columns, row_group_size=row_group_size, compression=compression)
    assert read(content, "transactions", limits=limits).rows == rows


@given(st.lists(st.tuples(st.integers(0, 999), st.integers(0, 999)), min_size=1, max_size=6), pieces, st.data())
def test_an_edge_list_without_a_header(edges, limits, data):
    gap, indent, ending, top = (
        data.draw(st.sampled_from(choices))
        for choices in ([" ", "   ", "\t", ",", ";"], ["", " "], ["\n", " \r\n"], ["", "# Nodes: 9 Edges: 9\n"])
    )
    content = top + "".join(f"{indent}{source}{gap}{target}{ending}" for source, target in edges)
    assert read(content, limits=limits).rows == [(str(source), str(target)) for source, target in edges]


@settings(max_examples=20)
@given(st.lists(st.sampled_from(["a,b,1\n", "\n", '"a\né",b,1\n']), max_size=8), pieces)
def test_a_fault_has_one_line_number(lines, limits):
    above = "source,target,weight\n" + "".join(lines)
    line = above.count("\n") + 1
    assert f"on line {line}," in refusal((above + "a,b,x\na,b,1\n").replace("\n", "\r\n"), limits=limits)
