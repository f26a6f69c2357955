"""Picks out the purchases that a job counted at one place."""

from typing import NamedTuple, Self

import polars as pl

from app.fraud.places import name_key, name_keys, name_places
from app.fraud.schemas import Level, PlaceAndWindow

PLACE_ROLES = ["merchant", "terminal", "chain", "processor"]


class Place(NamedTuple):
    level: Level
    merchant: str | None
    terminal: str | None
    chain: str | None
    processor: str | None

    @classmethod
    def of(cls, found: PlaceAndWindow) -> Self:
        return cls(*(getattr(found, name) for name in cls._fields))


def at_exact_name(rows: pl.LazyFrame, place: Place) -> pl.LazyFrame:
    """As BreachRadar counts, and as did the BreachScan jobs that have no list of misused merchants."""
    rows = _approved(_with_all_roles(rows)).filter(pl.col("merchant").eq_missing(place.merchant))
    return rows if place.terminal is None else rows.filter(terminal=place.terminal)


def at_named_place(rows: pl.LazyFrame, place: Place, excluded: tuple[str, ...]) -> pl.LazyFrame:
    """As BreachScan counts: in any spelling, and at all the merchants of a chain or processor."""
    rows = _with_all_roles(rows)
    given = rows.group_by(PLACE_ROLES).agg(rows=pl.len()).collect(engine="streaming")
    if place.level in ("chain", "processor"):
        # The rules look at all places together, so the chain of a shop can be told only by naming them all.
        there = _spells(name_places(given)[place.level], getattr(place, place.level))
        there &= ~_spells(given["merchant"].fill_null(given["terminal"]), *excluded)
    else:
        there = given["merchant"].is_null() if place.merchant is None else _spells(given["merchant"], place.merchant)
        if place.terminal is not None:
            there &= given["terminal"].eq_missing(place.terminal)
    return _approved(rows).join(given.filter(there).lazy(), on=PLACE_ROLES, how="semi", nulls_equal=True)


def _approved(rows: pl.LazyFrame) -> pl.LazyFrame:
    return rows.filter(pl.col("declined").ne_missing(True)) if "declined" in rows.collect_schema() else rows


def _spells(listed: pl.Series, *names: str | None) -> pl.Series:
    is_one = name_key(pl.col("name")).is_in(name_keys(*names)).fill_null(False)
    return listed.to_frame("name").select(is_one).to_series()


def _with_all_roles(rows: pl.LazyFrame) -> pl.LazyFrame:
    absent = set(PLACE_ROLES) - set(rows.collect_schema())
    return rows.with_columns(pl.lit(None, pl.String).alias(role) for role in absent)
