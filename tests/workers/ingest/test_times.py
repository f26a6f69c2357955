import pytest

from tests.workers.ingest.uploads import edges_with, parquet, read, refusal, utc

DAY, MOMENT = utc(2025, 1, 16), utc(2025, 1, 16, 22, 15)


def times(*cells, **options):
    return read(edges_with("time", *cells), **options)["time"]


@pytest.mark.parametrize(
    "cell",
    ["2025-01-16", "2025/1/16", "20250116", "20250116.0", "16/01/2025", "1/16/25", "16-Jan-25", "January 16th, 2025"],
)
def test_dates(cell):
    assert times(cell) == [DAY]


@pytest.mark.parametrize(
    "cell",
    [
        "2025-01-16 22:15",
        "2025-01-16T22:15:00.000Z",
        "2025-01-17T03:45:00+05:30",
        "2025-01-16 17:15:00 -0500",
        "16.01.2025 22:15:00",
        "1/16/2025 10:15 PM",
        "Thu, 16 Jan 2025 22:15:00 GMT",
        "Thu Jan 16 22:15:00 2025",
        "20250116221500",
        "1737065700",
        "1737065700000",
        "1737065700000000000",
    ],
)
def test_moments(cell):
    assert times(cell) == [MOMENT]


def test_twelve_o_clock():
    assert times("1/16/2025 12:00 AM", "1/16/2025 12:00 PM") == [DAY, utc(2025, 1, 16, 12)]


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Date\tTime", "16/01/2025\t22:15"),
        ("Year\tMonth\tDay\tTime", "2025\t1\t16\t22:15"),
        ("day\tmonth\tyear\thour\tminute", "16\t1\t2025\t22\t15"),
        ("day\tmonth\tyear\ttime", "16\t1\t25\t22:15"),
        ("day\tmonth\tyear\ttime", "16\tJan\t25\t22:15"),
        ("YEAR\tMONTH\tDAY_OF_MONTH\tHOUR\tMINUTE\tSECOND", "2025\t1\t16\t22\t15\t0"),
        ("Year\tMon\tDay\tTime", "2025\tJan\t16\t22:15"),
        ("Year\tMonth\tDate\tHour\tMinute", "2025\t1\t16\t22\t15"),
        ("dd\tMonth Name\tYear\tTime", "16\tJanuary\t2025\t22:15"),
        ("Year\tMonth\tMonth Name\tDay\tTime", "2025\t1\tJanuary\t16\t22:15"),
        ("Year\tMonth\tDate", "2025\t1\t2025-01-16 22:15"),
        ("year\tmonth_name\tday", "2025\tJanuary\t2025-01-16 22:15"),
        ("date\thour\tminute", "16/01/2025\t22\t15"),
        ("datetime\thour", "2025-01-16 22:15\t22"),
    ],
)
def test_a_date_split_over_columns(header, cells):
    reading = read(edges_with(header, cells))
    assert (reading["time"], reading.warnings) == ([MOMENT], "")


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("year\tmonth", "2025\t1", utc(2025, 1, 1)),
        ("month\tyear", "March\t99", utc(1999, 3, 1)),
        ("date\thour", "2025-01-16\t7", utc(2025, 1, 16, 7)),
        ("year\tmonth\tday\thour", "2025\t1\t16\t", DAY),
    ],
)
def test_a_split_date_may_stop_short(header, cells, expected):
    assert read(edges_with(header, cells))["time"] == [expected]


@pytest.mark.parametrize(
    ("header", "cells", "left_out"),
    [
        ("month\tday", "1\t3", "month"),
        ("year\tmonth\tday_num", "2025\t1\t3", "day_num"),
        ("Year\tWeek", "2025\t3", "Week"),
        ("year\tmo", "2025\tburglary", "mo"),
    ],
)
def test_a_part_of_the_time_that_is_not_used_is_named(header, cells, left_out):
    assert f'left out column "{left_out}"' in read(edges_with(header, cells)).warnings


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("date\tweek", "2025-01-16\t3"),
        ("day\tday_of_week", "3\t3"),
        ("date\ttalk_time", "20250116\t0:25"),
        ("year\tyear_of_birth", "2025\t1990"),
    ],
)
def test_a_column_that_adds_nothing_to_the_time_gets_no_warning(header, cells):
    assert read(edges_with(header, cells)).warnings == ""


def test_a_nested_column_that_is_named_like_a_part_is_passed_over():
    columns = {"source": ["a"], "target": ["b"], "date": ["2025-01-16"], "local_time": [{"hour": 22}]}
    assert read(parquet(columns))["time"] == [DAY]


def test_most_dates_settle_the_order_and_not_the_first():
    cells = ["01/02/2025", "13/04/2025", *["01/03/2025"] * 60, *["04/15/2025"] * 2]
    assert 'line 3, in column "time" ("13/04/2025"), is not a date with the month first' in refusal(
        edges_with("time", *cells)
    )
    assert times(*cells, bad_rows="skip")[0] == utc(2025, 1, 2)


def test_the_order_is_blamed_only_where_it_is_the_cause():
    assert "is not a date. Correct it" in refusal(edges_with("time", "16/01/2025 0930"))


