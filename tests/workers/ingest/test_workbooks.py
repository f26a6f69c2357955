from datetime import date, datetime, time

import pytest

from tests.workers.ingest.uploads import read, refusal, utc
from tests.workers.ingest.workbooks import SHEET, edited, xls, xlsx

EDGES = [["source", "target"], ["a", "b"]]
SECOND_ROW = '<c r="B2" s="1" t="s"><v>3</v></c>'


@pytest.fixture(params=[xlsx, xls])
def write(request):
    return request.param


def edges_with(header, *cells):
    return [["source", "target", header], *(["a", "b", cell] for cell in cells)]


def test_numbers_as_ids_match_a_text_file(write):
    reading = read(write(edges_with("label", 7, "007", (7, "000"), 7.5, 10**15 - 1, "9007199254740993", " NA ")))
    assert reading["label"] == ["7", "007", "007", "7.5", "9" * 15, "9007199254740993", "NA"]
    assert not reading.warnings


def test_a_long_number_keeps_its_digits_and_gets_a_warning(write):
    reading = read(write(edges_with("label", 1, 4532015112830360, 1e23)))
    assert reading["label"] == ["1", "4532015112830360", "1" + "0" * 23]
    assert "which a spreadsheet rounds: line 3 and line 4" in reading.warnings


@pytest.mark.parametrize("from_1904", [False, True])
def test_dates_need_no_order_and_only_clocks_take_the_zone(write, from_1904):
    cells = [date(2025, 1, 2), datetime(2025, 1, 2), datetime(2025, 1, 2, 23, 59, 59)]
    reading = read(write(edges_with("time", *cells), from_1904=from_1904), timezone="Asia/Tokyo")
    assert reading["time"] == [utc(2025, 1, 2), utc(2025, 1, 1, 15), utc(2025, 1, 2, 14, 59, 59)]


def test_a_date_beside_a_clock(write):
    content = write([["from", "to", "Date", "Time"], ["a", "b", date(2025, 1, 2), time(22, 15)]])
    assert read(content)["time"] == [utc(2025, 1, 2, 22, 15)]


@pytest.mark.parametrize(
    ("time_format", "cell"), [("excel", 45659), ("%y/%m/%d", "25/01/02"), ("%d/%m/%Y", "02/01/2025")]
)
def test_a_time_format_leaves_real_dates_alone(time_format, cell):
    content = xlsx(edges_with("time", date(2025, 1, 2), cell))
    assert read(content, time_format=time_format)["time"] == [utc(2025, 1, 2)] * 2


def test_a_pattern_that_would_turn_real_dates_round_is_refused():
    assert "time_format=excel" in refusal(xlsx(edges_with("time", date(2025, 1, 2))), time_format="%Y-%d-%m")


def test_real_dates_among_written_ones_get_a_warning():
    assert "dates as text, as on line 3" in read(xlsx(edges_with("time", date(2025, 1, 2), "13/02/2025"))).warnings


def test_numbers_are_not_subject_to_the_decimal_mark_of_text(write):
    reading = read(write(edges_with("weight", 1.234, "1.234,50", (-12.5, '#,##0.00 "USD"'), 1.5e-7)))
    assert (reading["weight"], reading.warnings) == ([1.234, 1234.5, -12.5, 1.5e-7], "")


def test_titles_totals_and_a_repeated_header_are_left_out(write):
    header, row = [None, "Card", "Date", "Store", "Amount"], [None, 7, date(2025, 1, 2), "TOTAL", 2.5]
    top = [["Purchases"], [None, "Printed on", date(2025, 2, 1)], []]
    content = write([*top, header, row, [], header, [*row, None, "a note"], [None, "Total", None, None, 5]])
    reading = read(content, "transactions")
    assert (reading.rows, reading.skipped_rows) == ([("7", utc(2025, 1, 2), "TOTAL", 2.5)] * 2, 1)
    assert reading.layout.positions["card"] == [2]
    assert all(words in reading.warnings for words in ("line 1 to line 2", "header: line 7", "line 9"))


def test_an_edge_list_without_a_header_and_with_a_total(write):
    assert read(write([[1, 2], [2, 3], ["Total", 2]])).rows == [("1", "2"), ("2", "3")]


def test_the_only_table_is_found_and_other_sheets_are_named(write):
    reading = read(write(notes=[["About this file"]], empty=[], hidden=EDGES, edges=[EDGES[0], ["c", "d"]]))
    assert reading.rows == [("c", "d")]
    assert 'Read the sheet "edges", and not "notes" and "hidden"' in reading.warnings


def test_two_tables_need_the_option(write):
    content = write(January=EDGES, February=[EDGES[0], ["c", "d"]])
    assert '"January" and "February". Give sheet=' in refusal(content)
    assert read(content, sheet="february").rows == read(content, sheet="2").rows == [("c", "d")]
    assert 'no sheet "3"' in refusal(content, sheet="3")


@pytest.mark.parametrize(
    ("cell", "text"),
    [
        ('<c t="inlineStr"><is><r><t>x_x0041_</t></r><r><t>y</t></r><rPh><t>hint</t></rPh></is></c>', "xAy"),
        ('<c r="B2"><f>3+4</f><v>7</v></c>', "7"),
        ('<c r="B2" t="str"><f>A2</f><v>a</v></c>', "a"),
        ('<c r="B2" t="d"><v>2025-01-02T00:00:00</v></c>', "2025-01-02"),
    ],
)
def test_cells_as_other_programs_write_them(cell, text):
    assert read(edited(xlsx(EDGES), SECOND_ROW, cell))["target"] == [text]


@pytest.mark.parametrize(
    ("cell", "words"), [('<c t="e"><v>#N/A</v></c>', "a spreadsheet's error"), ("<c><f>A1</f><v/></c>", "a formula")]
)
def test_a_cell_without_a_value_is_a_bad_row(cell, words):
    content = edited(xlsx([*EDGES, ["c", "d"]]), SECOND_ROW, cell)
    assert f'line 2, in column "target", is {words}' in refusal(content)
    assert read(content, bad_rows="skip").rows == [("c", "d")]


def test_a_wrong_declared_size_loses_no_rows():
    assert read(edited(xlsx(EDGES), 'ref="A1:B2"', 'ref="A1"')).rows == [("a", "b")]


@pytest.mark.parametrize("part", [SHEET, "xl/sharedStrings.xml", "xl/workbook.xml", "xl/styles.xml"])
def test_entities_are_refused_in_any_part(part):
    assert "DOCTYPE" in refusal(edited(xlsx(EDGES), "?>", '?><!DOCTYPE x [<!ENTITY e "text">]>', part))


@pytest.mark.parametrize(("old", "new"), [("</worksheet>", ""), ("<v>3</v>", "<v>9</v>"), ('row r="2"', 'row r="1"')])
def test_a_damaged_sheet_is_refused(old, new):
    assert "damaged" in refusal(edited(xlsx(EDGES), old, new))


def test_a_workbook_cut_short_is_refused(write):
    content = write(edges_with("weight", *range(300)))
    for tenths in range(1, 9):
        assert "cut short" in refusal(content[: len(content) * tenths // 10])
