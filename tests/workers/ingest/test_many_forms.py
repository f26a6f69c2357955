"""One table, written in many forms and read in pieces of any size, gives one result."""

import csv
import io
import json
import unicodedata
from datetime import UTC, datetime, timedelta, timezone
from xml.sax.saxutils import escape, quoteattr

from hypothesis import given, settings
from hypothesis import strategies as st

from tests.workers.ingest.uploads import PACKINGS, parquet, read, refusal, utc
from tests.workers.ingest.workbooks import xls, xlsx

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
packings = st.sampled_from([bytes, *PACKINGS.values()])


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


@settings(max_examples=50)
@given(tables, pieces, packings, st.data())
def test_text_in_any_form(rows, limits, pack, data):
    reading = read(pack(data.draw(as_text_file(rows))), "transactions", limits=limits)
    assert (reading.rows, reading.skipped_rows) == (rows, 0)


@settings(max_examples=15)
@given(
    tables, pieces, packings, st.sampled_from(HEADERS), st.integers(1, 8), st.sampled_from(["none", "snappy", "zstd"])
)
def test_parquet_in_any_form(rows, limits, pack, header, row_group_size, compression):
    columns = dict(zip(header, map(list, zip(*rows, strict=True)), strict=True))
    content = parquet(columns, row_group_size=row_group_size, compression=compression)
    assert read(pack(content), "transactions", limits=limits).rows == rows


@st.composite
def as_cells(draw, rows, typed_time):
    """The header and the rows, in which each value is either of its own type or text."""

    def pick(*choices):
        return draw(st.sampled_from(choices))

    time_form, amount_form, flags = pick(typed_time, pick(*TIME_FORMS)), pick(*AMOUNT_FORMS), pick(*FLAG_FORMS)
    lines = [pick(*HEADERS)]
    for card, time, merchant, amount, is_fraud in rows:
        # The last amount is text, and so shows the mark of the others that are.
        amount = amount_form(amount) if len(lines) == len(rows) else pick(amount, amount_form(amount))
        lines.append([7 if card == "7" else card, time_form(time), merchant, amount, pick(is_fraud, flags[is_fraud])])
    order = draw(st.permutations(range(len(ROLES))))
    return [[line[place] for place in order] for line in lines]


@settings(max_examples=20)
@given(tables, pieces, packings, st.sampled_from([None, 0, 2]), st.sampled_from(["utf-8", "utf-16"]), st.data())
def test_json_in_any_form(rows, limits, pack, indent, encoding, data):
    header, *lines = data.draw(as_cells(rows, datetime.timestamp))
    records = [dict(data.draw(st.permutations(list(zip(header, line, strict=True))))) for line in lines]
    write = json.JSONEncoder(indent=indent, ensure_ascii=data.draw(st.booleans())).encode
    text = write(records) if data.draw(st.booleans()) else "\r\n".join(map(write, records))
    assert read(pack(text.encode(encoding)), "transactions", limits=limits | {"line_bytes": 300}).rows == rows


@settings(max_examples=20)
@given(tables, st.integers(1, 8), packings, st.sampled_from([xlsx, xls]), st.integers(0, 2), st.data())
def test_a_workbook_in_any_form(rows, batch_rows, pack, write, margin, data):
    header, *lines = data.draw(as_cells(rows, lambda time: time.replace(tzinfo=None)))
    top = data.draw(st.sampled_from([[], [["Card purchases"], []]]))
    between = data.draw(st.sampled_from([[], [[]], [header]]))
    content = write([[None] * margin + line for line in [*top, header, lines[0], *between, *lines[1:]]])
    assert read(pack(content), "transactions", limits={"batch_rows": batch_rows}).rows == rows


def as_graphml(edges):
    keys = '<key id="w" for="edge" attr.name="weight" attr.type="double"/>'
    elements = "".join(
        f'<edge source={quoteattr(source)} target={quoteattr(target)}><data key="w">{escape(weight)}</data></edge>'
        for source, target, weight in edges
    )
    return f"<graphml>{keys}<graph>{elements}</graph></graphml>"


def as_lines(edges, gap=" "):
    return "".join(gap.join(edge) + "\n" for edge in edges)


GRAPH_FORMS = [
    as_graphml,
    lambda edges: f"% asym positive\n% {len(edges)} 99 99\n{as_lines(edges)}",
    lambda edges: f"%%MatrixMarket matrix coordinate real general\n99 99 {len(edges)}\n{as_lines(edges)}",
    lambda edges: f"# FROSTT\n{as_lines(edges)}",
    lambda edges: "# Directed graph\n# FromNodeId\tToNodeId\tWeight\n" + as_lines(edges, "\t"),
    lambda edges: "#EDGE ATTRIBUTES\nweight,NUMERIC\n#EDGES\n" + as_lines([(a, b, "x", w) for a, b, w in edges], ","),
]
nodes = st.integers(1, 99).map(str)


@settings(max_examples=8)
@given(st.lists(st.tuples(nodes, nodes, amounts), min_size=1, max_size=5), pieces, packings)
def test_a_graph_in_every_format(edges, limits, pack):
    for write in GRAPH_FORMS:
        text = write([(source, target, str(weight)) for source, target, weight in edges])
        assert read(pack(text.encode()), limits=limits).table.select("source", "target", "weight").rows() == edges


@settings(max_examples=25)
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