def test_a_clock_without_colons_is_joined():
    content = edges_with("date\ttime", "20250116\t221500")
    assert read(content)["time"] == [MOMENT]
    assert "repeat time= to join" in refusal(content.replace("time", "ts"))
    assert read(content, time=["date", "time"])["time"] == [MOMENT]


def test_a_part_may_write_out_the_dates_that_the_first_file_counted():
    first = read(edges_with("time", "1737065700"), time_format="unix_s")
    assert times("20250116", first=first, time_format="unix_s") == [DAY]


@pytest.mark.parametrize(("last", "first"), [("13/02/2025", utc(2025, 2, 1)), ("02/13/2025", utc(2025, 1, 2))])
def test_the_last_row_can_settle_the_order_of_day_and_month(last, first):
    assert times(*["01/02/2025"] * 3, last, limits={"batch_rows": 2}) == [first] * 3 + [utc(2025, 2, 13)]


@pytest.mark.parametrize(
    ("cell", "time_format", "expected"),
    [
        ("01/02/2025", "%d/%m/%Y", utc(2025, 2, 1)),
        ("01/02/2025", "%m/%d/%Y", utc(2025, 1, 2)),
        ("25-01-16", "%y-%m-%d", DAY),
        ("16012025", "%d%m%Y", DAY),
        ("25673", "excel", utc(1970, 4, 15)),
        ("40125", "excel", utc(2009, 11, 8)),
        ("2025011622", "%Y%m%d%H", utc(2025, 1, 16, 22)),
        ("2501162215", "%y%m%d%H%M", MOMENT),
        ("250116221500", "%y%m%d%H%M%S", MOMENT),
    ],
)
def test_an_ambiguous_date_needs_its_format(cell, time_format, expected):
    content = edges_with("date", cell)
    assert f'line 2, in column "date" ("{cell}"), could' in (message := refusal(content))
    assert "time_format=" in message
    assert read(content, time_format=time_format)["time"] == [expected]


@pytest.mark.parametrize(
    "cells",
    [
        ("13/02/2025", "02/13/2025"),
        ("2025-01-16", "2025-02-30"),
        ("2025-01-16", "2025-01-16 25:00"),
        ("2025-01-16", "2025-01-16 10:00 XYZ"),
        ("1737065700", "1737065700000", "1737065700"),
        ("1", "2.5"),
    ],
)
def test_a_time_unlike_the_others_fails(cells):
    assert f'line 3, in column "time" ("{cells[1]}"), is not' in refusal(edges_with("time", *cells))


@pytest.mark.parametrize("header", ["date", "Start Date", "edge_date", "createdDate", "DATETIME"])
def test_days_of_a_spreadsheet_are_dates_where_the_header_says_so(header):
    content = edges_with(header, "45673")
    reading = read(content, time=header)
    assert (reading["time"], "give time_format=step" in reading.warnings) == ([DAY], True)
    assert read(content, time=header, time_format="step")["time"] == [45673]


def test_days_of_a_spreadsheet_are_steps_where_nothing_says_otherwise():
    content = edges_with("time", "45673")
    assert read(content)["time"] == [45673]
    assert read(content, time_format="excel")["time"] == [DAY]
    assert read(edges_with("time", "45673", "45674", "45675.5"), bad_rows="skip")["time"] == [45673, 45674]
    assert "could be a date or a step" in refusal(edges_with("update", "45673"), time="update")


def test_days_of_a_spreadsheet_are_read_as_their_dataset_is():
    dates, steps = (read(edges_with(header, "45660")) for header in ("date", "time"))
    assert read(edges_with("time", "45673"), first=dates)["time"] == [DAY]
    assert read(edges_with("date", "45673"), first=steps)["time"] == [45673]


def test_small_whole_numbers_are_steps():
    reading = read(edges_with("time", "1984", "0", "-3"))
    assert (reading["time"], reading.layout.time_kind) == ([1984, 0, -3], "step")
    assert times("60", time_format="unix_s") == [utc(1970, 1, 1, 0, 1)]
    assert times("1737065700", time_format="step") == [1737065700]


def test_the_zone_applies_only_to_clocks_without_an_offset():
    cells = ("2025-01-16 17:15", "2025-01-16 22:15Z", "2025-01-16", "2025-03-09 02:30", "2025-11-02 01:30")
    expected = [MOMENT, MOMENT, DAY, utc(2025, 3, 9, 7, 30), utc(2025, 11, 2, 5, 30)]
    assert times(*cells, timezone="America/New_York") == expected


def test_placeholder_dates_are_kept_and_named():
    content = edges_with("time", "2025-01-16 00:00:00", "1970-01-01 00:00:00", "9999-12-31 23:59:59")
    reading = read(content, timezone="America/New_York")
    assert [time.year for time in reading["time"]] == [2025, 1970, 9999]
    assert "line 3 and line 4" in reading.warnings


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        (("45663", "45674"), "time_format=excel"),
        (("25663", "45674"), "time_format=excel"),
        (("25/03/04",), "time_format=%y/%m/%d"),
        (("25/01/06", "25/01/17"), "time_format=%y/%m/%d"),
        (("1737065700", "1737065701", "20250116"), "near 1970: line 4"),
        (("1.73707E+12",), "may have been rounded: line 2"),
    ],
)
def test_a_doubtful_reading_gets_a_warning(cells, words):
    assert words in read(edges_with("time", *cells)).warnings
