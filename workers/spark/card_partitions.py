"""The purchases that may be blamed, in partitions. Each has all purchases of one run of card codes."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
import polars as pl

from app.catalog.shared.fraud import FraudParams
from app.datasets.roles import DatasetFacts
from workers.algorithms.compromise import CodedPurchases, Codes, Indices
from workers.algorithms.progress import Progress, unreported
from workers.analyses.contract import Snapshot, Stopwatch
from workers.analyses.fraud.analysis import FraudAnalysis
from workers.analyses.fraud.frauds import fraud_events, known_frauds
from workers.analyses.fraud.purchases import PLACE, Purchases, mark_frauds, read_purchases, tick_length, with_owners
from workers.spark.cluster import Broadcast, Cluster, Partitions
from workers.spark.row_ranges import RowRange, row_ranges


class CodeTables(NamedTuple):
    """What the codes stand for, each in sorted order."""

    cards: pl.DataFrame
    places: pl.DataFrame
    ticks: Indices


class CardRows(NamedTuple):
    """The columns of `CodedPurchases` that have one value for each purchase."""

    card: Codes
    place: Codes
    tick: Codes

    def within(self, whole: CodedPurchases) -> CodedPurchases:
        return replace(whole, card=self.card, place=self.place, tick=self.tick)


def begin_analysis(
    cluster: Cluster, dataset: Snapshot, params: FraudParams, resolution: int, progress: Progress
) -> tuple[FraudAnalysis, Partitions[CardRows]]:
    """As `FraudAnalysis.begin`, but its purchases have no rows: those are in the partitions."""
    stopwatch, facts = Stopwatch(), dataset.facts
    with stopwatch.phase("read"):
        progress(0, "reading frauds")
        ranges = row_ranges(cluster, dataset)
        dataset = replace(dataset, rows=ranges.map(partial(_frauds_and_latest, facts)).fold(pl.concat).lazy())
        events = fraud_events(dataset)
        frauds = known_frauds(events, params)

        progress(0.2, "reading purchases")
        read = ranges.map(partial(_read, facts, params, cluster.broadcast(frauds), resolution)).persist()
        tables = read.map(_tables_of).fold(_merge_tables)
        progress(0.7, "sorting purchases by card")
        rows = read.shuffle(partial(_send_rows, cluster.broadcast(tables), read.count), _receive_rows, read.count)
        rows.persist().map(len).collect()
        read.release()
        purchases = _without_rows(tables, frauds, tick_length(facts, resolution))
    return FraudAnalysis(dataset, params, events, frauds, purchases, stopwatch), rows


def _frauds_and_latest(facts: DatasetFacts, row_range: RowRange) -> pl.DataFrame:
    """All that the worker asks of the rows: the signs of fraud, and for the backtest how far the data goes."""
    rows = row_range.scan().select(role for role in ("card", "time", "amount", "is_fraud") if role in facts.roles)
    is_fraud = pl.col("is_fraud").fill_null(False) if "is_fraud" in facts.roles else pl.lit(False)
    latest = rows.filter(~is_fraud).select("time").top_k(1, by="time")
    return pl.concat([rows.filter(is_fraud), latest], how="diagonal").collect(engine="streaming")


def _read(
    facts: DatasetFacts, params: FraudParams, frauds: Broadcast[pl.DataFrame], resolution: int, row_range: RowRange
) -> Purchases:
    """In codes of the range's own."""
    dataset = Snapshot(facts, row_range.scan(), fraud_reports=pl.LazyFrame())
    return read_purchases(dataset, params, frauds.value, unreported, resolution)


def _tables_of(purchases: Purchases) -> CodeTables:
    return CodeTables(purchases.card_ids.to_frame(), purchases.places.select(PLACE), purchases.coded.ticks)


def _merge_tables(partition_tables: list[CodeTables]) -> CodeTables:
    cards, places, ticks = zip(*partition_tables, strict=True)
    return CodeTables(
        pl.concat(cards).unique().sort("card"), pl.concat(places).unique().sort(PLACE), np.unique(np.concatenate(ticks))
    )


def _codes(values: pl.DataFrame, among: pl.DataFrame) -> Codes:
    found = values.join(among.with_row_index("code"), on=among.columns, nulls_equal=True, maintain_order="left")
    return found["code"].to_numpy().astype(np.int32)


def _send_rows(
    tables: Broadcast[CodeTables], count: int, _: int, purchases: Purchases
) -> Iterator[tuple[int, CardRows]]:
    own, whole, coded = _tables_of(purchases), tables.value, purchases.coded
    card = _codes(own.cards, whole.cards)[coded.card]
    place = _codes(own.places, whole.places)[coded.place]
    tick = np.searchsorted(whole.ticks, own.ticks).astype(np.int32)[coded.tick]
    # NumPy sorts small integers by radix.
    addresses = (card.astype(np.int64) * count // max(whole.cards.height, 1)).astype(np.min_scalar_type(count))
    sizes = np.bincount(addresses, minlength=count)
    for address, rows in enumerate(np.split(np.argsort(addresses, kind="stable"), np.cumsum(sizes)[:-1])):
        yield address, CardRows(card[rows], place[rows], tick[rows])


def _receive_rows(pieces: list[CardRows]) -> CardRows:
    return CardRows(*map(np.concatenate, zip(*pieces, strict=True)))


def _without_rows(tables: CodeTables, frauds: pl.DataFrame, unit: int) -> Purchases:
    marks = mark_frauds(frauds, _codes(frauds.select("card"), tables.cards), tables.cards.height, unit)
    none = np.empty(0, np.int32)
    coded = CodedPurchases(none, none, none, tables.ticks, *marks)
    return Purchases(coded, tables.cards["card"], with_owners(tables.places))
