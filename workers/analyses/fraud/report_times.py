"""When each card's fraud became known: by `reported_at`, or else by when its report arrived.

Arrival goes by the data's own clock, the newest row that the dataset then had. So history that is loaded in an
afternoon, one day's files after another's, teaches the same lag as a live feed.
"""

import numpy as np
import polars as pl

from app.catalog.shared.fraud import FraudParams
from app.datasets.roles import TableKind
from workers.algorithms.breachscan.days import last_credible_day
from workers.algorithms.compromise import NO_DATE, Indices
from workers.analyses.contract import Snapshot
from workers.analyses.fraud.purchases import Purchases

LONG_AGO = -(2**60)


def report_days(
    dataset: Snapshot, params: FraudParams, events: pl.DataFrame, purchases: Purchases, unit: int
) -> tuple[Indices, Indices]:
    """For each card, the earliest and the latest day on which its fraud can have become known."""
    # With `until`, a marked row is known from its own time, and a report without `reported_at` likewise.
    is_live = params.last_moment is None
    stated = pl.col("reported_at").to_physical() // unit
    known = events.select("card", "code", earliest=stated, latest=stated).drop_nulls()
    if is_live and events.filter("from_report", stated.is_null()).height:
        arrived = _arrivals(dataset, purchases, unit).join(events.select("card", "code").unique(), on="card")
        known = pl.concat([known, arrived.join(known, on="card", how="anti").select(known.columns)])
    if known.height:
        day = pl.col("time") // unit
        marked = events.filter(~pl.col("from_report")).select("card", "code", earliest=day, latest=day)
        known = pl.concat([known, marked.join(known, on="card", how="anti") if is_live else marked])
    first = known.group_by("code").agg(pl.col("earliest", "latest").min())
    earliest, latest = np.full((2, len(purchases.card_ids)), NO_DATE)
    earliest[first["code"]], latest[first["code"]] = first["earliest"], first["latest"]
    return earliest, latest


def _arrivals(dataset: Snapshot, purchases: Purchases, unit: int) -> pl.DataFrame:
    """Each report's card, and the days between the file of reports before its own and its own."""
    none = pl.DataFrame(schema={"card": pl.String, "earliest": pl.Int64, "latest": pl.Int64})
    if sum(kind == "fraud_reports" for kind, _ in dataset.parts) < 2 or not len(purchases.coded.tick):
        return none
    ticks = purchases.coded.ticks
    end = last_credible_day(ticks, np.bincount(purchases.coded.tick, minlength=len(ticks)))
    day = pl.col("time").to_physical() // unit
    rows, reports = (
        _with_part(dataset.rows, dataset, "transactions"),
        _with_part(dataset.fraud_reports, dataset, "fraud_reports"),
    )
    days = pl.concat([frame.select("part", day=day) for frame in (rows, reports)]).filter(pl.col("day") <= end)
    newest = days.group_by("part").max().collect(engine="streaming")
    clock = np.full(len(dataset.parts), LONG_AGO)
    clock[newest["part"]] = newest["day"]

    arrived = reports.select("card", latest=pl.lit(pl.Series(np.maximum.accumulate(clock))).gather("part")).collect()
    files = arrived.group_by("latest").len().sort("latest")
    if files.height < 2:
        return none
    # A file with most of the reports is history that was loaded late, and says nothing of when they were made.
    is_history = (2 * pl.col("len") > pl.col("len").sum()) & (files.height > 2)
    earliest = pl.when(~is_history).then(pl.col("latest").shift() + 1).fill_null(LONG_AGO)
    return arrived.join(files.select("latest", earliest=earliest), on="latest")


def _with_part(rows: pl.LazyFrame, dataset: Snapshot, kind: TableKind) -> pl.LazyFrame:
    numbers, sizes = np.array([(number, size) for number, (own, size) in enumerate(dataset.parts) if own == kind]).T

    def part_of(row: pl.Series) -> pl.Series:
        return pl.Series(numbers[sizes.cumsum().searchsorted(row.to_numpy(), "right")])

    return rows.with_row_index("part").with_columns(pl.col("part").map_batches(part_of, pl.Int64, is_elementwise=True))
